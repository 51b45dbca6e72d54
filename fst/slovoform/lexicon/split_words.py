"""Estimate the frequencies of the words that a list counts in pieces, as wordfreq does.

Such a list has no word with a hyphen or a last full stop: it counts будь-який once as будь and
once as який. A corpus tells how common the commonest are, and the rest go by their rarest piece.
"""

from collections.abc import Iterator, Mapping

from slovoform.lexicon.paradigms import Lexicon

_HYPHEN, _STOP = "-", "."
_SCALE, _POWER = 3e-4, 0.64
"""From a Poisson regression of the hyphenated forms of BrUK's training part on their pieces."""
_MOST_LENT = 0.9
"""A piece keeps the rest of its frequency, since it may be a word too."""


def rejoined(
    listed: Mapping[str, float],
    counted: Mapping[str, float],
    lexicon: Lexicon,
    alternates: Mapping[str, str],
) -> dict[str, float]:
    """The `listed` frequencies, with those of split words moved to them from their pieces.

    `counted` has the frequencies in a corpus, which the result does not include.
    """
    loosely = str.maketrans({meant: typed for typed, meant in alternates.items()})
    totals = dict(listed)
    for text in dict.fromkeys(form.translate(loosely) for form in _split_forms(lexicon)):
        pieces = text.removesuffix(_STOP).split(_HYPHEN)
        if text not in listed and (rarest := min(listed.get(piece, 0.0) for piece in pieces)):
            totals[text] = min(_SCALE * rarest**_POWER, _MOST_LENT * rarest)
            for piece in pieces:
                left = totals[piece] - totals[text] - counted.get(text, 0.0)
                totals[piece] = max(left, (1 - _MOST_LENT) * listed[piece])
    return totals


def is_split(text: str) -> bool:
    return _HYPHEN in text or text.endswith(_STOP)


def _split_forms(lexicon: Lexicon) -> Iterator[str]:
    has_split_affix = [
        any(is_split(item.prefix + item.ending) for item in paradigm.inflections)
        for paradigm in lexicon.classes
    ]
    for word in lexicon.words:
        if has_split_affix[word.number] or is_split(word.stem):
            yield from filter(is_split, (form.text for form in lexicon.forms(word)))
