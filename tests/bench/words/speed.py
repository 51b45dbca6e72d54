"""Time lookup beside pymorphy3, foma and HFST, in one run.

python tests/bench speed DATA [--quick]

DATA holds treebanks/*-dev.conllu, whose distinct words are one input, and
corpora/bruk-train.tsv.gz, whose first tokens are the other. Each call is timed in a fresh process.
foma and HFST get the same transducer without its fallbacks, and words in lower case. --quick leaves
out the commands.
"""

import argparse
import gzip
import itertools
import json
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import slovoform
from slovoform.io import far, treebanks
from slovoform.labels import FIRST_SYMBOL, Kind

ROUNDS, RUNNING_TOKENS = 7, 300_000
LOADS = (
    "import slovoform; m = slovoform.load(sys.argv[1])",
    "import pymorphy3; m = pymorphy3.MorphAnalyzer(lang=sys.argv[1])",
)
CALLS = {
    "analyze": (
        "for w in words:\n        for r in m.analyze(w): r.lemma, r.features",
        "for w in words:\n        for r in m.parse(w): r.normal_form, r.tag",
    ),
    "lemmatize_many": (
        "return m.lemmatize_many(words)",
        "return [m.parse(w)[0].normal_form for w in words]",
    ),
    "generate": (
        "return [m.generate(w, 'Case=Gen|Number=Plur')[:1] for w in words]",
        "return [m.parse(w)[0].inflect({'gent', 'plur'}) for w in words]",
    ),
}
TIMED = """
import sys, time
{load}
def run(words):
    {call}
words = open(sys.argv[2], encoding="utf-8").read().split("\\n")
started = time.perf_counter()
results = run(words)
print(time.perf_counter() - started)
"""
FIRST_ANSWER = """
import json, re, sys
{code}
status = open("/proc/self/status").read()
print(json.dumps(int(re.search(r"RssAnon:\\s+(\\d+)", status)[1]) / 1024))
"""
PEAK_MEMORY = """
import atexit, re, sys
from slovoform.cli import main
peak = lambda: re.search(r"RssAnon:\\s+(\\d+)", open("/proc/self/status").read())[1]
atexit.register(lambda: print(int(peak()) / 1024, file=sys.stderr))
main()
"""


def race(*runners):
    """The median of what each returns. They take turns, so that a slow spell hits both."""
    times = [[run() for run in runners] for _ in range(ROUNDS)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def timed(runner):
    started = time.perf_counter()
    runner()
    return time.perf_counter() - started


def report(title, count, ours, theirs, peer="pymorphy3"):
    print(
        f"  {title:30} {count / ours:10,.0f}/s   {peer} {count / theirs:8,.0f}/s"
        f"   {theirs / ours:5.1f} times"
    )


def call(name, title, language, words, folder):
    (folder / "words.txt").write_text("\n".join(words), encoding="utf-8")

    def runner(load, code):
        script = TIMED.format(load=load, call=code)
        command = [sys.executable, "-c", script, language, folder / "words.txt"]
        return lambda: float(subprocess.check_output(command))

    report(f"{name}, {title}", len(words), *race(*map(runner, LOADS, CALLS[name])))


def running_text(path):
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        tokens = (line.partition("\t")[0] for line in lines if "\t" in line)
        return list(itertools.islice(tokens, RUNNING_TOKENS))


def start_up(language):
    codes = [
        f"import slovoform; slovoform.load('{language}').analyze('мати')",
        f"import pymorphy3; pymorphy3.MorphAnalyzer(lang='{language}').parse('мати')",
    ]
    commands = [[sys.executable, "-c", FIRST_ANSWER.format(code=code)] for code in codes]
    times = race(*(lambda c=c: timed(lambda: subprocess.check_output(c)) for c in commands))
    memory = [json.loads(subprocess.check_output(command)) for command in commands]
    print(
        f"  first answer in {times[0] * 1000:.0f} ms and {memory[0]:.0f} MB of private memory;"
        f" pymorphy3 {times[1] * 1000:.0f} ms and {memory[1]:.0f} MB"
    )


def write_att(archive, path):
    """The archive's own arcs, so that the peers walk what we walk."""
    fst = far.const_fst(memoryview(archive.transducer("generate")))
    gates = archive.labels.of_kind(Kind.SOURCE)
    arcs, states = list(far.ARC.iter_unpack(fst.arcs)), list(far.STATE.iter_unpack(fst.states))
    numbers, queue = {fst.start: 0}, [fst.start]

    def name(label):
        return (
            f"<{label - FIRST_SYMBOL}>" if label >= FIRST_SYMBOL else chr(label) if label else "@0@"
        )

    def spelt(label):
        is_tag = label >= FIRST_SYMBOL and archive.labels[label].kind == Kind.TAG
        return f"+{archive.labels[label].text}" if is_tag else name(label).replace(" ", "_")

    with path.open("w", encoding="utf-8") as stream:
        for state in queue:
            final, first, count, _, _ = states[state]
            for upper, lower, _, target in arcs[first : first + count]:
                if upper not in gates:
                    if target not in numbers:
                        numbers[target] = len(queue)
                        queue.append(target)
                    print(
                        numbers[state],
                        numbers[target],
                        spelt(upper),
                        spelt(lower),
                        sep="\t",
                        file=stream,
                    )
            if final == 0:
                print(numbers[state], file=stream)


def piped(command, source):
    """Seconds to pass a file through a command and a pipe, and what it says on standard error."""
    with source.open() as stream:
        started = time.perf_counter()
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, stdin=stream, **pipes) as process:
            while os.read(process.stdout.fileno(), 1 << 20):
                pass
            said = process.stderr.read()
        assert process.returncode == 0, said
        return time.perf_counter() - started, said


def commands(morphology, words, folder):
    lowered = [morphology.fold(word) for word in words]
    streams = {}
    for count in (1, 10**5, 10**6, 10**7):
        streams[count] = folder / f"{count}.txt"
        with streams[count].open("w", encoding="utf-8") as stream:
            stream.writelines(f"{w}\n" for w in itertools.islice(itertools.cycle(lowered), count))
    ours = [sys.executable, "-c", PEAK_MEMORY, "analyze", "-g", morphology.name]
    runs = {count: piped(ours, stream) for count, stream in streams.items()}
    for count, (seconds, memory) in runs.items():
        print(f"  command, {count:10,} words: {seconds:6.2f} s, {float(memory):.0f} MB")

    att, foma, hfst = folder / "x.att", folder / "x.foma", folder / "x.hfstol"
    write_att(morphology.archive, att)
    peers = {
        "flookup": (f"foma -q -e 'read att {att}' -e 'sort out' -e 'save stack {foma}' -s", foma),
        "hfst-optimized-lookup": (
            f"hfst-txt2fst {att} | hfst-invert | hfst-fst2fst -O -o {hfst}",
            hfst,
        ),
    }
    for peer, (recipe, built) in peers.items():
        if not shutil.which(peer):
            print(f"  {peer} is not installed")
            continue
        subprocess.run(recipe, shell=True, check=True, capture_output=True)
        report("command", 10**6, runs[10**6][0], piped([peer, built], streams[10**6])[0], peer)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--quick", action="store_true")
    options = parser.parse_args()
    for language in ("uk", "ru"):
        paths = sorted(options.data.glob(f"treebanks/{language}_*-dev.conllu"))
        tokens = [token for path in paths for token in treebanks.words(path)]
        words = sorted({token.form for token in tokens if token.upos not in ("PUNCT", "SYM")})
        nouns = sorted({token.lemma for token in tokens if token.upos == "NOUN"})
        for items in (words, nouns):
            random.Random(0).shuffle(items)
        morphology = slovoform.load(language)
        print(
            f"{language}: {len(words):,} words, {len(nouns):,} nouns, walker in {morphology.engine}"
        )
        with tempfile.TemporaryDirectory() as name:
            folder, texts = Path(name), {"distinct words": words}
            if language == "uk":
                texts["running text"] = running_text(options.data / "corpora/bruk-train.tsv.gz")
            for title, text in texts.items():
                call("analyze", title, language, text, folder)
                call("lemmatize_many", title, language, text, folder)
            call("generate", "nouns", language, nouns, folder)
            start_up(language)
            if not options.quick:
                commands(morphology, words, folder)


if __name__ == "__main__":
    main()
