"""Tells MNE's and pandas's objects apart without importing either, and writes one object as one file."""

import sys
from pathlib import Path
from typing import Any

import numpy as np

from . import _fif
from ._errors import InputError


def is_raw(item: Any) -> bool:
    return "mne" in sys.modules and isinstance(item, sys.modules["mne"].io.BaseRaw)


def is_epochs(item: Any) -> bool:
    return "mne" in sys.modules and isinstance(item, sys.modules["mne"].BaseEpochs)


def is_from_mne(item: Any) -> bool:
    return is_raw(item) or is_epochs(item)


def is_frame(item: Any) -> bool:
    return "pandas" in sys.modules and isinstance(item, sys.modules["pandas"].DataFrame)


def is_series(item: Any) -> bool:
    return "pandas" in sys.modules and isinstance(item, sys.modules["pandas"].Series)


def write_data(item: Any, stem: Path, name: str) -> None:
    """A recording or an array. `name` is for messages."""
    if is_from_mne(item):
        write = _fif.write_raw if is_raw(item) else _fif.write_epochs
        with sys.modules["mne"].use_log_level("error"):
            write(item, stem.with_suffix(".fif"), name)
    else:
        np.save(stem.with_suffix(".npy"), _numbers(item, name), allow_pickle=False)


def write_table(item: Any, stem: Path, name: str) -> None:
    """What a setting would name a file for: a table, or an array of labels, positions or missing entries."""
    if is_series(item):
        item = item.to_frame("label" if item.name is None else item.name)
    if is_frame(item):
        item.to_csv(stem.with_suffix(".csv"), index=_has_telling_index(item), lineterminator="\n")
    elif np.asarray(item).dtype.kind in "OUS":
        np.save(stem.with_suffix(".npy"), np.asarray(item).astype(str))
    else:
        write_data(item, stem, name)


def table_suffix(item: Any) -> str:
    return ".csv" if is_frame(item) or is_series(item) else ".npy"


def _has_telling_index(frame: Any) -> bool:
    """Row numbers say nothing, and an index that is a column as well is there already."""
    if frame.index.name is not None:
        return frame.index.name not in frame.columns
    return frame.index.dtype.kind not in "iu"


def _numbers(item: Any, name: str) -> Any:
    refusal = InputError(f"{name} is of type {type(item).__name__}. Give a Raw, Epochs or an array of numbers.")
    if hasattr(item, "ch_names"):
        raise refusal
    try:
        array = np.asarray(item)
    except ValueError:
        raise refusal from None
    if array.dtype.kind not in "biufc":
        raise refusal
    if np.ma.is_masked(item):
        array = np.where(item.mask, np.nan, array)
    # One order in memory, so that equal arrays give equal files.
    return np.asarray(array, order="C")
