"""Against a silo and a PostgreSQL of the test's own, on loopback."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack
from http.client import HTTPConnection
from pathlib import Path

import pytest

import polyad
import polyad_program
from support import AS_USER, SPECTRA, assert_same_factors, command, recording, require

LOOPBACK = "127.0.0.1"
SECONDS_TO_START = 120


def free_ports(count: int) -> list[int]:
    with ExitStack() as held:
        return [held.enter_context(socket.create_server((LOOPBACK, 0))).getsockname()[1] for _ in range(count)]


def is_ready(port: int) -> bool:
    connection = HTTPConnection(LOOPBACK, port, timeout=5)
    try:
        connection.request("GET", "/readyz")
        return connection.getresponse().status == 200
    except OSError:
        return False
    finally:
        connection.close()


@pytest.fixture
def database() -> Iterator[str]:
    control = shutil.which("pg_ctl") or max(Path("/usr/lib/postgresql").glob("*/bin/pg_ctl"), default="")
    require(control, "PostgreSQL's server programs are not installed")
    (port,) = free_ports(1)
    with tempfile.TemporaryDirectory() as folder:
        os.chown(folder, AS_USER.get("user", -1), -1)

        def pg_ctl(*arguments: str) -> None:
            subprocess.run([control, "-D", "data", "-s", *arguments], cwd=folder, check=True, **AS_USER)

        pg_ctl("init", "-o", "-U polyad -A trust --no-sync")
        pg_ctl("start", "-w", "-l", "log", "-o", f"-h {LOOPBACK} -p {port} -k {folder} -F")
        yield f"Host={LOOPBACK};Port={port};Username=polyad;Database=postgres"
        pg_ctl("stop", "-w", "-m", "immediate")


@pytest.fixture
def gateway(database: str) -> Iterator[str]:
    port, gateway_port, http_port = free_ports(3)
    flags = f"--store store --threads 1 --port {port} --gateway-port {gateway_port} --http-port {http_port}"
    with subprocess.Popen([polyad_program.path(), "silo", "--database", database, *flags.split()]) as silo:
        try:
            deadline = time.monotonic() + SECONDS_TO_START
            while not is_ready(http_port):
                assert silo.poll() is None and time.monotonic() < deadline, "The silo did not start."
                time.sleep(0.1)
            yield f"{LOOPBACK}:{gateway_port}"
        finally:
            silo.kill()


def test_a_cluster_gives_the_same_bits(gateway: str) -> None:
    study = {**SPECTRA, "model": {"rank": 2}}
    data = {"a/1": recording(1), "b": recording(2)}
    assert_same_factors(polyad.run(study, data, cluster=[gateway]), polyad.run(study, data))
    assert "decompose" in command("jobs", "--cluster", gateway).stdout
