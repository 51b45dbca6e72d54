"""Read the input of a rule's example, such as `fox+s`, as a chain of letters and heads.

The example does not name the classes of its morphemes, though the rule may test them. So the
morphemes are fitted into the slots of each word formula, and the best fit decides.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.rules.chain_alphabet import Alphabet, Head
from slovoform.features import expand
from slovoform.grammar.formulas import Group, Item, Slot
from slovoform.grammar.model import Grammar, Morpheme, MorphemeClass

_MOST_ORDERS = 200
"""So many orders of slots are tried for a formula or a group. Their number grows exponentially."""
_LISTED_BONUS = 1
"""A fit gains this for each morpheme that the class of its slot lists."""
_EMPTY_SLOT_PENALTY = 1
"""A fit loses this for each obligatory slot that it leaves empty."""


class _SlotFit(NamedTuple):
    """One way to put morphemes into slots. The highest score is the best."""

    score: int
    heads: list[Head]


def chain_of(morphemes: Sequence[Morpheme], grammar: Grammar, alphabet: Alphabet) -> list[int]:
    """Return the labels of an example's morphemes, and add their heads to the alphabet."""
    labels = []
    for morpheme, head in zip(morphemes, _best_heads(morphemes, grammar), strict=True):
        labels += automata.codes(morpheme.form)
        labels.append(alphabet.add(head))
    return labels


def _best_heads(morphemes: Sequence[Morpheme], grammar: Grammar) -> list[Head]:
    """Return the heads of the first fit with the highest score, or else heads with no class."""
    fits: list[_SlotFit] = []
    for formula in grammar.words:
        for slots in itertools.islice(_orders(formula.slots), _MOST_ORDERS):
            fits += _fits(morphemes, slots, grammar)
    if not fits:
        return [Head("", morpheme.form, morpheme.features) for morpheme in morphemes]
    return max(fits, key=lambda fit: fit.score).heads


def _orders(items: Sequence[Item]) -> Iterator[list[Slot]]:
    """Unroll a formula into flat lists of slots, in which what repeats comes twice at most."""
    for choice in itertools.product(*map(_orders_of_item, items)):
        yield list(itertools.chain.from_iterable(choice))


def _orders_of_item(item: Item) -> list[list[Slot]]:
    """Unroll one slot or group. An optional slot stays, since `_fits` may leave it empty."""
    once: list[list[Slot]]
    if isinstance(item, Group):
        of_choices = itertools.chain.from_iterable(map(_orders, item.choices))
        once = list(itertools.islice(of_choices, _MOST_ORDERS))
    elif item.echo:
        once = [[]]
    else:
        once = [[Slot(item.kind, item.optional)]]

    orders: list[list[Slot]] = []
    if isinstance(item, Group) and item.optional:
        orders.append([])
    orders += once
    if item.repeated:
        orders += [first + second for first, second in itertools.product(once, once)]
    return orders


def _fits(
    morphemes: Sequence[Morpheme], slots: Sequence[Slot], grammar: Grammar
) -> Iterator[_SlotFit]:
    """Yield each way to put all the morphemes, in their order, into some of the slots."""
    if not morphemes:
        yield _SlotFit(-sum(map(_penalty_if_empty, slots)), [])
        return
    if not slots:
        return
    slot, *later_slots = slots
    morpheme, *later_morphemes = morphemes

    # Either the first slot stays empty...
    for fit in _fits(morphemes, later_slots, grammar):
        yield _SlotFit(fit.score - _penalty_if_empty(slot), fit.heads)

    # ...or it takes the first morpheme, if its class has the features that the example gives.
    kind = next(kind for kind in grammar.classes if kind.name == slot.kind)
    if not set(morpheme.features) <= set(kind.features):
        return
    placed = _placed(morpheme, kind)
    for fit in _fits(later_morphemes, later_slots, grammar):
        yield _SlotFit(placed.score + fit.score, placed.heads + fit.heads)


def _penalty_if_empty(slot: Slot) -> int:
    return 0 if slot.optional else _EMPTY_SLOT_PENALTY


def _placed(morpheme: Morpheme, kind: MorphemeClass) -> _SlotFit:
    """Fit one morpheme to a class. If the class lists it, it gains the listed features."""
    for listed in kind.morphemes:
        if listed.form == morpheme.form:
            features = {**next(expand(listed.features)), **morpheme.features}
            return _SlotFit(_LISTED_BONUS, [Head(kind.name, morpheme.form, features)])
    return _SlotFit(0, [Head(kind.name, morpheme.form, dict(morpheme.features))])
