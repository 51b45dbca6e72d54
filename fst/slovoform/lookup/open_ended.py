"""Look words up in transducers whose features are spread along their paths, or that have cycles.

No single label tells whether such a path has the features that were asked for. So the walker only
leaves out what is sure to be wrong, and its results are filtered here.
"""

from collections.abc import Callable, Iterable

from slovoform.conventions import Conventions
from slovoform.errors import LimitError
from slovoform.features import CLEARED, NEXT_WORD, POS, Features, agrees, of_tag
from slovoform.labels import FIRST_SYMBOL, Kind, LabelTable
from slovoform.lookup.inflection import having
from slovoform.lookup.ranking import by_weight, identity_of
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import SYMBOL_BOUND_SHIFT
from slovoform.lookup.walker.word_by_word import WordByWord
from slovoform.readings import Reading

ENOUGH_FORMS = 1000
"""Longer forms of an endless paradigm are added until there are this many."""
_SYMBOL_BOUNDS = (*range(2, 17), 20, 24, 32, 48, 64)
"""How many morphemes and features a form may have, in each round of generating such a paradigm.

One more may multiply the forms, so the first steps are small. A paradigm that is still short after
those grows slowly, and larger steps save rounds.
"""


def is_open_ended(labels: LabelTable, conventions: Conventions) -> bool:
    """Tell whether a transducer needs a `FilteringWalker`."""
    return conventions.is_cyclic or Kind.FEATURE in labels.kinds


class AllowedSymbols(bytes):
    """A byte for each symbol, which is 0 if no path with that symbol has the `wanted` features."""

    wanted: Features


def allowed_for(wanted: Features, labels: LabelTable, conventions: Conventions) -> AllowedSymbols:
    """Rule out the symbols that contradict the wanted features, and that nothing later undoes."""
    is_allowed = bytearray([True]) * len(labels.texts)
    tags = [label - FIRST_SYMBOL for label in labels.of_kind(Kind.TAG)]
    for symbol in [*tags, *conventions.settled_features]:
        features = _features_in(labels.texts[symbol])
        wanted_here = {name: wanted[name] for name in features if name in wanted}
        is_allowed[symbol] = agrees(wanted_here, features)
    allowed = AllowedSymbols(is_allowed)
    allowed.wanted = wanted
    return allowed


def _features_in(text: str) -> dict[str, str]:
    """Read the features that the text of one symbol sets."""
    features: dict[str, str] = {}
    for item in text.split("|"):
        if item not in (CLEARED, NEXT_WORD):
            features |= of_tag(item)
    return features


class FilteringWalker(WordByWord):
    """Wraps a walker, and keeps those of its results that have the wanted features.

    A call with no hints needs no filter, and goes straight to the wrapped walker. The protocol
    `Walker` documents the methods.
    """

    def __init__(self, walker: Walker, is_cyclic: bool) -> None:
        self._walker = walker
        self._is_cyclic = is_cyclic

    def analyze(self, word: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        """Find all the readings of a word, and then filter them."""
        if isinstance(allowed, AllowedSymbols):
            return having(allowed.wanted, self._walker.analyze(word, None, flags))
        return self._walker.analyze(word, allowed, flags)

    def generate(self, lemma: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        """Find the forms of a lemma. Of an endless paradigm, find the shortest ones."""
        if self._is_cyclic:
            forms = self._shortest_forms(lemma, allowed, flags)
        else:
            forms = _filtered(self._walker.generate(lemma, allowed, flags), allowed)
        if isinstance(allowed, AllowedSymbols) and allowed.wanted.keys() - {POS}:
            # A form with just the wanted features comes before one with a clitic too.
            forms.sort(key=lambda form: (form.weight, len(form.features)))
        return forms

    def _shortest_forms(self, lemma: str, allowed: bytes | None, flags: int) -> list[Reading]:
        """Generate in rounds that allow ever longer forms, until there are enough."""
        found: list[Reading] = []
        for bound in _SYMBOL_BOUNDS:
            try:
                forms = self._walker.generate(lemma, allowed, flags | (bound << SYMBOL_BOUND_SHIFT))
            except LimitError:
                if not found:
                    raise
                break
            # Shorter forms came in earlier rounds, and stay ahead of longer ones of equal weight.
            seen = set(map(identity_of, found))
            found += [form for form in _filtered(forms, allowed) if identity_of(form) not in seen]
            if found and len(forms) >= ENOUGH_FORMS:
                break
        return by_weight(found)

    def analyze_or(
        self,
        word: str,
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], list[Reading]],
        /,
    ) -> list[Reading]:
        if allowed is None:
            return self._walker.analyze_or(word, allowed, flags, fallback)
        return super().analyze_or(word, allowed, flags, fallback)

    def analyze_many(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], list[Reading]],
        /,
    ) -> list[list[Reading]]:
        if allowed is None:
            return self._walker.analyze_many(words, allowed, flags, fallback)
        return super().analyze_many(words, allowed, flags, fallback)

    def lemmas(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], str],
        /,
    ) -> list[str]:
        if allowed is None:
            return self._walker.lemmas(words, allowed, flags, fallback)
        return super().lemmas(words, allowed, flags, fallback)

    def rows(
        self,
        words: Iterable[str],
        allowed: bytes | None,
        flags: int,
        fallback: Callable[[str], bytes],
        limit: int,
        /,
    ) -> bytes:
        if allowed is None:
            return self._walker.rows(words, allowed, flags, fallback, limit)
        return super().rows(words, allowed, flags, fallback, limit)


def _filtered(readings: list[Reading], allowed: bytes | None) -> list[Reading]:
    """Keep the readings that have the features which `allowed` was made for, if it names any."""
    return having(allowed.wanted, readings) if isinstance(allowed, AllowedSymbols) else readings
