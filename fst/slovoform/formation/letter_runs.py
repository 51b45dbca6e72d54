"""Tell from the lemmas of a lexicon which runs of three letters its language avoids."""

from collections import Counter
from collections.abc import Iterable

_CODE_POINT_BITS = 21
"""Any Unicode character fits in this many bits, so three fit in one 64-bit integer."""
_CODE_POINT_MASK = (1 << _CODE_POINT_BITS) - 1
_FEWEST_EXPECTED = 3.0
"""A run that chance would give more often than this is absent by chance once in 20 at most."""


class LetterRuns:
    """The counts of the letters, bigrams and trigrams in some words."""

    def __init__(self, words: Iterable[str]) -> None:
        self._counts = Counter[str]()
        for trigram, count in _count_trigrams(f" {' '.join(words)} ").items():
            self._counts[trigram[:1]] += count
            self._counts[trigram[:2]] += count
            self._counts[trigram] += count

    def is_pronounceable(self, letters: str) -> bool:
        """Tell whether the letters hold no trigram that the words avoid."""
        for start in range(len(letters) - 2):
            trigram = letters[start : start + 3]
            if trigram not in self._counts and self._is_expected(trigram):
                return False
        return True

    def _is_expected(self, trigram: str) -> bool:
        """Tell whether chance would often give ABC. It is expected n(AB) n(BC) / n(B) times."""
        first_bigrams = self._counts[trigram[:2]]
        last_bigrams = self._counts[trigram[1:]]
        middle_letters = self._counts[trigram[1]]
        return first_bigrams * last_bigrams > _FEWEST_EXPECTED * middle_letters


def _count_trigrams(text: str) -> dict[str, int]:
    """Count the runs of three characters.

    The text has millions of them, so each is packed into an integer, and numpy counts those.
    """
    import numpy as np

    codes = np.frombuffer(text.encode("utf-32-le"), "<u4").astype(np.int64)
    firsts = codes[:-2] << (2 * _CODE_POINT_BITS)
    middles = codes[1:-1] << _CODE_POINT_BITS
    lasts = codes[2:]
    packed, counts = np.unique(firsts | middles | lasts, return_counts=True)
    return dict(zip(map(_unpacked, packed.tolist()), counts.tolist(), strict=True))


def _unpacked(trigram: int) -> str:
    """Spell a trigram that `_count_trigrams` has packed."""
    first = trigram >> (2 * _CODE_POINT_BITS)
    middle = (trigram >> _CODE_POINT_BITS) & _CODE_POINT_MASK
    last = trigram & _CODE_POINT_MASK
    return chr(first) + chr(middle) + chr(last)
