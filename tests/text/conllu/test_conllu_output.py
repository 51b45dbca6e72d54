"""The features that `annotate` writes, and the table that maps them."""

import io

import conllu
import pytest

import slovoform
from support import TOY, consumer, table

TEXTS = {
    "uk": "Взявши 5 книг, я б пішов у школу з нею.\u00a0Зроблене в XX ст. не було зроблено!\n",
    "ru": "Никто из нас не знал, кто это.  Будучи дома, он выпил бы 2 чашки чаю покрасивее.\n",
}


def errors(text, language, tmp_path):
    consumer("udtools")
    from udtools.validator import Validator

    (tmp_path / "out.conllu").write_text(text, encoding="utf-8", newline="")
    report = io.StringIO()
    Validator(lang=language, level=4, output=report).validate_files([str(tmp_path / "out.conllu")])
    return report.getvalue()


def filled(cli, *rows, options=()):
    return conllu.parse(cli("annotate", *options, stdin=table(*rows)).stdout)[0]


@pytest.mark.parametrize("language", TEXTS)
def test_the_validator_accepts_text(cli, language, tmp_path):
    output = cli("annotate", "-g", language, "--flat-tree", stdin=TEXTS[language].encode()).stdout
    assert errors(output, language, tmp_path) == ""
    assert "Nonstd" in errors(
        output.replace("VerbForm=Conv", "VerbForm=Nonstd"), language, tmp_path
    )


def test_a_preposition_has_the_case_that_it_governs(uk):
    text = "У новій школі з другом, у школу до нас, у 5 разів"
    tokens = next(slovoform.annotate(uk, text)).tokens
    cases = [token.features["Case"] for token in tokens if token.upos == "ADP"]
    assert cases == ["Loc", "Ins", "Acc", "Gen", "Acc"]
    assert "Case" not in uk.analyze("до", pos="ADP")[0].features


def test_russian_pronouns_have_their_type(ru):
    tokens = next(slovoform.annotate(ru, "Кто видел этого кота, который никого не боится?")).tokens
    types = [token.features["PronType"] for token in tokens if token.upos in ("PRON", "DET")]
    assert types == ["Int", "Dem", "Rel", "Neg"]


@pytest.mark.parametrize("options", [(), ("--no-context",)])
@pytest.mark.parametrize(("lemma", "pos"), [("малий", "ADJ"), ("мати", "VERB")])
def test_a_given_lemma_picks_the_reading(cli, uk, options, lemma, pos):
    row = f"1  мала  {lemma}  _  _  _  _  _  _  _"
    assert filled(cli, row, options=options)[0]["upos"] == pos


def test_goeswith_and_relations(cli, uk, tmp_path):
    rows = ["1  Він  _  _  _  _  3  nsubj  _  _", "2  був  _  _  _  _  3  cop  _  _"]
    rows += ["3  не  _  _  _  _  0  root  _  _", "4  великим  _  _  _  _  3  goeswith  _  _"]
    source = "# sent_id = 1\n# text = Він був не великим\n" + table(*rows)
    output = cli("annotate", "--overwrite", stdin=source).stdout
    _, copula, first, later = conllu.parse(output)[0]
    assert (copula["upos"], first["lemma"], first["feats"]["Typo"]) == ("AUX", "невеликий", "Yes")
    assert (later["lemma"], later["upos"], later["feats"]) == ("_", "X", None)
    assert errors(output, "uk", tmp_path) == ""


def test_a_fixed_expression_says_what_it_acts_as(cli, uk):
    rows = ["1  під  _  _  _  _  3  case  _  _", "2  час  _  _  _  _  1  fixed  _  _"]
    first = filled(cli, *rows, "3  війни  _  _  _  _  0  root  _  _")[0]
    assert first["feats"] == {"Case": "Acc", "ExtPos": "ADP"}


HEADER = "pos  lemmas  if  after  before  set  keep"


def test_a_table_sets_features_and_moves_the_rest_to_misc(write_grammar):
    rows = table(
        HEADER, "NOUN  c*  Number=Plur  .  .  Animacy=Anim", ".  .  .  .  .  .  Animacy=Anim"
    )
    toy = slovoform.load(write_grammar(TOY, conllu=rows))
    cats, foxes = next(slovoform.annotate(toy, "cats foxes")).tokens
    assert (cats.feats, foxes.feats, foxes.notes["Number"]) == ("Animacy=Anim", "_", "Plur")


def test_every_mistake_in_a_table_is_reported(write_grammar):
    rows = table(
        HEADER, "NOUM  .  .  .  .  A=B", ".  .  Number=Dual  .  .  A=B", ".  .  .  .  .  A", "NOUN"
    )
    with pytest.raises(slovoform.GrammarError) as raised:
        slovoform.load(write_grammar(TOY, conllu=rows))
    assert [problem.place.line for problem in raised.value.problems] == [2, 3, 4, 5]
