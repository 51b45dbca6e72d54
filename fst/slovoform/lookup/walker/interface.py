"""Say what a walker does, and choose between the one in C and its Python fallback."""

from collections.abc import Callable, Iterable
from typing import Protocol

from slovoform.io import imports
from slovoform.lookup.walker.tables import WalkerTables
from slovoform.readings import Reading


class Walker(Protocol):
    """Looks up words whose characters are all in its tables, and finds nothing for the others.

    `allowed` has a byte for each symbol that says whether a result may have it, or is None for any
    tag. `flags` has the bits that `tables` defines. In a batch, `fallback` answers for each word
    with no result, and for each that would raise an error.
    """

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

    def generate(self, lemma: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        """Give the forms of a lemma, best first."""

    def lemma(self, word: str, allowed: bytes | None, flags: int, /) -> str | None:
        """Give the lemma of a word's best reading, or None if it has no reading."""

    def analyze_many(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], list[Reading]],
        /,
    ) -> list[list[Reading]]:
        """Give the readings of each word."""

    def lemmas(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], str],
        /,
    ) -> list[str]:
        """Give the lemma of each word."""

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


def best_available() -> tuple[str, Callable[[WalkerTables], Walker]]:
    """Choose the fastest walker there is. Give its name, "C" or "Python", and its class."""
    if native := imports.extension("slovoform.lookup.walker._native"):
        return "C", native.NativeWalker
    from slovoform.lookup.walker.python_walker import PythonWalker

    return "Python", PythonWalker
