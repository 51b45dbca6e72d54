"""Models of word formation, after Shypnivska: the data, and the rows of the tables that hold it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from slovoform.errors import NOWHERE, Mistake, Place
from slovoform.features import Features
from slovoform.io.tables import Columns, Row

COLUMNS = ("affixes", "word", "base", "like", "meaning", "category", "type", "style", "exceptions")
"""The columns of a table of models, in the order in which `slovoform discover` writes them."""
REPORT_COLUMNS = ("count", "productivity", "examples")
"""The columns that `slovoform discover` adds. They are ignored when the table is read."""
_REQUIRED = ("affixes", "meaning")
MODEL_COLUMNS = Columns(
    required=_REQUIRED,
    optional=[name for name in (*COLUMNS, *REPORT_COLUMNS) if name not in _REQUIRED],
)
RANKING_COLUMNS = Columns(required=["clue", "score"])
"""The column `clue` has the name of a feature of `formation.ranking`."""
EMPTY_AFFIX = "0"
"""Stands for no letters on one side of a suffix, as in `ness<0`."""
_HIGHEST_SCORE = 1000
"""Scores are log-odds. Fitted ones are a few units, so one beyond this is a mistake."""


class Model(NamedTuple):
    """One way to make a word from a base: by a prefix, or by a suffix that replaces an ending.

    `strip` and `add` are named for the way back. From *happiness*, strip *iness* and add *y*.
    Archives store the fields as a list, so their order is fixed.
    """

    name: str
    prefix: str
    strip: str
    add: str
    word: Features
    """The features of the derived word."""
    base: Features
    """The features that the base must have."""
    like: str
    """A word that the derived one inflects like. For a prefix, the name of a shift, if any."""
    meaning: str
    category: str
    type: str
    style: Features
    exceptions: tuple[str, ...]
    """Words that only look as if this model made them."""
    place: Place = NOWHERE
    kept: int = 0
    """How many letters at the start of `strip` are the base's own, as they were or alternated."""

    @classmethod
    def from_json(cls, row: Any) -> "Model":
        """Restore a model from the list that an archive holds."""
        model = cls(*row)
        return model._replace(
            word=Features(model.word),
            base=Features(model.base),
            style=Features(model.style),
            exceptions=tuple(model.exceptions),
            place=NOWHERE,
        )

    def base_of(self, word: str) -> str:
        """Spell the base of a word that has this model's affix."""
        return word[len(self.prefix) : len(word) - len(self.strip)] + self.add

    def applied_to(self, base: str) -> str:
        """Spell the word that this model makes of a base that ends in `add`."""
        return self.prefix + base[: len(base) - len(self.add)] + self.strip


Shift = list[tuple[Mapping[str, str], Mapping[str, str] | None]]
"""How a prefix changes its base's forms, as pairs of a test and the features to give.

The first pair whose test fits a form decides. With None for its features, the form is dropped.
"""


@dataclass
class Formation:
    """All that a grammar says of word formation. Archives store it under these field names."""

    models: list[Model] = field(default_factory=list)
    shifts: dict[str, Shift] = field(default_factory=dict)
    stems: list[tuple[Mapping[str, str], list[str]]] = field(default_factory=list)
    """Pairs of features and endings. A suffix may also go on such a form, without its ending."""
    underived: list[str] = field(default_factory=list)
    """Exceptions to every model."""
    ranking: dict[str, float] = field(default_factory=dict)
    """The score of each feature by which `formation.ranking` ranks bases."""

    def add(self, model: Model) -> None:
        """Append a model. If its name is taken, it gets the first free number from 2 up."""
        taken = {other.name for other in self.models}
        name = model.name
        number = 1
        while name in taken:
            number += 1
            name = f"{model.name} {number}"
        self.models.append(model._replace(name=name))

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Formation":
        """Restore what an archive holds."""
        fields = dict(data)
        fields["models"] = [Model.from_json(row) for row in data["models"]]
        return cls(**fields)


class _ModelAffix(NamedTuple):
    """One item of a cell under `affixes`. `Model` describes the fields."""

    name: str
    prefix: str = ""
    strip: str = ""
    add: str = ""
    kept: int = 0


def models_in(row: Row) -> list[Model]:
    """Read a row that has the MODEL_COLUMNS. It gives one model for each of its affixes."""
    cells = row.cells
    word = row.features("word")
    base = row.features("base")
    style = row.features("style")
    if not cells["affixes"] or not cells["meaning"]:
        raise row.mistake("the model lacks its affixes or its meaning", "Fill in both.")
    description = cells["type"] or cells["meaning"]
    return [
        Model(
            name=f"{affix.name} ({description})",
            prefix=affix.prefix,
            strip=affix.strip,
            add=affix.add,
            word=word,
            base=base,
            like=cells["like"],
            meaning=cells["meaning"],
            category=cells["category"],
            type=cells["type"],
            style=style,
            exceptions=tuple(row.words("exceptions")),
            place=row.place,
            kept=affix.kept,
        )
        for affix in map(_read_affix, row.words("affixes"))
    ]


def _read_affix(text: str) -> _ModelAffix:
    """Read a suffix such as `iness<y`, or a prefix such as `un-`."""
    if "<" in text:
        suffix = _read_suffix(text)
        if suffix.strip != suffix.add:
            return suffix
    elif text.endswith("-") and text != "-":
        return _ModelAffix(text, prefix=text.removesuffix("-"))
    raise Mistake(f"cannot read {text!r}", "Write a suffix as iness<y, a prefix as un-.")


def _read_suffix(text: str) -> _ModelAffix:
    """Read `STRIP<ADD`. A `+` in STRIP shows where the base's letters end, as in `i+ness<y`."""
    strip, add = ("" if side == EMPTY_AFFIX else side for side in text.split("<", 1))
    if "+" in strip:
        kept = strip.index("+")
        strip = strip.replace("+", "", 1)
    elif strip.startswith(add):
        kept = len(add)
    else:
        kept = 0
    name = f"-{strip or EMPTY_AFFIX} < -{add or EMPTY_AFFIX}"
    return _ModelAffix(name, strip=strip, add=add, kept=kept)


def score_in(row: Row) -> tuple[str, float]:
    """Read a feature and its score from a row that has the RANKING_COLUMNS."""
    text = row.cells["score"]
    try:
        score = float(text.replace(",", "."))  # A spreadsheet may write the point as a comma.
    except ValueError:
        score = math.nan
    if not -_HIGHEST_SCORE <= score <= _HIGHEST_SCORE:
        hint = f"Write a number from -{_HIGHEST_SCORE} to {_HIGHEST_SCORE}, such as -0.5."
        raise row.mistake(f"{text!r} is not a score", hint)
    return row.cells["clue"], score
