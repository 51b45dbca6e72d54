"""Choose among a noun's rival forms by the words around it.

Ukrainian апарат has the genitive апарата when it is a device, and апарату when it is an
institution. The word alone gives the commoner first, but in телефонний апарат "telephone set" the
adjective tells the sense. The rows of the role `sense` say which words do that.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from slovoform.features import Features, agrees
from slovoform.lookup.inflection import tag_of
from slovoform.lookup.ranking import by_weight, with_cost
from slovoform.readings import Reading

_SENSE_LEAD = 3.0
"""How far the form of another sense is put behind. It is kept, but is no longer a near rival."""


class Sense(NamedTuple):
    """When a form of a noun is the right one."""

    cell: Features
    """The features in which the noun's senses are spelt differently."""
    neighbours: frozenset[str]
    """The lemmas of the words that show the sense, in small letters."""


Senses = Mapping[str, Sequence[Sense]]
"""The senses that each form stands for, by its text in small letters."""


def by_sense(
    forms: Sequence[Reading], neighbours: Iterable[Reading], senses: Senses
) -> list[Reading]:
    """Put first, in its cell, the form whose sense the most neighbours show.

    That form takes the lowest weight of its cell, so the cell keeps its place among the others. If
    the neighbours tell nothing, or are evenly divided, the forms stay as they are.

    Args:
        forms: The forms of a phrase's head, best first.
        neighbours: Readings of the words that stand near the head.
        senses: `PhraseFacts.senses`.
    """
    lemmas = {reading.lemma.lower() for reading in neighbours}
    votes = {form: _count_votes(form, lemmas, senses) for form in forms}
    if not any(votes.values()):
        return list(forms)

    reweighed = []
    for form in forms:
        rivals = [other for other in forms if _is_same_cell(form, other)]
        most_votes = max(votes[rival] for rival in rivals)
        winners = [rival for rival in rivals if votes[rival] == most_votes]
        lowest_weight = rivals[0].weight
        if form in winners:
            cost = lowest_weight - winners[0].weight
        else:
            cost = max(0.0, lowest_weight + _SENSE_LEAD - form.weight)
        reweighed.append(with_cost(form, cost))
    return by_weight(reweighed)


def _count_votes(form: Reading, lemmas: set[str], senses: Senses) -> int:
    """Count the lemmas that show a sense of this form."""
    showing: set[str] = set()
    for sense in senses.get(form.text.lower(), ()):
        if agrees(sense.cell, tag_of(form)):
            showing |= sense.neighbours & lemmas
    return len(showing)


def _is_same_cell(form: Reading, other: Reading) -> bool:
    """Tell whether two forms differ at most in their spelling."""
    return (form.lemma, form.pos, form.features) == (other.lemma, other.pos, other.features)
