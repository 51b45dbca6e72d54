"""Measure the first use of a grammar: the time to the first answer, and the peak memory.

python tests/bench first_use [--grammar uk] [--runs 1] [RELEASED]

RELEASED is the `slovoform` command of another version, which is measured in turn with this one.
Each run is a fresh process with an empty cache. Memory is that of all its processes together,
with a page that they share counted once (PSS), read five times a second. Needs Linux.
"""

import argparse
import contextlib
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

INTERVAL = 0.2


def megabytes(pid):
    """Of a process and all that descend from it."""
    total = 0.0
    with contextlib.suppress(OSError):  # It may end at any moment.
        rollup = Path(f"/proc/{pid}/smaps_rollup").read_text()
        total += sum(map(int, re.findall(r"^Pss: +(\d+) kB", rollup, re.MULTILINE))) * 1024 / 1e6
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(map(megabytes, children.read_text().split()))
    return total


def first_use(command, grammar, environment):
    """Seconds on the clock, seconds of all processors, and the peak in MB."""
    with tempfile.TemporaryDirectory() as cache:
        start, used, peak = time.perf_counter(), sum(os.times()[2:4]), 0.0
        process = subprocess.Popen(
            [*command, "info", grammar],
            env=environment | {"SLOVOFORM_CACHE": cache},
            stdout=subprocess.DEVNULL,
        )
        while process.poll() is None:
            peak = max(peak, megabytes(process.pid))
            time.sleep(INTERVAL)
        if process.returncode:
            sys.exit(f"{' '.join(command)} failed")
        return time.perf_counter() - start, sum(os.times()[2:4]) - used, peak


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("released", nargs="?")
    parser.add_argument("--grammar", default="uk")
    parser.add_argument("--runs", type=int, default=1)
    options = parser.parse_args()
    versions = {"this": ([sys.executable, "-m", "slovoform"], dict(os.environ))}
    if options.released:
        # PYTHONPATH would lead it to this version's code.
        own = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        versions["released"] = [options.released], own
    runs = {name: [] for name in versions}
    for _ in range(options.runs):
        for name, (command, environment) in versions.items():
            runs[name].append(first_use(command, options.grammar, environment))
    medians = {
        name: list(map(statistics.median, zip(*own, strict=True))) for name, own in runs.items()
    }
    print("version\tseconds\tprocessor seconds\tpeak MB")
    for name, (seconds, used, peak) in medians.items():
        print(f"{name}\t{seconds:.1f}\t{used:.1f}\t{peak:.0f}")
    if options.released:
        shares = (a / b for a, b in zip(medians["this"], medians["released"], strict=True))
        print("share", *(f"{share:.2f}" for share in shares), sep="\t")


if __name__ == "__main__":
    main()
