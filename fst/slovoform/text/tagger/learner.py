"""Fit the weights of a context model: a structured SVM, trained by AdaGrad and averaged."""

import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slovoform.io.progress import Report
from slovoform.text.tagger.context_design import ModelDesign
from slovoform.text.tagger.decoder import Lattice, decoder_for
from slovoform.text.tagger.decoder_tables import MAX_READINGS

_LEARNING_RATE = 3.0
"""Weights are rounded to whole numbers, so a first step must be more than 1 to show at all."""

# The margins put rivals ahead of the right path, so training must search more widely than tagging.
# The values are chosen, not fitted. Each must exceed its counterpart in `standard_design`, and stay
# within MAX_BEAM or THRESHOLD_LIMIT of `decoder_tables`.
_TRAINING_BEAM = 12
_TRAINING_THRESHOLD = 320

_WEIGHTS_PER_TOKEN = 512
"""The table has more than so many weights for each token, so that few features collide in it."""
_MIN_WEIGHTS = 1 << 4
"""The size of the table when there are no examples."""
_MAX_WEIGHTS = 1 << 22
"""This keeps a model's file within a few megabytes."""
_LARGEST_WEIGHT = 127
"""A weight is stored as a signed byte."""
_EXAMPLES_PER_REPORT = 1000

# The columns of the learner's table.
_WEIGHT = 0
_SQUARED_GRADIENTS = 1  # Their sum, by whose root AdaGrad divides each step.
_TIMED_CHANGES = 2  # The sum of each change times the number of its step, which gives the average.
_COLUMN_COUNT = 3


class TrainingExample(NamedTuple):
    """A sentence to learn from, with two sets of bonuses for the decoder."""

    words: list[str]
    lattice: Lattice
    margins: bytes
    """For each reading, the lead that a right one should have over it. A right one has 0."""
    only_right: bytes
    """For each reading, a bonus that rules it out unless it is right."""

    def margin_of(self, path: bytes) -> int:
        """Return the lead that a right path should have over this one."""
        margins = memoryview(self.margins).cast("h")
        total = 0
        first_reading = 0
        for readings, choice in zip(self.lattice, path, strict=True):
            total += margins[first_reading + choice]
            first_reading += min(len(readings), MAX_READINGS)
        return total


def fit_weights(
    design: ModelDesign, examples: Sequence[TrainingExample], rounds: int, report: Report
) -> bytes:
    """Pass over the examples so many times, and return the weights as signed bytes.

    The same examples always give the same weights.
    """
    wide_design = design._replace(beam=_TRAINING_BEAM, threshold=_TRAINING_THRESHOLD)
    learner = _SvmLearner(wide_design, _weight_count(examples))
    shuffled = list(examples)
    shuffler = random.Random(0)
    for round_number in range(1, rounds + 1):
        shuffler.shuffle(shuffled)
        for example in shuffled:
            if learner.steps % _EXAMPLES_PER_REPORT == 0:
                share_done = learner.steps / rounds / len(shuffled)
                report(f"round {round_number} of {rounds}", share_done)
            learner.learn(example)
    return learner.averaged_weights()


def _weight_count(examples: Sequence[TrainingExample]) -> int:
    """Choose the size of the table of weights, which must be a power of two."""
    token_count = sum(len(example.words) for example in examples)
    next_power_of_two = 1 << (_WEIGHTS_PER_TOKEN * token_count).bit_length()
    return max(_MIN_WEIGHTS, min(next_power_of_two, _MAX_WEIGHTS))


class _SvmLearner:
    """Holds the weights while they are fitted, and updates them by one example at a time."""

    def __init__(self, design: ModelDesign, weight_count: int) -> None:
        self.steps = 0
        """The number of examples seen."""
        # One table and not three, since a step reads all three numbers at indexes far apart.
        self._table = np.zeros((weight_count, _COLUMN_COUNT), np.float32)
        self._rounded_weights = np.zeros(weight_count, np.int8)
        self._decoder = decoder_for(design, self._rounded_weights.data)

    def learn(self, example: TrainingExample) -> None:
        """Move the weights towards the right path, if a rival comes within its margin."""
        self.steps += 1
        words, lattice, margins, only_right = example
        # Loss-augmented decoding finds the path that violates its margin most.
        rival_path = self._decoder.choose(words, lattice, margins)
        margin = example.margin_of(rival_path)
        if not margin:
            return
        right_path = self._decoder.choose(words, lattice, only_right)
        indexes = self._decoder.weight_indexes(words, lattice, right_path + rival_path)
        right, rival = np.frombuffer(indexes, np.uint32).reshape(2, -1)
        # The features that both paths have would cancel out.
        differs = right != rival
        right = right[differs]
        rival = rival[differs]
        # The search is inexact, so the rival that it found may violate no margin.
        if self._rounded_weights[right].sum() <= self._rounded_weights[rival].sum() + margin:
            self._update(right, rival)

    def averaged_weights(self) -> bytes:
        """Return each weight's average over all steps, which overfits less than its last value."""
        corrections = self._table[:, _TIMED_CHANGES] / (self.steps + 1)
        return _round_to_bytes(self._table[:, _WEIGHT] - corrections).tobytes()

    def _update(self, right: NDArray[np.uint32], rival: NDArray[np.uint32]) -> None:
        """Take a step of AdaGrad: raise the weights at `right`, and lower those at `rival`."""
        indexes, occurrences = np.unique(np.concatenate([right, rival]), return_inverse=True)
        signs = np.repeat([1.0, -1.0], len(right))
        gradients = np.bincount(occurrences, signs, len(indexes))
        rows = self._table.take(indexes, axis=0)
        rows[:, _SQUARED_GRADIENTS] += gradients**2
        changes = _LEARNING_RATE * gradients / np.sqrt(rows[:, _SQUARED_GRADIENTS] + 1)
        rows[:, _WEIGHT] += changes
        rows[:, _TIMED_CHANGES] += changes * self.steps
        self._table[indexes] = rows
        self._rounded_weights[indexes] = _round_to_bytes(rows[:, _WEIGHT])


def _round_to_bytes(weights: NDArray[np.floating]) -> NDArray[np.int8]:
    """Round weights to the nearest values that signed bytes hold."""
    return np.asarray(np.rint(weights).clip(-_LARGEST_WEIGHT, _LARGEST_WEIGHT), np.int8)
