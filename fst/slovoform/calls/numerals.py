"""Write numbers in words."""

import functools
from typing import TYPE_CHECKING

from slovoform.archive import companions
from slovoform.calls.words import WordCalls
from slovoform.errors import InputError
from slovoform.features import FeatureSpec
from slovoform.readings import Reading

if TYPE_CHECKING:
    from decimal import Decimal

    from slovoform.phrases.numerals import Numerals


class NumeralCalls(WordCalls):
    def spell_number(
        self, number: "int | float | Decimal | str", features: FeatureSpec = None
    ) -> list[Reading]:
        """Write a number in words.

        Args:
            number: A whole or decimal number, or its digits as a string. It may be negative.
            features: Its `Case`, `Gender`, `Number` and `Animacy`, and `NumType=Ord` for an
                ordinal or `NumType=Sets` for a collective. By default it is a cardinal in the
                nominative.

        Returns:
            The ways to say it, best first. There are none for a decimal's ordinal, or for a
            collective that the language lacks.

        Raises:
            InputError: The number is not in digits, or the grammar has no table of numerals.
            FeatureError: A feature is unknown.
            LimitError: The number is too long to name.

        Example:
            >>> uk.spell_number(21, "Case=Ins|Gender=Fem")[0].text
            'двадцятьма однією'
        """
        if self._numerals is None:
            raise InputError(f"{self.name} has no table of numerals")
        return self._numerals.spell(number, self._numerals.wanted(features))

    def _read_numeral(self, words: list[str]) -> list[Reading]:
        return [reading for _, reading in self._numerals.read(words)] if self._numerals else []

    @functools.cached_property
    def _numerals(self) -> "Numerals | None":
        if not companions.has(self.archive, "numerals.tsv"):
            return None
        from slovoform.phrases.numerals import Numerals

        # The calls for single words, since those for phrases come back to the numerals.
        generate = functools.partial(WordCalls.generate, self, guess=False)
        analyze = functools.partial(WordCalls.analyze, self, guess=False)
        return Numerals(self.archive, generate, analyze, self.fold)
