"""Join the lines of text that was wrapped at a margin, and the words that were broken there."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from math import inf

from slovoform.features import NO_POS
from slovoform.readings import Reading
from slovoform.text.tokenizer import tokens
from slovoform.text.tokenizer.characters import BREAKING_HYPHENS, SOFT_HYPHEN, STOPS
from slovoform.text.tokenizer.pieces import Piece, ends_a_run
from slovoform.text.tokenizer.tokens import Span

Line = list[Span]
Analyze = Callable[[str], Sequence[Reading]]
"""Gives the readings of a word, the likeliest first."""

_BULLETS = frozenset("-*•▪")
_CLAUSE_ENDS = STOPS + ":;"
_LINKING_POS = ("ADP", "CCONJ", "SCONJ")
"""No sentence or heading ends in one of these."""

_NARROWEST_MARGIN = 20
"""In characters. A shorter line was ended on purpose."""
_FULL_LINE = 0.8
"""A line with the next word is at least this share of the widest, if the margin ended it."""
_RARE_WEIGHT = 20
"""The weight past which a word that spells half of another is taken for chance."""
_SHORTEST_HALF = 4
"""A shorter half of a broken word is taken for a syllable, even if it spells a word."""
_MOST_ITEM_DIGITS = 2
"""A longer number at the start of a line is not that of an item in a list."""


def rejoined(first: str, second: str, analyze: Analyze) -> str | None:
    """Give the word that a hyphen at the end of a line broke, with the hyphen if it is its own.

    Returns:
        None where the hyphen hangs, as in "аудіо- і відеозаписи".
    """
    solid = first + second
    hyphenated = f"{first}-{second}"

    def weight(word: str, sources: Sequence[str] = ("lexicon", "rule")) -> float:
        lowest = inf
        for reading in analyze(word):
            # Lookup may pass over a particle after a hyphen, and so read only a part.
            is_whole = reading.text.count("-") == word.count("-")
            if is_whole and reading.source in sources and reading.pos != NO_POS:
                lowest = min(lowest, reading.weight)
        return lowest

    starts_a_name = second[0].isupper() and not first[-1].isupper()
    if not first[-1].isalpha() or starts_a_name:
        return hyphenated
    likelier = min(solid, hyphenated, key=weight)
    if weight(likelier) < inf:
        return likelier
    if _likeliest_pos(second, analyze) == "CCONJ":
        return None
    are_words = all(
        len(half) >= _SHORTEST_HALF and weight(half) < _RARE_WEIGHT for half in (first, second)
    )
    return hyphenated if are_words and weight(solid, ["derived"]) == inf else solid


def with_words_rejoined(text: str, analyze: Analyze) -> str:
    """Join the words that a margin broke, in a text that may also be a list of words.

    A line of one word is left alone, since it may be an item such as the prefix при-.
    """
    lines = text.split("\n")
    done = []
    line = lines[0]
    for following in lines[1:]:
        if joined := _joined_at_hyphen(line, following, analyze):
            line = joined
        else:
            done.append(line)
            line = following
    return "\n".join([*done, line])


def _joined_at_hyphen(line: str, following: str, analyze: Analyze) -> str | None:
    """Make one line of two, if a word of letters is broken between them."""
    line = line.rstrip(" ")
    following = following.lstrip(" ")
    if not line.endswith(BREAKING_HYPHENS) or not following[:1].isalpha():
        return None
    # No token holds a space, so only the stretches next to the break need cutting.
    first = _first_half(tokens.tokens_of(line.rpartition(" ")[-1]))
    second = tokens.tokens_of(following.partition(" ")[0])[0].text
    before = line[:-1].removesuffix(first)
    if not before or not first[:1].isalpha():
        return None
    word = rejoined(first, second, analyze)
    return word and before + word + following.removeprefix(second)


class Unwrapper:
    """Gives a text's lines as they would be with no margin."""

    def __init__(self, analyze: Analyze, wrapped: bool | None = None) -> None:
        """`wrapped` says whether the text is; by default each run of lines shows it."""
        self._analyze = analyze
        self._wrapped = wrapped

    def lines(self, piece: Piece) -> Iterator[Line]:
        """Give the tokens of each line, with the lines that the margin cut off it."""
        if self._wrapped is False:
            yield from tokens.lines(piece)
            return
        for run in _runs(piece):
            line = list(run[0])
            for following, goes_on in zip(run[1:], self._soft_breaks(run), strict=True):
                if goes_on:
                    self._extend(line, following)
                else:
                    yield line
                    line = list(following)
            yield line

    def _soft_breaks(self, run: list[Line]) -> list[bool]:
        """Tell for each line but the last whether it ends only because the margin came."""
        if self._wrapped or len(run) == 1:
            return [True] * (len(run) - 1)
        pairs = list(itertools.pairwise(run))
        is_prose = _is_prose(run)
        sure = [self._is_broken(*pair) or (is_prose and self._runs_on(*pair)) for pair in pairs]
        if not any(sure):
            return sure
        # One sure break shows that the run is wrapped, so weaker signs do for its other lines.
        margin = max(map(_width, run))
        return [
            is_sure or _may_be_wrapped(line, following, margin)
            for is_sure, (line, following) in zip(sure, pairs, strict=True)
        ]

    def _is_broken(self, line: Line, following: Line) -> bool:
        """Tell whether a word is surely broken between two lines."""
        first = _first_half(line)
        second = following[0].text
        if not first or not second[0].isalpha():
            return False
        if _width(line) >= _NARROWEST_MARGIN and second[0].islower():
            return True
        word = rejoined(first, second, self._analyze)
        if word is None:
            return False
        return any(reading.source == "lexicon" for reading in self._analyze(word))

    def _runs_on(self, line: Line, following: Line) -> bool:
        """Tell whether a sentence of prose surely goes on in the next line."""
        last = line[-1].text
        if _width(line) < _NARROWEST_MARGIN or last[0] in _CLAUSE_ENDS or _opens_an_item(following):
            return False
        if _starts_in_lower_case(following):
            return True
        return last.islower() and _likeliest_pos(last, self._analyze) in _LINKING_POS

    def _extend(self, line: Line, following: Line) -> None:
        """Add the next line to this one. A broken word becomes one token."""
        first = _first_half(line)
        second, *rest = following
        is_soft = line[-1].text.endswith(SOFT_HYPHEN)
        word = None
        if first and second.text[0].isalpha():
            word = first + second.text if is_soft else rejoined(first, second.text, self._analyze)
        if not word:
            line += following
            return
        # A soft hyphen is a part of its token, and any other is a token of its own.
        count = 1 if is_soft else 2
        parts = line[-count:]
        written = "".join((part.written or part.text) + part.after for part in parts) + second.text
        line[-count:] = [Span(word, parts[0].start, second.after, written), *rest]


def _runs(piece: Piece) -> Iterator[list[Line]]:
    """Group the lines, so that a sentence that was wrapped at a margin lies within one group."""
    run: list[Line] = []
    for line in tokens.lines(piece):
        run.append(line)
        text = piece.text[line[0].start - piece.start : line[-1].end - piece.start]
        if ends_a_run(text, line[-1].after, len(run)):
            yield run
            run = []
    if run:
        yield run


def _is_prose(run: list[Line]) -> bool:
    """Tell prose from transcripts, verse and word lists, which lack capitals or stops."""
    initials = {span.text[0] for span in itertools.chain.from_iterable(run)}
    return any(map(str.isupper, initials)) and not initials.isdisjoint(STOPS)


def _may_be_wrapped(line: Line, following: Line, margin: int) -> bool:
    """Tell whether a line ends in a hyphen before a small word, or had no room for the next."""
    next_word = following[0].text
    if _first_half(line) and next_word.islower():
        return True
    is_full = _width(line) + len(next_word) >= _FULL_LINE * margin
    return is_full and not _opens_an_item(following)


def _first_half(line: Line) -> str:
    """Give what stands before a hyphen that ends the line, or nothing."""
    last = line[-1].text
    if last.endswith(SOFT_HYPHEN) and last[0].isalpha():
        return last.rstrip(SOFT_HYPHEN)
    if len(line) > 1 and last in BREAKING_HYPHENS:
        word = line[-2]
        if not word.after and word.text[0].isalnum():
            return word.text
    return ""


def _width(line: Line) -> int:
    return line[-1].start + len(line[-1].text) - line[0].start


def _starts_in_lower_case(line: Line) -> bool:
    """Tell whether a line opens with a small letter, which may follow a quote or bracket."""
    for span in line[:2]:
        if span.text[0].isalnum():
            return span.text[0].islower()
    return False


def _opens_an_item(line: Line) -> bool:
    """Tell whether a line starts with a bullet, or with a label such as `2)`, `2.` or `б)`."""
    first = line[0].text
    if first in _BULLETS:
        return True
    second = line[1].text if len(line) > 1 else ""
    if first.isdigit():
        return len(first) <= _MOST_ITEM_DIGITS and second in (")", ".")
    return len(first) == 1 and second == ")"


def _likeliest_pos(word: str, analyze: Analyze) -> str:
    readings = analyze(word)
    return readings[0].pos if readings else ""
