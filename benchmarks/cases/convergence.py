"""Time to a given fit: against tensortools on real EEG, and `accelerate` against plain sweeps."""

import numpy as np

import peers
import studies
from harness import peer

STARTS = 3


def run(bench):
    task_runs = studies.eegmmidb((3, 7, 11), rank=36, common=0)
    files, seeds = studies.tensors(bench, task_runs), 2 if bench.small else 20
    sets = (("eyes closed, rank 10, 6 shared", studies.tensors(bench, studies.eegmmidb((2,), 10, 6)), 10, 6),
            ("task runs, rank 20, 10 shared", files, 20, 10),
            ("simulated, rank 12, 6 shared", studies.tensors(bench, studies.simulated(1, 5, (64, 46, 120), 12, 6)), 12, 6))
    for label, tensors, rank, common in sets:
        result = bench.micro("accelerate", seeds, rank, common, *tensors)
        bench.row(f"accelerate, {label}", f"{result['speed_up']:.1f} times as fast; final fit {result['fit_gain']:+.4f}",
                  "2.5 times; -0.002", result["speed_up"] >= 2.5 and result["fit_gain"] >= -0.002)
    _against_tensortools(bench, task_runs, files)


def _against_tensortools(bench, study, files):
    peer("tensortools")
    with peers.workers(peers.warm_tensortools) as pool:
        results, seconds = peers.timed(pool, peers.tensortools_fit, [(file, 36, seed) for file in files for seed in range(STARTS)])
    fits, their_sweeps = np.array(results).reshape(len(files), STARTS, 2).transpose(2, 0, 1)
    goal = fits.max(axis=1).mean()

    def ours(*settings):
        return bench.study(study, *(part for setting in (f"model.starts={STARTS}", *settings) for part in ("--set", setting)))

    low, high = 0, 64
    while (reached := ours(f"model.max_iterations={high}")).summary["fit"] < goal and high < 1024:
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        if (trial := ours(f"model.max_iterations={middle}")).summary["fit"] >= goal:
            high, reached = middle, trial
        else:
            low = middle

    ratio = seconds / reached.fit_seconds
    bench.row(f"time to tensortools' fit of {goal:.4f}", f"{ratio:.0f} times as fast ({reached.fit_seconds:.2f} s against {seconds:.1f} s)",
              "30 times", ratio >= 30 and reached.summary["fit"] >= goal)
    single, double = (ours("model.tolerance=0", "model.max_iterations=300", f"model.precision={name}").fit_seconds / 300 for name in ("single", "double"))
    kernel, precision, convergence = seconds / their_sweeps.mean() / double, double / single, their_sweeps.mean() / high
    bench.row("its parts", f"kernel {kernel:.1f}, precision {precision:.1f}, convergence {convergence:.1f} ({high} sweeps against {their_sweeps.mean():.0f}), "
              f"start-up {ratio / (kernel * precision * convergence):.2f}")
    converged = ours()
    bench.row("our converged fit", f"{converged.summary['fit']:.4f}, in {converged.fit_seconds:.1f} s", "no lower", converged.summary["fit"] >= goal)
