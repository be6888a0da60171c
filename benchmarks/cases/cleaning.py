"""What [clean] finds and removes: faults and artefacts planted in public EEG, and the real blinks of eegmmidb.

Planted artefacts are also removed by MNE's FastICA, which is told the truth: it removes the one component that is most
like each planted source. Errors are against the recording before anything was planted.
"""

import shutil
from pathlib import Path
from typing import Any

from harness import Bench, peer, shared

Array = Any
FAULTS = ("flat", "noisy", "loose", "loose for a third of the run")


def run(bench: Bench) -> None:
    peer("mne").set_log_level("error")
    planted_channels(bench)
    clean_channels(bench)
    real_blinks(bench)
    planted_artefacts(bench)


def read(path: Path) -> Any:
    raw = peer("mne.io").read_raw_edf(path, preload=True)
    raw.rename_channels(lambda name: name.removeprefix("EEG ").strip("."))
    return raw.drop_channels([name for name in raw.ch_names if name.startswith(("ECG", "A2-A1"))])


def save(raw: Any, volts: Array, path: Path) -> None:
    mne = peer("mne")
    path.parent.mkdir(exist_ok=True)
    mne.io.RawArray(volts, mne.create_info(raw.ch_names, raw.info["sfreq"], "eeg")).save(path)


def cleaned(path: Path) -> Array:
    return peer("numpy").load(f"{path}.npy") * 1e-6


def planted_channels(bench: Bench) -> None:
    np = peer("numpy")
    random = np.random.default_rng(1)
    folder = bench.scratch / "faults"
    planted = {}
    for path in sorted(shared("eegmmidb").glob("*/*.edf"))[:: 5 if bench.small else 1]:
        raw = read(path)
        for copy in range(2):
            volts = raw.get_data()
            flat, noisy, loose, sometimes = chosen = random.choice(len(volts), len(FAULTS), replace=False)
            samples = volts.shape[1]
            volts[flat] = volts[flat, 0]
            volts[noisy] += 2 * volts[noisy].std() * random.normal(size=samples)

            # The channel's own signal from another time has the right size and spectrum, and no relation to the rest.
            volts[loose] = np.roll(volts[loose], samples // 2)
            volts[sometimes, : samples // 3] = volts[sometimes, -(samples // 3):]
            save(raw, volts, folder / f"{path.stem}{copy}_raw.fif")
            planted[f"{path.stem}{copy}"] = [raw.ch_names[channel] for channel in chosen]

    quality = bench.micro("clean", folder, "{subject}_raw.fif", 'bad_channels = "keep"')
    found = np.array([[name in one["bad_channels"] for name in planted[one["subject"]]] for one in quality])
    counts = ", ".join(f"{count} {fault}" for count, fault in zip(found.sum(0), FAULTS))
    bench.row(f"faults planted in eegmmidb, {len(found)} of each kind", f"{found.mean():.1%} found: {counts}",
              "95%", found.mean() >= 0.95)


def clean_channels(bench: Bench) -> None:
    folder = shutil.copytree(shared("eegmat"), bench.scratch / "eegmat", copy_function=shutil.copyfile)
    folder.chmod(0o700)
    quality = bench.micro("clean", folder, "Subject{subject}_*.edf", 'ica = ["eye", "heart", "muscle"]')
    share = sum(len(one["bad_channels"]) for one in quality) / (19 * len(quality))
    bench.row("channels of the clean eegmat that are called bad in either run", f"{share:.1%}", "5%", share <= 0.05)
    kinds = [component["kind"] for one in quality for component in one["removed"]]
    bench.row(f"components removed from its {len(quality)} subjects",
              ", ".join(f"{kinds.count(kind)} {kind}" for kind in ("eye", "heart", "muscle")))


def real_blinks(bench: Bench) -> None:
    np, signal = peer("numpy"), peer("scipy.signal")
    folder = bench.scratch / "motor"
    folder.mkdir()
    for path in shared("eegmmidb").glob("*/*.edf"):
        if path.stem[-2:] in ("03", "07", "11"):
            shutil.copyfile(path, folder / path.name)

    def power(volts: Array, names: list[str], channels: list[str], low: float, high: float) -> float:
        hertz, density = signal.welch(volts[[names.index(name) for name in channels]], 160, nperseg=320)
        return float(density[:, (hertz >= low) & (hertz <= high)].sum())

    for kinds in ('["eye"]', '["eye", "heart", "muscle"]'):
        quality = bench.micro("clean", folder, "{subject}R*.edf", f'bad_channels = "interpolate"\nica = {kinds}')
        blinks: list[float] = []
        alpha: list[float] = []
        for one in quality:
            paths = sorted(folder.glob(f"{one['subject']}R*.edf"))
            raws = [read(path) for path in paths]
            pair = np.hstack([raw.get_data() for raw in raws]), np.hstack([cleaned(path) for path in paths])
            for changes, band in ((blinks, (["Fp1", "Fp2"], 1, 4)), (alpha, (["O1", "Oz", "O2"], 8, 13))):
                before, after = (power(volts, raws[0].ch_names, *band) for volts in pair)
                changes.append(after / before - 1)

        bench.row(f"eegmmidb's task runs with ica = {kinds}: 1-4 Hz at Fp1 and Fp2",
                  ", ".join(f"{change:+.0%}" for change in blinks),
                  "-70% in four of five", sum(change <= -0.7 for change in blinks) >= 4)
        bench.row("the same: 8-13 Hz at O1, Oz and O2", ", ".join(f"{change:+.0%}" for change in alpha),
                  "within 15%", max(abs(change) for change in alpha) < 0.15)


def artefacts(raw: Any, random: Any) -> dict[str, tuple[Array, Array]]:
    """For each kind, a map in volts and a time course that peaks near 1."""
    np, mne = peer("numpy"), peer("mne")
    places = mne.channels.make_standard_montage("standard_1020").get_positions()["ch_pos"]
    sites = np.array([places[name] for name in raw.ch_names])
    times = raw.times

    def pulses(onsets: Array, width: float) -> Array:
        return np.exp(-0.5 * ((times - onsets[:, None]) / width) ** 2)

    blinks = np.cumsum(random.uniform(1.5, 6, len(times) // 100))
    beats = np.cumsum(random.normal(0.85, 0.04, len(times) // 50))
    near_eyes = sum(np.linalg.norm(sites - [side, 0.085, -0.04], axis=1) ** -2 for side in (-0.033, 0.033))
    beat = pulses(beats, 0.012) - 0.25 * pulses(beats + 0.035, 0.012) + 0.2 * pulses(beats + 0.25, 0.04)
    across = sites @ [-0.8, -0.3, -0.5]
    return {
        "eye": (150e-6 * near_eyes / near_eyes.max(), random.uniform(0.7, 1.3, len(blinks)) @ pulses(blinks, 0.07)),
        "heart": (40e-6 * across / abs(across).max(), beat.sum(0)),
    }


def planted_artefacts(bench: Bench) -> None:
    np, mne = peer("numpy"), peer("mne")
    random = np.random.default_rng(2)
    folder = bench.scratch / "artefacts"
    cases = []
    for path in sorted(shared("eegmat").glob("*_1.edf"))[:: 6 if bench.small else 1]:
        raw = read(path)
        planted = artefacts(raw, random)
        dirty = raw.get_data() + sum(np.outer(*source) for source in planted.values())
        save(raw, dirty, folder / f"{path.stem}_raw.fif")
        cases.append((folder / f"{path.stem}_raw.fif", raw, planted, dirty))

    quality = bench.micro("clean", folder, "{subject}_raw.fif", 'ica = ["eye", "heart"]')
    ours, theirs = [], []
    for path, raw, planted, dirty in cases:
        def error(volts: Array) -> float:
            return float((volts - raw.get_data()).var(1).sum())

        given = mne.io.read_raw_fif(path, preload=True)
        filtered = given.copy().filter(1, None)
        ica = mne.preprocessing.ICA(method="fastica", random_state=1, max_iter=200).fit(filtered)
        sources = ica.get_sources(filtered).get_data()
        ica.exclude = [int(abs(np.corrcoef(course, sources)[0, 1:]).argmax()) for _, course in planted.values()]
        theirs.append(error(ica.apply(given).get_data()) / error(dirty))
        ours.append(error(cleaned(path)) / error(dirty))

    named = sum({"eye", "heart"} <= {component["kind"] for component in one["removed"]} for one in quality)
    bench.row(f"blinks and heartbeats planted in {len(cases)} rests of eegmat: the share of their power left as error",
              f"median {np.median(ours):.1%}, mean {np.mean(ours):.1%} (MNE: {np.median(theirs):.1%} and "
              f"{np.mean(theirs):.1%}); lower in {sum(np.less(ours, theirs))}; both kinds found in {named}",
              "no more than MNE", np.mean(ours) <= np.mean(theirs))
