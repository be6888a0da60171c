"""Decoding at the size of Geyer et al.: 150 trials x 100 electrodes x 96 frequencies x 301 times, 1.7 GB in float32."""

import shutil

STUDY = """
analysis = "decode"

[simulate]
model = "decode"
trials = 150
electrodes = {electrodes}
frequencies = 96
times = 301

[model]
rank = 3
electrode_sparsity = [0.2, 0.4, 0.6]
frequency_sparsity = [0.1, 0.25, 0.4]
frequency_smoothness = 0.5
time_smoothness = [10, 100, 1000]
inner_folds = 5

[validation]
folds = 5
"""


def run(bench):
    electrodes = 16 if bench.small else 100
    size = f"150 x {electrodes} x 96 x 301"
    store = bench.scratch / "decode-store"
    fits = bench.micro("decode", store, electrodes, env={"POLYAD_THREADS": "2"})
    shutil.rmtree(store)
    read = bench.read_seconds(fits["bytes"])
    for work, seconds, most in (("ρ-PLS fit of rank 3 with scores", fits["fit"], 10), ("ρ-PCA sweep", fits["sweep"], 3)):
        reads = seconds / read
        bench.row(f"{work}, {size}", f"{seconds:.3f} s, {reads:.1f} reads of {read:.3f} s", f"at most {most} reads", reads <= most)

    nested = bench.study(STUDY.format(electrodes=electrodes), "--threads", 2)
    subject = nested.summary["subjects"][0]
    bench.row(
        f"Nested 5 x 5-fold search over 27 candidates, {size}, with simulation, final fit and report",
        f"{nested.wall:.0f} s ({nested.fit_seconds:.0f} s fitting); accuracy {subject['accuracy']:.2f}, recovery {subject['recovery']:.2f}",
        "at most 180 s",
        nested.wall <= 180,
    )
    bench.row("Its memory besides the mapped store", f"{nested.private_mb:.0f} MB", "under 1500 MB", nested.private_mb < 1500)
