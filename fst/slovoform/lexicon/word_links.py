"""Tie words that a dictionary lists apart, such as gerunds and comparatives, to their hosts.

A link has two patterns that share a `*`. With `*er` and `*`, the word "taller" finds its host
"tall". `Becomes` lists what a link may then make of the word.
"""

import functools
from collections import defaultdict
from collections.abc import Iterator, Sequence

from slovoform import features as feature_sets
from slovoform.features import POS, Features, agrees, of_tag
from slovoform.grammar.paradigms import Becomes, Link
from slovoform.lexicon.paradigms import Form, Inflection, Lexicon, LexiconWord, induce

_CACHED_TAGS = 4096
"""Classes share most of their tags, so a cache of about a tag set's size saves most of the work."""


def link_words(lexicon: Lexicon, links: Sequence[Link]) -> None:
    """Apply the links in order, in place.

    The first link that finds a host for a word decides. After it, only `also derivative` applies.
    """
    linker = _Linker(lexicon)
    for link in links:
        linker.apply(link)
    linker.finish()


def retag(lexicon: Lexicon, number: int, features: Features) -> int:
    """Give the number of a class that is like this one, with `features` laid over its tags."""
    paradigm = lexicon.classes[number]
    inflections = tuple(
        Inflection(_overlaid(tag, features), prefix, ending)
        for tag, prefix, ending in paradigm.inflections
    )
    return lexicon.number_of(paradigm._replace(inflections=inflections))


@functools.lru_cache(_CACHED_TAGS)
def _overlaid(tag: str, features: Features) -> str:
    """Spell the tag that results from laying the features over this one."""
    return feature_sets.spell(feature_sets.overlaid(of_tag(tag), features))


class _Linker:
    """Applies links to a lexicon. Words are referred to by their places in it.

    Those places must hold until the last link, so `finish` removes words and adds forms.
    """

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._words = lexicon.words
        self._linked: set[int] = set()
        self._merged_into_hosts: set[int] = set()
        self._gained_forms: dict[int, list[Form]] = defaultdict(list)
        # Each index shows the lexicon as it was when a link first named those features.
        self._lemma_index = functools.cache(functools.partial(_index_lemmas, lexicon))
        self._form_index = functools.cache(functools.partial(_index_forms, lexicon))
        self._retagged_class = functools.cache(functools.partial(retag, lexicon))

    def apply(self, link: Link) -> None:
        """Link every word that fits the link and has a suitable host."""
        for index, host_form in self._candidates(link):
            word = self._words[index]
            hosts = [
                host
                for host in self._form_index(link.host).get(host_form, ())
                if _suits(link, self._lexicon, word, self._words[host])
            ]
            if hosts:
                self._link(link, index, hosts)

    def finish(self) -> None:
        """Give words the forms that they gained, and remove the words that became forms."""
        _add_forms(self._lexicon, self._gained_forms)
        self._lexicon.words = [
            word for index, word in enumerate(self._words) if index not in self._merged_into_hosts
        ]

    def _candidates(self, link: Link) -> Iterator[tuple[int, str]]:
        """Yield each word that fits the link's pattern, and the form that its host must have."""
        before, star, after = link.spelt.partition("*")
        settled = () if link.becomes is Becomes.ALSO_DERIVATIVE else self._linked
        last_letter = after[-1:]
        for index, lemma in self._lemma_index(link.word).get(last_letter, ()):
            if not lemma.endswith(after) or not lemma.startswith(before):
                continue
            if index in settled or lemma in link.exceptions:
                continue
            middle = lemma[len(before) : len(lemma) - len(after)]
            # A star stands for one letter or more. A pattern with none is the whole lemma.
            fits_pattern = middle != "" if star else middle == ""
            if fits_pattern:
                yield index, link.host_spelt.replace("*", middle)

    def _link(self, link: Link, index: int, hosts: Sequence[int]) -> None:
        """Make of a word what the link says."""
        word = self._words[index]
        host_words = [self._words[host] for host in hosts]
        if link.becomes is Becomes.VARIANT:
            self._gained_forms[index] += _lacking_forms(self._lexicon, word, host_words)
        elif link.becomes is Becomes.BORROWER:
            borrowed = _borrowed_forms(link, self._lexicon, word, host_words)
            if not borrowed:
                return  # A later link may still apply.
            self._gained_forms[index] += borrowed
        elif link.becomes is Becomes.FORM:
            self._merged_into_hosts.add(index)
            forms = self._lexicon.forms(self._retagged(word, link))
            for host in hosts:
                self._gained_forms[host] += forms
        else:
            self._add_bases(link, index, _bases(self._lexicon, host_words))
        self._linked.add(index)

    def _add_bases(self, link: Link, index: int, bases: Sequence[str]) -> None:
        """Make a word a derivative. A word has one base, so it is listed again for each other."""
        word = self._retagged(self._words[index], link)
        listings = [word._replace(base=base) for base in bases]
        if link.becomes is Becomes.DERIVATIVE:
            self._words[index] = listings.pop(0)
        self._words.extend(listings)

    def _retagged(self, word: LexiconWord, link: Link) -> LexiconWord:
        """Give all the forms of a word the link's features."""
        return word._replace(class_number=self._retagged_class(word.class_number, link.features))


def _index_lemmas(lexicon: Lexicon, wanted: Features) -> dict[str, list[tuple[int, str]]]:
    """List the place and lemma of each word with these features, by the lemma's last letter.

    The empty key has all of them, for a pattern that ends in its star.
    """
    class_fits = [agrees(wanted, paradigm.head_features()) for paradigm in lexicon.classes]
    all_words = []
    by_last_letter = defaultdict(list)
    for index, word in enumerate(lexicon.words):
        if class_fits[word.class_number]:
            lemma = lexicon.lemma(word)
            place_and_lemma = (index, lemma)
            all_words.append(place_and_lemma)
            by_last_letter[lemma[-1:]].append(place_and_lemma)
    by_last_letter[""] = all_words
    return by_last_letter


def _index_forms(lexicon: Lexicon, wanted: Features) -> dict[str, list[int]]:
    """List, for the text of each form with these features, the places of the words that have it."""

    @functools.cache
    def fits(tag: str) -> bool:
        return agrees(wanted, of_tag(tag))

    inflections_by_class = [
        [item for item in paradigm.inflections if fits(item.tag)] for paradigm in lexicon.classes
    ]
    words_by_form = defaultdict(list)
    for index, word in enumerate(lexicon.words):
        for _, prefix, ending in inflections_by_class[word.class_number]:
            words_by_form[prefix + word.stem + ending].append(index)
    return words_by_form


def _suits(link: Link, lexicon: Lexicon, word: LexiconWord, host: LexiconWord) -> bool:
    """Tell whether a word may be linked to this host.

    A word shares its paradigm only with a host that it does not contradict, as in aspect.
    """
    if word == host:
        return False
    if link.becomes not in (Becomes.FORM, Becomes.VARIANT):
        return True
    word_class = lexicon.classes[word.class_number]
    host_class = lexicon.classes[host.class_number]
    if link.becomes is Becomes.VARIANT:
        if word_class.spelling_count() > 1 or host_class.spelling_count() == 1:
            return False
    host_features = host_class.head_features()
    # The features that the link selects its words by are expected to differ.
    other_features = word_class.head_features().items() - link.word.items()
    return all(host_features.get(name, value) == value for name, value in other_features)


def _bases(lexicon: Lexicon, hosts: Sequence[LexiconWord]) -> list[str]:
    """List the first host's base or else its lemma, and then that same word's other bases."""
    first, *others = hosts
    bases = [first.base or lexicon.lemma(first)]
    for other in others:
        is_same_word = other.stem == first.stem and other.class_number == first.class_number
        if is_same_word and other.base and other.base not in bases:
            bases.append(other.base)
    return bases


def _lacking_forms(lexicon: Lexicon, word: LexiconWord, hosts: Sequence[LexiconWord]) -> list[Form]:
    """Take the cells that a word lacks from its fullest host.

    Where the host has its own lemma in such a cell, the word has its own.
    """
    host = max(hosts, key=lambda host: len(lexicon.classes[host.class_number].inflections))
    host_lemma = lexicon.lemma(host)
    own_lemma = lexicon.lemma(word)
    own_tags = {form.tag for form in lexicon.forms(word)}
    return [
        Form(own_lemma if text == host_lemma else text, tag)
        for text, tag in lexicon.forms(host)
        if tag not in own_tags
    ]


def _borrowed_forms(
    link: Link, lexicon: Lexicon, word: LexiconWord, hosts: Sequence[LexiconWord]
) -> list[Form]:
    """Take the hosts' forms that have the link's features, under the word's part of speech."""
    own_features = lexicon.classes[word.class_number].head_features()
    forms = []
    for host in hosts:
        for text, tag in lexicon.forms(host):
            features = of_tag(tag)
            if agrees(link.features, features):
                forms.append(Form(text, feature_sets.spell({**features, POS: own_features[POS]})))
    return forms


def _add_forms(lexicon: Lexicon, forms_by_word: dict[int, list[Form]]) -> None:
    """Move each of these words to a class that has its further forms too."""

    @functools.cache
    def extended_class(number: int, further: tuple[Inflection, ...]) -> int:
        paradigm = lexicon.classes[number]
        inflections = tuple(dict.fromkeys(paradigm.inflections + further))
        return lexicon.number_of(paradigm._replace(inflections=inflections))

    for index, forms in forms_by_word.items():
        word = lexicon.words[index]
        if all(form.text.startswith(word.stem) for form in forms):
            # The stem holds, so the words of one class can share the work.
            further = tuple(Inflection(tag, "", text[len(word.stem) :]) for text, tag in forms)
            lexicon.words[index] = word._replace(
                class_number=extended_class(word.class_number, further)
            )
        else:
            stem, paradigm = induce(lexicon.lemma(word), [*lexicon.forms(word), *forms])
            lexicon.words[index] = word._replace(
                stem=stem, class_number=lexicon.number_of(paradigm)
            )
