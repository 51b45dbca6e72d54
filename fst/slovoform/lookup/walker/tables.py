"""All that a walker needs to know of an archive, in the plain shapes that C can read."""

import math
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple, NoReturn

from slovoform.archive.reader import Archive
from slovoform.conventions import Conventions
from slovoform.errors import LimitError
from slovoform.features import POS, TAG, Features
from slovoform.labels import DOUBTED, EPSILON, FIRST_SYMBOL, Kind, LabelTable
from slovoform.lookup.walker import flag_diacritics
from slovoform.lookup.walker.flag_diacritics import FlagDiacritic
from slovoform.lookup.walker.results import SpreadTags, tsv_cells
from slovoform.readings import MARKED_COST, Reading

# native/core.h repeats these.
MAX_WORD, MAX_PATH, MAX_STEPS, MAX_RESULTS = 1000, 4096, 1_000_000, 50_000
TICKS = 10_000
STRESS_MARK = "\u0301"
LETTER, CAPITAL, IGNORED, JOINS = 0x1FFFFF, 1 << 21, 1 << 22, 1 << 23
CASING, MARKED, DETAILED = 3, 4, 8

# The low bits of a request's flags pick tiers. The first tier that knows the word ends the search.
FIRST_TIER = 1
EVERY_TIER = 1 << 8
WHOLE_WORD = 1 << 9
"""Without this, a word with a joiner in it is looked for in the first tier only."""
BASE_ONLY = 1 << 10
UNMERGED = 1 << 12
"""Gives a result for every path, however alike and however far behind."""
NO_BASE = 1 << 13
"""Spares the first tier its search by base."""
REMEMBERED = 1 << 14
"""Lets a walker keep recent answers. All such calls must ask alike, and have like fallbacks."""
CAPITALS_FALL_BACK = 1 << 15
"""A word with two capitals in one part may be an acronym, and so gets no result, unless
`is_only_an_acronym`."""
MARKS_FALL_BACK = 1 << 16
"""A word with a STRESS_MARK that folding drops gets no result."""
SYMBOL_BOUND = 17
"""The bits from this one up bound the morphemes and features on a generated path. 0 is no bound."""


class Casing(IntEnum):
    LOWER = 0
    TITLE = 1
    UPPER = 2
    TYPED = 3


CASE_COSTS = (
    # For a word that the dictionary writes: lower, title, upper, as typed.
    *(0.0, 6.0, 6.0, 2.0),  # typed in lower case
    *(2.5, 0.0, 5.0, 4.0),  # typed with a capital
    *(3.0, 3.0, 0.0, 0.5),  # typed in capitals
)


class Character(NamedTuple):
    folded: int
    """The letter that it stands for, with the bits CAPITAL, IGNORED and JOINS."""
    capital: int
    alternate: int
    """Another letter that it may stand for."""


class Tier(NamedTuple):
    """The known words, or a fallback behind a gate on the start state."""

    gate: int
    source: str
    analysis_beam: float
    """How far behind the tier's best result another may be."""
    generation_beam: float
    """The same, measured at the lemma's tail, so that a paradigm is kept or dropped whole."""
    by_base: bool
    """Whether generation also gives the words whose base is the lemma."""
    loose: bool
    """Whether letters may stand for their alternates."""
    details: bool
    """Whether it belongs to the tier before it. Where that one has results, this only adds bases
    and morphemes to them, and the words that have the lemma as their base."""
    binding: bool = False
    """Whether a word that it knows is kept from later tiers, even if this one is not asked for."""
    name_cost: float = 0.0
    """Added in analysing a word with a capital. The search then goes on to the next tier."""


class Tables(NamedTuple):
    image: memoryview
    guard: memoryview
    """Eight bytes that change if the image's file is overwritten."""
    kinds: bytes
    manners: bytes
    """For each tag, its Casing and the bits MARKED and DETAILED (a detailing tier has it)."""
    texts: tuple[str, ...]
    characters: dict[int, Character]
    tiers: tuple[Tier, ...]
    case_costs: tuple[float, ...]
    marked_cost: float
    tag_of: Callable[[str], tuple[str, Features]]
    """The part of speech and the features in a tag's text."""
    cells_of: Callable[[str], bytes]
    """The same as cells of TSV."""
    reading: type[Reading]
    fail: Callable[[bool], NoReturn]
    """Raises the error for a damaged archive, or else for a limit."""
    spread_tags: SpreadTags
    flag_diacritics: dict[int, FlagDiacritic]
    """By their places in the label table."""
    is_cyclic: bool
    """If so, analysis takes no arc twice without reading a letter."""


class TagIndex:
    """Finds the tags that have given features. An answer has one byte for each symbol."""

    def __init__(self, labels: LabelTable) -> None:
        self._texts = [""] * len(labels.texts)
        for label, text in labels.of_kind(Kind.TAG).items():
            self._texts[label - FIRST_SYMBOL] = f"|{text}|"
        self._found: dict[str, int] = {}

    def fitting(self, features: Mapping[str, str]) -> bytes:
        return self.bits(features).to_bytes(len(self._texts), "little")

    def among(self, tags: Iterable[str]) -> bytes:
        texts = {f"|{tag}|" for tag in tags}
        return bytes([text in texts for text in self._texts])

    def bits(self, features: Mapping[str, str]) -> int:
        """The answer as one number, which can be combined quickly. A value may be `A|B`."""
        bits = self._holding("|")
        for name, values in features.items():
            bits &= sum(self._holding(f"|{name}={value}|") for value in set(values.split("|")))
        return bits

    def _holding(self, part: str) -> int:
        if part not in self._found:
            flags = bytes([part in text for text in self._texts])
            self._found[part] = int.from_bytes(flags, "little")
        return self._found[part]


class _Items(dict[str, tuple[str, str]]):
    """Tags share their few names and values, so each is split only once."""

    def __missing__(self, text: str) -> tuple[str, str]:
        name, equals, value = text.partition("=")
        self[text] = (sys.intern(name), sys.intern(value)) if equals else (TAG, text)
        return self[text]


_item = _Items().__getitem__


def is_only_an_acronym(word: str, readings: Sequence[Reading]) -> bool:
    """Whether the lexicon has the word just so, in capitals, and in no other way."""
    return word.isupper() and {(item.lemma, item.source) for item in readings} == {
        (word, "lexicon")
    }


def tag_of(text: str) -> tuple[str, Features]:
    features = Features(map(_item, text.split("|")) if text else ())
    return dict.pop(features, POS, "X"), features


def cells_of(text: str) -> bytes:
    return tsv_cells(*tag_of(text))


def tables_for(
    image: memoryview,
    labels: LabelTable,
    index: TagIndex,
    conventions: Conventions,
    archive: Archive,
) -> Tables:
    """For the archive's own image, or for one that is laid over it."""
    texts = tuple(labels.texts)

    def fail(is_damaged: bool) -> NoReturn:
        if is_damaged:
            raise archive.damaged("a path leads out of its transducer")
        raise LimitError(
            f"the word needs more than the limit of {MAX_STEPS:,} steps, "
            f"{MAX_RESULTS:,} paths or {MAX_PATH:,} arcs on a path"
        )

    return Tables(
        image,
        archive.guard,
        bytes(labels.kinds),
        _manners(index, conventions).to_bytes(len(texts), "little"),
        texts,
        _characters(conventions),
        tiers_of(labels, conventions),
        CASE_COSTS if conventions.capitals else (0.0,) * len(CASE_COSTS),
        MARKED_COST,
        tag_of,
        cells_of,
        Reading,
        fail,
        SpreadTags(texts),
        flag_diacritics.of_table(labels),
        conventions.is_cyclic,
    )


def _manners(index: TagIndex, conventions: Conventions) -> int:
    manners = settled = marked = 0
    for casing, features in conventions.capitals:
        fresh = index.bits(features) & ~settled
        manners, settled = manners + fresh * Casing[casing.upper()], settled | fresh
    for features in conventions.marked:
        marked |= index.bits(features)
    detailed = bytearray(max(conventions.detailed_tags, default=0) + 1)
    for symbol in conventions.detailed_tags:
        detailed[symbol] = DETAILED
    return manners + marked * MARKED + int.from_bytes(detailed, "little")


def _characters(conventions: Conventions) -> dict[int, Character]:
    def code(text: str) -> int:
        return ord(text) if text else 0

    capitals, found = conventions.capital_letters(), {}
    small = {capital: letter for letter, capital in capitals.items()}
    for typed, meant in (
        small | conventions.folds | {letter: letter for letter in conventions.alphabet}
    ).items():
        folded = code(meant) or IGNORED
        folded |= CAPITAL * (typed in small) | JOINS * (meant == conventions.joiner != "")
        alternate = conventions.alternates.get(meant, "")
        found[ord(typed)] = Character(folded, code(capitals.get(typed, "")), code(alternate))
    return found


def tiers_of(labels: LabelTable, conventions: Conventions) -> tuple[Tier, ...]:
    has_bases = any(labels.of_kind(Kind.BASE).values())
    tiers = [Tier(EPSILON, "lexicon", math.inf, math.inf, has_bases, True, False)]
    for gate, name in labels.of_kind(Kind.SOURCE).items():
        source, beams = name.partition("/")[0], conventions.beams.get(name, (math.inf, math.inf))
        details = name == "guess/rules"
        by_base = has_bases and (details or name == DOUBTED)
        loose = source != "guess"
        binding, name_cost = name == DOUBTED, conventions.name_costs.get(name, 0.0)
        tiers.append(Tier(gate, source, *beams, by_base, loose, details, binding, name_cost))
    return tuple(tiers)


def tier_bit(labels: LabelTable, name: str) -> int:
    """The flag that picks the fallback of this name, or 0 if there is none."""
    names = list(labels.of_kind(Kind.SOURCE).values())
    return 2 << names.index(name) if name in names else 0
