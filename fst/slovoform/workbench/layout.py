"""Lay a word's forms out as the tables that a grammar book prints, for the view Paradigm.

The grammar declares titled groups of cells, and each becomes a table. The forms that fill none of
those cells, such as a verb's participles, go into further tables with no title.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from slovoform.conventions import Conventions
from slovoform.features import POS, TAG, Features, Inventory, cell_order, expand
from slovoform.lexicon import cells
from slovoform.lookup import inflection
from slovoform.readings import Reading

# These lay out the tables with no title. Any other feature splits a table in two.
_ROW_FEATURES = ("Case", "Person", TAG)
_COLUMN_FEATURES = ("Number", "Gender", "Person")
_NOTED_FEATURES = ("Animacy",)
"""Forms that differ only in these share a cell, and each gets a note."""

FormsByCell = Mapping[Features, Sequence[Reading]]


def word_tables(
    forms: Sequence[Reading], conventions: Conventions, inventory: Inventory
) -> dict[str, Any]:
    """Describe one word and lay all its forms out, as `GET /paradigm` gives it."""
    pos = forms[0].pos
    lemma, word_features = inflection.word_of(forms[0], conventions)
    in_declared_cells, in_other_cells = _sort_into_cells(forms, conventions)

    tables = []
    lacking = []
    for title, group in _declared_groups(pos, conventions).items():
        if in_declared_cells.keys().isdisjoint(group):
            lacking.append(title)
            continue
        # The feature that a group names last varies fastest, so it runs down the rows.
        row_features = list(group[0])[-1:]
        grid = _grid(group, row_features, in_declared_cells, conventions)
        tables.append({"title": title, "fixed": {}, **grid})
    tables += _untitled_tables(in_other_cells, conventions, inventory)

    return {
        "lemma": lemma,
        "pos": pos,
        "features": _without(word_features, [POS]),
        "base": next((form.base for form in forms if form.base != lemma), None),
        "source": forms[0].source,
        "tables": tables,
        "lacking": lacking,
    }


def _sort_into_cells(
    forms: Sequence[Reading], conventions: Conventions
) -> tuple[FormsByCell, FormsByCell]:
    """Group the forms that fill declared cells, and apart from them the others."""
    declared = cells.declared_cells(forms[0].pos, conventions)
    in_declared_cells = defaultdict(list)
    in_other_cells = defaultdict(list)
    for form in forms:
        tag = inflection.tag_of(form)
        cell = cells.cell_of(tag, declared, conventions)
        if cell is not None:
            in_declared_cells[cell].append(form)
        else:
            cell = _without(cells.own_cell(tag, conventions), _NOTED_FEATURES)
            in_other_cells[cell].append(form)
    return in_declared_cells, in_other_cells


def _declared_groups(pos: str, conventions: Conventions) -> dict[str, list[Features]]:
    """The cells that the grammar declares for a part of speech, by their titles."""
    groups: dict[str, list[Features]] = defaultdict(list)
    for grid in conventions.grids:
        if pos in grid["pos"]:
            groups[grid["title"]] += map(Features, expand(grid["cells"]))
    return groups


def _untitled_tables(
    filled: FormsByCell, conventions: Conventions, inventory: Inventory
) -> Iterator[dict[str, Any]]:
    """Lay out undeclared cells. Each table is headed by the features that its cells share."""
    groups = defaultdict(list)
    for cell in sorted(filled, key=lambda cell: cell_order(cell, inventory)):
        groups[_without(cell, [*_ROW_FEATURES, *_COLUMN_FEATURES])].append(cell)
    for group in groups.values():
        grid = _grid(group, _ROW_FEATURES, filled, conventions)
        yield {"title": "", "fixed": _shared_features(group), **grid}


def _grid(
    group: Sequence[Features],
    row_features: Sequence[str],
    filled: FormsByCell,
    conventions: Conventions,
) -> dict[str, Any]:
    """Arrange cells in rows by one feature, and in columns by the others in which they differ.

    Args:
        row_features: The rows go by the first of these that every cell has.
    """
    common = (name for name in row_features if all(name in cell for cell in group))
    row_feature = next(common, "")
    shared = _shared_features(group)

    cell_at = {}
    for cell in group:
        row_value = cell.get(row_feature, "")
        column = _without(cell, [row_feature, *shared])
        cell_at[row_value, column] = cell
    columns = list(dict.fromkeys(column for _, column in cell_at))
    row_values = list(dict.fromkeys(row_value for row_value, _ in cell_at))
    if "".join(row_values).isdecimal():  # They are persons.
        row_values.sort()

    has_labels = bool(row_feature) and row_feature not in shared
    rows = []
    for row_value in row_values:
        label = {row_feature: row_value} if has_labels else {}
        row = [cell_at.get((row_value, column)) for column in columns]
        rows.append({"label": label, "cells": [_shown(cell, filled, conventions) for cell in row]})
    return {"columns": columns, "rows": rows}


def _shown(cell: Features | None, filled: FormsByCell, conventions: Conventions) -> dict[str, Any]:
    """Describe one place in a table. With no cell, no word has a form there."""
    if cell is None:
        return {"state": "none", "forms": []}
    forms = filled.get(cell, ())
    if not forms:
        return {"state": "missing", "forms": []}

    # Read backwards, so that the first form of each spelling is the one that stays.
    variants = list({form.text: form for form in reversed(forms)}.values())
    variants.sort(key=lambda form: form.weight)
    shown = []
    for variant in variants:
        tags = [inflection.tag_of(form) for form in forms if form.text == variant.text]
        marks = dict(cells.marks_of(tags[0], conventions))
        notes = _distinguishing_features(tags, variants, conventions)
        shown.append({"text": variant.text, "notes": notes | marks, "marked": bool(marks)})
    return {"state": "one" if len(shown) == 1 else "variant", "forms": shown}


def _distinguishing_features(
    tags: Sequence[Mapping[str, str]], variants: Sequence[Reading], conventions: Conventions
) -> dict[str, str]:
    """The features that all the tags of one spelling have, and that another variant contradicts."""
    found = {}
    for name, value in cells.own_cell(tags[0], conventions).items():
        is_constant = all(tag.get(name) == value for tag in tags)
        is_contradicted = any(other.features.get(name, value) != value for other in variants)
        if is_constant and is_contradicted:
            found[name] = value
    return found


def _shared_features(group: Sequence[Features]) -> dict[str, str]:
    """The features that have one value in all the cells."""
    return {
        name: value
        for name, value in group[0].items()
        if all(cell.get(name) == value for cell in group)
    }


def _without(features: Mapping[str, str], names: Sequence[str]) -> Features:
    return Features({name: value for name, value in features.items() if name not in names})
