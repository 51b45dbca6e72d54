"""Choose among a word's forms: which belong together, and which is the nearest to a given one."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from slovoform.conventions import Conventions
from slovoform.features import POS, Features, Inventory, cell_order
from slovoform.readings import MARKED_COST, Reading

_RIVAL = 1.5
"""How far behind the best guess at a cell another is still given."""


def tag_of(reading: Reading) -> dict[str, str]:
    return {POS: reading.pos, **reading.features}


def word_of(reading: Reading, conventions: Conventions) -> tuple[str, Features]:
    """What the forms of one word share: the lemma, and the features that do not inflect."""
    inflecting = conventions.inflecting.get(reading.pos, reading.features)
    kept = {
        name: value
        for name, value in tag_of(reading).items()
        if name not in inflecting and not conventions.is_marked({name: value})
    }
    return reading.lemma, Features(kept)


def by_word(forms: Iterable[Reading], conventions: Conventions) -> list[list[Reading]]:
    words = defaultdict(list)
    for form in forms:
        words[word_of(form, conventions)].append(form)
    return list(words.values())


def in_cell_order(
    forms: Iterable[Reading], inventory: Inventory, conventions: Conventions
) -> list[Reading]:
    def cell(form: Reading) -> list[int]:
        return cell_order(unnamed(form, Features(), conventions), inventory)

    return [form for word in by_word(forms, conventions) for form in sorted(word, key=cell)]


def best_of_each_cell(forms: Sequence[Reading]) -> list[Reading]:
    """Of forms that come best first, keep the listed ones, and guesses for the other cells."""
    first = {form[2:4]: form for form in reversed(forms)}
    return [
        form
        for form in forms
        if form.source != "guess"
        or (first[form[2:4]].source == "guess" and form.weight <= first[form[2:4]].weight + _RIVAL)
    ]


def inflect(
    readings: Sequence[Reading],
    wanted: Features,
    forms_of: Callable[[str], list[Reading]],
    conventions: Conventions,
) -> list[Reading]:
    """`forms_of` gives a lemma's forms that have the wanted features."""
    ranked: list[tuple[int, float, Reading]] = []
    for reading in readings:
        own = unnamed(reading, wanted, conventions)
        classifying = word_of(reading, conventions)[1].items() & own.items()
        # A mark that the word inflects for is kept like any other feature.
        inflecting = conventions.inflecting.get(reading.pos, ())
        variant = {
            (name, value)
            for name, value in reading.features.items()
            if name in inflecting and name not in own and name not in wanted
        }
        distances = {}
        for form in forms_of(reading.lemma) or forms_of(reading.base or ""):
            other = unnamed(form, wanted, conventions)
            changed = {name for name in own.keys() & other.keys() if own[name] != other[name]}
            # A negated adjective has a verb as its base, but keeps none of the verb's features.
            marks = {name for name, _ in classifying} - {POS}
            if form.lemma != reading.lemma and form.base and marks and marks.isdisjoint(other):
                continue
            # A participle is of its verb, though its part of speech may be another.
            if form.lemma != reading.lemma and (form.base or reading.base):
                changed.discard(POS)
            if not any(name in changed for name, _ in classifying):
                left_word = form.lemma != reading.lemma
                lost = len(variant - form.features.items())
                distances[form] = len(changed), left_word, len(own.keys() ^ other.keys()) + lost
        nearest = min(distances.values(), default=(0, False, 0))
        forms = [form for form, distance in distances.items() if distance == nearest]
        least = min((_unmarked_weight(form, conventions) for form in forms), default=0.0)
        ranked += [(nearest[0], reading.weight + form.weight - least, form) for form in forms]
    fewest = min((changes for changes, _, _ in ranked), default=0)
    best: dict[tuple[object, ...], Reading] = {}
    for changes, weight, form in sorted(ranked, key=lambda item: item[1]):
        if changes == fewest:
            best.setdefault(form[:4], form._replace(weight=round(weight, 4)))
    return list(best.values())


def unnamed(reading: Reading, wanted: Features, conventions: Conventions) -> dict[str, str]:
    """The reading's features that are not among the wanted ones, and do not mark it."""
    return {
        name: value
        for name, value in tag_of(reading).items()
        if name not in wanted and not conventions.is_marked({name: value})
    }


def _unmarked_weight(form: Reading, conventions: Conventions) -> float:
    return form.weight - MARKED_COST * conventions.is_marked(tag_of(form))
