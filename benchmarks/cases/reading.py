"""Reading EDF beside MNE, and `inspect` on a file of 2 GB. Both programs read from the operating system's cache."""

import json
import subprocess
import sys

from harness import median_seconds, peer

CONVERT = "import sys, mne, numpy; numpy.save(sys.argv[2], mne.io.read_raw_edf(sys.argv[1], verbose='error').get_data(units='uV'))"


def run(bench):
    path, seconds = bench.scratch / "long.edf", 600 if bench.small else 61_000
    size = bench.micro("write-edf", path, seconds)["bytes"]
    inspected = bench.command("inspect", path, "--json")
    listed = json.loads(inspected.output)
    assert (listed["samples"], len(listed["events"])) == (256 * seconds, seconds // 10)
    measured = f"{inspected.peak_mb:.0f} MB, {inspected.wall:.2f} s"
    bench.row(f"polyad inspect, EDF+ of {size / 1e9:.2f} GB", measured, "under 200 MB", inspected.peak_mb < 200)

    mne, minutes = peer("mne"), 4 if bench.small else 30
    size, samples = bench.micro("write-edf", path, 60 * minutes)["bytes"], 256 * 60 * minutes

    def compare(work, ours, theirs):
        measured = f"{ours:.3f} s, against {theirs:.3f} s for MNE {mne.__version__}"
        bench.row(f"EDF+ of {size / 1e6:.0f} MB, {work}", measured, "twice as fast", 2 * ours <= theirs)

    def read(piece):
        raw = mne.io.read_raw_edf(path, verbose="error")
        return [raw.get_data(start=start, stop=start + piece)[-1, -1] for start in range(0, samples, piece)][-1] * 1e6

    # Polyad always reads in pieces. Filling one new array is shown too; there both programs mostly wait for fresh memory.
    for work, piece in (("read a minute at a time", 256 * 60), ("read into one new array", samples)):
        ours = bench.micro("read-recording", path, piece)
        assert abs(read(piece) - ours["last"]) < 1e-6
        compare(work, ours["seconds"], median_seconds(lambda: read(piece), 3))

    converted = bench.scratch / "converted.npy"
    lines = ([bench.polyad, "convert", path, converted], [sys.executable, "-c", CONVERT, path, converted])
    times = [median_seconds(lambda: subprocess.run(line, check=True, capture_output=True), 3) for line in lines]
    compare("converted to .npy, whole process", *times)
    path.unlink()
    converted.unlink()
