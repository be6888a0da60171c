"""What benchmark cases share: the real command, the C# cases, timing, and the table of results."""

import importlib
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
SHARED_DATA = REPOSITORY.parent / "shared" / "data"
BASELINE = "5d125c5"  # release 0.1.0, which speed is measured against


class Skip(Exception):
    """A case cannot run here; the table says why."""


@dataclass
class Run:
    """One finished command."""

    wall: float
    peak_mb: float  # resident memory, mapped files included
    private_mb: float  # resident memory besides mapped files, sampled
    output: str
    folder: Path | None = None

    @property
    def summary(self):
        return json.loads((self.folder / "summary.json").read_text())

    @property
    def fit_seconds(self):
        return self.summary["seconds"]["fit"]


class Bench:
    def __init__(self, polyad, micro, scratch, small):
        self.polyad, self.micro_program, self.scratch = str(polyad), str(micro), Path(scratch)
        self.small = small  # reduced sizes, only to see that a case works
        self.rows = []
        self._studies = 0

    def row(self, work, measured, target="", met=None):
        """Adds a line to the table. `met` is None for a figure with no target."""
        self.rows.append((work, measured, target, {True: "met", False: "**missed**", None: ""}[None if met is None else bool(met)]))
        print("   ", " | ".join(self.rows[-1]), file=sys.stderr, flush=True)

    def command(self, *arguments, env=None, program=None):
        """Runs `polyad` to its end, watching its memory."""
        log = self.scratch / "command.log"
        with open(log, "w") as errors, open(self.scratch / "command.out", "w+") as output:
            started = time.perf_counter()
            process = subprocess.Popen([program or self.polyad, *map(str, arguments)], stdout=output, stderr=errors, env={**os.environ, **(env or {})})
            peak = private = 0
            while True:
                memory = _memory_kb(process.pid)
                peak, private = max(peak, memory.get("VmHWM", 0)), max(private, memory.get("RssAnon", 0))
                try:
                    process.wait(0.05)
                    break
                except subprocess.TimeoutExpired:
                    pass
            wall = time.perf_counter() - started
            if process.returncode != 0:
                raise RuntimeError(f"{arguments} ended with {process.returncode}:\n{log.read_text()[-2000:]}")
            output.seek(0)
            return Run(wall, peak * 1024 / 1e6, private * 1024 / 1e6, output.read())

    def write_study(self, text):
        """Saves a study in the scratch folder, which its relative paths start from."""
        self._studies += 1
        path = self.scratch / f"study-{self._studies}.toml"
        path.write_text(text)
        return path

    def study(self, study, *flags, env=None, program=None):
        """Runs a study, given as text or as a path, into a new folder. Its store is removed afterwards, to spare the disk.

        With `program=baseline()` the released version runs it.
        """
        path = study if isinstance(study, Path) else self.write_study(study)
        self._studies += 1
        folder = self.scratch / f"results-{self._studies}"
        run = self.command("run", path, "--out", folder, *flags, env=env, program=program)
        run.folder = folder
        shutil.rmtree(folder / ".polyad")
        return run

    def micro(self, case, *arguments, env=None):
        """Runs a case of Polyad.Benchmarks and returns the JSON that it printed."""
        return json.loads(self.command(case, *arguments, env=env, program=self.micro_program).output)

    def read_seconds(self, size_bytes):
        """One plain two-thread read of that much memory."""
        return self.micro("read", int(size_bytes))["seconds"]


def publish(project: str, output: Path, source: Path = REPOSITORY) -> None:
    """A program as a user would get it, with precompiled code."""
    command = ["dotnet", "publish", project, "-c", "Release", "--use-current-runtime", "-o", str(output), "-v", "q"]
    subprocess.run(command, cwd=source, check=True, stdout=sys.stderr)


def baseline() -> str:
    """The `polyad` of commit BASELINE, built on first use and kept in artifacts/. POLYAD_BASELINE names a built one."""
    if built := os.environ.get("POLYAD_BASELINE"):
        return built
    folder = REPOSITORY / "artifacts" / f"baseline-{BASELINE}"
    if not folder.exists():
        archive = subprocess.run(["git", "archive", BASELINE], cwd=REPOSITORY, capture_output=True)
        if archive.returncode != 0:
            raise Skip(f"commit {BASELINE} is not in this clone")
        folder.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as source:
            subprocess.run(["tar", "-x", "-C", source], input=archive.stdout, check=True)
            publish("src/Client", Path(source) / "published", Path(source))
            (Path(source) / "published").rename(folder)
    return str(folder / "polyad")


def peer(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        raise Skip(f"{name} is not importable") from None


def shared(relative):
    if not (SHARED_DATA / relative).exists():
        raise Skip(f"../shared/data/{relative} is absent")
    return SHARED_DATA / relative


def median_seconds(work, repeats=5):
    """After one call that is not counted."""
    work()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def _memory_kb(pid):
    try:
        lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    except OSError:
        return {}
    return {line.split(":")[0]: int(line.split()[1]) for line in lines if line.startswith(("VmHWM", "RssAnon"))}
