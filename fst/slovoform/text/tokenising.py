"""Cut text into sentences and tokens, keeping all that is needed to put it together again."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator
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
_STOPS, _OPENERS = ".!?…", '"«„“(—–-'


class Span(NamedTuple):
    text: str
    start: int
    after: str
    """The white space up to the next token."""


class Piece(NamedTuple):
    """Whole lines with the white space after them, and where they start in the whole text."""

    text: str
    start: int


def pieces(blocks: Iterable[str]) -> Iterator[Piece]:
    """Regroup blocks of lines so that pieces can be tokenised apart, with the same result."""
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


def sentences(piece: Piece, is_abbreviation: Callable[[str], bool]) -> Iterator[list[Span]]:
    """A sentence ends with its line, or at a stop before a capital."""
    sentence: list[Span] = []
    stopped = False
    for match in _TOKEN.finditer(piece.text):
        text, after = match.groups()
        if stopped and sentence[-1].after and (text[0].isupper() or text[0] in _OPENERS):
            yield sentence
            sentence = []
        if text[0] in _STOPS:
            stopped = not (text == "." and sentence and is_abbreviation(sentence[-1].text))
        elif stopped:
            stopped = bool(sentence) and not sentence[-1].after and _closes(text)
        sentence.append(Span(text, piece.start + match.start(), after))
        if "\n" in after or "\r" in after:
            yield sentence
            sentence, stopped = [], False
    if sentence:
        yield sentence


def _closes(text: str) -> bool:
    return text in "\"'“" or unicodedata.category(text[0]) in ("Pe", "Pf")
