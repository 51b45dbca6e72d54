"""A-equivalence, after Lyubchenko et al.: words are in one class if they take the same affixes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from slovoform.errors import InputError
from slovoform.features import Features
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.strings import shared_length

_SHOWN = 5
_Affixes = frozenset[tuple[str, Features, str]]


class AffixClass(NamedTuple):
    lemmas: list[str]
    cells: int
    affixes: list[str]
    """Those of a few cells that tell the classes apart."""


def affix_classes(morphology: Lookup, lemmas: Iterable[str]) -> list[AffixClass]:
    """The largest class first. Changes inside a root, such as voicing, make no difference."""
    members: dict[_Affixes, list[str]] = defaultdict(list)
    order: dict[tuple[str, Features], None] = {}
    for lemma in dict.fromkeys(lemmas):
        if not (forms := morphology.paradigm(morphology.fold(lemma))):
            raise InputError(f"{morphology.name} has no forms for {lemma!r}")
        members[_affixes(forms)].append(lemma)
        order |= {(form.pos, form.features): None for form in forms}
    tables = [{(pos, cell): text for pos, cell, text in sorted(own, key=str)} for own in members]
    telling = _telling(tables, list(order))
    found = [
        AffixClass(words, len(table), [table.get(cell) or "0" for cell in telling])
        for words, table in zip(members.values(), tables, strict=True)
    ]
    return sorted(found, key=lambda kind: (-len(kind.lemmas), kind.lemmas))


def _affixes(forms: Sequence[Reading]) -> _Affixes:
    shared = shared_length(*(form.text for form in forms))
    return frozenset(
        (form.pos, form.features, form.text[form.cuts[0][0] if form.cuts else shared :])
        for form in forms
    )


def _telling(
    tables: list[dict[tuple[str, Features], str]], cells: list[tuple[str, Features]]
) -> list[tuple[str, Features]]:
    """Take the likeliest cells that each part some classes which those before did not."""
    chosen: list[tuple[str, Features]] = []
    parted = 1
    for cell in cells:
        count = len({tuple(map(table.get, [*chosen, cell])) for table in tables})
        if count > parted and len(chosen) < _SHOWN:
            chosen, parted = [*chosen, cell], count
    return chosen or cells[1:2]
