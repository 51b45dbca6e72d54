"""Count a word's vowels, and read the stress marks on them."""

import re
import unicodedata
from collections.abc import Mapping

ACUTE = "\u0301"
Stress = tuple[int, ...]
"""The numbers of the stressed vowels, from 0. A compound has several, as has a word that may be
said in two ways."""

_LETTER_WITH_ITS_MARKS = re.compile(r".[\u0300-\u036f]*", re.DOTALL)
_IS_SIMPLE = re.compile(r"[^A-Za-z\u00c0-\u036f\u1e00-\u1fff]*").fullmatch
"""Matches a word with no combining mark, no accented letter and no Latin look-alike."""
_NO_MATCH = "(?!)"


class Vowels:
    """The vowels of one language.

    Attributes:
        letters: The vowels, in lower case.
        self_stressed: Those, like Russian ё, that bear the stress unless another vowel is marked.
        find: Lists the vowels of a word.
    """

    def __init__(self, letters: str, self_stressed: str = "") -> None:
        self.letters = letters
        self.self_stressed = self_stressed
        both_cases = letters + letters.upper()
        self._both_cases = frozenset(both_cases)
        pattern = re.compile(f"[{re.escape(both_cases)}]" if letters else _NO_MATCH)
        self.find = pattern.findall
        self._matches = pattern.finditer

    def count(self, word: str) -> int:
        return len(self.find(word))

    def ends(self, word: str) -> list[int]:
        """Give the offset after each vowel of a word whose letters are composed."""
        return [match.end() for match in self._matches(word)]

    def typed_spans(self, word: str, lookalikes: Mapping[str, str]) -> list[tuple[int, int]]:
        """Give the start and end of each vowel, with its combining marks, in a word as typed.

        Args:
            lookalikes: For a letter of another script, the one that it was typed for.
        """
        if _IS_SIMPLE(word):
            return [match.span() for match in self._matches(word)]
        spans = []
        for match in _LETTER_WITH_ITS_MARKS.finditer(word):
            letter = unmarked(match[0])[:1]
            if lookalikes.get(letter, letter) in self._both_cases:
                spans.append(match.span())
        return spans

    def marked(self, word: str, lookalikes: Mapping[str, str]) -> Stress:
        """Give the numbers of the vowels that have an acute, in a word as it was typed."""
        spans = self.typed_spans(word, lookalikes)
        return tuple(n for n, (start, end) in enumerate(spans) if has_mark(word[start:end]))

    def split(self, marked: str) -> tuple[str, Stress]:
        """Split a word into its letters and its stress, which is empty if nothing shows it.

        рука́, "hand", gives рука and (1,).
        """
        before, mark, after = marked.partition(ACUTE)
        if not mark:
            return marked, self.evident(marked)
        if ACUTE in after:
            return marked.replace(ACUTE, ""), self.marked(marked, {})
        if before[-1:] not in self._both_cases:
            return before + after, ()
        return before + after, (len(self.find(before)) - 1,)

    def evident(self, word: str) -> Stress:
        """Give the stress that spelling shows: that of a lone vowel, or of a self-stressed one."""
        vowels = self.find(word.lower())
        if len(vowels) == 1:
            return (0,)
        shown = [n for n, vowel in enumerate(vowels) if vowel in self.self_stressed]
        return tuple(shown[-1:])


def has_mark(word: str) -> bool:
    """Tell whether a word has an acute, be it a character of its own or a part of a letter."""
    return ACUTE in unicodedata.normalize("NFD", word)


def unmarked(word: str) -> str:
    """Take every acute off a word, and compose its letters."""
    decomposed = unicodedata.normalize("NFD", word)
    return unicodedata.normalize("NFC", decomposed.replace(ACUTE, ""))


def shifted(stress: Stress, by: int) -> Stress:
    """Renumber a stress for a word that has `by` more vowels at its start."""
    if len(stress) == 1:  # Nearly every stress is, and an import shifts millions.
        return (stress[0] + by,)
    return tuple([n + by for n in stress])


def within(stress: Stress, count: int) -> Stress:
    """Move a stress that lies outside a word of `count` vowels onto its first or last vowel."""
    if not count:
        return ()
    moved = [max(0, min(n, count - 1)) for n in stress]
    return tuple(dict.fromkeys(moved))
