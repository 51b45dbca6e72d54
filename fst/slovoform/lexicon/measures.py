"""Defectiveness and variability of paradigm classes, after Lyubchenko, Shevchenko and Shyrokov."""

import functools
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.features import POS, Features, Inventory, of_tag
from slovoform.lexicon import cells
from slovoform.lexicon.paradigms import ParadigmClass


class Usage(NamedTuple):
    paradigm: ParadigmClass
    words: int
    example: str


class Measure(NamedTuple):
    number: int
    pos: str
    words: int
    example: str
    defect: tuple[int, ...]
    """The numbers of the cells that the class lacks, from 1."""
    variation: tuple[tuple[int, int], ...]
    """Each cell that has several forms, and how many."""
    forms: int


class Table(NamedTuple):
    columns: Sequence[str]
    rows: Sequence[Sequence[str | int]]


class Measures:
    def __init__(
        self, classes: Mapping[int, Usage], conventions: Conventions, inventory: Inventory
    ) -> None:
        self._conventions, tags = conventions, defaultdict[str, set[str]](set)
        for usage in classes.values():
            pos, own = _pos(usage.paradigm), (item.tag for item in usage.paradigm.inflections)
            tags[pos].update(tag for tag in own if of_tag(tag).get(POS, "X") == pos)
        self.cells = {
            pos: cells.declared_cells(pos, conventions)
            or cells.attested_cells(map(of_tag, tags[pos]), conventions, inventory)
            for pos in [*inventory.get(POS, ()), *sorted(tags)]
            if pos in tags
        }
        self._place = functools.cache(self._find_place)
        self.classes = [self._measure(number, usage) for number, usage in classes.items()]

    def _find_place(self, pos: str, tag: str) -> tuple[Features | None, frozenset[object]]:
        features, own = of_tag(tag), self.cells[pos]
        return cells.cell_of(features, own, self._conventions), cells.marks_of(
            features, self._conventions
        )

    def _measure(self, number: int, usage: Usage) -> Measure:
        """A marked form counts only in a cell that has no form with fewer marks."""
        pos, found = _pos(usage.paradigm), defaultdict(list)
        for tag, prefix, ending in usage.paradigm.inflections:
            cell, marks = self._place(pos, tag)
            found[cell].append((len(marks), prefix, ending))
        counts = [
            len({form for form in found[cell] if form[0] == min(found[cell])[0]})
            for cell in self.cells[pos]
        ]
        defect = tuple(n for n, count in enumerate(counts, 1) if not count)
        variation = tuple((n, count) for n, count in enumerate(counts, 1) if count > 1)
        return Measure(number, pos, usage.words, usage.example, defect, variation, sum(counts))

    def of(self, pos: str | None) -> list[Measure]:
        return [measure for measure in self.classes if pos in (None, measure.pos)]

    def parts(self, pos: str | None = None) -> Table:
        """The paper's table 1."""
        rows = [
            (part, len(self.cells[part]), sum(m.words for m in own), len(own), defective, variable)
            for part in self.cells
            if pos in (None, part)
            for own in [self.of(part)]
            for defective in [sum(bool(measure.defect) for measure in own)]
            for variable in [sum(bool(measure.variation) for measure in own)]
        ]
        return Table(("pos", "cells", "words", "classes", "defective", "variable"), rows)

    def defects(self, pos: str | None = None) -> Table:
        """Its tables 2 and 3."""
        groups = defaultdict(list)
        for measure in self.of(pos):
            groups[measure.pos, measure.defect].append(measure)
        rows = [
            (part, self._codes[part, defect], _spans(defect), *_totals(own))
            for (part, defect), own in sorted(groups.items())
            if defect
        ]
        return Table(("pos", "code", "lacks", "classes", "words", "example"), rows)

    def variants(self, pos: str | None = None) -> Table:
        """Its table 4."""
        groups, numbers = defaultdict(list), defaultdict[str, int](int)
        for measure in self.of(pos):
            groups[measure.pos, measure.defect, measure.variation].append(measure)
        rows = []
        for (part, defect, variation), own in sorted(groups.items()):
            if variation:
                numbers[part] += 1
                codes = f"v{numbers[part]}", self._codes[part, defect]
                rows.append((part, *codes, _pairs(variation), own[0].forms, *_totals(own)))
        columns = "pos", "code", "defect", "varies", "forms", "classes", "words", "example"
        return Table(columns, rows)

    def by_class(self, pos: str | None = None) -> Table:
        rows = [
            (m.number, m.pos, m.words, m.forms, _spans(m.defect), _pairs(m.variation), m.example)
            for m in sorted(self.of(pos), key=lambda measure: -measure.words)
        ]
        return Table(("class", "pos", "words", "forms", "lacks", "varies", "example"), rows)

    def legend(self, pos: str | None = None) -> Table:
        rows = [
            (part, number, str(cell))
            for part, own in self.cells.items()
            if pos in (None, part)
            for number, cell in enumerate(own, 1)
        ]
        return Table(("pos", "cell", "features"), rows)

    @functools.cached_property
    def _codes(self) -> dict[tuple[str, tuple[int, ...]], str]:
        return {
            (pos, defect): f"d{number}"
            for pos in self.cells
            for number, defect in enumerate(sorted({(), *(m.defect for m in self.of(pos))}))
        }


TABLES = {
    "parts": Measures.parts,
    "defects": Measures.defects,
    "variants": Measures.variants,
    "classes": Measures.by_class,
    "cells": Measures.legend,
}


def _pos(paradigm: ParadigmClass) -> str:
    return of_tag(paradigm.inflections[0].tag).get(POS, "X")


def _totals(measures: Sequence[Measure]) -> tuple[int, int, str]:
    largest = max(measures, key=lambda measure: measure.words)
    return len(measures), sum(measure.words for measure in measures), largest.example


def _pairs(variation: Iterable[tuple[int, int]]) -> str:
    return " ".join(f"<{cell},{count}>" for cell, count in variation)


def _spans(numbers: Sequence[int]) -> str:
    """Such as `1–6 8`."""
    firsts = [n for n in numbers if n - 1 not in numbers]
    lasts = [n for n in numbers if n + 1 not in numbers]
    return " ".join(f"{a}–{b}" if a < b else str(a) for a, b in zip(firsts, lasts, strict=True))
