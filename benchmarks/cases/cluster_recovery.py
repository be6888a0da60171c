"""Whether busy silos are taken for dead, and how soon work goes on after a kill."""

import time

import studies
from harness import Bench
from servers import wait_until
from silos import SWEEPS, cluster_of

ENDLESS = 10**8
TARGET_SECONDS = 30
VICTIMS = (
    ("a silo with blocks only", min, SWEEPS),
    ("the coordinator's silo", max, SWEEPS),
    ("the job's silo", max, "polyad_jobs_running"),
)


def run(bench: Bench) -> None:
    size = {"shape": (64, 46, 20)} if bench.small else {}
    with cluster_of(bench, 3) as cluster:
        bench.command("run", bench.write_study(studies.simulated(ENDLESS, **size)), "--detach", *cluster.flags)
        wait_until(lambda: cluster.total(SWEEPS) > 0)
        seconds = 5 if bench.small else 120
        time.sleep(seconds)
        lost = cluster.total("polyad_recoveries_total") + sum(not silo.get("/readyz") for silo in cluster.silos)
        measured = f"{lost:.0f} silos lost or fits rolled back"
        bench.row(f"three silos saturating two cores for {seconds} s", measured, "none", lost == 0)
        for label, choose, metric in VICTIMS:
            cluster.kill(choose(cluster.silos, key=lambda silo: silo.metric(metric)))
            started = time.perf_counter()
            before = cluster.total(SWEEPS)
            wait_until(lambda: cluster.total(SWEEPS) > before + 5)
            taken = time.perf_counter() - started
            work = f"work goes on after kill -9 of {label}"
            bench.row(work, f"{taken:.0f} s", f"{TARGET_SECONDS} s", taken < TARGET_SECONDS)
            cluster.add(1)
            wait_until(lambda: cluster.silos[-1].metric("polyad_resident_blocks") > 0)
