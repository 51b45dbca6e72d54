"""Lay a number out as a row of places, each with the forms that may stand there."""

import functools
from decimal import Decimal
from typing import NamedTuple

from slovoform.errors import InputError, LimitError
from slovoform.features import Features
from slovoform.phrases import agreement
from slovoform.phrases.numerals.words import (
    CARDINAL,
    COLLECTIVE,
    GROUP,
    INFLECTED,
    ORDINAL,
    WHOLE,
    Choices,
    NumeralWords,
    addends,
)
from slovoform.readings import Reading

Number = int | float | Decimal | str
_MOST_DIGITS = 400
_REMEMBERED_GROUPS = 1 << 15


class Value(NamedTuple):
    """A number as it is said: 2.50 is 2 and 50 with two places."""

    whole: int
    fraction: int = 0
    places: int = 0
    negative: bool = False

    def __str__(self) -> str:
        fraction = f".{self.fraction:0{self.places}}" if self.places else ""
        return f"{'-' * self.negative}{self.whole}{fraction}"


class Layout(NamedTuple):
    places: list[Choices]
    shown: tuple[str, ...] = ()
    """The features, beside case, that the numeral takes from its last word."""


def value_of(number: object, limit: int) -> Value:
    """Check a caller's number. `limit` is the first that has no name."""
    if type(number) is int:
        value = Value(abs(number), negative=number < 0)
    else:
        if isinstance(number, Decimal) and abs(number.adjusted()) < _MOST_DIGITS:
            number = f"{number:f}"
        try:
            whole, _, fraction = agreement.digits_of(number).partition(".")
        except InputError:
            raise InputError(
                f"{str(number)[:40]!r} is not a number in digits, such as 21, -3 or 2.5"
            ) from None
        if len(whole + fraction) > _MOST_DIGITS:
            raise _too_long(limit)
        value = Value(int(whole), int(fraction or 0), len(fraction))
        if (value.whole or value.fraction) and str(number).lstrip()[0] in "-−":
            value = value._replace(negative=True)
    if value.whole >= limit or 10**value.places >= limit:
        raise _too_long(limit)
    return value


def _too_long(limit: int) -> LimitError:
    digits = len(str(limit)) - 1
    return LimitError(
        f"the number is past the limit of {digits} digits before the point and {digits - 1} after"
    )


class Layouts:
    """Spelling takes the first forms of a layout, and reading checks words against it."""

    def __init__(self, words: NumeralWords) -> None:
        self._words = words
        minus = words.rules["minus"][0].words
        self.minus = tuple(Reading(w, w, "X", Features(), None, 0.0, "rule", ()) for w in minus)
        self._group = functools.lru_cache(_REMEMBERED_GROUPS)(self._places_of_group)
        self._changed = functools.lru_cache(_REMEMBERED_GROUPS)(words.changed)
        self._ordinal = functools.lru_cache(_REMEMBERED_GROUPS)(self._joined_ordinal)
        self._shown = functools.cache(self._shown_by)
        self._bare_first = {
            kind for kind in (CARDINAL, ORDINAL) if any(words.fitting("bare", {"NumType": kind}))
        }

    def of(self, value: Value, kind: str, cell: Features) -> list[Layout]:
        """The ways to say a number, best first, or none if it has no numeral of this kind."""
        cell = self._changed("case", cell)[0]
        if value.places:
            found = self._decimals(value, cell) if kind == CARDINAL else []
        elif kind == COLLECTIVE:
            known = (kind, value.whole) in self._words.lemmas and not value.negative
            found = (
                [Layout([self._words.choices(kind, value.whole, cell)], INFLECTED)] if known else []
            )
        else:
            lay_out = self._ordinals if kind == ORDINAL else self._cardinals
            found = [lay_out(value.whole, cell)]
        if value.whole >= GROUP and _groups(value.whole)[0][0] == 1:
            # "A thousand" beside "one thousand".
            bare = [Layout(places[1:], shown) for places, shown in found if len(places) > 1]
            found = bare + found if kind in self._bare_first else found + bare
        if value.negative:
            found = [Layout([self.minus, *places], shown) for places, shown in found]
        return [layout for layout in found if all(layout.places)]

    def _cardinals(self, number: int, cell: Features) -> Layout:
        if not number:
            return Layout([self._words.choices(CARDINAL, 0, cell)])
        if number < GROUP and len(addends(number)) == 1:
            return Layout([self._words.choices(CARDINAL, number, cell)], INFLECTED)
        places = [place for group in _groups(number) for place in self._group(*group, cell)]
        if not number % GROUP:
            return Layout(places)
        return Layout(places, self._shown(addends(number % GROUP)[-1]))

    def _shown_by(self, value: int) -> tuple[str, ...]:
        """The features, beside case, in which a word varies at the end of a compound numeral."""
        fixed = {"Case", *self._words.changed("compound", Features(), value)[0]}
        own = {name for form in self._words.paradigm(CARDINAL, value) for name in form.features}
        return tuple(name for name in INFLECTED if name in own - fixed)

    def _places_of_group(self, count: int, scale: int, cell: Features) -> list[Choices]:
        """The words for up to three digits of a compound numeral, and their scale."""
        noun: list[Choices] = []
        if scale > 1:
            noun = [self._words.counted(scale, count, cell["Case"])]
            own = noun[0][0].features if noun[0] else Features()
            kept = {name: own[name] for name in ("Gender", "Animacy") if name in own}
            cell = Features(self._words.default | kept | {"Case": cell["Case"]})
        return [
            self._words.choices(CARDINAL, value, self._changed("compound", cell, value)[0])
            for value in addends(count)
        ] + noun

    def _ordinals(self, number: int, cell: Features) -> Layout:
        """Only the last word inflects. If it is a scale, its count is joined to it."""
        count, scale = _groups(number)[-1] if number else (0, 1)
        if scale > 1:
            last, said = self._ordinal(count, scale, cell), count * scale
        else:
            said = addends(count)[-1] if count else 0
            last = self._words.choices(ORDINAL, said, cell)
        before = self._cardinals(number - said, self._words.default).places if number > said else []
        return Layout([*before, last], INFLECTED)

    def _joined_ordinal(self, count: int, scale: int, cell: Features) -> Choices:
        forms, stems = self._words.choices(ORDINAL, scale, cell), self._words.stems(count)
        return tuple(form._replace(text=stem + form.text) for stem in stems for form in forms)

    def _decimals(self, value: Value, cell: Features) -> list[Layout]:
        """Two whole, five tenths."""
        (cell,) = self._changed("whole", Features(self._words.default | {"Case": cell["Case"]}))
        wholes = self._changed("fraction", cell, value.whole)
        before = self._cardinals(value.whole, cell).places
        unit = [form for whole in wholes for form in self._words.choices(WHOLE, 0, whole)]
        after = self.fraction(value.fraction, 10**value.places, cell["Case"])
        return [Layout([*before, tuple(unit), *after])]

    def fraction(self, numerator: int, denominator: int, case: str) -> list[Choices]:
        """Five tenths."""
        (cell,) = self._changed("whole", Features(self._words.default | {"Case": case}))
        parts = self._changed("fraction", cell, numerator)
        last = [form for part in parts for form in self._denominator(denominator, part)]
        is_power = not str(denominator)[1:].strip("0")
        before = [] if is_power else self._ordinals(denominator, cell).places[:-1]
        return [*self._cardinals(numerator, cell).places, *before, tuple(last)]

    def _denominator(self, power: int, cell: Features) -> Choices:
        """A scale stands alone here, with no stem of "one"."""
        return self._words.choices(ORDINAL, power, cell) or self._ordinals(power, cell).places[-1]


@functools.lru_cache(16)
def _groups(number: int) -> list[tuple[int, int]]:
    """Each count that is not zero with its scale, the greatest first."""
    found, scale = [], 1
    while number:
        number, count = divmod(number, GROUP)
        if count:
            found.append((count, scale))
        scale *= GROUP
    return found[::-1]
