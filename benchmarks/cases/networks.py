"""SRSCPD at the size of Li et al.: ten minutes of 113 channels at 1000 Hz, from an EDF file to rank 5."""

import shutil
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from silos import cluster_of

CHANNELS, RATE, FEW, MANY = 113, 1000, 10, 50
STUDY = 'analysis = "networks"\n[input]\nfiles = "{name}"\n[model]\nrank = 5\n'
PLAIN_SWEEPS = ["--set", 'model.method="als"', "--set", "model.accelerate=false", "--set", "model.tolerance=0"]


def write_edf(path, seconds):
    """Five networks of six channels, each on for half of the seconds, in white noise."""
    fields = [(8, ["0"]), (80, ["X", "X"]), (8, ["01.01.85", "00.00.00", 256 * (CHANNELS + 1)]), (44, [""]), (8, [seconds, 1]), (4, [CHANNELS]),
              (16, [f"S{number + 1}" for number in range(CHANNELS)])]
    fields += [(width, [value] * CHANNELS) for width, value in
               [(80, ""), (8, "uV"), (8, -500), (8, 500), (8, -32767), (8, 32767), (80, ""), (8, RATE), (32, "")]]
    random = np.random.default_rng(1)
    members = [random.choice(CHANNELS, 6, replace=False) for _ in range(5)]
    tones = [np.sin(2 * np.pi * hertz * np.arange(RATE) / RATE) for hertz in (10, 18, 27, 41, 63)]
    with open(path, "wb") as file:
        file.write("".join(str(value).ljust(width) for width, values in fields for value in values).encode())
        for _ in range(seconds):
            record = 0.5 * random.standard_normal((CHANNELS, RATE))
            for channels, tone in zip(members, tones):
                record[channels] += random.integers(2) * tone
            file.write((3000 * record).astype("<i2").tobytes())


def measure(bench, seconds):
    """The whole study, then plain sweeps on the tensor that it left in the store."""
    name, folder = f"seeg-{seconds}.edf", bench.scratch / f"networks-{seconds}"
    write_edf(bench.scratch / name, seconds)
    study = bench.write_study(STUDY.format(name=name))
    whole = bench.command("run", study, "--out", folder)
    whole.folder = folder
    summary = whole.summary

    whole.report_mb = (folder / "report.html").stat().st_size / 1e6

    def fit_seconds(sweeps):
        bench.command("run", study, "--out", folder, "--overwrite", *PLAIN_SWEEPS, "--set", f"model.max_iterations={sweeps}")
        return whole.fit_seconds

    # The difference leaves out what a fit does once: mapping and checking the tensor, and the final residual.
    few, many = fit_seconds(FEW), fit_seconds(MANY)
    sweep = (many - few) / (MANY - FEW)
    shutil.rmtree(folder)
    return whole, summary, sweep, few - FEW * sweep


def run(bench):
    seconds = 20 if bench.small else 600
    whole, summary, sweep, once = measure(bench, seconds)
    tenth, _, tenth_sweep, _ = measure(bench, seconds // 10)
    shape = summary["sessions"][0]["shape"]
    size = 4 * int(np.prod(shape))
    read = bench.read_seconds(size)
    bench.row(f"EDF to rank 5, {' x '.join(map(str, shape))} ({size / 1e9:.1f} GB)", f"{whole.wall:.0f} s, of which {summary['seconds']['fit']:.0f} s fitting")
    bench.row("memory besides the mapped store", f"{whole.private_mb:.0f} MB", "under 1,500 MB", whole.private_mb < 1500)
    bench.row("the report", f"{whole.report_mb:.1f} MB", "under 20 MB", whole.report_mb < 20)
    bench.row("a sweep at rank 5, against one read of the tensor", f"{sweep / read:.2f} ({sweep:.3f} s against {read:.3f} s); {once:.1f} s more for each fit", "at most 3", sweep <= 3 * read)
    for work, share in (("a sweep", tenth_sweep / sweep), ("the whole command", tenth.wall / whole.wall)):
        bench.row(f"a tenth of the length: {work}", f"{share:.3f} of the time", "0.07 to 0.13", 0.07 <= share <= 0.13)

    with cluster_of(bench, 2) as cluster, ThreadPoolExecutor(1) as background:
        running, held = background.submit(bench.study, STUDY.format(name=f"seeg-{seconds}.edf"), *cluster.flags), [0, 0]
        while not running.done():
            held = max(held, [silo.metric("polyad_resident_blocks") for silo in cluster.silos], key=lambda counts: (min(counts), -max(counts)))
            time.sleep(1)
        same = running.result().summary["sessions"] == summary["sessions"]
    bench.row("on two silos", f"{held[0]:.0f} and {held[1]:.0f} blocks, {'the same' if same else 'another'} result", "half each", same and min(held) > 0 and abs(held[0] - held[1]) <= 2)
