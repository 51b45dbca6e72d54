"""Measure word formation on public pairs. The ranking is fitted to the odd rows, and not the even.

python tests/bench derivation DATA

DATA holds derivation/{uk,ru}-dev.tsv and treebanks/*-dev.conllu.
"""

import csv
import dataclasses
import sys
from pathlib import Path

import slovoform
from slovoform.grammar import read
from slovoform.grammar.formation import Formation
from slovoform.io import treebanks
from slovoform.text.tagger.evaluation import TreebankScorer

UNDERIVED = Path(__file__).parents[2] / "cases" / "underived.tsv"


def bases(morphology, path):
    scorer, ranks = TreebankScorer(morphology), {"suffix": [], "prefix": []}
    even = []
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        base, word, _, affix = line.split("\t")
        listed = (item for item in morphology.analyze(base) if item.source in ("lexicon", "rule"))
        if any(scorer.is_same_lemma(item.lemma, base) for item in listed):
            ours = dict.fromkeys(item.base.lower() for item in morphology.derive(word))
            rank = next(
                (n for n, found in enumerate(ours, 1) if scorer.is_same_lemma(found, base)), 0
            )
            ranks["prefix" if affix.endswith("-") else "suffix"].append(rank)
            even += [rank] * (number % 2 == 0)
    for title, part in {path.name: sum(ranks.values(), []), **ranks, "even rows": even}.items():  # noqa: RUF017
        shares = (sum(0 < rank <= most for rank in part) / len(part) for most in (1, 3, 99))
        print(
            "  {}: {:,} pairs; first {:.1%}, in three {:.1%}, at all {:.1%}".format(
                title, len(part), *shares
            )
        )


def inventions(morphology):
    with UNDERIVED.open(encoding="utf-8") as table:
        rows = [
            row
            for row in csv.DictReader(table, delimiter="\t")
            if row["grammar"] == morphology.name
        ]
    words = [word for row in rows for word in row["words"].split()]
    invented = [f"{word}<{found[0].base}" for word in words if (found := morphology.derive(word))]
    print(
        f"  a base is invented for {len(invented)} of {len(words)} underived words:", *invented[::4]
    )


def unknown_words(morphology, paths):
    without = slovoform.load(dataclasses.replace(read(morphology.name), formation=Formation()))
    scorer = TreebankScorer(morphology)
    tokens = [token for path in paths for token in treebanks.words(path) if scorer.is_scored(token)]
    unknown = [t for t in tokens if any(r.source == "guess" for r in without.analyze(t.form))]
    derived = sum(morphology.analyze(token.form)[0].source == "derived" for token in unknown)
    right = [
        sum(scorer.is_same_lemma(m.lemmatize(t.form), t.lemma) for t in unknown)
        for m in (without, morphology)
    ]
    print(f"  of {len(unknown)} unknown tokens {derived} are derived;", end=" ")
    print(f"right lemmas go from {right[0]} to {right[1]}")


def main(data):
    for language in ("uk", "ru"):
        print(language)
        morphology = slovoform.load(language)
        bases(morphology, data / f"derivation/{language}-dev.tsv")
        inventions(morphology)
        unknown_words(morphology, sorted(data.glob(f"treebanks/{language}_*-dev.conllu")))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
