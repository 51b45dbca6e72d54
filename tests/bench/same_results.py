"""Compare two versions on all words and lemmas of the dev treebanks, in both directions.

python tests/bench/same_results.py DATA LANGUAGE PYTHON ARCHIVE [OUR_ARCHIVE]

PYTHON is an interpreter that has the other version installed, and ARCHIVE is what it opens.
This version opens the same archive, or else its own.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

from slovoform.io import treebanks

LOOKUP = """
import json, sys, slovoform
m = slovoform.load(sys.argv[1])
for method, word in json.load(sys.stdin):
    print(json.dumps([reading.as_json() for reading in getattr(m, method)(word)], sort_keys=True))
"""


def results(python, archive, calls, environment=None):
    command, given = [python, "-c", LOOKUP, archive], json.dumps(calls).encode()
    return subprocess.check_output(command, input=given, env=environment).splitlines()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("data", "language", "python", "archive"):
        parser.add_argument(name)
    parser.add_argument("our_archive", nargs="?")
    options = parser.parse_args()
    paths = Path(options.data).glob(f"treebanks/{options.language}_*-dev.conllu")
    tokens = [token for path in paths for token in treebanks.words(path)]
    calls = sorted({("analyze", t.form) for t in tokens} | {("generate", t.lemma) for t in tokens})
    elsewhere = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    theirs = results(options.python, options.archive, calls, elsewhere)
    ours = results(sys.executable, options.our_archive or options.archive, calls)
    changed = [call for call, a, b in zip(calls, theirs, ours, strict=True) if a != b]
    print(f"{len(changed)} of {len(calls):,} calls differ", *changed[:20])
    sys.exit(bool(changed))


if __name__ == "__main__":
    main()
