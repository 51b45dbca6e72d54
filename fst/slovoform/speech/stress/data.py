"""Imported stress as lookup reads it: words' classes, an index of forms, and typical endings.

The last two hold a stress as a code. Bit 1 stands for the word's last vowel, bit 2 for the one
before it, and so on, so that words that end alike share their codes.
"""

import functools
from collections.abc import Iterator

import dawg

from slovoform.archive.stress_file import StressFile
from slovoform.speech.stress.accent_classes import AccentClass
from slovoform.speech.stress.vowels import Stress, Vowels

VARIES = 1
"""Bit 0 of a form's code, which is set if its stress depends on its reading."""
MOST_VOWELS = 29
"""The code of a longer word would not fit a DAWG's values."""
LONGEST_ENDING = 8
"""How many of a word's last letters are used to guess its stress."""
NAME_MARK = "^"
"""Starts the keys of the endings of names."""


@functools.cache
def coded(stress: Stress, count: int) -> int:
    """Give the code of a stress in a word of `count` vowels."""
    return sum(_bit(n, count) for n in stress)


@functools.cache
def decoded(code: int, count: int) -> Stress:
    """Give the stress that a code stands for in a word of `count` vowels."""
    return tuple(n for n in range(count) if code & _bit(n, count))


def _bit(vowel: int, count: int) -> int:
    return 1 << (count - vowel)


def word_key(lemma: str, pos: str) -> str:
    """Give the key under which a word's class is stored."""
    return f"{lemma} {pos}"


class StressData:
    """The sections of a stress file. All but the index of forms are unpacked when first needed.

    Attributes:
        code_of: Gives the code of a written form, or None. A name has its capital.
    """

    def __init__(self, file: StressFile) -> None:
        self._file = file
        self.vowels = Vowels(file.header["vowels"], file.header["self_stressed"])
        self.code_of = dawg.IntDAWG().frombytes(file.section("forms")).get
        self._classes: dict[int, AccentClass] = {}

    def class_of(self, lemma: str, pos: str) -> AccentClass | None:
        """Give a word's accentual class, or None if the source had none of its forms."""
        number = self._class_numbers.get(word_key(lemma, pos))
        if number is None:
            return None
        if number not in self._classes:
            self._classes[number] = AccentClass.from_json(self._class_lines[number].decode())
        return self._classes[number]

    def by_ending(self, form: str, is_name: bool) -> Stress:
        """Give the stress of most forms that end as this one does. The longest ending decides."""
        backward = form[-LONGEST_ENDING:][::-1]
        count = self.vowels.count(form)
        key_starts = [NAME_MARK, ""] if is_name else [""]
        for key_start in key_starts:
            for length in range(len(backward), 0, -1):
                code = self._endings.get(key_start + backward[:length], 0)
                if stress := decoded(code, count):
                    return stress
        return ()

    def forms(self) -> Iterator[tuple[str, int]]:
        """List every form with its code."""
        data = self._file.section("forms") + self._file.section("guide")
        yield from dawg.IntCompletionDAWG().frombytes(data).iteritems()

    @functools.cached_property
    def _class_numbers(self) -> dawg.IntDAWG:
        return dawg.IntDAWG().frombytes(self._file.section("words"))

    @functools.cached_property
    def _endings(self) -> dawg.IntDAWG:
        return dawg.IntDAWG().frombytes(self._file.section("endings"))

    @functools.cached_property
    def _class_lines(self) -> list[bytes]:
        return self._file.section("classes").split(b"\n")
