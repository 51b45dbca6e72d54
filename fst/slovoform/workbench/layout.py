"""Lay a word's forms out as the tables that a grammar book prints."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from slovoform.conventions import Conventions
from slovoform.features import TAG, Features, Inventory, cell_order, expand
from slovoform.lexicon import cells
from slovoform.lookup import inflection
from slovoform.readings import Reading

# For forms outside the declared cells. All but these features make a table of their own.
_ROWS, _COLUMNS, _NOTES = ("Case", "Person", TAG), ("Number", "Gender", "Person"), ("Animacy",)
_Filled = Mapping[Features, Sequence[Reading]]


def word_tables(
    forms: Sequence[Reading], conventions: Conventions, inventory: Inventory
) -> dict[str, Any]:
    lemma, own = inflection.word_of(forms[0], conventions)
    declared = cells.declared_cells(forms[0].pos, conventions)
    filled, others = defaultdict(list), defaultdict(list)
    for form in forms:
        tag = inflection.tag_of(form)
        if (cell := cells.cell_of(tag, declared, conventions)) is not None:
            filled[cell].append(form)
        else:
            others[_without(cells.own_cell(tag, conventions), _NOTES)].append(form)
    titled: dict[str, list[Features]] = defaultdict(list)
    for grid in (grid for grid in conventions.grids if forms[0].pos in grid["pos"]):
        titled[grid["title"]] += map(Features, expand(grid["cells"]))
    lacking = [title for title, group in titled.items() if filled.keys().isdisjoint(group)]
    tables = [
        {"title": title, "fixed": {}, **_table(group, [*group[0]][-1:], filled, conventions)}
        for title, group in titled.items()
        if title not in lacking
    ]
    return {
        "lemma": lemma,
        "pos": forms[0].pos,
        "features": _without(own, ["pos"]),
        "base": next((form.base for form in forms if form.base != lemma), None),
        "source": forms[0].source,
        "tables": [*tables, *_other_tables(others, conventions, inventory)],
        "lacking": lacking,
    }


def _other_tables(
    filled: _Filled, conventions: Conventions, inventory: Inventory
) -> Iterator[dict[str, Any]]:
    groups = defaultdict(list)
    for cell in sorted(filled, key=lambda cell: cell_order(cell, inventory)):
        groups[_without(cell, [*_ROWS, *_COLUMNS])].append(cell)
    for group in groups.values():
        fixed = {name: group[0][name] for name in _same(group)}
        yield {"title": "", "fixed": fixed, **_table(group, _ROWS, filled, conventions)}


def _table(
    group: Sequence[Features], rows_by: Sequence[str], filled: _Filled, conventions: Conventions
) -> dict[str, Any]:
    """The rows go by the first of `rows_by` that every cell has."""
    name = next((name for name in rows_by if all(name in cell for cell in group)), "")
    same = _same(group)
    places = {(cell.get(name, ""), _without(cell, [name, *same])): cell for cell in group}
    columns = list(dict.fromkeys(column for _, column in places))
    values = list(dict.fromkeys(value for value, _ in places))
    rows = [
        {
            "label": {name: value} if name not in ["", *same] else {},
            "cells": [
                _cell(places.get((value, column)), filled, conventions) for column in columns
            ],
        }
        for value in (sorted(values) if "".join(values).isdecimal() else values)
    ]
    return {"columns": columns, "rows": rows}


def _cell(cell: Features | None, filled: _Filled, conventions: Conventions) -> dict[str, Any]:
    forms = {form.text: form for form in reversed(filled.get(cell, ()) if cell is not None else ())}
    shown = []
    for form in sorted(forms.values(), key=lambda form: form.weight):
        tags = [inflection.tag_of(f) for f in filled[cell or Features()] if f.text == form.text]
        marks = dict(cells.marks_of(tags[0], conventions))
        # What tells variants apart, if all the readings of this spelling have it.
        notes = {
            name: value
            for name, value in cells.own_cell(tags[0], conventions).items()
            if all(tag.get(name) == value for tag in tags)
            and any(other.features.get(name, value) != value for other in forms.values())
        }
        shown.append({"text": form.text, "notes": notes | marks, "marked": bool(marks)})
    state = (
        "none" if cell is None else "missing" if not shown else "variant" if shown[1:] else "one"
    )
    return {"state": state, "forms": shown}


def _same(group: Sequence[Features]) -> list[str]:
    return [n for n, value in group[0].items() if all(cell.get(n) == value for cell in group)]


def _without(features: Mapping[str, str], names: Sequence[str]) -> Features:
    return Features({name: value for name, value in features.items() if name not in names})
