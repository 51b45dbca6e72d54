"""Gather a grammar's paradigm lexicon from all its sources, and weigh it."""

import dataclasses
import functools
import itertools
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.errors import GrammarError, Problem
from slovoform.features import Features
from slovoform.grammar.model import Grammar
from slovoform.grammar.paradigms import Observation, Package
from slovoform.importers.pymorphy import dictionary as pymorphy
from slovoform.lexicon import from_dictionary, from_tables, word_links
from slovoform.lexicon.paradigms import Form, Lexicon, LexiconWord, Weights, listed_weights

_PACKAGE_COUNTS = 10.0
"""A package gives P(tag | word) with no counts. This many uses are assumed behind each word, which
is enough to outweigh the model."""


def assemble(grammar: Grammar) -> tuple[Lexicon, list[Observation]]:
    """Build a grammar's lexicon, and collect the observations that its weights will rest on."""
    sources = grammar.paradigms
    lexicon = Lexicon()
    observations = list(sources.observations)
    for package in sources.packages:
        tag_mapping = from_dictionary.import_package(package, lexicon)
        observations += _package_observations(package, tag_mapping)
        word_links.link_words(lexicon, package.links)
    if sources.stored is not None:
        # A store's words take the place of all others. The packages still give observations.
        return sources.stored.tidied(), observations

    lexicon = lexicon.folded(grammar.conventions.folds)
    _add_vocabularies(lexicon, grammar)
    conventions = conventions_of(grammar)
    from_tables.add_entries(lexicon, sources.entries, conventions, models_in(lexicon, conventions))
    return lexicon.tidied(), observations


def models_in(lexicon: Lexicon, conventions: Conventions) -> from_tables.ModelFinder:
    """Make a function that finds the words with a lemma, among those that the lexicon has now."""
    index = _LemmaIndex(lexicon)
    folding = conventions.folding()

    def models(lemma: str) -> list[list[Form]]:
        return [lexicon.forms(word) for word in index.words_with(lemma.translate(folding))]

    return models


def conventions_of(grammar: Grammar, lexicon: Lexicon | None = None) -> Conventions:
    """Complete the conventions that the archive will give to lookup.

    The alphabet gains any other characters that the lexicon uses.
    """
    used_letters = lexicon.letters() if lexicon else set()
    further_letters = sorted(used_letters - set(grammar.alphabet))
    inflecting = {}
    for paradigm_type in grammar.paradigms.types:
        for pos in paradigm_type.parts_of_speech:
            inflecting[pos] = list(paradigm_type.inflecting)
    return dataclasses.replace(
        grammar.conventions,
        alphabet=grammar.alphabet + "".join(further_letters),
        inflecting=inflecting,
    )


def weigh(grammar: Grammar, lexicon: Lexicon, observations: Sequence[Observation]) -> Weights:
    """Estimate the lexicon's weights, or with no frequencies or counts take them as listed."""
    language = grammar.paradigms.frequencies
    if not language and not observations and not grammar.paradigms.variants:
        return listed_weights(lexicon)
    # Imported here, as it needs numpy and most small grammars do not.
    from slovoform.lexicon.weights.estimation import estimate

    conventions = conventions_of(grammar)
    folding = conventions.folding()
    variants = [
        item._replace(observations=_folded(item.observations, folding))
        for item in grammar.paradigms.variants
    ]
    frequencies = _frequencies(grammar, language) if language else {}
    links = [link for package in grammar.paradigms.packages for link in package.links]
    folded_observations = _folded(observations, folding)
    return estimate(lexicon, frequencies, folded_observations, conventions, links, variants)


def _folded(observations: Sequence[Observation], folding: Mapping[int, str]) -> list[Observation]:
    """Spell the observed words and lemmas in the grammar's own small letters."""
    return [
        item._replace(word=item.word.translate(folding), lemma=item.lemma.translate(folding))
        for item in observations
    ]


class _SortedStems(NamedTuple):
    """Parallel lists: the stems in sorted order, and the place of each one's word."""

    stems: list[str]
    places: list[int]


class _LemmaIndex:
    """Finds words by lemma. It is built at the first question, as many grammars ask none.

    It searches among the stems, so that it need not spell and keep every lemma.
    """

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._words = list(lexicon.words)
        self.words_with = functools.cache(self._find_words_with)

    def _find_words_with(self, lemma: str) -> list[LexiconWord]:
        """Find the words with this lemma, in the order of the lexicon."""
        stems, places = self._sorted_stems
        found: set[int] = set()
        for prefix, ending in self._lemma_affixes:
            if lemma.endswith(ending) and lemma.startswith(prefix):
                stem = lemma[len(prefix) : len(lemma) - len(ending)]
                found.update(places[bisect_left(stems, stem) : bisect_right(stems, stem)])
        candidates = [self._words[place] for place in sorted(found)]
        return [word for word in candidates if self._lexicon.lemma(word) == lemma]

    @functools.cached_property
    def _sorted_stems(self) -> _SortedStems:
        stems = [word.stem for word in self._words]
        places = sorted(range(len(stems)), key=stems.__getitem__)
        return _SortedStems([stems[place] for place in places], places)

    @functools.cached_property
    def _lemma_affixes(self) -> set[tuple[str, str]]:
        """The pairs of a prefix and an ending that any class puts around a stem in its lemma."""
        classes = self._lexicon.classes
        return {(paradigm.lemma_prefix, paradigm.lemma_ending) for paradigm in classes}


def _add_vocabularies(lexicon: Lexicon, grammar: Grammar) -> None:
    """Add the commonest words of the languages that the grammar names, with no features."""
    letters = set(grammar.alphabet)
    for language, size in grammar.paradigms.vocabularies.items():
        for word in itertools.islice(_frequencies(grammar, language), size):
            if word.isalpha() and letters.issuperset(word):
                lexicon.add(word, [Form(word, "")])


def _frequencies(grammar: Grammar, language: str) -> dict[str, float]:
    """Read wordfreq's list for a language, the commonest word first."""
    import wordfreq

    languages = wordfreq.available_languages()
    if language not in languages:
        hint = f"Choose from: {', '.join(sorted(languages))}."
        raise GrammarError([Problem(grammar.place, f"wordfreq has no {language!r}", hint)])
    frequencies: dict[str, float] = wordfreq.get_frequency_dict(language)
    # Its caches would keep 100 MB for as long as the process lives.
    wordfreq.get_frequency_dict.cache_clear()
    wordfreq.get_frequency_list.cache_clear()
    return frequencies


def _package_observations(
    package: Package, tag_mapping: from_dictionary.TagMapping
) -> Iterator[Observation]:
    """Turn a package's P(tag | word) into observations with the lexicon's tags."""

    @functools.cache
    def own_tags(package_tag: str) -> frozenset[str]:
        return frozenset(tag_mapping.get(pymorphy.split_tags(package_tag), ()))

    no_lemma = ""
    no_features = Features()
    for word, package_tag, probability in pymorphy.tag_probabilities(package.name):
        tags = own_tags(package_tag)
        if tags:
            yield Observation(word, no_lemma, no_features, probability * _PACKAGE_COUNTS, tags)
