"""Words that the walker cannot take whole: odd characters, compounds, numbers, punctuation."""

import functools
import operator
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Protocol

from slovoform import features as feature_sets
from slovoform.conventions import Conventions
from slovoform.errors import InputError, LimitError
from slovoform.features import POS, Features
from slovoform.lookup.requests import FormsOf, Request
from slovoform.lookup.tokens import acronyms
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import (
    EVERY_TIER,
    FIRST_TIER,
    MAX_WORD,
    WHOLE_WORD,
    is_only_an_acronym,
)
from slovoform.readings import Reading
from slovoform.strings import shared_length

_NUMBER = re.compile(r"[-+−]?\d+(?:[.,:/\s'–-]\d+)*")
_ROMAN = re.compile(r"(?=.{2})M{0,3}(?:C[MD]|D?C{0,3})(?:X[CL]|L?X{0,3})(?:I[XV]|V?I{0,3})")
_SMALL_ROMAN = frozenset("IVX")
"""Look-alikes of the other numerals far more often spell acronyms."""
_COMPOUND_WEIGHT = 10.0
_LONGEST_ORDINAL_ENDING = 3
_weight = operator.attrgetter("weight")
_new = tuple.__new__  # A third of the time that calling Reading takes.


class SeveralWords(Protocol):
    """Answers for a text with spaces in it. The package `phrases` has the one that is used."""

    def analyze(self, words: list[str], flags: int) -> list[Reading]:
        """The readings of folded words as one analytic form or numeral."""

    def analytic(self, request: Request) -> FormsOf | None:
        """What gives a lemma's analytic forms for this request, or None if none can fit it."""


class TokenReader:
    several_words: SeveralWords

    def __init__(self, walker: Walker, conventions: Conventions) -> None:
        self.walker, self.conventions = walker, conventions
        self._folding = conventions.folding()
        self._capitals = str.maketrans(conventions.capital_letters())
        self._typeable = {*conventions.alphabet, *map(chr, self._folding)}
        self._lookalikes = str.maketrans(conventions.lookalikes)
        self._unlike = str.maketrans({b: a for a, b in conventions.lookalikes.items()})
        self._letters = set(filter(str.isalpha, self._typeable))
        self._cells: dict[tuple[str, str], str | None] = {}
        self._plain_tags = {
            kind: (tag.get(POS, "X"), Features({n: v for n, v in tag.items() if n != POS}))
            for kind, tag in conventions.plain.items()
        }
        self._acronyms = acronyms.Acronyms(walker, conventions, self._is_small_roman)
        self._punctuation = str.maketrans(
            {typed: meant for typed, meant in conventions.folds.items() if not typed.isalpha()}
        )

    def cleaned(self, word: str) -> str:
        """The word with its letters composed and its look-alikes replaced, but in its own case."""
        if not isinstance(word, str):
            raise InputError(f"a word must be a string, not {type(word).__name__}")
        if len(word) > MAX_WORD:
            raise LimitError(
                f"a word of {len(word):,} characters is past the limit of {MAX_WORD:,}"
            )
        word = word.strip()
        is_clean = self._typeable.issuperset(word) and unicodedata.is_normalized("NFC", word)
        if not is_clean and not word.isascii():
            word = unicodedata.normalize("NFC", word.translate(self._punctuation))
            if not self._letters.isdisjoint(word):
                # A stress mark may have come composed with its letter, or with a look-alike.
                parts = (
                    c if c in self._typeable else unicodedata.normalize("NFD", c) for c in word
                )
                native = "".join(parts).translate(self._lookalikes).translate(self._punctuation)
                native = unicodedata.normalize("NFC", native)
                word = native if self._typeable.issuperset(native) else word
        return word.translate(self._punctuation)

    def fold(self, word: str) -> str:
        return self.cleaned(word).translate(self._folding)

    def is_alien(self, word: str) -> bool:
        """A number or a foreign word, which is its own lemma."""
        return (
            type(word) is str
            and word.isascii()
            and word.isalnum()
            and self._letters.isdisjoint(word)
        )

    def read(self, typed: str, request: Request) -> list[Reading]:
        """All the readings of any word, which may be an acronym."""
        found = self.walker.analyze(typed, request.allowed, request.flags)
        return self.completed(typed, request, found)

    def completed(self, typed: str, request: Request, found: list[Reading]) -> list[Reading]:
        """The same, given what the walker found."""
        found = found or self.analyze(typed, request)
        return self._as_acronym(typed, request, found) if has_capitals(typed) else found

    def left_over(self, request: Request, typed: str) -> list[Reading]:
        """For a word in which the walker found nothing, or that it left for its capitals."""
        if isinstance(typed, str) and has_capitals(typed):
            return self.read(typed, request)
        return self.analyze(typed, request)

    def known(self, word: str, request: Request) -> list[Reading]:
        """The readings of a cleaned word that the lexicon has, or that it has as an acronym."""
        found = self.walker.analyze(word, None, FIRST_TIER)
        if not has_capitals(word):
            return found
        return self._as_acronym(word, Request(Features(), None, FIRST_TIER, request.guesses), found)

    def with_acronym_forms(
        self, typed: str, request: Request, found: list[Reading]
    ) -> list[Reading]:
        """If the lemma is an acronym, put its forms before those that the walker found."""
        lemma = self.cleaned(typed)
        own = self._acronyms.generate(lemma, request.wanted, request.guesses)
        if not own:
            return found
        is_other = not any(_fits(form, request.wanted) for form in own)
        return self._before(own, request, found, is_other and self._acronyms.may_be_word(own[0]))

    def _as_acronym(self, typed: str, request: Request, found: list[Reading]) -> list[Reading]:
        if not self.conventions.acronym or self._is_settled(typed, found):
            return found
        word = self.cleaned(typed)
        if self._is_small_roman(word):
            own = self._plain_reading(word, "roman")
        else:
            own = self._acronyms.analyze(word, request.wanted, request.guesses)
        if own:
            return self._before(own, request, found, self._acronyms.may_be_word(own[0]))
        return self._acronyms.as_word(word, found)

    def acronym_lemma(self, typed: str) -> str | None:
        """With no hints, the lemma if the word is an acronym. It spares making the readings."""
        if not self.conventions.acronym or self._is_settled(typed, ()):
            return None
        word = self.cleaned(typed)
        return None if self._is_small_roman(word) else self._acronyms.lemma(word)

    def _is_settled(self, typed: str, found: Sequence[Reading]) -> bool:
        """The lexicon has it just so, or each capital starts a part. The walkers know this too."""
        if is_only_an_acronym(typed, found):
            return True
        joiner = self.conventions.joiner
        return bool(joiner) and not any(map(has_capitals, typed.split(joiner)))

    def _before(
        self, own: list[Reading], request: Request, found: list[Reading], with_guesses: bool
    ) -> list[Reading]:
        if not (with_guesses or request.flags & EVERY_TIER):
            found = [item for item in found if item.source == "lexicon"]
        return self._acronyms.before([item for item in own if _fits(item, request.wanted)], found)

    def _is_small_roman(self, word: str) -> bool:
        numeral = word.translate(self._unlike)
        return _SMALL_ROMAN.issuperset(numeral) and bool(_ROMAN.fullmatch(numeral))

    def analyze(self, typed: str, request: Request) -> list[Reading]:
        """For a word in which the walker found nothing."""
        is_plain = type(typed) is str and len(typed) <= MAX_WORD and self._letters.isdisjoint(typed)
        if not (is_plain and (found := self._plain(typed))):
            word = self.cleaned(typed)
            is_new = word != typed or request.allowed is not None
            if is_new and self.walker.lemma(word, None, FIRST_TIER):
                return self.walker.analyze(word, request.allowed, request.flags)
            found = self._plain(word) or self._analytic(word, request.flags)
            if not (found := found or self._by_parts(word, request)):
                found = self.walker.analyze(word, request.allowed, request.flags | WHOLE_WORD)
                if found or request.wanted or not request.guesses:
                    return found
                found = self._other(word)
        return [item for item in found if _fits(item, request.wanted)] if request.wanted else found

    def generate(self, typed: str, request: Request) -> list[Reading]:
        """For a lemma for which the walker found nothing."""
        lemma, walker = self.cleaned(typed), self.walker
        if lemma == typed and lemma.isalpha() and not self._letters.isdisjoint(lemma):
            return []
        known = lemma != typed and walker.generate(lemma, request.allowed, FIRST_TIER)
        if known or walker.generate(lemma, None, FIRST_TIER):
            return walker.generate(lemma, request.allowed, request.flags)
        found = self._plain(lemma)
        head, joiner, last = self._parted(lemma)
        is_ordinal = head[-1:].isdigit() and len(last) <= _LONGEST_ORDINAL_ENDING
        if not found and head and not is_ordinal:
            forms = walker.generate(last, request.allowed, request.flags & ~EVERY_TIER)
            if has_capitals(last) and not lemma.isupper():
                forms = self.with_acronym_forms(last, request, forms)
            found = sorted(self._compound_forms(head, joiner, forms), key=_weight)
        found = found or walker.generate(lemma, request.allowed, request.flags | WHOLE_WORD)
        return [item for item in found if _fits(item, request.wanted)]

    def in_case_of(self, lemma: str, word: str) -> str:
        """The lemma with the capitals of a typed word."""
        end = len(lemma) if len(word) > 1 and word.isupper() else int(word[:1].isupper())
        return lemma[:end].translate(self._capitals) + lemma[end:]

    def with_capitals_of(self, lemma: str, forms: list[Reading]) -> list[Reading]:
        """The walker knows a first capital and all capitals. This restores those inside a lemma."""
        typed = self.cleaned(lemma)
        folded = typed.translate(self._folding)
        if len(folded) != len(typed):
            return forms

        def restored(text: str) -> str:
            shared = shared_length(folded, text.translate(self._folding))
            return typed[:shared] + text[shared:]

        return [form._replace(text=restored(form.text)) for form in forms]

    def _analytic(self, phrase: str, flags: int) -> list[Reading]:
        words = phrase.translate(self._folding).split()
        return self.several_words.analyze(words, flags) if len(words) > 1 else []

    def _parted(self, word: str) -> tuple[str, str, str]:
        joiner = self.conventions.joiner
        head, _, last = word.rpartition(joiner) if joiner else ("", "", word)
        is_one_word = len(word.split()) == 1 or _NUMBER.fullmatch(head)  # 10 000-й is one.
        return (head, joiner, last) if head and last and is_one_word else ("", "", word)

    def _by_parts(self, word: str, request: Request) -> list[Reading]:
        head, joiner, last = self._parted(word)
        if not head:
            return []
        folded, flags = last.translate(self._folding), request.flags
        if folded in self.conventions.particles:
            readings = self._part(head, word, request, flags | WHOLE_WORD)
            return [Reading(item[0] + joiner + folded, *item[1:]) for item in readings]
        if head[-1].isdigit() and len(last) <= _LONGEST_ORDINAL_ENDING:
            head += joiner
            return [
                Reading(head + folded, head + form.lemma[-1], *form[2:6], "rule", ())
                for form in self._ordinal_endings.get(folded, ())
            ]
        readings = self._part(last, word, request, flags & ~EVERY_TIER)
        inflecting = list(filter(self._cell, readings))
        return sorted(self._compounds(head, joiner, inflecting or readings), key=_weight)

    def _part(self, part: str, word: str, request: Request, flags: int) -> list[Reading]:
        """Capitals tell an acronym only in a word that is not all in capitals."""
        found = self.walker.analyze(part, None, flags)
        if not has_capitals(part) or word.isupper():
            return found
        return self._as_acronym(part, Request(Features(), None, flags, request.guesses), found)

    def _other(self, word: str) -> list[Reading]:
        """A word may have a full stop or a joiner stuck to it. Anything else is its own lemma."""
        bare = word.strip("." + self.conventions.joiner)
        found = self.walker.analyze(bare, None, FIRST_TIER) if bare != word else []
        return found or (self._plain_reading(word, "other") if word else [])

    def _plain(self, word: str) -> list[Reading]:
        if word.isdigit() or (not word.isalpha() and _NUMBER.fullmatch(word)):
            return self._plain_reading(word, "number")
        if word.isupper() and _ROMAN.fullmatch(word.translate(self._unlike)):
            return self._plain_reading(word, "roman")
        if word.isalpha() or any(map(str.isalpha, word)):
            return self._plain_reading(word, "foreign") if self._letters.isdisjoint(word) else []
        categories = {"S" if c in "%‰§#&@" else unicodedata.category(c)[0] for c in word}
        if word and categories <= {"P", "S"}:
            return self._plain_reading(word, "symbol" if "S" in categories else "punctuation")
        return []

    def _plain_reading(self, word: str, kind: str) -> list[Reading]:
        tag = self._plain_tags.get(kind)
        return [_new(Reading, (word, word, tag[0], tag[1], None, 0.0, "rule", ()))] if tag else []

    @functools.cached_property
    def _ordinal_endings(self) -> dict[str, list[Reading]]:
        """5-го is read as the forms that end in го, of the first model word that has any."""
        found: dict[str, list[Reading]] = {}
        for model in reversed(self.conventions.ordinal_models):
            own = defaultdict(list)
            for form in self.walker.generate(model, None, FIRST_TIER):
                if form.lemma == model and not self.conventions.is_marked(form.features):
                    for length in range(1, _LONGEST_ORDINAL_ENDING + 1):
                        own[form.text[-length:]].append(form)
            found |= own
        return found

    def _compounds(self, head: str, joiner: str, readings: list[Reading]) -> Iterator[Reading]:
        """The first part agrees with the last, or else does not change."""
        partners = self._partners(self.walker.analyze(head, None, FIRST_TIER))
        for reading in readings:
            if partner := partners.get(self._cell(reading)):
                yield _joined(partner.text + joiner, partner.lemma + joiner, reading, 0.0)
                if partner.features != reading.features and partner.text != partner.lemma:
                    # A first part that inflects is the head: школи-інтернату is feminine.
                    headed = reading._replace(features=partner.features)
                    yield _joined(partner.text + joiner, partner.lemma + joiner, headed, 1.0)
            else:
                unchanged = self._as_part(head, reading) + joiner
                yield _joined(unchanged, unchanged, reading, 2.0)

    def _compound_forms(self, head: str, joiner: str, forms: list[Reading]) -> Iterator[Reading]:
        partners = self._partners(self.walker.generate(head, None, FIRST_TIER))
        for form in forms:
            partner = partners.get(self._cell(form))
            start = self._as_part(head, form) + joiner
            # Like words stand in apposition. An unlike one, as in інтернет-магазин, is a modifier.
            is_like = partner and partner.features == form.features
            if partner:
                yield _joined(partner.text + joiner, start, form, 0.0 if is_like else 1.0)
            if not partner or partner.text != head:
                yield _joined(head + joiner, start, form, 1.0 if is_like else 0.0)

    def _partners(self, readings: list[Reading]) -> dict[str | None, Reading]:
        partners = {self._cell(reading): reading for reading in reversed(readings)}
        partners.pop(None, None)
        return partners

    def _cell(self, reading: Reading) -> str | None:
        """Equal for parts that agree, and None for one that agrees with nothing."""
        key = reading.pos, str(reading.features)
        if key not in self._cells:
            names = self.conventions.inflecting.get(reading.pos, ())
            cell = str([reading.pos, *map(reading.features.get, names)])
            is_marked = self.conventions.is_marked(reading.features)
            self._cells[key] = cell if names and not is_marked else None
        return self._cells[key]

    def _as_part(self, head: str, last: Reading) -> str:
        is_abbreviation = len(head) > 1 and head.isupper()
        return (
            head if last.lemma[:1].isupper() or is_abbreviation else head.translate(self._folding)
        )


def has_capitals(word: str) -> bool:
    """Whether it has two or more, as an acronym must."""
    return not word[1:].islower() and sum(map(str.isupper, word)) > 1


def _joined(text: str, lemma: str, last: Reading, weight: float) -> Reading:
    weight = round(last.weight + _COMPOUND_WEIGHT + weight, 4)
    source = "guess" if last.source == "guess" else "derived"
    base = last.base or last.lemma
    return _new(
        Reading, (text + last.text, lemma + last.lemma, *last[2:4], base, weight, source, ())
    )


def _fits(reading: Reading, wanted: Features) -> bool:
    return feature_sets.agrees(wanted, {POS: reading.pos, **reading.features})
