"""Time this version beside another, on each kind of call, in fresh processes that take turns.

python tests/bench same_speed DATA LANGUAGE OTHER_PYTHON [--rounds 5]

OTHER_PYTHON is an interpreter that has the other version installed. The calls are those of
`same_results`. A figure is the least processor time of the rounds, with first use included.
"""

import argparse
import contextlib
import json
import subprocess
import sys
import time
from pathlib import Path

import slovoform

LOAD = "load"
"""Stands for the time from the start of a process to its first answer."""
FIRST_ANSWER = "import sys, slovoform; slovoform.load(sys.argv[1]).analyze('мама')"


def time_calls(language):
    """In a child process: time the calls on standard input, and print the seconds."""
    method, calls = json.load(sys.stdin)
    morphology = slovoform.load(language)
    start = time.process_time()
    for arguments in calls:
        with contextlib.suppress(slovoform.Error):
            if method == "annotate":
                list(slovoform.annotate(morphology, *arguments))
            else:
                getattr(morphology, method)(*arguments)
    print(time.process_time() - start)


def seconds(python, language, method, calls):
    """Run one kind of call in a fresh process of this interpreter."""
    if method == LOAD:
        start = time.perf_counter()
        subprocess.run([python, "-c", FIRST_ANSWER, language], check=True)
        return time.perf_counter() - start
    # -P keeps this folder off the path, since the child needs nothing from it.
    command = [python, "-P", __file__, "--child", language]
    task = json.dumps([method, calls])
    done = subprocess.run(command, input=task, check=True, stdout=subprocess.PIPE, text=True)
    return float(done.stdout)


def calls_by_method(data_folder, language):
    """Gather the arguments of the calls that `same_results` makes."""
    sys.path.insert(0, str(Path(__file__).parent))
    from same_results import SUBJECTS, DevData

    morphology = slovoform.load(language)
    data = DevData(data_folder, language)
    # The first word with a stress mark loads the stress, which would swamp the time of the others.
    data.words = [word for word in data.words if "\u0301" not in word]
    found = {LOAD: []}
    for calls_of in SUBJECTS.values():
        for method, *arguments in calls_of(morphology, data):
            found.setdefault(method, []).append(arguments)
    return found


def main():
    if sys.argv[1:2] == ["--child"]:
        time_calls(sys.argv[2])
        return
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("data", "language", "other_python"):
        parser.add_argument(name)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", nargs="+", metavar="METHOD")
    options = parser.parse_args()

    print("call", "count", "other, s", "this, s", "this / other", sep="\t")
    for method, calls in calls_by_method(options.data, options.language).items():
        if options.only and method not in options.only:
            continue
        others = []
        ours = []
        for _ in range(options.rounds):
            others.append(seconds(options.other_python, options.language, method, calls))
            ours.append(seconds(sys.executable, options.language, method, calls))
        figures = [f"{min(others):.3f}", f"{min(ours):.3f}", f"{min(ours) / min(others):.2f}"]
        print(method, len(calls), *figures, sep="\t", flush=True)


if __name__ == "__main__":
    main()
