"""A component's map as MNE's Evoked, on the sensors that its data came with."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._fif import is_placed
from ._objects import is_from_mne
from ._runs import Run
from ._staging import HIDDEN

SENSORS = Path(HIDDEN, "sensors.json")

# The site in "EEG Fp1-Ref" or "C3..". A bipolar pair has none.
SITE = re.compile(r"(?:eeg[ _-]*)?(\w+?)(?:-(?:ref|le|avg|[am][12]))?[. ]*")

# By channel: its "type" in MNE's terms, and its "position" in metres or None.
Sensors = dict[str, dict[str, Any]]


def save_sensors(runs: list[Run], folder: Path) -> None:
    """The results name their channels, but MNE also wants their types and positions."""
    by_subject = {run.subject: sensors_of(run.content.info) for run in reversed(runs) if is_from_mne(run.content)}
    (folder / SENSORS).unlink(missing_ok=True)
    if by_subject:
        (folder / HIDDEN).mkdir(exist_ok=True)
        (folder / SENSORS).write_text(json.dumps(by_subject), "utf-8")


def saved_sensors(folder: Path, subject: str | None) -> Sensors:
    """The subject's own, or else what the data agree on."""
    if not (folder / SENSORS).exists():
        return {}
    by_subject: dict[str | None, Sensors] = json.loads((folder / SENSORS).read_text("utf-8"))
    first = list(by_subject.values())[-1]
    if subject is None or subject in by_subject:
        return by_subject.get(subject, first)

    # The study has made its subjects' names from the keys. Another person's implant lies elsewhere.
    disputed = {name for other in by_subject.values() for name in other if other[name] != first.get(name)}
    return {name: {**sensor, "position": None} if name in disputed else sensor for name, sensor in first.items()}


def sensors_of(info: Any) -> Sensors:
    import mne

    return {
        channel["ch_name"].strip(): {
            "type": mne.channel_type(info, index),
            "position": channel["loc"][:3].tolist() if is_placed(channel) else None,
        }
        for index, channel in enumerate(info["chs"])
    }


def evoked(weights: NDArray[np.float64], names: list[str], sensors: Sensors, comment: str) -> Any:
    import mne

    known = [sensors.get(name, {}) for name in names]
    types = [sensor.get("type", "eeg") for sensor in known]
    positions = {name: sensor["position"] for name, sensor in zip(names, known) if sensor.get("position")}
    if not positions:
        positions = _standard_positions([name for name, kind in zip(names, types) if kind == "eeg"])
    if positions:
        # MNE draws no map if one of its channels lacks a position.
        types = [kind if name in positions else "misc" for name, kind in zip(names, types)]

    info = mne.create_info(names, sfreq=1.0, ch_types=types)
    for channel in info["chs"]:
        channel["loc"][:3] = positions.get(channel["ch_name"], np.nan)
    return mne.EvokedArray(weights[:, np.newaxis], info, comment=comment, verbose="error")


def _standard_positions(names: list[str]) -> dict[str, Any]:
    import mne

    montage = mne.channels.make_standard_montage("standard_1005")
    # Setting a montage turns it into the head's frame.
    cap = mne.create_info(montage.ch_names, sfreq=1.0, ch_types="eeg").set_montage(montage)
    sites = {channel["ch_name"].lower(): channel["loc"][:3] for channel in cap["chs"]}
    matches = {name: SITE.fullmatch(name.lower()) for name in names}
    return {name: sites[match[1]] for name, match in matches.items() if match and match[1] in sites}
