"""Make a grammar from another toolkit's transducer."""

import gzip
import io
import re
import zlib
from pathlib import Path
from typing import NamedTuple

from slovoform.errors import InputError
from slovoform.grammar.locate import MAIN_FILE
from slovoform.grammar.model import NOTATION_FORMAT
from slovoform.importers.att import analyses as att_analyses
from slovoform.importers.att import binary as att_binary
from slovoform.importers.att import graph as att_graph
from slovoform.importers.att import tags as att_tags
from slovoform.importers.att import text as att_text
from slovoform.importers.att.text import Machine
from slovoform.io import decoding, files, memory
from slovoform.io.tables import write_table

SIDES = ("input", "output")
CAPITALS = ("fallback", "loose", "exact")
_MACHINE, _TABLE = "machine.att", "tags.tsv"
_GZIP = b"\x1f\x8b"
_PRINTERS = {
    b"LTTB": ("lttoolbox", "lt-print -H"),
    b"HFST": ("HFST", "hfst-fst2txt"),
    b"##foma": ("foma", "foma's `write att`"),
    b"KFST": ("KFST", "kfst's `FST.to_att_file`"),
}


class Summary(NamedTuple):
    arcs: int
    written: str
    unmapped: list[str]
    warnings: list[str]


def read(
    path: files.StrPath, member: str | None = None, encoding: str | None = None
) -> tuple[Machine, bool]:
    """The machine in a file of any kind that is known, and whether lttoolbox printed it."""
    name = str(path)
    try:
        data = Path(path).read_bytes()
        data = gzip.decompress(data) if data.startswith(_GZIP) else data
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"cannot read {name}: {getattr(error, 'strerror', 0) or error}") from None
    for magic, (tool, printer) in _PRINTERS.items():
        if data.startswith(magic):
            raise InputError(f"{name} is a binary file of {tool}; print it with {printer} first")
    is_lttoolbox = False
    if data.startswith(att_binary.MAGICS):
        machine = att_binary.read(data, name, member)
    elif member:
        raise InputError(f"{name} is not a FAR, and has no members")
    else:
        text = "".join(decoding.read_blocks(io.BytesIO(data), name, encoding, True))
        text = text.removeprefix("\ufeff").replace("\r\n", "\n")
        machine, is_lttoolbox = att_text.parse(text, name), att_text.is_from_lttoolbox(text)
        if att_text.are_numbers(machine.labels()):
            numbered = machine.relabelled(lambda pair: (int(pair[0]), int(pair[1])))
            machine = att_binary.with_text(numbered, {}, {})
        else:
            machine = att_text.spelt_out(machine, is_lttoolbox)
    machine = machine.trimmed()
    if not machine.starts or not any(machine.arcs):
        raise InputError(f"{name} has no words: no arcs lead from its start to a final state")
    return machine, is_lttoolbox


def written_side(machine: Machine) -> str | None:
    """The side with fewer tags, or else with fewer of the signs that tags are spelt with."""
    pairs = machine.labels()
    sides = ({pair[side] for pair in pairs if pair[0] != pair[1]} for side in (0, 1))
    inputs, outputs = ((sum(map(att_analyses.is_tag, s)), len(s & set("+<>"))) for s in sides)
    return None if inputs == outputs else SIDES[inputs > outputs]


def analysis_first(machine: Machine, written: str) -> Machine:
    return machine.relabelled(lambda pair: pair[::-1]) if written == "input" else machine


def usual_lemma(machine: Machine) -> str:
    symbols = {side for pair in machine.labels() for side in pair}
    return "voikko" if {"[Xp]", "[X]"} <= symbols else "first"


@memory.no_collection()
def import_machine(
    path: files.StrPath,
    folder: files.StrPath,
    written: str | None = None,
    member: str | None = None,
    encoding: str | None = None,
) -> Summary:
    """Write the grammar into a folder that holds none yet."""
    folder = Path(folder)
    for name in (MAIN_FILE, _MACHINE, _TABLE):
        if (folder / name).exists():
            raise InputError(f"{folder / name} exists already; choose another folder or remove it")
    machine, is_lttoolbox = read(path, member, encoding)
    warnings, symbols = [], {side for pair in machine.labels() for side in pair}
    if not (written := written or written_side(machine)):
        written = "output"
        warnings.append(
            "No tags tell the sides apart. If words are the input, say --written input."
        )
    if is_lttoolbox and set("αιο") <= symbols and "ε" not in symbols:
        warnings.append("ε was read as epsilon. If it is a letter too, print with lt-print -H.")
    lemma = usual_lemma(machine)
    rows = list(att_tags.first_rows(_tags(analysis_first(machine, written))))
    rows = [row for row in rows if lemma != "voikko" or row[0] not in att_analyses.VOIKKO_MARKS]
    # A negative cycle is to be refused now, and not on first use.
    att_graph.push_weights(Machine([list(arcs) for arcs in machine.arcs], {}, machine.starts))
    source = re.sub(r'["\\\x00-\x1f\ud800-\udfff]', "", Path(path).name)
    lines = [
        f"format {NOTATION_FORMAT}",
        f'about "The transducer {source}"',
        f'words from "{_MACHINE}" as att',
        f'    tags from "{_TABLE}"',
        f"    written {written}",
        f"    lemma {lemma}",
        f"    capitals {'loose' if is_lttoolbox else 'fallback'}",
    ]
    files.write_text(folder / _MACHINE, "".join(att_text.lines(machine)))
    write_table(folder / _TABLE, att_tags.COLUMNS, rows)
    files.write_text(folder / MAIN_FILE, "\n".join(lines) + "\n")
    unmapped = [tag for tag, meaning in rows if not meaning]
    return Summary(sum(map(len, machine.arcs)), written, unmapped, warnings)


def _tags(machine: Machine) -> set[str]:
    reader = att_analyses.TagsAfterLemma({pair[0] for pair in machine.labels()}, {}, False)
    if reader.opening:
        reader.read(machine)
    return reader.seen
