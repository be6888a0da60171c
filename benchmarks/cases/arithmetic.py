"""Whether the fall of alpha during arithmetic is found: from ten seeds, and in small samples beside MNE."""

from typing import Any

import eegmat
from eegmat import Array
from harness import Bench, peer

CONTRAST = 'arithmetic = { conditions = ["task", "rest"] }'
POSTERIOR = ("O1", "O2", "P3", "P4", "Pz", "T5", "T6")
LOWEST, HIGHEST = 2, 30
SAMPLE = 12


def run(bench: Bench) -> None:
    peer("mne").set_log_level("error")
    seeds(bench)
    draws(bench)


def fall_of_alpha(summary: dict[str, Any]) -> float:
    """The least corrected p of a posterior alpha rhythm that falls."""
    def counts(effect: dict[str, Any]) -> bool:
        component = summary["components"][effect["component"]]
        is_alpha = component["kind"] == "rhythm" and 8 <= component["peak_frequency"] <= 13
        return is_alpha and component["peak_channel"].endswith(POSTERIOR) and effect["effect"] < 1

    return min((effect["p_corrected"] for effect in summary["contrasts"] if counts(effect)), default=1.0)


def seeds(bench: Bench) -> None:
    count = 2 if bench.small else 10
    runs = [bench.study(eegmat.study(CONTRAST, more=f"seed = {seed + 1}")).summary for seed in range(count)]
    worst = max(map(fall_of_alpha, runs))
    replicating = [sum(component["replication"] >= 0.85 for component in run["components"]) for run in runs]
    bench.row(f"the fall of alpha, worst of {count} seeds", f"corrected p = {worst:.4f}", "0.01", worst < 0.01)
    bench.row("components that replicate, by seed", str(replicating), "3", min(replicating) >= 3)


def draws(bench: Bench) -> None:
    random = peer("numpy").random.default_rng(1)
    count = 2 if bench.small else 100
    changes = {name: log_power(name, eegmat.TASK) - log_power(name, eegmat.REST) for name in eegmat.SUBJECTS}
    info = eegmat.read(eegmat.SUBJECTS[0], eegmat.REST).info
    ours = theirs = 0
    for _ in range(count):
        drawn = list(random.choice(eegmat.SUBJECTS, SAMPLE, replace=False))
        ours += fall_of_alpha(bench.study(eegmat.study(CONTRAST, more=eegmat.only(drawn))).summary) <= 0.05
        theirs += cluster_finds_it([changes[name] for name in drawn], info)
    bench.row(f"the fall in {count} draws of {SAMPLE} people", f"{ours}; MNE {theirs}", "75%", ours >= 0.75 * count)


def log_power(subject: str, condition: int) -> Array:
    """Frequency x channel, from 1 s windows."""
    raw = eegmat.read(subject, condition)
    rate = int(raw.info["sfreq"])
    power = peer("scipy.signal").welch(raw.get_data(), rate, "hamming", rate)[1]
    return peer("numpy").log(power[:, LOWEST:HIGHEST + 1].T)


def cluster_finds_it(changes: list[Array], info: Any) -> bool:
    """A significant negative cluster over channels and frequencies, which reaches posterior alpha."""
    mne = peer("mne")
    adjacency, names = mne.channels.find_ch_adjacency(info, "eeg")
    t, clusters, p_values, _ = mne.stats.spatio_temporal_cluster_1samp_test(
        peer("numpy").array(changes), adjacency=adjacency, seed=1
    )
    return any(
        p <= 0.05 and t[row, channel] < 0 and 8 <= LOWEST + row <= 13 and names[channel] in POSTERIOR
        for cluster, p in zip(clusters, p_values)
        for row, channel in zip(*cluster)
    )
