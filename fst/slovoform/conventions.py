"""What a grammar declares about words as people type them. It travels in the archive's metadata."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypedDict

from slovoform.features import agrees

PLAIN_KINDS = ("number", "roman", "punctuation", "symbol", "foreign", "other")
SHORT_PART = 2
"""A part this short has no capital in the middle of a name: Ростов-на-Дону."""
CASINGS = ("title", "upper", "typed")


class AgreementRow(TypedDict):
    """After these numbers, a word that fits takes these features. The lists hold `*` patterns."""

    numbers: list[str]
    lemmas: list[str]
    when: dict[str, str]
    gives: dict[str, str]
    forms: list[str]


class SchemeLine(TypedDict):
    """One way to spell an analytic form. A word is a lemma, empty if it is the main, and a test."""

    words: list[tuple[str, dict[str, str]]]
    after: list[str]
    """If any is given, the main word ends in one of these."""


class Scheme(TypedDict):
    name: str
    gives: dict[str, str]
    lines: list[SchemeLine]


class Grid(TypedDict):
    """Cells of a full paradigm: each choice among the values. The last feature makes the rows."""

    pos: list[str]
    title: str
    cells: dict[str, str]


@dataclass
class Conventions:
    alphabet: str = ""
    folds: dict[str, str] = field(default_factory=dict)
    alternates: dict[str, str] = field(default_factory=dict)
    """A typed letter, and another that it may stand for."""
    lookalikes: dict[str, str] = field(default_factory=dict)
    joiner: str = ""
    particles: list[str] = field(default_factory=list)
    capitals: list[tuple[str, dict[str, str]]] = field(default_factory=list)
    marked: list[dict[str, str]] = field(default_factory=list)
    plain: dict[str, dict[str, str]] = field(default_factory=dict)
    ordinal_models: list[str] = field(default_factory=list)
    phrase_heads: list[dict[str, str]] = field(default_factory=list)
    phrase_modifiers: list[dict[str, str]] = field(default_factory=list)
    headword: dict[str, str] = field(default_factory=dict)
    """What a form must have to stand for its word in generation."""
    headword_defaults: dict[str, str] = field(default_factory=dict)
    """What a lemma has besides, unless its word lacks such forms. `_` is for no value."""
    counterparts: list[dict[str, str]] = field(default_factory=list)
    """Words that come in pairs under one lemma, as a man's and a woman's surname may."""
    acronym: dict[str, str] = field(default_factory=dict)
    """The features of an acronym. Of several parts of speech, the first is for a bare one."""
    vowels: str = ""
    acronym_models: dict[str, str] = field(default_factory=dict)
    """For an acronym's last letter, the word whose endings it takes; under "", for the rest."""
    listed_acronyms: list[str] = field(default_factory=list)
    agreement: list[AgreementRow] = field(default_factory=list)
    agreement_defaults: dict[str, str] = field(default_factory=dict)
    inflecting: dict[str, list[str]] = field(default_factory=dict)
    """For a part of speech, the features that change from form to form of one word."""
    based_on_lemma: list[dict[str, str]] = field(default_factory=list)
    """Forms whose base is their own lemma."""
    schemes: list[Scheme] = field(default_factory=list)
    grids: list[Grid] = field(default_factory=list)
    counted_as: list[tuple[dict[str, str], dict[str, str]]] = field(default_factory=list)
    """Forms with the first features are variants in the cell that has the second."""
    samples: list[str] = field(default_factory=list)
    by_cells: bool = False
    """Whether paradigms may be partial, so that a known word's missing cells are guessed at."""
    detailed_tags: list[int] = field(default_factory=list)
    """The places in the label table of the tags that the rules' guesser has."""
    base_endings: list[str] | None = None
    """The last two letters of all bases in the first tier. Other lemmas need no search by base."""
    beams: dict[str, tuple[float, float]] = field(default_factory=dict)
    name_costs: dict[str, float] = field(default_factory=dict)
    """For the tiers that must beat the guesser to a word with a capital: by how much."""
    is_cyclic: bool = False
    """Whether a word may have readings, or a lemma forms, without end."""
    settled_features: list[int] = field(default_factory=list)
    """The places in the label table of the features that nothing further on a path changes."""

    def capital_letters(self) -> dict[str, str]:
        """Each letter's capital. A fold from a capital, as of İ to i, overrides Unicode's."""
        capitals = {letter: letter.upper() for letter in self.alphabet}
        capitals |= {meant: typed for typed, meant in self.folds.items() if typed.isupper()}
        return {
            letter: capital
            for letter, capital in capitals.items()
            if len(capital) == 1 and letter and capital not in self.alphabet
        }

    def folding(self) -> dict[int, str]:
        """A table for `str.translate` from typed characters to letters."""
        small = {capital: letter for letter, capital in self.capital_letters().items()}
        return {ord(typed): meant for typed, meant in (small | self.folds).items()}

    def is_marked(self, features: Mapping[str, str]) -> bool:
        for wanted in self.marked:  # noqa: SIM110 - a generator would take longer than the test
            if agrees(wanted, features):
                return True
        return False

    def casing(self, features: Mapping[str, str]) -> str | None:
        return next((casing for casing, wanted in self.capitals if agrees(wanted, features)), None)

    def printed(self, word: str, features: Mapping[str, str]) -> str:
        """With the capitals that a dictionary gives it, as the walkers would."""
        if (casing := self.casing(features)) not in ("title", "upper"):
            return word
        capitals = self.capital_letters()
        if casing == "upper":
            return word.translate(str.maketrans(capitals))
        parts = word.split(self.joiner) if self.joiner else [word]
        return self.joiner.join(
            part
            if 0 < at < len(parts) - 1 and len(part) <= SHORT_PART
            else capitals.get(part[:1], part[:1]) + part[1:]
            for at, part in enumerate(parts)
        )
