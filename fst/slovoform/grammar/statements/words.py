"""Statements on the shape of whole words: formulas, their parts, lemmas and irregular forms."""

import dataclasses

from slovoform.errors import Mistake, Place, Problem
from slovoform.features import expand
from slovoform.grammar import formulas, model
from slovoform.grammar.model import Bundle
from slovoform.grammar.statements.base import Body, Statements
from slovoform.grammar.syntax import Line
from slovoform.grammar.table_cells import rows
from slovoform.io.tables import read_bundle, read_weight


class WordStatements(Statements):
    def __init__(self, grammar: model.Grammar) -> None:
        super().__init__(grammar)
        self._parts: dict[str, tuple[formulas.Group, Place]] = {}

    def on_word(self, orders: formulas.Group) -> None:
        self.grammar.words += [model.WordFormula(order, self._place) for order in orders.choices]

    def on_part(self, name: str, orders: formulas.Group) -> None:
        if name in self._parts:
            hint = f"Join them with |, or rename the one at {self._parts[name][1]}."
            raise Mistake(f"{name} is declared twice", hint)
        self._parts[name] = orders, self._place

    def spell_out_parts(self) -> None:
        """Call this once all files are read, since a part may be declared after its use."""
        for kind in self.grammar.classes:
            if kind.name in self._parts:
                place = self._parts.pop(kind.name)[1]
                self.problems.append(Problem(place, f"{kind.name} is a class too", "Rename it."))
        parts, words = {name: group for name, (group, _) in self._parts.items()}, []
        for formula in self.grammar.words:
            try:
                slots = formulas.spelt_out(formula.slots, parts)
            except Mistake as mistake:
                self.problems.append(mistake.at(formula.place))
                continue
            words.append(dataclasses.replace(formula, slots=slots))
        self.grammar.words = words

    def on_lemma_from(self, *kinds: str) -> None:
        self.grammar.lemma_classes |= dict.fromkeys(kinds, self._place)

    def on_irregular(self, name: str | None) -> Body:
        columns = ["lemma", "form", "features"], ["also", "weight"]
        for row in rows(self._path(name), *columns, self._place, self.problems) if name else ():
            cells = row.cells
            try:
                bundle, weight = read_bundle(cells["features"]), read_weight(cells["weight"] or "0")
                if cells["also"] not in ("", "yes", "no"):
                    raise Mistake(f"cannot read {cells['also']!r}", "Write yes or no under also.")
            except Mistake as mistake:
                self.problems.append(mistake.at(row.place))
                continue
            also = cells["also"] == "yes"
            self._add_irregular(cells["form"], cells["lemma"], bundle, also, weight, row.place)

        def add(line: Line) -> None:
            form, lemma, bundle, also, weight = line.parts
            self._add_irregular(form, lemma, bundle, bool(also), weight or 0.0, self._place)

        return Body("irregular_line", add)

    def _add_irregular(
        self, form: str, lemma: str, bundle: Bundle, also: bool, weight: float, place: Place
    ) -> None:
        self.grammar.irregulars += [
            model.Irregular(form, lemma, features, also, weight, place)
            for features in expand(bundle)
        ]
