"""Patterns and conditions as acceptors."""

import re
from collections.abc import Iterable, Mapping, Sequence

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.grammar import formulas, patterns
from slovoform.grammar.model import Grammar
from slovoform.grammar.patterns import Condition, Mark, Pattern, Presence, Selector

START, END, _PLUS = range(1 << 29, (1 << 29) + 3)
"""Stand for the edges of the word, and on each side of a +, until a context is complete."""


class PatternCompiler:
    def __init__(
        self,
        grammar: Grammar,
        alphabet: Alphabet,
        digraphs: Mapping[str, int] | None = None,
        strict: bool = False,
    ) -> None:
        """If `strict`, a + at the outer end of a context needs a letter beyond it."""
        self._alphabet, self._digraphs = alphabet, digraphs or {}
        self._letter_classes = grammar.letter_classes()
        self._classes = {kind.name for kind in grammar.classes}
        self._classes |= grammar.roles() & {formulas.COPY, formulas.REST}
        self._plus = automata.one_of([_PLUS]) if strict else automata.path()
        longest_first = sorted(self._digraphs, key=len, reverse=True)
        self._letter = re.compile("|".join([*map(re.escape, longest_first), "."]), re.DOTALL)

    def strings(self, texts: Iterable[str]) -> Fst:
        cut = map(self._letter.findall, texts)
        labels = ([self._digraphs.get(letter) or ord(letter) for letter in text] for text in cut)
        return automata.trie((automata.kept(text), 0.0) for text in labels)

    def target(self, pattern: Pattern) -> Fst:
        return _without(self.acceptor(pattern), _PLUS)

    def before(self, pattern: Pattern) -> Fst:
        """All that a word may have before a place with this left context."""
        return self._side(self.acceptor(pattern), START, is_left=True)

    def after(self, pattern: Pattern) -> Fst:
        """All that it may have after a place with this right context."""
        return self._side(self.acceptor(pattern), END, is_left=False)

    def _side(self, context: Fst, edge: int, is_left: bool) -> Fst:
        def outwards(*parts: Fst) -> Fst:
            return automata.series(reversed(parts) if is_left else parts)

        labels = self._alphabet.labels
        inner, anything = automata.any_of([*labels, _PLUS]), automata.any_of(labels)
        open_ended = outwards(inner, automata.one_of([_PLUS]))
        closed = outwards(inner, automata.one_of(labels)).ques
        letter = automata.one_of(self._alphabet.letters)
        whole = automata.union(
            [
                outwards(automata.compose(context, open_ended), letter, anything),
                outwards(automata.compose(context, closed), anything),
                automata.compose(context, outwards(inner, automata.one_of([edge]).plus)),
            ]
        )
        return automata.minimal(_without(whole, _PLUS, edge), automata.MAX_RULE_STATES)

    def acceptor(self, pattern: Pattern) -> Fst:
        match self._resolved(pattern):
            case patterns.Word(name):
                return self.strings(self._letter_classes[name])
            case patterns.Literal(text):
                return self.strings([text])
            case Selector() as selector:
                return self._series([selector])
            case patterns.Series(items):
                return self._series([self._resolved(item) for item in items])
            case patterns.Choice(items):
                return automata.union(map(self.acceptor, items))
            case patterns.Repeat(item, many):
                return self.acceptor(item).star if many else self.acceptor(item).ques
            case Mark.BOUNDARY:
                # A morpheme that has lost its letters does not stand between its neighbours.
                return self._plus + automata.one_of(self._alphabet.heads).plus + self._plus
            case Mark.START:
                return automata.one_of([START]) + automata.any_of(self._alphabet.heads)
            case _:
                return automata.any_of(self._alphabet.heads) + automata.one_of([END])

    def ending_in(self, pattern: Pattern) -> Fst:
        """The strings of letters that end in `pattern`, in which ^ ties it to their start."""
        start, letters = automata.one_of([START]), automata.any_of(self._alphabet.letters)
        anchored = (start + letters).ques + self.acceptor(pattern)
        drop_start = automata.path(automata.deleted([START])) + letters
        return automata.minimal(automata.compose(anchored, drop_start).project("output"))

    def rest_of(self, selectors: Sequence[Selector]) -> Fst:
        """The letters up to the end of such a morpheme, and its head."""
        heads = automata.one_of(self._alphabet.select(selectors))
        return automata.any_of(self._alphabet.letters) + heads

    def words(self, when: Condition, unless: Sequence[Condition] = ()) -> Fst:
        """The chains of morphemes that meet `when` and none of `unless`."""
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

    def in_each_member(self, fst: Fst) -> Fst:
        """Apply a transducer to each member of a compound by itself."""
        if not (ends := self._alphabet.member_ends()):
            return fst
        inside = automata.any_of(label for label in self._alphabet.labels if label not in ends)
        member = automata.compose(inside, fst)
        return automata.minimal((member + automata.one_of(ends)).star + member)

    def _holding(self, presence: Presence) -> Fst:
        alphabet, neighbour = self._alphabet, presence.neighbour
        picked, anything = alphabet.select(presence.selectors), automata.any_of(alphabet.labels)
        if neighbour is None:
            others = automata.any_of(sorted(set(alphabet.labels) - set(picked)))
            return others + automata.one_of(picked) + anything
        between = automata.any_of([*alphabet.letters, *alphabet.joints()])
        other = automata.one_of(alphabet.select(neighbour.selectors))
        side = anything + other + between if neighbour.after else between + other + anything
        side = automata.complement(side, alphabet.labels) if neighbour.negated else side
        own = automata.one_of(picked)
        return side + own + anything if neighbour.after else anything + own + side

    def _resolved(self, pattern: Pattern) -> Pattern:
        if not isinstance(pattern, patterns.Word) or pattern.text in self._letter_classes:
            return pattern
        return (Selector if pattern.text in self._classes else patterns.Literal)(pattern.text)

    def _series(self, items: Sequence[Pattern]) -> Fst:
        """A morpheme includes the boundary after it, so a + there only passes empty morphemes."""
        parts = []
        for previous, item in zip([None, *items], items, strict=False):
            if isinstance(item, Selector):
                parts.append(self.rest_of([item]))
            elif item is Mark.BOUNDARY and isinstance(previous, Selector):
                parts.append(automata.any_of(self._alphabet.heads) + self._plus)
            else:
                parts.append(self.acceptor(item))
        return automata.series(parts)


def _without(acceptor: Fst, *labels: int) -> Fst:
    silent = dict.fromkeys(labels, 0)
    return automata.relabelled(acceptor, silent, silent)
