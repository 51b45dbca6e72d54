"""Random small grammars give what a naive reading of their constraints and rules gives."""

import itertools

from hypothesis import given, settings
from hypothesis import strategies as st

import slovoform
from slovoform import grammar as g

CLASSES = ("stem", "infix", "ending")
letters = st.sampled_from("abc")
morphemes = st.lists(
    st.tuples(st.text("abc", min_size=1, max_size=2), st.sampled_from("xy")),
    min_size=1,
    max_size=2,
    unique_by=lambda morpheme: morpheme[0],
)
selectors = st.tuples(st.sampled_from(CLASSES), st.sampled_from("xy"))
constraints = st.tuples(selectors, selectors, st.none() | selectors)
rules = st.tuples(
    letters,
    st.text("abc", max_size=2),
    st.sampled_from(["", "a", "b", "+", "^"]),
    st.sampled_from(["", "a", "c", "+", "$"]),
    st.booleans(),
)


def selector(kind, value):
    return f"{kind}[{kind}_f={value}]"


def rewrite(chain, rule):
    """Left to right: the left context sees what is written, the right what is still to read."""
    target, replacement, left, right, optional = rule
    results = {""}
    for index, letter in enumerate(chain):
        rest = chain[index + 1 :]
        fits = letter == target and (
            not rest.strip("+") if right == "$" else rest.startswith(right)
        )
        results = {
            done + written
            for done in results
            for written in (
                [replacement, letter][: 1 + optional]
                if fits and (not done.strip("+") if left == "^" else done.endswith(left))
                else [letter]
            )
        }
    return results


def interpret(lists, bans, changes):
    for choice in itertools.product(lists[0], [None, *lists[1]], lists[2]):
        present = {(kind, item[1]) for kind, item in zip(CLASSES, choice, strict=True) if item}
        if any(
            {first, second} <= present and unless not in present for first, second, unless in bans
        ):
            continue
        chains = {"".join(f"{item[0]}+" for item in choice if item)}
        for rule in changes:
            chains = {result for chain in chains for result in rewrite(chain, rule)}
        features = frozenset((f"{kind}_f", value) for kind, value in present)
        yield from ((choice[0][0], chain.replace("+", ""), features) for chain in chains)


@settings(max_examples=120)
@given(
    st.tuples(morphemes, morphemes, morphemes),
    st.lists(constraints, max_size=2),
    st.lists(rules, max_size=3),
)
def test_the_compiler_agrees(tmp_path_factory, lists, bans, changes):
    model = g.Grammar(
        "random",
        alphabet="abc",
        features=[g.Feature(f"{kind}_f", "xy") for kind in CLASSES],
        classes=[
            g.MorphemeClass(
                kind, [f"{kind}_f"], [g.Morpheme(f, {f"{kind}_f": v}) for f, v in items]
            )
            for kind, items in zip(CLASSES, lists, strict=True)
        ],
        words=[g.word("stem infix? ending")],
        constraints=[
            g.forbid(
                f"c{n}", f"{selector(*a)} with {selector(*b)}", unless=[selector(*c)] if c else []
            )
            for n, (a, b, c) in enumerate(bans)
        ],
        rules=[
            g.rule(f"r{n}", f"{old} -> {new or 0} / {left} _ {right}" + " optional" * optional)
            for n, (old, new, left, right, optional) in enumerate(changes)
        ],
    )
    expected, archive = (
        set(interpret(lists, bans, changes)),
        tmp_path_factory.getbasetemp() / "r.far",
    )
    try:
        slovoform.compile(model, archive)
    except slovoform.GrammarError:
        assert not expected
        return
    compiled = slovoform.load(archive)
    forms = [form for stem, _ in lists[0] for form in compiled.paradigm(stem)]
    assert {(f.lemma, f.text, frozenset(f.features.items())) for f in forms} == expected
    forms = [form for form in forms if form.text]
    assert all(form[:4] in [back[:4] for back in compiled.analyze(form.text)] for form in forms)
