"""Choose the forms of a word that follow a number."""

import re
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase

from slovoform.conventions import AgreementRow, Conventions
from slovoform.errors import InputError
from slovoform.features import Features, agrees
from slovoform.lookup.inflection import by_word, tag_of, unnamed, word_of
from slovoform.readings import Reading

_NUMBER = re.compile(r"[-+−]?(\d+)(?:[.,](\d+))?")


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
                extras[form] = len(unnamed(form, Features(target), conventions))
    return [form for form, count in extras.items() if count == min(extras.values())]


def _matches(text: str, patterns: Sequence[str]) -> bool:
    return not patterns or any(fnmatchcase(text, pattern) for pattern in patterns)
