"""Read and apply the table that says how the words of numerals combine. See docs/numerals.md."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.errors import GrammarError, Problem
from slovoform.features import Features, Inventory, agrees
from slovoform.io.tables import Columns, Row, parse_rows, read_bundle
from slovoform.phrases.conditions import Patterns, check_features, passes

_COMPANION = "numeral-rules"
_COLUMNS = Columns(required=["rule"], optional=["numbers", "if", "gives", "words", "letters"])
_REQUIRED_RULES = ("default", "minus", "stem", "whole", "fraction")
_ENDING_RULES = ("ending", "ending after vowel")
_OPTIONAL_RULES = ("case", "bare", "compound", "borrow", "prefer", "avoid", "collective", "unit")
_RULES = (*_REQUIRED_RULES, *_ENDING_RULES, *_OPTIONAL_RULES)


class NumeralRule(NamedTuple):
    """A row of the table. What its cells mean depends on its name."""

    name: str
    numbers: Patterns
    when: Features
    gives: list[Features]
    """Alternatives, best first."""
    words: tuple[str, ...]
    letters: int


class NumeralRules:
    """The rules of one grammar, by name.

    Raises:
        GrammarError: The table has mistakes, or lacks a rule that every grammar needs.
    """

    def __init__(self, archive: Archive, inventory: Inventory) -> None:
        self._vowels = archive.conventions.vowels
        self._rules: dict[str, list[NumeralRule]] = {name: [] for name in _RULES}
        rows = companions.rows(archive, _COMPANION, _COLUMNS)
        for rule in parse_rows(rows, lambda row: _rule_in(row, inventory)):
            self._rules[rule.name].append(rule)

        for name in _REQUIRED_RULES:
            if not self._rules[name]:
                place = companions.place(archive, _COMPANION)
                problem = Problem(place, f"the rule {name!r} is missing", "Add its row.")
                raise GrammarError([problem])

        self.default_cell = self._rules["default"][0].gives[0]
        """The features of a numeral for which none are asked."""
        self.minus_words = self._rules["minus"][0].words
        self.whole_lemmas = self._rules["whole"][0].words
        """The words that follow the whole part of a decimal."""
        self.borrowed = _words_of(self._rules["borrow"])
        """Patterns for the forms of a cardinal that its collective has too."""

    def applies(self, name: str, cell: Mapping[str, str], number: int = 0) -> bool:
        """Tell whether some rule of this name applies to a cell."""
        return any(self._applying(name, cell, number))

    def patterns(self, name: str, cell: Features) -> Patterns:
        """Gather the `words` of all the rules of this name that apply to a cell."""
        return _words_of(self._applying(name, cell))

    def cells(self, name: str, cell: Features, number: int = 0) -> list[Features]:
        """List what the first applying rule of this name makes of a cell, best first.

        If none applies, the cell stays as it is.
        """
        for rule in self._applying(name, cell, number):
            return [Features(cell | given) for given in rule.gives]
        return [cell]

    def best_cell(self, name: str, cell: Features, number: int = 0) -> Features:
        """Give the first of `cells`."""
        return self.cells(name, cell, number)[0]

    def cell_before(self, unit: str, cell: Features) -> Features:
        """Apply the first rule `unit` that names this lemma to the cell of its numeral."""
        for rule in self._applying("unit", cell):
            if passes(unit, rule.words):
                return Features(cell | rule.gives[0])
        return cell

    def ending_of(self, ordinal: str, cell: Features, number: int) -> str:
        """Cut off the letters of an ordinal that are written after digits: 5-го, "of the 5th".

        The result is empty if the grammar has no rule for that.
        """
        for rule in self._applying("ending after vowel", cell, number):
            start = len(ordinal) - rule.letters
            if start > 0 and ordinal[start - 1] in self._vowels:
                return ordinal[start:]
        for rule in self._applying("ending", cell, number):
            return ordinal[-rule.letters :]
        return ""

    def _applying(
        self, name: str, cell: Mapping[str, str], number: int = 0
    ) -> Iterator[NumeralRule]:
        """Go through the rules of this name whose conditions hold."""
        for rule in self._rules[name]:
            if agrees(rule.when, cell) and passes(str(number), rule.numbers):
                yield rule


def _words_of(rules: Iterable[NumeralRule]) -> Patterns:
    return tuple(word for rule in rules for word in rule.words)


def _rule_in(row: Row, inventory: Inventory) -> NumeralRule:
    """Read one row, and check its features against the grammar's."""
    name = row.choice("rule", _RULES)
    gives = [read_bundle(text.strip()) for text in row.cells["gives"].split("/")]
    when = row.features("if")
    for bundle in [*gives, when]:
        check_features(bundle, inventory)

    letters = 0
    if name in _ENDING_RULES:
        letters = row.whole_number("letters")
        if not letters:
            raise row.mistake("an ending has no letters", "Write 1 or more under 'letters'.")
    numbers = tuple(row.words("numbers"))
    return NumeralRule(name, numbers, when, gives, tuple(row.words("words")), letters)
