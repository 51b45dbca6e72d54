"""Make a grammar folder from UniMorph's rows of lemma, form and tags."""

import re
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from string import ascii_lowercase
from typing import NamedTuple

from slovoform.errors import GrammarError, InputError, Place, Problem
from slovoform.features import NO_POS
from slovoform.importers import new_folder
from slovoform.io import files, tables

_TABLE_FILE = "words.tsv"
_TABLE_COLUMNS = ("lemma", "form", "pos", "features")

_TAG = re.compile(r'(?![^A-Z]*$)[^\s|="_][^\s|="]*')
"""A tag has a capital, which tells it from a word in the wrong column."""
_UNMISTAKABLE_TAG = re.compile(r"[A-Z.]+(;[A-Z\d.]+)+")
"""No lemma or form looks like this."""
_HEADER_HINT = "A first row such as `lemma form tags` settles the order of the columns"

_COLUMN_COUNT = 3
_SAMPLED_ROWS = 1000
"""Enough to show which column has the tags."""
_MIN_RECURRING_SHARE = 0.05
"""Lemmas recur. A smaller lead in distinct words, as a share of the rows, may be chance."""
_LONGER_LEMMAS_RATIO = 4
_TOLERATED_LONGER_LEMMAS = 2
"""Lemmas look like forms if more than this many are longer than their forms, and if that is
_LONGER_LEMMAS_RATIO times as common as the reverse."""
_MIN_CAPITALISED_SHARE = 0.05
"""If more lemmas than this start with a capital, as German nouns do, an unseen word may too."""

_LATIN_1_LETTERS = filter(str.islower, map(chr, range(0xDF, 0x100)))
_COMMON_LATIN = frozenset({*ascii_lowercase, *_LATIN_1_LETTERS})
_COMMON_CYRILLIC = frozenset(map(chr, range(0x430, 0x450)))
_NOT_LETTERS = frozenset('"+')
"""The notation has its own use for these."""

_Table = list[list[str]]


class UnimorphRow(NamedTuple):
    """One form of one word, such as `Haus`, `Hauses` and `N;GEN;SG`."""

    lemma: str
    form: str
    tag: str


class _ColumnOrder(NamedTuple):
    """The index of each column in the file."""

    lemma: int
    form: int
    tag: int


_USUAL_ORDER = _ColumnOrder(lemma=0, form=1, tag=2)


def import_rows(path: files.StrPath, folder: files.StrPath, encoding: str | None = None) -> int:
    """Write a grammar of a file's rows into a folder that holds no grammar yet.

    Returns:
        The number of distinct rows.
    """
    rows = read_rows(path, encoding)
    folder = Path(folder)
    new_folder.refuse_to_overwrite(folder, [_TABLE_FILE])
    pos_of_tag = {row.tag: _part_of_speech(row.tag) for row in rows}
    table = [(row.lemma, row.form, pos_of_tag[row.tag], f"tag={row.tag}") for row in rows]
    statements = [
        f'alphabet "{_alphabet(rows)}"',
        _feature_statement("pos", set(pos_of_tag.values())),
        _feature_statement("tag", pos_of_tag),
        f'paradigms from "{_TABLE_FILE}"',
        "analogy by cells",
    ]
    tables.write_table(folder / _TABLE_FILE, _TABLE_COLUMNS, table)
    new_folder.write_main_file(folder, f"Paradigms from {Path(path).name}", statements)
    return len(rows)


def read_rows(path: files.StrPath, encoding: str | None = None) -> list[UnimorphRow]:
    """Read the distinct rows of a file.

    The order of the columns is the one that a header gives, or else that their contents show.

    Raises:
        GrammarError: Some rows lack a lemma, a form or tags.
        InputError: There are no rows, or the order of the columns cannot be told.
    """
    lines = list(tables.read_rows(path, encoding, delimiters="\t,;"))
    header, lines = _split_header(lines)
    table = [cells for _, cells in lines]
    order = _order_in_header(header, table) if header else _order_by_contents(table, path)
    rows = []
    problems = []
    for place, cells in lines:
        row = UnimorphRow(*(_cell(cells, column) for column in order))
        if _is_well_formed(row):
            rows.append(row)
        else:
            hint = "Write a lemma, a form and tags such as N;GEN;SG, separated by tabs."
            problems.append(Problem(place, "cannot read the row", hint))
    if problems:
        raise GrammarError(problems)
    if not rows:
        raise InputError(f"{path} has no rows of a lemma, a form and tags")
    return list(dict.fromkeys(rows))


def _split_header(
    lines: list[tuple[Place, list[str]]],
) -> tuple[list[str], list[tuple[Place, list[str]]]]:
    """Split the lines into the header's names, if any, and the data. Titles are dropped.

    `tables.read_table` cannot do this, as it needs a header that has the declared names. UniMorph's
    own files have no header, and in others the column of tags may have any name.
    """
    header: list[str] = []
    for index, (_, cells) in enumerate(lines):
        names = [cell.lower() for cell in cells]
        is_title = len(list(filter(None, names))) == 1
        if "lemma" in names and "form" in names:
            header = names
        elif not is_title:
            return header, lines[index:]
    return header, []


def _cell(cells: list[str], column: int) -> str:
    """The cell in a column, which is empty if the row is too short."""
    return cells[column] if column < len(cells) else ""


def _is_well_formed(row: UnimorphRow) -> bool:
    """Tell whether a row has all three cells, with tags in the right one and in no other."""
    if not all(row) or not _TAG.fullmatch(row.tag):
        return False
    return not (_UNMISTAKABLE_TAG.fullmatch(row.lemma) or _UNMISTAKABLE_TAG.fullmatch(row.form))


def _order_in_header(names: list[str], table: _Table) -> _ColumnOrder:
    """Take the lemmas and forms from the header. The column of tags may have any name."""
    lemma = names.index("lemma")
    form = names.index("form")
    width = max(_COLUMN_COUNT, len(names))
    others = [column for column in range(width) if column not in (lemma, form)]
    return _ColumnOrder(lemma, form, _tag_column(table, others))


def _order_by_contents(table: _Table, path: files.StrPath) -> _ColumnOrder:
    """Work out the order of the columns, and warn if it is not the usual one."""
    width = max(map(len, table[:_SAMPLED_ROWS]), default=0)
    if width < _COLUMN_COUNT:
        return _USUAL_ORDER
    full_rows = [cells for cells in table if len(cells) >= _COLUMN_COUNT]
    tag = _tag_column(full_rows, range(width))
    first, second = _word_columns(full_rows, [column for column in range(width) if column != tag])
    first_words = [_cell(cells, first) for cells in full_rows]
    second_words = [_cell(cells, second) for cells in full_rows]
    if _forms_come_first(first_words, second_words, tag, path):
        order = _ColumnOrder(lemma=second, form=first, tag=tag)
    else:
        order = _ColumnOrder(lemma=first, form=second, tag=tag)
    if order != _USUAL_ORDER:
        found = f"lemmas in column {order.lemma + 1}, forms in {order.form + 1}"
        found += f" and tags in {order.tag + 1}"
        warnings.warn(f"{path}: found {found}. {_HEADER_HINT}", stacklevel=1)
    return order


def _tag_column(table: _Table, columns: Sequence[int]) -> int:
    """Choose the column with the most semicolons, then the most capitals, then the usual one."""

    def evidence(column: int) -> tuple[int, int, bool]:
        sample = [_cell(cells, column) for cells in table[:_SAMPLED_ROWS]]
        tags = list(filter(_TAG.fullmatch, sample))
        with_semicolon = [tag for tag in tags if ";" in tag]
        in_capitals = [tag for tag in tags if tag.isupper()]
        return len(with_semicolon), len(in_capitals), column == _USUAL_ORDER.tag

    return max(columns, key=evidence)


def _word_columns(table: _Table, columns: list[int]) -> list[int]:
    """Choose the first two columns that hold words, and not row numbers or counts."""
    with_words = []
    for column in columns:
        if not all(_cell(cells, column).isdecimal() for cells in table):
            with_words.append(column)
    return with_words[:2] if len(with_words) >= 2 else columns[:2]


def _forms_come_first(
    first: list[str], second: list[str], tag_column: int, path: files.StrPath
) -> bool:
    """Tell whether the first of two columns of words has the forms, and the second the lemmas."""
    # A lemma recurs with each of its forms, so the forms have more distinct words.
    lead = len(set(first)) - len(set(second))
    # With the tags in their usual place, one repeated word does not overturn the usual order.
    smallest_lead = 2 if tag_column == _USUAL_ORDER.tag else 1
    if abs(lead) >= max(smallest_lead, _MIN_RECURRING_SHARE * len(first)):
        return lead > 0

    # Where no lemma recurs, forms tend to be the longer.
    first_longer = _count_longer(first, second)
    second_longer = _count_longer(second, first)
    if tag_column == 0:  # Such a file follows no custom, so the lengths must decide.
        if first_longer == second_longer:
            raise InputError(f"{path}: cannot tell the lemmas from the forms. {_HEADER_HINT}")
        return first_longer > second_longer
    if first_longer > max(_TOLERATED_LONGER_LEMMAS, _LONGER_LEMMAS_RATIO * second_longer):
        warnings.warn(f"{path}: the lemmas look like forms. {_HEADER_HINT}", stacklevel=1)
    return False


def _count_longer(words: list[str], others: list[str]) -> int:
    """Count the words that are longer than the other word in their row."""
    return sum(1 for word, other in zip(words, others, strict=True) if len(word) > len(other))


def _alphabet(rows: list[UnimorphRow]) -> str:
    """The letters of the rows, and those that unseen words are likely to have."""
    text = "".join(row.lemma + row.form for row in rows)
    letters = {*text, *text.lower()} - _NOT_LETTERS
    for script in (_COMMON_LATIN, _COMMON_CYRILLIC):
        if not letters.isdisjoint(script):
            letters |= script
    capitalised = [row for row in rows if row.lemma[0].isupper()]
    if len(capitalised) > _MIN_CAPITALISED_SHARE * len(rows):
        letters.update("".join(letters).upper())
    return "".join(sorted(letters))


def _part_of_speech(tag: str) -> str:
    """The first item of a tag. `V.PTCP` gives `V`, since it is in the paradigm of its verb."""
    return re.split("[;.]", tag)[0] or NO_POS


def _feature_statement(name: str, values: Iterable[str]) -> str:
    """Declare a feature in the notation, with one value in each line."""
    quoted = [f'"{value}"' for value in sorted(values)]
    return f"feature {name} = " + " \\\n    | ".join(quoted)
