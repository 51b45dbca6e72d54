"""Decline one word of a name, by the dictionary and by the companion grammar `names`.

That grammar, called the rules here, guesses at any word by its end. Where an end declines in
several ways, it tells them apart by the feature `Choice`.
"""

import functools
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slovoform.lookup.requests import Request
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import CASE, GENDER, NOMINATIVE, NUMBER, SINGULAR
from slovoform.phrases.names import penalties
from slovoform.phrases.names.respelling import Respeller
from slovoform.phrases.names.roles import (
    GIVEN,
    KINDS,
    NAME_TYPE,
    ROLE_INDEX,
    ROLES,
    SURNAME,
    NameRole,
    RoleCosts,
)
from slovoform.phrases.names.tables import ListedWords
from slovoform.readings import MARKED_COST, Reading

CACHE_SIZE = 1 << 15
_RECENT_WORDS = 64
"""Readings are cached for few words, since many long-lived ones slow the garbage collector down."""

RARE_WORD = 16.0
"""The weight of a form that comes once in ten million words. Among words with capitals, a
rarer one is likelier to be a surname: Russian Лапиной, and not "with a big paw"."""
CAPITAL_OF_COMMON_WORD = 2.5
"""What lookup adds to the weight of a common word that is typed with a capital."""
_TYPICAL_END = 0.0
"""The weight that the rules give to an end which is typical of a role."""

_CHOICE = "Choice"
_OVERRULES = "Overrules"
"""The rules give this feature to a form that holds even for a name that the dictionary lists."""
_NOUN_ADVANTAGE = 1.25
"""Of the nominatives that a surname may have, the noun that the dictionary reads its form as may
cost this much more and still win. So Russian Зайца is from Заяц, "hare", though the end of Зайец is
the more usual."""


class Origins(NamedTuple):
    """For each of ROLES, the likeliest nominative of a form, and its cost."""

    costs: RoleCosts
    nominatives: tuple[str, ...]


class _DirectLookup:
    """Goes straight to a grammar's walker, since a word of a name is no phrase and no acronym.

    Args:
        with_case: The features that are asked for along with any case.
    """

    def __init__(self, lookup: WordLookup, with_case: Mapping[str, str], guesses: bool) -> None:
        self._lookup = lookup
        self._walker = lookup.walker
        self._with_case = with_case
        self._guesses = guesses
        self._request = functools.cache(self._make_request)

    def analyze(self, word: str, case: str | None) -> list[Reading]:
        request = self._request(case)
        return self._walker.analyze(word, request.allowed, request.flags)

    def generate(self, lemma: str, case: str | None, role: NameRole | None = None) -> list[Reading]:
        request = self._request(case, role)
        return self._walker.generate(lemma, request.allowed, request.flags)

    def _make_request(self, case: str | None, role: NameRole | None = None) -> Request:
        wanted = {CASE: case, **self._with_case} if case else {}
        if role:
            wanted[NAME_TYPE] = role.kind
            wanted[GENDER] = role.gender
        return self._lookup.requests.get(wanted, None, self._guesses)


class NameWords:
    """Weighs and declines folded words, and caches its answers."""

    def __init__(
        self,
        dictionary: WordLookup,
        rules: WordLookup,
        listed: ListedWords,
        respeller: Respeller,
    ) -> None:
        self._dictionary = _DirectLookup(dictionary, {NUMBER: SINGULAR}, guesses=False)
        self._rules = _DirectLookup(rules, {}, guesses=True)
        self._given_names = listed.given_names
        self._rare_surnames = listed.rare_surnames
        self._no_surnames = listed.no_surnames
        self._respeller = respeller
        self.nominatives = functools.lru_cache(_RECENT_WORDS)(self._find_nominatives)
        self.costs = functools.lru_cache(CACHE_SIZE)(self._find_costs)
        self.forms = functools.lru_cache(CACHE_SIZE)(self.uncached_forms)
        self.origins = functools.lru_cache(CACHE_SIZE)(self._find_origins)
        self.form_costs = functools.lru_cache(CACHE_SIZE)(self._find_form_costs)
        self._followed_choice = functools.lru_cache(CACHE_SIZE)(self._find_followed_choice)

    def readings(self, word: str, case: str | None = None) -> list[Reading]:
        """List what the dictionary makes of a word that is typed with a capital.

        With a case, only the readings in its singular come.
        """
        return self._dictionary.analyze(word.capitalize(), case)

    def uncached_forms(self, word: str, role: NameRole, case: str) -> tuple[str, ...]:
        """List the forms of a nominative in one case, best first."""
        guessed = self._rules.generate(word, case, role)
        if not guessed:
            return ()
        known = self.nominatives(word)
        trusts_dictionary = _OVERRULES not in guessed[0].features
        listed = self._listed_forms(known, role, case) if known and trusts_dictionary else []

        if len(guessed) == 1:
            return _merged(word, [guessed[0].text], listed)
        by_choice = _texts_by_choice(guessed)
        choice = None
        if len(by_choice) > 1 and listed:
            choice = _choice_with(listed[0], by_choice)
        elif len(by_choice) > 1 and known:
            choice = self._followed_choice(word, role, trusts_dictionary)
        return _merged(word, by_choice.get(choice, by_choice[None]), listed)

    def _find_nominatives(self, word: str) -> list[Reading]:
        """List the dictionary's readings of a word in the nominative singular."""
        return self._dictionary.analyze(word.capitalize(), NOMINATIVE)

    def _find_costs(self, word: str) -> RoleCosts:
        """Weigh each role of a nominative. A role in which the rules lack it is impossible."""
        listed = self._listed_costs(word)
        as_surname = self._cost_of_given_name_as_surname(word)
        costs = [math.inf] * len(ROLES)
        # The guesses go in reverse, so that the best one of each role is written last.
        for guess in reversed(self._rules.generate(word, NOMINATIVE)):
            kind = guess.features[NAME_TYPE]
            gender = guess.features[GENDER]
            cost = listed.get((kind, gender))
            if cost is None:
                cost = guess.weight + listed.get((kind, None), penalties.UNLISTED[kind])
            # A typical end makes a woman's surname of any given name: Russian Анна Анина.
            is_typical = guess.weight <= _TYPICAL_END and gender in self._rare_surnames
            if kind == SURNAME and not is_typical:
                cost += as_surname
            costs[ROLE_INDEX[kind, gender]] = cost
        return tuple(costs)

    def _cost_of_given_name_as_surname(self, word: str) -> float:
        """Weigh a nominative as a surname, if it is one of the given names that seldom are."""
        if word in self._no_surnames:
            return penalties.NO_SURNAME
        if self._given_names.get(word) in self._rare_surnames:
            return penalties.GIVEN_NAME_AS_SURNAME
        if not self._is_rare_surname(word):
            return 0.0
        if any(each.pos == "NOUN" and each.weight < RARE_WORD for each in self.nominatives(word)):
            return penalties.NOUN_AND_GIVEN_NAME_AS_SURNAME
        return penalties.GIVEN_NAME_AS_SURNAME

    def _is_rare_surname(self, word: str) -> bool:
        """Tell whether a nominative is chiefly a given name of a gender that gives few surnames."""
        names = [each for each in self.nominatives(word) if each.features.get(NAME_TYPE) in KINDS]
        if not names:
            return False
        kind, gender = _role_of(names[0])
        if kind != GIVEN or gender not in self._rare_surnames:
            return False
        # A listed surname pays for its rarity already. Russian Ильина is listed as both.
        return not any(each.features[NAME_TYPE] == SURNAME for each in names)

    def _listed_costs(self, word: str) -> dict[tuple[str, str | None], float]:
        """Weigh each kind and gender of name that a nominative is listed as. None is any gender."""
        costs: dict[tuple[str, str | None], float] = {}
        lowest_weight = None
        for reading in self.nominatives(word):
            kind = reading.features.get(NAME_TYPE)
            if kind not in KINDS:
                continue
            if lowest_weight is None:
                lowest_weight = reading.weight
            # That a surname is listed for one gender says little about the other.
            gender = None if kind == SURNAME else reading.features.get(GENDER)
            if (kind, gender) not in costs:
                rarity = round(reading.weight - lowest_weight) * penalties.RARITY
                costs[kind, gender] = min(rarity, penalties.HIGHEST_RARITY)
        if word in self._given_names:
            costs[GIVEN, self._given_names[word]] = 0.0
        return costs

    def _listed_forms(self, known: Sequence[Reading], role: NameRole, case: str) -> list[str]:
        """List the dictionary's standard forms of the first reading that has this role."""
        for reading in known:
            if _role_of(reading) == role:
                forms = self._dictionary.generate(reading.lemma, case, role)
                texts = [form.text.lower() for form in forms if form.weight < MARKED_COST]
                # Most cells have one form, and then need no search for repeats.
                return texts if len(texts) < 2 else list(dict.fromkeys(texts))
        return []

    def _find_followed_choice(self, word: str, role: NameRole, trusts_names: bool) -> str | None:
        """Find the choice that a homonym in the dictionary follows in the most cases.

        So the Russian surname Заяц loses its vowel as the noun заяц, "hare", does.
        The first choice wins a tie.

        Args:
            trusts_names: Whether proper names count even if there is a common word as well.
        """
        homonyms = self.nominatives(word)
        if not trusts_names:
            homonyms = [reading for reading in homonyms if reading.pos != "PROPN"] or homonyms
        identities = set(map(_identity_of, homonyms))

        cases_by_choice: dict[str | None, set[str]] = {None: set()}
        for form in self._rules.generate(word, None, role):
            case = form.features[CASE]
            for reading in self._dictionary.analyze(form.text, case):
                if reading.text.lower() == form.text and _identity_of(reading) in identities:
                    cases_by_choice.setdefault(form.features.get(_CHOICE), set()).add(case)
        return max(cases_by_choice, key=lambda choice: len(cases_by_choice[choice]))

    def _find_origins(self, word: str, case: str) -> Origins:
        """Find the likeliest nominative, in each role, that has this word as a form of the case."""
        if case == NOMINATIVE:
            return Origins(self.costs(word), (word,) * len(ROLES))

        readings = self.readings(word, case)
        nouns = _likeliest_nouns(readings)
        is_unchanged_name = bool(readings) and readings[0].lemma.lower() == word

        costs = [math.inf] * len(ROLES)
        ranks = [math.inf] * len(ROLES)
        nominatives = [word] * len(ROLES)
        for candidate in self._possible_nominatives(word, case, readings):
            for index, cost in enumerate(self.costs(candidate)):
                role = ROLES[index]
                if role.kind == GIVEN and candidate == word and not is_unchanged_name:
                    cost += penalties.UNCHANGED_GIVEN_NAME
                rank = cost
                if role.kind == SURNAME and candidate == nouns.get(role.gender):
                    rank -= _NOUN_ADVANTAGE
                if rank < ranks[index] and self._gives(candidate, role, case, word):
                    ranks[index] = rank
                    costs[index] = cost
                    nominatives[index] = candidate
        return Origins(tuple(costs), tuple(nominatives))

    def _possible_nominatives(self, word: str, case: str, readings: Sequence[Reading]) -> list[str]:
        """List the lemmas that the rules guess for a form, and the names among its readings.

        The first wins a tie. So listed given names go first, the likeliest at their head. Of the
        rest, those go first that add least to the form: Russian Лапиной is from Лапина sooner than
        from Лапиная, and Шольца from Шольц sooner than from Шолец. The form itself goes last, since
        most names decline.
        """
        given = []
        others = [reading.lemma for reading in self._rules.analyze(word, case)]
        for reading in readings:
            if reading.features.get(NAME_TYPE) == GIVEN:
                given.append(reading.lemma.lower())
            elif reading.pos == "PROPN":
                others.append(reading.lemma.lower())

        def rank(lemma: str) -> tuple[bool, int]:
            added_letters = len(lemma) - self._respeller.shared_length(word, lemma)
            return lemma == word, added_letters

        return list(dict.fromkeys(given + sorted(others, key=rank)))

    def _find_form_costs(self, word: str, case: str, seeks_nominative: bool) -> RoleCosts:
        """Weigh each role of a word whose case is only supposed.

        The costs are those of `origins`, which compare the roles of one nominative. To them is
        added how the dictionary's other readings of the word speak against this one.

        Args:
            seeks_nominative: Whether the nominative is asked for, and so is not to be expected.
        """
        origins = self.origins(word, case)
        role_costs = origins.costs
        if seeks_nominative and case == NOMINATIVE:
            role_costs = self._with_doubted_surnames(word, role_costs)
        weights = self._weights_of_names(word)
        if not weights:
            return role_costs

        lowest_weight = min(weights.values())
        is_only_oblique = not self.nominatives(word) and word not in self._given_names
        costs = []
        for role, cost, nominative in zip(ROLES, role_costs, origins.nominatives, strict=True):
            if is_only_oblique and nominative == word:
                cost += penalties.FORM_OF_ANOTHER_NAME
            if role.kind == GIVEN:
                if nominative in self._given_names and (nominative, role) not in weights:
                    cost += penalties.GIVEN_NAME_OF_TABLE
                excess = weights.get((nominative, role), lowest_weight) - lowest_weight
                if seeks_nominative or excess >= penalties.FAR_RARER:
                    cost += min(excess * penalties.RARITY, penalties.HIGHEST_RARITY)
            costs.append(cost)
        return tuple(costs)

    def _with_doubted_surnames(self, word: str, costs: RoleCosts) -> RoleCosts:
        """Add to the costs of a nominative in each role where it looks like a declined surname."""
        if any(_role_of(reading)[0] == SURNAME for reading in self.nominatives(word)):
            return costs
        guesses = self._rules.analyze(word, None)
        surnames = [guess for guess in guesses if guess.features[NAME_TYPE] == SURNAME]
        declined = [guess.weight for guess in surnames if guess.lemma != word]
        lowest_declined = min(declined, default=math.inf)

        doubted = set()
        for guess in surnames:
            is_nominative = guess.lemma == word and guess.features[CASE] == NOMINATIVE
            if is_nominative and guess.weight > _TYPICAL_END and guess.weight >= lowest_declined:
                doubted.add(_role_of(guess))
        return tuple(
            cost + penalties.SURNAME_LIKE_ANOTHER_CASE if role in doubted else cost
            for role, cost in zip(ROLES, costs, strict=True)
        )

    def _weights_of_names(self, word: str) -> dict[tuple[str, object], float]:
        """Weigh the listed names that a word is a singular form of, by nominative and role."""
        weights: dict[tuple[str, object], float] = {}
        for reading in self.readings(word):
            features = reading.features
            if features.get(NAME_TYPE) in KINDS and features.get(NUMBER) == SINGULAR:
                weights.setdefault((reading.lemma.lower(), _role_of(reading)), reading.weight)
        return weights

    def _gives(self, nominative: str, role: NameRole, case: str, word: str) -> bool:
        """Tell whether declining a nominative gives this word back."""
        forms = self.forms(nominative, role, case)
        return any(self._respeller.is_typed_for(word, form) for form in forms)


def _role_of(reading: Reading) -> tuple[str | None, str | None]:
    return reading.features.get(NAME_TYPE), reading.features.get(GENDER)


def _likeliest_nouns(readings: Sequence[Reading]) -> dict[str | None, str]:
    """Find the lemma of the first surname, or common noun that is in use, in each gender."""
    lemmas: dict[str | None, str] = {}
    for reading in readings:
        kind, gender = _role_of(reading)
        is_in_use = reading.weight - CAPITAL_OF_COMMON_WORD <= RARE_WORD
        if (reading.pos == "NOUN" and is_in_use) or kind == SURNAME:
            lemmas.setdefault(gender, reading.lemma.lower())
    return lemmas


def _identity_of(reading: Reading) -> tuple[object, ...]:
    """Give a key that the forms of one word share, and its homonyms do not."""
    return reading.lemma, reading.pos, _role_of(reading)


def _texts_by_choice(forms: Sequence[Reading]) -> dict[str | None, list[str]]:
    """Group the rules' forms by their choice. The first choice is None, and is always there."""
    texts: dict[str | None, list[str]] = {None: []}
    for form in forms:
        texts.setdefault(form.features.get(_CHOICE), []).append(form.text)
    return texts


def _choice_with(text: str, by_choice: Mapping[str | None, list[str]]) -> str | None:
    """Find the first choice that has this form. If none has, give the first choice."""
    for choice, texts in by_choice.items():
        if text in texts:
            return choice
    return None


def _merged(nominative: str, guessed: list[str], listed: list[str]) -> tuple[str, ...]:
    """Combine the forms of one cell that the rules guess with those that the dictionary lists."""
    if not listed or listed == guessed:
        return tuple(guessed)
    only_listed = [form for form in listed if form not in guessed]
    if len(only_listed) == len(listed):
        return tuple(listed)  # The two have nothing in common, and the dictionary wins.
    # They agree, so the rules settle the order. A declined name is not also left as it is.
    return (*guessed, *[form for form in only_listed if form != nominative])
