"""Find every way in which a lexicon reads each text of a list, with no transducer.

The weights are estimated before the transducer is built, so this does the work of lookup as a
relational join: each text is cut in two at every place, the first part is joined with the stems,
and the second with the endings of those stems' classes. Arrays are named as `lexicon.weights`
explains.
"""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slovoform.lexicon.loose_spelling import loose_typing, typed_loosely
from slovoform.lexicon.paradigms import Lexicon

Indices = NDArray[np.intp]
Numbers = NDArray[np.float64]

_TYPED_LOOSELY = 0.7
"""The probability that a form with a letter such as ё is typed without it, as most are."""
_UNKNOWN = -1
"""The number of a string that is no stem or no ending."""


class Readings(NamedTuple):
    """Parallel arrays with an item for each reading. `readings_of` sorts them by text."""

    texts: Indices
    """The place of the text in the list."""
    words: Indices
    """The place of the word in the lexicon."""
    inflections: Indices
    """The inflection, numbered through all the classes in turn."""
    likelihoods: Numbers
    """P(text | form). It is 1 unless the form may be typed in two ways."""

    def selected(self, which: Indices | NDArray[np.bool_]) -> "Readings":
        """Take the readings that an array of places or a mask selects."""
        return Readings(
            self.texts[which], self.words[which], self.inflections[which], self.likelihoods[which]
        )


def first_inflections(lexicon: Lexicon) -> Indices:
    """Give the number of each class's first inflection, and after those the count of all."""
    sizes = [len(paradigm.inflections) for paradigm in lexicon.classes]
    return np.cumsum([0, *sizes])


def readings_of(texts: Sequence[str], lexicon: Lexicon, alternates: Mapping[str, str]) -> Readings:
    """Find all the readings of the texts.

    Args:
        alternates: A typed letter, and the letter that it may stand for.
    """
    finder = _ReadingFinder(lexicon, alternates)
    no_indices = np.zeros(0, np.intp)
    batches = [Readings(no_indices, no_indices, no_indices, np.zeros(0))]
    for prefix in finder.prefixes:
        batches += finder.readings_with(prefix, texts)
    readings = Readings(
        np.concatenate([batch.texts for batch in batches]),
        np.concatenate([batch.words for batch in batches]),
        np.concatenate([batch.inflections for batch in batches]),
        np.concatenate([batch.likelihoods for batch in batches]),
    )
    return readings.selected(np.argsort(readings.texts, kind="stable"))


class _Cuts(NamedTuple):
    """Parallel arrays, with an item for each text that is some stem and then some ending."""

    texts: Indices
    stems: Indices
    endings: Indices


class _ReadingFinder:
    """Holds a lexicon's stems and endings, indexed by their loose spellings."""

    def __init__(self, lexicon: Lexicon, alternates: Mapping[str, str]) -> None:
        self._loose_typing = loose_typing(alternates)
        self._words = lexicon.words
        self._stems = _NumberedSpellings([word.stem for word in self._words], self._loose_typing)
        self._words_by_stem = _JoinIndex(self._stems.numbers)
        self._class_of_word = np.array([word.class_number for word in self._words], np.intp)

        self._inflections = lexicon.all_inflections()
        endings = [item.ending for item in self._inflections]
        self._endings = _NumberedSpellings(endings, self._loose_typing)
        self._class_count = len(lexicon.classes)
        size_by_class = np.diff(first_inflections(lexicon))
        class_of_inflection = np.repeat(np.arange(self._class_count), size_by_class)
        self._key_by_inflection = self._join_keys(self._endings.numbers, class_of_inflection)

        prefixes = [item.prefix for item in self._inflections]
        self._prefix_by_inflection = np.array(prefixes)
        self.prefixes = list(dict.fromkeys(prefixes))
        """The distinct prefixes of inflections. Most inflections have the empty one."""

    def readings_with(self, prefix: str, texts: Sequence[str]) -> Iterator[Readings]:
        """Yield the readings with this prefix, in a batch for each length of ending."""
        prefixed_inflections = np.flatnonzero(self._prefix_by_inflection == prefix)
        inflections_by_key = _JoinIndex(self._key_by_inflection[prefixed_inflections])

        # A rest is what follows the prefix in a text that has it.
        text_of_rest = np.flatnonzero([text.startswith(prefix) for text in texts])
        rests = [texts[place].removeprefix(prefix) for place in text_of_rest.tolist()]
        loose_rests = typed_loosely(rests, self._loose_typing)
        is_strict_by_rest = _differ(rests, loose_rests)

        # The longest endings come first. The order of a text's readings settles ties later on.
        for cuts in reversed(list(self._cuts(loose_rests))):
            # A candidate is a cut and a word with its stem.
            cut_of_candidate, word_of_candidate = self._words_by_stem.join(cuts.stems)
            key_by_candidate = self._join_keys(
                cuts.endings[cut_of_candidate], self._class_of_word[word_of_candidate]
            )
            # A reading is a candidate and an inflection of the word's class with the cut's ending.
            candidate_of_reading, places_among_prefixed = inflections_by_key.join(key_by_candidate)
            rest_of_reading = cuts.texts[cut_of_candidate[candidate_of_reading]]
            words = word_of_candidate[candidate_of_reading]
            inflections = prefixed_inflections[places_among_prefixed]

            has_loose_letter = self._stems.is_changed[words] | self._endings.is_changed[inflections]
            likelihoods = np.where(has_loose_letter, _TYPED_LOOSELY, 1)
            for reading in np.flatnonzero(is_strict_by_rest[rest_of_reading]).tolist():
                rest = rests[rest_of_reading[reading]]
                likelihoods[reading] = self._strict_likelihood(
                    rest, words[reading], inflections[reading]
                )
            batch = Readings(text_of_rest[rest_of_reading], words, inflections, likelihoods)
            yield batch.selected(likelihoods > 0)

    def _strict_likelihood(self, text: str, word: int, inflection: int) -> float:
        """Give P(text | form) for a text with a letter such as ё, which must be the form's own."""
        form = self._words[word].stem + self._inflections[inflection].ending
        return 1 - _TYPED_LOOSELY if text == form else 0.0

    def _join_keys(self, endings: Indices, classes: Indices) -> Indices:
        """Pack the number of an ending and that of a class into one key."""
        return endings * self._class_count + classes

    def _cuts(self, texts: Sequence[str]) -> Iterator[_Cuts]:
        """Yield the cuts with an ending of no letters, then those with one letter, and so on."""
        ending_tails = {
            ending[start:] for ending in self._endings.known for start in range(len(ending) + 1)
        }
        # These three stay parallel, and lose each text once no longer ending can fit it.
        places = np.arange(len(texts))
        remaining = texts
        tails = [""] * len(texts)
        length = 0
        while remaining:
            ending_numbers = self._endings.numbers_of(tails)
            with_ending = np.flatnonzero(ending_numbers != _UNKNOWN)
            stem_end = -length if length else None
            stems = [remaining[row][:stem_end] for row in with_ending.tolist()]
            stem_numbers = self._stems.numbers_of(stems)
            is_stem = stem_numbers != _UNKNOWN
            with_both = with_ending[is_stem]
            yield _Cuts(places[with_both], stem_numbers[is_stem], ending_numbers[with_both])

            length += 1
            tails = [text[-length:] for text in remaining]
            may_fit = [tail in ending_tails and len(tail) == length for tail in tails]
            places = places[np.array(may_fit, bool)]
            remaining = list(itertools.compress(remaining, may_fit))
            tails = list(itertools.compress(tails, may_fit))


class _NumberedSpellings:
    """Numbers stems or endings, so that those which are typed alike have one number."""

    def __init__(self, strings: Sequence[str], table: Mapping[int, str]) -> None:
        loose = typed_loosely(strings, table)
        self.known = {spelling: number for number, spelling in enumerate(loose)}
        self.numbers = self.numbers_of(loose)
        """The number of each of the given strings."""
        self.is_changed = _differ(strings, loose)
        """Whether each of the given strings has a letter that may be typed as another."""

    def numbers_of(self, spellings: Iterable[str]) -> Indices:
        """Look up loose spellings. One that is not known gets `_UNKNOWN`."""
        # With `map`, the millions of look-ups run with no Python code between them.
        numbers = map(self.known.get, spellings, itertools.repeat(_UNKNOWN))
        return np.fromiter(numbers, np.intp)


def _differ(strings: Sequence[str], others: Sequence[str]) -> NDArray[np.bool_]:
    """Tell for each string whether it differs from the other at the same place."""
    return np.array(list(map(str.__ne__, strings, others)), bool)


class _JoinIndex:
    """A sorted array of keys, in which many keys are looked up at once."""

    def __init__(self, keys: Indices) -> None:
        self._original_places = np.argsort(keys, kind="stable")
        self._sorted_keys = keys[self._original_places]

    def join(self, queries: Indices) -> tuple[Indices, Indices]:
        """Find every pair of a query and an equal key.

        Returns:
            The place of each pair's query, and that of its key. The pairs are in the order of the
            queries, and then of the keys.
        """
        # Each query has a run of equal keys among the sorted ones.
        run_starts = np.searchsorted(self._sorted_keys, queries, "left")
        run_ends = np.searchsorted(self._sorted_keys, queries, "right")
        run_lengths = run_ends - run_starts
        query_of_pair = np.repeat(np.arange(len(queries)), run_lengths)
        # The pairs lay the runs end to end, so each run is a fixed offset away from its keys.
        offset_by_query = run_ends - np.cumsum(run_lengths)
        sorted_places = np.arange(len(query_of_pair)) + offset_by_query[query_of_pair]
        return query_of_pair, self._original_places[sorted_places]
