"""Analyse and generate single words."""

import functools
import sys
from collections.abc import Callable, Iterable

from slovoform.calls.base import Calls, batch, checked_limit
from slovoform.errors import LimitError
from slovoform.features import FeatureSpec
from slovoform.lookup import inflection
from slovoform.lookup.requests import Guess, Request
from slovoform.lookup.walker_tables import FIRST_TIER
from slovoform.readings import Reading


class WordCalls(Calls):
    def analyze(
        self,
        word: str,
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
        limit: int | None = None,
    ) -> list[Reading]:
        """Find the readings of a word.

        Args:
            word: The word as it was typed, or an analytic form such as "буду писати".
            limit: Keep at most this many readings. The class describes the other hints and errors.

        Returns:
            The readings, best first.

        Example:
            >>> uk.analyze("котами")[0].lemma
            'кіт'
        """
        words = self._words
        if features is None and pos is None and guess is True and limit is None:
            return words.walker.analyze_or(word, None, words.unhinted_flags, words.read_unhinted)
        return words.tokens.read(word, self._request(features, pos, guess))[: checked_limit(limit)]

    def generate(
        self,
        lemma: str,
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
        limit: int | None = None,
    ) -> list[Reading]:
        """Find the forms of a lemma, and of the words formed from it, such as its participles.

        Args:
            lemma: A dictionary form; or a noun phrase, a name or a numeral in the nominative.
                The forms keep its letter case.
            limit: Keep at most this many forms. The class describes the other hints and errors.

        Returns:
            The forms, best first. Those that keep the lemma's number, gender and case come before
            the others, unless these features are named.

        Example:
            >>> uk.generate("кіт", "Case=Gen")[0].text
            'кота'
        """
        is_plain = type(lemma) is not str or (lemma.isalpha() and lemma.islower())
        found = self._words.generate(lemma, features, pos, guess) if is_plain else []
        if not found:
            search = functools.partial(self._words.generate, lemma, features, pos, guess)
            # A plain word has been looked for already, and has no forms as a word.
            as_word = list if is_plain else search
            found = self._forms_of_text(lemma, self._request(features, pos, guess), "Nom", as_word)
        return found if limit is None else found[: checked_limit(limit)]

    def paradigm(self, lemma: str, *, pos: str | None = None, guess: Guess = True) -> list[Reading]:
        """Find every form of a lemma. The class describes the hints and errors.

        Returns:
            The forms, best first. `in_cell_order` sorts them as a table would.

        Example:
            >>> "книзі" in [form.text for form in uk.paradigm("книга")]
            True
        """
        return self.generate(lemma, pos=pos, guess=guess)

    def lemmatize(
        self,
        word: str,
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> str:
        """Find the lemma of a word. The class describes the hints and errors.

        Returns:
            The lemma of the best reading, or the word itself if it has none.

        Example:
            >>> uk.lemmatize("мала", pos="ADJ")
            'малий'
        """
        return self._words.lemmatize(word, self._request(features, pos, guess))

    def analyze_many(
        self,
        words: Iterable[str],
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[list[Reading]]:
        """Analyse many words in one call, which lets other threads run meanwhile.

        Args:
            words: A list or any iterable of words. The class describes the hints and errors.

        Returns:
            The readings of each word. One that is past a limit gets none, and raises nothing.

        Example:
            >>> [readings[0].pos for readings in uk.analyze_many(["кіт", "спить"])]
            ['NOUN', 'VERB']
        """
        return self._words.analyze_many(batch(words), self._request(features, pos, guess))

    def lemmatize_many(
        self,
        words: Iterable[str],
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[str]:
        """Lemmatise many words in one call. This is the quickest way through a text.

        Args:
            words: A list or any iterable of words. The class describes the hints and errors.

        Returns:
            A lemma for each word. One that has no reading, or is past a limit, is its own lemma.

        Example:
            >>> uk.lemmatize_many(["Києві", "котами"])
            ['Київ', 'кіт']
        """
        return self._words.lemmatize_many(batch(words), self._request(features, pos, guess))

    def analyze_to_tsv(
        self,
        words: Iterable[str],
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
        limit: int | None = None,
        skipped: Callable[[str, LimitError], None] | None = None,
    ) -> bytes:
        """Analyse many words into the rows that the `analyze` command prints.

        Args:
            words: A list or any iterable of words. The class describes the hints and errors.
            limit: Give at most this many rows for a word.
            skipped: Is called with each word that is past a limit, and the error.

        Returns:
            TSV in UTF-8, with no header.

        Example:
            >>> uk.analyze_to_tsv(["котами"], limit=1).decode().split()[2:4]
            ['кіт', 'NOUN']
        """
        request, most = self._request(features, pos, guess), checked_limit(limit) or sys.maxsize
        return self._words.rows(batch(words), request, most, skipped)

    def in_cell_order(self, forms: Iterable[Reading]) -> list[Reading]:
        """Sort forms as a table would: word by word, in the order of the grammar's features.

        Example:
            >>> [form.text for form in uk.in_cell_order(uk.paradigm("книга"))][:3]
            ['книга', 'книги', 'книзі']
        """
        inventory = self.archive.metadata["features"]
        return inflection.in_cell_order(forms, inventory, self.archive.conventions)

    def is_listed(self, word: str) -> bool:
        """Tell at once whether the lexicon or the rules have this very form, with no mending.

        Example:
            >>> uk.is_listed("котами"), uk.is_listed("зюзюрками")
            (True, False)
        """
        return self._words.walker.lemma(word, None, FIRST_TIER) is not None

    def fold(self, word: str) -> str:
        """Spell a word in the grammar's own letters: in lower case, with no stress marks.

        Example:
            >>> uk.fold("Здоро́в’я")
            "здоров'я"
        """
        return self._words.tokens.fold(word)

    def _forms_of_text(
        self, text: str, request: Request, case: str | None, as_word: Callable[[], list[Reading]]
    ) -> list[Reading]:
        """A subclass knows phrases, names and numerals too. `case` is the text's, if known."""
        return as_word()
