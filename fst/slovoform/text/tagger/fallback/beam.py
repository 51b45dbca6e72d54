"""Beam search through a lattice, from left to right."""

import array
from collections.abc import Sequence
from typing import NamedTuple

from slovoform.readings import Reading
from slovoform.text.tagger.decoder_tables import NO_POSITION, DecoderTables
from slovoform.text.tagger.fallback.hashing import MASK_32, mix
from slovoform.text.tagger.fallback.lattice import (
    BLANK,
    FIRST_REAL_ROW,
    ReadingRow,
    TokenRows,
    landmarks_after,
    read_lattice,
)
from slovoform.text.tagger.fallback.scoring import LabelledRow, TemplateGroup, with_labels

_STATE_MULTIPLIER = 31
"""The multiplier by which the landmarks are hashed into a state."""


class _Hypothesis(NamedTuple):
    """A path through the tokens so far."""

    score: int
    state: int
    """Hypotheses with one state will be scored much alike, so only the best is kept."""
    last: ReadingRow
    second_last: ReadingRow
    landmarks: Sequence[ReadingRow]
    """The row of each landmark behind."""
    choice: int
    """The index of `last` among the readings of its token."""
    parent: "_Hypothesis | None"

    def positions(self, token: TokenRows) -> list[ReadingRow]:
        """Return the row at each position, as the next token sees them."""
        return [*token.surroundings, self.last, self.second_last, *self.landmarks]

    def path(self) -> bytes:
        """Return the choice at each token."""
        choices = []
        hypothesis = self
        while hypothesis.parent is not None:
            choices.append(hypothesis.choice)
            hypothesis = hypothesis.parent
        return bytes(reversed(choices))


class PythonDecoder:
    """The Python fallback of the decoder in C. `Decoder` documents its methods."""

    def __init__(self, tables: DecoderTables, weights: memoryview) -> None:
        self._tables = tables
        self._static = TemplateGroup(tables, weights, dynamic=False)
        self._dynamic = TemplateGroup(tables, weights, dynamic=True)
        self._empty_hypothesis = _Hypothesis(
            score=0,
            state=0,
            last=BLANK,
            second_last=BLANK,
            landmarks=[BLANK] * tables.behind_count,
            choice=0,
            parent=None,
        )

    def choose(
        self, words: Sequence[str], lattice: Sequence[Sequence[Reading]], bonuses: bytes = b"", /
    ) -> bytes:
        """Return the best path that the beam search finds."""
        bonus_values = memoryview(bonuses).cast("h")
        beam = [self._empty_hypothesis]
        for token in read_lattice(self._tables, words, lattice):
            beam = self._next_beam(beam, token, bonus_values)
        return beam[0].path()

    def weight_indexes(
        self, words: Sequence[str], lattice: Sequence[Sequence[Reading]], paths: bytes, /
    ) -> bytes:
        """Return the indexes of the weights that score some paths."""
        tokens = read_lattice(self._tables, words, lattice)
        indexes = array.array("I")
        for start in range(0, len(paths), len(tokens)):
            indexes.extend(self._indexes_along(tokens, paths[start : start + len(tokens)]))
        return indexes.tobytes()

    def _indexes_along(self, tokens: Sequence[TokenRows], path: bytes) -> list[int]:
        """Return the indexes of the weights that score one path."""
        indexes = []
        hypothesis = self._empty_hypothesis
        for token, choice in zip(tokens, path, strict=True):
            row = token.readings[choice]
            chosen = [with_labels(self._tables, row)]
            positions = hypothesis.positions(token)
            for group in (self._static, self._dynamic):
                indexes += next(group.weight_indexes(positions, chosen))
            hypothesis = self._extend(hypothesis, row, choice, score=0)
        return indexes

    def _next_beam(
        self, parents: Sequence[_Hypothesis], token: TokenRows, bonuses: Sequence[int]
    ) -> list[_Hypothesis]:
        """Try each reading of a token after each hypothesis, and return the best, best first."""
        threshold = self._tables.threshold
        readings = [with_labels(self._tables, row) for row in token.readings]
        static_scores = self._static_scores(token, readings, bonuses)
        beam: list[_Hypothesis] = []
        for parent in parents:
            dynamic_scores = self._dynamic.scores(parent.positions(token), readings)
            for choice, row in enumerate(token.readings):
                score = parent.score + static_scores[choice] + dynamic_scores[choice]
                if not beam or score >= beam[0].score - threshold:
                    self._add_to_beam(beam, self._extend(parent, row, choice, score))
        # The best score may have risen since the last ones entered.
        lowest_score = beam[0].score - threshold
        return [hypothesis for hypothesis in beam if hypothesis.score >= lowest_score]

    def _static_scores(
        self, token: TokenRows, readings: Sequence[LabelledRow], bonuses: Sequence[int]
    ) -> list[int]:
        """Score a token's readings by the static templates and the bonuses."""
        if len(readings) == 1:
            return [0]  # Its score would raise all the hypotheses alike.
        scores = self._static.scores(token.surroundings, readings)
        if bonuses:
            for choice, row in enumerate(token.readings):
                scores[choice] += bonuses[row.number - FIRST_REAL_ROW]
        return scores

    def _extend(self, parent: _Hypothesis, row: ReadingRow, choice: int, score: int) -> _Hypothesis:
        """Return the hypothesis that goes on from `parent` with a row."""
        sets = row.sets_landmarks
        for bit, blocker in enumerate(self._tables.blockers):
            if blocker != NO_POSITION and parent.landmarks[blocker] is not BLANK:
                sets &= ~(1 << bit)
        landmarks = landmarks_after(parent.landmarks, row, sets, row.clears_landmarks)
        state = mix(row.number, parent.last.state)
        for landmark in landmarks:
            state = (state * _STATE_MULTIPLIER + landmark.state) & MASK_32
        return _Hypothesis(score, state, row, parent.last, landmarks, choice, parent)

    def _add_to_beam(self, beam: list[_Hypothesis], new: _Hypothesis) -> None:
        """Put a hypothesis into the beam, unless one with its state is as good.

        The beam stays in order, best first. Of equal ones the earlier comes first.
        """
        for index, other in enumerate(beam):
            if other.state == new.state:
                if other.score >= new.score:
                    return
                del beam[index]
                break
        slot = len(beam)
        while slot > 0 and beam[slot - 1].score < new.score:
            slot -= 1
        beam.insert(slot, new)
        del beam[self._tables.beam :]
