"""Group lemmas into inflection classes by the affixes that they take.

This is A-equivalence, after Lyubchenko et al.: two words are in one class if they have the same
affixes in the same cells. A change inside the root, such as voicing, makes no difference.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from slovoform.errors import InputError
from slovoform.features import Features
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.strings import shared_length

_MOST_CELLS_SHOWN = 5
"""A class is shown by its affixes in this many cells at most, so that it fits on a line."""
_NO_AFFIX = "0"
"""Is shown for a zero affix, and for a cell that the class lacks."""


class AffixClass(NamedTuple):
    """Lemmas that take the same affixes."""

    lemmas: list[str]
    cells: int
    """The number of cells in their paradigm."""
    affixes: list[str]
    """Their affixes in a few cells that tell the classes apart."""


class _AffixCell(NamedTuple):
    """A cell of a paradigm."""

    pos: str
    features: Features


class _CellAffix(NamedTuple):
    """All that follows the root in one form, and that form's cell."""

    cell: _AffixCell
    text: str


def affix_classes(morphology: Lookup, lemmas: Iterable[str]) -> list[AffixClass]:
    """Group lemmas by their affixes, and return the largest class first.

    Raises:
        InputError: A lemma has no forms.
    """
    members: dict[frozenset[_CellAffix], list[str]] = defaultdict(list)
    cells_in_order: dict[_AffixCell, None] = {}
    for lemma in dict.fromkeys(lemmas):
        forms = morphology.paradigm(morphology.fold(lemma))
        if not forms:
            raise InputError(f"{morphology.name} has no forms for {lemma!r}")
        affixes = list(_affixes(forms))
        members[frozenset(affixes)].append(lemma)
        cells_in_order |= dict.fromkeys(affix.cell for affix in affixes)

    tables = [_affix_by_cell(own_affixes) for own_affixes in members]
    shown_cells = _diagnostic_cells(tables, list(cells_in_order))
    classes = []
    for own_lemmas, table in zip(members.values(), tables, strict=True):
        shown = [table.get(cell) or _NO_AFFIX for cell in shown_cells]
        classes.append(AffixClass(own_lemmas, len(table), shown))
    return sorted(classes, key=lambda kind: (-len(kind.lemmas), kind.lemmas))


def _affixes(forms: Sequence[Reading]) -> Iterator[_CellAffix]:
    """Cut each form after its first morpheme or, if it has none, after what all forms share."""
    shared = shared_length(*(form.text for form in forms))
    for form in forms:
        root_length = shared
        if form.cuts:
            root_length, _ = form.cuts[0]
        yield _CellAffix(_AffixCell(form.pos, form.features), form.text[root_length:])


def _affix_by_cell(affixes: Iterable[_CellAffix]) -> dict[_AffixCell, str]:
    """Choose one affix for each cell. Sorting makes the choice among variants repeatable."""
    return {affix.cell: affix.text for affix in sorted(affixes, key=str)}


def _diagnostic_cells(
    tables: Sequence[dict[_AffixCell, str]], cells: list[_AffixCell]
) -> list[_AffixCell]:
    """Choose cells greedily, in their order: each that tells more classes apart than those before.

    If none does, the second cell is shown, since the first is usually the lemma itself.
    """
    chosen: list[_AffixCell] = []
    groups_so_far = 1
    for cell in cells:
        trial = [*chosen, cell]
        groups = len({tuple(map(table.get, trial)) for table in tables})
        if groups > groups_so_far and len(chosen) < _MOST_CELLS_SHOWN:
            chosen = trial
            groups_so_far = groups
    return chosen or cells[1:2]
