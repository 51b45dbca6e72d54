"""Count how often each model of word formation leads from a word of a lexicon to another."""

import functools
import itertools
import math
import operator
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.features import POS, Features, agrees, of_tag
from slovoform.grammar.formation import Formation, Model
from slovoform.lexicon.paradigms import Lexicon, ParadigmClass
from slovoform.strings import longest_tail

SHORTEST_BASE, SHORTEST_STEM = 3, 2
CONTEXT = 2
"""A model's rate depends on this many letters of the base beside the affix."""
_LETTER_BITS = 21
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
    stems = [list(dict.fromkeys(_stem_endings(each, formation)))[1:] for each in lexicon.classes]
    bases = []
    for index, (word, paradigm) in enumerate(lexicon):
        if len(lemma := paradigm.lemma(word.stem)) >= SHORTEST_BASE:
            kind = kinds[word.number]
            bases.append(Base(lemma, lemma, kind, index))
            for ending in stems[word.number]:
                bases.append(Base(paradigm.lemma_prefix + word.stem + ending, lemma, kind, index))
    return bases


def by_kind(bases: Iterable[Base]) -> dict[Features, list[Base]]:
    """Features are slow to hash, so loops over many bases take one kind at a time."""
    groups: dict[Features, list[Base]] = defaultdict(list)
    for kind, run in itertools.groupby(bases, operator.attrgetter("kind")):
        groups[kind] += run
    return groups


def _stem_endings(paradigm: ParadigmClass, formation: Formation) -> Iterator[str]:
    """The lemma's own comes first."""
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
    import numpy as np

    codes = np.frombuffer(f" {' '.join(words)} ".encode("utf-32-le"), "<u4").astype(np.int64)
    triples = codes[:-2] << 2 * _LETTER_BITS | codes[1:-1] << _LETTER_BITS | codes[2:]
    runs = Counter[str]()
    for triple, count in np.column_stack(np.unique(triples, return_counts=True)).tolist():
        a, b, c = (chr((triple >> place * _LETTER_BITS) % 2**_LETTER_BITS) for place in (2, 1, 0))
        for run in (a, a + b, a + b + c):
            runs[run] += count
    return runs


class _Affixes:
    """Finds the models whose affix a word has."""

    def __init__(self, models: Sequence[Model]) -> None:
        self._starts = {m.prefix[:n] for m in models for n in range(len(m.prefix) + 1)}
        self._ends = {m.strip[n:] for m in models for n in range(len(m.strip) + 1)}
        self._starting = functools.cache(
            lambda start: [m for m in models if m.prefix and start.startswith(m.prefix)]
        )
        self._ending = functools.cache(
            lambda end: [m for m in models if not m.prefix and end.endswith(m.strip)]
        )

    def models_of(self, word: str) -> list[Model]:
        longest, start = len(word) - SHORTEST_STEM, 0
        while start < longest and word[: start + 1] in self._starts:
            start += 1
        end = longest_tail(word[SHORTEST_STEM:], self._ends)
        return self._ending(word[len(word) - end :]) + self._starting(word[:start])


class Productivity:
    def __init__(self, bases: Sequence[Base], formation: Formation) -> None:
        self.pairs: dict[str, set[tuple[str, str]]] = defaultdict(set)
        """For each model's name, the words of the lexicon that it gives, with their bases."""
        self.roots: dict[str, int] = {}
        """For a word that is a shorter one with a suffix, how many letters precede the suffix."""
        # By a model's name, and then by the letters beside its affix.
        self._hits: dict[str, Counter[str]] = {}
        self._chances: dict[str, Counter[str]] = {}
        self._runs = _runs_of_letters({base.lemma for base in bases})
        kinds = by_kind(bases)
        self._count_chances(kinds, formation.models)
        self._count_hits(kinds, formation)

    def chances(self, model: Model) -> int:
        return self._chances[model.name][""]

    def rate(self, model: Model) -> float:
        """The share of the fitting bases whose derivative is in the lexicon."""
        return (self._hits[model.name][""] + 0.5) / (self.chances(model) + 1)

    def weight(self, model: Model, letters: str) -> float | None:
        """-log of the rate beside these letters, or None if the model keeps away from them."""
        if not model.prefix and not self._is_pronounceable(letters[::-1] + model.strip[:2]):
            return None
        rate, hits = self.rate(model), 0
        for length in range(1, len(letters) + 1):
            hits = self._hits[model.name].get(letters[:length], 0)
            chances = self._chances[model.name].get(letters[:length], 0)
            rate = (hits + _SMOOTHING * rate) / (chances + _SMOOTHING)
        return -math.log(min(rate, 1.0)) if hits or rate > _NEGLIGIBLE else None

    def _is_pronounceable(self, letters: str) -> bool:
        runs = self._runs
        for at in range(len(letters) - 2):
            if (run := letters[at : at + 3]) not in runs:
                if runs[run[:2]] * runs[run[1:]] > _FEWEST_EXPECTED * runs[run[1]]:
                    return False
        return True

    def _count_chances(self, kinds: Mapping[Features, list[Base]], models: Sequence[Model]) -> None:
        suffixes = [model for model in models if not model.prefix]
        starts = {
            kind: Counter([base.lemma[0] for base in bases if base.spelling == base.lemma])
            for kind, bases in kinds.items()
        }
        before = {
            kind: _contexts(bases, {model.add for model in suffixes if fits(model.base, kind)})
            for kind, bases in kinds.items()
        }

        @functools.cache
        def chances(wanted: Features, ending: str | None) -> Counter[str]:
            found = Counter[str]()
            for kind in filter(functools.partial(fits, wanted), kinds):
                found.update(starts[kind] if ending is None else before[kind][ending])
            return _with_shorter_contexts(found)

        self._chances = {m.name: chances(m.base, None if m.prefix else m.add) for m in models}

    def _count_hits(self, kinds: Mapping[Features, list[Base]], formation: Formation) -> None:
        found = {model.name: Counter[str]() for model in formation.models}
        spelt: dict[str, tuple[tuple[str, int], ...]] = {}
        underived = set(formation.underived)
        fitting_kinds = {
            model.name: {number for number, kind in enumerate(kinds) if fits(model.base, kind)}
            for model in formation.models
        }
        for number, bases in enumerate(kinds.values()):
            for base in bases:
                spelt[base.spelling] = (*spelt.get(base.spelling, ()), (base.lemma, number))
        for kind, bases in kinds.items():
            models_of = _Affixes([m for m in formation.models if fits(m.word, kind)]).models_of
            for word in dict.fromkeys([base.lemma for base in bases]):
                for model in models_of(word) if word not in underived else ():
                    for lemma, number in spelt.get(spelling := model.base_of(word), ()):
                        if (
                            number in fitting_kinds[model.name]
                            and word != lemma
                            and (not model.prefix or spelling == lemma)
                            and word not in model.exceptions
                            and (word, lemma) not in self.pairs[model.name]
                        ):
                            self.pairs[model.name].add((word, lemma))
                            found[model.name][context(model, spelling)] += 1
                            if not model.prefix and len(lemma) < len(word):
                                kept = len(word) - len(model.strip)
                                self.roots[word] = max(kept, self.roots.get(word, 0))
        self._hits = {name: _with_shorter_contexts(own) for name, own in found.items()}


def _contexts(bases: Sequence[Base], endings: set[str]) -> dict[str, Counter[str]]:
    """For each ending, how often these letters stand before it, the nearest first."""
    found = {ending: Counter[str]() for ending in endings}
    tails = {ending[at:] for ending in endings for at in range(len(ending))}
    spellings = [base.spelling for base in bases]
    ends = Counter([text[-longest_tail(text, tails) - CONTEXT :] for text in spellings])
    for end, count in ends.items():
        for cut in range(len(end) + 1):
            if end[cut:] in found:
                found[end[cut:]][end[:cut][: -CONTEXT - 1 : -1]] += count
    return found


def _with_shorter_contexts(found: Counter[str]) -> Counter[str]:
    """What is seen in a context counts for its beginnings too."""
    counts = Counter[str]()
    for letters, count in found.items():
        for length in range(len(letters) + 1):
            counts[letters[:length]] += count
    return counts
