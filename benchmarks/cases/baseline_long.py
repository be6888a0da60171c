"""A cohort whose recordings are ten times as long as those of Wang et al., against release 0.1.0."""

from cases.baseline_runs import PAPER, compare, fewer_subjects
from harness import Bench


def run(bench: Bench) -> None:
    # The paper's 14 subjects and 100 runs would keep the baseline busy for half an hour.
    subjects, runs, frames = (2, 2, 1000) if bench.small else (4, 30, 5100)
    work = f"{runs} runs on {subjects} subjects of 64 x 46 x {frames}"
    compare(bench, work, 6, PAPER, *fewer_subjects(subjects), f"simulate.frames={frames}", f"stability.runs={runs}")
