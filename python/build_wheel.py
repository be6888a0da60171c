"""Builds this platform's wheel: the Python sources with the self-contained program. It needs only Python itself.

`scripts/wheel` runs it, and it is also the backend (PEP 517) through which pip installs from the repository.
"""

import base64
import csv
import hashlib
import io
import os
import platform
import re
import stat
import subprocess
import sys
import tomllib
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parent
PACKAGES = ("polyad", "polyad_program")
PROGRAMS = ("polyad", "createdump")

SYSTEMS = {"Linux": "linux", "Darwin": "osx", "Windows": "win"}
PROCESSORS = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64", "arm64": "arm64"}

# From .NET's names for platforms to those of wheels.
TAGS = {
    "linux-x64": "manylinux_2_{glibc}_x86_64",
    "linux-arm64": "manylinux_2_{glibc}_aarch64",
    "osx-x64": "macosx_12_0_x86_64",
    "osx-arm64": "macosx_12_0_arm64",
    "win-x64": "win_amd64",
    "win-arm64": "win_arm64",
}


def build_wheel(wheel_directory: str, config_settings: Any = None, metadata_directory: Any = None) -> str:
    target = f"{SYSTEMS.get(platform.system())}-{PROCESSORS.get(platform.machine().lower())}"
    if target not in TAGS:
        sys.exit(f"There is no wheel for {platform.system()} on {platform.machine()}. Install the .NET tool.")
    publish = ["bash", "scripts/publish", target]
    subprocess.run(publish, cwd=REPOSITORY, env={**os.environ, "ARCHIVE": "no"}, stdout=sys.stderr, check=True)
    return pack(REPOSITORY / "artifacts" / "release" / f"polyad-{target}", target, Path(wheel_directory)).name


def pack(program: Path, target: str, folder: Path) -> Path:
    """Writes the wheel of a published program. Files are sorted and undated, so the same files give the same wheel."""
    release = f"polyad-{_property('Version')}"
    tag = "py3-none-" + TAGS[target].format(glibc=_least_glibc(program))
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{release}-{tag}.whl"
    record = io.StringIO()
    rows = csv.writer(record, lineterminator="\n")
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in (*_contents(program), *_dist_info(f"{release}.dist-info", tag)):
            _add(wheel, name, content)
            digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
            rows.writerow([name, f"sha256={digest}", len(content)])
        rows.writerow([f"{release}.dist-info/RECORD", "", ""])
        _add(wheel, f"{release}.dist-info/RECORD", record.getvalue().encode())
    return path


def _contents(program: Path) -> Iterator[tuple[str, bytes]]:
    for package in PACKAGES:
        for source in sorted([*(HERE / package).glob("*.py"), HERE / package / "py.typed"]):
            yield f"{package}/{source.name}", source.read_bytes()
    for file in sorted(file for file in program.rglob("*") if file.is_file()):
        yield f"polyad_program/bin/{file.relative_to(program).as_posix()}", file.read_bytes()


def _dist_info(folder: str, tag: str) -> Iterator[tuple[str, bytes]]:
    project = tomllib.loads((HERE / "pyproject.toml").read_text("utf-8"))["project"]
    metadata = [
        "Metadata-Version: 2.1",
        f"Name: {project['name']}",
        f"Version: {_property('Version')}",
        f"Summary: {project['description']}",
        f"Author: {_property('Authors')}",
        f"License: {_property('PackageLicenseExpression')}",
        "Classifier: Typing :: Typed",
        f"Requires-Python: {project['requires-python']}",
        *(f"Requires-Dist: {need}" for need in project["dependencies"]),
    ]
    for extra, needs in project["optional-dependencies"].items():
        metadata += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {need}; extra == "{extra}"' for need in needs)]
    manual = (REPOSITORY / "docs" / "python.md").read_text("utf-8")
    files = {
        "METADATA": [*metadata, "Description-Content-Type: text/markdown", "", manual],
        "WHEEL": ["Wheel-Version: 1.0", "Generator: polyad", "Root-Is-Purelib: false", f"Tag: {tag}"],
        "entry_points.txt": ["[console_scripts]", *(f"{name} = {call}" for name, call in project["scripts"].items())],
    }
    for name, lines in files.items():
        yield f"{folder}/{name}", "".join(f"{line}\n" for line in lines).encode()
    yield f"{folder}/LICENSE", (REPOSITORY / "LICENSE").read_bytes()


def _add(wheel: zipfile.ZipFile, name: str, content: bytes) -> None:
    entry = zipfile.ZipInfo(name)
    is_program = name.rpartition("/")[2] in PROGRAMS
    entry.external_attr = (stat.S_IFREG | (0o755 if is_program else 0o644)) << 16
    wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)


def _least_glibc(program: Path) -> int:
    """The n of the newest glibc 2.n that one of the native libraries asks for."""
    versions = (re.findall(rb"GLIBC_2\.(\d+)", library.read_bytes()) for library in program.glob("*.so"))
    return max((int(minor) for found in versions for minor in found), default=0)


def _property(name: str) -> str:
    return ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext(f".//{name}", "")


if __name__ == "__main__":
    print(Path(sys.argv[1], build_wheel(sys.argv[1])))
