"""Two threads against one, and runs in batches against one at a time."""

import studies


def run(bench):
    scale = 50 if bench.small else 1
    for label, study in (("14 blocks of 64 x 46 x 510", studies.simulated(800 // scale)),
                         ("one block of 64 x 46 x 7,140", studies.simulated(800 // scale, 1, (64, 46, 7140))),
                         ("one block of 64 x 46 x 510", studies.simulated(8000 // scale, 1))):
        one, two = (bench.study(study, "--threads", threads).fit_seconds for threads in (1, 2))
        bench.row(f"two threads, {label}", f"{one / two:.2f} times as fast", "1.8 times", one / two >= 1.8)

    result = bench.micro("batches", 100 // scale, 5, 3, *studies.tensors(bench, studies.simulated(1)))
    ratio = result["alone"] / result["batched"]
    bench.row("100 runs of 20 sweeps at rank 5, batched", f"{ratio:.2f} times as fast ({result['batched']:.1f} s)", "2 times", ratio >= 2)
