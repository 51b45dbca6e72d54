"""Go from a word to its base, and to its derivatives."""

import functools
from typing import TYPE_CHECKING

from slovoform.calls.words import WordCalls
from slovoform.errors import InputError
from slovoform.readings import Derivative

if TYPE_CHECKING:
    from slovoform.formation.derivation import WordFormation


class FormationCalls(WordCalls):
    def derive(self, word: str) -> list[Derivative]:
        """Find the known words that a word may come from, in one or two steps.

        Args:
            word: Any form of a known or an unknown word.

        Returns:
            Each base with the steps from it, best first.

        Raises:
            InputError: The grammar has no models of word formation.

        Example:
            >>> uk.derive("стримерками")[0].base
            'стример'
        """
        return self._formation.derive(self._words.tokens.cleaned(word))

    def derivatives(
        self, lemma: str, meaning: str | None = None, *, steps: int = 1
    ) -> list[Derivative]:
        """Find the words that the models of word formation make of a lemma.

        Args:
            lemma: A word of the lexicon.
            meaning: Keep the words whose last step has this meaning, one of `meanings`.
            steps: Take up to this many steps, 1 or 2.

        Returns:
            The derivatives, with those that the lexicon has first.

        Raises:
            InputError: The grammar has no models, or none with that meaning.

        Example:
            >>> uk.derivatives("учень", "female person")[0].word
            'учениця'
        """
        return self._formation.derivatives(self.fold(lemma), meaning, steps)

    @property
    def meanings(self) -> set[str]:
        """The meanings that `derivatives` can be asked for, such as "diminutive"."""
        return set(self._formation.meanings)

    @functools.cached_property
    def _formation(self) -> "WordFormation":
        from slovoform.formation.derivation import WordFormation
        from slovoform.lookup.derived_paths import DerivedPaths

        if not (data := self.archive.formation):
            raise InputError(f"{self.name} has no models of word formation")
        words = self._words
        headwords = words.index.among(data["headwords"])
        paths = DerivedPaths(words.walker, words.requests.tiers["derived"], headwords)
        return WordFormation(paths, data["formation"])
