"""A grammar that is built in Python compiles, and is checked, as a file is."""

import pynini
import pytest

import slovoform
from slovoform import grammar as g
from support import texts


def nouns(*rules):
    return g.Grammar(
        "nouns",
        alphabet="абвгзиіклнорт",
        features=[g.Feature("Case", ["Nom", "Dat"])],
        classes=[
            g.MorphemeClass("stem", morphemes=[g.Morpheme("книг", lemma="книга")]),
            g.MorphemeClass(
                "ending",
                ["Case"],
                [g.Morpheme("а", {"Case": "Nom"}), g.Morpheme("і", {"Case": "Dat"})],
            ),
        ],
        words=[g.word("stem ending")],
        rules=list(rules),
    )


def test_a_model_built_in_python_compiles():
    model = nouns(g.rule("soft", "г -> з / _ + і"))
    model.constraints.append(g.require("dative", "stem", has="ending[Case=Dat]"))
    assert texts(slovoform.load(model).paradigm("книга")) == ["книзі"]


@pytest.mark.parametrize("token_type", ["byte", "utf8"])
@pytest.mark.parametrize("boundary", ["", "+"])
def test_a_users_transducer_is_a_stage(token_type, boundary):
    with pynini.default_token_type(token_type):
        anything = pynini.union(*"абвгзиіклнорт" + boundary).closure()
        own = pynini.cdrewrite(pynini.cross("г", "з"), "", boundary + "і", anything)
    morphology = slovoform.load(nouns(g.FstStage("own", own), g.rule("next", "и -> о / _ з")))
    assert texts(morphology.paradigm("книга")) == ["книга", "кнозі"]
    assert morphology.analyze("кнозі")[0].morphemes == (("кноз", "stem"), ("і", "ending"))


def test_a_model_is_checked_like_a_file():
    with pytest.raises(slovoform.GrammarError, match="Did you mean Dat"):
        slovoform.load(nouns(g.rule("soft", "г -> з if ending[Case=Dative]")))
    with pytest.raises(slovoform.GrammarError, match=r"not a pynini\.Fst"):
        slovoform.load(nouns(g.FstStage("own", "г -> з")))
    with pytest.raises(slovoform.GrammarError, match="soft: the line ends too early"):
        g.rule("soft", "г ->")
