"""The spaCy component: what it sets on tokens, and how it is saved."""

import pickle

import pytest

import slovoform
from support import consumer, table


@pytest.fixture
def spacy():
    return consumer("spacy")


@pytest.fixture
def nlp(spacy, uk):
    nlp = spacy.blank("uk")
    nlp.add_pipe("slovoform")
    return nlp


@pytest.fixture
def toy(spacy, toy_far, tmp_path):
    for word in ("box", "bush"):
        (tmp_path / f"{word}.tsv").write_text(table("lemma  like", f"{word}  fox"))
    nlp = spacy.blank("en")
    config = {"grammar": str(toy_far), "lexicon": [str(tmp_path / "box.tsv")]}
    nlp.add_pipe("slovoform", config=config)
    return nlp


def own_words(nlp):
    morphology = nlp.get_pipe("slovoform").morphology
    return [word for word in ("box", "bush") if morphology.analyze(word, guess=False)]


def test_context_is_used_with_no_tagger(nlp):
    doc = nlp("Мати хоче  мати сина.")
    assert [token.pos_ for token in doc] == ["NOUN", "VERB", "SPACE", "VERB", "NOUN", "PUNCT"]
    assert len(nlp("")) == 0


def test_a_split_word_gets_the_lemma_of_the_whole(nlp):
    doc = nlp("Будь-коли по-новому з синьо-жовтими інтернет-магазинами")
    lemmas = "".join(token.lemma_ + token.whitespace_ for token in doc)
    assert lemmas == "будь-коли по-новому з синьо-жовтий інтернет-магазин"
    assert (doc[-3].morph.get("Case"), doc[-1].morph.get("Case")) == ([], ["Ins"])


@pytest.mark.parametrize("morph", ["Number=Plur|Tense=Past", "Case=Gen", "VerbForm=Inf"])
def test_features_that_contradict_a_tagger_are_left_out(spacy, nlp, morph):
    doc = nlp(spacy.tokens.Doc(nlp.vocab, ["читала"], pos=["VERB"], morphs=[morph]))
    assert (doc[0].lemma_, str(doc[0].morph)) == ("читати", morph)


def test_the_scorer(spacy, nlp):
    gold = {"lemmas": ["кіт", "інше"], "pos": ["NOUN", "VERB"]}
    scores = nlp.evaluate([spacy.training.Example.from_dict(nlp.make_doc("котами ходили"), gold)])
    assert (scores["lemma_acc"], scores["pos_acc"]) == (0.5, 1.0)


def test_bytes_carry_the_grammar_and_the_lexicon(spacy, toy, toy_far, tmp_path):
    data = toy.to_bytes()
    toy_far.unlink()
    (tmp_path / "box.tsv").unlink()
    again = spacy.util.load_model_from_config(toy.config).from_bytes(data)
    assert own_words(again) == own_words(pickle.loads(pickle.dumps(again))) == ["box"]
    bare = spacy.blank("en")
    bare.add_pipe("slovoform")
    assert bare.from_bytes(again.to_bytes())("boxes")[0].lemma_ == "box"
    with pytest.raises(slovoform.InputError, match="not a saved"):
        bare.get_pipe("slovoform").from_bytes(b"nonsense")


@pytest.mark.parametrize("is_older", [False, True])
def test_a_lexicon_given_at_load_overrides_the_saved_one(spacy, toy, tmp_path, is_older):
    model = tmp_path / "model"
    toy.to_disk(model)
    (tmp_path / "box.tsv").unlink()
    if is_older:
        (model / "slovoform" / "cfg").unlink()
    assert own_words(spacy.load(model)) == ["box"]
    for words in (["bush"], []):
        lexicon = [str(tmp_path / f"{word}.tsv") for word in words]
        config = {"components": {"slovoform": {"lexicon": lexicon}}}
        assert own_words(spacy.load(model, config=config)) == words
