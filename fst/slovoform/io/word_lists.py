"""Take the words out of a list that has numbering, quotes, commas or a column of counts.

The line `1. "cat", dog;5` gives `cat` and `dog`. `analyze` reads every file so, even one of prose:
it needs no sentences or offsets, and a list must lose numbering that `text.tokenizer` would keep.
"""

import functools
import re
from typing import Protocol

_PUNCTUATION = ',;:.!?…"«»„“”‚‹›()[]{}|*•·'
_APOSTROPHES = "'‘’`"
_OPENING_SIGNS = '"«„“(['

_NUMBER = r"\d++(?:[.,\xa0\u202f]\d++)*+%?"
"""Such as 5, 0,25 or 2.5%."""
_NUMBERING = rf"""
    (?: [-–—*•·▪◦+] \s | [•▪◦]                     # a bullet
      | \(? \d++ (?: \. \d++ )*+ [.)] (?! \d )     # 1. or (1) or 1.2.
      | \w \) \s                                   # a)
      | (?: "? {_NUMBER} "? \s*? [\t;,|] (?! \d ) )++    # columns of numbers
    ) \s*+
"""
_COUNT = rf"""
    (?: [ ]? [\t;,|:] \s*+ | [ ] [-–—=] [ ] ) "? {_NUMBER} "?    # cat;5 or cat - 5
    | [ ]? [(\[] {_NUMBER} [)\]]                                 # cat (5)
"""
_FRAMED_ENTRY = re.compile(
    rf"""
    (?: {_NUMBERING} )?
    (?P<entry> .*? [^\W\d_] .*? )    # It has a letter.
    (?: {_COUNT} )*+
    [,;|\s]*+
    """,
    re.VERBOSE,
)
_ONE_WORD_AMONG_NUMBERS = re.compile(rf"(?:{_NUMBER}\s++)*+(?P<word>\S++)(?:\s++{_NUMBER})*+")
_ITEM_SEPARATOR = re.compile(r"[;|\t]|(?<!\d),|,(?!\d)")
"""A comma between two digits is a decimal one, and separates nothing."""

_LONGEST_ENTRY = 300
"""A longer line is not searched for numbering and counts: it is prose, and the search is slow."""
_SHORT_LINE = 24
"""Lines shorter than this tend to recur, so their words are cached."""
_CACHED_LINES = 1 << 14
_CACHED_TOKENS = 1 << 15


def unframed(line: str) -> str:
    """Strip a line of its bullet or number, its columns of counts and its last comma.

    Example:
        >>> unframed("1. working day;5")
        'working day'
    """
    line = line.strip()
    if len(line) > _LONGEST_ENTRY:
        return line
    match = _FRAMED_ENTRY.fullmatch(line)
    return match["entry"].strip() if match else line


def has_letters(text: str) -> bool:
    """Tell whether any character of the text is a letter."""
    return any(map(str.isalpha, text))


class KnownWordTest(Protocol):
    """Asks a grammar about a word for this layer, which lies below lookup. `cli` supplies one."""

    def __call__(self, text: str, /) -> bool:
        """Tell whether a text is a word as it stands, with any punctuation that it has."""


class WordList:
    """Reads the blocks of lines of a list. What has no letters, such as a lone comma, stays whole.

    Args:
        is_known: Spares the words that have punctuation of their own, such as `etc.`.
    """

    def __init__(self, is_known: KnownWordTest = lambda _: False) -> None:
        self._is_known = is_known
        self._cached_split = functools.lru_cache(_CACHED_TOKENS)(self._split)
        self._cached_words_in_line = functools.lru_cache(_CACHED_LINES)(self._words_in_line)

    def words(self, block: str) -> list[str]:
        """Find every single word. A line may have several."""
        words = []
        for line in block.split("\n"):
            if line.isalpha():  # Most lines are one bare word, and need no regular expression.
                words.append(line)
            elif len(line) < _SHORT_LINE:
                words += self._cached_words_in_line(line)
            else:
                words += self._words_in_line(line)
        return words

    def items(self, block: str) -> list[str]:
        """Find the lemmas and phrases. Commas, tabs and lines separate them, and spaces do not."""
        items = []
        for line in block.split("\n"):
            # Tabs become semicolons, or tidying the spaces would lose them.
            entry = self._entry(line).replace("\t", ";")
            entry = " ".join(entry.split())
            if entry:
                items += self._split(entry)
        return items

    def _words_in_line(self, line: str) -> list[str]:
        words = []
        for token in self._entry(line).split():
            if token.isalpha():
                words.append(token)
            else:
                words += self._cached_split(token)
        return words

    def _entry(self, line: str) -> str:
        """Strip a line of its numbering and counts, even those that only a space sets off."""
        line = line.strip()
        if self._is_known_with_digits(line):
            return line
        line = unframed(line)
        match = _ONE_WORD_AMONG_NUMBERS.fullmatch(line)
        if match and has_letters(match["word"]):
            return match["word"]
        return line

    def _is_known_with_digits(self, line: str) -> bool:
        """Tell whether a line starts or ends in a digit that belongs to a known word."""
        has_outer_digit = line[:1].isdigit() or line[-1:].isdigit()
        return has_outer_digit and len(line) <= _LONGEST_ENTRY and self._is_known(line)

    def _split(self, text: str) -> list[str]:
        """Split text at its separators, and strip each item of punctuation."""
        if text.isalpha() or not has_letters(text):
            return [text]
        is_url = "://" in text
        parts = [text] if is_url else _ITEM_SEPARATOR.split(text)
        items = [self._without_punctuation(part.strip()) for part in parts if has_letters(part)]
        if items != [text] and self._is_known(text):
            return [text]
        return items

    def _without_punctuation(self, text: str) -> str:
        """Strip the quotes, brackets and stops around an item that has a letter."""
        item = text.strip(_PUNCTUATION + " ")
        # An apostrophe at one end belongs to the word. At both ends they are quotes.
        if item[0] in _APOSTROPHES and item[-1] in _APOSTROPHES:
            item = item.strip(_APOSTROPHES + _PUNCTUATION + " ")
        if " " in item and any(sign in item for sign in _OPENING_SIGNS):
            return text  # Its last sign closes one that opens inside the phrase.
        abbreviation = f"{item}."
        if abbreviation in text and self._is_known(abbreviation):
            return abbreviation
        return item
