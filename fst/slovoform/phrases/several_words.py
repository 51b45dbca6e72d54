"""Answer for a text of several words, by looking each of them up."""

from slovoform.lookup.requests import FormsOf, Request
from slovoform.lookup.walker.tables import FIRST_TIER
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.analytic_forms import Schemes
from slovoform.phrases.specialists import Specialists
from slovoform.readings import Reading


class PhraseReader:
    """`lookup.tokens.SeveralWords` documents the methods."""

    def __init__(self, words: WordLookup, specialists: Specialists) -> None:
        self._specialists = specialists
        self._tokens = words.tokens
        self._walker = words.walker
        self._index = words.index
        self._schemes = Schemes(
            words.archive.conventions, lambda lemma: words.walker.generate(lemma, None, FIRST_TIER)
        )

    def analyze(self, words: list[str], flags: int) -> list[Reading]:
        found = self._schemes.analyze(words, lambda word: self._walker.analyze(word, None, flags))
        if found or not self._specialists.numerals:
            return found
        return [reading for _, reading in self._specialists.numerals.read(words)]

    def analytic(self, request: Request) -> FormsOf | None:
        plans = [
            (plan, Request(plan.main, mains, request.flags, request.guesses))
            for plan in self._schemes.plans(request.wanted)
            if 1 in (mains := self._index.fitting(plan.main))
        ]

        def forms_of(lemma: str) -> list[Reading]:
            return [
                form
                for plan, main in plans
                for form in Schemes.generate(plan, self._forms(lemma, main))
            ]

        return forms_of if plans else None

    def _forms(self, lemma: str, request: Request) -> list[Reading]:
        found = self._walker.generate(lemma, request.allowed, request.flags)
        return found or self._tokens.generate(lemma, request)
