"""Silos against the embedded run, what a sweep sends, and how soon work goes on after a kill."""

import time

import studies
from silos import Cluster, wait_until

SWEEPS = "polyad_sweeps_total"


def run(bench):
    study = studies.simulated(10 if bench.small else 100, starts=16)
    embedded = bench.study(study, "--threads", 2)
    with Cluster(bench, 2) as cluster:
        remote = bench.study(study, *cluster.flags)
        share, same = embedded.fit_seconds / remote.fit_seconds, embedded.summary["subjects"] == remote.summary["subjects"]
        bench.row("16 starts, two silos of one thread", f"{share:.0%} of one embedded silo of two ({remote.fit_seconds:.1f} s), {'same' if same else 'other'} fits", "80%", share >= 0.8 and same)
        _traffic(bench, cluster, "14 subjects of the paper's size", {})
        for subjects in (14, 140) if bench.small else (14, 140, 1400):
            _traffic(bench, cluster, f"{subjects:,} subjects of 32 x 20 x 40, rank 8", {"subjects": subjects, "shape": (32, 20, 40), "rank": 8, "common": 5})

    with Cluster(bench, 3) as cluster:
        bench.command("run", bench.write_study(studies.simulated(10**8)), "--detach", *cluster.flags)
        wait_until(lambda: cluster.total(SWEEPS) > 0)
        seconds = 5 if bench.small else 120
        time.sleep(seconds)
        lost = cluster.total("polyad_recoveries_total") + sum(not silo.get("/readyz") for silo in cluster.silos)
        bench.row(f"three silos saturating two cores for {seconds} s", f"{lost:.0f} silos lost or fits rolled back", "none", lost == 0)
        for label, choose, metric in (("a silo with blocks only", min, SWEEPS), ("the coordinator's silo", max, SWEEPS), ("the job's silo", max, "polyad_jobs_running")):
            cluster.kill(choose(cluster.silos, key=lambda silo: silo.metric(metric)))
            started, before = time.perf_counter(), cluster.total(SWEEPS)
            wait_until(lambda: cluster.total(SWEEPS) > before + 5)
            taken = time.perf_counter() - started
            bench.row(f"work goes on after kill -9 of {label}", f"{taken:.0f} s", "30 s", taken < 30)
            cluster.add(1)
            wait_until(lambda: cluster.silos[-1].metric("polyad_resident_blocks") > 0)


def _traffic(bench, cluster, label, size):
    """The difference between a longer and a shorter fit leaves the sweeps alone."""
    metrics, counts = ("polyad_block_calls_total", "polyad_exchanged_bytes_total"), []
    for sweeps in (2, 12):
        before = [cluster.total(metric) for metric in metrics]
        bench.study(studies.simulated(sweeps, **size), *cluster.flags)
        counts.append([cluster.total(metric) - start for metric, start in zip(metrics, before)])
    calls, sent = ((longer - shorter) / 10 for shorter, longer in zip(*counts))
    bench.row(f"a sweep of {label}", f"{calls:,.0f} calls, {sent / 1e3:,.0f} kB between two silos")
