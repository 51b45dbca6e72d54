"""Put words and phrases into other forms."""

from typing import TYPE_CHECKING

from slovoform.calls.numerals import NumeralCalls
from slovoform.calls.sentences import SentenceCalls
from slovoform.errors import InputError
from slovoform.features import FeatureSpec
from slovoform.lookup.requests import Guess
from slovoform.phrases import agreement
from slovoform.readings import Reading

if TYPE_CHECKING:
    from decimal import Decimal


class PhraseCalls(SentenceCalls, NumeralCalls):
    def inflect(
        self, word: str, features: FeatureSpec, *, pos: str | None = None, guess: Guess = True
    ) -> list[Reading]:
        """Put a word into another form. The class describes the hints and errors.

        Args:
            word: Any form of the word.
            features: What the new form must have. The others change only if they must.

        Returns:
            The forms, best first.

        Example:
            >>> uk.inflect("котами", "Case=Dat")[0].text
            'котам'
        """
        return self._words.inflect(word, features, pos, guess)

    def agree(
        self,
        lemma: str,
        number: "int | float | Decimal | str",
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[Reading]:
        """Find the form of a word that follows a number.

        Args:
            lemma: A noun or an adjective.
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
        """
        conventions = self.archive.conventions
        if not conventions.agreement:
            raise InputError(f"{self.name} has no rules of agreement with numbers")
        wanted, digits = self._request(features, pos, guess).wanted, agreement.digits_of(number)
        forms = self.generate(lemma, pos=pos, guess=guess)
        own = [form for form in forms if form.base is None] or forms
        return agreement.agree(own, digits, wanted, conventions) or agreement.agree(
            forms, digits, wanted, conventions
        )
