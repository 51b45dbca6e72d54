"""Read the tables of morphemes that a grammar names: lexicons, and roots with irregular stems."""

import itertools
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from slovoform.errors import Problem
from slovoform.grammar import syntax
from slovoform.grammar.model import Morpheme, Shape
from slovoform.grammar.patterns import Mark, Pattern, Series
from slovoform.io.tables import Columns, Row, parse_rows, read_table

ROOT_COLUMNS = Columns(required=["lemma", "form", "features"], optional=["if", "weight"])
_LEXICON_COLUMNS = Columns(required=[], some_of=["lemma", "form"], optional=["features", "weight"])


class LexiconRow(NamedTuple):
    """A row of the table that a `lexicon` statement names."""

    morpheme: Morpheme
    gives_form: bool
    """If it gives only a lemma, the class's shapes must infer the form."""


class RootRow(NamedTuple):
    """A row of the table that a `roots` line names."""

    lemma: str
    tests: Sequence[syntax.Line]
    written_tests: str
    """The cell under `if`."""
    outcome: Morpheme


def read_lexicon(path: Path, problems: list[Problem]) -> list[LexiconRow]:
    """Read a table that has a column `lemma`, `form` or both. Mistakes in rows go to `problems`.

    Raises:
        InputError: The file cannot be read.
        GrammarError: Its header or its layout is wrong.
    """
    rows = read_table(path, _LEXICON_COLUMNS)
    return parse_rows(rows, _lexicon_row_in, problems)


def _lexicon_row_in(row: Row) -> LexiconRow:
    morpheme = _morpheme_in(row)
    if not row.cells["form"] and not row.cells["lemma"]:
        raise row.mistake("the row is nameless", "Give a lemma or a form.")
    return LexiconRow(morpheme, gives_form=bool(row.cells["form"]))


def _morpheme_in(row: Row) -> Morpheme:
    """Read the cells that both kinds of table have. The form `0` is the empty morpheme."""
    form = row.cells["form"]
    return Morpheme(
        form="" if form == syntax.NOTHING else form,
        weight=row.weight("weight"),
        features=row.features("features"),
        lemma=row.cells["lemma"] or None,
        place=row.place,
    )


def root_in(row: Row) -> RootRow:
    """Read a row of a table that has the ROOT_COLUMNS."""
    outcome = _morpheme_in(row)
    written_tests = row.cells["if"]
    tests = syntax.parse(written_tests, "shape_tests") if written_tests else ()
    return RootRow(row.cells["lemma"], tests, written_tests, outcome)


def shapes_of_roots(roots: Iterable[RootRow], prefix: Pattern) -> list[Shape]:
    """Make the shapes that apply to these roots after `prefix`, with the longest root first.

    Neighbouring rows with the same lemma and tests give one shape, with a stem for each row.
    """
    left = Series((Mark.START, prefix))
    shapes = []
    for _, rows in itertools.groupby(roots, key=lambda root: (root.lemma, root.written_tests)):
        first, *others = rows
        shape = shape_from(first.lemma, first.outcome, left, first.tests, listed_root=True)
        shape.outcomes.extend(other.outcome for other in others)
        shapes.append(shape)
    return sorted(shapes, key=lambda shape: -len(shape.ending))


def shape_from(
    ending: str,
    outcome: Morpheme,
    left: Pattern,
    tests: Sequence[syntax.Line],
    listed_root: bool = False,
) -> Shape:
    """Make a shape that has one outcome. `tests` are the parsed phrases after its `if`."""
    facts: dict[str, str] = {}
    homonym_facts: dict[str, str] = {}
    form_endings = []
    for test in tests:
        match test.kind, test.parts:
            case "facts_test", [features]:
                facts.update(features)
            case "homonym_test", [features]:
                homonym_facts.update(features)
            case "form_test", [form_name, pattern]:
                form_endings.append((form_name, pattern))
    return Shape(
        ending,
        outcomes=[outcome],
        left=left,
        facts=facts,
        twin=homonym_facts,
        form_endings=form_endings,
        listed_root=listed_root,
        place=outcome.place,
    )
