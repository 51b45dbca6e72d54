"""Read the statements about word formation, which docs/derivation.md describes."""

import functools
import itertools

from slovoform.grammar import formation
from slovoform.grammar.model import Bundle
from slovoform.grammar.statements.base import Body, Statements
from slovoform.grammar.syntax import Line
from slovoform.io.tables import parse_rows


class FormationStatements(Statements):
    """Reads the statements of notation/formation.lark."""

    def on_models(self, name: str) -> None:
        """Read `models from "suffixes.tsv"`, and the table that it names."""
        rows = self._rows(name, formation.MODEL_COLUMNS)
        models_by_row = parse_rows(rows, formation.models_in, self.problems)
        for model in itertools.chain.from_iterable(models_by_row):
            self.grammar.formation.add(model)
            for bundle in (model.word, model.base, model.style):
                self._named(bundle, model.place)

    def on_ranking(self, name: str) -> None:
        """Read `ranking from "ranking.tsv"`, and the table that it names."""
        rows = self._rows(name, formation.RANKING_COLUMNS)
        self.grammar.formation.ranking.update(parse_rows(rows, formation.score_in, self.problems))

    def on_base_stem(self, bundle: Bundle, *endings: str) -> None:
        """Read `stem of [Number=Plur] less es s`."""
        self.grammar.formation.stems.append((self._named(bundle), list(endings)))

    def on_shift(self, name: str) -> Body:
        """Read `shift perfective`, and then the lines under it."""
        shift = self.grammar.formation.shifts.setdefault(name, [])
        return Body("shift_line", functools.partial(self._add_shift_line, shift))

    def _add_shift_line(self, shift: formation.Shift, line: Line) -> None:
        """Read `[Tense=Pres] gives [Tense=Fut]`, or `[Tense=Pres] gives nothing`."""
        match line.parts:
            case [test, gives]:
                shift.append((self._named(test), self._named(gives)))
            case [test]:
                shift.append((self._named(test), None))

    def on_underived(self, *words: str) -> None:
        """Read `underived corner number`."""
        self.grammar.formation.underived += words
