"""Find candidate models of word formation by analogy, and report on a grammar's own."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.features import POS, Features, of_tag
from slovoform.formation.productivity import Productivity, bases_of
from slovoform.grammar.formation import COLUMNS, REPORT_COLUMNS, Formation, Model
from slovoform.lexicon.paradigms import Lexicon
from slovoform.strings import alphabetical

HEADER = (*COLUMNS, *REPORT_COLUMNS)
_SHORTEST_STEM, _LONGEST_AFFIX, _LONGEST_BASE_ENDING = 4, 7, 4
_EXAMPLES = 3


class Report(NamedTuple):
    rows: list[list[str]]
    """Under HEADER, in the reverse order of the affixes."""
    explained: int
    """Words that a model gives from another word, and so need no entry."""
    words: int


def grammar_report(lexicon: Lexicon, formation: Formation, conventions: Conventions) -> Report:
    counts = Productivity(bases_of(lexicon, formation), formation)
    found = [(m, counts.pairs[m.name], counts.chances(m)) for m in formation.models]
    return _report(found, lexicon, conventions)


def candidates(
    lexicon: Lexicon, formation: Formation, conventions: Conventions, fewest: int
) -> Report:
    """Pairs of affixes that give at least `fewest` words which the grammar's models do not."""
    own = Productivity(bases_of(lexicon, formation), formation).pairs if formation.models else {}
    explained = {word for examples in own.values() for word, _ in examples}
    kinds = [_kind(of_tag(each.inflections[0].tag), conventions) for each in lexicon.classes]
    words = dict.fromkeys((lexicon.lemma(word), kinds[word.number]) for word in lexicon.words)
    pairs: dict[tuple[str, str, str, Features, Features], set[tuple[str, str]]] = defaultdict(set)
    chances: dict[tuple[str, Features], int] = defaultdict(int)
    by_stem = defaultdict(list)
    for lemma, kind in words:
        for cut in range(min(_LONGEST_BASE_ENDING, len(lemma) - _SHORTEST_STEM) + 1):
            by_stem[lemma[: len(lemma) - cut]].append((lemma[len(lemma) - cut :], kind))
            chances[lemma[len(lemma) - cut :], kind] += 1
    for lemma, kind in (word for word in words if word[0] not in explained):
        for size in range(1, min(_LONGEST_AFFIX, len(lemma) - _SHORTEST_STEM) + 1):
            if (lemma[size:], kind) in words:
                pairs[lemma[:size], "", "", kind, kind].add((lemma, lemma[size:]))
            stem, strip = lemma[:-size], lemma[-size:]
            for add, base in by_stem.get(stem, ()):
                # The longer of two words is taken to be the derived one.
                if len(add) < size and add[:1] != strip[0]:
                    pairs["", strip, add, kind, base].add((lemma, stem + add))
    # Two derivatives of one base pair too, but less often than either does with the base.
    claimed: set[tuple[str, Features]] = set()
    for key in sorted(pairs, key=lambda key: (-len(pairs[key]), key[:3], str(key[3:]))):
        pairs[key] = {pair for pair in pairs[key] if (pair[0], key[3]) not in claimed}
        claimed.update((word, key[3]) for word, _ in pairs[key])
    found = [
        (_model(*key, like=min(examples)[0]), examples, chances[key[2], key[4]])
        for key, examples in pairs.items()
        if len(examples) >= fewest
    ]
    return _report(found, lexicon, conventions)


def reverse_listing(lexicon: Lexicon, ending: str, conventions: Conventions) -> list[str]:
    order = alphabetical(conventions.alphabet)
    lemmas = {lemma for word in lexicon.words if (lemma := lexicon.lemma(word)).endswith(ending)}
    return sorted(lemmas, key=lambda lemma: order(lemma[::-1]))


def _kind(tag: Mapping[str, str], conventions: Conventions) -> Features:
    inflecting = conventions.inflecting.get(tag.get(POS, ""), ())
    return Features(
        {n: v for n, v in tag.items() if n not in inflecting and not conventions.is_marked({n: v})}
    )


def _model(prefix: str, strip: str, add: str, word: Features, base: Features, like: str) -> Model:
    return Model(
        "", prefix, strip, add, word, base, like * (not prefix), "?", "", "", Features(), ()
    )


def _report(
    found: Sequence[tuple[Model, Collection[tuple[str, str]], int]],
    lexicon: Lexicon,
    conventions: Conventions,
) -> Report:
    order = alphabetical(conventions.alphabet)

    def place(item: tuple[Model, Collection[tuple[str, str]], int]) -> tuple[object, ...]:
        model = item[0]
        return order(model.prefix), order(model.strip[::-1]), -len(item[1]), order(model.add[::-1])

    # Of two words that explain each other, one has to stay.
    pairs = {pair for _, examples, _ in found for pair in examples}
    explained = {word for word, base in pairs if (base, word) not in pairs or word > base}
    rows = [list(_row(*item)) for item in sorted(found, key=place)]
    return Report(rows, len(explained), len({lexicon.lemma(word) for word in lexicon.words}))


def _row(model: Model, pairs: Collection[tuple[str, str]], chances: int) -> Iterator[str]:
    yield f"{model.prefix}-" if model.prefix else f"{model.strip or 0}<{model.add or 0}"
    yield from (str(model.word), str(model.base), model.like, model.meaning, model.category)
    yield from (model.type, str(model.style), " ".join(model.exceptions), str(len(pairs)))
    yield f"{len(pairs) / max(chances, 1):.4f}"
    examples = sorted(pairs)[:: max(1, len(pairs) // _EXAMPLES)][:_EXAMPLES]
    yield " ".join(f"{word}<{base}" for word, base in examples)
