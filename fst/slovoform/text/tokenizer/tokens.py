"""Cut text into sentences and tokens, keeping all that is needed to put it together again."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import regex

_SPACE = r"\s\x1c-\x1f"
_TOKEN = regex.compile(
    rf"""
    ( (?: https?:// | www\. ) [^{_SPACE}<>"«»]{{0,2000}} [\w/=]
    | [\w.+-]{{1,64}}+ @ [\w-]++ (?: \. [\w-]++ )+              # an e-mail address
    | \d++ (?: [.,:/] \d++ )+ (?! \w )                           # 3,14 and 24.08.1991
    | \w [\w\p{{Cf}}]*+ (?: ['’‘`´′‐‑-] \w [\w\p{{Cf}}]*+ )*+    # м'ясо and будь-який
    | [.!?…]++
    | [^{_SPACE}] [\p{{M}}\p{{Cf}}\p{{Emoji_Modifier}}]*+
    ) ( [{_SPACE}]*+ )
    """,
    regex.VERBOSE,
)
_LAST_LINE = regex.compile(rf"(?r)[\r\n][{_SPACE}]*(?=[^{_SPACE}])")
_LINE = regex.compile(rf"([^{_SPACE}](?:[^\r\n]*[^{_SPACE}])?)([{_SPACE}]*)")
_PLAIN_END = regex.compile(r"(?r)(?:\w{5}[»”\")]*\.|[!?…]|\.\.)[»”\")]*$")
"""A stop that no abbreviation explains."""
_BREAK = regex.compile(r"\r\n?|\n")
_MOST_LINES = 100
_STOPS, _INNER_MARKS = ".!?…", ",;:"
_MOST_OPENERS = 6


class Span(NamedTuple):
    text: str
    start: int
    after: str
    """The white space up to the next token."""
    written: str = ""
    """The word with its hyphen and line break, if the margin broke it."""

    @property
    def end(self) -> int:
        return self.start + len(self.written or self.text)


class Piece(NamedTuple):
    """Whole lines with the white space after them, and where they start in the whole text."""

    text: str
    start: int
    places: tuple[Sequence[int], Sequence[int]] | None = None
    """If the text was taken out of markup, where each character starts and ends in the file."""

    def range_of(self, span: Span) -> tuple[int, int]:
        """A token's offsets in the file."""
        if not self.places:
            return span.start, span.end
        return self.places[0][span.start - self.start], self.places[1][span.end - self.start - 1]


def pieces(blocks: Iterable[str]) -> Iterator[Piece]:
    """Regroup blocks of lines so that pieces can be tokenised apart, with the same result."""
    held: list[str] = []
    start = count = 0
    for piece in _whole_lines(blocks):
        cut = 0
        for line in _LINE.finditer(piece.text):
            count += 1
            if _ends_a_run(line[1], line[2], count):
                cut, count = line.end(), 0
        if cut:
            yield Piece("".join([*held, piece.text[:cut]]), start)
            held, start = [], piece.start + cut
        held.append(piece.text[cut:])
    if any(held):
        yield Piece("".join(held), start)


def runs(piece: Piece) -> Iterator[list[list[Span]]]:
    """Groups of lines. A sentence that was wrapped at a margin lies within one."""
    run: list[list[Span]] = []
    for line in lines(piece):
        run.append(line)
        text = piece.text[line[0].start - piece.start : line[-1].end - piece.start]
        if _ends_a_run(text, line[-1].after, len(run)):
            yield run
            run = []
    if run:
        yield run


def _ends_a_run(line: str, after: str, count: int) -> bool:
    if count >= _MOST_LINES or line.isalpha() or _PLAIN_END.match(line, max(0, len(line) - 20)):
        return True
    # A form feed is the end of a page, and the empty line beside it ends no paragraph.
    return len(_BREAK.findall(after)) > 1 and "\f" not in after


def _whole_lines(blocks: Iterable[str]) -> Iterator[Piece]:
    held: list[str] = []
    start, has_tokens = 0, False
    for block in blocks:
        cut = match.end() - 1 if (match := _LAST_LINE.search("\n" + block)) else None
        if cut is not None and (has_tokens or block[:cut].strip()):
            text = "".join([*held, block[:cut]])
            yield Piece(text, start)
            held, start, block = [], start + len(text), block[cut:]
        held.append(block)
        has_tokens |= cut is not None
    if has_tokens:
        yield Piece("".join(held), start)


def tokens_of(text: str) -> list[Span]:
    """The tokens of a short text, such as a phrase, with no regard to its lines."""
    return [Span(match[1], match.start(), match[2]) for match in _TOKEN.finditer(text)]


def lines(piece: Piece) -> Iterator[list[Span]]:
    """The tokens of each line that has any."""
    line: list[Span] = []
    for match in _TOKEN.finditer(piece.text):
        text, after = match.groups()
        line.append(Span(text, piece.start + match.start(), after))
        if "\n" in after or "\r" in after:
            yield line
            line = []
    if line:
        yield line


def sentences(piece: Piece, is_abbreviation: Callable[[str], bool]) -> Iterator[list[Span]]:
    """Split with no grammar. `sentence_ends.Splitter` knows a language's words, and does better."""
    for line in lines(piece):
        yield from split(line, lambda stop: not (stop.is_dot and is_abbreviation(stop.word)))


class Stop(NamedTuple):
    """A place where a sentence may end. The numbers are places in `line`."""

    line: Sequence[Span]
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
        return self.line[self.mark].text == "."

    @property
    def word(self) -> str:
        """The token before the mark."""
        return self.before(1)

    def before(self, distance: int) -> str:
        at = self.mark - distance
        return self.line[at].text if at >= self.start else ""


def split(
    line: Sequence[Span], ends: Callable[[Stop], bool], *, before_digits: bool = False
) -> Iterator[list[Span]]:
    """Cut a line at the stops before a capital of which `ends` approves."""
    start = end = 0
    for mark, span in enumerate(line):
        if mark < end or span.text[0] not in _STOPS:
            continue
        end = mark + 1
        while end < len(line) and _trails(line[end], line[end - 1]):
            end += 1
        ahead = range(end, min(end + _MOST_OPENERS, len(line)))
        word = next((at for at in ahead if line[at].text[0].isalnum()), None)
        if word is None or not line[end - 1].after or line[end].text[0] in _INNER_MARKS:
            continue
        first = line[word].text[0]
        may_open = before_digits if first.isdigit() else not first.islower()
        if may_open and ends(Stop(line, start, mark, end, word)):
            yield list(line[start:end])
            start = end
    if start < len(line):
        yield list(line[start:])


def _trails(span: Span, previous: Span) -> bool:
    """Whether a token after a stop still belongs to the sentence."""
    first = span.text[0]
    kind = unicodedata.category(first)
    if kind in ("Pe", "So") and first not in "№©":  # Brackets and emoji.
        return True
    if previous.after:
        return first == "»"
    return kind == "Pf" or first in "\"'“" + _STOPS
