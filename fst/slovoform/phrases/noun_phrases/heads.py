"""Propose each word that may head a phrase, with the modifiers before it and what that costs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from slovoform.features import Features, agrees
from slovoform.phrases.concord import AGREEING, CASE, NOMINATIVE, NUMBER, PLURAL, in_concord
from slovoform.phrases.noun_phrases import penalties
from slovoform.phrases.noun_phrases.tagged_phrase import TaggedPhrase
from slovoform.phrases.numerals.words import CARDINAL, NUMERAL_TYPE
from slovoform.readings import Reading

_YEARS = range(1000, 2200)
"""Such a number is taken for a year, which labels its noun and does not count it."""
_YEAR_DIGITS = 4


@dataclass
class NounGroup:
    """A head, and the words that change with it, by their indexes."""

    index: int
    head: Reading
    cost: float = 0.0
    """The penalties for the head and for the words before it."""
    modifiers: dict[int, Reading] = field(default_factory=dict)
    appositions: dict[int, Reading] = field(default_factory=dict)
    names: list[range] = field(default_factory=list)
    """The indexes of each person's name that stands in the head's case."""


def candidate_groups(
    phrase: TaggedPhrase, start: int, is_counted: bool = False
) -> Iterator[NounGroup]:
    """Make a group for each reading that may be the head of what begins at `start`.

    Args:
        is_counted: The phrase may be in the form that it has after a number, where a modifier
            need not be in its head's form.
    """
    for index in range(start, len(phrase.words)):
        for reading in phrase.readings(index):
            is_noun = phrase.is_head(reading)
            if not is_noun and not _may_serve_as_noun(phrase, reading, start, index):
                continue
            group = NounGroup(index, reading)
            modifiers_cost = _add_modifiers(phrase, group, start, is_counted)
            if modifiers_cost is not None:
                head_cost = _reading_cost(phrase, index, reading) + _head_penalty(reading, is_noun)
                group.cost = head_cost + modifiers_cost
                yield group


def is_year(word: str) -> bool:
    """Tell whether a word is a year in digits."""
    return word.isdecimal() and len(word) == _YEAR_DIGITS and int(word) in _YEARS


def _may_serve_as_noun(phrase: TaggedPhrase, reading: Reading, start: int, index: int) -> bool:
    """Tell whether an adjective may be the head, as it may if no noun follows for it to modify."""
    chosen = phrase.chosen
    if not phrase.is_modifier(reading) or not phrase.is_modifier(chosen[index]):
        return False
    if phrase.modified_noun(index, chosen) is not None:
        return False
    return index == start or phrase.modified_noun(start, chosen) is None


def _reading_cost(phrase: TaggedPhrase, index: int, reading: Reading) -> float:
    """Weigh a reading by its rarity, and by how far it is from the context model's choice."""
    likeliest = phrase.lattice[index][0]
    cost = penalties.RARITY * (reading.weight - likeliest.weight)
    chosen = phrase.chosen[index]
    if reading.pos != chosen.pos or reading.lemma != chosen.lemma:
        cost += penalties.OTHER_WORD
    elif reading != chosen:
        cost += penalties.OTHER_FORM
    return cost


def _head_penalty(head: Reading, is_noun: bool) -> float:
    """Weigh how unusual it is for such a word to head a phrase."""
    penalty = 0.0
    if not is_noun:
        penalty += penalties.MODIFIER_AS_HEAD
    if head.pos == "PRON":
        penalty += penalties.PRONOUN_AS_HEAD
    if head.pos == "PROPN" and head.features.get(NUMBER) == PLURAL:
        penalty += penalties.PLURAL_NAME_AS_HEAD
    return penalty


def _add_modifiers(
    phrase: TaggedPhrase, group: NounGroup, start: int, is_counted: bool
) -> float | None:
    """Account for each word from `start` up to the head, and add the modifiers to the group.

    Returns:
        What those words cost, or None if one of them cannot belong to this head.
    """
    head = group.head
    indexes = range(start, group.index)
    # Singular adjectives in a list may share a plural noun: перша та друга частини,
    # "the first and second parts".
    is_list = any(map(phrase.is_link, indexes))
    shared = (CASE,) if is_list else AGREEING
    counted_cells = _counted_modifier_cells(phrase, head) if is_counted else []

    cost = 0.0
    has_intervening_word = False
    for index in indexes:
        if index > start and phrase.is_link(index):
            continue
        if _is_governing_number(phrase, index, head):
            return None

        chosen = phrase.chosen[index]
        modifier = _modifier_at(phrase, index, head, shared, counted_cells)
        if modifier and has_intervening_word and _modifies_nearer_noun(phrase, index, group):
            modifier = None

        if modifier:
            group.modifiers[index] = modifier
            cost += _reading_cost(phrase, index, modifier) - penalties.MODIFIER_REWARD
            if not in_concord(modifier, head):
                cost += penalties.LOOSE_AGREEMENT
        elif phrase.is_invariable(index):
            if CASE in chosen.features and not phrase.is_fixed(index):
                cost += penalties.DECLINED_AS_INVARIABLE
        elif group.modifiers and chosen.features.get(CASE) != NOMINATIVE:
            has_intervening_word = True
            cost += penalties.INTERVENING_WORD
            cost += penalties.MODIFIER_REWARD  # One modifier forfeits its reward.
        else:
            return None
    return cost


def _counted_modifier_cells(phrase: TaggedPhrase, head: Reading) -> list[Features]:
    """List the forms, beside the head's own, that its modifiers may have after a number."""
    pairs = phrase.facts.counted_modifiers
    return [pair.modifier for pair in pairs if agrees(pair.head, head.features)]


def _modifier_at(
    phrase: TaggedPhrase,
    index: int,
    head: Reading,
    shared: Sequence[str],
    counted_cells: Sequence[Features],
) -> Reading | None:
    """Find the likeliest reading of a word that agrees with the head fully, or else loosely.

    It agrees loosely if it has the head's `shared` features, or is in one of `counted_cells`.
    """
    loose = None
    for reading in filter(phrase.is_modifier, phrase.readings(index)):
        if in_concord(reading, head):
            return reading
        if loose is None:
            is_counted_form = any(agrees(cell, reading.features) for cell in counted_cells)
            if is_counted_form or in_concord(reading, head, shared):
                loose = reading
    return loose


def _modifies_nearer_noun(phrase: TaggedPhrase, index: int, group: NounGroup) -> bool:
    noun = phrase.modified_noun(index, phrase.chosen)
    return noun is not None and noun < group.index


def _is_governing_number(phrase: TaggedPhrase, index: int, head: Reading) -> bool:
    """Tell whether a word is a number that governs the head, and does not agree with it."""
    word = phrase.words[index]
    readings = phrase.lattice[index]
    if word.isalpha() and any(
        reading.features.get(NUMERAL_TYPE) == CARDINAL for reading in readings
    ):
        chosen = phrase.chosen[index]
        is_agreeing = phrase.is_modifier(chosen) and in_concord(chosen, head)
        return not is_agreeing

    # Digits before a singular may be its label. So may years before a plural: 1941-1945 роки,
    # "the years 1941-1945".
    first_number, _, _ = word.partition("-")
    # This is looser than `is_year`, and lets 1.35 pass too. `counted` has had its turn by now.
    may_be_year = len(first_number) == _YEAR_DIGITS
    return word[-1].isdigit() and head.features.get(NUMBER) == PLURAL and not may_be_year
