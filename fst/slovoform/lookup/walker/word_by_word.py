"""The batch calls of a walker that has only the single ones."""

import abc
from collections.abc import Callable, Iterable

from slovoform.errors import Error
from slovoform.lookup.walker.results import tsv_rows
from slovoform.readings import Reading


class WordByWord(abc.ABC):
    @abc.abstractmethod
    def analyze(self, word: str, allowed: bytes | None, flags: int, /) -> list[Reading]: ...

    def analyze_or(
        self,
        word: str,
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], list[Reading]],
        /,
    ) -> list[Reading]:
        return self.analyze(word, allowed, flags) or fallback(word)

    def lemma(self, word: str, allowed: bytes | None, flags: int, /) -> str | None:
        return next((reading.lemma for reading in self.analyze(word, allowed, flags)), None)

    def analyze_many(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], list[Reading]],
        /,
    ) -> list[list[Reading]]:
        return [self._try(word, allowed, flags) or fallback(word) for word in words]

    def lemmas(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], str],
        /,
    ) -> list[str]:
        return [
            found[0].lemma if (found := self._try(word, allowed, flags)) else fallback(word)
            for word in words
        ]

    def rows(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], bytes],
        limit: int,
        /,
    ) -> bytes:
        return b"".join(
            tsv_rows(word, found[:limit])
            if (found := self._try(word, allowed, flags))
            else fallback(word)
            for word in words
        )

    def _try(self, word: str, allowed: bytes | None, flags: int) -> list[Reading]:
        try:
            return self.analyze(word, allowed, flags)
        except Error:
            return []
