"""Tie words that a dictionary lists apart, such as gerunds and comparatives, to their hosts."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from slovoform import features as feature_sets
from slovoform.features import Features, agrees, of_tag
from slovoform.grammar.paradigms import Link
from slovoform.lexicon.paradigms import Form, Inflection, Lexicon, Word, induce


def link_words(lexicon: Lexicon, links: Sequence[Link]) -> None:
    """The first link that finds a host for a word decides."""
    words, linked, merged = lexicon.words, set[int](), set[int]()
    gained: dict[int, list[Form]] = defaultdict(list)
    forms_with = functools.cache(functools.partial(_forms_with, lexicon))
    lemmas_with = functools.cache(functools.partial(_lemmas_with, lexicon))
    retagged = functools.cache(functools.partial(retag, lexicon))
    for link in links:
        for index, host_form in _candidates(link, lemmas_with(link.word), linked):
            word, hosts = words[index], forms_with(link.host).get(host_form, ())
            hosts = [host for host in hosts if _suits(link, lexicon, word, words[host])]
            if not hosts:
                continue
            linked.add(index)
            word = word._replace(number=retagged(word.number, link.features))
            if link.merges:
                merged.add(index)
                for host in hosts:
                    gained[host] += lexicon.forms(word)
            else:
                host_word = words[hosts[0]]
                words[index] = word._replace(base=host_word.base or lexicon.lemma(host_word))
    _extend(lexicon, gained)
    lexicon.words = [word for index, word in enumerate(words) if index not in merged]


def retag(lexicon: Lexicon, number: int, features: Features) -> int:
    """The class whose tags are those of this one, with `features` laid over them."""
    paradigm = lexicon.classes[number]
    inflections = tuple(
        item._replace(tag=feature_sets.spell(feature_sets.overlaid(of_tag(item.tag), features)))
        for item in paradigm.inflections
    )
    return lexicon.number_of(paradigm._replace(inflections=inflections))


def _candidates(
    link: Link, lemmas: Sequence[tuple[int, str]], linked: set[int]
) -> Iterator[tuple[int, str]]:
    before, star, after = link.spelt.partition("*")
    for index, lemma in lemmas:
        if lemma.endswith(after) and lemma.startswith(before) and index not in linked:
            middle = lemma[len(before) : len(lemma) - len(after)]
            if bool(middle) == bool(star):
                yield index, link.host_spelt.replace("*", middle)


def _suits(link: Link, lexicon: Lexicon, word: Word, host: Word) -> bool:
    """A word merges only with a host that it does not contradict, as in aspect."""
    own, hosts = (of_tag(lexicon.classes[w.number].inflections[0].tag) for w in (word, host))
    return word != host and not (
        link.merges
        and any(hosts.get(name, value) != value for name, value in own.items() - link.word.items())
    )


def _lemmas_with(lexicon: Lexicon, wanted: Features) -> list[tuple[int, str]]:
    fits = [agrees(wanted, of_tag(paradigm.inflections[0].tag)) for paradigm in lexicon.classes]
    return [(i, lexicon.lemma(word)) for i, word in enumerate(lexicon.words) if fits[word.number]]


def _forms_with(lexicon: Lexicon, wanted: Features) -> dict[str, list[int]]:
    fits = functools.cache(lambda tag: agrees(wanted, of_tag(tag)))
    cells = [
        [item for item in paradigm.inflections if fits(item.tag)] for paradigm in lexicon.classes
    ]
    found = defaultdict(list)
    for index, word in enumerate(lexicon.words):
        for _, prefix, ending in cells[word.number]:
            found[prefix + word.stem + ending].append(index)
    return found


def _extend(lexicon: Lexicon, gained: Mapping[int, Sequence[Form]]) -> None:
    @functools.cache
    def extended(number: int, more: tuple[Inflection, ...]) -> int:
        paradigm = lexicon.classes[number]
        inflections = tuple(dict.fromkeys(paradigm.inflections + more))
        return lexicon.number_of(paradigm._replace(inflections=inflections))

    for index, forms in gained.items():
        word = lexicon.words[index]
        if all(form.text.startswith(word.stem) for form in forms):
            more = tuple(Inflection(tag, "", text[len(word.stem) :]) for text, tag in forms)
            lexicon.words[index] = word._replace(number=extended(word.number, more))
        else:
            stem, paradigm = induce(lexicon.lemma(word), [*lexicon.forms(word), *forms])
            lexicon.words[index] = word._replace(stem=stem, number=lexicon.number_of(paradigm))
