#!/usr/bin/env python3
"""Runs Polyad and whichever peers are importable on the same data, and prints the table of docs/performance.md."""

import argparse
import importlib
import os
import sys
import tempfile
from pathlib import Path

from harness import REPOSITORY, Bench, Skip, publish

CASES = sorted(path.stem for path in (Path(__file__).parent / "cases").glob("*.py"))


def hardware():
    names = [line.split(":")[1].strip() for line in Path("/proc/cpuinfo").read_text().splitlines() if line.startswith("model name")]
    try:
        import numpy  # noqa: F401 (threadpoolctl sees only the libraries that are loaded)
        import threadpoolctl

        blas = ", ".join(f"OpenBLAS {pool['version']} ({pool['architecture']} kernel)" for pool in threadpoolctl.threadpool_info() if pool["internal_api"] == "openblas")
    except ImportError:
        blas = ""
    return f"{os.cpu_count()} cores of {names[0] if names else 'an unnamed processor'}; {blas or 'BLAS not identified'}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(CASES)}; default: all")
    parser.add_argument("--small", action="store_true", help="reduced sizes, only to see that the cases work")
    parser.add_argument("--built", choices=["debug", "published"], help="use what is built already")
    options = parser.parse_args()
    if options.built is None:
        publish("src/Client", REPOSITORY / "artifacts/polyad")
        publish("benchmarks/Polyad.Benchmarks", REPOSITORY / "artifacts/benchmarks")
    if options.built == "debug":
        programs = ("src/Client/bin/Debug/net10.0/polyad", "benchmarks/Polyad.Benchmarks/bin/Debug/net10.0/Polyad.Benchmarks")
    else:
        programs = ("artifacts/polyad/polyad", "artifacts/benchmarks/Polyad.Benchmarks")

    rows = []
    for name in options.cases or CASES:
        print(name, file=sys.stderr, flush=True)
        with tempfile.TemporaryDirectory(prefix="polyad-bench-") as scratch:
            bench = Bench(*(REPOSITORY / program for program in programs), scratch, options.small)
            try:
                importlib.import_module(f"cases.{name}").run(bench)
            except Skip as reason:
                bench.row("", f"skipped: {reason}")
            rows += [(name, *row) for row in bench.rows]

    print(f"\n{hardware()}{', reduced sizes' if options.small else ''}\n")
    print("| case | work | measured | target | |\n| --- | --- | --- | --- | --- |")
    for row in rows:
        print("| " + " | ".join(row) + " |")


if __name__ == "__main__":
    main()
