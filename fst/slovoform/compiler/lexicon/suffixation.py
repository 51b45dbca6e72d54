"""Build the paths of the words that suffixes make of a lexicon's bases.

A model replaces the base's ending, `add`, by the derived word's, `strip`. (They are named for
analysis, which goes the other way.) With "i+ness" for "y", the word "happiness" has this path:

    h a p p            the letters that it keeps, in the trie of bases
    BASE:y             an exit from that trie, with the rest of the base
    OWN:i              the base's last letter as the model spells it
    MORPHEME:base      the end of the base
    OWN:n ... OWN:s    the suffix, and after it the class of the model's words

What lies beyond an exit depends only on the base's features and last letters, so a large trie of
bases leads into a small number of shared parts.
"""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.compiler.lexicon.derivation_weights import SECOND_AFFIX_WEIGHT, DerivationWeights
from slovoform.compiler.lexicon.lexicon_tries import (
    KeyedPath,
    StemJoiner,
    rounded,
    with_weight_added,
)
from slovoform.compiler.lexicon.stem_classes import StemClasses
from slovoform.errors import GrammarError, Mistake
from slovoform.features import Features
from slovoform.formation.bases import SHORTEST_STEM, fits
from slovoform.formation.productivity import CONTEXT, Base, context
from slovoform.grammar.formation import Formation, Model
from slovoform.grammar.paradigms import Entry
from slovoform.labels import EPSILON, Kind
from slovoform.lexicon import from_tables
from slovoform.lexicon.paradigms import Form, ParadigmClass, induce
from slovoform.network.trie_builder import Arc
from slovoform.strings import longest_tail, shared_length

BASE_CLASS = "base"
"""The class of morpheme that a derived word's base is marked as."""
_REPLACED_SUFFIX_WEIGHT = 3.0
"""Added where a suffix replaces the base's own. The two words are then more likely to come from
one source than one from the other."""
_SECOND_SUFFIX_LIMIT = 5.0
"""A model may follow another only if its weight is under this, a rate of about 1 base in 150.
Pairs grow as the square of the models, so only productive ones are built."""
_LONGEST_BARE_ENDING = 1
"""A lemma's ending that is longer holds a consonant of its own, on which the inflections depend."""

BasesByKind = Mapping[Features, Sequence[Base]]
"""Bases, grouped by those of their features that any model asks about."""


class _Derivation(NamedTuple):
    """The names of the one or two models that lead from a base to a word."""

    first: str
    second: str


_NO_SECOND = ""
"""Stands for the second model of a derivation in one step. To bar that bars all that follow it."""
_Barred = frozenset[_Derivation]
"""The derivations that would make a listed exception of some base."""
_NONE_BARRED: _Barred = frozenset()


class _Exit(NamedTuple):
    """A way from a base into the suffixes that can replace one ending of it."""

    ending_length: int
    weight: float
    state: int


class _SuffixEntry(NamedTuple):
    """The way into one model's suffix."""

    key: str
    """The last letters of the base as the model spells them, and the mark of the base's end."""
    arcs: list[Arc]


class _SplitSuffix(NamedTuple):
    """The letters that a model adds and inflection leaves alone, by the morpheme they belong to."""

    of_base: str
    """Letters of the base that the model writes anew, as where a consonant alternates."""
    of_suffix: str


class Suffixer:
    """Builds the suffixes of a grammar's models in a network, and the paths of bases into them."""

    def __init__(
        self,
        joiner: StemJoiner,
        formation: Formation,
        weights: DerivationWeights,
        find_models: from_tables.ModelFinder,
        root_lengths: Mapping[str, int],
    ) -> None:
        """Find the class of each model's words. `Deriver` describes the arguments."""
        self.models = [model for model in formation.models if not model.prefix]
        self._models_by_name = {model.name: model for model in self.models}
        self._joiner = joiner
        self._weights = weights
        self._root_lengths = root_lengths
        self._classes = _classes_of(self.models, find_models)
        self._stem_classes = StemClasses(joiner.lexicon)
        self._barred_by_spelling = _barred_derivations(self.models, formation.underived)
        # These caches are what makes bases share their suffixes.
        self._exit_finder = functools.cache(self._make_exit_finder)
        self._suffix_trie = functools.cache(self._build_suffix_trie)
        self._suffix_entry = functools.cache(self._build_suffix_entry)
        self._followers = functools.cache(self._find_followers)
        self._base_label = functools.cache(functools.partial(joiner.table.label, Kind.BASE))

    def head_tags(self) -> set[str]:
        """Collect the tags that the lemmas of suffixed words have."""
        return {paradigm.head_tag() for paradigm in self._classes.values()}

    def paths(
        self, bases_by_kind: BasesByKind, allows_second: bool, added_weight: float = 0.0
    ) -> Iterator[KeyedPath]:
        """Yield a path for each exit of each base.

        Args:
            allows_second: Whether a second suffix may follow the first.
            added_weight: A weight for all the paths.
        """
        # The inner loop runs millions of times, so it calls nothing that is not cached.
        own_letters = self._joiner.own_letters
        base_label = self._base_label
        base_weights = self._weights.of_bases
        for kind, bases in bases_by_kind.items():
            exits_of = self._exit_finder(kind, allows_second)
            for spelling, lemma, _, place in bases:
                base_weight = base_weights[place] + added_weight
                root_length = self._root_lengths.get(lemma, 0)
                # A base may take suffixes on a stem other than its lemma's, as "wrote" for "write".
                shared_count = len(lemma) if spelling == lemma else shared_length(spelling, lemma)
                for ending_length, exit_weight, state in exits_of(spelling):
                    kept_count = len(spelling) - ending_length
                    if kept_count < SHORTEST_STEM:
                        continue
                    # The key spells the kept letters, and the label has the rest of the lemma.
                    if kept_count <= shared_count:
                        key = spelling[:kept_count]
                        label = base_label(lemma[kept_count:])
                    else:
                        key = lemma[:shared_count] + own_letters(spelling[shared_count:kept_count])
                        label = base_label(lemma[shared_count:])
                    if kept_count <= root_length:
                        exit_weight += _REPLACED_SUFFIX_WEIGHT
                    yield key, (label, EPSILON, base_weight + exit_weight, state)

    def _make_exit_finder(
        self, kind: Features, allows_second: bool
    ) -> Callable[[str], list[_Exit]]:
        """Make a function that lists the exits of a base of this kind, given its spelling."""
        names_by_ending: dict[str, tuple[str, ...]] = defaultdict(tuple)
        for model in self.models:
            if fits(model.base, kind):
                names_by_ending[model.add] += (model.name,)
        ending_tails = {ending[at:] for ending in names_by_ending for at in range(len(ending))}

        @functools.cache
        def exits_of_tail(tail: str, longest_ending: int, barred: _Barred) -> list[_Exit]:
            exits = []
            for length in range(longest_ending + 1):
                names = names_by_ending.get(tail[len(tail) - length :])
                if not names:
                    continue
                ending_in_context = tail[-length - CONTEXT :]
                trie = self._suffix_trie(names, ending_in_context, allows_second, barred)
                if trie is not None:
                    weight, state = trie
                    exits.append(_Exit(length, weight, state))
            return exits

        def exits_of(spelling: str) -> list[_Exit]:
            # Only the endings and the letters before them matter, and many bases share those.
            longest_ending = longest_tail(spelling, ending_tails)
            barred = self._barred_by_spelling.get(spelling, _NONE_BARRED)
            return exits_of_tail(spelling[-longest_ending - CONTEXT :], longest_ending, barred)

        return exits_of

    def _build_suffix_trie(
        self, names: Sequence[str], tail: str, allows_second: bool, barred: _Barred
    ) -> tuple[float, int] | None:
        """Build the choice among models that all replace one ending.

        Args:
            tail: That ending, with the letters before it that the models' rates depend on.

        Returns:
            The lowest weight and the root of the trie, or None if no model applies.
        """
        letters = context(self._models_by_name[names[0]], tail)
        paths: list[KeyedPath] = []
        for name in names:
            model_weight = self._weights.of_model(name, letters)
            barred_followers = frozenset([item.second for item in barred if item.first == name])
            if model_weight is None or _NO_SECOND in barred_followers:
                continue
            model = self._models_by_name[name]
            last_letter = self._letter_before_ending(model, tail.removesuffix(model.add))
            key, arcs = self._suffix_entry(name, last_letter, allows_second, barred_followers)
            for upper, lower, weight, target in arcs:
                paths.append((key, (upper, lower, weight + model_weight, target)))
        return self._joiner.network.trie(paths) if paths else None

    def _build_suffix_entry(
        self, name: str, last_letter: str, allows_second: bool, barred_followers: frozenset[str]
    ) -> _SuffixEntry:
        """Build a model's suffix, which leads on to its word's inflections or a second suffix."""
        joiner = self._joiner
        model = self._models_by_name[name]
        paths = self._inflected_suffix(model, last_letter, key="", weight=0.0)
        if allows_second:
            for follower, weight in self._followers(name):
                if follower.name not in barred_followers:
                    paths += self._two_suffixes(model, follower, weight)
        lowest_weight, root = joiner.network.trie(paths)
        arcs = with_weight_added(joiner.network.states[root], lowest_weight)
        key = joiner.own_letters(self._split(model).of_base)
        key += joiner.symbol(Kind.MORPHEME, BASE_CLASS)
        return _SuffixEntry(key, arcs)

    def _letter_before_ending(self, model: Model, kept_letters: str) -> str:
        """Give the base's last kept letter if the model's endings follow it directly, or else none.

        Args:
            kept_letters: The end of the base, less what the model replaces.
        """
        is_all_ending = model.strip == self._classes[model.name].lemma_ending
        if is_all_ending and len(model.strip) <= _LONGEST_BARE_ENDING:
            return kept_letters[-1:]
        return ""

    def _inflected_suffix(
        self, model: Model, last_letter: str, key: str, weight: float
    ) -> list[KeyedPath]:
        """Make the paths that follow `key` with a model's suffix and its word's inflections.

        Args:
            last_letter: What `_letter_before_ending` gives. The endings are fitted to it.
        """
        paradigm = self._classes[model.name]
        if last_letter:
            paradigm = self._stem_classes.nearest(paradigm, last_letter)
        key += self._joiner.own_letters(self._split(model).of_suffix)
        branches = self._joiner.branches_like(paradigm, model.name)
        # The base is behind by now, so the cells with a prefix cannot be reached.
        return [branch.path(key, weight) for branch in branches if not branch.before]

    def _two_suffixes(self, first: Model, second: Model, second_weight: float) -> list[KeyedPath]:
        """Make the paths of one suffix, as a second leaves it, and then of that second."""
        base_letters = self._split(first).of_base
        before_second = first.strip.removesuffix(second.add) + self._split(second).of_base
        if not before_second.startswith(base_letters):
            return []  # The second model would change the base itself, which is behind by now.
        key = self._joiner.own_letters(before_second.removeprefix(base_letters))
        key += self._joiner.symbol(Kind.MORPHEME, first.name)
        last_letter = self._letter_before_ending(second, before_second)
        weight = rounded(second_weight) + SECOND_AFFIX_WEIGHT
        return self._inflected_suffix(second, last_letter, key, weight)

    def _find_followers(self, name: str) -> list[tuple[Model, float]]:
        """List the productive models that apply to this one's words, each with its weight."""
        model = self._models_by_name[name]
        head = self._classes[name].head_features()
        followers = []
        for follower in self.models:
            if not model.strip.endswith(follower.add) or not fits(follower.base, head):
                continue
            if not follower.strip and not follower.like:
                # It would cut the first suffix short, and leave a word with no paradigm. Almost
                # any new noun could be read so, and would never reach the guesser.
                continue
            weight = self._weights.weigh_model(follower, context(follower, model.strip))
            leads_back_to_base = follower.applied_to(model.strip) == model.add
            if weight is not None and weight < _SECOND_SUFFIX_LIMIT and not leads_back_to_base:
                followers.append((follower, weight))
        return followers

    def _split(self, model: Model) -> _SplitSuffix:
        """Split what a model adds to the stem into the base's letters and the suffix's."""
        letters = model.strip.removesuffix(self._classes[model.name].lemma_ending)
        if model.kept > len(letters):
            # Inflection changes the base's letters too, so no boundary can be placed after them.
            return _SplitSuffix("", letters)
        return _SplitSuffix(letters[: model.kept], letters[model.kept :])


def _classes_of(
    models: Sequence[Model], find_models: from_tables.ModelFinder
) -> dict[str, ParadigmClass]:
    """Find the class of each model's words, by its name, and report the mistakes of all."""
    classes = {}
    problems = []
    for model in models:
        try:
            classes[model.name] = _class_of(model, find_models)
        except Mistake as mistake:
            problems.append(mistake.at(model.place))
    if problems:
        raise GrammarError(problems)
    return classes


def _class_of(model: Model, find_models: from_tables.ModelFinder) -> ParadigmClass:
    """Copy the class of the word that a model names under `like`. With none, there is one form.

    Raises:
        Mistake: That word is unknown, or its inflection reaches beyond the model's suffix.
    """
    stated = {**model.word, **model.style}
    # A choice of values, `A|B`, selects words but cannot be given to one.
    features = Features({name: value for name, value in stated.items() if "|" not in value})
    if not model.like:
        _, paradigm = induce("", [Form("", feature_sets.spell(features))])
        return paradigm

    entry = Entry("", features=features, like=model.like)
    _, paradigm = induce(model.like, from_tables.model_forms(entry, find_models(model.like)))
    if not model.strip.endswith(paradigm.lemma_ending):
        raise Mistake(
            f"the forms of {model.like} change -{paradigm.lemma_ending}, "
            f"which is not the end of -{model.strip}",
            "Choose a word with this suffix as the model.",
        )
    return paradigm


def _barred_derivations(models: Sequence[Model], underived: Sequence[str]) -> dict[str, _Barred]:
    """Find, by the spelling of a base, the derivations that would make an exception of it.

    They are found backwards, by taking one suffix and then another off each exception.
    """
    barred = defaultdict(set)
    for last in models:
        for word in (*last.exceptions, *underived):
            if not word.endswith(last.strip):
                continue
            base = last.base_of(word)
            barred[base].add(_Derivation(last.name, _NO_SECOND))
            for first in models:
                if base.endswith(first.strip):
                    barred[first.base_of(base)].add(_Derivation(first.name, last.name))
    return {spelling: frozenset(derivations) for spelling, derivations in barred.items()}
