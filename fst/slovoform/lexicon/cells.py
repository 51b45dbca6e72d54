"""The cells of a full paradigm, and which of them a form fills."""

from collections.abc import Iterable, Mapping

from slovoform.conventions import Conventions
from slovoform.features import POS, Features, Inventory, agrees, cell_order, expand

Tag = Mapping[str, str]


def declared_cells(pos: str, conventions: Conventions) -> list[Features]:
    grids = (grid for grid in conventions.grids if pos in grid["pos"])
    return [Features(cell) for grid in grids for cell in expand(grid["cells"])]


def attested_cells(
    tags: Iterable[Tag], conventions: Conventions, inventory: Inventory
) -> list[Features]:
    """For a part of speech with no declared cells: all that any of its forms fills."""
    cells = {own_cell(tag, conventions) for tag in tags}
    return sorted(cells, key=lambda cell: cell_order(cell, inventory))


def own_cell(tag: Tag, conventions: Conventions) -> Features:
    inflecting = conventions.inflecting.get(tag.get(POS, "X"), tag.keys() - {POS})
    return Features(
        {n: v for n, v in tag.items() if n in inflecting and not conventions.is_marked({n: v})}
    )


def cell_of(tag: Tag, cells: list[Features], conventions: Conventions) -> Features | None:
    """The most specific of the cells whose features the form has."""
    for test, counted in conventions.counted_as:
        tag = {**tag, **counted} if agrees(test, tag) else tag
    return max((cell for cell in cells if cell.items() <= tag.items()), key=len, default=None)


def marks_of(tag: Tag, conventions: Conventions) -> frozenset[tuple[str, str]]:
    return frozenset(item for item in tag.items() if conventions.is_marked(dict([item])))
