"""The features in which the words of a phrase agree, under their Universal Dependencies names."""

from collections.abc import Mapping, Sequence

from slovoform.features import Features
from slovoform.phrase_patterns import AGREEING as AGREEING
from slovoform.readings import Reading

CASE = "Case"
NUMBER = "Number"
GENDER = "Gender"
ANIMACY = "Animacy"

NOMINATIVE = "Nom"
SINGULAR = "Sing"
PLURAL = "Plur"
ANIMATE = "Anim"
INANIMATE = "Inan"
NOUN_POS = ("NOUN", "PROPN")

_GRAMMATICAL_ANIMACY = "Animacy[gram]"
"""The animacy that a form's ending shows, where it is not that of the word's meaning."""


def in_concord(first: Reading, second: Reading, names: Sequence[str] = AGREEING) -> bool:
    """Tell whether two readings have the same value for each named feature that both have."""
    own = first.features
    other = second.features
    for name in names:  # noqa: SIM110 - parsing asks this often, and `all` is slower
        if name in own and name in other and own[name] != other[name]:
            return False
    return True


def is_compatible(features: Mapping[str, str], wanted: Mapping[str, str]) -> bool:
    """Tell whether no feature contradicts a wanted one. A missing feature contradicts nothing."""
    return all(features.get(name, value) == value for name, value in wanted.items())


def is_animate(reading: Reading) -> bool:
    return reading.features.get(ANIMACY) == ANIMATE


def selected(features: Mapping[str, str], *names: str) -> dict[str, str]:
    """Pick the named features, leaving out any that is missing."""
    return {name: features[name] for name in names if name in features}


def concord_with(head: Reading) -> Features:
    """Find the features that a head asks of its modifiers."""
    return concord_in(head.features)


def concord_in(features: Mapping[str, str]) -> Features:
    """Do the same for a head of which only the features are at hand."""
    wanted = selected(features, CASE, NUMBER, GENDER)
    animacy = features.get(_GRAMMATICAL_ANIMACY) or features.get(ANIMACY)
    if animacy:
        wanted[ANIMACY] = animacy
    return Features(wanted)
