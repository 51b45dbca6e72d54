"""Measure `uk-participles` against the dictionary.

python tests/bench participles [--misses] [--round-trip]
"""

import argparse
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

import slovoform
from slovoform.grammar import read
from slovoform.importers.pymorphy import dictionary as pymorphy

GRAMMAR, PACKAGE = "uk-participles", "pymorphy3-dicts-uk"
ASPECTS = {"perf": "Perf", "impf": "Imp"}
COMPOUND_START = re.compile("...[ое]$|пів$|-$|^(всюди|супер|архі|анти)$")


def entries(dictionary, *tags):
    return [(stem, cells) for cells, stems in dictionary.groups(frozenset(tags)) for stem in stems]


def verbs(dictionary):
    """Each verb's infinitive and aspect, with its -но/-то forms if it has any."""
    found = defaultdict(set)
    for stem, cells in entries(dictionary, "VERB"):
        aspect = next((ASPECTS[tag] for tag in ASPECTS if tag in cells[0].tags), None)
        if aspect and re.search("ти(ся)?$", cells[0].spell(stem)):
            impersonal = {cell.spell(stem) for cell in cells if "Impe" in cell.tags}
            found[cells[0].spell(stem), aspect] |= impersonal
    return found


def impersonal_forms(grammar, dictionary, show):
    expected = {verb: forms for verb, forms in verbs(dictionary).items() if forms}
    first = among = given = 0
    for (lemma, aspect), forms in expected.items():
        ours = [form.text for form in grammar.generate(lemma, f"Person=0|Aspect={aspect}")]
        given += len(ours)
        first += bool(ours) and ours[0] in forms
        among += bool(forms.intersection(ours))
        if show and not forms.intersection(ours[:1]):
            print(f"  {lemma} {aspect}: {' '.join(ours)}, not {' '.join(sorted(forms))}")
    count = len(expected)
    print(f"  {count:,} verbs: first {first / count:.2%}, among {among / count:.2%}, ", end="")
    print(f"{given / count:.3f} forms a verb")


def trace(grammar, dictionary, tag, voice, show):
    def is_traced(word):
        return bool(grammar.analyze(word, f"Voice={voice}", guess=False))

    def cause(word):
        if any(
            COMPOUND_START.search(word[:n]) and is_traced(word[n:]) for n in range(3, len(word))
        ):
            return "compounds of a traced participle"
        if re.search("(ш|щ|м)ий$", word):
            return "in -ший, -щий or -мий, which the norm rejects"
        if grammar.analyze(word, guess=False):
            return "traced with the other voice"
        guesses = grammar.analyze(word, f"Voice={voice}")
        return "regular, from a verb the dictionary lacks" if guesses else "other"

    words = {cells[0].spell(stem) for stem, cells in entries(dictionary, "ADJF", tag)}
    rest = {word: cause(word) for word in sorted(words) if not is_traced(word)}
    print(f"{voice}: {len(words) - len(rest):,} of {len(words):,} traced to a verb")
    for reason, count in Counter(rest.values()).most_common():
        examples = [word for word in rest if rest[word] == reason]
        step = 1 if show else max(1, count // 4)
        print(f"  {count:,} {reason}: {' '.join(examples[::step])}")


def round_trip(grammar, dictionary):
    forms = lost = barren = 0
    lemmas = sorted({lemma for lemma, _ in verbs(dictionary)})
    for lemma in lemmas:
        paradigm = grammar.paradigm(lemma, guess=False)
        texts = {form.text for form in paradigm}
        back = {reading[:4] for text in texts for reading in grammar.analyze(text)}
        forms, barren = forms + len(paradigm), barren + (not paradigm)
        lost += sum(form[:4] not in back for form in paradigm)
    print(f"Round trip: {len(lemmas):,} verbs, {barren} with no form; {forms:,} forms, {lost} lost")
    return lost


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--misses", action="store_true", help="list every miss")
    parser.add_argument("--round-trip", action="store_true", help="analyse every generated form")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        archive, started = Path(folder, "x.far"), time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "slovoform", "compile", GRAMMAR, "-o", archive], check=True
        )
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
        print(f"Compiled in {time.perf_counter() - started:.0f} s and {peak:.0f} MB")
        grammar = slovoform.load(archive)
    dictionary = pymorphy.read(PACKAGE)
    roots = {shape.ending for shape in read(GRAMMAR).inference["stem"].shapes if shape.listed_root}
    print(f"-но/-то forms with attestation off, and {len(roots)} listed roots")
    impersonal_forms(slovoform.load(GRAMMAR, attestation=False), dictionary, options.misses)
    print("-но/-то forms with attestation on")
    impersonal_forms(grammar, dictionary, False)
    trace(grammar, dictionary, "pssv", "Pass", options.misses)
    trace(grammar, dictionary, "actv", "Act", options.misses)
    return bool(options.round_trip and round_trip(grammar, dictionary))


if __name__ == "__main__":
    sys.exit(main())
