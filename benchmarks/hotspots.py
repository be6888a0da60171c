#!/usr/bin/env python3
"""Runs a command under Linux's perf, and prints where its processor time goes. The profiles in docs/performance.md come from it."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter


def name_of(frame):
    """Class.Method for managed code; otherwise the part of the system that it belongs to."""
    if "::" not in frame or "coreclr" in frame or "clrjit" in frame:
        return "(system)" if "kallsyms" in frame else "(runtime)" if re.search("coreclr|clrjit", frame) else "(other)"
    owner, method = frame.split("::", 1)
    form = "".join(re.findall(r"(Dot|Broadcast)Form", owner)[:1])
    while (shorter := re.sub(r"\[[^][]*]|`\d<[^<>]*>", "", owner)) != owner:
        owner = shorter
    return re.split(r"[ .]|__(?!Display)", owner.split("+")[0])[-1].split("`")[0] + form + "." + method.split("(")[0]


def samples(command, skip):
    """Each sample's thread and call stack, innermost first."""
    with tempfile.NamedTemporaryFile() as data:
        delay = [f"--delay={round(1000 * skip)}"] if skip else []
        subprocess.run(["perf", "record", "-q", "-g", "-F", "1000", *delay, "-o", data.name, *command], check=True,
                       stdout=sys.stderr, env={**os.environ, "DOTNET_PerfMapEnabled": "1", "DOTNET_EnableWriteXorExecute": "0"})
        text = subprocess.run(["perf", "script", "-i", data.name, "-F", "comm,ip,sym,dso"], check=True, capture_output=True, text=True).stdout
    records = (record.strip("\n").split("\n") for record in text.strip().split("\n\n"))
    return [(thread.strip(), [frame.strip().split(" ", 1)[-1] for frame in frames]) for thread, *frames in records if frames]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skip", type=float, default=0, help="seconds to leave out at the start")
    parser.add_argument("--within", default="", help="keep the samples whose thread or call stack matches this regular expression")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    kept = [sample for sample in samples(options.command, options.skip) if re.search(options.within, " ".join([sample[0], *sample[1]]))]
    for title, counts in (("by thread", Counter(thread for thread, _ in kept)),
                          ("in the function itself", Counter(name_of(stack[0]) for _, stack in kept)),
                          ("with what it calls", Counter(name for _, stack in kept for name in {name_of(frame) for frame in stack if "[Polyad" in frame.split("::")[0][:60]}))):
        print(f"\n{title}, of {len(kept)} samples")
        for name, count in counts.most_common(30):
            if count >= 0.005 * len(kept):
                print(f"{count / len(kept):6.1%}  {name}")


if __name__ == "__main__":
    main()
