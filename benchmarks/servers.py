"""The servers that silos share, private to one benchmark and on loopback: PostgreSQL, and s3rver for a bucket."""

import contextlib
import glob
import os
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from harness import REPOSITORY, Skip

BUCKET = "polyad"

# s3rver's fixed keys. Without the last, the SDK would look for a cloud's metadata service.
BUCKET_ENVIRONMENT = {
    "AWS_ACCESS_KEY_ID": "S3RVER",
    "AWS_SECRET_ACCESS_KEY": "S3RVER",
    "AWS_REGION": "us-east-1",
    "AWS_EC2_METADATA_DISABLED": "true",
}

_given_ports: set[int] = set()


def free_port() -> int:
    """Below the range of outgoing connections, which could take it before a silo has started."""
    for port in range(12000 + os.getpid() % 70 * 100, 20000):
        if port not in _given_ports:
            _given_ports.add(port)
            with contextlib.suppress(OSError), socket.create_server(("127.0.0.1", port)):
                return port
    raise OSError("no port is free")


def wait_until(condition: Callable[[], object], seconds: float = 300) -> None:
    started = time.perf_counter()
    while not condition():
        if time.perf_counter() - started > seconds:
            raise TimeoutError("the cluster did not get there")
        time.sleep(0.2)


class Postgres:
    """Use it in a `with` block."""

    def __init__(self) -> None:
        initdb = shutil.which("initdb") or next(iter(glob.glob("/usr/lib/postgresql/*/bin/initdb")), None)
        if initdb is None:
            raise Skip("PostgreSQL's server programs are not installed")
        self._programs = Path(initdb).resolve().parent
        self._folder = tempfile.mkdtemp(prefix="polyad-postgres-")
        self._port = free_port()
        self.address = f"postgresql://polyad@127.0.0.1:{self._port}/postgres"

    def __enter__(self) -> "Postgres":
        if os.geteuid() == 0:
            shutil.chown(self._folder, "nobody")
        self._run("initdb", "-D", "data", "-U", "polyad", "-A", "trust", "--no-sync")
        options = f"-h 127.0.0.1 -p {self._port} -k {self._folder}"
        self._run("pg_ctl", "start", "-D", "data", "-w", "-l", "log", "-o", options)
        return self

    def __exit__(self, *_: object) -> None:
        self._run("pg_ctl", "stop", "-D", "data", "-m", "immediate")
        shutil.rmtree(self._folder)

    def silo_connections(self) -> int:
        query = "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'polyad'"
        return int(self._run("psql", self.address, "-XAtc", query))

    def _run(self, program: str, *arguments: str) -> str:
        # PostgreSQL refuses to run as root.
        user = "nobody" if os.geteuid() == 0 else None
        line = [str(self._programs / program), *arguments]
        return subprocess.run(line, check=True, stdout=subprocess.PIPE, text=True, cwd=self._folder, user=user).stdout


@contextlib.contextmanager
def bucket_server(folder: Path) -> Iterator[str]:
    """Serves an empty BUCKET, and gives its endpoint."""
    program = shutil.which("s3rver", path=str(REPOSITORY / "artifacts/s3rver/node_modules/.bin"))
    if program is None:
        raise Skip("s3rver is not installed; scripts/s3rver installs it")
    port = free_port()
    folder.mkdir()
    flags = ["--directory", str(folder), "--address", "127.0.0.1", "--port", str(port), "--silent"]
    with subprocess.Popen([program, *flags, "--configure-bucket", BUCKET], stdout=subprocess.DEVNULL) as server:
        try:
            wait_until(lambda: _listens(port), seconds=60)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
