"""From a lemma to every chain of morphemes that the word formulas allow."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.compiler.rules.chain_alphabet import Alphabet, Head
from slovoform.compiler.rules.word_orders import WordOrders
from slovoform.features import expand
from slovoform.grammar import formulas, model
from slovoform.grammar.formulas import GAP, Slot
from slovoform.grammar.model import Grammar, Morpheme
from slovoform.grammar.patterns import Selector
from slovoform.strings import shared_length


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


def clitic_fst(kind: model.MorphemeClass, alphabet: Alphabet) -> Fst:
    """A class of affixes, with their lemmas."""
    return automata.trie(
        (
            [
                *aligned(item.form if item.lemma is None else item.lemma, item.form),
                *automata.inserted([alphabet.add(Head(kind.name, item.form, bundle))]),
            ],
            item.weight,
        )
        for item in kind.morphemes
        for bundle in expand(item.features)
    )


def echoed_stems(
    slot: Slot, stems: Iterable[Morpheme], stem_first: bool, between: Fst, alphabet: Alphabet
) -> Fst:
    """Each stem with its own copy or rest, and `between` in the middle."""
    echo, halves = alphabet.add(Head(slot.echo, "", {})), []
    for stem in stems:
        whole = stem.form.replace(GAP, "") if slot.echo == formulas.REST else stem.form
        if slot.echo == formulas.COPY:
            first = second = whole
        else:
            first, _, second = (stem.form.partition if stem_first else stem.form.rpartition)(GAP)
        pairs = aligned(whole if stem.lemma is None else stem.lemma, first + second)
        for bundle in expand(stem.features):
            heads = automata.inserted([alphabet.add(Head(slot.kind, "", bundle)), echo])
            early, late = heads if stem_first else reversed(heads)
            halves.append(
                ((*pairs[: len(first)], early), (*pairs[len(first) :], late), stem.weight)
            )
    # The middle is built once for each distinct half, on the side that has fewer.
    side = min((0, 1), key=lambda side: len({half[side] for half in halves}))
    groups = defaultdict(list)
    for *sides, weight in halves:
        groups[sides[side]].append((sides[1 - side], weight))
    between = automata.minimal(between)
    series = ([automata.path(key), between, automata.trie(own)] for key, own in groups.items())
    return automata.minimal(automata.union(automata.series(s[:: 1 - 2 * side]) for s in series))


def affix_fsts(grammar: Grammar, alphabet: Alphabet) -> dict[str, Fst]:
    """For each class but the stems, a transducer that inserts one of its morphemes."""

    def paths(kind: model.MorphemeClass) -> Iterator[tuple[list[Pair], float]]:
        for affix in kind.morphemes:
            for bundle in expand(affix.features):
                head = alphabet.add(Head(kind.name, affix.form, bundle))
                yield automata.inserted([*automata.codes(affix.form), head]), affix.weight

    stems = grammar.stem_classes()
    return {
        kind.name: automata.trie(paths(kind)) for kind in grammar.classes if kind.name not in stems
    }


def chains(
    grammar: Grammar,
    alphabet: Alphabet,
    fsts: Mapping[str, Fst],
    listed: Mapping[str, Fst],
    stems: Mapping[str, Sequence[Morpheme]],
) -> Fst:
    """Modifiers and clitics come from `listed`, and only `stems` can have a copy or a rest."""
    classes, stem_classes = {kind.name: kind for kind in grammar.classes}, grammar.stem_classes()

    def of_class(kind: str, role: str) -> Fst:
        if role == formulas.CLITIC and kind not in stem_classes:
            return clitic_fst(classes[kind], alphabet)
        return (listed if role else fsts)[kind]

    def of_echo(slot: Slot, stem_first: bool, between: Fst) -> Fst:
        if slot.kind in stems:
            return echoed_stems(slot, stems[slot.kind], stem_first, between, alphabet)
        if slot.echo == formulas.COPY:
            return automata.started()
        rest = automata.path(automata.inserted([alphabet.add(Head(slot.echo, "", {}))]))
        return automata.series([fsts[slot.kind], between, rest][:: 1 if stem_first else -1])

    return WordOrders(grammar, alphabet, of_class, of_echo).chains()


def any_chain(
    grammar: Grammar,
    affixes: Mapping[str, Fst],
    alphabet: Alphabet,
    stems: Mapping[str, Fst] | None = None,
) -> Fst:
    """An acceptor of the chains that the formulas allow. Without `stems`, a stem is any letters."""

    def unweighted(kind: str, _role: str = "") -> Fst:
        if kind in affixes:
            return automata.unweighted(affixes[kind]).project("output")
        picked = alphabet.select([Selector(kind)])
        heads = automata.one_of(label for label in picked if not alphabet.heads[label].is_listed)
        return (stems[kind] if stems else automata.any_of(alphabet.letters)) + heads

    def of_echo(slot: Slot, stem_first: bool, between: Fst) -> Fst:
        head = alphabet.add(Head(slot.echo, "", {}))
        echo = automata.any_of(alphabet.letters) + automata.one_of([head])
        return automata.series([unweighted(slot.kind), between, echo][:: 1 if stem_first else -1])

    orders = WordOrders(grammar, alphabet, unweighted, of_echo).chains()
    return automata.unweighted(orders).project("output")


def with_any_stem(known: Iterable[Fst], alphabet: Alphabet) -> Fst:
    """The same from chains that are compiled, for an archive does not keep the formulas."""
    silent = dict.fromkeys(alphabet.letters, 0)
    orders = automata.minimal(
        automata.union(
            automata.relabelled(automata.unweighted(fst).project("output"), silent, silent)
            for fst in known
        )
    )
    affixes = {head.kind for head in alphabet.heads.values() if head.form or head.is_joint}
    stem_heads = [
        n for n, head in alphabet.heads.items() if head.kind not in affixes or head.is_listed
    ]
    stem = automata.looping(automata.inserted(alphabet.letters)) + automata.one_of(stem_heads)
    affix = automata.trie(
        ([*automata.inserted(automata.codes(head.form)), (label, label)], 0.0)
        for label, head in alphabet.heads.items()
        if head.kind in affixes and not head.is_listed
    )
    return automata.minimal(automata.compose(orders, (stem | affix).star).project("output"))
