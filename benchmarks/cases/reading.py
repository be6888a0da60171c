"""Reading EDF beside MNE, and `inspect` on a file of 2 GB. Both programs read from the operating system's cache."""

import json

from harness import median_seconds, peer


def run(bench):
    path, seconds = bench.scratch / "long.edf", 600 if bench.small else 61_000
    size = bench.micro("write-edf", path, seconds)["bytes"]
    inspected = bench.command("inspect", path, "--json")
    listed = json.loads(inspected.output)
    assert (listed["samples"], len(listed["events"])) == (256 * seconds, seconds // 10)
    measured = f"{inspected.peak_mb:.0f} MB, {inspected.wall:.2f} s"
    bench.row(f"polyad inspect, EDF+ of {size / 1e9:.2f} GB", measured, "under 200 MB", inspected.peak_mb < 200)

    mne = peer("mne")
    size = bench.micro("write-edf", path, 120 if bench.small else 3600)["bytes"]
    ours = bench.micro("read-recording", path)

    def read():
        return mne.io.read_raw_edf(path, preload=True, verbose="error")

    theirs = median_seconds(read)
    assert abs(read()[-1, :][0][0, -1] * 1e6 - ours["last"]) < 1e-6
    path.unlink()
    measured = f"{ours['seconds']:.3f} s, against {theirs:.3f} s for MNE {mne.__version__}"
    bench.row(f"reading all of an EDF+ of {size / 1e6:.0f} MB", measured, "twice as fast", 2 * ours["seconds"] <= theirs)
