"""Tell from a call's results whether a person should check the first of them.

The margins were chosen on the training treebanks, with `python tests/bench doubt DATA --train`.
"""

import itertools
from collections.abc import Iterable, Sequence

from slovoform.arguments import checked_batch
from slovoform.errors import InputError
from slovoform.features import Features
from slovoform.readings import Reading

_RIVAL_MARGIN = 1.0
"""A rival that weighs less than this above the first result is over a third as likely."""
_PHRASE_MARGIN = 0.45
"""The same for a noun phrase, whose weight holds less than half of those of its words."""
_GENDER_MARGIN = 2.0
"""The same for a person of the other gender. It is wider, since that slip offends the bearer."""
_UNKNOWN_NAME_WEIGHT = 7.0
"""What a name weighs if the dictionary has neither its given name nor its surname."""
_LONGEST_SURE_GAP = 1
"""So many words may stay as they are between two that change, as a conjunction does."""

_OPEN_FEATURES = frozenset({"Animacy", "Gender", "Number"})
"""A spelling may leave these open. Other features tell apart the cells of one paradigm."""
_CELL_FEATURES = frozenset({"Case", "Person"})
"""Results that differ in these come from a call for a whole paradigm."""
_NOUNS = ("NOUN", "PROPN")


def doubt(results: Iterable[Reading]) -> str | None:
    """Say why a person should check the first of a call's results, or give None.

    Parallel endings of one reading, such as the two datives of a man's name, are no doubt. The
    reason is a short English clause for people to read, and its wording may change.

    Args:
        results: All that one call returned, best first: `decline_name`, `inflect`, `generate`,
            `agree`, `analyze` or any other that lists readings.

    Raises:
        InputError: The results are no list of readings.

    Example:
        slovoform.doubt(uk.decline_name("Бойко О. В.", "Case=Dat"))
    """
    readings = _checked(results)
    if not readings:
        return "there is no result"
    first = readings[0]
    rivals = _rivals(readings)

    for rival in rivals:
        if _is_other_gender(first, rival) and rival.weight < first.weight + _GENDER_MARGIN:
            return f"the gender is open: it may be {rival.text}"
    if first.source == "guess":
        return "a word or the shape of the phrase was guessed at"
    margin = _PHRASE_MARGIN if _is_noun_phrase(first) else _RIVAL_MARGIN
    for rival in rivals:
        if rival.weight < first.weight + margin:
            return f"{_what_is_open(first, rival)}: it may be {rival.text}"

    if _is_persons_name(first):
        is_unknown = first.weight >= _UNKNOWN_NAME_WEIGHT
        return "the parts of the name were guessed at" if is_unknown else None
    if len(first.text.split()) == 1:
        return _doubt_of_lemma(readings)
    return _doubt_of_phrase(first) if _is_noun_phrase(first) else None


def _checked(results: Iterable[Reading]) -> list[Reading]:
    if isinstance(results, Reading):
        raise InputError("give the whole list of results, not one of them")
    readings = list(checked_batch(results, of="readings"))
    for reading in readings:
        if not isinstance(reading, Reading):
            raise InputError(f"each result must be a Reading, not {type(reading).__name__}")
    return readings


def _rivals(readings: Sequence[Reading]) -> list[Reading]:
    """List the results that read the input in a way by which the first text would be wrong."""
    first = readings[0]
    text = first.text.casefold()
    agreeing = {_parse_of(reading) for reading in readings if reading.text.casefold() == text}
    is_paradigm = any(_differing_features(first, each) & _CELL_FEATURES for each in readings)
    rivals = []
    for reading in readings:
        if reading.text.casefold() == text or _is_other_cell(first, reading, is_paradigm):
            continue
        if _parse_of(reading) not in agreeing or _changes_other_words(first, reading):
            rivals.append(reading)
    return rivals


def _parse_of(reading: Reading) -> tuple[str, str | None, str, Features]:
    """Give a key that parallel forms share."""
    return reading.lemma.casefold(), reading.base, reading.pos, reading.features


def _is_other_cell(first: Reading, other: Reading, is_paradigm: bool) -> bool:
    """Tell whether two results differ only because the call asked for more than one form.

    Args:
        is_paradigm: Whether the call left even the case or person open, and so the number too.
    """
    differing = _differing_features(first, other)
    if "Case" in differing:
        return True
    if first.lemma.casefold() != other.lemma.casefold():
        # A call for all forms also gives those of derived words, such as a verb's participles.
        return other.base == first.lemma or first.base == other.lemma
    return first.base == other.base and (is_paradigm or not differing <= _OPEN_FEATURES)


def _differing_features(first: Reading, other: Reading) -> set[str]:
    names = {*first.features, *other.features}
    return {name for name in names if first.features.get(name) != other.features.get(name)}


def _changes_other_words(first: Reading, other: Reading) -> bool:
    """Tell whether two forms of one phrase disagree on which of its words are inflected.

    A form that changes no word is parallel to any, as an accusative like the nominative is.
    """
    changed = _changed_words(first)
    changed_in_other = _changed_words(other)
    return bool(changed and changed_in_other) and changed != changed_in_other


def _changed_words(reading: Reading) -> list[int]:
    """List the places of the words that are not as in the lemma, if the two can be aligned."""
    words = reading.text.casefold().split()
    cited_words = reading.lemma.casefold().split()
    if len(words) != len(cited_words):
        return []
    return [place for place, word in enumerate(words) if word != cited_words[place]]


def _is_persons_name(reading: Reading) -> bool:
    """Tell whether the rules for names made this result."""
    is_animate = reading.features.get("Animacy") == "Anim"
    return reading.pos == "PROPN" and reading.source == "rule" and is_animate


def _is_noun_phrase(reading: Reading) -> bool:
    """Tell whether the parser of noun phrases made this result of several words."""
    has_several_words = len(reading.text.split()) > 1
    return has_several_words and reading.source == "derived" and "Case" in reading.features


def _is_other_gender(first: Reading, rival: Reading) -> bool:
    return _is_persons_name(first) and "Gender" in _differing_features(first, rival)


def _what_is_open(first: Reading, rival: Reading) -> str:
    """Name what sets a rival apart from the first result."""
    is_same_word = (first.base or first.lemma) == (rival.base or rival.lemma)
    differing = sorted(_differing_features(first, rival) & _OPEN_FEATURES)
    if is_same_word and differing:
        return f"the {differing[-1].lower()} is open"
    return "another reading is nearly as likely"


def _doubt_of_lemma(readings: Sequence[Reading]) -> str | None:
    """Find a rival lemma among the analyses of a word, which all have one text."""
    first = readings[0]
    if any(reading.text.casefold() != first.text.casefold() for reading in readings):
        return None
    for reading in readings:
        is_other_word = reading.lemma.casefold() != first.lemma.casefold()
        if is_other_word and reading.weight < first.weight + _RIVAL_MARGIN:
            return f"another reading is nearly as likely: it may be a form of {reading.lemma}"
    return None


def _doubt_of_phrase(phrase: Reading) -> str | None:
    """Find a shape of a noun phrase that is often misread, though it has no rival."""
    # A participle heads a post, and an ordinal a date.
    may_head = phrase.features.get("VerbForm") == "Part" or phrase.features.get("NumType") == "Ord"
    if phrase.pos not in _NOUNS and not may_head:
        return "no noun was found to head the phrase"

    words = phrase.text.split()
    for previous, place in itertools.pairwise(_changed_words(phrase)):
        between = words[previous + 1 : place]
        # After a dependent, a comma may as well go on to list more dependents.
        if any(word.endswith(",") for word in between):
            return f"a word after a comma was inflected too: {words[place]}"
        # A name follows a post at any distance, and so does a second post after a dash.
        is_set_apart = words[place][0].isupper() or not all(map(_has_letter_or_digit, between))
        if len(between) > _LONGEST_SURE_GAP and not is_set_apart:
            return f"a word far from the head was inflected too: {words[place]}"
    return None


def _has_letter_or_digit(word: str) -> bool:
    return any(map(str.isalnum, word))
