"""ICA beside MNE's FastICA on the same samples, and the memory that cleaning takes as a recording grows.

Both whiten, keep all 64 components, and stop at the same tolerance. Quality is the contrast that both maximise, and
for the simulation also the likeness to the planted sources.
"""

import json
from typing import Any

from harness import Bench, Skip, median_seconds, peer, shared

Array = Any
CHANNELS, RATE = 64, 256
GAUSSIAN_LOG_COSH = 0.374567


def run(bench: Bench) -> None:
    np, mne = peer("numpy"), peer("mne")
    mne.set_log_level("error")
    if not any(pool["internal_api"] == "openblas" for pool in peer("threadpoolctl").threadpool_info()):
        raise Skip("NumPy has no OpenBLAS here, which would flatter Polyad")
    random = np.random.default_rng(1)
    seconds = 60 if bench.small else 600
    sources = random.laplace(size=(CHANNELS, RATE * seconds))
    mixed = random.normal(size=(CHANNELS, CHANNELS)) @ sources
    compare(bench, f"{seconds} s of simulated sources at {RATE} Hz", mixed, sources)
    memory(bench)

    runs = sorted(shared("eegmmidb/S001").glob("*.edf"))[: 1 if bench.small else None]
    real = np.hstack([mne.io.read_raw_edf(path, preload=True).filter(1, None).get_data() for path in runs])
    compare(bench, f"{real.shape[1] // 160} s of eegmmidb at 160 Hz", real, None)


def compare(bench: Bench, work: str, signals: Array, truth: Array | None) -> None:
    np, mne = peer("numpy"), peer("mne")
    signals = signals - signals.mean(1, keepdims=True)
    np.save(bench.scratch / "signals.npy", signals)
    ours = bench.micro("ica", bench.scratch / "signals.npy", bench.scratch / "unmixing.npy")
    found = np.load(bench.scratch / "unmixing.npy") @ signals

    raw = mne.io.RawArray(signals, mne.create_info(CHANNELS, RATE, "eeg"))
    ica = mne.preprocessing.ICA(CHANNELS, method="fastica", random_state=1, max_iter=200)
    theirs = median_seconds(lambda: ica.fit(raw), repeats=1 if bench.small else 3)

    def contrast(sources: Array) -> float:
        standard = sources / sources.std(1, keepdims=True)
        return float(((np.logaddexp(standard, -standard).mean(1) - np.log(2) - GAUSSIAN_LOG_COSH) ** 2).sum())

    quality = contrast(found) / contrast(ica.get_sources(raw).get_data())
    likeness = ""
    if truth is not None:
        likeness = f"; least r with a source {abs(np.corrcoef(truth, found)[:CHANNELS, CHANNELS:]).max(1).min():.3f}"
    ratio = theirs / ours["seconds"]
    bench.row(f"ICA of {CHANNELS} channels, {work}",
              f"{ratio:.1f} times MNE ({ours['seconds']:.2f} s and {ours['steps']} steps against {theirs:.2f} s and "
              f"{ica.n_iter_}); {quality:.3f} times its contrast{likeness}",
              "3 times, to the same quality", ratio >= 3 and quality >= 0.99)


def memory(bench: Bench) -> None:
    """Of the whole command, with frames far enough apart that the tensor counts for nothing."""
    np, mne, signal = peer("numpy"), peer("mne"), peer("scipy.signal")
    places = mne.channels.make_standard_montage("biosemi64").get_positions()["ch_pos"]
    sites = np.array(list(places.values()))
    maps = np.exp(-0.5 * (np.linalg.norm(sites[:, None] - sites, axis=2) / 0.04) ** 2).astype("f4")
    random = np.random.default_rng(2)
    peaks = {}
    for minutes in (1, 3) if bench.small else (10, 60):
        sources = signal.lfilter([1], [1, -0.95], random.laplace(size=(CHANNELS, 60 * RATE * minutes))).astype("f4")
        sources[0, np.arange(sources.shape[1]) % (3 * RATE) < RATE // 4] += 100
        np.save(bench.scratch / "long.npy", maps @ sources)
        peaks[minutes] = bench.study(f"""
            analysis = "networks"
            [input]
            files = "long.npy"
            axes = ["channel", "time"]
            rate = {RATE}
            channels = {json.dumps(list(places))}
            [clean]
            bad_channels = "interpolate"
            ica = ["eye", "heart", "muscle"]
            frames = "auto"
            [transform]
            method = "stft"
            resolution = 1
            step = 10.0
            [model]
            rank = 1
            """)

    (short, first), (long, second) = peaks.items()
    bench.row(f"memory of a cleaned study of {CHANNELS} channels at {RATE} Hz",
              f"{second.peak_mb:.0f} MB and {second.wall:.1f} s for {long} min, "
              f"{first.peak_mb:.0f} MB and {first.wall:.1f} s for {short} min",
              "200 MB more at most", second.peak_mb <= first.peak_mb + 200)
