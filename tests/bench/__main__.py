"""Run a benchmark by its name, or list them all.

python tests/bench
python tests/bench NAME [ARGUMENT...]
python tests/bench NAME --help
"""

import ast
import itertools
import os
import runpy
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
SCRIPTS = {path.stem: path for path in sorted(HERE.glob("*/*.py"))}
IMPORT_ROOTS = [str(HERE.parent), str(HERE.parents[1] / "build")]
"""Benchmarks share the tests' oracles, and some code with the scripts that write shipped data."""


def description(script):
    return ast.get_docstring(ast.parse(script.read_text(encoding="utf-8")))


def print_list():
    for subject, scripts in itertools.groupby(SCRIPTS.values(), lambda script: script.parent.name):
        print(subject)
        for script in scripts:
            print(f"  {script.stem:22}{description(script).splitlines()[0]}")


def run(script, arguments):
    sys.path[:1] = IMPORT_ROOTS
    # A benchmark may start itself again, to time each system in a fresh process.
    inherited = filter(None, [os.environ.get("PYTHONPATH")])
    os.environ["PYTHONPATH"] = os.pathsep.join([*IMPORT_ROOTS, *inherited])
    sys.argv = [str(script), *arguments]
    runpy.run_path(str(script), run_name="__main__")


def main(name="--help", *arguments):
    if name in ("-h", "--help"):
        print_list()
    elif name not in SCRIPTS:
        sys.exit(f"There is no benchmark {name!r}. Choose from: {', '.join(SCRIPTS)}")
    elif "--help" in arguments:
        print(description(SCRIPTS[name]))
    else:
        run(SCRIPTS[name], arguments)


if __name__ == "__main__":
    main(*sys.argv[1:])
