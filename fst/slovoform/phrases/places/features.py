"""The features of a place: it has `NameType=Geo`, and is a thing whatever it is named after."""

from collections.abc import Sequence

from slovoform.features import Features
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import ANIMACY, ANIMATE, CASE, INANIMATE, NUMBER, is_animate
from slovoform.phrases.facts import PhraseFacts
from slovoform.phrases.names.roles import NAME_TYPE
from slovoform.readings import Reading

PLACE = "Geo"
"""The value of `NameType` that Universal Dependencies gives to places."""


def has_places(lookup: WordLookup) -> bool:
    """Tell whether a grammar declares `NameType=Geo`."""
    return PLACE in lookup.archive.metadata["features"].get(NAME_TYPE, ())


def as_inanimate(forms: list[Reading], facts: PhraseFacts) -> list[Reading]:
    """Make a noun's forms inanimate, since a town named after a bird is still a thing."""
    if not is_animate(forms[0]):
        return forms
    return [
        form._replace(
            text=_inanimate_text(form, forms, facts),
            features=Features(form.features | {ANIMACY: INANIMATE}),
        )
        for form in forms
    ]


def _inanimate_text(form: Reading, paradigm: Sequence[Reading], facts: PhraseFacts) -> str:
    """Respell a form that shows animacy.

    In the Russian town of Гусь-Хрустальный, "Crystal Goose", the accusative is Гусь, not the
    bird's Гуся.
    """
    animate_case = facts.same_forms.get((form.features[CASE], ANIMATE))
    inanimate_case = facts.same_forms.get((form.features[CASE], INANIMATE))
    if form.text not in [other.text for other in _in_case(paradigm, animate_case)]:
        return form.text
    texts = {other.features[NUMBER]: other.text for other in _in_case(paradigm, inanimate_case)}
    return texts.get(form.features[NUMBER], form.text)


def _in_case(forms: Sequence[Reading], case: str | None) -> list[Reading]:
    return [form for form in forms if form.features[CASE] == case]
