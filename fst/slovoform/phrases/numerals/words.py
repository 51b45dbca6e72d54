"""The words that numerals are made of: the lemmas in a grammar's table, and their forms."""

import functools
from typing import NamedTuple

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.errors import GrammarError, Problem
from slovoform.features import Features
from slovoform.io.tables import Columns, Row, parse_rows
from slovoform.lookup.interface import Lookup
from slovoform.phrases.agreement import AgreementRules
from slovoform.phrases.concord import ANIMACY, CASE, GENDER, NUMBER, is_compatible
from slovoform.phrases.conditions import matches
from slovoform.phrases.numerals.rules import NumeralRules
from slovoform.readings import Reading

NUMERAL_TYPE = "NumType"
"""The feature whose values are the three kinds of numeral."""
CARDINAL = "Card"
ORDINAL = "Ord"
COLLECTIVE = "Sets"
WHOLE = "whole"
"""The kind of the word that follows the whole part of a decimal."""

INFLECTED = (CASE, GENDER, NUMBER, ANIMACY)
"""The features for which numerals inflect. A value for each of them makes a cell."""
GROUP = 1000
"""Digits are named in groups of three. A word for a power of this is a scale, such as million."""
_SINGLE_WORDS = 20
"""Each number below this is one word."""

_COMPANION = "numerals"
_COLUMNS = Columns(required=["value", "cardinal"], optional=["ordinal", "collective", "stem"])
_COLUMN_OF_KIND = {CARDINAL: "cardinal", ORDINAL: "ordinal", COLLECTIVE: "collective"}
_REQUIRED_VALUES = {*range(_SINGLE_WORDS), *range(_SINGLE_WORDS, 100, 10), *range(100, GROUP, 100)}

Choices = tuple[Reading, ...]
"""The forms that may stand in one slot of a numeral, best first."""


class NumeralMeaning(NamedTuple):
    """What one word of a numeral stands for, such as the ordinal of 40."""

    kind: str
    value: int


class NumeralWords:
    """Finds the forms of the single words of numerals, and caches them.

    Raises:
        GrammarError: One of the grammar's two tables has mistakes.
    """

    def __init__(self, lookup: Lookup) -> None:
        archive = lookup.archive
        self._lookup = lookup
        self._agreement = AgreementRules(archive.conventions)
        self.inventory = {**archive.metadata["features"], NUMERAL_TYPE: tuple(_COLUMN_OF_KIND)}
        """The grammar's features, with every kind of numeral."""
        self.rules = NumeralRules(archive, self.inventory)
        self.lemmas = {NumeralMeaning(WHOLE, 0): list(self.rules.whole_lemmas)}
        self._listed_stems: dict[int, list[str]] = {}
        """The cell `stem` for every value that has a row."""
        self._read_table(archive)

        self.limit = GROUP
        """The first number that has no name."""
        while self.limit in self._listed_stems:
            self.limit *= GROUP

        self.paradigm = functools.cache(self._find_paradigm)
        self.choices = functools.cache(self._find_choices)
        self.counted = functools.cache(self._find_counted)
        self.stems = functools.cache(self._find_stems)

    def _read_table(self, archive: Archive) -> None:
        """Fill `lemmas` and `_listed_stems`, and check that no value is missing."""
        parse_rows(companions.rows(archive, _COMPANION, _COLUMNS), self._add_row)
        if missing := _REQUIRED_VALUES - self._listed_stems.keys():
            place = companions.place(archive, _COMPANION)
            raise GrammarError([Problem(place, f"no word for {min(missing)}", "Add its row.")])

    def _add_row(self, row: Row) -> None:
        value = row.whole_number("value")
        self._listed_stems[value] = row.words("stem")
        for kind, column in _COLUMN_OF_KIND.items():
            if lemmas := row.words(column):
                self.lemmas[NumeralMeaning(kind, value)] = lemmas

    def _find_paradigm(self, kind: str, value: int) -> list[Reading]:
        """List the standard forms of all the words that have this meaning."""
        forms = []
        for lemma in self.lemmas.get(NumeralMeaning(kind, value), ()):
            forms += self._standard_forms(lemma, pos_of(kind))
        if kind == COLLECTIVE and forms:
            cardinals = self.paradigm(CARDINAL, value)
            forms += [form for form in cardinals if matches(form.text, self.rules.borrowed)]
        return forms

    def _standard_forms(self, lemma: str, pos: str) -> list[Reading]:
        """List the declined forms of a lemma that have the fewest features beside INFLECTED.

        They have this part of speech if the lemma has it at all. Zero, say, may be only a noun.
        """
        paradigm = self._lookup.paradigm(lemma, guess=False)
        declined = [form for form in paradigm if form.lemma == lemma and CASE in form.features]
        forms = [form for form in declined if form.pos == pos] or declined
        fewest = min(map(_further_features, forms), default=0)
        return [form for form in forms if _further_features(form) == fewest]

    def _find_choices(self, kind: str, value: int, cell: Features) -> Choices:
        """Choose the forms of a word that fit a cell."""
        # A noun, such as zero, has a gender and an animacy of its own.
        cell_of_noun = {CASE: cell[CASE], NUMBER: self.rules.default_cell[NUMBER]}
        forms = []
        for form in self.paradigm(kind, value):
            wanted = cell_of_noun if form.pos == "NOUN" else cell
            if is_compatible(form.features, wanted):
                forms.append(form)
        return self._ranked(forms, cell)

    def _find_counted(self, scale: int, count: int, case: str) -> Choices:
        """Choose the forms of a scale that follow its count: п'ять тисяч, "five thousand"."""
        cell = Features({CASE: case})
        forms = self._agreement.forms_after(str(count), self.paradigm(CARDINAL, scale), cell)
        return self._ranked(forms, cell)

    def _ranked(self, forms: list[Reading], cell: Features) -> Choices:
        """Order forms, and drop repeated and avoided ones.

        A form that is proper to one animacy comes first, and then one that the rules prefer.
        """
        avoided = self.rules.patterns("avoid", cell)
        preferred = self.rules.patterns("prefer", cell)

        def rank(form: Reading) -> tuple[bool, bool]:
            return ANIMACY not in form.features, not matches(form.text, preferred)

        distinct: dict[str, Reading] = {}
        for form in sorted(forms, key=rank):
            if not matches(form.text, avoided):
                distinct.setdefault(form.text, form)
        return tuple(distinct.values())

    def _find_stems(self, count: int) -> list[str]:
        """List the ways for a count to start a scale's ordinal, best first.

        So двох, "of two", starts двохтисячний, "two-thousandth".

        Only its last word varies. For a count of one, the best way is to leave it out.
        """
        *earlier, last = addends(count)
        start = ""
        for value in earlier:
            start += next(iter(self._stems_of_word(value)), "")
        stems = [start + stem for stem in self._stems_of_word(last)]
        return ["", *stems] if count == 1 else stems

    def _stems_of_word(self, value: int) -> list[str]:
        """Give a word's listed stems, or else its best form in the cell of the rule `stem`."""
        if listed := self._listed_stems[value]:
            return listed
        cell = self.rules.best_cell("stem", self.rules.default_cell)
        return [form.text for form in self.choices(CARDINAL, value, cell)[:1]]


def pos_of(kind: str) -> str:
    """Give the part of speech of a kind of numeral."""
    return "ADJ" if kind in (ORDINAL, WHOLE) else "NUM"


@functools.cache
def addends(count: int) -> tuple[int, ...]:
    """List the values of the words for a number from 1 to 999: 342 has 300, 40 and 2."""
    rest = count % 100
    hundreds = count - rest
    if rest < _SINGLE_WORDS:
        values = [hundreds, rest]
    else:
        units = rest % 10
        values = [hundreds, rest - units, units]
    return tuple(value for value in values if value)


def _further_features(form: Reading) -> int:
    return len(form.features.keys() - INFLECTED)
