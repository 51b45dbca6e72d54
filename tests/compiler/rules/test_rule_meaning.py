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

# Each piece of a context: in the notation, as a regular expression, and for foma.
PIECES = {
    "a": ("a", "a"),
    "b": ("b", "b"),
    "V": ("[ab]", "[a|b]"),
    "c?": ("c?", "(c)"),
    "b*": ("b*", "b*"),
    "(a|cb)": ("(?:a|cb)", "[a|c b]"),
}


class Rule(NamedTuple):
    changes: list[tuple[str, str]]
    left: list[str]
    right: list[str]
    optional: bool = False
    leftward: bool = False

    def __str__(self):
        changes = ", ".join(f"{old or 0} -> {new or 0}" for old, new in self.changes)
        manner = " optional" * self.optional + " leftward" * self.leftward
        return f"{changes} / {' '.join(self.left)} _ {' '.join(self.right)}{manner}"


def compiled(rule, version=2):
    """A function from a chain such as `ab++c+` to the set of those that the rule makes of it."""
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


def fits(rule, before, after, version):
    def regex(pieces):
        marks = {"+": r"\++", "^": r"^\+*", "$": r"\+*$"}
        return "".join(marks.get(piece) or PIECES[piece][0] for piece in pieces)

    left, right = regex(rule.left), regex(rule.right)
    if version == 2:
        left = "[abc]" * (rule.left[:1] == ["+"]) + left
        right += "[abc]" * (rule.right[-1:] == ["+"])
    return bool(after and re.search(f"(?:{left})$", before) and re.match(right, after))


def interpreted(rule, chain, version=2):
    """Each morpheme of the chain ends in a +."""
    way = -1 if rule.leftward else 1

    def scan(done, rest, has_inserted):
        def allowed(old):
            sides = (done, rest[len(old) :])
            before, after = (side[::way] for side in sides[::way])
            return rest.startswith(old) and fits(rule, before, after, version)

        matches = [(old[::way], new[::way]) for old, new in rule.changes if allowed(old[::way])]
        longest = max((len(old) for old, _ in matches), default=None)
        if longest == 0 and has_inserted:
            matches = []
        for old, new in matches:
            if len(old) == longest and old:
                yield from scan(done + new, rest[len(old) :], False)
            elif len(old) == longest:
                yield from step(done + new, rest, True)
        if rule.optional or not matches:
            yield from step(done, rest, has_inserted or longest == 0)

    def step(done, rest, has_inserted):
        if rest:
            yield from scan(done + rest[0], rest[1:], has_inserted and rest[0] == "+")
        else:
            yield done

    return {result[::way] for result in scan("", chain[::way], False)}


def contexts(edge, boundaries=True):
    """From the change outwards. A + comes last, or before a letter."""
    units = [[piece] for piece in PIECES] + [["+", "a"], ["+", "V"]] * boundaries
    outer = st.sampled_from([[], [], [edge], *[["+"]] * boundaries])
    parts = st.tuples(st.lists(st.sampled_from(units), max_size=2), outer)
    return parts.map(
        lambda part: [*itertools.chain(*part[0]), *part[1]][:: -1 if edge == "^" else 1]
    )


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
    def side(pieces):
        return " ".join(".#." if piece in "^$" else PIECES[piece][1] for piece in pieces)

    ((old, new),), sees = rule.changes, "\\\\" if rule.leftward else "//"
    change = f"{' '.join(old) or '[..]'} -> {' '.join(new) or 0}"
    return f"{change} {sees} {side(rule.left)} _ {side(rule.right)}"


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
