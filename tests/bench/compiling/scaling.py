"""Show that ten times the input costs about ten times as much, in time and peak memory.

python tests/bench scaling

The lexicons are of random stems. The larger is the size of the Ukrainian one.
Then it times compiling the large bundled grammars.
"""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import wordfreq

import slovoform

GRAMMAR = """alphabet абвгґдеєжзиіїйклмнопрстуфхцчшщьюя
feature pos = NOUN
feature Case = Nom | Gen | Dat | Ins
paradigms from "words.tsv"
analogy for NOUN
"""
CELLS = {"Nom": "а", "Gen": "и", "Dat": "і", "Ins": "ою"}


def rows(count, like):
    rng = random.Random(0)
    stems = ("".join(rng.choices("абвдеиклмнопрст", k=rng.randint(4, 9))) for _ in range(count))
    return "lemma\tlike\tform\tfeatures\n" + "".join(f"{stem}та\t{like}\n" for stem in stems)


def jobs(folder, scale):
    model = "".join(f"хата\t\tхат{end}\tpos=NOUN Case={case}\n" for case, end in CELLS.items())
    frequencies, rng = wordfreq.get_frequency_dict("uk"), random.Random(0)
    words = rng.choices(list(frequencies), list(frequencies.values()), k=100_000 * scale)
    contents = {
        "grammar.slovo": GRAMMAR,
        "words.tsv": rows(40_000 * scale, "хата") + model,
        "own.tsv": rows(1_000 * scale, "хата"),
        "text.txt": "".join(
            " ".join(words[at : at + 10]) + ".\n" for at in range(0, len(words), 10)
        ),
    }
    for name, text in contents.items():
        (folder / name).write_text(text, encoding="utf-8")
    return {
        "compile 40,000 words": ["compile", folder, "-o", folder / "x.far"],
        "store them": ["lexicon", "create", folder, "-o", folder / "x.db"],
        "lay 1,000 words over uk": ["analyze", "--lexicon", folder / "own.tsv", "хатою"],
        "annotate 100,000 words": ["annotate", "-i", folder / "text.txt"],
    }


def cost(arguments):
    start = time.perf_counter()
    # By way of a small process, since a child's peak memory starts from its parent's.
    command = [
        sys.executable,
        "-c",
        MEASURE,
        sys.executable,
        "-m",
        "slovoform",
        *map(str, arguments),
    ]
    peak = subprocess.check_output(command, stderr=subprocess.DEVNULL)
    return time.perf_counter() - start, int(peak) / 1024


MEASURE = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


def main():
    slovoform.load("uk")
    costs = []
    for scale in (1, 10):
        with tempfile.TemporaryDirectory() as folder:
            costs.append({name: cost(job) for name, job in jobs(Path(folder), scale).items()})
    for name, (seconds, memory) in costs[0].items():
        more = costs[1][name]
        print(f"{name}: {seconds:.1f} s, {memory:.0f} MB;", end=" ")
        print(f"ten times: {more[0]:.1f} s, {more[1]:.0f} MB")
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder) / "x.far"
        for name in ("uk", "ru", "uk-participles"):
            seconds, memory = cost(["compile", name, "-o", archive])
            size = archive.stat().st_size / 1e6
            print(f"compile {name}: {seconds:.0f} s, {memory:.0f} MB; {size:.0f} MB on disk")


if __name__ == "__main__":
    main()
