"""Measure the defectiveness and variability of classes, after Lyubchenko, Shevchenko and Shyrokov.

The cells of a full paradigm are numbered from 1. A class's defect is the set of cells that it
lacks, and its variation is the set of cells in which it has several forms.
"""

import functools
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.features import NO_POS, POS, Features, Inventory, of_tag
from slovoform.lexicon import cells
from slovoform.lexicon.paradigms import ParadigmClass

Defect = tuple[int, ...]
"""The numbers of the cells that a class lacks."""
Variation = tuple[tuple[int, int], ...]
"""The number of each cell that has several forms, and how many it has."""


class Usage(NamedTuple):
    """A class, with the count of its words and the lemma of one."""

    paradigm: ParadigmClass
    words: int
    example: str


class Measure(NamedTuple):
    """What is measured of one class."""

    number: int
    pos: str
    words: int
    example: str
    defect: Defect
    variation: Variation
    forms: int


class MeasureTable(NamedTuple):
    """A table to print, or to send to the workbench."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str | int]]


class _Placement(NamedTuple):
    """The cell that a form stands in, if any, and how many marks of style it has."""

    cell: Features | None
    mark_count: int


class Measures:
    """Measures all the classes of a lexicon, and lays the results out as tables.

    Each method that makes a table takes a part of speech, or None for all of them.
    """

    def __init__(
        self, classes: Mapping[int, Usage], conventions: Conventions, inventory: Inventory
    ) -> None:
        self._conventions = conventions
        self.cells = _full_paradigms(classes.values(), conventions, inventory)
        """The cells of each part of speech."""
        self._placement = functools.cache(self._find_placement)
        self.classes = [self._measure(number, usage) for number, usage in classes.items()]

    def of(self, pos: str | None) -> list[Measure]:
        """List the measures of the classes of a part of speech."""
        return [measure for measure in self.classes if pos in (None, measure.pos)]

    def parts(self, pos: str | None = None) -> MeasureTable:
        """Count the cells, words and classes of each part of speech, as the paper's table 1."""
        rows = []
        for part in self._parts_of_speech(pos):
            measures = self.of(part)
            words = sum(measure.words for measure in measures)
            defective = [measure for measure in measures if measure.defect]
            variable = [measure for measure in measures if measure.variation]
            cell_count = len(self.cells[part])
            rows.append((part, cell_count, words, len(measures), len(defective), len(variable)))
        return MeasureTable(("pos", "cells", "words", "classes", "defective", "variable"), rows)

    def defects(self, pos: str | None = None) -> MeasureTable:
        """Count the classes and words with each defect, as the paper's tables 2 and 3."""
        groups = defaultdict(list)
        for measure in self.of(pos):
            if measure.defect:
                groups[measure.pos, measure.defect].append(measure)
        rows = []
        for (part, defect), measures in sorted(groups.items()):
            code = self._defect_codes[part, defect]
            rows.append((part, code, _as_ranges(defect), *_totals(measures)))
        return MeasureTable(("pos", "code", "lacks", "classes", "words", "example"), rows)

    def variants(self, pos: str | None = None) -> MeasureTable:
        """Count the classes and words with each variation and defect, as the paper's table 4."""
        groups = defaultdict(list)
        for measure in self.of(pos):
            if measure.variation:
                groups[measure.pos, measure.defect, measure.variation].append(measure)
        rows = []
        row_counts = Counter[str]()
        for (part, defect, variation), measures in sorted(groups.items()):
            row_counts[part] += 1
            code = f"v{row_counts[part]}"
            defect_code = self._defect_codes[part, defect]
            forms = measures[0].forms
            rows.append((part, code, defect_code, _as_pairs(variation), forms, *_totals(measures)))
        columns = ("pos", "code", "defect", "varies", "forms", "classes", "words", "example")
        return MeasureTable(columns, rows)

    def by_class(self, pos: str | None = None) -> MeasureTable:
        """List the classes, the one with the most words first."""
        rows = []
        for item in sorted(self.of(pos), key=lambda measure: -measure.words):
            lacks = _as_ranges(item.defect)
            varies = _as_pairs(item.variation)
            rows.append(
                (item.number, item.pos, item.words, item.forms, lacks, varies, item.example)
            )
        return MeasureTable(("class", "pos", "words", "forms", "lacks", "varies", "example"), rows)

    def legend(self, pos: str | None = None) -> MeasureTable:
        """List the features that each cell's number stands for."""
        rows = []
        for part in self._parts_of_speech(pos):
            for number, cell in enumerate(self.cells[part], 1):
                rows.append((part, number, str(cell)))
        return MeasureTable(("pos", "cell", "features"), rows)

    def _parts_of_speech(self, wanted: str | None) -> list[str]:
        """List the parts of speech that a table is to show."""
        return [pos for pos in self.cells if wanted in (None, pos)]

    def _measure(self, number: int, usage: Usage) -> Measure:
        """Measure one class."""
        pos = _pos_of(usage.paradigm)
        form_counts = self._form_counts(pos, usage.paradigm)
        numbered_counts = list(enumerate(form_counts, 1))
        defect = tuple(cell for cell, count in numbered_counts if count == 0)
        variation = tuple((cell, count) for cell, count in numbered_counts if count > 1)
        return Measure(number, pos, usage.words, usage.example, defect, variation, sum(form_counts))

    def _form_counts(self, pos: str, paradigm: ParadigmClass) -> list[int]:
        """Count a class's spellings in each cell. Only the least marked forms of a cell count."""
        spellings: dict[Features | None, dict[int, set[tuple[str, str]]]] = defaultdict(dict)
        for tag, prefix, ending in paradigm.inflections:
            cell, mark_count = self._placement(pos, tag)
            spellings[cell].setdefault(mark_count, set()).add((prefix, ending))
        counts = []
        for cell in self.cells[pos]:
            by_mark_count = spellings[cell]
            counts.append(len(by_mark_count[min(by_mark_count)]) if by_mark_count else 0)
        return counts

    def _find_placement(self, pos: str, tag: str) -> _Placement:
        """Find where a form with this tag stands in the paradigm of a part of speech."""
        features = of_tag(tag)
        cell = cells.cell_of(features, self.cells[pos], self._conventions)
        return _Placement(cell, len(cells.marks_of(features, self._conventions)))

    @functools.cached_property
    def _defect_codes(self) -> dict[tuple[str, Defect], str]:
        """The code of each defect within its part of speech. `d0` is for a full paradigm."""
        codes = {}
        no_defect: Defect = ()
        for pos in self.cells:
            defects = {no_defect} | {measure.defect for measure in self.of(pos)}
            for number, defect in enumerate(sorted(defects)):
                codes[pos, defect] = f"d{number}"
        return codes


TABLES = {
    "parts": Measures.parts,
    "defects": Measures.defects,
    "variants": Measures.variants,
    "classes": Measures.by_class,
    "cells": Measures.legend,
}
"""The method that makes each table, by the name that the command and the workbench give it."""


def _full_paradigms(
    usages: Iterable[Usage], conventions: Conventions, inventory: Inventory
) -> dict[str, list[Features]]:
    """List the cells of each part of speech that has a class, in the grammar's order."""
    tags_by_pos: dict[str, set[str]] = defaultdict(set)
    for usage in usages:
        pos = _pos_of(usage.paradigm)
        for inflection in usage.paradigm.inflections:
            if of_tag(inflection.tag).get(POS, NO_POS) == pos:
                tags_by_pos[pos].add(inflection.tag)

    cells_by_pos = {}
    for pos in dict.fromkeys([*inventory.get(POS, ()), *sorted(tags_by_pos)]):
        if pos in tags_by_pos:
            tags = map(of_tag, tags_by_pos[pos])
            declared = cells.declared_cells(pos, conventions)
            cells_by_pos[pos] = declared or cells.attested_cells(tags, conventions, inventory)
    return cells_by_pos


def _pos_of(paradigm: ParadigmClass) -> str:
    """Give the part of speech of a class's headword."""
    return paradigm.head_features().get(POS, NO_POS)


def _totals(measures: Sequence[Measure]) -> tuple[int, int, str]:
    """Fill the columns `classes`, `words` and `example` for a group of classes."""
    words = sum(measure.words for measure in measures)
    largest = max(measures, key=lambda measure: measure.words)
    return len(measures), words, largest.example


def _as_pairs(variation: Variation) -> str:
    """Write a variation as the paper does: `<4,2> <22,2>`."""
    return " ".join(f"<{cell},{count}>" for cell, count in variation)


def _as_ranges(numbers: Sequence[int]) -> str:
    """Write ascending numbers with their runs joined: `1–6 8`."""
    firsts = [number for number in numbers if number - 1 not in numbers]
    lasts = [number for number in numbers if number + 1 not in numbers]
    ranges = [
        f"{first}–{last}" if first < last else str(first)
        for first, last in zip(firsts, lasts, strict=True)
    ]
    return " ".join(ranges)
