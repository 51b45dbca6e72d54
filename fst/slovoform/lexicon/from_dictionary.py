"""Turn a dictionary package into paradigm classes, by a grammar's tables of tags.

A package has its own paradigms and its own tags, such as `NOUN sing gent`. The grammar's `split`
lines first separate the entries that hold several words. The rows of its tag tables then turn each
form's tags into features.
"""

import fnmatch
import functools
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.grammar.paradigms import Package, Split, TagRow
from slovoform.importers.pymorphy import dictionary as pymorphy
from slovoform.importers.pymorphy.dictionary import SourceCell
from slovoform.lexicon.paradigms import Form, Lexicon, LexiconWord, induce
from slovoform.strings import under

_STEM = "\ue000"
"""Stands for the stem, so that a paradigm is worked through once for all its words. It is a
private-use character, which no dictionary has."""
_WILDCARD = re.compile(r"[*?[]")

TagMapping = Mapping[frozenset[str], set[str]]
"""For each tag of a package, the lexicon's tags that it became, both bare and `under` those of
their headwords."""


class _EntryPart(NamedTuple):
    """The cells of an entry that make one word."""

    cells: list[SourceCell]
    base: SourceCell | None
    """The entry's headword, if that is the word's base."""


class _ClassTemplate(NamedTuple):
    """A class of the lexicon that a paradigm of the package became."""

    stem: str
    """The quasi-stem, with `_STEM` in the place of the package's stem."""
    number: int


def import_package(package: Package, lexicon: Lexicon) -> TagMapping:
    """Add a package's words to the lexicon, and return what its tags became."""
    importer = _PackageImporter(package.tags, lexicon)
    source = pymorphy.read(package.name)
    for paradigm, all_stems in zip(source.paradigms, source.stems, strict=True):
        for splits, stems in _grouped_by_splits(paradigm[0], all_stems, package.splits):
            for part in _split_entry(paradigm, splits):
                importer.add(part, stems)
    return importer.tag_mapping


def _grouped_by_splits(
    headword: SourceCell, stems: Sequence[str], splits: Sequence[Split]
) -> Iterator[tuple[list[Split], Sequence[str]]]:
    """Yield each list of splits with the stems that it applies to. A split may name its lemmas."""
    general_splits = [split for split in splits if not split.lemmas]
    for split in splits:
        if not split.lemmas:
            continue
        named_stems = [stem for stem in stems if headword.spell(stem) in split.lemmas]
        if named_stems:
            yield [split, *general_splits], named_stems
            stems = [stem for stem in stems if stem not in named_stems]
    yield general_splits, stems


def _split_entry(paradigm: Sequence[SourceCell], splits: Sequence[Split]) -> Iterator[_EntryPart]:
    """Yield the words that the splits take out of an entry, and then the word that remains."""
    headword = paradigm[0]
    # A split that would take the headword itself does not apply.
    splits = [split for split in splits if not _meets(split.tags, headword.tags)]
    remaining: list[SourceCell] = []
    words_by_split: dict[Split, list[list[SourceCell]]] = {}
    for cell in paradigm:
        split = next((split for split in splits if _meets(split.tags, cell.tags)), None)
        if split is not None and split.start <= cell.tags:
            words_by_split.setdefault(split, []).append([cell])
        elif split in words_by_split:
            words_by_split[split][-1].append(cell)
        else:
            remaining.append(cell)

    for split, words in words_by_split.items():
        for cells in words:
            if split.spelling:
                yield _EntryPart(_with_gaps_filled(cells, remaining, split), base=None)
                remaining = _with_gaps_filled(remaining, cells, split)
            else:
                yield _EntryPart(cells, base=headword)
    yield _EntryPart(remaining, base=None)


def _with_gaps_filled(
    cells: list[SourceCell], other: Sequence[SourceCell], split: Split
) -> list[SourceCell]:
    """Add to one spelling of a word the cells that only its other spelling has."""
    spelling_tags = {tag.removeprefix("-") for tag in split.tags}
    filled = {cell.tags - spelling_tags for cell in cells}
    missing = [cell for cell in other if cell.tags - spelling_tags not in filled]
    return cells + missing


def _meets(conditions: frozenset[str], tags: frozenset[str]) -> bool:
    """Tell whether the tags include each condition, and none that is written `-tag`."""
    for condition in conditions:
        if condition.startswith("-"):
            if condition.removeprefix("-") in tags:
                return False
        elif condition not in tags:
            return False
    return True


def _word_meets(
    conditions: frozenset[str], word_tags: frozenset[str], cells: Sequence[SourceCell]
) -> bool:
    """Test a whole word. `gent:*ов` asks for a form with that tag and such an ending."""
    with_endings = {condition for condition in conditions if ":" in condition}
    if not _meets(conditions - with_endings, word_tags):
        return False
    for condition in with_endings:
        tag, _, pattern = condition.partition(":")
        endings = [cell.ending for cell in cells if tag in cell.tags]
        if not any(fnmatch.fnmatchcase(ending, pattern) for ending in endings):
            return False
    return True


def _glob_test(patterns: Sequence[str]) -> Callable[[str], object]:
    """Make a test whose result is true for a text that matches any of these glob patterns.

    It runs on every lemma, so it is a built-in method wherever one is enough.
    """
    with_wildcards = [pattern for pattern in patterns if _WILDCARD.search(pattern)]
    literals = set(patterns) - set(with_wildcards)
    if not with_wildcards:
        return literals.__contains__
    match = re.compile("|".join(map(fnmatch.translate, with_wildcards))).match
    if not literals:
        return match
    return lambda text: text in literals or match(text)


class _PackageImporter:
    """Adds the words of one package to a lexicon. Rows are referred to by their numbers."""

    def __init__(self, rows: Sequence[TagRow], lexicon: Lexicon) -> None:
        self._rows = rows
        self._lexicon = lexicon
        self._lemma_tests = [_glob_test(row.lemmas) for row in rows]
        self._form_tests = [_glob_test(row.forms) for row in rows]
        self._rows_for = functools.cache(self._find_rows_for)
        self._tags_given_by = functools.cache(self._find_tags_given_by)
        self.tag_mapping: dict[frozenset[str], set[str]] = defaultdict(set)

    def add(self, part: _EntryPart, stems: Sequence[str]) -> None:
        """Add the words that these stems make with these cells."""
        cells = part.cells
        possible_rows = self._possible_rows(cells)
        general_rows = {number for number in possible_rows if not self._rows[number].lemmas}
        lemma_rows = sorted(possible_rows - general_rows)
        rows_that_test_whole_forms = {number for number in lemma_rows if self._rows[number].forms}

        @functools.cache
        def templates(own_rows: tuple[int, ...], stem: str) -> list[_ClassTemplate]:
            return list(self._templates(cells, general_rows.union(own_rows), stem))

        lemmas = list(map(cells[0].spell, stems))
        rows_by_lemma = self._rows_by_lemma(lemma_rows, lemmas)
        for stem, lemma in zip(stems, lemmas, strict=True):
            own_rows = rows_by_lemma.get(lemma, ())
            # Unless a row looks at the stem, all the words with the same rows share one result.
            tested_stem = "" if rows_that_test_whole_forms.isdisjoint(own_rows) else stem
            base = part.base.spell(stem) if part.base else None
            for template in templates(own_rows, tested_stem):
                word = LexiconWord(template.stem.replace(_STEM, stem), template.number, base)
                self._lexicon.words.append(word)

    def _possible_rows(self, cells: Sequence[SourceCell]) -> set[int]:
        """Find the rows that fit some form of a word, as far as tags and endings can tell."""
        word_tags = frozenset[str]().union(*(cell.tags for cell in cells))
        numbers = {number for cell in cells for number in self._rows_for(cell.tags)}
        return {
            number for number in numbers if _word_meets(self._rows[number].word, word_tags, cells)
        }

    def _rows_by_lemma(
        self, lemma_rows: Sequence[int], lemmas: Sequence[str]
    ) -> dict[str, tuple[int, ...]]:
        """Find which of the rows name each lemma. Most lemmas are named by none, and left out."""
        rows_by_lemma: dict[str, tuple[int, ...]] = {}
        for number in lemma_rows:
            for lemma in set(filter(self._lemma_tests[number], lemmas)):
                rows_by_lemma[lemma] = (*rows_by_lemma.get(lemma, ()), number)
        return rows_by_lemma

    def _templates(
        self, cells: Sequence[SourceCell], active_rows: set[int], stem: str
    ) -> Iterator[_ClassTemplate]:
        """Yield one class, or several where the headword gets a choice of values such as `A|B`."""
        tags_by_cell = [self._tags_of(cell, active_rows, stem) for cell in cells]
        head_tags = tags_by_cell[0]
        for cell, tags in zip(cells, tags_by_cell, strict=True):
            self.tag_mapping[cell.tags].update(tags)
            self.tag_mapping[cell.tags].update(under(head_tags[0], tag) for tag in tags)

        for choice in range(len(head_tags)):
            forms = []
            for cell, tags in zip(cells, tags_by_cell, strict=True):
                # A form with as many tags as the headword has the same choice, and follows it.
                chosen_tags = [tags[choice]] if len(tags) == len(head_tags) else tags
                text = cell.spell(_STEM)
                forms += [Form(text, tag) for tag in chosen_tags]
            quasi_stem, paradigm = induce(cells[0].spell(_STEM), forms, anchor=_STEM)
            yield _ClassTemplate(quasi_stem, self._lexicon.number_of(paradigm))

    def _tags_of(self, cell: SourceCell, active_rows: set[int], stem: str) -> list[str]:
        """Give a form its tags, by those of the active rows that fit it."""
        numbers = [
            number
            for number in self._rows_for(cell.tags)
            if number in active_rows and self._fits_spelling(number, cell, stem)
        ]
        return self._tags_given_by(tuple(numbers))

    def _fits_spelling(self, number: int, cell: SourceCell, stem: str) -> bool:
        """Test a row's `forms`: on the whole form if it names lemmas, or else on the ending."""
        row = self._rows[number]
        if not row.forms:
            return True
        text = cell.spell(stem) if row.lemmas else cell.ending
        return bool(self._form_tests[number](text))

    def _find_rows_for(self, tags: frozenset[str]) -> list[int]:
        """Find the rows whose column `tags` fits a form with these tags."""
        return [number for number, row in enumerate(self._rows) if _meets(row.tags, tags)]

    def _find_tags_given_by(self, numbers: tuple[int, ...]) -> list[str]:
        """Lay the rows' features over each other, and spell a tag for each choice of values."""
        bundles: list[dict[str, str]] = [{}]
        for number in numbers:
            bundles = [new for bundle in bundles for new in _after_row(self._rows[number], bundle)]
        choices = [choice for bundle in bundles for choice in feature_sets.expand(bundle)]
        return list(dict.fromkeys(map(feature_sets.spell, choices)))


def _after_row(row: TagRow, bundle: dict[str, str]) -> list[dict[str, str]]:
    """Lay a row's features over a bundle. A row with a condition takes each choice apart.

    So of `pos=NOUN|PROPN`, it may give a feature to the proper noun alone.
    """
    if not row.condition:
        return [feature_sets.overlaid(bundle, row.features)]
    bundles = []
    for choice in feature_sets.expand(bundle):
        fits = feature_sets.agrees(row.condition, choice)
        bundles.append(feature_sets.overlaid(choice, row.features) if fits else choice)
    return bundles
