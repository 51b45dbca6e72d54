"""Write tr-nouns/marks.tsv: the nouns of a UniMorph file whose shape misleads the rules.

python build/turkish_marks.py turkish-train.tsv > grammars/tr-nouns/marks.tsv

Each noun that the bare rules get wrong is tried with every set of marks, and keeps the best.
"""

import itertools
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import slovoform
from slovoform.features import spell
from slovoform.grammar import Grammar, Morpheme, read
from slovoform.importers.unimorph import Row, read_rows

HEADER = """\
# Nouns whose shape misleads, as build/turkish_marks.py finds them in the training set.
lemma\tform\tfeatures"""
NUMBERS = {"SG": "Sing", "PL": "Plur", "S": "Sing", "P": "Plur"}
COPULAS = {
    "PRS": {"Tense": "Pres"},
    "PST": {"Tense": "Past"},
    "LGSPEC2": {"Tense": "Past", "Evident": "Nfh"},
}
UNVOICED = str.maketrans("bcdğ", "pçtk")
VOICINGS: list[dict[str, str]] = [{}, {"voicing": "yes"}]
HARMONIES: list[dict[str, str]] = [{}, {"harmony": "front"}]
CHANGES: list[dict[str, str]] = [{}, {"change": "drop"}, {"change": "double"}, {"change": "y"}]


class MarkedStem(NamedTuple):
    form: str
    marks: dict[str, str]


def features_of(tag: str) -> dict[str, str]:
    """Turn a UniMorph tag, such as `N;DAT;SG;PSS1P`, into the grammar's features."""
    _, first, *rest = tag.split(";")
    if first == "LGSPEC1":  # The noun is a predicate.
        (person, subject_number), number, tense = rest
        subject = {"Person[subj]": person, "Number[subj]": NUMBERS[subject_number]}
        return {"Case": "Nom", "Number": NUMBERS[number], **subject, **COPULAS[tense]}
    number, *owners = rest
    features = {"Case": first.title(), "Number": NUMBERS[number]}
    for owner in owners:
        person, owner_number = owner.removeprefix("PSS")
        features |= {"Person[psor]": person, "Number[psor]": NUMBERS[owner_number]}
    return features


def nouns_in(path: str) -> list[Row]:
    return [row for row in read_rows(path) if row.tag.startswith("N;")]


def grammar_without(*tables: str) -> Grammar:
    """Read tr-nouns, and drop the stems that come from these of its tables."""
    grammar = read("tr-nouns")
    stems = grammar.classes[-1]
    inference = grammar.inference["stem"]
    stems.morphemes = [m for m in stems.morphemes if Path(m.place.file).name not in tables]
    inference.shapes = [s for s in inference.shapes if Path(s.place.file).name not in tables]
    return grammar


def is_right(
    morphology: slovoform.Morphology, lemma: str, row: Row, fold: Callable[[str], str] = str
) -> bool:
    """Tell whether the first form of `lemma` in the row's cell is the row's form."""
    forms = morphology.generate(lemma, features_of(row.tag), limit=1)
    return [form.text for form in forms] == [fold(row.form)]


def candidate_stems(lemma: str) -> list[MarkedStem]:
    """Every stem with marks that the noun might have, those with the fewest marks first."""
    stems = [MarkedStem(lemma, {})]
    if " " in lemma and lemma[-1] in "ıiuü":  # A compound ends in a possessive suffix.
        bare = lemma[:-1]
        unvoiced = bare[:-1] + bare[-1].translate(UNVOICED)
        with_dropped_vowel = bare[:-1] + lemma[-1] + bare[-1]
        forms = dict.fromkeys([bare, bare.removesuffix("s"), unvoiced, with_dropped_vowel])
        stems += [MarkedStem(form, {"Compound": "Yes"}) for form in forms]
    candidates = [
        MarkedStem(stem.form, {"pos": "NOUN", **stem.marks, **voicing, **harmony, **change})
        for stem, voicing, harmony, change in itertools.product(stems, VOICINGS, HARMONIES, CHANGES)
    ]
    return sorted(candidates, key=lambda stem: len(stem.marks))


def main(path: str) -> None:
    grammar = grammar_without("common.tsv", "marks.tsv")
    unmarked = slovoform.load(grammar)
    paradigms = defaultdict(list)
    for row in nouns_in(path):
        paradigms[unmarked.fold(row.lemma)].append(row)

    def right_forms(morphology: slovoform.Morphology, listed_as: str, lemma: str) -> int:
        return sum(is_right(morphology, listed_as, row, unmarked.fold) for row in paradigms[lemma])

    # One compile tries all candidates, each under a lemma of its own: ev-, ev--, and so on.
    trials: dict[str, dict[str, MarkedStem]] = {}
    for lemma, rows in paradigms.items():
        if right_forms(unmarked, lemma, lemma) < len(rows):
            numbered = enumerate(candidate_stems(lemma), 1)
            trials[lemma] = {lemma + "-" * number: stem for number, stem in numbered}
            for name, stem in trials[lemma].items():
                grammar.classes[-1].morphemes.append(Morpheme(stem.form, stem.marks, lemma=name))
    with_trials = slovoform.load(grammar)

    table = {}
    # The shortest comes last, so that a noun's own marks replace those from a phrase with it.
    for lemma in sorted(trials, key=len, reverse=True):
        best = max(trials[lemma], key=lambda name: right_forms(with_trials, name, lemma))
        if right_forms(with_trials, best, lemma) > right_forms(unmarked, lemma, lemma):
            stem = trials[lemma][best]
            start = 0 if "Compound" in stem.marks else lemma.rfind(" ") + 1
            table[lemma[start:]] = stem.form[start:], spell(stem.marks).replace("|", " ")
    print(HEADER)
    for lemma in sorted(table):
        print(lemma, *table[lemma], sep="\t")


if __name__ == "__main__":
    main(sys.argv[1])
