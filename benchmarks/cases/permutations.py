"""Whole commands against release 0.1.0: decoding with 99 permutations, and Tucker with entries missing."""

import numpy as np

from harness import Bench, baseline, shared

DECODE = """
analysis = "decode"

[input]
files = '{folder}/{{subject}}/S001R{{03,07,11}}.edf'

[preprocess]
reference = "average"

[epochs]
classes = {{ move = ["T1", "T2"], rest = ["T0"] }}
window = [0, 3.5]
standardize = true

[transform]
band = [8, 30]
resolution = 2
window = 0.5
step = 0.1
output = "log"

[model]
method = "{method}"

[validation]
folds = {folds}
permutations = {permutations}
"""

TUCKER = """
analysis = "decompose"

[input]
files = "missing.npy"
missing = "mask"

[model]
method = "tucker"
rank = {rank}
tolerance = 0
max_iterations = 150
"""


def run(bench: Bench) -> None:
    permutations = 2 if bench.small else 99
    for method, folds, target in (("rho-pls", "5", 2), ("svm", "5", None), ("rho-pca", '"runs"', None)):
        study = DECODE.format(folder=shared("eegmmidb"), method=method, folds=folds, permutations=permutations)
        work = f"{method} of 90 x 64 x 12 x 31 from eegmmidb, folds = {folds}, {permutations} permutations"
        compare(bench, work, study, "accuracy", target)

    shape, rank = ((30, 20, 100), 3) if bench.small else ((64, 96, 2400), 8)
    np.save(bench.scratch / "missing.npy", with_missing_quarter(shape, rank))
    size = " x ".join(map(str, shape))
    work = f"150 Tucker sweeps of {size} at rank {rank}, a quarter missing as in a rank search"
    compare(bench, work, TUCKER.format(rank=rank), "fit", None)


def compare(bench: Bench, work: str, study: str, score: str, target: int | None) -> None:
    """On one thread, so that the ratio does not depend on how the work is shared out."""
    before = bench.study(study, "--threads", 1, program=baseline())
    after = bench.study(study, "--threads", 1)
    ratio = before.wall / after.wall
    bench.row(
        work,
        f"{ratio:.1f} times as fast as 0.1.0: {after.wall:.1f} s against {before.wall:.1f} s; "
        f"{score} {after.summary[score]:.4f} against {before.summary[score]:.4f}",
        f"{target} times as fast" if target else "",
        ratio >= target if target else None,
    )


def with_missing_quarter(shape: tuple[int, int, int], rank: int) -> np.ndarray:
    """A planted Tucker model with noise at half its norm. Boxes of 8 x 8 x 8 entries are missing."""
    random = np.random.default_rng(1)
    factors = [random.standard_normal((length, rank)) for length in shape]
    clean = np.einsum("abc,ia,jb,kc->ijk", random.standard_normal((rank,) * 3), *factors, optimize=True)
    values = (clean + random.standard_normal(shape) * clean.std() / 2).astype(np.float32)
    values[sum(np.ix_(*(np.arange(length) // 8 for length in shape))) % 4 == 0] = np.nan
    return values
