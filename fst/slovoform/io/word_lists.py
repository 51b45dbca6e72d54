"""Take the words out of a list that has numbering, quotes, commas or a column of counts."""

import functools
import re
from collections.abc import Callable

_SIGNS = ',;:.!?…"«»„“”‚‹›()[]{}|*•·'
_APOSTROPHES = "'‘’`"
_FIGURE = r"\d++(?:[.,\xa0\u202f]\d++)*+%?"
_NUMBERING = rf"""(?:[-–—*•·▪◦+]\s|[•▪◦]|\(?\d++(?:\.\d++)*+[.)](?!\d)|\w\)\s
    |(?:"?{_FIGURE}"?\s*?[\t;,|](?!\d))++)\s*+"""
_COUNT = rf'(?:\ ?[\t;,|:]\s*+|\ [-–—=]\ )"?{_FIGURE}"?|\ ?[(\[]{_FIGURE}[)\]]'
_FRAME = re.compile(
    rf"(?:{_NUMBERING})?(?P<item>.*?[^\W\d_].*?)(?:{_COUNT})*+[,;|\s]*+", re.VERBOSE
)
_ONE_WORD_AND_FIGURES = re.compile(rf"(?:{_FIGURE}\s++)*+(\S++)(?:\s++{_FIGURE})*+")
_BETWEEN = re.compile(r"[;|\t]|(?<!\d),|,(?!\d)")
_SHORT = 24
"""Lines shorter than this tend to recur, and are remembered."""
_LONGEST_ENTRY = 300
"""A longer line is no entry with a number and a count, and is not searched for them."""


def unframed(line: str) -> str:
    """A line without its bullet or number, its columns of counts and its last comma."""
    line = line.strip()
    match = len(line) <= _LONGEST_ENTRY and _FRAME.fullmatch(line)
    return match["item"].strip() if match else line


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))


class WordList:
    """Reads blocks of lines. What has no letters, such as a line with one comma, stays whole."""

    def __init__(self, is_known: Callable[[str], bool] = lambda _: False) -> None:
        """`is_known` spares the words that have a sign of their own, such as `etc.`."""
        self._is_known = is_known
        self._in_token = functools.lru_cache(1 << 15)(self._parts)
        self._in_short_line = functools.lru_cache(1 << 14)(self._in_line)

    def words(self, block: str) -> list[str]:
        """Every word, for a list that may have several in a line."""
        words = []
        for line in block.split("\n"):
            if line.isalpha():
                words.append(line)
            else:
                words += (self._in_short_line if len(line) < _SHORT else self._in_line)(line)
        return words

    def _in_line(self, line: str) -> list[str]:
        words = []
        for token in self._entry(line).split():
            if token.isalpha():
                words.append(token)
            else:
                words += self._in_token(token)
        return words

    def items(self, block: str) -> list[str]:
        """Lemmas and phrases: spaces do not part them, and commas and lines do."""
        entries = (
            " ".join(self._entry(line).replace("\t", ";").split()) for line in block.split("\n")
        )
        return [item for entry in entries if entry for item in self._parts(entry)]

    def _entry(self, line: str) -> str:
        if self._is_known_with_figures(line := line.strip()):
            return line
        line = unframed(line)
        match = _ONE_WORD_AND_FIGURES.fullmatch(line)
        return match[1] if match and _has_letters(match[1]) else line

    def _is_known_with_figures(self, line: str) -> bool:
        has_figure = line[:1].isdigit() or line[-1:].isdigit()
        return has_figure and len(line) <= _LONGEST_ENTRY and self._is_known(line)

    def _parts(self, text: str) -> list[str]:
        if text.isalpha() or not _has_letters(text):
            return [text]
        parts = [text] if "://" in text else _BETWEEN.split(text)
        bare = [self._bare(part.strip()) for part in parts if _has_letters(part)]
        return [text] if bare != [text] and self._is_known(text) else bare

    def _bare(self, text: str) -> str:
        word = text.strip(_SIGNS + " ")
        if word[0] in _APOSTROPHES and word[-1] in _APOSTROPHES:
            word = word.strip(_APOSTROPHES + _SIGNS + " ")
        if any(sign in word for sign in '"«„“([') and " " in word:
            return text  # The last sign closes one inside the phrase.
        has_stop = f"{word}." in text and self._is_known(f"{word}.")
        return word + "." * has_stop
