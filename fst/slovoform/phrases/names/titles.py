"""Decline the titles before a name, such as "senior lieutenant", and find the gender they show."""

import functools
import math
from collections.abc import Sequence

from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import ANIMACY, CASE, GENDER, INANIMATE, NUMBER, SINGULAR, selected
from slovoform.phrases.facts import PhraseFacts, read_facts
from slovoform.phrases.names import penalties
from slovoform.phrases.names.roles import GENDERS, GIVEN, NameRole
from slovoform.phrases.names.tables import ListedWords
from slovoform.phrases.names.words import CACHE_SIZE, NameWords
from slovoform.readings import MARKED_COST, Reading


class Titles:
    """The titles of one grammar. All words come and go folded."""

    def __init__(self, lookup: WordLookup, name_words: NameWords, listed: ListedWords) -> None:
        self._lookup = lookup
        self._name_words = name_words
        self._unchanged_genders = listed.unchanged_titles
        self.genders = self._with_other_cases(listed.titles | listed.addresses)
        """The listed titles in all their cases, each with its gender or an empty text."""
        self.addresses = self._with_other_cases(listed.addresses)
        """Those of them that are forms of address, such as "Mr"."""
        self._forms_of = functools.lru_cache(CACHE_SIZE)(self._decline)

    @functools.cached_property
    def _facts(self) -> PhraseFacts:
        """A title is a common noun, so it follows the facts of noun phrases. Few names have one."""
        return read_facts(self._lookup.archive)

    def forms(
        self, titles: Sequence[str], case: str, target: str, gender: str
    ) -> list[Sequence[str]]:
        """List the forms of each title, or nothing at all if one of them has none.

        Args:
            case: The case that the titles are in.
            target: The case to put them into.
            gender: The person's gender.
        """
        found: list[Sequence[str]] = []
        earlier_genders: set[str] = set()
        for title in titles:
            if self._is_unchanged_after(title, earlier_genders):
                found.append([title])
            else:
                found.append(self._forms_of(title, case, target, gender))
            if listed_gender := self.genders.get(title):
                earlier_genders.add(listed_gender)
        return found if all(found) else []

    def cost(self, titles: Sequence[str], case: str, gender: str) -> float:
        """Weigh a case and a gender against the titles. The first that shows a gender decides."""
        if not self.forms(titles, case, case, gender):
            return math.inf
        for title in titles:
            if shown := self._gender_shown(title, case):
                return 0.0 if shown == gender else penalties.AGAINST_TITLE
        return 0.0

    def _with_other_cases(self, genders: dict[str, str]) -> dict[str, str]:
        """Add each singular form of the titles that is not also some word's nominative."""
        oblique = {}
        for title, gender in genders.items():
            forms = self._lookup.generate(title, {NUMBER: SINGULAR}, pos="NOUN", guess=False)
            for form in forms:
                if form.text not in genders and not self._name_words.nominatives(form.text):
                    oblique[form.text] = gender
        return genders | oblique

    def _is_unchanged_after(self, title: str, earlier_genders: set[str]) -> bool:
        """Tell whether a title stays as it is after one of the other gender.

        In пані директор, "Madam Director", the masculine second word does not decline.
        """
        if not earlier_genders:
            return False
        for reading in self._name_words.nominatives(title):
            gender = reading.features.get(GENDER)
            if gender in self._unchanged_genders and earlier_genders - {gender}:
                return True
        return False

    def _gender_shown(self, title: str, case: str) -> str:
        """Find the gender that a title's bearer must have, or give an empty text."""
        if title in self.genders:
            return self.genders[title]
        nouns = [
            reading for reading in self._name_words.readings(title, case) if reading.pos == "NOUN"
        ]
        genders = {noun.features.get(GENDER, "") for noun in nouns}
        if len(genders) != 1:
            return ""
        (gender,) = genders
        if gender not in GENDERS or gender in self._facts.generic_genders:
            return ""
        return gender

    def _decline(
        self, title: str, case: str, target: str, gender: str, may_stand_in: bool = True
    ) -> list[str]:
        """List the forms of one title, best first. If it lacks the case, another may stand in."""
        reading = self._best_reading(title, case, gender)
        if reading is None:
            return []
        if case == target:
            return [title]

        kept = selected(reading.features, GENDER, "Degree", NUMBER)
        forms = self._lookup.generate(reading.lemma, kept | {CASE: target}, pos=reading.pos)
        texts = [form.text for form in forms if _suits_a_person(form)]
        if not texts:
            stand_in = self._facts.stand_in_cases.get(target)
            if stand_in and may_stand_in:
                return self._decline(title, case, stand_in, gender, may_stand_in=False)
            texts = [form.text for form in forms]

        # The rules for names know which of the dictionary's endings is best for a person.
        own_gender = kept[GENDER] if kept.get(GENDER) in GENDERS else gender
        as_name = self._name_words.forms(reading.lemma, NameRole(GIVEN, own_gender), target)
        preferred = [text for text in as_name if text in texts]
        return list(dict.fromkeys([*preferred, *texts]))

    def _best_reading(self, title: str, case: str, gender: str) -> Reading | None:
        """Read a title as a noun or adjective, at best an animate one of the person's gender."""
        request = self._lookup.requests.get({CASE: case, NUMBER: SINGULAR}, None, True)
        readings = self._lookup.read(title, request)
        nominals = [reading for reading in readings if reading.pos in ("NOUN", "ADJ")]
        gendered = [reading for reading in nominals if reading.features.get(GENDER) in GENDERS]

        def rank(reading: Reading) -> tuple[bool, bool]:
            features = reading.features
            return features.get(ANIMACY) == INANIMATE, features.get(GENDER) != gender

        return min(gendered or nominals, key=rank, default=None)


def _suits_a_person(form: Reading) -> bool:
    """Tell whether a form is standard, and is not proper to things."""
    return form.weight < MARKED_COST and form.features.get(ANIMACY) != INANIMATE
