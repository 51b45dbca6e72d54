"""The TSV tables that a grammar names: lexicons and irregular roots."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from slovoform.errors import Mistake, Place, Problem
from slovoform.grammar import syntax
from slovoform.grammar.model import Morpheme, Shape
from slovoform.grammar.patterns import Mark, Pattern, Series
from slovoform.grammar.table_cells import rows
from slovoform.io.tables import Row, read_bundle, read_weight


def _morphemes(table: list[Row], problems: list[Problem]) -> Iterator[tuple[Morpheme, Row]]:
    for row in table:
        cells = row.cells
        try:
            weight = read_weight(cells["weight"] or "0")
            features = read_bundle(cells["features"])
        except Mistake as mistake:
            problems.append(mistake.at(row.place))
            continue
        form = "" if cells["form"] == syntax.NOTHING else cells["form"]
        yield Morpheme(form, features, weight, cells["lemma"] or None, row.place), row


def read_lexicon(
    path: Path, named_at: Place, problems: list[Problem]
) -> tuple[list[Morpheme], list[Morpheme]]:
    """Return the rows that give their form, and the rows that give only a lemma."""
    columns = ["lemma", "form", "features", "weight"]
    for key in columns[:2]:
        trouble: list[Problem] = []
        table = rows(path, [key], [name for name in columns if name != key], named_at, trouble)
        if not any("no header" in problem.message for problem in trouble):
            break
    problems += trouble
    whole, lemmas = [], []
    for morpheme, row in _morphemes(table, problems):
        if row.cells["form"]:
            whole.append(morpheme)
        elif morpheme.lemma:
            lemmas.append(morpheme)
        else:
            problems.append(Problem(row.place, "the row is nameless", "Give a lemma or a form."))
    return whole, lemmas


def read_roots(
    path: Path, prefix: Pattern, named_at: Place, problems: list[Problem]
) -> list[Shape]:
    """Roots as shapes, the longest first. Neighbours with one lemma and condition are one shape."""
    table = rows(path, ["lemma", "form", "features"], ["if", "weight"], named_at, problems)
    shapes: list[Shape] = []
    previous = None
    for outcome, row in _morphemes(table, problems):
        key = row.cells["lemma"], row.cells["if"]
        if key == previous:
            shapes[-1].outcomes.append(outcome)
            continue
        try:
            evidence = syntax.parse(key[1], "evidence") if key[1] else ()
        except Mistake as mistake:
            problems.append(mistake.at(row.place))
            continue
        left = Series((Mark.START, prefix))
        shapes.append(shape_from(key[0], outcome, left, evidence, listed_root=True))
        previous = key
    return sorted(shapes, key=lambda shape: -len(shape.ending))


def shape_from(
    ending: str,
    outcome: Morpheme,
    left: Pattern,
    evidence: Sequence[syntax.Line],
    listed_root: bool = False,
) -> Shape:
    facts: dict[str, str] = {}
    twin: dict[str, str] = {}
    form_endings = []
    for clue in evidence:
        if clue.kind == "form_clue":
            form_endings.append((clue.parts[0], clue.parts[1]))
        else:
            (facts if clue.kind == "fact_clue" else twin).update(clue.parts[0])
    return Shape(ending, [outcome], left, facts, twin, form_endings, listed_root, outcome.place)
