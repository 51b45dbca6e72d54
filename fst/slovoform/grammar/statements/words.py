"""Read the statements about whole words: formulas, their parts, lemmas and irregular forms."""

import dataclasses
from typing import NamedTuple

from slovoform.errors import Mistake, Place, Problem
from slovoform.features import expand
from slovoform.grammar import formulas, model
from slovoform.grammar.statements.base import Body, Statements
from slovoform.grammar.syntax import Line
from slovoform.io.tables import Columns, Row, parse_rows

_IRREGULAR_COLUMNS = Columns(required=["lemma", "form", "features"], optional=["also", "weight"])


class _FormulaPart(NamedTuple):
    """What a `part` statement declares, and where."""

    group: formulas.Group
    place: Place


class WordStatements(Statements):
    """Reads `word`, `part`, `lemma from`, `lemma is base` and `irregular`."""

    def __init__(self, grammar: model.Grammar) -> None:
        super().__init__(grammar)
        self._parts: dict[str, _FormulaPart] = {}

    def on_word(self, orders: formulas.Group) -> None:
        """Read `word = stem ending | particle`. Each alternative is a formula of its own."""
        self.grammar.words += [model.WordFormula(order, self._place) for order in orders.choices]

    def on_part(self, name: str, orders: formulas.Group) -> None:
        """Read `part inflection = number? case`."""
        if name in self._parts:
            hint = f"Join them with |, or rename the one at {self._parts[name].place}."
            raise Mistake(f"{name} is declared twice", hint)
        self._parts[name] = _FormulaPart(orders, self._place)

    def expand_parts(self) -> None:
        """Put the parts into the word formulas, and drop a formula in which that fails.

        Call this once all the files are read, since a part may be declared after its use.
        """
        self._drop_parts_named_as_classes()
        groups = {name: part.group for name, part in self._parts.items()}
        words = []
        for formula in self.grammar.words:
            try:
                slots = formulas.expand_parts(formula.slots, groups)
            except Mistake as mistake:
                self.problems.append(mistake.at(formula.place))
            else:
                words.append(dataclasses.replace(formula, slots=slots))
        self.grammar.words = words

    def _drop_parts_named_as_classes(self) -> None:
        """Report each part that has the name of a class. The name then means the class."""
        for kind in self.grammar.classes:
            if part := self._parts.pop(kind.name, None):
                message = f"{kind.name} is a class too"
                self.problems.append(Problem(part.place, message, "Rename it."))

    def on_lemma_from(self, *kinds: str) -> None:
        """Read `lemma from prefix verb`."""
        self.grammar.lemma_classes |= dict.fromkeys(kinds, self._place)

    def on_lemma_is_base(self) -> None:
        """Read `lemma is base`."""
        self.grammar.lemma_is_base = True

    def on_irregular(self, name: str | None) -> Body:
        """Read `irregular` or `irregular from "FILE"`, and then any forms under it."""
        if name:
            rows = self._rows(name, _IRREGULAR_COLUMNS)
            for irregular in parse_rows(rows, _irregular_in, self.problems):
                self._add_irregular(irregular)
        return Body("irregular_line", self._add_irregular_line)

    def _add_irregular_line(self, line: Line) -> None:
        """Read `dreamt for dream [Tense=Past] also weight 1`."""
        form, lemma, bundle, also, weight = line.parts
        keeps_regular = also is not None
        self._add_irregular(
            model.Irregular(form, lemma, bundle, keeps_regular, weight or 0.0, self._place)
        )

    def _add_irregular(self, irregular: model.Irregular) -> None:
        """Add an irregular form once for each choice among its values that are written `A|B`."""
        for features in expand(irregular.features):
            self.grammar.irregulars.append(dataclasses.replace(irregular, features=features))


def _irregular_in(row: Row) -> model.Irregular:
    """Read a row of a table of irregular forms."""
    features = row.features("features")
    weight = row.weight("weight")
    also = row.cells["also"]
    if also not in ("", "yes", "no"):
        raise row.mistake(f"cannot read {also!r}", "Write yes or no under also.")
    return model.Irregular(
        form=row.cells["form"],
        lemma=row.cells["lemma"],
        features=features,
        keeps_regular=also == "yes",
        weight=weight,
        place=row.place,
    )
