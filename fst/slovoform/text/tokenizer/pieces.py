"""Regroup a stream of text into pieces that can be tokenised apart, such as by several processes.

A piece ends only where a run of lines does, so no sentence that was wrapped at a margin is cut.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import regex

from slovoform.text.tokenizer.characters import CLOSERS, SPACE, STOPS

if TYPE_CHECKING:
    from slovoform.text.tokenizer.tokens import Span

_LONGEST_RUN = 100
"""A run ends after this many lines in any case, which bounds the text that is held in memory."""
_SHORTEST_WHOLE_WORD = 5
"""With no grammar at hand, a word of this many letters is taken not to be an abbreviation."""
_ENDING_REACH = 20
"""How many characters at the end of a line are searched for its stop and closing quotes."""

_CLOSERS = f"[{CLOSERS}]*"
_PLAIN_END = regex.compile(
    rf"(?r)(?:\w{{{_SHORTEST_WHOLE_WORD}}}{_CLOSERS}\.|[{STOPS.replace('.', '')}]|\.\.){_CLOSERS}$"
)
"""A stop that no abbreviation explains. `(?r)` matches backward, from the end."""
_BEFORE_LAST_LINE = regex.compile(rf"(?r)[\r\n][{SPACE}]*(?=[^{SPACE}])")
_FILLED_LINE = regex.compile(rf"(?P<text>[^{SPACE}](?:[^\r\n]*[^{SPACE}])?)(?P<after>[{SPACE}]*)")
_LINE_BREAK = regex.compile(r"\r\n?|\n")
_PAGE_BREAK = "\f"


class Piece(NamedTuple):
    """Whole lines with the white space after them, and where they start in the whole text."""

    text: str
    start: int
    places: tuple[Sequence[int], Sequence[int]] | None = None
    """If the text was taken out of markup, where each character starts and ends in the file."""

    def range_of(self, span: "Span") -> tuple[int, int]:
        """Give a token's offsets in the file."""
        if not self.places:
            return span.start, span.end
        starts, ends = self.places
        return starts[span.start - self.start], ends[span.end - self.start - 1]


def pieces(blocks: Iterable[str]) -> Iterator[Piece]:
    """Regroup blocks of lines so that pieces can be tokenised apart, with the same result."""
    held: list[str] = []
    start = 0
    lines_in_run = 0
    for piece in _with_whole_gaps(blocks):
        cut = 0
        for line in _FILLED_LINE.finditer(piece.text):
            lines_in_run += 1
            if ends_a_run(line["text"], line["after"], lines_in_run):
                cut = line.end()
                lines_in_run = 0
        if cut:
            yield Piece("".join([*held, piece.text[:cut]]), start)
            held = []
            start = piece.start + cut
        held.append(piece.text[cut:])
    if any(held):
        yield Piece("".join(held), start)


def ends_a_run(line: str, after: str, lines_in_run: int) -> bool:
    """Tell whether a line cannot have been wrapped into the next one.

    Args:
        after: The white space up to the next line that has text.
        lines_in_run: How many lines the run has, with this one.
    """
    is_lone_word = line.isalpha()
    if lines_in_run >= _LONGEST_RUN or is_lone_word:
        return True
    if _PLAIN_END.match(line, max(0, len(line) - _ENDING_REACH)):
        return True
    # An empty line ends a paragraph, unless it only stands between two pages.
    return len(_LINE_BREAK.findall(after)) > 1 and _PAGE_BREAK not in after


def _with_whole_gaps(blocks: Iterable[str]) -> Iterator[Piece]:
    """Cut each block before its last filled line, whose white space may go on in the next block."""
    held: list[str] = []
    start = 0
    has_tokens = False
    for block in blocks:
        # The added break lets the block's first line be found too.
        if gap := _BEFORE_LAST_LINE.search("\n" + block):
            cut = gap.end() - 1
            if has_tokens or block[:cut].strip():
                text = "".join([*held, block[:cut]])
                yield Piece(text, start)
                held = []
                start += len(text)
                block = block[cut:]
            has_tokens = True
        held.append(block)
    if has_tokens:
        yield Piece("".join(held), start)
