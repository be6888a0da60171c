"""Puts what is in memory into files that the command can read, inside the results folder."""

import hashlib
import shutil
import uuid
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from ._errors import InputError

HIDDEN = ".polyad"
DIGEST_LENGTH = 12


class Staging:
    """Each set of files lies in a folder that is named by its content.

    So the same data give the same study, which resumes, and other data never replace those of earlier results.
    """

    def __init__(self, out: Path, study_folder: Path) -> None:
        self._root = out / HIDDEN / "data"
        self._study_folder = study_folder
        self._new: set[Path] = set()
        self._new_parents = [folder for folder in (self._root, out / HIDDEN, out) if not folder.exists()]

    def add(self, write: Callable[[Path], None]) -> str:
        """Has a new folder filled, and returns it as the study must name it."""
        draft = self._root / f"draft-{uuid.uuid4().hex}"
        try:
            make_folder(draft)
            write(draft)
            folder = self._root / _digest(draft)
            if not folder.exists():
                draft.rename(folder)
                self._new.add(folder)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
        is_inside = folder.is_relative_to(self._study_folder)
        return (folder.relative_to(self._study_folder) if is_inside else folder).as_posix()

    def keep_only(self, inputs: Sequence[str]) -> None:
        """After a run that read these paths, and whose results have replaced any that other data gave."""
        for folder in self._root.glob("*"):
            if not any(folder.name in path for path in inputs):
                shutil.rmtree(folder, ignore_errors=True)

    def undo(self) -> None:
        """After a refusal."""
        for folder in self._new:
            shutil.rmtree(folder, ignore_errors=True)
        for folder in self._new_parents:
            with suppress(OSError):
                folder.rmdir()


def make_folder(folder: Path) -> None:
    """It must be new, as "a" and "A" would otherwise become one subject where letter case does not count."""
    try:
        folder.mkdir(parents=True)
    except OSError as error:
        remedy = "Choose another out, or a plainer name."
        raise InputError(f"{error.filename} cannot be written ({error.strerror}). {remedy}") from None


def _digest(folder: Path) -> str:
    whole = hashlib.sha256()
    for path in sorted(path for path in folder.rglob("*") if path.is_file()):
        whole.update(path.relative_to(folder).as_posix().encode(errors="replace"))
        with path.open("rb") as file:
            whole.update(hashlib.file_digest(file, "sha256").digest())
    return whole.hexdigest()[:DIGEST_LENGTH]
