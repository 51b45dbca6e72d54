"""What the calls of lookup take and give, whatever the grammar."""

import pickle

import pytest

import slovoform
from support import texts


def test_features_may_be_a_mapping_a_string_or_partial(paper):
    as_text = paper.generate("нести", "Voice=Pass|Case=Ins")
    assert as_text == paper.generate("нести", {"Case": "Ins", "Voice": "Pass"})
    assert texts(as_text)[:4] == ["несеним", "несеною", "несеним", "несеними"]
    assert [form.weight for form in as_text] == sorted(form.weight for form in as_text)


@pytest.mark.parametrize(
    ("features", "message"),
    [
        ("Csae=Gen", "Did you mean Case?"),
        ("Case=Genitive", "Did you mean Gen?"),
        ("case=gen", "Did you mean Case?"),
        ("Gen", "write features as"),
        ("Case=Gen|Case=Dat", "given twice"),
        (5, "a string or a mapping"),
    ],
)
def test_bad_features_are_explained(paper, features, message):
    with pytest.raises(slovoform.FeatureError, match=message):
        paper.generate("нести", features)


def test_results_are_immutable_hashable_and_picklable(paper):
    reading = paper.analyze("несена")[0]
    assert {pickle.loads(pickle.dumps(reading))} == {reading}
    with pytest.raises(AttributeError):
        reading.lemma = "вести"
    with pytest.raises(TypeError):
        reading.features["Case"] = "Gen"


@pytest.mark.parametrize("word", ["", "а[б", "[1]", "\\", "\0", "несе\0на", "\ud800", "😀"])
def test_no_result_is_an_empty_list(paper, word):
    assert paper.analyze(word) == paper.generate(word) == []


def test_hints_and_limit_narrow_the_results(paper):
    assert [r.features["Case"] for r in paper.analyze("несеній", "Case=Loc")] == ["Loc"]
    assert texts(paper.generate("нести", pos="VERB")) == ["несено"]
    assert paper.paradigm("нести")[:2] == paper.generate("нести", limit=2)


def test_an_unknown_grammar_gets_a_suggestion():
    with pytest.raises(slovoform.Error, match="Did you mean uk-participles"):
        slovoform.load("uk-particples")
