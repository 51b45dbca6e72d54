"""List the cells of a full paradigm, and find which of them a form fills.

A cell is a set of inflecting features, such as `Case=Gen|Number=Plur`.
"""

from collections.abc import Iterable, Mapping

from slovoform.conventions import Conventions
from slovoform.features import NO_POS, POS, Features, Inventory, agrees, cell_order, expand

Tag = Mapping[str, str]


def declared_cells(pos: str, conventions: Conventions) -> list[Features]:
    """List the cells that the grammar declares for a part of speech."""
    cells = []
    for grid in conventions.grids:
        if pos in grid["pos"]:
            cells += [Features(cell) for cell in expand(grid["cells"])]
    return cells


def attested_cells(
    tags: Iterable[Tag], conventions: Conventions, inventory: Inventory
) -> list[Features]:
    """List the cells that these tags fill. They serve a part of speech with none declared."""
    cells = {own_cell(tag, conventions) for tag in tags}
    return sorted(cells, key=lambda cell: cell_order(cell, inventory))


def own_cell(tag: Tag, conventions: Conventions) -> Features:
    """Keep the features of a tag that its part of speech inflects for, less any marks of style."""
    all_but_pos = tag.keys() - {POS}
    inflecting = conventions.inflecting.get(tag.get(POS, NO_POS), all_but_pos)
    cell = {}
    for name, value in tag.items():
        if name in inflecting and not conventions.is_marked({name: value}):
            cell[name] = value
    return Features(cell)


def cell_of(tag: Tag, cells: list[Features], conventions: Conventions) -> Features | None:
    """Find the most specific of the cells whose features the form has, or counts as having."""
    for condition, counted_features in conventions.counted_as:
        if agrees(condition, tag):
            tag = {**tag, **counted_features}
    fitting = [cell for cell in cells if cell.items() <= tag.items()]
    return max(fitting, key=len, default=None)


def marks_of(tag: Tag, conventions: Conventions) -> frozenset[tuple[str, str]]:
    """Collect the features that make a form marked, such as `Style=Arch`."""
    return frozenset(
        (name, value) for name, value in tag.items() if conventions.is_marked({name: value})
    )
