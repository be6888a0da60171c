"""Stability runs against release 0.1.0: simulated at the size of Wang et al., on real EEG, and on long recordings."""

from pathlib import Path

import studies
from harness import REPOSITORY, Bench, Run, baseline

PAPER = REPOSITORY / "examples" / "cohort-paper-ranks.toml"
MOST_FIT_LOST = 0.002
MOST_RECOVERY_LOST = 0.005


def settings(*pairs: str) -> list[str]:
    return [word for pair in pairs for word in ("--set", pair)]


def fewer_subjects(subjects: int) -> list[str]:
    return [f"simulate.subjects={subjects}", "simulate.rank=36", "model.rank=36"]


def compare(bench: Bench, work: str, target: int, study: Path | str, *pairs: str) -> Run:
    """The whole command in both releases. Returns today's run."""
    old = bench.study(study, *settings(*pairs), program=baseline())
    new = bench.study(study, *settings(*pairs))
    ratio = old.wall / new.wall
    measured = f"{ratio:.2f} times as fast ({new.wall:.1f} s against {old.wall:.1f} s; {new.fit_seconds:.1f} s fitting)"
    bench.row(work, measured, f"{target} times", ratio >= target)

    before, after = (run.summary["stability"]["mean_fit"] for run in (old, new))
    bench.row("its mean fit", f"{after:.4f} against {before:.4f}", "-0.002", after >= before - MOST_FIT_LOST)
    if new.summary.get("congruence"):
        before, after = (run.summary["congruence"] for run in (old, new))
        met = after >= before - MOST_RECOVERY_LOST
        bench.row("its recovery of planted components", f"{after:.3f} against {before:.3f}", "-0.005", met)
    return new


def run(bench: Bench) -> None:
    few, many = (2, 4) if bench.small else (10, 100)
    size = fewer_subjects(2) if bench.small else []
    paper = compare(bench, f"{many} runs at the paper's size", 3, PAPER, f"stability.runs={many}", *size)
    found = paper.summary["response"]["occurrences"]
    bench.row("runs in which the planted response is of interest", f"{found} of {many}", "95%", found >= 0.95 * many)

    short = bench.study(PAPER, *settings(f"stability.runs={few}", *size)).peak_mb
    measured = f"{short:.0f} and {paper.peak_mb:.0f} MB"
    bench.row(f"peak memory of {few} and of {many} runs", measured, "within 15%", paper.peak_mb < 1.15 * short)

    task_runs = studies.eegmmidb((3, 7, 11), rank=36, common=26)
    work = f"{many} runs on eegmmidb's task runs at rank 36"
    compare(bench, work, 3, task_runs, f"stability.runs={many}", "stability.splits=0")
