"""CP of one array, in TensorLy's layout."""

import tempfile
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._run import run


def cp(
    array: ArrayLike,
    rank: int | Literal["auto"],
    nonnegative: bool = False,
    *,
    seed: int | None = None,
    threads: int | None = None,
    **model: Any,
) -> tuple[NDArray[np.float64], list[NDArray[np.float64]]]:
    """Writes an array as a sum of `rank` outer products, strongest first.

    Returns `weights` of shape (rank,) and a factor of shape (length, rank) for each axis, with columns of unit length,
    as TensorLy's `parafac` does with `normalize_factors=True`. The entries that a masked array hides are left out of
    the fit. Further keywords are settings of a `decompose` study's [model], such as `starts` or `tolerance`.
    """
    study = {
        "analysis": "decompose",
        "seed": seed,
        "input": {"missing": "mask"} if np.ma.is_masked(array) else None,
        "model": dict(method="cp", rank=rank, nonnegative=nonnegative, **model),
    }
    with tempfile.TemporaryDirectory(prefix="polyad-") as folder:
        by_axis = run(study, {"array": np.asanyarray(array)}, folder, threads=threads, progress=False).factors()
    factors = [by_axis[f"axis{axis}"] for axis in range(len(by_axis))]

    # The command leaves the scale in the last factor. A row that no data stand behind is NaN.
    weights = np.sqrt(np.nansum(factors[-1] ** 2, axis=0))
    factors[-1] /= np.where(weights > 0, weights, 1)
    return weights, factors
