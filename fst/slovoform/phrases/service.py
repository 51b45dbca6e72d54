"""What `Morphology` asks of this layer: the forms of anything that may be several words.

Every load imports this module, so it leaves the rest of the layer to be imported on first use.
"""

import functools
from typing import TYPE_CHECKING

from slovoform.archive import companions
from slovoform.errors import InputError
from slovoform.features import FeatureSpec
from slovoform.lookup.requests import Guess
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.specialists import Specialists
from slovoform.readings import Reading
from slovoform.text.service import TaggingService

if TYPE_CHECKING:
    from decimal import Decimal

    from slovoform.phrases.dispatch import Dispatcher
    from slovoform.phrases.numerals.amounts import Amounts


class PhraseService:
    """Inflects words, noun phrases, names and numerals. `Morphology` documents the calls."""

    def __init__(self, lookup: WordLookup, tagging: TaggingService) -> None:
        self._lookup = lookup
        self._tagging = tagging
        self.specialists = Specialists(lookup)

    @functools.cached_property
    def dispatcher(self) -> "Dispatcher":
        """What decides the kind of a text. Plain words never need it."""
        from slovoform.phrases.dispatch import Dispatcher

        return Dispatcher(self._lookup, self._tagging, self.specialists)

    @functools.cached_property
    def _amounts(self) -> "Amounts":
        """What writes sums. It is no specialist, since it has its units inflected by `agree`."""
        from slovoform.phrases.numerals import amounts, units

        numerals = self.specialists.numerals
        if numerals is None:
            raise InputError(f"{self._lookup.name} has no table of numerals")
        if not companions.has(self._lookup.archive, units.COMPANION):
            raise InputError(
                f"{self._lookup.name} has no table of units: "
                f"compile it from a grammar that has the companion {units.COMPANION}"
            )
        return amounts.Amounts(self._lookup, numerals, self.agree)

    def generate(
        self, lemma: str, features: FeatureSpec, pos: str | None, guess: Guess
    ) -> list[Reading]:
        """List the wanted forms of a lemma, or of a phrase in the nominative."""
        # A word in small letters is no name and no phrase, so it need not wait for the dispatcher.
        # What is no string goes this way too, for lookup to refuse it.
        is_plain_word = not isinstance(lemma, str) or (lemma.isalpha() and lemma.islower())
        word_forms = []
        if is_plain_word:
            word_forms = self._lookup.generate(lemma, features, pos, guess)
            if word_forms:
                return word_forms

        request = self._lookup.requests.get(features, pos, guess)
        task = self.dispatcher.task(lemma, request, is_lemma=True)
        phrase_forms = self.dispatcher.forms_of_phrase(task)
        if phrase_forms is not None:
            return phrase_forms
        if not is_plain_word:
            word_forms = self._lookup.generate(lemma, features, pos, guess)
        return self.dispatcher.forms_of_word(task, word_forms)

    def inflect(
        self, text: str, features: FeatureSpec, pos: str | None, guess: Guess
    ) -> list[Reading]:
        """List the wanted forms of a word or a phrase that is in any form."""
        request = self._lookup.requests.get(features, pos, guess)
        task = self.dispatcher.task(text, request, is_lemma=False)
        phrase_forms = self.dispatcher.forms_of_phrase(task)
        if phrase_forms is not None:
            return phrase_forms
        word_forms = self._lookup.inflect(text, features, pos, guess)
        return self.dispatcher.forms_of_word(task, word_forms)

    def agree(
        self,
        text: str,
        number: "int | float | Decimal | str",
        features: FeatureSpec,
        pos: str | None,
        guess: Guess,
    ) -> list[Reading]:
        """List the forms that a word or a phrase has after a number."""
        from slovoform.phrases.agreement import digits_of

        if not self._lookup.archive.conventions.agreement:
            raise InputError(f"{self._lookup.name} has no rules of agreement with numbers")
        request = self._lookup.requests.get(features, pos, guess)
        digits = digits_of(number)
        if self.dispatcher.is_phrase(self._lookup.spelling.cleaned(text)):
            phrases = self.dispatcher.noun_phrases
            return phrases.after_number(text.strip(), digits, request.wanted, request.guesses)

        rules = self.specialists.agreement
        for headword in self._headwords(text, pos, guess):
            forms = self.generate(headword, None, pos, guess)
            # The word's own forms go before those of words formed from it, such as participles.
            own_forms = [form for form in forms if form.base is None] or forms
            for candidates in (own_forms, forms):
                if found := rules.forms_after(digits, candidates, request.wanted):
                    return _without_abbreviations(found)
        return []

    def decline_name(self, name: str, features: FeatureSpec) -> list[Reading]:
        """List the wanted forms of a person's name."""
        names = self.specialists.names
        if names is None:
            raise InputError(f"{self._lookup.name} has no rules for the names of people")
        return names.decline(name, self._lookup.requests.get(features, None, True).wanted)

    def spell_number(
        self, number: "int | float | Decimal | str", features: FeatureSpec
    ) -> list[Reading]:
        """List the ways to write a number in words."""
        numerals = self.specialists.numerals
        if numerals is None:
            raise InputError(f"{self._lookup.name} has no table of numerals")
        return numerals.spell(number, numerals.wanted(features))

    def spell_amount(
        self, amount: "int | float | Decimal | str", unit: str, features: FeatureSpec, cents: str
    ) -> list[Reading]:
        """List the ways to write an amount and its unit in words."""
        return self._amounts.spell(amount, unit, features, cents)

    def _headwords(self, typed: str, pos: str | None, guess: Guess) -> list[str]:
        """List the words to generate from: this one if it is a lemma, and else its lemmas first."""
        lookup = self._lookup
        readings = lookup.analyze(typed, None, pos, guess)
        declined = [reading for reading in readings if "Case" in reading.features]
        if any(lookup.fold(reading.lemma) == lookup.fold(typed) for reading in declined):
            return [typed]
        # A participle's lemma may be its verb, which has other participles too.
        lemmas = dict.fromkeys(reading.lemma for reading in declined if reading.pos != "VERB")
        return [*(lookup.spelling.in_case_of(lemma, typed) for lemma in lemmas), typed]


def _without_abbreviations(forms: list[Reading]) -> list[Reading]:
    """Drop a word's abbreviations from its forms, unless the best form is one."""
    if "Abbr" in forms[0].features:
        return forms
    return [form for form in forms if "Abbr" not in form.features]
