"""Put a name or a phrase through all its cases."""

from collections import defaultdict
from typing import Any

from slovoform.errors import InputError
from slovoform.morphology import Morphology
from slovoform.readings import Reading

_HEADING = ("Gender", "Number")


def columns(
    morphology: Morphology, text: str, is_name: bool, gender: str, stress: bool
) -> list[dict[str, Any]]:
    """A column for each gender and number, with the forms of each case, best first."""
    if "Case" not in morphology.archive.metadata["features"]:
        raise InputError(f"{morphology.name} has no cases")
    hints = {"Gender": gender} if gender else {}
    forms = morphology.decline_name(text, hints) if is_name else _forms(morphology, text, hints)
    is_marked = morphology.archive.conventions.is_marked
    forms = [form for form in forms if not is_marked(form.features)] or forms
    found: dict[tuple[str, ...], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for form in morphology.stressed(forms) if stress else forms:
        # A phrase has the gender of its head, which need not be that of the person in it.
        own = "" if form.source == "derived" else form.features.get("Gender", "")
        cell = found[own, form.features.get("Number", "")][form.features["Case"]]
        if form.text not in cell:
            cell.append(form.text)
    return [
        {
            "features": {n: value for n, value in zip(_HEADING, key, strict=True) if value},
            "cases": own,
        }
        for key, own in found.items()
    ]


def _forms(morphology: Morphology, text: str, hints: dict[str, str]) -> list[Reading]:
    """The forms of the text's likeliest reading only, so that a column never mixes homonyms."""
    inventory = morphology.archive.metadata["features"]
    first = hints | {"Case": inventory["Case"][0]}
    readings = morphology.analyze(text) if len(text.split()) == 1 else []
    if readings and not any("Case" in reading.features for reading in readings):
        return []  # Or a verb would be declined as its participle.
    inflected = morphology.inflect(text, first)
    as_typed = [form for form in inflected if morphology.fold(form.text) == morphology.fold(text)]
    if not (best := next(iter(as_typed or inflected), None)):
        return []
    # People's names have no plural worth a column, and only they may be of either gender.
    is_name, own = best.pos == "PROPN", best.features.get("Number")
    numbers = [own] if is_name or not own else dict.fromkeys([own, *inventory["Number"]])
    is_open = is_name and best.source != "derived"
    forms = []
    for number in numbers:
        for case in inventory["Case"]:
            wanted = hints | {"Case": case} | ({"Number": number} if number else {})
            forms += [
                form
                for form in morphology.inflect(best.text, wanted)
                if (form.lemma, form.pos) == (best.lemma, best.pos)
                and wanted.items() - hints.items() <= form.features.items()
                and ("Abbr" in form.features) <= ("Abbr" in best.features)
                and all(
                    form.features.get(name) in (None, best.features.get(name))
                    for name in ("NameType", *(() if is_open else ("Gender",)))
                )
            ]
    return forms
