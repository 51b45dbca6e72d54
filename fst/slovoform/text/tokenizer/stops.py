"""Find the places in a line where a sentence may end, by punctuation and letter case alone."""

import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from slovoform.text.tokenizer.characters import CLOSERS, STOPS, has_line_break

_INNER_MARKS = ",;:"
"""A stop before one of these is an abbreviation's."""
_OPENING_REACH = 6
"""The next sentence's first word is among this many tokens, after its dashes and quotes."""
_TRAILING_CATEGORIES = ("Pe", "So")
"""Unicode's closing brackets, and its symbols, among which are the emoji."""
_LEADING_SYMBOLS = "№©"
"""These symbols belong to what follows them."""
_CLOSING_CATEGORY = "Pf"
_TWO_WAY_QUOTES = "\"'“"
"""They close a quotation if no space stands before them."""
_SPACED_CLOSING_QUOTE = "»"
_LONGEST_ABBREVIATION = 3
"""With no table to ask, a longer word before a stop is taken to be written in full."""


class Stop(NamedTuple):
    """A place where a sentence may end. The numbers are indexes in `tokens`."""

    tokens: Sequence[str]
    """Those of the whole line."""
    start: int
    """The sentence's first token."""
    mark: int
    """The full stop, question mark or the like."""
    end: int
    """The token after the mark and its closing quotes."""
    next: int
    """The next word, past any dashes and opening quotes."""

    @property
    def is_dot(self) -> bool:
        return self.tokens[self.mark] == "."

    @property
    def word(self) -> str:
        """The token before the mark."""
        return self.before(1)

    @property
    def next_word(self) -> str:
        return self.tokens[self.next]

    @property
    def length(self) -> int:
        """How many tokens the sentence has before the mark."""
        return self.mark - self.start

    @property
    def is_enclosed(self) -> bool:
        """Whether a closing bracket or quote follows the mark."""
        return self.end > self.mark + 1

    @property
    def opener(self) -> str:
        """The first dash, quote or bracket that stands before the next word, if any does."""
        return self.tokens[self.end] if self.next > self.end else ""

    def before(self, distance: int) -> str:
        """Give the token so far before the mark, or nothing if the sentence starts later."""
        at = self.mark - distance
        return self.tokens[at] if at >= self.start else ""

    def beyond(self, distance: int) -> str:
        """Give the token so far after the next word, or nothing if the line ends sooner."""
        at = self.next + distance
        return self.tokens[at] if at < len(self.tokens) else ""


class EndTest(Protocol):
    """Decides whether a stop ends its sentence."""

    def __call__(self, stop: Stop, /) -> bool: ...


def at_any_stop(stop: Stop) -> bool:
    """Take every stop for an end. This suits a caller that wants only a word's near context."""
    return True


def unless_after_initial(stop: Stop) -> bool:
    """Take a stop for an end unless it follows a lone capital."""
    return not (len(stop.word) == 1 and stop.word.isupper())


def only_if_plain(stop: Stop) -> bool:
    """Take a stop for an end only between a word too long for an abbreviation and a capital."""
    is_whole_word = len(stop.word) > _LONGEST_ABBREVIATION
    is_bare = not stop.is_enclosed and not stop.opener
    return is_whole_word and is_bare and stop.next_word[0].isupper()


def boundaries(tokens: Sequence[str], gaps: Sequence[str], is_end: EndTest) -> list[int]:
    """Give the index of the first token of each sentence of a text, and then the number of tokens.

    The arguments are those of `sentence_starts`, but there may be many lines.
    """
    found = [0]
    for line_end in _line_ends(gaps):
        line = slice(found[-1], line_end)
        found += [line.start + at for at in sentence_starts(tokens[line], gaps[line], is_end)]
        found.append(line_end)
    return found


def sentence_starts(tokens: Sequence[str], gaps: Sequence[str], is_end: EndTest) -> Iterator[int]:
    """Give the index of the first token of each sentence of a line, but for the first sentence.

    Args:
        gaps: The white space after each token.
        is_end: Decides on each stop that has a space and then no small letter after it.
    """
    start = 0
    end = 0
    for mark in [at for at, token in enumerate(tokens) if token[0] in STOPS]:
        if mark < end:
            continue
        end = mark + 1
        while end < len(tokens) and _trails(tokens[end], is_spaced=bool(gaps[end - 1])):
            end += 1
        if end == len(tokens) or not gaps[end - 1] or tokens[end][0] in _INNER_MARKS:
            continue
        word = _first_word(tokens, end)
        if word is None or tokens[word][0].islower():
            continue
        if is_end(Stop(tokens, start, mark, end, word)):
            yield end
            start = end


def ends_its_line(tokens: Sequence[str], gaps: Sequence[str]) -> bool:
    """Tell whether the first token is a dot with only closing quotes or brackets after it."""
    dot, *rest = tokens[: _line_ends(gaps)[0]]
    are_spaced = any(gaps[: len(rest)])
    return dot == "." and not are_spaced and all(token in CLOSERS for token in rest)


def _line_ends(gaps: Sequence[str]) -> list[int]:
    """Give the index after the last token of each line."""
    if not has_line_break("".join(gaps[:-1])):  # A text of one line is spared the loop.
        return [len(gaps)]
    inner = [at for at, gap in enumerate(gaps[:-1], 1) if gap != " " and has_line_break(gap)]
    return [*inner, len(gaps)]


def _first_word(tokens: Sequence[str], start: int) -> int | None:
    """Find the first word or number from this index on, if one is near."""
    for at in range(start, min(start + _OPENING_REACH, len(tokens))):
        if tokens[at][0].isalnum():
            return at
    return None


def _trails(token: str, is_spaced: bool) -> bool:
    """Tell whether a token after a stop still belongs to the stop's sentence."""
    first = token[0]
    category = unicodedata.category(first)
    if category in _TRAILING_CATEGORIES and first not in _LEADING_SYMBOLS:
        return True
    if is_spaced:
        return first == _SPACED_CLOSING_QUOTE
    return category == _CLOSING_CATEGORY or first in _TWO_WAY_QUOTES or first in STOPS
