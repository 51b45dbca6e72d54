"""The statement that names a companion."""

from pathlib import Path

from slovoform.errors import Mistake, suggest
from slovoform.grammar import locate
from slovoform.grammar.companions import (
    FORMAT_WITH_COMPANION_LINES,
    GRAMMAR_ROLES,
    ROLES,
    Companion,
)
from slovoform.grammar.statements.base import Statements


class CompanionStatements(Statements):
    def on_companion(self, role: str, name: str) -> None:
        """Give a file its role. It replaces a companion that an earlier line gave that role."""
        if role not in ROLES:
            raise Mistake(f"unknown kind of companion {role!r}", suggest(role, ROLES))
        path = self._path(name)
        if not locate.is_file(path):
            raise Mistake(f"there is no file {name!r}", "Check its name and its folder.")
        if role in GRAMMAR_ROLES and not locate.is_source(path):
            raise Mistake(f"the companion {role} is a grammar", "Name its .slovo file.")
        if path.resolve() == Path(self.grammar.place.file).resolve():
            raise Mistake("a grammar cannot be its own companion", "Name another grammar.")
        if self._is_inherited_by_older_grammar():
            return
        others = [other for other in self.grammar.companions if other.role != role]
        self.grammar.companions = (*others, Companion(role, path, name))

    def _is_inherited_by_older_grammar(self) -> bool:
        """Before format 3, a grammar got no companions from another that it included."""
        folder = Path(self.grammar.place.file).resolve().parent
        is_own_line = Path(self._place.file).resolve().is_relative_to(folder)
        return self.grammar.is_older_than(FORMAT_WITH_COMPANION_LINES) and not is_own_line
