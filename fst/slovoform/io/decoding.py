"""Turn the bytes of a text file into blocks of whole lines, or say why they cannot be read."""

import codecs
import contextlib
import contextvars
import io
import re
from collections.abc import Iterator

from slovoform.errors import InputError, LimitError
from slovoform.io import code_pages

MAX_LINE = 20_000_000
"""In characters."""
assumed_encoding = contextvars.ContextVar[str | None]("assumed_encoding", default=None)
"""For the files that are neither UTF-8 nor marked, where many are read on one request."""

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BLOCK = 1 << 16
_HIGH = re.compile(rb"[\x80-\xff]")
_DOCUMENTS = {
    b"PK\3\4": "zipped, as .docx and .ods are. Save it as UTF-8 text, or name an .xlsx file",
    b"\xd0\xcf\x11\xe0": "an old .xls or .doc file, or has a password. Save it as .xlsx or as text",
    b"%PDF-": "a PDF. Save its text, as pdftotext does",
    b"{\\rtf": "RTF. Save it as UTF-8 text",
    b"\x1f\x8b": "compressed by gzip. Unpack it first",
}


def read_blocks(
    stream: io.BufferedIOBase, name: str, encoding: str | None = None, verbatim: bool = False
) -> Iterator[str]:
    """Each line ends in one newline, unless the text is wanted `verbatim`."""
    line, unfinished, waiting = 1, list[str](), 0
    try:
        for text in _decoded(stream, name, encoding, verbatim):
            if "\0" in text:
                raise InputError(f"{name}: this is not text. Save it as UTF-8 text")
            end = max(text.rfind("\n"), text.rfind("\r", 0, -1) if verbatim else -1) + 1
            if end:
                yield "".join([*unfinished, text[:end]])
                line, unfinished, waiting = line + text.count("\n"), [], 0
            unfinished.append(text[end:])
            if (waiting := waiting + len(text) - end) > MAX_LINE:
                raise LimitError(
                    f"{name}:{line}: the line is past the limit of {MAX_LINE:,} characters"
                )
    except UnicodeError as error:
        before = getattr(error, "object", b"")[: getattr(error, "start", 0)]
        raise InputError(
            f"{name}:{line + before.count(10)}: the text is not "
            f"{getattr(error, 'encoding', 'UTF-8').upper().replace('CHARMAP', 'in that code page')}"
            ", and its encoding cannot be told for sure. Save it as UTF-8, or name the encoding: "
            "--encoding cp1251, koi8-u, cp866 or mac-cyrillic"
        ) from None
    if any(unfinished):
        yield "".join(unfinished) + "\n" * (not verbatim)


def _decoded(
    stream: io.BufferedIOBase, name: str, encoding: str | None, verbatim: bool
) -> Iterator[str]:
    """While all is ASCII, the choice of an encoding waits."""
    data = stream.read1(_BLOCK)
    while 0 < len(data) < 4 and b"\n" not in data and (more := stream.read1(_BLOCK)):
        data += more
    for start, kind in _DOCUMENTS.items():
        if data.startswith(start):
            raise InputError(f"{name}: this is not text: it is {kind}")
    codec = _marked(data) or (encoding and _known(encoding))
    lines = io.IncrementalNewlineDecoder(None, translate=not verbatim)
    decoder = codecs.getincrementaldecoder(codec)() if codec else None
    while True:
        if not decoder and _HIGH.search(data):
            decoder = codecs.getincrementaldecoder(_likeliest(data))()
        yield lines.decode(decoder.decode(data, not data) if decoder else data.decode(), not data)
        if not data:
            return
        data = stream.read1(_BLOCK)


def _known(encoding: str) -> str:
    with contextlib.suppress(LookupError, ValueError):
        b"abcd".decode(encoding, "ignore")
        return encoding
    raise InputError(f"unknown encoding {encoding!r}. Usual ones are cp1251, koi8-u and utf-16")


def _marked(data: bytes) -> str | None:
    """By a byte-order mark, or for UTF-16 by every other byte being that of Latin or Cyrillic."""
    for mark, codec in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return codec
    for codec, high in ("utf-16-le", data[1::2]), ("utf-16-be", data[::2]):
        if len(high) > 1 and sum(map(high.count, b"\0\1\4")) > 0.9 * len(high):
            return codec
    return None


def _likeliest(data: bytes) -> str:
    """A code page only where it is plain. All else is read, and refused, as UTF-8."""
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        if assumed := assumed_encoding.get():
            return _known(assumed)
        if (declared := code_pages.declared(data)) and not declared.startswith("utf"):
            return _known(declared)
        return code_pages.cyrillic(data) or "utf-8"
    return "utf-8"
