"""Answer lookup's questions about a text of several words, by looking each of them up."""

from slovoform.lookup.requests import FormsOf, Request
from slovoform.lookup.walker.tables import FIRST_TIER
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.analytic_forms import Schemes
from slovoform.phrases.specialists import Specialists
from slovoform.readings import Reading


class PhraseReader:
    """Reads analytic forms and numerals. It implements `lookup.tokens.reader.SeveralWords`."""

    def __init__(self, lookup: WordLookup, specialists: Specialists) -> None:
        self._specialists = specialists
        self._tokens = lookup.tokens
        self._walker = lookup.walker
        self._index = lookup.index
        self._schemes = Schemes(lookup.archive.conventions, self._listed_forms)

    def analyze(self, words: list[str], flags: int) -> list[Reading]:
        """Read folded words as one analytic form, or else as one numeral."""
        found = self._schemes.analyze(words, lambda word: self._walker.analyze(word, None, flags))
        if found or not self._specialists.numerals:
            return found
        return [reading for _, reading in self._specialists.numerals.read(words)]

    def analytic(self, request: Request) -> FormsOf | None:
        """Make a function that gives a lemma's analytic forms, or None if none fits the request."""
        plans = []
        for plan in self._schemes.plans(request.wanted):
            allowed = self._index.fitting(plan.main)
            if 1 in allowed:  # Some tag fits the main word.
                plans.append((plan, Request(plan.main, allowed, request.flags, request.guesses)))
        if not plans:
            return None

        def forms_of(lemma: str) -> list[Reading]:
            forms: list[Reading] = []
            for plan, main_request in plans:
                forms += Schemes.generate(plan, self._main_forms(lemma, main_request))
            return forms

        return forms_of

    def _listed_forms(self, lemma: str) -> list[Reading]:
        return self._walker.generate(lemma, None, FIRST_TIER)

    def _main_forms(self, lemma: str, request: Request) -> list[Reading]:
        found = self._walker.generate(lemma, request.allowed, request.flags)
        return found or self._tokens.generate(lemma, request)
