"""Read a grammar's two tables for names. docs/names.md describes them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.errors import suggest
from slovoform.io.tables import Columns, Row, parse_rows
from slovoform.phrases.names.roles import GENDERS, KINDS

_WORD_COLUMNS = Columns(required=["role", "words"], optional=["gender"])
_ORDER_COLUMNS = Columns(required=["order", "cost"])

_ROLES_OF_ORDINARY_PARTS = ("given name", "no surname", "place")
"""These roles tell how likely a name is, and change nothing in how it is laid out."""

_Genders = dict[str, str]
"""Some words, each with the gender that it shows, or with an empty text."""


@dataclass
class ListedWords:
    """The words that stand beside a name or inside it, by their role in the table."""

    addresses: _Genders = field(default_factory=dict)
    titles: _Genders = field(default_factory=dict)
    abbreviations: _Genders = field(default_factory=dict)
    particles: _Genders = field(default_factory=dict)
    small_particles: _Genders = field(default_factory=dict)
    """Words that are particles only in small letters."""
    patronymic_markers: _Genders = field(default_factory=dict)
    """Words such as огли, "son of", which make a patronymic of the word before them."""
    prefixes: _Genders = field(default_factory=dict)
    suffixes: _Genders = field(default_factory=dict)
    family_first: _Genders = field(default_factory=dict)
    """Surnames that start a name in which only the last word declines."""
    given_names: _Genders = field(default_factory=dict)
    """Given names that the dictionary does not mark as such."""
    gender_words: _Genders = field(default_factory=dict)
    """Words by which a list of people states a gender."""
    no_person: _Genders = field(default_factory=dict)
    """Words such as разом, "total", which start a cell of a list that stands for nobody."""
    no_surnames: _Genders = field(default_factory=dict)
    """Given names that hardly anybody has as a surname, though others of their gender are."""
    places: _Genders = field(default_factory=dict)
    """Words that start the names of places, such as Сан, "San"."""
    unchanged_titles: set[str] = field(default_factory=set)
    """A title of such a gender does not change after a listed title of the other."""
    unchanged_surnames: set[str] = field(default_factory=set)
    """A person of such a gender may have a common noun as a surname that does not change."""
    rare_surnames: set[str] = field(default_factory=set)
    """A given name of such a gender is seldom anybody's surname."""

    def words_by_role(self) -> dict[str, _Genders]:
        """Give the lists of words under the names that the table has for them."""
        return {
            "address": self.addresses,
            "title": self.titles,
            "abbreviation": self.abbreviations,
            "particle": self.particles,
            "small particle": self.small_particles,
            "patronymic": self.patronymic_markers,
            "prefix": self.prefixes,
            "suffix": self.suffixes,
            "family first": self.family_first,
            "given name": self.given_names,
            "no surname": self.no_surnames,
            "place": self.places,
        }

    def list_words_by_role(self) -> dict[str, _Genders]:
        """Do the same for the words that stand in lists of people, and not in names."""
        return {"gender": self.gender_words, "no person": self.no_person}

    def genders_by_role(self) -> dict[str, set[str]]:
        """Give the sets of genders under the names that the table has for them."""
        return {
            "unchanged title": self.unchanged_titles,
            "unchanged surname": self.unchanged_surnames,
            "rare surname": self.rare_surnames,
        }

    def special_words(self) -> set[str]:
        """Gather the words that may be something other than an ordinary part of a name."""
        special: set[str] = set()
        for role, words in self.words_by_role().items():
            if role not in _ROLES_OF_ORDINARY_PARTS:
                special.update(words)
        return special


class PartOrder(NamedTuple):
    """An order in which the parts of a name may stand, and how unusual it is."""

    kinds: tuple[str, ...]
    cost: float


def read_words(archive: Archive) -> ListedWords:
    """Read the companion `name-words`.

    Raises:
        GrammarError: The table has mistakes.
    """
    listed = ListedWords()
    words = listed.words_by_role() | listed.list_words_by_role()
    genders = listed.genders_by_role()

    def add(row: Row) -> None:
        role = row.choice("role", [*words, *genders])
        if role in genders:
            genders[role].add(row.choice("gender", GENDERS))
        else:
            gender = row.choice("gender", ["", *GENDERS])
            words[role].update(dict.fromkeys(row.words("words"), gender))

    parse_rows(companions.rows(archive, "name-words", _WORD_COLUMNS), add)
    return listed


def read_orders(archive: Archive) -> list[PartOrder]:
    """Read the companion `name-orders`.

    Raises:
        GrammarError: The table has mistakes.
    """
    return parse_rows(companions.rows(archive, "name-orders", _ORDER_COLUMNS), _order_in)


def _order_in(row: Row) -> PartOrder:
    kinds = tuple(row.words("order"))
    for kind in kinds:
        if kind not in KINDS:
            raise row.mistake(f"no part {kind!r}", suggest(kind, KINDS))
    if not row.cells["cost"]:
        raise row.mistake("the order has no cost", "Give a number.")
    return PartOrder(kinds, row.weight("cost"))
