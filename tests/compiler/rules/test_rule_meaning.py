"""A rule does what the manual says: as a plain interpreter does, and as foma does."""

import itertools
import re
import subprocess
from typing import NamedTuple

from hypothesis import given, settings
from hypothesis import strategies as st

from slovoform import grammar as g
from slovoform.compiler import automata
from slovoform.compiler.rules.chain_alphabet import Alphabet, Head
from slovoform.compiler.rules.stages import compile_stages
from slovoform.labels import LabelTable
from support import consumer


class Piece(NamedTuple):
    """A piece of a context, as Python's `re` and as foma write it."""

    regex: str
    foma: str


PIECES = {
    "a": Piece("a", "a"),
    "b": Piece("b", "b"),
    "V": Piece("[ab]", "[a|b]"),
    "c?": Piece("c?", "(c)"),
    "b*": Piece("b*", "b*"),
    "(a|cb)": Piece("(?:a|cb)", "[a|c b]"),
}


class Rule(NamedTuple):
    changes: list[tuple[str, str]]
    left: list[str]
    right: list[str]
    optional: bool = False
    leftward: bool = False

    def __str__(self):
        changes = ", ".join(f"{old or 0} -> {new or 0}" for old, new in self.changes)
        text = f"{changes} / {' '.join(self.left)} _ {' '.join(self.right)}"
        if self.optional:
            text += " optional"
        if self.leftward:
            text += " leftward"
        return text


def compiled(rule, version=2):
    """Return a function from a chain such as `ab++c+` to the set that the rule makes of it."""
    model = g.Grammar("rule", "abc", letters=[g.LetterClass("V", "ab")])
    model.rules.append(g.rule("r", str(rule), format=version))
    alphabet = Alphabet("abc", LabelTable())
    head = alphabet.add(Head("stem", "", {}))
    (stage,) = compile_stages(model, alphabet)

    def apply(chain):
        source = automata.path(automata.kept(head if c == "+" else ord(c) for c in chain))
        paths = automata.paths(automata.compose(source, stage.fst))
        return {alphabet.spell(path.lower) + "+" for path in paths}

    return apply


def regex_of(pieces):
    marks = {"+": r"\++", "^": r"^\+*", "$": r"\+*$"}
    return "".join(marks.get(piece) or PIECES[piece].regex for piece in pieces)


def fits(rule, before, after, version):
    """Tell whether the rule's contexts match what stands before and after a target."""
    left = regex_of(rule.left)
    right = regex_of(rule.right)
    # From format 2 on, a + at the outer end of a context needs a letter beyond it.
    if version == 2 and rule.left[:1] == ["+"]:
        left = "[abc]" + left
    if version == 2 and rule.right[-1:] == ["+"]:
        right += "[abc]"
    return bool(after and re.search(f"(?:{left})$", before) and re.match(right, after))


def interpreted(rule, chain, version=2):
    """Apply a rule with no automata. Each morpheme of the chain ends in a +."""

    def in_scan_order(text):
        return text[::-1] if rule.leftward else text

    changes = [(in_scan_order(old), in_scan_order(new)) for old, new in rule.changes]

    def applies(old, done, rest):
        if not rest.startswith(old):
            return False
        beyond = rest.removeprefix(old)
        if rule.leftward:
            return fits(rule, beyond[::-1], done[::-1], version)
        return fits(rule, done, beyond, version)

    def scan(done, rest, has_inserted):
        matches = [(old, new) for old, new in changes if applies(old, done, rest)]
        longest = max((len(old) for old, _ in matches), default=None)
        is_insertion = longest == 0
        if is_insertion and has_inserted:
            matches = []
        for old, new in matches:
            if is_insertion:
                yield from copy(done + new, rest, has_inserted=True)
            elif len(old) == longest:
                yield from scan(done + new, rest.removeprefix(old), has_inserted=False)
        if rule.optional or not matches:
            yield from copy(done, rest, has_inserted or is_insertion)

    def copy(done, rest, has_inserted):
        if rest:
            yield from scan(done + rest[0], rest[1:], has_inserted and rest[0] == "+")
        else:
            yield done

    return set(map(in_scan_order, scan("", in_scan_order(chain), has_inserted=False)))


@st.composite
def contexts(draw, edge, boundaries=True):
    """Draw a context, from the change outwards. A + comes last, or before a letter."""
    units = [[piece] for piece in PIECES]
    outer_ends = [[], [], [edge]]
    if boundaries:
        units += [["+", "a"], ["+", "V"]]
        outer_ends.append(["+"])
    inner = draw(st.lists(st.sampled_from(units), max_size=2))
    pieces = [*itertools.chain(*inner), *draw(st.sampled_from(outer_ends))]
    if edge == "^":
        pieces.reverse()
    return pieces


short = st.text("abc", max_size=2)
rules = st.builds(
    Rule,
    st.lists(st.tuples(short, short), min_size=1, max_size=3),
    contexts("^"),
    contexts("$"),
    st.booleans(),
    st.booleans(),
)
chains = st.lists(st.text("abc", max_size=3), min_size=1, max_size=3).map(
    lambda morphemes: "+".join(morphemes) + "+"
)


@settings(max_examples=250, deadline=None)
@given(rules, st.lists(chains, min_size=8, max_size=8), st.sampled_from([1, 2]))
def test_a_plain_interpreter_agrees(rule, inputs, version):
    apply = compiled(rule, version)
    for chain in inputs:
        assert apply(chain) == interpreted(rule, chain, version), (str(rule), chain)


def in_foma(rule):
    """Write a rule with one change as foma does. Its operator says which side sees the output."""

    def side(pieces):
        return " ".join(".#." if piece in "^$" else PIECES[piece].foma for piece in pieces)

    [(old, new)] = rule.changes
    operator = "\\\\" if rule.leftward else "//"
    change = f"{' '.join(old) or '[..]'} -> {' '.join(new) or 0}"
    return f"{change} {operator} {side(rule.left)} _ {side(rule.right)}"


WORDS = ["".join(word) for n in range(1, 5) for word in itertools.product("abc", repeat=n)]


def looked_up(regex, folder):
    machine = folder / "rule.fst"
    script = ["-e", f"regex [a|b|c]* .o. [{regex}];", "-e", f"save stack {machine}", "-s"]
    subprocess.run([consumer("foma"), "-q", *script], check=True, capture_output=True)
    command = [consumer("flookup"), "-i", machine]
    printed = subprocess.check_output(command, input="\n".join(WORDS) + "\n", text=True)
    return {tuple(line.split("\t")) for line in printed.splitlines() if line}


def pairs(rule):
    apply = compiled(rule)
    return {(word, result[:-1]) for word in WORDS for result in apply(word + "+")}


@settings(max_examples=40, deadline=None)
@given(
    st.tuples(st.text("abc", max_size=1), st.text("abc", min_size=1, max_size=2)),
    contexts("^", boundaries=False),
    contexts("$", boundaries=False),
    st.booleans(),
)
def test_foma_agrees_on_contexts_and_directions(tmp_path_factory, change, left, right, leftward):
    rule = Rule([change], left, right, leftward=leftward)
    assert pairs(rule) == looked_up(in_foma(rule), tmp_path_factory.getbasetemp()), str(rule)


@settings(max_examples=20, deadline=None)
@given(st.lists(st.text("abc", min_size=1, max_size=3), min_size=1, max_size=3), short)
def test_foma_agrees_on_the_longest_match(tmp_path_factory, targets, new):
    regex = f"[{' | '.join(map(' '.join, targets))}] @-> c {' '.join(new)}"
    rule = Rule([(old, f"c{new}") for old in targets], [], [])
    assert pairs(rule) == looked_up(regex, tmp_path_factory.getbasetemp()), str(rule)
