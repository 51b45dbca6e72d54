"""What a grammar declares about words as people type them. It travels in the archive's metadata.

Archives and stores keep `vars(conventions)` as JSON, so every field holds plain data, and a field's
name is part of those formats. docs/paradigms.md describes the statements that fill the fields.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypedDict

from slovoform.features import agrees
from slovoform.phrase_patterns import PhrasePattern

PLAIN_KINDS = ("number", "roman", "punctuation", "symbol", "foreign", "other")
"""The kinds of token that a `plain` statement may give a reading."""
CASINGS = ("title", "upper", "typed")
"""The uses of capitals that a `capitals` statement may name."""
SHORT_PART = 2
"""A part this short has no capital in the middle of a name: Ростов-на-Дону.

Both walkers and the exports apply the same limit, so a grammar cannot change it.
"""
CONSONANT = "C"
VOWEL = "V"
"""The shape of a word has one of these two signs for each letter: that of ДТЕК is CCVC."""


class AgreementRow(TypedDict):
    """After these numbers, a word that fits takes these features. The lists hold `*` patterns."""

    numbers: list[str]
    lemmas: list[str]
    when: dict[str, str]
    """The features that the word and its phrase must have."""
    gives: dict[str, str]
    forms: list[str]


class SchemeLine(TypedDict):
    """One way to spell an analytic form."""

    words: list[tuple[str, dict[str, str]]]
    """The lemma of each word, which is empty for the main word, and the features it must have."""
    after: list[str]
    """If any is given, the main word ends in one of these."""


class Scheme(TypedDict):
    """An analytic form, such as the future буду писати: its features and its spellings."""

    name: str
    gives: dict[str, str]
    lines: list[SchemeLine]


class Grid(TypedDict):
    """One table of a full paradigm, such as the declension of a noun."""

    pos: list[str]
    title: str
    cells: dict[str, str]
    """Each choice among the values, written `A|B`, is a cell. The last feature makes the rows."""


class Preference(TypedDict):
    """A word with a capital is sooner a `name`, even an unlisted one, than a form like `rival`."""

    name: dict[str, str]
    rival: dict[str, str]
    endings: list[str]
    """If any is given, the word ends in one of these."""
    weight: float
    """The name may weigh this much more than its rival, and still come first."""


@dataclass
class Conventions:
    """All that lookup needs to know of a grammar beside its transducer.

    A mapping of features is a test, in which a value may be `A|B`, unless its field says otherwise.
    Older archives and stores lack the newer fields, so every field has a default.
    """

    # Letters, and tokens that the transducer does not hold.
    alphabet: str = ""
    folds: dict[str, str] = field(default_factory=dict)
    """A typed character, and the letter that it always stands for, or "" if it is ignored."""
    alternates: dict[str, str] = field(default_factory=dict)
    """A typed letter, and another that it may stand for."""
    lookalikes: dict[str, str] = field(default_factory=dict)
    """A foreign letter, and the native one that it replaces in a word of native letters."""
    joiner: str = ""
    """The sign between the parts of a compound."""
    particles: list[str] = field(default_factory=list)
    """What may follow the joiner without changing the reading, as но does in говори-но."""
    capitals: list[tuple[str, dict[str, str]]] = field(default_factory=list)
    """One of CASINGS, and the words that are written so. The first that fits decides."""
    preferences: list[Preference] = field(default_factory=list)
    """The names that a word with a capital is taken for, though it is spelt like another word."""
    marked: list[dict[str, str]] = field(default_factory=list)
    """Forms that are generated after all others, such as archaic ones."""
    plain: dict[str, dict[str, str]] = field(default_factory=dict)
    """The features to give each of PLAIN_KINDS."""
    ordinal_models: list[str] = field(default_factory=list)
    """The lemmas whose endings may follow digits and the joiner, as in 5-го."""

    # Phrases and headwords.
    phrase_heads: list[dict[str, str]] = field(default_factory=list)
    phrase_modifiers: list[dict[str, str]] = field(default_factory=list)
    headword: dict[str, str] = field(default_factory=dict)
    """What a form must have to stand for its word in generation."""
    headword_defaults: dict[str, str] = field(default_factory=dict)
    """What a lemma has besides, unless its word lacks such forms. `_` is for no value, and `A|B`
    for either of two."""
    counterparts: list[dict[str, str]] = field(default_factory=list)
    """Words that come in pairs under one lemma, as a man's and a woman's surname may."""

    # Acronyms. Their shapes are further down.
    acronym: dict[str, str] = field(default_factory=dict)
    """The features of an acronym. Of several parts of speech, the first is for a bare one."""
    vowels: str = ""
    acronym_models: dict[str, str] = field(default_factory=dict)
    """For an acronym's last letter, the word whose endings it takes; under "", for the rest."""
    listed_acronyms: list[str] = field(default_factory=list)
    """Acronyms that would otherwise be taken for words."""

    # Paradigms.
    agreement: list[AgreementRow] = field(default_factory=list)
    agreement_defaults: dict[str, str] = field(default_factory=dict)
    """The features of a counted phrase where the caller names none."""
    inflecting: dict[str, list[str]] = field(default_factory=dict)
    """For a part of speech, the features that change from form to form of one word."""
    based_on_lemma: list[dict[str, str]] = field(default_factory=list)
    """Forms whose base is their own lemma."""
    schemes: list[Scheme] = field(default_factory=list)
    grids: list[Grid] = field(default_factory=list)
    counted_as: list[tuple[dict[str, str], dict[str, str]]] = field(default_factory=list)
    """Forms with the first features are variants in the cell that has the second."""
    samples: list[str] = field(default_factory=list)
    """Texts that the workbench offers as examples."""
    by_cells: bool = False
    """Whether paradigms may be partial, so that a known word's missing cells are guessed at."""

    # What the compiler found out about the transducer.
    detailed_tags: list[int] = field(default_factory=list)
    """The places in the label table of the tags that the rules' guesser has."""
    base_endings: list[str] | None = None
    """The last two letters of all bases in the first tier. Other lemmas need no search by base."""
    beams: dict[str, tuple[float, float]] = field(default_factory=dict)
    """For a tier, how far behind its best result another may be: in analysis, and in generation."""
    name_costs: dict[str, float] = field(default_factory=dict)
    """For the tiers that must beat the guesser to a word with a capital: by how much."""
    is_cyclic: bool = False
    """Whether a word may have readings, or a lemma forms, without end."""
    settled_features: list[int] = field(default_factory=list)
    """The places in the label table of the features that nothing further on a path changes."""

    # What ordinals and acronyms look like. 0 and "" mean that the grammar does not say. Shapes are
    # patterns of CONSONANT, VOWEL, `?` and `*`, separated by spaces.
    longest_ordinal_ending: int = 0
    """After digits and the joiner, up to this many letters are an ending and never a word."""
    longest_said_acronym: int = 0
    """An unknown word in capitals of up to this many letters is an acronym, if not wordlike."""
    wordlike_shapes: str = ""
    """The shapes that make such a short word an ordinary one."""
    longest_spelt_acronym: int = 0
    """The same limit for one that has no vowel, a small letter inside, or a spelt shape."""
    spelt_shapes: str = ""
    """The shapes that cannot be said as a word."""
    longest_rare_acronym: int = 0
    """Capitals that spell a form of a very rare word are an acronym, up to this many letters."""
    unchanging_shapes: str = ""
    """A noun of these shapes that the dictionary lists with one form only is an acronym."""
    declining_shapes: str = ""
    """The acronyms that may take the endings of a model word."""
    usually_declining_shapes: str = ""
    """The acronyms whose forms with endings come before the bare ones."""
    acronym_links: str = ""
    """The signs, beside the joiner, that may stand between an acronym and its ending."""
    longest_capital_ending: int = 0
    """How many last letters of a word in capitals may be the ending of an acronym."""
    roman_digits: str = ""
    """A Roman numeral of these digits alone is never an acronym."""

    # The shapes of noun phrases.
    phrase_patterns: dict[str, list[PhrasePattern]] = field(default_factory=dict)
    """The patterns of each phrase, by its name."""
    concords: dict[str, list[str]] = field(default_factory=dict)
    """For a role in those patterns, the features that its words share with their head."""

    def __setstate__(self, state: Mapping[str, object]) -> None:
        """Unpickle. What an older release pickled lacks the newer fields, which get defaults."""
        vars(self).update(vars(Conventions()), **state)

    def capital_letters(self) -> dict[str, str]:
        """Map each letter to its capital. A fold from a capital, as of İ to i, beats Unicode's."""
        capitals = {letter: letter.upper() for letter in self.alphabet}
        capitals |= {meant: typed for typed, meant in self.folds.items() if typed.isupper()}
        return {
            letter: capital
            for letter, capital in capitals.items()
            if len(capital) == 1 and letter and capital not in self.alphabet
        }

    def folding(self) -> dict[int, str]:
        """Make a table for `str.translate` from typed characters to letters."""
        small = {capital: letter for letter, capital in self.capital_letters().items()}
        return {ord(typed): meant for typed, meant in (small | self.folds).items()}

    def is_marked(self, features: Mapping[str, str]) -> bool:
        """Tell whether a form with these features is generated after the standard ones."""
        for wanted in self.marked:  # noqa: SIM110 - a generator would take longer than the test
            if agrees(wanted, features):
                return True
        return False

    def casing(self, features: Mapping[str, str]) -> str | None:
        """Find which of CASINGS a word with these features has. None is for lower case."""
        for casing, wanted in self.capitals:
            if agrees(wanted, features):
                return casing
        return None

    def printed(self, word: str, features: Mapping[str, str]) -> str:
        """Give a folded word the capitals that it has in a dictionary, as the walkers do."""
        casing = self.casing(features)
        if casing == "upper":
            return word.translate(str.maketrans(self.capital_letters()))
        if casing == "title":
            return self._titled(word)
        return word

    def _titled(self, word: str) -> str:
        """Start each part of a name with a capital, except for a short one in the middle."""
        capitals = self.capital_letters()
        parts = word.split(self.joiner) if self.joiner else [word]
        for index, part in enumerate(parts):
            is_inner = 0 < index < len(parts) - 1
            if not is_inner or len(part) > SHORT_PART:
                initial = part[:1]
                parts[index] = capitals.get(initial, initial) + part[1:]
        return self.joiner.join(parts)
