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
"""The longest line that is read, in characters."""
assumed_encoding = contextvars.ContextVar[str | None]("assumed_encoding", default=None)
"""The encoding of any file that is not UTF-8 and has no byte-order mark.

`--encoding` sets it, so that it reaches every file that a command reads.
"""
ZIP_SIGNATURE = b"PK\3\4"
OLD_OFFICE_SIGNATURE = b"\xd0\xcf\x11\xe0"
"""The start of an .xls or .doc file, and of a newer one that has a password."""

_BLOCK_BYTES = 1 << 16
_SIGNATURE_BYTES = 4
"""This many first bytes show any byte-order mark."""
_NON_ASCII = re.compile(rb"[\x80-\xff]")
# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_CODEC_BY_MARK = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_UTF16_HIGH_BYTES = b"\0\1\4"
"""In UTF-16, the high byte of a Latin or Cyrillic letter is one of these."""
_UTF16_LEAST_SHARE = 0.9
"""Over this share of the high bytes must be such. The rest allows for dashes and quotes."""
_ADVICE_BY_SIGNATURE = {
    ZIP_SIGNATURE: "zipped, as .docx and .ods are. Save it as UTF-8 text, or name an .xlsx file",
    OLD_OFFICE_SIGNATURE: (
        "an old .xls or .doc file, or has a password. Save it as .xlsx or as text"
    ),
    b"%PDF-": "a PDF. Save its text, as pdftotext does",
    b"{\\rtf": "RTF. Save it as UTF-8 text",
    b"\x1f\x8b": "compressed by gzip. Unpack it first",
}


def read_blocks(
    stream: io.BufferedIOBase, name: str, encoding: str | None = None, verbatim: bool = False
) -> Iterator[str]:
    """Decode a stream as it arrives, and yield blocks of whole lines.

    Args:
        name: What error messages call the stream.
        encoding: By default it is detected. A byte-order mark overrides it.
        verbatim: Keep the line ends as they are. Otherwise every line ends in one newline.

    Raises:
        InputError: The stream is not text, or its encoding cannot be told.
        LimitError: A line is longer than MAX_LINE.
    """
    line_number = 1
    unfinished_line: list[str] = []
    unfinished_length = 0
    try:
        for text in _decoded(stream, name, encoding, verbatim):
            if "\0" in text:
                raise InputError(f"{name}: this is not text. Save it as UTF-8 text")
            end = _end_of_last_line(text, verbatim)
            if end:
                yield "".join([*unfinished_line, text[:end]])
                line_number += text.count("\n")
                unfinished_line = []
                unfinished_length = 0
            unfinished_line.append(text[end:])
            unfinished_length += len(text) - end
            if unfinished_length > MAX_LINE:
                raise LimitError(
                    f"{name}:{line_number}: the line is past the limit of {MAX_LINE:,} characters"
                )
    except UnicodeError as error:
        raise _undecodable(error, name, line_number) from None
    if last_line := "".join(unfinished_line):
        yield last_line if verbatim else last_line + "\n"


def _end_of_last_line(text: str, verbatim: bool) -> int:
    """Find the offset after the last line end, or 0 if there is none."""
    last = text.rfind("\n")
    if verbatim:
        # A carriage return at the very end may be the first half of CRLF.
        last = max(last, text.rfind("\r", 0, -1))
    return last + 1


def _undecodable(error: UnicodeError, name: str, line_number: int) -> InputError:
    """Make the error for bytes that failed to decode, in the block that starts at this line."""
    encoding = "UTF-8"
    if isinstance(error, UnicodeDecodeError):
        line_number += error.object[: error.start].count(b"\n")
        # Python calls every single-byte codec "charmap".
        encoding = "in that code page" if error.encoding == "charmap" else error.encoding.upper()
    return InputError(
        f"{name}:{line_number}: the text is not {encoding}, and its encoding cannot be told for "
        "sure. Save it as UTF-8, or name the encoding: "
        "--encoding cp1251, koi8-u, cp866 or mac-cyrillic"
    )


def _decoded(
    stream: io.BufferedIOBase, name: str, encoding: str | None, verbatim: bool
) -> Iterator[str]:
    """Decode a stream piece by piece. While all is ASCII, the choice of an encoding waits."""
    data = _first_bytes(stream)
    _refuse_documents(data, name)
    codec = _evident_codec(data)
    if not codec and encoding:
        codec = _checked_codec(encoding)
    decoder = codecs.getincrementaldecoder(codec)() if codec else None
    line_ends = io.IncrementalNewlineDecoder(None, translate=not verbatim)
    while True:
        if not decoder and _NON_ASCII.search(data):
            decoder = codecs.getincrementaldecoder(_likeliest_codec(data))()
        is_last = not data
        text = decoder.decode(data, is_last) if decoder else data.decode()
        yield line_ends.decode(text, is_last)
        if is_last:
            return
        data = stream.read1(_BLOCK_BYTES)


def _first_bytes(stream: io.BufferedIOBase) -> bytes:
    """Read enough to see a byte-order mark, but never wait on a pipe once a line has come."""
    data = stream.read1(_BLOCK_BYTES)
    while 0 < len(data) < _SIGNATURE_BYTES and b"\n" not in data:
        more = stream.read1(_BLOCK_BYTES)
        if not more:
            break
        data += more
    return data


def _refuse_documents(data: bytes, name: str) -> None:
    """Raise an InputError with advice if these are the first bytes of a PDF or the like."""
    for signature, advice in _ADVICE_BY_SIGNATURE.items():
        if data.startswith(signature):
            raise InputError(f"{name}: this is not text: it is {advice}")


def _checked_codec(encoding: str) -> str:
    """Return the name of an encoding, or raise an InputError if Python has none such for text."""
    with contextlib.suppress(LookupError, ValueError):
        b"abcd".decode(encoding, "ignore")
        return encoding
    raise InputError(f"unknown encoding {encoding!r}. Usual ones are cp1251, koi8-u and utf-16")


def _evident_codec(data: bytes) -> str | None:
    """Find the codec that a byte-order mark shows, or the pattern of UTF-16 with no mark."""
    for mark, codec in _CODEC_BY_MARK.items():
        if data.startswith(mark):
            return codec
    if _are_utf16_high_bytes(data[1::2]):
        return "utf-16-le"
    if _are_utf16_high_bytes(data[::2]):
        return "utf-16-be"
    return None


def _are_utf16_high_bytes(every_other_byte: bytes) -> bool:
    """Tell whether nearly all these bytes are the high bytes of Latin or Cyrillic letters."""
    if len(every_other_byte) <= 1:
        return False
    fitting = sum(every_other_byte.count(byte) for byte in _UTF16_HIGH_BYTES)
    return fitting > _UTF16_LEAST_SHARE * len(every_other_byte)


def _likeliest_codec(data: bytes) -> str:
    """Choose the codec of the first block that is not ASCII.

    A code page is chosen only where it is plain. All else is read as UTF-8, and so refused.
    """
    if _is_utf8(data):
        return "utf-8"
    if assumed := assumed_encoding.get():
        return _checked_codec(assumed)
    declared = code_pages.declared(data)
    if declared and not declared.startswith("utf"):
        return _checked_codec(declared)
    return code_pages.cyrillic(data) or "utf-8"


def _is_utf8(data: bytes) -> bool:
    """Tell whether a block is UTF-8. It may end in the middle of a character."""
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return False
    return True
