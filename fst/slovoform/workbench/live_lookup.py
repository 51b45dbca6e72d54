"""Lookup that is true to a store's latest edits, with no compiling.

The archive gives weights, rules and guesses. The store has the last word on what the lexicon holds.
"""

import itertools
from collections.abc import Iterable, Sequence

from slovoform.features import POS, Features, agrees, of_tag
from slovoform.lookup.inflection import tag_of
from slovoform.lookup.user_words import WORD_WEIGHT
from slovoform.morphology import Morphology
from slovoform.phrases.analytic_forms import Schemes
from slovoform.readings import MARKED_COST, Reading
from slovoform.store import register, words
from slovoform.store.database import Store

_MOST_SPELLINGS = 64


class Current:
    def __init__(self, morphology: Morphology, store: Store | None) -> None:
        self._morphology, self._store = morphology, store
        self._conventions = morphology.archive.conventions

    def analyze(self, word: str) -> list[Reading]:
        known = self._morphology.analyze_many([word])[0]
        if not self._store:
            return known
        folded, alternates = self._morphology.fold(word), self._conventions.alternates
        choices = (dict.fromkeys([letter, alternates.get(letter, letter)]) for letter in folded)
        loose = map("".join, itertools.islice(itertools.product(*choices), _MOST_SPELLINGS))
        texts = dict.fromkeys([*loose, *(self._morphology.fold(item.text) for item in known)])
        stored = [form for text in texts for form in register.readings_of(self._store, text)]
        if known and self._ends_in_particle(folded) and not stored:
            return self.analyze(folded.rpartition(self._conventions.joiner)[0])
        return self._merged(known, stored) or self._guesses(word)

    def candidates(
        self, word: str, current: list[Reading], in_sentence: list[Reading]
    ) -> list[Reading]:
        """The readings that the sentence offers a word, unless the store has changed the word."""
        if not self._store or not current:
            return in_sentence
        with_cuts = {reading._replace(cuts=()): reading for reading in current}
        known = self._morphology.analyze_many([word])[0]
        if with_cuts.keys() != {reading._replace(cuts=()) for reading in known}:
            return current
        return [with_cuts.get(reading._replace(cuts=()), reading) for reading in in_sentence]

    def _ends_in_particle(self, word: str) -> bool:
        joiner = self._conventions.joiner
        return any(word[1:].endswith(joiner + particle) for particle in self._conventions.particles)

    def _guesses(self, word: str) -> list[Reading]:
        found = self._morphology.analyze_many([word], guess="always")[0]
        return [item for item in found if item.source != "lexicon"]

    def paradigm(self, lemma: str) -> list[Reading]:
        known = self._morphology.paradigm(lemma)
        if not self._store:
            return known
        lemmas = dict.fromkeys([lemma, *(form.lemma for form in known)])
        own = {word.id: word for each in lemmas for word in words.named(self._store, each)}
        stored = [form for word in own.values() for form in register.forms_of(self._store, word)]
        schemes = Schemes(self._conventions, self._morphology.paradigm)
        plans = schemes.plans(Features())
        simple = [
            form for form in known if form.text.count(" ") <= form.lemma.count(" ") or not plans
        ]
        forms = self._merged(simple, stored)
        return forms + [form for plan in plans for form in schemes.generate(plan, forms)]

    def _merged(
        self, known: Sequence[Reading], stored: Iterable[register.StoredForm]
    ) -> list[Reading]:
        unmatched: dict[tuple[str, str], list[Reading]] = {}
        for reading in map(self._reading, stored):
            unmatched.setdefault(self._key(reading), []).append(reading)
        kept, confirmed = [], set()
        for reading in known:
            # Tracing a word through the rules may have added to its features.
            tag, rivals = tag_of(reading), unmatched.get(self._key(reading), ())
            same = [
                item
                for item in rivals
                if tag_of(item) == tag or (reading.cuts and agrees(tag_of(item), tag))
            ]
            if same and reading.source in ("lexicon", "rule"):
                confirmed.update(same)
                kept.append(reading._replace(cuts=reading.cuts or same[0].cuts))
            elif reading.source == "rule" or (reading.source != "lexicon" and not unmatched):
                kept.append(reading)
        added = [item for group in unmatched.values() for item in group if item not in confirmed]
        return sorted([*kept, *dict.fromkeys(added)], key=lambda reading: reading.weight)

    def _key(self, reading: Reading) -> tuple[str, str]:
        return self._morphology.fold(reading.text), self._morphology.fold(reading.lemma)

    def _reading(self, form: register.StoredForm) -> Reading:
        word, stem, (text, prefix, ending) = form
        tag = of_tag(text)
        weight = WORD_WEIGHT if word.weight is None else word.weight
        return Reading(
            self._conventions.printed(prefix + stem + ending, tag),
            word.lemma,
            tag.get(POS, "X"),
            Features({name: value for name, value in tag.items() if name != POS}),
            word.base,
            weight + MARKED_COST * self._conventions.is_marked(tag),
            "lexicon",
            ((len(prefix), "prefix"), (len(prefix + stem), "quasi-stem")),
        )
