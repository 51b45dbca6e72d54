"""Sort a source's stressed forms into a grammar's paradigms, and induce the accentual classes."""

import collections
import functools
import gc
import itertools
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import dawg

from slovoform.archive import stress_file
from slovoform.errors import InputError
from slovoform.features import POS
from slovoform.importers.stress.sources import Row, Source
from slovoform.io import files
from slovoform.io.progress import Report, silent
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.speech.stress import accent_classes
from slovoform.speech.stress import data as stress_data
from slovoform.speech.stress.accent_classes import Cells, Options
from slovoform.speech.stress.data import NAME_MARK, VARIES, coded
from slovoform.speech.stress.vowels import Stress, Vowels, usual_vowels

_BATCH, _SAMPLE = 5000, 300_000
_AKIN = ({"NOUN", "PROPN"}, {"VERB", "AUX"}, {"PRON", "DET"}, {"CCONJ", "SCONJ", "PART"})
_LEMMA_COST, _POS_COST, _FEATURE_COST = 15, 30, 10
_ONLY_IF_SHARED = ("Style", "Variant")
"""A source's form with one of these is a poor match for a reading without it."""

Variant = tuple[Stress, str, str]
"""A stress, with the lemma and features that the source gives it."""
Word = tuple[str, str]


class Imported(NamedTuple):
    path: Path
    forms: int
    words: int
    classes: int


def import_stress(morphology: Lookup, source: Source, report: Report = silent) -> Imported:
    """Write the grammar's stress file, in place of any earlier one."""
    was_collecting = gc.isenabled()
    gc.disable()  # Millions of small objects with no cycles: collecting would double the time.
    try:
        return _import(morphology, source, report)
    finally:
        if was_collecting:
            gc.enable()


def _import(morphology: Lookup, source: Source, report: Report) -> Imported:
    report("reading the source", 0.0)
    conventions, rows = morphology.archive.conventions, source.rows
    letters = conventions.vowels
    if not letters:
        rows = list(rows)
        letters = usual_vowels(conventions.alphabet, (form for form, _, _ in rows))
    self_stressed = "".join(meant for meant in conventions.alternates.values() if meant in letters)
    vowels = Vowels(letters, self_stressed)
    variants = _by_form(rows, vowels, conventions.folds)
    plain, varying = _by_word(morphology, variants, report)
    if not (plain or varying) or not any(vowels.count(form) > 1 for form in variants):
        raise InputError(
            f"{source.name} has no stressed form of any word of {morphology.name}. "
            "A table has a form in each row, with U+0301 after the stressed vowel or + before it"
        )
    report("inducing classes", 0.65)
    numbers: dict[str, int] = {}
    words = {}
    for word in sorted(plain.keys() | varying.keys()):
        text = accent_classes.induced(word[0].lower(), plain[word], varying.get(word, {}), vowels)
        words[stress_data.word_key(*word)] = numbers.setdefault(text, len(numbers))
    report("indexing forms", 0.8)
    codes = _codes(variants, vowels, conventions.alternates)
    index = dawg.IntCompletionDAWG(codes).tobytes()
    guide_at = 4 + 4 * int.from_bytes(index[:4], sys.byteorder)
    sections = {
        "classes": "\n".join(numbers).encode(),
        "words": dawg.IntDAWG(words).tobytes(),
        "forms": index[:guide_at],
        "guide": index[guide_at:],
        "endings": dawg.IntDAWG(_typical_endings(codes)).tobytes(),
    }
    credit = {"name": f"Stress from {source.name}", "licence": source.licence}
    header = {"sources": [credit], "vowels": letters, "self_stressed": self_stressed}
    with files.replacing(path := stress_file.path_for(morphology.name)) as stream:
        stream.write(stress_file.framed(header, sections))
    return Imported(path, len(variants), len(words), len(numbers))


def _by_form(
    rows: Iterable[Row], vowels: Vowels, folds: Mapping[str, str]
) -> dict[str, list[Variant]]:
    punctuation = str.maketrans({a: b for a, b in folds.items() if not a.isalpha()})
    variants: dict[str, list[Variant]] = {}
    for marked, lemma, features in rows:
        form, stress = vowels.split(marked)
        if not stress or (len(form) > stress_data.MOST_VOWELS < vowels.count(form)):
            continue
        if not form.isalpha():
            form = form.translate(punctuation)
            if " " in form or not form.isprintable():
                continue
        if not form.islower():
            form = form.capitalize()
        variants.setdefault(form, []).append((stress, lemma, features))
    return variants


def _by_word(
    morphology: Lookup, variants: Mapping[str, list[Variant]], report: Report
) -> tuple[dict[Word, dict[str, Stress]], dict[Word, dict[str, Cells]]]:
    """For each of the grammar's words, its forms that have one stress, and those with more."""
    plain: dict[Word, dict[str, Stress]] = collections.defaultdict(dict)
    varying: dict[Word, dict[str, Cells]] = collections.defaultdict(dict)
    forms = list(variants)
    for start in range(0, len(forms), _BATCH):
        report("sorting forms into paradigms", 0.25 + 0.4 * start / len(forms))
        batch = forms[start : start + _BATCH]
        for form, found in zip(batch, morphology.analyze_many(batch, guess=False), strict=True):
            own, small = variants[form], form.lower()
            readings = [r for r in found if r.text == form or r.text.capitalize() == form != small]
            if form != small:
                readings = [reading for reading in readings if reading.text != small]
            if len(own) == 1 or len({variant[0] for variant in own}) == 1:
                for reading in readings:
                    plain[reading[1:3]][small] = own[0][0]
                continue
            for word in {reading[1:3] for reading in readings}:
                cells = _cells([reading for reading in readings if reading[1:3] == word], own)
                if len(cells) == 1 and len(cells[0][1]) == 1:
                    plain[word][small] = cells[0][1][0]
                else:
                    varying[word][small] = cells
    return plain, varying


def _cells(readings: Sequence[Reading], variants: Sequence[Variant]) -> Cells:
    options = [_best_fitting(reading, variants) for reading in readings]
    if len(set(options)) == 1:
        return [({}, options[0])]
    names = {name for reading in readings for name in reading.features}
    telling = [name for name in names if len({r.features.get(name) for r in readings}) > 1]
    cells = [{name: reading.features.get(name, "") for name in telling} for reading in readings]
    return list(zip(cells, options, strict=True))


def _best_fitting(reading: Reading, variants: Sequence[Variant]) -> Options:
    def cost(lemma: str, features: str) -> int:
        total = _LEMMA_COST * (lemma.lower() not in ("", reading.lemma.lower()))
        for name, value in _items(features):
            if name == POS:
                is_akin = any({value, reading.pos} <= group for group in _AKIN)
                total += -1 if value == reading.pos or is_akin else _POS_COST
            elif name in reading.features:
                total += -1 if reading.features[name] == value else _FEATURE_COST
            else:
                total += name in _ONLY_IF_SHARED
        return total

    costs = [cost(lemma, features) for _, lemma, features in variants]
    best = (item[0] for item, own in zip(variants, costs, strict=True) if own == min(costs))
    return tuple(dict.fromkeys(best))


@functools.cache
def _items(features: str) -> list[list[str]]:
    return [item.split("=", 1) for item in features.split("|") if item]


def _codes(
    variants: Mapping[str, list[Variant]], vowels: Vowels, alternates: Mapping[str, str]
) -> dict[str, int]:
    """A form is also entered as people type it, with е for ё."""
    codes: dict[str, int] = {}
    for form, own in variants.items():
        code = coded(own[0][0], vowels.count(form))
        if len(own) > 1 and len({variant[0] for variant in own}) > 1:
            code |= VARIES
        codes[form] = code
    for typed, meant in alternates.items():
        for form in [form for form in codes if meant in form.lower()]:
            loose = form.replace(meant, typed).replace(meant.upper(), typed.upper())
            if codes.setdefault(loose, codes[form]) != codes[form]:
                codes[loose] |= VARIES
    return codes


def _typical_endings(codes: Mapping[str, int]) -> dict[str, int]:
    """For endings spelt backward, the commonest code, where a shorter ending would give another."""
    common = [form for form in codes if form.islower()]
    names = [form for form in codes if not form.islower()]
    backward = [
        (start + form[::-1].lower(), codes[form] & -codes[form], len(start))
        for start, forms in (("", common), (NAME_MARK, names))
        for form in itertools.islice(forms, 0, None, len(forms) // _SAMPLE + 1)
        if not codes[form] & VARIES
    ]
    endings: dict[str, int] = {}
    inherited: dict[str, int] = {}
    for length in range(1, stress_data.LONGEST_ENDING + 1):
        counts = collections.Counter(
            (key[: length + extra], code)
            for key, code, extra in backward
            if len(key) >= length + extra
        )
        best: dict[str, int] = {}
        for (key, code), count in counts.most_common():
            shorter = inherited.get(key[:-1])
            if key not in best:
                best[key] = shorter if shorter and counts[key, shorter] == count else code
                if best[key] != shorter:
                    endings[key] = code
        inherited = best
    return endings
