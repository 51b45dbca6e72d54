"""Build the paths of the words that prefixes make of a lexicon's bases.

The prefixes that fit the same bases and change them alike form a group, and lead into one trie of
those bases. There a base either inflects as it did ("rewrites"), or takes one suffix ("rewriter").
A prefix may name a shift, which changes the features of the base's forms or drops some: a prefix
that makes a verb perfective turns its present tense into a future.
"""

import functools
import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from slovoform import features as feature_sets
from slovoform.compiler.lexicon.derivation_weights import SECOND_AFFIX_WEIGHT, DerivationWeights
from slovoform.compiler.lexicon.lexicon_tries import ClassBranch, KeyedPath, StemJoiner
from slovoform.compiler.lexicon.suffixation import BASE_CLASS, BasesByKind, Suffixer
from slovoform.features import Features, agrees, of_tag, overlaid
from slovoform.formation.bases import fits
from slovoform.formation.productivity import Base
from slovoform.grammar.formation import Formation, Model, Shift
from slovoform.labels import Kind
from slovoform.lexicon.paradigms import Inflection, ParadigmClass

_TWO_AFFIX_BASE_LIMIT = 19.0
"""A base takes a prefix and a suffix at once only if its weight is under this, a frequency of
about 6 in a billion. That leaves out the many words that no text shows, to save states."""
_NEW_HEADWORD_WEIGHT = 4.0
"""The weight of a prefix that goes on only some forms of a base, such as a verb's participle. Its
rate cannot be counted, as such a word is not the prefix plus a lemma. This is a rate of 2%."""
_ABBREVIATION = "Abbr"
"""UD's feature for an abbreviated form."""


class Prefixer:
    """Builds the tries of bases in a network, and the paths of a grammar's prefixes into them."""

    def __init__(
        self,
        joiner: StemJoiner,
        formation: Formation,
        weights: DerivationWeights,
        suffixer: Suffixer,
    ) -> None:
        self.models = [model for model in formation.models if model.prefix]
        self.head_tags: set[str] = set()
        """The tags that the lemmas of prefixed words have. `paths` fills it."""
        self._joiner = joiner
        self._formation = formation
        self._weights = weights
        self._suffixer = suffixer
        self._shifted_class = functools.cache(self._build_shifted_class)

    def paths(self, bases_by_kind: BasesByKind) -> list[KeyedPath]:
        """Make the paths of all the prefixes."""
        groups: dict[tuple[Features, str], list[Model]] = defaultdict(list)
        for model in self.models:
            groups[model.base, model.like].append(model)
        paths: list[KeyedPath] = []
        for (wanted, shift_name), models in groups.items():
            fitting = {kind: bases for kind, bases in bases_by_kind.items() if fits(wanted, kind)}
            paths += self._group_paths(models, fitting, shift_name)
        return paths

    def _group_paths(
        self, models: Sequence[Model], bases_by_kind: BasesByKind, shift_name: str
    ) -> Iterator[KeyedPath]:
        """Yield the paths of a group's prefixes.

        A base that some prefix must not take stands in a small trie apart, which the other
        prefixes lead into as well.
        """
        network = self._joiner.network
        has_new_headword = _makes_new_headword(self._shift(shift_name))
        for barred_models, bases in self._by_barred_models(models, bases_by_kind).items():
            base_paths = self._inflected_paths(bases, shift_name)
            if not barred_models and not has_new_headword:
                base_paths = itertools.chain(base_paths, self._suffixed_paths(bases_by_kind))
            lowest_weight, root = network.trie(base_paths)
            for model in models:
                if model not in barred_models:
                    yield from self._prefix_paths(model, lowest_weight, root)

    def _by_barred_models(
        self, models: Sequence[Model], bases_by_kind: BasesByKind
    ) -> dict[frozenset[Model], list[Base]]:
        """Group the bases by the models that would make listed exceptions of them."""
        barred_by_lemma: dict[str, set[Model]] = defaultdict(set)
        for model in models:
            for word in (*model.exceptions, *self._formation.underived):
                if word.startswith(model.prefix):
                    barred_by_lemma[model.base_of(word)].add(model)

        groups: dict[frozenset[Model], list[Base]] = {frozenset(): []}
        for base in itertools.chain.from_iterable(bases_by_kind.values()):
            # A word's other stems are bases for suffixes only.
            if base.spelling == base.lemma:
                barred = frozenset(barred_by_lemma.get(base.lemma, ()))
                groups.setdefault(barred, []).append(base)
        return groups

    def _prefix_paths(self, model: Model, lowest_weight: float, root: int) -> Iterator[KeyedPath]:
        """Yield a path from a prefix to each first letter in a trie of bases.

        The prefix takes over the root's arcs, because its weight depends on that letter.
        """
        joiner = self._joiner
        has_new_headword = _makes_new_headword(self._shift(model.like))
        key = joiner.own_letters(model.prefix) + joiner.symbol(Kind.MORPHEME, model.name)
        for upper, lower, weight, target in joiner.network.states[root]:
            model_weight: float | None = _NEW_HEADWORD_WEIGHT
            if not has_new_headword:
                model_weight = self._weights.of_model(model.name, chr(lower))
            if model_weight is not None:
                yield key, (upper, lower, lowest_weight + weight + model_weight, target)

    def _inflected_paths(self, bases: Sequence[Base], shift_name: str) -> Iterator[KeyedPath]:
        """Yield the paths of the bases into their own classes, as the shift changes those."""
        words = self._joiner.lexicon.words
        base_weights = self._weights.of_bases
        for base in bases:
            word = words[base.place]
            for branch in self._shifted_class(word.class_number, shift_name):
                yield branch.path(word.stem, base_weights[base.place])

    def _suffixed_paths(self, bases_by_kind: BasesByKind) -> Iterator[KeyedPath]:
        """Yield the paths of the commoner bases into one suffix."""
        word_weights = self._joiner.weights.words
        common = {}
        for kind, bases in bases_by_kind.items():
            common[kind] = [
                base for base in bases if word_weights[base.place] < _TWO_AFFIX_BASE_LIMIT
            ]
        return self._suffixer.paths(common, allows_second=False, added_weight=SECOND_AFFIX_WEIGHT)

    def _build_shifted_class(self, number: int, shift_name: str) -> list[ClassBranch]:
        """Build the class that a class of the lexicon becomes under a prefix with this shift."""
        joiner = self._joiner
        original = joiner.lexicon.classes[number]
        shift = self._shift(shift_name)
        inflections = []
        weights = []
        original_weights = joiner.weights.inflections[number]
        for inflection, weight in zip(original.inflections, original_weights, strict=True):
            shifted = _shifted(inflection, original, shift)
            if shifted is not None:
                inflections.append(shifted)
                weights.append(weight)

        paradigm = original._replace(inflections=tuple(inflections))
        if inflections:
            self.head_tags.add(paradigm.head_tag())
            if _makes_new_headword(shift):
                paradigm = paradigm._replace(lemma_ending=inflections[0].ending)

        end_of_base = joiner.symbol(Kind.BASE, original.lemma_ending)
        end_of_base += joiner.symbol(Kind.MORPHEME, BASE_CLASS)
        branches = joiner.branches_of(paradigm, weights, marks_base=False)
        return [branch._replace(after=end_of_base) for branch in branches if not branch.before]

    def _shift(self, name: str) -> Shift:
        """Give the lines of a shift. A prefix that names none leaves all forms as they are."""
        return self._formation.shifts.get(name, [])


def _shifted(inflection: Inflection, paradigm: ParadigmClass, shift: Shift) -> Inflection | None:
    """Give the inflection that the prefixed word has for this one, or None if it has none."""
    features = of_tag(inflection.tag)
    # A prefix goes on a word, but not on the abbreviation that is listed among its forms.
    is_abbreviation = _ABBREVIATION in features and _ABBREVIATION not in paradigm.head_features()
    if inflection.prefix or is_abbreviation:
        return None
    gained = _gained_features(features, shift)
    if gained is None:
        return None
    return Inflection(feature_sets.spell(overlaid(features, gained)), "", inflection.ending)


def _gained_features(features: Features, shift: Shift) -> Mapping[str, str] | None:
    """Find what the first fitting line of a shift gives a form. None means that it drops it."""
    for condition, gives in shift:
        if agrees(condition, features):
            return gives
    return {}


def _makes_new_headword(shift: Shift) -> bool:
    """Tell whether a shift has the line `[] gives nothing`, and so keeps only the forms it names.

    The first of those is then the lemma: "unwritten" is its own word, with no "to unwrite".
    """
    return any(not condition and gives is None for condition, gives in shift)
