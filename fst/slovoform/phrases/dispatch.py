"""Decide what a text is: a numeral, a name, a place or a noun phrase. Then have it inflected."""

import functools
from collections import defaultdict
from collections.abc import Callable

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.errors import GrammarError, Problem, suggest
from slovoform.lookup.requests import Request
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.hyphenated_places import HyphenatedPlaces
from slovoform.phrases.noun_phrases import Chooser, NounPhrases
from slovoform.phrases.parsing import Facts
from slovoform.phrases.word_forms import WordForms
from slovoform.readings import Reading

_ROLES = ("place", "title", "relative")


class Dispatcher:
    def __init__(self, archive: Archive, words: WordLookup, chooser: Callable[[], Chooser]) -> None:
        self._archive, self._words, self._chooser = archive, words, chooser
        self._conventions = archive.conventions
        self._forms = WordForms(
            lambda lemma: words.generate(lemma, None, None, True), self._conventions
        )
        analyze = functools.partial(words.tokens.read, request=words.requests.unhinted)
        self._places = HyphenatedPlaces(analyze, self._forms, self._conventions.joiner)

    def forms(self, typed: str, request: Request, case: str | None) -> list[Reading] | None:
        """None if the text is one word like any other. `case` is its own, or None for any."""
        text, joiner = self._words.tokens.cleaned(typed), self._conventions.joiner
        if not self._conventions.phrase_heads:
            return None
        if len(text.split()) > 1:
            return (
                self.noun_phrases.forms(typed.strip(), request.wanted, case, request.guesses)
                if self.is_phrase(text)
                else None
            )
        if joiner and joiner in text.strip(joiner):
            return self._places.forms(text, request.wanted, case) or None
        return None

    def is_phrase(self, text: str) -> bool:
        """Not if it is a word with spaces in it, or an analytic form."""
        if len(text.split()) < 2 or not self._conventions.phrase_heads:
            return False
        found = self._words.tokens.read(text, self._words.requests.unhinted)
        return all(reading.pos == "X" for reading in found)

    @functools.cached_property
    def noun_phrases(self) -> NounPhrases:
        return NounPhrases(
            self._chooser(), self._forms, self._facts(), self._conventions, lambda *_: []
        )

    def _facts(self) -> Facts:
        lemmas = defaultdict[str, set[str]](set)
        for place, cells in companions.table(self._archive, "phrases.tsv", ["role", "lemmas"]):
            if (role := cells["role"]) not in _ROLES:
                raise GrammarError(
                    [Problem(place, f"unknown role {role!r}", suggest(role, _ROLES))]
                )
            lemmas[role].update(cells["lemmas"].split())
        heads, modifiers = self._conventions.phrase_heads, self._conventions.phrase_modifiers
        return Facts(heads, modifiers, *(lemmas[role] for role in _ROLES))
