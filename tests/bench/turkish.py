"""Measure tr-nouns on a UniMorph file, or infer its table of marks from one.

python tests/bench/turkish.py score turkish-dev.tsv
python tests/bench/turkish.py marks turkish-train.tsv > grammars/tr-nouns/marks.tsv
"""

import itertools
import sys
from collections import defaultdict
from pathlib import Path

import slovoform
from slovoform.features import spell
from slovoform.grammar import Morpheme, read
from slovoform.importers.unimorph import read_rows

NUMBERS = {"SG": "Sing", "PL": "Plur", "S": "Sing", "P": "Plur"}
COPULAS = {
    "PRS": {"Tense": "Pres"},
    "PST": {"Tense": "Past"},
    "LGSPEC2": {"Tense": "Past", "Evident": "Nfh"},
}
UNVOICED = str.maketrans("bcdğ", "pçtk")


def features(tag):
    _, first, *rest = tag.split(";")
    if first == "LGSPEC1":
        (person, number), own, tense = rest
        subject = {"Person[subj]": person, "Number[subj]": NUMBERS[number]}
        return {"Case": "Nom", "Number": NUMBERS[own], **subject, **COPULAS[tense]}
    owner = {"Person[psor]": rest[1][3], "Number[psor]": NUMBERS[rest[1][4]]} if rest[1:] else {}
    return {"Case": first.title(), "Number": NUMBERS[rest[0]], **owner}


def nouns(path):
    return [row for row in read_rows(path) if row.tag.startswith("N;")]


def without(*tables):
    grammar = read("tr-nouns")
    stems, shapes = grammar.classes[-1].morphemes, grammar.inference["stem"].shapes
    for items in (stems, shapes):
        items[:] = [item for item in items if Path(item.place.file).name not in tables]
    return grammar


def is_right(morphology, lemma, row, fold=str):
    forms = morphology.generate(lemma, features(row.tag), limit=1)
    return [form.text for form in forms] == [fold(row.form)]


def score(path):
    rows = nouns(path)
    plain = [row for row in rows if " " not in row.lemma and "LGSPEC1" not in row.tag]
    for title, left_out in ("no marks", ["marks.tsv"]), ("marks from the training file", []):
        tr = slovoform.load(without("common.tsv", *left_out))
        for name, part in ("one-word case and possession", plain), ("all", rows):
            right = sum(is_right(tr, row.lemma, row) for row in part)
            print(f"{title}, {name}: {right} of {len(part)}, {right / len(part):.1%}")


def candidates(lemma):
    """Stems and their marks, the plainest first."""
    stems = [(lemma, {})]
    if " " in lemma and lemma[-1] in "ıiuü":
        bare = lemma[:-1]
        forms = [bare, bare.removesuffix("s"), bare[:-1] + bare[-1].translate(UNVOICED)]
        forms += [bare[:-1] + lemma[-1] + bare[-1]]
        stems += [(form, {"Compound": "Yes"}) for form in dict.fromkeys(forms)]
    choices = [{}, {"voicing": "yes"}], [{}, {"harmony": "front"}]
    changes = [{}, *({"change": change} for change in ("drop", "double", "y"))]
    found = [
        (form, {"pos": "NOUN", **own, **voicing, **harmony, **change})
        for (form, own), voicing, harmony, change in itertools.product(stems, *choices, changes)
    ]
    return sorted(found, key=lambda item: len(item[1]))


def marks(path):
    grammar = without("common.tsv", "marks.tsv")
    bare, paradigms = slovoform.load(grammar), defaultdict(list)
    for row in nouns(path):
        paradigms[bare.fold(row.lemma)].append(row)

    def hits(morphology, key, lemma):
        return sum(is_right(morphology, key, row, bare.fold) for row in paradigms[lemma])

    missed = [lemma for lemma, rows in paradigms.items() if hits(bare, lemma, lemma) < len(rows)]
    trials = {
        lemma: {f"{lemma}{'-' * n}": stem for n, stem in enumerate(candidates(lemma), 1)}
        for lemma in missed
    }
    for own in trials.values():
        grammar.classes[-1].morphemes += [Morpheme(*stem, lemma=key) for key, stem in own.items()]
    tried, table = slovoform.load(grammar), {}
    for lemma, own in sorted(trials.items(), key=lambda item: -len(item[0])):
        best = max(own, key=lambda key: hits(tried, key, lemma))
        if hits(tried, best, lemma) > hits(bare, lemma, lemma):
            form, bundle = own[best]
            start = 0 if "Compound" in bundle else lemma.rfind(" ") + 1
            table[lemma[start:]] = f"{form[start:]}\t{spell(bundle).replace('|', ' ')}"
    print("# Nouns whose shape misleads, as tests/bench/turkish.py finds them in the training set.")
    print("lemma\tform\tfeatures", *(f"{key}\t{table[key]}" for key in sorted(table)), sep="\n")


if __name__ == "__main__":
    {"score": score, "marks": marks}[sys.argv[1]](sys.argv[2])
