"""Lookup in transducers whose features are spread along their paths, or that have cycles.

No single label tells whether such a path has the features that were asked for, so the walker only
leaves out what is sure to be wrong, and its results are sifted here.
"""

from collections.abc import Callable, Iterable

from slovoform.conventions import Conventions
from slovoform.errors import LimitError
from slovoform.features import CLEARED, NEXT_WORD, POS, Features, agrees, of_tag
from slovoform.labels import FIRST_SYMBOL, Kind, LabelTable
from slovoform.lookup import inflection
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import SYMBOL_BOUND
from slovoform.lookup.walker.word_by_word import WordByWord
from slovoform.readings import Reading

ENOUGH_FORMS = 1000
"""Of an endless paradigm, longer forms are added until there are so many."""
_BOUNDS = (*range(2, 17), 20, 24, 32, 48, 64)
"""On the morphemes and features of a form, round by round."""


def is_open_ended(labels: LabelTable, conventions: Conventions) -> bool:
    return conventions.is_cyclic or Kind.FEATURE in labels.kinds


class Allowed(bytes):
    """A byte for each symbol, which is 0 if no path with that symbol has the `wanted` features."""

    wanted: Features


def allowed_for(wanted: Features, labels: LabelTable, conventions: Conventions) -> Allowed:
    marks = bytearray(b"\1" * len(labels.texts))
    tags = [label - FIRST_SYMBOL for label in labels.of_kind(Kind.TAG)]
    for symbol in [*tags, *conventions.settled_features]:
        items = [i for i in labels.texts[symbol].split("|") if i not in (CLEARED, NEXT_WORD)]
        own = {name: value for item in items for name, value in of_tag(item).items()}
        marks[symbol] = agrees({name: wanted[name] for name in own if name in wanted}, own)
    allowed = Allowed(marks)
    allowed.wanted = wanted
    return allowed


class Sifted(WordByWord):
    """A batch with no hints needs no sifting, and goes straight to the walker."""

    def __init__(self, walker: Walker, is_cyclic: bool) -> None:
        self._walker, self._is_cyclic = walker, is_cyclic

    def analyze(self, word: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        unsifted = None if isinstance(allowed, Allowed) else allowed
        return _sifted(self._walker.analyze(word, unsifted, flags), allowed)

    def generate(self, lemma: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        if not self._is_cyclic:
            return _nearest_first(
                _sifted(self._walker.generate(lemma, allowed, flags), allowed), allowed
            )
        found: list[Reading] = []
        for bound in _BOUNDS:
            try:
                forms = self._walker.generate(lemma, allowed, flags | bound << SYMBOL_BOUND)
            except LimitError:
                if not found:
                    raise
                break
            # Shorter forms came in earlier rounds, and stay ahead of longer ones of equal weight.
            seen = {form[:4] for form in found}
            found += [form for form in _sifted(forms, allowed) if form[:4] not in seen]
            if found and len(forms) >= ENOUGH_FORMS:
                break
        return _nearest_first(sorted(found, key=lambda form: form.weight), allowed)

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


def _sifted(readings: list[Reading], allowed: bytes | None) -> list[Reading]:
    if not isinstance(allowed, Allowed):
        return readings
    return [item for item in readings if agrees(allowed.wanted, inflection.tag_of(item))]


def _nearest_first(forms: list[Reading], allowed: bytes | None) -> list[Reading]:
    """Of equal weights, a form with just the wanted features comes before one with a clitic too."""
    if isinstance(allowed, Allowed) and allowed.wanted.keys() - {POS}:
        forms.sort(key=lambda form: (form.weight, len(form.features)))
    return forms
