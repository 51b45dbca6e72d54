"""Build a small transducer of the user's own words, with no pynini, and lay it over an archive.

This module brings in parts of the compiler, so it is imported only when there are such words.
"""

import dataclasses
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from slovoform import features as feature_sets
from slovoform.archive.packing import packed
from slovoform.archive.reader import Archive
from slovoform.compiler.lexicon import lexicon_tries
from slovoform.compiler.lexicon.derived_words import Deriver
from slovoform.conventions import Conventions
from slovoform.errors import GrammarError, Mistake
from slovoform.formation.productivity import bases_of
from slovoform.grammar.formation import Formation
from slovoform.grammar.paradigms import Entry
from slovoform.io.far import ConstFst
from slovoform.labels import EPSILON, Kind, LabelTable
from slovoform.lexicon.from_tables import add_entries
from slovoform.lexicon.paradigms import Form, Lexicon, listed_weights
from slovoform.lookup.inflection import by_word, tag_of
from slovoform.lookup.user_words import WORD_WEIGHT, LayeredWalker, Layers
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import FIRST_TIER, TagIndex, WalkerTables, tables_for
from slovoform.readings import Reading


class Overlay(NamedTuple):
    """What takes the place of the archive's own walker, index and layers."""

    walker: Walker
    tag_index: TagIndex
    layers: Layers


def laid_over(
    archive: Archive,
    entries: Sequence[Entry],
    archive_walker: Walker,
    make_walker: Callable[[WalkerTables], Walker],
) -> Overlay:
    """Lay the rows of a user's table over an archive.

    Args:
        archive_walker: Finds the known words that the rows name as their models.

    Raises:
        GrammarError: A row has a mistake.
    """
    _check_features(entries, archive)
    conventions = archive.conventions
    known = _KnownParadigms(archive_walker, conventions)
    lexicon = Lexicon()
    add_entries(lexicon, entries, conventions, known.of_lemma)

    # Both transducers are read with one label table, which extends the archive's.
    labels = LabelTable(archive.labels.symbols)
    generator = _generator_of(lexicon, labels, archive, known)
    index = TagIndex(labels)
    widened = _with_letters_of(lexicon, conventions)
    image = memoryview(packed(generator, labels))
    user_tables = tables_for(image, labels, index, widened, archive)
    archive_tables = tables_for(archive.image.data, labels, index, conventions, archive)
    walker = LayeredWalker(make_walker(user_tables), make_walker(archive_tables))
    return Overlay(walker, index, Layers(widened, labels, [generator]))


class _KnownParadigms:
    """Reads the paradigms of an archive's words, in the shape in which a lexicon holds them."""

    def __init__(self, walker: Walker, conventions: Conventions) -> None:
        self._walker = walker
        self._conventions = conventions
        self._folding = conventions.folding()
        self._found: dict[str, list[list[Form]]] = {}

    def of_lemma(self, lemma: str) -> list[list[Form]]:
        """Find the forms of each word that has this lemma, in any letter case."""
        if lemma not in self._found:
            folded = lemma.translate(self._folding)
            forms = self._walker.generate(lemma, None, FIRST_TIER)
            own = [form for form in forms if form.lemma.translate(self._folding) == folded]
            words = map(_without_abbreviations, by_word(own, self._conventions))
            self._found[lemma] = [list(map(self._as_form, word)) for word in words]
        return self._found[lemma]

    def _as_form(self, reading: Reading) -> Form:
        return Form(reading.text.translate(self._folding), feature_sets.spell(tag_of(reading)))


def _without_abbreviations(forms: list[Reading]) -> list[Reading]:
    """Leave out a model word's abbreviations, unless it is one itself.

    They are that word's alone: рус. for русский says nothing of how other adjectives inflect.
    """
    return [form for form in forms if "Abbr" not in form.features] or forms


def _check_features(entries: Sequence[Entry], archive: Archive) -> None:
    """Raise GrammarError for all the rows that have a feature or value which the grammar lacks."""
    problems = []
    for entry in entries:
        try:
            feature_sets.check_bundle(entry.features, archive.metadata["features"])
        except Mistake as mistake:
            problems.append(mistake.at(entry.place))
    if problems:
        raise GrammarError(problems)


def _generator_of(
    lexicon: Lexicon, labels: LabelTable, archive: Archive, known: _KnownParadigms
) -> ConstFst:
    """Build the transducer of the words, and of those that the archive's models form from them."""
    weights = listed_weights(lexicon, WORD_WEIGHT)
    joiner = lexicon_tries.StemJoiner(lexicon, weights, labels, archive.conventions.based_on_lemma)
    start = joiner.start()
    if archive.formation:
        tier_starts = _derived_tiers(lexicon, joiner, archive.formation, known)
        arcs = list(joiner.network.states[start])
        for tier, state in tier_starts.items():
            arcs.append((labels.label(Kind.SOURCE, tier), EPSILON, 0.0, state))
        start = joiner.network.add_state(arcs)
    return joiner.network.const_fst(start)


def _derived_tiers(
    lexicon: Lexicon,
    joiner: lexicon_tries.StemJoiner,
    stored: dict[str, Any],
    known: _KnownParadigms,
) -> dict[str, int]:
    """Add the derived words to the joiner's network, and return the start state of each tier.

    A few words cannot show how productive a model is, so each keeps the weight that is `stored`.
    """
    formation = Formation.from_json(stored["formation"])
    weights = stored["weights"]
    deriver = Deriver(joiner, formation, lambda model, _: weights[model.name], known.of_lemma, {})
    return deriver.starts(bases_of(lexicon, formation))


def _with_letters_of(lexicon: Lexicon, conventions: Conventions) -> Conventions:
    """Add to the alphabet the letters that only the user's words have, as in wi-fi."""
    new_letters = sorted(lexicon.letters() - set(conventions.alphabet))
    return dataclasses.replace(conventions, alphabet=conventions.alphabet + "".join(new_letters))
