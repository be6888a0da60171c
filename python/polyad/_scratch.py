"""Results folders for runs that name none. They last until Python exits."""

import atexit
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ._staging import HIDDEN

# By process, as a forked child must leave its parent's folders alone.
_unfinished: dict[int, list[Path]] = {}


@contextmanager
def results_folder() -> Iterator[Path]:
    """That of a run which did not finish, so that its work is found again, or else a new one."""
    spare = _unfinished.setdefault(os.getpid(), [])
    try:
        folder = spare.pop()
    except IndexError:
        folder = Path(tempfile.mkdtemp(prefix="polyad-"))
        atexit.register(_remove, folder, os.getpid())
    try:
        yield folder
    except BaseException:
        spare.append(folder)
        raise
    # Nothing will resume here, and a loop of runs must not fill the disk with copies of its data.
    shutil.rmtree(folder / HIDDEN, ignore_errors=True)


def _remove(folder: Path, owner: int) -> None:
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)
