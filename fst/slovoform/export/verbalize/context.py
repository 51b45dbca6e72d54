"""What the words on each side of a number say of its cell, as weighted acceptors.

They stand in for the context model. The word before is known by the table of government. The word
after is known by its form if the tables list it, and else by its ending.
"""

import functools
import math
from collections import Counter, defaultdict
from collections.abc import Iterable

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.export.verbalize.numbers import ROUND, keeping
from slovoform.phrases.numerals.words import ORDINAL
from slovoform.readings import Reading
from slovoform.speech.verbalize.tables import ANY_WORD
from slovoform.speech.verbalize.verbalizer import Verbalizer
from slovoform.speech.verbalize.wording import Language

WORD = 40.0
"""The cost of a word that is left as it is, whether or not a number looks at it."""
DECIMAL, YEAR = "0.1", "year"
_UNGOVERNED, _UNLISTED_CASE, _LATER_CASE = 6.0, 3.0, 0.6
_ENDINGS = {4: 0.8, 3: 1.5, 2: 3.5, 1: 6.0}
"""The cost of knowing a word by so many of its last letters."""
_AS_ORDINAL, _AS_RANKED, _AS_YEAR, _MODIFIER = 2.0, -0.5, -3.0, -2.0

Place = tuple[str, str, str]
"""A class of numbers or ORDINAL or YEAR, a case, and a gender."""


def cost(weight: float) -> Fst:
    return automata.path(weight=weight)


class Contexts:
    def __init__(self, language: Language, verbalizer: Verbalizer, classes: Iterable[str]) -> None:
        self._language, self._tables = language, verbalizer.tables
        self._wording, self._classes = verbalizer.wording, [*classes, ROUND, DECIMAL]
        self._letters = keeping(language.archive.conventions.alphabet.replace("-", "")).plus
        self._forms: dict[Place, dict[str, float]] = defaultdict(dict)
        self._counts: dict[str, Counter[Place]] = defaultdict(Counter)
        self._adjective_endings: set[str] = set()
        self._governing = functools.cache(self._forms_of)
        self.after = functools.cache(self._after)
        words = self._tables.words
        for lemma in dict.fromkeys([*words["counted"], *words["ordinal"], *words["label"]]):
            for form in language.paradigm(lemma, guess=False):
                if form.features.get("Case") in self._tables.cases and form.lemma == lemma:
                    self._learn(form)
        self.genders = sorted({gender for _, _, gender in self._forms})

    def _learn(self, form: Reading) -> None:
        own, words = form.features, self._tables.words
        if form.pos == "ADJ":
            self._adjective_endings.add(form.text[-2:])
        if "Abbr" in own or "Style" in own or "Gender" not in own:
            return
        places = {
            (kind, cell.case, own["Gender"]): 0.0
            for kind in self._classes
            for cell in self._wording.agreement.cardinals(kind, form)
        }
        if own.get("Number") == "Sing":
            ranked = form.lemma in words["ordinal"]
            places[ORDINAL, own["Case"], own["Gender"]] = _AS_RANKED if ranked else _AS_ORDINAL
        if form.lemma in words["year"] and (own["Number"] == "Sing" or own["Case"] != "Gen"):
            self._forms[YEAR, own["Case"], own["Gender"]][form.text] = WORD + _AS_YEAR
        for place, weight in places.items():
            self._forms[place][form.text] = WORD + weight
            for length in _ENDINGS:
                self._counts[form.text[-length:]][place] += len(form.text) > length

    def _after(self, place: Place) -> Fst:
        """A space, perhaps an adjective, and a noun that fits the place."""
        endings = {}
        for ending, counts in self._counts.items():
            if counts[place]:
                most = max(count for other, count in counts.items() if other[0] == place[0])
                rarity = math.log(most / counts[place]) + _AS_ORDINAL * (place[0] == ORDINAL)
                endings[ending] = WORD + _ENDINGS[len(ending)] + rarity
        noun = keeping(self._forms[place]) | self._letters + keeping(endings)
        adjective = keeping(dict.fromkeys(self._adjective_endings, WORD + _MODIFIER))
        space = keeping(" \u00a0")
        return (space + (self._letters + adjective + space).ques + noun).rmepsilon()

    def before(self, column: str, case: str) -> Fst:
        """A word that governs the case, or at a cost nothing."""
        tables, costs = self._tables, {}
        for word, row in tables.government.items():
            if case in row[column] and word.islower():
                for form in self._governing(word):
                    # "Together with" must beat "with", and "of over" the word "over" alone.
                    weight = WORD + (WORD - 1) * form.count(" ") + (word in tables.words["about"])
                    weight += _LATER_CASE * row[column].index(case)
                    costs[form] = costs[form.capitalize()] = weight
        about = keeping({f"{word} ": WORD for word in tables.words["about"]})
        usual = tables.government[ANY_WORD][column]
        lag = _LATER_CASE * usual.index(case) if case in usual else _UNLISTED_CASE
        return keeping(costs) + keeping(" \u00a0") + about.ques | cost(_UNGOVERNED + lag)

    def _forms_of(self, word: str) -> set[str]:
        readings = [] if " " in word else self._language.analyze(word, guess=False)
        if not readings or readings[0].pos not in ("VERB", "NOUN", "ADJ"):
            return {word}
        forms = self._language.paradigm(word, pos=readings[0].pos, guess=False)
        return {word, *(form.text for form in forms if " " not in form.text)}
