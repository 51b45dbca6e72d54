"""Put a word into another form, and change as few of its other features as may be."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.features import POS, Features
from slovoform.lookup.inflection import tag_of, unnamed, word_of
from slovoform.lookup.ranking import WEIGHT_DIGITS, without_duplicates
from slovoform.lookup.requests import FormsOf, added_features
from slovoform.readings import MARKED_COST, Reading


class _FormDistance(NamedTuple):
    """How far a form is from a reading. An earlier field outweighs all later ones."""

    changes: int
    """How many features have another value, though the caller did not name them."""
    is_other_lemma: bool
    unusual: int
    """How many such features get a value that neither the reading nor a usual headword has."""
    unshared: int
    """How many such features only one of the two has."""


class _RankedForm(NamedTuple):
    """A form that is the nearest to one of the word's readings."""

    form: Reading
    changes: int
    weight: float
    """The reading's weight, plus how far the form is behind the best one for that reading."""


def reinflect(
    readings: Sequence[Reading], wanted: Features, forms_of: FormsOf, conventions: Conventions
) -> list[Reading]:
    """Find the forms with the wanted features that are nearest to any reading of a word.

    Args:
        forms_of: Gives a lemma's forms that have the wanted features.

    Returns:
        The forms with the fewest changes, best first.
    """
    unasked = set(added_features(conventions)) - wanted.keys()
    ranked: list[_RankedForm] = []
    for reading in readings:
        forms = forms_of(reading.lemma) or forms_of(reading.base or "")
        ranked += _Origin(reading, wanted, unasked, conventions).nearest(forms)
    fewest_changes = min((item.changes for item in ranked), default=0)
    ranked.sort(key=lambda item: item.weight)
    return without_duplicates(
        item.form._replace(weight=round(item.weight, WEIGHT_DIGITS))
        for item in ranked
        if item.changes == fewest_changes
    )


class _Origin:
    """A reading that is to be put into another form. It measures how far each form is from it."""

    def __init__(
        self, reading: Reading, wanted: Features, unasked: set[str], conventions: Conventions
    ) -> None:
        self._reading = reading
        self._wanted = wanted
        self._conventions = conventions
        self._not_to_add = unasked - reading.features.keys()
        """The names of the features that would change the word's meaning, as a negation does."""
        self._to_keep = unnamed(reading, wanted, conventions)
        self._constant = word_of(reading, conventions).features.keys() & self._to_keep.keys()
        """The names of the features to keep that no form of this word changes."""
        self._constant_beside_pos = self._constant - {POS}
        inflecting = conventions.inflecting.get(reading.pos, ())
        self._marks = {
            (name, value)
            for name, value in reading.features.items()
            if name in inflecting and name not in self._to_keep and name not in wanted
        }
        """The marking features that the word inflects for. They are kept too: него gives нему."""

    def nearest(self, forms: list[Reading]) -> list[_RankedForm]:
        """Pick the forms that are at the least distance, and weigh them."""
        distances = {}
        for form in forms:
            distance = self._distance_to(form)
            if distance is not None:
                distances[form] = distance
        if not distances:
            return []
        least = min(distances.values())
        # Forms that differ from the nearest only in such values follow it, as читала does читав.
        nearest = [
            form
            for form, distance in distances.items()
            if distance._replace(unusual=least.unusual) == least
        ]
        lowest_weight = min(map(self._unmarked_weight, nearest))
        return [
            _RankedForm(form, least.changes, self._reading.weight + form.weight - lowest_weight)
            for form in nearest
        ]

    def _distance_to(self, form: Reading) -> _FormDistance | None:
        """Measure the distance to a form. None is for a word that means something else."""
        to_keep = self._to_keep
        features = unnamed(form, self._wanted, self._conventions)
        if not self._not_to_add.isdisjoint(features):
            return None
        shared = to_keep.keys() & features.keys()
        changed = {name for name in shared if to_keep[name] != features[name]}
        is_other_lemma = form.lemma != self._reading.lemma
        if is_other_lemma and form.base and self._constant_beside_pos:
            # A negated adjective has a verb as its base, but keeps none of the verb's features.
            if self._constant_beside_pos.isdisjoint(features):
                return None
        if is_other_lemma and (form.base or self._reading.base):
            # A participle belongs to its verb, though its part of speech may be another.
            changed.discard(POS)
        # The lexicon may list a participle with another aspect than its verb has.
        is_formed_from_it = is_other_lemma and form.base == self._reading.lemma
        if not is_formed_from_it and not changed.isdisjoint(self._constant):
            return None
        unshared = to_keep.keys() ^ features.keys()
        lost_marks = self._marks - form.features.items()
        unusual = self._count_unusual(features)
        return _FormDistance(len(changed), is_other_lemma, unusual, len(unshared) + len(lost_marks))

    def _count_unusual(self, features: Mapping[str, str]) -> int:
        """Count a form's values that are new to the reading, and are not a usual headword's."""
        count = 0
        for name, usual in self._conventions.headword_defaults.items():
            value = features.get(name)
            if value and value != self._to_keep.get(name) and value not in usual.split("|"):
                count += 1
        return count

    def _unmarked_weight(self, form: Reading) -> float:
        """Find the weight that a form has without the cost of being marked."""
        if self._conventions.is_marked(tag_of(form)):
            return form.weight - MARKED_COST
        return form.weight
