"""Writes small GDF, Neuroscan, Nihon Kohden, EGI, XDF and NWB files into the given folder, field by field."""

import os
import struct
import sys
from pathlib import Path
from typing import Any, Optional, Sequence

import h5py
import numpy as np

os.chdir(sys.argv[1])
random = np.random.default_rng(1)


def counting(channels: int, samples: int) -> np.ndarray:
    return np.arange(channels * samples).reshape(channels, samples)


def put(target: bytearray, offset: int, layout: str, *values: Any) -> None:
    struct.pack_into("<" + layout, target, offset, *values)


def column(layout: str, values: Sequence[Any]) -> bytes:
    return b"".join(struct.pack("<" + layout, value) for value in values)


def gdf(version: str, signals: list[tuple[bytes, str, np.ndarray]], records: int, third: bytes = b"") -> bytes:
    """Records last half a second, and a value in the channel's unit is twice the stored one, plus 10."""
    old, count = version < "1.9", len(signals)
    head = bytearray(256)
    put(head, 0, "8s", b"GDF " + version.encode())
    third = third.ljust(256, b"\0") if third else b""
    length = 256 * (count + 1) + len(third)
    put(head, 184, "q", length if old else length // 256)
    put(head, 236, "qIIH", records, 1, 2, count)
    if version >= "2.21":
        put(head, 244, "d", 0.5)
    labels, units, rows = zip(*signals)
    head += column("16s", labels) + bytes(80 * count)
    if old:
        head += column("8s", [unit.encode() for unit in units])
    else:
        head += bytes(6 * count) + column("H", [{"uV": 4275, "mV": 4274}[unit] for unit in units])
    head += column("d", [-1990] * count + [2010] * count)
    head += column("q" if old else "d", [-1000] * count + [1000] * count) + bytes(80 * count)
    head += column("i", [len(row) // records for row in rows])
    head += column("i", [{"int16": 3, "int32": 5, "float32": 16}[row.dtype.name] for row in rows])
    head += column("f", [0 if old else value for index in range(count) for value in (index, 1, 2)]) + bytes(20 * count)
    data = b"".join(row.reshape(records, -1)[record].tobytes() for record in range(records) for row in rows)
    events = struct.pack("<I", 3 + (10 << 8)) + struct.pack("<I", 3) if old else struct.pack("<If", 3 + (3 << 8), 10)
    events += column("I", [3, 11, 15]) + column("H", [1, 0x7FFE, 769]) + bytes(6) + column("I", [0, 0, 4])
    return bytes(head) + third + data + events


def write_gdf() -> None:
    x = counting(3, 20).astype("i2")
    plain = [(b"Fz", "uV", x[0]), (b"Cz", "uV", x[1]), (b"EOG-left", "uV", x[2])]
    Path("one.gdf").write_bytes(gdf("1.25", plain, 4))
    Path("two.gdf").write_bytes(gdf("2.20", plain[:2] + [(b"ECG", "mV", x[2])], 4))
    mixed = [(b"Fz", "uV", x[0].astype("f4")), (b"Resp", "mV", x[2, :4]), (b"Cz", "uV", x[1].astype("i4"))]
    Path("mixed.gdf").write_bytes(gdf("2.51", mixed, 4, b"\1\7\0\0\0left\0\0"))
    long = [(name, "uV", row) for name, row in zip((b"Fz", b"Cz"), counting(2, 100_000).astype("i4"))]
    Path("long-records.gdf").write_bytes(gdf("2.20", long, 2))
    Path("short-records.gdf").write_bytes(gdf("2.20", long, 10_000))


def cnt(x: np.ndarray, events: list[tuple[int, int, int]], run: int = 1, table: int = 2, footer: bool = False) -> bytes:
    """Events are a code, the byte of keypad and accept, and a sample. Microvolts are (stored - 4) / 2."""
    count, samples = x.shape
    head = bytearray(900 + 75 * count)
    data = x.reshape(count, -1, run).transpose(1, 0, 2).tobytes() + (b"other data" * 9 if footer else b"")
    entries = b""
    for code, flags, sample in events:
        offset = (len(head) + sample * count * x.itemsize) // (count * x.itemsize if table == 3 else 1)
        entries += struct.pack("<HBBi", code, 0, flags, offset) + bytes(0 if table == 1 else 11)
    end = len(head) + len(data)
    put(head, 0, "12si", b"Version 3.0", end + 9 + len(entries) if footer else 0)
    put(head, 225, "10s12s", b"01/02/03", b"04:05:06")
    put(head, 370, "H4xH", count, 100)
    put(head, 864, "i", samples)
    put(head, 886, "i4xi", end, run * x.itemsize if run > 1 else 1)
    for index in range(count):
        start = 900 + 75 * index
        put(head, start, "10s4xB4x2f", f"C{index + 1}".encode(), index == 1, np.cos(index), np.sin(index))
        put(head, start + 47, "h10xf8xf", 4, 204.8, 0.5)
    tail = b"NSI TFF".ljust(52, b"\0") + bytes([x.itemsize == 4]) if footer else b""
    return bytes(head) + data + struct.pack("<Bii", table, len(entries), 0) + entries + tail


def write_cnt() -> None:
    events = [(7, 0, 11), (109, 0, 31)]
    Path("narrow.cnt").write_bytes(cnt(counting(4, 40).astype("i2"), events, table=1))
    Path("wide.cnt").write_bytes(cnt(counting(4, 40).astype("i4"), events, table=3))
    Path("runs.cnt").write_bytes(cnt(counting(4, 40).astype("i2"), events, run=8))
    marks = [(0, 0xC0, 6), (0, 0xD0, 16), (0, 0xE0, 20), (0, 2, 26), (5, 0, 99)]
    Path("marked.cnt").write_bytes(cnt(counting(4, 40).astype("i4"), marks, footer=True))
    for kind in ("i2", "i4"):
        for count in (1, 2, 5, 32):
            walk = random.normal(0, 30, (count, 400)).cumsum(axis=1) + random.normal(0, 500, (count, 1))
            limit = np.iinfo(kind).max
            signals = {"walk": walk, "noise": random.normal(0, 20, walk.shape), "saturated": walk * limit / 800}
            for name, x in signals.items():
                Path(f"width-{kind}-{count}-{name}.cnt").write_bytes(cnt(x.clip(-limit, limit).astype(kind), []))


def nihon_list(device: bytes, addresses: dict[int, int], count: int, size: int) -> bytearray:
    head = bytearray(size)
    put(head, 0, "16s", device)
    put(head, 0x81, "16sB", device, count)
    for place, address in addresses.items():
        put(head, 0x92 + 20 * place, "I", address)
    return head


def nihon_frames(x: np.ndarray) -> bytes:
    return np.vstack([x + 32768, np.zeros(x.shape[1])]).T.astype("<u2").tobytes()


def nihon_block(codes: list[int], x: np.ndarray) -> bytes:
    head = bytearray(0x27)
    put(head, 0, "B25xHI6xB", 1, 0xC000 | 100, x.shape[1] // 10, len(codes))
    return bytes(head) + column("B9x", codes) + nihon_frames(x)


def write_nihon() -> None:
    device, codes, x = b"EEG-1100C V01.00", [0, 16, 42, 100], counting(4, 300)
    first, second = nihon_block(codes, x[:, :100]), nihon_block(codes, x[:, 100:])
    head = nihon_list(device, {0: 0x400}, 1, 0x17FE)
    put(head, 0x400 + 17, "BI16xI", 2, len(head), len(head) + len(first))
    Path("blocks.EEG").write_bytes(head + first + second)
    Path("blocks.21E").write_text("[ELECTRODE]\n0000=Fp1\n0016=Fz\n[SD_DEF]\n0000=0000,0000\n")
    log = nihon_list(device, {0: 0x400}, 1, 0x400) + struct.pack("<18xBx", 2)
    Path("blocks.LOG").write_bytes(log + struct.pack("20s25s20s25s", b"start", b"000000", b"eyes shut", b"000002"))

    head = nihon_list(b"EEG-1200A V01.00", {0: 0x400}, 1, 0x500)
    put(head, 0x400 + 17, "BI", 1, len(head))
    head += nihon_block([0], x[:1, :10])
    put(head, 0x3EE, "I", len(head))
    head += struct.pack("<18xI20xI", len(head) + 22, len(head) + 46) + struct.pack("<68xH2x", 4)
    Path("extended.eeg").write_bytes(head + column("H8x", [0, 16, 42, 300]) + nihon_frames(x))
    Path("extended.21e").write_text("[ELECTRODE]\n0000=HIP1\n0016=HIP2\n0300=AMY1\n")
    log = nihon_list(device, {0: 0x400, 22: 0x441}, 1, 0x400)
    log += struct.pack("<18xBx20s25s", 1, b"seizure begins in th", b"000001")
    Path("extended.log").write_bytes(log + struct.pack("<18xBx20s25s", 1, b"e hippocampus", b"0000250"))


def egi_head(version: int, bits: int, extent: int) -> bytes:
    return struct.pack(">i6hi5h", version, 2020, 1, 2, 3, 4, 5, 0, 10, 3, 1, bits, extent)


def write_egi_raw() -> None:
    lines = np.zeros((2, 20))
    lines[0, [2, 3, 12]], lines[1, [0, 10]] = 1, 1
    frames = np.vstack([counting(3, 20), lines]).T
    tail = struct.pack(">ih", 20, 2) + b"stimepoc"
    Path("floats.raw").write_bytes(egi_head(4, 0, 0) + tail + frames.astype(">f4").tobytes())
    Path("integers.raw").write_bytes(egi_head(2, 12, 1024) + tail + frames.astype(">i2").tobytes())
    head = egi_head(7, 0, 0) + struct.pack(">h5p6phih4s", 2, b"left", b"right", 2, 10, 1, b"stim")
    for category, part in zip((2, 1), np.split(frames[:, :4], 2)):
        head += struct.pack(">hi", category, 0) + part.astype(">f8").tobytes()
    Path("segments.raw").write_bytes(head)


def tags(**children: Any) -> str:
    return "".join(f"<{name}>{value}</{name}>" for name, value in children.items())


def mff_signal(x: np.ndarray) -> bytes:
    """Blocks of ten samples, of which the second has no header."""
    count, content = len(x), b""
    for start in range(0, x.shape[1], 10):
        block = x[:, start:start + 10].astype("<f4")
        offsets = [index * block[0].nbytes for index in range(count)]
        header = [1, 20 + 8 * count, block.nbytes, count, *offsets, *[100 << 8 | 32] * count, 0]
        content += column("i", [0] if start == 10 else header) + block.tobytes()
    return content


def mff(name: str, epochs: list[tuple[float, int, int]], old: bool = False, **more: str) -> Path:
    """Epochs are a time and their first and last block."""
    def time(seconds: float) -> str:
        return f"2020-01-02T03:04:{5 + seconds:012.9f}"[:None if old else -3] + "+01:00"

    tick = 1e9 if old else 1e6
    sensors = [tags(name="VREF" * (n == 3), number=n, type=int(n == 3), x=n, y=2, z=3) for n in (1, 2, 3)]
    layout = tags(name="net", sensors="".join(tags(sensor=sensor) for sensor in sensors))
    gains = tags(type="GCAL", channels='<ch n="1">1</ch><ch n="2">2</ch><ch n="3">1</ch>')
    spans = [
        tags(beginTime=round(at * tick), endTime=round((at + (last - first + 1) / 10) * tick))
        + tags(firstBlock=first, lastBlock=last)
        for at, first, last in epochs
    ]
    events = [
        tags(beginTime=time(at), duration=round(tick / 50), code=code) for at, code in ((0.057, "stim"), (1.03, "resp"))
    ]
    documents = {
        "info": ("" if old else tags(mffVersion=3)) + tags(recordTime=time(0)),
        "info1": tags(generalInformation=tags(fileDataType="<EEG/>"), calibrations=tags(calibration=gains)),
        "coordinates": tags(sensorLayout=layout),
        "sensorLayout": layout,
        "epochs": "".join(tags(epoch=span) for span in spans),
        "Events_ECI": tags(name="ECI", trackType="STIM") + "".join(tags(event=event) for event in events),
        "subject": tags(name="Secret"),
    }
    folder = Path(name)
    folder.mkdir()
    for stem, content in (documents | more).items():
        (folder / f"{stem}.xml").write_text(f'<?xml version="1.0"?><root xmlns="urn:mff">{content}</root>')
    (folder / "signal1.bin").write_bytes(mff_signal(counting(3, 30)))
    return folder


def write_mff() -> None:
    paused = [(0, 1, 2), (1, 3, 3)]
    mff("paused.mff", paused)
    info = tags(generalInformation=tags(fileDataType="<PNSData/>"))
    sensors = tags(sensor=tags(name="ECG", unit="mV")) + tags(sensor=tags(name="Belt", unit="uV"))
    folder = mff("physiology.mff", paused, old=True, info2=info, pnsSet=tags(sensors=sensors))
    (folder / "signal2.bin").write_bytes(mff_signal(counting(2, 29)))
    categories = ""
    for index, (name, status) in enumerate([("left", "good"), ("left", "bad"), ("right", "unedited")]):
        begin = index * 100_000
        span = tags(beginTime=begin, endTime=begin + 100_000, evtBegin=begin + 20_000)
        categories += tags(cat=tags(name=name, segments=f'<seg status="{status}">{span}</seg>'))
    mff("trials.mff", [(0, 1, 1), (0.1, 2, 2), (0.2, 3, 3)], categories=categories)


def xdf_chunk(tag: int, stream: int, content: bytes) -> bytes:
    return struct.pack("<BIHI", 4, len(content) + 6, tag, stream) + content


def xdf_stream(number: int, name: str, kind: str, rate: float, stamps: Sequence[Optional[float]], values: Any,
               offsets: Sequence[tuple[float, float]] = (), description: str = "") -> bytes:
    """Values are texts, or an array of channel x time."""
    if isinstance(values, list):
        frames, count, form = [bytes([1, len(text.encode())]) + text.encode() for text in values], 1, "string"
    else:
        frames, count, form = [frame.tobytes() for frame in values.T], len(values), values.dtype.name
    info = tags(name=name, type=kind, channel_count=count, nominal_srate=rate, channel_format=form, desc=description)
    content = xdf_chunk(2, number, tags(info=info).encode())
    samples = [(b"\0" if at is None else struct.pack("<Bd", 8, at)) + frame for at, frame in zip(stamps, frames)]
    size = len(samples) // 2 + 1
    for part in filter(None, (samples[:size], samples[size:])):
        content += xdf_chunk(3, number, struct.pack("<BI", 4, len(part)) + b"".join(part))
    return content + b"".join(xdf_chunk(4, number, struct.pack("<2d", *offset)) for offset in offsets)


def write_xdf() -> None:
    channels = [
        tags(label="Fz", unit="millivolts", type="EEG", location=tags(X=0, Y=60, Z=70)),
        tags(label="Cz", unit="microvolts", type="EEG"),
        tags(label="eye", unit="microvolts", type="EOG"),
    ]
    description = tags(channels="".join(tags(channel=channel) for channel in channels))
    stamps = [{0: 100.0, 12: 105.0}.get(index) for index in range(20)]
    small = b"XDF:" + xdf_stream(7, "cues", "Markers", 0, [50.3, 55.2], ["left", "süß"], [(50, 60), (55, 60)])
    small += xdf_stream(8, "codes", "Markers", 0, [110.5], np.array([[12]], "i4"))
    small += xdf_stream(2, "motion", "Mocap", 5, [110.0, None], counting(1, 2).astype("i2"))
    small += xdf_stream(1, "amp", "EEG", 10, stamps, counting(3, 20).astype("f4"), [(100, 10), (106, 10)], description)
    Path("small.xdf").write_bytes(small)
    two = [xdf_stream(number, "amp", "EEG", 10, [1.0, None], counting(number, 2).astype("i1")) for number in (1, 2)]
    Path("two.xdf").write_bytes(b"XDF:" + b"".join(two))

    # The amplifier runs 0.1% fast, its stamps are late by a varying time, and 0.4 s of samples are lost.
    index = np.arange(60_000)
    true = 1000 + (index + 200 * (index >= 30_000)) / 500.5
    late = random.exponential(0.0005, len(true))
    late[10_000:10_050] += np.linspace(0.1, 0, 50)
    drifting = xdf_stream(1, "amp", "EEG", 500, list(true + late), counting(2, len(true)).astype("f4"))

    # The markers' computer gains 0.02%, restarts half way, and has one spoilt measurement of its offset.
    def own(time: float) -> float:
        return (time - 1000) * 1.0002 + (5000 if time < 1062 else -50)

    offsets = [(own(time), time - own(time) + 0.3 * (time == 1020)) for time in range(1000, 1121, 5)]
    marked = [1000, 29_000, 35_000, 59_000]
    drifting += xdf_stream(2, "cues", "Markers", 0, [own(true[at]) for at in marked], list(map(str, marked)), offsets)
    Path("drifting.xdf").write_bytes(b"XDF:" + drifting)


def nwb_series(file: h5py.File, path: str, x: np.ndarray, rows: list[int], **attributes: Any) -> h5py.Group:
    series = file.create_group(path)
    series.attrs["neurodata_type"] = "ElectricalSeries"
    series.create_dataset("data", data=x.T.astype("i2"), compression="gzip").attrs.update(unit="volts", **attributes)
    series["electrodes"] = rows
    return series


def write_nwb() -> None:
    for version in ("earliest", "latest"):
        with h5py.File(f"{version}.nwb", "w", libver=version) as file:
            file.attrs.update(nwb_version="2.6.0", neurodata_type="NWBFile")
            table = file.create_group("general/extracellular_ephys/electrodes")
            table.update(id=[10, 11, 12, 13], label=["G1", "G2", "G3", "ECG"], bad=[False, False, True, False])
            table.update(x=[1.0, 2, 3, np.nan], y=[4.0] * 4, z=[5.0] * 4)
            notes = {f"note{index}": index for index in range(8 if version == "latest" else 0)}
            raw = nwb_series(file, "acquisition/raw", counting(3, 20), [2, 0, 3], conversion=2e-6, offset=1e-5, **notes)
            raw["channel_conversion"] = [1.0, 1, 10]
            raw.create_dataset("starting_time", data=100.0).attrs["rate"] = 10.0
            file["acquisition/speed/timestamps"] = 100 + np.r_[0:12, 30:38] / 10
            lfp = nwb_series(file, "processing/ecephys/LFP/lfp", counting(1, 20)[0], [1], conversion=1e-6)
            lfp["timestamps"] = h5py.SoftLink("/acquisition/speed/timestamps")
            trials = file.create_group("intervals/trials")
            trials.update(id=[0, 1, 2], start_time=[100.2, 100.5, 103.1], stop_time=[100.4, 101, 103.2], hit=[1, 0, 1])
            trials.create_dataset("side", data=["left", "süß", "left"], chunks=(2,), maxshape=(None,))
            epochs = file.create_group("intervals/epochs")
            epochs.update(start_time=[100.0], stop_time=[102.0], tags=["rest", "dark"], tags_index=[2])
            file.create_group("intervals/invalid_times").update(start_time=[101.0], stop_time=[101.1])
    with h5py.File("irregular.nwb", "w") as file:
        series = nwb_series(file, "acquisition/raw", counting(1, 200), [0])
        series["timestamps"] = random.exponential(1, 200).cumsum() ** 2
    with h5py.File("dense.h5", "w", libver="latest") as file:
        file["x"] = counting(300, 2)
        file["x"].attrs.update({f"note{index}": index for index in range(40)})
        file["x"].attrs.update(rate=100, unit="mV", channels=np.array([f"contact number {n}" for n in range(300)], "S"))


write_gdf()
write_cnt()
write_nihon()
write_egi_raw()
write_mff()
write_xdf()
write_nwb()
