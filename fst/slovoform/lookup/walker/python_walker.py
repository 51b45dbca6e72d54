"""Look words up in Python, where there is no C compiler. It gives what native/ gives."""

import array
import functools
import struct

from slovoform.archive.image import Image
from slovoform.errors import LimitError
from slovoform.labels import Kind
from slovoform.lookup.walker.python_folding import (
    FoldedWord,
    drops_stress_mark,
    fold_word,
    has_two_capitals,
)
from slovoform.lookup.walker.python_ranking import ranked
from slovoform.lookup.walker.python_results import PathResult
from slovoform.lookup.walker.python_search import DirectedImage, PathSearch
from slovoform.lookup.walker.tables import (
    CAPITALS_FALL_BACK,
    RIVAL,
    SKIP_STRESSED,
    TICKS_PER_UNIT,
    UNMERGED,
    Casing,
    WalkerTables,
    is_only_an_acronym,
)
from slovoform.lookup.walker.word_by_word import WordByWord
from slovoform.readings import Reading


class PythonWalker(WordByWord):
    """The Python fallback of `NativeWalker`. `Walker` explains the arguments of its calls."""

    def __init__(self, tables: WalkerTables) -> None:
        self._tables = tables
        self._tag_of = functools.cache(tables.tag_of)
        self._has_spread_tags = Kind.FEATURE in tables.kinds
        # A copy, since Python would not survive reading a mapped file that was cut short.
        image = Image(memoryview(bytes(tables.image)))
        self._for_analysis = DirectedImage(image, generating=False)
        self._for_generation = DirectedImage(image, generating=True)

    def analyze(self, word: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        """Give the readings of a written word, best first."""
        readings = self._look_up(self._for_analysis, word, allowed, flags)
        if readings and self._is_left_to_caller(word, readings, flags):
            return []
        return readings

    def generate(self, lemma: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        """Give the forms of a lemma, best first."""
        return self._look_up(self._for_generation, lemma, allowed, flags)

    def _is_left_to_caller(self, word: str, readings: list[Reading], flags: int) -> bool:
        """Tell whether the flags ask for no result, for a stressed word or a possible acronym."""
        characters = self._tables.characters
        if flags & SKIP_STRESSED and drops_stress_mark(characters, word):
            return True
        if flags & CAPITALS_FALL_BACK and has_two_capitals(characters, word):
            return not is_only_an_acronym(word, readings)
        return False

    def _look_up(
        self, image: DirectedImage, word: str, allowed: bytes | None, flags: int
    ) -> list[Reading]:
        """Fold a word, search for it in one direction, and rank what is found."""
        folded = fold_word(self._tables.characters, word)
        if folded is None:
            return []
        try:
            results = PathSearch(self._tables, image, folded, allowed, flags).run()
        except LimitError:
            raise
        except (IndexError, ValueError, OverflowError, struct.error):
            self._tables.fail(True)
        if flags & UNMERGED:
            results = sorted(results)
        else:
            results = ranked(results, self._tables.tiers, image.generating)
        if results and flags & CAPITALS_FALL_BACK and self._may_hide_a_name(folded, results[0]):
            return []
        readings = list(map(self._reading_of, results))
        return _without_duplicates(readings) if self._has_spread_tags else readings

    def _may_hide_a_name(self, word: FoldedWord, best: PathResult) -> bool:
        """Tell whether a word has a capital, and its best reading may have to yield to a name."""
        tag = best.symbols[0]
        return word.casing != Casing.LOWER and bool(self._tables.tag_flags[tag] & RIVAL)

    def _reading_of(self, result: PathResult) -> Reading:
        """Turn a result's symbols and ticks into the texts and the weight of a reading."""
        tables = self._tables
        tag, *spread_features = result.symbols
        if spread_features:
            key = array.array("I", [*spread_features, tag]).tobytes()
            pos, features, _ = tables.spread_tags[key]
        else:
            pos, features = self._tag_of(tables.texts[tag])
        base = result.base if result.has_base else None
        weight = result.weight / TICKS_PER_UNIT
        source = tables.tiers[result.tier].source
        if result.tier == 0 and result.cuts:
            source = "rule"
        cuts = tuple([(end, tables.texts[symbol]) for end, symbol in result.cuts])
        return Reading(result.text, result.lemma, pos, features, base, weight, source, cuts)


def _without_duplicates(readings: list[Reading]) -> list[Reading]:
    """Keep the first of equal readings. Different symbols may join into the same features."""
    firsts: dict[object, Reading] = {}
    for reading in readings:
        firsts.setdefault((reading.text, reading.lemma, reading.pos, reading.features), reading)
    return list(firsts.values())
