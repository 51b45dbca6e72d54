"""Decline one word of a name, by the dictionary and the companion grammar `names`."""

import functools
import math
from collections.abc import Callable

from slovoform.lookup.word_lookup import WordLookup
from slovoform.readings import MARKED_COST, Reading

NOMINATIVE = "Nom"
GIVEN, PATRONYMIC, SURNAME = KINDS = "Giv", "Pat", "Sur"
GENDERS = "Masc", "Fem"
ROLES = [(kind, gender) for kind in KINDS for gender in GENDERS]
PLACE_OF = {role: place for place, role in enumerate(ROLES)}
REMEMBERED = 1 << 15

Costs = tuple[float, ...]
"""For each of ROLES, how unlikely a word is to have it."""
Query = Callable[[str], list[Reading]]

UNLISTED = {GIVEN: 5.0, PATRONYMIC: 0.5, SURNAME: 2.0}
"""A dictionary has most given names, but few of all surnames."""
_UNCHANGED = 1.0
"""A form more often comes from a given name that declines than from one that does not."""
_RARITY, _MOST_RARITY = 0.5, 3.0
"""What each unit of weight costs a listed name beside its likeliest namesake, and at the most."""


class NameWords:
    """Takes and gives folded words, and remembers its answers."""

    def __init__(self, main: WordLookup, rules: WordLookup, given: dict[str, str]) -> None:
        self.given = given
        """The given names that the dictionary does not mark, and their genders."""
        self._main, self._rules = main, rules
        self._query = functools.cache(self._make_query)
        # Readings that are kept for long slow the garbage collector down.
        self.nominatives = functools.lru_cache(64)(self._nominatives)
        self.costs = functools.lru_cache(REMEMBERED)(self._costs)
        self.forms = functools.lru_cache(REMEMBERED)(self.forms_afresh)
        self.sources = functools.lru_cache(REMEMBERED)(self._sources)
        self._choice = functools.lru_cache(REMEMBERED)(self._choose)
        self._in_nominative = self._query(main, False, NOMINATIVE)
        self._shapes = self._query(rules, True, NOMINATIVE)

    def readings(self, word: str, case: str | None = None) -> list[Reading]:
        """What the dictionary makes of the word, if it is typed with a capital."""
        return self._query(self._main, False, case)(word.capitalize())

    def _make_query(
        self,
        lookup: WordLookup,
        generates: bool,
        case: str | None,
        role: tuple[str, str] | None = None,
    ) -> Query:
        """Goes straight to the walker, as the word is clean and no phrase or acronym."""
        wanted = {"Case": case} if case else {}
        if case and lookup is self._main:
            wanted["Number"] = "Sing"
        if role:
            wanted["NameType"], wanted["Gender"] = role
        request = lookup.requests.get(wanted, None, lookup is self._rules)
        walk = lookup.walker.generate if generates else lookup.walker.analyze
        allowed, flags = request.allowed, request.flags
        return lambda word: walk(word, allowed, flags)

    def _nominatives(self, word: str) -> list[Reading]:
        return self._in_nominative(word.capitalize())

    def _costs(self, word: str) -> Costs:
        """Of a word in the nominative."""
        listed: dict[tuple[str, str | None], float] = {}
        best = None
        for reading in self.nominatives(word):
            if (kind := reading.features.get("NameType")) in KINDS:
                best = reading.weight if best is None else best
                # That a surname is listed for one gender says little about the other.
                role = kind, None if kind == SURNAME else reading.features.get("Gender")
                if role not in listed:
                    listed[role] = min(round(reading.weight - best) * _RARITY, _MOST_RARITY)
        if word in self.given:
            listed[GIVEN, self.given[word]] = 0.0
        costs = [math.inf] * len(ROLES)
        for _, _, _, features, _, weight, _, _ in reversed(self._shapes(word)):
            its_role = kind, _ = features["NameType"], features["Gender"]
            if its_role in listed:
                costs[PLACE_OF[its_role]] = listed[its_role]
            else:
                costs[PLACE_OF[its_role]] = weight + listed.get((kind, None), UNLISTED[kind])
        return tuple(costs)

    def forms_afresh(self, word: str, role: tuple[str, str], case: str) -> tuple[str, ...]:
        """The forms of a nominative in one case, best first. `forms` remembers them."""
        made = self._query(self._rules, True, case, role)(word)
        if not made:
            return ()
        known = self.nominatives(word)
        is_open = known and "Overrules" not in made[0].features
        listed = self._listed(known, role, case) if is_open else []
        if len(made) == 1:
            ruled = [made[0].text]
        else:
            choices: dict[str | None, list[str]] = {None: []}
            for form in made:
                choices.setdefault(form.features.get("Choice"), []).append(form.text)
            ruled = choices[None]
            if len(choices) > 1 and listed:
                ruled = next((texts for texts in choices.values() if listed[0] in texts), ruled)
            elif len(choices) > 1 and known:
                ruled = choices.get(self._choice(word, role, bool(is_open)), ruled)
        if not listed or listed == ruled:
            return tuple(ruled)
        others = [form for form in listed if form not in ruled]
        if len(others) == len(listed):
            return tuple(listed)
        # The two agree, so the rules settle the order. A declined name is not also left as it is.
        return (*ruled, *[form for form in others if form != word])

    def _listed(self, known: list[Reading], role: tuple[str, str], case: str) -> list[str]:
        for reading in known:
            if _role_of(reading) == role:
                forms = self._query(self._main, True, case, role)(reading.lemma)
                usual = [form.text.lower() for form in forms if form.weight < MARKED_COST]
                return usual if len(usual) < 2 else list(dict.fromkeys(usual))
        return []

    def _choose(self, word: str, role: tuple[str, str], trusts_names: bool) -> str | None:
        """The rules' choice that a namesake in the dictionary follows. The first wins a tie."""
        known = self.nominatives(word)
        namesakes = [reading for reading in known if trusts_names or reading.pos != "PROPN"]
        namesakes = namesakes or known
        identities = {(r.lemma, r.pos, _role_of(r)) for r in namesakes}
        followed: dict[str | None, set[str]] = {None: set()}
        for form in self._query(self._rules, True, None, role)(word):
            case = form.features["Case"]
            for other in self._query(self._main, False, case)(form.text):
                is_same = other.text.lower() == form.text
                if is_same and (other.lemma, other.pos, _role_of(other)) in identities:
                    followed.setdefault(form.features.get("Choice"), set()).add(case)
        return max(followed, key=lambda choice: len(followed[choice]))

    def _sources(self, word: str, case: str) -> tuple[Costs, tuple[str, ...]]:
        """For each role, the cost of the likeliest nominative of a form, and that nominative."""
        if case == NOMINATIVE:
            return self.costs(word), (word,) * len(ROLES)
        candidates = [r.lemma for r in self._query(self._rules, False, case)(word)]
        candidates += [r.lemma.lower() for r in self.readings(word, case) if r.pos == "PROPN"]
        costs, found = [math.inf] * len(ROLES), [word] * len(ROLES)
        loose = self._main.tokens.conventions.alternates
        for candidate in dict.fromkeys(candidates):
            for place, cost in enumerate(self.costs(candidate)):
                cost += _UNCHANGED * (candidate == word and ROLES[place][0] == GIVEN)
                if cost < costs[place] and any(
                    is_typed_for(word, form, loose)
                    for form in self.forms(candidate, ROLES[place], case)
                ):
                    costs[place], found[place] = cost, candidate
        return tuple(costs), tuple(found)


def _role_of(reading: Reading) -> tuple[str | None, str | None]:
    return reading.features.get("NameType"), reading.features.get("Gender")


def is_typed_for(typed: str, form: str, loose: dict[str, str]) -> bool:
    return typed == form or len(typed) == len(form) == shared_start(typed, form, loose)


def shared_start(typed: str, form: str, loose: dict[str, str]) -> int:
    """How many letters agree, where a typed letter may stand for its `loose` counterpart."""
    length = 0
    for ours, theirs in zip(typed, form, strict=False):
        if ours != theirs and loose.get(ours) != theirs:
            break
        length += 1
    return length
