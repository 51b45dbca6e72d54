"""Weigh one reading of a word against its others, by the constants of `penalties`."""

from collections.abc import Sequence

from slovoform.phrases.concord import ANIMACY, CASE, NOUN_POS, NUMBER, in_concord
from slovoform.phrases.names.roles import NAME_TYPE
from slovoform.phrases.noun_phrases import penalties
from slovoform.phrases.places.features import PLACE
from slovoform.readings import Reading


def rarity(reading: Reading, readings: Sequence[Reading]) -> float:
    """Weigh a reading against the likeliest one of its word, which is the first."""
    return penalties.RARITY * max(reading.weight - readings[0].weight, 0.0)


def in_context(reading: Reading, readings: Sequence[Reading], chosen: Reading) -> float:
    """Weigh a reading by its rarity, and by how far it is from the context model's choice."""
    cost = rarity(reading, readings)
    if not is_same_word(reading, chosen):
        cost += penalties.OTHER_WORD
    elif _without_animacy(reading) != _without_animacy(chosen):
        cost += penalties.OTHER_FORM

    if is_same_word(reading, chosen) and _is_adjective_as_noun(reading, readings):
        cost += penalties.ADJECTIVE_AS_NOUN
    is_modifier = CASE in reading.features and reading.pos not in (*NOUN_POS, "PRON")
    return cost * penalties.OF_A_MODIFIER if is_modifier else cost


def for_its_capital(reading: Reading, readings: Sequence[Reading]) -> float:
    """Weigh a reading of a word that has a capital inside a phrase."""
    if reading.pos != "NOUN":
        return 0.0
    for other in readings:
        is_listed_place = other.source == "lexicon" and other.features.get(NAME_TYPE) == PLACE
        if is_listed_place and in_concord(reading, other, (CASE, NUMBER)):
            return penalties.PLACE_AS_COMMON_NOUN
    return 0.0


def is_same_word(reading: Reading, other: Reading) -> bool:
    """Tell whether two readings have one lemma and one part of speech."""
    return reading.pos == other.pos and reading.lemma == other.lemma


def _is_adjective_as_noun(reading: Reading, readings: Sequence[Reading]) -> bool:
    if reading.pos != "NOUN":
        return False
    return any(other.pos == "ADJ" and in_concord(other, reading) for other in readings)


def _without_animacy(reading: Reading) -> dict[str, str]:
    """With no verb around, the context model knows less of animacy than a word's weights do."""
    return {name: value for name, value in reading.features.items() if name != ANIMACY}
