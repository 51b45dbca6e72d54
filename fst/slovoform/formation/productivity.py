"""Count how often each model of word formation leads from a word of a lexicon to another."""

import functools
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from slovoform.features import POS, Features, agrees, of_tag
from slovoform.grammar.formation import Formation, Model
from slovoform.lexicon.paradigms import Lexicon, ParadigmClass

SHORTEST_BASE, SHORTEST_STEM = 3, 2
CONTEXT = 2
"""A model's rate depends on this many letters of the base beside the affix."""
_SMOOTHING = 5.0
_NEGLIGIBLE = 5e-4
_FEWEST_EXPECTED = 3.0
"""Three letters are unpronounceable if chance would put them in this many lemmas, and none has."""


class Base(NamedTuple):
    spelling: str
    """The lemma, or another stem of the word."""
    lemma: str
    kind: Features
    """The features that any model asks about."""
    place: int
    """In the lexicon."""


def fits(wanted: Features, kind: Features) -> bool:
    """A word from a bare list has no part of speech, and fits any model."""
    return kind.get(POS, "X") == "X" or agrees(wanted, kind)


def bases_of(lexicon: Lexicon, formation: Formation) -> list[Base]:
    asked = {name for model in formation.models for name in (*model.word, *model.base)}

    @functools.cache
    def kind_of(tag: str) -> Features:
        return Features({n: value for n, value in of_tag(tag).items() if n in asked or n == POS})

    kinds = [kind_of(paradigm.inflections[0].tag) for paradigm in lexicon.classes]
    stems = [list(dict.fromkeys(_stem_endings(each, formation))) for each in lexicon.classes]
    return [
        Base(paradigm.lemma_prefix + word.stem + ending, lemma, kinds[word.number], index)
        for index, (word, paradigm) in enumerate(lexicon)
        if len(lemma := paradigm.lemma(word.stem)) >= SHORTEST_BASE
        for ending in stems[word.number]
    ]


def _stem_endings(paradigm: ParadigmClass, formation: Formation) -> Iterator[str]:
    yield paradigm.lemma_ending
    for wanted, endings in formation.stems:
        for tag, prefix, own in paradigm.inflections:
            if not prefix and agrees(wanted, of_tag(tag)):
                yield from [own.removesuffix(e) for e in endings if own.endswith(e)][:1]


def context(model: Model, spelling: str) -> str:
    """The letters beside the affix, the nearest first."""
    if model.prefix:
        return spelling[:1]
    return spelling[: len(spelling) - len(model.add)][: -CONTEXT - 1 : -1]


def _runs_of_letters(words: Iterable[str]) -> Counter[str]:
    """How often each run of one, two and three letters occurs."""
    text, runs = f" {' '.join(words)} ", Counter[str]()
    for (a, b, c), count in Counter(zip(text, text[1:], text[2:], strict=False)).items():
        for run in (a, a + b, a + b + c):
            runs[run] += count
    return runs


class _Affixes:
    """Finds the models whose affix and features a word has."""

    def __init__(self, models: Sequence[Model]) -> None:
        self._models = models
        self._starts = {m.prefix[:n] for m in models for n in range(len(m.prefix) + 1)}
        self._ends = {m.strip[n:] for m in models for n in range(len(m.strip) + 1)}
        self._with = functools.cache(self._find)

    def models_of(self, word: str, kind: Features) -> list[Model]:
        longest, start, end = len(word) - SHORTEST_STEM, 0, 0
        while start < longest and word[: start + 1] in self._starts:
            start += 1
        while end < longest and word[-end - 1 :] in self._ends:
            end += 1
        return self._with("", word[len(word) - end :], kind) + self._with(word[:start], None, kind)

    def _find(self, start: str, end: str | None, kind: Features) -> list[Model]:
        if end is None:
            found = [m for m in self._models if m.prefix and start.startswith(m.prefix)]
        else:
            found = [m for m in self._models if not m.prefix and end.endswith(m.strip)]
        return [model for model in found if fits(model.word, kind)]


class Productivity:
    def __init__(self, bases: Sequence[Base], formation: Formation) -> None:
        self.pairs: dict[str, set[tuple[str, str]]] = defaultdict(set)
        """For each model's name, the words of the lexicon that it gives, with their bases."""
        self.roots: dict[str, int] = {}
        """For a word that is a shorter one with a suffix, how many letters precede the suffix."""
        self._hits: Counter[tuple[str, str]] = Counter()
        self._chances: Counter[tuple[str, str]] = Counter()
        self._runs = _runs_of_letters({base.lemma for base in bases})
        self._count_chances(bases, formation.models)
        self._count_hits(bases, formation)

    def chances(self, model: Model) -> int:
        return self._chances[model.name, ""]

    def rate(self, model: Model) -> float:
        """The share of the fitting bases whose derivative is in the lexicon."""
        return (self._hits[model.name, ""] + 0.5) / (self.chances(model) + 1)

    def weight(self, model: Model, letters: str) -> float | None:
        """-log of the rate beside these letters, or None if the model keeps away from them."""
        if not model.prefix and not self._is_pronounceable(letters[::-1] + model.strip[:2]):
            return None
        rate, hits = self.rate(model), 0
        for length in range(1, len(letters) + 1):
            key = model.name, letters[:length]
            hits = self._hits[key]
            rate = (hits + _SMOOTHING * rate) / (self._chances[key] + _SMOOTHING)
        return -math.log(min(rate, 1.0)) if hits or rate > _NEGLIGIBLE else None

    def _is_pronounceable(self, letters: str) -> bool:
        runs = self._runs
        return all(
            runs[a + b + c] or runs[a + b] * runs[b + c] <= _FEWEST_EXPECTED * runs[b]
            for a, b, c in zip(letters, letters[1:], letters[2:], strict=False)
        )

    def _count_chances(self, bases: Sequence[Base], models: Sequence[Model]) -> None:
        starts = Counter([(base.kind, base.lemma[0]) for base in bases if base[0] == base[1]])
        for (kind, letter), count in starts.items():
            for model in models:
                if model.prefix and fits(model.base, kind):
                    self._add(self._chances, model, letter, count)
        by_ending = defaultdict(list)
        for model in models:
            if not model.prefix:
                by_ending[model.add].append(model)
        for length in {len(add) for add in by_ending}:
            tails = [(base.kind, base.spelling[-length - CONTEXT :]) for base in bases]
            fitting = functools.cache(
                lambda kind, add: [model for model in by_ending[add] if fits(model.base, kind)]
            )
            for (kind, tail), count in Counter(tails).items():
                if (add := tail[len(tail) - length :]) in by_ending and len(add) == length:
                    for model in fitting(kind, add):
                        self._add(self._chances, model, context(model, tail), count)

    def _count_hits(self, bases: Sequence[Base], formation: Formation) -> None:
        spelt, underived = defaultdict(list), set(formation.underived)
        for base in bases:
            spelt[base.spelling].append(base)
        is_fit, models_of = functools.cache(fits), _Affixes(formation.models).models_of
        for word, kind in dict.fromkeys((base.lemma, base.kind) for base in bases):
            for model in models_of(word, kind) if word not in underived else ():
                for base in spelt.get(model.base_of(word), ()):
                    if (
                        is_fit(model.base, base.kind)
                        and word != base.lemma
                        and (not model.prefix or base.spelling == base.lemma)
                        and word not in model.exceptions
                        and (word, base.lemma) not in self.pairs[model.name]
                    ):
                        self.pairs[model.name].add((word, base.lemma))
                        self._add(self._hits, model, context(model, base.spelling), 1)
                        if not model.prefix and len(base.lemma) < len(word):
                            kept = len(word) - len(model.strip)
                            self.roots[word] = max(kept, self.roots.get(word, 0))

    @staticmethod
    def _add(counts: Counter[tuple[str, str]], model: Model, letters: str, count: int) -> None:
        for length in range(len(letters) + 1):
            counts[model.name, letters[:length]] += count
