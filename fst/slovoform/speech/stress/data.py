"""Imported stress as lookup reads it: words' classes, an index of forms, and typical endings."""

import functools
from collections.abc import Iterator

import dawg

from slovoform.archive.stress_file import StressFile
from slovoform.speech.stress.accent_classes import AccentClass
from slovoform.speech.stress.vowels import Stress, Vowels

VARIES = 1
"""The lowest bit of a form's code, set if its stress depends on its reading."""
MOST_VOWELS = 29
LONGEST_ENDING = 8
NAME_MARK = "^"
"""Starts the keys of the endings of names."""


@functools.cache
def coded(stress: Stress, count: int) -> int:
    """A bit for each of `count` vowels from the last, so that words that end alike share codes."""
    return sum(1 << count - n for n in stress)


@functools.cache
def decoded(code: int, count: int) -> Stress:
    return tuple(n for n in range(count) if code >> count - n & 1)


def word_key(lemma: str, pos: str) -> str:
    return f"{lemma} {pos}"


class StressData:
    """Each part is unpacked when it is first needed."""

    def __init__(self, file: StressFile) -> None:
        self._file = file
        self.vowels = Vowels(file.header["vowels"], file.header["self_stressed"])
        self.code_of = dawg.IntDAWG().frombytes(file.section("forms")).get
        """The code of a written form, or None. A name has its capital."""
        self._classes: dict[int, AccentClass] = {}

    def class_of(self, lemma: str, pos: str) -> AccentClass | None:
        number = self._words.get(word_key(lemma, pos))
        if number is not None and number not in self._classes:
            self._classes[number] = AccentClass.from_json(self._class_lines[number].decode())
        return self._classes.get(number)

    def by_ending(self, form: str, is_name: bool) -> Stress:
        """The stress of most forms that end as this one does."""
        backward, count = form[: -LONGEST_ENDING - 1 : -1], self.vowels.count(form)
        for start in [NAME_MARK, ""] if is_name else [""]:
            for length in range(len(backward), 0, -1):
                if stress := decoded(self._endings.get(start + backward[:length], 0), count):
                    return stress
        return ()

    def forms(self) -> Iterator[tuple[str, int]]:
        """Every form with its code."""
        data = self._file.section("forms") + self._file.section("guide")
        yield from dawg.IntCompletionDAWG().frombytes(data).iteritems()

    @functools.cached_property
    def _words(self) -> dawg.IntDAWG:
        return dawg.IntDAWG().frombytes(self._file.section("words"))

    @functools.cached_property
    def _endings(self) -> dawg.IntDAWG:
        return dawg.IntDAWG().frombytes(self._file.section("endings"))

    @functools.cached_property
    def _class_lines(self) -> list[bytes]:
        return self._file.section("classes").split(b"\n")
