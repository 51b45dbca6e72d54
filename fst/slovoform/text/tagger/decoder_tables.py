"""Compile a model's design into the plain numbers that both decoders read."""

import functools
from collections.abc import Callable, Mapping
from typing import NamedTuple

from slovoform.text.tagger import context_design
from slovoform.text.tagger.context_design import ModelDesign
from slovoform.text.tagger.tag_encoding import EncodedTag, TagEncoder

# The decoder in C sizes its arrays by these limits, and native/decoder.h repeats them.
MAX_READINGS = 48
"""Only so many of a token's readings are considered, which bounds the time that a token takes."""
MIN_VIEWS = 2
"""The attributes `kinds` and `cases` are made of the first two views."""
MAX_VIEWS = 16
MAX_LANDMARKS = 24
"""Each has a bit in a 32-bit number."""
MAX_AGREEING = 4
"""Each has a byte in a 32-bit number."""
MAX_BEAM = 32
MAX_TEMPLATES = 256
THRESHOLD_LIMIT = 1 << 20
"""Below this, no score overflows 32 bits."""

NO_POSITION = -1
DISTANCE = -1
"""As the attribute of a term, this asks how far away its position is."""
RELATION = -2
"""As the attribute of a term, this asks how its two positions agree, and which comes first."""

_CACHED_TAGS = 1 << 14
"""This is more than the tags of a large grammar, so each is encoded once."""


class ContextTerm(NamedTuple):
    """One value of a context, such as `last.case`, `break.distance` or `subject~verb`."""

    position: int
    attribute: int
    """The index of an attribute, or DISTANCE, or RELATION."""
    other_position: int = NO_POSITION
    """The second position of a RELATION."""


class FeatureTemplate(NamedTuple):
    """A context joined to a label. Each is given by its index in the tables."""

    context: int
    label: int
    agrees_with: int
    """The position that the reading's agreement is measured against, or NO_POSITION."""


class DecoderTables(NamedTuple):
    """A design with numbers for its names. native/tables.c reads the fields in this order.

    Positions are numbered: neighbours, landmarks ahead, chosen readings, landmarks behind.
    Attributes are numbered: those of the token, those of the reading, views.
    """

    view_count: int
    blockers: tuple[int, ...]
    """For each landmark behind, the index of the one that blocks it, or NO_POSITION."""
    ahead_count: int
    """The number of landmarks ahead."""
    contexts: tuple[tuple[ContextTerm, ...], ...]
    labels: tuple[tuple[int, ...], ...]
    """The attributes of each label."""
    templates: tuple[FeatureTemplate, ...]
    beam: int
    threshold: int
    encode_tag: Callable[[str, Mapping[str, str]], EncodedTag]

    @property
    def behind_count(self) -> int:
        """The number of landmarks behind."""
        return len(self.blockers)

    def is_dynamic(self, template: FeatureTemplate) -> bool:
        """Tell whether a template looks at any reading that a hypothesis has chosen."""
        positions = [template.agrees_with]
        for term in self.contexts[template.context]:
            positions += [term.position, term.other_position]
        first_dynamic_position = len(context_design.NEIGHBOUR_OFFSETS) + self.ahead_count
        return max(positions) >= first_dynamic_position


def tables_for(design: ModelDesign) -> DecoderTables:
    """Compile a design.

    Raises:
        ValueError: The design uses a name that it does not define, or is past a limit.
    """
    parser = _TemplateParser(design)
    for line in design.templates:
        parser.add_line(line)
    if not _is_within_limits(design, len(parser.templates)):
        raise ValueError("its design is past a limit")
    return DecoderTables(
        view_count=len(design.views),
        blockers=_blockers(design),
        ahead_count=len(design.ahead),
        contexts=tuple(parser.contexts),
        labels=tuple(parser.label_indexes),
        templates=tuple(parser.templates),
        beam=design.beam,
        threshold=design.threshold,
        encode_tag=functools.lru_cache(_CACHED_TAGS)(TagEncoder(design).encode),
    )


class _TemplateParser:
    """Reads lines of feature templates, and gathers their contexts and labels."""

    def __init__(self, design: ModelDesign) -> None:
        self._attributes = [
            *context_design.TOKEN_ATTRIBUTES,
            *context_design.READING_ATTRIBUTES,
            *design.views,
        ]
        self._positions = [
            *context_design.NEIGHBOUR_OFFSETS,
            *design.ahead,
            *context_design.CHOSEN_POSITIONS,
            *design.behind,
        ]
        self.contexts: list[tuple[ContextTerm, ...]] = []
        self.label_indexes: dict[tuple[int, ...], int] = {}
        self.templates: list[FeatureTemplate] = []

    def add_line(self, line: str) -> None:
        """Add the templates of a line such as `last.kind : kind ~ last, case`."""
        terms, _, labels = line.partition(":")
        context = len(self.contexts)
        self.contexts.append(tuple(map(self._term, terms.split())))
        for text in labels.split(","):
            label, _, position = text.partition("~")
            agrees_with = self._positions.index(position.strip()) if position else NO_POSITION
            self.templates.append(FeatureTemplate(context, self._label(label), agrees_with))

    def _term(self, text: str) -> ContextTerm:
        """Read one term of a context."""
        if "~" in text:
            first, second = text.split("~")
            return ContextTerm(
                self._positions.index(first), RELATION, self._positions.index(second)
            )
        position, _, attribute = text.partition(".")
        if attribute == context_design.DISTANCE:
            return ContextTerm(self._positions.index(position), DISTANCE)
        return ContextTerm(self._positions.index(position), self._attributes.index(attribute))

    def _label(self, text: str) -> int:
        """Return the index of a label such as `lemma+kind`. Templates share equal labels."""
        names = text.strip().split("+")
        attributes = tuple(map(self._attributes.index, names))
        return self.label_indexes.setdefault(attributes, len(self.label_indexes))


def _is_within_limits(design: ModelDesign, template_count: int) -> bool:
    """Tell whether a design fits the decoder. It has no more contexts or labels than templates."""
    return (
        MIN_VIEWS <= len(design.views) <= MAX_VIEWS
        and len(design.behind) + len(design.ahead) <= MAX_LANDMARKS
        and 1 <= design.beam <= MAX_BEAM
        and 0 <= design.threshold < THRESHOLD_LIMIT
        and len(design.agreeing) <= MAX_AGREEING
        and template_count <= MAX_TEMPLATES
    )


def _blockers(design: ModelDesign) -> tuple[int, ...]:
    """Return for each landmark behind the index of the one that blocks it, or NO_POSITION."""
    names = list(design.behind)
    return tuple(
        names.index(landmark.blocked_by) if landmark.blocked_by else NO_POSITION
        for landmark in design.behind.values()
    )
