"""Time what a grammar's writer runs after each edit, in fresh processes with an empty cache.

python tests/bench writers_loop

It edits a copy of uk-participles, and prints the median of three runs of each command.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from slovoform.grammar import locate

RUNS = 3
EDITS = {
    "sounds.slovo": "rule edit-{}: ґ -> г / _ + уч",
    "usage.slovo": "avoid edit-{} stem[theme=o] with ending[Person=0] weight 0.01",
}


def jobs(folder):
    explain = ["explain", "-g", folder]
    return {
        "test": ["test", folder],
        "explain a word": [*explain, "розфарбованої"],
        "explain a blocked word": [*explain, "існований"],
        "explain a guess": [*explain, "зафоловлена"],
        "explain 1,000 letters": [*explain, "ба" * 497 + "влений"],
    }


def seconds(arguments, cache):
    command = [sys.executable, "-m", "slovoform", *map(str, arguments)]
    environment = os.environ | {"SLOVOFORM_CACHE": str(cache)}
    start = time.perf_counter()
    subprocess.run(command, env=environment, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def main():
    with tempfile.TemporaryDirectory() as scratch:
        folder, cache, edits = Path(scratch) / "edited", Path(scratch) / "cache", 0
        shutil.copytree(locate.BUNDLED / "uk-participles", folder)
        originals = {name: (folder / name).read_text(encoding="utf-8") for name in EDITS}
        for job, arguments in jobs(folder).items():
            times = []
            for _ in range(RUNS):
                edits += 1
                name = list(EDITS)[edits % len(EDITS)]
                text = f"{originals[name]}\n{EDITS[name].format(edits)}\n"
                (folder / name).write_text(text, encoding="utf-8")
                times.append(seconds(arguments, cache))
            print(f"{job}: {statistics.median(times):.1f} s")
        left = sum(path.stat().st_size for path in cache.glob("*"))
        print(f"left in the cache: {left / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
