"""The wheel that scripts/wheel has written, as a user gets it."""

import base64
import csv
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from email import message_from_bytes
from pathlib import Path

import numpy
import pytest

from support import AS_USER, REPOSITORY, require

VERSION = re.findall("<Version>(.*)</Version>", (REPOSITORY / "Directory.Build.props").read_text())[0]
INFO = f"polyad-{VERSION}.dist-info"

WITH_NUMPY_ALONE = """
import importlib.util, numpy, polyad
assert not importlib.util.find_spec("mne") and not importlib.util.find_spec("pandas")
weights, factors = polyad.cp(numpy.ones((4, 9, 16), int), 1)
results = polyad.run({"analysis": "decompose", "model": {"rank": 1}}, {"a": numpy.ones((4, 9, 16))})
print(polyad.__version__, round(weights[0], 3), *results.factors("a"))
"""


@pytest.fixture(scope="module")
def wheel() -> Path:
    found = list(REPOSITORY.glob(f"artifacts/wheels/polyad-{VERSION}-*.whl"))
    require(found, "scripts/wheel has not been run")
    return found[0]


def test_the_wheel_describes_itself(wheel: Path) -> None:
    with zipfile.ZipFile(wheel) as archive:
        recorded = list(csv.reader(archive.read(f"{INFO}/RECORD").decode().splitlines()))
        assert [row[0] for row in recorded] == archive.namelist()
        for name, digest, size in recorded[:-1]:
            content = archive.read(name)
            assert base64.urlsafe_b64decode(digest.removeprefix("sha256=") + "=") == hashlib.sha256(content).digest()
            assert int(size) == len(content)
        assert "polyad/py.typed" in archive.namelist()
        assert archive.read(f"{INFO}/LICENSE") == (REPOSITORY / "LICENSE").read_bytes()
        needs = message_from_bytes(archive.read(f"{INFO}/METADATA")).get_all("Requires-Dist", [])
        assert [need.split(">")[0] for need in needs if "extra" not in need] == ["numpy"]
        tag = message_from_bytes(archive.read(f"{INFO}/WHEEL"))["Tag"]
        assert wheel.name == f"polyad-{VERSION}-{tag}.whl" and not tag.endswith("any")


def test_it_installs_offline_and_runs_without_root_dotnet_mne_or_pandas(wheel: Path) -> None:
    with tempfile.TemporaryDirectory() as home:
        os.chown(home, AS_USER.get("user", -1), -1)
        environment = {"HOME": home, "TMPDIR": home, "PATH": f"{home}/venv/bin", "DOTNET_ROOT": "/nowhere"}

        def run(*line: str) -> str:
            return subprocess.check_output(line, cwd=home, env=environment, text=True, **AS_USER).strip()

        run(os.path.realpath(sys.executable), "-m", "venv", "venv")
        packages = next(Path(home).glob("venv/lib/*/site-packages"))
        for part in Path(numpy.__file__).parents[1].glob("numpy[.-]*"):
            (packages / part.name).symlink_to(part)
        (packages / "numpy").symlink_to(Path(numpy.__file__).parent)

        run("pip", "install", "--no-index", shutil.copy(wheel, home))
        assert run("polyad", "--version") == run("python", "-m", "polyad", "--version") == VERSION
        assert run("python", "-c", WITH_NUMPY_ALONE) == f"{VERSION} 24.0 axis0 axis1 axis2"
        assert not list(Path(home).glob("polyad-*/"))
