"""Count how often each model of word formation leads from a word of a lexicon to another.

A base that a model could apply to is a chance, and one whose derivative the lexicon has too is a
hit. The model's rate is the share of hits. Both are also counted by their context: the letters of
the base beside the affix, with the nearest first. So *kind-ness* has the context "dn".
"""

import functools
import itertools
import math
import operator
from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.features import POS, Features, agrees, of_tag
from slovoform.formation.bases import SHORTEST_STEM, fits, without_ending
from slovoform.formation.letter_runs import LetterRuns
from slovoform.grammar.formation import Formation, Model
from slovoform.lexicon.paradigms import Lexicon, ParadigmClass
from slovoform.strings import longest_tail

SHORTEST_BASE = 3
"""A shorter lemma is found inside too many words by chance to count as a base."""
CONTEXT = 2
"""A suffix's rate depends on this many letters of the base before it. A prefix's depends on one."""
_ANY_CONTEXT = ""
_PRIOR_HITS = 0.5
_PRIOR_CHANCES = 1
"""With half a hit in one more chance (Jeffreys' prior), a model with no hit has a rate above 0."""
_SMOOTHING = 5.0
"""The rate in a shorter context counts as this many chances in the next longer one."""
_NEGLIGIBLE_RATE = 5e-4
"""A model is not tried in a context where it has no hit and no higher rate, to save states."""
_JOINT_LETTERS = 2
"""This many first letters of a suffix form trigrams with the base."""


class Base(NamedTuple):
    """One spelling of a word on which an affix may go."""

    spelling: str
    """The lemma, or another stem of the word."""
    lemma: str
    kind: Features
    """Its part of speech, and those of its features that any model asks about."""
    place: int
    """The word's index in the lexicon."""


_BasesByKind = Mapping[Features, Sequence[Base]]


def bases_of(lexicon: Lexicon, formation: Formation) -> list[Base]:
    """List each word that is long enough as a base: by its lemma, and then by its other stems."""
    kinds = _kinds_of_classes(lexicon, formation.models)
    other_endings = [_other_stem_endings(paradigm, formation) for paradigm in lexicon.classes]
    bases = []
    for index, (word, paradigm) in enumerate(lexicon):
        lemma = paradigm.lemma(word.stem)
        if len(lemma) < SHORTEST_BASE:
            continue
        kind = kinds[word.class_number]
        bases.append(Base(lemma, lemma, kind, index))
        for ending in other_endings[word.class_number]:
            bases.append(Base(paradigm.lemma_prefix + word.stem + ending, lemma, kind, index))
    return bases


def _kinds_of_classes(lexicon: Lexicon, models: Iterable[Model]) -> list[Features]:
    """Find the `Base.kind` of the words of each paradigm class, from its first form."""
    asked = {POS}
    for model in models:
        asked.update(model.word, model.base)

    @functools.cache
    def kind_of(tag: str) -> Features:
        return Features({name: value for name, value in of_tag(tag).items() if name in asked})

    return [kind_of(paradigm.inflections[0].tag) for paradigm in lexicon.classes]


def _other_stem_endings(paradigm: ParadigmClass, formation: Formation) -> list[str]:
    """List what the `stem of` statements leave of a class's endings, but for the lemma's own."""
    found = []
    for wanted, endings in formation.stems:
        for tag, prefix, ending in paradigm.inflections:
            if not prefix and agrees(wanted, of_tag(tag)):
                rest = without_ending(ending, endings)
                if rest is not None and rest != paradigm.lemma_ending:
                    found.append(rest)
    return list(dict.fromkeys(found))


def by_kind(bases: Iterable[Base]) -> dict[Features, list[Base]]:
    """Group bases by their kinds.

    Features are slow to hash, so loops over many bases take one kind at a time. For the same
    reason, this function adds a whole run of neighbours at once.
    """
    groups: dict[Features, list[Base]] = defaultdict(list)
    for kind, run in itertools.groupby(bases, operator.attrgetter("kind")):
        groups[kind] += run
    return groups


def context(model: Model, spelling: str) -> str:
    """The letters of a base that stand beside a model's affix, with the nearest first."""
    if model.prefix:
        return spelling[:1]
    return _context_after(spelling[: len(spelling) - len(model.add)])


def _context_after(stem: str) -> str:
    """The context of a suffix that follows this stem: its last letters, reversed."""
    return stem[-CONTEXT:][::-1]


class Productivity:
    """The hits and chances of each of a grammar's models among some bases.

    Attributes:
        pairs: For each model's name, the words of the lexicon that it gives, with their bases.
        roots: For a word that is a shorter one with a suffix, how many letters precede the suffix.
    """

    def __init__(self, bases: Sequence[Base], formation: Formation) -> None:
        self.pairs: dict[str, set[tuple[str, str]]] = defaultdict(set)
        self.roots: dict[str, int] = {}
        self._letter_runs = LetterRuns({base.lemma for base in bases})
        kinds = by_kind(bases)
        # Both are indexed by a model's name, and then by a context.
        self._chances = _count_chances(kinds, formation.models)
        self._hits = self._count_hits(kinds, formation)

    def chances(self, model: Model) -> int:
        """How many bases a model could apply to."""
        return self._chances[model.name][_ANY_CONTEXT]

    def rate(self, model: Model) -> float:
        """The share of those bases whose derivative is in the lexicon."""
        hits = self._hits[model.name][_ANY_CONTEXT]
        return (hits + _PRIOR_HITS) / (self.chances(model) + _PRIOR_CHANCES)

    def weight(self, model: Model, letters: str) -> float | None:
        """-log of a model's rate in the context `letters`, or None if it is not used there.

        The rate in each context is smoothed towards that in the context one letter shorter.
        """
        if not model.prefix:
            joint = letters[::-1] + model.strip[:_JOINT_LETTERS]
            if not self._letter_runs.is_pronounceable(joint):
                return None
        rate = self.rate(model)
        hits = 0
        for length in range(1, len(letters) + 1):
            hits = self._hits[model.name].get(letters[:length], 0)
            chances = self._chances[model.name].get(letters[:length], 0)
            rate = (hits + _SMOOTHING * rate) / (chances + _SMOOTHING)
        if not hits and rate <= _NEGLIGIBLE_RATE:
            return None
        return -math.log(min(rate, 1.0))

    def _count_hits(self, kinds: _BasesByKind, formation: Formation) -> dict[str, Counter[str]]:
        """Count each model's hits by their contexts, and fill `pairs` and `roots` on the way."""
        hits = {model.name: Counter[str]() for model in formation.models}
        for model, word, lemma in _derivations(kinds, formation):
            pairs = self.pairs[model.name]
            if (word, lemma) in pairs:
                continue
            pairs.add((word, lemma))
            hits[model.name][context(model, model.base_of(word))] += 1
            if not model.prefix and len(lemma) < len(word):
                root_length = len(word) - len(model.strip)
                self.roots[word] = max(root_length, self.roots.get(word, 0))
        return {name: _with_shorter_contexts(counts) for name, counts in hits.items()}


class _AffixIndex:
    """Finds the models whose affix a word has, without trying each model on each word.

    It finds the longest start and end of the word that are part of any affix. Few of those are
    distinct, so the models of each are worked out once.
    """

    def __init__(self, models: Sequence[Model]) -> None:
        prefixes = [model for model in models if model.prefix]
        suffixes = [model for model in models if not model.prefix]
        self._starts = {start for model in prefixes for start in _heads(model.prefix)}
        self._ends = {end for model in suffixes for end in _tails(model.strip)}
        self._prefixes_in = functools.cache(
            lambda start: [model for model in prefixes if start.startswith(model.prefix)]
        )
        self._suffixes_in = functools.cache(
            lambda end: [model for model in suffixes if end.endswith(model.strip)]
        )

    def models_of(self, word: str) -> list[Model]:
        """List the suffixes and then the prefixes that leave a long enough stem of the word."""
        longest_prefix = len(word) - SHORTEST_STEM
        start_length = 0
        while start_length < longest_prefix and word[: start_length + 1] in self._starts:
            start_length += 1
        end_length = longest_tail(word[SHORTEST_STEM:], self._ends)
        start = word[:start_length]
        end = word[len(word) - end_length :]
        return self._suffixes_in(end) + self._prefixes_in(start)


def _heads(text: str) -> list[str]:
    """List the starts of a text that are not empty."""
    return [text[:length] for length in range(1, len(text) + 1)]


def _tails(text: str) -> list[str]:
    """List the ends of a text that are not empty."""
    return [text[start:] for start in range(len(text))]


def _derivations(kinds: _BasesByKind, formation: Formation) -> Iterator[tuple[Model, str, str]]:
    """Yield a model, a lemma that it gives and the lemma of its base, for all that it finds.

    The inner loops run millions of times, so they know a kind by its number, and make no records.
    """
    lemmas_by_spelling = _lemmas_by_spelling(kinds)
    fitting_kinds = {model.name: _kinds_that_fit(model.base, kinds) for model in formation.models}
    underived = set(formation.underived)
    for kind, bases in kinds.items():
        affixes = _AffixIndex([model for model in formation.models if fits(model.word, kind)])
        for word in _distinct_lemmas(bases, skipped=underived):
            for model in affixes.models_of(word):
                spelling = model.base_of(word)
                for lemma, kind_number in lemmas_by_spelling.get(spelling, ()):
                    if kind_number not in fitting_kinds[model.name]:
                        continue
                    if model.prefix and spelling != lemma:
                        continue  # A prefix goes on the lemma, and on no other stem.
                    if word != lemma and word not in model.exceptions:
                        yield model, word, lemma


def _lemmas_by_spelling(kinds: _BasesByKind) -> dict[str, tuple[tuple[str, int], ...]]:
    """Map the spelling of each base to its lemmas, each with the number of its kind.

    Most spellings have one lemma, and a tuple of one takes less memory than a list.
    """
    lemmas: dict[str, tuple[tuple[str, int], ...]] = {}
    for kind_number, bases in enumerate(kinds.values()):
        for base in bases:
            earlier = lemmas.get(base.spelling, ())
            lemmas[base.spelling] = (*earlier, (base.lemma, kind_number))
    return lemmas


def _kinds_that_fit(wanted: Features, kinds: Iterable[Features]) -> set[int]:
    """The numbers of the kinds that have the wanted features."""
    return {number for number, kind in enumerate(kinds) if fits(wanted, kind)}


def _distinct_lemmas(bases: Iterable[Base], skipped: Container[str]) -> Iterable[str]:
    return dict.fromkeys([base.lemma for base in bases if base.lemma not in skipped])


def _count_chances(kinds: _BasesByKind, models: Sequence[Model]) -> dict[str, Counter[str]]:
    """Count the bases that each model could apply to, by their contexts."""
    prefix_contexts = {}
    suffix_contexts = {}
    for kind, bases in kinds.items():
        first_letters = [base.lemma[0] for base in bases if base.spelling == base.lemma]
        prefix_contexts[kind] = Counter(first_letters)
        endings = {model.add for model in models if not model.prefix and fits(model.base, kind)}
        suffix_contexts[kind] = _count_contexts_before(endings, bases)

    # Many models want the same features and replace the same ending, and so share their counts.
    @functools.cache
    def chances(wanted: Features, is_prefix: bool, ending: str) -> Counter[str]:
        total = Counter[str]()
        for kind in kinds:
            if fits(wanted, kind):
                total.update(prefix_contexts[kind] if is_prefix else suffix_contexts[kind][ending])
        return _with_shorter_contexts(total)

    return {model.name: chances(model.base, bool(model.prefix), model.add) for model in models}


def _count_contexts_before(
    endings: Collection[str], bases: Sequence[Base]
) -> dict[str, Counter[str]]:
    """For each ending, count the contexts that stand before it in these bases."""
    tails = {tail for ending in endings for tail in _tails(ending)}
    # Only a base's longest possible ending and the context before it matter. Few such ends are
    # distinct, so they are counted first, and cut afterwards.
    spellings = [base.spelling for base in bases]
    ends = Counter([text[-(longest_tail(text, tails) + CONTEXT) :] for text in spellings])
    contexts = {ending: Counter[str]() for ending in endings}
    for end, count in ends.items():
        for cut in range(len(end) + 1):
            ending = end[cut:]
            if ending in contexts:
                contexts[ending][_context_after(end[:cut])] += count
    return contexts


def _with_shorter_contexts(counts: Counter[str]) -> Counter[str]:
    """Add the count of each context to all its starts, down to the empty one."""
    totals = Counter[str]()
    for letters, count in counts.items():
        for length in range(len(letters) + 1):
            totals[letters[:length]] += count
    return totals
