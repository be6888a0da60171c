"""Writes small files with NumPy, SciPy, h5py and MNE into the given folder. Every array counts 0, 1, 2, ... in C order."""

import os
import sys

import h5py
import mne
import numpy as np
from scipy import io, sparse
from scipy.io import wavfile

os.chdir(sys.argv[1])
mne.set_log_level("ERROR")


def counting(*shape, dtype=float):
    return np.arange(np.prod(shape)).reshape(shape).astype(dtype)


def cells(*items):
    array = np.empty(len(items), dtype=object)
    for index, item in enumerate(items):
        array[index] = item
    return array


def structs(fields, *rows):
    return np.array(list(rows), dtype=[(name, object) for name in fields.split()])


def write_arrays():
    x = counting(3, 4, 5)
    for code in "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8".split():
        np.save(f"array-little-{code}.npy", x.astype("<" + code))
        np.save(f"array-big-fortran-{code}.npy", np.asfortranarray(x.astype(">" + code)))
    with open("array-version2.npy", "wb") as file:
        np.lib.format.write_array(file, x, version=(2, 0))
    if np.finfo(np.longdouble).nmant == 63:
        np.save("array-extended.npy", x.astype(np.longdouble))
    np.save("large-fortran.npy", np.asfortranarray(counting(70, 3, 900)))
    np.save("large.npy", counting(70, 3, 900, dtype="f4"))
    np.savez_compressed("large.npz", x=counting(70, 3, 900))
    np.savez("large-stored.npz", x=counting(70, 3, 900))
    io.savemat("large.mat", {"x": counting(70, 3, 900)}, do_compression=True)
    np.save("mask.npy", np.array([True, False, True]))
    np.save("complex.npy", x * 1j)
    np.save("labels.npy", np.array(["left", "süß", "left"]))
    np.save("positions.npy", counting(3, 2).T.repeat(2, axis=0).T)
    np.savez("array.npz", x=x, rate=100)
    np.savez_compressed("array-compressed.npz", x=x, names=np.array(["a", "b"]))
    io.savemat("array.mat", {"x": x, "rate": 100, "note": "text"})
    io.savemat("array-compressed.mat", {"s": {"x": x.astype("i2")}}, do_compression=True)
    io.savemat("several.mat", {"a": x, "s": {"b": counting(2, 3)}, "c": cells(counting(2, 2), "text"), "z": x * 1j, "sp": sparse.eye(3).tocsc()})
    io.savemat("labels.mat", {"x": x, "labels": cells("left", "süß", "left")})


def write_hdf5():
    x = counting(3, 4, 5)
    options = {
        "plain": {},
        "big": {"dtype": ">f4", "chunks": (2, 3, 2), "fletcher32": True},
        "gzip": {"dtype": "i2", "chunks": (2, 3, 2), "compression": "gzip", "shuffle": True},
        "lzf": {"chunks": (3, 4, 5), "compression": "lzf"},
        "grows": {"chunks": (1, 1, 1), "maxshape": (3, None, 9)},
        "grows-gzip": {"chunks": (1, 2, 1), "maxshape": (None, 4, 5), "compression": "gzip"},
        "grows-twice": {"chunks": (1, 1, 2), "maxshape": (None, 4, None), "compression": "gzip"},
    }
    for version in ("earliest", "latest"):
        for name, option in options.items():
            with h5py.File(f"array-{version}-{name}.h5", "w", libver=version) as file:
                file.create_dataset("group/x", data=x, **option)
        for name, limit in {"fixed": None, "grows": (None, 3, 900), "grows-twice": (None, None, 900)}.items():
            with h5py.File(f"large-{version}-{name}.h5", "w", libver=version) as file:
                # Only with over 131,000 chunks does an extensible array divide its blocks into pages.
                chunks = (1, 1, 1 if (version, name) == ("latest", "grows") else 30)
                file.create_dataset("x", data=counting(70, 3, 900), chunks=chunks, maxshape=limit)
        for name, count in {"group": 12, "crowded": 2500}.items():
            with h5py.File(f"{name}-{version}.h5", "w", libver=version, userblock_size=512) as file:
                for index in range(count):
                    file[f"{index:0250}" if index % 10 else f"x{index}"] = [index, 1]
    with h5py.File("notes.h5", "w") as file:
        file["x"], file["onsets"], file["descriptions"] = counting(2, 3), [0.5, 1], ["go", "stop"]
        file["x"].attrs.update(rate=100, unit=np.bytes_("mV"), channels=["Fz", "Cz"])
    with h5py.File("odd.h5", "w") as file:
        file["loop"], file["outside"], file["again"] = h5py.SoftLink("/loop"), h5py.ExternalLink("array-earliest-plain.h5", "group/x"), file["/"]
        file["mask"] = [True, False, True]
        file.create_dataset("partly", (6,), "f8", chunks=(2,), fillvalue=7)[2:4] = 1
        file.create_dataset("scaled", data=counting(8, dtype="i4"), scaleoffset=0)


def save_v73(path, variables):
    """MATLAB's layout of version 7.3, for the types that these samples need."""

    def put(parent, name, value):
        if isinstance(value, dict):
            item, kind = parent.create_group(name), "struct"
            for field, member in value.items():
                put(item, field, member)
        elif isinstance(value, str):
            item, kind = parent.create_dataset(name, data=np.array([[ord(letter)] for letter in value], "u2")), "char"
        elif (value := np.asarray(value)).dtype.names:
            item, kind = parent.create_group(name), "struct"
            for field in value.dtype.names:
                item[field] = references(value[field])
        elif value.dtype == object:
            item, kind = parent.create_dataset(name, data=references(value)), "cell"
        elif value.size == 0:
            item, kind = parent.create_dataset(name, data=np.zeros(2, "u8")), "double"
            item.attrs["MATLAB_empty"] = np.uint8(1)
        else:
            item, kind = parent.create_dataset(name, data=np.atleast_2d(value).T, compression="gzip" if value.size > 50 else None), "double"
        item.attrs["MATLAB_class"] = np.bytes_(kind)
        return item

    def references(values):
        return np.array([[put(pool, str(len(pool)), value).ref] for value in values], h5py.ref_dtype)

    with h5py.File(path, "w", userblock_size=512) as file:
        pool = file.create_group("#refs#")
        for name, value in variables.items():
            put(file, name, value)
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def write_matlab_recordings():
    def both(name, extension, variables):
        io.savemat(f"{name}.{extension}", variables, appendmat=False)
        save_v73(f"{name}-v73.{extension}", variables)

    save_v73("array-v73.mat", {"x": counting(3, 4, 5), "rate": 100.0})
    none = np.empty(0)
    eeg = {
        "subject": "Secret", "nbchan": 3, "pnts": 20, "trials": 1, "srate": 10, "xmin": 0, "data": counting(3, 20),
        "chanlocs": structs("labels type X Y Z", ("Fz", "EEG", 1, 0, 1), ("T7", none, 0, 1, 0), ("eye", "EOG", none, none, none)),
        "event": structs("type latency duration", ("go", 3, 2), ("boundary", 8.5, 400), (7, 11, none), ("lost", none, none)),
    }
    both("eeglab", "set", {"EEG": eeg})
    both("eeglab-bare", "set", eeg)
    io.savemat("eeglab-compressed.set", {"EEG": eeg}, appendmat=False, do_compression=True)
    both("eeglab-apart", "set", {"EEG": {**eeg, "data": "eeglab-apart.fdt"}})
    counting(3, 20, dtype="<f4").T.tofile("eeglab-apart.fdt")
    events = structs("type latency", ("cue", 1), ("left", 3), ("right", 13), ("press", 15))
    both("epochs-eeglab", "set", {"EEG": {**eeg, "pnts": 10, "trials": 2, "xmin": -0.2, "event": events,
                                          "data": counting(3, 2, 10).transpose(0, 2, 1)}})

    x, time = counting(3, 20), np.arange(10) / 10 - 0.2
    fieldtrip = {
        "label": cells("Fz", "T7", "eye"), "fsample": 10, "trial": cells(x[:, :10], x[:, 10:]), "time": cells(time, time),
        "trialinfo": np.array([[4, 0], [5, 0]]),
    }
    both("epochs-fieldtrip", "mat", {"data": fieldtrip})
    both("epochs-timelock", "mat", {"data": {**fieldtrip, "trial": counting(3, 2, 10).transpose(1, 0, 2), "time": time}})
    uneven = {"trial": cells(x[:, :6], x[:, 6:]), "time": cells(time[:6], np.arange(14) / 10 - 0.5)}
    io.savemat("fieldtrip-uneven.mat", {"data": {**fieldtrip, **uneven}})
    io.savemat("fieldtrip-two.mat", {"before": fieldtrip, "after": fieldtrip})
    io.savemat("fieldtrip.mat", {"data": {
        "label": fieldtrip["label"], "trial": cells(x / 1000), "time": cells(np.arange(20) / 10), "sampleinfo": [101, 120],
        "hdr": {"label": cells("eye", "Fz", "T7"), "chanunit": cells("mV", "mV", "mV"), "chantype": cells("eog", "eeg", "eeg")},
        "elec": {"label": cells("T7", "Fz"), "chanpos": [[0, 1, 0], [1, 0, 1]], "coordsys": "ctf"},
        "cfg": {"event": structs("type value sample", ("trigger", 7, 111), ("trigger", 7, 5))},
    }})


def write_fif():
    info = mne.create_info(["Fz", "a contact with a long name", "eye", "STI 014"], 10, ["eeg", "seeg", "eog", "stim"])
    info["bads"], info["chs"][0]["loc"][:3], info["chs"][0]["cal"] = [info.ch_names[1]], [0, 0.5, 0.5], 1e-6
    codes = np.zeros(20)
    codes[[4, 14]] = 1, 2
    raw = mne.io.RawArray(np.vstack([counting(3, 20) * 1e-6, codes]), info, first_samp=50)
    epochs = mne.Epochs(raw, mne.find_events(raw), {"left": 1, "right": 2}, -0.4, 0.5, baseline=None)
    epochs.save("epochs-epo.fif")
    raw.set_annotations(mne.Annotations([0.5, 1], [0.25, 0], ["BAD_blink", "a:b"]))
    raw.save("undated_raw.fif", buffer_size_sec=0.7)
    raw.save("packed_raw.fif.gz")
    raw.set_meas_date(1e9).save("dated_raw.fif", fmt="double")
    mne.concatenate_raws([raw.copy(), raw.copy()]).save("joined_raw.fif")
    epochs.average().save("average-ave.fif")
    long = mne.io.RawArray(counting(2, 40000) * 1e-6, mne.create_info(2, 1000, "eeg"))
    long.save("split_raw.fif", split_size=2**20 + 150_000)
    long.set_annotations(mne.Annotations([2], [3], ["BAD_ACQ_SKIP"])).save("skip_raw.fif")


def write_wav():
    sound = (counting(8, 2) - 8) / 8
    for name, values in {"u1": sound * 128 + 128, "i2": sound * 2**15, "i4": sound * 2**31, "f4": sound, "f8": sound}.items():
        wavfile.write(f"sound-{name}.wav", 8000, values.astype(name))


write_arrays()
write_hdf5()
write_matlab_recordings()
write_fif()
write_wav()
