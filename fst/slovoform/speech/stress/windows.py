"""Pick the stretches of a text that the tagger must see to choose some words' readings."""

import itertools
from collections.abc import Iterable, Iterator, Sequence, Set

from slovoform.text.tokenizer.tokens import is_word

REACH = 5
"""The most words on either side that the tagger sees. More would change one word in 25,000."""
_MOST_SIGNS = 5
"""The most signs after a word that it sees. A longer row of them says nothing more."""


def windows(
    tokens: Sequence[str], boundaries: Sequence[int], wanted: Set[str]
) -> Iterator[list[int]]:
    """Give the indexes of the tokens in each window around the wanted words.

    A window has words of one sentence, each with the signs that follow it.

    Args:
        boundaries: The index at which each sentence starts, and the end of the text.
    """
    for start, end in itertools.pairwise(boundaries):
        if wanted.isdisjoint(tokens[start:end]):
            continue
        words = [at for at in range(start, end) if is_word(tokens[at])]
        centres = [number for number, at in enumerate(words) if tokens[at] in wanted]
        for stretch in _stretches(centres):
            yield _with_signs(tokens, words[stretch])


def _stretches(centres: Iterable[int]) -> list[slice]:
    """Give the words within reach of each of these numbers. Stretches that touch are merged."""
    stretches: list[slice] = []
    for centre in centres:
        start = max(0, centre - REACH)
        if stretches and start <= stretches[-1].stop:
            start = stretches.pop().start
        stretches.append(slice(start, centre + REACH + 1))
    return stretches


def _with_signs(tokens: Sequence[str], words: Iterable[int]) -> list[int]:
    """Add to the indexes of words those of the signs after each."""
    indexes = []
    for word in words:
        indexes.append(word)
        for at in range(word + 1, min(word + 1 + _MOST_SIGNS, len(tokens))):
            if is_word(tokens[at]):
                break
            indexes.append(at)
    return indexes
