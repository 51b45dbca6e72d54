"""Read the steps of word formation off the paths of the derived tiers."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from slovoform.errors import InputError, suggest
from slovoform.features import Features
from slovoform.grammar.formation import Model
from slovoform.lexicon.strings import shared_length
from slovoform.lookup.results import Reading
from slovoform.lookup.tables import BASE_ONLY, EVERY_TIER, FIRST_TIER, UNMERGED, WHOLE_WORD
from slovoform.lookup.walker import Walker

_MISFIT_WEIGHT = 3.0
_CHANCE_LETTERS = 4


class Step(NamedTuple):
    word: str
    base: str
    model: str
    meaning: str
    category: str
    type: str
    style: Features


class Derivative(NamedTuple):
    """A lemma, and a known word that it comes from. Model and meaning are the last step's."""

    word: str
    pos: str
    base: str
    model: str
    meaning: str
    weight: float
    attested: bool
    """Whether the lexicon has `word` itself."""
    steps: tuple[Step, ...]
    """From the base to the word."""


class WordFormation:
    def __init__(self, walker: Walker, tiers: int, models: Iterable[Any], headwords: bytes) -> None:
        self._headwords = headwords
        self._walker, self._flags = walker, tiers | EVERY_TIER | WHOLE_WORD | UNMERGED
        self._models = {model.name: model for model in map(Model.from_json, models)}
        self.meanings = {
            name for m in self._models.values() for name in (m.meaning, m.type) if name
        }

    def derive(self, word: str) -> list[Derivative]:
        """A known word is explained as the lexicon reads it, and any other as the models do."""
        walker, found = self._walker, []
        known = {item[1:3]: item for item in reversed(walker.analyze(word, None, FIRST_TIER))}
        best = min((item.weight for item in known.values()), default=0.0)
        # A word that is given as a lemma is more likely meant as one.
        lemmas = [own for own in known.values() if own.lemma.lower() == word.lower()]
        for own in lemmas or known.values():
            behind = 0.0 if lemmas else own.weight - best + _MISFIT_WEIGHT
            paths = [
                (path, behind + _MISFIT_WEIGHT * self._misfits(path, own))
                for path in walker.analyze(own.lemma.lower(), None, self._flags)
                if path.lemma == own.lemma.lower() and own.pos in (path.pos, "X")
            ]
            found += [item for item in self._derivatives(paths) if self._explains(item, own)]
        if not lemmas:
            new = walker.analyze(word, None, self._flags)
            found += self._derivatives((p, 0.0) for p in new if not known or p.lemma == p.text)
        return _best_first(found, attested_first=False)

    def _explains(self, item: Derivative, own: Reading) -> bool:
        """A word of the lexicon comes by way of real words, and short ones meet by chance."""
        if not all(self._headword(step.word) for step in item.steps[:-1]):
            return False
        base = item.base.lower()
        is_short = shared_length(base, item.word) <= _CHANCE_LETTERS
        return not is_short or item.word.endswith(base) or item.weight <= own.weight

    def _headword(self, lemma: str) -> Reading | None:
        readings = self._walker.analyze(lemma, None, FIRST_TIER)
        return next((item for item in readings if item.lemma.lower() == lemma.lower()), None)

    def derivatives(self, base: str, meaning: str | None, steps: int) -> list[Derivative]:
        if meaning is not None and meaning not in self.meanings:
            raise InputError(
                f"no model means {meaning!r}. {suggest(meaning, sorted(self.meanings))}"
            )
        paths = self._walker.generate(base.lower(), self._headwords, self._flags | BASE_ONLY)
        found = self._derivatives(
            (path, 0.0)
            for path in paths
            if path.text == path.lemma
            and len(models := self._models_of(path)) <= steps
            and meaning in (None, models[-1].meaning, models[-1].type)
        )
        return _best_first(found, attested_first=True)

    def _misfits(self, path: Reading, own: Reading) -> int:
        claims = self._models_of(path)[-1].word
        return sum(
            own.features.get(n, v) not in v.split("|") and n in own.features
            for n, v in claims.items()
        )

    def _models_of(self, path: Reading) -> list[Model]:
        return [self._models[kind] for _, kind in path.cuts if kind in self._models]

    def _derivatives(self, paths: Iterable[tuple[Reading, float]]) -> Iterator[Derivative]:
        for path, weight in paths:
            models, words = self._models_of(path), [path.lemma]
            # The transducer has no capitals, so a name gets its own from the lexicon.
            listed = self._headword(path.base or "")
            base = listed.lemma if listed else path.base or ""
            if len(models) > 1:
                has_prefix = models[0].prefix
                words.insert(
                    0, has_prefix + base.lower() if has_prefix else models[1].base_of(path.lemma)
                )
            steps = tuple(
                Step(word, source, m.name, m.meaning, m.category, m.type, m.style)
                for word, source, m in zip(words, [base, *words], models, strict=False)
            )
            weight += path.weight
            known = self._walker.analyze(path.lemma, None, FIRST_TIER)
            attested = any(
                item.lemma.lower() == path.lemma
                and item.pos in (path.pos, "X")
                and not self._misfits(path, item)
                for item in known
            )
            if path.lemma != base.lower():
                yield Derivative(
                    path.lemma, path.pos, base, *steps[-1][2:4], round(weight, 4), attested, steps
                )


def _best_first(found: Iterable[Derivative], attested_first: bool) -> list[Derivative]:
    best: dict[tuple[object, ...], Derivative] = {}
    for item in sorted(found, key=lambda d: (attested_first and not d.attested, d.weight, d[:4])):
        best.setdefault((item.word, item.base, item.meaning), item)
    return list(best.values())
