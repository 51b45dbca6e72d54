"""Ask the lexicon what word formation needs to know of its words."""

import functools
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, Protocol

from slovoform.features import POS, agrees
from slovoform.formation.bases import takes_any, without_ending
from slovoform.grammar.formation import Formation, Model
from slovoform.readings import Reading

_CACHED_FAMILIES = 4096
"""A family costs one lookup for each suffix, and the same common bases come up again and again."""


class Paths(Protocol):
    """The transducer, as word formation sees it. The lookup layer provides it."""

    def known(self, word: str) -> list[Reading]:
        """The word's readings in the lexicon, best first."""

    def known_forms(self, lemma: str) -> list[Reading]:
        """The lemma's own forms in the lexicon."""

    def derived(self, word: str) -> list[Reading]:
        """Every path of the derived tiers that spells the word."""

    def derived_headwords(self, word: str) -> list[Reading]:
        """The paths of the derived tiers that spell the word, and have the tag of a lemma."""


class BaseSpellings(NamedTuple):
    """A lemma of the lexicon, as the models take it. All spellings are in lower case."""

    lemmas: set[str]
    """The lexicon's own spellings of the lemma that was asked for."""
    stems: set[str]
    """All that an affix may go on: the lemmas, and the stems that `stem of` allows."""
    parts_of_speech: set[str]


class KnownWords:
    """Looks up the lemmas, stems and derivatives that the lexicon has."""

    def __init__(self, paths: Paths, formation: Formation) -> None:
        self._paths = paths
        self._stem_rules = formation.stems
        self._suffixes = [model for model in formation.models if not model.prefix]
        self._cached_family = functools.lru_cache(_CACHED_FAMILIES)(self._find_family)

    def as_lemma(self, word: str) -> list[Reading]:
        """The readings in which a word is its own lemma, best first. Capitals do not count."""
        lemma = word.lower()
        return [reading for reading in self._paths.known(word) if reading.lemma.lower() == lemma]

    def with_stem(self, stem: str) -> Iterator[Reading]:
        """Yield the forms from which a `stem of` statement makes this stem."""
        for wanted, endings in self._stem_rules:
            for ending in endings:
                for form in self._paths.known(stem + ending):
                    if has_features(form, wanted):
                        yield form

    def as_base(self, lemma: str) -> BaseSpellings:
        """Find the spellings and parts of speech under which a lemma can be a base."""
        # Lookup matches a lemma loosely, so keep only the lemmas that are as long as this one.
        forms = [form for form in self._paths.known_forms(lemma) if len(form.lemma) == len(lemma)]
        lemmas = {form.lemma.lower() for form in forms}
        stems = lemmas.union(self._stems_of(forms))
        return BaseSpellings(lemmas, stems, {form.pos for form in forms})

    def _stems_of(self, forms: Sequence[Reading]) -> Iterator[str]:
        """Yield the stems that the `stem of` statements make of these forms."""
        for wanted, endings in self._stem_rules:
            for form in forms:
                if has_features(form, wanted):
                    stem = without_ending(form.text.lower(), endings)
                    if stem is not None:
                        yield stem

    def family(self, lemma: str) -> Mapping[str, str]:
        """Map each longer lemma that is spelt as this one with a suffix to that suffix."""
        return self._cached_family(lemma.lower())

    def _find_family(self, lemma: str) -> dict[str, str]:
        """Find a family. If several models spell one word, the last of them gives its suffix."""
        base = self.as_base(lemma)
        family = {}
        for word, model in spelt_by(self._suffixes, base.stems, base.parts_of_speech):
            if len(word) > len(lemma) and word not in base.lemmas and self.as_lemma(word):
                family[word] = model.strip
        return family


def has_features(reading: Reading, wanted: Mapping[str, str]) -> bool:
    """Tell whether a reading has the wanted features, among which may be its part of speech."""
    return agrees(wanted, {POS: reading.pos, **reading.features})


def spelt_by(
    models: Iterable[Model], stems: Iterable[str], parts_of_speech: Collection[str]
) -> Iterator[tuple[str, Model]]:
    """Yield each word that a model spells from one of a base's stems, with that model.

    They come in the order of the models, and then of the stems by their spelling.
    """
    sorted_stems = sorted(stems)
    for model in models:
        for stem in sorted_stems:
            if stem.endswith(model.add) and takes_any(model, parts_of_speech):
                yield model.applied_to(stem), model
