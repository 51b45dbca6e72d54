"""Fit grammars/LANGUAGE/formation/ranking.tsv, which weighs the bases that `derive` finds.

python build/fit_ranking.py DATA LANGUAGE...

It learns from the odd rows of DATA/derivation/LANGUAGE-dev.tsv and from formation-labels.tsv.
The grammar must have some ranking already, though its scores play no part.
"""

import argparse
import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import slovoform
from slovoform.formation import ranking
from slovoform.io import files
from slovoform.io.tables import Columns, read_table
from slovoform.text.tagger.evaluation import Judge

HERE = Path(__file__).parent
PENALTY = 0.7
"""On the square of each score."""
WEIGHTS = {"pair": 1.0, "derived": 0.5, "underived": 2.0}
OTHER_FORM = 0.2
FEWEST_WORDS, LEAST_SCORE = 2, 0.02
ROUNDS, PACE = 200, 0.3
VETO = -20.0
LEANING = {"uk": 0.8}
"""Added to the odds of having a base: more true bases are found, and more are invented."""

HEADER = """\
# Made by build/fit_ranking.py. Fitted on model-labelled words, and on UniMorph's derivations,
# which come from Wiktionary. Licence: CC BY-SA 3.0.
clue\tscore
"""


class Example(NamedTuple):
    word: str
    clues: list[set[str]]
    """Of each candidate."""
    right: list[bool]
    """If none is, the word has no base."""
    weight: float


def examples(morphology: slovoform.Morphology, pairs: Path) -> Iterator[Example]:
    judge = Judge(morphology)

    def labelled(word: str, label: str, base: str = "") -> Iterator[Example]:
        """The word, and one other form of it that is no lemma."""
        forms = {form.text for form in morphology.generate(word, guess=False) if form.lemma == word}
        others = [text for text in sorted(forms) if morphology.lemmatize(text) == word != text]
        for text, weight in [(word, 1.0), *((text, OTHER_FORM) for text in others[:1])]:
            found = morphology._services.formation.candidates(text)
            right = [label == "derived" or judge.same(item.base_text, base) for item in found]
            if found and (any(right) or label == "underived"):
                clues = [ranking.clues(item, found) for item in found]
                yield Example(text, clues, right, weight * WEIGHTS[label])

    rows = [line.split("\t") for line in pairs.read_text(encoding="utf-8").splitlines()]
    for base, word, *_ in rows[::2]:
        yield from labelled(morphology.fold(word), "pair", base)
    held_out = {morphology.fold(row[1]) for row in rows[1::2]}
    for label, word in labels(morphology.name):
        if word not in held_out:
            yield from labelled(word, label)


def labels(language: str) -> Iterator[tuple[str, str]]:
    for row in read_table(HERE / "formation-labels.tsv", Columns(["grammar", "label", "words"])):
        if row.cells["grammar"] == language:
            yield from ((row.cells["label"], word) for word in row.cells["words"].split())


def fit(data: Sequence[Example]) -> dict[str, float]:
    """Maximise the likelihood of the right choices by AdaGrad. No base is a choice of no clues."""
    seen = Counter(clue for item in data for clue in set().union(*item.clues))
    of_one_word = ranking.UNDERIVED.format("")
    names = sorted(
        c for c, n in seen.items() if n >= FEWEST_WORDS and not c.startswith(of_one_word)
    )
    number = {name: at for at, name in enumerate(names)}
    choices = [
        (at, sorted(number[clue] for clue in clues if clue in number), right)
        for at, item in enumerate(data)
        for clues, right in [*zip(item.clues, item.right, strict=True), ((), not any(item.right))]
    ]
    owner, is_right = (np.array([choice[n] for choice in choices]) for n in (0, 2))
    rows = np.repeat(np.arange(len(choices)), [len(choice[1]) for choice in choices])
    columns = np.array(list(itertools.chain.from_iterable(choice[1] for choice in choices)))
    weight = np.array([item.weight for item in data])[owner]
    scores, squares = np.zeros(len(names)), np.full(len(names), 1e-8)
    for _ in range(ROUNDS):
        odds = np.exp(np.bincount(rows, scores[columns], len(choices)))
        wanted, given = (x / np.bincount(owner, x)[owner] for x in (odds * is_right, odds))
        slope = np.bincount(columns, (weight * (wanted - given))[rows], len(names))
        slope -= 2 * PENALTY * scores
        squares += slope**2
        scores += PACE * slope / np.sqrt(squares)
    kept = zip(names, scores.round(2).tolist(), strict=True)
    return {name: score for name, score in kept if abs(score) >= LEAST_SCORE}


def vetoes(data: Sequence[Example], scores: dict[str, float], language: str) -> dict[str, float]:
    """For the labelled words that would get a base all the same."""
    underived = {word for label, word in labels(language) if label == "underived"}
    return {
        ranking.UNDERIVED.format(item.word): VETO
        for item in data
        if item.word in underived and not any(item.right)
        if ranking.log_odds([sum(scores.get(c, 0.0) for c in each) for each in item.clues]) >= 0
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("languages", nargs="+", help="names of grammars, or their archives")
    options = parser.parse_args()
    for morphology in map(slovoform.load, options.languages):
        language = morphology.name
        data = list(examples(morphology, options.data / f"derivation/{language}-dev.tsv"))
        scores = fit(data)
        scores["always"] = round(scores.get("always", 0.0) + LEANING.get(language, 0.0), 2)
        scores |= vetoes(data, scores, language)
        rows = "".join(f"{clue}\t{score}\n" for clue, score in sorted(scores.items()))
        with files.replacing(
            HERE.parent / "grammars" / language / "formation/ranking.tsv"
        ) as stream:
            stream.write((HEADER + rows).encode())
        print(f"{language}: {len(scores):,} clues from {len(data):,} words")


if __name__ == "__main__":
    main()
