"""Runs the command, and turns the way that it ends into a return or an exception."""

import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence

import polyad_program

from ._errors import InputError, PolyadError

BAD_INPUT = 2
INTERRUPTED = (130, -signal.SIGINT)
ERROR_PREFIX = "error: "
SECONDS_TO_STOP = 15

# The place of a setting in text that this package wrote, and the user has never seen.
UNSEEN_PLACE = re.compile(r"^(standard input(, line \d+)?|--set): ")


def call(arguments: Sequence[str], standard_input: str, progress: bool) -> None:
    """Shows the command's progress and warnings as they come, through `sys.stderr` so that a notebook gets them."""
    with tempfile.TemporaryFile() as piped:
        piped.write(standard_input.encode(errors="replace"))
        piped.seek(0)
        # It stays in this process group, so that whatever ends a notebook's kernel ends it too.
        with subprocess.Popen(
            [polyad_program.path(), *arguments],
            stdin=piped,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        ) as process:
            try:
                message = _relay(process.stderr or [], progress)
                status = process.wait()
            except BaseException:
                _stop(process, progress)
                raise

    if status in INTERRUPTED:
        raise KeyboardInterrupt
    if status == BAD_INPUT:
        raise InputError(UNSEEN_PLACE.sub("", message))
    if status != 0:
        raise PolyadError(f"{message}\nThe command ended with status {status}.".strip())


def _relay(lines: Iterable[str], progress: bool) -> str:
    """Passes on all but the error, which comes last. Returns that, or the last line of a command that died."""
    line = ""
    remaining = iter(lines)
    for line in remaining:
        if line.startswith(ERROR_PREFIX):
            return (line.removeprefix(ERROR_PREFIX) + "".join(remaining)).strip()
        if progress:
            print(line, end="", file=sys.stderr, flush=True)
    return line.strip()


def _stop(process: "subprocess.Popen[str]", progress: bool) -> None:
    """Lets the command release its folder and say how to resume. A second Ctrl-C kills it, which is safe too."""
    process.terminate()
    try:
        _, last_words = process.communicate(timeout=SECONDS_TO_STOP)
        _relay(last_words.splitlines(keepends=True), progress)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()
