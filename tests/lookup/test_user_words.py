"""A user's own words, laid over an archive."""

import pytest

import slovoform
from support import table, texts


@pytest.fixture
def with_words(uk, tmp_path):
    def load(*rows):
        (tmp_path / "own.tsv").write_text(table(*rows), encoding="utf-8")
        return slovoform.load(uk.archive.path, lexicon=tmp_path / "own.tsv")

    return load


def test_a_word_inflects_like_its_model(with_words):
    own = with_words("lemma  like  pos", "зюзька  донька  .", "зюзювати  малювати  VERB")
    assert texts(own.generate("зюзька", "Case=Dat|Number=Sing")) == ["зюзьці"]
    assert [r.source for r in own.analyze("зюзюючи")] == ["lexicon"]
    assert own.analyze("зюзюючи")[0].base == "зюзювати"
    assert own.lemmatize("котами") == "кіт"


def test_a_word_does_not_take_the_abbreviations_of_its_model(ru, tmp_path):
    rows = table("lemma  like", "зюзянский  английский", "зюзьфессор  профессор")
    (tmp_path / "own.tsv").write_text(rows, encoding="utf-8")
    own = slovoform.load(ru.archive.path, lexicon=tmp_path / "own.tsv")
    for lemma, form in [("зюзянский", "зюзянскими"), ("зюзьфессор", "зюзьфессорами")]:
        assert texts(own.generate(lemma, "Case=Ins|Number=Plur")) == [form]
        assert own.analyze(form)[0].source == "lexicon"
    assert own.analyze("рус")[0].lemma == ru.analyze("рус")[0].lemma


def test_an_explicit_paradigm_comes_before_the_dictionary(with_words):
    tag = "pos=NOUN Animacy=Anim Gender=Masc Number=Plur Case=Gen"
    own = with_words("lemma  form  features", f"кіт  кітів  {tag}")
    assert texts(own.generate("кіт", "Number=Plur|Case=Gen|Animacy=Anim"))[:2] == ["кітів", "котів"]


def test_a_capital_makes_a_name_and_any_letters_will_do(with_words):
    own = with_words("lemma  like  pos", "Зюзюк  гриб  .", "wi-fi  .  NOUN")
    assert own.analyze("Зюзюком")[0][1:3] == ("Зюзюк", "PROPN")
    assert own.analyze("wi-fi")[0].pos == "NOUN"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("зюзюк  бзюбзюк  .", "own.tsv:2: no word has the lemma"),
        ("зюзюк  книга  .", "cannot inflect like книга"),
        ("зюзюк  гриб  Gendr=Masc", "Did you mean Gender"),
        ("зюзюк  .  .", "nothing says how"),
    ],
)
def test_mistakes_name_their_row(with_words, row, message):
    with pytest.raises(slovoform.GrammarError, match=message):
        with_words("lemma  like  features", row)
