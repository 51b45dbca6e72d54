"""Read the steps of word formation off the paths of the derived tiers."""

import functools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Protocol

from slovoform.errors import InputError, suggest
from slovoform.features import POS, Features, agrees
from slovoform.formation import ranking
from slovoform.formation.productivity import SHORTEST_STEM, fits
from slovoform.formation.ranking import Candidate
from slovoform.grammar.formation import Formation, Model
from slovoform.readings import MARKED_COST, Derivative, Reading, Step
from slovoform.strings import shared_length

_MISFIT_WEIGHT = 3.0
_CHANCE_LETTERS = 4
_RARE_STEP = 8.0
_CHANCE_SCORE = -1.0
_MOST_FAMILIES = 4096
_BEAM = 7.0
"""How far behind the best base another is still given."""


class Paths(Protocol):
    """The transducer, as word formation sees it."""

    def known(self, word: str) -> list[Reading]:
        """The word's readings in the lexicon, best first."""

    def known_forms(self, lemma: str) -> list[Reading]:
        """The lemma's own forms in the lexicon."""

    def derived(self, word: str) -> list[Reading]:
        """Every path of the derived tiers that spells the word."""

    def derived_headwords(self, word: str) -> list[Reading]:
        """Those of them that have the tag of a lemma."""


class WordFormation:
    def __init__(self, paths: Paths, formation: Mapping[str, Any]) -> None:
        self._paths = paths
        self._formation = Formation.from_json(formation)
        self._models = {model.name: model for model in self._formation.models}
        self._family = functools.lru_cache(_MOST_FAMILIES)(self._find_family)
        self.meanings = {
            name for m in self._models.values() for name in (m.meaning, m.type) if name
        }

    def derive(self, word: str) -> list[Derivative]:
        candidates = self.candidates(word)
        if not self._formation.ranking:
            weighed = [(item, _plain_weight(item)) for item in candidates]
            found = [self._derivative(*pair) for pair in weighed if _is_plausible(*pair)]
        else:
            scores = ranking.scores(candidates, self._formation.ranking)
            if (odds := ranking.log_odds(scores)) < 0:
                return []
            total, least = ranking.log_odds([odds, 0.0]), max(scores) - _BEAM
            found = [
                self._derivative(item, total - score)
                for item, score in zip(candidates, scores, strict=True)
                if score >= least
            ]
        return _distinct(sorted(found, key=lambda item: (item.weight, item[:4])))

    def candidates(self, word: str) -> list[Candidate]:
        """A known word is explained as the lexicon reads it, and any other as the models do."""
        found = []
        readings = self._paths.known(word)
        known = {item[1:3]: item for item in reversed(readings)}
        # A word that is given as a lemma is more likely meant as one.
        lemmas = [own for own in known.values() if own.lemma.lower() == word.lower()]
        best = min((own.weight for own in lemmas or readings), default=0.0)
        for own in lemmas or known.values():
            lemma = own.lemma.lower()
            # How rare the word is does not depend on the form that was typed.
            headwords = self._listed(own.lemma) if self._formation.ranking else []
            listed = next((item for item in headwords if item.pos == own.pos), own)
            found += [
                self._candidate(path, listed, own.weight - best, None if lemmas else own)
                for path in self._paths.derived(lemma)
                if path.lemma == lemma and own.pos in (path.pos, "X")
            ]
        if not lemmas:
            found += [
                self._candidate(path, None, 0.0, readings[0] if readings else None)
                for path in self._paths.derived(word)
                if not known or path.lemma == path.text
            ]
        if self._formation.ranking:
            met = {item.base_text for item in found if len(item.models) == 1}
            for path in self._rare_paths(word.lower()):
                same = next((item for item in lemmas if item.pos == path.pos), None)
                if (path.base or "").lower() not in met and (same or not readings):
                    behind = same.weight - best if same else 0.0
                    found.append(self._candidate(path, same, behind, None))
        # Paths that differ in the cell alone would count as so many candidates.
        distinct: dict[object, Candidate] = {}
        for item in sorted(found, key=_plain_weight):
            names = tuple(model.name for model in item.models)
            distinct.setdefault((*item.path[1:3], item.base_text, names, item.own is None), item)
        return [item for item in distinct.values() if item.path.lemma != item.base_text]

    def _rare_paths(self, lemma: str) -> Iterator[Reading]:
        """Steps that the transducer may leave out, as too rare to try on every unknown word."""
        for model in self._models.values() if lemma not in self._formation.underived else ():
            has_affix = lemma.startswith(model.prefix) and lemma.endswith(model.strip)
            is_long = len(lemma) - len(model.prefix + model.strip) >= SHORTEST_STEM
            if has_affix and is_long and lemma not in model.exceptions:
                for base in self._bases_spelt(model.base_of(lemma), not model.prefix):
                    if agrees(model.base, {POS: base.pos, **base.features}):
                        pos, weight = model.word.get(POS, base.pos), _RARE_STEP + base.weight / 2
                        cuts = ((len(lemma), model.name),)
                        yield Reading(lemma, lemma, pos, Features(), base.lemma, weight, "", cuts)

    def _bases_spelt(self, spelling: str, by_stem: bool) -> Iterator[Reading]:
        yield from self._listed(spelling)
        for wanted, endings in self._formation.stems if by_stem else ():
            for ending in endings:
                for form in self._paths.known(spelling + ending):
                    if agrees(wanted, {POS: form.pos, **form.features}):
                        yield form

    def derivatives(self, base: str, meaning: str | None, steps: int) -> list[Derivative]:
        if meaning is not None and meaning not in self.meanings:
            raise InputError(
                f"no model means {meaning!r}. {suggest(meaning, sorted(self.meanings))}"
            )
        found = []
        for path in self._paths_from(base.lower(), meaning, steps):
            item = self._candidate(path, None, 0.0, None)
            weight = path.weight + MARKED_COST * bool(item.models[-1].style)
            derivative = self._derivative(item, weight)
            found.append((not derivative.attested, self._doubt(item, meaning), derivative))
        found.sort(key=lambda row: (*row[:2], row[2].weight, row[2][:4]))
        return _distinct(row[2] for row in found if row[1] < math.inf)

    def _doubt(self, item: Candidate, meaning: str | None) -> float:
        """How rare a known word is and how unlikely its base. Infinite if they meet by chance."""
        if not self._formation.ranking:
            return 0.0
        if not (attested := self._attested(item.path)):
            # A new word is avoided if another word has its spelling.
            return float(bool(self._listed(item.path.lemma)))
        own = attested[0]
        known = self._candidate(item.path, own, 0.0, None)
        [score] = ranking.scores([known], self._formation.ranking)
        # A word that has the very meaning asked for is less likely to be there by chance.
        if score < (-_BEAM if meaning else _CHANCE_SCORE):
            return math.inf
        return own.weight + max(0.0, -score) + MARKED_COST * bool(item.models[-1].style)

    def _paths_from(self, base: str, meaning: str | None, steps: int) -> Iterator[Reading]:
        """Spell what the models might give, and keep what the transducer reads so.

        Generating by the base would pass through every form of every pair of affixes.
        """
        lemmas, stems, kinds = self._as_base(base)
        models = list(self._models.values())
        wanted = [model for model in models if meaning in (None, model.meaning, model.type)]
        words = {word for word, _ in _applied(wanted, stems, kinds)}
        if steps > 1:
            suffixes = [model for model in wanted if not model.prefix]
            for word, first in _applied(models, stems, kinds):
                made = kinds if POS not in first.word else first.word[POS].split("|")
                words.update(text for text, _ in _applied(suffixes, [word], made))
        for word in words - lemmas:
            for path in self._paths.derived_headwords(word):
                if (path.base or "").lower() in lemmas and path.text == path.lemma == word:
                    used = self._models_of(path)
                    if len(used) <= steps and meaning in (None, used[-1].meaning, used[-1].type):
                        yield path

    def _stems(self, forms: Sequence[Reading]) -> Iterator[str]:
        for wanted, endings in self._formation.stems:
            for form in forms:
                if agrees(wanted, {POS: form.pos, **form.features}):
                    text = form.text.lower()
                    yield from [text.removesuffix(e) for e in endings if text.endswith(e)][:1]

    def _candidate(
        self, path: Reading, own: Reading | None, behind: float, rival: Reading | None
    ) -> Candidate:
        models, listed = self._models_of(path), self._listed(path.base or "")
        fitting = (
            item
            for item in listed
            if fits(Features({POS: models[0].base.get(POS, item.pos)}), Features({POS: item.pos}))
        )
        base = next(fitting, listed[0] if listed else None)
        misfits = self._misfits(path, own) if own else 0
        has_gap = len(models) > 1 and not self._listed(_between(path, models))
        is_ranked = own and base and self._formation.ranking
        families = [self._family(w.lemma.lower()) if is_ranked and w else {} for w in (own, base)]
        return Candidate(path, models, own, base, misfits, has_gap, behind, rival, *families)

    def _find_family(self, lemma: str) -> dict[str, str]:
        """The words of the lexicon that are spelt as this one with a suffix, and their suffixes."""
        lemmas, stems, kinds = self._as_base(lemma)
        suffixes = (model for model in self._models.values() if not model.prefix)
        return {
            word: model.strip
            for word, model in _applied(suffixes, sorted(stems), kinds)
            if len(word) > len(lemma) and word not in lemmas and self._listed(word)
        }

    def _as_base(self, lemma: str) -> tuple[set[str], set[str], set[str]]:
        """The lexicon's spellings of a lemma, its stems, and its parts of speech."""
        forms = self._paths.known_forms(lemma)
        forms = [form for form in forms if len(form.lemma) == len(lemma)]
        lemmas = {form.lemma.lower() for form in forms}
        return lemmas, lemmas | set(self._stems(forms)), {form.pos for form in forms}

    def _listed(self, lemma: str) -> list[Reading]:
        readings = self._paths.known(lemma)
        return [item for item in readings if item.lemma.lower() == lemma.lower()]

    def _attested(self, path: Reading) -> list[Reading]:
        return [
            item
            for item in self._listed(path.lemma)
            if item.pos in (path.pos, "X") and not self._misfits(path, item)
        ]

    def _misfits(self, path: Reading, own: Reading) -> int:
        claims = self._models_of(path)[-1].word
        return sum(
            own.features.get(n, v) not in v.split("|") and n in own.features
            for n, v in claims.items()
        )

    def _models_of(self, path: Reading) -> list[Model]:
        return [self._models[kind] for _, kind in path.cuts if kind in self._models]

    def _derivative(self, item: Candidate, weight: float) -> Derivative:
        path, models = item.path, item.models
        # The transducer has no capitals, so a name gets its own from the lexicon.
        listed = self._listed(path.base or "")
        base = listed[0].lemma if listed else path.base or ""
        words = [_between(path, models), path.lemma][-len(models) :]
        steps = tuple(
            Step(word, source, m.name, m.meaning, m.category, m.type, m.style)
            for word, source, m in zip(words, [base, *words], models, strict=False)
        )
        attested = bool(self._attested(path))
        return Derivative(
            path.lemma, path.pos, base, *steps[-1][2:4], round(weight, 4), attested, steps
        )


def _between(path: Reading, models: Sequence[Model]) -> str:
    """The word that the first of two steps gives."""
    prefix = models[0].prefix
    return prefix + (path.base or "").lower() if prefix else models[-1].base_of(path.lemma)


def _applied(
    models: Iterable[Model], stems: Iterable[str], kinds: Iterable[str]
) -> Iterator[tuple[str, Model]]:
    for model in models:
        wanted = model.base.get(POS)
        if not wanted or any(kind == "X" or kind in wanted.split("|") for kind in kinds):
            yield from ((model.applied_to(s), model) for s in stems if s.endswith(model.add))


def _plain_weight(item: Candidate) -> float:
    """For a grammar with no ranking."""
    is_inflected = item.own and item.rival
    behind = item.behind + _MISFIT_WEIGHT if is_inflected else 0.0
    return item.path.weight + behind + _MISFIT_WEIGHT * item.misfits


def _is_plausible(item: Candidate, weight: float) -> bool:
    """A word of the lexicon comes by way of real words, and short ones meet by chance."""
    if not item.own:
        return True
    word, base = item.path.lemma, item.base_text
    is_short = shared_length(base, word) <= _CHANCE_LETTERS and not word.endswith(base)
    return not item.has_gap and (
        not is_short or round(weight, 4) <= (item.rival or item.own).weight
    )


def _distinct(found: Iterable[Derivative]) -> list[Derivative]:
    best: dict[tuple[object, ...], Derivative] = {}
    for item in found:
        best.setdefault((item.word, item.base, item.meaning), item)
    return list(best.values())
