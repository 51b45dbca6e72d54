"""Read the statement that takes a grammar's words from another toolkit's file."""

import functools

from slovoform.errors import Mistake, suggest
from slovoform.grammar.imported import FORMATS, Imported
from slovoform.grammar.statements.base import Body, Statements
from slovoform.grammar.syntax import Line


class ImportStatements(Statements):
    """Reads the statement of notation/imported.lark."""

    def on_imported(self, name: str, format: str) -> Body:
        """Read `words from "FILE" as FORMAT`, and then the lines under it."""
        if format not in FORMATS:
            raise Mistake(f"unknown format {format!r}", suggest(format, FORMATS))
        if self.grammar.imported:
            raise Mistake("the words are imported twice", "Remove this line.")
        imported = Imported(format, self._path(name), place=self._place)
        self.grammar.imported = imported
        return Body("imported_line", functools.partial(self._add_imported_line, imported))

    def _add_imported_line(self, imported: Imported, line: Line) -> None:
        """Read a further file, `KEY from "FILE"`, or a setting, `KEY VALUE`."""
        key, value = line.parts
        if line.kind == "imported_file":
            imported.files[key] = self._path(value)
        else:
            imported.settings[key] = value
