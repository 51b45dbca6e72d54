"""Find the ways in which a word may have been formed, with what the lexicon says of each."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.features import NO_POS, POS, Features
from slovoform.formation.bases import BASE_WEIGHT_SHARE, SHORTEST_STEM, takes_any
from slovoform.formation.known_words import KnownWords, Paths, has_features
from slovoform.grammar.formation import Formation, Model
from slovoform.readings import Reading

_RARE_STEP_WEIGHT = 8.0
"""The weight of a step that the transducer lacks. It stands for about one base in 3,000."""
_MISMATCH_PENALTY = 3.0
"""Added for each feature in which a known word differs from what its model gives."""
_INFLECTED_PENALTY = 3.0
"""Added if the word that was typed is not the known derivative itself, but a form of it."""


class Candidate(NamedTuple):
    """One way to form a word: a path of the derived tiers, and the lexicon's words on it."""

    path: Reading
    """Its `source` is empty if the step is too rare for the transducer to hold."""
    models: Sequence[Model]
    """One or two, from the base outwards."""
    known_word: Reading | None
    """The derived word in the lexicon."""
    known_base: Reading | None
    """Its base in the lexicon."""
    mismatches: int
    """How many features of the known word go against its model."""
    has_gap: bool
    """Whether the lexicon lacks the word between two steps."""
    extra_weight: float
    """How much more the known word weighs than the best reading of what was typed."""
    typed_form: Reading | None
    """What was typed, as the lexicon reads it, if that is an inflected form and no lemma."""
    family: Mapping[str, str]
    """The lemmas that suffixes make of the known word, each with its suffix. Ranking uses it."""
    base_family: Mapping[str, str]
    """The same for the base."""

    @property
    def base_text(self) -> str:
        """The lemma of the base, in lower case."""
        return base_text(self.path)

    @property
    def unranked_weight(self) -> float:
        """The path's weight with its penalties, which decides in a grammar with no ranking."""
        weight = self.path.weight
        if self.known_word and self.typed_form:
            weight += self.extra_weight + _INFLECTED_PENALTY
        return weight + _MISMATCH_PENALTY * self.mismatches


class CandidateFinder:
    """Finds the candidates of a word, and makes a candidate of any derived path."""

    def __init__(self, paths: Paths, known: KnownWords, formation: Formation) -> None:
        self._paths = paths
        self._known = known
        self._models = {model.name: model for model in formation.models}
        self._underived = frozenset(formation.underived)
        self._has_ranking = bool(formation.ranking)

    def find(self, word: str) -> list[Candidate]:
        """List the candidates of any form of a word, with the lowest `unranked_weight` first.

        A known word is explained as the lexicon reads it, and any other as the models do.
        """
        readings = self._paths.known(word)
        words = _best_of_each_word(readings)
        # What is spelt as a lemma is more likely meant as one than as a form of another word.
        lemmas = [reading for reading in words if reading.lemma.lower() == word.lower()]
        if lemmas:
            found = self._of_known_words(lemmas, are_inflected=False)
        else:
            found = self._of_known_words(words, are_inflected=True)
            found += self._of_new_words(word, readings)
        # Rare steps are mostly wrong, and only a ranking can tell which are not.
        if self._has_ranking:
            explained = {each.base_text for each in found if len(each.models) == 1}
            paths = self._rare_paths(word.lower())
            new_paths = [path for path in paths if base_text(path) not in explained]
            found += self._of_rare_paths(new_paths, lemmas, is_known=bool(readings))
        return [each for each in _best_of_each_route(found) if each.path.lemma != each.base_text]

    def _of_known_words(self, readings: Sequence[Reading], are_inflected: bool) -> list[Candidate]:
        """Explain the lemmas of these readings of what was typed."""
        best_weight = _lowest_weight(readings)
        found = []
        for reading in readings:
            lemma = reading.lemma.lower()
            headword = self._headword_of(reading)
            extra_weight = reading.weight - best_weight
            typed_form = reading if are_inflected else None
            for path in self._paths.derived(lemma):
                if path.lemma == lemma and reading.pos in (path.pos, NO_POS):
                    found.append(self.candidate(path, headword, extra_weight, typed_form))
        return found

    def _headword_of(self, reading: Reading) -> Reading:
        """Find the reading of the lemma, so that a ranking sees how rare the word itself is."""
        if self._has_ranking:
            for headword in self._known.as_lemma(reading.lemma):
                if headword.pos == reading.pos:
                    return headword
        return reading

    def _of_new_words(self, word: str, readings: Sequence[Reading]) -> list[Candidate]:
        """Explain a word as one that the lexicon lacks.

        If the lexicon has `readings` of it, it is only tried as the lemma of a new word.
        """
        paths = self._paths.derived(word)
        if not readings:
            return [self.candidate(path) for path in paths]
        best = readings[0]
        return [self.candidate(path, typed_form=best) for path in paths if path.lemma == path.text]

    def _of_rare_paths(
        self, paths: Iterable[Reading], lemmas: Sequence[Reading], is_known: bool
    ) -> Iterator[Candidate]:
        """Keep the rare paths that give one of the `lemmas`, or all if the word is not known."""
        best_weight = _lowest_weight(lemmas)
        for path in paths:
            lemma = next((reading for reading in lemmas if reading.pos == path.pos), None)
            if lemma:
                yield self.candidate(path, lemma, lemma.weight - best_weight)
            elif not is_known:
                yield self.candidate(path)

    def _rare_paths(self, lemma: str) -> Iterator[Reading]:
        """Make up a path for each single step that spells a lemma from a known base.

        The transducer leaves out the steps that are too rare to try on every unknown word.
        """
        if lemma in self._underived:
            return
        for model in self._models.values():
            if _may_give(model, lemma):
                for base in self._bases_by(model, lemma):
                    yield _rare_path(lemma, model, base)

    def _bases_by(self, model: Model, lemma: str) -> list[Reading]:
        """List the known words from which a model would spell the lemma."""
        spelling = model.base_of(lemma)
        bases = self._known.as_lemma(spelling)
        if not model.prefix:
            bases += self._known.with_stem(spelling)
        return [base for base in bases if has_features(base, model.base)]

    def candidate(
        self,
        path: Reading,
        known_word: Reading | None = None,
        extra_weight: float = 0.0,
        typed_form: Reading | None = None,
    ) -> Candidate:
        """Look up the words on a path. `Candidate` describes the arguments."""
        models = self.models_of(path)
        known_base = self._base_of(path, models[0])
        family: Mapping[str, str] = {}
        base_family: Mapping[str, str] = {}
        if self._has_ranking and known_word and known_base:
            family = self._known.family(known_word.lemma)
            base_family = self._known.family(known_base.lemma)
        return Candidate(
            path=path,
            models=models,
            known_word=known_word,
            known_base=known_base,
            mismatches=_count_mismatches(models[-1], known_word) if known_word else 0,
            has_gap=len(models) > 1 and not self._known.as_lemma(middle_word(path, models)),
            extra_weight=extra_weight,
            typed_form=typed_form,
            family=family,
            base_family=base_family,
        )

    def _base_of(self, path: Reading, first_model: Model) -> Reading | None:
        """Find the best reading of a path's base, of a fitting part of speech if there is one."""
        readings = self._known.as_lemma(path.base or "")
        for reading in readings:
            if takes_any(first_model, [reading.pos]):
                return reading
        return readings[0] if readings else None

    def models_of(self, path: Reading) -> list[Model]:
        """List the models on a path. It gives their names as the classes of its morphemes."""
        return [self._models[kind] for _, kind in path.cuts if kind in self._models]

    def attested(self, path: Reading) -> Reading | None:
        """Find the word that a path gives in the lexicon, with no feature against its model."""
        last_model = self.models_of(path)[-1]
        for reading in self._known.as_lemma(path.lemma):
            if reading.pos in (path.pos, NO_POS):
                if _count_mismatches(last_model, reading) == 0:
                    return reading
        return None


def base_text(path: Reading) -> str:
    """The lemma of a path's base, in lower case."""
    return (path.base or "").lower()


def middle_word(path: Reading, models: Sequence[Model]) -> str:
    """Spell the word that the first of two steps gives. The second step is always a suffix."""
    first, second = models
    if first.prefix:
        return first.prefix + base_text(path)
    return second.base_of(path.lemma)


def _lowest_weight(readings: Iterable[Reading]) -> float:
    return min((reading.weight for reading in readings), default=0.0)


def _best_of_each_word(readings: Sequence[Reading]) -> list[Reading]:
    """Keep the first reading of each lemma and part of speech."""
    best = {(reading.lemma, reading.pos): reading for reading in reversed(readings)}
    return list(best.values())


def _best_of_each_route(candidates: Iterable[Candidate]) -> list[Candidate]:
    """Sort candidates, and keep the best of those that differ only in the inflected form.

    Otherwise an ambiguous ending would count for its base several times.
    """
    best: dict[tuple[object, ...], Candidate] = {}
    for candidate in sorted(candidates, key=lambda candidate: candidate.unranked_weight):
        path = candidate.path
        models = tuple(model.name for model in candidate.models)
        is_new = candidate.known_word is None
        best.setdefault((path.lemma, path.pos, candidate.base_text, models, is_new), candidate)
    return list(best.values())


def _may_give(model: Model, lemma: str) -> bool:
    """Tell whether a lemma has a model's affix beside a long enough stem, and is no exception."""
    if not lemma.endswith(model.strip) or not lemma.startswith(model.prefix):
        return False
    stem_length = len(lemma) - len(model.prefix) - len(model.strip)
    return stem_length >= SHORTEST_STEM and lemma not in model.exceptions


def _rare_path(lemma: str, model: Model, base: Reading) -> Reading:
    """Make the path that the transducer would have for this step."""
    return Reading(
        text=lemma,
        lemma=lemma,
        pos=model.word.get(POS, base.pos),
        features=Features(),
        base=base.lemma,
        weight=_RARE_STEP_WEIGHT + BASE_WEIGHT_SHARE * base.weight,
        source="",
        cuts=((len(lemma), model.name),),
    )


def _count_mismatches(model: Model, word: Reading) -> int:
    """Count the features to which a word gives another value than its model does."""
    count = 0
    for name, values in model.word.items():
        if name in word.features and word.features[name] not in values.split("|"):
            count += 1
    return count
