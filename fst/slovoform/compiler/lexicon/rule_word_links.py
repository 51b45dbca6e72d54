"""Find a lexicon's words among those that the rules build, as a grammar's `trace` lines ask.

A dictionary lists the participle написаний (written), but says nothing of where it comes from. The
rules build the same word from написати (to write). The dictionary's word takes that base and the
rules' morphemes, and the rules' copy of it is left out.
"""

import functools
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.lexicon.citation import CitationLabels
from slovoform.conventions import Conventions
from slovoform.features import POS, Features, agrees, of_tag
from slovoform.labels import FIRST_SYMBOL, Kind
from slovoform.lexicon import word_links
from slovoform.lexicon.paradigms import Lexicon, LexiconWord

_WEIGHT_PER_RANK = 1.0
"""Added for each better base that a word has, so that its readings come in that order."""


class FurtherBase(NamedTuple):
    """A copy of a traced word, with another base that the rules would form it from."""

    original: int
    """The place of the word in the lexicon."""
    word: LexiconWord
    added_weight: float


class _RuleAnalysis(NamedTuple):
    """One way in which the rules build a lemma. These sort with the lowest weight first."""

    weight: float
    base: str
    cuts: tuple[tuple[int, str], ...]
    tag: str


class WordTracer:
    """Gives the words of a lexicon the bases and morphemes that the rules find for them."""

    def __init__(
        self, rule_words: Fst, labels: CitationLabels, lexicon: Lexicon, conventions: Conventions
    ) -> None:
        """Prepare to trace. `rule_words` still has its marks and tags on the lower side."""
        self._rule_words = rule_words
        self._labels = labels
        self._citation = labels.citation
        self._lexicon = lexicon
        self._conventions = conventions
        self._heads = [paradigm.head_features() for paradigm in lexicon.classes]
        self._retagged_class = functools.cache(functools.partial(word_links.retag, lexicon))
        self.traced_stems: set[str] = set()

    def trace(self) -> list[FurtherBase]:
        """Give each word its best base, in place, and return its copies with any other bases."""
        further_bases = []
        for word_features, rule_features in self._citation.traces:
            candidates = self._candidates(word_features)
            stems = {word.stem for word in candidates.values()}
            analyses_by_stem = self._analyses(stems, rule_features)
            self.traced_stems.update(analyses_by_stem)
            for index, word in candidates.items():
                if word.stem in analyses_by_stem:
                    best, *others = self._with_each_base(word, analyses_by_stem[word.stem])
                    self._lexicon.words[index] = best
                    for rank, other in enumerate(others, 1):
                        further_bases.append(FurtherBase(index, other, rank * _WEIGHT_PER_RANK))
        return further_bases

    def _candidates(self, features: Mapping[str, str]) -> dict[int, LexiconWord]:
        """Find, by their places, the untraced words with these features and the cited ending."""
        class_numbers = set()
        for number, head in enumerate(self._heads):
            paradigm = self._lexicon.classes[number]
            has_cited_ending = paradigm.lemma_ending == self._citation.ending
            if has_cited_ending and not paradigm.lemma_prefix and agrees(features, head):
                class_numbers.add(number)
        return {
            index: word
            for index, word in enumerate(self._lexicon.words)
            if word.class_number in class_numbers
            and word.base is None
            and word.stem not in self.traced_stems
        }

    def _analyses(
        self, stems: Collection[str], features: Mapping[str, str]
    ) -> dict[str, list[_RuleAnalysis]]:
        """Find every way in which the rules build the lemmas of these stems with these features."""
        labels = self._labels
        lemmas = automata.series(
            [
                labels.segmented(stems),
                automata.strings([self._citation.ending]),
                automata.one_of([labels.ending_mark]),
                automata.one_of(labels.tags_with({**self._citation.features, **features})),
                automata.any_of([labels.empty_base]),
            ]
        )
        analyses_by_stem = defaultdict(list)
        for path in automata.paths(automata.compose(self._rule_words, lemmas)):
            lemma, analysis = self._read_path(path)
            analyses_by_stem[lemma.removesuffix(self._citation.ending)].append(analysis)
        return dict(analyses_by_stem)

    def _read_path(self, path: automata.Path) -> tuple[str, _RuleAnalysis]:
        """Read the written word off a path of the rules, and how they built it."""
        text = ""
        cuts = []
        tag = ""
        for label in path.lower:
            if label < FIRST_SYMBOL:
                text += chr(label)
                continue
            symbol = self._labels.table[label]
            if symbol.kind == Kind.MORPHEME:
                cuts.append((len(text), symbol.text))
            elif symbol.kind == Kind.TAG:
                tag = symbol.text
        base = "".join(map(chr, path.upper))
        return text, _RuleAnalysis(path.weight, base, tuple(cuts), tag)

    def _with_each_base(
        self, word: LexiconWord, analyses: Sequence[_RuleAnalysis]
    ) -> list[LexiconWord]:
        """Copy a word for each of its bases, first the one that contradicts the lexicon least."""
        head = self._heads[word.class_number]
        ranked = sorted(analyses, key=lambda item: (_conflict_count(head, item.tag), item))
        best_by_base: dict[str, _RuleAnalysis] = {}
        for analysis in ranked:
            best_by_base.setdefault(analysis.base, analysis)
        copies = []
        for analysis in best_by_base.values():
            number = self._retagged_class(word.class_number, self._new_features(head, analysis.tag))
            copies.append(
                word._replace(class_number=number, base=analysis.base, cuts=analysis.cuts)
            )
        return copies

    def _new_features(self, head: Features, tag: str) -> Features:
        """Select what the rules know of the whole word and the lexicon does not, style aside."""
        inflecting = self._conventions.inflecting.get(head.get(POS, ""), ())
        new = {}
        for name, value in of_tag(tag).items():
            if name in head or name in inflecting:
                continue
            if not self._conventions.is_marked({name: value}):
                new[name] = value
        return Features(new)


def _conflict_count(head: Features, tag: str) -> int:
    """Count the features to which a headword and a tag give different values."""
    features = of_tag(tag)
    return len([name for name, value in head.items() if features.get(name, value) != value])
