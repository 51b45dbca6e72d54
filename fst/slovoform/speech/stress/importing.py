"""Turn a source's stressed forms into a grammar's stress file."""

import gc
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

import dawg

from slovoform.archive import stress_file
from slovoform.archive.reader import Archive
from slovoform.errors import InputError
from slovoform.importers.stress.rows import StressRow
from slovoform.importers.stress.sources import StressSource
from slovoform.io import files
from slovoform.io.progress import Report, silent
from slovoform.lookup.interface import Lookup
from slovoform.speech.stress import accent_classes, form_index
from slovoform.speech.stress.data import MOST_VOWELS, word_key
from slovoform.speech.stress.paradigm_sorting import SourceEntry, StressedParadigms
from slovoform.speech.stress.tables import StressRules
from slovoform.speech.stress.vowels import Vowels

_BATCH = 5000
"""How many forms are analysed in one call, and between two reports of progress."""

# The share of an import's time that has passed when each step starts.
_SORTING_STARTS = 0.25
_INDUCING_STARTS = 0.65
_INDEXING_STARTS = 0.8


class ImportedStress(NamedTuple):
    """The file that an import wrote, and how much it holds."""

    path: Path
    forms: int
    words: int
    classes: int


class _InducedClasses(NamedTuple):
    lines: list[str]
    """Each class as JSON."""
    numbers: dict[str, int]
    """For the key of each word, the index of its class in `lines`."""


def import_stress(lookup: Lookup, source: StressSource, report: Report = silent) -> ImportedStress:
    """Write the grammar's stress file, in place of any earlier one.

    Raises:
        InputError: The source is damaged, or has no stressed form of any of the grammar's words.
    """
    was_collecting = gc.isenabled()
    gc.disable()  # Millions of small objects with no cycles: collecting would double the time.
    try:
        return _import(lookup, source, report)
    finally:
        if was_collecting:
            gc.enable()


def _import(lookup: Lookup, source: StressSource, report: Report) -> ImportedStress:
    report("reading the source", 0.0)
    conventions = lookup.archive.conventions
    # If the grammar does not name its vowels, the rows are read twice.
    rows = source.rows if conventions.vowels else list(source.rows)
    vowels = _vowels(lookup.archive, rows)
    entries = _entries_by_form(rows, vowels, conventions.folds)

    paradigms = _sorted_into_paradigms(lookup, entries, report)
    if not paradigms.words() or all(vowels.count(form) < 2 for form in entries):
        raise InputError(
            f"{source.name} has no stressed form of any word of {lookup.name}. "
            "A table has a form in each row, with U+0301 after the stressed vowel or + before it"
        )

    report("inducing classes", _INDUCING_STARTS)
    classes = _induced_classes(paradigms, vowels)

    report("indexing forms", _INDEXING_STARTS)
    sections = {
        "classes": "\n".join(classes.lines).encode(),
        "words": dawg.IntDAWG(classes.numbers).tobytes(),
        **form_index.sections(entries, vowels, conventions.alternates),
    }
    credit = {"name": f"Stress from {source.name}", "licence": source.licence}
    header = {"sources": [credit], "vowels": vowels.letters, "self_stressed": vowels.self_stressed}
    path = stress_file.path_for(lookup.name)
    with files.replacing(path) as stream:
        stream.write(stress_file.framed(header, sections))
    return ImportedStress(path, len(entries), len(classes.numbers), len(classes.lines))


def _vowels(archive: Archive, rows: Iterable[StressRow]) -> Vowels:
    """Find the grammar's vowels. One that people type another letter for is self-stressed."""
    letters = StressRules(archive).vowel_letters(form for form, _, _ in rows)
    meant_letters = archive.conventions.alternates.values()
    return Vowels(letters, "".join(letter for letter in meant_letters if letter in letters))


def _entries_by_form(
    rows: Iterable[StressRow], vowels: Vowels, folds: Mapping[str, str]
) -> dict[str, list[SourceEntry]]:
    """Group the rows by their unmarked forms. A phrase, or a form with no stress, is left out."""
    signs = str.maketrans({typed: meant for typed, meant in folds.items() if not typed.isalpha()})
    entries: dict[str, list[SourceEntry]] = {}
    for marked, lemma, features in rows:
        form, stress = vowels.split(marked)
        # The test of the length spares nearly all of the millions of rows a count.
        is_too_long = len(form) > MOST_VOWELS and vowels.count(form) > MOST_VOWELS
        if not stress or is_too_long:
            continue
        if not form.isalpha():
            form = form.translate(signs)
            if " " in form or not form.isprintable():
                continue
        if not form.islower():
            form = form.capitalize()
        entries.setdefault(form, []).append((stress, lemma, features))
    return entries


def _sorted_into_paradigms(
    lookup: Lookup, entries: Mapping[str, list[SourceEntry]], report: Report
) -> StressedParadigms:
    """Analyse every form, and file its stress under each word that it is a form of."""
    paradigms = StressedParadigms()
    forms = list(entries)
    for start in range(0, len(forms), _BATCH):
        done = (_INDUCING_STARTS - _SORTING_STARTS) * start / len(forms)
        report("sorting forms into paradigms", _SORTING_STARTS + done)
        batch = forms[start : start + _BATCH]
        for form, readings in zip(batch, lookup.analyze_many(batch, guess=False), strict=True):
            paradigms.add(form, readings, entries[form])
    return paradigms


def _induced_classes(paradigms: StressedParadigms, vowels: Vowels) -> _InducedClasses:
    """Work out each word's accentual class, and number the different ones."""
    class_numbers: dict[str, int] = {}
    word_numbers = {}
    for word in sorted(paradigms.words()):
        lemma, pos = word
        fixed = paradigms.fixed.get(word, {})
        varying = paradigms.varying.get(word, {})
        line = accent_classes.induced(lemma.lower(), fixed, varying, vowels)
        word_numbers[word_key(lemma, pos)] = class_numbers.setdefault(line, len(class_numbers))
    return _InducedClasses(list(class_numbers), word_numbers)
