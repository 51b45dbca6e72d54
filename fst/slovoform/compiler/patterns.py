"""Patterns and conditions as acceptors."""

from collections.abc import Sequence

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.chain_alphabet import Alphabet
from slovoform.compiler.pynini_import import pynini
from slovoform.grammar import patterns
from slovoform.grammar.model import Grammar
from slovoform.grammar.patterns import Condition, Mark, Pattern, Selector

# cdrewrite takes these two reserved labels for the edges of the string.
START, END = (next(iter(pynini.accep(name).arcs(0))).ilabel for name in ("[BOS]", "[EOS]"))


class PatternCompiler:
    def __init__(self, grammar: Grammar, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._letter_classes = grammar.letter_classes()
        self._classes = {kind.name for kind in grammar.classes}

    def acceptor(self, pattern: Pattern) -> Fst:
        match self._resolved(pattern):
            case patterns.Word(name):
                return automata.strings(self._letter_classes[name])
            case patterns.Literal(text):
                return automata.strings([text])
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
                return automata.one_of(self._alphabet.heads).plus
            case Mark.START:
                return automata.one_of([START])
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
            picked = set(self._alphabet.select(presence.selectors))
            test = automata.any_of(label for label in labels if label not in picked)
            if not presence.negated:
                test += automata.one_of(sorted(picked)) + automata.any_of(labels)
            words = automata.minimal(automata.compose(words, test))
        for exception in unless:
            words = automata.difference(words, self.words(exception))
        return automata.minimal(words)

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
                parts.append(automata.any_of(self._alphabet.heads))
            else:
                parts.append(self.acceptor(item))
        return automata.series(parts)
