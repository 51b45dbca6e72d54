"""Read the statement that names a companion."""

from pathlib import Path

from slovoform.compat import former_notation
from slovoform.errors import Mistake, suggest
from slovoform.grammar import locate
from slovoform.grammar.companions import GRAMMAR_ROLES, ROLES, Companion
from slovoform.grammar.statements.base import Statements


class CompanionStatements(Statements):
    """Reads `companion`."""

    def on_companion(self, role: str, name: str) -> None:
        """Read `companion ROLE from "FILE"`. It replaces an earlier line for the same role."""
        if role not in ROLES:
            raise Mistake(f"unknown kind of companion {role!r}", suggest(role, ROLES))
        path = self._path(name)
        if not locate.is_file(path):
            raise Mistake(f"there is no file {name!r}", "Check its name and its folder.")
        if role in GRAMMAR_ROLES and not locate.is_source(path):
            raise Mistake(f"the companion {role} is a grammar", "Name its .slovo file.")
        if path.resolve() == Path(self.grammar.place.file).resolve():
            raise Mistake("a grammar cannot be its own companion", "Name another grammar.")
        grammar = self.grammar
        if former_notation.ignores_companion_line(self._place, grammar.place, grammar.format):
            return
        others = [other for other in grammar.companions if other.role != role]
        grammar.companions = (*others, Companion(role, path, name))
