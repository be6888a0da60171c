"""Time to the same fit: accelerated fits against plain sweeps in careful NumPy, on real EEG with nothing shared."""

import numpy as np

import peers
import studies
from cases.baseline_runs import settings
from harness import Bench

RANK, TOLERANCE = 36, 1e-6


def run(bench: Bench) -> None:
    study = studies.eegmmidb((3, 7, 11), rank=RANK, common=0)
    files = studies.tensors(bench, study)
    runs, most = (4, 40) if bench.small else (20, 1000)
    jobs = [(file, RANK, most, "float32", seed, TOLERANCE) for seed in range(runs) for file in files]
    with peers.workers(np.random.default_rng) as pool:
        results, seconds = peers.timed(pool, peers.numpy_sweeps, jobs)
    goal, their_sweeps = np.mean(results, axis=0)

    def ours(*pairs: str) -> tuple[float, float]:
        done = bench.study(study, *settings(f"stability.runs={runs}", "stability.splits=0", *pairs))
        return done.summary["stability"]["mean_fit"], done.fit_seconds

    # The loosest stopping rule that still reaches NumPy's mean fit.
    for tolerance in (1e-4, 1e-5, 1e-6):
        fit, taken = ours(f"model.tolerance={tolerance}")
        if fit >= goal:
            break
    ratio = seconds / taken
    measured = f"{ratio:.1f} times as fast ({taken:.1f} s to {fit:.4f} at tolerance {tolerance:g}; {seconds:.1f} s)"
    bench.row(f"{runs} fits to NumPy's converged {goal:.4f}", measured, "10 times", ratio >= 10 and fit >= goal)

    plain_sweeps = 10 if bench.small else 50
    _, plain = ours("model.accelerate=false", "model.tolerance=0", f"model.max_iterations={plain_sweeps}")
    code = (seconds / their_sweeps) / (plain / plain_sweeps)
    parts = f"code {code:.2f} (a plain sweep), algorithm {ratio / code:.1f}; NumPy took {their_sweeps:.0f} sweeps"
    bench.row("of which", parts)
