"""What the command reads of MNE's objects is what MNE says that they hold."""

from pathlib import Path
from typing import Any

import mne
import numpy as np
import pandas
import pytest

import polyad
from polyad import _fif, _objects
from support import RATE, SITES, SPECTRA, assert_same_factors, command, recording

RANK_ONE = {**SPECTRA, "model": {"rank": 1}}


def read_back(item: Any) -> np.ndarray:
    _objects.write_data(item, Path("item"), "item")
    assert command("convert", "item.fif", "item.npy").returncode == 0
    return np.load("item.npy")


def test_real_recordings_give_the_factors_of_their_files(shared: Path) -> None:
    pattern = f"{shared}/eegmat/{{subject}}_{{condition}}.edf"
    Path("study.toml").write_text(f"""
        analysis = "cohort"
        input = {{ files = "{pattern}", exclude_subjects = ["Subject1*", "Subject2*", "Subject09"] }}
        design.conditions = {{ rest = "1", task = "2" }}
        contrasts.arithmetic.conditions = ["task", "rest"]
        model.rank = 3
        """)
    assert command("run", "study.toml", "--out", "files").returncode == 0
    from_files = polyad.load("files")

    # As MNE reads them, with the ECG called EEG.
    data = {path.stem: mne.io.read_raw(path) for path in shared.glob("eegmat/Subject0[0-8]*.edf")}
    from_raws = polyad.run("study.toml", data, settings={"input.exclude_subjects": None})
    assert from_raws.summary["axes"] == from_files.summary["axes"]
    assert_same_factors(from_files, from_raws, within=1e-5)
    np.testing.assert_allclose(from_raws.table("contrasts")["effect"], from_files.table("contrasts")["effect"], 1e-5)


def test_a_raw_that_is_not_loaded_comes_in_pieces_with_its_projection(monkeypatch: pytest.MonkeyPatch) -> None:
    recording(first_samp=777).save("saved_raw.fif")
    raw = mne.io.read_raw("saved_raw.fif").crop(2, 15).set_eeg_reference(projection=True).apply_proj()
    monkeypatch.setattr(_fif, "VALUES_IN_A_PIECE", 1000)
    samples = read_back(raw)
    np.testing.assert_allclose(samples, raw.get_data(units="uV"), atol=1e-9)
    assert abs(samples.mean(axis=0)).max() < 1e-6
    assert not raw.preload


def test_epochs_that_are_not_loaded_lose_their_bad_trials_in_a_copy(monkeypatch: pytest.MonkeyPatch) -> None:
    raw = recording()
    raw[0, 520] = 1e-3
    events = mne.make_fixed_length_events(raw, start=1)
    epochs = mne.Epochs(raw, events, tmin=-0.2, tmax=0.5, reject={"eeg": 2e-4})
    monkeypatch.setattr(_fif, "VALUES_IN_A_PIECE", 3000)
    samples = read_back(epochs)
    assert len(epochs.events) == len(events) == len(samples) + 1
    np.testing.assert_allclose(samples, epochs.get_data(units="uV"), atol=1e-9)


@pytest.mark.parametrize("date", [None, 1e9])
def test_events_of_cropped_and_joined_raws_cut_the_trials_that_mne_cuts(date: float | None) -> None:
    parts = []
    for seed in (1, 2):
        raw = recording(seed, first_samp=360_000_123).set_meas_date(date)
        onsets = [1, 5.37, 9.01, 12.2, 12.5, 19.6]
        raw.set_annotations(mne.Annotations(onsets, 0.1, ["目: a"] * 4 + ["BAD_blink", "目: a"]))
        parts.append(raw.crop(3))
    joined = mne.concatenate_raws(parts)
    events, event_id = mne.events_from_annotations(joined)
    epochs = mne.Epochs(joined, events, event_id, tmin=0, tmax=2 - 1 / RATE, baseline=None, preload=True)
    assert len(epochs) == 4

    study = {**RANK_ONE, "output": {"tensors": True}}
    cut_here = polyad.run({**study, "epochs": {"events": "目: a", "window": (0, 2)}}, {"s": joined})
    cut_by_mne = polyad.run({**study, "epochs": {"events": "目: a"}}, {"s": epochs})
    np.testing.assert_allclose(*(np.load(each.folder / "tensors/s.npy") for each in (cut_here, cut_by_mne)), rtol=1e-6)


def test_types_bad_channels_and_positions_are_kept() -> None:
    names = ["TEMP", "a depth contact: with a long name", "G1", "G2", "C3", "C4", "O1", "O2"]
    types = ["seeg", "seeg", "ecog", "ecog", "eog", "misc", "stim", "dbs"]
    raw = mne.io.RawArray(recording().get_data(), mne.create_info(names, RATE, types))
    raw.info["bads"] = ["G1"]
    positions = np.random.default_rng(0).random((len(names), 3)) / 20
    for channel, position in zip(raw.info["chs"], positions):
        channel["loc"][:3] = position
    raw.info["subject_info"] = {"last_name": "Lovelace"}

    polyad.run(RANK_ONE, {"s": raw}, "results")
    evoked = polyad.load("results").evoked(0)
    used = [0, 1, 3, 7]
    assert evoked.ch_names == [names[index] for index in used]
    assert evoked.get_channel_types() == [types[index] for index in used]
    np.testing.assert_array_equal([channel["loc"][:3] for channel in evoked.info["chs"]], positions[used])
    assert not any(b"Lovelace" in path.read_bytes() for path in Path("results").rglob("*") if path.is_file())


def test_positions_reach_the_command() -> None:
    raw = recording().set_montage("standard_1020").rename_channels(lambda name: f"E{SITES.index(name)}")
    with_csd = {**RANK_ONE, "preprocess": {"reference": "csd"}}
    placed = polyad.run(with_csd, {"s": raw})
    table = pandas.DataFrame([channel["loc"][:3] for channel in raw.info["chs"]], columns=[*"xyz"])
    table.insert(0, "name", raw.ch_names)
    by_table = polyad.run({**with_csd, "input": {"positions": table}}, {"s": raw.set_montage(None)})
    assert_same_factors(placed, by_table, within=1e-4)


def test_epochs_are_decoded_by_their_event_id_or_their_metadata() -> None:
    codes = np.tile([3, 7], 20)
    trials = [recording(seed, alpha=10 * (code == 7), seconds=2).get_data() for seed, code in enumerate(codes)]
    events = np.column_stack([300 * np.arange(len(codes)), 0 * codes, codes])
    metadata = pandas.DataFrame({"eyes": np.where(codes == 7, "shut", "open")})
    epochs = mne.EpochsArray(trials, recording().info, events, -0.5, {"a/left": 3, "a/right": 7}, metadata=metadata)
    epochs.drop([0, 1, 2])
    before = epochs.get_data().copy()
    study = {"analysis": "decode", "transform": SPECTRA["transform"], "model": {"method": "lda"}}

    results = polyad.run(study, {"s": epochs})
    labels = results.table("predictions").sort_values("trial")["label"]
    assert labels.tolist() == [{3: "a/left", 7: "a/right"}[code] for code in codes[3:]]
    assert results.summary["subjects"][0]["accuracy"] > 0.9
    assert results.summary["axes"]["time"][0] == pytest.approx(0, abs=1 / RATE)
    np.testing.assert_array_equal(epochs.get_data(), before)

    relabelled = polyad.run(study, {"s": epochs}, settings={"input.labels": {"s": epochs.metadata["eyes"]}})
    assert relabelled.table("predictions").sort_values("trial")["label"].tolist() == epochs.metadata["eyes"].tolist()


def test_the_names_of_epochs_are_a_cohorts_conditions() -> None:
    codes = np.array([1, 2, 2, 1, 2, 1])
    events = np.column_stack([500 * np.arange(len(codes)), 0 * codes, codes])
    data = {}
    for subject in range(3):
        trials = [recording(9 * subject + trial, 10 * code, seconds=4).get_data() for trial, code in enumerate(codes)]
        data[subject] = mne.EpochsArray(trials, recording().info, events, -1, {"open": 1, "shut": 2})
    study = {"analysis": "cohort", "model": {"rank": 2}, "contrasts": {"eyes": {"conditions": ["shut", "open"]}}}

    by_event = polyad.run(study, data, settings={"design.events": {"shut": "shut", "open": "open"}})
    by_key = polyad.run(study, {(name, eyes): data[name][eyes] for name in data for eyes in ("shut", "open")})
    for results in (by_event, by_key):
        assert results.table("contrasts").set_index("kind")["effect"]["rhythm"] == pytest.approx(2, rel=0.05)


def test_a_waiting_projector_is_warned_of() -> None:
    raw = recording().set_eeg_reference(projection=True)
    with pytest.warns(polyad.StudyWarning, match=r"data\['s'\].*apply_proj"):
        results = polyad.run(RANK_ONE, {"s": raw})
    assert_same_factors(results, polyad.run(RANK_ONE, {"s": recording()}))


def test_an_array_in_microvolts_equals_its_raw() -> None:
    study = {"analysis": "cohort", "model": {"rank": 1, "shared": 1}}
    raws = {number: recording(number) for number in (1, 2)}
    arrays = {number: raw.get_data(units="uV").T for number, raw in raws.items()}
    layout = {"axes": ("time", "channel"), "rate": RATE, "channels": SITES}
    assert_same_factors(polyad.run(study, raws), polyad.run({**study, "input": layout}, arrays), within=1e-6)


def test_objects_that_cannot_be_used_are_refused() -> None:
    raw = recording()
    epochs = mne.make_fixed_length_epochs(raw, preload=True)
    refusals = {
        "EvokedArray": epochs.average(),
        "no epochs left": epochs.copy().drop(range(len(epochs))),
        "complex": raw.copy().apply_hilbert(),
        "semicolon": mne.Epochs(raw, epochs.events, {"a;b": 1}),
    }
    for cause, item in refusals.items():
        with pytest.raises(polyad.InputError, match=rf"data\['s'\].*{cause}"):
            polyad.run(RANK_ONE, {"s": item}, "results")
    assert not Path("results").exists()
