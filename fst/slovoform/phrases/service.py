"""What `Morphology` asks of this layer: the forms of anything that may be several words."""

import functools
from typing import TYPE_CHECKING

from slovoform.errors import InputError
from slovoform.features import FeatureSpec
from slovoform.lookup.requests import Guess
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases import agreement
from slovoform.phrases.specialists import Specialists
from slovoform.readings import Reading
from slovoform.text.service import TaggingService

if TYPE_CHECKING:
    from decimal import Decimal

    from slovoform.phrases.dispatch import Dispatcher


class PhraseService:
    """Inflects words, noun phrases, names and numerals. `Morphology` documents the calls."""

    def __init__(self, words: WordLookup, tagging: TaggingService) -> None:
        self._words = words
        self._tagging = tagging
        self.specialists = Specialists(words)

    @functools.cached_property
    def dispatcher(self) -> "Dispatcher":
        from slovoform.phrases.dispatch import Dispatcher

        return Dispatcher(self._words, self._tagging, self.specialists)

    def generate(
        self, lemma: str, features: FeatureSpec, pos: str | None, guess: Guess
    ) -> list[Reading]:
        # A word in small letters is no name and no phrase, so it need not wait for the dispatcher.
        is_plain_word = not isinstance(lemma, str) or (lemma.isalpha() and lemma.islower())
        if is_plain_word and (forms := self._words.generate(lemma, features, pos, guess)):
            return forms

        def as_word() -> list[Reading]:
            return [] if is_plain_word else self._words.generate(lemma, features, pos, guess)

        request = self._words.requests.get(features, pos, guess)
        return self.dispatcher.forms(lemma, request, "Nom", as_word)

    def inflect(
        self, text: str, features: FeatureSpec, pos: str | None, guess: Guess
    ) -> list[Reading]:
        as_word = functools.partial(self._words.inflect, text, features, pos, guess)
        request = self._words.requests.get(features, pos, guess)
        return self.dispatcher.forms(text, request, None, as_word)

    def agree(
        self,
        text: str,
        number: "int | float | Decimal | str",
        features: FeatureSpec,
        pos: str | None,
        guess: Guess,
    ) -> list[Reading]:
        conventions = self._words.archive.conventions
        if not conventions.agreement:
            raise InputError(f"{self._words.name} has no rules of agreement with numbers")
        request = self._words.requests.get(features, pos, guess)
        digits = agreement.digits_of(number)
        if self.dispatcher.is_phrase(self._words.tokens.cleaned(text)):
            phrases = self.dispatcher.noun_phrases
            return phrases.after_number(text.strip(), digits, request.wanted, request.guesses)
        for headword in self._headwords(text, pos, guess):
            forms = self.generate(headword, None, pos, guess)
            own_forms = [form for form in forms if form.base is None] or forms
            for among in (own_forms, forms):
                if found := agreement.agree(among, digits, request.wanted, conventions):
                    return _without_abbreviations(found)
        return []

    def decline_name(self, name: str, features: FeatureSpec) -> list[Reading]:
        names = self.specialists.names
        if names is None:
            raise InputError(f"{self._words.name} has no rules for the names of people")
        return names.decline(name, self._words.requests.get(features, None, True).wanted)

    def spell_number(
        self, number: "int | float | Decimal | str", features: FeatureSpec
    ) -> list[Reading]:
        numerals = self.specialists.numerals
        if numerals is None:
            raise InputError(f"{self._words.name} has no table of numerals")
        return numerals.spell(number, numerals.wanted(features))

    def _headwords(self, typed: str, pos: str | None, guess: Guess) -> list[str]:
        """The word itself if it is a lemma, and else the lemmas of its readings."""
        words = self._words
        readings = [r for r in words.analyze(typed, None, pos, guess) if "Case" in r.features]
        if any(words.fold(reading.lemma) == words.fold(typed) for reading in readings):
            return [typed]
        # A participle's lemma may be its verb, which has other participles too.
        lemmas = dict.fromkeys(reading.lemma for reading in readings if reading.pos != "VERB")
        return [*(words.tokens.in_case_of(lemma, typed) for lemma in lemmas), typed]


def _without_abbreviations(forms: list[Reading]) -> list[Reading]:
    """Drop a word's abbreviations from its forms, unless the best form is one."""
    if "Abbr" in forms[0].features:
        return forms
    return [form for form in forms if "Abbr" not in form.features]
