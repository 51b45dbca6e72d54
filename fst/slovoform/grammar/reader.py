"""Read grammar files into the model, gathering every mistake on the way."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from slovoform.compat import former_notation
from slovoform.conventions import Conventions
from slovoform.errors import GrammarError, InputError, Mistake, Place, Problem, suggest, warn
from slovoform.grammar import checks, locate, model, syntax
from slovoform.grammar.checks import pitfalls
from slovoform.grammar.lines import SourceLine, read_logical_lines
from slovoform.grammar.statements.base import Body
from slovoform.grammar.statements.companions import CompanionStatements
from slovoform.grammar.statements.conventions import ConventionStatements
from slovoform.grammar.statements.declarations import DeclarationStatements
from slovoform.grammar.statements.evidence import EvidenceStatements
from slovoform.grammar.statements.formation import FormationStatements
from slovoform.grammar.statements.imported import ImportStatements
from slovoform.grammar.statements.paradigms import ParadigmStatements
from slovoform.grammar.statements.phrases import PhraseStatements
from slovoform.grammar.statements.rules import RuleStatements
from slovoform.grammar.statements.stems import StemStatements
from slovoform.grammar.statements.words import WordStatements
from slovoform.io import files

_KNOWN_FORMATS = [str(number) for number in range(1, model.NOTATION_FORMAT + 1)]
_FORMAT_LINE = re.compile(rf"format\s+({'|'.join(_KNOWN_FORMATS)})")
_DECLARED_NAME = re.compile(r"(?:feature|trait|letters|class|part|phrase|concord)\s+([\w\[\]-]+)")
"""Finds the name in a declaration that the parser cannot read."""


def read(grammar: files.StrPath, stems: Sequence[files.StrPath] = ()) -> model.Grammar:
    """Read and check a grammar. What is allowed but probably not meant gives a GrammarWarning.

    Args:
        grammar: A bundled name, a grammar's folder or a `.slovo` file.
        stems: Further tables of stems, for the stem class of the first word formula.

    Raises:
        InputError: There is no such grammar.
        GrammarError: The grammar has mistakes. Its `problems` holds them all.
    """
    main_file = locate.find(grammar)
    if not locate.is_source(main_file):
        raise InputError(f"{main_file} is not a grammar's source; name its folder instead")
    reader = _GrammarReader(main_file)
    reader.read_file(main_file, named_at=Place(str(main_file)))
    reader.expand_parts()
    for table in stems:
        reader.add_stem_table(table)
    reader.read_lexicons()

    problems = reader.problems + checks.problems(reader.grammar, reader.unreadable)
    if problems:
        raise GrammarError(problems)
    for warning in reader.warnings + checks.warnings(reader.grammar):
        warn(warning)
    return reader.grammar


def read_conventions(path: Path) -> Conventions:
    """Read the conventions in a file that is no whole grammar, and so cannot be checked as one.

    Raises:
        GrammarError: A line cannot be read.
    """
    reader = _GrammarReader(path)
    reader.read_file(path, named_at=Place(str(path)))
    if reader.problems:
        raise GrammarError(reader.problems)
    return reader.grammar.conventions


class _GrammarReader(
    CompanionStatements,
    ConventionStatements,
    DeclarationStatements,
    EvidenceStatements,
    FormationStatements,
    ImportStatements,
    ParadigmStatements,
    PhraseStatements,
    RuleStatements,
    StemStatements,
    WordStatements,
):
    """Goes through files line by line, and hands each statement to its method `on_<kind>`.

    The base classes have those methods, by subject. Only the statements about files are here.
    """

    def __init__(self, main_file: Path) -> None:
        super().__init__(model.Grammar(locate.name_of(main_file), place=Place(str(main_file), 1)))
        self.unreadable: set[str] = set()
        """The names whose declarations have mistakes. To use one is no further mistake."""
        self._files_read: set[Path] = set()
        self._include_depth = 0

    def read_file(self, path: Path, named_at: Place) -> None:
        """Add the statements of a file to the grammar, and its mistakes to `problems`.

        Raises:
            Mistake: The file was read before.
            GrammarError: The file cannot be read.
        """
        if path.resolve() in self._files_read:
            raise Mistake(f"{path.name} is included twice", "Remove this line.")
        self._files_read.add(path.resolve())
        try:
            lines = read_logical_lines(path)
        except InputError as error:
            raise GrammarError([Problem(named_at, str(error), "Check the file.")]) from None
        declared = _declared_format(lines)
        if self._include_depth == 0:
            self.grammar.format = declared
        self._read_lines(lines, declared or self._inherited_format(path, named_at))

    def _inherited_format(self, path: Path, named_at: Place) -> int:
        """The format of a file that declares none: that of a file beside it that includes it."""
        if path.resolve().parent == Path(named_at.file).resolve().parent:
            return self._format
        return former_notation.UNDECLARED_FORMAT

    def _read_lines(self, lines: Sequence[SourceLine], format: int) -> None:
        """Read the lines of one file. Those under a statement that has a mistake are skipped."""
        body = None
        is_statement_broken = False
        for line in lines:
            # All three are set for each line, because an `include` changes them.
            self._place = line.place
            self._format = format
            self._text = " ".join(line.text.split())
            with self._gathering_mistakes(line):
                if not line.is_indented:
                    is_statement_broken = True  # It stays so if the next line raises.
                    body = self._read_statement(line)
                    is_statement_broken = False
                elif not is_statement_broken:
                    _read_indented(line, body)

    def _read_statement(self, line: SourceLine) -> Body | None:
        """Read a line at the margin. Return how to read the lines under it, if it takes any."""
        pitfalls.check_comment(line, [kind.name for kind in self.grammar.classes])
        statement = syntax.parse(line.text, "statement")
        method = getattr(self, f"on_{statement.kind}")
        body: Body | None = method(*statement.parts)
        return body

    @contextlib.contextmanager
    def _gathering_mistakes(self, line: SourceLine) -> Iterator[None]:
        """Add the mistakes of a line to `problems`, so that reading goes on with the next."""
        try:
            yield
        except Mistake as mistake:
            self.problems.append(mistake.at(line.place))
            if declaration := _DECLARED_NAME.search(line.text):
                self.unreadable.add(declaration[1])
        except GrammarError as error:
            self.problems += error.problems

    def on_format(self, version: str) -> None:
        """Check `format 3`. It holds for the whole file, so `read_file` has applied it already."""
        if version not in _KNOWN_FORMATS:
            hint = f"This slovoform reads formats up to {model.NOTATION_FORMAT}; upgrade it."
            raise Mistake(f"the file is in format {version}", hint)

    def on_include(self, name: str) -> None:
        """Read `include "sounds.slovo"`, and the file that it names."""
        path = self._path(name)
        if not locate.is_source(path):
            hint = suggest(name, locate.bundled_names(), "Name a .slovo file or a bundled grammar.")
            raise Mistake(f"cannot include {name!r}", hint)
        if self._include_depth == syntax.MAX_NESTING:
            raise Mistake(f"includes nest past the limit of {syntax.MAX_NESTING}", "Flatten them.")
        self._include_depth += 1
        try:
            self.read_file(path, named_at=self._place)
        finally:
            self._include_depth -= 1


def _declared_format(lines: Sequence[SourceLine]) -> int | None:
    """Find the first known format that a file declares, wherever its line stands."""
    for line in lines:
        if declaration := _FORMAT_LINE.fullmatch(line.text):
            return int(declaration[1])
    return None


def _read_indented(line: SourceLine, body: Body | None) -> None:
    """Hand an indented line to the statement above it."""
    if body is None:
        raise Mistake("this line is indented", "Start a statement at the margin.")
    body.add(syntax.parse(line.text, body.start))
