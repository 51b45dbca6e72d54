"""Decline one word as the name of a place, whatever else it may be spelt like.

A place is inanimate, has one number, and has a noun's endings where a surname has an adjective's.
The village of Тарасів has the instrumental Тарасовом, and a Mr Тарасів has Тарасовим.
"""

import itertools
from collections.abc import Iterator, Sequence

from slovoform.features import Features
from slovoform.lookup.inflection import having, tag_of
from slovoform.lookup.ranking import by_weight, with_cost, without_duplicates
from slovoform.lookup.requests import Request
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import (
    ANIMACY,
    CASE,
    GENDER,
    INANIMATE,
    NOMINATIVE,
    NOUN_POS,
    NUMBER,
    PLURAL,
    in_concord,
    is_animate,
    selected,
)
from slovoform.phrases.names.roles import KINDS, NAME_TYPE, SURNAME
from slovoform.phrases.places.features import PLACE, as_inanimate, has_places
from slovoform.phrases.places.hyphenated import HyphenatedToponyms
from slovoform.phrases.specialists import Specialists
from slovoform.phrases.word_forms import WordForms
from slovoform.readings import Reading

_ANY_PLACE = {NAME_TYPE: PLACE}
_PLURAL_PLACE = {NAME_TYPE: PLACE, NUMBER: PLURAL}
_PLURAL_NOMINATIVE = {CASE: NOMINATIVE, NUMBER: PLURAL}

_EXPECTED_CASE_ADVANTAGE = 2.0
"""A name is mostly given in the nominative, unless that is the case that is asked for. A guess that
fits this may weigh so much more than the best guess, and still win."""
_RARE_WEIGHT = 16.0
"""A form that weighs more is met less than once in nine million words."""
_MOST_NOMINATIVES = 3
"""A word in a phrase is tried as a form of this many places, and as a nominative."""
_RIVAL_PENALTY = 1.0
"""How far behind the forms of a supposed place the other guesses at the word are put."""


class Places:
    """Declines the one-word names of places for one grammar."""

    def __init__(self, lookup: WordLookup, word_forms: WordForms, specialists: Specialists) -> None:
        self._lookup = lookup
        self._word_forms = word_forms
        self._specialists = specialists
        self._conventions = lookup.archive.conventions
        self._grammar_has_places = has_places(lookup)
        self.hyphenated = HyphenatedToponyms(lookup, word_forms, specialists)

    def revised(
        self, word: str, request: Request, case: str | None, found: list[Reading]
    ) -> list[Reading]:
        """Correct the forms that lookup `found` for a word, if the word is meant as a place.

        It is if the request says so, or if it is unlisted and ends as plural places do.

        Args:
            case: The case that the word is in, or None for any.
        """
        if not self._grammar_has_places or not any(map(str.isalpha, word)):
            return found
        if request.wanted.get(NAME_TYPE) == PLACE:
            return self._of_named_place(word, request, case) or found

        forms = self._of_supposed_place(word, request, case)
        if not forms:
            return found
        least = forms[-1].weight + _RIVAL_PENALTY
        rivals = [with_cost(form, max(least - form.weight, 0.0)) for form in found]
        return without_duplicates(forms + rivals)

    def paradigm(self, nominative: str, guesses: bool = True) -> list[Reading]:
        """List the forms of a name as those of a place, best first, and spelt as it was typed.

        They are those of a listed place, or else of a listed word that the place may be named
        after, or else of the places that end alike.
        """
        name = nominative[:1].upper() + nominative[1:]
        forms = self._of_listed_place(name) or self._of_namesake(name)
        if not forms and guesses:
            forms = self._of_last_part(name) or self._by_analogy(name)
        respelt = [form._replace(text=self._word_forms.as_typed(form.text, name)) for form in forms]
        return without_duplicates(by_weight(respelt))

    def paradigms_with(self, word: str) -> list[list[Reading]]:
        """List the paradigms of the likeliest places that have this word among their forms."""
        if not self._grammar_has_places:
            return []
        if forms := self.hyphenated.paradigm(word):
            return [forms]
        nominatives = self._possible_nominatives(word, self._lookup.requests.get(None, None, True))
        likeliest = itertools.islice(nominatives, _MOST_NOMINATIVES)
        paradigms = map(self.paradigm, dict.fromkeys([*likeliest, word]))
        return [forms for forms in paradigms if self._spelt_as(word, forms)]

    def _of_named_place(self, word: str, request: Request, case: str | None) -> list[Reading]:
        """List the wanted forms of a word that the caller says is a place.

        The word keeps its number unless one is asked for. So it does its case, if it is no lemma.
        """
        nominatives = [word] if case == NOMINATIVE else self._possible_nominatives(word, request)
        for nominative in nominatives:
            forms = self.paradigm(nominative, request.guesses)
            typed_forms = self._spelt_as(word, forms)
            if not typed_forms:
                continue
            if case is None and CASE not in request.wanted:
                cases = {form.features.get(CASE) for form in typed_forms}
                forms = [form for form in forms if form.features.get(CASE) in cases]
            if NUMBER not in request.wanted:
                forms = [form for form in forms if in_concord(form, typed_forms[0], (NUMBER,))]
            return having(request.wanted, forms)
        return []

    def _of_supposed_place(self, word: str, request: Request, case: str | None) -> list[Reading]:
        """List the wanted forms of an unlisted name, if it looks like a place in the plural."""
        wanted = request.wanted
        if not request.guesses or not word[:1].isupper() or word.isupper():
            return []
        if CASE not in wanted or GENDER in wanted or NAME_TYPE in wanted:
            return []
        if case == NOMINATIVE and not self._has_plural_ending(word):
            return []
        readings = self._lookup.analyze(word)
        if any(_rules_out_a_new_place(reading, case) for reading in readings):
            return []

        nominative = word if case == NOMINATIVE else self._plural_nominative(word, readings, wanted)
        if not self._has_plural_ending(nominative):
            return []
        forms = self.paradigm(nominative)
        return having(wanted, forms) if self._spelt_as(word, forms) else []

    def _plural_nominative(self, word: str, readings: Sequence[Reading], wanted: Features) -> str:
        """Find the nominative of an unlisted name that is likely to be plural, or else nothing."""
        if not readings:
            return ""
        best = readings[0]
        close = [item for item in readings if item.weight <= best.weight + _EXPECTED_CASE_ADVANTAGE]
        plural_place = Features(_PLURAL_NOMINATIVE | _ANY_PLACE)
        if wanted[CASE] != NOMINATIVE and having(plural_place, close):
            return word
        if best.pos != "PROPN" or best.features.get(NAME_TYPE) == SURNAME:
            return ""
        return self._nominative_of(best, word) if best.features.get(NUMBER) == PLURAL else ""

    def _possible_nominatives(self, word: str, request: Request) -> Iterator[str]:
        """Yield the nominatives that a form of a place may have, the likeliest first."""
        name = word[:1].upper() + word[1:]
        listed = list(filter(_is_listed, self._lookup.analyze(name)))
        for reading in having(Features(_ANY_PLACE), listed):
            yield self._nominative_of(reading, name)

        expects_nominative = request.wanted.get(CASE) != NOMINATIVE
        if expects_nominative and any(map(_is_nominative, listed)):
            yield name
        for reading in listed:
            if _may_be_namesake(reading) and reading.features.get(NAME_TYPE) not in KINDS:
                yield self._nominative_of(reading, name)

        def rank(reading: Reading) -> float:
            is_expected = _is_nominative(reading) == expects_nominative
            return reading.weight - _EXPECTED_CASE_ADVANTAGE if is_expected else reading.weight

        if request.guesses:
            guessed = self._lookup.analyze(name, _ANY_PLACE, guess="always")
            for reading in sorted(guessed, key=rank):
                yield self._nominative_of(reading, name)
            # A plural place may be guessed only as the plural of something else.
            for reading in self._lookup.analyze(name, {NUMBER: PLURAL}):
                yield self._nominative_of(reading, name)
        yield name

    def _nominative_of(self, reading: Reading, typed: str) -> str:
        """Spell the nominative that has a reading's number and gender."""
        forms = self._word_forms.of(reading, typed)
        for form in forms:
            if _is_nominative(form) and in_concord(form, reading, (NUMBER, GENDER)):
                return form.text
        return self._word_forms.as_typed(reading.lemma, typed)

    def _of_listed_place(self, name: str) -> list[Reading]:
        forms = self._lookup.generate(name, _ANY_PLACE, guess=False)
        own = [form for form in forms if self._word_forms.are_alike(form.lemma, name)]
        return list(filter(_is_listed, own))

    def _of_namesake(self, name: str) -> list[Reading]:
        """Decline a name as the listed noun or adjective that is spelt like it.

        Russian Гончары has the endings of гончары, "potters", in all cases but the accusative.
        """
        for reading in self._lookup.analyze(name):
            if _is_listed(reading) and _is_nominative(reading) and _may_be_namesake(reading):
                return self._as_place(reading, name)
        return []

    def _of_last_part(self, name: str) -> list[Reading]:
        """Decline a compound in its last part, which may be a known place: Ново-Іванівка."""
        joiner = self._conventions.joiner
        if not joiner or joiner not in name.strip(joiner):
            return []
        start, _, last = name.rpartition(joiner)
        return [
            form._replace(
                text=start + joiner + form.text,
                lemma=name,
                source="guess" if form.source == "guess" else "derived",
            )
            for form in self.paradigm(last)
        ]

    def _by_analogy(self, name: str) -> list[Reading]:
        """Decline a name as the places that end alike are, or failing them as such nouns are."""
        if not self._has_plural_ending(name):
            forms = self._lookup.generate(name, _ANY_PLACE, guess="always")
            return forms or self._as_guessed_noun(name, {CASE: NOMINATIVE})
        forms = _declined(self._lookup.generate(name, _PLURAL_PLACE, guess="always"))
        return forms or self._as_guessed_noun(name, _PLURAL_NOMINATIVE)

    def _as_guessed_noun(self, name: str, cell: dict[str, str]) -> list[Reading]:
        """Decline a name as the likeliest new noun that declines, and has it in this cell."""
        for reading in self._lookup.analyze(name.lower(), cell, "NOUN", guess="always"):
            if forms := _declined(self._as_place(reading, name)):
                return forms
        return []

    def _as_place(self, nominative: Reading, name: str) -> list[Reading]:
        """Make the forms of a place out of a word's standard forms in one number and gender."""
        forms = [
            form
            for form in self._word_forms.of(nominative, name)
            if CASE in form.features and in_concord(form, nominative, (NUMBER, GENDER))
        ]
        if not self._conventions.is_marked(tag_of(nominative)):
            forms = [form for form in forms if not self._conventions.is_marked(tag_of(form))]
        if nominative.pos == "ADJ":
            forms = [form for form in forms if not is_animate(form)]
        else:
            forms = as_inanimate(forms, self._specialists.phrase_facts)

        constant = {ANIMACY: INANIMATE, NAME_TYPE: PLACE}
        return [
            form._replace(
                lemma=name,
                pos="PROPN",
                features=Features(selected(form.features, CASE, NUMBER, GENDER) | constant),
                base=nominative.lemma,
                source="guess" if nominative.source == "guess" else "derived",
                cuts=(),
            )
            for form in forms
        ]

    def _has_plural_ending(self, name: str) -> bool:
        return name.lower().endswith(self._specialists.phrase_facts.plural_place_endings)

    def _spelt_as(self, word: str, forms: Sequence[Reading]) -> list[Reading]:
        return [form for form in forms if self._word_forms.are_alike(form.text, word)]


def _is_listed(reading: Reading) -> bool:
    return reading.source in ("lexicon", "rule")


def _is_nominative(reading: Reading) -> bool:
    return reading.features.get(CASE) == NOMINATIVE


def _rules_out_a_new_place(reading: Reading, case: str | None) -> bool:
    """Tell whether a word that has this reading is not to be taken for an unlisted place.

    Any listed reading does that, but for an oblique form of a rare noun that is given as a lemma.
    The village of Білозірці is spelt like the dative of another one, Білозірка.
    """
    if not _is_listed(reading):
        return False
    is_oblique_noun = reading.pos in NOUN_POS and not _is_nominative(reading)
    return not (case == NOMINATIVE and is_oblique_noun and reading.weight > _RARE_WEIGHT)


def _may_be_namesake(reading: Reading) -> bool:
    """Tell whether a place that is spelt like this word has its endings too.

    It has not those of a possessive adjective, nor of one person's name, which may be a possessive.
    """
    features = reading.features
    if CASE not in features or "Poss" in features or "Abbr" in features:
        return False
    if features.get(NAME_TYPE) in KINDS:
        return features.get(NUMBER) == PLURAL
    return reading.pos in (*NOUN_POS, "ADJ")


def _declined(forms: Sequence[Reading]) -> list[Reading]:
    """Drop the guesses that a name never changes from among those that it does.

    A form that is spelt as the lemma stays only if its case has no other.
    """
    changing = {form.features.get(CASE) for form in forms if form.text != form.lemma}
    if not changing:
        return []
    return [
        form for form in forms if form.text != form.lemma or form.features.get(CASE) not in changing
    ]
