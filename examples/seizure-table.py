"""Prints the mean ARI of a run of seizure-table.toml beside the authors', as a Markdown table.

Usage: python3 seizure-table.py RESULTS
"""

import csv
import statistics
import sys
from collections import defaultdict
from pathlib import Path

METHODS = ["direct", "mean", "nmf", "nncp", "svd", "mhooi", "ssvd", "hossvd"]
ALLOWED_SHORTFALL = 0.06

# α, β, σ, δ and each method's mean over 120 runs, from the results that Frusque et al. published with their code.
AUTHORS = [
    ("0, 0, 2.5, 0", 0.144, 0.336, 0.505, 0.575, 0.426, 0.607, 0.659, 0.944),
    ("0, .4, .05, 0", 0.598, 0.598, 0.547, 0.557, 0.593, 0.617, 0.573, 0.688),
    ("1, .2, .05, 0", 0.808, 0.756, 0.785, 0.778, 0.805, 0.766, 0.788, 0.809),
    ("0, .2, 1.5, 0", 0.305, 0.576, 0.533, 0.633, 0.539, 0.722, 0.639, 0.838),
    ("1, 0, 1.5, 0", 0.295, 0.315, 0.467, 0.514, 0.537, 0.531, 0.730, 0.844),
    ("1, .2, 1.5, 0", 0.171, 0.189, 0.313, 0.345, 0.329, 0.352, 0.430, 0.579),
    ("0, 0, .05, .5", 0.943, 0.968, 0.971, 0.986, 0.990, 0.992, 0.983, 0.971),
    ("0, .2, .05, .3", 0.876, 0.883, 0.832, 0.845, 0.868, 0.897, 0.849, 0.912),
    ("1, 0, .05, .3", 0.921, 0.922, 0.973, 0.977, 0.983, 0.975, 0.972, 0.948),
    ("0, 0, 1.5, .3", 0.372, 0.713, 0.629, 0.734, 0.635, 0.983, 0.861, 0.997),
    ("0, .2, 1.5, .3", 0.229, 0.428, 0.477, 0.525, 0.451, 0.625, 0.506, 0.777),
    ("1, .2, .05, .3", 0.751, 0.740, 0.719, 0.732, 0.777, 0.751, 0.745, 0.755),
    ("1, 0, 1.5, .3", 0.171, 0.261, 0.451, 0.463, 0.434, 0.488, 0.539, 0.782),
    ("1, .2, 1.5, .3", 0.102, 0.145, 0.300, 0.317, 0.291, 0.316, 0.342, 0.519),
]


def main(results):
    scores = defaultdict(list)
    with open(Path(results) / "tables" / "sweep.csv", newline="", encoding="utf-8-sig") as table:
        for row in csv.DictReader(table):
            if not row["ari"]:
                sys.exit(f"A cell has no score: {row}")
            scores[int(row["simulate.configuration"]), row["model.method"]].append(float(row["ari"]))

    differences = {}
    print("| b | α, β, σ, δ | " + " | ".join(METHODS) + " |\n" + "| --- " * (len(METHODS) + 2) + "|")
    for number, (noise, *theirs) in enumerate(AUTHORS, 1):
        cells = []
        for method, published in zip(METHODS, theirs):
            if (number, method) not in scores:
                cells.append(f"– / {published:.2f}")
                continue
            ours = statistics.fmean(scores[number, method])
            differences[number, method] = ours - published
            emphasis = "**" if published - ours > ALLOWED_SHORTFALL else ""
            cells.append(f"{emphasis}{ours:.2f}{emphasis} / {published:.2f}")
        print(f"| {number} | {noise} | " + " | ".join(cells) + " |")

    number, method = min(differences, key=differences.get)
    below = sum(difference < -ALLOWED_SHORTFALL for difference in differences.values())
    print(f"\nEach cell is ours / theirs, with {min(map(len, scores.values()))} runs of ours. "
          f"The mean difference is {statistics.fmean(differences.values()):+.3f}, and the lowest is {differences[number, method]:+.3f} ({method}, b{number}). "
          f"Cells more than {ALLOWED_SHORTFALL} below theirs: {below}.")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) == 2 else sys.exit(__doc__))
