"""A user's own words, as a small transducer that is walked beside the archive's."""

import dataclasses
import functools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from slovoform import features as feature_sets
from slovoform.archive.reader import Archive
from slovoform.conventions import Conventions
from slovoform.errors import FeatureError, GrammarError, Problem
from slovoform.io.far import ConstFst
from slovoform.labels import EPSILON, Kind, LabelTable
from slovoform.lookup import inflection
from slovoform.lookup.walker import tables as walker_tables
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import EVERY_TIER, FIRST_TIER, UNMERGED, Tables, TagIndex
from slovoform.lookup.walker.word_by_word import WordByWord
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.grammar.paradigms import Entry

WORD_WEIGHT = 10.0
"""That of a fairly common word."""
_RANKS = {"lexicon": 0, "rule": 0, "derived": 1}
_Search = Callable[[str, bytes | None, int], list[Reading]]


class Layers(NamedTuple):
    """The generators of any words laid over an archive, with the labels and letters of both."""

    conventions: Conventions
    labels: LabelTable
    generators: list[ConstFst]


def laid_over(
    archive: Archive,
    entries: "Sequence[Entry]",
    known: Walker,
    make_walker: Callable[[Tables], Walker],
) -> tuple[Walker, TagIndex, Layers]:
    """Both transducers are read with one label table, which extends the archive's."""
    from slovoform.archive.packing import packed
    from slovoform.compiler.lexicon import lexicon_tries
    from slovoform.compiler.lexicon.derived_words import Deriver
    from slovoform.formation.productivity import bases_of
    from slovoform.grammar.formation import Formation
    from slovoform.lexicon.from_tables import add_entries
    from slovoform.lexicon.paradigms import Form, Lexicon, listed_weights

    conventions, folding = archive.conventions, archive.conventions.folding()

    @functools.cache
    def models(lemma: str) -> list[list[Form]]:
        forms = known.generate(lemma, None, FIRST_TIER)
        own = [f for f in forms if f.lemma.translate(folding) == lemma.translate(folding)]
        return [
            [
                Form(f.text.translate(folding), feature_sets.spell(inflection.tag_of(f)))
                for f in word
            ]
            for word in inflection.by_word(own, conventions)
        ]

    _check_features(entries, archive)
    lexicon, labels = Lexicon(), LabelTable(archive.labels.symbols)
    add_entries(lexicon, entries, conventions, models)
    weights = listed_weights(lexicon, WORD_WEIGHT)
    joiner = lexicon_tries.Joiner(lexicon, weights, labels, conventions.based_on_lemma)
    start = joiner.start()
    if data := archive.formation:
        formation = Formation.from_json(data["formation"])
        rates = data["weights"]
        deriver = Deriver(joiner, formation, lambda model, _: rates[model.name], models, {})
        gates = [
            (labels.label(Kind.SOURCE, tier), EPSILON, 0.0, state)
            for tier, state in deriver.starts(bases_of(lexicon, formation)).items()
        ]
        start = joiner.network.add_state([*joiner.network.states[start], *gates])
    index = TagIndex(labels)
    generator = joiner.network.const_fst(start)
    letters = "".join(sorted(lexicon.letters() - set(conventions.alphabet)))
    widened = dataclasses.replace(conventions, alphabet=conventions.alphabet + letters)
    upper = walker_tables.tables_for(
        memoryview(packed(generator, labels)), labels, index, widened, archive
    )
    lower = walker_tables.tables_for(archive.image.data, labels, index, conventions, archive)
    layers = Layers(widened, labels, [generator])
    return Layered(make_walker(upper), make_walker(lower)), index, layers


def _check_features(entries: "Sequence[Entry]", archive: Archive) -> None:
    problems = []
    for entry in entries:
        try:
            for features in feature_sets.expand(feature_sets.overlaid({}, entry.features)):
                feature_sets.check(features, archive.metadata["features"])
        except FeatureError as error:
            message, _, hint = str(error).partition(". ")
            problems.append(Problem(entry.place, message, hint))
    if problems:
        raise GrammarError(problems)


class Layered(WordByWord):
    def __init__(self, upper: Walker, lower: Walker) -> None:
        self._upper, self._lower = upper, lower

    def analyze(self, word: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        return _merged(self._upper.analyze, self._lower.analyze, word, allowed, flags)

    def generate(self, lemma: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        return _merged(self._upper.generate, self._lower.generate, lemma, allowed, flags)


def _merged(
    upper: _Search, lower: _Search, word: str, allowed: bytes | None, flags: int
) -> list[Reading]:
    """In a cell that both fill, the user's form is not behind the archive's."""
    own = upper(word, allowed, flags)
    if not own or flags & UNMERGED:
        return own + lower(word, allowed, flags)
    others = lower(word, allowed, flags)
    if not flags & EVERY_TIER and others:
        rank = _RANKS[own[0].source] - _RANKS.get(others[0].source, 2)
        if rank:
            return own if rank < 0 else others
    rivals = {other[1:4]: other.weight for other in reversed(others)}
    own = [
        item._replace(weight=min(item.weight, rivals.get(item[1:4], item.weight))) for item in own
    ]
    listed = {item[:4] for item in own}
    others = [other for other in others if other[:4] not in listed]
    return sorted(own + others, key=lambda reading: reading.weight)
