"""Read the statements about words as people type them, into the grammar's `Conventions`.

notation/conventions.lark has their syntax, and docs/paradigms.md their meaning.
"""

import re

from slovoform.compat.former_facts import FIRST_FORMAT_WITHOUT
from slovoform.conventions import CASINGS, CONSONANT, PLAIN_KINDS, VOWEL, AgreementRow, Preference
from slovoform.errors import Mistake, suggest
from slovoform.features import CLEARED, POS
from slovoform.grammar.model import Bundle
from slovoform.grammar.statements.base import Body, Statements
from slovoform.grammar.syntax import Line
from slovoform.io.tables import Columns, Row, parse_rows

_AGREEMENT_COLUMNS = Columns(required=["numbers", "gives"], optional=["if", "lemmas", "forms"])
_CODE_POINT = re.compile(r"U\+(0?[0-9A-Fa-f]{4,5}|10[0-9A-Fa-f]{4})")
_SHAPE_SIGNS = (CONSONANT, VOWEL, "?", "*")
_ROMAN_DIGITS = "IVXLCDM"
_FEWEST_ACRONYM_LETTERS = 2
"""Lookup takes no single capital for an acronym, or for the ending of one."""
_MOST_LETTERS = 99
"""No acronym or ending is nearly this long, so a larger number is a slip."""


class ConventionStatements(Statements):
    """Has a method `on_<kind>` for each statement of notation/conventions.lark."""

    def on_fold(self, *texts: str) -> None:
        """Read `fold ’ ʼ -> '`. Characters that fold to `0` are ignored in a typed word."""
        *typed, meant = texts
        characters = [_character(text) for text in typed]
        letter = _character(meant) if meant else ""
        self.grammar.conventions.folds |= dict.fromkeys(characters, letter)

    def on_loose(self, typed: str, meant: str) -> None:
        """Read `loose е for ё`."""
        self.grammar.conventions.alternates[_character(typed)] = _character(meant)

    def on_lookalikes(self, typed: str, meant: str) -> None:
        """Read `lookalikes "ao" for "ао"`."""
        if len(typed) != len(meant):
            raise Mistake("the two rows of letters differ in length", "Pair them one to one.")
        self.grammar.conventions.lookalikes |= zip(typed, meant, strict=True)

    def on_sample(self, text: str) -> None:
        """Read `sample "котами"`."""
        self.grammar.conventions.samples.append(text)

    def on_joiner(self, joiner: str) -> None:
        """Read `joiner -`."""
        self.grammar.conventions.joiner = _character(joiner)

    def on_particles(self, *particles: str) -> None:
        """Read `particles но бо`."""
        self.grammar.conventions.particles += particles

    def on_capitals(self, casing: str, bundle: Bundle) -> None:
        """Read `capitals title [pos=PROPN]`."""
        if casing not in CASINGS:
            raise Mistake(f"unknown use of capitals {casing!r}", suggest(casing, CASINGS))
        self.grammar.conventions.capitals.append((casing, self._named(bundle)))

    def on_prefer(self, name: Bundle, rival: Bundle, endings: str | None, weight: float) -> None:
        """Read `prefer [NameType=Sur] to [NameType=Giv Number=Plur] in "ов ев" weight 15`."""
        preference = Preference(
            name=self._named(name),
            rival=self._named(rival),
            endings=(endings or "").split(),
            weight=weight,
        )
        self.grammar.conventions.preferences.append(preference)

    def on_marked(self, bundle: Bundle) -> None:
        """Read `marked [Style=Arch]`."""
        self.grammar.conventions.marked.append(self._named(bundle))

    def on_plain(self, kind: str, bundle: Bundle) -> None:
        """Read `plain number [pos=NUM]`."""
        if kind not in PLAIN_KINDS:
            raise Mistake(f"unknown kind of token {kind!r}", suggest(kind, PLAIN_KINDS))
        self.grammar.conventions.plain[kind] = self._named(bundle)

    def on_ordinals(self, *models: str) -> None:
        """Read `ordinals like п'ятий третій`."""
        conventions = self.grammar.conventions
        # With no length the models would never be used. An older grammar is given one on loading.
        states_own_facts = (self.grammar.format or 1) >= FIRST_FORMAT_WITHOUT
        if states_own_facts and not conventions.longest_ordinal_ending:
            raise Mistake(
                "nothing says how long the ending of an ordinal may be",
                "Above this line write, say: ordinals have endings up to 3 letters",
            )
        conventions.ordinal_models += models

    def on_ordinal_endings(self, count: str) -> None:
        """Read `ordinals have endings up to 3 letters`."""
        self.grammar.conventions.longest_ordinal_ending = _letter_count(count, fewest=1)

    def on_phrases(self, head: Bundle, *modifiers: Bundle) -> None:
        """Read `phrases [pos=NOUN] with [pos=ADJ] or [pos=DET]`."""
        self.grammar.conventions.phrase_heads.append(self._named(head))
        self.grammar.conventions.phrase_modifiers += map(self._named, modifiers)

    def on_headword(self, needed: Bundle, usual: Bundle | None = None) -> None:
        """Read `headword [Case=Nom] usually [Number=Sing Variant=_]`."""
        defaults = dict(usual or {})
        # `_` is no declared value, so only the others are checked.
        self._named({name: value for name, value in defaults.items() if value != CLEARED})
        self.grammar.conventions.headword = self._named(needed)
        self.grammar.conventions.headword_defaults = defaults

    def on_counterparts(self, bundle: Bundle) -> None:
        """Read `counterparts [NameType=Sur]`."""
        self.grammar.conventions.counterparts.append(self._named(bundle))

    def on_acronyms(self, bundle: Bundle, vowels: str) -> Body:
        """Read `acronyms [pos=NOUN Abbr=Yes] with vowels "аеи"`, and then the lines under it."""
        if POS not in bundle or bundle.keys() == {POS}:
            raise Mistake(
                "acronyms need a part of speech and a feature that tells them from other words",
                "Write, say, [pos=NOUN Abbr=Yes].",
            )
        self.grammar.conventions.acronym = self._named(bundle)
        self.grammar.conventions.vowels = vowels
        return Body("acronym_line", self._add_acronym_line)

    def _add_acronym_line(self, line: Line) -> None:
        """Read a line under `acronyms`. It replaces any earlier line of its kind."""
        conventions = self.grammar.conventions
        match line.kind, line.parts:
            case "said_acronyms", [count, shapes]:
                conventions.longest_said_acronym = _letter_count(count)
                conventions.wordlike_shapes = _shapes(shapes)
            case "spelt_acronyms", [count, shapes]:
                conventions.longest_spelt_acronym = _letter_count(count)
                conventions.spelt_shapes = _shapes(shapes)
            case "rare_acronyms", [count]:
                conventions.longest_rare_acronym = _letter_count(count)
            case "unchanging_acronyms", [shapes]:
                conventions.unchanging_shapes = _shapes(shapes)
            case "declining_acronyms", [shapes]:
                conventions.declining_shapes = _shapes(shapes)
            case "usually_declining_acronyms", [shapes]:
                conventions.usually_declining_shapes = _shapes(shapes)
            case "acronym_links", [signs]:
                conventions.acronym_links = _links(signs)
            case "capital_endings", [count]:
                conventions.longest_capital_ending = _letter_count(count)
            case "roman_digits", [digits]:
                conventions.roman_digits = _roman_digits(digits)

    def on_acronym_model(self, model: str, letters: str | None = None) -> None:
        """Read `acronyms like блок after "кгх"`. With no `after`, the model is filed under ""."""
        self.grammar.conventions.acronym_models |= dict.fromkeys(letters or [""], model)

    def on_listed_acronyms(self, *acronyms: str) -> None:
        """Read `acronyms include САП ВАКС`."""
        self.grammar.conventions.listed_acronyms += acronyms

    def on_agreement(self, name: str, defaults: Bundle | None) -> None:
        """Read `agreement from "agreement.tsv" [Case=Nom]`, and the table that it names."""
        rows = self._rows(name, _AGREEMENT_COLUMNS)
        conventions = self.grammar.conventions
        conventions.agreement += parse_rows(rows, self._agreement_row, self.problems)
        conventions.agreement_defaults |= self._named(defaults or {})

    def _agreement_row(self, row: Row) -> AgreementRow:
        return AgreementRow(
            numbers=row.words("numbers"),
            lemmas=row.words("lemmas"),
            when=self._named(row.features("if"), row.place),
            gives=self._named(row.features("gives"), row.place),
            forms=row.words("forms"),
        )


def _character(text: str) -> str:
    """Read one character, which is written as itself or as U+0301."""
    if code_point := _CODE_POINT.fullmatch(text):
        return chr(int(code_point[1], 16))
    if len(text) != 1:
        raise Mistake(f"{text!r} is not one character", 'Write the character, or "U+0301".')
    return text


def _letter_count(text: str, fewest: int = _FEWEST_ACRONYM_LETTERS) -> int:
    """Read the number in `up to 5 letters`."""
    if text not in map(str, range(fewest, _MOST_LETTERS + 1)):
        raise Mistake(
            f"{text!r} cannot be the number of letters",
            f"Write a whole number from {fewest} to {_MOST_LETTERS}.",
        )
    return int(text)


def _shapes(text: str | None) -> str:
    """Check the patterns in `shaped "CVCVC CCCC*"`. A line without that part has none."""
    if text is None:
        return ""
    hint = "Write the Latin C for a consonant, V for a vowel, ? for either and * for any letters."
    shapes = text.split()
    if not shapes:
        raise Mistake("no shape is given", hint)
    for shape in shapes:
        for sign in shape:
            if sign not in _SHAPE_SIGNS:
                raise Mistake(f"the shape {shape} has the sign {_shown(sign)}", hint)
    return " ".join(shapes)


def _links(text: str) -> str:
    """Check the signs in `endings after "'’"`. Spaces between them are ignored."""
    hint = 'List the signs that may stand before an ending, as in "\'’".'
    signs = "".join(text.split())
    if not signs:
        raise Mistake("no sign is given", hint)
    for sign in signs:
        # Unicode counts the apostrophe ʼ as a letter, so only the letters with a case are refused.
        if sign.islower() or sign.isupper():
            raise Mistake(f"{sign!r} is a letter", hint)
    return signs


def _roman_digits(text: str) -> str:
    """Check the digits in `except roman numerals of "IVX"`. Spaces between them are ignored."""
    hint = f"Choose from the Latin capitals {_ROMAN_DIGITS}."
    digits = "".join(text.split())
    if not digits:
        raise Mistake("no Roman digit is given", hint)
    for digit in digits:
        if digit not in _ROMAN_DIGITS:
            raise Mistake(f"{_shown(digit)} is not a Roman digit", hint)
    return digits


def _shown(sign: str) -> str:
    """Quote a wrong sign. Its code point tells a look-alike, as Cyrillic С, from the right one."""
    return repr(sign) if sign.isascii() else f"{sign!r} (U+{ord(sign):04X})"
