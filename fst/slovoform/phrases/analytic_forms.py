"""Analytic forms, after Lyubchenko et al.: a cell of several words, each inflected by its class."""

import functools
import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.conventions import Conventions, Scheme, SchemeLine
from slovoform.features import POS, Features, agrees, overlaid
from slovoform.lookup.inflection import tag_of
from slovoform.readings import Reading

_LookUp = Callable[[str], list[Reading]]
_WEIGHT = 8.0
"""That of a common word. It keeps an analytic form behind a simple one of the same cell."""


class _Frame(NamedTuple):
    """A line of a scheme, with one form chosen for each auxiliary word."""

    scheme: int
    before: tuple[str, ...]
    after: tuple[str, ...]
    main: Mapping[str, str]
    main_endings: tuple[str, ...]
    gives: Features
    auxiliaries: frozenset[str]
    weight: float

    def takes(self, main: Reading) -> bool:
        return agrees(self.main, tag_of(main)) and main.lemma not in self.auxiliaries

    def around(self, main: Reading) -> Reading:
        features = overlaid(tag_of(main), self.gives)
        words = [*self.before, main.text, *self.after]
        if len(main.text) > 1 and main.text.isupper():
            words = [word.upper() for word in words]
        elif main.text[0].isupper():
            words = " ".join(words).capitalize().split()
        return main._replace(
            text=" ".join(words),
            pos=features.pop(POS),
            features=Features(features),
            weight=round(main.weight + self.weight, 4),
            cuts=(),
        )


class Plan(NamedTuple):
    """The frames that may give some wanted features, and what they ask of the main word."""

    main: Features
    frames: list[_Frame]


class Schemes:
    def __init__(self, conventions: Conventions, forms_of: _LookUp) -> None:
        self._conventions, self._forms_of = conventions, forms_of

    def plans(self, wanted: Features) -> list[Plan]:
        plans: dict[Features, list[_Frame]] = {}
        for frame in self._frames:
            rest = {name: value for name, value in wanted.items() if name not in frame.gives}
            given = {name: value for name, value in wanted.items() if name in frame.gives}
            tested = {name: values for name, values in frame.main.items() if name in rest}
            if agrees(given, frame.gives) and agrees(tested, rest):
                plans.setdefault(Features({**frame.main, **rest}), []).append(frame)
        return list(itertools.starmap(Plan, plans.items()))

    @staticmethod
    def generate(plan: Plan, mains: Sequence[Reading]) -> Iterator[Reading]:
        """In each cell, the first line that fits the main word decides."""
        for main in mains:
            lines: dict[tuple[int, Features], _Frame] = {}
            for frame in plan.frames:
                if frame.takes(main) and main.text.lower().endswith(frame.main_endings):
                    first = lines.setdefault((frame.scheme, frame.gives), frame)
                    if (first.auxiliaries, len(first.before)) == (
                        frame.auxiliaries,
                        len(frame.before),
                    ):
                        yield frame.around(main)

    def analyze(self, words: Sequence[str], analyze: _LookUp) -> list[Reading]:
        """Takes folded words, and accepts every line of a scheme."""
        found: dict[tuple[object, ...], Reading] = {}
        for frame in self._frames:
            at = len(frame.before)
            if len(words) > at and (*words[:at], *words[at + 1 :]) == frame.before + frame.after:
                for main in filter(frame.takes, analyze(words[at])):
                    found.setdefault((reading := frame.around(main))[:4], reading)
        return sorted(found.values(), key=lambda reading: reading.weight)

    @functools.cached_property
    def _frames(self) -> list[_Frame]:
        return [
            frame
            for number, scheme in enumerate(self._conventions.schemes)
            for line in scheme["lines"]
            for frame in self._frames_of(number, scheme, line)
        ]

    def _frames_of(self, number: int, scheme: Scheme, line: SchemeLine) -> Iterator[_Frame]:
        at = next(place for place, (lemma, _) in enumerate(line["words"]) if not lemma)
        others = [word for word in line["words"] if word[0]]
        for choice in itertools.product(*itertools.starmap(self._auxiliaries, others)):
            texts = tuple(text for text, _, _ in choice)
            gives = {name: value for _, own, _ in choice for name, value in own.items()}
            yield _Frame(
                number,
                texts[:at],
                texts[at:],
                line["words"][at][1],
                tuple(line["after"] or [""]),
                Features(gives | scheme["gives"]),
                frozenset(lemma for lemma, _ in others),
                _WEIGHT + sum(weight for _, _, weight in choice),
            )

    def _auxiliaries(
        self, lemma: str, test: Mapping[str, str]
    ) -> list[tuple[str, dict[str, str], float]]:
        """A word with no test does not inflect. Another lends the cell all that it varies in."""
        if not test:
            return [(lemma, {}, 0.0)]
        forms = [
            form
            for form in self._forms_of(lemma)
            if agrees(test, tag_of(form)) and not self._conventions.is_marked(form.features)
        ]
        return [
            (
                form.text,
                {
                    name: value
                    for name, value in form.features.items()
                    if any(other.features.get(name) != value for other in forms)
                },
                form.weight - forms[0].weight,
            )
            for form in forms
        ]
