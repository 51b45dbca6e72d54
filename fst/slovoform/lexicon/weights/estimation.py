"""Estimate P(word) and P(inflection | class) from untagged frequencies.

A frequency list says how often "leaves" occurs, but not how often it is the noun "leaf" and how
often the verb "leave". That choice is the latent variable of a mixture model:

    P(text) = the sum over its readings of P(word) * P(inflection | class) * P(text | form)

It is fitted by expectation-maximisation (EM). The E-step shares each text's frequency among its
readings by their posterior probabilities. The M-step estimates the probabilities anew from those
expected counts. Unambiguous forms, such as "leaf" and "leaving", thereby decide the ambiguous ones.
Where a tagged corpus tells how a text is read, that outweighs the model, so the estimation is
semi-supervised.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from slovoform.conventions import Conventions
from slovoform.features import Features, agrees
from slovoform.grammar.paradigms import Becomes, Link, Observation, Variants
from slovoform.lexicon import split_words
from slovoform.lexicon.paradigms import Lexicon, ParadigmClass, Weights
from slovoform.lexicon.reading_arrays import Numbers, first_inflections, readings_of
from slovoform.lexicon.weights import groups, word_priors
from slovoform.lexicon.weights.inflection_model import InflectionModel
from slovoform.lexicon.weights.tagged_corpus import TaggedCorpus
from slovoform.lexicon.weights.variant_shares import VariantShares

_ITERATIONS = 12
"""The count is fixed, with no test of convergence, so that a compile takes a known time."""
_VARIANT_ITERATIONS = 4
"""The shares of rival spellings need few iterations, since all else is fixed by then."""
_UNSEEN_PROBABILITY = 3e-9
"""The probability of a word that no text shows: somewhat below the rarest that wordfreq lists."""
_FLOOR_SHARE = 0.02
"""A word keeps this share of its first estimate, or EM would drive the rarer homonym to zero."""
_SAMPLE_SIZE = 1e7
"""The inflection model's prior is in counts, so frequencies become counts in this many tokens."""
_MOST_COUNTS_PER_WORD = 100.0
"""With this cap, inflections are learnt from many words alike, and not from the commonest."""
_SMALLEST_CORPUS = 1e6
"""A smaller corpus is taken to have this many tokens, so that one use makes no word common."""
_HEADWORD_LEAD = 0.125
"""How far a linked word's headword is put ahead of its other forms. It survives rounding."""
_LEAST_VARIANT_GAP = 0.0625
"""Spellings of one cell whose weights are nearer than this keep the lexicon's order, and are set
this far apart. Otherwise rounding would rank them, and any new count could turn them round."""


def estimate(
    lexicon: Lexicon,
    frequencies: Mapping[str, float],
    observations: Sequence[Observation],
    conventions: Conventions,
    links: Sequence[Link] = (),
    variants: Sequence[Variants] = (),
) -> Weights:
    """Estimate the weights, as -log probabilities, of a lexicon's words and inflections.

    Args:
        frequencies: The share of running text that each string makes up.
        observations: How a tagged corpus reads some of the strings.
        links: The links that were applied to the lexicon. They tell which features mark
            derivatives and borrowed forms.
        variants: The cells whose rival spellings are weighed for each lemma apart.
    """
    derivative_features = _features_given(links, Becomes.DERIVATIVE)
    mixture = _Mixture(
        lexicon,
        _text_frequencies(lexicon, frequencies, observations, conventions),
        observations,
        conventions,
        derivative_features,
        borrowed_features=_features_given(links, Becomes.BORROWER),
    )
    mixture.fit()
    if variants:
        mixture.fit_variants(variants)
    return Weights(
        _word_weights(lexicon, mixture.probability_by_word),
        _inflection_weights(lexicon, mixture.inflection_model.probabilities(), derivative_features),
        mixture.corrections(),
    )


class _Mixture:
    """The mixture model of the texts, with its current parameters and the steps that fit them."""

    def __init__(
        self,
        lexicon: Lexicon,
        frequencies: Mapping[str, float],
        observations: Sequence[Observation],
        conventions: Conventions,
        derivative_features: Sequence[Features],
        borrowed_features: Sequence[Features],
    ) -> None:
        texts = list(frequencies)
        self._lexicon = lexicon
        self._frequency_by_text = np.array(list(frequencies.values()))
        self._readings = readings_of(texts, lexicon, conventions.alternates)
        self._corpus = TaggedCorpus(observations, texts, self._readings, lexicon, conventions)

        self._odds_by_word = word_priors.prior_odds(lexicon, conventions)
        self._shrinkage_by_word = word_priors.shrinkage(lexicon, self._readings, borrowed_features)
        self._fixed_by_word = _fixed_probabilities(lexicon)

        ignored_features = {name for features in derivative_features for name in features}
        self.inflection_model = InflectionModel(
            lexicon, observations, conventions, ignored_features
        )
        self.probability_by_word = self._with_fixed(self._odds_by_word)
        self._variant_shares: VariantShares | None = None

    def fit(self) -> None:
        """Run the iterations of EM."""
        readings = self._readings
        floor_by_word = None
        for _ in range(_ITERATIONS):
            # The E-step.
            mass_by_reading = self._expected_frequencies()
            mass_by_word = groups.sums(mass_by_reading, readings.words, len(self._lexicon.words))

            # The M-step for inflections.
            count_by_reading = mass_by_reading * _sample_sizes(mass_by_word)[readings.words]
            self.inflection_model.update(readings.inflections, count_by_reading)

            # The M-step for words, with additive smoothing by a floor that is set once.
            if floor_by_word is None:
                unseen_by_word = self._odds_by_word * _UNSEEN_PROBABILITY
                floor_by_word = mass_by_word * _FLOOR_SHARE + unseen_by_word
            smoothed_by_word = mass_by_word + floor_by_word
            self.probability_by_word = self._with_fixed(smoothed_by_word * self._shrinkage_by_word)

    def fit_variants(self, variants: Sequence[Variants]) -> None:
        """Go on with EM for the shares of rival spellings alone. Call it after `fit`."""
        self._variant_shares = VariantShares(
            variants,
            self._lexicon,
            self._readings,
            self.probability_by_word,
            self.inflection_model.probabilities(),
        )
        for _ in range(_VARIANT_ITERATIONS):
            self._variant_shares.update(self._expected_frequencies())

    def corrections(self) -> dict[int, dict[int, float]]:
        """Find the weights to add to single forms, laid out as `Weights.corrections` is."""
        lexicon = self._lexicon
        readings = self._readings
        lemma_of_word = groups.numbered(map(lexicon.lemma, lexicon.words))
        correction_by_reading = self._corpus.corrections(
            self._posteriors(), lemma_of_word[readings.words], self._frequency_by_text
        )
        first_inflection_of_class = first_inflections(lexicon)
        corrections: dict[int, dict[int, float]] = defaultdict(dict)
        for reading, correction in correction_by_reading.items():
            word = int(readings.words[reading])
            first_inflection = first_inflection_of_class[lexicon.words[word].class_number]
            place_in_class = int(readings.inflections[reading] - first_inflection)
            corrections[word][place_in_class] = correction
        if self._variant_shares:
            for word, place, correction in self._variant_shares.corrections():
                corrections[word][place] = corrections[word].get(place, 0.0) + correction
        return dict(corrections)

    def _expected_frequencies(self) -> Numbers:
        """Share each text's frequency among its readings, by the model and the tagged corpus."""
        posterior_by_reading = self._corpus.combined_with(self._posteriors())
        frequency_by_reading: Numbers = self._frequency_by_text[self._readings.texts]
        return posterior_by_reading * frequency_by_reading

    def _posteriors(self) -> Numbers:
        """Compute P(reading | text) for each reading, by the current parameters alone."""
        readings = self._readings
        word_probabilities = self.probability_by_word[readings.words]
        inflection_probabilities = self.inflection_model.probabilities()[readings.inflections]
        joint_probabilities = word_probabilities * inflection_probabilities * readings.likelihoods
        if self._variant_shares:
            joint_probabilities *= self._variant_shares.factor_by_reading()
        return groups.normalised(joint_probabilities, readings.texts)

    def _with_fixed(self, estimate_by_word: Numbers) -> Numbers:
        """Override the estimates of the words whose weight the grammar gives.

        Such a word then takes no more of a text than its weight allows.
        """
        is_fixed = self._fixed_by_word > 0
        return np.where(is_fixed, self._fixed_by_word, estimate_by_word)


def _features_given(links: Sequence[Link], kind: Becomes) -> list[Features]:
    """List the features of the links of this kind."""
    return [link.features for link in links if link.becomes is kind]


def _text_frequencies(
    lexicon: Lexicon,
    listed: Mapping[str, float],
    observations: Sequence[Observation],
    conventions: Conventions,
) -> dict[str, float]:
    """Add the frequencies of the corpus to those of the list."""
    in_corpus = _corpus_frequencies(observations)
    totals = split_words.rejoined(listed, in_corpus, lexicon, conventions.alternates)
    for text, frequency in in_corpus.items():
        totals[text] = totals.get(text, 0.0) + frequency
    return totals


def _corpus_frequencies(observations: Sequence[Observation]) -> dict[str, float]:
    """Compute the relative frequency of each observed text."""
    token_count = sum(item.times for item in observations if not item.is_from_package)
    corpus_size = max(_SMALLEST_CORPUS, token_count)
    frequencies: dict[str, float] = defaultdict(float)
    for item in observations:
        if not item.word:
            continue
        if item.is_from_package:
            # A package's P(tag | word) shows that the text exists, but not how common it is.
            frequencies[item.word] += _UNSEEN_PROBABILITY
        else:
            frequencies[item.word] += item.times / corpus_size
    return frequencies


def _fixed_probabilities(lexicon: Lexicon) -> Numbers:
    """Give each word the probability that its own weight stands for, or 0 if it has none."""
    weights = [math.inf if word.weight is None else word.weight for word in lexicon.words]
    probabilities: Numbers = np.exp(-np.array(weights))
    return probabilities


def _sample_sizes(frequency_by_word: Numbers) -> Numbers:
    """Give each word the factor that turns its frequencies into counts within the cap."""
    size_at_cap = _MOST_COUNTS_PER_WORD / np.maximum(frequency_by_word, _UNSEEN_PROBABILITY)
    return np.minimum(_SAMPLE_SIZE, size_at_cap)


def _word_weights(lexicon: Lexicon, probability_by_word: Numbers) -> list[float]:
    """Turn the probabilities into weights from 0 up. A word with its own weight keeps it."""
    estimates = (-np.log(probability_by_word)).tolist()
    return [
        max(estimated, 0.0) if word.weight is None else word.weight
        for word, estimated in zip(lexicon.words, estimates, strict=True)
    ]


def _inflection_weights(
    lexicon: Lexicon, probability_by_inflection: Numbers, derivative_features: Sequence[Features]
) -> list[tuple[float, ...]]:
    """Turn the probabilities into a tuple of weights for each class."""
    class_boundaries = first_inflections(lexicon)[1:-1]
    weights_by_class = np.split(-np.log(probability_by_inflection), class_boundaries)
    result = []
    for paradigm, weights in zip(lexicon.classes, weights_by_class, strict=True):
        _settle_near_ties(paradigm, weights)
        head = paradigm.head_features()
        if any(features and agrees(features, head) for features in derivative_features):
            # Asked for the comparative of "good", generation should give its headword first.
            lowest_other = weights[1:].min(initial=math.inf)
            weights[0] = min(weights[0], lowest_other - _HEADWORD_LEAD)
        result.append(tuple(weights.tolist()))
    return result


def _settle_near_ties(paradigm: ParadigmClass, weights: Numbers) -> None:
    """Put a spelling, in place, just behind the first of its cell if the two are nearly tied."""
    first_place_by_tag: dict[str, int] = {}
    for place, inflection in enumerate(paradigm.inflections):
        first_place = first_place_by_tag.setdefault(inflection.tag, place)
        if place != first_place and abs(weights[place] - weights[first_place]) < _LEAST_VARIANT_GAP:
            weights[place] = weights[first_place] + _LEAST_VARIANT_GAP
