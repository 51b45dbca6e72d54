"""Lay a number out as a row of slots, one for each word, with the forms that may stand there.

Spelling takes forms from a layout, and reading checks words against it.
"""

import functools
from typing import NamedTuple

from slovoform.features import Features
from slovoform.phrases.concord import ANIMACY, CASE, GENDER, selected
from slovoform.phrases.numerals.values import NumberValue
from slovoform.phrases.numerals.words import (
    CARDINAL,
    COLLECTIVE,
    GROUP,
    INFLECTED,
    NUMERAL_TYPE,
    ORDINAL,
    WHOLE,
    Choices,
    NumeralMeaning,
    NumeralWords,
    addends,
    pos_of,
)
from slovoform.readings import Reading

_CACHE_SIZE = 1 << 15
_RECENT_NUMBERS = 16
"""One number is split into groups several times in a row, and then seldom again."""


class NumeralLayout(NamedTuple):
    """One way to say a number."""

    slots: list[Choices]
    shown: tuple[str, ...] = ()
    """The features, beside case, that the numeral takes from its last word."""

    def best_text(self) -> str:
        return " ".join([slot[0].text for slot in self.slots])

    def variants(self) -> list[list[Reading]]:
        """List the rows of forms, best first.

        The words change their variant together, so that two series of endings are not mixed. A
        word that has run out of variants goes back to its best form.
        """
        slots = self.slots
        return [
            [slot[rank] if rank < len(slot) else slot[0] for slot in slots]
            for rank in range(max(map(len, slots)))
        ]


class _DigitGroup(NamedTuple):
    """Up to three digits of a number, and the power of 1000 that they count."""

    amount: int
    scale: int


class NumeralLayouts:
    """Lays numbers out in the words of one grammar."""

    def __init__(self, numeral_words: NumeralWords) -> None:
        self._numeral_words = numeral_words
        self._rules = numeral_words.rules
        self._default_cell = numeral_words.rules.default_cell
        self._minus = tuple(map(uninflected, numeral_words.rules.minus_words))
        self._bare_first = {
            kind
            for kind in (CARDINAL, ORDINAL)
            if numeral_words.rules.applies("bare", {NUMERAL_TYPE: kind})
        }
        """The kinds in which "a thousand" is better than "one thousand"."""
        self._best_cell = functools.lru_cache(_CACHE_SIZE)(numeral_words.rules.best_cell)
        self._cells = functools.lru_cache(_CACHE_SIZE)(numeral_words.rules.cells)
        self._group_slots = functools.lru_cache(_CACHE_SIZE)(self._find_group_slots)
        self._scale_ordinal = functools.lru_cache(_CACHE_SIZE)(self._find_scale_ordinal)
        self._shown_by = functools.cache(self._find_shown_by)
        self.lemmas = functools.lru_cache(_CACHE_SIZE)(self._find_lemmas)

    def of(self, value: NumberValue, kind: str, cell: Features) -> list[NumeralLayout]:
        """List the ways to say a number, best first, or none if it has no numeral of this kind."""
        layout = self._unsigned(value, kind, self._best_cell("case", cell))
        if layout is None:
            return []

        layouts = [layout]
        starts_with_one = value.whole >= GROUP and _groups(value.whole)[0].amount == 1
        if starts_with_one and len(layout.slots) > 1:
            bare = NumeralLayout(layout.slots[1:], layout.shown)
            layouts = [bare, layout] if kind in self._bare_first else [layout, bare]
        if value.negative:
            layouts = [NumeralLayout([self._minus, *each.slots], each.shown) for each in layouts]
        return [each for each in layouts if all(each.slots)]

    def fraction(self, numerator: int, denominator: int, case: str) -> list[Choices]:
        """Lay out a fraction, such as "five tenths"."""
        cell = self._cell_in_fraction(case)
        slots = list(self._cardinal(numerator, cell).slots)
        is_one_word = not str(denominator)[1:].strip("0")
        if not is_one_word:
            slots += self._ordinal(denominator, cell).slots[:-1]
        last: Choices = ()
        for counted_cell in self._cells("fraction", cell, numerator):
            last += self._end_of_denominator(denominator, counted_cell)
        return [*slots, last]

    def _find_lemmas(self, value: NumberValue, kind: str) -> list[str]:
        """List the lemma of each layout of a number, which is its best text in the default cell."""
        return [layout.best_text() for layout in self.of(value, kind, self._default_cell)]

    def _unsigned(self, value: NumberValue, kind: str, cell: Features) -> NumeralLayout | None:
        """Lay a number out in full, less its sign."""
        if value.places:
            return self._decimal(value, cell[CASE]) if kind == CARDINAL else None
        if kind == ORDINAL:
            return self._ordinal(value.whole, cell)
        if kind != COLLECTIVE:
            return self._cardinal(value.whole, cell)
        if value.negative or NumeralMeaning(kind, value.whole) not in self._numeral_words.lemmas:
            return None
        return NumeralLayout([self._numeral_words.choices(kind, value.whole, cell)], INFLECTED)

    def _cardinal(self, number: int, cell: Features) -> NumeralLayout:
        """Lay out a cardinal, all of whose words inflect."""
        if not number:
            return NumeralLayout([self._numeral_words.choices(CARDINAL, 0, cell)])
        if number < GROUP and len(addends(number)) == 1:
            return NumeralLayout([self._numeral_words.choices(CARDINAL, number, cell)], INFLECTED)

        slots = []
        for group in _groups(number):
            slots += self._group_slots(group, cell)
        last_digits = number % GROUP
        if not last_digits:
            return NumeralLayout(slots)  # It ends in a scale, which agrees with nothing.
        return NumeralLayout(slots, self._shown_by(addends(last_digits)[-1]))

    def _find_shown_by(self, value: int) -> tuple[str, ...]:
        """Find the features, beside case, in which a word varies at the end of a longer numeral."""
        fixed = {CASE, *self._best_cell("compound", Features(), value)}
        own = {
            name for form in self._numeral_words.paradigm(CARDINAL, value) for name in form.features
        }
        return tuple(name for name in INFLECTED if name in own - fixed)

    def _find_group_slots(self, group: _DigitGroup, cell: Features) -> list[Choices]:
        """Lay out one group of a numeral of several words, with its scale."""
        if group.scale == 1:
            return self._count_slots(group.amount, cell)
        scale_forms = self._numeral_words.counted(group.scale, group.amount, cell[CASE])
        # The count agrees with its scale, and not with the noun that the whole numeral counts.
        of_scale = selected(scale_forms[0].features, GENDER, ANIMACY) if scale_forms else {}
        count_cell = Features(self._default_cell | of_scale | {CASE: cell[CASE]})
        return [*self._count_slots(group.amount, count_cell), scale_forms]

    def _count_slots(self, count: int, cell: Features) -> list[Choices]:
        return [
            self._numeral_words.choices(CARDINAL, value, self._best_cell("compound", cell, value))
            for value in addends(count)
        ]

    def _ordinal(self, number: int, cell: Features) -> NumeralLayout:
        """Lay out an ordinal: a cardinal that never changes, and then one word that inflects."""
        if not number:
            return NumeralLayout([self._numeral_words.choices(ORDINAL, 0, cell)], INFLECTED)

        group = _groups(number)[-1]
        if group.scale > 1:
            last_value = group.amount * group.scale
            last = self._scale_ordinal(group, cell)
        else:
            last_value = addends(group.amount)[-1]
            last = self._numeral_words.choices(ORDINAL, last_value, cell)
        rest = number - last_value
        before = self._cardinal(rest, self._default_cell).slots if rest else []
        return NumeralLayout([*before, last], INFLECTED)

    def _find_scale_ordinal(self, group: _DigitGroup, cell: Features) -> Choices:
        """Join a count to the ordinal of its scale: двохтисячний, "two-thousandth"."""
        forms = self._numeral_words.choices(ORDINAL, group.scale, cell)
        stems = self._numeral_words.stems(group.amount)
        return tuple(form._replace(text=stem + form.text) for stem in stems for form in forms)

    def _decimal(self, value: NumberValue, case: str) -> NumeralLayout:
        """Lay out a decimal: 2.5 is "two whole, five tenths"."""
        cell = self._cell_in_fraction(case)
        count = self._cardinal(value.whole, cell).slots
        whole: Choices = ()
        for counted_cell in self._cells("fraction", cell, value.whole):
            whole += self._numeral_words.choices(WHOLE, 0, counted_cell)
        fraction = self.fraction(value.fraction, 10**value.places, case)
        return NumeralLayout([*count, whole, *fraction])

    def _cell_in_fraction(self, case: str) -> Features:
        """Find the cell of a numerator, which is also that of a decimal's whole part."""
        return self._best_cell("whole", Features(self._default_cell | {CASE: case}))

    def _end_of_denominator(self, denominator: int, cell: Features) -> Choices:
        """Choose the last word of a denominator. A scale stands alone here, with no stem of one."""
        own_word = self._numeral_words.choices(ORDINAL, denominator, cell)
        return own_word or self._ordinal(denominator, cell).slots[-1]


@functools.cache
def features_of(kind: str, case: str, shown: tuple[str, ...], last: Features) -> Features:
    """Make the features of a numeral from its layout's `shown`, and those of its last word."""
    features = selected(last, *shown) | {CASE: case, NUMERAL_TYPE: kind}
    return Features(sorted(features.items()))


def numeral_reading(text: str, lemma: str, features: Features, rank: int) -> Reading:
    """Make the reading of a whole numeral, with its rank as its weight."""
    pos = pos_of(features[NUMERAL_TYPE])
    return Reading(text, lemma, pos, features, None, float(rank), "rule", ())


def uninflected(word: str) -> Reading:
    """Make the reading of a word that has one form, to fill a slot."""
    return Reading(word, word, "X", Features(), None, 0.0, "rule", ())


@functools.lru_cache(_RECENT_NUMBERS)
def _groups(number: int) -> list[_DigitGroup]:
    """Split a number into the groups of digits that are not zero, the greatest first."""
    groups = []
    scale = 1
    while number:
        number, amount = divmod(number, GROUP)
        if amount:
            groups.append(_DigitGroup(amount, scale))
        scale *= GROUP
    return groups[::-1]
