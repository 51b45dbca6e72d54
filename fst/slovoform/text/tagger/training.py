"""Fit a context model to the sentences of a treebank, and score it on some that are held out."""

import array
import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from slovoform.errors import InputError
from slovoform.io.progress import Report, part, silent
from slovoform.io.treebanks import Token
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.text.tagger.context_model import ContextModel
from slovoform.text.tagger.decoder_tables import MAX_READINGS
from slovoform.text.tagger.evaluation import ContextScores, TreebankScorer
from slovoform.text.tagger.learner import TrainingExample, fit_weights
from slovoform.text.tagger.standard_design import STANDARD
from slovoform.text.tagger.tagging import Tagger
from slovoform.text.tagger.training_defaults import ROUNDS

_MARGIN_PER_LOSS = 100
"""The lead that a right reading needs over one with one mistake.

It sets the scale of the weights: large enough to round them, and small enough for a byte each.
"""
_RULED_OUT = -30_000
"""A bonus that fits 16 bits, and that the weights of a reading do not make up for."""
_HOLD_OUT_EVERY = 10
"""One sentence in so many is held out for the score."""

# How far the progress bar has come after each stage.
_AFTER_LOOKUP = 0.1
_AFTER_TRIAL = 0.5

_Sentence = Sequence[Token]


class HeldOutScores(NamedTuple):
    """The scores on the held-out sentences."""

    without_model: ContextScores
    """Of the readings with the lowest weights."""
    with_model: ContextScores
    """Of a model that was fitted on the other sentences."""


class TrainingResult(NamedTuple):
    """A fitted model, the number of tokens that it was given, and its scores if there are any."""

    model: ContextModel
    tokens: int
    scores: HeldOutScores | None


def train(
    lookup: Lookup,
    sentences: Sequence[_Sentence],
    report: Report = silent,
    *,
    rounds: int = ROUNDS,
    hold_out: bool = True,
) -> TrainingResult:
    """Fit a model on all the sentences.

    Args:
        hold_out: Whether to fit a trial model first, and score it on sentences that it did not see.

    Raises:
        InputError: No token has readings that the treebank tells apart.
    """
    scorer = TreebankScorer(lookup)
    baseline = Tagger(lookup, None)
    report("looking the words up", 0.0)
    held_out = _held_out_sentences(sentences) if hold_out else []
    held_out_set = set(held_out)
    trial_sentences = [tokens for tokens in sentences if tuple(tokens) not in held_out_set]
    other_sentences = [tokens for tokens in sentences if tuple(tokens) in held_out_set]
    trial_examples = _ExampleMaker(baseline, scorer).examples(trial_sentences)
    all_examples = trial_examples + _ExampleMaker(baseline, scorer).examples(other_sentences)
    if not all_examples:
        raise InputError(
            f"there is nothing to learn: no token has a lemma or tags that tell its readings in "
            f"{lookup.name} apart"
        )

    scores = None
    progress = _AFTER_LOOKUP
    if any(map(scorer.is_scored, itertools.chain.from_iterable(held_out))):
        trial_model = _fit_model(trial_examples, rounds, part(report, progress, _AFTER_TRIAL))
        scores = HeldOutScores(
            without_model=scorer.in_context(held_out, baseline.tag),
            with_model=scorer.in_context(held_out, Tagger(lookup, trial_model).tag),
        )
        progress = _AFTER_TRIAL
    model = _fit_model(all_examples, rounds, part(report, progress, 1.0))
    return TrainingResult(model, sum(map(len, sentences)), scores)


def _held_out_sentences(sentences: Iterable[_Sentence]) -> list[tuple[Token, ...]]:
    """Pick the sentences to hold out.

    A file may be given twice to count double. The copies of a sentence are counted once here, so
    that they are held out together.
    """
    distinct = list(dict.fromkeys(map(tuple, sentences)))
    return distinct[_HOLD_OUT_EVERY - 1 :: _HOLD_OUT_EVERY]


def _fit_model(examples: Sequence[TrainingExample], rounds: int, report: Report) -> ContextModel:
    """Fit a model of the standard design. It has no credits yet."""
    return ContextModel(STANDARD, fit_weights(STANDARD, examples, rounds, report), sources=[])


class _GradedToken(NamedTuple):
    """A token's readings, with its share of the bonuses that a `TrainingExample` has."""

    readings: Sequence[Reading]
    margins: bytes
    only_right: bytes


class _ExampleMaker:
    """Looks sentences up, and grades each reading against the treebank."""

    def __init__(self, tagger: Tagger, scorer: TreebankScorer) -> None:
        self._tagger = tagger
        self._scorer = scorer
        self._graded: dict[tuple[object, ...], _GradedToken] = {}

    def examples(self, sentences: Iterable[_Sentence]) -> list[TrainingExample]:
        """Make an example of each sentence in which some reading is worse than another."""
        examples = (self._example(tokens) for tokens in sentences if tokens)
        return [example for example in examples if any(example.margins)]

    def _example(self, tokens: _Sentence) -> TrainingExample:
        """Look one sentence up, and join the grades of its tokens."""
        words = [token.form for token in tokens]
        graded = list(map(self._grade_once, tokens, self._tagger.lattice(words)))
        return TrainingExample(
            words=words,
            lattice=[token.readings for token in graded],
            margins=b"".join(token.margins for token in graded),
            only_right=b"".join(token.only_right for token in graded),
        )

    def _grade_once(self, token: Token, readings: Sequence[Reading]) -> _GradedToken:
        """Grade a token, or reuse the grades of an equal one, which saves time and memory."""
        # The count tells whether the sentence has added readings to those of the word alone.
        key = (token.form, token.lemma, token.upos, token.xpos, token.feats, len(readings))
        if key not in self._graded:
            self._graded[key] = self._grade(token, readings)
        return self._graded[key]

    def _grade(self, token: Token, readings: Sequence[Reading]) -> _GradedToken:
        """Grade a token's readings. Those with the lowest loss count as right.

        So a token may have several right readings, and one whose true reading is not offered
        teaches by the nearest.
        """
        losses = [self._scorer.loss(token, reading) for reading in readings[:MAX_READINGS]]
        lowest_loss = min(losses)
        margins = [round(_MARGIN_PER_LOSS * (loss - lowest_loss)) for loss in losses]
        only_right = [_RULED_OUT if margin else 0 for margin in margins]
        return _GradedToken(readings, _as_bonuses(margins), _as_bonuses(only_right))


def _as_bonuses(numbers: list[int]) -> bytes:
    """Pack numbers as the decoder takes its bonuses."""
    return array.array("h", numbers).tobytes()
