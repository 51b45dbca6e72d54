"""Make a grammar from UniMorph's rows of lemma, form and tags."""

import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from string import ascii_lowercase
from typing import NamedTuple

from slovoform.errors import GrammarError, InputError, Problem
from slovoform.grammar.locate import MAIN_FILE
from slovoform.grammar.model import NOTATION_FORMAT
from slovoform.io import files, tables
from slovoform.io.tables import write_table

_TABLE = "words.tsv"
_TAG = re.compile(r'(?![^A-Z]*$)[^\s|="_][^\s|="]*')
"""It has a capital, which tells it from a word in the wrong column."""
_PLAIN_TAGS = re.compile(r"[A-Z.]+(;[A-Z\d.]+)+")
_USUAL_ORDER = [0, 1, 2]
_NAME_THEM = "A first row such as `lemma form tags` settles the order of the columns"
_SAMPLED_ROWS = 1000
_RECURRING = 0.05
_MANY_CAPITALS = 0.05
_SCRIPTS = (
    {*ascii_lowercase, *filter(str.islower, map(chr, range(0xDF, 0x100)))},
    set(map(chr, range(0x430, 0x450))),
)
"""The common small letters of Latin and of Cyrillic."""


class Row(NamedTuple):
    lemma: str
    form: str
    tag: str


def read_rows(path: files.StrPath, encoding: str | None = None) -> list[Row]:
    """The columns are in the order that a header gives, or else that their contents show."""
    lines = list(tables.read_rows(path, encoding, delimiters="\t,;"))
    order = None
    while lines:
        names = [cell.lower() for cell in lines[0][1]]
        if {"lemma", "form"} <= set(names):
            order = [names.index("lemma"), names.index("form")]
            others = [n for n in range(max(3, len(names))) if n not in order]
            order.append(_tag_column([cells for _, cells in lines[1:]], others))
        elif sum(map(bool, names)) != 1:
            break
        del lines[0]
    order = order or _order([cells for _, cells in lines], path)
    rows, problems = list[Row](), list[Problem]()
    for place, cells in lines:
        row = Row(*(cells[n] if n < len(cells) else "" for n in order))
        if all(row) and _TAG.fullmatch(row.tag) and not any(map(_PLAIN_TAGS.fullmatch, row[:2])):
            rows.append(row)
        else:
            hint = "Write a lemma, a form and tags such as N;GEN;SG, parted by tabs."
            problems.append(Problem(place, "cannot read the row", hint))
    if problems:
        raise GrammarError(problems)
    if not rows:
        raise InputError(f"{path} has no rows of a lemma, a form and tags")
    return list(dict.fromkeys(rows))


def _tag_column(table: list[list[str]], columns: Sequence[int]) -> int:
    def likeness(column: int) -> tuple[int, int, bool]:
        cells = [row[column] for row in table[:_SAMPLED_ROWS] if column < len(row)]
        tags = list(filter(_TAG.fullmatch, cells))
        return sum(";" in tag for tag in tags), sum(map(str.isupper, tags)), column == 2

    return max(columns, key=likeness)


def _order(table: list[list[str]], path: files.StrPath) -> list[int]:
    """The places of the lemma, the form and the tags. Any but the usual ones are reported."""
    width = max(map(len, table[:_SAMPLED_ROWS]), default=0)
    full = [row for row in table if len(row) >= min(width, 3)]
    if width < 3:
        return _USUAL_ORDER
    tag = _tag_column(full, range(width))
    columns = {
        n: [row[n] if n < len(row) else "" for row in full] for n in range(width) if n != tag
    }
    # A column of row numbers or counts holds no words.
    worded = [n for n, cells in columns.items() if not all(map(str.isdecimal, cells))]
    first, second = (worded if len(worded) > 1 else list(columns))[:2]
    # A lemma recurs with each of its forms. Where none does, forms tend to be the longer.
    spare = len(set(columns[first])) - len(set(columns[second]))
    lengths = [len(a) - len(b) for a, b in zip(columns[first], columns[second], strict=True)]
    longer, shorter = sum(n > 0 for n in lengths), sum(n < 0 for n in lengths)
    if abs(spare) >= max(1 + (tag == 2), _RECURRING * len(full)):
        is_form_first = spare > 0
    elif tag == 0 and longer == shorter:
        raise InputError(f"{path}: cannot tell the lemmas from the forms. {_NAME_THEM}")
    else:
        is_form_first = tag == 0 and longer > shorter
        if tag and longer > max(2, 4 * shorter):
            warnings.warn(f"{path}: the lemmas look like forms. {_NAME_THEM}", stacklevel=1)
    order = [second, first, tag] if is_form_first else [first, second, tag]
    if order != _USUAL_ORDER:
        found = "lemmas in column {}, forms in {} and tags in {}".format(*(n + 1 for n in order))
        warnings.warn(f"{path}: found {found}. {_NAME_THEM}", stacklevel=1)
    return order


def import_rows(path: files.StrPath, folder: files.StrPath, encoding: str | None = None) -> int:
    """Write the grammar into a folder that holds none yet, and return the number of rows."""
    rows, folder = read_rows(path, encoding), Path(folder)
    for name in (MAIN_FILE, _TABLE):
        if (folder / name).exists():
            raise InputError(f"{folder / name} exists already; choose another folder or remove it")
    parts = _parts_of_speech(rows)
    table = [(lemma, form, parts[tag], f"tag={tag}") for lemma, form, tag in rows]
    letters = _letters(rows)
    lines = [
        f"format {NOTATION_FORMAT}",
        f'''about "Paradigms from {Path(path).name.replace('"', "")}"''',
        f'alphabet "{"".join(sorted(letters))}"',
        *(
            f"feature {name} = " + " \\\n    | ".join(f'"{value}"' for value in sorted(values))
            for name, values in (("pos", set(parts.values())), ("tag", parts))
        ),
        f'paradigms from "{_TABLE}"',
        "analogy by cells",
    ]
    write_table(folder / _TABLE, ("lemma", "form", "pos", "features"), table)
    files.write_text(folder / MAIN_FILE, "\n".join(lines) + "\n")
    return len(rows)


def _letters(rows: list[Row]) -> set[str]:
    """With some for unseen words: the script's, and all capitals if many lemmas have one."""
    text = "".join(row.lemma + row.form for row in rows)
    letters = {*text, *text.lower()} - set('"+')
    letters.update(*(script for script in _SCRIPTS if not letters.isdisjoint(script)))
    if sum(row.lemma[0].isupper() for row in rows) > _MANY_CAPITALS * len(rows):
        letters.update(*map(str.upper, list(letters)))
    return letters


def _parts_of_speech(rows: list[Row]) -> dict[str, str]:
    """UniMorph puts it first. `V.PTCP` is a kind of `V`, and in the same paradigm."""
    return {row.tag: re.split("[;.]", row.tag)[0] or "X" for row in rows}
