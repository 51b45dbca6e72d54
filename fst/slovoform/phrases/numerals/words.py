"""The words that numerals are made of: a grammar's two tables, and the transducer's forms."""

import functools
from collections.abc import Callable, Iterator, Mapping
from fnmatch import fnmatchcase
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.errors import FeatureError, GrammarError, Place, Problem, suggest
from slovoform.features import Features, agrees
from slovoform.io.tables import Columns, Row
from slovoform.phrases import agreement
from slovoform.readings import Reading

WORDS_TABLE, RULES_TABLE = "numerals", "numeral-rules"
CARDINAL, ORDINAL, COLLECTIVE = "Card", "Ord", "Sets"
"""The kinds of numeral, as values of NumType."""
WHOLE = "whole"
"""The kind of the word that follows the whole part of a decimal."""
INFLECTED = ("Case", "Gender", "Number", "Animacy")
GROUP = 1000
"""Digits are named in groups of three. A word for a power of this is a scale, such as million."""

_COLUMNS = {CARDINAL: "cardinal", ORDINAL: "ordinal", COLLECTIVE: "collective"}
_NEEDED_VALUES = {*range(20), *range(20, 100, 10), *range(100, GROUP, 100)}
_NEEDED_RULES = ("default", "minus", "stem", "whole", "fraction")
_RULES = (*_NEEDED_RULES, "case", "bare", "compound", "borrow", "prefer", "avoid")

Choices = tuple[Reading, ...]
"""The forms that may stand in one place of a numeral, best first."""


class Rule(NamedTuple):
    numbers: list[str]
    when: Features
    gives: list[Features]
    """Alternatives, best first."""
    words: list[str]


class NumeralWords:
    """Finds and remembers the forms of single words. A cell has a value for all of INFLECTED."""

    def __init__(self, archive: Archive, generate: Callable[[str], list[Reading]]) -> None:
        self._conventions, self._generate = archive.conventions, generate
        self.rules = _read_rules(archive)
        self.lemmas: dict[tuple[str, int], list[str]] = {(WHOLE, 0): self.rules["whole"][0].words}
        self._stems: dict[int, list[str]] = {}
        for row in companions.rows(
            archive, WORDS_TABLE, Columns(["value", "cardinal"], ["ordinal", "collective", "stem"])
        ):
            if not row.cells["value"].isdecimal():
                raise _mistake(row.place, "the value is not a whole number", "Write it in digits.")
            value = int(row.cells["value"])
            self._stems[value] = row.cells["stem"].split()
            for kind, column in _COLUMNS.items():
                if row.cells[column]:
                    self.lemmas[kind, value] = row.cells[column].split()
        if missing := _NEEDED_VALUES - self._stems.keys():
            raise _mistake(
                companions.place(archive, WORDS_TABLE),
                f"no word for {min(missing)}",
                "Add its row.",
            )
        self.limit = GROUP
        """The first number that has no name."""
        while self.limit in self._stems:
            self.limit *= GROUP
        self.default = self.rules["default"][0].gives[0]
        self.paradigm = functools.cache(self._paradigm)
        self.choices = functools.cache(self._choices)
        self.counted = functools.cache(self._counted)
        self.stems = functools.cache(self._stems_of)

    def fitting(self, name: str, cell: Mapping[str, str], number: int = 0) -> Iterator[Rule]:
        """The rules of this name whose conditions hold."""
        for rule in self.rules[name]:
            if agrees(rule.when, cell) and _matches(str(number), rule.numbers or ["*"]):
                yield rule

    def changed(self, name: str, cell: Features, number: int = 0) -> list[Features]:
        """What the first fitting rule of this name makes of a cell."""
        rule = next(self.fitting(name, cell, number), None)
        return [Features(cell | given) for given in rule.gives] if rule else [cell]

    def _paradigm(self, kind: str, value: int) -> list[Reading]:
        """The standard forms of a word, which are those with the fewest further features."""
        pos = "ADJ" if kind in (ORDINAL, WHOLE) else "NUM"
        found = []
        for lemma in self.lemmas.get((kind, value), ()):
            forms = [f for f in self._generate(lemma) if f.lemma == lemma and "Case" in f.features]
            forms = [form for form in forms if form.pos == pos] or forms
            further = [len(form.features.keys() - INFLECTED) for form in forms]
            found += [f for f, count in zip(forms, further, strict=True) if count == min(further)]
        if kind == COLLECTIVE and found:
            patterns = [pattern for rule in self.rules["borrow"] for pattern in rule.words]
            found += [f for f in self.paradigm(CARDINAL, value) if _matches(f.text, patterns)]
        return found

    def _choices(self, kind: str, value: int, cell: Features) -> Choices:
        """A noun, such as zero, has a gender and an animacy of its own."""
        as_noun = {"Case": cell["Case"], "Number": self.default["Number"]}
        forms = [
            form
            for form in self.paradigm(kind, value)
            for asked in [as_noun if form.pos == "NOUN" else cell]
            if all(form.features.get(name, wanted) == wanted for name, wanted in asked.items())
        ]
        return self._ranked(forms, cell)

    def _counted(self, scale: int, count: int, case: str) -> Choices:
        """The forms of a scale word after a number."""
        cell, forms = Features(Case=case), self.paradigm(CARDINAL, scale)
        return self._ranked(agreement.agree(forms, str(count), cell, self._conventions), cell)

    def _ranked(self, forms: list[Reading], cell: Features) -> Choices:
        avoided, preferred = (
            [pattern for rule in self.fitting(name, cell) for pattern in rule.words]
            for name in ("avoid", "prefer")
        )
        distinct: dict[str, Reading] = {}
        for form in sorted(
            forms, key=lambda f: ("Animacy" not in f.features, not _matches(f.text, preferred))
        ):
            if not _matches(form.text, avoided):
                distinct.setdefault(form.text, form)
        return tuple(distinct.values())

    def _stems_of(self, count: int) -> list[str]:
        """How a count starts a scale's ordinal, best first. Only its last word may vary."""
        (cell,) = self.changed("stem", self.default)
        *first, last = (
            self._stems[value] or [form.text for form in self.choices(CARDINAL, value, cell)[:1]]
            for value in addends(count)
        )
        start = "".join(stem for stems in first for stem in stems[:1])
        return [""] * (count == 1) + [start + stem for stem in last]


@functools.cache
def addends(count: int) -> tuple[int, ...]:
    """The values of the words for a number from 1 to 999: 300, 40 and 2."""
    rest = count % 100
    values = (count - rest, rest) if rest < 20 else (count - rest, rest - rest % 10, rest % 10)
    return tuple(filter(None, values))


def _matches(text: str, patterns: list[str]) -> bool:
    return any(fnmatchcase(text, pattern) for pattern in patterns)


def _mistake(place: Place, message: str, hint: str) -> GrammarError:
    return GrammarError([Problem(place, message, hint)])


def _read_rules(archive: Archive) -> dict[str, list[Rule]]:
    rules: dict[str, list[Rule]] = {name: [] for name in _RULES}
    inventory = {**archive.metadata["features"], "NumType": list(_COLUMNS)}

    def features_in(text: str, row: Row) -> Features:
        found = Features(item.partition("=")[::2] for item in text.split())
        try:
            for choice in feature_sets.expand(found):
                feature_sets.check(choice, inventory)
        except FeatureError as error:
            raise _mistake(row.place, "the features cannot be used", str(error)) from None
        return found

    for row in companions.rows(
        archive, RULES_TABLE, Columns(["rule"], ["numbers", "if", "gives", "words"])
    ):
        cells = row.cells
        if (name := cells["rule"]) not in rules:
            raise _mistake(row.place, f"unknown rule {name!r}", suggest(name, _RULES))
        gives = [features_in(text, row) for text in cells["gives"].split("/")]
        when = features_in(cells["if"], row)
        rules[name].append(Rule(cells["numbers"].split(), when, gives, cells["words"].split()))
    for name in _NEEDED_RULES:
        if not rules[name]:
            raise _mistake(
                companions.place(archive, RULES_TABLE),
                f"the rule {name!r} is missing",
                "Add its row.",
            )
    return rules
