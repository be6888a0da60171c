"""A plain coupled sweep at the size of Wang et al., through the grains."""

import numpy as np

import peers
import studies
from harness import peer


def run(bench):
    sweeps = 30 if bench.small else 1000
    study, ours = studies.simulated(sweeps), {}
    for precision, dtype, size in (("single", "float32", 4), ("double", "float64", 8)):
        rate = peers.blas_rate(dtype)
        result = bench.study(study, "--set", f"model.precision={precision}")
        ours[dtype] = result.fit_seconds / sweeps
        ratio = ours[dtype] / (4e-9 * 36 * studies.PAPER_ENTRIES / rate)
        bench.row(f"a sweep, {dtype}", f"{1e3 * ours[dtype]:.1f} ms: {ratio:.2f} times its flops at OpenBLAS's {rate:.0f} GFLOP/s", "at most 1.5", ratio <= 1.5)
        allowed = 2.5e-6 * size * studies.PAPER_ENTRIES + 300
        bench.row(f"peak memory, {dtype}", f"{result.peak_mb:.0f} MB", f"under {allowed:.0f} MB", result.peak_mb < allowed)

    files, few = studies.tensors(bench, study), 3 if bench.small else 30
    with peers.workers(np.random.default_rng) as pool:
        for dtype in ours:
            seconds = peers.timed(pool, peers.numpy_sweeps, [(file, 36, few, dtype) for file in files])[1] / few
            bench.row(f"against careful NumPy, {dtype}", f"{seconds / ours[dtype]:.1f} times as fast ({1e3 * seconds:.1f} ms)")

    peer("tensortools")
    with peers.workers(peers.warm_tensortools) as pool:
        seconds = peers.timed(pool, peers.tensortools_fit, [(file, 36, 0, few) for file in files])[1] / few
    ratio = seconds / ours["float32"]
    bench.row("against tensortools (float64)", f"{ratio:.1f} times as fast ({1e3 * seconds:.0f} ms); {seconds / ours['float64']:.1f} times in float64", "7 times", ratio >= 7)
