"""Tie words that a dictionary lists apart, such as gerunds and comparatives, to their hosts."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from slovoform import features as feature_sets
from slovoform.features import POS, Features, agrees, of_tag
from slovoform.grammar.paradigms import Becomes, Link
from slovoform.lexicon.paradigms import Form, Inflection, Lexicon, Word, induce


def link_words(lexicon: Lexicon, links: Sequence[Link]) -> None:
    """The first link that finds a host for a word decides, but for those that add a base."""
    words, linked, merged = lexicon.words, set[int](), set[int]()
    gained: dict[int, list[Form]] = defaultdict(list)
    forms_with = functools.cache(functools.partial(_forms_with, lexicon))
    lemmas_with = functools.cache(functools.partial(_lemmas_with, lexicon))
    retagged = functools.cache(functools.partial(retag, lexicon))
    for link in links:
        settled = set() if link.becomes is Becomes.ALSO_DERIVATIVE else linked
        for index, host_form in _candidates(link, lemmas_with(link.word), settled):
            word, hosts = words[index], forms_with(link.host).get(host_form, ())
            hosts = [host for host in hosts if _suits(link, lexicon, word, words[host])]
            if not hosts:
                continue
            if link.becomes is Becomes.VARIANT:
                gained[index] += _lacking(lexicon, word, [words[host] for host in hosts])
            elif link.becomes is Becomes.BORROWER:
                if not (forms := _borrowed(link, lexicon, word, [words[host] for host in hosts])):
                    continue
                gained[index] += forms
            elif link.becomes is Becomes.FORM:
                merged.add(index)
                word = word._replace(number=retagged(word.number, link.features))
                for host in hosts:
                    gained[host] += lexicon.forms(word)
            else:
                word = word._replace(number=retagged(word.number, link.features))
                based = [word._replace(base=base) for base in _bases(lexicon, hosts)]
                if link.becomes is Becomes.DERIVATIVE:
                    words[index] = based.pop(0)
                words += based
            linked.add(index)
    _extend(lexicon, gained)
    lexicon.words = [word for index, word in enumerate(words) if index not in merged]


def retag(lexicon: Lexicon, number: int, features: Features) -> int:
    """The class whose tags are those of this one, with `features` laid over them."""
    paradigm = lexicon.classes[number]
    inflections = tuple(
        Inflection(_overlaid(tag, features), prefix, ending)
        for tag, prefix, ending in paradigm.inflections
    )
    return lexicon.number_of(paradigm._replace(inflections=inflections))


@functools.lru_cache(4096)
def _overlaid(tag: str, features: Features) -> str:
    return feature_sets.spell(feature_sets.overlaid(of_tag(tag), features))


def _candidates(
    link: Link, lemmas: Mapping[str, list[tuple[int, str]]], linked: set[int]
) -> Iterator[tuple[int, str]]:
    before, star, after = link.spelt.partition("*")
    for index, lemma in lemmas[after[-1:]]:
        if lemma.endswith(after) and lemma.startswith(before) and index not in linked:
            middle = lemma[len(before) : len(lemma) - len(after)]
            if bool(middle) == bool(star) and lemma not in link.exceptions:
                yield index, link.host_spelt.replace("*", middle)


def _suits(link: Link, lexicon: Lexicon, word: Word, host: Word) -> bool:
    """A word shares its paradigm only with a host that it does not contradict, as in aspect."""
    if word == host:
        return False
    if link.becomes not in (Becomes.FORM, Becomes.VARIANT):
        return True
    own, hosts = (lexicon.classes[w.number].inflections for w in (word, host))
    if link.becomes is Becomes.VARIANT and not (_spellings(own) == 1 < _spellings(hosts)):
        return False
    features, host_features = of_tag(own[0].tag), of_tag(hosts[0].tag)
    unlinked = features.items() - link.word.items()
    return all(host_features.get(name, value) == value for name, value in unlinked)


def _spellings(inflections: Sequence[Inflection]) -> int:
    return len({item[1:] for item in inflections})


def _bases(lexicon: Lexicon, hosts: Sequence[int]) -> list[str]:
    """The first host's base or lemma, then the other bases that the same word has."""
    first, *others = (lexicon.words[host] for host in hosts)
    more = [word.base for word in others if word[:2] == first[:2] and word.base]
    return list(dict.fromkeys([first.base or lexicon.lemma(first), *more]))


def _lacking(lexicon: Lexicon, word: Word, hosts: Sequence[Word]) -> list[Form]:
    """The fullest host's forms, but for its own spelling of the lemma."""
    host = max(hosts, key=lambda host: len(lexicon.classes[host.number].inflections))
    lemma, filled = lexicon.lemma(host), {form.tag for form in lexicon.forms(word)}
    return [
        Form(lexicon.lemma(word) if text == lemma else text, tag)
        for text, tag in lexicon.forms(host)
        if tag not in filled
    ]


def _borrowed(link: Link, lexicon: Lexicon, word: Word, hosts: Sequence[Word]) -> list[Form]:
    own = of_tag(lexicon.classes[word.number].inflections[0].tag)
    return [
        Form(text, feature_sets.spell({**of_tag(tag), POS: own[POS]}))
        for host in hosts
        for text, tag in lexicon.forms(host)
        if agrees(link.features, of_tag(tag))
    ]


def _lemmas_with(lexicon: Lexicon, wanted: Features) -> dict[str, list[tuple[int, str]]]:
    """The places and lemmas of such words, by their last letter, and all of them under none."""
    fits = [agrees(wanted, of_tag(paradigm.inflections[0].tag)) for paradigm in lexicon.classes]
    lemmas = [(i, lexicon.lemma(word)) for i, word in enumerate(lexicon.words) if fits[word.number]]
    found = defaultdict(list)
    for item in lemmas:
        found[item[1][-1:]].append(item)
    return found | {"": lemmas}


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
