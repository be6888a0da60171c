"""Real silo processes on a private PostgreSQL, on loopback."""

import glob
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import urllib.request

from harness import Skip

_HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def _free_ports(count):
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [each.getsockname()[1] for each in sockets]
    for each in sockets:
        each.close()
    return ports


def wait_until(condition, seconds=300):
    """Returns how long it took."""
    started = time.perf_counter()
    while not condition():
        if time.perf_counter() - started > seconds:
            raise TimeoutError("the cluster did not get there")
        time.sleep(0.2)
    return time.perf_counter() - started


class Silo:
    def __init__(self, cluster):
        port, self.gateway, self.http = _free_ports(3)
        flags = {"database": cluster.connection, "store": cluster.bench.scratch / "store", "port": port, "gateway-port": self.gateway, "http-port": self.http, "threads": 1}
        self.process = subprocess.Popen([cluster.bench.polyad, "silo", *(f"--{flag}={value}" for flag, value in flags.items())], stderr=subprocess.DEVNULL)

    def get(self, route):
        try:
            return _HTTP.open(f"http://127.0.0.1:{self.http}{route}", timeout=5).read().decode()
        except OSError:
            return ""

    def metric(self, name):
        return sum(float(line.split("}")[-1].replace(name, "").split()[0]) for line in self.get("/metrics").splitlines() if line.startswith((name + "{", name + " ")))


class Cluster:
    """Silos of one thread each. Use it in a `with` block."""

    def __init__(self, bench, silos):
        initdb = shutil.which("initdb") or next(iter(glob.glob("/usr/lib/postgresql/*/bin/initdb")), None)
        if initdb is None:
            raise Skip("PostgreSQL's server programs are not installed")
        self.bench, self.folder, self.silos = bench, tempfile.mkdtemp(prefix="polyad-postgres-"), []
        self._programs, self._count = os.path.dirname(initdb), silos

    def __enter__(self):
        port, = _free_ports(1)
        if os.geteuid() == 0:
            shutil.chown(self.folder, "nobody")
        self._postgres("initdb", "-U", "polyad", "-A", "trust")
        self._postgres("pg_ctl", "start", "-w", "-l", f"{self.folder}/log", "-o", f"-h 127.0.0.1 -p {port} -k {self.folder}")
        self.connection = f"Host=127.0.0.1;Port={port};Username=polyad;Database=postgres"
        self.add(self._count)
        return self

    def __exit__(self, *_):
        while self.silos:
            self.kill(self.silos[0])
        self._postgres("pg_ctl", "stop", "-m", "immediate")
        shutil.rmtree(self.folder)

    @property
    def flags(self):
        return "--cluster", ",".join(f"127.0.0.1:{silo.gateway}" for silo in self.silos)

    def add(self, count):
        self.silos += [Silo(self) for _ in range(count)]
        wait_until(lambda: all(silo.get("/readyz") for silo in self.silos))

    def kill(self, silo):
        self.silos.remove(silo)
        silo.process.send_signal(signal.SIGKILL)
        silo.process.wait()

    def total(self, metric):
        time.sleep(0.4)  # the exporter answers from a cache for 0.3 s
        return sum(silo.metric(metric) for silo in self.silos)

    def _postgres(self, program, *arguments):
        # PostgreSQL refuses to run as root.
        subprocess.run([f"{self._programs}/{program}", "-D", f"{self.folder}/data", *arguments], check=True, stdout=subprocess.DEVNULL, cwd=self.folder,
                       user="nobody" if os.geteuid() == 0 else None)
