"""STFT, Morlet and multitaper power beside SciPy and MNE, from signals in memory to the finished tensor.

The peers compute in float64, as Polyad does whatever it stores, and each is timed on one thread and with its channels
shared between two; the faster counts. Polyad's time also covers scaling and hashing the tensor.
"""

from concurrent.futures import ThreadPoolExecutor

from harness import median_seconds, peer


def run(bench):
    np, signal, mne = peer("numpy"), peer("scipy.signal"), peer("mne.time_frequency")

    def spectrogram(rate, tapers, step, band, resolution):
        kept = slice(round(band[0] / resolution), round(band[1] / resolution) + 1)
        options = dict(fs=rate, noverlap=len(tapers[0]) - round(step * rate), nfft=round(rate / resolution))
        return lambda x: sum(signal.spectrogram(x, window=taper, **options)[2][:, kept] for taper in tapers) / len(tapers)

    def morlet(rate, decimation):
        cycles = 2 * np.pi * 2 / np.sqrt(8 * np.log(2))
        return lambda x: mne.tfr_array_morlet(x[None], rate, np.arange(1, 100), cycles, decim=decimation, output="power", verbose="error")

    wavelets = 'method = "morlet"\nband = [1, 99]'
    wide = 'method = "stft"\nwindow = 2\nstep = 0.5\nband = [0, {}]\nresolution = 0.5'
    cases = [
        ("STFT, 3 s every 1 s, 4-13 Hz by 0.2", 64, 256, 512, 'method = "stft"',
         "SciPy", spectrogram(256, [np.hamming(768)], 1, (4, 13), 0.2)),
        ("STFT, 2 s every 0.5 s, 0-128 Hz by 0.5", 64, 256, 256, wide.format(128),
         "SciPy", spectrogram(256, [np.hamming(512)], 0.5, (0, 128), 0.5)),
        ("STFT, 2 s every 0.5 s, 0-125 Hz by 0.5", 64, 250, 256, wide.format(125),
         "SciPy", spectrogram(250, [np.hamming(500)], 0.5, (0, 125), 0.5)),
        ("Morlet, 1-99 Hz, every sample", 16, 200, 60, wavelets, "MNE", morlet(200, 1)),
        ("Morlet, 1-99 Hz, every fifth sample", 8, 1000, 30, wavelets, "MNE", morlet(1000, 5)),
        ("multitaper, 3 tapers of 0.2 s every 10 ms, 10-200 Hz by 2", 16, 1000, 30, 'method = "multitaper"',
         "SciPy", spectrogram(1000, signal.windows.dpss(200, 2, 3), 0.01, (10, 200), 2)),
    ]
    for work, channels, rate, seconds, table, name, transform in cases:
        channels = max(2, channels // 8) if bench.small else channels
        x = np.random.default_rng(1).normal(size=(channels, rate * seconds))
        np.save(bench.scratch / "signals.npy", x)
        ours = bench.micro("transform", bench.scratch / "signals.npy", rate, table)

        # A channel at a time stays in the cache, which suits both peers better than one call for all.
        def on_threads(count):
            with ThreadPoolExecutor(count) as pool:
                return median_seconds(lambda: list(pool.map(transform, x[:, None])), repeats=3)

        theirs = min(on_threads(1), on_threads(2))
        ratio = theirs / ours["single"]
        bench.row(f"{work}; {channels} channels, {seconds} s at {rate} Hz",
                  f"{ratio:.1f} times {name} ({ours['single'] * 1e3:.0f} ms against {theirs * 1e3:.0f}; "
                  f"{theirs / ours['double']:.1f} times stored as float64)",
                  "3 times", ratio >= 3)
