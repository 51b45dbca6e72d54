"""Replay a derivation through the stages kept in an archive, or find what blocks it."""

import functools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from slovoform import features as feature_sets
from slovoform.compiler import automata, compiled
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules import morphotactics, spread_tags
from slovoform.compiler.rules.chain_alphabet import LISTED, Alphabet, Joint
from slovoform.compiler.rules.stages import Stage, Unspeller
from slovoform.errors import InputError
from slovoform.export import archive_members
from slovoform.features import Features, FeatureSpec, Inventory
from slovoform.lexicon.stem_evidence import Reasons
from slovoform.lookup.interface import Lookup
from slovoform.readings import Segment

Chain = tuple[int, ...]
SYMBOL_LEFT = "symbols"
"""The name of what blocks a form in which an abstract symbol is left."""
_MOST_CHAINS = 300
"""Of a lemma with endlessly or very many forms, the shortest are explained."""
_FIRM_BREACH = 4.0
"""A chain that is only doubted is nearer to a word than one that is forbidden."""


class Step(NamedTuple):
    """A constraint or rule that had an effect: its name, its text and the chain after it."""

    name: str
    text: str
    chain: str
    weight: float = 0.0


class Derivation(NamedTuple):
    lemma: str
    features: Features
    morphemes: tuple[Segment, ...]
    """As the lexicon gives them, before any rule."""
    traits: Features
    """The morphemes' features that only the rules see."""
    steps: tuple[Step, ...]
    word: str
    weight: float
    guessed: bool
    blocked_by: tuple[Step, ...] = ()

    def as_json(self) -> dict[str, Any]:
        nested = ("morphemes", "steps", "blocked_by")
        return self._asdict() | {n: [item._asdict() for item in getattr(self, n)] for n in nested}


class Rules(NamedTuple):
    """What a derivation is replayed through."""

    alphabet: Alphabet
    written: str
    """The letters, without the abstract symbols."""
    inventory: Inventory
    stages: Sequence[Stage]
    listed: Fst
    guessed: Fst
    reasons: Callable[[], Reasons]
    fold: Callable[[str], str]


def _rules_of(morphology: Lookup) -> Rules:
    archive = morphology.archive
    if not archive.has(compiled.LISTED_CHAINS):
        raise InputError(f"{morphology.name} has no rules to explain")
    letters = archive.conventions.alphabet
    return Rules(
        Alphabet(letters + archive.metadata["symbols"], archive.labels),
        letters,
        archive.metadata["features"],
        archive_members.stages(archive),
        archive_members.member(archive, compiled.LISTED_CHAINS),
        archive_members.member(archive, compiled.GUESSED_CHAINS),
        lambda: archive.evidence,
        morphology.fold,
    )


class Explainer:
    def __init__(self, source: Lookup | Rules) -> None:
        self._rules = rules = source if isinstance(source, Rules) else _rules_of(source)
        self._inventory, self._alphabet = rules.inventory, rules.alphabet
        self._stages, self._listed, self._guessed = rules.stages, rules.listed, rules.guessed
        self._written = {*automata.codes(rules.written), *rules.alphabet.heads}
        chains = morphotactics.with_any_stem([rules.listed, rules.guessed], rules.alphabet)
        self._unspeller = Unspeller(chains, rules.stages, rules.alphabet)

    def explain(self, word: str, features: FeatureSpec = None) -> list[Derivation]:
        """Take `word` as a written form, or else as a lemma. Guess only as a last resort."""
        word, wanted = self._rules.fold(word), feature_sets.parse(features)
        feature_sets.check(wanted, self._inventory)
        sources = self._unspeller.chains([word])
        for chains in (self._listed, self._guessed):
            as_form = automata.compose(chains, sources), word
            as_lemma = self._of_lemma(word, chains), None
            # With features the word is more likely meant as a lemma.
            for candidates, form in (as_lemma, as_form) if wanted else (as_form, as_lemma):
                found = self._derive(candidates, wanted, form, chains is self._guessed)
                if found := [item for item in found if form or item.lemma == word]:
                    return found
                if form is None and not automata.is_empty(candidates):
                    return []
        return []

    def lost_forms(self, lemma: str, features: Mapping[str, str]) -> list[Step]:
        """The chains of a lemma that are no words, because an abstract symbol is left in them."""
        chains = self._of_lemma(self._rules.fold(lemma), self._listed)
        found = self._derive(chains, features, None, guessed=False)
        return [step for item in found for step in item.blocked_by if step.name == SYMBOL_LEFT]

    def _of_lemma(self, lemma: str, chains: Fst) -> Fst:
        """The chains name only a compound's head. The rest of its lemma is as it is written."""
        own, alphabet = automata.compose(automata.strings([lemma]), chains), self._alphabet
        if not (ends := alphabet.member_ends()):
            return own
        simple = automata.any_of(label for label in alphabet.labels if label not in ends)
        found = [automata.compose(own, simple)]
        for cut in range(1, len(lemma)):
            headed = automata.compose(automata.strings([lemma[cut:]]), chains)
            if headed.num_states():
                start = automata.strings([lemma[:cut]]) + automata.any_of(alphabet.letters)
                found.append(automata.compose(headed, self._unspeller.chains_of(start)))
        return automata.union(found).connect()

    def _derive(
        self, candidates: Fst, wanted: Mapping[str, str], form: str | None, guessed: bool
    ) -> list[Derivation]:
        if automata.is_empty(candidates):
            return []
        candidates = self._least_blocked(self._alphabet.bearing(candidates, wanted))
        if automata.has_more_paths(candidates, 10 * _MOST_CHAINS):
            candidates = automata.shortest(candidates, _MOST_CHAINS)
        found = [
            derivation._replace(
                blocked_by=self._blocks(path.lower, derivation) or derivation.blocked_by
            )
            for path in set(automata.paths(candidates))
            if wanted.items() <= self._features(path.lower).items()
            and not (guessed and self._is_listed(path.upper))
            for derivation in self._replay(path, guessed)
            if form in (None, derivation.word)
        ]
        spelt = [item for item in found if self._written.issuperset(automata.codes(item.word))]
        cells = {(item.lemma, item.features) for item in spelt}
        lost = [item for item in found if (item.lemma, item.features) not in cells]
        return self._best_first(spelt) + self._best_first(lost)

    def _least_blocked(self, candidates: Fst) -> Fst:
        """The chains that break no constraint; or else the fewest, for they show the cause."""
        anything = automata.any_of(self._alphabet.labels)
        counted = automata.unweighted(candidates)
        for stage in self._stages:
            if stage.kind == "constraint":
                breach = anything + automata.path(weight=1.0 if stage.doubts else _FIRM_BREACH)
                counting = automata.unweighted(stage.fst) | breach
                counted = automata.minimal(automata.compose(counted, counting))
        fewest = automata.unweighted(counted.prune(weight=0.5))
        chains = automata.minimal(automata.compose(candidates, fewest.copy().project("output")))
        return automata.compose(automata.minimal(fewest.project("input")), chains)

    def _is_listed(self, lemma: Chain) -> bool:
        return not automata.is_empty(_acceptor(lemma) @ self._listed)

    def _features(self, chain: Chain) -> Features:
        heads = self._alphabet.heads
        return spread_tags.features_of((heads[n] for n in chain if n in heads), self._inventory)

    def _lemma(self, upper: Chain, written: Chain) -> str:
        """Put the modifiers, as they are written, before the lemma of the head."""
        modifiers, in_modifier, proclitics = "", False, 0
        for label in written:
            if head := self._alphabet.heads.get(label):
                proclitics += head.kind == Joint.PROCLITIC_END
                if head.kind in (Joint.MODIFIER, Joint.MEMBER_END):
                    in_modifier = head.kind == Joint.MODIFIER
            elif in_modifier:
                modifiers += chr(label)
        *before, lemma = "".join(map(chr, upper)).split("+", proclitics)
        return "+".join([*before, modifiers + lemma])

    def _blocks(self, chain: Chain, derivation: Derivation) -> tuple[Step, ...]:
        fst, spelt = _acceptor(chain), self._alphabet.spell(chain)
        return tuple(
            Step(stage.name, stage.text + self._evidence(stage, derivation), spelt)
            for stage in self._stages
            if stage.kind == "constraint" and not (fst @ stage.fst).num_states()
        )

    def _evidence(self, stage: Stage, derivation: Derivation) -> str:
        """Why the stem has the traits that the constraint tests, as a comment on its text."""
        if derivation.guessed:
            return f"  # {derivation.lemma} is a guess: the lexicon does not have it"
        notes = [
            f"{trait} because {reason}"
            for trait in map("=".join, derivation.traits.items())
            if re.search(rf"\b{re.escape(trait)}\b", stage.text)
            for reason, lemmas in self._rules.reasons().get(trait, {}).items()
            if derivation.lemma in lemmas
        ]
        return f"  # {derivation.lemma}: {'; '.join(notes)}" if notes else ""

    def _replay(self, path: automata.Path, guessed: bool) -> Iterator[Derivation]:
        histories: dict[Chain, tuple[Step, ...]] = {path.lower: ()}
        for stage in self._stages:
            if stage.kind == "weights" and guessed:
                continue
            following: dict[Chain, tuple[Step, ...]] = {}
            for chain, steps in histories.items():
                for result, weight in self._apply(stage.fst, stage.kind, chain):
                    history = steps
                    if result != chain or weight:
                        spelt = self._alphabet.spell(result)
                        history = (*steps, Step(stage.name, stage.text, spelt, weight))
                    following[result] = min(history, following.get(result, history), key=_cost)
            histories = following
        morphemes = self._alphabet.morphemes(path.lower)
        traits = {
            name: value
            for _, head in morphemes
            for name, value in head.features.items()
            if name not in self._inventory and name != LISTED
        }
        listed = []
        if any(head.is_listed for _, head in morphemes):
            text = "the grammar lists this form"
            listed.append(Step("irregular", text, self._alphabet.spell(path.lower)))
        for chain, steps in histories.items():
            spelt = self._alphabet.spell(chain)
            left = " and ".join(map(chr, sorted(set(chain) - self._written)))
            lost = Step(SYMBOL_LEFT, f"no rule rewrites the abstract symbol {left}", spelt)
            yield Derivation(
                self._lemma(path.upper, chain),
                self._features(path.lower),
                tuple(Segment(text, head.kind) for text, head in morphemes),
                Features(traits),
                (*listed, *steps),
                spelt.replace("+", ""),
                round(path.weight + _cost(steps), 4),
                guessed,
                (lost,) if left else (),
            )

    def _apply(self, fst: Fst, kind: str, chain: Chain) -> list[tuple[Chain, float]]:
        if kind == "rule":
            paths = automata.paths(_acceptor(chain) @ fst)
            return [(path.lower, path.weight) for path in paths]
        heads, marked = self._alphabet.heads, chain
        if kind == "weights":
            marked = tuple(self._alphabet.mark(heads[n].kind) if n in heads else n for n in chain)
        paths = automata.paths(_acceptor(marked) @ fst)
        # A chain that a constraint blocks is still spelt, to show the form that is meant.
        return [(chain, min((path.weight for path in paths), default=0.0))]

    def _best_first(self, derivations: Iterable[Derivation]) -> list[Derivation]:
        names = [*(stage.name for stage in self._stages), SYMBOL_LEFT]

        def order(item: Derivation) -> tuple[object, ...]:
            cell = feature_sets.cell_order(item.features, self._inventory)
            # Of the chains for one form, the one that passes the most constraints shows the cause.
            reached = -names.index(item.blocked_by[0].name) if item.blocked_by else 0
            return (
                item.weight,
                item.lemma,
                cell,
                item.word,
                reached,
                item.morphemes,
                str(item.traits),
            )

        best: dict[tuple[str, str, Features], Derivation] = {}
        for item in sorted(derivations, key=order):
            best.setdefault((item.lemma, item.word, item.features), item)
        return list(best.values())


@functools.lru_cache(16)
def _acceptor(chain: Chain) -> Fst:
    """Most stages leave a chain as it is, so the next one needs the same acceptor."""
    return automata.path(automata.kept(chain)).arcsort("olabel")


def _cost(steps: Iterable[Step]) -> float:
    return sum(step.weight for step in steps)
