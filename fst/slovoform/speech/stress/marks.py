"""Write stress marks into a word as it was typed, and recognise those that it has."""

import re
import unicodedata

from slovoform.conventions import Conventions
from slovoform.readings import Reading
from slovoform.speech.stress.style import Style
from slovoform.speech.stress.vowels import ACUTE, Stress, Vowels, has_mark, unmarked
from slovoform.speech.stress.word_stress import FoundStress
from slovoform.text.tokenizer.characters import HYPHENS


class Marks:
    """The marks of one style, on the vowels of one language."""

    def __init__(self, style: Style, vowels: Vowels, conventions: Conventions) -> None:
        self.style = style
        self._vowels = vowels
        self._lookalikes = conventions.lookalikes
        self._alternates = conventions.alternates
        # The underscore keeps the class valid for a grammar that has no vowels.
        self._vowel_class = f"[{re.escape(vowels.letters + vowels.letters.upper())}_]"

    def pattern_in_word(self) -> str:
        """Give a pattern for the style's mark where it is a part of a word, for the tokeniser.

        It is empty for U+0301, which the tokeniser takes for a letter in any case.
        """
        mark = re.escape(self.style.mark)
        if self.style.before:
            return rf"{mark}(?=[^\W\d])"
        if self.style.mark == ACUTE:
            return ""
        return f"(?<={self._vowel_class}){mark}"

    def written(self, word: str, reading: Reading, found: FoundStress) -> str:
        """Mark a word with the stress of its reading, as far as the style allows."""
        if found.is_doubtful and not self.style.doubtful:
            return word
        if self.style.restore and reading.source != "guess":
            word = self._restored(word, reading.text.lower())
        return self.added(word, found.best)

    def added(self, word: str, stress: Stress) -> str:
        """Put a mark on each stressed vowel, but on no more than one between two hyphens."""
        spans = self._vowels.typed_spans(word, self._lookalikes)
        if not stress or stress[-1] >= len(spans):
            return word
        if len(spans) == 1 and not self.style.monosyllables:
            return word
        # Of two stresses in one part of a word, the first is the weaker or the rarer.
        last_in_part = {}
        for vowel in stress:
            start, end = spans[vowel]
            part = sum(map(word[:start].count, HYPHENS))
            last_in_part[part] = start, end
        for start, end in reversed(last_in_part.values()):
            if self._needs_a_mark(word[start:end]):
                at = start if self.style.before else end
                word = word[:at] + self.style.mark + word[at:]
        return word

    def with_cuts_moved(self, reading: Reading, marked: str) -> Reading:
        """Give a reading its marked text. A mark belongs to the morpheme of its vowel."""
        if not reading.cuts or marked == reading.text:
            return reading._replace(text=marked)
        mark = f"(?:{re.escape(self.style.mark)})?"
        letter = f"{mark}." if self.style.before else f".{mark}"
        offsets = [0, *(match.end() for match in re.finditer(letter, marked))]
        last = len(offsets) - 1
        cuts = tuple((offsets[min(at, last)], kind) for at, kind in reading.cuts)
        return reading._replace(text=marked, cuts=cuts)

    def has_stress_mark(self, word: str) -> bool:
        """Tell whether a word has an acute, or the style's mark on a vowel."""
        return has_mark(self.as_acutes(word))

    def removed(self, word: str) -> str:
        """Take the marks of either kind off a word."""
        return unmarked(self.as_acutes(word))

    def as_acutes(self, word: str) -> str:
        """Write U+0301 for each of the style's marks that stands by a vowel."""
        if self.style.mark == ACUTE or self.style.mark not in word:
            return word
        mark = re.escape(self.style.mark)
        vowel = f"({self._vowel_class})"
        pattern = mark + vowel if self.style.before else vowel + mark
        return re.sub(pattern, rf"\1{ACUTE}", word, flags=re.IGNORECASE)

    def _needs_a_mark(self, vowel: str) -> bool:
        """Tell whether a stressed vowel is marked. Russian ё takes any mark but the acute."""
        if self.style.mark != ACUTE:
            return True
        return unicodedata.normalize("NFC", vowel).lower() not in self._vowels.self_stressed

    def _restored(self, word: str, spelling: str) -> str:
        """Replace each vowel that was typed for another, as Russian е for ё, by the right one."""
        spans = self._vowels.typed_spans(word, {})
        for (start, end), meant in zip(spans, self._vowels.find(spelling), strict=False):
            typed = word[start:end]
            if self._alternates.get(typed.lower()) == meant:
                letter = meant.upper() if typed.isupper() else meant
                word = word[:start] + letter + word[end:]
        return word
