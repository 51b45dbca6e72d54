"""Compose models of word formation with a lexicon: a transducer of the words that they give.

A trie of bases leads into small shared parts, one for each set of suffixes that a base can take.
A prefix leads into a trie of the bases that it fits, which inflect as they did or take one suffix.
"""

import functools
import itertools
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from slovoform import features as feature_sets
from slovoform.compiler.lexicon.lexicon_tries import Joiner, Part, rounded
from slovoform.errors import GrammarError, Mistake
from slovoform.features import Features, agrees, of_tag, overlaid
from slovoform.formation.productivity import CONTEXT, SHORTEST_STEM, Base, by_kind, context, fits
from slovoform.grammar.formation import Formation, Model
from slovoform.grammar.paradigms import Entry
from slovoform.labels import EPSILON, Kind
from slovoform.lexicon import from_tables
from slovoform.lexicon.paradigms import Form, ParadigmClass, induce
from slovoform.network.trie_builder import Arc
from slovoform.strings import longest_tail, shared_length

SUFFIXED, PREFIXED = "derived", "derived/prefix"
BASE_CLASS = "base"
BEAMS = 3.0, 1.0
NAME_COST = 5.0
"""An unknown word with a capital is more often a name than a derivative."""
_BASE_SHARE = 0.5
"""Of a base's own weight. Common words have more derivatives, but not in proportion."""
_SIBLING = 3.0
"""Added where a suffix replaces the base's own: both words are likelier to have one source."""
_RAREST_FOR_PREFIX_AND_SUFFIX = 19.0
_RECITING_RATE = 4.0
"""For a prefix on some forms of a base. No lemma is such a word, so none can be counted."""
_FURTHER_STEP = 3.0
_RAREST_FURTHER_STEP = 5.0

Rate = Callable[[Model, str], float | None]
_Paths = Iterator[tuple[str, Arc]]
_Kinds = Mapping[Features, Sequence[Base]]
_Barred = frozenset[tuple[str, str]]
_Exit = tuple[int, float, int]
"""The length of an ending that a base can lose, a weight and the next state."""
_NONE_BARRED: _Barred = frozenset()


class Deriver:
    def __init__(
        self,
        joiner: Joiner,
        formation: Formation,
        rate: Rate,
        models_like: from_tables.Models,
        roots: Mapping[str, int],
    ) -> None:
        self._roots = roots
        self._joiner, self._network, self._formation = joiner, joiner.network, formation
        self._rate, self._models_like = rate, models_like
        self._models = {model.name: model for model in formation.models}
        self._weights = [float(round(weight * _BASE_SHARE)) for weight in joiner.weights.words]
        self._suffixes = [model for model in formation.models if not model.prefix]
        self._exits = functools.cache(self._exit_finder)
        self._exit = functools.cache(self._build_exit)
        self._rounded_rate = functools.cache(self._find_rate)
        self._base_label = functools.cache(functools.partial(joiner.table.label, Kind.BASE))
        self._onward = functools.cache(self._build_onward)
        self._seconds = functools.cache(lambda model: list(self._find_seconds(model)))
        self._shifted = functools.cache(self._shift)
        self._classes, problems = {}, []
        for model in self._suffixes:
            try:
                self._classes[model.name] = self._class_of(model)
            except Mistake as mistake:
                problems.append(mistake.at(model.place))
        if problems:
            raise GrammarError(problems)
        self._barred = self._find_barred()
        self.headwords = {paradigm.inflections[0].tag for paradigm in self._classes.values()}
        """The tags that the lemmas of derived words have."""

    def starts(self, bases: Sequence[Base]) -> dict[str, int]:
        """The start state of each tier that has any model."""
        network, starts, kinds = self._network, {}, by_kind(bases)
        if self._suffixes:
            starts[SUFFIXED] = network.trie(self._suffixed(kinds, 2))
        groups: dict[tuple[Features, str], list[Model]] = defaultdict(list)
        for model in self._formation.models:
            if model.prefix:
                groups[model.base, model.like].append(model)
        if groups:
            paths = [path for group in groups.values() for path in self._prefixed(kinds, group)]
            starts[PREFIXED] = network.trie(paths)
        return {
            tier: network.add_state([(EPSILON, EPSILON, weight, state)])
            for tier, (weight, state) in starts.items()
        }

    def _suffixed(self, kinds: _Kinds, steps: int, added: float = 0.0) -> _Paths:
        owned, base_label = self._joiner.owned, self._base_label
        for kind, bases in kinds.items():
            exits = self._exits(kind, steps)
            for spelling, lemma, _, index in bases:
                weight, root = self._weights[index] + added, self._roots.get(lemma, 0)
                alike = len(lemma) if spelling == lemma else shared_length(spelling, lemma)
                barred = self._barred.get(spelling, _NONE_BARRED)
                for cut, least, state in exits(spelling, barred):
                    if (end := len(spelling) - cut) >= SHORTEST_STEM:
                        if end <= alike:
                            key, label = spelling[:end], base_label(lemma[end:])
                        else:
                            key = spelling[:alike] + owned(spelling[alike:end])
                            label = base_label(lemma[alike:])
                        least += _SIBLING if end <= root else 0.0
                        yield key, (label, EPSILON, weight + least, state)

    def _prefixed(self, kinds: _Kinds, models: Sequence[Model]) -> _Paths:
        joiner, network, wanted = self._joiner, self._network, models[0].base
        kinds = {kind: bases for kind, bases in kinds.items() if fits(wanted, kind)}
        barred = {
            model.base_of(word): model
            for model in models
            for word in (*model.exceptions, *self._formation.underived)
            if word.startswith(model.prefix)
        }
        by_exception: dict[Model | None, list[Base]] = {None: []}
        for base in itertools.chain(*kinds.values()):
            if base.spelling == base.lemma:
                by_exception.setdefault(barred.get(base.lemma), []).append(base)
        weights, recites = joiner.weights.words, self._recites(models[0].like)
        common = {
            kind: [base for base in bases if weights[base.place] < _RAREST_FOR_PREFIX_AND_SUFFIX]
            for kind, bases in kinds.items()
            if not recites
        }
        for exception, bases in by_exception.items():
            suffixed = () if exception else self._suffixed(common, 1, _FURTHER_STEP)
            inflected = self._inflected(bases, models[0].like)
            least, root = network.trie(itertools.chain(inflected, suffixed))
            for model in (model for model in models if model != exception):
                key = joiner.owned(model.prefix) + joiner.symbol(Kind.MORPHEME, model.name)
                for upper, lower, weight, target in network.states[root]:
                    rate = _RECITING_RATE if recites else self._rounded_rate(model.name, chr(lower))
                    if rate is not None:
                        yield key, (upper, lower, least + weight + rate, target)

    def _inflected(self, bases: Sequence[Base], shift: str) -> _Paths:
        for base in bases:
            word = self._joiner.lexicon.words[base.place]
            for part in self._shifted(word.number, shift):
                yield part.path(word.stem, self._weights[base.place])

    def _find_rate(self, name: str, letters: str) -> float | None:
        rate = self._rate(self._models[name], letters)
        return None if rate is None else rounded(rate)

    def _exit_finder(self, kind: Features, steps: int) -> Callable[[str, _Barred], list[_Exit]]:
        """For bases of this kind: a function from their spelling to their exits."""
        by_ending = defaultdict(list)
        for model in self._suffixes:
            if fits(model.base, kind):
                by_ending[model.add].append(model.name)
        names = {ending: tuple(own) for ending, own in by_ending.items()}
        tails = {ending[at:] for ending in names for at in range(len(ending))}

        @functools.cache
        def exits_after(tail: str, longest: int, barred: _Barred) -> list[_Exit]:
            return [
                (cut, *found)
                for cut in range(longest + 1)
                if (own := names.get(tail[len(tail) - cut :]))
                and (found := self._exit(own, tail[-cut - CONTEXT :], steps, barred))
            ]

        def exits(spelling: str, barred: _Barred) -> list[_Exit]:
            longest = longest_tail(spelling, tails)
            return exits_after(spelling[-longest - CONTEXT :], longest, barred)

        return exits

    def _build_exit(
        self, names: Sequence[str], tail: str, steps: int, barred: _Barred
    ) -> tuple[float, int] | None:
        """The way into the suffixes of these models, which all replace one ending."""
        paths, letters = [], context(self._models[names[0]], tail)
        for name in names:
            rate = self._rounded_rate(name, letters)
            if rate is not None and (name, "") not in barred:
                unwanted = frozenset([second for first, second in barred if first == name])
                key, arcs = self._onward(name, steps, unwanted)
                paths += [(key, (a, b, weight + rate, target)) for a, b, weight, target in arcs]
        return self._network.trie(paths) if paths else None

    def _build_onward(
        self, name: str, steps: int, unwanted: frozenset[str]
    ) -> tuple[str, list[Arc]]:
        """The key that ends the base, and the arcs into the model's suffix.

        After the suffix come its word's inflections or a second suffix.
        """
        joiner, model = self._joiner, self._models[name]
        paths, kept = list(self._suffix_paths(model, "", 0.0)), self._parted(model)[0]
        for second, rate in self._seconds(model) if steps > 1 else ():
            if second.name not in unwanted:
                between = model.strip.removesuffix(second.add) + self._parted(second)[0]
                if between.startswith(kept):
                    key = joiner.owned(between.removeprefix(kept))
                    key += joiner.symbol(Kind.MORPHEME, model.name)
                    paths += self._suffix_paths(second, key, rounded(rate) + _FURTHER_STEP)
        least, state = self._network.trie(paths)
        arcs = [(a, b, weight + least, to) for a, b, weight, to in self._network.states[state]]
        return joiner.owned(kept) + joiner.symbol(Kind.MORPHEME, BASE_CLASS), arcs

    def _find_seconds(self, model: Model) -> Iterator[tuple[Model, float]]:
        head = of_tag(self._classes[model.name].inflections[0].tag)
        for second in self._suffixes:
            if model.strip.endswith(second.add) and fits(second.base, head):
                rate = self._rate(second, context(second, model.strip))
                goes_back = second.applied_to(model.strip) == model.add
                if rate is not None and rate < _RAREST_FURTHER_STEP and not goes_back:
                    yield second, rate

    def _parted(self, model: Model) -> tuple[str, str]:
        """Of the letters that inflection leaves alone, those of the base, and the suffix's."""
        letters = model.strip.removesuffix(self._classes[model.name].lemma_ending)
        kept = model.kept if model.kept <= len(letters) else 0
        return letters[:kept], letters[kept:]

    def _suffix_paths(self, model: Model, key: str, weight: float) -> _Paths:
        paradigm = self._classes[model.name]
        key += self._joiner.owned(self._parted(model)[1])
        for part in self._joiner.parts_like(paradigm, model.name):
            if not part.before:
                yield part.path(key, weight)

    def _class_of(self, model: Model) -> ParadigmClass:
        features = Features(
            {n: v for n, v in {**model.word, **model.style}.items() if "|" not in v}
        )
        if not model.like:
            return induce("", [Form("", feature_sets.spell(features))])[1]
        entry = Entry("", features=features, like=model.like)
        forms = from_tables.model_forms(entry, self._models_like(model.like))
        paradigm = induce(model.like, forms)[1]
        if not model.strip.endswith(paradigm.lemma_ending):
            raise Mistake(
                f"the forms of {model.like} change -{paradigm.lemma_ending}, "
                f"which is not the end of -{model.strip}",
                "Choose a word with this suffix as the model.",
            )
        return paradigm

    def _shift(self, number: int, shift: str) -> list[Part]:
        """The way into a base's own class, for the word that a prefix makes of it."""
        joiner, paradigm = self._joiner, self._joiner.lexicon.classes[number]
        lines, inflections, weights = self._formation.shifts.get(shift, []), [], []
        for item, weight in zip(
            paradigm.inflections, joiner.weights.inflections[number], strict=True
        ):
            tag = of_tag(item.tag)
            gained = next((gives for test, gives in lines if agrees(test, tag)), {})
            # A prefix goes on a word, but not on the abbreviation that is listed among its forms.
            is_shortened = "Abbr" in tag and "Abbr" not in of_tag(paradigm.inflections[0].tag)
            if gained is not None and not item.prefix and not is_shortened:
                inflections.append(item._replace(tag=feature_sets.spell(overlaid(tag, gained))))
                weights.append(weight)
        shifted = paradigm._replace(inflections=tuple(inflections))
        if inflections and self._recites(shift):
            shifted = shifted._replace(lemma_ending=inflections[0].ending)
        self.headwords.update(item.tag for item in inflections[:1])
        base = joiner.symbol(Kind.BASE, paradigm.lemma_ending)
        after = base + joiner.symbol(Kind.MORPHEME, BASE_CLASS)
        parts = joiner.parts_of(shifted, weights, based=False)
        return [part._replace(after=after) for part in parts if not part.before]

    def _recites(self, shift: str) -> bool:
        """A shift that ends by dropping all other forms makes a word of those that it keeps."""
        lines = self._formation.shifts.get(shift, [])
        return any(not test and gives is None for test, gives in lines)

    def _find_barred(self) -> dict[str, frozenset[tuple[str, str]]]:
        """For a base's spelling, the models, and pairs of models, that would give an exception."""
        barred = defaultdict(set)
        for model in self._suffixes:
            for word in (*model.exceptions, *self._formation.underived):
                if word.endswith(model.strip):
                    barred[base := model.base_of(word)].add((model.name, ""))
                    for first in self._suffixes:
                        if base.endswith(first.strip):
                            barred[first.base_of(base)].add((first.name, model.name))
        return {spelling: frozenset(names) for spelling, names in barred.items()}
