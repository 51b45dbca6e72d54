"""Translate a word that a bilingual dictionary lacks, by way of a base that it has."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from slovoform.errors import InputError
from slovoform.io import files
from slovoform.io.tables import read_rows
from slovoform.readings import Derivative, Reading, Step

_MOST_STEPS = 2


class Language(Protocol):
    """What translation asks of a `Morphology`."""

    @property
    def meanings(self) -> set[str]: ...

    def fold(self, word: str) -> str: ...

    def analyze(self, word: str, *, guess: bool) -> list[Reading]: ...

    def derive(self, word: str) -> list[Derivative]: ...

    def derivatives(self, lemma: str, meaning: str, *, steps: int) -> list[Derivative]: ...


class Translation(NamedTuple):
    word: str
    base: str
    translation: str
    """Of the base."""
    meanings: tuple[str, ...]
    """What each step adds to the base. There is none if the dictionary has the word itself."""
    built: str | None
    """The word of the target language that the same steps give."""


def read_dictionary(path: files.StrPath, encoding: str | None = None) -> list[tuple[str, str]]:
    pairs = []
    for place, cells in read_rows(path, encoding):
        if len(filled := [cell for cell in cells if cell]) == 2:
            pairs.append((filled[0], filled[1]))
        elif pairs or len(filled) > 2:
            raise InputError(f"{place}: expected two cells, a word and its translation")
    if not pairs:
        raise InputError(f"{path} has no rows of two cells, a word and its translation")
    return pairs


class Translator:
    def __init__(
        self, source: Language, pairs: Sequence[tuple[str, str]], target: Language | None = None
    ) -> None:
        self._source, self._target = source, target
        self._entries = defaultdict(list)
        for word, translation in pairs:
            self._entries[source.fold(word)].append(translation)

    def translate(self, word: str) -> list[Translation]:
        """Through the nearest base that the dictionary has."""
        lemmas = [word, *(item.lemma for item in self._source.analyze(word, guess=False))]
        routes = [*((lemma, ()) for lemma in lemmas), *self._routes(word, ())]
        for base, steps in sorted(routes, key=lambda route: len(route[1])):
            if translations := self._entries.get(self._source.fold(base)):
                meanings = tuple(step.meaning for step in steps)
                return [
                    Translation(word, base, text, meanings, self._built(text, steps))
                    for text in translations
                ]
        return []

    def _routes(self, word: str, later: tuple[Step, ...]) -> Iterator[tuple[str, tuple[Step, ...]]]:
        for item in self._source.derive(word):
            for first in range(len(item.steps)):
                if len(steps := item.steps[first:] + later) <= _MOST_STEPS:
                    yield steps[0].base, steps
            if len(item.steps + later) < _MOST_STEPS:
                yield from self._routes(item.base, item.steps + later)

    def _built(self, text: str, steps: Sequence[Step]) -> str | None:
        if not steps or not self._target:
            return None if steps else text
        if not {step.meaning for step in steps} <= self._target.meanings:
            return None
        wanted = [step.meaning for step in steps]
        for item in self._target.derivatives(text, wanted[-1], steps=len(steps)):
            if [step.meaning for step in item.steps] == wanted:
                return item.word
        return None
