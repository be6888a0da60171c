"""A rhythm planted in real resting EEG: its map, frequency and size, and how often its interval covers the truth."""

from typing import Any

import eegmat
from eegmat import Array
from harness import Bench, Run, peer

HERTZ = 20
SPREAD = 0.3  # of the logarithm of a person's amplitude
MICROVOLTS = 8  # root mean square, at the strongest channel
RATIO = 1.5
SECONDS = 40
MAP = {"C3": 1.0, "F3": 0.5, "P3": 0.5, "T3": 0.4, "Cz": 0.4}
STUDY = """
    analysis = "cohort"
    input.files = "planted/{group}_{subject}_raw.fif"
    contrasts.group = { column = "group", groups = ["a", "b"] }
    """


def run(bench: Bench) -> None:
    np = peer("numpy")
    peer("mne").set_log_level("error")
    random = np.random.default_rng(1)
    people = [eegmat.read(subject, eegmat.REST).crop(0, SECONDS) for subject in eegmat.SUBJECTS]
    gains = np.array([MAP.get(name, 0) for name in people[0].ch_names])
    gains = (gains - gains.mean()) / (gains - gains.mean()).max()

    sizes = plant(bench, people, gains, [1, 0], random)
    one_group = bench.study(STUDY)
    effect = planted_effect(one_group)
    number = int(effect["component"])
    found = np.load(f"{one_group.folder}/factors/{eegmat.SUBJECTS[0]}/channel.npy")[:, number]
    shares = [
        float(row["amplitude"]) / sizes[row["subject"]]
        for row in eegmat.table(one_group, "amplitudes")
        if (row["component"], row["group"]) == (effect["component"], "a")
    ]
    bench.row(
        f"{MICROVOLTS} µV at {HERTZ} Hz in one group",
        f"{one_group.summary['components'][number]['peak_frequency']} Hz; "
        f"map r = {np.corrcoef(found, abs(gains))[0, 1]:.3f}; "
        f"{min(shares):.2f} to {max(shares):.2f} of the planted size; corrected p = {effect['p_corrected']}",
    )

    count = 2 if bench.small else 100
    effects = []
    for _ in range(count):
        plant(bench, people, gains, [RATIO, 1], random)
        effects.append(planted_effect(bench.study(STUDY + "model = { rank = 4, starts = 1 }")))
    covered = sum(float(effect["ci_low"]) <= RATIO <= float(effect["ci_high"]) for effect in effects)
    mean = np.exp(np.mean([np.log(float(effect["effect"])) for effect in effects]))
    bench.row(f"{RATIO} times as large in one group", f"{mean:.2f} on average; covered in {covered} of {count}", "95%")


def plant(bench: Bench, people: list[Any], gains: Array, factors: list[float], random: Any) -> dict[str, float]:
    """Writes everyone, in two random groups, and returns each person's planted size."""
    np = peer("numpy")
    folder = bench.scratch / "planted"
    folder.mkdir(exist_ok=True)
    for old in folder.iterdir():
        old.unlink()
    sizes = {}
    for subject, raw, group in zip(eegmat.SUBJECTS, people, random.permutation(len(people)) % 2):
        sizes[subject] = factors[group] * MICROVOLTS * np.exp(SPREAD * random.normal())
        wave = np.sqrt(2) * np.sin(2 * np.pi * random.normal(HERTZ, 0.5) * raw.times)
        volts = raw.get_data() + 1e-6 * sizes[subject] * np.outer(gains, wave)
        peer("mne.io").RawArray(volts, raw.info).save(folder / f"{'ab'[group]}_{subject}_raw.fif")
    return sizes


def planted_effect(run: Run) -> dict[str, str]:
    """That of the component nearest to the planted frequency."""
    peaks = [component["peak_frequency"] for component in run.summary["components"]]
    return min(eegmat.table(run, "contrasts"), key=lambda row: abs(peaks[int(row["component"])] - HERTZ))
