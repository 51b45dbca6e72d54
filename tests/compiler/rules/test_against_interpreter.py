"""Random small grammars give what a naive reading of their constraints and rules gives."""

import itertools
from typing import NamedTuple

from hypothesis import given, settings
from hypothesis import strategies as st

import slovoform
from slovoform import grammar as g

CLASSES = ("stem", "infix", "ending")


class ToyMorpheme(NamedTuple):
    form: str
    value: str
    """The value of its class's one feature."""


class ToySelector(NamedTuple):
    kind: str
    value: str

    def __str__(self):
        return f"{self.kind}[{self.kind}_f={self.value}]"


class ToyConstraint(NamedTuple):
    """Forbids `first` with `second`, unless the word has `exception`."""

    first: ToySelector
    second: ToySelector
    exception: ToySelector | None

    def bars(self, present):
        return {self.first, self.second} <= present and self.exception not in present

    def as_model(self, name):
        unless = [str(self.exception)] if self.exception else []
        return g.forbid(name, f"{self.first} with {self.second}", unless=unless)


class ToyRule(NamedTuple):
    target: str
    replacement: str
    left: str
    right: str
    optional: bool

    def matches(self, written, letter, unread):
        """The left context sees what is written, and the right one what is still to be read."""
        if letter != self.target:
            return False
        fits_left = not written.strip("+") if self.left == "^" else written.endswith(self.left)
        fits_right = not unread.strip("+") if self.right == "$" else unread.startswith(self.right)
        return fits_left and fits_right

    def rewrite(self, chain):
        """Return all that one scan from left to right makes of a chain."""
        results = {""}
        for index, letter in enumerate(chain):
            longer = set()
            for written in results:
                matches = self.matches(written, letter, chain[index + 1 :])
                if matches:
                    longer.add(written + self.replacement)
                if self.optional or not matches:
                    longer.add(written + letter)
            results = longer
        return results

    def as_model(self, name):
        text = f"{self.target} -> {self.replacement or 0} / {self.left} _ {self.right}"
        if self.optional:
            text += " optional"
        return g.rule(name, text)


values = st.sampled_from("xy")
morpheme_lists = st.lists(
    st.builds(ToyMorpheme, st.text("abc", min_size=1, max_size=2), values),
    min_size=1,
    max_size=2,
    unique_by=lambda morpheme: morpheme.form,
)
selectors = st.builds(ToySelector, st.sampled_from(CLASSES), values)
toy_constraints = st.builds(ToyConstraint, selectors, selectors, st.none() | selectors)
toy_rules = st.builds(
    ToyRule,
    target=st.sampled_from("abc"),
    replacement=st.text("abc", max_size=2),
    left=st.sampled_from(["", "a", "b", "+", "^"]),
    right=st.sampled_from(["", "a", "c", "+", "$"]),
    optional=st.booleans(),
)


def interpret(lexicon, constraints, rules):
    """Yield the lemma, the form and the features of every word, with no automata."""
    for stem, infix, ending in itertools.product(
        lexicon["stem"], [None, *lexicon["infix"]], lexicon["ending"]
    ):
        word = {"stem": stem, "infix": infix, "ending": ending}
        if infix is None:
            del word["infix"]
        present = {ToySelector(kind, morpheme.value) for kind, morpheme in word.items()}
        if any(constraint.bars(present) for constraint in constraints):
            continue
        chains = {"".join(f"{morpheme.form}+" for morpheme in word.values())}
        for rule in rules:
            chains = {result for chain in chains for result in rule.rewrite(chain)}
        features = frozenset((f"{kind}_f", value) for kind, value in present)
        for chain in chains:
            yield stem.form, chain.replace("+", ""), features


def model_of(lexicon, constraints, rules):
    """Build the same grammar for the compiler."""
    classes = []
    for kind in CLASSES:
        feature = f"{kind}_f"
        morphemes = [g.Morpheme(form, {feature: value}) for form, value in lexicon[kind]]
        classes.append(g.MorphemeClass(kind, [feature], morphemes))
    return g.Grammar(
        "random",
        alphabet="abc",
        features=[g.Feature(f"{kind}_f", "xy") for kind in CLASSES],
        classes=classes,
        words=[g.word("stem infix? ending")],
        constraints=[constraint.as_model(f"c{n}") for n, constraint in enumerate(constraints)],
        rules=[rule.as_model(f"r{n}") for n, rule in enumerate(rules)],
    )


def identity(reading):
    return reading.text, reading.lemma, reading.pos, reading.features


@settings(max_examples=120)
@given(
    st.fixed_dictionaries(dict.fromkeys(CLASSES, morpheme_lists)),
    st.lists(toy_constraints, max_size=2),
    st.lists(toy_rules, max_size=3),
)
def test_the_compiler_agrees(tmp_path_factory, lexicon, constraints, rules):
    expected = set(interpret(lexicon, constraints, rules))
    archive = tmp_path_factory.getbasetemp() / "r.far"
    try:
        slovoform.compile(model_of(lexicon, constraints, rules), archive)
    except slovoform.GrammarError:
        assert not expected
        return
    compiled = slovoform.load(archive)
    forms = [form for stem in lexicon["stem"] for form in compiled.paradigm(stem.form)]
    assert {(form.lemma, form.text, frozenset(form.features.items())) for form in forms} == expected
    for form in forms:
        if form.text:
            assert identity(form) in map(identity, compiled.analyze(form.text))
