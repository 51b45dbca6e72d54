"""Guess cell by cell, for lexicons whose paradigms are partial.

For each tag, the changes from lemma to form are counted by the lemma's first and last letters. That
serves for any word. A known word has more to go by: its other forms, and how other words get from
those cells to the missing one. Each of the two has a tier.
"""

import functools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.compiler.guessers.affix_changes import (
    ENDING_CONTEXT,
    AffixChange,
    EndingModel,
    FormPredictor,
    WordPair,
)
from slovoform.compiler.lexicon.lexicon_tries import (
    Beams,
    KeyedPath,
    StemJoiner,
    rounded,
    start_state,
)
from slovoform.labels import EPSILON, Kind
from slovoform.lexicon.paradigms import Lexicon
from slovoform.network.trie_builder import FINAL

KNOWN_TIER = "guess/known"
UNKNOWN_TIER = "guess"
BEAMS = Beams(analysis=6.0, generation=1e6)
"""Analysis keeps the guesses within half a letter's weight of the best. Generation prunes nothing,
since each cell has analogies of its own length, and a beam would drop whole cells."""
_LETTER_WEIGHT = 12.0
"""For each letter that no analogy covers. It is high enough for the longest analogy to win."""
_KNOWN_WEIGHT = 5.0
"""The weight of every guess at a known word. A cell gets only one, so they need no ranking."""
_FEWEST_PAIRS = 2
"""This many words must have both of two cells, for one cell to predict the other."""
_LEAST_SHARE = 0.2
"""A change needs this share of the probability of the best one for its end. It keeps the rare
changes, which every longer end inherits by smoothing, out of the transducer."""
_RARITY_SHARE = 0.5
"""The share of -log P(end | cell) that a guess carries. Analysis then prefers the cells in which
such an end is common, without letting that outweigh the probability of the change."""

_CellToCellModels = Mapping[str, Mapping[str, EndingModel]]
"""By a source tag and a target tag, how words get from the form of one to that of the other."""


class _PartialParadigm(NamedTuple):
    """A word's lemma, and its preferred form for each tag that it has."""

    lemma: str
    forms: dict[str, str]


class _WeightedTag(NamedTuple):
    """A cell in which some change of prefix occurs, and -log of its probability there."""

    tag: str
    weight: float


def add_guessers(joiner: StemJoiner, letters: str) -> dict[str, int]:
    """Add the two guessers to the joiner's network, and return their start states by tier."""
    paradigms = _partial_paradigms(joiner.lexicon)
    cell_to_cell = _cell_to_cell_models(paradigms)
    predictors = _form_predictors(paradigms, cell_to_cell)
    network = joiner.network
    tries = {
        KNOWN_TIER: network.trie(_known_word_paths(joiner, paradigms, cell_to_cell, predictors)),
        UNKNOWN_TIER: network.trie(_unknown_word_paths(joiner, predictors, letters)),
    }
    return {tier: start_state(network, trie) for tier, trie in tries.items()}


def _partial_paradigms(lexicon: Lexicon) -> list[_PartialParadigm]:
    """Spell out the words of a lexicon."""
    paradigms = []
    for word in lexicon.words:
        # In reverse, so that the first form of a cell overwrites the others.
        forms = {tag: text for text, tag in reversed(lexicon.forms(word))}
        paradigms.append(_PartialParadigm(lexicon.lemma(word), forms))
    return paradigms


def _cell_to_cell_models(paradigms: Sequence[_PartialParadigm]) -> _CellToCellModels:
    """Learn a model for each ordered pair of cells that enough words have both of."""
    pairs: dict[str, dict[str, list[WordPair]]] = defaultdict(lambda: defaultdict(list))
    for _, forms in paradigms:
        for source in forms:
            for target in sorted(forms.keys() - {source}):
                pairs[source][target].append((forms[source], forms[target]))
    models = {}
    for source, pairs_by_target in pairs.items():
        models[source] = {
            target: EndingModel(examples)
            for target, examples in pairs_by_target.items()
            if len(examples) >= _FEWEST_PAIRS
        }
    return models


def _form_predictors(
    paradigms: Sequence[_PartialParadigm], cell_to_cell: _CellToCellModels
) -> dict[str, FormPredictor]:
    """Learn how each cell is made of the lemma. Syncretic cells share their examples."""
    syncretic_tags = {}
    for source, models in cell_to_cell.items():
        syncretic_tags[source] = [tag for tag, model in models.items() if model.is_identity()]

    pairs_by_tag = defaultdict(list)
    for lemma, forms in paradigms:
        implied_forms = {}
        for source, text in forms.items():
            for tag in syncretic_tags.get(source, ()):
                implied_forms[tag] = text
        for tag, text in (implied_forms | forms).items():
            pairs_by_tag[tag].append((lemma, text))
    return {tag: FormPredictor(pairs) for tag, pairs in pairs_by_tag.items()}


def _known_word_paths(
    joiner: StemJoiner,
    paradigms: Sequence[_PartialParadigm],
    cell_to_cell: _CellToCellModels,
    predictors: Mapping[str, FormPredictor],
) -> Iterator[KeyedPath]:
    """Yield the missing forms for which a word's other forms outvote the analogy of its lemma.

    Where the two agree, the tier for unknown words gives the same form, and nothing is stored.
    """
    for lemma, forms in paradigms:
        for tag, votes in sorted(_votes_of_forms(forms, cell_to_cell).items()):
            by_lemma = predictors[tag].predictions(lemma)
            _add_votes(votes, by_lemma)
            winner = _likeliest(votes)
            if winner and winner != _likeliest(by_lemma):
                yield _changed_path(
                    joiner, lemma, AffixChange.between(lemma, winner), tag, _KNOWN_WEIGHT
                )


def _votes_of_forms(
    forms: Mapping[str, str], cell_to_cell: _CellToCellModels
) -> dict[str, dict[str, float]]:
    """Let each form of a word vote on each missing cell. Returns the votes by tag and by text."""
    votes_by_tag: dict[str, dict[str, float]] = defaultdict(dict)
    for source, text in forms.items():
        for tag, model in cell_to_cell.get(source, {}).items():
            if tag in forms:
                continue
            predictions = model.predictions(text)
            if predictions:
                _add_votes(votes_by_tag[tag], predictions)
    return votes_by_tag


def _add_votes(votes: dict[str, float], predictions: Mapping[str, float]) -> None:
    """Add one model's soft votes. They are squared, so a sure model outvotes several unsure."""
    for text, probability in predictions.items():
        votes[text] = votes.get(text, 0.0) + probability * probability


def _likeliest(scores: Mapping[str, float]) -> str:
    """Find the first text with the highest score, or give an empty one if there is none."""
    return max(scores, key=scores.__getitem__, default="")


def _unknown_word_paths(
    joiner: StemJoiner, predictors: Mapping[str, FormPredictor], letters: str
) -> Iterator[KeyedPath]:
    """Yield a path for each rule of prefixes, into a loop of letters and then the endings."""
    network = joiner.network

    @functools.cache
    def loop_for(tags: tuple[_WeightedTag, ...], change: AffixChange) -> tuple[float, int]:
        paths: list[KeyedPath] = []
        for tag, weight in tags:
            paths += _ending_paths(joiner, predictors[tag].ending_models[change], tag, weight)
        lowest_weight, ends = network.trie(paths)
        loop = len(network.states)  # The number that the next state will get.
        any_letter = [(code, code, _LETTER_WEIGHT, loop) for code in map(ord, letters)]
        return lowest_weight, network.add_state([*any_letter, *network.states[ends]])

    for (beginning, change), tags in _tags_by_prefix_rule(predictors).items():
        key = network.deleted(change.old) + network.inserted(change.new)
        key += beginning[len(change.old) :]
        lowest_weight, state = loop_for(tuple(tags), change)
        # A beginning with a rule of its own must outweigh an analogy of the end, so the general
        # rule is charged for as many letters as such an analogy can cover.
        charged_letters = 1 if beginning else ENDING_CONTEXT
        yield key, (EPSILON, EPSILON, lowest_weight + _LETTER_WEIGHT * charged_letters, state)


def _tags_by_prefix_rule(
    predictors: Mapping[str, FormPredictor],
) -> dict[tuple[str, AffixChange], list[_WeightedTag]]:
    """List the cells in which each beginning of a lemma gets each change of prefix."""
    tags_by_rule = defaultdict(list)
    for tag, predictor in predictors.items():
        for beginning, probabilities in predictor.prefix_rules.items():
            for change, probability in probabilities.items():
                if change in predictor.ending_models:
                    tags_by_rule[beginning, change].append(
                        _WeightedTag(tag, -math.log(probability))
                    )
    return tags_by_rule


def _ending_paths(
    joiner: StemJoiner, model: EndingModel, tag: str, prefix_weight: float
) -> Iterator[KeyedPath]:
    """Yield a path for each end that a model knows, with each of its likely changes."""
    for end, counts in model.counts_by_end.items():
        probabilities = model.probabilities(end)
        least_probability = max(probabilities.values()) * _LEAST_SHARE
        rarity = math.log(model.pair_count / counts.total()) * _RARITY_SHARE
        for change, probability in probabilities.items():
            if probability >= least_probability:
                weight = prefix_weight + rarity - math.log(probability)
                yield _changed_path(joiner, end, change, tag, weight)


def _changed_path(
    joiner: StemJoiner, letters: str, change: AffixChange, tag: str, weight: float
) -> KeyedPath:
    """Make the path that copies a lemma's letters, changes their ending, and closes with a tag."""
    key = letters.removesuffix(change.old)
    key += joiner.symbol(Kind.TAIL, change.old)
    key += joiner.network.inserted(change.new)
    return key, (joiner.table.label(Kind.TAG, tag), EPSILON, rounded(weight), FINAL)
