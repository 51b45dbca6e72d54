"""Gather a grammar's paradigm lexicon, and the evidence for its weights."""

import dataclasses
import functools
import itertools
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence

from slovoform.conventions import Conventions
from slovoform.errors import GrammarError, Problem
from slovoform.features import Features
from slovoform.grammar.model import Grammar
from slovoform.grammar.paradigms import Observation, Package
from slovoform.importers.pymorphy import dictionary as pymorphy
from slovoform.lexicon import from_dictionary, from_tables, word_links
from slovoform.lexicon.paradigms import Form, Lexicon, Weights, Word, listed_weights

_PACKAGE_SIGHTINGS = 10.0
"""A package gives P(tag | word) with no counts; this many are assumed behind each word."""


def assemble(grammar: Grammar) -> tuple[Lexicon, list[Observation]]:
    lexicon, observations = Lexicon(), list(grammar.paradigms.observations)
    for package in grammar.paradigms.packages:
        observations += _tag_probabilities(
            package, from_dictionary.import_package(package, lexicon)
        )
        word_links.link_words(lexicon, package.links)
    # A dictionary may hold characters that lookup reads as others, such as a curly apostrophe.
    folds = str.maketrans(grammar.conventions.folds)
    lexicon.words = [
        word if word.stem.isalpha() else word._replace(stem=word.stem.translate(folds))
        for word in lexicon.words
    ]
    if grammar.paradigms.stored is not None:
        return grammar.paradigms.stored.tidied(), observations
    letters = set(grammar.alphabet)
    for language, size in grammar.paradigms.vocabularies.items():
        for word in itertools.islice(_frequencies(grammar, language), size):
            if word.isalpha() and letters.issuperset(word):
                lexicon.add(word, [Form(word, "")])
    conventions = conventions_of(grammar)
    from_tables.add_entries(
        lexicon, grammar.paradigms.entries, conventions, models_in(lexicon, conventions)
    )
    return lexicon.tidied(), observations


def models_in(lexicon: Lexicon, conventions: Conventions) -> from_tables.Models:
    """Finds the words with a lemma, among those that the lexicon has now."""
    words, folding = list(lexicon.words), conventions.folding()

    @functools.cache
    def by_stem() -> tuple[list[int], list[str]]:
        """The places of the words, and their stems, in order. This needs no new strings."""
        stems = [word.stem for word in words]
        places = sorted(range(len(words)), key=stems.__getitem__)
        return places, [stems[place] for place in places]

    @functools.cache
    def affixes() -> set[tuple[str, str]]:
        return {(paradigm.lemma_prefix, paradigm.lemma_ending) for paradigm in lexicon.classes}

    @functools.cache
    def words_with(lemma: str) -> list[Word]:
        (places, stems), found = by_stem(), set[int]()
        for prefix, ending in affixes():
            if lemma.endswith(ending) and lemma.startswith(prefix):
                stem = lemma[len(prefix) : len(lemma) - len(ending)]
                found.update(places[bisect_left(stems, stem) : bisect_right(stems, stem)])
        return [words[place] for place in sorted(found) if lexicon.lemma(words[place]) == lemma]

    return lambda lemma: list(map(lexicon.forms, words_with(lemma.translate(folding))))


def conventions_of(grammar: Grammar, lexicon: Lexicon | None = None) -> Conventions:
    """What the archive is to tell lookup. The alphabet takes in whatever the lexicon uses."""
    letters = set(lexicon.letters() if lexicon else ()) - set(grammar.alphabet)
    return dataclasses.replace(
        grammar.conventions,
        alphabet=grammar.alphabet + "".join(sorted(letters)),
        inflecting={
            pos: list(kind.inflecting)
            for kind in grammar.paradigms.types
            for pos in kind.parts_of_speech
        },
    )


def weigh(grammar: Grammar, lexicon: Lexicon, observations: Sequence[Observation]) -> Weights:
    language, conventions = grammar.paradigms.frequencies, conventions_of(grammar)
    if not language and not observations:
        return listed_weights(lexicon)
    from slovoform.lexicon.weight_estimation import estimate

    folding = conventions.folding()
    folded = [
        item._replace(word=item.word.translate(folding), lemma=item.lemma.translate(folding))
        for item in observations
    ]
    frequencies = _frequencies(grammar, language) if language else {}
    links = [link for package in grammar.paradigms.packages for link in package.links]
    return estimate(lexicon, frequencies, folded, conventions, links)


def _frequencies(grammar: Grammar, language: str) -> dict[str, float]:
    import wordfreq

    if language not in (known := wordfreq.available_languages()):
        hint = f"Choose from: {', '.join(sorted(known))}."
        raise GrammarError([Problem(grammar.place, f"wordfreq has no {language!r}", hint)])
    frequencies: dict[str, float] = wordfreq.get_frequency_dict(language)
    # It would keep 100 MB for as long as the process lives.
    wordfreq.get_frequency_dict.cache_clear()
    wordfreq.get_frequency_list.cache_clear()
    return frequencies


def _tag_probabilities(
    package: Package, became: Mapping[frozenset[str], set[str]]
) -> Iterator[Observation]:
    tags_of = functools.cache(lambda tag: frozenset(became.get(pymorphy.split_tags(tag), ())))
    nothing = Features()
    for word, tag, probability in pymorphy.tag_probabilities(package.name):
        if tags := tags_of(tag):
            yield Observation(word, "", nothing, probability * _PACKAGE_SIGHTINGS, tags)
