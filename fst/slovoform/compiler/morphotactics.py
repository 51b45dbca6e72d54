"""From a lemma to every chain of morphemes that the word formulas allow."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.compiler.chain_alphabet import Alphabet, Head
from slovoform.features import expand
from slovoform.grammar import model
from slovoform.grammar.model import Grammar, Morpheme
from slovoform.grammar.patterns import Selector
from slovoform.lexicon.strings import shared_length


def aligned(lemma: str, stem: str) -> list[Pair]:
    """Pair the letters that agree, so that lookup in either direction meets few choices."""
    shared = shared_length(lemma, stem)
    return [
        *automata.kept(automata.codes(stem[:shared])),
        *automata.inserted(automata.codes(stem[shared:])),
        *automata.deleted(automata.codes(lemma[shared:])),
    ]


def stem_paths(
    kind: str, stems: Iterable[Morpheme], alphabet: Alphabet
) -> Iterator[tuple[list[Pair], float]]:
    heads: dict[tuple[tuple[str, str], ...], list[int]] = {}
    for stem in stems:
        key = tuple(stem.features.items())
        if key not in heads:
            bundles = expand(stem.features)
            heads[key] = [alphabet.add(Head(kind, "", bundle)) for bundle in bundles]
        pairs = aligned(stem.form if stem.lemma is None else stem.lemma, stem.form)
        for head in heads[key]:
            yield [*pairs, *automata.inserted([head])], stem.weight


def stem_fst(kind: str, stems: Iterable[Morpheme], alphabet: Alphabet) -> Fst:
    return automata.minimal(automata.trie(stem_paths(kind, stems, alphabet)))


def affix_fsts(grammar: Grammar, alphabet: Alphabet) -> dict[str, Fst]:
    """For each class but the stems, a transducer that inserts one of its morphemes."""

    def paths(kind: model.MorphemeClass) -> Iterator[tuple[list[Pair], float]]:
        for affix in kind.morphemes:
            for bundle in expand(affix.features):
                head = alphabet.add(Head(kind.name, affix.form, bundle))
                yield automata.inserted([*automata.codes(affix.form), head]), affix.weight

    return {
        kind.name: automata.trie(paths(kind))
        for kind in grammar.classes
        if kind.name not in grammar.stem_classes()
    }


def chains(grammar: Grammar, fst_of: Callable[[str], Fst]) -> Fst:
    return automata.union(
        automata.series(
            fst_of(slot.kind).ques if slot.optional else fst_of(slot.kind) for slot in formula.slots
        )
        for formula in grammar.words
    ).rmepsilon()


def any_chain(
    grammar: Grammar,
    affixes: Mapping[str, Fst],
    alphabet: Alphabet,
    stems: Mapping[str, Fst] | None = None,
) -> Fst:
    """An acceptor of the chains that the formulas allow. Without `stems`, a stem is any letters."""

    def unweighted(kind: str) -> Fst:
        if kind in affixes:
            return automata.unweighted(affixes[kind]).project("output")
        heads = automata.one_of(alphabet.select([Selector(kind)]))
        return (stems[kind] if stems else automata.any_of(alphabet.letters)) + heads

    return chains(grammar, unweighted)


def with_any_stem(known: Iterable[Fst], alphabet: Alphabet) -> Fst:
    """The same from chains that are compiled, for an archive does not keep the formulas."""
    silent = dict.fromkeys(alphabet.letters, 0)
    orders = automata.minimal(
        automata.union(
            automata.relabelled(automata.unweighted(fst).project("output"), silent, silent)
            for fst in known
        )
    )
    affixes = {head.kind for head in alphabet.heads.values() if head.form}
    stem_heads = [label for label, head in alphabet.heads.items() if head.kind not in affixes]
    stem = automata.looping(automata.inserted(alphabet.letters)) + automata.one_of(stem_heads)
    affix = automata.trie(
        ([*automata.inserted(automata.codes(head.form)), (label, label)], 0.0)
        for label, head in alphabet.heads.items()
        if head.kind in affixes
    )
    return automata.minimal(automata.compose(orders, (stem | affix).star).project("output"))
