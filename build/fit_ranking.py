"""Fit grammars/LANGUAGE/formation/ranking.tsv, which weighs the bases that `derive` finds.

python build/fit_ranking.py DATA LANGUAGE...

The model is the log-linear one of `slovoform.formation.ranking`. It learns from the odd rows of
DATA/derivation/LANGUAGE-dev.tsv and from formation-labels.tsv. The grammar must have some ranking
already, though its scores play no part.
"""

import argparse
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import slovoform
from slovoform.formation import ranking
from slovoform.io import files
from slovoform.io.tables import Columns, read_table
from slovoform.text.tagger.evaluation import TreebankScorer

HERE = Path(__file__).parent

WEIGHT_OF_LABEL = {"pair": 1.0, "derived": 0.5, "underived": 2.0}
"""A word labelled `derived` names no base, so it says less. Underived words are the fewest."""
WEIGHT_OF_INFLECTED_FORM = 0.2
"""Each word also teaches through one form that is no lemma, as people ask for those too."""
L2_PENALTY = 0.7
FEWEST_WORDS = 2
"""A feature of fewer words would only learn them by heart."""
LEAST_SCORE = 0.02
"""A score nearer to 0 is left out of the table."""
ROUNDS = 200
LEARNING_RATE = 0.3
VETO = -20.0
"""No sum of other scores outweighs this one."""
BIAS = {"uk": 0.8}
"""Added to the log-odds of having a base: more true bases are found, and more are invented."""

HEADER = """\
# Made by build/fit_ranking.py. Fitted on model-labelled words, and on UniMorph's derivations,
# which come from Wiktionary. Licence: CC BY-SA 3.0.
clue\tscore
"""


class Choice(NamedTuple):
    """One answer for a word: a candidate base, or with no features, having no base."""

    features: set[str]
    is_right: bool


class Example(NamedTuple):
    """A word to learn from, with the bases that the models of word formation offer for it."""

    word: str
    candidates: list[Choice]
    weight: float

    @property
    def has_base(self) -> bool:
        return any(candidate.is_right for candidate in self.candidates)

    @property
    def choices(self) -> list[Choice]:
        return [*self.candidates, Choice(set(), is_right=not self.has_base)]


def examples(morphology: slovoform.Morphology, pairs: Path) -> Iterator[Example]:
    """Make examples of the odd pairs, and of the labelled words that no even pair holds out."""
    scorer = TreebankScorer(morphology)
    rows = [line.split("\t") for line in pairs.read_text(encoding="utf-8").splitlines()]
    for base, word, *_ in rows[::2]:
        yield from examples_of_word(morphology, scorer, morphology.fold(word), "pair", base)
    held_out = {morphology.fold(word) for _, word, *_ in rows[1::2]}
    for label, word in labels(morphology.name):
        if word not in held_out:
            yield from examples_of_word(morphology, scorer, word, label)


def examples_of_word(
    morphology: slovoform.Morphology, scorer: TreebankScorer, word: str, label: str, base: str = ""
) -> Iterator[Example]:
    """Make an example of a lemma and one of an inflected form, where a right answer is on offer."""
    weights = {word: 1.0}
    if form := inflected_form(morphology, word):
        weights[form] = WEIGHT_OF_INFLECTED_FORM
    for text, weight in weights.items():
        found = morphology._services.formation.candidates(text)
        candidates = []
        for candidate in found:
            is_right = label == "derived" or scorer.is_same_lemma(candidate.base_text, base)
            candidates.append(Choice(ranking.features(candidate, found), is_right))
        example = Example(text, candidates, weight * WEIGHT_OF_LABEL[label])
        if candidates and (example.has_base or label == "underived"):
            yield example


def inflected_form(morphology: slovoform.Morphology, lemma: str) -> str | None:
    """Find the first form in the alphabet that differs from the lemma and leads back to it."""
    forms = {form.text for form in morphology.generate(lemma, guess=False) if form.lemma == lemma}
    for text in sorted(forms - {lemma}):
        if morphology.lemmatize(text) == lemma:
            return text
    return None


def labels(language: str) -> Iterator[tuple[str, str]]:
    """Give each labelled word of a language, after its label."""
    for row in read_table(HERE / "formation-labels.tsv", Columns(["grammar", "label", "words"])):
        if row.cells["grammar"] == language:
            for word in row.words("words"):
                yield row.cells["label"], word


def frequent_features(data: Sequence[Example]) -> list[str]:
    """List the features that enough words have. Those of a single lemma are for vetoes alone."""
    counts: Counter[str] = Counter()
    for example in data:
        counts.update(set().union(*(candidate.features for candidate in example.candidates)))
    of_one_lemma = ranking.UNDERIVED.format("")
    return sorted(
        name
        for name, count in counts.items()
        if count >= FEWEST_WORDS and not name.startswith(of_one_lemma)
    )


def fit(data: Sequence[Example]) -> dict[str, float]:
    """Find the scores that make the right choices likeliest, by AdaGrad."""
    names = frequent_features(data)
    number_of = {name: number for number, name in enumerate(names)}

    # These four have an item for each choice of each example.
    choices = [choice for example in data for choice in example.choices]
    example_of = np.repeat(np.arange(len(data)), [len(example.choices) for example in data])
    is_right = np.array([choice.is_right for choice in choices])
    weight = np.array([example.weight for example in data])[example_of]

    # A sparse matrix of ones, with a row for each choice and a column for each feature.
    cells = [
        (row, number_of[name])
        for row, choice in enumerate(choices)
        for name in sorted(choice.features & number_of.keys())
    ]
    rows, columns = np.array(cells).T

    def shares(odds: np.ndarray) -> np.ndarray:
        """Scale the odds so that they add up to 1 within each example."""
        return odds / np.bincount(example_of, odds)[example_of]

    scores = np.zeros(len(names))
    squared_gradients = np.full(len(names), 1e-8)  # Not 0, since it is divided by.
    for _ in range(ROUNDS):
        odds = np.exp(np.bincount(rows, scores[columns], len(choices)))
        error = weight * (shares(odds * is_right) - shares(odds))
        gradient = np.bincount(columns, error[rows], len(names))
        gradient -= 2 * L2_PENALTY * scores
        squared_gradients += gradient**2
        scores += LEARNING_RATE * gradient / np.sqrt(squared_gradients)

    rounded = zip(names, scores.round(2).tolist(), strict=True)
    return {name: score for name, score in rounded if abs(score) >= LEAST_SCORE}


def vetoes(data: Sequence[Example], scores: dict[str, float], language: str) -> dict[str, float]:
    """Veto the bases of the words that are labelled underived, and would get one all the same."""
    underived = {word for label, word in labels(language) if label == "underived"}
    found = {}
    for example in data:
        if example.word in underived and not example.has_base:
            sums = [ranking.score_of(choice.features, scores) for choice in example.candidates]
            if ranking.log_odds(sums) >= 0:
                found[ranking.UNDERIVED.format(example.word)] = VETO
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("languages", nargs="+", help="names of grammars, or their archives")
    options = parser.parse_args()
    for morphology in map(slovoform.load, options.languages):
        language = morphology.name
        data = list(examples(morphology, options.data / f"derivation/{language}-dev.tsv"))
        scores = fit(data)
        scores["always"] = round(scores.get("always", 0.0) + BIAS.get(language, 0.0), 2)
        scores |= vetoes(data, scores, language)

        rows = "".join(f"{name}\t{score}\n" for name, score in sorted(scores.items()))
        table = HERE.parent / "grammars" / language / "formation/ranking.tsv"
        files.write_text(table, HEADER + rows)
        print(f"{language}: {len(scores):,} features from {len(data):,} words")


if __name__ == "__main__":
    main()
