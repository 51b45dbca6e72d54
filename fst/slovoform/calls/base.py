"""What the methods of all subjects share."""

import functools
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar

from slovoform.archive.reader import Archive
from slovoform.errors import InputError
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.several_words import PhraseReader
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.grammar.paradigms import Entry

Item = TypeVar("Item")


class Calls:
    def __init__(self, archive: Archive, entries: "Sequence[Entry]" = ()) -> None:
        self.archive, self._entries = archive, list(entries)
        self.name: str = archive.metadata["name"]
        self._words = WordLookup(
            archive, self._entries, functools.partial(PhraseReader, self._read_numeral)
        )
        self.engine, self.layers = self._words.engine, self._words.layers
        self._request = self._words.requests.get

    def _read_numeral(self, words: list[str]) -> list[Reading]:
        """The readings of several words as one numeral, which a subclass knows of."""
        return []


def checked_limit(limit: int | None) -> int | None:
    if limit is not None and (not isinstance(limit, int) or limit < 1):
        raise InputError(f"limit must be a whole number from 1 up, not {limit!r}")
    return limit


def batch(words: Iterable[Item], of: str = "words") -> Iterable[Item]:
    if isinstance(words, str | bytes) or not isinstance(words, Iterable):
        raise InputError(f"give a list of {of}, not one {type(words).__name__}")
    return words
