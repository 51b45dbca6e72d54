"""Paradigm classes: inducing them, looking words up in them, and training their weights."""

import pytest

import slovoform
from slovoform.lexicon.paradigms import Form, Inflection, Lexicon, induce
from support import table, texts

GRAMMAR = """
alphabet abcdefghijklmnopqrstuvwxyz
feature pos = VERB | NOUN
feature Tense = Pres | Past
type verbal = VERB by Tense
paradigms from "words.tsv"
analogy for VERB
"""
WORDS = {
    "walk": "walk walked",
    "talk": "talk talked",
    "stalk": "stalk stalked",
    "go": "go went",
    "dream": "dream dreamt,dreamed",
    "beware": "beware",
    "machen": "mache gemacht",
}
"""Each lemma's present and past. Commas separate the parallel forms of one cell."""


@pytest.fixture
def folder(write_grammar):
    """A grammar with the verbs of `WORDS` and one noun."""
    rows = []
    for lemma, cells in WORDS.items():
        for tense, cell in zip(["Pres", "Past"], cells.split(), strict=False):
            rows += [f"{lemma}  {form}  pos=VERB Tense={tense}" for form in cell.split(",")]
    return write_grammar(GRAMMAR, words=table("lemma  form  features", *rows, "saw  .  pos=NOUN"))


def test_words_with_the_same_inflections_share_a_class():
    lexicon = Lexicon()
    lexicon.add("walk", [Form("walk", "now"), Form("walked", "past")])
    lexicon.add("jump", [Form("jumped", "past"), Form("jump", "now")])  # In another order.
    lexicon.add("go", [Form("go", "now"), Form("went", "past")])
    assert [word.stem for word in lexicon.words] == ["walk", "jump", ""]
    assert [word.class_number for word in lexicon.words] == [0, 0, 1]


def test_a_fold_of_one_letter_to_another_reaches_stems_affixes_and_bases():
    lexicon = Lexicon()
    lexicon.add("rôle", [Form("rôle", "Number=Sing"), Form("rôlés", "Number=Plur")])
    lexicon.words[0] = lexicon.words[0]._replace(base="rôler")
    folded = lexicon.folded({"ô": "o", "é": "e"})
    [word] = folded.words
    assert [form.text for form in folded.forms(word)] == ["role", "roles"]
    assert word.base == "roler"


def test_a_prefix_does_not_hide_the_stem():
    stem, paradigm = induce("гарний", [Form("гарного", "a"), Form("найгарніший", "b")])
    assert stem == "гарн"
    assert paradigm.inflections[1] == Inflection("b", prefix="най", ending="іший")


@pytest.mark.parametrize(
    ("lemma", "past"),
    [("go", ["went"]), ("dream", ["dreamt", "dreamed"]), ("beware", []), ("machen", ["gemacht"])],
)
def test_every_kind_of_paradigm_runs_both_ways(folder, lemma, past):
    morphology = slovoform.load(folder)
    assert texts(morphology.generate(lemma, "Tense=Past")) == past
    assert morphology.lemmatize_many(past) == [lemma] * len(past)


def test_unknown_words_follow_the_longest_analogy(folder):
    morphology = slovoform.load(folder)
    (form,) = morphology.generate("balk", "Tense=Past")
    assert (form.text, form.source) == ("balked", "guess")
    assert morphology.lemmatize("balked") == "balk"
    assert morphology.analyze("balked", guess=False) == []


def test_training_adapts_the_weights(folder, tmp_path, cli):
    with (folder / "words.tsv").open("a") as words:
        words.write(table("see  see  pos=VERB Tense=Pres", "see  saw  pos=VERB Tense=Past"))
    for lemma, pos in [("see", "VERB"), ("saw", "NOUN")]:
        corpus = tmp_path / "corpus.conllu"
        corpus.write_text(table(f"1  Saw  {lemma}  {pos}" + "  _" * 6, "") * 3)
        assert cli("compile", folder, "-o", tmp_path / "x.far", "--train", corpus).exit_code == 0
        assert slovoform.load(tmp_path / "x.far").lemmatize("saw") == lemma
        scores = cli("evaluate", "-g", tmp_path / "x.far", corpus).stdout.splitlines()[1]
        assert scores.split("\t")[1:8] == ["3", *["100.00"] * 4, "0.00", "2.00"]


def test_a_file_that_is_not_conllu_is_named(folder, tmp_path):
    (tmp_path / "x.conllu").write_text("# text\nsaw see\n")
    with pytest.raises(slovoform.InputError, match=r"x\.conllu:2: CoNLL-U has 10 columns"):
        slovoform.compile(folder, tmp_path / "x.far", train=tmp_path / "x.conllu")
