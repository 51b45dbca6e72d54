"""Compile a rewrite rule, `old -> new / left _ right`, into a transducer over chains.

The upper side has a chain before the rule, and the lower side has it after. Heads pass unchanged.
`rewriting.py` does the replacement itself. This module adds what the notation has around it:
variables, `in`, `if` and `unless`, the members of a compound, and digraphs.
"""

import functools
import unicodedata
from collections import defaultdict

from slovoform.compat import former_notation
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.pynini_import import pynini
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.compiler.rules.patterns import PatternCompiler
from slovoform.compiler.rules.rewriting import ContextualChange, rewriter
from slovoform.grammar import letters
from slovoform.grammar.model import Grammar, Rule
from slovoform.grammar.patterns import Pattern
from slovoform.grammar.variables import RuleCase, Variables

_FIRST_DIGRAPH = 0x100000
"""While a rule runs, each digraph is one character of the private-use plane that starts here."""
_EXEMPT = 1 << 28
"""Added to a head while a rule must leave its morpheme alone. The sum is above every real label."""
_MOST_MARKS = 3
"""So many combining marks are joined to one letter. Unicode composes no letter of more."""


def rule_fst(rule: Rule, grammar: Grammar, alphabet: Alphabet) -> Fst:
    """Build the minimal transducer of a rule.

    Raises:
        LimitError: The transducer is too large.
    """
    digraphs = {text: label for label, text in enumerate(grammar.digraphs, _FIRST_DIGRAPH)}
    with_digraphs = alphabet.with_letters([*alphabet.letters, *digraphs.values()])
    fst = _RuleCompiler(rule, grammar, with_digraphs, digraphs).transducer()
    if digraphs:
        fst = _over_characters(fst, digraphs, alphabet)
    return automata.minimal(fst, automata.MAX_RULE_STATES)


class _RuleCompiler:
    """Compiles one rule over an alphabet in which each digraph is one label."""

    def __init__(
        self, rule: Rule, grammar: Grammar, alphabet: Alphabet, digraphs: dict[str, int]
    ) -> None:
        self._rule = rule
        self._grammar = grammar
        self._alphabet = alphabet
        self._digraphs = digraphs

    def transducer(self) -> Fst:
        """Build a transducer that rewrites the words which meet the rule's condition."""
        rule = self._rule
        if not rule.when and not rule.unless:
            return self._rewriter(self._alphabet)
        compiler = PatternCompiler(self._grammar, self._alphabet)
        meeting = compiler.words(rule.when, rule.unless)
        failing = automata.complement(meeting, self._alphabet.labels)
        if self._alphabet.member_ends():
            return self._member_by_member(meeting, failing, compiler)
        fst = automata.compose(meeting, self._rewriter(self._alphabet))
        return fst.union(failing)

    def _member_by_member(self, meeting: Fst, failing: Fst, compiler: PatternCompiler) -> Fst:
        """Test the condition on each member of a compound, though contexts reach across members.

        The heads of a member that fails are replaced by exempt copies. A context still matches
        those, but no change is made in their morphemes. Afterwards the heads are restored.
        """
        heads = self._alphabet.heads
        to_exempt = {label: label + _EXEMPT for label in heads}
        from_exempt = {label + _EXEMPT: label for label in heads}
        exempt_heads = {label + _EXEMPT: head for label, head in heads.items()}

        exempting = automata.relabelled(failing, upper={}, lower=to_exempt)
        marker = compiler.in_each_member(meeting | exempting)
        rewriting = self._rewriter(self._alphabet.with_heads(heads | exempt_heads))
        return automata.relabelled(automata.compose(marker, rewriting), upper={}, lower=from_exempt)

    def _rewriter(self, alphabet: Alphabet) -> Fst:
        """Build the rule without its condition, over an alphabet that may have exempt heads."""
        rule = self._rule
        is_strict = not former_notation.boundary_matches_at_word_end(rule.format)
        compiler = PatternCompiler(self._grammar, alphabet, self._digraphs, strict=is_strict)
        # A rule with variables stands for several cases, and many of them share a context.
        by_context: dict[tuple[Pattern, Pattern], list[Fst]] = defaultdict(list)
        for case in Variables(self._grammar).cases(rule):
            by_context[case.left, case.right].append(_replacement(case, compiler))

        # The first head after a change is that of the morpheme in which the change ends.
        in_changeable_morpheme = automata.series(
            [
                automata.any_of(alphabet.letters),
                automata.one_of(self._changeable_heads()),
                automata.any_of(alphabet.labels),
            ]
        )

        @functools.cache
        def before(left: Pattern) -> Fst:
            return compiler.before(left)

        @functools.cache
        def after(right: Pattern) -> Fst:
            return automata.compose(compiler.after(right), in_changeable_morpheme)

        changes = [
            ContextualChange(automata.union(replacements), before(left), after(right))
            for (left, right), replacements in by_context.items()
        ]
        return rewriter(
            changes,
            alphabet.labels,
            boundaries=alphabet.heads,
            optional=rule.optional,
            leftward=rule.leftward,
            weight=float(rule.weight),
        )

    def _changeable_heads(self) -> list[int]:
        """Return the heads of the morphemes in which a change may end. None of them is exempt."""
        heads = self._alphabet.heads
        labels = self._alphabet.select(self._rule.inside) if self._rule.inside else list(heads)
        return [label for label in labels if heads[label].is_changeable]


def _replacement(case: RuleCase, compiler: PatternCompiler) -> Fst:
    """Build the transducer of one case's `old -> new`. A piece with no new text is copied."""
    pieces = []
    for old, new in case.pieces:
        piece = compiler.target(old)
        if new is not None:
            piece = pynini.cross(piece, compiler.strings([new]))
        pieces.append(piece)
    return automata.series(pieces)


def _over_characters(fst: Fst, digraphs: dict[str, int], alphabet: Alphabet) -> Fst:
    """Wrap a rule so that digraphs are joined before it, the longest first, and split after it."""
    paths = []
    for text, label in digraphs.items():
        pairs = automata.deleted(automata.codes(text)) + automata.inserted([label])
        paths.append((pairs, 0.0))
    join_one = automata.trie(paths)
    anywhere = automata.any_of([*alphabet.labels, *digraphs.values()])
    join_all = rewriter([ContextualChange(join_one, anywhere, anywhere)], alphabet.labels)
    split_all = (pynini.invert(join_one) | automata.one_of(alphabet.labels)).star
    return automata.compose(automata.compose(join_all, fst), automata.minimal(split_all))


def nfc_fst(written: str, alphabet: Alphabet) -> Fst | None:
    """Build a transducer that joins letters and combining marks as Unicode's NFC does.

    Lookup normalises its input, so the words must be in that form too.

    Args:
        written: The grammar's written letters and marks.

    Returns:
        None if no mark combines with any of the letters.
    """
    marks = letters.marks_in(written)
    joins = []
    for mark in marks:
        for letter in written:
            composed = unicodedata.normalize("NFC", letter + mark)
            if composed != letter + mark:
                joins.append(_joining(letter, mark, composed, alphabet))
    if not joins:
        return None
    anywhere = automata.any_of(alphabet.labels)
    change = ContextualChange(automata.union(joins), anywhere, anywhere)
    one_pass = rewriter([change], alphabet.labels)
    # Each pass joins one more mark to a letter.
    passes = min(len(marks), _MOST_MARKS)
    fst = one_pass
    for _ in range(passes - 1):
        fst = automata.minimal(automata.compose(fst, one_pass))
    return fst


def _joining(letter: str, mark: str, composed: str, alphabet: Alphabet) -> Fst:
    """Build a transducer that joins one letter and one mark, which may be in a later morpheme."""
    pairs = automata.deleted([ord(letter)]) + automata.inserted(automata.codes(composed))
    drop_mark = automata.path(automata.deleted([ord(mark)]))
    return automata.path(pairs) + automata.any_of(alphabet.heads) + drop_mark
