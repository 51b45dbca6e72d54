"""What a Hunspell affix file says, and how that decodes the words and flags of both files.

Lines are split as bytes and decoded field by field, since flags need not be text: the Hungarian
dictionary has flags of one raw byte among words in UTF-8.
"""

import functools
from dataclasses import dataclass, field
from typing import NamedTuple

from slovoform.errors import Mistake

_MAX_ALIAS_DIGITS = 9
"""No table has more lines, and Python refuses to convert thousands of digits."""


class MorphField(NamedTuple):
    """A morphological field, such as `po:noun`."""

    name: str
    value: str


Flags = frozenset[str]
Fields = tuple[MorphField, ...]


def field_value(fields: Fields, name: str, default: str) -> str:
    """The value of the last field with this name."""
    for found in reversed(fields):
        if found.name == name:
            return found.value
    return default


class LetterTest(NamedTuple):
    """What a condition asks of one letter: `[aeiou]`, `[^aeiou]` or `y`."""

    listed: str
    negated: bool

    def admits(self, letter: str) -> bool:
        """Tell whether the letter passes the test."""
        return (letter in self.listed) != self.negated


ANY_LETTER = LetterTest("", negated=True)


@dataclass(frozen=True, eq=False)
class Affix:
    """One PFX or SFX rule. Rules are compared by identity, which makes them quick keys."""

    flag: str
    """The flag of its class."""
    crosses: bool
    """Whether it may share a word with an affix at the other end: Hunspell's cross product."""
    strip: str
    """The letters that it removes."""
    text: str
    """The letters that it adds."""
    condition: tuple[LetterTest, ...]
    continuation: Flags
    """The flags that it gives to the form that it makes."""
    fields: Fields

    @functools.cached_property
    def derives(self) -> bool:
        """Whether it makes a new lemma, as the field `ds` says."""
        return any(found.name == "ds" for found in self.fields)


@dataclass
class Affixes:
    """The content of an affix file. Its methods raise a Mistake for what they cannot decode."""

    encoding: str = "iso8859-1"
    flag_type: str = ""
    language: str = ""
    ignored: str = ""
    """The characters that IGNORE removes from all words."""
    full_strip: bool = False
    """Whether a rule may strip a whole word."""
    prefixes: dict[str, list[Affix]] = field(default_factory=dict)
    suffixes: dict[str, list[Affix]] = field(default_factory=dict)
    special_flags: dict[str, str] = field(default_factory=dict)
    """The flag that each directive such as NEEDAFFIX names."""
    conversions: dict[str, str] = field(default_factory=dict)
    """The ICONV table: what is typed, and what it stands for."""
    flag_aliases: list[Flags] = field(default_factory=list)
    field_aliases: list[Fields] = field(default_factory=list)
    unread: dict[str, int] = field(default_factory=dict)
    """All other directives, each with the number of its first line."""

    def has(self, directive: str, flags: Flags) -> bool:
        """Tell whether these flags include the one that a directive such as NEEDAFFIX names."""
        return self.special_flags.get(directive) in flags

    def decoded(self, raw: bytes, encoding: str = "") -> str:
        """Decode text, by default in the dictionary's encoding."""
        encoding = encoding or self.encoding
        try:
            return raw.decode(encoding)
        except UnicodeError:
            hint = "Correct the SET line of the affix file, or give the encoding."
            raise Mistake(f"the text is not in {encoding}", hint) from None

    def spelling(self, raw: bytes) -> str:
        """Decode a word or an affix, without the characters that IGNORE lists."""
        text = self.decoded(raw)
        for character in self.ignored:
            text = text.replace(character, "")
        return text

    def flags(self, raw: bytes) -> Flags:
        """Decode the flags after a slash. If there is an AF table, they are a line's number."""
        if raw and self.flag_aliases:
            return self.flag_aliases[_alias_index(raw, "AF", len(self.flag_aliases))]
        return frozenset(self.spelt_flags(raw))

    def spelt_flags(self, raw: bytes) -> list[str]:
        """Decode flags that are written out, in the way that FLAG says."""
        if self.flag_type == "UTF-8":
            return list(self.decoded(raw, "utf-8"))
        text = raw.decode("latin-1")
        if self.flag_type == "num":
            return _numeric_flags(text)
        if self.flag_type == "long":
            return _long_flags(text)
        return list(text)

    def fields(self, parts: list[bytes]) -> Fields:
        """Decode morphological fields. If there is an AM table, they may be a line's number."""
        if self.field_aliases and parts and parts[0].isdigit():
            return self.field_aliases[_alias_index(parts[0], "AM", len(self.field_aliases))]
        return self.spelt_fields(parts)

    def spelt_fields(self, parts: list[bytes]) -> Fields:
        """Decode the parts that look like `po:noun`, up to any comment."""
        found = []
        for part in parts:
            if part.startswith(b"#"):
                break
            name, _, value = part.partition(b":")
            if len(name) == 2 and name.isalnum() and value:
                found.append(MorphField(name.decode(), self.decoded(value)))
        return tuple(found)


def _numeric_flags(text: str) -> list[str]:
    """Split flags such as `1,23,456`, and drop their leading zeros."""
    numbers = [number for number in text.split(",") if number]
    if not all(number.isdecimal() for number in numbers):
        raise Mistake(f"the flags {text!r} are not numbers", "FLAG num takes 1,23,456.")
    return [number.lstrip("0") or "0" for number in numbers]


def _long_flags(text: str) -> list[str]:
    """Split flags of two characters each."""
    if len(text) % 2:
        hint = "FLAG long takes two characters for each flag."
        raise Mistake(f"the flags {text!r} have an odd length", hint)
    return [text[start : start + 2] for start in range(0, len(text), 2)]


def _alias_index(raw: bytes, table: str, size: int) -> int:
    """Turn the number of a line in the AF or AM table, which counts from 1, into an index."""
    if raw.isdigit() and len(raw) <= _MAX_ALIAS_DIGITS and 1 <= int(raw) <= size:
        return int(raw) - 1
    message = f"{raw.decode('latin-1')!r} is not the number of an {table} line"
    raise Mistake(message, f"Write a number from 1 to {size}.")
