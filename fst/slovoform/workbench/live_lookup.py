"""Lookup that is true to a store's latest edits, with no compiling.

The archive gives weights, rules and guesses. The store has the last word on what the lexicon holds.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from slovoform.features import NO_POS, POS, Features, agrees, of_tag
from slovoform.lookup.inflection import tag_of
from slovoform.lookup.user_words import WORD_WEIGHT
from slovoform.morphology import Morphology
from slovoform.phrases.analytic_forms import Schemes
from slovoform.readings import MARKED_COST, Reading
from slovoform.store import register, words
from slovoform.store.database import Store

SURE_SOURCES = ("lexicon", "rule")
"""A reading from any other source is a guess of some kind."""
_MOST_SPELLINGS = 64
"""Each letter that may stand for another doubles the spellings to look up in the store."""


class LiveLookup:
    """Analyses and paradigms from an archive, corrected by a store if there is one."""

    def __init__(self, morphology: Morphology, store: Store | None) -> None:
        self._morphology = morphology
        self._conventions = morphology.archive.conventions
        self._store = store

    def analyze(self, word: str) -> list[Reading]:
        """Give a word's readings, best first, with those of new words and none of deleted ones."""
        compiled = self._morphology.analyze_many([word])[0]
        if not self._store:
            return compiled
        folded = self._morphology.fold(word)
        spellings = list(self._spellings(folded))
        spellings += [self._morphology.fold(reading.text) for reading in compiled]
        stored = []
        for spelling in dict.fromkeys(spellings):
            stored += register.readings_of(self._store, spelling)

        if compiled and not stored and self._ends_in_particle(folded):
            without_particle, _, _ = folded.rpartition(self._conventions.joiner)
            return self.analyze(without_particle)
        return self._merged(compiled, stored) or self._guesses(word)

    def _spellings(self, folded: str) -> Iterator[str]:
        """Spell a word in each way that it may be meant, as Russian е may stand for ё."""
        choices = []
        for letter in folded:
            alternate = self._conventions.alternates.get(letter, letter)
            choices.append(dict.fromkeys([letter, alternate]))
        for letters in itertools.islice(itertools.product(*choices), _MOST_SPELLINGS):
            yield "".join(letters)

    def _ends_in_particle(self, word: str) -> bool:
        """Tell whether a particle is hyphenated to the word, which has a letter before it."""
        joiner = self._conventions.joiner
        return any(word[1:].endswith(joiner + particle) for particle in self._conventions.particles)

    def _guesses(self, word: str) -> list[Reading]:
        """Read a word as if the lexicon lacked it, for one that the store has deleted."""
        readings = self._morphology.analyze_many([word], guess="always")[0]
        return [reading for reading in readings if reading.source != "lexicon"]

    def candidates(
        self, word: str, current: list[Reading], in_sentence: list[Reading]
    ) -> list[Reading]:
        """Give the readings among which the tagger is to choose for a word.

        Args:
            current: What `analyze` gives for the word.
            in_sentence: What the tagger would offer itself. It stands unless the word was edited.
        """
        if not self._store or not current:
            return in_sentence
        # The store adds cuts to readings, and that alone is no edit.
        by_uncut = {_without_cuts(reading): reading for reading in current}
        compiled = self._morphology.analyze_many([word])[0]
        if by_uncut.keys() != set(map(_without_cuts, compiled)):
            return current
        return [by_uncut.get(_without_cuts(reading), reading) for reading in in_sentence]

    def paradigm(self, lemma: str) -> list[Reading]:
        """Give all the forms of a lemma, analytic ones too."""
        compiled = self._morphology.paradigm(lemma)
        if not self._store:
            return compiled
        stored_words: dict[int, words.StoredWord] = {}
        for spelling in dict.fromkeys([lemma, *(form.lemma for form in compiled)]):
            stored_words |= {word.id: word for word in words.named(self._store, spelling)}
        stored = []
        for word in stored_words.values():
            stored += register.forms_of(self._store, word)

        # Analytic forms are made of simple ones, so they are built anew from the merged forms.
        schemes = Schemes(self._conventions, self._morphology.paradigm)
        plans = schemes.plans(Features())
        if plans:
            compiled = [form for form in compiled if not _is_analytic(form)]
        simple = self._merged(compiled, stored)
        analytic = [form for plan in plans for form in schemes.generate(plan, simple)]
        return simple + analytic

    def _merged(
        self, compiled: Sequence[Reading], stored: Iterable[register.StoredForm]
    ) -> list[Reading]:
        """Keep the compiled readings that still hold, and add the stored ones that are new."""
        stored_by_spelling: dict[tuple[str, str], list[Reading]] = defaultdict(list)
        for reading in map(self._reading_of, stored):
            stored_by_spelling[self._form_and_lemma(reading)].append(reading)

        kept = []
        matched = set()
        for reading in compiled:
            spelt_alike = stored_by_spelling.get(self._form_and_lemma(reading), ())
            matches = [other for other in spelt_alike if _has_same_tag(reading, other)]
            if matches and reading.source in SURE_SOURCES:
                matched.update(matches)
                kept.append(reading._replace(cuts=reading.cuts or matches[0].cuts))
            elif reading.source == "rule":
                kept.append(reading)
            elif reading.source != "lexicon" and not stored_by_spelling:
                # A guess stands only while the store does not know the word.
                kept.append(reading)

        all_stored = itertools.chain.from_iterable(stored_by_spelling.values())
        added = dict.fromkeys(reading for reading in all_stored if reading not in matched)
        return sorted([*kept, *added], key=lambda reading: reading.weight)

    def _form_and_lemma(self, reading: Reading) -> tuple[str, str]:
        return self._morphology.fold(reading.text), self._morphology.fold(reading.lemma)

    def _reading_of(self, form: register.StoredForm) -> Reading:
        """Turn a stored form into a reading, weighed as a user's own word is."""
        tag = of_tag(form.inflection.tag)
        weight = WORD_WEIGHT if form.word.weight is None else form.word.weight
        if self._conventions.is_marked(tag):
            weight += MARKED_COST
        prefix_end = len(form.inflection.prefix)
        stem_end = prefix_end + len(form.stem)
        return Reading(
            text=self._conventions.printed(form.text, tag),
            lemma=form.word.lemma,
            pos=tag.get(POS, NO_POS),
            features=Features({name: value for name, value in tag.items() if name != POS}),
            base=form.word.base,
            weight=weight,
            source="lexicon",
            cuts=((prefix_end, "prefix"), (stem_end, "quasi-stem")),
        )


def _without_cuts(reading: Reading) -> Reading:
    return reading._replace(cuts=())


def _is_analytic(form: Reading) -> bool:
    """Tell whether a form has more words than its lemma."""
    return form.text.count(" ") > form.lemma.count(" ")


def _has_same_tag(compiled: Reading, stored: Reading) -> bool:
    """Compare tags. Tracing a compiled word through the rules may have added to its features."""
    if tag_of(stored) == tag_of(compiled):
        return True
    return bool(compiled.cuts) and agrees(tag_of(stored), tag_of(compiled))
