"""Cohort studies that several cases use."""

from harness import shared

PAPER_ENTRIES = 14 * 64 * 46 * 510


def simulated(sweeps, subjects=14, shape=(64, 46, 510), rank=36, common=26, starts=1):
    """Exactly `sweeps` plain sweeps; by default at the size of Wang et al."""
    return f"""
        analysis = "cohort"
        [simulate]
        model = "cohort"
        subjects = {subjects}
        channels = {shape[0]}
        frequencies = {shape[1]}
        frames = {shape[2]}
        rank = {rank}
        shared = {common}
        [model]
        rank = {rank}
        shared = {common}
        starts = {starts}
        accelerate = false
        tolerance = 0
        max_iterations = {sweeps}
        """


def eegmmidb(runs, rank, common):
    files = [f"{shared('eegmmidb').as_posix()}/{{subject}}/*R{run:02}.edf" for run in runs]
    return f"""
        analysis = "cohort"
        [input]
        files = {files}
        [preprocess]
        reference = "average"
        [transform]
        method = "stft"
        window = 3.0
        step = 1.0
        band = [4, 13]
        resolution = 0.2
        [model]
        rank = {rank}
        shared = {common}
        """


def tensors(bench, study):
    """The files of a study's tensors, for the peers."""
    run = bench.study(study, "--set", "output.tensors=true", "--set", "model.max_iterations=1")
    return sorted(str(path) for path in (run.folder / "tensors").glob("*.npy"))
