"""Score and time reading aloud, beside PyPI's normalize-uk and ukrainian-tn if they are installed.

python tests/bench verbalize SET... [--export rule.fst] [--errors] [--speed]

A SET is one of these:

- JSON lines with `text`, `start`, `written` and `accepted`, which score one number each;
- a table of `text` and `spoken`, which scores whole sentences; `{a|b}` allows either;
- CoNLL-U, whose spelt numerals are put into digits, to be read back.

Speed is in words for each second of CPU, in a fresh process for each system, after one sentence.
"""

import argparse
import importlib.util
import json
import re
import subprocess
import sys
import time
from pathlib import Path

import slovoform
from oracles.spoken import is_right, read_sentences
from slovoform.io import treebanks

PEERS = {"normalize_uk": "normalize_ukrainian", "ukrainian_tn": "normalize"}
WARM_UP = "У 2020 році він купив 3 книжки за 150 грн."


def system(name):
    if name == "slovoform":
        return slovoform.load("uk").verbalize
    if name in PEERS:
        return getattr(importlib.import_module(name), PEERS[name])
    return importlib.import_module("kaldifst").TextNormalizer(name)


def round_trip(path):
    """Each numeral of one word that is no part of a longer one. An ordinal gets an ending."""
    numerals = slovoform.load("uk")._services.phrases.specialists.numerals
    for row in treebanks.word_rows(path):
        forms = [token.form for token in row]
        found = [
            numerals.read([form.lower()]) if form.isalpha() or "'" in form else [] for form in forms
        ]
        for at, token in enumerate(row):
            if not found[at] or any(found[max(at - 1, 0) : at] + found[at + 1 : at + 2]):
                continue
            digits, reading = found[at][0]
            kind = reading.features["NumType"]
            if kind == "Sets" or token.upos not in ("NUM", "ADJ") or int(digits) >= 1000:
                continue
            readings = [r for _, r in found[at] if r.features["NumType"] == kind]
            spelt = (numerals.spell(digits, r.features) for r in readings)
            accepted = {forms[at].lower(), *(form.text for each in spelt for form in each)}
            ending = re.search("(го|му|[ймхїю]|ми|..)$", forms[at])[0]
            written = f"{digits}-{ending}" if kind == "Ord" else digits
            before = " ".join([*forms[:at], ""])
            text = before + " ".join([written, *forms[at + 1 :]])
            yield {"text": text, "start": len(before), "written": written, "accepted": accepted}


def items(path):
    if path.endswith(".conllu"):
        return list(round_trip(path))
    if path.endswith(".jsonl"):
        return list(map(json.loads, Path(path).read_text(encoding="utf-8").splitlines()))
    return read_sentences(path)


def print_speed(name):
    texts, speak = json.load(sys.stdin), system(name)
    speak(WARM_UP)
    speeds = []
    for _ in range(2):
        start = time.process_time()
        for text in texts:
            speak(text)
        speeds.append(sum(len(text.split()) for text in texts) / (time.process_time() - start))
    print(f"{name:14}{speeds[0]:10,.0f} words a second, and {speeds[1]:,.0f} a second time")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*")
    parser.add_argument("--export", help="Score this transducer too, by kaldifst.")
    parser.add_argument("--errors", action="store_true", help="Show ours, or the export's.")
    parser.add_argument("--speed", action="store_true")
    parser.add_argument("--time", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.time:
        return print_speed(options.time)
    ours = ["slovoform", *filter(None, [options.export])]
    names = [*ours, *filter(importlib.util.find_spec, PEERS)]
    systems, texts = {name: system(name) for name in names}, {}
    for path in options.sets:
        cases = items(path)
        texts |= dict.fromkeys(item["text"] for item in cases)
        print(f"{Path(path).name}: {len(cases)}")
        for name, speak in systems.items():
            wrong = [item for item in cases if not is_right(item, speak(item["text"]))]
            print(f"  {name:14}{len(cases) - len(wrong):6}{1 - len(wrong) / len(cases):8.1%}")
            for item in wrong if options.errors and name == ours[-1] else ():
                print("   ", item["text"], speak(item["text"]), item.get("accepted", ""), sep="\t")
    for name in names if options.speed else ():
        sys.stdout.flush()
        command = [sys.executable, __file__, "--time", name]
        subprocess.run(command, input=json.dumps(list(texts)), text=True, check=True)


if __name__ == "__main__":
    main()
