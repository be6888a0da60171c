"""Free CP and Tucker against TensorLy, each timed for the fewest sweeps that reach the fit at which TensorLy converges."""

import statistics
import time

import numpy as np

from harness import peer

# What a fit may fall short by and still count as the same.
SLACK = 1e-4


def planted(shape, rank, cosine):
    """Columns with about this cosine between them, and noise at a tenth of the tensor's norm."""
    random = np.random.default_rng(1)
    clean = np.einsum("ir,jr,kr->ijk", *(np.sqrt(cosine / (1 - cosine)) + random.standard_normal((length, rank)) for length in shape), optimize=True)
    return clean + random.standard_normal(shape) * np.linalg.norm(clean) / np.sqrt(clean.size) / 10


def tensorly_to_fit(fit, most_sweeps):
    """Returns the fit to reach, the sweeps that TensorLy needs for it, and their time without its error computation."""
    errors = np.array(fit(n_iter_max=most_sweeps, tol=1e-6, return_errors=True)[1], dtype=float)
    wanted = 1 - errors.min() - SLACK
    sweeps = int(np.argmax(1 - errors >= wanted)) + 1
    started = time.perf_counter()
    fit(n_iter_max=sweeps, tol=0)
    return wanted, sweeps, time.perf_counter() - started


def run(bench):
    for cosine in (0.2, 0.7):
        compare(bench, cosine)


def compare(bench, cosine):
    methods = peer("tensorly.decomposition")
    shape, rank = ((30, 20, 100), 4) if bench.small else ((64, 46, 1020), 10)
    values, path, text = planted(shape, rank, cosine), bench.scratch / "tensor.bin", "x".join(map(str, shape))
    values.tofile(path)
    for precision, dtype in (("single", np.float32), ("double", np.float64)):
        tensor = values.astype(dtype)
        # TensorLy's quickest settings: random starts for CP, and a randomised SVD or a random start for Tucker.
        fits = {
            "cp": [[lambda seed=seed, **options: methods.parafac(tensor, rank, init="random", random_state=seed, **options)] for seed in (1, 2, 3)],
            "tucker": [[lambda how=how, **options: methods.tucker(tensor, [rank] * 3, random_state=1, **how, **options)
                        for how in ({}, {"svd": "randomized_svd"}, {"init": "random"})]],
        }
        for method, trials in fits.items():
            results = [[tensorly_to_fit(fit, 256) for fit in variants] for variants in trials]
            best = max(wanted for variants in results for wanted, _, _ in variants)
            theirs = [min((result for result in variants if result[0] >= best - SLACK), key=lambda result: result[2], default=None) for variants in results]
            theirs = [result for result in theirs if result]
            ours = [bench.micro("decompose", path, text, method, rank, precision, seed + 1, best) for seed in range(len(trials))]
            ours = [result for result in ours if result["fit"] >= best]
            work = f"{method} of {text.replace('x', ' x ')} at rank {rank}, cosines {cosine}, {np.dtype(dtype).name}, to a fit of {best:.4f}"
            if not ours:
                bench.row(work, "Polyad did not reach that fit", "5 times as fast", False)
                continue
            their_seconds, our_seconds = statistics.median(result[2] for result in theirs), statistics.median(result["seconds"] for result in ours)
            default = f"; {results[0][0][2] / our_seconds:.1f} times against its default start" if method == "tucker" else ""
            bench.row(work, f"{their_seconds / our_seconds:.1f} times as fast: {our_seconds:.3f} s ({statistics.median(r['sweeps'] for r in ours):.0f} sweeps; "
                      f"{len(ours)} of {len(trials)} starts reached it) against {their_seconds:.3f} s ({statistics.median(r[1] for r in theirs):.0f}; {len(theirs)}){default}",
                      "5 times as fast", their_seconds >= 5 * our_seconds)
