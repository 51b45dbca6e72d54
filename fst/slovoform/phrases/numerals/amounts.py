"""Write an amount with its unit, as documents do: сто гривень 05 копійок, "100.05 hryvnias"."""

from slovoform.errors import FeatureError, InputError
from slovoform.features import Features, FeatureSpec
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import ANIMACY, CASE, GENDER, NOMINATIVE, NUMBER, PLURAL, selected
from slovoform.phrases.numerals.layout import NumeralLayout, uninflected
from slovoform.phrases.numerals.spelling import Numerals
from slovoform.phrases.numerals.sums import CENT_PLACES, Sum, sum_of
from slovoform.phrases.numerals.units import GUESS, NOUN, Agree, MeasureUnit, Units
from slovoform.phrases.numerals.values import NumberValue
from slovoform.phrases.numerals.words import CARDINAL, COLLECTIVE
from slovoform.readings import Reading

_IN_WORDS = "words"
_IN_DIGITS = "digits"


class Amounts:
    """Writes the amounts of one grammar. A result's weight is its rank, from 0."""

    def __init__(self, lookup: WordLookup, numerals: Numerals, agree: Agree) -> None:
        self._numerals = numerals
        self._rules = numerals.words.rules
        self._units = Units(lookup, numerals.words, agree)

    def spell(self, amount: object, typed: str, features: FeatureSpec, cents: str) -> list[Reading]:
        """List the ways to write an amount, best first. `Morphology.spell_amount` documents it."""
        if cents not in (_IN_WORDS, _IN_DIGITS):
            raise InputError(f"cents must be {_IN_WORDS!r} or {_IN_DIGITS!r}, not {cents!r}")
        if not isinstance(typed, str):
            raise InputError(f"a unit must be a string, not {type(typed).__name__}")
        case = self._case_in(features)
        unit = self._units.find(typed)
        total = sum_of(amount, unit.scale, unit.cents is not None, self._numerals.limit)

        layouts = self._layouts(total, unit, case, cents)
        in_nominative = self._layouts(total, unit, NOMINATIVE, cents)
        lemmas: dict[str, str] = {}
        for layout, plain in zip(layouts, in_nominative, strict=False):
            for forms in layout.variants():
                lemmas.setdefault(" ".join(form.text for form in forms), plain.best_text())

        headword = self._units.form(unit, "1", NOMINATIVE)
        source = GUESS if headword and headword.source == GUESS else "rule"
        shown = Features({CASE: case})
        return [
            Reading(text, lemma, NOUN, shown, None, float(rank), source, ())
            for rank, (text, lemma) in enumerate(lemmas.items())
        ]

    def _case_in(self, features: FeatureSpec) -> str:
        """Check a caller's features, of which an amount has only the case."""
        wanted = self._numerals.wanted(features)
        if others := sorted(wanted.keys() - {CASE}):
            raise FeatureError(f"an amount takes only {CASE}: leave out {' and '.join(others)}")
        return wanted.get(CASE, self._rules.default_cell[CASE])

    def _layouts(self, total: Sum, unit: MeasureUnit, case: str, cents: str) -> list[NumeralLayout]:
        """List the ways to lay out the whole units and the cents, best first."""
        case = self._rules.best_cell("case", Features({CASE: case}))[CASE]
        of_units = self._counted(total.units, unit, case)
        if unit.cents is None:
            return of_units

        of_cents = self._counted(NumberValue(total.cents), unit.cents, case)
        if cents == _IN_DIGITS:
            digits = uninflected(f"{total.cents:0{CENT_PLACES}}")
            of_cents = [NumeralLayout([(digits,), each.slots[-1]]) for each in of_cents]
        in_full = [
            NumeralLayout([*first.slots, *second.slots])
            for first in of_units
            for second in of_cents
        ]

        if not total.cents:
            # A form has "00 cents", so that nothing can be added. Running text leaves them out.
            return [*in_full, *of_units] if cents == _IN_DIGITS else [*of_units, *in_full]
        if not total.units.whole and cents == _IN_WORDS:
            signed_cents = NumberValue(total.cents, negative=total.units.negative)
            return [*in_full, *self._counted(signed_cents, unit.cents, case)]
        return in_full

    def _counted(self, count: NumberValue, unit: MeasureUnit, case: str) -> list[NumeralLayout]:
        """Lay out a number and its unit, each in the form that the other asks for."""
        headword = self._units.form(unit, "1", NOMINATIVE)
        if headword is None:
            return []
        of_noun = selected(headword.features, GENDER, NUMBER) | {ANIMACY: unit.animacy}
        cell = Features(self._rules.default_cell | of_noun | {CASE: case})
        cell = self._rules.cell_before(unit.name, cell)

        kind = CARDINAL
        case_of_noun = case
        has_no_singular = cell[NUMBER] == PLURAL
        if has_no_singular and not count.places:
            if self._rules.applies("collective", cell, count.whole):
                kind = COLLECTIVE
                case_of_noun = self._rules.best_cell("collective", cell, count.whole)[CASE]

        noun = self._units.form(unit, str(count._replace(negative=False)), case_of_noun)
        if noun is None:
            return []
        numerals = self._numerals.layouts.of(count, kind, cell)
        return [NumeralLayout([*numeral.slots, (noun,)]) for numeral in numerals]
