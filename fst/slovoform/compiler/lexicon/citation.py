"""Give rule-built words lemmas of their own, as a grammar's `cite` line asks.

The rules build a participle from its verb, so its lemma comes out as the verb. A dictionary cites
the participle by one of its own forms. For написаного (written, genitive) the lemma becomes
написаний, and the verb написати (to write) becomes the base.

The transducers that come in have the old lemma above. Below they have the written word, with a mark
after each morpheme, and then the tag.
"""

import functools
from collections.abc import Collection, Iterable, Mapping

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.compiler.rules import path_tags
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.features import agrees, of_tag
from slovoform.grammar.model import Citation
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind


class CitationLabels:
    """The labels and acceptors that describe the lower side of a word to be cited."""

    def __init__(self, citation: Citation, alphabet: Alphabet) -> None:
        self.citation = citation
        self.table = alphabet.table
        self.letters = alphabet.letters
        self.ending_mark = alphabet.mark(citation.kind)
        """The mark after the morpheme that inflects."""
        all_marks = self.table.of_kind(Kind.MORPHEME)
        self.stem_marks = [mark for mark in all_marks if mark != self.ending_mark]
        self.empty_base = self.table.label(Kind.BASE, "")
        """Says that a word has a base, and adds no letters to it. It may follow the tag."""
        self.any_morphemes = (automata.any_of(self.letters) + automata.one_of(self.stem_marks)).star

    def tags_with(self, features: Mapping[str, str]) -> list[int]:
        """List the labels of the tags that have these features."""
        tags = self.table.of_kind(Kind.TAG)
        return [label for label, tag in tags.items() if agrees(features, of_tag(tag))]

    def segmented(self, stems: Iterable[str]) -> Fst:
        """Make an acceptor of these stems, cut into morphemes in any way."""
        return automata.with_loops(automata.word_list(stems), self.stem_marks)


class Citer:
    """Rewrites transducers of rule-built words, so that new lemmas, marks and tags are above."""

    def __init__(self, labels: CitationLabels, traced_stems: Collection[str]) -> None:
        """Prepare to cite all the words but those with these stems, which the lexicon has."""
        self._labels = labels
        self._traced_stems = traced_stems
        table = labels.table
        self._own_labels = {letter: table.label(Kind.OWN, chr(letter)) for letter in labels.letters}
        self._letters_by_own_label = {label: letter for letter, label in self._own_labels.items()}

    def untraced_words(self, words: Fst) -> Fst:
        """Cite the words that the lexicon lacks, and leave out those that it has."""
        return self._cited(words, self._untraced_stems)

    def guesses(self, words: Fst) -> Fst:
        """Cite all the words. Guesses stand in a tier of their own, so none need be left out."""
        return self._cited(words, self._stems_other_than(()))

    def _cited(self, words: Fst, stems: Fst) -> Fst:
        """Cite the words with these stems. Words with other features keep their lemmas."""
        cited_tags = self._labels.tags_with(self._labels.citation.features)
        with_new_lemmas = automata.compose(words, self._lemma_marker(stems, cited_tags))
        uncited = automata.compose(words, self._acceptor_of_uncited(cited_tags))
        return automata.union(
            [automata.rewritten(with_new_lemmas, self._raised), path_tags.raised(uncited)]
        )

    def _lemma_marker(self, stems: Fst, cited_tags: Iterable[int]) -> Fst:
        """Make a transducer that marks, on a word's lower side, what its new lemma consists of.

        All the letters but the ending's become `OWN`, and the cited ending is added as a `TAIL`.
        """
        labels = self._labels
        as_own = automata.looping([*self._own_labels.items(), *automata.kept(labels.stem_marks)])
        cited_ending = labels.table.label(Kind.TAIL, labels.citation.ending)
        stem = automata.compose(stems, as_own)
        postfixes = automata.compose(labels.any_morphemes, as_own)
        marker = automata.series(
            [
                stem,
                automata.any_of(labels.letters),
                automata.one_of([labels.ending_mark]),
                automata.path(automata.inserted([labels.empty_base, cited_ending])),
                postfixes,
                automata.one_of(cited_tags),
                automata.looping(automata.deleted([labels.empty_base])),
            ]
        )
        return marker.rmepsilon()

    def _acceptor_of_uncited(self, cited_tags: Iterable[int]) -> Fst:
        """Make an acceptor of the lower sides of the words with any other tag."""
        labels = self._labels
        other_tags = sorted(set(labels.tags_with({})) - set(cited_tags))
        acceptor = automata.series(
            [
                automata.any_of([*labels.letters, *labels.stem_marks, labels.ending_mark]),
                automata.one_of(other_tags),
                automata.any_of([labels.empty_base]),
            ]
        )
        return acceptor.rmepsilon()

    def _raised(self, pair: Pair) -> list[Pair]:
        """Replace an arc by arcs that have its symbols above, and the old lemma as the base."""
        old_lemma_letter, lower = pair
        own_letter = self._letters_by_own_label.get(lower, EPSILON)
        if old_lemma_letter != EPSILON and old_lemma_letter == own_letter:
            # The base, the new lemma and the written word all have it, so it is a plain letter.
            return [(own_letter, own_letter)]

        is_symbol = lower >= FIRST_SYMBOL
        chain = [(lower, own_letter) if is_symbol else (EPSILON, lower)]
        if old_lemma_letter != EPSILON:
            base_label = self._labels.table.label(Kind.BASE, chr(old_lemma_letter))
            chain.append((base_label, EPSILON))
        return chain

    @functools.cached_property
    def _untraced_stems(self) -> Fst:
        return self._stems_other_than(self._traced_stems)

    def _stems_other_than(self, stems: Iterable[str]) -> Fst:
        """Make an acceptor of all sequences of morphemes that spell none of these stems."""
        return automata.difference(self._labels.any_morphemes, self._labels.segmented(stems))
