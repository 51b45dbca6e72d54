"""Find the stress of one reading: in own words, the grammar's tables, the import, or by rule."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from slovoform.archive import stress_file
from slovoform.features import Features
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.speech.stress import own_words
from slovoform.speech.stress.accent_classes import StressOptions
from slovoform.speech.stress.data import VARIES, StressData, decoded
from slovoform.speech.stress.own_words import shared_length
from slovoform.speech.stress.tables import (
    NO_CONTEXT,
    StressRule,
    StressRuleKind,
    StressRules,
    StressTable,
    WordContext,
    fits,
)
from slovoform.speech.stress.vowels import Stress, Vowels, has_mark, shifted, within

_SHORTEST_HEAD = 5
"""A shorter word may end a longer one by chance, and so is not taken for its head."""
_SHORTEST_PREFIX = 2
"""One letter before a known word is likelier a part of another root than a prefix."""
_LENGTHS_OF_A_BASE_START = (3, 2)
"""A base is found in a derived word by its first letters, since its last ones may have changed."""
_CACHED_PARADIGMS = 1 << 8
_CACHED_LEMMAS = 1 << 12


class FoundStress(NamedTuple):
    """The stresses that a reading may have, and whether they are only guessed."""

    options: StressOptions
    is_guess: bool = False

    @classmethod
    def single(cls, stress: Stress, *, is_guess: bool = False) -> "FoundStress":
        """Make one with this stress alone, or with none if it is empty."""
        return cls((stress,) if stress else (), is_guess)

    @property
    def best(self) -> Stress:
        return self.options[0] if self.options else ()

    @property
    def is_doubtful(self) -> bool:
        return self.is_guess or len(self.options) > 1


_NO_VOWEL = FoundStress(())
_ONLY_VOWEL = FoundStress.single((0,))
_UNKNOWN = FoundStress((), is_guess=True)


class WordStress:
    """Finds the stress of readings, by all that is known for one grammar.

    Attributes:
        data: The imported stress, or None.
        own: The items of the column `stress`, for each lemma that has any.
    """

    def __init__(self, lookup: Lookup, own_cells: Iterable[Sequence[str]]) -> None:
        """`own_cells` are lemmas, each with its cell of the column `stress`."""
        archive = lookup.archive
        self._lookup = lookup
        self._conventions = archive.conventions
        file = stress_file.of_archive(archive)
        self.data = StressData(file) if file else None
        self.own = own_words.items_by_lemma(own_cells, lookup.fold)
        self.rules = StressRules(archive)
        if self.data:
            self.vowels = self.data.vowels
        else:
            self.vowels = Vowels(self.rules.vowel_letters(map(" ".join, self.own.values())))
        self.listed = StressTable(archive, self.vowels)

        self._preferences = self.rules.of_kind(StressRuleKind.FIRST, StressRuleKind.LAST)
        self._derivations = self.rules.of_kind(StressRuleKind.AT, StressRuleKind.BASE)
        self._prefix_shifts = self.rules.of_kind(StressRuleKind.PREFIX_SHIFTS)
        self._imported_forms = functools.lru_cache(_CACHED_PARADIGMS)(self._find_imported_forms)
        self._of_lemma = functools.lru_cache(_CACHED_LEMMAS)(self._find_stress_of_lemma)

    @property
    def is_empty(self) -> bool:
        """Whether nothing is imported, and no cell of an own word says where its stress is."""
        if self.data:
            return False
        return not any(any(map(own_words.needs_no_import, items)) for items in self.own.values())

    def of(self, reading: Reading, context: WordContext = NO_CONTEXT) -> FoundStress:
        """Find a reading's stress. Only the rows of the table `stress` look at its context."""
        form = reading.text.lower()
        count = self.vowels.count(form)
        if count < 2:
            return _ONLY_VOWEL if count else _NO_VOWEL
        if not form.isprintable():  # No word has such characters, and a DAWG refuses some.
            return _UNKNOWN
        if self.own and (items := self.own.get(reading.lemma.lower())):
            if stress := own_words.stress_of(reading, items, self.vowels, self.data):
                return FoundStress.single(stress)
        for listed in self.listed.of_form(form, reading):
            if listed.holds_in(context):
                return FoundStress.single(listed.stress)
        return self._imported(reading, form) or self._derived(reading, form)

    def narrowed(self, typed: str, readings: list[Reading]) -> list[Reading]:
        """Keep the readings that may have the stress that is marked. If none may, keep all."""
        if len(readings) < 2 or not has_mark(typed) or " " in typed.strip():
            return readings
        marked = set(self.vowels.marked(typed, self._conventions.lookalikes))
        return [reading for reading in readings if self._may_have(reading, marked)] or readings

    def listed_forms(self) -> set[str]:
        """Give the forms, in lower case, for which a table may overrule the imported index."""
        forms = set(self.listed.forms)
        for lemma in self.own:
            for spelling in (lemma, lemma.capitalize()):
                texts = (form.text.lower() for form in self._lookup.paradigm(spelling))
                forms.update(text for text in texts if " " not in text)
        return forms | set(map(self.as_typed, forms))

    def as_typed(self, word: str) -> str:
        """Spell a word with the letters that people type for others, as Russian е for ё."""
        for typed, meant in self._conventions.alternates.items():
            word = word.replace(meant, typed)
        return word

    def in_cell(self, reading: Reading, cell: Mapping[str, str]) -> Stress:
        """Give the stress that the word has in another cell, laid on this reading's form."""
        for form in self._lookup.paradigm(reading.lemma, pos=reading.pos):
            if form.lemma == reading.lemma and fits(cell, form):
                return within(self.of(form).best, self.vowels.count(reading.text))
        return ()

    def of_base(self, lemma: str, base: str) -> Stress:
        """Give a base's stress, renumbered for a word that is made of it and may add a prefix."""
        prefix = ""
        for length in _LENGTHS_OF_A_BASE_START:
            start = lemma.find(base[:length])
            if start >= 0:
                prefix = lemma[:start]
                break
        return shifted(self._of_lemma(base), self.vowels.count(prefix))

    def _may_have(self, reading: Reading, marked: set[int]) -> bool:
        """Tell whether a writer may mark one of these vowels in the reading, in any context."""
        found = self.of(reading)
        if found.is_guess:
            return True
        rows = self.listed.of_form(reading.text.lower(), reading)
        options = [*found.options, *(listed.stress for listed in rows)]
        return not all(map(marked.isdisjoint, options))

    def _imported(self, reading: Reading, form: str) -> FoundStress | None:
        """Look the word up in the import: by its class, or else by its form."""
        if not self.data:
            return None
        has_capital = reading.text != form
        code = self.data.code_of(reading.text.capitalize()) if has_capital else None
        code = code or self.data.code_of(form)
        if not code and "-" not in form and (evident := self.vowels.evident(form)):
            return FoundStress.single(evident)
        if options := self._in_class(self.data, reading, form):
            if not code and (stress := self._like_nearest_form(reading, form)):
                return FoundStress.single(stress)
            return FoundStress(self._likeliest_first(options, reading))
        code = code or self.data.code_of(form.capitalize())
        if not code:
            return None
        stress = decoded(code, self.vowels.count(form))
        return FoundStress((stress,), is_guess=bool(code & VARIES))

    def _in_class(self, data: StressData, reading: Reading, form: str) -> StressOptions:
        accent_class = data.class_of(reading.lemma, reading.pos)
        if accent_class is None:
            return ()
        return accent_class.options(reading.lemma.lower(), form, reading.features, self.vowels)

    def _like_nearest_form(self, reading: Reading, form: str) -> Stress:
        """Stress a form that the source lacks as the word's form that starts most like it."""
        forms = self._imported_forms(reading.lemma, reading.pos)
        if not forms:
            return ()

        def likeness(other: str) -> tuple[int, int]:
            return shared_length(other, form), -abs(len(other) - len(form))

        nearest = forms[max(forms, key=likeness)]
        return within(self.of(nearest).best, self.vowels.count(form))

    def _find_imported_forms(self, lemma: str, pos: str) -> dict[str, Reading]:
        """Give the likeliest reading of each of a word's forms that the source has."""
        forms = {}
        for form in reversed(self._lookup.paradigm(lemma, pos=pos, guess=False)):
            if form.lemma == lemma and self.data and self.data.code_of(form.text):
                forms[form.text.lower()] = form
        return forms

    def _likeliest_first(self, options: StressOptions, reading: Reading) -> StressOptions:
        """Order rival stresses by the grammar's listed lemma, or pick one of them by its rules."""
        if len(options) == 1:
            return options
        lemma = reading.lemma.lower()
        if listed := self.listed.of_lemma(lemma, reading):
            # The nearest to the lemma's stress comes first, and of two as near, the later.
            return tuple(sorted(options, key=lambda own: (abs(own[-1] - listed[-1]), -own[-1])))
        for rule in self._preferences:
            if rule.applies_to(lemma, reading):
                pick = min if rule.kind is StressRuleKind.FIRST else max
                return (pick(options),)
        return options

    def _derived(self, reading: Reading, form: str) -> FoundStress:
        """Work out the stress of a word that the source lacks."""
        is_hyphenated = "-" in form
        if is_hyphenated and not form[0].isdigit():
            return self._by_parts(reading.text)
        lemma = reading.lemma.lower()
        count = self.vowels.count(form)
        if listed := self.listed.of_lemma(lemma, reading):
            return FoundStress.single(within(listed, count))
        for rule in self._derivations:
            if stress := self._by_rule(rule, reading, lemma):
                return FoundStress.single(within(stress, count), is_guess=reading.source == "guess")
        if found := self._without_prefix(reading, form):
            return found
        if is_hyphenated:
            return self._by_parts(reading.text)
        return FoundStress.single(self._guessed(reading, form), is_guess=True)

    def _by_parts(self, word: str) -> FoundStress:
        """Give each part of a hyphenated word its own stress, unless it has only one vowel."""
        stress: Stress = ()
        vowels_before = 0
        is_guess = False
        for part in word.split("-"):
            count = self.vowels.count(part)
            if count > 1:
                readings = self._lookup.analyze(part)
                found = self.of(readings[0] if readings else bare_reading(part))
                stress += shifted(found.best, vowels_before)
                is_guess = is_guess or found.is_doubtful
            vowels_before += count
        return FoundStress.single(stress, is_guess=is_guess)

    def _by_rule(self, rule: StressRule, reading: Reading, lemma: str) -> Stress:
        """Apply a rule of the kind `at` or `base`. If it does not fit, the stress is empty."""
        match = rule.pattern.search(lemma) if fits(rule.features, reading) else None
        if not match:
            return ()
        before_group = lemma[: match.start(1)] if match.groups() else lemma
        group_vowel = self.vowels.count(before_group)
        if rule.kind is StressRuleKind.AT:
            return (group_vowel,)
        base = (reading.base or "").lower()
        if not base or base == lemma:
            return ()
        stress = self.of_base(lemma, base)
        return (min(stress[-1], group_vowel),) if stress else ()

    def _without_prefix(self, reading: Reading, form: str) -> FoundStress | None:
        """Stress a word that only adds a prefix to its base as the same form of that base."""
        lemma = reading.lemma.lower()
        base = (reading.base or "").lower()
        if not base or base == lemma or not lemma.endswith(base):
            return None
        prefix = lemma.removesuffix(base)
        may_shift = any(rule.applies_to(lemma, reading) for rule in self._prefix_shifts)
        if may_shift or not form.startswith(prefix):
            return None
        found = self.of(reading._replace(text=form.removeprefix(prefix), lemma=base, base=None))
        if not found.best:
            return None
        stress = shifted(found.best, self.vowels.count(prefix))
        return FoundStress.single(stress, is_guess=found.is_guess)

    def _guessed(self, reading: Reading, form: str) -> Stress:
        """Guess by a known word that ends this one, or else by its last letters."""
        if not self.data:
            return ()
        is_name = reading.text != form
        if not is_name and (stress := self._by_head(self.data, form)):
            return stress
        is_lemma_sure = reading.source != "guess" or reading.base
        if is_lemma_sure:
            # A stress that lies on the lemma's stem serves all its forms, so that they agree.
            lemma = reading.lemma.lower()
            stress = self.data.by_ending(lemma, is_name)
            if stress and stress[-1] < self.vowels.count(lemma) - 1:
                return within(stress, self.vowels.count(form))
        return self.data.by_ending(form, is_name)

    def _by_head(self, data: StressData, form: str) -> Stress:
        """Stress a compound or a prefixed word as the longest known word that ends it."""
        for start in range(_SHORTEST_PREFIX, len(form) - _SHORTEST_HEAD + 1):
            head = form[start:]
            code = data.code_of(head)
            if code and self.vowels.count(head) > 1:
                return decoded(code, self.vowels.count(form))
        return ()

    def _find_stress_of_lemma(self, lemma: str) -> Stress:
        for reading in self._lookup.analyze(lemma):
            if reading.lemma.lower() == lemma:
                return self.of(reading._replace(base=None)).best
        return self.of(bare_reading(lemma)).best


def bare_reading(word: str) -> Reading:
    """Make a stand-in for the reading of a word that has none."""
    return Reading(word, word, "X", Features(), base=None, weight=0.0, source="guess", cuts=())
