"""Give a walker its batch calls, where it has only those for single words."""

import abc
from collections.abc import Callable, Iterable

from slovoform.errors import Error
from slovoform.lookup.walker.results import tsv_rows
from slovoform.readings import Reading


class WordByWord(abc.ABC):
    """A base for walkers in Python. It builds the other calls of `Walker` on `analyze`."""

    @abc.abstractmethod
    def analyze(self, word: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        """Give the readings of a written word, best first."""

    def analyze_or(
        self,
        word: str,
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], list[Reading]],
        /,
    ) -> list[Reading]:
        """Give the readings of a word or, if it has none, what `fallback` gives."""
        return self.analyze(word, allowed, flags) or fallback(word)

    def lemma(self, word: str, allowed: bytes | None, flags: int, /) -> str | None:
        """Give the lemma of a word's best reading, or None if it has no reading."""
        readings = self.analyze(word, allowed, flags)
        return readings[0].lemma if readings else None

    def analyze_many(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], list[Reading]],
        /,
    ) -> list[list[Reading]]:
        """Give the readings of each word."""
        return [self._analyze_or_skip(word, allowed, flags) or fallback(word) for word in words]

    def lemmas(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], str],
        /,
    ) -> list[str]:
        """Give the lemma of each word."""
        lemmas = []
        for word in words:
            readings = self._analyze_or_skip(word, allowed, flags)
            lemmas.append(readings[0].lemma if readings else fallback(word))
        return lemmas

    def rows(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], bytes],
        limit: int,
        /,
    ) -> bytes:
        """Give at most `limit` readings of each word, as TSV in UTF-8."""
        rows = []
        for word in words:
            readings = self._analyze_or_skip(word, allowed, flags)
            rows.append(tsv_rows(word, readings[:limit]) if readings else fallback(word))
        return b"".join(rows)

    def _analyze_or_skip(self, word: str, allowed: bytes | None, flags: int) -> list[Reading]:
        """Analyse a word of a batch. An error gives no readings, so the fallback deals with it."""
        try:
            return self.analyze(word, allowed, flags)
        except Error:
            return []
