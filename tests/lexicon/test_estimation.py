"""The estimation of weights by EM."""

import math

import pytest

from slovoform.conventions import Conventions
from slovoform.lexicon.paradigms import Form, Lexicon
from slovoform.lexicon.weights.estimation import estimate


@pytest.mark.parametrize(("likely", "rare"), [("leaf", "leave"), ("leave", "leaf")])
def test_other_forms_decide_who_gets_an_ambiguous_one(likely, rare):
    lexicon = Lexicon()
    for lemma in [likely, rare, "sheaf"]:
        plural = "sheaves" if lemma == "sheaf" else "leaves"
        lexicon.add(lemma, [Form(lemma, "Number=Sing"), Form(plural, "Number=Plur")])
    frequencies = {likely: 3e-3, rare: 3e-5, "leaves": 1e-3, "sheaf": 3e-4, "sheaves": 1e-4}
    weights = estimate(lexicon, frequencies, [], Conventions())
    assert math.exp(-weights.words[0]) == pytest.approx(4e-3, rel=0.1)
    assert math.exp(-weights.words[1]) < 1e-4
    for cells in weights.inflections:
        assert [math.exp(-weight) for weight in cells] == pytest.approx([0.75, 0.25], abs=0.03)
