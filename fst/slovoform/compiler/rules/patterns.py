"""Compile the patterns of rules, and the conditions of rules and constraints, into acceptors.

A pattern, such as `Sibilant +`, is a regular expression over letters and morphemes.
A condition, such as `stem with ending[s]`, is a statement about a whole word. Both become
unweighted acceptors over the labels of a chain, so their two sides are the same.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from enum import Enum, auto

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.grammar import formulas, patterns
from slovoform.grammar.model import Grammar
from slovoform.grammar.patterns import Condition, Mark, Neighbour, Pattern, Presence, Selector

# These temporary labels lie above all real ones. They are erased once a context is complete.
START = 1 << 29
"""Stands for `^`, the start of the word."""
END = START + 1
"""Stands for `$`, the end of the word."""
_PLUS = START + 2
"""Stands on each side of a `+`, so that a context which ends in one can be recognised."""


class _ContextSide(Enum):
    """The side of a rule's `_` on which a context stands."""

    LEFT = auto()
    RIGHT = auto()

    def outwards(self, *parts: Fst) -> Fst:
        """Concatenate parts that are given from the `_` outwards."""
        if self is _ContextSide.LEFT:
            return automata.series(reversed(parts))
        return automata.series(parts)


class PatternCompiler:
    """Compiles the patterns and conditions of one grammar over one alphabet."""

    def __init__(
        self,
        grammar: Grammar,
        alphabet: Alphabet,
        digraphs: Mapping[str, int] | None = None,
        strict: bool = False,
    ) -> None:
        """Prepare to compile.

        Args:
            digraphs: The label of each letter that is written with several characters.
            strict: Whether a `+` at the outer end of a context needs a letter beyond it. If not,
                it also matches at the edge of the word.
        """
        self._alphabet = alphabet
        self._digraphs = digraphs or {}
        self._letter_classes = grammar.letter_classes()
        echoes = grammar.roles() & {formulas.COPY, formulas.REST}
        self._morpheme_classes = {kind.name for kind in grammar.classes} | echoes
        self._plus = automata.one_of([_PLUS]) if strict else automata.path()
        longest_first = sorted(self._digraphs, key=len, reverse=True)
        self._letter = re.compile("|".join([*map(re.escape, longest_first), "."]), re.DOTALL)

    def strings(self, texts: Iterable[str]) -> Fst:
        """Build an acceptor of these texts, in which a digraph is one label."""
        return automata.trie((automata.kept(self._labels_of(text)), 0.0) for text in texts)

    def _labels_of(self, text: str) -> list[int]:
        """Split a text into letters, the longest first, and return their labels."""
        return [self._digraphs.get(letter) or ord(letter) for letter in self._letter.findall(text)]

    def target(self, pattern: Pattern) -> Fst:
        """Build an acceptor of what a rule replaces."""
        return automata.erased(self.acceptor(pattern), [_PLUS])

    def before(self, pattern: Pattern) -> Fst:
        """Build an acceptor of the beginnings of chains that end in this left context."""
        return self._extended_to_edge(self.acceptor(pattern), _ContextSide.LEFT)

    def after(self, pattern: Pattern) -> Fst:
        """Build an acceptor of the ends of chains that begin with this right context."""
        return self._extended_to_edge(self.acceptor(pattern), _ContextSide.RIGHT)

    def _extended_to_edge(self, context: Fst, side: _ContextSide) -> Fst:
        """Extend a context by all that may lie between it and the edge of the word."""
        labels = self._alphabet.labels
        edge = START if side is _ContextSide.LEFT else END
        inner = automata.any_of([*labels, _PLUS])
        anything = automata.any_of(labels)
        letter = automata.one_of(self._alphabet.letters)

        # What may lie beyond a match depends on its outermost label, so sort the matches by that.
        to_plus = automata.compose(context, side.outwards(inner, automata.one_of([_PLUS])))
        to_label = automata.compose(context, side.outwards(inner, automata.one_of(labels)).ques)
        to_edge = automata.compose(context, side.outwards(inner, automata.one_of([edge]).plus))
        whole = automata.union(
            [side.outwards(to_plus, letter, anything), side.outwards(to_label, anything), to_edge]
        )
        return automata.minimal(automata.erased(whole, [_PLUS, edge]), automata.MAX_RULE_STATES)

    def acceptor(self, pattern: Pattern) -> Fst:
        """Build an acceptor of a pattern. It still has the temporary labels of `^`, `$` and `+`."""
        heads = self._alphabet.heads
        match self._resolved(pattern):
            case patterns.Word(letter_class):
                return self.strings(self._letter_classes[letter_class])
            case patterns.Literal(text):
                return self.strings([text])
            case Selector() as selector:
                return self._series([selector])
            case patterns.Series(items):
                return self._series([self._resolved(item) for item in items])
            case patterns.Choice(items):
                return automata.union(map(self.acceptor, items))
            case patterns.Repeat(item, many):
                once = self.acceptor(item)
                return once.star if many else once.ques
            # Each mark takes a whole run of heads, so that a morpheme with no letters does not
            # stand between its neighbours, or between a letter and the edge of the word.
            case Mark.BOUNDARY:
                return self._plus + automata.one_of(heads).plus + self._plus
            case Mark.START:
                return automata.one_of([START]) + automata.any_of(heads)
            case _:  # Mark.END
                return automata.any_of(heads) + automata.one_of([END])

    def _resolved(self, pattern: Pattern) -> Pattern:
        """Decide what a bare word means. It stays a `Word` only if it names a letter class."""
        if not isinstance(pattern, patterns.Word) or pattern.text in self._letter_classes:
            return pattern
        if pattern.text in self._morpheme_classes:
            return Selector(pattern.text)
        return patterns.Literal(pattern.text)

    def _series(self, items: Sequence[Pattern]) -> Fst:
        """Concatenate the acceptors of resolved patterns."""
        parts = []
        follows_morpheme = False
        for item in items:
            if isinstance(item, Selector):
                parts.append(self._rest_of_morpheme(item))
            elif item is Mark.BOUNDARY and follows_morpheme:
                # The morpheme has taken its own head, so this + only passes empty morphemes.
                parts.append(automata.any_of(self._alphabet.heads) + self._plus)
            else:
                parts.append(self.acceptor(item))
            follows_morpheme = isinstance(item, Selector)
        return automata.series(parts)

    def _rest_of_morpheme(self, selector: Selector) -> Fst:
        """Build an acceptor of the letters up to the end of such a morpheme, and of its head."""
        head = automata.one_of(self._alphabet.select([selector]))
        return automata.any_of(self._alphabet.letters) + head

    def ending_in(self, pattern: Pattern) -> Fst:
        """Build an acceptor of the strings of letters that end in a pattern, which may have `^`."""
        letters = automata.any_of(self._alphabet.letters)
        # Every string is given a START. It comes from the pattern, or from the optional part.
        with_start = (automata.one_of([START]) + letters).ques + self.acceptor(pattern)
        drop_start = automata.path(automata.deleted([START])) + letters
        return automata.minimal(automata.compose(with_start, drop_start).project("output"))

    def words(self, when: Condition, unless: Sequence[Condition] = ()) -> Fst:
        """Build an acceptor of the chains that meet `when` and none of `unless`."""
        labels = self._alphabet.labels
        words = automata.any_of(labels)
        for presence in when:
            test = self._holding(presence)
            if presence.negated:
                test = automata.complement(test, labels)
            words = automata.minimal(automata.compose(words, test))
        for exception in unless:
            words = automata.difference(words, self.words(exception))
        return automata.minimal(words)

    def _holding(self, presence: Presence) -> Fst:
        """Build an acceptor of the chains with such a morpheme, beside any named neighbour."""
        labels = self._alphabet.labels
        heads = self._alphabet.select(presence.selectors)
        head = automata.one_of(heads)
        anything = automata.any_of(labels)
        neighbour = presence.neighbour
        if neighbour is None:
            # Matching only the first such head keeps the acceptor deterministic.
            others = automata.any_of(sorted(set(labels) - set(heads)))
            return others + head + anything
        if neighbour.after:
            return self._side_with(neighbour) + head + anything
        return anything + head + self._side_with(neighbour)

    def _side_with(self, neighbour: Neighbour) -> Fst:
        """Build an acceptor of all that stands on the neighbour's side of a morpheme's head."""
        alphabet = self._alphabet
        anything = automata.any_of(alphabet.labels)
        between_heads = automata.any_of([*alphabet.letters, *alphabet.joints()])
        head = automata.one_of(alphabet.select(neighbour.selectors))
        # `after` means that the morpheme stands after its neighbour.
        if neighbour.after:
            side = anything + head + between_heads
        else:
            side = between_heads + head + anything
        if neighbour.negated:
            return automata.complement(side, alphabet.labels)
        return side

    def in_each_member(self, fst: Fst) -> Fst:
        """Build a transducer that applies `fst` to each member of a compound by itself."""
        member_ends = self._alphabet.member_ends()
        if not member_ends:
            return fst
        one_member = automata.any_of(self._alphabet.labels_except(member_ends))
        member = automata.compose(one_member, fst)
        return automata.minimal((member + automata.one_of(member_ends)).star + member)
