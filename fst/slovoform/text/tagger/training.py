"""Fit a context model to sentences whose readings are known.

It is a structured support vector machine, fitted by AdaGrad and averaged. A token may have several
right readings, and one whose right reading is not offered teaches by the nearest.
"""

import array
import itertools
import random
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slovoform.errors import InputError
from slovoform.io.progress import Report, part, silent
from slovoform.io.treebanks import Token
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.text.tagger.context_design import STANDARD, Design
from slovoform.text.tagger.context_model import ContextModel
from slovoform.text.tagger.decoder import Decoder, decoder_for
from slovoform.text.tagger.decoder_tables import MOST_READINGS
from slovoform.text.tagger.evaluation import ContextScores, Judge
from slovoform.text.tagger.tagging import Tagger

ROUNDS = 6
_MARGIN, _PACE = 100, 3.0
"""In units of a weight: the lead that a reading needs for each fault of a rival; a first step."""
_BEAM, _THRESHOLD = 12, 320
"""The margins put rivals ahead of the right path, so training must keep more paths than tagging."""
_BARRED = -30_000
_MOST_BITS = 22
_HELD_OUT = 10
"""Every so many sentences, one."""


class Example(NamedTuple):
    words: list[str]
    lattice: list[Sequence[Reading]]
    margins: bytes
    """For each reading, the lead that the right one should have over it."""
    bars: bytes
    """For each reading, a bonus that rules it out unless it is right."""


class Trained(NamedTuple):
    model: ContextModel
    tokens: int
    scores: "tuple[ContextScores, ContextScores] | None"
    """On sentences that were held out: of the weights alone, and of a model fitted on the rest."""


def train(
    morphology: Lookup,
    sentences: Sequence[Sequence[Token]],
    report: Report = silent,
    *,
    rounds: int = ROUNDS,
    hold_out: bool = True,
) -> Trained:
    """The model is fitted on all the sentences. Raises InputError if they teach nothing."""
    judge, plain, scores = Judge(morphology), Tagger(morphology, None), None
    report("looking the words up", 0.0)
    # A file may be given twice to count double, and its copies must be held out together.
    distinct = list(dict.fromkeys(map(tuple, sentences)))
    held = distinct[_HELD_OUT - 1 :: _HELD_OUT] if hold_out else []
    is_held = set(held).__contains__
    examples = examples_of([row for row in sentences if not is_held(tuple(row))], plain, judge)
    others = examples_of([row for row in sentences if is_held(tuple(row))], plain, judge)
    if not examples and not others:
        raise InputError(
            f"there is nothing to learn: no token has a lemma or tags that tell its readings in "
            f"{morphology.name} apart"
        )
    if any(map(judge.counts, itertools.chain(*held))):
        trial = ContextModel(STANDARD, fitted(examples, part(report, 0.1, 0.5), rounds), [])
        scores = (
            judge.in_context(held, plain.tag),
            judge.in_context(held, Tagger(morphology, trial).tag),
        )
    weights = fitted(examples + others, part(report, 0.5 if scores else 0.1, 1.0), rounds)
    return Trained(ContextModel(STANDARD, weights, []), sum(map(len, sentences)), scores)


def examples_of(
    sentences: Iterable[Sequence[Token]], tagger: Tagger, judge: Judge
) -> list[Example]:
    """Those in which there is something to choose."""
    seen: dict[tuple[object, ...], tuple[Sequence[Reading], bytes, bytes]] = {}

    def marked(token: Token, readings: Sequence[Reading]) -> tuple[Sequence[Reading], bytes, bytes]:
        key = token.form, token.lemma, token.upos, token.xpos, token.feats, len(readings)
        if key not in seen:
            faults = [judge.faults(token, reading) for reading in readings[:MOST_READINGS]]
            margins = [round(_MARGIN * (count - min(faults))) for count in faults]
            bars = [_BARRED * bool(margin) for margin in margins]
            seen[key] = readings, bytes(array.array("h", margins)), bytes(array.array("h", bars))
        return seen[key]

    examples = []
    for tokens in filter(None, sentences):
        words = [token.form for token in tokens]
        lattice, margins, bars = zip(*map(marked, tokens, tagger.lattice(words)), strict=True)
        if any(map(any, margins)):
            examples.append(Example(words, list(lattice), b"".join(margins), b"".join(bars)))
    return examples


def fitted(
    examples: Sequence[Example],
    report: Report = silent,
    rounds: int = ROUNDS,
    design: Design = STANDARD,
) -> bytes:
    """The weights. The same examples give the same weights."""
    tokens = sum(len(example.words) for example in examples)
    learner = _Learner(
        design._replace(beam=_BEAM, threshold=_THRESHOLD),
        1 << min(_MOST_BITS, (32 * tokens).bit_length() + 4),
    )
    order, shuffler = list(examples), random.Random(0)
    for number in range(rounds):
        shuffler.shuffle(order)
        for count, example in enumerate(order, number * len(order)):
            if not count % 1000:
                report(f"round {number + 1} of {rounds}", count / rounds / len(order))
            learner.learn(example)
    return learner.averaged()


class _Learner:
    def __init__(self, design: Design, size: int) -> None:
        self._rounded = np.zeros(size, np.int8)
        self._decoder: Decoder = decoder_for(design, self._rounded.data)
        # Side by side, since each step reads all three at places far apart.
        self._table = np.zeros((size, 3), np.float32)
        """Each weight, the sum of its squared slopes, and that of its changes times their times."""
        self._clock = itertools.count(1)

    def learn(self, example: Example) -> None:
        words, lattice, margins, bars = example
        time, rival = next(self._clock), self._decoder.choose(words, lattice, margins)
        sizes = (min(len(readings), MOST_READINGS) for readings in lattice)
        firsts, leads = itertools.accumulate(sizes, initial=0), memoryview(margins).cast("h")
        lead = sum([leads[first + choice] for choice, first in zip(rival, firsts, strict=False)])
        if not lead:
            return
        right = self._decoder.choose(words, lattice, bars)
        clues = self._decoder.clues(words, lattice, right + rival)
        ours, theirs = np.frombuffer(clues, np.uint32).reshape(2, -1)
        differ = ours != theirs
        ours, theirs = ours[differ], theirs[differ]
        # The beam may have lost a better rival, and then this one teaches nothing.
        if self._rounded[ours].sum() > self._rounded[theirs].sum() + lead:
            return
        places, numbers = np.unique(np.concatenate([ours, theirs]), return_inverse=True)
        slopes = np.bincount(numbers, np.repeat([1.0, -1.0], len(ours)), len(places))
        rows = self._table.take(places, axis=0)
        rows[:, 1] += slopes**2
        change = _PACE * slopes / np.sqrt(rows[:, 1] + 1)
        rows[:, 0] += change
        rows[:, 2] += change * time
        self._table[places], self._rounded[places] = rows, _as_bytes(rows[:, 0])

    def averaged(self) -> bytes:
        return _as_bytes(self._table[:, 0] - self._table[:, 2] / next(self._clock)).tobytes()


def _as_bytes(weights: NDArray[np.floating]) -> NDArray[np.int8]:
    return np.asarray(np.rint(weights).clip(-127, 127), np.int8)
