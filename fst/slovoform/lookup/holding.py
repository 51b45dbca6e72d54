"""Keep from a walker the words of a batch that may be acronyms, so that its fallback gets them."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from slovoform.conventions import Conventions


class Held(NamedTuple):
    """No walker takes this for a word."""

    word: str


def released(item: str | Held) -> str:
    return item.word if isinstance(item, Held) else item


class Holder:
    def __init__(self, conventions: Conventions) -> None:
        capitals = re.escape("".join(conventions.capital_letters().values()))
        self._is_needed = bool(conventions.acronym)
        self._pattern = f"[A-Z{capitals}][^\0A-Z{capitals}]*+[A-Z{capitals}][^\0]*"

    def marked(self, words: Iterable[str]) -> Iterable[str]:
        """One search of the whole batch costs far less than a test of each word."""
        if not self._is_needed:
            return words
        batch: list[Any] = list(words)
        try:
            text = "\0".join(batch)
        except TypeError:
            return batch
        if text.count("\0") >= len(batch):
            text = "\0".join(str(word).replace("\0", "") for word in batch)
        place = start = 0
        for match in re.finditer(self._pattern, text):
            place, start = place + text.count("\0", start, match.start()), match.start()
            batch[place] = Held(batch[place])
        return batch
