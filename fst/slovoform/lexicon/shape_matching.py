"""Turn a headword into stems, by the first of a grammar's shapes that fits it.

A shape names an ending of a lemma, conditions on the rest, and what replaces that ending in each
stem. So the verb читати (to read) may give the stem чит, with a trait for its conjugation.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from slovoform.features import agrees
from slovoform.grammar import patterns
from slovoform.grammar.model import Bundle, Grammar, Inference, Morpheme, Shape

NO_POSTFIX = Morpheme("")


class Headword(NamedTuple):
    """All that the shapes may see of a word: its lemma, some facts and some named forms."""

    lemma: str
    facts: Bundle
    forms: Mapping[str, str]
    """A form that the word lacks is empty or left out."""


class HeadwordSource(Protocol):
    """What a shape may ask of the dictionary."""

    def headwords(self, lemma: str) -> Sequence[Headword]:
        """List the headwords with this lemma."""


class _CompiledShape(NamedTuple):
    """A shape with its patterns compiled. These sort in the order of the grammar."""

    rank: int
    shape: Shape
    left_context: re.Pattern[str]
    form_endings: list[tuple[str, re.Pattern[str]]]


def postfix_of(lemma: str, postfixes: Sequence[Morpheme]) -> Morpheme:
    """Find the first of the postfixes that a lemma ends in, or else `NO_POSTFIX`."""
    for postfix in postfixes:
        if lemma.endswith(postfix.form):
            return postfix
    return NO_POSTFIX


class ShapeMatcher:
    """Holds the shapes of one stem class, indexed by their endings."""

    def __init__(self, grammar: Grammar, inference: Inference, source: HeadwordSource) -> None:
        self._letter_classes = grammar.letter_classes()
        self._postfixes = inference.postfixes
        self._source = source
        self._shapes_by_ending: dict[str, list[_CompiledShape]] = defaultdict(list)
        for rank, shape in enumerate(inference.shapes):
            form_endings = [(name, self._at_end(pattern)) for name, pattern in shape.form_endings]
            compiled = _CompiledShape(rank, shape, self._at_end(shape.left), form_endings)
            self._shapes_by_ending[shape.ending].append(compiled)

    def stems(self, headword: Headword, weight: float = 0.0) -> list[Morpheme]:
        """Make the stems of a headword. There are none if no shape fits it."""
        postfix = postfix_of(headword.lemma, self._postfixes)
        bare_lemma = headword.lemma.removesuffix(postfix.form)
        facts = {**postfix.features, **headword.facts}
        shape = self._first_fitting(headword, bare_lemma, facts)
        if shape is None:
            return []
        root = bare_lemma.removesuffix(shape.ending)
        return [
            Morpheme(
                form=root + outcome.form,
                features={**outcome.features, **facts},
                weight=weight + postfix.weight + outcome.weight,
                lemma=headword.lemma,
            )
            for outcome in shape.outcomes
        ]

    def _first_fitting(self, headword: Headword, bare_lemma: str, facts: Bundle) -> Shape | None:
        """Find the first shape whose ending the lemma has, and whose conditions all hold."""
        candidates: list[_CompiledShape] = []
        for cut in range(len(bare_lemma) + 1):
            candidates += self._shapes_by_ending.get(bare_lemma[cut:], ())
        for candidate in sorted(candidates):
            shape = candidate.shape
            if not agrees(shape.facts, facts):
                continue
            if not candidate.left_context.search(bare_lemma.removesuffix(shape.ending)):
                continue
            if not _forms_fit(candidate, headword):
                continue
            if shape.twin and not self._has_homonym(headword.lemma, shape.twin):
                continue
            return shape
        return None

    def _has_homonym(self, lemma: str, wanted: Bundle) -> bool:
        """Tell whether any headword with this lemma has these facts."""
        return any(agrees(wanted, headword.facts) for headword in self._source.headwords(lemma))

    def _at_end(self, pattern: patterns.Pattern) -> re.Pattern[str]:
        """Compile a pattern that must match at the end of a text."""
        return re.compile(patterns.as_regex(pattern, self._letter_classes) + "$")


def _forms_fit(candidate: _CompiledShape, headword: Headword) -> bool:
    """Tell whether the named forms end as the shape asks. Only a listed root may lack one."""
    for name, ending in candidate.form_endings:
        form = headword.forms.get(name)
        if form:
            if not ending.search(form):
                return False
        elif not candidate.shape.listed_root:
            return False
    return True
