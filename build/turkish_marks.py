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
from slovoform.errors import Place
from slovoform.features import spell
from slovoform.grammar import Grammar, Morpheme, read
from slovoform.importers.unimorph import UnimorphRow, read_rows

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
POSSESSIVE_VOWELS = "ıiuü"
"""A compound noun ends in a possessive suffix, which is one of these, after a vowel with an s."""
# A stem has one choice from each of these lists, of which the first is no mark.
VOICINGS: list[dict[str, str]] = [{}, {"voicing": "yes"}]
HARMONIES: list[dict[str, str]] = [{}, {"harmony": "front"}]
CHANGES: list[dict[str, str]] = [{}, {"change": "drop"}, {"change": "double"}, {"change": "y"}]


class MarkedStem(NamedTuple):
    """A stem, with the marks that tell the rules how to inflect it."""

    form: str
    marks: dict[str, str]


Paradigms = dict[str, list[UnimorphRow]]
"""The rows of the UniMorph file, by their folded lemma."""


def features_of(tag: str) -> dict[str, str]:
    """Turn a UniMorph tag, such as `N;DAT;SG;PSS1P`, into the grammar's features."""
    _, first, *rest = tag.split(";")
    if first == "LGSPEC1":  # The noun is a predicate.
        subject_tag, number, tense = rest
        person, subject_number = subject_tag  # Two characters, as in `1S`.
        subject = {"Person[subj]": person, "Number[subj]": NUMBERS[subject_number]}
        return {"Case": "Nom", "Number": NUMBERS[number], **subject, **COPULAS[tense]}
    number, *owners = rest
    features = {"Case": first.title(), "Number": NUMBERS[number]}
    for owner in owners:
        person, owner_number = owner.removeprefix("PSS")
        features |= {"Person[psor]": person, "Number[psor]": NUMBERS[owner_number]}
    return features


def nouns_in(path: str) -> list[UnimorphRow]:
    """Read the rows of a UniMorph file that are forms of nouns."""
    return [row for row in read_rows(path) if row.tag.startswith("N;")]


def grammar_without(*tables: str) -> Grammar:
    """Read tr-nouns, and drop the stems that come from these of its tables."""
    grammar = read("tr-nouns")
    stems = grammar.classes[-1]
    inference = grammar.inference["stem"]

    def is_kept(place: Place) -> bool:
        return Path(place.file).name not in tables

    stems.morphemes = [stem for stem in stems.morphemes if is_kept(stem.place)]
    inference.shapes = [shape for shape in inference.shapes if is_kept(shape.place)]
    return grammar


def is_right(
    morphology: slovoform.Morphology, lemma: str, row: UnimorphRow, fold: Callable[[str], str] = str
) -> bool:
    """Tell whether the first form of `lemma` in the row's cell is the row's form."""
    forms = morphology.generate(lemma, features_of(row.tag), limit=1)
    return [form.text for form in forms] == [fold(row.form)]


def count_right(morphology: slovoform.Morphology, lemma: str, rows: list[UnimorphRow]) -> int:
    """Count the rows whose form the grammar generates from `lemma`."""
    right_rows = [row for row in rows if is_right(morphology, lemma, row, morphology.fold)]
    return len(right_rows)


def compound_stems(lemma: str) -> list[MarkedStem]:
    """List the stems that a compound may have before its possessive suffix, if it looks like one.

    The suffix may have brought an s, voiced the last consonant, or made the last vowel drop.
    """
    if " " not in lemma or lemma[-1] not in POSSESSIVE_VOWELS:
        return []
    bare = lemma[:-1]
    suffix_vowel = lemma[-1]
    last_letter = bare[-1]
    unvoiced = bare[:-1] + last_letter.translate(UNVOICED)
    with_vowel_restored = bare[:-1] + suffix_vowel + last_letter
    forms = dict.fromkeys([bare, bare.removesuffix("s"), unvoiced, with_vowel_restored])
    return [MarkedStem(form, {"Compound": "Yes"}) for form in forms]


def candidate_stems(lemma: str) -> list[MarkedStem]:
    """List every stem with marks that the noun might have, those with the fewest marks first."""
    stems = [MarkedStem(lemma, {}), *compound_stems(lemma)]
    candidates = []
    for stem, voicing, harmony, change in itertools.product(stems, VOICINGS, HARMONIES, CHANGES):
        marks = {"pos": "NOUN", **stem.marks, **voicing, **harmony, **change}
        candidates.append(MarkedStem(stem.form, marks))
    return sorted(candidates, key=lambda stem: len(stem.marks))


def add_candidates(grammar: Grammar, lemma: str) -> dict[str, MarkedStem]:
    """Add a noun's candidate stems to the grammar, and return them by their trial lemmas.

    Each has a lemma of its own (ev-, ev--, and so on), so that one compile tries them all.
    """
    stems = grammar.classes[-1]
    candidates = {}
    for number, stem in enumerate(candidate_stems(lemma), 1):
        trial_lemma = lemma + "-" * number
        candidates[trial_lemma] = stem
        stems.morphemes.append(Morpheme(stem.form, stem.marks, lemma=trial_lemma))
    return candidates


def best_stems(
    grammar: Grammar, unmarked: slovoform.Morphology, paradigms: Paradigms
) -> dict[str, MarkedStem]:
    """Find the best stem of each noun that marks improve. `unmarked` is `grammar`, compiled."""
    unmarked_scores = {}
    candidates_by_lemma = {}
    for lemma, rows in paradigms.items():
        unmarked_scores[lemma] = count_right(unmarked, lemma, rows)
        if unmarked_scores[lemma] < len(rows):
            candidates_by_lemma[lemma] = add_candidates(grammar, lemma)
    with_candidates = slovoform.load(grammar)

    best = {}
    for lemma, candidates in candidates_by_lemma.items():
        scores = {
            trial: count_right(with_candidates, trial, paradigms[lemma]) for trial in candidates
        }
        # Of equal scores the first wins, which has the fewest marks.
        winner = max(scores, key=scores.__getitem__)
        if scores[winner] > unmarked_scores[lemma]:
            best[lemma] = candidates[winner]
    return best


def by_marked_word(stems: dict[str, MarkedStem]) -> dict[str, MarkedStem]:
    """Give the marks of a phrase to its last word, which inflects. A compound stays whole."""
    marked_words = {}
    # The shortest comes last, so that a noun's own marks replace those from a phrase with it.
    for lemma in sorted(stems, key=len, reverse=True):
        stem = stems[lemma]
        start = 0 if "Compound" in stem.marks else lemma.rfind(" ") + 1
        marked_words[lemma[start:]] = MarkedStem(stem.form[start:], stem.marks)
    return marked_words


def main(path: str) -> None:
    """Print the table of marks for the nouns of a UniMorph file."""
    grammar = grammar_without("common.tsv", "marks.tsv")
    unmarked = slovoform.load(grammar)
    paradigms: Paradigms = defaultdict(list)
    for row in nouns_in(path):
        paradigms[unmarked.fold(row.lemma)].append(row)

    table = by_marked_word(best_stems(grammar, unmarked, paradigms))
    print(HEADER)
    for lemma in sorted(table):
        stem = table[lemma]
        print(lemma, stem.form, spell(stem.marks).replace("|", " "), sep="\t")


if __name__ == "__main__":
    main(sys.argv[1])
