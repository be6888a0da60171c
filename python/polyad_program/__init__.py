"""The self-contained `polyad` command. It is a package of its own so that starting it does not import NumPy."""

import os
import signal
import subprocess
import sys
from pathlib import Path


def path() -> Path:
    """The program in the wheel, or the one that POLYAD_PROGRAM names, as when working in the repository."""
    name = "polyad.exe" if sys.platform == "win32" else "polyad"
    program = Path(os.environ.get("POLYAD_PROGRAM") or Path(__file__).parent / "bin" / name)
    if not program.is_file():
        raise FileNotFoundError(f"{program} is missing. Install Polyad's wheel, or set POLYAD_PROGRAM to the command.")
    return program


def main() -> None:
    """Becomes the command, so that signals and the exit status are its own."""
    line = [str(path()), *sys.argv[1:]]
    if sys.platform != "win32":
        os.execv(line[0], line)
    # Windows cannot replace a process. Its console sends Ctrl-C to both, and the command is left to answer it.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    sys.exit(subprocess.call(line))
