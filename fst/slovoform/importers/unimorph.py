"""Make a grammar from UniMorph's rows of lemma, form and tags."""

import re
from pathlib import Path
from string import ascii_lowercase
from typing import NamedTuple

from slovoform.errors import GrammarError, InputError, Problem
from slovoform.grammar.locate import MAIN_FILE
from slovoform.grammar.model import NOTATION_FORMAT
from slovoform.io import files

_TABLE = "words.tsv"
_TAG = re.compile(r'(?![^A-Z]*$)[^\s|="_][^\s|="]*')
"""It has a capital, which tells it from a word in the wrong column."""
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
    rows, problems = list[Row](), list[Problem]()
    order = [0, 1, 2]
    for place, cells in files.read_rows(path, encoding, delimiters="\t,;"):
        filled, names = [cell for cell in cells if cell], [cell.lower() for cell in cells]
        if not rows and not problems and {"lemma", "form"} <= set(names):
            order = [names.index("lemma"), names.index("form")]
            order.append(min({0, 1, 2} - set(order)))
        elif not rows and not problems and len(filled) == 1:
            continue
        elif (
            len(cells) > max(order)
            and all(own := [cells[n] for n in order])
            and _TAG.fullmatch(own[2])
        ):
            rows.append(Row(*own))
        else:
            hint = "Write a lemma, a form and tags such as N;GEN;SG, parted by tabs."
            problems.append(Problem(place, "cannot read the row", hint))
    if problems:
        raise GrammarError(problems)
    if not rows:
        raise InputError(f"{path} has no rows of a lemma, a form and tags")
    return list(dict.fromkeys(rows))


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
    files.write_table(folder / _TABLE, ("lemma", "form", "pos", "features"), table)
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
