"""Accuracy and speed of `stress`, beside ukrainian-word-stress in its dictionary mode.

    python tests/bench stress uk uk-dev.txt --heteronyms uk-heteronyms.txt \
        --corpus bruk-train.tsv.gz --peer WHEEL

Import the stress first. The peer's wheel is read as a zip, so neither it nor stanza is installed.
A word counts if it has two vowels and a mark in the gold, where ё is one and either of two is
right. Each system runs in a fresh process, a line at a time, with its first use in the time.
"""

import argparse
import gzip
import json
import re
import subprocess
import sys
import tempfile
import time
import warnings
import zipfile
from pathlib import Path

ACUTE = "\u0301"
# The scorer finds words by itself, so that it favours no system's tokens.
WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|\u0301|['’ʼ-](?=[^\W\d_]))*")
VOWEL = re.compile("([аеєиіїоуюяыэё])(\u0301?)")


def plain(text):
    """Take off all that shows the stress: the marks, and the dots of ё."""
    return text.replace(ACUTE, "").replace("\u0300", "").replace("ё", "е").replace("Ё", "Е")


def marks(word):
    """Give the numbers of a word's stressed vowels."""
    vowels = VOWEL.findall(word.lower())
    return {n for n, (vowel, mark) in enumerate(vowels) if mark or vowel == "ё"}


def score(gold, marked, heteronyms):
    """Give the accuracy on all words, and on those whose stress depends on their reading."""
    words = []
    rivals = []
    for right, given in zip(WORD.findall(gold), WORD.findall(marked), strict=True):
        if len(VOWEL.findall(right.lower())) > 1 and marks(right):
            # Marking every vowel must not pay: only the parts of a compound may add marks.
            extra = len(marks(given) - marks(right))
            is_right = bool(marks(given) & marks(right)) and extra <= right.count("-")
            words.append(is_right)
            if plain(right).lower() in heteronyms:
                rivals.append(is_right)
    named = {"words": words, "heteronyms": rivals}
    return {name: f"{sum(own) / len(own):.2%} of {len(own)}" for name, own in named.items() if own}


def system(name, grammar, peer):
    """Load one of the systems, as a function from a text to the marked text."""
    if name == "peer":
        sys.path.insert(0, peer)
        from ukrainian_word_stress import Stressifier

        warnings.simplefilter("ignore")
        return Stressifier(stress_symbol=ACUTE, disambiguation="dictionary")
    import slovoform

    morphology = slovoform.load(grammar)
    return lambda text: morphology.stress(text, context=name == "context")


def sentences(path):
    """Put the tokens of a corpus together again, with no space before a closing sign."""
    texts = []
    for block in gzip.decompress(Path(path).read_bytes()).decode().split("\n\n"):
        forms = [row.split("\t")[0] for row in block.split("\n")]
        texts.append(re.sub(r" (?=[.,:;!?»)])", "", " ".join(forms)))
    return texts


def measure(args):
    """Print the speed and accuracy of one system, which this process has not loaded before."""
    start = time.process_time()
    stress = system(args.system, args.grammar, args.peer)
    stress("мама")
    result = {"start, s": round(time.process_time() - start, 2)}
    if args.corpus:
        lines = sentences(args.corpus)
        count = sum(len(WORD.findall(line)) for line in lines)
        for run in ("first", "second"):
            start = time.process_time()
            for line in lines:
                stress(line)
            result[f"{run} pass, words/s"] = round(count / (time.process_time() - start))
    gold = args.gold.read_text(encoding="utf-8").replace("\u0300", "")
    heteronyms = set(args.heteronyms.read_text(encoding="utf-8").split() if args.heteronyms else ())
    marked = "\n".join(map(stress, plain(gold).split("\n")))
    print(args.system, json.dumps(result | score(gold, marked, heteronyms)), flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("grammar")
    parser.add_argument("gold", type=Path)
    parser.add_argument("--heteronyms", type=Path)
    parser.add_argument("--corpus", help="Gzipped, with a token in each row. It is timed.")
    parser.add_argument("--peer", help="The wheel of ukrainian-word-stress.")
    parser.add_argument("--system", choices=["context", "alone", "peer"], help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.system:
        return measure(args)
    with tempfile.TemporaryDirectory() as folder:
        systems = ["context", "alone"]
        if args.peer:
            zipfile.ZipFile(args.peer).extractall(folder)
            systems.append("peer")
        for name in systems:
            command = [sys.executable, *sys.argv, "--system", name, "--peer", folder]
            subprocess.run(command, check=True)


if __name__ == "__main__":
    main()
