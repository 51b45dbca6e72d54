"""The part of a grammar's model that says where its paradigm lexicon comes from."""

import contextlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import Any, NamedTuple

from slovoform.errors import NOWHERE, GrammarError, InputError, Mistake, Place, Problem
from slovoform.features import POS, Features
from slovoform.grammar import table_cells
from slovoform.io import treebanks
from slovoform.io.tables import read_bundle, read_weight, read_word_list


class ParadigmType(NamedTuple):
    """Parts of speech that inflect for the same features."""

    name: str
    parts_of_speech: Sequence[str]
    inflecting: Sequence[str]
    place: Place = NOWHERE


class Entry(NamedTuple):
    """A row of a word table: one form of a word, or a whole word that inflects `like` another."""

    lemma: str
    form: str = ""
    features: Features = Features()
    like: str = ""
    weight: float | None = None
    homonym: str = ""
    stress: str = ""
    place: Place = NOWHERE


class TagRow(NamedTuple):
    """Gives features to the forms of a dictionary package that meet all its conditions."""

    tags: frozenset[str]
    """Tags of the form. One that starts with a minus must be absent."""
    word: frozenset[str]
    """The same, of any form of the word."""
    lemmas: tuple[str, ...]
    forms: tuple[str, ...]
    """Patterns for the whole form if `lemmas` is given, and otherwise for its ending."""
    features: Features
    place: Place


class Becomes(Enum):
    """What a link makes of its word."""

    FORM = "form"
    """Its forms become the host's."""
    DERIVATIVE = "derivative"
    """It stays a word, and the host is its base."""
    ALSO_DERIVATIVE = "also derivative"
    """The host is one more base, beside the one that an earlier link gave it."""
    VARIANT = "variant"
    """It is listed in one spelling only, and takes the cells that it lacks from the host."""
    BORROWER = "borrower"
    """It takes the host's forms that have the link's features, under its own part of speech."""


class Link(NamedTuple):
    """Ties a word to its host: the word that has a form spelt with the same `*`."""

    word: Features
    spelt: str
    host: Features
    host_spelt: str
    becomes: Becomes
    features: Features
    place: Place
    exceptions: frozenset[str] = frozenset()


class Split(NamedTuple):
    """Forms with these tags leave their entry. A new word starts at each that has `start` too."""

    tags: frozenset[str]
    start: frozenset[str]
    spelling: bool = False
    """The two are spellings of one word: neither is a base, and each fills the other's gaps."""
    lemmas: frozenset[str] = frozenset()
    """If any is given, only these entries are split."""


class Observation(NamedTuple):
    """How often a corpus reads a word so. With no word, it counts the features alone."""

    word: str
    lemma: str
    features: Features
    times: float
    tags: frozenset[str] = frozenset()
    """If any is given, the reading has one of these tags."""


@dataclass
class Package:
    name: str
    tags: list[TagRow] = field(default_factory=list)
    splits: list[Split] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    place: Place = NOWHERE


class Bias(NamedTuple):
    """A weight for the guesses whose headword has these features and one of these endings."""

    features: Features
    endings: tuple[str, ...]
    weight: float


@dataclass
class Analogy:
    """What unknown words are taken to be like."""

    parts_of_speech: list[str] = field(default_factory=list)
    biases: list[Bias] = field(default_factory=list)
    completed: list[Features] = field(default_factory=list)
    """Known words with these features may have forms that the lexicon does not list."""

    def __bool__(self) -> bool:
        return bool(self.parts_of_speech)


@dataclass
class Paradigms:
    types: list[ParadigmType] = field(default_factory=list)
    packages: list[Package] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    vocabularies: dict[str, int] = field(default_factory=dict)
    """How many of a language's commonest words to take from wordfreq, with no features."""
    stored: Any = None
    """A `Lexicon` from a store. It takes the place of the words of the three sources above."""
    frequencies: str | None = None
    observations: list[Observation] = field(default_factory=list)
    analogy: Analogy = field(default_factory=Analogy)
    named: list[tuple[Features, Place]] = field(default_factory=list)
    """Features that other statements name, kept to be checked."""

    def __bool__(self) -> bool:
        return bool(self.packages or self.entries or self.vocabularies)

    def bundles(self) -> Iterator[tuple[Features, Place]]:
        yield from self.named
        yield from ((entry.features, entry.place) for entry in self.entries)
        for package in self.packages:
            yield from ((row.features, row.place) for row in package.tags)
            for link in package.links:
                yield from ((part, link.place) for part in (link.word, link.host, link.features))


def read_entries(path: Path, named_at: Place, problems: list[Problem]) -> list[Entry]:
    def entry(row: dict[str, str], place: Place) -> Entry:
        if not row["lemma"]:
            raise Mistake("the row has no lemma", "Give the lemma in every row.")
        if row["form"] and row["like"]:
            raise Mistake("the row has both 'form' and 'like'", "Give each a row of its own.")
        features = read_bundle(row["features"] + f" pos={row['pos']}" * bool(row["pos"]))
        if not (row["form"] or row["like"] or features):
            raise Mistake(f"nothing says how {row['lemma']} inflects", "Fill in 'like' or 'form'.")
        weight = read_weight(row["weight"]) if row["weight"] else None
        form = "" if row["like"] else row["form"] or row["lemma"]
        marks = row["homonym"], row["stress"]
        return Entry(row["lemma"], form, features, row["like"], weight, *marks, place)

    with contextlib.suppress(InputError):
        if words := read_word_list(path, header="lemma"):
            return [Entry(word, word, place=place) for place, word in words]
    columns = ["form", "like", "pos", "features", "weight", "homonym", "stress"]
    table = table_cells.rows(path, ["lemma"], columns, named_at, problems)
    return table_cells.converted(table, entry, problems)


def read_tables(paths: Sequence[Path]) -> list[Entry]:
    problems: list[Problem] = []
    entries = [entry for path in paths for entry in read_entries(path, Place(str(path)), problems)]
    if problems:
        raise GrammarError(problems)
    return entries


def read_tag_rows(path: Path, named_at: Place, problems: list[Problem]) -> list[TagRow]:
    def tag_row(row: dict[str, str], place: Place) -> TagRow:
        tags, word = frozenset(row["tags"].split()), frozenset(row["word"].split())
        lemmas, forms = tuple(row["lemmas"].split()), tuple(row["forms"].split())
        return TagRow(tags, word, lemmas, forms, read_bundle(row["features"]), place)

    table = table_cells.rows(
        path, ["tags", "features"], ["word", "lemmas", "forms"], named_at, problems
    )
    return table_cells.converted(table, tag_row, problems)


def read_links(path: Path, named_at: Place, problems: list[Problem]) -> list[Link]:
    def link(row: dict[str, str], place: Place) -> Link:
        if row["becomes"] not in (kinds := [kind.value for kind in Becomes]):
            hint = f"Write one of: {', '.join(kinds)}."
            raise Mistake(f"it cannot become {row['becomes']!r}", hint)
        if row["spelt"].count("*") > 1 or row["spelt"].count("*") != row["host spelt"].count("*"):
            raise Mistake("the spellings do not pair", "Put one * in both, or none in either.")
        word, host, features = (read_bundle(row[key]) for key in ("word", "host", "features"))
        pair = word, row["spelt"], host, row["host spelt"]
        exceptions = frozenset(row["exceptions"].split())
        return Link(*pair, Becomes(row["becomes"]), features, place, exceptions)

    columns = ["word", "spelt", "host", "host spelt", "becomes"]
    table = table_cells.rows(path, columns, ["features", "exceptions"], named_at, problems)
    return table_cells.converted(table, link, problems)


def read_observations(path: Path, named_at: Place, problems: list[Problem]) -> list[Observation]:
    def observation(row: dict[str, str], _: Place) -> Observation:
        if not row["count"].isdecimal():
            raise Mistake(f"{row['count']!r} is not a count", "Write a whole number.")
        features = read_bundle(row["features"])
        return Observation(row["form"], row["lemma"], features, int(row["count"]))

    table = table_cells.rows(path, ["form", "lemma", "features", "count"], [], named_at, problems)
    return table_cells.converted(table, observation, problems)


def read_corpus(path: Path) -> list[Observation]:
    counts = Counter(
        (token.form, token.lemma, Features({POS: token.upos} | token.features))
        for token in treebanks.words(path)
        if token.lemma != "_"
    )
    if not counts:
        raise InputError(f"{path} has no words with lemmas to train on")
    return [Observation(*reading, count) for reading, count in counts.items()]
