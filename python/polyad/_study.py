"""A study as the command takes it: a file or a text, with the settings that change it."""

import os
import tomllib
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from . import _objects, _toml
from ._errors import InputError
from ._runs import Run, pattern_of, runs_of, write_runs
from ._staging import Staging

# Settings that name a file of which an array may be the content. A DataFrame is a file's content at any setting.
ARRAY_SETTINGS = ("input.labels", "input.mask", "input.positions")


class Study:
    def __init__(self, study: Any, settings: Mapping[str, Any]) -> None:
        self._settings = dict(settings)
        self._tables: Mapping[str, Any] = {}
        if isinstance(study, Mapping):
            self._tables = study
            self.argument = "-"
            self.folder = Path.cwd()
        elif isinstance(study, (str, os.PathLike)):
            self.argument = os.path.expanduser(study)
            self.folder = Path(os.path.abspath(self.argument)).parent
        else:
            raise InputError(f"study is of type {type(study).__name__}. Give a study file's path, or a dict.")

    def text(self, staging: Staging) -> str:
        """What the command reads from standard input; empty for a study file."""
        return _toml.document({key: _staged(key, item, staging) for key, item in self._tables.items()})

    def flags(self, runs: list[Run], staging: Staging) -> list[str]:
        settings = {key: _staged(key, item, staging) for key, item in self._settings.items()}
        if runs:
            pattern = pattern_of(runs, settings.pop("input.files", None) or self._own_files())
            settings["input.bids"] = None
            settings["input.files"] = f"{staging.add(partial(write_runs, runs, _objects.write_data))}/{pattern}"
        values = {key: "" if item is None else _toml.value(item, key) for key, item in settings.items()}
        return [word for key, value in values.items() for word in ("--set", f"{key}={value}")]

    def _own_files(self) -> Any:
        """None for a study that cannot be read here. The command is more lenient, and explains what it refuses."""
        try:
            tables = self._tables or tomllib.loads(Path(self.argument).read_text("utf-8-sig"))
            return tables["input"]["files"]
        except (OSError, ValueError, KeyError, TypeError):
            return None


def _staged(key: str, item: Any, staging: Staging) -> Any:
    """The value, with a file's name in place of each table in it."""
    if key == "design" and _objects.is_frame(item):
        item = {"participants": item}
    if _is_content(key, item):
        stem = key.rpartition(".")[2]
        folder = staging.add(lambda draft: _objects.write_table(item, draft / stem, key))
        return f"{folder}/{stem}{_objects.table_suffix(item)}"
    if not isinstance(item, Mapping):
        return item
    if item and "." in key and all(_is_content(key, inner) for inner in item.values()):
        runs = runs_of(item, key)
        return f"{staging.add(partial(write_runs, runs, _objects.write_table))}/{pattern_of(runs)}"
    return {name: _staged(f"{key}.{name}", inner, staging) for name, inner in item.items()}


def _is_content(key: str, item: Any) -> bool:
    if key in ARRAY_SETTINGS and (isinstance(item, np.ndarray) or _objects.is_series(item)):
        return True
    return _objects.is_frame(item)
