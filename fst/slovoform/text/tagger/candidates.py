"""The readings that a token may have in its sentence, which can be more than it has alone.

A capital inside a sentence tells of a name, and a full stop in the next token of an abbreviation.
The dictionary cannot list these, nor the gender of a new acronym. Names of features are those of
Universal Dependencies, and their values are those of the grammar's `cells`.
"""

import functools
from collections.abc import Iterator, Sequence

from slovoform.features import Features, agrees
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading

_NAME, _NOUN, _STOP = "PROPN", "NOUN", "."
_OPENERS = frozenset('«„“"(,')
"""After these, as after a word, a capital seldom just starts the sentence."""
_ABBREVIATED, _NO_FEATURES = {"Abbr": "Yes"}, Features()
_SURNAME = {"NameType": "Sur"}
_MOST_WORDS, _NAMES_A_WORD = 1 << 12, 12
_LAG, _INITIAL_WEIGHT = 3.0, 14.0


class Candidates:
    def __init__(self, morphology: Lookup) -> None:
        self._analyze_many, self._is_listed = morphology.analyze_many, morphology.is_listed
        self._conventions = conventions = morphology.archive.conventions
        self._cases, self._genders = self._values("Case"), self._values("Gender")
        self._has_names = bool(conventions.capitals)
        self._capitalised = functools.lru_cache(_MOST_WORDS)(self._with_capital)
        self._stopped = functools.lru_cache(_MOST_WORDS)(self._with_stop)

    def lattice(self, words: Sequence[str]) -> list[list[Reading]]:
        """A word with no reading gets one that says nothing of it."""
        lattice = self._analyze_many(words)
        if not all(lattice):
            lattice = [
                readings or [Reading(word, word, "X", _NO_FEATURES, None, 0.0, "none", ())]
                for word, readings in zip(words, lattice, strict=True)
            ]
        for at in [at for at, word in enumerate(words) if not word.islower()]:
            word, before = words[at], words[at - 1] if at else ""
            if word == _STOP and before.isalpha():
                after = words[at + 1] if at + 1 < len(words) else ""
                lattice[at - 1] = self._before_stop(before, lattice[at - 1], after)
            elif self._has_names and word[:1].isupper() and lattice[at][0].source != "none":
                is_inside = before[-1:].isalnum() or before in _OPENERS
                lattice[at] = self._capitalised(word, is_inside)
        return lattice

    def _before_stop(self, word: str, own: list[Reading], after: str) -> list[Reading]:
        if not (shortened := self._stopped(word)):
            return own
        if word.isupper():
            return shortened + own if after else own + shortened
        goes_on = after[:1].islower() or after[:1].isdigit() or after == ","
        return shortened if goes_on or own[0].source != "lexicon" else own + shortened

    def _with_stop(self, word: str) -> list[Reading]:
        """Its readings as an initial, or as an abbreviation that is listed with its full stop."""
        if len(word) == 1 and word.isupper() and self._has_names:
            return [item._replace(text=word) for item in self._initial(word + _STOP)]
        if not self._is_listed(word + _STOP):
            return []
        return [
            item._replace(text=item.text.removesuffix(_STOP))
            for item in self._analyze_many([word + _STOP], guess=False)[0]
            if item.text.endswith(_STOP) and item.source == "lexicon"
        ]

    def _with_capital(self, word: str, is_inside: bool) -> list[Reading]:
        own = self._analyze_many([word])[0]
        if word[1:] == _STOP:
            return _joined(self._initial(word), own)
        if self._conventions.acronym and _is_bare_acronym(own[0]):
            return self._with_genders(own)
        if not word.istitle():
            return own
        more = list(self._unchanged(word, own))
        if is_inside and own[0].text.islower():
            more += [
                item._replace(text=word, lemma=item.lemma.capitalize(), pos=_NAME, source="guess")
                for item in own
                if item.pos == _NOUN
            ]
            guesses = self._analyze_many([word], guess="always")[0]
            more += [item for item in guesses if item.text.istitle()][:_NAMES_A_WORD]
        return _joined(own, more)

    def _initial(self, text: str) -> list[Reading]:
        if not self._conventions.acronym or text[0].lower() not in self._conventions.alphabet:
            return []
        features = Features(_ABBREVIATED | {"Animacy": "Anim"})
        initial = Reading(text, text, _NAME, features, None, _INITIAL_WEIGHT, "rule", ())
        return list(self._in_all_cases(initial, ["Masc", "Fem"], 0.0))

    def _with_genders(self, own: list[Reading]) -> list[Reading]:
        """An acronym has the gender of its head word, and may be a name or not."""
        singular = [item for item in own if item.lemma == own[0].lemma and not _is_plural(item)]
        gendered = [
            item._replace(pos=pos, features=Features(item.features | {"Gender": gender}))
            for pos in (_NAME, _NOUN)
            for gender in self._genders
            for item in singular
            if "Gender" not in item.features and item.features.get("Case") in self._cases
        ]
        return (
            _joined(gendered, [item for item in own if item not in singular]) if gendered else own
        )

    def _unchanged(self, word: str, own: list[Reading]) -> Iterator[Reading]:
        """A foreign name may not decline, and nor may a neuter place that the dictionary has."""
        best = own[0]
        if best.source == "guess" and self._conventions.vowels:
            is_open = word[-1] in self._conventions.vowels
            name = Reading(word, word, _NAME, _NO_FEATURES, None, best.weight, "guess", ())
            yield from self._in_all_cases(name, self._genders if is_open else ["Fem"], _LAG)
        elif best.pos == _NAME and best.lemma == word and best.features.get("Gender") == "Neut":
            yield from self._in_all_cases(best._replace(source="guess"), ["Neut"], _LAG)
        elif agrees(_SURNAME, best.features) and best.lemma == word:
            # One that does not decline for a man serves a woman too.
            cases = {item.features.get("Case") for item in own if item.lemma == word}
            if cases.issuperset(self._cases):
                yield from self._in_all_cases(best, ["Fem"], _LAG)

    def _in_all_cases(self, name: Reading, genders: list[str], lag: float) -> Iterator[Reading]:
        for gender in filter(self._genders.__contains__, genders):
            for case in self._cases:
                cell = {"Number": "Sing", "Gender": gender, "Case": case}
                yield name._replace(
                    features=Features(name.features | cell), weight=name.weight + lag
                )

    def _values(self, feature: str) -> list[str]:
        """Those that every grid with a choice of them has, which leaves out a vocative."""
        cells = (grid["cells"].get(feature, "") for grid in self._conventions.grids)
        first, *others = [values.split("|") for values in cells if "|" in values] or [[]]
        return [value for value in first if all(value in other for other in others)]


def _is_bare_acronym(reading: Reading) -> bool:
    return agrees(_ABBREVIATED, reading.features) and reading.text == reading.lemma


def _is_plural(reading: Reading) -> bool:
    return reading.features.get("Number") == "Plur"


def _joined(first: list[Reading], more: list[Reading]) -> list[Reading]:
    """Without the further readings that only repeat a word and cell."""

    def key(item: Reading) -> tuple[object, ...]:
        return item.lemma, item.pos, *map(item.features.get, ("Case", "Number", "Gender"))

    seen = set(map(key, first))
    added = {key(item): item for item in reversed(more) if key(item) not in seen}
    return first + list(reversed(added.values()))
