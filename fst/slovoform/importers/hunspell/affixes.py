"""Read a Hunspell affix file."""

import codecs
import contextlib
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from slovoform.errors import GrammarError, InputError, Mistake, Place, Problem, suggest
from slovoform.importers.hunspell.model import ANY_LETTER, Affix, Affixes, LetterTest

MAX_PROBLEMS = 20
"""A file in the wrong encoding has a mistake in most lines, and the first few say enough."""

_FLAG_TYPES = ("long", "num", "UTF-8")
_PYTHON_ENCODINGS = {"microsoft-cp1251": "cp1251", "tis620-2533": "tis-620"}
"""The encodings that Python knows by another name than Hunspell does."""
_SETTINGS = ("SET", "FLAG", "IGNORE", "LANG", "FULLSTRIP")
_SPECIAL_FLAGS = (
    "NEEDAFFIX",
    "FORBIDDENWORD",
    "CIRCUMFIX",
    "ONLYINCOMPOUND",
    "KEEPCASE",
    "PSEUDOROOT",
)
_SYNONYMS = {"PSEUDOROOT": "NEEDAFFIX"}
_TABLES = ("AF", "AM", "ICONV")
_CONDITION_PART = re.compile(r"\[(\^?)([^\]]*)\]|(.)")
_NO_LETTERS = b"0"
"""A rule has this where it strips nothing, or adds nothing."""


def read_affixes(path: Path, encoding: str | None = None) -> Affixes:
    """Read an affix file.

    Args:
        encoding: Overrides the file's SET line.

    Raises:
        GrammarError: Some lines cannot be read.
        Mistake: `encoding` is not one that a dictionary can be in.
    """
    return _AffixFileReader(path).read(encoding)


def raw_lines(path: Path) -> list[bytes]:
    """Read the lines of either file of a dictionary, without decoding them."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if b"\0" in data:
        before, _, _ = data.partition(b"\0")
        place = Place(str(path), before.count(b"\n") + 1)
        hint = "If the file is in UTF-16, save it in the encoding that SET names."
        raise GrammarError([Problem(place, "the line has a NUL byte", hint)])
    return data.removeprefix(codecs.BOM_UTF8).splitlines()


def _codec_of(name: str) -> str:
    """Python's name for an encoding. It must extend ASCII, since lines are split as bytes."""
    with contextlib.suppress(LookupError, ValueError):
        codec = codecs.lookup(_PYTHON_ENCODINGS.get(name.lower(), name)).name
        if b"a/".decode(codec) == "a/":
            return codec
    hint = "Name one such as UTF-8, ISO8859-2 or KOI8-R."
    raise Mistake(f"cannot read a dictionary in the encoding {name!r}", hint)


class _DirectiveLine(NamedTuple):
    """A line's number, and the parts that follow its directive."""

    number: int
    parts: list[bytes]


class _ClassHeader(NamedTuple):
    """The first line of an affix class, such as `SFX S Y 2`."""

    flag: bytes
    crosses: bool
    rule_count: int


class _ClassLines(NamedTuple):
    """The lines of one affix class. `header` is None if the first line is malformed."""

    first_line: _DirectiveLine
    header: _ClassHeader | None
    rules: list[_DirectiveLine]

    def awaits_rule_for(self, flag: bytes) -> bool:
        """Tell whether this is the class of a flag, and has fewer rules than it announced."""
        if self.header is None:
            return False
        return self.header.flag == flag and len(self.rules) < self.header.rule_count


class _AffixFileReader:
    """Reads directives in the order in which they depend on each other, wherever they stand."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._affixes = Affixes()
        self._problems: list[Problem] = []
        self._unread: dict[str, list[_DirectiveLine]] = defaultdict(list)
        for number, line in enumerate(raw_lines(path), 1):
            parts = line.split()
            if parts and not parts[0].startswith(b"#"):
                directive = parts.pop(0).decode("latin-1")
                self._unread[directive].append(_DirectiveLine(number, parts))

    def read(self, encoding: str | None) -> Affixes:
        """Read settings, then tables, then affix classes. Stop after a stage that has mistakes."""
        affixes = self._affixes
        if encoding:
            affixes.encoding = _codec_of(encoding)
            self._take("SET")
        for directive in (*_SETTINGS, *_SPECIAL_FLAGS):
            for line in self._take(directive):
                with self._mistakes_at(line):
                    self._read_setting(directive, line.parts)
        self._raise_problems()

        for directive in _TABLES:
            self._read_table(directive)
        self._raise_problems()

        affixes.prefixes = self._read_classes("PFX")
        affixes.suffixes = self._read_classes("SFX")
        self._raise_problems()

        affixes.unread = {directive: lines[0].number for directive, lines in self._unread.items()}
        return affixes

    def _take(self, directive: str) -> list[_DirectiveLine]:
        """Remove a directive's lines from the unread ones, and return them."""
        return self._unread.pop(directive, [])

    @contextlib.contextmanager
    def _mistakes_at(self, line: _DirectiveLine) -> Iterator[None]:
        """Record a Mistake in the block as a problem of this line, and go on."""
        try:
            yield
        except Mistake as mistake:
            self._problems.append(mistake.at(Place(str(self._path), line.number)))

    def _raise_problems(self) -> None:
        if self._problems:
            raise GrammarError(sorted(self._problems)[:MAX_PROBLEMS])

    def _read_setting(self, directive: str, parts: list[bytes]) -> None:
        """Read a directive that takes one line."""
        affixes = self._affixes
        if directive == "FULLSTRIP":
            affixes.full_strip = True
            return
        if not parts:
            raise Mistake(f"{directive} has no value", "Write it on the same line.")
        raw = parts[0]
        value = raw.decode("latin-1")
        if directive == "SET":
            affixes.encoding = _codec_of(value)
        elif directive == "FLAG":
            if value not in _FLAG_TYPES:
                raise Mistake(f"unknown flag type {value!r}", suggest(value, _FLAG_TYPES))
            affixes.flag_type = value
        elif directive == "LANG":
            affixes.language = re.split("[-_]", value)[0]
        elif directive == "IGNORE":
            affixes.ignored = affixes.decoded(raw)
        else:
            affixes.special_flags[_SYNONYMS.get(directive, directive)] = self._one_flag(raw)

    def _one_flag(self, raw: bytes) -> str:
        """Decode a flag. As in Hunspell, any further ones are ignored."""
        flags = self._affixes.spelt_flags(raw)
        if not flags:
            raise Mistake("the flag is missing", "Write it after the directive.")
        return flags[0]

    def _read_table(self, directive: str) -> None:
        """Read a table, whose first line is the count of its rows."""
        lines = self._take(directive)
        if not lines:
            return
        header, *rows = lines
        with self._mistakes_at(header):
            if not header.parts or not header.parts[0].isdigit():
                hint = f"Start it with: {directive} {len(lines)}"
                raise Mistake(f"the {directive} table has no count", hint)
            announced = int(header.parts[0])
            if len(rows) < announced:
                raise _wrong_count(directive, announced, len(rows))
        for row in rows:
            with self._mistakes_at(row):
                self._read_table_row(directive, row.parts)

    def _read_table_row(self, directive: str, parts: list[bytes]) -> None:
        """Add a row to the AF, AM or ICONV table."""
        affixes = self._affixes
        if directive == "AF":
            flags = affixes.spelt_flags(parts[0]) if parts else []
            affixes.flag_aliases.append(frozenset(flags))
        elif directive == "AM":
            affixes.field_aliases.append(affixes.spelt_fields(parts))
        elif len(parts) < 2:
            raise Mistake("ICONV needs two texts", "Write what is typed, and what it stands for.")
        else:
            typed, meant, *_ = parts
            affixes.conversions[affixes.decoded(typed)] = affixes.decoded(meant)

    def _read_classes(self, directive: str) -> dict[str, list[Affix]]:
        """Read all the PFX or SFX rules, by their flags."""
        classes: dict[str, list[Affix]] = {}
        for lines in _split_into_classes(self._take(directive)):
            with self._mistakes_at(lines.first_line):
                self._read_class(directive, lines, classes)
        return classes

    def _read_class(
        self, directive: str, lines: _ClassLines, classes: dict[str, list[Affix]]
    ) -> None:
        """Add the rules of one class to `classes`."""
        header = lines.header
        if header is None:
            hint = f"Write {directive}, a flag, Y or N, and the number of rules."
            raise Mistake(f"cannot read the header of the {directive} class", hint)
        flag = self._one_flag(header.flag)
        for line in lines.rules:
            with self._mistakes_at(line):
                rule = self._read_rule(flag, header.crosses, line.parts)
                classes.setdefault(flag, []).append(rule)
        if len(lines.rules) != header.rule_count:
            raise _wrong_count(f"{directive} {flag}", header.rule_count, len(lines.rules))

    def _read_rule(self, flag: str, crosses: bool, parts: list[bytes]) -> Affix:
        """Read a rule such as `S y ies/M [^aeiou]y is:plur`. Its last two parts are optional."""
        affixes = self._affixes
        if len(parts) < 3:
            hint = "Write a flag, the letters to strip, those to add, and a condition."
            raise Mistake("the rule is incomplete", hint)
        raw_flag, strip, addition, *optional = parts
        own_flag = self._one_flag(raw_flag)
        if own_flag != flag:
            hint = "Correct the flag, or start a class with a header."
            raise Mistake(f"a rule for {own_flag!r} stands in the class {flag!r}", hint)
        text, _, continuation = addition.partition(b"/")
        condition, *fields = optional or [b"."]
        return Affix(
            flag=flag,
            crosses=crosses,
            strip="" if strip == _NO_LETTERS else affixes.decoded(strip),
            text="" if text == _NO_LETTERS else affixes.spelling(text),
            condition=_parse_condition(affixes.decoded(condition)),
            continuation=affixes.flags(continuation),
            fields=affixes.fields(fields),
        )


def _split_into_classes(lines: list[_DirectiveLine]) -> list[_ClassLines]:
    """Group the PFX or SFX lines under their headers."""
    classes: list[_ClassLines] = []
    for line in lines:
        header = _parse_header(line.parts)
        # A rule that strips Y and adds nothing looks like a header, so the count decides.
        if classes and (header is None or classes[-1].awaits_rule_for(header.flag)):
            classes[-1].rules.append(line)
        else:
            classes.append(_ClassLines(line, header, rules=[]))
    return classes


def _parse_header(parts: list[bytes]) -> _ClassHeader | None:
    """Read a flag, Y or N, and a count. Give None for anything else."""
    if len(parts) < 3:
        return None
    flag, crosses, count, *_ = parts
    if crosses not in (b"Y", b"N") or not count.isdigit():
        return None
    return _ClassHeader(flag, crosses == b"Y", int(count))


def _wrong_count(name: str, announced: int, found: int) -> Mistake:
    message = f"{name} announces {announced} lines and has {found}"
    return Mistake(message, "Correct the count, or see whether the file is cut short.")


def _parse_condition(text: str) -> tuple[LetterTest, ...]:
    """Split a condition such as `[^aeiou]y` into a test for each letter."""
    if text == ".":
        return ()
    tests = []
    for caret, listed, letter in _CONDITION_PART.findall(text):
        if letter == "[":
            raise Mistake(f"the condition {text!r} has an unclosed [", "Close it with ].")
        if letter == ".":
            tests.append(ANY_LETTER)
        else:
            tests.append(LetterTest(letter or listed, negated=bool(caret)))
    return tuple(tests)
