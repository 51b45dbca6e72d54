"""Find candidate models of word formation by analogy, and report on a grammar's own.

A candidate is a pair of affixes that tells many pairs of lemmas apart: *kindness* and *kind*,
*darkness* and *dark*. The report is a table of models, which a linguist prunes and fills in.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Container, Mapping, Sequence
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.features import POS, Features, of_tag
from slovoform.formation.productivity import Productivity, bases_of
from slovoform.grammar.formation import COLUMNS, EMPTY_AFFIX, REPORT_COLUMNS, Formation, Model
from slovoform.lexicon.paradigms import Lexicon
from slovoform.strings import alphabetical

HEADER = (*COLUMNS, *REPORT_COLUMNS)
_SHORTEST_SHARED_STEM = 4
"""Two lemmas that share fewer letters mostly do so by chance."""
_LONGEST_AFFIX = 7
"""A longer piece is mostly a second stem, or a run of several affixes."""
_LONGEST_BASE_ENDING = 4
"""What a suffix replaces is an inflectional ending, with at most a short suffix before it."""
_EXAMPLES = 3
"""A row shows this many pairs: enough to judge it by, and few enough for one cell."""
_UNKNOWN_MEANING = "?"

_WordAndBase = tuple[str, str]
_LemmaAndKind = tuple[str, Features]
"""A kind is the features that all forms of a word share, such as a noun's gender."""
_EndingAndKind = tuple[str, Features]


class Report(NamedTuple):
    """A table of models, and how much of the lexicon they explain."""

    rows: list[list[str]]
    """The cells under HEADER. Suffixes come first, sorted from their ends, and then prefixes."""
    explained: int
    """How many words a model gives from another word, so that they need no entry."""
    words: int
    """How many distinct lemmas the lexicon has."""


class _AffixPair(NamedTuple):
    """How a word differs from its base. `Model` describes the fields."""

    prefix: str
    strip: str
    add: str
    word: Features
    base: Features


class _CountedModel(NamedTuple):
    """A model, with the pairs of lemmas that it explains."""

    model: Model
    pairs: Collection[_WordAndBase]
    chances: int
    """How many bases it could apply to."""


def grammar_report(lexicon: Lexicon, formation: Formation, conventions: Conventions) -> Report:
    """Report how many words of the lexicon each of the grammar's own models explains."""
    counts = Productivity(bases_of(lexicon, formation), formation)
    counted = [
        _CountedModel(model, counts.pairs[model.name], counts.chances(model))
        for model in formation.models
    ]
    return _report(counted, lexicon, conventions)


def candidates(
    lexicon: Lexicon, formation: Formation, conventions: Conventions, fewest: int
) -> Report:
    """Report the pairs of affixes that give at least `fewest` words which no model explains yet."""
    words = _words_of(lexicon, conventions)
    endings_by_stem = _endings_by_stem(words)
    found = _pairs_by_affixes(words, endings_by_stem, skipped=_explained(lexicon, formation))
    _give_each_word_to_one(found)
    chances = Counter(ending for endings in endings_by_stem.values() for ending in endings)
    counted = [
        _CountedModel(_new_model(affixes, pairs), pairs, chances[affixes.add, affixes.base])
        for affixes, pairs in found.items()
        if len(pairs) >= fewest
    ]
    return _report(counted, lexicon, conventions)


def reverse_listing(lexicon: Lexicon, ending: str, conventions: Conventions) -> list[str]:
    """List the lemmas that have an ending, sorted from their ends as in a reverse dictionary."""
    order = alphabetical(conventions.alphabet)
    # The order passes over signs such as the hyphen, so the spelling itself breaks ties.
    lemmas = sorted(lemma for lemma in _lemmas_of(lexicon) if lemma.endswith(ending))
    return sorted(lemmas, key=lambda lemma: order(lemma[::-1]))


def _lemmas_of(lexicon: Lexicon) -> set[str]:
    return {lexicon.lemma(word) for word in lexicon.words}


def _explained(lexicon: Lexicon, formation: Formation) -> set[str]:
    """The lemmas that the grammar's own models give from other lemmas."""
    if not formation.models:
        return set()
    counts = Productivity(bases_of(lexicon, formation), formation)
    return {word for pairs in counts.pairs.values() for word, _ in pairs}


def _words_of(lexicon: Lexicon, conventions: Conventions) -> Collection[_LemmaAndKind]:
    """The distinct words of a lexicon in its order, in a collection that is quick to search."""
    kinds = [_kind(of_tag(each.inflections[0].tag), conventions) for each in lexicon.classes]
    return dict.fromkeys((lexicon.lemma(word), kinds[word.class_number]) for word in lexicon.words)


def _kind(tag: Mapping[str, str], conventions: Conventions) -> Features:
    """Keep those features of a form that belong to the whole word, and mark no style."""
    inflecting = conventions.inflecting.get(tag.get(POS, ""), ())
    kind = {}
    for name, value in tag.items():
        if name not in inflecting and not conventions.is_marked({name: value}):
            kind[name] = value
    return Features(kind)


def _endings_by_stem(words: Collection[_LemmaAndKind]) -> dict[str, list[_EndingAndKind]]:
    """Cut each lemma into a stem and a short or empty ending in every way, and index the cuts."""
    endings = defaultdict(list)
    for lemma, kind in words:
        shortest_stem = max(_SHORTEST_SHARED_STEM, len(lemma) - _LONGEST_BASE_ENDING)
        for cut in range(shortest_stem, len(lemma) + 1):
            endings[lemma[:cut]].append((lemma[cut:], kind))
    return endings


def _pairs_by_affixes(
    words: Collection[_LemmaAndKind],
    endings_by_stem: Mapping[str, Sequence[_EndingAndKind]],
    skipped: Container[str],
) -> dict[_AffixPair, set[_WordAndBase]]:
    """Pair each word that is not skipped with every word that could be its base."""
    # This loop runs millions of times, so its keys are plain tuples, which are quicker to make.
    found: dict[tuple[str, str, str, Features, Features], set[_WordAndBase]] = defaultdict(set)
    for lemma, kind in words:
        if lemma in skipped:
            continue
        longest_affix = min(_LONGEST_AFFIX, len(lemma) - _SHORTEST_SHARED_STEM)
        for size in range(1, longest_affix + 1):
            unprefixed = lemma[size:]
            if (unprefixed, kind) in words:
                found[lemma[:size], "", "", kind, kind].add((lemma, unprefixed))
            stem = lemma[:-size]
            strip = lemma[-size:]
            for add, base_kind in endings_by_stem.get(stem, ()):
                # The longer word is taken for the derived one, and is cut where the two part.
                if len(add) < size and add[:1] != strip[0]:
                    found["", strip, add, kind, base_kind].add((lemma, stem + add))
    return {_AffixPair(*affixes): pairs for affixes, pairs in found.items()}


def _give_each_word_to_one(found: dict[_AffixPair, set[_WordAndBase]]) -> None:
    """Leave each derived word only under the commonest pair of affixes that gives it.

    Two derivatives of one base pair with each other too, but less often than with the base.
    """

    def commonest_first(affixes: _AffixPair) -> tuple[int, str, str, str, str]:
        kinds = str((affixes.word, affixes.base))
        return -len(found[affixes]), affixes.prefix, affixes.strip, affixes.add, kinds

    taken: set[_LemmaAndKind] = set()
    for affixes in sorted(found, key=commonest_first):
        kind = affixes.word
        kept = {(word, base) for word, base in found[affixes] if (word, kind) not in taken}
        found[affixes] = kept
        taken.update((word, kind) for word, _ in kept)


def _new_model(affixes: _AffixPair, pairs: Collection[_WordAndBase]) -> Model:
    """Make a model with no meaning yet. A suffix inflects like the first word that has it."""
    first_word, _ = min(pairs)
    return Model(
        name="",
        prefix=affixes.prefix,
        strip=affixes.strip,
        add=affixes.add,
        word=affixes.word,
        base=affixes.base,
        like="" if affixes.prefix else first_word,
        meaning=_UNKNOWN_MEANING,
        category="",
        type="",
        style=Features(),
        exceptions=(),
    )


def _report(counted: Sequence[_CountedModel], lexicon: Lexicon, conventions: Conventions) -> Report:
    """Make the table of these models, and count the words that they explain."""
    order = alphabetical(conventions.alphabet)

    def table_order(each: _CountedModel) -> tuple[str, str, int, str]:
        model = each.model
        commonest_first = -len(each.pairs)
        return (
            order(model.prefix),
            order(model.strip[::-1]),
            commonest_first,
            order(model.add[::-1]),
        )

    rows = [_row(each) for each in sorted(counted, key=table_order)]
    pairs = {pair for each in counted for pair in each.pairs}
    # Of two words that explain each other, one needs its entry.
    explained = {word for word, base in pairs if (base, word) not in pairs or word > base}
    return Report(rows, len(explained), len(_lemmas_of(lexicon)))


def _row(counted: _CountedModel) -> list[str]:
    """Write the cells of a model, in the order of HEADER."""
    model = counted.model
    count = len(counted.pairs)
    cells = {
        "affixes": _written_affix(model),
        "word": str(model.word),
        "base": str(model.base),
        "like": model.like,
        "meaning": model.meaning,
        "category": model.category,
        "type": model.type,
        "style": str(model.style),
        "exceptions": " ".join(model.exceptions),
        "count": str(count),
        "productivity": f"{count / max(counted.chances, 1):.4f}",
        "examples": " ".join(f"{word}<{base}" for word, base in _examples(counted.pairs)),
    }
    return [cells[column] for column in HEADER]


def _written_affix(model: Model) -> str:
    """Write a model's affix as a table of models does: `un-` or `iness<y`."""
    if model.prefix:
        return f"{model.prefix}-"
    return f"{model.strip or EMPTY_AFFIX}<{model.add or EMPTY_AFFIX}"


def _examples(pairs: Collection[_WordAndBase]) -> list[_WordAndBase]:
    """Pick a few pairs at even steps through the alphabet."""
    step = max(1, len(pairs) // _EXAMPLES)
    spread = sorted(pairs)[::step]
    return spread[:_EXAMPLES]
