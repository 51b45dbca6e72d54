"""Guess cell by cell, for lexicons whose paradigms are partial.

For each tag, the changes from lemma to form are counted by the lemma's last letters. A known word
has more to go by: its other forms, and how other words get from those cells to the missing one.
"""

import functools
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from slovoform.compiler.lexicon.lexicon_tries import Joiner, rounded
from slovoform.labels import EPSILON, Kind
from slovoform.lexicon.paradigms import Form, Lexicon, induce
from slovoform.network.trie_builder import FINAL, Arc
from slovoform.strings import shared_length

KNOWN, UNKNOWN = "guess/known", "guess"
BEAMS = 6.0, 1e6
_LETTER_WEIGHT = 12.0
"""For each letter that no analogy covers. It is high enough for the longest analogy to win."""
_KNOWN_WEIGHT = 5.0
_CONTEXT, _OPENING_CONTEXT = 4, 4
_FEWEST_OPENINGS, _FEWEST_PAIRS = 3, 2
_DOUBT = 2.0
"""How many words' worth of trust goes to the next shorter ending."""
_LEAST_CHANCE, _SURE = 0.2, 0.85

_Paradigm = tuple[str, dict[str, str]]
"""A lemma, and its forms by tag."""
_Bridges = dict[str, dict[str, "_Endings"]]
"""How words get from the form of one cell to that of another."""


class Change(NamedTuple):
    old: str
    new: str

    @classmethod
    def between(cls, source: str, target: str) -> "Change":
        shared = shared_length(source, target)
        return cls(source[shared:], target[shared:])


_NO_CHANGE = Change("", "")


class _Endings:
    """The chances of each change of a word's end, smoothed from its shorter ends."""

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self.counts: dict[str, Counter[Change]] = defaultdict(Counter)
        self.size = 0
        for source, target in pairs:
            change, self.size = Change.between(source, target), self.size + 1
            for length in range(len(change.old), min(len(change.old) + _CONTEXT, len(source)) + 1):
                self.counts[source[len(source) - length :]][change] += 1
        self._longest = max(map(len, self.counts), default=0)
        self.chances = functools.cache(self._chances)

    def _chances(self, end: str) -> dict[Change, float]:
        shorter, own = self.chances(end[1:]) if end else {}, self.counts.get(end)
        if not own:
            return shorter
        total = own.total() + _DOUBT
        return {
            change: (own[change] + _DOUBT * shorter.get(change, 0.0)) / total
            for change in [*own, *shorter]
        }

    def hardly_change(self) -> bool:
        return self.counts.get("", Counter())[_NO_CHANGE] / (self.size + _DOUBT) >= _SURE

    def results(self, word: str) -> dict[str, float]:
        starts = range(max(len(word) - self._longest, 0), len(word))
        end = next((word[at:] for at in starts if word[at:] in self.counts), "")
        return {word.removesuffix(old) + new: p for (old, new), p in self.chances(end).items()}


class _Cell:
    """For one cell, a lemma's first letters pick a change of prefix, and its last the rest."""

    def __init__(self, pairs: list[tuple[str, str]]) -> None:
        prefixes = [_prefix_change(*pair) for pair in pairs]
        self.openings = _openings([lemma for lemma, _ in pairs], prefixes)
        used = {change for choices in self.openings.values() for change in choices}
        groups = defaultdict(list)
        for (lemma, form), own in zip(pairs, prefixes, strict=True):
            old, new = change = own if own in used else _NO_CHANGE
            groups[change].append((lemma[len(old) :], form[len(new) :]))
        self.endings = {change: _Endings(group) for change, group in groups.items()}
        """By the change of prefix, since a prefix that the lemma loses may come after the word."""

    def results(self, lemma: str) -> dict[str, float]:
        start = max((start for start in self.openings if lemma.startswith(start)), key=len)
        return {
            change.new + text: share * chance
            for change, share in self.openings[start].items()
            if change in self.endings
            for text, chance in self.endings[change].results(lemma[len(change.old) :]).items()
        }


def _prefix_change(lemma: str, form: str) -> Change:
    paradigm = induce(lemma, [Form(form, "")])[1]
    return Change(paradigm.lemma_prefix, paradigm.inflections[0].prefix)


def _openings(lemmas: list[str], changes: list[Change]) -> dict[str, dict[Change, float]]:
    """The shares of the prefixes that any lemma may get, and the beginnings that rule otherwise."""
    longest = max(len(change.old) for change in changes)
    counts: dict[str, Counter[Change]] = defaultdict(Counter)
    for lemma, change in zip(lemmas, changes, strict=True):
        for length in range(min(max(longest, _OPENING_CONTEXT), len(lemma) - 1) + 1):
            if length >= len(change.old):
                counts[lemma[:length]][change] += 1
    usual = {"": next((change for change, _ in counts[""].most_common(1)), _NO_CHANGE)}
    for start in sorted(filter(None, counts), key=len):
        change, count = counts[start].most_common(1)[0]
        before = usual[max((other for other in usual if start.startswith(other)), key=len)]
        if change != before and count >= _FEWEST_OPENINGS + counts[start][before]:
            usual[start] = change
    shares = {
        change: count / len(lemmas)
        for change, count in counts[""].items()
        if count >= _FEWEST_OPENINGS or change in (usual[""], _NO_CHANGE)
    }
    return {start: {change: 1.0} for start, change in usual.items()} | {"": shares}


def tiers(joiner: Joiner, letters: str) -> dict[str, int]:
    """Add the guessers to the joiner's network, and return their start states."""
    paradigms, pairs = _paradigms(joiner.lexicon), defaultdict(list)
    bridges = _bridges(paradigms)
    twins = {
        source: [tag for tag, endings in targets.items() if endings.hardly_change()]
        for source, targets in bridges.items()
    }
    for lemma, forms in paradigms:
        # Cells that are spelt alike share their examples.
        lent = {tag: text for source, text in forms.items() for tag in twins.get(source, ())}
        for tag, text in (lent | forms).items():
            pairs[tag].append((lemma, text))
    cells = {tag: _Cell(own) for tag, own in pairs.items()}
    network = joiner.network
    starts = {
        KNOWN: network.trie(_known_paths(joiner, paradigms, bridges, cells)),
        UNKNOWN: network.trie(_unknown_paths(joiner, cells, letters)),
    }
    return {name: network.add_state([(EPSILON, EPSILON, *start)]) for name, start in starts.items()}


def _paradigms(lexicon: Lexicon) -> list[_Paradigm]:
    return [
        (lexicon.lemma(word), {tag: text for text, tag in reversed(lexicon.forms(word))})
        for word in lexicon.words
    ]


def _closing(joiner: Joiner, change: Change, tag: str, weight: float) -> tuple[str, Arc]:
    key = joiner.symbol(Kind.TAIL, change.old) + joiner.network.inserted(change.new)
    return key, (joiner.table.label(Kind.TAG, tag), EPSILON, rounded(weight), FINAL)


def _bridges(paradigms: list[_Paradigm]) -> _Bridges:
    pairs: dict[str, dict[str, list[tuple[str, str]]]] = defaultdict(lambda: defaultdict(list))
    for _, forms in paradigms:
        for source in forms:
            for target in sorted(forms.keys() - {source}):
                pairs[source][target].append((forms[source], forms[target]))
    return {
        source: {tag: _Endings(own) for tag, own in targets.items() if len(own) >= _FEWEST_PAIRS}
        for source, targets in pairs.items()
    }


def _known_paths(
    joiner: Joiner, paradigms: list[_Paradigm], bridges: _Bridges, cells: Mapping[str, _Cell]
) -> Iterator[tuple[str, Arc]]:
    """The missing cells in which a word's own forms outvote the analogy of its lemma."""
    for lemma, forms in paradigms:
        votes: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for source, text in forms.items():
            for tag, endings in bridges.get(source, {}).items():
                for result, chance in endings.results(text).items() if tag not in forms else ():
                    votes[tag][result] += chance * chance
        for tag, own in sorted(votes.items()):
            plain = cells[tag].results(lemma)
            for result, chance in plain.items():
                own[result] += chance * chance
            best = max(own, key=own.__getitem__)
            if best and best != max(plain, key=plain.__getitem__, default=""):
                change = Change.between(lemma, best)
                key, arc = _closing(joiner, change, tag, _KNOWN_WEIGHT)
                yield lemma.removesuffix(change.old) + key, arc


def _unknown_paths(
    joiner: Joiner, cells: Mapping[str, _Cell], letters: str
) -> Iterator[tuple[str, Arc]]:
    network, tags_by_opening = joiner.network, defaultdict(list)
    for tag, cell in cells.items():
        for start, choices in cell.openings.items():
            for change in filter(cell.endings.__contains__, choices):
                tags_by_opening[start, change].append((tag, -math.log(choices[change])))

    @functools.cache
    def loop(tags: tuple[tuple[str, float], ...], change: Change) -> tuple[float, int]:
        paths = (
            path
            for tag, weight in tags
            for path in _ends(joiner, cells[tag].endings[change], tag, weight)
        )
        weight, ends = network.trie(paths)
        any_letter = [
            (code, code, _LETTER_WEIGHT, len(network.states)) for code in map(ord, letters)
        ]
        return weight, network.add_state([*any_letter, *network.states[ends]])

    for (start, (old, new)), tags in tags_by_opening.items():
        key = network.deleted(old) + network.inserted(new) + start[len(old) :]
        weight, state = loop(tuple(tags), Change(old, new))
        # A beginning that has a rule of its own outweighs an analogy of the end.
        yield key, (EPSILON, EPSILON, weight + _LETTER_WEIGHT * (1 if start else _CONTEXT), state)


def _ends(joiner: Joiner, endings: _Endings, tag: str, weight: float) -> Iterator[tuple[str, Arc]]:
    for end, counts in list(endings.counts.items()):
        chances = endings.chances(end)
        best, rarity = max(chances.values()), math.log(endings.size / counts.total()) / 2
        for change, chance in chances.items():
            if chance >= best * _LEAST_CHANCE:
                key, arc = _closing(joiner, change, tag, weight + rarity - math.log(chance))
                yield end.removesuffix(change.old) + key, arc
