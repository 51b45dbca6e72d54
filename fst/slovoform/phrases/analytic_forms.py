"""Analytic forms, after Lyubchenko et al.: a cell of several words, each inflected by its class.

A scheme, such as the future in буду писати ("I will write"), has lines. A line has one main word,
and auxiliary words around it. Choosing a form for each auxiliary makes a frame, which a fitting
main word fills.
"""

import functools
import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.conventions import Conventions, Scheme, SchemeLine
from slovoform.features import POS, Features, agrees, overlaid
from slovoform.lookup.inflection import tag_of
from slovoform.lookup.ranking import WEIGHT_DIGITS
from slovoform.readings import Reading

_LookUp = Callable[[str], list[Reading]]
_ANALYTIC_PENALTY = 8.0
"""Added to the main word's weight. The value is chosen, not fitted. To keep an analytic form behind
a simple one of the same cell, it must exceed what that one weighs above the main word."""


class _AuxiliaryForm(NamedTuple):
    text: str
    gives: dict[str, str]
    """The features that it lends to the whole."""
    weight: float
    """Its weight above that of the auxiliary's best form."""


class _Frame(NamedTuple):
    """A line of a scheme, with one form chosen for each auxiliary word."""

    scheme: int
    """The scheme's index in the grammar."""
    before: tuple[str, ...]
    after: tuple[str, ...]
    main: Mapping[str, str]
    """The features that the main word must have."""
    main_endings: tuple[str, ...]
    """The frame is generated only around a word that ends in one of these."""
    gives: Features
    auxiliaries: frozenset[str]
    """The lemmas of the auxiliary words."""
    weight: float

    def takes(self, main: Reading) -> bool:
        """Tell whether a reading may be the main word.

        An auxiliary may not, so there is no буду бути, "I will" with "to be".
        """
        return agrees(self.main, tag_of(main)) and main.lemma not in self.auxiliaries

    def has_line_of(self, other: "_Frame") -> bool:
        """Tell whether two frames have the same auxiliary words, in the same positions."""
        return self.auxiliaries == other.auxiliaries and len(self.before) == len(other.before)

    def around(self, main: Reading) -> Reading:
        """Make the reading of the whole form, in the letter case of its main word."""
        features = overlaid(tag_of(main), self.gives)
        pos = features.pop(POS)
        text = " ".join([*self.before, main.text, *self.after])
        if len(main.text) > 1 and main.text.isupper():
            text = text.upper()
        elif main.text[0].isupper():
            text = text.capitalize()
        weight = round(main.weight + self.weight, WEIGHT_DIGITS)
        return main._replace(
            text=text, pos=pos, features=Features(features), weight=weight, cuts=()
        )


class Plan(NamedTuple):
    """The frames that may give some wanted features, and what they ask of the main word."""

    main: Features
    frames: list[_Frame]


class Schemes:
    """The analytic schemes of one grammar. `forms_of` gives the forms of an auxiliary's lemma."""

    def __init__(self, conventions: Conventions, forms_of: _LookUp) -> None:
        self._conventions = conventions
        self._forms_of = forms_of

    def plans(self, wanted: Features) -> list[Plan]:
        """Find the frames that may give the wanted features, grouped by their main word's."""
        frames_by_main: dict[Features, list[_Frame]] = {}
        for frame in self._frames:
            of_frame = {name: value for name, value in wanted.items() if name in frame.gives}
            of_main = {name: value for name, value in wanted.items() if name not in frame.gives}
            tested = {name: values for name, values in frame.main.items() if name in of_main}
            if agrees(of_frame, frame.gives) and agrees(tested, of_main):
                frames_by_main.setdefault(Features({**frame.main, **of_main}), []).append(frame)
        return [Plan(main, frames) for main, frames in frames_by_main.items()]

    @staticmethod
    def generate(plan: Plan, mains: Sequence[Reading]) -> Iterator[Reading]:
        """Put each main form into the frames. In each cell, the first line that fits decides."""
        for main in mains:
            first_in_cell: dict[tuple[int, Features], _Frame] = {}
            for frame in plan.frames:
                if frame.takes(main) and main.text.lower().endswith(frame.main_endings):
                    first = first_in_cell.setdefault((frame.scheme, frame.gives), frame)
                    if frame.has_line_of(first):
                        yield frame.around(main)

    def analyze(self, words: Sequence[str], analyze: _LookUp) -> list[Reading]:
        """Read folded words by any line of a scheme, best first. `analyze` reads the main word."""
        found: dict[tuple[str, str, str, Features], Reading] = {}
        for frame in self._frames:
            index = len(frame.before)
            if len(words) <= index:
                continue
            if tuple(words[:index]) != frame.before or tuple(words[index + 1 :]) != frame.after:
                continue
            for main in filter(frame.takes, analyze(words[index])):
                whole = frame.around(main)
                found.setdefault((whole.text, whole.lemma, whole.pos, whole.features), whole)
        return sorted(found.values(), key=lambda reading: reading.weight)

    @functools.cached_property
    def _frames(self) -> list[_Frame]:
        frames: list[_Frame] = []
        for number, scheme in enumerate(self._conventions.schemes):
            for line in scheme["lines"]:
                frames += self._frames_of(number, scheme, line)
        return frames

    def _frames_of(self, number: int, scheme: Scheme, line: SchemeLine) -> Iterator[_Frame]:
        """Make a frame for each choice among the forms of a line's auxiliary words."""
        lemmas = [lemma for lemma, _ in line["words"]]
        main_index = lemmas.index("")
        _, main_test = line["words"][main_index]
        forms = [self._auxiliary_forms(lemma, test) for lemma, test in line["words"] if lemma]
        for choice in itertools.product(*forms):
            texts = tuple(form.text for form in choice)
            gives: dict[str, str] = {}
            for form in choice:
                gives |= form.gives
            yield _Frame(
                scheme=number,
                before=texts[:main_index],
                after=texts[main_index:],
                main=main_test,
                main_endings=tuple(line["after"] or [""]),
                gives=Features(gives | scheme["gives"]),
                auxiliaries=frozenset(filter(None, lemmas)),
                weight=_ANALYTIC_PENALTY + sum(form.weight for form in choice),
            )

    def _auxiliary_forms(self, lemma: str, test: Mapping[str, str]) -> list[_AuxiliaryForm]:
        """List an auxiliary's standard forms that pass the test. With none, it does not inflect."""
        if not test:
            return [_AuxiliaryForm(lemma, {}, 0.0)]
        forms = [
            form
            for form in self._forms_of(lemma)
            if agrees(test, tag_of(form)) and not self._conventions.is_marked(form.features)
        ]
        return [
            _AuxiliaryForm(form.text, _varying(form, forms), form.weight - forms[0].weight)
            for form in forms
        ]


def _varying(form: Reading, forms: Sequence[Reading]) -> dict[str, str]:
    """Pick the features of a form that not all of the forms share, such as its person."""
    return {
        name: value
        for name, value in form.features.items()
        if any(other.features.get(name) != value for other in forms)
    }
