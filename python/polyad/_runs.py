"""Reads the caller's `data` as runs, each with its subject and perhaps its condition."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path, PurePath
from typing import Any

from ._errors import InputError
from ._objects import is_from_mne
from ._staging import make_folder

LONE_NAME = "data"

# What some file system refuses in a name, or drops from its end. The command reads the %XX back.
UNSAFE = re.compile(r'[\x00-\x1f/\\:*?"<>|%]|[. ]$')


@dataclass(frozen=True)
class Run:
    subject: str
    condition: str | None
    number: int
    content: Any

    @property
    def description(self) -> str:
        return f"data[{self.subject!r}]" + ("" if self.condition is None else f"[{self.condition!r}]")

    @property
    def stem(self) -> str:
        """The path of its file, without the extension."""
        condition = "" if self.condition is None else f"condition={_escaped(self.condition)}/"
        return f"subject={_escaped(self.subject)}/{condition}run-{self.number}"


def runs_of(data: Any, setting: str = "data") -> list[Run]:
    """From {subject: x}, {subject: {condition: x}} or {(subject, condition): x}, where x may be a list of runs."""
    if not isinstance(data, Mapping):
        if isinstance(data, (list, tuple)):
            raise InputError(f'{setting} is a list, which does not say whose each is. Give a dict: {{"S01": raw}}.')
        data = {LONE_NAME: data}

    runs: list[Run] = []
    for key, content in _entries(data):
        if len(key) not in (1, 2) or "" in key:
            raise InputError(f"{setting} has the key {key}. Give a subject's name, and at most a condition's.")
        subject = key[0]
        condition = key[1] if len(key) == 2 else None
        if any((run.subject, run.condition) == (subject, condition) for run in runs):
            raise InputError(f"{setting} names {', '.join(key)} twice. Give several runs as one list.")
        runs += [Run(subject, condition, number, item) for number, item in enumerate(_listed(content), start=1)]

    if not runs:
        raise InputError(f"{setting} is empty. Give at least one subject.")
    if len({run.condition is None for run in runs}) > 1:
        raise InputError(f"{setting} has conditions for some subjects only. Give them for all, or for none.")
    return runs


def write_runs(runs: list[Run], write: Callable[[Any, Path, str], None], folder: Path) -> None:
    for run in runs:
        if run.number == 1:
            make_folder((folder / run.stem).parent)
        write(run.content, folder / run.stem, run.description)


def pattern_of(runs: list[Run], files: Any = None) -> str:
    """Finds the runs' files. Names such as "S01_rest" are taken apart if they fit the study's own `files`."""
    if runs[0].condition is not None:
        return "subject={subject}/condition={condition}/run-*"
    if isinstance(files, (str, PurePath)) and "{subject}" in (naming := PurePath(files).stem):
        wildcards, facts = re.subn(r"\{(condition|group)\}", "?*", naming.replace("{subject}", "?*"))
        if facts and all(fnmatchcase(run.subject, wildcards) for run in runs):
            return f"subject={naming}/run-*"
    return "subject={subject}/run-*"


def name_of(key: Any) -> str:
    """With accents joined to their letters, as the command has names."""
    return unicodedata.normalize("NFC", str(key))


def _entries(data: Mapping[Any, Any]) -> Iterator[tuple[tuple[str, ...], Any]]:
    for key, content in data.items():
        names = tuple(name_of(part) for part in (key if isinstance(key, tuple) else [key]))
        if isinstance(content, Mapping) and content:
            yield from ((names + inner, item) for inner, item in _entries(content))
        else:
            yield names, content


def _listed(content: Any) -> list[Any]:
    """A list of recordings or arrays is several runs, and a list of numbers is one array."""
    if isinstance(content, (list, tuple)) and any(map(_is_run, content)):
        return list(content)
    return [content]


def _is_run(item: Any) -> bool:
    return is_from_mne(item) or getattr(item, "ndim", 0) > 0


def _escaped(name: str) -> str:
    return UNSAFE.sub(lambda letter: f"%{ord(letter[0]):02X}", name)
