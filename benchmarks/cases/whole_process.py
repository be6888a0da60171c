"""Commands from start to end, as a user waits for them."""

import subprocess
import sys

from harness import REPOSITORY, median_seconds, peer, shared

SCRIPT = """
import sys, glob, mne, numpy as np, scipy.signal, tensortools
for file in sorted(glob.glob(sys.argv[1] + "/*/*R02.edf")):
    raw = mne.io.read_raw_edf(file, preload=True, verbose="error").set_eeg_reference("average", verbose="error")
    f, _, power = scipy.signal.spectrogram(raw.get_data() * 1e6, 160, np.hamming(480), noverlap=320, nfft=800)
    tensortools.ncp_hals(power[:, (f > 3.99) & (f < 13.01)], 10, random_state=0, verbose=False)
"""


def run(bench):
    def seconds(*line, repeats):
        return median_seconds(lambda: subprocess.run(list(map(str, line)), check=True, capture_output=True), 1 if bench.small else repeats)

    for arguments in (["--help"], ["inspect", shared("eegmmidb/S001/S001R03.edf")]):
        taken = seconds(bench.polyad, *arguments, repeats=11)
        bench.row(f"polyad {arguments[0]}", f"{taken:.2f} s", "under 0.3 s", taken < 0.3)

    for analysis in ("cohort", "networks", "decode", "seizures", "states", "decompose"):
        taken, limit = bench.command("demo", analysis, "--out", bench.scratch / analysis).wall, 20 if analysis == "cohort" else 30
        bench.row(f"polyad demo {analysis}", f"{taken:.1f} s", f"under {limit} s", taken < limit)

    ours = median_seconds(lambda: bench.study(REPOSITORY / "examples/eyes-closed.toml"), 3)
    peer("mne"), peer("tensortools")
    theirs = seconds(sys.executable, "-c", SCRIPT, shared("eegmmidb"), repeats=3)
    bench.row("the eyes-closed example", f"{ours:.1f} s, against {theirs:.1f} s for MNE, SciPy and tensortools", "faster", ours < theirs)
