"""Find the weights that the feature templates give a reading.

The index of a template's weight is a sum of hashes: of its context, of its label, of its own
number, and of the agreement that it measures. So a context is hashed once for all the readings of
a token, and a label once for all the hypotheses.
"""

import functools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slovoform.text.tagger.decoder_tables import (
    MAX_AGREEING,
    NO_POSITION,
    RELATION,
    ContextTerm,
    DecoderTables,
)
from slovoform.text.tagger.fallback import hashing
from slovoform.text.tagger.fallback.hashing import MASK_32, mix
from slovoform.text.tagger.fallback.lattice import BLANK, ReadingRow

_MAX_DISTANCE = 6
"""Longer distances count as this one, since they are too rare to learn apart."""
_CACHED_AGREEMENTS = 1 << 12
"""A text has few combinations of case, number, gender and person, and they meet again and again."""

# The bits that say how two rows agree in one feature.
_BOTH_HAVE_IT = 0x40
_VALUES_DIFFER = 0x80

# The bits that say how two positions stand to each other.
_FIRST_IS_BLANK = 1
_SECOND_IS_BLANK = 2
_FIRST_COMES_EARLIER = 4


class LabelledRow(NamedTuple):
    """A row that is to be scored, with the hash of each of its labels."""

    row: ReadingRow
    label_hashes: list[int]


class _SaltedTemplate(NamedTuple):
    """A feature template, with the hash that sets its weights apart from those of the others."""

    context: int
    label: int
    agrees_with: int
    salt: int


def with_labels(tables: DecoderTables, row: ReadingRow) -> LabelledRow:
    """Hash the labels of a row."""
    attribute = row.attributes.__getitem__
    hashes = [mix(hashing.LABEL_SEED, *map(attribute, label)) for label in tables.labels]
    return LabelledRow(row, hashes)


class TemplateGroup:
    """The static templates, which score alike in every hypothesis, or else the dynamic ones."""

    def __init__(self, tables: DecoderTables, weights: memoryview, *, dynamic: bool) -> None:
        self._weights = weights.cast("b")
        self._templates = [
            _SaltedTemplate(*template, salt=mix(hashing.TEMPLATE_SEED, number))
            for number, template in enumerate(tables.templates)
            if tables.is_dynamic(template) == dynamic
        ]
        # Those that measure agreement come last, as in C.
        self._templates.sort(key=lambda template: template.agrees_with != NO_POSITION)
        self._contexts = {
            template.context: tables.contexts[template.context] for template in self._templates
        }

    def scores(self, positions: Sequence[ReadingRow], readings: Sequence[LabelledRow]) -> list[int]:
        """Score each of a token's readings, given the row at each position."""
        weight = self._weights.__getitem__
        return [sum(map(weight, indexes)) for indexes in self.weight_indexes(positions, readings)]

    def weight_indexes(
        self, positions: Sequence[ReadingRow], readings: Sequence[LabelledRow]
    ) -> Iterator[list[int]]:
        """Yield for each of a token's readings the index of each template's weight."""
        context_hashes = self._hash_contexts(positions, readings[0].row.token)
        mask = len(self._weights) - 1
        for row, label_hashes in readings:
            indexes = []
            # This is the hot loop, and unpacking is faster than reading the fields by name.
            for context, label, agrees_with, salt in self._templates:
                index = context_hashes[context] + label_hashes[label] + salt
                if agrees_with != NO_POSITION:
                    index += _hash_agreement(row.agreeing, positions[agrees_with].agreeing)
                indexes.append(index & mask)
            yield indexes

    def _hash_contexts(self, positions: Sequence[ReadingRow], token: int) -> dict[int, int]:
        """Hash the contexts that the group uses, as they look from a token."""
        hashes = {}
        for number, terms in self._contexts.items():
            values = [_term_value(term, positions, token) for term in terms]
            hashes[number] = mix(hashing.CONTEXT_SEED, *values)
        return hashes


def _term_value(term: ContextTerm, positions: Sequence[ReadingRow], token: int) -> int:
    """Return the value that a term has at a token."""
    row = positions[term.position]
    if term.attribute >= 0:
        return row.attributes[term.attribute]
    if term.attribute == RELATION:
        return _hash_relation(row, positions[term.other_position])
    if row is BLANK:
        return 0
    return min(abs(row.token - token), _MAX_DISTANCE)


def _hash_relation(first: ReadingRow, second: ReadingRow) -> int:
    """Hash how two rows agree, whether each is there at all, and which comes first."""
    total = _hash_agreement(first.agreeing, second.agreeing)
    if first is BLANK:
        total += _FIRST_IS_BLANK
    if second is BLANK:
        total += _SECOND_IS_BLANK
    if first.token < second.token:
        total += _FIRST_COMES_EARLIER
    return total & MASK_32


@functools.lru_cache(_CACHED_AGREEMENTS)
def _hash_agreement(first: int, second: int) -> int:
    """Hash how two rows agree, given their agreeing values at a byte each."""
    first_values = first.to_bytes(MAX_AGREEING, "little")
    second_values = second.to_bytes(MAX_AGREEING, "little")
    outcomes = bytes(map(_compare_values, first_values, second_values))
    return mix(hashing.AGREEMENT_SEED, int.from_bytes(outcomes, "little"))


def _compare_values(first: int, second: int) -> int:
    """Return the bits that say how two values of a feature agree. A row that lacks it has 0."""
    if not first or not second:
        return 0
    if first == second:
        return _BOTH_HAVE_IT
    return _BOTH_HAVE_IT | _VALUES_DIFFER
