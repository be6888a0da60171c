"""How a job's time, messages and store operations grow with ten times the subjects, each a file of its own."""

import numpy

from harness import Bench
from silos import STORES, Cluster, cluster_of

SHAPE = (32, 20, 40)
COUNTS = {
    "messages": "orleans_messaging_sent_messages_size_bytes_count",
    "store operations": "polyad_store_operations_total",
}
STUDY = """
    analysis = "cohort"
    [input]
    files = "{folder}/{{subject}}.npy"
    axes = ["channel", "frequency", "time"]
    [model]
    rank = 8
    shared = 5
    starts = 1
    accelerate = false
    tolerance = 0
    max_iterations = 10
    """


def run(bench: Bench) -> None:
    few, many = (14, 42) if bench.small else (140, 1400)
    warming, smaller, larger = (_write_study(bench, subjects) for subjects in (12, few, many))
    for store in STORES:
        with cluster_of(bench, 2, store) as cluster:
            # Otherwise the smaller study would pay for compiling the silos' code, and flatter the ratio.
            bench.study(warming, *cluster.flags)
            before = _measure(bench, cluster, smaller)
            after = _measure(bench, cluster, larger)
        for name in before:
            growth = after[name] / before[name]
            bench.row(
                f"{name} from {few} to {many:,} subjects, two silos on a {store}",
                f"{before[name]:,.0f} to {after[name]:,.0f}, {growth:.1f} times",
                f"{many // few} times",
                growth <= many / few,
            )


def _write_study(bench: Bench, subjects: int) -> str:
    """No two studies share a subject, so none finds another's work done."""
    folder = bench.scratch / f"cohort-{subjects}"
    folder.mkdir()
    random = numpy.random.default_rng(subjects)
    for subject in range(subjects):
        numpy.save(folder / f"S{subject:04}.npy", random.random(SHAPE, dtype=numpy.float32))
    return STUDY.format(folder=folder.name)


def _measure(bench: Bench, cluster: Cluster, study: str) -> dict[str, float]:
    """The whole command, from the upload to the download."""
    start = {name: cluster.total(metric) for name, metric in COUNTS.items()}
    seconds = bench.study(study, *cluster.flags).wall
    return {"seconds": seconds, **{name: cluster.total(metric) - start[name] for name, metric in COUNTS.items()}}
