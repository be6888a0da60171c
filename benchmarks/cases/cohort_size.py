"""The time and memory of the search for rhythms: a real cohort, and simulated ones of up to 1,000 people."""

import statistics

from harness import REPOSITORY, Bench, shared

SIMULATED = """
    analysis = "cohort"
    model.method = "rhythms"
    [simulate]
    model = "cohort"
    subjects = {}
    channels = 19
    frequencies = 29
    frames = 240
    rank = 4
    shared = 4
    """


def run(bench: Bench) -> None:
    shared("eegmat")
    seconds = statistics.median(bench.study(REPOSITORY / "examples/arithmetic.toml").wall for _ in range(3))
    bench.row("examples/arithmetic.toml, the whole command", f"{seconds:.1f} s", "15 s", seconds < 15)
    for subjects in (10, 20) if bench.small else (100, 1000):
        done = bench.study(SIMULATED.format(subjects))
        measured = f"{done.wall:.0f} s, {done.peak_mb:.0f} MB, rank {len(done.summary['components'])}"
        bench.row(f"{subjects} simulated subjects of 19 x 29 x 240", measured, "2,000 MB", done.peak_mb < 2000)
