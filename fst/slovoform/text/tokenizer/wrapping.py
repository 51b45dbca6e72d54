"""Join the lines of text that was wrapped at a margin, and the words that were broken there."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from math import inf

from slovoform.readings import Reading
from slovoform.text.tokenizer import tokens as tokenising
from slovoform.text.tokenizer.tokens import Piece, Span

Line = list[Span]
Readings = Callable[[str], Sequence[Reading]]

HYPHENS = "-‐‑¬"
_SOFT_HYPHEN = "\xad"
_NARROWEST = 20
"""No margin is narrower, in characters."""
_FULL = 0.8
"""A line with the next word is at least this share of the widest, if the margin ended it."""
_RARE = 20
"""The weight past which a word that spells half of another is taken for chance."""
_LINKS = ("ADP", "CCONJ", "SCONJ")


def rejoined(first: str, second: str, readings: Readings) -> str | None:
    """The word that a hyphen at the end of a line broke. None where it hangs, as in `pre- and`."""
    solid, hyphenated = first + second, f"{first}-{second}"

    def weight(word: str, sources: Sequence[str] = ("lexicon", "rule")) -> float:
        """That of the whole word. Lookup may pass over a particle after a hyphen."""
        whole = (r for r in readings(word) if r.text.count("-") == word.count("-"))
        return min((r.weight for r in whole if r.source in sources and r.pos != "X"), default=inf)

    if not first[-1].isalpha() or (second[0].isupper() and not first[-1].isupper()):
        return hyphenated
    if weight(likelier := min(solid, hyphenated, key=weight)) < inf:
        return likelier
    if any(best.pos == "CCONJ" for best in readings(second)[:1]):
        return None
    are_words = all(len(part) > 3 and weight(part) < _RARE for part in (first, second))
    return hyphenated if are_words and weight(solid, ["derived"]) == inf else solid


class Unwrapper:
    def __init__(self, readings: Readings, wrapped: bool | None = None) -> None:
        """`wrapped` says whether the text is; by default each run of lines shows it."""
        self._readings, self._wrapped = readings, wrapped

    def lines(self, piece: Piece) -> Iterator[Line]:
        """The tokens of each line, as it would be with no margin."""
        if self._wrapped is False:
            yield from tokenising.lines(piece)
            return
        for run in tokenising.runs(piece):
            line = list(run[0])
            for following, goes_on in zip(run[1:], self._soft_breaks(run), strict=True):
                if goes_on:
                    self._extend(line, following)
                else:
                    yield line
                    line = list(following)
            yield line

    def _soft_breaks(self, run: list[Line]) -> list[bool]:
        """For each line but the last, whether it ends only because the margin came."""
        if self._wrapped or len(run) == 1:
            return [True] * (len(run) - 1)
        pairs = list(itertools.pairwise(run))
        # Transcripts, verse and word lists go on in lower case too, but lack capitals or stops.
        texts = [span.text for line in run for span in line]
        is_prose = any(t[0].isupper() for t in texts) and any(t[0] in ".!?…" for t in texts)
        sure = [self._is_broken(*pair) or (is_prose and self._runs_on(*pair)) for pair in pairs]
        if not any(sure):
            return sure
        margin = max(map(_width, run))
        return [
            is_sure
            or bool(_first_half(line) and following[0].text.islower())
            or (
                _width(line) + len(following[0].text) >= _FULL * margin
                and not _opens_an_item(following)
            )
            for is_sure, (line, following) in zip(sure, pairs, strict=True)
        ]

    def _is_broken(self, line: Line, following: Line) -> bool:
        first, second = _first_half(line), following[0].text
        if not first or not second[0].isalpha():
            return False
        if _width(line) >= _NARROWEST and second[0].islower():
            return True
        word = rejoined(first, second, self._readings)
        return bool(word) and any(r.source == "lexicon" for r in self._readings(word or ""))

    def _runs_on(self, line: Line, following: Line) -> bool:
        last = line[-1].text
        if _width(line) < _NARROWEST or last[0] in ".!?…:;" or _opens_an_item(following):
            return False
        if next((s.text[0] for s in following[:2] if s.text[0].isalnum()), "").islower():
            return True
        return last.islower() and any(best.pos in _LINKS for best in self._readings(last)[:1])

    def _extend(self, line: Line, following: Line) -> None:
        first, second = _first_half(line), following[0]
        word = None
        if first and second.text[0].isalpha():
            is_soft = line[-1].text.endswith(_SOFT_HYPHEN)
            word = first + second.text if is_soft else rejoined(first, second.text, self._readings)
        if not word:
            line += following
            return
        count = 1 if line[-1].text.endswith(_SOFT_HYPHEN) else 2
        parts = line[-count:]
        written = "".join((part.written or part.text) + part.after for part in parts) + second.text
        line[-count:] = [Span(word, parts[0].start, second.after, written), *following[1:]]


def _first_half(line: Line) -> str:
    """What stands before a hyphen that ends the line."""
    if line[-1].text.endswith(_SOFT_HYPHEN) and line[-1].text[0].isalpha():
        return line[-1].text.rstrip(_SOFT_HYPHEN)
    if len(line) > 1 and line[-1].text in HYPHENS and not line[-2].after:
        return line[-2].text if line[-2].text[0].isalnum() else ""
    return ""


def _width(line: Line) -> int:
    return line[-1].start + len(line[-1].text) - line[0].start


def _opens_an_item(line: Line) -> bool:
    """As a bullet does, or `2)` and `б)`."""
    first, *rest = (span.text for span in line[:2])
    is_label = len(first) == 1 or (len(first) == 2 and first.isdigit())
    return (
        first in "-*•▪"
        or (is_label and rest == [")"])
        or (first.isdigit() and rest == ["."] and is_label)
    )
