"""Build the lexicon transducer: from a lemma to every chain that the word formulas allow.

The upper side has the lemma. The lower side has the letters and the head of each morpheme, as the
lexicon lists them and before any rule. A stem contributes to both sides, and an affix only to the
lower one:

    upper   e l f
    lower   e l v <stem> s <ending Number=Plur>

`any_chain` and `with_any_stem` build acceptors of such chains in which a stem may be any letters.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.compiler.rules.chain_alphabet import Alphabet, Head
from slovoform.compiler.rules.word_orders import NO_ROLE, WordOrders
from slovoform.features import expand
from slovoform.grammar import formulas
from slovoform.grammar.formulas import GAP, Slot
from slovoform.grammar.model import Grammar, Morpheme, MorphemeClass
from slovoform.grammar.patterns import Selector
from slovoform.strings import shared_length

_WeightedPairs = tuple[Sequence[Pair], float]
"""A path as `automata.trie` takes it."""


def aligned(lemma: str, stem: str) -> list[Pair]:
    """Align a lemma with its stem: `elf` and `elv` give e:e l:l ε:v f:ε.

    The common prefix is paired letter by letter, so that lookup meets few choices either way.
    """
    shared = shared_length(lemma, stem)
    return [
        *automata.kept(automata.codes(stem[:shared])),
        *automata.inserted(automata.codes(stem[shared:])),
        *automata.deleted(automata.codes(lemma[shared:])),
    ]


def _lemma_of(morpheme: Morpheme) -> str:
    """Return a morpheme's lemma, which is its form unless one is given. It may be empty."""
    return morpheme.form if morpheme.lemma is None else morpheme.lemma


def stem_paths(
    kind: str, stems: Iterable[Morpheme], alphabet: Alphabet
) -> Iterator[tuple[list[Pair], float]]:
    """Yield a weighted path from lemma to stem and head, for each stem and each of its bundles."""
    # Many stems have the same features, so their heads are looked up once.
    heads_by_features: dict[tuple[tuple[str, str], ...], list[int]] = {}
    for stem in stems:
        features = tuple(stem.features.items())
        if features not in heads_by_features:
            heads = [Head(kind, "", bundle) for bundle in expand(stem.features)]
            heads_by_features[features] = [alphabet.add(head) for head in heads]
        letters = aligned(_lemma_of(stem), stem.form)
        for label in heads_by_features[features]:
            yield letters + automata.inserted([label]), stem.weight


def stem_fst(kind: str, stems: Iterable[Morpheme], alphabet: Alphabet) -> Fst:
    """Build the minimal transducer from lemmas to these stems, each followed by its head."""
    return automata.minimal(automata.trie(stem_paths(kind, stems, alphabet)))


def affix_fsts(grammar: Grammar, alphabet: Alphabet) -> dict[str, Fst]:
    """Build, for each class that is not a stem's, a transducer that inserts one of its affixes."""
    stem_classes = grammar.stem_classes()
    return {
        kind.name: automata.trie(_affix_paths(kind, alphabet))
        for kind in grammar.classes
        if kind.name not in stem_classes
    }


def _affix_paths(kind: MorphemeClass, alphabet: Alphabet) -> Iterator[_WeightedPairs]:
    """Yield the paths of a class's affixes, with nothing on the upper side."""
    for affix in kind.morphemes:
        for bundle in expand(affix.features):
            head = alphabet.add(Head(kind.name, affix.form, bundle))
            yield automata.inserted([*automata.codes(affix.form), head]), affix.weight


def _clitic_paths(kind: MorphemeClass, alphabet: Alphabet) -> Iterator[_WeightedPairs]:
    """Yield the paths of a class's affixes as clitics, with their lemmas on the upper side."""
    for clitic in kind.morphemes:
        letters = aligned(_lemma_of(clitic), clitic.form)
        for bundle in expand(clitic.features):
            head = alphabet.add(Head(kind.name, clitic.form, bundle))
            yield letters + automata.inserted([head]), clitic.weight


def chains(
    grammar: Grammar,
    alphabet: Alphabet,
    fsts: Mapping[str, Fst],
    listed: Mapping[str, Fst],
    stems: Mapping[str, Sequence[Morpheme]],
) -> Fst:
    """Build the transducer from lemmas to chains.

    Args:
        fsts: The machine of each class. That of a stem class is the lexicon's or the guesser's.
        listed: The lexicon's machine of each class. Modifiers and clitics are never guessed, so
            they come from here.
        stems: The stems that can have a `copy` or a `rest`, by class. The guesser has none.
    """
    machines = _LexiconMachines(grammar, alphabet, fsts, listed, stems)
    return WordOrders(grammar, alphabet, machines).chains()


class _LexiconMachines:
    """Fills the slots of a formula with real morphemes. `chains` describes the arguments."""

    def __init__(
        self,
        grammar: Grammar,
        alphabet: Alphabet,
        fsts: Mapping[str, Fst],
        listed: Mapping[str, Fst],
        stems: Mapping[str, Sequence[Morpheme]],
    ) -> None:
        self._classes = {kind.name: kind for kind in grammar.classes}
        self._stem_classes = grammar.stem_classes()
        self._alphabet = alphabet
        self._fsts = fsts
        self._listed = listed
        self._stems = stems

    def of_class(self, kind: str, role: str) -> Fst:
        """Return the transducer of a class in this role."""
        if role == NO_ROLE:
            return self._fsts[kind]
        if role == formulas.CLITIC and kind not in self._stem_classes:
            return automata.trie(_clitic_paths(self._classes[kind], self._alphabet))
        return self._listed[kind]

    def of_echo(self, slot: Slot, between: Fst, *, stem_first: bool) -> Fst:
        """Return the transducer of a stem with its copy or its rest."""
        if slot.kind in self._stems:
            halves = _halves_of(self._stems[slot.kind], slot, stem_first, self._alphabet)
            return _around(halves, between)
        # No finite-state machine can copy an unknown stem, so none is guessed.
        if slot.echo == formulas.COPY:
            return automata.started()
        # An unknown stem is taken to be in one piece, so its rest is empty.
        empty_rest = automata.path(automata.inserted([_echo_head(slot, self._alphabet)]))
        return _in_order(self._fsts[slot.kind], between, empty_rest, stem_first)


def _echo_head(slot: Slot, alphabet: Alphabet) -> int:
    """Return the head that follows the letters of a `copy` or a `rest`."""
    return alphabet.add(Head(slot.echo, "", {}))


def _in_order(stem: Fst, between: Fst, echo: Fst, stem_first: bool) -> Fst:
    """Concatenate a stem and its echo in the formula's order, with `between` in the middle."""
    if stem_first:
        return automata.series([stem, between, echo])
    return automata.series([echo, between, stem])


class _EchoHalves(NamedTuple):
    """The paths of a stem and of its echo, in the order in which they are written."""

    first: tuple[Pair, ...]
    second: tuple[Pair, ...]
    weight: float


def _halves_of(
    stems: Iterable[Morpheme], slot: Slot, stem_first: bool, alphabet: Alphabet
) -> list[_EchoHalves]:
    """Spell out each stem with its echo: the stem again, or the part beyond its gap."""
    echo_head = _echo_head(slot, alphabet)
    halves = []
    for stem in stems:
        first_text, second_text = _echo_texts(stem.form, slot, stem_first)
        lemma = stem.lemma
        if lemma is None:
            lemma = stem.form.replace(GAP, "") if slot.echo == formulas.REST else stem.form
        letters = aligned(lemma, first_text + second_text)
        cut = len(first_text)
        for bundle in expand(stem.features):
            stem_head = alphabet.add(Head(slot.kind, "", bundle))
            heads = [stem_head, echo_head] if stem_first else [echo_head, stem_head]
            first_head, second_head = automata.inserted(heads)
            first = (*letters[:cut], first_head)
            second = (*letters[cut:], second_head)
            halves.append(_EchoHalves(first, second, stem.weight))
    return halves


def _echo_texts(form: str, slot: Slot, stem_first: bool) -> tuple[str, str]:
    """Return the letters of the two halves. A stem with no gap has an empty rest."""
    if slot.echo == formulas.COPY:
        return form, form
    if stem_first:
        first, _, second = form.partition(GAP)
    else:
        first, _, second = form.rpartition(GAP)
    return first, second


def _around(halves: Sequence[_EchoHalves], between: Fst) -> Fst:
    """Build the union of all pairs of halves, each with `between` in its middle.

    The machine must remember one half across the middle, which takes a copy of `between` for each
    distinct half. So the pairs are grouped by the side that has fewer.
    """
    seconds_by_first: dict[tuple[Pair, ...], list[_WeightedPairs]] = defaultdict(list)
    firsts_by_second: dict[tuple[Pair, ...], list[_WeightedPairs]] = defaultdict(list)
    for half in halves:
        seconds_by_first[half.first].append((half.second, half.weight))
        firsts_by_second[half.second].append((half.first, half.weight))

    between = automata.minimal(between)
    if len(seconds_by_first) <= len(firsts_by_second):
        groups = (
            automata.series([automata.path(first), between, automata.trie(seconds)])
            for first, seconds in seconds_by_first.items()
        )
    else:
        groups = (
            automata.series([automata.trie(firsts), between, automata.path(second)])
            for second, firsts in firsts_by_second.items()
        )
    return automata.minimal(automata.union(groups))


def any_chain(
    grammar: Grammar,
    affixes: Mapping[str, Fst],
    alphabet: Alphabet,
    stems: Mapping[str, Fst] | None = None,
) -> Fst:
    """Build an unweighted acceptor of the chains that the formulas allow, whatever the lexicon.

    Args:
        affixes: The result of `affix_fsts`.
        stems: An acceptor of the letters of each stem class. Without it, a stem is any letters.
    """
    machines = _AnyStemMachines(affixes, alphabet, stems)
    return automata.lower_side(WordOrders(grammar, alphabet, machines).chains())


class _AnyStemMachines:
    """Fills the slots of a formula with acceptors. `any_chain` describes the arguments."""

    def __init__(
        self, affixes: Mapping[str, Fst], alphabet: Alphabet, stems: Mapping[str, Fst] | None
    ) -> None:
        self._affixes = affixes
        self._alphabet = alphabet
        self._stems = stems

    def of_class(self, kind: str, role: str) -> Fst:
        """Return an acceptor of one morpheme of a class. Its role makes no difference."""
        if kind in self._affixes:
            return automata.lower_side(self._affixes[kind])
        alphabet = self._alphabet
        letters = self._stems[kind] if self._stems else automata.any_of(alphabet.letters)
        heads = alphabet.select([Selector(kind)])
        regular_heads = [label for label in heads if not alphabet.heads[label].is_irregular]
        return letters + automata.one_of(regular_heads)

    def of_echo(self, slot: Slot, between: Fst, *, stem_first: bool) -> Fst:
        """Return an acceptor of a stem with any letters as its echo."""
        head = _echo_head(slot, self._alphabet)
        echo = automata.any_of(self._alphabet.letters) + automata.one_of([head])
        return _in_order(self.of_class(slot.kind, NO_ROLE), between, echo, stem_first)


def with_any_stem(compiled_chains: Iterable[Fst], alphabet: Alphabet) -> Fst:
    """Build what `any_chain` does from compiled machines, since an archive keeps no formulas.

    The orders of heads are read off the machines' lower sides. Then each affix's head gets its
    listed letters back, and each stem's head gets any letters.
    """
    orders_of_each = (
        automata.erased(automata.lower_side(fst), alphabet.letters) for fst in compiled_chains
    )
    orders = automata.minimal(automata.union(orders_of_each))

    # Only an affix's head has a form. A joint counts as an affix with no letters.
    affix_classes = {head.kind for head in alphabet.heads.values() if head.form or head.is_joint}
    affix_paths = []
    stem_heads = []
    for label, head in alphabet.heads.items():
        if head.kind in affix_classes and not head.is_irregular:
            pairs = automata.inserted(automata.codes(head.form)) + automata.kept([label])
            affix_paths.append((pairs, 0.0))
        else:
            stem_heads.append(label)
    stem = automata.looping(automata.inserted(alphabet.letters)) + automata.one_of(stem_heads)
    morpheme = stem | automata.trie(affix_paths)
    return automata.minimal(automata.compose(orders, morpheme.star).project("output"))
