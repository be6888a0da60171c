from pathlib import Path

import numpy as np
import pytest

import polyad
from support import low_rank, product


def fit(array: np.ndarray, model: np.ndarray) -> float:
    return float(1 - np.linalg.norm(array - model) / np.linalg.norm(array))


@pytest.mark.parametrize("nonnegative", [False, True])
def test_the_amino_acids_have_their_known_fit(shared: Path, nonnegative: bool) -> None:
    array = np.load(shared / "tensors/aminoacids.npy")
    weights, factors = polyad.cp(array, 3, nonnegative)
    assert fit(array, product(weights, factors)) == pytest.approx(0.9749, abs=2e-4)
    assert (min(factor.min() for factor in factors) >= 0) == nonnegative


def test_the_layout_is_tensorlys() -> None:
    array = 1e-6 * low_rank((4, 5, 6, 7), rank=3).transpose(2, 0, 3, 1)
    weights, factors = polyad.cp(array, np.int64(3), seed=2, starts=3, precision="double")
    assert [factor.shape for factor in factors] == [(6, 3), (4, 3), (7, 3), (5, 3)]
    assert weights.tolist() == sorted(weights, reverse=True)
    np.testing.assert_allclose([np.linalg.norm(factor, axis=0) for factor in factors], 1)
    assert fit(array, product(weights, factors)) > 0.999


def test_masked_entries_are_predicted() -> None:
    array = low_rank()
    hidden = np.random.default_rng(0).random(array.shape) < 0.2
    assert fit(array, product(*polyad.cp(np.ma.array(array + 99 * hidden, mask=hidden), 2))) > 0.99


def test_the_commands_warnings_and_refusals_come_through() -> None:
    with pytest.warns(polyad.StudyWarning, match="max_iterations"):
        polyad.cp(low_rank(), 2, max_iterations=2)
    with pytest.raises(polyad.InputError, match="^model.rank"):
        polyad.cp(low_rank(), 0)
