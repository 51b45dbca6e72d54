"""Answer for a text of several words, by looking each of them up."""

from collections.abc import Callable

from slovoform.lookup.requests import FormsOf, Request
from slovoform.lookup.tokens import TokenReader
from slovoform.lookup.walker_tables import FIRST_TIER, TagIndex
from slovoform.phrases.analytic_forms import Schemes
from slovoform.readings import Reading


class PhraseReader:
    """`lookup.tokens.SeveralWords` documents the methods."""

    def __init__(
        self,
        read_numeral: Callable[[list[str]], list[Reading]],
        tokens: TokenReader,
        index: TagIndex,
    ) -> None:
        self._read_numeral = read_numeral
        self._tokens, self._walker, self._index = tokens, tokens.walker, index
        self._schemes = Schemes(
            tokens.conventions, lambda lemma: tokens.walker.generate(lemma, None, FIRST_TIER)
        )

    def analyze(self, words: list[str], flags: int) -> list[Reading]:
        found = self._schemes.analyze(words, lambda word: self._walker.analyze(word, None, flags))
        return found or self._read_numeral(words)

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
