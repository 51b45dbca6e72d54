"""Find the other forms of one word of a phrase, spelt as the word was typed."""

import functools
from collections.abc import Mapping, Sequence

from slovoform.conventions import Conventions
from slovoform.features import Features
from slovoform.lookup.inflection import tag_of, word_of
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import AGREEING, CASE, GENDER, concord_with, is_compatible
from slovoform.phrases.specialists import Specialists
from slovoform.readings import Reading
from slovoform.strings import shared_length

_CACHED_PARADIGMS = 4096
_LONGEST_ENDING = 3
"""A participle less this many letters is taken for its stem."""


class WordForms:
    """Inflects the single words of phrases, in case, number, gender and animacy alone."""

    def __init__(self, lookup: WordLookup, specialists: Specialists) -> None:
        self._lookup = lookup
        self._specialists = specialists
        self._conventions = lookup.archive.conventions
        self._folding = _loose_folding(self._conventions)
        self._identities: dict[tuple[str, Features], object] = {}
        self._paradigm = functools.lru_cache(_CACHED_PARADIGMS)(self._find_paradigm)

    def of(self, reading: Reading, typed: str) -> list[Reading]:
        """List the forms that differ from a reading only in the agreeing features, best first.

        The reading itself comes first, with the text `typed`.
        """
        forms = [
            form._replace(text=self.as_typed(form.text, typed))
            for form in self._forms_of_same_word(reading)
        ]
        if not forms and "Abbr" in reading.features and GENDER in reading.features:
            return self._of_acronym(reading, typed)

        others = [form for form in forms if not _is_typed_form(form, reading, typed)]
        if "VerbForm" in reading.features:
            # A verb may have two participles of one kind. The one with the typed stem goes first.
            stem = typed[:-_LONGEST_ENDING]
            others.sort(key=lambda form: -shared_length(form.text, stem))
        return [reading._replace(text=typed), *others]

    def agreeing(self, forms: Sequence[Reading], wanted: Mapping[str, str]) -> Reading | None:
        """Choose the best form that has the wanted case and contradicts no other wanted feature.

        If the word lacks that case, the one that the grammar lets stand in for it will do.
        """
        stand_in = self._specialists.phrase_facts.stand_in_cases.get(wanted[CASE])
        others = {name: value for name, value in wanted.items() if name != CASE}
        # With no stand-in, the second round finds a form that has no case at all.
        for case in (wanted[CASE], stand_in):
            fitting = [
                form
                for form in forms
                if form.features.get(CASE) == case and is_compatible(form.features, others)
            ]
            if fitting:
                return min(fitting, key=lambda form: self._conventions.is_marked(tag_of(form)))
        return None

    def as_typed(self, form: str, typed: str) -> str:
        """Respell a form like the typed word: ради and РАДА, "council", give РАДИ.

        The letters that the two share stay as they were typed, and the rest follow their letter
        case. The words and hyphenated parts of a longer text are respelt one by one.
        """
        for mark in (" ", self._conventions.joiner):
            if mark and mark in form and form.count(mark) == typed.count(mark):
                return mark.join(map(self.as_typed, form.split(mark), typed.split(mark)))

        if self._lookup.fold(form) == self._lookup.fold(typed):
            return typed  # It keeps even its stress mark and its look-alike letters.

        shared = shared_length(self._folded(form), self._folded(typed))
        # An acronym keeps its ending in small letters: ЗАГСу, "to the registry office".
        is_acronym = shared > 1 and form[:shared].isupper()
        if typed.isupper() and len(typed) > 1 and not is_acronym:
            return typed[:shared] + form[shared:].upper()
        if not shared and typed[0].isupper():
            return form[0].upper() + form[1:]
        return typed[:shared] + form[shared:]

    def are_alike(self, first: str, second: str) -> bool:
        """Tell whether two texts differ only in letter case and in loosely typed letters."""
        return self._folded(first) == self._folded(second)

    def _folded(self, text: str) -> str:
        return text.translate(self._folding)

    def _forms_of_same_word(self, reading: Reading) -> list[Reading]:
        """Leave out of the lemma's paradigm its homonyms, and forms such as another degree."""
        identity = self._identity_of(reading)
        return [
            form
            for form in self._paradigm(reading.lemma)
            if self._identity_of(form) == identity and self.are_alike(form.lemma, reading.lemma)
        ]

    def _identity_of(self, reading: Reading) -> object:
        """Make a key that is equal for two forms of a lemma if they differ only in agreement."""
        tag = reading.pos, reading.features
        if tag not in self._identities:
            _, constant = word_of(reading, self._conventions)
            is_abbreviation = "Abbr" in reading.features
            self._identities[tag] = constant, self._not_agreeing(reading), is_abbreviation
        return self._identities[tag]

    def _not_agreeing(self, reading: Reading) -> dict[str, str]:
        """Pick the features that take no part in agreement, and do not mark the form."""
        return {
            name: value
            for name, value in reading.features.items()
            if name not in AGREEING and not self._conventions.is_marked({name: value})
        }

    def _of_acronym(self, reading: Reading, typed: str) -> list[Reading]:
        """Give an acronym's forms the gender that it has in the sentence, since they have none."""
        genderless = {name: value for name, value in reading.features.items() if name != GENDER}
        forms = self.of(reading._replace(features=Features(genderless), pos="PROPN"), typed)
        gender = {GENDER: reading.features[GENDER]}
        return [form._replace(features=Features(form.features | gender)) for form in forms]

    def _find_paradigm(self, lemma: str) -> list[Reading]:
        return self._lookup.generate(lemma) or self._paradigm_of_digits(lemma)

    def _paradigm_of_digits(self, lemma: str) -> list[Reading]:
        """Make the forms of an ordinal in digits: 5-й, "5th". Any other lemma has none.

        It has the cells of the grammar's first model ordinal, and the endings of its own word.
        """
        conventions = self._conventions
        digits, joiner, _ = lemma.partition(conventions.joiner or " ")
        if not digits.isdecimal():
            return []
        numerals = self._specialists.numerals
        if numerals is None or not conventions.ordinal_models:
            return []

        model = conventions.ordinal_models[0]
        forms = []
        for form in self._lookup.generate(model, pos="ADJ", guess=False):
            if form.lemma != model or conventions.is_marked(form.features):
                continue
            if ending := numerals.ordinal_ending(digits, concord_with(form)):
                forms.append(form._replace(text=digits + joiner + ending, lemma=lemma))
        return forms


def _is_typed_form(form: Reading, reading: Reading, typed: str) -> bool:
    return form.text == typed and form.pos == reading.pos and form.features == reading.features


def _loose_folding(conventions: Conventions) -> dict[int, str]:
    """Make a table for `str.translate` that folds a text and keeps its length.

    A letter that may be typed loosely becomes the letter that is typed for it: Russian ё becomes е.
    """
    typed_for = {meant: typed for typed, meant in conventions.alternates.items()}
    table = {}
    for code, meant in conventions.folding().items():
        if meant:
            table[code] = typed_for.get(meant, meant)
    return table | str.maketrans(typed_for)
