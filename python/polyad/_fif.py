"""Writes MNE's Raw and Epochs as those tags of the FIF format that the command reads.

MNE's own `save` will not do. It stamps a file with the machine, so that the same data are no longer recognised; it
includes what is known of the patient; it rounds the times of events, and it rescales the samples of Epochs in place.
"""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ._errors import InputError

# Data that are not loaded pass through memory in pieces of this many values.
VALUES_IN_A_PIECE = 1 << 24
NEXT_FILE_ROLE = 2
EEG_KIND = 2
UNSTATED_KIND = 0
VOLTS = 107


class Block(IntEnum):
    INFO = 101
    RAW = 102
    LONG_CHANNEL_INFO = 113
    REFERENCE = 118
    EVENTS = 361
    EPOCHS = 373
    ANNOTATIONS = 3810


class Tag(IntEnum):
    FILE_ID = 100
    BLOCK_START = 104
    BLOCK_END = 105
    ROLE = 115
    FILE_NAME = 118
    RATE = 201
    CHANNEL = 203
    COMMENT = 206
    FIRST_SAMPLE = 208
    BAD_CHANNEL_NUMBERS = 220
    CHANNEL_NAME = 258
    BUFFER = 300
    EPOCH = 302
    EVENT_LIST = 3561
    ONSETS = 3568
    ENDS = 3569


class Type(IntEnum):
    INT = 3
    DOUBLE = 5
    STRING = 10
    CHANNEL = 30
    ID = 31
    DOUBLE_MATRIX = 0x40000005


class Writer:
    def __init__(self, file: BinaryIO) -> None:
        self.file = file
        self.tag(Tag.FILE_ID, Type.ID, struct.pack(">5i", 0, 0, 0, 0, 0))

    def tag(self, kind: Tag, content_type: Type, content: bytes) -> None:
        self.file.write(struct.pack(">4i", kind, content_type, len(content), 0))
        self.file.write(content)

    def integers(self, kind: Tag, values: Any) -> None:
        self.tag(kind, Type.INT, np.asarray(values, ">i4").tobytes())

    def reals(self, kind: Tag, values: Any) -> None:
        self.tag(kind, Type.DOUBLE, np.asarray(values, ">f8").tobytes())

    def matrix(self, kind: Tag, values: Any) -> None:
        """It ends with its sizes, fastest axis first, and then their number."""
        sizes = np.array([*reversed(values.shape), values.ndim], ">i4")
        self.tag(kind, Type.DOUBLE_MATRIX, np.asarray(values, ">f8").tobytes() + sizes.tobytes())

    def text(self, kind: Tag, text: str) -> None:
        self.tag(kind, Type.STRING, text.encode(errors="replace"))

    @contextmanager
    def block(self, kind: Block) -> Iterator[None]:
        self.integers(Tag.BLOCK_START, kind)
        yield
        self.integers(Tag.BLOCK_END, kind)


def write_raw(raw: Any, path: Path, name: str) -> None:
    """Time starts at the first sample that the Raw still has, as in `raw.times`."""
    with path.open("wb") as file:
        fif = Writer(file)
        _write_info(fif, raw.info)
        with fif.block(Block.ANNOTATIONS):
            onsets = raw.annotations.onset - raw.first_time
            fif.reals(Tag.ONSETS, onsets)
            fif.reals(Tag.ENDS, onsets + raw.annotations.duration)
            fif.text(Tag.COMMENT, ":".join(label.replace(":", "{COLON}") for label in raw.annotations.description))
        with fif.block(Block.RAW):
            step = max(1, VALUES_IN_A_PIECE // raw.info["nchan"])
            for start in range(0, raw.n_times, step):
                samples = raw.get_data(start=start, stop=min(start + step, raw.n_times))
                fif.reals(Tag.BUFFER, _real(samples, name).T)


def write_epochs(epochs: Any, path: Path, name: str) -> None:
    """A file holds one tag of trials, so further pieces go into files beside it, each named by the one before."""
    if not epochs.preload:
        # Which are bad is known only once they are read, and dropping them must not change the caller's object.
        epochs = epochs.copy().drop_bad()
    if len(epochs) == 0:
        raise InputError(f"{name} has no epochs left. See its drop_log, or leave it out.")
    if any(";" in label for label in epochs.event_id):
        raise InputError(f"{name} has a semicolon in a name of its event_id, which FIF cannot hold. Rename it.")

    step = max(1, VALUES_IN_A_PIECE // (epochs.info["nchan"] * len(epochs.times)))
    starts = range(0, len(epochs), step)
    paths = [path, *(path.with_name(f"from-{start}-{path.name}") for start in starts[1:])]
    for part, start in enumerate(starts):
        trials = slice(start, start + step)
        with paths[part].open("wb") as file:
            fif = Writer(file)
            _write_info(fif, epochs.info)
            with fif.block(Block.EPOCHS):
                with fif.block(Block.EVENTS):
                    fif.integers(Tag.EVENT_LIST, epochs.events[trials])
                    fif.text(Tag.COMMENT, ";".join(f"{label}:{code}" for label, code in epochs.event_id.items()))
                fif.reals(Tag.FIRST_SAMPLE, round(epochs.tmin * epochs.info["sfreq"], 6))
                fif.matrix(Tag.EPOCH, _real(epochs.get_data(item=trials), name))
            if part + 1 < len(paths):
                with fif.block(Block.REFERENCE):
                    fif.integers(Tag.ROLE, NEXT_FILE_ROLE)
                    fif.text(Tag.FILE_NAME, paths[part + 1].name)


def is_placed(channel: Any) -> bool:
    position = channel["loc"][:3]
    return bool(np.isfinite(position).all() and position.any())


def _write_info(fif: Writer, info: Any) -> None:
    with fif.block(Block.INFO):
        fif.reals(Tag.RATE, info["sfreq"])
        fif.integers(Tag.BAD_CHANNEL_NUMBERS, [at for at, name in enumerate(info.ch_names) if name in info["bads"]])
        for number, channel in enumerate(info["chs"]):
            fif.tag(Tag.CHANNEL, Type.CHANNEL, _channel_record(number, channel))
            with fif.block(Block.LONG_CHANNEL_INFO):
                fif.text(Tag.CHANNEL_NAME, channel["ch_name"])


def _channel_record(number: int, channel: Any) -> bytes:
    """Two numbers, kind, range, calibration, coil, twelve of location, unit, its exponent, and a short name."""
    # MNE calls every channel of an EDF file EEG, even "ECG". Without a position, its name decides as in that file.
    is_assumed = channel["kind"] == EEG_KIND and channel["unit"] == VOLTS and not is_placed(channel)
    kind = UNSTATED_KIND if is_assumed else channel["kind"]
    position = channel["loc"][:3] if is_placed(channel) else (0, 0, 0)
    return struct.pack(">3i2fi3f36x2i16x", number, number, kind, 1, 1, 0, *position, channel["unit"], 0)


def _real(samples: Any, name: str) -> Any:
    if np.iscomplexobj(samples):
        raise InputError(f"{name} holds complex values, as after apply_hilbert. Give the signal or its envelope.")
    return samples
