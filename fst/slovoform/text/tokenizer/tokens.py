"""Cut text into tokens, keeping all that is needed to put it together again.

`_token_pattern` is the one definition of a token. `tokens_of` and `lines` give each token as a
`Span` with its offset. A `Tokenizer` gives plain strings, which is several times as fast.
"""

import functools
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import regex

from slovoform.text.tokenizer.characters import APOSTROPHES, HYPHENS, SPACE, STOPS, has_line_break
from slovoform.text.tokenizer.pieces import Piece

_LONGEST_URL = 2000
_LONGEST_MAILBOX = 64
"""These two bound how far a failing match reads, which keeps time linear in the text."""

_COMMON_RANGES = ((0x0000, 0x003F), (0x0041, 0x052F), (0x2000, 0x22FF))
"""Latin, Greek, Cyrillic, punctuation and the usual signs. @ is left out: see `Tokenizer`."""


class Span(NamedTuple):
    """A token in its text."""

    text: str
    start: int
    after: str
    """The white space up to the next token."""
    written: str = ""
    """The word with its hyphen and line break, if the margin broke it."""

    @property
    def end(self) -> int:
        return self.start + len(self.written or self.text)


class _CharacterClasses(NamedTuple):
    """The insides of the character classes that a token's pattern is written in."""

    word: str
    digit: str
    space: str
    invisible: str
    """Such as a soft hyphen. They may stand inside a word."""
    attached: str
    """What belongs to the sign before it, as a skin tone does to an emoji."""


_ALL_UNICODE = _CharacterClasses(
    word=r"\w",
    digit=r"\d",
    space=SPACE,
    invisible=r"\p{Cf}",
    attached=r"\p{M}\p{Cf}\p{Emoji_Modifier}",
)


def _token_pattern(
    classes: _CharacterClasses, *, emails: bool = True, numbers: bool = True, mark: str = ""
) -> str:
    """Write the pattern of one token. The first kind that matches is taken.

    Args:
        emails: Whether to look for e-mail addresses.
        numbers: Whether a number with separators is one token.
        mark: A pattern for a mark that counts as a letter.
    """
    word, digit, space, invisible, attached = classes
    letters = f"[{word}][{word}{invisible}]*+"
    if mark:
        letters = f"(?:[{word}]|{mark})(?:[{word}{invisible}]++|{mark})*+"

    kinds = [rf'(?:https?://|www\.)[^{space}<>"«»]{{0,{_LONGEST_URL}}}[{word}/=]']
    if emails:
        kinds.append(rf"[{word}.+-]{{1,{_LONGEST_MAILBOX}}}+@[{word}-]++(?:\.[{word}-]++)+")
    if numbers:
        kinds.append(f"[{digit}]++(?:[.,:/][{digit}]++)+(?![{word}])")  # 3,14 and 24.08.1991
    kinds.append(f"{letters}(?:[{APOSTROPHES}{HYPHENS}]{letters})*+")  # м'ясо and будь-який
    kinds.append(f"[{STOPS}]++")
    kinds.append(f"[^{space}][{attached}]*+")  # Any other sign.
    return "|".join(kinds)


@functools.cache
def _token_and_space() -> regex.Pattern[str]:
    return regex.compile(f"({_token_pattern(_ALL_UNICODE)})([{SPACE}]*+)")


def tokens_of(text: str) -> list[Span]:
    """Give the tokens of a short text, such as a phrase, with no regard to its lines."""
    return [Span(match[1], match.start(), match[2]) for match in _token_and_space().finditer(text)]


def is_word(token: str) -> bool:
    """Tell a word, a number or an address from punctuation and other signs."""
    # A word may start with a sign that counts as a letter. The first test is the quicker.
    return token[0].isalnum() or any(map(str.isalnum, token))


def lines(piece: Piece) -> Iterator[list[Span]]:
    """Give the tokens of each line that has any."""
    line: list[Span] = []
    for match in _token_and_space().finditer(piece.text):
        text, after = match.groups()
        line.append(Span(text, piece.start + match.start(), after))
        if after != " " and has_line_break(after):  # The first test spares most tokens a call.
            yield line
            line = []
    if line:
        yield line


class TokenizedText:
    """A text as two lists of strings: its tokens, and the white space after each."""

    __slots__ = ("_parts", "tokens")

    def __init__(self, parts: list[str]) -> None:
        """`parts` are white space and tokens by turns, as `re.split` gives them."""
        self._parts = parts
        self.tokens = parts[1::2]

    @property
    def gaps(self) -> list[str]:
        """The white space after each token, which may be empty."""
        return self._parts[2::2]

    @property
    def indent(self) -> str:
        """The white space before the first token."""
        return self._parts[0]

    def with_tokens(self, tokens: list[str]) -> str:
        """Put the text together, with these strings in place of its tokens."""
        parts = self._parts.copy()
        parts[1::2] = tokens
        return "".join(parts)


class Tokenizer:
    """Cuts whole texts into strings, for callers that need speed and no offsets.

    The standard `re` is faster than `regex`, but lacks Unicode's properties. So the token's pattern
    is compiled for both: for `re` with its classes spelt out over the common characters, and for
    `regex`, which takes each line that has any other. Since @ is not among the common ones, `re`
    need not try each word as an e-mail address.
    """

    def __init__(self, mark: str = "", *, fine: bool = False) -> None:
        """With no arguments, the tokens are those of `tokens_of`.

        Args:
            mark: A pattern for a mark that counts as a letter, such as the + in рук+а.
            fine: Whether to cut e-mail addresses, and numbers such as 3,14, into their parts.
        """
        common = _token_pattern(_common_classes(), emails=False, numbers=not fine, mark=mark)
        self._split_common = re.compile(f"({common})").split
        self._full_pattern = _token_pattern(
            _ALL_UNICODE, emails=not fine, numbers=not fine, mark=mark
        )
        ranges = "".join(_class_range(first, last) for first, last in _COMMON_RANGES)
        self._find_uncommon = re.compile(f"[^{ranges}]").search

    def tokenize(self, text: str) -> TokenizedText:
        """Cut a text of any number of lines."""
        if not self._find_uncommon(text):
            return TokenizedText(self._split_common(text))
        parts = [""]
        for line in text.splitlines(keepends=True):
            split = self._split_any if self._find_uncommon(line) else self._split_common
            indent, *rest = split(line)
            parts[-1] += indent
            parts += rest
        return TokenizedText(parts)

    @functools.cached_property
    def _split_any(self) -> Callable[[str], list[str]]:
        """Splits a line with any characters. Most texts never need it compiled."""
        return regex.compile(f"({self._full_pattern})").split


@functools.cache
def _common_classes() -> _CharacterClasses:
    """Ask `regex` which of the common characters each class has, and list them as ranges."""
    blocks = ["".join(map(chr, range(first, last + 1))) for first, last in _COMMON_RANGES]

    def spelt_out(inside: str) -> str:
        runs = []
        for block in blocks:
            runs += regex.findall(f"[{inside}]+", block)
        return "".join(_class_range(ord(run[0]), ord(run[-1])) for run in runs)

    return _CharacterClasses(*map(spelt_out, _ALL_UNICODE))


def _class_range(first: int, last: int) -> str:
    return f"{re.escape(chr(first))}-{re.escape(chr(last))}"
