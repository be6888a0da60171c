"""The other side of the CP benchmarks: OpenBLAS's own rate, tensortools, and Polyad's algorithm in careful NumPy.

Each fit runs in a worker process with one BLAS thread, and subjects are dealt out to the workers. For tensors of this
size that is faster than giving one process both cores.
"""

import multiprocessing
import os
import subprocess
import sys
import time

import numpy as np

_RATE = """
import sys, time, numpy as np
a = np.random.default_rng(0).random((2000, 2000)).astype(sys.argv[1])
out, times = np.empty_like(a), []
for _ in range(12):
    started = time.perf_counter(); np.matmul(a, a, out=out); times.append(time.perf_counter() - started)
print(16 / np.median(times[2:]))
"""


def blas_rate(dtype="float32", threads=2, core=None):
    """GFLOP/s of a 2000 x 2000 product. `core` forces one of OpenBLAS's kernels."""
    env = {**os.environ, "OPENBLAS_NUM_THREADS": str(threads), **({"OPENBLAS_CORETYPE": core} if core else {})}
    return float(subprocess.run([sys.executable, "-c", _RATE, dtype], env=env, check=True, capture_output=True, text=True).stdout)


def workers(warm_up):
    """Two processes of one thread, each having called `warm_up`, so that no import or compilation is timed."""
    before = dict(os.environ)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    context = multiprocessing.get_context("spawn")
    ready = context.Barrier(3)
    pool = context.Pool(2, _start, (warm_up, ready))
    os.environ.clear()
    os.environ.update(before)
    ready.wait(120)
    return pool


def _start(warm_up, ready):
    warm_up()
    ready.wait()


def timed(pool, function, jobs):
    """The results, and the seconds that they take on two workers that never idle. Loading the data is not counted."""
    results = pool.starmap(function, jobs, chunksize=1)
    return [result for result, _ in results], sum(seconds for _, seconds in results) / 2


def load(path, dtype=np.float64):
    tensor = np.load(path).astype(np.float64)
    return np.ascontiguousarray(tensor / np.linalg.norm(tensor) * np.sqrt(tensor.size), dtype)


def warm_tensortools():
    import tensortools

    tensortools.ncp_hals(np.random.default_rng(0).random((6, 5, 4)), 2, verbose=False, max_iter=3)


def tensortools_fit(path, rank, seed, sweeps=None):
    """To its own convergence, or for exactly `sweeps`. Gives (fit, sweeps) and the seconds."""
    import tensortools

    tensor = load(path)
    limits = {} if sweeps is None else {"min_iter": sweeps, "max_iter": sweeps - 1}
    started = time.perf_counter()
    result = tensortools.ncp_hals(tensor, rank, random_state=seed, verbose=False, **limits)
    return (1 - result.obj, result.iterations), time.perf_counter() - started


def numpy_sweeps(path, rank, sweeps, dtype, seed=0, tolerance=0):
    """Plain HALS with the shared contraction and no copy of the tensor, uncoupled, which spares it the exchanges.

    It stops as Polyad does, on the mean change of the fit over ten sweeps. Gives (fit, sweeps) and the seconds.
    """
    tensor = load(path, dtype)
    channels, frequencies, _ = tensor.shape
    unfolded = tensor.reshape(channels * frequencies, -1)
    a, b, c = (np.random.default_rng([size, seed]).random((rank, size)) for size in tensor.shape)
    c *= np.sqrt(tensor.size / ((a @ a.T) * (b @ b.T) * (c @ c.T)).sum())  # `load` makes the mean square 1
    fits, gram = [], c @ c.T

    def update(factor, mttkrp, gamma):
        for r in range(rank):
            factor[r] = np.maximum(1e-12, factor[r] + (mttkrp[r] - gamma[r] @ factor) / gamma[r, r])

    started = time.perf_counter()
    for _ in range(sweeps):
        shared = (c.astype(dtype) @ unfolded.T).reshape(rank, channels, frequencies)
        update(a, (shared @ b.astype(dtype)[:, :, None])[:, :, 0], gram * (b @ b.T))
        update(b, (a.astype(dtype)[:, None, :] @ shared)[:, 0], gram * (a @ a.T))
        for factor in (a, b):
            norms = np.linalg.norm(factor, axis=1, keepdims=True)
            factor /= norms
            c *= norms
        khatri_rao = (a.astype(dtype)[:, :, None] * b.astype(dtype)[:, None, :]).reshape(rank, -1)
        mttkrp, gamma = khatri_rao @ unfolded, (a @ a.T) * (b @ b.T)
        update(c, mttkrp, gamma)
        gram = c @ c.T
        fits.append(1 - np.sqrt(max(0, 1 + (np.vdot(gamma, gram) - 2 * np.vdot(c, mttkrp)) / tensor.size)))
        if len(fits) > 10 and abs(fits[-1] - fits[-11]) < 10 * tolerance:
            break
    return (fits[-1], len(fits)), time.perf_counter() - started
