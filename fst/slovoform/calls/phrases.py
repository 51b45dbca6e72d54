"""Put words and phrases into other forms."""

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING

from slovoform.calls.names import NameCalls
from slovoform.calls.numerals import NumeralCalls
from slovoform.calls.sentences import SentenceCalls
from slovoform.errors import InputError
from slovoform.features import FeatureSpec
from slovoform.lookup.requests import Guess, Request
from slovoform.phrases import agreement
from slovoform.readings import Reading

if TYPE_CHECKING:
    from decimal import Decimal

    from slovoform.phrases.dispatch import Dispatcher


class PhraseCalls(NameCalls, NumeralCalls, SentenceCalls):
    def inflect(
        self, word: str, features: FeatureSpec, *, pos: str | None = None, guess: Guess = True
    ) -> list[Reading]:
        """Put a word or a phrase into another form. The class describes the hints and errors.

        Args:
            word: Any form of a word, a noun phrase, a name or a numeral.
            features: What the new form must have. The others change only if they must.

        Returns:
            The forms, best first.

        Example:
            >>> uk.inflect("котами", "Case=Dat")[0].text
            'котам'
            >>> uk.inflect("атомної бомби", "Case=Dat")[0].text
            'атомній бомбі'
        """
        as_word = functools.partial(self._words.inflect, word, features, pos, guess)
        return self._forms_of_text(word, self._request(features, pos, guess), None, as_word)

    def agree(
        self,
        lemma: str,
        number: "int | float | Decimal | str",
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[Reading]:
        """Find the form of a word or a noun phrase that follows a number.

        Args:
            lemma: A noun, an adjective or a noun phrase, in any form.
            number: The number, or its digits as a string.
            features: Those of the whole phrase, such as its case. Give an adjective its noun's
                gender and animacy.

        Returns:
            The forms, best first.

        Raises:
            InputError: The number is not in digits, or the grammar has no rules of agreement.

        Example:
            >>> uk.agree("кіт", 5)[0].text
            'котів'
            >>> uk.agree("робочий день", 2)[0].text
            'робочі дні'
        """
        conventions = self.archive.conventions
        if not conventions.agreement:
            raise InputError(f"{self.name} has no rules of agreement with numbers")
        request, digits = self._request(features, pos, guess), agreement.digits_of(number)
        if self._dispatcher.is_phrase(self._words.tokens.cleaned(lemma)):
            phrases = self._dispatcher.noun_phrases
            return phrases.after_number(lemma.strip(), digits, request.wanted, request.guesses)
        for headword in self._headwords(lemma, pos, guess):
            forms = self.generate(headword, pos=pos, guess=guess)
            own = [form for form in forms if form.base is None] or forms
            for among in (own, forms):
                if found := agreement.agree(among, digits, request.wanted, conventions):
                    # A word's abbreviation is among its forms, but is not what follows a number.
                    return [
                        form
                        for form in found
                        if ("Abbr" in form.features) <= ("Abbr" in found[0].features)
                    ]
        return []

    def _headwords(self, typed: str, pos: str | None, guess: Guess) -> list[str]:
        """The word itself if it is a lemma, and else the lemmas of its readings."""
        tokens = self._words.tokens
        readings = [r for r in self.analyze(typed, pos=pos, guess=guess) if "Case" in r.features]
        if any(self.fold(reading.lemma) == self.fold(typed) for reading in readings):
            return [typed]
        # A participle's lemma may be its verb, which has other participles too.
        lemmas = [r.lemma for r in readings if r.pos != "VERB"]
        return [*(tokens.in_case_of(lemma, typed) for lemma in dict.fromkeys(lemmas)), typed]

    def _forms_of_text(
        self, text: str, request: Request, case: str | None, as_word: Callable[[], list[Reading]]
    ) -> list[Reading]:
        return self._dispatcher.forms(text, request, case, as_word)

    @functools.cached_property
    def _dispatcher(self) -> "Dispatcher":
        from slovoform.phrases.dispatch import Dispatcher

        return Dispatcher(
            self.archive,
            self._words,
            lambda: self.tagger,
            lambda: self._numerals,
            lambda: self._names,
        )
