"""Find the stress of one reading: in own words, the grammar's tables, its class, or by rule."""

import functools
import os
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from slovoform.archive import stress_file
from slovoform.features import Features
from slovoform.importers.stress.sources import with_acutes
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.speech.stress.accent_classes import Options
from slovoform.speech.stress.data import VARIES, StressData, decoded
from slovoform.speech.stress.tables import Rule, StressTables, fits
from slovoform.speech.stress.vowels import (
    ACUTE,
    Stress,
    Vowels,
    has_mark,
    shifted,
    usual_vowels,
    within,
)

_SHORTEST_HEAD, _SHORTEST_PREFIX, _SHARED_WITH_BASE = 5, 2, 3
_ENDING = "ending"


class Found(NamedTuple):
    options: Options
    is_guess: bool = False

    @property
    def best(self) -> Stress:
        return self.options[0] if self.options else ()

    @property
    def is_doubtful(self) -> bool:
        return self.is_guess or len(self.options) > 1


class WordStress:
    def __init__(self, morphology: Lookup, own_words: Iterable[Sequence[str]]) -> None:
        """`own_words` are lemmas, each with its cell of the column `stress`."""
        self._morphology, archive = morphology, morphology.archive
        file = stress_file.of_archive(archive)
        self.data = file and StressData(file)
        self.own: dict[str, list[str]] = {}
        for lemma, cell in own_words:
            self.own.setdefault(morphology.fold(lemma), []).extend(
                with_acutes(cell).lower().split()
            )
        conventions, marked = archive.conventions, map(" ".join, self.own.values())
        letters = conventions.vowels or usual_vowels(conventions.alphabet, marked)
        self.vowels = self.data.vowels if self.data else Vowels(letters)
        self.tables = StressTables(archive, self.vowels)
        self._preferences = self.tables.rules("first", "last")
        self._derivations = self.tables.rules("at", "base")
        self._respellings = self.tables.rules("respell-stressed", "respell-unstressed")
        self._listed_paradigm = functools.lru_cache(1 << 8)(self._forms_in_source)
        self._of_lemma = functools.lru_cache(1 << 12)(self._lemma_stress)

    @property
    def is_empty(self) -> bool:
        """Whether nothing is imported, and no cell of an own word says where its stress is."""
        cells = (item for items in self.own.values() for item in items)
        return not self.data and not any(ACUTE in c or c.isdecimal() or c == _ENDING for c in cells)

    def of(self, reading: Reading, around: Iterable[str] = ()) -> Found:
        """`around` holds the neighbours that are known, as `Choice.neighbours` does."""
        form = reading.text.lower()
        if (count := self.vowels.count(form)) < 2:
            return Found(((0,),) * count)
        if not form.isprintable():  # No word has such characters, and a DAWG refuses some.
            return Found((), is_guess=True)
        if self.own and (stress := self._of_own_word(reading, form)):
            return Found((stress,))
        for choice in self.tables.forms.get(form, ()):
            if fits(choice.features, reading):
                if not choice.neighbours or not choice.neighbours.isdisjoint(around):
                    return Found((choice.stress,))
        return self._from_source(reading, form)

    def narrowed(self, typed: str, readings: list[Reading]) -> list[Reading]:
        """The readings that may have the stress that is marked. If none may, all of them."""
        if len(readings) < 2 or not has_mark(typed) or " " in typed.strip():
            return readings
        marked = self.vowels.marked(typed, self._morphology.archive.conventions.lookalikes)
        possible = zip(readings, map(self._possible, readings), strict=True)
        fitting = [item for item, own in possible if own is None or not own.isdisjoint(marked)]
        return fitting or readings

    def _possible(self, reading: Reading) -> set[int] | None:
        """The vowels that a writer may mark in this reading, or None if we only guess."""
        found, form = self.of(reading), reading.text.lower()
        if found.is_guess:
            return None
        placed = [c for c in self.tables.forms.get(form, ()) if fits(c.features, reading)]
        options = [*found.options, *(choice.stress for choice in placed)]
        return {n for stress in options for n in stress}

    def listed_forms(self) -> set[str]:
        """The forms, in small letters, for which the index of the source has not the last word."""
        listed = set(self.tables.forms)
        for lemma in self.own:
            for spelt in (lemma, lemma.capitalize()):
                texts = (form.text.lower() for form in self._morphology.paradigm(spelt))
                listed.update(text for text in texts if " " not in text)
        return listed | set(map(self.loosely, listed))

    def loosely(self, word: str) -> str:
        """As people type it, with е for ё."""
        for typed, meant in self._morphology.archive.conventions.alternates.items():
            word = word.replace(meant, typed)
        return word

    def in_cell(self, reading: Reading, features: str) -> Stress:
        """The stress that the word has in another cell, laid on this form."""
        forms = self._morphology.paradigm(reading.lemma, pos=reading.pos)
        wanted = dict(item.split("=", 1) for item in features.split())
        form = next((f for f in forms if f.lemma == reading.lemma and fits(wanted, f)), None)
        return within(self.of(form).best, self.vowels.count(reading.text)) if form else ()

    def respelt(self, forms: list[Reading]) -> list[Reading]:
        """Where a rule had to assume the stress of a base, let its real stress pick the suffix."""
        if not self._respellings:
            return forms
        built = {(form.lemma, form.base): form for form in forms if form.source == "rule"}
        spellings = {word: self._respelling(form) for word, form in built.items() if form.base}
        if not any(spellings.values()):
            return forms
        result: dict[tuple[object, ...], Reading] = {}
        for form in forms:
            if change := spellings.get((form.lemma, form.base)):
                form = _changed(form, *change)
            result.setdefault((*form[:4], form.base), form)
        return list(result.values())

    def _respelling(self, form: Reading) -> tuple[int, int, str] | None:
        lemma, base = form.lemma, form.base or ""
        for rule in self._respellings:
            if (match := rule.pattern.search(lemma.lower())) and self.data:
                if not any(match.start(1) <= cut < match.end(1) for cut, _ in form.cuts):
                    return None  # The letters belong to the root, as in відчу-ва-ний.
                # A word that the source has is right as it is.
                known = self.data.code_of(base.lower())
                if not known or known & VARIES or self.data.code_of(lemma.lower()):
                    return None
                place = self.vowels.count(lemma[: match.start(1)])
                stress = self._aligned(lemma.lower(), base.lower())
                if stress and {n >= place for n in stress} == {rule.kind == "respell-stressed"}:
                    return *match.span(1), rule.gives
        return None

    def _from_source(self, reading: Reading, form: str) -> Found:
        if not self.data:
            return self._unlisted(reading, form)
        code = self.data.code_of(reading.text.capitalize() if reading.text != form else form)
        code = code or self.data.code_of(form)
        if not code and (evident := self.vowels.evident(form)) and "-" not in form:
            return Found((evident,))
        if accent_class := self.data.class_of(reading.lemma, reading.pos):
            lemma = reading.lemma.lower()
            if options := accent_class.options(lemma, form, reading.features, self.vowels):
                if not code and (like := self._like_nearest_form(reading, form)):
                    return Found((like,))
                return Found(self._ordered(options, reading) if len(options) > 1 else options)
        if code := code or self.data.code_of(form.capitalize()):
            return Found((decoded(code, self.vowels.count(form)),), bool(code & VARIES))
        return self._unlisted(reading, form)

    def _like_nearest_form(self, reading: Reading, form: str) -> Stress:
        """A form that the source lacks is stressed as the listed one that starts most like it."""
        forms = self._listed_paradigm(reading.lemma, reading.pos)
        if not forms:
            return ()
        nearest = max(forms, key=lambda text: (_shared(text, form), -abs(len(text) - len(form))))
        return within(self.of(forms[nearest]).best, self.vowels.count(form))

    def _forms_in_source(self, lemma: str, pos: str) -> dict[str, Reading]:
        return {
            form.text.lower(): form
            for form in reversed(self._morphology.paradigm(lemma, pos=pos, guess=False))
            if form.lemma == lemma and self.data and self.data.code_of(form.text)
        }

    def _ordered(self, options: Options, reading: Reading) -> Options:
        lemma = reading.lemma.lower()
        for choice in self.tables.lemmas.get(lemma, ()):
            if fits(choice.features, reading):
                wanted = choice.stress[-1]
                return tuple(sorted(options, key=lambda s: (abs(s[-1] - wanted), -s[-1])))
        for rule in self._preferences:
            if fits(rule.features, reading) and rule.pattern.search(lemma):
                return (min(options) if rule.kind == "first" else max(options),)
        return options

    def _of_own_word(self, reading: Reading, form: str) -> Stress:
        lemma, count = reading.lemma.lower(), self.vowels.count(form)
        items = self.own.get(lemma, [])
        if listed := dict(self.vowels.split(item) for item in items if ACUTE in item):
            nearest = max(listed, key=lambda word: (word == form, _shared(word, form), -len(word)))
            return within(listed[nearest], count)
        for item in items:
            if item.isdecimal() and len(item) < 3:
                return within((int(item) - 1,), count)
            if item == _ENDING:
                stem = lemma[: _shared(lemma.rstrip(self.vowels.letters), form)]
                return within((self.vowels.count(stem),), count)
            if self.data and (model := self.data.class_of(item, reading.pos)):
                if options := model.options(lemma, form, reading.features, self.vowels):
                    return options[0]
        return ()

    def _unlisted(self, reading: Reading, form: str) -> Found:
        if "-" in form and not form[0].isdigit():
            return self.by_parts(reading.text)
        lemma, count = reading.lemma.lower(), self.vowels.count(form)
        for choice in self.tables.lemmas.get(lemma, ()):
            if fits(choice.features, reading):
                return Found((within(choice.stress, count),))
        for rule in self._derivations:
            if fits(rule.features, reading) and (
                stress := self._derived(rule, lemma, reading.base)
            ):
                return Found((within(stress, count),), reading.source == "guess")
        if reading.base and lemma.endswith(base := reading.base.lower()) and lemma != base:
            prefix = lemma.removesuffix(base)
            if form.startswith(prefix) and reading.pos != "VERB":
                found = self.of(reading._replace(text=form[len(prefix) :], lemma=base, base=None))
                if found.best:
                    return Found((shifted(found.best, self.vowels.count(prefix)),), found.is_guess)
        if "-" in form:
            return self.by_parts(reading.text)
        is_name = reading.text != form
        stress = () if is_name else self._by_head(form)
        if not stress and self.data:
            # The lemma speaks for a word whose stress lies on the stem, so that its forms agree.
            is_sure = reading.source != "guess" or reading.base
            own = self.data.by_ending(lemma, is_name) if is_sure else ()
            if own and own[-1] < self.vowels.count(lemma) - 1:
                stress = within(own, count)
            stress = stress or self.data.by_ending(form, is_name)
        return Found((stress,) if stress else (), is_guess=True)

    def by_parts(self, word: str) -> Found:
        """Each part of a hyphenated word has its own stress, unless it has one vowel."""
        stress: list[int] = []
        before, is_guess = 0, False
        for part in word.split("-"):
            if (count := self.vowels.count(part)) > 1:
                found = self.of(next(iter(self._morphology.analyze(part)), None) or bare(part))
                stress += shifted(found.best, before)
                is_guess |= found.is_doubtful
            before += count
        return Found((tuple(stress),) if stress else (), is_guess)

    def _derived(self, rule: Rule, lemma: str, base: str | None) -> Stress:
        if not (match := rule.pattern.search(lemma)):
            return ()
        place = self.vowels.count(lemma[: match.start(1)] if match.groups() else lemma)
        if rule.kind == "at":
            return (place,)
        stress = self._aligned(lemma, base.lower()) if base and base.lower() != lemma else ()
        return (min(stress[-1], place),) if stress else ()

    def _aligned(self, lemma: str, base: str) -> Stress:
        """The stress of a base, in the numbers of the vowels of a word that may add a prefix."""
        start = lemma.find(base[:_SHARED_WITH_BASE])
        start = start if start >= 0 else lemma.find(base[:2])
        return shifted(self._of_lemma(base), self.vowels.count(lemma[: max(start, 0)]))

    def _lemma_stress(self, lemma: str) -> Stress:
        readings = [r for r in self._morphology.analyze(lemma) if r.lemma.lower() == lemma]
        return self.of(readings[0]._replace(base=None) if readings else bare(lemma)).best

    def _by_head(self, form: str) -> Stress:
        """A compound or a prefixed word is stressed as the longest known word that ends it."""
        for start in range(_SHORTEST_PREFIX, len(form) - _SHORTEST_HEAD + 1) if self.data else ():
            if self.data and (code := self.data.code_of(form[start:])):
                if self.vowels.count(form[start:]) > 1:
                    return decoded(code, self.vowels.count(form))
        return ()


def bare(word: str) -> Reading:
    """Stands for the reading of a word that has none."""
    return Reading(word, word, "X", Features(), None, 0.0, "guess", ())


def _shared(first: str, second: str) -> int:
    return len(os.path.commonprefix([first, second]))  # noqa: RUF071


def _changed(form: Reading, start: int, end: int, letters: str) -> Reading:
    new = letters.upper() if form.text.isupper() else letters
    growth = len(new) - (end - start)
    return form._replace(
        text=form.text[:start] + new + form.text[end:],
        lemma=form.lemma[:start] + (new if form.lemma.isupper() else letters) + form.lemma[end:],
        cuts=tuple((at + growth * (at >= end), kind) for at, kind in form.cuts),
    )
