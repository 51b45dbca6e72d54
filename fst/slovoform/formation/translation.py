"""Translate a word that a bilingual dictionary lacks, by way of a base that it has.

A dictionary that has only "teacher" can still translate the word for a female teacher: the step
from the base means "female person", and the target language has a model with that meaning too.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from slovoform.errors import InputError
from slovoform.io import files
from slovoform.io.tables import read_rows
from slovoform.readings import Derivative, Reading, Step

_MOST_STEPS = 2
"""`derivatives` takes no more, so the target language could not repeat a longer route."""


class DerivingMorphology(Protocol):
    """What translation asks of a `Morphology`, which documents these methods."""

    @property
    def meanings(self) -> set[str]: ...

    def fold(self, word: str) -> str: ...

    def analyze(self, word: str, *, guess: bool) -> list[Reading]: ...

    def derive(self, word: str) -> list[Derivative]: ...

    def derivatives(self, lemma: str, meaning: str, *, steps: int) -> list[Derivative]: ...


class Translation(NamedTuple):
    """A word, the base of it that the dictionary has, and what follows for the target language."""

    word: str
    base: str
    translation: str
    """What the dictionary gives for the base."""
    meanings: tuple[str, ...]
    """What each step adds to the base. There is none if the dictionary has the word itself."""
    built: str | None
    """The word of the target language that the same steps give."""


class _RouteFromBase(NamedTuple):
    """A base, and the steps that lead from it to the word that is translated."""

    base: str
    steps: tuple[Step, ...] = ()


def read_dictionary(path: files.StrPath, encoding: str | None = None) -> list[tuple[str, str]]:
    """Read pairs of a word and its translation, from a table of two columns with no header.

    Rows of one cell above the first pair, such as a title, are skipped.

    Raises:
        InputError: The file cannot be read, has a row that is no pair, or has no pairs.
    """
    pairs: list[tuple[str, str]] = []
    for place, cells in read_rows(path, encoding):
        match [cell for cell in cells if cell]:
            case [word, translation]:
                pairs.append((word, translation))
            case [] | [_] if not pairs:
                continue
            case _:
                raise InputError(f"{place}: expected two cells, a word and its translation")
    if not pairs:
        raise InputError(f"{path} has no rows of two cells, a word and its translation")
    return pairs


class Translator:
    """Translates the words of `source` by a dictionary, and builds derivatives in `target`."""

    def __init__(
        self,
        source: DerivingMorphology,
        pairs: Sequence[tuple[str, str]],
        target: DerivingMorphology | None = None,
    ) -> None:
        self._source = source
        self._target = target
        self._translations = defaultdict(list)
        for word, translation in pairs:
            self._translations[source.fold(word)].append(translation)

    def translate(self, word: str) -> list[Translation]:
        """Translate a word through the nearest base that the dictionary has, which may be itself.

        Of bases that are as many steps away, the one that `derive` gives first is taken.
        """
        routes = [_RouteFromBase(word)]
        routes += [_RouteFromBase(each.lemma) for each in self._source.analyze(word, guess=False)]
        routes += self._routes_to(word, later_steps=())
        for route in sorted(routes, key=lambda route: len(route.steps)):
            if translations := self._translations.get(self._source.fold(route.base)):
                meanings = tuple(step.meaning for step in route.steps)
                return [
                    Translation(word, route.base, text, meanings, self._built(text, meanings))
                    for text in translations
                ]
        return []

    def _routes_to(self, word: str, later_steps: tuple[Step, ...]) -> Iterator[_RouteFromBase]:
        """Yield the routes that lead to a word and go on by `later_steps`, within _MOST_STEPS."""
        for derivative in self._source.derive(word):
            # The word between two steps is a base too.
            for index, first_step in enumerate(derivative.steps):
                steps = derivative.steps[index:] + later_steps
                if len(steps) <= _MOST_STEPS:
                    yield _RouteFromBase(first_step.base, steps)
            all_steps = derivative.steps + later_steps
            if len(all_steps) < _MOST_STEPS:
                yield from self._routes_to(derivative.base, all_steps)

    def _built(self, base: str, meanings: tuple[str, ...]) -> str | None:
        """Make the best word of the target language by steps with these meanings, if any."""
        if not meanings:
            return base
        if self._target is None or not self._target.meanings.issuperset(meanings):
            return None
        for derivative in self._target.derivatives(base, meanings[-1], steps=len(meanings)):
            if tuple(step.meaning for step in derivative.steps) == meanings:
                return derivative.word
        return None
