"""Prints what MNE reads from the given recordings as JSON, and saves their microvolts in the given folder."""

import json
import sys
from pathlib import Path
from typing import Any

import mne
import numpy as np

mne.set_log_level("ERROR")
READERS = {
    ".gdf": mne.io.read_raw_gdf,
    ".cnt": mne.io.read_raw_cnt,
    ".eeg": mne.io.read_raw_nihon,
    ".raw": mne.io.read_raw_egi,
    ".mff": mne.io.read_raw_egi,
}


def read(path: Path, folder: Path) -> dict[str, Any]:
    raw = READERS[path.suffix.lower()](path, preload=True)
    rate = raw.info["sfreq"]
    events = [
        (round(item["onset"] * rate), item["description"])
        for item in raw.annotations
        if not item["description"].startswith(("BAD", "EDGE"))
    ]

    # Of EGI's events, MNE makes a channel for each code, and one more for their sum.
    lines = [name for name, kind in zip(raw.ch_names, raw.get_channel_types()) if kind == "stim"]
    for name in set(lines) - {"STI 014"}:
        marked = (raw.get_data([raw.ch_names.index(name)])[0] != 0).astype(int)
        starts = np.flatnonzero(marked if path.suffix == ".mff" else np.diff(marked, prepend=0) > 0)
        events += [(int(start), name) for start in starts]
    raw.drop_channels(lines)
    values = folder / f"{path.name}.f8"
    (raw.get_data() * 1e6).tofile(values)
    labels = [f"{sample}:{label}" for sample, label in events]
    return {"Path": str(path), "Rate": rate, "Channels": raw.ch_names, "Events": labels, "Values": str(values)}


print(json.dumps([read(Path(path), Path(sys.argv[1])) for path in sys.argv[2:]]))
