"""PhysioNet's eegmat, for the cases that ask questions of a real cohort."""

import csv
import json
from pathlib import Path
from typing import Any

from harness import Run, peer, shared

Array = Any
SUBJECTS = [f"Subject{number:02}" for number in range(24)]
REST, TASK = 1, 2


def study(contrasts: str, participants: Path | None = None, more: str = "") -> str:
    table = participants or shared("eegmat/subject-info.csv")
    return f"""
        analysis = "cohort"
        input.files = "{shared('eegmat')}/{{subject}}_{{condition}}.edf"
        design = {{ participants = "{table}", conditions = {{ rest = "{REST}", task = "{TASK}" }} }}
        {more}
        [contrasts]
        {contrasts}
        """


def only(subjects: list[str]) -> str:
    return f"input.exclude_subjects = {json.dumps(sorted(set(SUBJECTS) - set(subjects)))}"


def read(subject: str, condition: int) -> Any:
    """The 19 scalp channels against their average, with their places."""
    raw = peer("mne.io").read_raw_edf(shared(f"eegmat/{subject}_{condition}.edf"), preload=True)
    raw.drop_channels(["EEG A2-A1", "ECG ECG"]).rename_channels(lambda name: name.removeprefix("EEG "))
    return raw.set_montage("standard_1020").set_eeg_reference("average")


def table(run: Run, name: str) -> list[dict[str, str]]:
    with open(f"{run.folder}/tables/{name}.csv", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))
