"""A rewrite rule as a transducer over chains of morphemes."""

import copy
import functools
import unicodedata
from collections import defaultdict

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.pynini_import import pynini
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.compiler.rules.patterns import PatternCompiler
from slovoform.compiler.rules.rewriting import Change, rewriter
from slovoform.grammar import letters
from slovoform.grammar.model import Grammar, Rule
from slovoform.grammar.patterns import Pattern
from slovoform.grammar.variables import Case, Variables

_FIRST_DIGRAPH = 0x100000
"""While a rule runs, a digraph is one character of this private plane."""
_EXEMPT = 1 << 28
"""Added to the heads of a compound's member that does not meet a rule's condition."""
_MOST_MARKS = 3


def rule_fst(rule: Rule, grammar: Grammar, alphabet: Alphabet) -> Fst:
    digraphs = {text: _FIRST_DIGRAPH + n for n, text in enumerate(grammar.digraphs)}
    inner = copy.copy(alphabet)
    inner.letters = [*alphabet.letters, *digraphs.values()]
    picked = alphabet.select(rule.inside) if rule.inside else alphabet.heads
    hosts = [label for label in picked if alphabet.heads[label].is_changeable]
    if not rule.when and not rule.unless:
        fst = _unconditional(rule, grammar, inner, digraphs, hosts)
    elif alphabet.member_ends():
        exempt = {label: label + _EXEMPT for label in alphabet.heads}
        compiler = PatternCompiler(grammar, inner)
        meets = compiler.words(rule.when, rule.unless)
        fails = automata.relabelled(automata.complement(meets, inner.labels), {}, exempt)
        marking = compiler.in_each_member(meets | fails)
        inner.heads = alphabet.heads | {exempt[n]: head for n, head in alphabet.heads.items()}
        fst = automata.compose(marking, _unconditional(rule, grammar, inner, digraphs, hosts))
        fst = automata.relabelled(fst, {}, {new: old for old, new in exempt.items()})
    else:
        meets = PatternCompiler(grammar, inner).words(rule.when, rule.unless)
        fst = automata.compose(meets, _unconditional(rule, grammar, inner, digraphs, hosts))
        fst |= automata.complement(meets, inner.labels)
    if digraphs:
        fst = _over_characters(fst, digraphs, alphabet)
    return automata.minimal(fst, automata.MAX_RULE_STATES)


def _unconditional(
    rule: Rule, grammar: Grammar, alphabet: Alphabet, digraphs: dict[str, int], hosts: list[int]
) -> Fst:
    """`hosts` are the heads of the morphemes in which a change may end."""
    compiler = PatternCompiler(grammar, alphabet, digraphs, strict=rule.format > 1)
    in_host = automata.series(
        [
            automata.any_of(alphabet.letters),
            automata.one_of(hosts),
            automata.any_of(alphabet.labels),
        ]
    )
    before = functools.cache(compiler.before)
    after = functools.cache(lambda right: automata.compose(compiler.after(right), in_host))

    def change(case: Case) -> Fst:
        return automata.series(
            compiler.target(old)
            if new is None
            else pynini.cross(compiler.target(old), compiler.strings([new]))
            for old, new in case.pieces
        )

    by_context: dict[tuple[Pattern, Pattern], list[Fst]] = defaultdict(list)
    for case in Variables(grammar).cases(rule):
        by_context[case.left, case.right].append(change(case))
    return rewriter(
        [
            Change(automata.union(fsts), before(left), after(right))
            for (left, right), fsts in by_context.items()
        ],
        alphabet.labels,
        alphabet.heads,
        optional=rule.optional,
        leftward=rule.leftward,
        weight=float(rule.weight),
    )


def _over_characters(fst: Fst, digraphs: dict[str, int], alphabet: Alphabet) -> Fst:
    """Cut each morpheme into letters, the longest first, and spell them out again afterwards."""
    joining = automata.trie(
        ([*automata.deleted(automata.codes(text)), *automata.inserted([label])], 0.0)
        for text, label in digraphs.items()
    )
    anything = automata.any_of([*alphabet.labels, *digraphs.values()])
    cutter = rewriter([Change(joining, anything, anything)], alphabet.labels)
    speller = (pynini.invert(joining) | automata.one_of(alphabet.labels)).star
    return automata.compose(automata.compose(cutter, fst), automata.minimal(speller))


def composition_fst(written: str, alphabet: Alphabet) -> Fst | None:
    """Joins letters and combining marks as Unicode's NFC does, since lookup reads words so."""
    changes = [
        automata.path([(ord(letter), 0), *automata.inserted(automata.codes(composed))])
        + automata.any_of(alphabet.heads)
        + automata.path(automata.deleted([ord(mark)]))
        for mark in letters.marks_in(written)
        for letter in written
        if (composed := unicodedata.normalize("NFC", letter + mark)) != letter + mark
    ]
    if not changes:
        return None
    anything = automata.any_of(alphabet.labels)
    fst = once = rewriter([Change(automata.union(changes), anything, anything)], alphabet.labels)
    for _ in range(min(len(letters.marks_in(written)), _MOST_MARKS) - 1):
        fst = automata.minimal(automata.compose(fst, once))
    return fst
