"""Read a Hunspell affix file.

Lines are split as bytes and decoded field by field, since flags need not be text: the Hungarian
dictionary has flags of one raw byte among words in UTF-8.
"""

import codecs
import contextlib
import functools
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from slovoform.errors import GrammarError, InputError, Mistake, Place, Problem, suggest

Flags = frozenset[str]
Fields = tuple[tuple[str, str], ...]
"""Morphological fields: `po:noun` is ("po", "noun")."""

MOST_PROBLEMS = 20
_FLAG_TYPES = ("long", "num", "UTF-8")
_ENCODINGS = {"microsoft-cp1251": "cp1251", "tis620-2533": "tis-620"}
_MARKS = {
    **{name: name for name in ("NEEDAFFIX", "FORBIDDENWORD", "CIRCUMFIX", "ONLYINCOMPOUND")},
    "KEEPCASE": "KEEPCASE",
    "PSEUDOROOT": "NEEDAFFIX",
}
_SETTINGS = ("SET", "FLAG", "IGNORE", "LANG", "FULLSTRIP")
_TABLES = ("AF", "AM", "ICONV")
_CONDITION_PART = re.compile(r"\[(\^?)([^\]]*)\]|(.)")


class Letters(NamedTuple):
    """One place in a condition."""

    listed: str
    negated: bool

    def admit(self, letter: str) -> bool:
        return (letter in self.listed) != self.negated


ANY_LETTER = Letters("", True)


@dataclass(frozen=True, eq=False)
class Affix:
    flag: str
    crosses: bool
    """Whether it may share a word with an affix at the other end."""
    strip: str
    text: str
    condition: tuple[Letters, ...]
    continuation: Flags
    fields: Fields

    @functools.cached_property
    def derives(self) -> bool:
        """Whether it makes a new lemma."""
        return any(name == "ds" for name, _ in self.fields)


@dataclass
class Affixes:
    """What an affix file says, and with that how to read its word list."""

    encoding: str = "iso8859-1"
    flag_type: str = ""
    language: str = ""
    ignored: str = ""
    full_strip: bool = False
    prefixes: dict[str, list[Affix]] = field(default_factory=dict)
    suffixes: dict[str, list[Affix]] = field(default_factory=dict)
    marks: dict[str, str] = field(default_factory=dict)
    """The flags that NEEDAFFIX and its like name."""
    conversions: dict[str, str] = field(default_factory=dict)
    flag_aliases: list[Flags] = field(default_factory=list)
    field_aliases: list[Fields] = field(default_factory=list)
    unread: dict[str, int] = field(default_factory=dict)
    """Other directives, each with its first line."""

    def has(self, mark: str, flags: Flags) -> bool:
        return self.marks.get(mark) in flags

    def decoded(self, raw: bytes, encoding: str = "") -> str:
        try:
            return raw.decode(encoding or self.encoding)
        except UnicodeError:
            hint = "Correct the SET line of the affix file, or give the encoding."
            raise Mistake(f"the text is not in {encoding or self.encoding}", hint) from None

    def spelling(self, raw: bytes) -> str:
        text = self.decoded(raw)
        for character in self.ignored:
            text = text.replace(character, "")
        return text

    def flag_list(self, raw: bytes) -> list[str]:
        if self.flag_type == "UTF-8":
            return list(self.decoded(raw, "utf-8"))
        text = raw.decode("latin-1")
        if self.flag_type == "num":
            numbers = list(filter(None, text.split(",")))
            if not all(number.isdecimal() for number in numbers):
                raise Mistake(f"the flags {text!r} are not numbers", "FLAG num takes 1,23,456.")
            return [number.lstrip("0") or "0" for number in numbers]
        if self.flag_type == "long":
            if len(text) % 2:
                hint = "FLAG long takes two characters for each flag."
                raise Mistake(f"the flags {text!r} have an odd length", hint)
            return [text[at : at + 2] for at in range(0, len(text), 2)]
        return list(text)

    def flags(self, raw: bytes) -> Flags:
        if raw and self.flag_aliases:
            return self.flag_aliases[_alias(raw, "AF", len(self.flag_aliases))]
        return frozenset(self.flag_list(raw))

    def fields(self, parts: list[bytes]) -> Fields:
        if self.field_aliases and parts and parts[0].isdigit():
            return self.field_aliases[_alias(parts[0], "AM", len(self.field_aliases))]
        return self.spelt_fields(parts)

    def spelt_fields(self, parts: list[bytes]) -> Fields:
        found = []
        for part in parts:
            if part.startswith(b"#"):
                break
            if part[2:3] == b":" and part[:2].isalnum() and part[3:]:
                found.append((part[:2].decode(), self.decoded(part[3:])))
        return tuple(found)


def _alias(raw: bytes, table: str, size: int) -> int:
    if not (raw.isdigit() and len(raw) < 10 and 0 < int(raw) <= size):
        message = f"{raw.decode('latin-1')!r} is not the number of an {table} line"
        raise Mistake(message, f"Write a number from 1 to {size}.")
    return int(raw) - 1


def raw_lines(path: Path) -> list[bytes]:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if (at := data.find(b"\0")) >= 0:
        place = Place(str(path), data.count(b"\n", 0, at) + 1)
        hint = "If the file is in UTF-16, save it in the encoding that SET names."
        raise GrammarError([Problem(place, "the line has a NUL byte", hint)])
    return data.removeprefix(codecs.BOM_UTF8).splitlines()


def codec_of(name: str) -> str:
    try:
        codec = codecs.lookup(_ENCODINGS.get(name.lower(), name)).name
        if b"a/".decode(codec) == "a/":
            return codec
    except (LookupError, ValueError):
        pass
    hint = "Name one such as UTF-8, ISO8859-2 or KOI8-R."
    raise Mistake(f"cannot read a dictionary in the encoding {name!r}", hint)


def read_affixes(path: Path, encoding: str | None = None) -> Affixes:
    """`encoding` overrides SET. Raises GrammarError with the lines that cannot be read."""
    return _Reader(path).read(encoding)


class _Line(NamedTuple):
    number: int
    parts: list[bytes]
    """What follows the directive."""


class _Reader:
    def __init__(self, path: Path) -> None:
        self.path, self.affixes, self.problems = path, Affixes(), list[Problem]()
        self.lines: dict[str, list[_Line]] = defaultdict(list)
        for number, line in enumerate(raw_lines(path), 1):
            if (parts := line.split()) and not parts[0].startswith(b"#"):
                self.lines[parts[0].decode("latin-1")].append(_Line(number, parts[1:]))

    def read(self, encoding: str | None) -> Affixes:
        """In the order in which directives depend on each other, wherever they stand."""
        affixes = self.affixes
        if encoding:
            affixes.encoding = codec_of(encoding)
            self.lines.pop("SET", None)
        for name in (*_SETTINGS, *_MARKS):
            for line in self.lines.pop(name, ()):
                with self._at(line):
                    self._set(name, line.parts)
        self._stop_at_problems()
        for name in _TABLES:
            for line in self._rows(name):
                with self._at(line):
                    self._add_row(name, line.parts)
        self._stop_at_problems()
        affixes.prefixes, affixes.suffixes = self._classes("PFX"), self._classes("SFX")
        self._stop_at_problems()
        affixes.unread = {name: lines[0].number for name, lines in self.lines.items()}
        return affixes

    @contextlib.contextmanager
    def _at(self, line: _Line) -> Iterator[None]:
        try:
            yield
        except Mistake as mistake:
            self.problems.append(mistake.at(Place(str(self.path), line.number)))

    def _stop_at_problems(self) -> None:
        if self.problems:
            raise GrammarError(sorted(self.problems)[:MOST_PROBLEMS])

    def _set(self, name: str, parts: list[bytes]) -> None:
        affixes = self.affixes
        if name == "FULLSTRIP":
            affixes.full_strip = True
            return
        if not parts:
            raise Mistake(f"{name} has no value", "Write it on the same line.")
        value = parts[0].decode("latin-1")
        if name == "SET":
            affixes.encoding = codec_of(value)
        elif name == "FLAG":
            if value not in _FLAG_TYPES:
                raise Mistake(f"unknown flag type {value!r}", suggest(value, _FLAG_TYPES))
            affixes.flag_type = value
        elif name == "LANG":
            affixes.language = re.split("[-_]", value)[0]
        elif name == "IGNORE":
            affixes.ignored = affixes.decoded(parts[0])
        else:
            affixes.marks[_MARKS[name]] = self._flag(parts[0])

    def _flag(self, raw: bytes) -> str:
        if not (flags := self.affixes.flag_list(raw)):
            raise Mistake("the flag is missing", "Write it after the directive.")
        return flags[0]

    def _rows(self, name: str) -> list[_Line]:
        if not (lines := self.lines.pop(name, [])):
            return []
        header, *rows = lines
        with self._at(header):
            if not header.parts or not header.parts[0].isdigit():
                hint = f"Start it with: {name} {len(lines)}"
                raise Mistake(f"the {name} table has no count", hint)
            if len(rows) < int(header.parts[0]):
                raise _miscounted(name, int(header.parts[0]), len(rows))
        return rows

    def _add_row(self, name: str, parts: list[bytes]) -> None:
        affixes = self.affixes
        if name == "AF":
            affixes.flag_aliases.append(frozenset(affixes.flag_list(b"".join(parts[:1]))))
        elif name == "AM":
            affixes.field_aliases.append(affixes.spelt_fields(parts))
        elif len(parts) < 2:
            raise Mistake("ICONV needs two texts", "Write what is typed, and what it stands for.")
        else:
            affixes.conversions[affixes.decoded(parts[0])] = affixes.decoded(parts[1])

    def _classes(self, name: str) -> dict[str, list[Affix]]:
        blocks: list[list[_Line]] = []
        for line in self.lines.pop(name, ()):
            if not blocks or (_is_header(line.parts) and not _is_due(line, blocks[-1])):
                blocks.append([])
            blocks[-1].append(line)
        classes: dict[str, list[Affix]] = {}
        for header, *rules in blocks:
            with self._at(header):
                if not _is_header(header.parts):
                    hint = f"Write {name}, a flag, Y or N, and the number of rules."
                    raise Mistake(f"cannot read the header of the {name} class", hint)
                flag, crosses = self._flag(header.parts[0]), header.parts[1] == b"Y"
                for line in rules:
                    with self._at(line):
                        classes.setdefault(flag, []).append(self._affix(flag, crosses, line.parts))
                if len(rules) != int(header.parts[2]):
                    raise _miscounted(f"{name} {flag}", int(header.parts[2]), len(rules))
        return classes

    def _affix(self, flag: str, crosses: bool, parts: list[bytes]) -> Affix:
        affixes = self.affixes
        if len(parts) < 3:
            hint = "Write a flag, the letters to strip, those to add, and a condition."
            raise Mistake("the rule is incomplete", hint)
        if (own := self._flag(parts[0])) != flag:
            hint = "Correct the flag, or start a class with a header."
            raise Mistake(f"a rule for {own!r} stands in the class {flag!r}", hint)
        text, _, continuation = parts[2].partition(b"/")
        return Affix(
            flag,
            crosses,
            "" if parts[1] == b"0" else affixes.decoded(parts[1]),
            "" if text == b"0" else affixes.spelling(text),
            _condition(affixes.decoded(parts[3])) if parts[3:] else (),
            affixes.flags(continuation),
            affixes.fields(parts[4:]),
        )


def _is_header(parts: list[bytes]) -> bool:
    return len(parts) > 2 and parts[1] in (b"Y", b"N") and parts[2].isdigit()


def _is_due(line: _Line, block: list[_Line]) -> bool:
    """A rule that strips Y and adds nothing looks like a header."""
    header = block[0].parts
    return _is_header(header) and line.parts[0] == header[0] and len(block) <= int(header[2])


def _miscounted(name: str, promised: int, found: int) -> Mistake:
    message = f"{name} announces {promised} lines and has {found}"
    return Mistake(message, "Correct the count, or see whether the file is cut short.")


def _condition(text: str) -> tuple[Letters, ...]:
    if text == ".":
        return ()
    places = []
    for negated, listed, letter in _CONDITION_PART.findall(text):
        if letter == "[":
            raise Mistake(f"the condition {text!r} has an unclosed [", "Close it with ].")
        places.append(ANY_LETTER if letter == "." else Letters(letter or listed, bool(negated)))
    return tuple(places)
