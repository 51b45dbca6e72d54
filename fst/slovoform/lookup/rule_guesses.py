"""Give a lemma that the lexicon lacks the forms that the grammar's rules build for it.

Word formation explains the new verb залайкати (to like a post) by лайкати, and the search ends in
that tier. But its participles come from the rules, whose guesses are the last tier. Where both fill
one cell, the rules know more: they make заскамлено of заскамити (to scam), where analogy with
забити (to kill) makes the non-word заскамито.
"""

from collections.abc import Mapping

from slovoform.conventions import Conventions
from slovoform.labels import RULE_GUESSES, LabelTable
from slovoform.lookup.inflection import word_of
from slovoform.lookup.ranking import Cell, by_weight, cell_of, with_cost, without_duplicates
from slovoform.lookup.requests import Request
from slovoform.lookup.walker import tables
from slovoform.lookup.walker.interface import Walker
from slovoform.readings import Reading

NEW_SOURCES = ("derived", "guess")
"""The sources of the words that no lexicon has."""
_OVERRULED_COST = 1.0
"""How far a derived form is put behind the rules' other spelling of its cell. It is kept, since it
may follow an irregular base that the rules cannot see."""


class RuleGuesses:
    """Joins the rules' guesses at a new lemma to the forms that an earlier tier has for it."""

    def __init__(self, walker: Walker, labels: LabelTable, conventions: Conventions) -> None:
        self._walker = walker
        self._conventions = conventions
        self._tier = tables.tier_bit(labels, RULE_GUESSES)

    def completed(self, lemma: str, request: Request, found: list[Reading]) -> list[Reading]:
        """Add the rules' forms to those that the walker found, if the lemma is a new one."""
        if not request.flags & self._tier or request.flags & tables.EVERY_TIER:
            return found
        built = self._walker.generate(lemma, request.allowed, self._tier)
        if not built:
            return found
        # Nothing may have been found for a known lemma too, so its source must be looked up.
        paradigm = self._walker.generate(lemma, None, request.flags | tables.NO_BASE)
        if not paradigm or paradigm[0].source not in NEW_SOURCES:
            return found
        if paradigm[0].source == "derived":
            built = self._fitted_to(paradigm, lemma, built)
        return _joined(found, built)

    def _fitted_to(
        self, paradigm: list[Reading], lemma: str, built: list[Reading]
    ) -> list[Reading]:
        """Keep the rules' forms that suit a derived word, and weigh them as its forms are weighed.

        The rules guess at what a word does not inflect for, such as its aspect. A guess is kept if
        word formation bears it out, or if it is the rules' likeliest.
        """
        likeliest = self._walker.generate(lemma, None, self._tier)[0]
        derived_words = {word_of(form, self._conventions).features for form in paradigm}
        likeliest_word = {
            name: value
            for name, value in likeliest.features.items()
            if any(name in word for word in derived_words)
        }
        cost = max(0.0, paradigm[0].weight - likeliest.weight)
        fitted = []
        for form in built:
            is_borne_out = any(_is_compatible(form, word) for word in derived_words)
            if is_borne_out or _is_compatible(form, likeliest_word):
                fitted.append(with_cost(form, cost))
        return fitted


def _is_compatible(form: Reading, word: Mapping[str, str]) -> bool:
    """Tell whether a form has no other value for any feature of a word, whatever its class."""
    return all(word.get(name, value) == value for name, value in form.features.items())


def _joined(found: list[Reading], built: list[Reading]) -> list[Reading]:
    """Merge forms with those that the rules built, which come first in every cell that they fill.

    A form that both have keeps the source that it was found with, and the lower weight.
    """
    built_weights = {(form.text, cell_of(form)): form.weight for form in reversed(built)}
    built_cells = set(map(cell_of, built))
    kept = []
    rivals = []
    for form in found:
        built_weight = built_weights.get((form.text, cell_of(form)))
        if built_weight is not None:
            kept.append(form._replace(weight=min(form.weight, built_weight)))
        elif cell_of(form) not in built_cells:
            kept.append(form)
        elif form.source != "guess":
            rivals.append(form)
    forms = by_weight(without_duplicates(kept + built))

    best_weights: dict[Cell, float] = {cell_of(form): form.weight for form in reversed(forms)}
    for rival in rivals:
        cost = max(0.0, best_weights[cell_of(rival)] + _OVERRULED_COST - rival.weight)
        forms.append(with_cost(rival, cost))
    return by_weight(forms)
