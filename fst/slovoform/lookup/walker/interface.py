"""What a walker does, and the choice between the one in C and its twin in Python."""

import importlib
import os
from collections.abc import Callable, Iterable
from typing import Protocol

from slovoform.lookup.walker.tables import Tables
from slovoform.readings import Reading


class Walker(Protocol):
    """Looks up words whose characters are all in its tables, and finds nothing for the others.

    `allowed` has a byte for each symbol, or is None for any tag. In a batch, `fallback` answers
    for each word with no result, and for each that would raise an error.
    """

    def analyze(self, word: str, allowed: bytes | None, flags: int, /) -> list[Reading]: ...

    def analyze_or(
        self,
        word: str,
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], list[Reading]],
        /,
    ) -> list[Reading]:
        """As `analyze`, but `fallback` answers for a word with no result."""

    def generate(self, lemma: str, allowed: bytes | None, flags: int, /) -> list[Reading]: ...

    def lemma(self, word: str, allowed: bytes | None, flags: int, /) -> str | None: ...

    def analyze_many(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], list[Reading]],
        /,
    ) -> list[list[Reading]]: ...

    def lemmas(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], str],
        /,
    ) -> list[str]: ...

    def rows(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], bytes],
        limit: int,
        /,
    ) -> bytes:
        """At most `limit` readings of each word, as TSV in UTF-8."""


def best_available() -> tuple[str, Callable[[Tables], Walker]]:
    """The walker's name, "C" or "Python", and its class."""
    if not os.environ.get("SLOVOFORM_PURE_PYTHON"):
        try:
            return "C", importlib.import_module("slovoform.lookup.walker._native").NativeWalker
        except ImportError:
            pass
    from slovoform.lookup.walker.python_walker import PythonWalker

    return "Python", PythonWalker
