"""Group the tokenizer's tokens into the larger units that phrases and names are made of.

A noun phrase takes a quoted title as one unit, and an initial with its full stop. A name takes as
one word all that stands between spaces and certain marks.
"""

from collections.abc import Container, Sequence
from typing import NamedTuple

_MARKS_INSIDE_NUMBERS = frozenset(".,:/")
_CLOSING_MARKS = {"„": "“”", "“": "”", '"': '"', "(": ")", "[": "]"}
"""For each opening mark, those that may close it. Guillemets nest, and are handled apart."""
_GUILLEMETS = ("«", "»")


class Unit(NamedTuple):
    """A stretch of a text that consists of whole tokens."""

    text: str
    start: int
    end: int
    is_quoted: bool = False
    """Whether it stands in quotes or brackets, which `text` includes."""


def phrase_units(text: str) -> list[Unit]:
    """Cut a noun phrase into its words, marks and quotations.

    Each of these is one: ТОВ ("Ltd"), «Нова пошта» ("New Post"), м. ("city") and Києва ("of Kyiv").
    """
    tokens = _tokens(text)
    units: list[Unit] = []
    first = 0
    while first < len(tokens):
        last = None
        # Brackets after digits may hold the same number in words, which declines: 10 (десяти).
        if tokens[first].text != "(" or not (units and units[-1].text[-1].isdecimal()):
            last = _end_of_quotation(tokens, first)
        is_quoted = last is not None
        if last is None:
            last = _end_of_word(tokens, first)
        start = tokens[first].start
        end = tokens[last].end
        units.append(Unit(text[start:end], start, end, is_quoted))
        first = last + 1
    return units


def words_between(text: str, separators: Container[str]) -> list[Unit]:
    """Find the runs of tokens that spaces and these marks separate. The marks are left out."""
    words: list[Unit] = []
    for token in _tokens(text):
        if token.text in separators:
            continue
        if words and words[-1].end == token.start:
            start = words[-1].start
            words[-1] = Unit(text[start : token.end], start, token.end)
        else:
            words.append(token)
    return words


def _tokens(text: str) -> list[Unit]:
    """List the tokenizer's tokens, with each mark of a run such as `?..` on its own."""
    # The tokenizer takes tens of milliseconds to import, and most calls never come here.
    import slovoform.text.tokenizer.tokens as tokenizer

    tokens = []
    for span in tokenizer.tokens_of(text):
        length = len(span.text)
        if length > 1 and _is_mark(span.text[0]):
            for start, mark in enumerate(span.text, span.start):
                tokens.append(Unit(mark, start, start + 1))
        else:
            tokens.append(Unit(span.text, span.start, span.start + length))
    return tokens


def _is_mark(character: str) -> bool:
    """Tell whether a character is one that no word starts with."""
    return not character.isalnum() and character != "_"


def _end_of_word(tokens: Sequence[Unit], first: int) -> int:
    """Find the last token of the word that starts at `first`."""
    word = tokens[first].text
    if len(word) == 1 and word.isalpha() and _attached(tokens, first) == ".":
        return first + 1

    last = first
    while tokens[last].text[-1].isalnum():
        following = _attached(tokens, last)
        if following[:1].isalnum():
            last += 1  # The tokenizer cuts off a raised digit or a fraction sign: m², 1½.
        elif _is_inside_number(tokens, last + 1):
            last += 2  # It also cuts a decimal that has letters attached: 2,5kg.
        else:
            break
    return last


def _is_inside_number(tokens: Sequence[Unit], index: int) -> bool:
    """Tell whether the token here is a mark between a number and further digits."""
    if _attached(tokens, index - 1) not in _MARKS_INSIDE_NUMBERS:
        return False
    before = tokens[index - 1].text
    after = _attached(tokens, index)
    return before[0].isdecimal() and before[-1].isdecimal() and after[:1].isdecimal()


def _attached(tokens: Sequence[Unit], index: int) -> str:
    """Give the text of the next token if no space comes before it, and else an empty one."""
    if index + 1 < len(tokens) and tokens[index + 1].start == tokens[index].end:
        return tokens[index + 1].text
    return ""


def _end_of_quotation(tokens: Sequence[Unit], first: int) -> int | None:
    """Find the last token of the quotation that starts at `first`, or None if none starts there."""
    opening = tokens[first].text
    if opening == "«":
        return _end_of_guillemets(tokens, first)
    if opening not in _CLOSING_MARKS:
        return None
    for index in range(first + 1, len(tokens)):
        mark = tokens[index].text
        if mark in _CLOSING_MARKS[opening]:
            return index
        if mark == opening == "(":
            break  # Of nested brackets, only the innermost pair makes a unit.
    return None


def _end_of_guillemets(tokens: Sequence[Unit], first: int) -> int:
    """Find the last token of a quotation in «», which may hold one more.

    It need not be closed, since two nested titles often share a closing mark:
    «Завод «Арсенал», "the Arsenal Plant". It then runs up to the next opening mark, or to the end.
    """
    indexes = [
        index for index in range(first + 1, len(tokens)) if tokens[index].text in _GUILLEMETS
    ]
    if [tokens[index].text for index in indexes[:2]] == ["«", "»"]:
        indexes = indexes[2:]
    if not indexes:
        return len(tokens) - 1
    return indexes[0] if tokens[indexes[0]].text == "»" else indexes[0] - 1
