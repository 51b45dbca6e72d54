"""Keep in generation what the headword has, where the caller did not ask to change it."""

import operator
from collections.abc import Callable, Sequence

from slovoform.conventions import Conventions
from slovoform.features import Features, agrees
from slovoform.lookup.inflection import tag_of, word_of
from slovoform.lookup.requests import Request
from slovoform.lookup.tokens.reader import TokenReader
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import EVERY_TIER, FIRST_TIER
from slovoform.readings import Reading
from slovoform.strings import shared_length

CHANGE_COST = 8.0
"""For each feature that changes unasked. It is more than the cells of one word differ by."""
_SLIGHT = 0.25
"""The share of that cost which settles a near tie."""
_KNOWN = ("lexicon", "rule")
_Kept = Sequence[tuple[str, str | None]]
_weight = operator.itemgetter(5)
_new = tuple.__new__


class Headwords:
    def __init__(self, walker: Walker, tokens: TokenReader, conventions: Conventions) -> None:
        self._walker, self._tokens, self._conventions = walker, tokens, conventions

    def nearest_first(self, forms: list[Reading], kept: _Kept) -> list[Reading]:
        """Add the cost of each change. A word with no singular, say, pays none for its plural."""
        inflecting = self._conventions.inflecting
        counts, words, least = list[float](), list[object](), dict[object, float]({None: 0})
        for form in forms:
            _, lemma, pos, features, base, _, source, _ = form
            # A word that is formed from the lemma differs from it even in what it cannot change.
            is_formed = base is not None and base != lemma and source in _KNOWN
            changes, fixed = 0.0, ""
            for name, value in kept:
                if (own := features.get(name, value)) == value:
                    continue
                if is_formed or name in inflecting.get(pos, features):
                    changes += 1
                else:
                    fixed += f"|{own}"
            key = None if is_formed else (lemma, pos, fixed)
            least[key] = min(changes, least.get(key, changes))
            if fixed and form.text.istitle() and form.text.lower() == lemma.lower():
                changes += self._beside_counterpart(form, forms, kept)
            counts.append(changes)
            words.append(key)
        if not any(counts):
            return forms
        changed = zip(forms, counts, words, strict=True)
        return sorted([_heavier(form, n - least[word]) for form, n, word in changed], key=_weight)

    def with_others(
        self,
        typed: str,
        request: Request,
        found: list[Reading],
        forms_of: Callable[[str, Request], list[Reading]],
    ) -> list[Reading]:
        """What was given for a lemma may be the plural or the feminine of a known one."""
        if not self._conventions.headword:
            return found
        if found and found[0].source == "lexicon" and found[0].lemma.lower() == typed.lower():
            if found[0].lemma.islower() or not typed.islower():
                return found
        if found and found[0].base == typed and self._has_lemma(typed, found[0].pos):
            return found  # An adverb's own comparative, though an adjective is spelt like it.
        word, forms = self._tokens.cleaned(typed), []
        for head in self._heads(word, request):
            fitting = forms_of(self._tokens.in_case_of(head.lemma, word), request)
            forms += self._forms_from(head, request.wanted, fitting)
        if not forms:
            return found
        forms += [f for f in found if f.source in _KNOWN or request.flags & EVERY_TIER]
        best: dict[tuple[object, ...], Reading] = {}
        for form in sorted(forms, key=_weight):
            best.setdefault(form[:4], form)
        return list(best.values())

    def _has_lemma(self, lemma: str, pos: str) -> bool:
        readings = self._walker.analyze(lemma, None, FIRST_TIER)
        return any(reading[1:3] == (lemma, pos) for reading in readings)

    def _beside_counterpart(self, form: Reading, forms: Sequence[Reading], kept: _Kept) -> float:
        """An unchanging name yields to the usual one of a pair: a woman's surname to a man's."""
        for kind in self._conventions.counterparts:
            for other in forms:
                if other.lemma == form.text and agrees(kind, tag_of(other)):
                    if all(other.features.get(name, value) == value for name, value in kept):
                        return 1.0 if agrees(kind, tag_of(form)) else _SLIGHT
        return 0.0

    def _heads(self, word: str, request: Request) -> list[Reading]:
        """The readings that may be given for a lemma, unless such a word has this very lemma."""
        conventions, by_word = self._conventions, dict[object, Reading]()
        for reading in self._tokens.known(word, request):
            is_lemma = reading.text.lower() == reading.lemma.lower()
            if not is_lemma and agrees(conventions.headword, tag_of(reading)):
                by_word.setdefault(word_of(reading, conventions), reading)
        heads = list(by_word.values())
        if not heads or heads[0].source == "guess":
            return heads
        forms = self._walker.generate(word, None, FIRST_TIER)
        taken = {form.pos for form in forms if form.lemma.lower() == word.lower()}
        return [head for head in heads if head.pos not in taken]

    def _forms_from(self, head: Reading, wanted: Features, forms: list[Reading]) -> list[Reading]:
        conventions = self._conventions
        word, inflecting = word_of(head, conventions), conventions.inflecting.get(head.pos, ())
        kept = [
            (name, value)
            for name, value in (conventions.headword_defaults | head.features).items()
            if name not in wanted and name in inflecting
        ]
        # Another word may alone have what is wanted, as a comparative has its degree.
        own = [form for form in forms if word_of(form, conventions) == word] or [
            form for form in forms if form.base == head.lemma != form.lemma
        ]
        # Of the rivals in a cell, the one on the stem that was given comes first.
        whole = self._walker.generate(head.lemma, None, FIRST_TIER)
        has_rival = len({form.text for form in whole if form[2:4] == head[2:4]}) > 1
        distances = [_distance(form.text.lower(), head.text.lower(), has_rival) for form in own]
        nearest: dict[Features, tuple[int, ...]] = {}
        for form, distance in zip(own, distances, strict=True):
            nearest[form.features] = min(distance, nearest.get(form.features, distance))
        return [
            _heavier(
                form,
                sum(form.features.get(name, value) != value for name, value in kept)
                + (distance > nearest[form.features]) / 2,
            )
            for form, distance in zip(own, distances, strict=True)
        ]


def _distance(form: str, head: str, by_length: bool) -> tuple[int, ...]:
    """The last letter of the headword is an ending. Stems that begin alike differ in length."""
    shared, longer = shared_length(form, head[:-1]), len(form) - len(head)
    return (-shared, longer < 0, abs(longer)) if by_length else (-shared,)


def _heavier(form: Reading, changes: float) -> Reading:
    if not changes:
        return form
    return _new(Reading, (*form[:5], round(form[5] + CHANGE_COST * changes, 4), *form[6:]))
