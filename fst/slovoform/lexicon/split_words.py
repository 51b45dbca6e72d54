"""Estimate the frequencies of the words that a list counts in pieces, as wordfreq does.

Such a list has no word with a hyphen or a final full stop: it counts "to-day" once as "to" and
once as "day". A corpus tells how common the commonest such words are. The rest are estimated from
their rarest piece, by a power law.
"""

from collections.abc import Iterator, Mapping

from slovoform.lexicon.loose_spelling import loose_typing
from slovoform.lexicon.paradigms import Lexicon

_HYPHEN = "-"
_FULL_STOP = "."

# The whole word's frequency is _SCALE * (that of its rarest piece) ** _EXPONENT. Both come from a
# Poisson regression of the hyphenated forms of BrUK's training part on their pieces.
_SCALE = 3e-4
_EXPONENT = 0.64
_LARGEST_SHARE_TAKEN = 0.9
"""A piece keeps the rest of its frequency, since it may be a word too."""


def rejoined(
    listed: Mapping[str, float],
    counted: Mapping[str, float],
    lexicon: Lexicon,
    alternates: Mapping[str, str],
) -> dict[str, float]:
    """Copy the listed frequencies, and move those of split words to them from their pieces.

    Args:
        listed: The frequencies of the list.
        counted: The frequencies in a corpus. The pieces lose these too, but the caller adds them
            to the whole words.
        alternates: A typed letter, and the letter that it may stand for.
    """
    table = loose_typing(alternates)
    split_texts = dict.fromkeys(form.translate(table) for form in _split_forms(lexicon))
    totals = dict(listed)
    for text in split_texts:
        if text in listed:
            continue
        pieces = text.removesuffix(_FULL_STOP).split(_HYPHEN)
        rarest = min(listed.get(piece, 0.0) for piece in pieces)
        if not rarest:
            continue
        totals[text] = min(_SCALE * rarest**_EXPONENT, _LARGEST_SHARE_TAKEN * rarest)
        for piece in pieces:
            remainder = totals[piece] - totals[text] - counted.get(text, 0.0)
            floor = (1 - _LARGEST_SHARE_TAKEN) * listed[piece]
            totals[piece] = max(remainder, floor)
    return totals


def is_split(text: str) -> bool:
    """Tell whether the list would count this text in pieces."""
    return _HYPHEN in text or text.endswith(_FULL_STOP)


def _split_forms(lexicon: Lexicon) -> Iterator[str]:
    """Yield the forms that are split. Only the words that may have one are spelt out."""
    class_has_split_affix = [
        any(is_split(item.prefix + item.ending) for item in paradigm.inflections)
        for paradigm in lexicon.classes
    ]
    for word in lexicon.words:
        if class_has_split_affix[word.class_number] or is_split(word.stem):
            for form in lexicon.forms(word):
                if is_split(form.text):
                    yield form.text
