"""Go from a word to its bases, and from a base to its derivatives.

Results never depend on the order of a set. Scores are added by `ranking.exact_sum`, one that lies
just on a threshold passes it, and `_result_order` breaks the ties among weights.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from slovoform.errors import InputError, suggest
from slovoform.features import POS
from slovoform.formation import ranking
from slovoform.formation.candidates import Candidate, CandidateFinder, base_text, middle_word
from slovoform.formation.known_words import BaseSpellings, KnownWords, Paths, spelt_by
from slovoform.grammar.formation import Formation, Model
from slovoform.readings import MARKED_COST, Derivative, Reading, Step
from slovoform.strings import shared_length

_BEAM = 7.0
"""A base that scores more than this below the best, 1,100 times less likely, is left out."""
_NO_BASE_SCORE = 0.0
"""What the ranking gives to the choice that a word has no base."""
_LEAST_SCORE = -1.0
"""A known word that scores less as a derivative of some base has that spelling by chance."""
_LEAST_SCORE_WITH_MEANING = -7.0
"""The limit is lower if a meaning was asked for, since few words have just that one by chance."""
_CHANCE_LETTERS = 4
"""With no ranking, a word that shares no more letters with a base may do so by chance."""
_WEIGHT_DECIMALS = 4
"""The decimals of a result's weight, as in the results of lookup."""


class _RankedDerivative(NamedTuple):
    """A result of `derivatives`, with what sorts it before its weight does."""

    derivative: Derivative
    implausibility: float = 0.0
    """For a known word: how rare it is, plus how unlikely it is to come from this base."""
    is_spelling_taken: bool = False
    """For a new word: whether another word has its spelling, so that speakers avoid it."""


class WordFormation:
    """Answers `derive` and `derivatives` for one grammar."""

    def __init__(self, paths: Paths, formation: Mapping[str, Any]) -> None:
        """Take the grammar's transducer, and its `Formation` as the archive stores it."""
        restored = Formation.from_json(formation)
        self._paths = paths
        self._models = restored.models
        self._ranking = restored.ranking
        self._known = KnownWords(paths, restored)
        self._finder = CandidateFinder(paths, self._known, restored)
        self.meanings = {model.meaning for model in self._models if model.meaning}
        self.meanings |= {model.type for model in self._models if model.type}

    # From a word to its bases

    def derive(self, word: str) -> list[Derivative]:
        """Find the known words that a word may come from, best first."""
        candidates = self.candidates(word)
        found = self._ranked(candidates) if self._ranking else self._unranked(candidates)
        return _distinct(sorted(found, key=_result_order))

    def candidates(self, word: str) -> list[Candidate]:
        """List all that `derive` chooses among. A ranking is fitted on these."""
        return self._finder.find(word)

    def _ranked(self, candidates: Sequence[Candidate]) -> list[Derivative]:
        """Keep the candidates in the beam, unless the word more likely has no base at all.

        The weight of each is -log of its probability.
        """
        scores = ranking.scores(candidates, self._ranking)
        any_base_score = ranking.log_odds(scores)
        if any_base_score < _NO_BASE_SCORE:
            return []
        log_total = ranking.log_odds([any_base_score, _NO_BASE_SCORE])
        least_score = ranking.exact_sum([max(scores), -_BEAM])
        return [
            self._derivative(candidate, weight=log_total - score)
            for candidate, score in zip(candidates, scores, strict=True)
            if score >= least_score
        ]

    def _unranked(self, candidates: Sequence[Candidate]) -> list[Derivative]:
        """Keep the plausible candidates, each with the weight of its path."""
        return [
            self._derivative(candidate, candidate.unranked_weight)
            for candidate in candidates
            if _is_plausible(candidate)
        ]

    # From a base to its derivatives

    def derivatives(self, base: str, meaning: str | None, steps: int) -> list[Derivative]:
        """Find the words that up to `steps` models make of a lemma, with the known words first.

        Raises:
            InputError: No model has that meaning.
        """
        if meaning is not None and meaning not in self.meanings:
            hint = suggest(meaning, sorted(self.meanings))
            raise InputError(f"no model means {meaning!r}. {hint}")
        least_score = _LEAST_SCORE_WITH_MEANING if meaning else _LEAST_SCORE
        found = []
        for path in self._paths_from(base.lower(), meaning, steps):
            if ranked := self._as_derivative(path, least_score):
                found.append(ranked)
        found.sort(key=_derivative_order)
        return _distinct(ranked.derivative for ranked in found)

    def _paths_from(self, lemma: str, meaning: str | None, steps: int) -> Iterator[Reading]:
        """Spell what the models might make of a lemma, and keep what the transducer reads so.

        To generate from the base instead would pass through every form of every pair of affixes.
        """
        base = self._known.as_base(lemma)
        for word in sorted(self._spellings_from(base, meaning, steps) - base.lemmas):
            for path in self._paths.derived_headwords(word):
                if base_text(path) in base.lemmas and path.text == path.lemma == word:
                    models = self._finder.models_of(path)
                    if len(models) <= steps and _has_meaning(models[-1], meaning):
                        yield path

    def _spellings_from(self, base: BaseSpellings, meaning: str | None, steps: int) -> set[str]:
        """Spell every word that the models could make of a base, with this meaning last."""
        last_models = [model for model in self._models if _has_meaning(model, meaning)]
        words = {word for word, _ in spelt_by(last_models, base.stems, base.parts_of_speech)}
        if steps > 1:
            suffixes = [model for model in last_models if not model.prefix]
            for middle, model in spelt_by(self._models, base.stems, base.parts_of_speech):
                parts_of_speech = base.parts_of_speech
                if POS in model.word:
                    parts_of_speech = set(model.word[POS].split("|"))
                words.update(word for word, _ in spelt_by(suffixes, [middle], parts_of_speech))
        return words

    def _as_derivative(self, path: Reading, least_score: float) -> _RankedDerivative | None:
        """Make a result of a path, unless it gives a known word that scores below `least_score`."""
        known_word = self._finder.attested(path)
        candidate = self._finder.candidate(path, known_word)
        style_penalty = MARKED_COST if candidate.models[-1].style else 0.0
        derivative = self._derivative(candidate, path.weight + style_penalty)
        if not self._ranking:
            return _RankedDerivative(derivative)
        if known_word is None:
            is_spelling_taken = bool(self._known.as_lemma(path.lemma))
            return _RankedDerivative(derivative, is_spelling_taken=is_spelling_taken)
        [score] = ranking.scores([candidate], self._ranking)
        if score < least_score:
            return None
        score_penalty = max(0.0, _NO_BASE_SCORE - score)
        implausibility = ranking.exact_sum([known_word.weight, score_penalty, style_penalty])
        return _RankedDerivative(derivative, implausibility)

    # Results

    def _derivative(self, candidate: Candidate, weight: float) -> Derivative:
        """Make the result for a candidate."""
        path = candidate.path
        # The transducer has no capitals, so a base that is a name gets them from the lexicon.
        base = path.base or ""
        if readings := self._known.as_lemma(base):
            base = readings[0].lemma
        steps = _steps(candidate, base)
        return Derivative(
            word=path.lemma,
            pos=path.pos,
            base=base,
            model=steps[-1].model,
            meaning=steps[-1].meaning,
            weight=round(weight, _WEIGHT_DECIMALS),
            attested=self._finder.attested(path) is not None,
            steps=steps,
        )


def _has_meaning(model: Model, meaning: str | None) -> bool:
    """Tell whether a model has this meaning or type. None asks for nothing."""
    return meaning is None or meaning in (model.meaning, model.type)


def _steps(candidate: Candidate, base: str) -> tuple[Step, ...]:
    """List the one or two steps from the base to a candidate's word."""
    word = candidate.path.lemma
    if len(candidate.models) == 1:
        [model] = candidate.models
        return (_step(model, base, word),)
    first, second = candidate.models
    middle = middle_word(candidate.path, candidate.models)
    return _step(first, base, middle), _step(second, middle, word)


def _step(model: Model, base: str, word: str) -> Step:
    return Step(word, base, model.name, model.meaning, model.category, model.type, model.style)


def _is_plausible(candidate: Candidate) -> bool:
    """Judge a candidate with no ranking. Only one that explains a known word can fail.

    A known word must come by way of known words. If it shares few letters with its base, the
    explanation must also be as likely as the word itself.
    """
    if not candidate.known_word:
        return True
    if candidate.has_gap:
        return False
    word = candidate.path.lemma
    base = candidate.base_text
    if shared_length(base, word) > _CHANCE_LETTERS or word.endswith(base):
        return True
    typed = candidate.typed_form or candidate.known_word
    return round(candidate.unranked_weight, _WEIGHT_DECIMALS) <= typed.weight


def _result_order(result: Derivative) -> tuple[float, str, str, str, str]:
    """Sort by weight, and break ties by the word, its part of speech, its base and its model."""
    return result.weight, result.word, result.pos, result.base, result.model


def _derivative_order(ranked: _RankedDerivative) -> tuple[object, ...]:
    """Sort known words first, the most plausible at the top, and taken spellings last."""
    is_new = not ranked.derivative.attested
    return is_new, ranked.implausibility, ranked.is_spelling_taken, _result_order(ranked.derivative)


def _distinct(results: Iterable[Derivative]) -> list[Derivative]:
    """Keep the first result of each word, base and meaning."""
    first: dict[tuple[str, str, str], Derivative] = {}
    for result in results:
        first.setdefault((result.word, result.base, result.meaning), result)
    return list(first.values())
