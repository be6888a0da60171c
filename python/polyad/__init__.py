"""Polyad takes EEG, SEEG and ECoG recordings to tensor components and a report.

This package hands studies and data to the `polyad` command, which does all checking and arithmetic, and reads its
results back. Start with `run`, `load` or `cp`.
"""

from ._cp import cp
from ._errors import InputError, PolyadError, StudyWarning
from ._results import Results, load
from ._run import run
from ._version import __version__

__all__ = ["InputError", "PolyadError", "Results", "StudyWarning", "__version__", "cp", "load", "run"]
