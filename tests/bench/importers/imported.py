"""Imported transducers beside their own tools: agreement of lemmas, and speed.

    python tests/bench imported [--words N] [--keep FOLDER] [--no-speed] [NAME ...]

It needs lttoolbox, foma, hfst, apertium-hin, apertium-eng-spa and pyvoikko. The words are the
commonest in wordfreq, each once, and every tenth has a capital. A word agrees if its set of
lemmas is the tool's. Times are the least CPU time of three fresh processes that read the words
from a file and print all readings. Each tool's time for one word is shown apart.
"""

import argparse
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import wordfreq

import slovoform
from slovoform.importers.att import grammar_folder, machines
from slovoform.importers.att.text import lines

APERTIUM = Path("/usr/share/apertium")
MACHINES = {
    "hi": APERTIUM / "apertium-hin/hin.automorf.bin",
    "en": APERTIUM / "apertium-eng-spa/eng-spa.automorf.bin",
    "es": APERTIUM / "apertium-eng-spa/spa-eng.automorf.bin",
    "fi": None,
}


def run(*command, text=""):
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    return done.stdout


def print_machine(binary, path):
    if binary:
        path.write_text(run("lt-print", binary), encoding="utf-8")
    else:
        import pyvoikko

        pyvoikko.VOIKKO_FST.to_att_file(str(path))


def words_of(language, count):
    words = [
        word for word in wordfreq.top_n_list(language, count) if re.fullmatch(r"[^ -@]+", word)
    ]
    return [word if n % 10 else word.capitalize() for n, word in enumerate(words)]


def lt_proc_lemmas(binary, words):
    """For the words that it takes as one known token. -w keeps the dictionary's capitals."""
    blocks = run("lt-proc", "-w", "-z", binary, text="".join(f"{w}\n\0" for w in words)).split("\0")
    for word, block in zip(words, blocks, strict=False):
        if (match := re.fullmatch(rf"\^{re.escape(word)}/([^*$][^$]*)\$\n", block)) is not None:
            yield word, {analysis.partition("<")[0] for analysis in match[1].split("/")}


def voikko_lemmas(words):
    import pyvoikko

    for word in words:
        if analyses := pyvoikko.analyse(word):
            yield word, {analysis.BASEFORM for analysis in analyses}


def report_agreement(morphology, known):
    readings = morphology.analyze_many(known, guess=False)
    ours = {w: {item.lemma for item in found} for w, found in zip(known, readings, strict=True)}
    wrong = [word for word in known if ours[word] != known[word]]
    print(f"  same lemmas: {1 - len(wrong) / len(known):.2%} of {len(known):,} known words")
    for word in wrong[:: len(wrong) // 12 + 1]:
        print(f"    {word}: {sorted(ours[word])}, and the tool {sorted(known[word])}")


def peers(binary, source, folder):
    """foma and HFST get the same machine, minimised, in the format that each looks up fastest."""
    machine, _ = machines.read(source)
    machine = machines.analysis_first(machine, "input")
    machine.arcs.append([(("", ""), 0.0, start) for start in machine.starts])
    machine.starts = [len(machine.arcs) - 1]
    text, foma, hfst = (source.with_suffix(suffix) for suffix in (".one", ".foma", ".hfstol"))
    if not hfst.exists():
        text.write_text("".join(lines(machine)), encoding="utf-8")
        run("foma", "-e", f"read att {text}", "-e", "minimize", "-e", f"save stack {foma}", "-s")
        run(
            "sh",
            "-c",
            f"hfst-txt2fst {text} | hfst-invert | hfst-minimize | hfst-fst2fst -O >{hfst}",
        )
    commands = {
        "slovoform": [sys.executable, "-m", "slovoform", "analyze", "-g", folder],
        "flookup": ["flookup", foma],
        "hfst-optimized-lookup": ["hfst-optimized-lookup", hfst],
    }
    return commands | ({"lt-proc": ["lt-proc", "-w", binary]} if binary else {})


def cpu_seconds(command, words_file):
    def once():
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        with words_file.open("rb") as words:
            subprocess.run(command, stdin=words, stdout=subprocess.DEVNULL, check=True)
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before

    return min(once() for _ in range(3))


def report_speed(commands, words, folder):
    many, none = folder / "words.txt", folder / "none.txt"
    many.write_text("".join(f"{word}\n" for word in words), encoding="utf-8")
    none.write_text("a\n", encoding="utf-8")
    for name, command in commands.items():
        whole, start = cpu_seconds(command, many), cpu_seconds(command, none)
        rate = len(words) / (whole - start)
        print(f"  {name:22} {whole:6.2f} s, of which {start:.2f} to start; {rate:10,.0f} words/s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(MACHINES))
    parser.add_argument("--words", type=int, default=20_000, help="for agreement")
    parser.add_argument("--timed", type=int, default=300_000, help="known words, repeated to this")
    parser.add_argument("--keep", type=Path, help="a folder in which to reuse the machines")
    parser.add_argument("--no-speed", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        work = options.keep or Path(scratch)
        work.mkdir(exist_ok=True)
        for name in options.names:
            print(name, flush=True)
            binary, source, folder = MACHINES[name], work / f"{name}.att", work / name
            if not folder.exists():
                print_machine(binary, source)
                grammar_folder.import_machine(source, folder)
            words = words_of(name, options.words)
            known = dict(lt_proc_lemmas(binary, words) if binary else voikko_lemmas(words))
            report_agreement(slovoform.load(folder), known)
            if not options.no_speed:
                timed = (list(known) * (options.timed // len(known) + 1))[: options.timed]
                report_speed(peers(binary, source, folder), timed, work)


if __name__ == "__main__":
    main()
