"""Choose among a word's forms: the nearest to a given one, or those that follow a number."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from fnmatch import fnmatchcase

from slovoform.conventions import AgreementRow, Conventions
from slovoform.errors import InputError
from slovoform.features import POS, Features, agrees
from slovoform.lookup.results import Reading
from slovoform.lookup.tables import MARKED_COST

_RIVAL = 1.5
"""How far behind the best guess at a cell another is still given."""
_NUMBER = re.compile(r"[-+−]?(\d+)(?:[.,](\d+))?")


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
        own = _unnamed(reading, wanted, conventions)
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
            other = _unnamed(form, wanted, conventions)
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


def _unnamed(reading: Reading, wanted: Features, conventions: Conventions) -> dict[str, str]:
    return {
        name: value
        for name, value in tag_of(reading).items()
        if name not in wanted and not conventions.is_marked({name: value})
    }


def _unmarked_weight(form: Reading, conventions: Conventions) -> float:
    return form.weight - MARKED_COST * conventions.is_marked(tag_of(form))


def digits_of(number: object) -> str:
    """A number as the rows of agreement see it: no sign, and a point before any fraction."""
    if isinstance(number, float):
        from decimal import Decimal

        number = int(number) if number.is_integer() else f"{Decimal(repr(number)):f}"
    try:
        match = _NUMBER.fullmatch("".join(str(number).split()))
    except ValueError:
        match = None
    if not match:
        raise InputError("a number to agree with must be in digits, such as 21 or 2.5")
    return (match[1].lstrip("0") or "0") + (f".{match[2]}" if match[2] else "")


def agree(
    forms: Sequence[Reading], digits: str, wanted: Features, conventions: Conventions
) -> list[Reading]:
    """For each word among `forms`, the first row that gives any form decides."""
    rows = [row for row in conventions.agreement if _matches(digits, row["numbers"])]
    found = []
    for word in by_word(forms, conventions):
        lemma, own = word_of(word[0], conventions)
        if any(own.get(name, value) != value for name, value in wanted.items()):
            continue
        setting = {**conventions.agreement_defaults, **wanted, **own}
        for row in rows:
            if agrees(row["when"], setting) and _matches(lemma.lower(), row["lemmas"]):
                if chosen := _following(word, row, setting, wanted, conventions):
                    found += chosen
                    break
    return sorted(found, key=lambda form: form.weight)


def _following(
    forms: Sequence[Reading],
    row: AgreementRow,
    setting: Mapping[str, str],
    wanted: Features,
    conventions: Conventions,
) -> list[Reading]:
    """A form may lack a feature that has a default, as a plural adjective lacks gender."""
    target = {**setting, **row["gives"]}
    needed = {*row["gives"], *(wanted.keys() - conventions.agreement_defaults.keys())}
    extras = {}
    for form in forms:
        tag = tag_of(form)
        if needed <= tag.keys() and _matches(form.text.lower(), row["forms"]):
            if all(tag.get(name, value) == value for name, value in target.items()):
                extras[form] = len(_unnamed(form, Features(target), conventions))
    return [form for form, count in extras.items() if count == min(extras.values())]


def _matches(text: str, patterns: Sequence[str]) -> bool:
    return not patterns or any(fnmatchcase(text, pattern) for pattern in patterns)
