"""SRSCPD at the size of Li et al., from an EDF file to rank 5, against release 0.1.0."""

from cases.networks import STUDY, write_edf
from harness import Bench, baseline


def run(bench: Bench) -> None:
    seconds = 10 if bench.small else 600
    write_edf(bench.scratch / "seeg.edf", seconds)
    study = STUDY.format(name="seeg.edf")
    old = bench.study(study, program=baseline())
    new = bench.study(study)
    for work, before, after in (
        (f"{seconds} s of 113 channels to rank 5, the whole command", old.wall, new.wall),
        ("its fits alone", old.fit_seconds, new.fit_seconds),
    ):
        measured = f"{before / after:.2f} times as fast ({after:.1f} s against {before:.1f} s)"
        bench.row(work, measured, "2 times", before >= 2 * after)

    before, after = (run.summary["sessions"][0]["fit"] for run in (old, new))
    bench.row("its fit", f"{after:.5f} against {before:.5f}", "-0.002", after >= before - 0.002)
    measured = f"{new.private_mb:.0f} MB against {old.private_mb:.0f} MB"
    bench.row("its memory besides the mapped store", measured, "no more", new.private_mb <= old.private_mb)
