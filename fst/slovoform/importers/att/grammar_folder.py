"""Make a grammar folder from another toolkit's transducer."""

import re
from pathlib import Path
from typing import NamedTuple

from slovoform.importers import new_folder
from slovoform.importers.att import machines, tags, text, voikko
from slovoform.importers.att.analyses import TagsAfterLemma
from slovoform.importers.att.tags import TagMeaning
from slovoform.importers.att.text import Machine
from slovoform.importers.att.weight_pushing import push_weights
from slovoform.io import files, memory
from slovoform.io.tables import write_table

_MACHINE_FILE = "machine.att"
_TAGS_FILE = "tags.tsv"
_UNQUOTABLE = re.compile(r'["\\\x00-\x1f\ud800-\udfff]')
"""Characters that a file's name may have, and a string of the notation may not."""
_UNKNOWN_SIDE = "No tags tell the sides apart. If words are the input, say --written input."
_LOST_EPSILON = "ε was read as epsilon. If it is a letter too, print with lt-print -H."


class Summary(NamedTuple):
    """What an import did, for the user."""

    arcs: int
    written: str
    """The side that has the written words: "input" or "output"."""
    unmapped: list[str]
    """The tags that got no features."""
    warnings: list[str]


@memory.no_collection()
def import_machine(
    path: files.StrPath,
    folder: files.StrPath,
    written: str | None = None,
    member: str | None = None,
    encoding: str | None = None,
) -> Summary:
    """Write a grammar of the machine in a file, into a folder that holds no grammar yet.

    Args:
        written: The side that has the written words. By default, the one with fewer tags.
        member: The key of the wanted member of a FAR.
        encoding: The encoding of AT&T text, if it is not to be detected.

    Raises:
        InputError, GrammarError: The machine cannot be imported. Nothing is written then.
    """
    folder = Path(folder)
    new_folder.refuse_to_overwrite(folder, [_MACHINE_FILE, _TAGS_FILE])
    machine, is_lttoolbox = machines.read(path, member, encoding)
    warnings = []
    written = written or machines.written_side(machine)
    if not written:
        written = "output"
        warnings.append(_UNKNOWN_SIDE)
    if is_lttoolbox and _is_greek_without_epsilon(machine):
        warnings.append(_LOST_EPSILON)
    lemma = machines.usual_lemma(machine)
    rows = _tag_rows(machines.analysis_first(machine, written), lemma)
    _refuse_negative_cycles(machine)

    source = _UNQUOTABLE.sub("", Path(path).name)
    statements = [
        f'words from "{_MACHINE_FILE}" as att',
        f'    tags from "{_TAGS_FILE}"',
        f"    written {written}",
        f"    lemma {lemma}",
        f"    capitals {'loose' if is_lttoolbox else 'fallback'}",
    ]
    files.write_text(folder / _MACHINE_FILE, "".join(text.lines(machine)))
    write_table(folder / _TAGS_FILE, tags.COLUMNS, rows)
    new_folder.write_main_file(folder, f"The transducer {source}", statements)
    unmapped = [row.tag for row in rows if not row.features]
    return Summary(sum(map(len, machine.arcs)), written, unmapped, warnings)


def _is_greek_without_epsilon(machine: Machine) -> bool:
    """Tell whether the machine has other Greek vowels, but not the letter ε."""
    symbols = text.symbols_in(machine.labels())
    return symbols >= text.GREEK_VOWELS and text.LTTOOLBOX_EPSILON not in symbols


def _tag_rows(machine: Machine, lemma: str) -> list[TagMeaning]:
    """Propose the table of tags, for a machine whose input is the analysis."""
    reader = TagsAfterLemma(machines.analysis_symbols(machine), meanings={}, whole=False)
    if reader.opener:  # Tags that are spelt out are found only by following the paths.
        reader.read(machine)
    rows = list(tags.proposed_rows(reader.seen_tags))
    if lemma == "voikko":
        return [row for row in rows if row.tag not in voikko.MARKS]
    return rows


def _refuse_negative_cycles(machine: Machine) -> None:
    """Raise an InputError now, and not on the grammar's first use, if a cycle is negative."""
    copy = Machine([list(arcs) for arcs in machine.arcs], {}, machine.starts)
    push_weights(copy)
