"""The part of a grammar's model that says where its paradigm lexicon comes from, and its tables.

Lookup reads a user's own words with `read_tables`, so this module must not import the parser.
"""

import contextlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import Any, NamedTuple

from slovoform.errors import NOWHERE, GrammarError, InputError, Place, Problem
from slovoform.features import POS, Features
from slovoform.grammar import file_errors
from slovoform.io import treebanks
from slovoform.io.tables import Columns, Row, parse_rows, read_bundle, read_table, read_word_list

TAG_COLUMNS = Columns(required=["tags", "features"], optional=["word", "lemmas", "forms", "if"])
LINK_COLUMNS = Columns(
    required=["word", "spelt", "host", "host spelt", "becomes"],
    optional=["features", "exceptions"],
)
_ENTRY_COLUMNS = Columns(
    required=["lemma"],
    optional=["form", "like", "pos", "features", "weight", "homonym", "stress"],
)
_OBSERVATION_COLUMNS = Columns(required=["form", "lemma", "features", "count"])
_NO_LEMMA = "_"
"""What CoNLL-U writes for a word whose lemma is not given."""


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
    """Any mark that tells apart the rows of two words with one lemma."""
    stress: str = ""
    place: Place = NOWHERE


class TagRow(NamedTuple):
    """Gives features to the forms of a dictionary package that meet all its conditions."""

    tags: frozenset[str]
    """Tags that the form must have. One that starts with a minus must be absent."""
    word: frozenset[str]
    """Tags that are looked for, in the same way, among all the forms of the word."""
    lemmas: tuple[str, ...]
    forms: tuple[str, ...]
    """Patterns for the whole form if `lemmas` is given, and otherwise for its ending."""
    condition: Features
    """Features that the earlier rows must have given the form."""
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
    """Ties a word of a dictionary package to another, its host, by their spellings.

    `spelt` and `host_spelt` are patterns in which `*` stands for the same letters.
    """

    word: Features
    spelt: str
    host: Features
    host_spelt: str
    becomes: Becomes
    features: Features
    place: Place
    exceptions: frozenset[str] = frozenset()


class Split(NamedTuple):
    """Moves the forms that have `tags` out of their dictionary entry, into words of their own."""

    tags: frozenset[str]
    start: frozenset[str]
    """A new word starts at each form that has these tags too."""
    spelling: bool = False
    """Whether the two are spellings of one word. Then each fills the other's gaps."""
    lemmas: frozenset[str] = frozenset()
    """If any is given, only these entries are split."""


class Observation(NamedTuple):
    """How often a corpus gives a word this reading. With no word, it counts the features alone."""

    word: str
    lemma: str
    features: Features
    times: float
    tags: frozenset[str] = frozenset()
    """If any is given, the reading has one of these tags."""

    @property
    def is_from_package(self) -> bool:
        """Whether it stands for a package's P(tag | word). A corpus gives no `tags`."""
        return bool(self.tags)


class Variants(NamedTuple):
    """Cells whose rival spellings are weighed for each lemma apart, with a corpus's counts."""

    cells: Features
    observations: Sequence[Observation] = ()
    uses_list: bool = True
    """Whether the frequency list is evidence too."""


@dataclass
class Package:
    """A dictionary package that `paradigms from` names, and how to convert its entries."""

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
    """It is negative for `favour`, and positive for `doubt`."""
    is_of_forms: bool = False
    """Whether it tests and weighs each form of a guess apart, in the place of the headword."""


@dataclass
class Analogy:
    """Says which known words serve as patterns for unknown ones. It is false if none do."""

    parts_of_speech: list[str] = field(default_factory=list)
    biases: list[Bias] = field(default_factory=list)
    completed: list[Features] = field(default_factory=list)
    """Known words with these features may have forms that the lexicon does not list."""
    kept: tuple[Features, ...] = ()
    """Words with these features serve as patterns, however many other words end as they do."""

    def __bool__(self) -> bool:
        return bool(self.parts_of_speech)


@dataclass
class Paradigms:
    """The sources of a paradigm lexicon and of its weights. It is false if none gives words."""

    types: list[ParadigmType] = field(default_factory=list)
    packages: list[Package] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    vocabularies: dict[str, int] = field(default_factory=dict)
    """How many of a language's commonest words to take from wordfreq, with no features."""
    stored: Any = None
    """A `Lexicon` from a store. It takes the place of the words of the three sources above."""
    frequencies: str | None = None
    """The language whose frequencies in wordfreq weigh the words."""
    observations: list[Observation] = field(default_factory=list)
    variants: tuple[Variants, ...] = ()
    """Its default is a plain one, which also serves a grammar that was pickled without it."""
    analogy: Analogy = field(default_factory=Analogy)
    named: list[tuple[Features, Place]] = field(default_factory=list)
    """Features that other statements name, kept to be checked once all are declared."""

    def __bool__(self) -> bool:
        return bool(self.packages or self.entries or self.vocabularies)

    def bundles(self) -> Iterator[tuple[Features, Place]]:
        """Yield each set of features that must be declared, with the place that names it."""
        yield from self.named
        for entry in self.entries:
            yield entry.features, entry.place
        for package in self.packages:
            for row in package.tags:
                yield row.condition, row.place
                yield row.features, row.place
            for link in package.links:
                for features in (link.word, link.host, link.features):
                    yield features, link.place


def read_tables(paths: Sequence[Path]) -> list[Entry]:
    """Read word tables and word lists that no grammar names, such as a user's own.

    Raises:
        GrammarError: A file cannot be read, or has mistakes.
    """
    entries = []
    problems: list[Problem] = []
    for path in paths:
        entries += read_entries(path, Place(str(path)), problems)
    if problems:
        raise GrammarError(problems)
    return entries


def read_entries(path: Path, named_at: Place, problems: list[Problem]) -> list[Entry]:
    """Read a word table, or a list with one word in each line. Mistakes go to `problems`."""
    # If the file cannot be read, the attempt to read it as a table reports that.
    with contextlib.suppress(InputError):
        if words := read_word_list(path, header="lemma"):
            return [Entry(lemma=word, form=word, place=place) for place, word in words]
    with file_errors.gathered(named_at, problems):
        return parse_rows(read_table(path, _ENTRY_COLUMNS), _entry_in, problems)
    return []


def _entry_in(row: Row) -> Entry:
    """Read a row of a word table. One with no `form` and no `like` is the lemma's own form."""
    cells = row.cells
    lemma = cells["lemma"]
    form = cells["form"]
    like = cells["like"]
    if not lemma:
        raise row.mistake("the row has no lemma", "Give the lemma in every row.")
    if form and like:
        raise row.mistake("the row has both 'form' and 'like'", "Give each a row of its own.")
    written_features = cells["features"]
    if cells["pos"]:
        written_features += f" {POS}={cells['pos']}"
    features = read_bundle(written_features)
    if not form and not like:
        if not features:
            raise row.mistake(f"nothing says how {lemma} inflects", "Fill in 'like' or 'form'.")
        form = lemma
    weight = row.weight("weight") if cells["weight"] else None
    return Entry(lemma, form, features, like, weight, cells["homonym"], cells["stress"], row.place)


def tag_row_in(row: Row) -> TagRow:
    """Read a row of a table that has the TAG_COLUMNS."""
    return TagRow(
        tags=frozenset(row.words("tags")),
        word=frozenset(row.words("word")),
        lemmas=tuple(row.words("lemmas")),
        forms=tuple(row.words("forms")),
        condition=row.features("if"),
        features=row.features("features"),
        place=row.place,
    )


def link_in(row: Row) -> Link:
    """Read a row of a table that has the LINK_COLUMNS."""
    becomes = row.cells["becomes"]
    choices = [kind.value for kind in Becomes]
    if becomes not in choices:
        raise row.mistake(f"it cannot become {becomes!r}", f"Write one of: {', '.join(choices)}.")
    spelt = row.cells["spelt"]
    host_spelt = row.cells["host spelt"]
    wildcards = spelt.count("*")
    if wildcards > 1 or wildcards != host_spelt.count("*"):
        raise row.mistake("the spellings do not pair", "Put one * in both, or none in either.")
    return Link(
        word=row.features("word"),
        spelt=spelt,
        host=row.features("host"),
        host_spelt=host_spelt,
        becomes=Becomes(becomes),
        features=row.features("features"),
        place=row.place,
        exceptions=frozenset(row.words("exceptions")),
    )


def read_observations(path: Path, named_at: Place, problems: list[Problem]) -> list[Observation]:
    """Read a table of counts from a corpus. Mistakes go to `problems`."""
    with file_errors.gathered(named_at, problems):
        return parse_rows(read_table(path, _OBSERVATION_COLUMNS), _observation_in, problems)
    return []


def _observation_in(row: Row) -> Observation:
    times = row.whole_number("count")
    return Observation(row.cells["form"], row.cells["lemma"], row.features("features"), times)


def read_corpus(path: Path) -> list[Observation]:
    """Count the readings of the words of a CoNLL-U file.

    Raises:
        InputError: The file cannot be read, or none of its words has a lemma.
    """
    counts = Counter[tuple[str, str, Features]]()
    for token in treebanks.words(path):
        if token.lemma != _NO_LEMMA:
            features = Features({POS: token.upos} | token.features)
            counts[token.form, token.lemma, features] += 1
    if not counts:
        raise InputError(f"{path} has no words with lemmas to train on")
    return [
        Observation(form, lemma, features, count)
        for (form, lemma, features), count in counts.items()
    ]
