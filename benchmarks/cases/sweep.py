"""The cost of a sweep's cell when the cell itself does almost nothing, for 1,000 and 10,000 cells."""

import csv

STUDY = """
analysis = "cohort"
simulate = {{ model = "cohort", subjects = 2, channels = 4, frequencies = 4, frames = 8, rank = 2, shared = 1 }}
model = {{ rank = 2, shared = 1, max_iterations = 2 }}
sweep.seed = {{ from = 1, to = {cells} }}
"""


def run(bench):
    few, many = (100, 1000) if bench.small else (1000, 10000)
    start = seconds(bench, 2)
    # The whole command is timed, less its start, so the cells' own work and the report count as overhead too.
    first, second = (1000 * (seconds(bench, cells) - start) / (cells - 2) for cells in (few, many))
    bench.row(f"{few:,} tiny cells", f"{first:.2f} ms a cell")
    bench.row(f"{many:,} tiny cells", f"{second:.2f} ms a cell", f"under 5 ms, and no more than for {few:,}", second < 5 and second <= first)


def seconds(bench, cells):
    run = bench.study(STUDY.format(cells=cells))
    with open(run.folder / "tables" / "sweep.csv", newline="") as table:
        assert [row["status"] for row in csv.DictReader(table)] == ["ok"] * cells
    return run.wall
