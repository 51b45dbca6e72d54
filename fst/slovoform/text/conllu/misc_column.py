"""Write the column MISC, from which a text can be rebuilt exactly as it was typed."""

from slovoform.text.tokenizer.pieces import Piece
from slovoform.text.tokenizer.tokens import Span

_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n"}


def misc_of(span: Span, piece: Piece, spaces_before: str, dropped_features: str) -> str:
    """Return a token's MISC, such as `SpaceAfter=No|TokenRange=9:14`.

    Args:
        piece: The stretch of text that the token comes from.
        spaces_before: The white space before it that no earlier token accounts for.
        dropped_features: Features that have no place in FEATS.
    """
    items = []
    if not span.after:
        items.append("SpaceAfter=No")
    elif span.after != " ":
        items.append(f"SpacesAfter={_escape_all(span.after)}")
    if spaces_before:
        items.append(f"SpacesBefore={_escape_all(spaces_before)}")
    start, end = piece.range_of(span)
    items.append(f"TokenRange={start}:{end}")
    if span.written:
        items.append(f"Written={_escape_spaces(span.written)}")
    if dropped_features:
        items.append(dropped_features)
    return "|".join(items)


def _escape_all(spaces: str) -> str:
    """Escape every character of what lies between two tokens."""
    return "".join(map(_escape, spaces))


def _escape_spaces(text: str) -> str:
    """Escape only the white space in a text."""
    return "".join(_escape(character) if character.isspace() else character for character in text)


def _escape(character: str) -> str:
    return _ESCAPES.get(character) or f"\\u{ord(character):04X}"
