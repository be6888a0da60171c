"""The experiment of Wang et al. (2020) at its size: 100 runs with its ranks, and 100 with rank 35."""

from harness import REPOSITORY

SMALL = ["simulate.subjects=4", "simulate.rank=6", "simulate.shared=4", "model.rank=6", "model.shared=4"]


def run(bench):
    def study(example, runs):
        settings = [f"stability.runs={runs}", *(SMALL if bench.small else [])]
        return bench.study(REPOSITORY / "examples" / example, *(word for setting in settings for word in ("--set", setting)))

    few, many = (2, 4) if bench.small else (10, 100)
    results = {
        "the paper's ranks": study("cohort-paper-ranks.toml", many),
        "rank 35 throughout": study("cohort-paper-equal-ranks.toml", many),
    }
    for name, result in results.items():
        summary = result.summary
        measured = f"{result.wall:.0f} s, {result.peak_mb:.0f} MB, mean fit {summary['stability']['mean_fit']:.4f}"
        bench.row(f"{many} runs of the cohort study, {name}", measured, "under 600 s", result.wall < 600)
        found = summary["response"]["occurrences"]
        bench.row(f"runs in which the planted response is of interest, {name}", f"{found} of {many}", "95%", found >= 0.95 * many)

    short, long = study("cohort-paper-ranks.toml", few).peak_mb, results["the paper's ranks"].peak_mb
    bench.row(f"peak memory of {few} and of {many} runs", f"{short:.0f} and {long:.0f} MB", "within 15%", long < 1.15 * short)
