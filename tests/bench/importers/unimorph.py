"""Import each language's training file, check that nothing is lost, and score on its dev file.

python tests/bench unimorph FOLDER [LANGUAGE...]

FOLDER holds LANGUAGE-train.tsv and LANGUAGE-dev.tsv. The peer is a longest-suffix analogy.
"""

import contextlib
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

import slovoform
from slovoform.compiler.guessers.affix_changes import AffixChange
from slovoform.importers.unimorph import import_rows, read_rows


def longest_suffix(rows):
    counts = defaultdict(Counter)
    for lemma, form, tag in rows:
        change = AffixChange.between(lemma, form)
        for start in range(len(lemma) - len(change.old) + 1):
            counts[tag, lemma[start:]][change] += 1

    def inflect(lemma, tag):
        for start in range(len(lemma) + 1):
            for (old, new), _ in counts[tag, lemma[start:]].most_common(1):
                return lemma.removesuffix(old) + new
        return lemma

    return inflect


def is_kept(morphology, row):
    forms = morphology.generate(row.lemma, row.tag, guess=False)
    readings = morphology.analyze(row.form, guess=False)
    return row.form in [form.text for form in forms] and (row.lemma, row.tag) in [
        (reading.lemma, str(reading.features)) for reading in readings
    ]


def first_form(morphology, lemma, tag):
    with contextlib.suppress(slovoform.FeatureError):
        return next((form.text for form in morphology.generate(lemma, tag)), None)


def main(folder, *languages):
    for train in sorted(Path(folder).glob("*-train.tsv")):
        if (language := train.name.removesuffix("-train.tsv")) in (languages or [language]):
            rows, dev = read_rows(train), read_rows(train.with_name(f"{language}-dev.tsv"))
            with tempfile.TemporaryDirectory() as scratch:
                import_rows(train, scratch)
                slovoform.compile(scratch, f"{scratch}/x.far")
                morphology, peer = slovoform.load(f"{scratch}/x.far"), longest_suffix(rows)
            lost = sum(not is_kept(morphology, row) for row in rows)
            ours = sum(first_form(morphology, lemma, tag) == form for lemma, form, tag in dev)
            theirs = sum(peer(lemma, tag) == form for lemma, form, tag in dev)
            print(
                f"{language}: {lost} rows lost; {ours / len(dev):.1%}, peer {theirs / len(dev):.1%}"
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
