"""Network states at the size of Mahyari and Aviyente (62 x 62 x 256 x 91), and their products beside NumPy's."""

import shutil

import numpy as np

from harness import median_seconds, peer

CHANNELS, TIMES, TRIALS = 62, 256, 200
ENDS = [0, 38, 111, 152, 222, 256]
ABOVE = np.triu_indices(CHANNELS, 1)


def run(bench):
    subjects = 12 if bench.small else 91
    folder = bench.scratch / "networks"
    folder.mkdir()
    networks = np.stack([_subject(number) for number in range(subjects)])
    for number, network in enumerate(networks):
        np.save(folder / f"S{number:03}.npy", np.ascontiguousarray(network.transpose(1, 2, 0)))
    np.save(folder / "all.npy", np.ascontiguousarray(networks.transpose(2, 3, 1, 0)))

    size = f"62 x 62 x 256 x {subjects}"
    for label, files, axes in (("a file for each subject", "S*.npy", ""), ("one file", "all.npy", ', "subject"')):
        whole = bench.study(_study(f'"networks/{files}"', axes))
        found = [state["first"] for state in whole.summary["states"]] == ENDS[:-1]
        bench.row(f"states of {size} from {label}, the whole command", f"{whole.wall:.1f} s, planted boundaries {'found' if found else 'missed'}",
                  "10 s", whole.wall < 10 and found)
    shutil.rmtree(folder)

    ours, theirs = bench.micro("states", subjects)["seconds"], _numpy_states_seconds(networks)
    bench.row("its arithmetic, from tensors to maps", f"{ours:.2f} s; NumPy's products {theirs:.2f} s", "no slower", ours <= theirs)
    fewer, more = (bench.micro("states", count)["seconds"] for count in (subjects // 2, subjects * 2))
    growth = np.log(more / fewer) / np.log(subjects * 2 / (subjects // 2))
    bench.row(f"the same for {subjects // 2}, {subjects} and {subjects * 2} subjects", f"{fewer:.2f}, {ours:.2f} and {more:.2f} s: subjects to the power {growth:.2f}",
              "about linear", growth < 1.3)
    _locking(bench)


def _subject(number):
    """Time x channel x channel. In each state another quarter of the channels is more strongly joined."""
    upper = np.triu(0.25 + 0.05 * np.random.default_rng(number).standard_normal((TIMES, CHANNELS, CHANNELS), np.float32), 1)
    for state, (first, end) in enumerate(zip(ENDS, ENDS[1:])):
        joined = np.random.default_rng([0, state]).permutation(CHANNELS) < CHANNELS // 4
        upper[first:end] += np.float32(0.3) * np.triu(np.outer(joined, joined), 1)
    return upper + upper.transpose(0, 2, 1)


def _study(files, more_axes):
    return f'analysis = "states"\n[input]\nfiles = {files}\naxes = ["channel", "channel", "time"{more_axes}]\nrate = 128\nstart = -1\n[model]\nchannel_rank = 8\n'


def _numpy_states_seconds(networks):
    """The large products alone. NumPy gets each in its best layout for free, and only the edges above the diagonal where they suffice."""
    edges = networks[:, :, ABOVE[0], ABOVE[1]]
    stretches = [np.ascontiguousarray(edges[:, first:end]) for first, end in zip(ENDS, ENDS[1:])]

    def work():
        rows = networks.reshape(-1, CHANNELS)
        basis = np.ascontiguousarray(np.linalg.eigh(rows.T @ rows)[1][:, -2:])
        cores = (basis.T @ (rows @ basis).reshape(-1, CHANNELS, 2)).reshape(len(networks), -1)
        np.linalg.eigh(cores @ cores.T)
        for stretch in stretches:
            flat = stretch.reshape(len(stretch), -1)
            subject = np.linalg.eigh(flat @ flat.T)[1][:, -1].copy()
            time = np.linalg.eigh(sum(part @ part.T for part in stretch))[1][:, -1].copy()
            time @ (subject @ flat).reshape(len(time), -1)

    return median_seconds(work, 3)


def _locking(bench):
    hilbert = peer("scipy.signal").hilbert
    signals = np.random.default_rng(1).standard_normal((TRIALS, CHANNELS, TIMES))
    analytic = hilbert(signals).astype(np.complex64)

    def locking(values):
        phasors = np.ascontiguousarray((values / np.abs(values)).transpose(2, 1, 0))
        return np.abs((phasors @ phasors.conj().transpose(0, 2, 1))[:, ABOVE[0], ABOVE[1]]) / TRIALS

    ours = bench.micro("locking")
    for label, key, work in (("from analytic signals", "analytic", lambda: locking(analytic)),
                             ("with the Hilbert transform", "real", lambda: locking(hilbert(signals).astype(np.complex64)))):
        theirs = median_seconds(work)
        bench.row(f"phase locking of 62 channels, 200 trials and 256 times, {label}", f"{ours[key] * 1e3:.0f} ms; NumPy {theirs * 1e3:.0f} ms", "no slower", ours[key] <= theirs)
