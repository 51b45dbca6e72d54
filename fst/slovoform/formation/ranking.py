"""Weigh the bases that the models offer for a word against each other, and against none at all.

The model is log-linear. A candidate has a set of binary features, such as "two steps", and scores
the sum of their scores. Having no base scores 0. A grammar's table holds the scores under the
features' names, so a name or threshold that changes here needs a new fit: build/fit_ranking.py.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from slovoform.features import NO_POS
from slovoform.formation.bases import BASE_WEIGHT_SHARE
from slovoform.formation.candidates import Candidate
from slovoform.grammar.formation import Model
from slovoform.strings import shared_length

UNDERIVED = "underived {}"
"""The feature of a single lemma, with which a table can veto the bases of that word."""
_EXACT_DECIMALS = 9
"""Far more decimals than a table's scores have, and far fewer than a float keeps."""
_SHORT_STEM = 3
"""Words that share no more letters than this often do so by chance."""
_ENDING_LENGTH = 3
"""This many last letters of a word are a feature: they show the suffix with what precedes it."""

# A number gives one feature for each threshold that it exceeds, so that its score can follow any
# curve. Each range spans the values that are common in a lexicon. Rarity is a weight: -log p.
_SHARED_LETTERS = range(2, 9)
_SHARED_LETTERS_BY_MEANING = (2, 3, 4)
_WORD_LENGTHS = range(4, 11)
_GAINED_LETTERS = range(-2, 5)
_BASE_RARITY = range(8, 22, 2)
_STEP_RARITY = range(1, 14)
_EXTRA_WEIGHT = (0.01, 1, 2, 4, 6)
_WORD_RARITY = range(8, 20)
_WORD_RARITY_BY_ROUTE = (11, 13, 15, 17)
_WORD_RARITY_BY_MEANING = (12, 14, 16)
_RARER_THAN_BASE = range(-6, 6)
_RARER_THAN_BASE_BY_POS = range(-4, 5, 2)
_LIKELIER_THAN_PATH = range(-8, 9, 2)
_TYPED_FORM_RARITY = range(12, 24, 2)
_CHILDREN = (0, 1, 2, 3, 5, 7, 10)
_SIBLINGS = (0, 1, 2, 4, 6, 9, 13)
_RARER_THAN_RIVAL = (0, 2, 4)


def scores(candidates: Sequence[Candidate], ranking: Mapping[str, float]) -> list[float]:
    """Score each of a word's candidates, by the scores that `ranking` gives their features."""
    return [score_of(features(candidate, candidates), ranking) for candidate in candidates]


def score_of(names: Iterable[str], ranking: Mapping[str, float]) -> float:
    """Add up the scores of some features. Their order does not matter."""
    return exact_sum([ranking.get(name, 0.0) for name in names])


def exact_sum(terms: Iterable[float]) -> float:
    """Add decimal numbers so that sums which are equal on paper are equal as floats.

    Scores have few decimals, so two sums often tie, or one lies just on a threshold. With plain
    `sum`, rounding errors would decide such a case, and they depend on the order of the terms.
    The order of a set of strings changes from one process to the next.
    """
    return round(math.fsum(terms), _EXACT_DECIMALS)


def log_odds(candidate_scores: Sequence[float]) -> float:
    """The log-odds that a word whose candidates have these scores has any base: log-sum-exp."""
    if not candidate_scores:
        return -math.inf
    best = max(candidate_scores)
    return best + math.log(math.fsum(math.exp(score - best) for score in candidate_scores))


def features(candidate: Candidate, candidates: Sequence[Candidate]) -> set[str]:
    """Name the features of one of a word's candidates."""
    route = _route(candidate)
    found = {"always", UNDERIVED.format(candidate.path.lemma)}
    found.update(_model_features(candidate, route))
    found.update(_agreement_features(candidate, route))
    found.update(_spelling_features(candidate, route))
    found.update(_rarity_features(candidate, route))
    found.update(_family_features(candidate))
    for rival in candidates:
        found.update(_rival_features(candidate, route, rival))
    return found


def _route(candidate: Candidate) -> str:
    """Describe a candidate in general terms, such as "NOUN by prefix and suffix from VERB"."""
    affixes = " and ".join(_affix_kind(model) for model in candidate.models)
    base_pos = candidate.known_base.pos if candidate.known_base else NO_POS
    return f"{candidate.path.pos} by {affixes} from {base_pos}"


def _affix_kind(model: Model) -> str:
    return "prefix" if model.prefix else "suffix"


def _model_features(candidate: Candidate, route: str) -> Iterator[str]:
    """Yield the features that say which models a candidate uses."""
    yield route
    if len(candidate.models) == 1:
        [model] = candidate.models
        yield f"model {model.name}"
        yield f"affix {model.prefix}-{model.strip} of {candidate.path.pos}"
        yield f"{model.meaning}: {route}"
    else:
        yield "two steps"
        for model in candidate.models:
            yield f"in two steps: {model.name}"
        if candidate.has_gap:
            yield "gap"
            yield f"gap in {route}"
    if not candidate.path.source:
        yield "rare step"
        yield f"rare {route}"


def _agreement_features(candidate: Candidate, route: str) -> Iterator[str]:
    """Yield the features that say how a known word's tag differs from its model's and base's."""
    last_model = candidate.models[-1]
    if candidate.mismatches:
        yield "misfit"
        yield f"misfit of {last_model.meaning}"
    if candidate.known_word and candidate.known_base:
        for name, base_value in candidate.known_base.features.items():
            word_value = candidate.known_word.features.get(name)
            if name not in last_model.base and word_value != base_value:
                yield f"{route}: {name} {base_value} to {word_value}"


def _spelling_features(candidate: Candidate, route: str) -> Iterator[str]:
    """Yield the features that compare the letters of the word with those of its base."""
    word = candidate.path.lemma
    base = candidate.base_text
    first_model = candidate.models[0]
    affix = _affix_kind(first_model)
    shared = shared_length(word.removeprefix(first_model.prefix), base)
    yield from _above(f"letters shared by {affix}", shared, _SHARED_LETTERS)
    yield from _above("letters", len(word), _WORD_LENGTHS)
    yield from _above(f"letters gained by {affix}", len(word) - len(base), _GAINED_LETTERS)
    if candidate.mismatches and shared <= _SHORT_STEM:
        yield "misfit on a short stem"
        yield f"misfit on a short stem: {route}"
    if not first_model.prefix:
        meaning = candidate.models[-1].meaning
        yield f"{candidate.path.pos} in -{word[-_ENDING_LENGTH:]}"
        yield from _above(f"letters shared for {meaning}", shared, _SHARED_LETTERS_BY_MEANING)
    if len(candidate.models) == 1:
        yield f"{affix} on the whole base" if base in word else f"{affix} on a stem"
        # A change of the stem's last letter alone does not count.
        stem_length = len(base) - len(first_model.add)
        if shared < stem_length - 1:
            yield "the stem alternates"


def _rarity_features(candidate: Candidate, route: str) -> Iterator[str]:
    """Yield the features that say how rare the base, the step and the word are."""
    path_weight = candidate.path.weight
    base_weight = candidate.known_base.weight if candidate.known_base else 0.0
    step_weight = path_weight - BASE_WEIGHT_SHARE * base_weight
    yield from _above("base rarity", base_weight, _BASE_RARITY)
    yield from _above("step rarity", step_weight, _STEP_RARITY)
    yield from _above("behind", candidate.extra_weight, _EXTRA_WEIGHT)
    if word := candidate.known_word:
        meaning = candidate.models[-1].meaning
        above_base = word.weight - base_weight
        yield f"known {word.pos}"
        yield from _above("word rarity", word.weight, _WORD_RARITY)
        yield from _above(f"rarity of {route}", word.weight, _WORD_RARITY_BY_ROUTE)
        yield from _above(f"rarity of {meaning}", word.weight, _WORD_RARITY_BY_MEANING)
        yield from _above("rarer than base", above_base, _RARER_THAN_BASE)
        yield from _above(f"{word.pos} rarer than base", above_base, _RARER_THAN_BASE_BY_POS)
        yield from _above("word likelier than path", path_weight - word.weight, _LIKELIER_THAN_PATH)
    elif candidate.typed_form:
        yield "spelt as a known form"
        yield from _above("known form rarity", candidate.typed_form.weight, _TYPED_FORM_RARITY)


def _family_features(candidate: Candidate) -> Iterator[str]:
    """Yield the features that describe the other derivatives of a known word and of its base.

    An underived word tends to have many of its own, and a true base has more than this one.
    """
    if not candidate.known_word:
        return
    children = candidate.family
    siblings = candidate.base_family.keys() - children.keys() - {candidate.path.lemma}
    for suffix in children.values():
        yield f"gives -{suffix}"
    yield from _above(f"children of {candidate.known_word.pos}", len(children), _CHILDREN)
    yield from _above("siblings", len(siblings), _SIBLINGS)


def _rival_features(candidate: Candidate, route: str, rival: Candidate) -> Iterator[str]:
    """Yield the features that compare a candidate with a sound one that has another base."""
    base = candidate.base_text
    rival_base = rival.base_text
    if base == rival_base or rival.has_gap or rival.mismatches:
        return
    is_one_step = len(candidate.models) == 1
    if len(rival.models) > 1:
        if is_one_step and rival.path.lemma == candidate.path.lemma:
            yield f"{route} beside two steps"
        return
    yield f"{route} beside {_route(rival)}"
    if is_one_step:
        yield f"{candidate.models[0].name} beside {rival.models[0].name}"
    if candidate.known_base and rival.known_base:
        above_rival = candidate.known_base.weight - rival.known_base.weight
        yield from _above("rarer than a rival", above_rival, _RARER_THAN_RIVAL)
    if base.startswith(rival_base):
        yield "extends a rival"
    elif rival_base.startswith(base):
        yield "a rival extends it"


def _above(name: str, value: float, thresholds: Sequence[float]) -> list[str]:
    """Name one feature for each threshold that a value exceeds, such as "letters > 4"."""
    return [f"{name} > {threshold}" for threshold in thresholds if value > threshold]
