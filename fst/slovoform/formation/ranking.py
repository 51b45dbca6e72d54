"""Weigh the bases that the models offer for a word against each other, and against none at all.

The model is log-linear: a candidate scores the sum of its clues' scores, and no base scores 0.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.grammar.formation import Model
from slovoform.readings import Reading
from slovoform.strings import shared_length

UNDERIVED = "underived {}"
"""The clue of one lemma, for those that the other clues get wrong."""
_SHORT_STEM = 3


class Candidate(NamedTuple):
    """A path of the derived tiers, and what the lexicon says of the words on it."""

    path: Reading
    """It has no source if the step is too rare for the transducer."""
    models: Sequence[Model]
    own: Reading | None
    """The derived word in the lexicon."""
    base: Reading | None
    misfits: int
    """How many of the word's features go against its model."""
    has_gap: bool
    """Whether the lexicon lacks the word between two steps."""
    behind: float
    """How much less likely this word is than the best reading of what was typed."""
    rival: Reading | None
    """What was typed, as the lexicon reads it, if that is a form and not a lemma."""
    family: Mapping[str, str]
    """The words that suffixes make of a known word, each with its suffix."""
    base_family: Mapping[str, str]

    @property
    def base_text(self) -> str:
        return (self.path.base or "").lower()


def scores(candidates: Sequence[Candidate], ranking: Mapping[str, float]) -> list[float]:
    return [
        sum(ranking.get(clue, 0.0) for clue in clues(candidate, candidates))
        for candidate in candidates
    ]


def log_odds(found: Sequence[float]) -> float:
    """That a word whose candidates have these scores has any base."""
    best = max(found, default=-math.inf)
    return best + math.log(sum(math.exp(score - best) for score in found)) if found else best


def clues(item: Candidate, candidates: Sequence[Candidate]) -> set[str]:
    return {
        "always",
        UNDERIVED.format(item.path.lemma),
        *_of_models(item),
        *_of_letters(item),
        *_of_rarity(item),
        *_of_families(item),
        *(clue for other in candidates for clue in _of_rivalry(item, other)),
    }


def _shape(item: Candidate) -> str:
    affixes = " and ".join("prefix" if model.prefix else "suffix" for model in item.models)
    return f"{item.path.pos} by {affixes} from {item.base.pos if item.base else 'X'}"


def _of_models(item: Candidate) -> Iterator[str]:
    last = item.models[-1]
    yield _shape(item)
    if len(item.models) > 1:
        yield "two steps"
        yield from (f"in two steps: {model.name}" for model in item.models)
        yield from ["gap", f"gap in {_shape(item)}"] * item.has_gap
    else:
        yield f"model {last.name}"
        yield f"affix {last.prefix}-{last.strip} of {item.path.pos}"
        yield f"{last.meaning}: {_shape(item)}"
    if not item.path.source:
        yield from ("rare step", f"rare {_shape(item)}")
    if item.misfits:
        yield from ("misfit", f"misfit of {last.meaning}")
    if item.base and item.own:
        for name, value in item.base.features.items():
            if last.base.get(name) is None and (own := item.own.features.get(name)) != value:
                yield f"{_shape(item)}: {name} {value} to {own}"


def _of_letters(item: Candidate) -> Iterator[str]:
    word, base, first = item.path.lemma, item.base_text, item.models[0]
    side = "prefix" if first.prefix else "suffix"
    shared = shared_length(word.removeprefix(first.prefix), base)
    yield from _over(f"letters shared by {side}", shared, range(2, 9))
    if item.misfits and shared <= _SHORT_STEM:
        yield from ("misfit on a short stem", f"misfit on a short stem: {_shape(item)}")
    yield from _over("letters", len(word), range(4, 11))
    yield from _over(f"letters gained by {side}", len(word) - len(base), range(-2, 5))
    if not first.prefix:
        yield f"{item.path.pos} in -{word[-3:]}"
        yield from _over(f"letters shared for {item.models[-1].meaning}", shared, (2, 3, 4))
    if len(item.models) == 1:
        yield f"{side} {'on the whole base' if base in word else 'on a stem'}"
        if shared < len(base) - len(first.add) - 1:
            yield "the stem alternates"


def _of_rarity(item: Candidate) -> Iterator[str]:
    base = item.base.weight if item.base else 0.0
    yield from _over("base rarity", base, range(8, 22, 2))
    yield from _over("step rarity", item.path.weight - base / 2, range(1, 14))
    yield from _over("behind", item.behind, (0.01, 1, 2, 4, 6))
    if item.own:
        own = item.own.weight
        yield f"known {item.own.pos}"
        yield from _over("word rarity", own, range(8, 20))
        yield from _over(f"rarity of {_shape(item)}", own, (11, 13, 15, 17))
        yield from _over(f"rarity of {item.models[-1].meaning}", own, (12, 14, 16))
        yield from _over("rarer than base", own - base, range(-6, 6))
        yield from _over(f"{item.own.pos} rarer than base", own - base, range(-4, 5, 2))
        yield from _over("word likelier than path", item.path.weight - own, range(-8, 9, 2))
    elif item.rival:
        yield "spelt as a known form"
        yield from _over("known form rarity", item.rival.weight, range(12, 24, 2))


def _of_families(item: Candidate) -> Iterator[str]:
    """A root has a family of its own, and a true base has more children than this one."""
    if item.own:
        siblings = item.base_family.keys() - item.family.keys() - {item.path.lemma}
        yield from (f"gives -{suffix}" for suffix in item.family.values())
        yield from _over(f"children of {item.own.pos}", len(item.family), (0, 1, 2, 3, 5, 7, 10))
        yield from _over("siblings", len(siblings), (0, 1, 2, 4, 6, 9, 13))


def _of_rivalry(item: Candidate, other: Candidate) -> Iterator[str]:
    base, rival = item.base_text, other.base_text
    if base == rival or other.has_gap or other.misfits:
        return
    if len(other.models) > 1:
        if len(item.models) == 1 and other.path.lemma == item.path.lemma:
            yield f"{_shape(item)} beside two steps"
        return
    yield f"{_shape(item)} beside {_shape(other)}"
    if len(item.models) == 1:
        yield f"{item.models[0].name} beside {other.models[0].name}"
    if item.base and other.base:
        yield from _over("rarer than a rival", item.base.weight - other.base.weight, (0, 2, 4))
    if base.startswith(rival):
        yield "extends a rival"
    elif rival.startswith(base):
        yield "a rival extends it"


def _over(name: str, value: float, marks: Sequence[float]) -> list[str]:
    """A number is a clue for each mark that it passes, so its score can take any shape."""
    return [f"{name} > {mark}" for mark in marks if value > mark]
