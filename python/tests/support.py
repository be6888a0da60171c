"""What several tests use: the command by itself, and made-up data."""

import os
import subprocess
from pathlib import Path
from typing import Any

import mne
import numpy as np
import pytest

import polyad
import polyad_program

REPOSITORY = Path(__file__).resolve().parents[2]
SITES = ["Fp1", "Fp2", "F3", "F4", "C3", "C4", "O1", "O2"]
RATE = 100.0
SPECTRA = {"analysis": "decompose", "transform": {"method": "stft", "band": [4, 14], "window": 1, "resolution": 1}}

# PostgreSQL refuses to run as root, and the wheel must not need to.
AS_USER: dict[str, Any] = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}

mne.set_log_level("error")


def require(is_met: object, reason: str) -> None:
    if not is_met:
        (pytest.fail if os.environ.get("POLYAD_FORBID_SKIPS") else pytest.skip)(reason)


def command(*arguments: Any) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([polyad_program.path(), *arguments], capture_output=True, encoding="utf-8", timeout=300)


def recording(seed: int = 0, alpha: float = 10, seconds: int = 20, first_samp: int = 0) -> mne.io.RawArray:
    """Noise of 5 µV, with so many microvolts at 10 Hz over the back of the head."""
    samples = np.random.default_rng(seed).normal(0, 5, (len(SITES), int(seconds * RATE)))
    samples[-2:] += alpha * np.sin(2 * np.pi * 10 * np.arange(samples.shape[1]) / RATE)
    return mne.io.RawArray(samples * 1e-6, mne.create_info(SITES, RATE, "eeg"), first_samp=first_samp)


def low_rank(shape: tuple[int, ...] = (6, 7, 8), rank: int = 2) -> np.ndarray:
    random = np.random.default_rng(1)
    return product(np.ones(rank), [random.random((length, rank)) ** 3 for length in shape])


def product(weights: np.ndarray, factors: list[np.ndarray]) -> np.ndarray:
    operands = [part for axis, factor in enumerate(factors, start=1) for part in (factor, [axis, 0])]
    return np.einsum(weights, [0], *operands, list(range(1, len(factors) + 1)))


def assert_same_factors(first: polyad.Results, second: polyad.Results, within: float = 0) -> None:
    assert first.names == second.names != []
    for name in first.names:
        for axis, factor in first.factors(name).items():
            np.testing.assert_allclose(second.factors(name)[axis], factor, rtol=0, atol=within * abs(factor).max())
