"""Make the forms of an acronym that the lexicon lacks, after the words of `acronyms like`."""

import functools

from slovoform.conventions import Conventions
from slovoform.features import POS, Features
from slovoform.lookup.ranking import WEIGHT_DIGITS, by_weight, from_fields, with_cost
from slovoform.lookup.tokens.acronyms.dictionary import AcronymDictionary
from slovoform.readings import Reading

_UNKNOWN_ACRONYM_WEIGHT = 16.0
"""The weight of the best form of an acronym that the lexicon lacks: that of a rather rare word."""
_ANY_LETTER = ""
"""The key of the model for the last letters that have none of their own."""
_MOST_CACHED_REQUESTS = 256
"""A program asks for few sets of features, so this only bounds the memory of an odd one."""


class ModelWords:
    """Holds the endings of the model words, each as a `Reading` whose text is the ending alone.

    The methods take the features that the caller has `wanted`, and the `source` of their results.
    """

    def __init__(self, conventions: Conventions, dictionary: AcronymDictionary) -> None:
        self._conventions = conventions
        self._dictionary = dictionary
        self._bare_cells = functools.lru_cache(_MOST_CACHED_REQUESTS)(self._find_bare_cells)

    @functools.cached_property
    def endings(self) -> dict[str, list[Reading]]:
        """The endings of all the models, by their text. The empty one is left out."""
        found: dict[str, list[Reading]] = {}
        for endings in self._endings_by_model.values():
            for ending in endings:
                found.setdefault(ending.text, []).append(ending)
        found.pop("", None)
        return found

    def bare_forms(self, stem: str, wanted: Features, source: str, cost: float) -> list[Reading]:
        """Fill every cell with the unchanged acronym. With no model, there is only one cell."""
        pos = self._pos(wanted, usual=self._dictionary.parts_of_speech[0])
        forms = []
        for features, model_weight in self._bare_cells(wanted).items():
            weight = round(model_weight + cost, WEIGHT_DIGITS)
            forms.append(
                from_fields(Reading, (stem, stem, pos, features, None, weight, source, ()))
            )
        if forms:
            return forms
        features = Features(self._dictionary.features)
        return [Reading(stem, stem, pos, features, None, _UNKNOWN_ACRONYM_WEIGHT, source, ())]

    def declined_forms(
        self, stem: str, last_letter: str, wanted: Features, source: str, cost: float
    ) -> list[Reading]:
        """Give an acronym each ending of the model for its last letter."""
        models = self._conventions.acronym_models
        model = models.get(last_letter, models.get(_ANY_LETTER, ""))
        return [
            self._with_ending(stem, "", with_cost(ending, cost), wanted, source)
            for ending in self._endings_by_model.get(model, ())
        ]

    def readings(
        self, stem: str, link: str, ending: str, wanted: Features, source: str
    ) -> list[Reading]:
        """Read an acronym with one of `endings`: once for each cell in which any model has it."""
        first_in_cell = {form.features: form for form in reversed(self.endings[ending])}
        return by_weight(
            [self._with_ending(stem, link, form, wanted, source) for form in first_in_cell.values()]
        )

    def _with_ending(
        self, stem: str, link: str, ending: Reading, wanted: Features, source: str
    ) -> Reading:
        """Join an acronym to an ending, whose features and weight it takes."""
        text = stem + link + ending.text
        pos = self._pos(wanted, usual=self._dictionary.parts_of_speech[-1])
        features = Features(ending.features | self._dictionary.features)
        weight = round(ending.weight, WEIGHT_DIGITS)
        return Reading(text, stem, pos, features, None, weight, source, ())

    def _pos(self, wanted: Features, usual: str) -> str:
        """Choose the part of speech: the wanted one, if an acronym may have it."""
        return wanted[POS] if wanted.get(POS) in self._dictionary.parts_of_speech else usual

    def _find_bare_cells(self, wanted: Features) -> dict[Features, float]:
        """Find the features and the weight of each cell of the general model.

        Nothing shows a bare acronym's gender and the like, so they are whatever the caller says.
        """
        model = self._conventions.acronym_models.get(_ANY_LETTER, "")
        weights: dict[Features, float] = {}
        for ending in self._endings_by_model.get(model, ()):
            inflecting = self._conventions.inflecting.get(ending.pos, ending.features)
            cell = {name: value for name, value in ending.features.items() if name in inflecting}
            for name in ending.features:
                if name in wanted and name not in inflecting:
                    cell[name] = wanted[name]
            weights.setdefault(Features(cell | self._dictionary.features), ending.weight)
        return weights

    @functools.cached_property
    def _endings_by_model(self) -> dict[str, list[Reading]]:
        """The endings of each model word, best first."""
        models = dict.fromkeys(self._conventions.acronym_models.values())
        return {model: self._endings_of(model) for model in models}

    def _endings_of(self, model: str) -> list[Reading]:
        """Cut the endings from the standard forms of a model word that start with its lemma."""
        forms = [
            form
            for form in self._dictionary.paradigm(model)
            if form.lemma == model
            and form.pos in self._dictionary.parts_of_speech
            and form.text.startswith(model)
            and not self._conventions.is_marked(form.features)
        ]
        endings = []
        for form in forms:
            # How common the model word is does not matter, but how common each of its cells is.
            weight = _UNKNOWN_ACRONYM_WEIGHT + form.weight - forms[0].weight
            endings.append(form._replace(text=form.text[len(model) :], weight=weight))
        return endings
