"""Read a machine from a file of any supported kind, and find out how its analyses are laid out."""

import gzip
import io
import zlib
from pathlib import Path
from typing import NamedTuple

from slovoform.errors import InputError
from slovoform.importers.att import binary, numeric_labels, text, voikko
from slovoform.importers.att.tags import is_tag
from slovoform.importers.att.text import Machine, Pair
from slovoform.io import decoding, files

_GZIP_MAGIC = b"\x1f\x8b"
_UNSUPPORTED_BINARIES = {
    b"LTTB": ("lttoolbox", "lt-print -H"),
    b"HFST": ("HFST", "hfst-fst2txt"),
    b"##foma": ("foma", "foma's `write att`"),
    b"KFST": ("KFST", "kfst's `FST.to_att_file`"),
}
"""By its first bytes, the tool that wrote a file and the command that prints it as text."""
_TAG_PUNCTUATION = frozenset("+<>")


class MachineFile(NamedTuple):
    """The machine in a file, and whether lttoolbox printed it."""

    machine: Machine
    is_lttoolbox: bool


def read(
    path: files.StrPath, member: str | None = None, encoding: str | None = None
) -> MachineFile:
    """Read AT&T text, an OpenFst file or a FAR. The file may be gzipped.

    Args:
        member: The key of the wanted member of a FAR.
        encoding: The encoding of AT&T text, if it is not to be detected.

    Raises:
        InputError: The file cannot be read, or its machine accepts no word.
        GrammarError: Lines of AT&T text are malformed.
    """
    name = str(path)
    data = _content_of(path)
    for magic, (tool, command) in _UNSUPPORTED_BINARIES.items():
        if data.startswith(magic):
            raise InputError(f"{name} is a binary file of {tool}; print it with {command} first")
    if data.startswith(binary.MAGICS):
        found = MachineFile(binary.read(data, name, member), is_lttoolbox=False)
    elif member:
        raise InputError(f"{name} is not a FAR, and has no members")
    else:
        found = _read_text(data, name, encoding)
    machine = found.machine.trimmed()
    if not machine.starts or not any(machine.arcs):
        raise InputError(f"{name} has no words: no arcs lead from its start to a final state")
    return found._replace(machine=machine)


def _content_of(path: files.StrPath) -> bytes:
    """Read a file, and decompress it if it is gzipped."""
    try:
        data = Path(path).read_bytes()
        return gzip.decompress(data) if data.startswith(_GZIP_MAGIC) else data
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {path}: {cause}") from None


def _read_text(data: bytes, name: str, encoding: str | None) -> MachineFile:
    """Decode and parse AT&T text, and give its symbols their meanings."""
    content = "".join(decoding.read_blocks(io.BytesIO(data), name, encoding, verbatim=True))
    content = content.removeprefix("\ufeff").replace("\r\n", "\n")
    machine = text.parse(content, name)
    is_lttoolbox = text.is_from_lttoolbox(content)
    if text.are_numbers(machine.labels()):
        machine = numeric_labels.with_text(machine.relabelled(_as_numbers), {}, {})
    else:
        machine = text.with_decoded_symbols(machine, is_lttoolbox)
    return MachineFile(machine, is_lttoolbox)


def _as_numbers(pair: Pair) -> tuple[int, int]:
    upper, lower = pair
    return int(upper), int(lower)


def written_side(machine: Machine) -> str | None:
    """Tell which side has the written words: "input", "output", or None if nothing shows it."""
    differing = [(upper, lower) for upper, lower in machine.labels() if upper != lower]
    input_evidence = _evidence_of_tags({upper for upper, _ in differing})
    output_evidence = _evidence_of_tags({lower for _, lower in differing})
    if input_evidence == output_evidence:
        return None
    return "input" if input_evidence < output_evidence else "output"


def _evidence_of_tags(symbols: set[str]) -> tuple[int, int]:
    """Count a side's tags and then, to break a tie, the signs that tags are spelt with."""
    tags = set(filter(is_tag, symbols))
    return len(tags), len(symbols & _TAG_PUNCTUATION)


def analysis_first(machine: Machine, written: str) -> Machine:
    """Invert the machine if its written side is the input."""
    if written == "input":
        return machine.relabelled(lambda pair: pair[::-1])
    return machine


def analysis_symbols(machine: Machine) -> set[str]:
    """The symbols of the analyses, in a machine that `analysis_first` gave."""
    return {upper for upper, _ in machine.labels()}


def usual_lemma(machine: Machine) -> str:
    """The default of the `lemma` setting for this machine."""
    symbols = text.symbols_in(machine.labels())
    if voikko.BASE_FORM_START in symbols and voikko.SPAN_END in symbols:
        return "voikko"
    return "first"
