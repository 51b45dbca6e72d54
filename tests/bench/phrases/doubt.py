"""Measure how many wrong and right answers `doubt` flags, on phrases and names.

python tests/bench doubt DATA [--train] [--round-trip] [--misses]

A phrase makes the round trip of `bench phrases`, and is flagged if either way is. It is also wrong
if its nominative is not in the gold number, which the way back hides by asking for that number.
With --round-trip, only the round trip counts.

A name from a treebank is a run of people's names in one oblique case, which is declined from its
gold lemmas. The dev data also has the tables of `bench names`. A name is right if its first form is
the gold, or if the gold is the same reading's other dative or locative.
"""

import argparse
import itertools
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import slovoform
from bench.phrases import names, phrases
from slovoform.io import treebanks
from slovoform.text.tagger.evaluation import TreebankScorer

CASES_WITH_PARALLEL_ENDINGS = ("Dat", "Loc")


class Answer(NamedTuple):
    shown: str
    is_right: bool
    calls: list[list[slovoform.Reading]]
    """The results of each call that the answer took."""


def phrase_answers(morphology, path, checks_number):
    """Go through the round trips of a treebank's phrases."""
    for phrase in phrases.phrases(path):
        kind, forms = phrases.outcome(morphology, phrase)
        nominatives = morphology.inflect(phrase.text, "Case=Nom")
        calls = [nominatives]
        if nominatives:
            calls.append(morphology.generate(nominatives[0].text, phrase.wanted))
        is_right = kind in phrases.RIGHT_OUTCOMES
        if is_right and checks_number:
            is_right = has_gold_number(nominatives, phrase)
        yield Answer(f"{phrase.text} > {forms}", is_right, calls)


def has_gold_number(nominatives, phrase):
    """Tell whether the first nominative is spelt as one in the number of the gold head is."""
    gold = phrase.wanted.get("Number")
    spelt_alike = [form for form in nominatives if form.text == nominatives[0].text]
    return gold is None or any(form.features.get("Number", gold) == gold for form in spelt_alike)


def case_of_name(token):
    """Give the oblique case of a word of a person's name, and None for any other token."""
    features = token.features
    is_person = token.upos == "PROPN" and features.get("Animacy") == "Anim"
    if not is_person or features.get("Number") != "Sing" or features.get("Case") == "Nom":
        return None
    return features.get("Case")


def treebank_names(path):
    """List a treebank's distinct names, as rows like those of `bench names`."""
    rows = {}
    for tokens in treebanks.word_rows(path):
        for case, run in itertools.groupby(tokens, case_of_name):
            words = list(run)
            if case and all(word.form.istitle() and len(word.form) > 2 for word in words):
                name = " ".join(word.lemma.title() for word in words)
                form = " ".join(word.form for word in words)
                rows[name, case, form] = {"name": name, "Case": case, "form": form}
    return list(rows.values())


def name_answers(morphology, rows):
    """Decline each row's name. Only a row of one part tells its kind and gender."""
    plain = TreebankScorer(morphology).normalize
    for row in rows:
        given = ("NameType", "Gender", "Case") if "NameType" in row else ("Case",)
        found = morphology.decline_name(row["name"], {name: row[name] for name in given})
        accepted = found[:1]
        if row["Case"] in CASES_WITH_PARALLEL_ENDINGS:
            accepted = [form for form in found if form.features == found[0].features]
        is_right = plain(row["form"]) in [plain(form.text) for form in accepted]
        first = [form.text for form in found[:1]]
        yield Answer(f"{row['name']} {row['Case']} {row['form']} > {first}", is_right, [found])


def answer_sets(data, part, checks_number):
    """Go through the sets of one part of the data: the kind of each, its name, and its answers."""
    paths = sorted(data.glob(f"treebanks/*-{part}.conllu"))
    for path in paths:
        morphology = slovoform.load(path.name[:2])
        yield "phrases", path.stem, phrase_answers(morphology, path, checks_number)
    for path in paths:
        yield "names", path.stem, name_answers(slovoform.load(path.name[:2]), treebank_names(path))
    for path in sorted(data.glob(f"names/*-{part}.tsv")):
        yield "names", path.stem, name_answers(slovoform.load(path.name[:2]), names.table(path))


def counted(answers, shows_misses):
    """Count the wrong and the right answers, and how many of each are flagged."""
    counts = Counter()
    for answer in answers:
        reason = next(filter(None, map(slovoform.doubt, answer.calls)), None)
        kinds = ["right" if answer.is_right else "wrong"]
        if not answer.is_right and all(answer.calls):
            kinds.append("wrong with a result")
        for kind in kinds:
            counts[kind] += 1
            counts[kind, "flagged"] += reason is not None
        if shows_misses and answer.is_right == (reason is not None):
            print(f"  {kinds[0]}: {answer.shown}: {reason}")
    return counts


def report(title, counts):
    shares = []
    for kind in "wrong", "wrong with a result", "right":
        if counts[kind]:
            shares.append(f"{counts[kind, 'flagged'] / counts[kind]:.1%} of {counts[kind]} {kind}")
    print(f"{title}: flags {', '.join(shares)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--train", action="store_true", help="use the training files instead")
    parser.add_argument("--round-trip", action="store_true", help="let a nominative's number pass")
    parser.add_argument(
        "--misses", action="store_true", help="list wrong answers with no flag, and right with one"
    )
    options = parser.parse_args()
    totals = {"phrases": Counter(), "names": Counter()}
    part = "train" if options.train else "dev"
    for kind, name, answers in answer_sets(options.data, part, not options.round_trip):
        counts = counted(answers, options.misses)
        report(f"{kind} of {name}", counts)
        totals[kind] += counts
    for kind, counts in totals.items():
        report(f"all {kind}", counts)
    report("all", sum(totals.values(), Counter()))


if __name__ == "__main__":
    main()
