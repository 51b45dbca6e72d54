"""The reading that is chosen in context, and the fitting of models."""

import array
import gc
import json
import pickle
import random
import shutil
import sys

import pytest

import slovoform
from slovoform.archive import companions
from slovoform.features import Features
from slovoform.text.tagger.context_model import ContextModel
from slovoform.text.tagger.decoder import decoder_for
from slovoform.text.tagger.decoder_tables import MAX_READINGS, tables_for
from slovoform.text.tagger.fallback.beam import PythonDecoder
from slovoform.text.tagger.standard_design import STANDARD
from support import ROOT, SHEEP, sampled_lemmas

SENTENCES = [
    [("this", "DET", "Number=Sing"), ("fish", "NOUN", "Number=Sing")],
    [("these", "DET", "Number=Plur"), ("fish", "NOUN", "Number=Plur")],
    [("we", "PRON", "_"), ("fish", "VERB", "_")],
]


@pytest.fixture
def treebank(tmp_path):
    rng = random.Random(0)
    lines = []
    for _ in range(80):
        words = [word for _ in range(rng.randint(1, 4)) for word in rng.choice(SENTENCES)]
        lines += [
            f"{n}\t{form}\t{form}\t{pos}\t_\t{features}\t_\t_\t_\t_"
            for n, (form, pos, features) in enumerate(words, 1)
        ]
        lines.append("")
    (tmp_path / "fish.conllu").write_text("\n".join(lines) + "\n")
    return tmp_path / "fish.conllu"


@pytest.mark.parametrize(
    ("language", "sentence", "place", "lemma", "features"),
    [
        ("uk", "Мати хоче мати сина", 3, "син", {"Case": "Acc"}),
        ("uk", "Вона мала двох дітей .", 1, "мати", {"Tense": "Past"}),
        ("uk", "Це була мала дитина .", 2, "малий", {"Case": "Nom"}),
        ("uk", "Ми підійшли до нової школи .", 4, "школа", {"Case": "Gen", "Number": "Sing"}),
        ("uk", "Нові школи відчинилися .", 1, "школа", {"Case": "Nom", "Number": "Plur"}),
        ("uk", "Він живе у старому зюзюрнику .", 4, "зюзюрник", {"Case": "Loc"}),
        ("ru", "Мы стали работать .", 1, "стать", {"Tense": "Past"}),
        ("ru", "Нож сделан из прочной стали .", 4, "сталь", {"Case": "Gen"}),
        ("ru", "Он подошёл к новой школе .", 4, "школа", {"Case": "Dat"}),
    ],
)
def test_the_context_decides(request, language, sentence, place, lemma, features):
    morphology = request.getfixturevalue(language)
    words = sentence.split()
    chosen = morphology.tag(words)
    assert chosen[place].lemma == lemma
    assert features.items() <= chosen[place].features.items()
    assert chosen[place] in morphology.analyze(words[place])
    assert morphology.tag_many([words, [], iter(words)]) == [chosen, [], chosen]


def test_known_tags_constrain_the_choice(uk):
    assert [r.features["Case"] for r in uk.tag(["нової", "школи"])] == ["Gen", "Gen"]
    chosen = uk.tag(["новій", "школі"], ["Case=Dat", None])
    assert [reading.features["Case"] for reading in chosen] == ["Dat", "Dat"]
    assert uk.tag(["Вона", "мала"], [None, {"lemma": "малий"}])[1].pos == "ADJ"
    with pytest.raises(slovoform.InputError, match="1 items for 2 tokens"):
        uk.tag(["новій", "школі"], ["Case=Dat"])
    with pytest.raises(slovoform.FeatureError, match="Dat"):
        uk.tag(["школі"], ["Case=Dta"])


def test_odd_tokens_get_a_reading_each(uk):
    words = ["", " ", "x" * 2000, "\ud800", "кіт"]
    assert [reading.text for reading in uk.tag(words)][2:] == words[2:]
    for wrong in ("Мати хоче", ["мати", 5]):
        with pytest.raises(slovoform.InputError):
            uk.tag(wrong)


def test_own_words_take_part(tmp_path):
    (tmp_path / "own.tsv").write_text("lemma\tlike\nзюзюля\tдоля\n", encoding="utf-8")
    chosen = slovoform.load("uk", lexicon=tmp_path / "own.tsv").tag(["на", "цій", "зюзюлі"])[2]
    assert (chosen.lemma, chosen.source, chosen.features["Case"]) == ("зюзюля", "lexicon", "Loc")


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_the_python_fallback_agrees_with_the_decoder_in_c(language, request):
    morphology = request.getfixturevalue(language)
    rng = random.Random(0)
    model = ContextModel.from_bytes(companions.data(morphology.archive, "context"), language)
    weights = memoryview(model.weights)
    native = decoder_for(model.design, weights)
    fallback = PythonDecoder(tables_for(model.design), weights)
    assert type(native).__name__ == "NativeDecoder" or not shutil.which("cc")
    pool = [rng.choice(morphology.paradigm(lemma)).text for lemma in sampled_lemmas(language)[:60]]
    pool += [*"в на з с и , , . що что не".split() * 3, "25", "НБУ", "Бзиковського", "İ"]  # noqa: SIM905
    for _ in range(25):
        words = rng.choices(pool, k=rng.randint(1, 14))
        lattice = morphology.tagger.lattice(words)
        path = native.choose(words, lattice)
        assert path == fallback.choose(words, lattice)
        reading_count = sum(min(len(readings), MAX_READINGS) for readings in lattice)
        bonuses = array.array("h", rng.choices(range(-200, 200), k=reading_count)).tobytes()
        rival = native.choose(words, lattice, bonuses)
        assert rival == fallback.choose(words, lattice, bonuses)
        indexes = native.weight_indexes(words, lattice, path + rival)
        assert indexes == fallback.weight_indexes(words, lattice, path + rival)


def test_the_decoder_in_c_refuses_bad_arguments_and_keeps_no_reference():
    native = pytest.importorskip("slovoform.text.tagger._decoder").NativeDecoder
    features = Features(Number="Sing")
    reading = slovoform.Reading("fish", "fish", "NOUN", features, None, 0.0, "lexicon", ())
    weights = bytes(256)
    counts_before = [sys.getrefcount(item) for item in (reading, features, weights)]
    tables = tables_for(STANDARD)
    decoder = native(tables, weights)
    assert decoder.choose(["fish"], [[reading, reading]]) == b"\0"
    for lattice in ([], [[]], [[reading, "fish"]], [5]):
        with pytest.raises(TypeError):
            decoder.choose(["fish"], lattice)
    with pytest.raises(ValueError, match="bonuses"):
        decoder.choose(["fish"], [[reading]], bytes(4))
    with pytest.raises(ValueError, match="paths"):
        decoder.weight_indexes(["fish"], [[reading]], b"\1")
    for damage in ({"beam": 0}, {"labels": ((99,),)}, {"blockers": (30,)}, {"contexts": ()}):
        with pytest.raises(ValueError, match="tables"):
            native(tables._replace(**damage), weights)
    del decoder, tables
    gc.collect()
    assert [sys.getrefcount(item) for item in (reading, features, weights)] == counts_before


def test_a_design_is_stored_as_format_1_spells_it():
    stored = (ROOT / "grammars/uk/context/context.model").read_bytes()
    model = ContextModel.from_bytes(stored, "uk")
    written = model._replace(weights=bytes(1)).to_bytes()
    assert written.split(b"\n")[:2] == stored.split(b"\n")[:2]


def test_a_grammar_of_ones_own_is_trained(write_grammar, treebank, cli, tmp_path):
    folder = write_grammar(SHEEP)
    assert [r.pos for r in slovoform.load(folder).tag(["we", "fish"])] == ["PRON", "NOUN"]
    result = cli("train", "-g", folder, treebank, "--credit", "Fish tales", "CC0")
    assert "held-out sentences: 100.00%" in result.stdout
    slovoform.compile(folder, tmp_path / "fish.far")
    for trained in map(slovoform.load, [folder, tmp_path / "fish.far"]):
        assert trained.tag(["we", "fish"])[1].pos == "VERB"
        assert trained.tag(["these", "sheep"])[1].features == {"Number": "Plur"}
        assert {"name": "Fish tales", "licence": "CC0"} in trained.archive.metadata["sources"]


def test_a_model_in_a_file_of_its_own(write_grammar, treebank, cli, tmp_path):
    folder = write_grammar(SHEEP)
    model = tmp_path / "fish.model"
    before = json.loads(cli("evaluate", "-g", folder, treebank, "--format", "json").stdout)
    assert "pos: VERB as NOUN" in before["confusions"]
    cli("train", "-g", folder, treebank, "-o", model)
    after = cli("evaluate", "-g", folder, "--model", model, treebank, "--format", "json").stdout
    assert before["full_reading"] < json.loads(after)["full_reading"] == 100
    copy = pickle.loads(pickle.dumps(slovoform.load(folder, context=model)))
    assert copy.tag(["we", "fish"])[1].pos == "VERB"
    assert "-o" in cli("train", "-g", "uk", treebank).stderr
    assert "input itself" in cli("train", "-g", folder, treebank, "-o", treebank).stderr


def test_a_file_with_no_tags_teaches_nothing(write_grammar, cli, tmp_path):
    (tmp_path / "bare.conllu").write_text("1\tfish" + "\t_" * 8 + "\n")
    folder = write_grammar(SHEEP)
    assert "nothing to learn" in cli("train", "-g", folder, tmp_path / "bare.conllu").stderr
    assert not (folder / "context.model").exists()


def test_a_damaged_model_is_refused_or_harmless(write_grammar, tmp_path):
    folder = write_grammar(SHEEP)
    path = tmp_path / "x.model"
    rng = random.Random(0)
    sound = ContextModel(STANDARD, rng.randbytes(256), []).to_bytes()
    refused = 0
    for _ in range(150):
        data = bytearray(sound)
        data[rng.randrange(len(data))] = rng.choice(b'0123456789 ~.:"[a')
        path.write_bytes(data[: rng.choice([None, None, None, -9])])
        try:
            assert len(slovoform.load(folder, context=path).tag(["we", "fish"])) == 2
        except slovoform.InputError:
            refused += 1
    assert refused > 50
    path.write_bytes(sound.replace(b"model 1", b"model 2"))
    with pytest.raises(slovoform.InputError, match="Upgrade"):
        slovoform.load(folder, context=path)


def test_the_bundled_models_are_small_and_credited():
    for language, licence in [("uk", "CC BY-NC-SA 4.0"), ("ru", "CC BY-SA 4.0")]:
        data = (ROOT / "grammars" / language / "context/context.model").read_bytes()
        assert len(data) <= 3_000_000
        assert ContextModel.from_bytes(data, language).sources[0]["licence"] == licence
