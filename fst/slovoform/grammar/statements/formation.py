"""The statements about word formation."""

from slovoform.grammar import formation
from slovoform.grammar.model import Bundle
from slovoform.grammar.statements.base import Body, Statements
from slovoform.grammar.syntax import Line


class FormationStatements(Statements):
    def on_models(self, name: str) -> None:
        for each in formation.read_models(self._path(name), self._place, self.problems):
            self.grammar.formation.add(each)
            for bundle in (each.word, each.base, each.style):
                self._named(bundle, each.place)

    def on_ranking(self, name: str) -> None:
        scores = formation.read_ranking(self._path(name), self._place, self.problems)
        self.grammar.formation.ranking |= scores

    def on_base_stem(self, bundle: Bundle, *endings: str) -> None:
        self.grammar.formation.stems.append((self._named(bundle), list(endings)))

    def on_shift(self, name: str) -> Body:
        lines = self.grammar.formation.shifts.setdefault(name, [])

        def add(line: Line) -> None:
            test, *gives = map(self._named, line.parts)
            lines.append((test, gives[0] if gives else None))

        return Body("shift_line", add)

    def on_underived(self, *words: str) -> None:
        self.grammar.formation.underived += words
