"""The statement that takes a grammar's words from another toolkit's file."""

from slovoform.errors import Mistake, suggest
from slovoform.grammar.imported import FORMATS, Imported
from slovoform.grammar.statements.base import Body, Statements
from slovoform.grammar.syntax import Line


class ImportStatements(Statements):
    def on_imported(self, name: str, kind: str) -> Body:
        if kind not in FORMATS:
            raise Mistake(f"unknown format {kind!r}", suggest(kind, FORMATS))
        if self.grammar.imported:
            raise Mistake("the words are imported twice", "Remove this line.")
        imported = self.grammar.imported = Imported(kind, self._path(name), place=self._place)

        def add(line: Line) -> None:
            key, value = line.parts
            if line.kind == "imported_file":
                imported.files[key] = self._path(value)
            else:
                imported.settings[key] = value

        return Body("imported_line", add)
