"""Models of word formation, after Shypnivska: the data, and the tables that hold it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from slovoform.errors import NOWHERE, Mistake, Place, Problem
from slovoform.features import Features
from slovoform.grammar import table_cells
from slovoform.io.tables import read_bundle

COLUMNS = ("affixes", "word", "base", "like", "meaning", "category", "type", "style", "exceptions")
REPORT_COLUMNS = ("count", "productivity", "examples")
"""What discovery adds to a table. Reading passes over them."""
_HIGHEST_SCORE = 1000


class Model(NamedTuple):
    """A word is its base with `prefix` put on, or with `strip` in the place of `add`."""

    name: str
    prefix: str
    strip: str
    add: str
    word: Features
    base: Features
    like: str
    """A word that the derived one inflects like. For a prefix, a shift of the base's own forms."""
    meaning: str
    category: str
    type: str
    style: Features
    exceptions: tuple[str, ...]
    place: Place = NOWHERE
    kept: int = 0
    """How many letters at the start of `strip` are the base's own, as they were or alternated."""

    @classmethod
    def from_json(cls, row: Any) -> "Model":
        model = cls(*row)
        return model._replace(
            word=Features(model.word),
            base=Features(model.base),
            style=Features(model.style),
            exceptions=tuple(model.exceptions),
            place=NOWHERE,
        )

    def base_of(self, word: str) -> str:
        return word[len(self.prefix) : len(word) - len(self.strip)] + self.add

    def applied_to(self, base: str) -> str:
        return self.prefix + base[: len(base) - len(self.add)] + self.strip


Shift = list[tuple[Mapping[str, str], Mapping[str, str] | None]]
"""The first line that fits a form gives it features, or with None drops it."""


@dataclass
class Formation:
    models: list[Model] = field(default_factory=list)
    shifts: dict[str, Shift] = field(default_factory=dict)
    stems: list[tuple[Mapping[str, str], list[str]]] = field(default_factory=list)
    """A base also takes suffixes as such a form of it does, less one of the endings."""
    underived: list[str] = field(default_factory=list)
    ranking: dict[str, float] = field(default_factory=dict)
    """How much each clue speaks for a base."""

    def add(self, model: Model) -> None:
        names, name, number = {other.name for other in self.models}, model.name, 1
        while name in names:
            name = f"{model.name} {(number := number + 1)}"
        self.models.append(model._replace(name=name))

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Formation":
        return cls(**{**data, "models": list(map(Model.from_json, data["models"]))})


def read_models(path: Path, named_at: Place, problems: list[Problem]) -> list[Model]:
    required = ["affixes", "meaning"]
    optional = [name for name in (*COLUMNS, *REPORT_COLUMNS) if name not in required]
    table = table_cells.rows(path, required, optional, named_at, problems)
    rows = table_cells.converted(table, lambda row, place: list(_models(row, place)), problems)
    return [model for row in rows for model in row]


def read_ranking(path: Path, named_at: Place, problems: list[Problem]) -> dict[str, float]:
    table = table_cells.rows(path, ["clue", "score"], [], named_at, problems)
    return dict(table_cells.converted(table, lambda row, _: _scored(row), problems))


def _scored(row: dict[str, str]) -> tuple[str, float]:
    try:
        score = float(row["score"].replace(",", "."))
    except ValueError:
        score = math.nan
    if not abs(score) <= _HIGHEST_SCORE:
        hint = f"Write a number from -{_HIGHEST_SCORE} to {_HIGHEST_SCORE}, such as -0.5."
        raise Mistake(f"{row['score']!r} is not a score", hint)
    return row["clue"], score


def _models(row: dict[str, str], place: Place) -> Iterator[Model]:
    word, base, style = (read_bundle(row[key]) for key in ("word", "base", "style"))
    if not row["affixes"] or not row["meaning"]:
        raise Mistake("the model lacks its affixes or its meaning", "Fill in both.")
    for affix in row["affixes"].split():
        strip, arrow, add = ("" if part == "0" else part for part in affix.partition("<"))
        kept = strip.find("+") if "+" in strip else len(add) * strip.startswith(add)
        strip = strip.replace("+", "", 1)
        if arrow and strip != add:
            prefix, name = "", f"-{strip or 0} < -{add or 0}"
        elif not arrow and len(affix) > 1 and affix.endswith("-"):
            prefix, strip, kept, name = affix[:-1], "", 0, affix
        else:
            raise Mistake(f"cannot read {affix!r}", "Write a suffix as ка<ець, a prefix as пере-.")
        name += f" ({row['type'] or row['meaning']})"
        described = row["like"], row["meaning"], row["category"], row["type"], style
        exceptions = tuple(row["exceptions"].split())
        yield Model(name, prefix, strip, add, word, base, *described, exceptions, place, kept)
