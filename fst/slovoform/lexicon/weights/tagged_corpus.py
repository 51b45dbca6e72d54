"""Let a tagged corpus overrule the model on the texts that it has."""

from collections.abc import Sequence

import numpy as np

from slovoform.conventions import Conventions
from slovoform.features import POS, of_tag
from slovoform.grammar.paradigms import Observation
from slovoform.lexicon.loose_spelling import loose_typing
from slovoform.lexicon.paradigms import Lexicon
from slovoform.lexicon.reading_arrays import Indices, Numbers, Readings
from slovoform.lexicon.weights import groups
from slovoform.strings import under

_MODEL_COUNTS = 1.0
"""How many uses in the corpus the model's own posterior is worth. So one use of a reading is
enough to put it ahead of the model's first."""
_MARGIN = 1.1
"""A reading must be this many times likelier than the model's first to overrule it. A near tie
is not worth the states that a corrected word adds to the transducer."""
_COMMON_FREQUENCY = 1e-6
"""Only a text above this frequency is corrected for its lemma's sake, for the same reason."""
_LEAST_CORRECTED_SHARE = 0.05
"""A reading with a smaller posterior, before and after, is far from first and is left alone."""

_Agreement = tuple[bool, bool, int]
"""How well a reading fits an observation, to be compared as a whole. It is a plain tuple for
speed. Its first item is the test that a reading must pass, and the others break ties."""


class TaggedCorpus:
    """Holds the observations, each matched with the readings of its text that fit it best."""

    def __init__(
        self,
        observations: Sequence[Observation],
        texts: Sequence[str],
        readings: Readings,
        lexicon: Lexicon,
        conventions: Conventions,
    ) -> None:
        matcher = _ReadingMatcher(observations, texts, readings, lexicon, conventions)
        # A match is an observation and one of its best readings.
        reading_of_match: list[int] = []
        observation_of_match: list[int] = []
        count_by_observation: list[float] = []
        for observation in observations:
            best_readings = matcher.best_readings(observation)
            if best_readings:
                reading_of_match += best_readings
                observation_of_match += [len(count_by_observation)] * len(best_readings)
                count_by_observation.append(observation.times)
        self._text_of_reading = readings.texts
        self._reading_of_match = np.array(reading_of_match, np.intp)
        self._observation_of_match = np.array(observation_of_match, np.intp)
        self._count_by_match = np.array(count_by_observation)[self._observation_of_match]

    def combined_with(self, posterior_by_reading: Numbers) -> Numbers:
        """Estimate P(reading | text) from the corpus, with the model as its Dirichlet prior.

        An observation that fits several readings equally is shared among them by the model.
        """
        posterior_by_match = posterior_by_reading[self._reading_of_match]
        share_by_match = groups.normalised(posterior_by_match, self._observation_of_match)
        count_by_reading = groups.sums(
            share_by_match * self._count_by_match, self._reading_of_match, len(posterior_by_reading)
        )
        smoothed_counts = count_by_reading + _MODEL_COUNTS * posterior_by_reading
        return groups.normalised(smoothed_counts, self._text_of_reading)

    def corrections(
        self, posterior_by_reading: Numbers, lemma_of_reading: Indices, frequency_by_text: Numbers
    ) -> dict[int, float]:
        """Find weights to add to readings, in the texts where the model puts a wrong one first.

        Returns:
            For the number of a reading, the log ratio of the model's posterior to the wanted one.
        """
        rankings = _Rankings(self._text_of_reading)
        wanted_by_reading = self.combined_with(posterior_by_reading)
        self._promote_likeliest_lemmas(
            wanted_by_reading, lemma_of_reading, frequency_by_text, rankings
        )

        # These arrays have an item for each text that has any reading.
        wanted_firsts = rankings.firsts(wanted_by_reading)
        model_firsts = rankings.firsts(posterior_by_reading)
        is_overruled = wanted_by_reading[wanted_firsts] > _MARGIN * wanted_by_reading[model_firsts]

        # These have an item for each reading.
        is_of_overruled_text = np.isin(self._text_of_reading, rankings.texts[is_overruled])
        is_likely = np.maximum(posterior_by_reading, wanted_by_reading) > _LEAST_CORRECTED_SHARE

        corrected_readings = np.flatnonzero(is_of_overruled_text & is_likely)
        ratios = posterior_by_reading[corrected_readings] / wanted_by_reading[corrected_readings]
        return dict(zip(corrected_readings.tolist(), np.log(ratios).tolist(), strict=True))

    def _promote_likeliest_lemmas(
        self,
        wanted_by_reading: Numbers,
        lemma_of_reading: Indices,
        frequency_by_text: Numbers,
        rankings: "_Rankings",
    ) -> None:
        """Raise, in place, the best reading of a common text's likeliest lemma to the top.

        A lemma that is spread over many inflections may have the highest marginal probability with
        none of them on top. Lemmatising takes the first reading, and would miss that lemma.
        """
        lemma_count = lemma_of_reading.max(initial=0) + 1
        packed_text_and_lemma = self._text_of_reading * lemma_count + lemma_of_reading
        _, group_of_reading = np.unique(packed_text_and_lemma, return_inverse=True)
        marginal_by_reading = groups.sums(wanted_by_reading, group_of_reading)[group_of_reading]

        # These arrays have an item for each text that has any reading.
        firsts = rankings.firsts(wanted_by_reading)
        firsts_by_lemma = rankings.firsts(marginal_by_reading, wanted_by_reading)
        is_common = frequency_by_text[rankings.texts] > _COMMON_FREQUENCY
        is_promoted = (firsts != firsts_by_lemma) & is_common

        # The margin is applied twice, so that the promoted reading clears it when it is tested.
        to_beat = wanted_by_reading[firsts[is_promoted]]
        wanted_by_reading[firsts_by_lemma[is_promoted]] = to_beat * _MARGIN**2


class _Rankings:
    """Finds the best reading of every text at once. The readings are sorted by text."""

    def __init__(self, text_of_reading: Indices) -> None:
        self._reading_count = len(text_of_reading)
        # A run is the readings of one text.
        self._run_starts = np.flatnonzero(np.diff(text_of_reading, prepend=-1))
        self._run_lengths = np.diff(self._run_starts, append=self._reading_count)
        self.texts = text_of_reading[self._run_starts]
        """The texts that have any reading."""

    def firsts(self, *scores: Numbers) -> Indices:
        """Find, for each of `texts`, its reading with the highest score.

        Args:
            scores: Arrays by reading. Each breaks the ties that the earlier ones leave, and the
                order of the readings breaks the rest.
        """
        is_best = np.ones(self._reading_count, bool)
        for score_by_reading in scores:
            contending_scores = np.where(is_best, score_by_reading, -np.inf)
            highest_by_run = np.maximum.reduceat(contending_scores, self._run_starts)
            is_best &= contending_scores == np.repeat(highest_by_run, self._run_lengths)
        best_readings = np.flatnonzero(is_best)
        return best_readings[np.searchsorted(best_readings, self._run_starts)]


class _ReadingMatcher:
    """Finds the readings that an observation stands for.

    A corpus need not tag as the lexicon does, so the closest readings are taken.
    """

    def __init__(
        self,
        observations: Sequence[Observation],
        texts: Sequence[str],
        readings: Readings,
        lexicon: Lexicon,
        conventions: Conventions,
    ) -> None:
        observed = {item.word for item in observations}
        self._text_numbers = {text: number for number, text in enumerate(texts) if text in observed}
        text_numbers_and_end = np.arange(len(texts) + 1)
        self._first_reading_of_text = np.searchsorted(readings.texts, text_numbers_and_end).tolist()
        self._tag_of_inflection = [item.tag for item in lexicon.all_inflections()]
        self._head_tag_of_class = [paradigm.head_tag() for paradigm in lexicon.classes]
        self._readings = readings
        self._lexicon = lexicon
        self._loose_typing = loose_typing(conventions.alternates)

    def best_readings(self, observation: Observation) -> list[int]:
        """List the readings that fit best. There are none if the text is not ambiguous."""
        if not observation.word:
            return []
        text = self._text_numbers[observation.word]
        candidates = range(self._first_reading_of_text[text], self._first_reading_of_text[text + 1])
        if len(candidates) <= 1:
            return []
        compare = (
            self._compare_tags if observation.is_from_package else self._compare_lemma_and_features
        )
        agreements = {reading: compare(observation, reading) for reading in candidates}
        best = max(agreements.values())
        passes, _, _ = best
        if not passes:
            return []
        return [reading for reading in candidates if agreements[reading] == best]

    def _compare_tags(self, observation: Observation, reading: int) -> _Agreement:
        """Require one of the observed tags, and prefer it under the observed kind of headword."""
        tag = self._tag_of_inflection[self._readings.inflections[reading]]
        word = self._lexicon.words[self._readings.words[reading]]
        tag_under_head = under(self._head_tag_of_class[word.class_number], tag)
        return tag in observation.tags, tag_under_head in observation.tags, 0

    def _compare_lemma_and_features(self, observation: Observation, reading: int) -> _Agreement:
        """Require the lemma, then prefer the part of speech, and then the most equal features."""
        features = of_tag(self._tag_of_inflection[self._readings.inflections[reading]])
        word = self._lexicon.words[self._readings.words[reading]]
        lemma = self._lexicon.lemma(word).translate(self._loose_typing)
        has_lemma = lemma == observation.lemma.translate(self._loose_typing)
        has_pos = features.get(POS) == observation.features.get(POS)
        equal_features = features.items() & observation.features.items()
        return has_lemma, has_pos, len(equal_features)
