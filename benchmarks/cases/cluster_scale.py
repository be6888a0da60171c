"""How far the paper's 100 stability runs spread: the work that they offer 100 silos, and the shares of 12 real ones."""

import statistics
import time

from harness import REPOSITORY, Bench
from silos import cluster_of

EXAMPLE = REPOSITORY / "examples" / "cohort-paper-ranks.toml"
SMALL = ["simulate.frames=40", "simulate.rank=6", "simulate.shared=4", "model.rank=6", "model.shared=4"]
SILOS = 100
THREADS = 4
FLOPS = "polyad_flops_total"


def run(bench: Bench) -> None:
    settings = ["model.tolerance=0", *(SMALL if bench.small else [])]
    offered = bench.micro("offered", EXAMPLE, SILOS, THREADS, "model.max_iterations=1", *settings)
    bench.row(
        f"100 runs, offered to {SILOS} silos of {THREADS} threads",
        f"{offered['tasks']} tasks at once, with {offered['blocks']:,} blocks",
        f"a block for each of {SILOS * THREADS} threads",
        offered["blocks"] >= SILOS * THREADS,
    )

    silos = 3 if bench.small else 12
    flags = [word for setting in ["model.max_iterations=10", *settings] for word in ("--set", setting)]
    with cluster_of(bench, silos) as cluster:
        connections = []
        for _ in range(20):
            connections.append(cluster.database.silo_connections())
            time.sleep(0.4)
        measured = f"{statistics.mean(connections):.1f} on average, {max(connections)} at most"
        bench.row(f"connections of {silos} idle silos to PostgreSQL", measured)

        bench.study(EXAMPLE, *flags, *cluster.flags)
        flops = cluster.each(FLOPS)
        shares = [each / statistics.mean(flops) for each in flops]
        bench.row(
            f"100 runs of 10 sweeps on {silos} silo processes",
            f"each did {min(shares):.0%} to {max(shares):.0%} of an even share of the arithmetic",
            "half of it at least",
            min(shares) >= 0.5,
        )
