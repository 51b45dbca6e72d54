"""Put a name or a phrase through all its cases, for the view Decline."""

from collections import defaultdict
from typing import Any

from slovoform.errors import InputError
from slovoform.morphology import Morphology
from slovoform.readings import Reading


def columns(
    morphology: Morphology, text: str, is_name: bool, gender: str, stress: bool
) -> list[dict[str, Any]]:
    """Decline a text into a column for each gender and number.

    Args:
        is_name: The text is a person's name.
        gender: Its gender, or "" if that is not known.
        stress: Mark the stress in the forms.

    Returns:
        The columns, each with its `features`, and with `cases` that list their forms, best first.
    """
    if "Case" not in morphology.archive.metadata["features"]:
        raise InputError(f"{morphology.name} has no cases")
    hints = {"Gender": gender} if gender else {}
    forms = morphology.decline_name(text, hints) if is_name else _declined(morphology, text, hints)

    conventions = morphology.archive.conventions
    standard = [form for form in forms if not conventions.is_marked(form.features)]
    forms = standard or forms
    if stress:
        forms = morphology.stressed(forms)

    by_heading: dict[tuple[tuple[str, str], ...], dict[str, list[str]]] = defaultdict(dict)
    for form in forms:
        spellings = by_heading[_heading(form)].setdefault(form.features["Case"], [])
        if form.text not in spellings:
            spellings.append(form.text)
    return [{"features": dict(heading), "cases": cases} for heading, cases in by_heading.items()]


def _heading(form: Reading) -> tuple[tuple[str, str], ...]:
    """The features at the top of a form's column."""
    # A phrase has the gender of its head, which need not be that of the person in it.
    names = ["Number"] if _is_built_from_parts(form) else ["Gender", "Number"]
    return tuple((name, form.features[name]) for name in names if name in form.features)


def _is_built_from_parts(form: Reading) -> bool:
    """Tell whether the form is that of a phrase or of a derived word. They share a source."""
    return form.source == "derived"


def _declined(morphology: Morphology, text: str, hints: dict[str, str]) -> list[Reading]:
    """Give the forms of the text's likeliest reading only, so that no column mixes homonyms."""
    inventory = morphology.archive.metadata["features"]
    best = _likeliest_reading(morphology, text, hints | {"Case": inventory["Case"][0]})
    if best is None:
        return []

    own_number = best.features.get("Number")
    numbers = [own_number]
    # A name has no plural worth a column.
    if own_number and best.pos != "PROPN":
        numbers += [number for number in inventory["Number"] if number != own_number]

    forms = []
    for number in numbers:
        for case in inventory["Case"]:
            cell = {"Case": case}
            if number:
                cell["Number"] = number
            for form in morphology.inflect(best.text, hints | cell):
                if cell.items() <= form.features.items() and _is_same_word(form, best):
                    forms.append(form)
    return forms


def _likeliest_reading(
    morphology: Morphology, text: str, first_case: dict[str, str]
) -> Reading | None:
    """Put the text into the first case. A reading that it already has there is preferred."""
    if len(text.split()) == 1:
        readings = morphology.analyze(text)
        if readings and not any("Case" in reading.features for reading in readings):
            return None  # Or a verb would be declined as its participle.
    forms = morphology.inflect(text, first_case)
    for form in forms:
        if morphology.fold(form.text) == morphology.fold(text):
            return form
    return forms[0] if forms else None


def _is_same_word(form: Reading, best: Reading) -> bool:
    """Tell whether a form belongs in the same table as the best reading."""
    if form.lemma != best.lemma or form.pos != best.pos:
        return False
    if "Abbr" in form.features and "Abbr" not in best.features:
        return False
    # A surname may be a man's or a woman's, and gets a column for each.
    may_have_either_gender = best.pos == "PROPN" and not _is_built_from_parts(best)
    must_match = ["NameType"] if may_have_either_gender else ["NameType", "Gender"]
    return all(form.features.get(name) in (None, best.features.get(name)) for name in must_match)
