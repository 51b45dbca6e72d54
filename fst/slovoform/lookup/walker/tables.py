"""Gather all that a walker needs to know of an archive, in the plain shapes that C can read.

native/search.h and native/machine.h repeat the constants. native/tables.c reads the named tuples
by position, so the order of their fields matters.
"""

import math
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple, NoReturn

from slovoform.archive.reader import Archive
from slovoform.conventions import Conventions
from slovoform.errors import LimitError
from slovoform.features import NO_POS, POS, TAG, Features
from slovoform.labels import (
    DOUBTED,
    EPSILON,
    FIRST_SYMBOL,
    LOOSE_RETRY,
    RULE_GUESSES,
    Kind,
    LabelTable,
)
from slovoform.lookup.walker import flag_diacritics
from slovoform.lookup.walker.flag_diacritics import FlagDiacritic
from slovoform.lookup.walker.results import SpreadTags, tsv_cells
from slovoform.readings import MARKED_COST, Reading

# These limits bound the time and the memory of one word.
MAX_WORD = 1000
"""The characters of the input."""
MAX_PATH = 4096
"""The arcs on a path."""
MAX_STEPS = 1_000_000
"""The work of a search. A step is one visit to a state."""
MAX_RESULTS = 50_000
"""The paths that are kept."""
ARCS_PER_STEP = 16
"""Looking at so many arcs counts as one more step."""

TICKS_PER_UNIT = 10_000
"""Weights are compared as whole numbers of ticks, so that rounding cannot reorder equal ones."""
MAX_WEIGHT = 1e12
"""No sound archive has a path with a weight this high."""
STRESS_MARK = "\u0301"

# The bits of `Character.folded`.
LETTER = 0x1FFFFF
"""The mask of the letter that the character stands for."""
CAPITAL = 1 << 21
IGNORED = 1 << 22
"""Folding drops the character, as it does a stress mark."""
JOINS = 1 << 23
"""The character joins the parts of a word, as a hyphen does."""

# The bits of each byte of `WalkerTables.tag_flags`.
CASING = 3
"""The mask of the Casing in which the dictionary writes words with this tag."""
MARKED = 4
"""Generation puts forms with this tag last."""
ANNOTATED = 8
"""The tier that `annotates` has this tag: it is among `Conventions.detailed_tags`."""
RIVAL = 16
"""A form with this tag may be spelt like a name that one of `Conventions.preferences` prefers."""

# The bits of a request's flags.
TIER_BITS = (1 << 8) - 1
"""Bit n asks for tier n. The first tier that knows the word ends the search."""
FIRST_TIER = 1
EVERY_TIER = 1 << 8
"""The search goes on past a tier that knows the word."""
WHOLE_WORD = 1 << 9
"""Without this, a word with a joiner in it is looked for in the first tier only."""
BASE_ONLY = 1 << 10
"""Generation reads its input only as a base, and not as a lemma."""
UNMERGED = 1 << 12
"""Every path gives a result, however alike they are and however high its weight."""
NO_BASE = 1 << 13
"""The first tier is not searched by base."""
REMEMBERED = 1 << 14
"""A walker may keep recent answers. All such calls must ask alike, and have like fallbacks."""
CAPITALS_FALL_BACK = 1 << 15
"""A word with two capitals in one part may be an acronym, and so gets no result, unless
`is_only_an_acronym`. Nor does a word with a capital whose best reading is a RIVAL."""
SKIP_STRESSED = 1 << 16
"""A word with a STRESS_MARK that folding drops gets no result, and so is left to the caller."""
SYMBOL_BOUND_SHIFT = 17
"""The bits from this one up bound the morphemes and features on a generated path. 0 is no bound."""


_NO_BEAMS = (math.inf, math.inf)


class Casing(IntEnum):
    """The letter case of a word."""

    LOWER = 0
    TITLE = 1
    UPPER = 2
    TYPED = 3
    """For a tag only: its words keep the case of the input."""


CASE_COSTS = (
    # For a word that the dictionary writes: lower, title, upper, as typed.
    *(0.0, 6.0, 6.0, 2.0),  # typed in lower case
    *(2.5, 0.0, 5.0, 4.0),  # typed with a capital
    *(3.0, 3.0, 0.0, 0.5),  # typed in capitals
)
"""The weight of a mismatch in letter case, row by row.

To leave out a capital costs most. To add one costs less, as any word may start a sentence or stand
in a heading. The twelve figures are constants that no script fits, and there is no record of how
they were found. docs/lookup.md shows them with an example.
"""


class Character(NamedTuple):
    """What the grammar knows of a character. Letters are code points, and 0 is none."""

    folded: int
    """The letter that it stands for, with the bits CAPITAL, IGNORED and JOINS."""
    capital: int
    """Its capital, if it is a small letter."""
    alternate: int
    """Another letter that it may stand for."""


class Tier(NamedTuple):
    """The known words, or a fallback such as the guesser."""

    gate: int
    """The label of the arc that leads into it from the start state. The first tier has EPSILON."""
    source: str
    """The `Reading.source` of its results."""
    analysis_beam: float
    """How far above the weight of the tier's best result that of another may be."""
    generation_beam: float
    """The same, measured at the lemma's tail, so that a paradigm is kept or dropped whole."""
    by_base: bool
    """Whether generation also gives the words whose base is the lemma."""
    is_loose: bool
    """Whether letters may stand for their alternates."""
    annotates: bool
    """Whether it belongs to the tier before it. Where that one has results, this only adds bases
    and morphemes to them, and the words that have the lemma as their base. Only RULE_GUESSES
    does this, and native/search.h works an example."""
    blocks_later_tiers: bool = False
    """Whether a word that it knows is kept from later tiers, even if this one is not asked for."""
    is_loose_retry: bool = False
    """Whether it is the first tier again, for words that need loose matching. The first tier then
    matches strictly."""
    name_cost: float = 0.0
    """Added in analysing a word in title case. The search then goes on to the next tier."""


class WalkerTables(NamedTuple):
    """All that a walker is made from. A symbol is numbered by its place in the label table."""

    image: memoryview
    guard: memoryview
    """Eight bytes that change if the image's file is overwritten."""
    kinds: bytes
    """The Kind of each symbol."""
    tag_flags: bytes
    """For each symbol that is a tag, the bits CASING, MARKED, ANNOTATED and RIVAL."""
    texts: tuple[str, ...]
    """The text of each symbol."""
    characters: dict[int, Character]
    """By code point."""
    tiers: tuple[Tier, ...]
    case_costs: tuple[float, ...]
    """Laid out as CASE_COSTS is."""
    marked_cost: float
    tag_of: Callable[[str], tuple[str, Features]]
    """Splits a tag's text into the part of speech and the features."""
    cells_of: Callable[[str], bytes]
    """Turns a tag's text into cells of TSV."""
    reading: type[Reading]
    fail: Callable[[bool], NoReturn]
    """Raises the error for a damaged archive if given True, and else that for a limit."""
    spread_tags: SpreadTags
    flag_diacritics: dict[int, FlagDiacritic]
    """By symbol."""
    is_cyclic: bool
    """If so, analysis takes no arc twice without reading a letter."""


class TagIndex:
    """Finds the tags that have given features.

    An answer has one byte for each symbol, which is 1 for a tag that fits and else 0. A walker
    takes it as `allowed`.
    """

    def __init__(self, labels: LabelTable) -> None:
        # With a bar at each end, a whole feature can be found as a substring.
        self._texts = [""] * len(labels.texts)
        for label, text in labels.of_kind(Kind.TAG).items():
            self._texts[label - FIRST_SYMBOL] = f"|{text}|"
        self._by_substring: dict[str, int] = {}

    def fitting(self, features: Mapping[str, str]) -> bytes:
        """Find the tags that have all these features. A value may be `A|B`."""
        return self.bits(features).to_bytes(len(self._texts), "little")

    def among(self, tags: Iterable[str]) -> bytes:
        """Find the tags that have just these texts."""
        texts = {f"|{tag}|" for tag in tags}
        return bytes([text in texts for text in self._texts])

    def bits(self, features: Mapping[str, str]) -> int:
        """Give the answer of `fitting` as one number, which `&` and `|` can combine quickly."""
        bits = self._containing("|")
        for name, values in features.items():
            with_any_value = 0
            for value in values.split("|"):
                with_any_value |= self._containing(f"|{name}={value}|")
            bits &= with_any_value
        return bits

    def _containing(self, substring: str) -> int:
        """Find the tags whose text has this substring, as one number."""
        if substring not in self._by_substring:
            answer = bytes([substring in text for text in self._texts])
            self._by_substring[substring] = int.from_bytes(answer, "little")
        return self._by_substring[substring]


class _SplitFeatures(dict[str, tuple[str, str]]):
    """Maps `Case=Gen` to its name and value. Tags share these, so each is split only once."""

    def __missing__(self, text: str) -> tuple[str, str]:
        name, equals, value = text.partition("=")
        if equals:
            self[text] = (sys.intern(name), sys.intern(value))
        else:
            self[text] = (TAG, text)
        return self[text]


_split_feature = _SplitFeatures().__getitem__


def is_only_an_acronym(word: str, readings: Sequence[Reading]) -> bool:
    """Tell whether the lexicon has the word just so, in capitals, and in no other way."""
    if not readings or not word.isupper():
        return False
    return all(reading.lemma == word and reading.source == "lexicon" for reading in readings)


def tag_of(text: str) -> tuple[str, Features]:
    """Split a tag's text, such as `Case=Gen|pos=ADJ`, into the part of speech and the features."""
    items = text.split("|") if text else []
    features = Features(map(_split_feature, items))
    # Features are read-only, but nothing else has these yet.
    pos = dict.pop(features, POS, NO_POS)
    return pos, features


def cells_of(text: str) -> bytes:
    """Turn a tag's text into two cells of TSV."""
    pos, features = tag_of(text)
    return tsv_cells(pos, features)


def tables_for(
    image: memoryview,
    labels: LabelTable,
    index: TagIndex,
    conventions: Conventions,
    archive: Archive,
) -> WalkerTables:
    """Make the tables for the archive's own image, or for one that is laid over it."""
    texts = tuple(labels.texts)

    def fail(is_damaged: bool) -> NoReturn:
        if is_damaged:
            raise archive.damaged("a path leads out of its transducer")
        raise LimitError(
            f"the word needs more than the limit of {MAX_STEPS:,} steps, "
            f"{MAX_RESULTS:,} paths or {MAX_PATH:,} arcs on a path"
        )

    return WalkerTables(
        image=image,
        guard=archive.guard,
        kinds=bytes(labels.kinds),
        tag_flags=_tag_flags(index, conventions, len(texts)),
        texts=texts,
        characters=_characters(conventions),
        tiers=tiers_of(labels, conventions),
        case_costs=CASE_COSTS if conventions.capitals else (0.0,) * len(CASE_COSTS),
        marked_cost=MARKED_COST,
        tag_of=tag_of,
        cells_of=cells_of,
        reading=Reading,
        fail=fail,
        spread_tags=SpreadTags(texts),
        flag_diacritics=flag_diacritics.of_table(labels),
        is_cyclic=conventions.is_cyclic,
    )


def _tag_flags(index: TagIndex, conventions: Conventions, symbol_count: int) -> bytes:
    """Work out `WalkerTables.tag_flags`.

    This is on the way to every first answer, so all tags are handled at once. An answer of the
    index has a 1 in the byte of each tag that fits, and multiplying it puts a flag in those bytes.
    """
    flags = 0
    with_casing = 0
    for casing, features in conventions.capitals:
        # The first statement that fits a tag decides.
        tags = index.bits(features) & ~with_casing
        flags |= tags * Casing[casing.upper()]
        with_casing |= tags
    for features in conventions.marked:
        flags |= index.bits(features) * MARKED
    for preference in conventions.preferences:
        flags |= index.bits(preference["rival"]) * RIVAL

    by_symbol = bytearray(flags.to_bytes(symbol_count, "little"))
    for symbol in conventions.detailed_tags:
        by_symbol[symbol] |= ANNOTATED
    return bytes(by_symbol)


def _characters(conventions: Conventions) -> dict[int, Character]:
    """Describe each letter, capital and folded character of the grammar, by its code point."""
    capital_of = conventions.capital_letters()
    small_letter_of = {capital: letter for letter, capital in capital_of.items()}
    own_letters = {letter: letter for letter in conventions.alphabet}
    characters = {}
    for typed, letter in (small_letter_of | conventions.folds | own_letters).items():
        folded = _code_of(letter) or IGNORED
        if typed in small_letter_of:
            folded |= CAPITAL
        if letter and letter == conventions.joiner:
            folded |= JOINS
        capital = _code_of(capital_of.get(typed, ""))
        alternate = _code_of(conventions.alternates.get(letter, ""))
        characters[ord(typed)] = Character(folded, capital, alternate)
    return characters


def _code_of(letter: str) -> int:
    """Give the code point of a letter, or 0 for an empty string."""
    return ord(letter) if letter else 0


def tiers_of(labels: LabelTable, conventions: Conventions) -> tuple[Tier, ...]:
    """List the tiers in the order in which they are tried: the known words, then each fallback."""
    has_bases = any(labels.of_kind(Kind.BASE).values())
    fallbacks = [
        _fallback_tier(gate, name, has_bases, conventions)
        for gate, name in labels.of_kind(Kind.SOURCE).items()
    ]
    has_loose_retry = any(tier.is_loose_retry for tier in fallbacks)
    known_words = Tier(
        gate=EPSILON,
        source="lexicon",
        analysis_beam=math.inf,
        generation_beam=math.inf,
        by_base=has_bases,
        is_loose=not has_loose_retry,
        annotates=False,
    )
    return (known_words, *fallbacks)


def _fallback_tier(gate: int, name: str, has_bases: bool, conventions: Conventions) -> Tier:
    """Describe the fallback with a name such as `guess/gaps`, whose first part is its source."""
    source, _, _ = name.partition("/")
    analysis_beam, generation_beam = conventions.beams.get(name, _NO_BEAMS)
    return Tier(
        gate=gate,
        source=source,
        analysis_beam=analysis_beam,
        generation_beam=generation_beam,
        by_base=has_bases and name in (RULE_GUESSES, DOUBTED),
        is_loose=source != "guess",
        annotates=name == RULE_GUESSES,
        blocks_later_tiers=name == DOUBTED,
        is_loose_retry=name == LOOSE_RETRY,
        name_cost=conventions.name_costs.get(name, 0.0),
    )


def tier_bit(labels: LabelTable, name: str) -> int:
    """Give the flag that asks for the fallback of this name, or 0 if there is none."""
    names = list(labels.of_kind(Kind.SOURCE).values())
    if name not in names:
        return 0
    tier_number = 1 + names.index(name)
    return 1 << tier_number
