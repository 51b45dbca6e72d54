"""Turn a dictionary package into paradigm classes, by a grammar's tables of tags."""

import fnmatch
import functools
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from slovoform import features as feature_sets
from slovoform.grammar.paradigms import Package, Split, TagRow
from slovoform.importers.pymorphy import dictionary as pymorphy
from slovoform.importers.pymorphy.dictionary import Cell
from slovoform.lexicon.paradigms import Form, Lexicon, Word, induce
from slovoform.strings import under

_STEM = "\ue000"
"""Stands for the stem, so that a paradigm is worked through once for all its words."""


def import_package(package: Package, lexicon: Lexicon) -> dict[frozenset[str], set[str]]:
    """Add the package's words. Returns the tags that each of its own became, bare and `under`."""
    importer = _Importer(package.tags, lexicon)
    for paradigm, stems in zip(*pymorphy.read(package.name), strict=True):
        for splits, group in _by_splits(paradigm[0], stems, package.splits):
            for cells, base in _parted(paradigm, splits):
                importer.add(cells, group, base)
    return importer.became


def _by_splits(
    headword: Cell, stems: Sequence[str], splits: Sequence[Split]
) -> Iterator[tuple[list[Split], Sequence[str]]]:
    """The stems, grouped by the splits that apply to them."""
    general = [split for split in splits if not split.lemmas]
    for split in splits:
        if split.lemmas and (named := [s for s in stems if headword.spell(s) in split.lemmas]):
            yield [split, *general], named
            stems = [stem for stem in stems if stem not in named]
    yield general, stems


def _parted(
    paradigm: Sequence[Cell], splits: Sequence[Split]
) -> Iterator[tuple[list[Cell], Cell | None]]:
    """The words in an entry, each with the headword if that is its base."""
    splits = [split for split in splits if not _meets(split.tags, paradigm[0].tags)]
    kept, parts = list[Cell](), dict[Split, list[list[Cell]]]()
    for cell in paradigm:
        split = next((split for split in splits if _meets(split.tags, cell.tags)), None)
        if split and split.start <= cell.tags:
            parts.setdefault(split, []).append([])
        (parts[split][-1] if split in parts else kept).append(cell)
    for split, words in parts.items():
        for cells in words:
            if split.spelling:
                cells, kept = _filled(cells, kept, split), _filled(kept, cells, split)
            yield cells, None if split.spelling else paradigm[0]
    yield kept, None


def _filled(cells: list[Cell], other: Sequence[Cell], split: Split) -> list[Cell]:
    marks = {tag.removeprefix("-") for tag in split.tags}
    filled = {cell.tags - marks for cell in cells}
    return [*cells, *(cell for cell in other if cell.tags - marks not in filled)]


def _meets(conditions: frozenset[str], tags: frozenset[str]) -> bool:
    return all(tag[1:] not in tags if tag[0] == "-" else tag in tags for tag in conditions)


def _has(conditions: frozenset[str], tags: frozenset[str], cells: Sequence[Cell]) -> bool:
    """Of a whole word. `gent:*ов` asks for a form with that tag and such an ending."""
    spelt = {condition for condition in conditions if ":" in condition}
    return _meets(conditions - spelt, tags) and all(
        any(tag in cell.tags and fnmatch.fnmatchcase(cell.ending, ending) for cell in cells)
        for tag, _, ending in (condition.partition(":") for condition in spelt)
    )


def _matcher(patterns: Sequence[str]) -> Callable[[str], object]:
    wild = [pattern for pattern in patterns if re.search(r"[*?[]", pattern)]
    exact = set(patterns) - set(wild)
    if not wild:
        return exact.__contains__
    match = re.compile("|".join(map(fnmatch.translate, wild))).match
    return (lambda text: text in exact or match(text)) if exact else match


class _Importer:
    def __init__(self, rows: Sequence[TagRow], lexicon: Lexicon) -> None:
        self._rows, self._lexicon = rows, lexicon
        self._lemma_tests = [_matcher(row.lemmas) for row in rows]
        self._form_tests = [_matcher(row.forms) for row in rows]
        self._rows_for = functools.cache(self._find_rows)
        self._tags_by = functools.cache(self._apply_rows)
        self.became: dict[frozenset[str], set[str]] = defaultdict(set)

    def add(self, cells: Sequence[Cell], stems: Sequence[str], base: Cell | None) -> None:
        rows, word_tags = self._rows, frozenset().union(*(cell.tags for cell in cells))
        possible = {number for cell in cells for number in self._rows_for(cell.tags)}
        possible = {number for number in possible if _has(rows[number].word, word_tags, cells)}
        general = {number for number in possible if not rows[number].lemmas}
        tests = [(number, self._lemma_tests[number]) for number in sorted(possible - general)]
        spelling_matters = {number for number, _ in tests if rows[number].forms}

        @functools.cache
        def classes(matched: tuple[int, ...], stem: str) -> list[tuple[str, int]]:
            return list(self._classes(cells, general.union(matched), stem))

        lemmas = list(map(cells[0].spell, stems))
        matches: dict[str, tuple[int, ...]] = {}
        for number, test in tests:
            for lemma in set(filter(test, lemmas)):
                matches[lemma] = (*matches.get(lemma, ()), number)
        for stem, lemma in zip(stems, lemmas, strict=True):
            matched = matches.get(lemma, ())
            seen = "" if spelling_matters.isdisjoint(matched) else stem
            for template, number in classes(matched, seen):
                word = Word(template.replace(_STEM, stem), number, base and base.spell(stem))
                self._lexicon.words.append(word)

    def _classes(
        self, cells: Sequence[Cell], active: set[int], stem: str
    ) -> Iterator[tuple[str, int]]:
        """One class, or several where the headword gets a choice of values such as `A|B`."""
        choices = []
        for cell in cells:
            numbers = tuple(
                number
                for number in self._rows_for(cell.tags)
                if number in active and self._fits_spelling(number, cell, stem)
            )
            choices.append(self._tags_by(numbers))
            self.became[cell.tags].update(choices[-1])
            self.became[cell.tags].update(under(choices[0][0], tag) for tag in choices[-1])
        count = len(choices[0])
        for choice in range(count):
            forms = [
                Form(cell.spell(_STEM), tag)
                for cell, tags in zip(cells, choices, strict=True)
                for tag in ([tags[choice]] if len(tags) == count else tags)
            ]
            template, paradigm = induce(cells[0].spell(_STEM), forms, _STEM)
            yield template, self._lexicon.number_of(paradigm)

    def _fits_spelling(self, number: int, cell: Cell, stem: str) -> object:
        row = self._rows[number]
        return not row.forms or self._form_tests[number](
            cell.spell(stem) if row.lemmas else cell.ending
        )

    def _find_rows(self, tags: frozenset[str]) -> list[int]:
        return [number for number, row in enumerate(self._rows) if _meets(row.tags, tags)]

    def _apply_rows(self, numbers: tuple[int, ...]) -> list[str]:
        features: dict[str, str] = {}
        for number in numbers:
            features = feature_sets.overlaid(features, self._rows[number].features)
        return [feature_sets.spell(choice) for choice in feature_sets.expand(features)]
