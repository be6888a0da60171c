"""Real silo processes of one thread each, on loopback."""

import contextlib
import os
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from pathlib import Path

from harness import Bench
from servers import BUCKET, BUCKET_ENVIRONMENT, Postgres, bucket_server, free_port, wait_until

STORES = ("folder", "bucket")
SWEEPS = "polyad_sweeps_total"

_HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))

# The exporter answers from a cache for 0.3 s.
_METRICS_LAG = 0.4


class Silo:
    def __init__(self, polyad: str, flags: dict[str, object], log: Path) -> None:
        self.gateway = free_port()
        self._http = free_port()
        self._log = log
        flags = {**flags, "port": free_port(), "gateway-port": self.gateway, "http-port": self._http, "threads": 1}
        line = [polyad, "silo", *(f"--{flag}={value}" for flag, value in flags.items())]
        with open(log, "w") as errors:
            self._process = subprocess.Popen(line, stderr=errors, env={**os.environ, **BUCKET_ENVIRONMENT})

    def get(self, route: str) -> str:
        try:
            return _HTTP.open(f"http://127.0.0.1:{self._http}{route}", timeout=30).read().decode()
        except OSError:
            return ""

    def has_started(self) -> bool:
        if self._process.poll() is not None:
            raise RuntimeError(f"a silo has ended:\n{self._log.read_text()[-2000:]}")
        return bool(self.get("/readyz"))

    def metric(self, name: str) -> float:
        """The sum of its series, of which there must be one at least."""
        lines = [line for line in self.get("/metrics").splitlines() if line.startswith((name + "{", name + " "))]
        if not lines:
            raise LookupError(f"a silo does not give {name}")
        return sum(float(line.removeprefix(name).split("}")[-1].split()[0]) for line in lines)

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()


class Cluster:
    def __init__(self, polyad: str, folder: Path, database: Postgres, endpoint: str | None) -> None:
        self.database = database
        self.silos: list[Silo] = []
        self._polyad = polyad
        self._folder = folder
        self._endpoint = endpoint
        self._started = 0

    @property
    def flags(self) -> tuple[str, str]:
        return "--cluster", ",".join(f"127.0.0.1:{silo.gateway}" for silo in self.silos)

    def add(self, count: int) -> None:
        for _ in range(count):
            self._started += 1
            flags: dict[str, object] = {"database": self.database.address, **self._store_flags()}
            self.silos.append(Silo(self._polyad, flags, self._folder / f"silo-{self._started}.log"))
        wait_until(lambda: all(silo.has_started() for silo in self.silos))

    def kill(self, silo: Silo) -> None:
        self.silos.remove(silo)
        silo.kill()

    def each(self, metric: str) -> list[float]:
        time.sleep(_METRICS_LAG)
        return [silo.metric(metric) for silo in self.silos]

    def total(self, metric: str) -> float:
        return sum(self.each(metric))

    def _store_flags(self) -> dict[str, object]:
        if self._endpoint is None:
            return {"store": self._folder / "store"}
        cache = self._folder / f"cache-{self._started}"
        return {"store": f"s3://{BUCKET}/bench", "store-endpoint": self._endpoint, "cache": cache}


@contextlib.contextmanager
def cluster_of(bench: Bench, silos: int, store: str = "folder") -> Iterator[Cluster]:
    """With a database and a store, one of STORES, of its own."""
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(dir=bench.scratch)))
        endpoint = stack.enter_context(bucket_server(folder / "s3")) if store == "bucket" else None
        cluster = Cluster(bench.polyad, folder, stack.enter_context(Postgres()), endpoint)
        try:
            cluster.add(silos)
            yield cluster
        finally:
            for silo in cluster.silos:
                silo.kill()
