"""Share a cell among its spellings for each lemma apart, where a grammar has `variants of`.

The model alone gives a spelling the weight of its ending in all words, or that of the homonym which
has it. Both mislead when the choice goes by sense. Ukrainian папір is listed as "a document" with
the genitive папера, and as "paper" with паперу. Their other forms are the same, so nothing in them
shows that the second is the usual one.

A share is estimated in two steps, and each smooths its counts with the estimate before it:

    the model  ->  expected counts in the frequency list  ->  counts in a tagged corpus

The list errs in one direction for all words. A noun that is seldom in the locative has few forms in
-і, so its many genitives in -у are taken for locatives. The list's shares are therefore calibrated,
ending by ending, on the lemmas that the tagged corpus has.

Beside the axes that `lexicon.weights` names, this module has three:

    form      an inflection of a word, in a cell that has rivals
    spelling  the forms of homonyms that have one lemma, tag and text
    contest   the spellings that have one lemma and tag
"""

import functools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from slovoform.features import agrees, of_tag
from slovoform.grammar.paradigms import Variants
from slovoform.lexicon.paradigms import Lexicon
from slovoform.lexicon.reading_arrays import Numbers, Readings, first_inflections
from slovoform.lexicon.weights import groups

_LIST_TOKENS = 1e7
"""Frequencies become counts in this many tokens, as they do for the inflection model."""
_MODEL_COUNTS = 1.0
"""How many uses in the frequency list the model's own shares are worth."""
_LIST_COUNTS = 4.0
"""How many uses in the tagged corpus the list's shares are worth. The list does not tell a word
from a name that is spelt like it, but a corpus's few uses may all come from one text."""
_CALIBRATION_LEMMAS = 3.0
"""An ending starts with this many lemmas on which the list and the corpus agree, so that a rare one
is left nearly as it is."""
_LEAST_SHARE = 0.05
"""A spelling keeps this share, since a corpus may lack the sense in which it is the right one."""
_WEIGHT_STEP = 0.125
"""Corrections are multiples of this, so that many words can share one corrected class."""


class _Form(NamedTuple):
    """An inflection of a word, spelt out."""

    word: int
    place_in_class: int
    lemma: str
    tag: str
    text: str


class VariantShares:
    """Holds a factor for each contested form, by which the model's probability is multiplied."""

    def __init__(
        self,
        variants: Sequence[Variants],
        lexicon: Lexicon,
        readings: Readings,
        probability_by_word: Numbers,
        probability_by_inflection: Numbers,
    ) -> None:
        """Find the contested forms, and start from the shares that the model gives them."""
        self._forms = _contested_forms(variants, lexicon)
        first_of_class = first_inflections(lexicon)
        word_of_form = np.array([form.word for form in self._forms], np.intp)
        class_of_form = [lexicon.words[form.word].class_number for form in self._forms]
        place_by_form = np.array([form.place_in_class for form in self._forms], np.intp)
        inflection_of_form = first_of_class[class_of_form] + place_by_form

        keys = [(form.lemma, form.tag, form.text) for form in self._forms]
        spellings = list(dict.fromkeys(keys))
        self._spelling_of_form = groups.numbered(keys)
        self._contest_of_spelling = groups.numbered((lemma, tag) for lemma, tag, _ in spellings)
        self._ending_of_spelling = groups.numbered(_ending_keys(spellings))
        self._corpus_count_by_spelling = _corpus_counts(variants, spellings)
        by_list = [item.cells for item in variants if item.uses_list]
        self._uses_list_by_spelling = np.array(
            [any(agrees(cells, of_tag(tag)) for cells in by_list) for _, tag, _ in spellings]
        )

        # Lookup shows the likeliest of the forms that are spelt alike, and not their sum.
        probability_by_form = (
            probability_by_word[word_of_form] * probability_by_inflection[inflection_of_form]
        )
        probability_by_spelling = np.zeros(len(spellings))
        np.maximum.at(probability_by_spelling, self._spelling_of_form, probability_by_form)
        self._model_shares = groups.normalised(probability_by_spelling, self._contest_of_spelling)
        self._shares = self._model_shares

        # A word and an inflection are packed into one number. The forms are in that order already.
        inflection_count = len(probability_by_inflection)
        packed_by_form = word_of_form * inflection_count + inflection_of_form
        packed_by_reading = readings.words * inflection_count + readings.inflections
        self._reading_count = len(packed_by_reading)
        self._contested_readings = np.flatnonzero(np.isin(packed_by_reading, packed_by_form))
        forms = np.searchsorted(packed_by_form, packed_by_reading[self._contested_readings])
        self._spelling_of_contested = self._spelling_of_form[forms]

    def factor_by_reading(self) -> Numbers:
        """Give each reading its form's factor, which is 1 if the form has no rival."""
        factor_by_spelling = self._shares / self._model_shares
        factors = np.ones(self._reading_count)
        factors[self._contested_readings] = factor_by_spelling[self._spelling_of_contested]
        return factors

    def update(self, frequency_by_reading: Numbers) -> None:
        """Estimate the shares anew, from the expected frequency of each reading."""
        list_counts = groups.sums(
            frequency_by_reading[self._contested_readings] * _LIST_TOKENS,
            self._spelling_of_contested,
            len(self._shares),
        )
        list_counts = list_counts * self._uses_list_by_spelling
        contests = self._contest_of_spelling
        by_list = groups.normalised(list_counts + _MODEL_COUNTS * self._model_shares, contests)
        smoothed_counts = self._corpus_count_by_spelling + _LIST_COUNTS * self._calibrated(by_list)
        by_corpus = groups.normalised(smoothed_counts, contests)
        self._shares = groups.normalised(np.maximum(by_corpus, _LEAST_SHARE), contests)

    def corrections(self) -> Iterator[tuple[int, int, float]]:
        """Yield a word, the place of an inflection in its class, and a weight to add to that."""
        steps_by_spelling = np.round(np.log(self._model_shares / self._shares) / _WEIGHT_STEP)
        steps_by_form = steps_by_spelling[self._spelling_of_form].tolist()
        for form, steps in zip(self._forms, steps_by_form, strict=True):
            if steps:
                yield form.word, form.place_in_class, steps * _WEIGHT_STEP

    def _calibrated(self, share_by_spelling: Numbers) -> Numbers:
        """Scale down each ending that these shares give more lemmas than the corpus does."""
        contests = self._contest_of_spelling
        endings = self._ending_of_spelling
        uses_by_spelling = groups.sums(self._corpus_count_by_spelling, contests)[contests]
        corpus_shares = self._corpus_count_by_spelling / np.maximum(uses_by_spelling, 1)
        observed_by_ending = groups.sums(corpus_shares, endings) + _CALIBRATION_LEMMAS
        attested_shares = share_by_spelling * (uses_by_spelling > 0)
        expected_by_ending = groups.sums(attested_shares, endings) + _CALIBRATION_LEMMAS
        factor_by_ending = np.minimum(observed_by_ending / expected_by_ending, 1.0)
        return groups.normalised(share_by_spelling * factor_by_ending[endings], contests)


def _contested_forms(variants: Sequence[Variants], lexicon: Lexicon) -> list[_Form]:
    """List the forms in the named cells whose lemma has another spelling for the same tag."""

    @functools.cache
    def is_named(tag: str) -> bool:
        return any(agrees(item.cells, of_tag(tag)) for item in variants)

    places_by_class = [
        [place for place, item in enumerate(paradigm.inflections) if is_named(item.tag)]
        for paradigm in lexicon.classes
    ]
    forms = []
    texts_by_contest = defaultdict(set)
    for index, (word, paradigm) in enumerate(lexicon):
        for place in places_by_class[word.class_number]:
            tag, prefix, ending = paradigm.inflections[place]
            form = _Form(index, place, paradigm.lemma(word.stem), tag, prefix + word.stem + ending)
            forms.append(form)
            texts_by_contest[form.lemma, tag].add(form.text)
    return [form for form in forms if len(texts_by_contest[form.lemma, form.tag]) > 1]


def _ending_keys(spellings: Sequence[tuple[str, str, str]]) -> Iterator[tuple[str, str, int]]:
    """Identify the ending of each spelling, whatever alternates in its stem.

    A key is the tag, the last letter, and the letters that it has over its shortest rival, which
    tell -ові from -і. A spelling that is the lemma itself has no last letter.
    """
    shortest_by_contest: dict[tuple[str, str], int] = {}
    for lemma, tag, text in spellings:
        shortest = shortest_by_contest.get((lemma, tag), len(text))
        shortest_by_contest[lemma, tag] = min(shortest, len(text))
    for lemma, tag, text in spellings:
        last_letter = "" if text == lemma else text[-1:]
        yield tag, last_letter, len(text) - shortest_by_contest[lemma, tag]


def _corpus_counts(
    variants: Sequence[Variants], spellings: Sequence[tuple[str, str, str]]
) -> Numbers:
    """Count the uses of each spelling, which is given as its lemma, tag and text."""
    tags_by_lemma_and_text = defaultdict(list)
    for lemma, tag, text in spellings:
        tags_by_lemma_and_text[lemma, text].append(tag)

    counts: dict[tuple[str, str, str], float] = defaultdict(float)
    for item in variants:
        for seen in item.observations:
            for tag in tags_by_lemma_and_text.get((seen.lemma, seen.word), ()):
                if agrees(item.cells, of_tag(tag)) and agrees(seen.features, of_tag(tag)):
                    counts[seen.lemma, tag, seen.word] += seen.times
    return np.array([counts[spelling] for spelling in spellings])
