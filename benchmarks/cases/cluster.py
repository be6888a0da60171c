"""Two silos against the embedded run, on a folder and on a bucket, and what a sweep sends between them."""

import studies
from harness import Bench
from silos import STORES, Cluster, cluster_of

TARGETS = {"folder": 0.9, "bucket": 0.8}
STARTS = 16
TINY = {"shape": (32, 20, 40), "rank": 8, "common": 5}


def run(bench: Bench) -> None:
    size = {"subjects": 4, "shape": (64, 46, 60)} if bench.small else {}
    sweeps = 10 if bench.small else 100
    study = studies.simulated(sweeps, starts=STARTS, **size)
    embedded = bench.study(study, "--threads", 2)
    for store in STORES:
        with cluster_of(bench, 2, store) as cluster:
            # A short fit of the same tensors brings them into both silos' caches.
            bench.study(studies.simulated(2, starts=STARTS, **size), *cluster.flags)
            remote = bench.study(study, *cluster.flags)
            share = embedded.fit_seconds / remote.fit_seconds
            same = embedded.summary["subjects"] == remote.summary["subjects"]
            bench.row(
                f"{STARTS} starts, two silos of one thread on a {store}",
                f"{share:.0%} of one embedded silo of two ({remote.fit_seconds:.1f} s against "
                f"{embedded.fit_seconds:.1f} s), {'same' if same else 'other'} fits",
                f"{TARGETS[store]:.0%}",
                share >= TARGETS[store] and same,
            )
            if store == "folder":
                _sweep(bench, cluster, "4 short subjects" if bench.small else "14 subjects of the paper's size", size)
                subjects = 14 if bench.small else 140
                _sweep(bench, cluster, f"{subjects} subjects of 32 x 20 x 40, rank 8", {"subjects": subjects, **TINY})


def _sweep(bench: Bench, cluster: Cluster, label: str, size: dict) -> None:
    """The difference between a longer and a shorter fit leaves the sweeps alone. With tiny subjects, messages take
    nearly all the time."""
    metrics = ("polyad_block_calls_total", "polyad_exchanged_bytes_total")
    few, many = (3, 13) if bench.small else (3, 103)
    figures = []
    for sweeps in (few, many):
        before = [cluster.total(metric) for metric in metrics]
        seconds = bench.study(studies.simulated(sweeps, **size), *cluster.flags).fit_seconds
        figures.append([seconds, *(cluster.total(metric) - start for metric, start in zip(metrics, before))])
    seconds, calls, sent = ((longer - shorter) / (many - few) for shorter, longer in zip(*figures))
    measured = f"{seconds * 1e3:.0f} ms, {calls:,.0f} calls, {sent / 1e3:,.0f} kB between two silos"
    bench.row(f"a sweep of {label}", measured)
