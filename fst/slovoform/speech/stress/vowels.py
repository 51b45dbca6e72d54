"""Count a word's vowels, and read and write the marks on them."""

import re
import unicodedata
from collections.abc import Iterable

ACUTE = "\u0301"
Stress = tuple[int, ...]
"""The numbers of the stressed vowels, from 0. A compound or a word that wavers has several."""
_USUAL = "aeiouäöüıåøæаеёєиіїоуыэюяαεηιουω"
_CLUSTER = re.compile(r".[\u0300-\u036f]*", re.DOTALL)


class Vowels:
    def __init__(self, letters: str, self_stressed: str = "") -> None:
        """`self_stressed` are vowels, such as ё, that bear the stress unless another is marked."""
        self.letters, self.self_stressed = letters, self_stressed
        self._both_cases = frozenset(letters + letters.upper())
        pattern = re.compile(f"[{re.escape(letters + letters.upper())}]" if letters else "(?!)")
        self.find, self._each = pattern.findall, pattern.finditer
        # With no combining mark, no accented letter and no Latin look-alike.
        self._is_simple = re.compile(r"[^A-Za-z\u00c0-\u036f\u1e00-\u1fff]*").fullmatch

    def count(self, word: str) -> int:
        return len(self.find(word))

    def ends(self, word: str) -> list[int]:
        """The place after each vowel of a word whose letters are composed."""
        return [match.end() for match in self._each(word)]

    def typed_spans(self, word: str, lookalikes: dict[str, str]) -> list[tuple[int, int]]:
        """Where each vowel stands in a word as it was typed, with any combining marks."""
        if self._is_simple(word):
            return [match.span() for match in self._each(word)]
        letters = ((unmarked(match[0])[:1], match.span()) for match in _CLUSTER.finditer(word))
        return [span for c, span in letters if lookalikes.get(c, c) in self._both_cases]

    def marked(self, word: str, lookalikes: dict[str, str]) -> Stress:
        """The vowels that have an acute, in a word as it was typed."""
        spans = self.typed_spans(word, lookalikes)
        return tuple(n for n, (start, end) in enumerate(spans) if has_mark(word[start:end]))

    def split(self, marked: str) -> tuple[str, Stress]:
        """A word without its marks, and its stress, which is empty if nothing shows it."""
        before, mark, after = marked.partition(ACUTE)
        if not mark:
            return marked, self.evident(marked)
        if ACUTE not in after:
            is_on_vowel = before[-1:] in self._both_cases
            return before + after, (len(self.find(before)) - 1,) if is_on_vowel else ()
        return marked.replace(ACUTE, ""), self.marked(marked, {})

    def evident(self, word: str) -> Stress:
        """The stress that spelling shows: that of a lone vowel, or of a self-stressed one."""
        vowels = self.find(word.lower())
        shown = [n for n, vowel in enumerate(vowels) if vowel in self.self_stressed]
        return (0,) if len(vowels) == 1 else tuple(shown[-1:])


def usual_vowels(alphabet: str, marked: Iterable[str]) -> str:
    """For a grammar that names none: those of its script, and the letters that these texts mark."""
    letters = {letter for letter in alphabet if letter in _USUAL}
    for text in marked:
        letters.update(part[-1:] for part in text.lower().split(ACUTE)[:-1])
    return "".join(sorted(filter(str.isalpha, letters)))


def has_mark(word: str) -> bool:
    return ACUTE in unicodedata.normalize("NFD", word)


def unmarked(word: str) -> str:
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", word).replace(ACUTE, ""))


def shifted(stress: Stress, by: int) -> Stress:
    return (stress[0] + by,) if len(stress) == 1 else tuple([n + by for n in stress])


def within(stress: Stress, count: int) -> Stress:
    """A stress that would fall past the last of `count` vowels falls on it."""
    return tuple(dict.fromkeys(max(0, min(n, count - 1)) for n in stress)) if count else ()
