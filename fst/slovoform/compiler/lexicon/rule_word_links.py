"""Join rule-built words to a paradigm lexicon: find them in it, and give the rest their lemmas."""

import functools
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.compiler.rules import path_tags
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.conventions import Conventions
from slovoform.features import POS, Features, agrees, of_tag
from slovoform.grammar.model import Citation
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind
from slovoform.lexicon import word_links
from slovoform.lexicon.paradigms import Lexicon, Word


class _Trace(NamedTuple):
    weight: float
    base: str
    cuts: tuple[tuple[int, str], ...]
    tag: str


class Namesake(NamedTuple):
    """A traced word once more, with another base that the rules would form it from."""

    original: int
    word: Word
    weight: float


class Citer:
    """Works on transducers that still have their marks and tags on the lower side."""

    def __init__(self, citation: Citation, alphabet: Alphabet, conventions: Conventions) -> None:
        self._citation, self._conventions = citation, conventions
        self._letters, self._table = alphabet.letters, alphabet.table
        self._ending_mark = alphabet.mark(citation.kind)
        self._marks = [n for n in self._table.of_kind(Kind.MORPHEME) if n != self._ending_mark]
        self._no_letters = self._table.label(Kind.BASE, "")
        self._morphemes = (automata.any_of(self._letters) + automata.one_of(self._marks)).star
        self._traced: set[str] = set()

    def trace(self, words: Fst, lexicon: Lexicon) -> list[Namesake]:
        """Give the words of the lexicon the base and the morphemes that the rules find."""
        heads = [of_tag(paradigm.inflections[0].tag) for paradigm in lexicon.classes]
        retagged = functools.cache(functools.partial(word_links.retag, lexicon))
        namesakes = []
        for kind, reading in self._citation.traces:
            numbers = {
                number
                for number, head in enumerate(heads)
                if lexicon.classes[number][:2] == ("", self._citation.ending) and agrees(kind, head)
            }
            wanted = {
                index: word
                for index, word in enumerate(lexicon.words)
                if word.number in numbers and word.base is None and word.stem not in self._traced
            }
            found = self._traces(words, {word.stem for word in wanted.values()}, reading)
            self._traced.update(found)
            for index, word in wanted.items():
                head, by_base = heads[word.number], dict[str, _Trace]()
                for item in sorted(found.get(word.stem, ()), key=functools.partial(_misfit, head)):
                    by_base.setdefault(item.base, item)
                for rank, item in enumerate(by_base.values()):
                    number = retagged(word.number, self._gained(head, item.tag))
                    based = word._replace(number=number, base=item.base, cuts=item.cuts)
                    if rank:
                        namesakes.append(Namesake(index, based, float(rank)))
                    else:
                        lexicon.words[index] = based
        return namesakes

    def cited(self, words: Fst, guessed: bool = False) -> Fst:
        """The words that were not traced, with their new lemmas, marks and tags above."""
        table, citation = self._table, self._citation
        own = {letter: table.label(Kind.OWN, chr(letter)) for letter in self._letters}
        anything = [*self._letters, *self._marks]
        untraced = self._all_but(()) if guessed else self._untraced
        owned = automata.looping([*own.items(), *automata.kept(self._marks)])
        tail = table.label(Kind.TAIL, citation.ending)
        tags = self._tags(citation.features)
        closing = automata.any_of([self._no_letters])
        citing = automata.series(
            [
                automata.compose(untraced, owned),
                automata.any_of(self._letters),
                automata.one_of([self._ending_mark]),
                automata.path(automata.inserted([self._no_letters, tail])),
                automata.compose(self._morphemes, owned),
                automata.one_of(tags),
                automata.looping(automata.deleted([self._no_letters])),
            ]
        )
        uncited = automata.series(
            [
                automata.any_of([*anything, self._ending_mark]),
                automata.one_of(sorted(set(self._tags({})) - set(tags))),
                closing,
            ]
        )
        owners = {label: letter for letter, label in own.items()}

        def change(pair: Pair) -> list[Pair] | None:
            upper, lower = pair
            if upper and upper == owners.get(lower):
                return [(upper, upper)]
            of_base = automata.deleted([table.label(Kind.BASE, chr(upper))] if upper else [])
            if lower >= FIRST_SYMBOL:
                return [(lower, owners.get(lower, EPSILON)), *of_base]
            return [(EPSILON, lower), *of_base]

        return automata.union(
            [
                automata.rewritten(automata.compose(words, citing.rmepsilon()), change),
                path_tags.raised(automata.compose(words, uncited.rmepsilon())),
            ]
        )

    @functools.cached_property
    def _untraced(self) -> Fst:
        return self._all_but(self._traced)

    def _all_but(self, stems: Iterable[str]) -> Fst:
        return automata.difference(self._morphemes, self._spelt(stems))

    def _tags(self, wanted: Mapping[str, str]) -> list[int]:
        tags = self._table.of_kind(Kind.TAG)
        return [label for label, text in tags.items() if agrees(wanted, of_tag(text))]

    def _spelt(self, stems: Iterable[str]) -> Fst:
        """These stems, cut into morphemes in any way."""
        return automata.with_loops(automata.word_list(stems), self._marks)

    def _traces(
        self, words: Fst, stems: Collection[str], reading: Mapping[str, str]
    ) -> dict[str, list[_Trace]]:
        table, found = self._table, defaultdict(list)
        lemmas = automata.series(
            [
                self._spelt(stems),
                automata.strings([self._citation.ending]),
                automata.one_of([self._ending_mark]),
                automata.one_of(self._tags({**self._citation.features, **reading})),
                automata.any_of([self._no_letters]),
            ]
        )
        for path in automata.paths(automata.compose(words, lemmas)):
            text, cuts, tag = "", [], ""
            for label in path.lower:
                if label < FIRST_SYMBOL:
                    text += chr(label)
                elif table[label].kind == Kind.MORPHEME:
                    cuts.append((len(text), table[label].text))
                elif table[label].kind == Kind.TAG:
                    tag = table[label].text
            base = "".join(map(chr, path.upper))
            stem = text.removesuffix(self._citation.ending)
            found[stem].append(_Trace(path.weight, base, tuple(cuts), tag))
        return dict(found)

    def _gained(self, head: Features, tag: str) -> Features:
        """What the rules know of the whole word and the lexicon does not, style aside."""
        inflecting = self._conventions.inflecting.get(head.get(POS, ""), ())
        return Features(
            {
                name: value
                for name, value in of_tag(tag).items()
                if name not in head
                and name not in inflecting
                and not self._conventions.is_marked({name: value})
            }
        )


def _misfit(head: Features, trace: _Trace) -> tuple[int, _Trace]:
    features = of_tag(trace.tag)
    return sum(features.get(name, value) != value for name, value in head.items()), trace
