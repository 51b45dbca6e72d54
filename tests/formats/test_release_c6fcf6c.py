"""What c6fcf6c stored gives the answers that c6fcf6c gave. Its folder here may never change."""

import contextlib
import json
import pickle
import shutil
import sqlite3
from pathlib import Path

import pytest

import slovoform
from slovoform.cli.serve import open_bench
from slovoform.store import transfer
from support import texts

STORED = Path(__file__).parent / "c6fcf6c"
RECORDED = map(json.loads, (STORED / "answers.jsonl").read_text("utf-8").splitlines())
CORRECTED = {
    # That release left the noun as it was: двом новим дні.
    ("inflect", "два нових дні"): [
        "двом новим дням два нових дні NOUN Animacy=Inan|Case=Dat|Gender=Masc|Number=Plur"
    ],
}
ANSWERS = [
    {**row, "answer": CORRECTED.get((row["call"], str(row["arguments"][0])), row["answer"])}
    for row in RECORDED
]
RECORDED_READINGS = 6
WORD_CALLS = ("analyze", "generate", "agree")


@pytest.fixture(autouse=True)
def _imported_stress(tmp_path, monkeypatch):
    (tmp_path / "cache/stress").mkdir(parents=True)
    shutil.copy(STORED / "tiny.stress", tmp_path / "cache/stress")
    monkeypatch.setenv("SLOVOFORM_CACHE", str(tmp_path / "cache"))


def answer_of(morphology, call, arguments):
    if call == "annotate":
        return "".join(map(str, slovoform.annotate(morphology, *arguments)))
    result = getattr(morphology, call)(*arguments)
    if isinstance(result, str):
        return result
    return [
        f"{reading.text} {reading.lemma} {reading.pos} {reading.features}".strip()
        for reading in result[:RECORDED_READINGS]
    ]


def check(morphology, rows):
    given = [
        {**row, "answer": answer_of(morphology, row["call"], row["arguments"])} for row in rows
    ]
    assert given == rows


@pytest.mark.parametrize("name", ["tiny", "archive.far", "lean.far"])
def test_a_folder_and_its_archives_answer_as_they_did(name):
    check(slovoform.load(STORED / name), ANSWERS)


def test_an_archive_answers_as_it_did_from_a_data_wheel(cli, tmp_path, monkeypatch):
    wheel = cli("wheel", STORED / "archive.far", "-o", tmp_path).stdout.strip()
    shutil.unpack_archive(wheel, tmp_path / "site", "zip")
    monkeypatch.syspath_prepend(tmp_path / "site")
    check(slovoform.load("tiny"), ANSWERS)


def test_a_store_answers_as_it_did(tmp_path):
    """That release put no companions into a store, so only its single words are asked for."""
    store = shutil.copy(STORED / "store.db", tmp_path)
    rows = [row for row in ANSWERS if row["call"] in WORD_CALLS and " " not in row["arguments"][0]]
    check(slovoform.load(store), rows)


def test_a_new_store_of_its_folder_keeps_the_companions(tmp_path, cli):
    transfer.create(STORED / "tiny", tmp_path / "tiny.db")
    check(slovoform.load(tmp_path / "tiny.db"), ANSWERS)
    check(open_bench(None, str(tmp_path / "tiny.db")).morphology, ANSWERS)
    assert cli("lexicon", "export", tmp_path / "tiny.db", "-o", tmp_path / "tables").exit_code == 0
    assert cli("lexicon", "import", tmp_path / "tables", "-o", tmp_path / "again.db").exit_code == 0
    check(slovoform.load(tmp_path / "again.db"), ANSWERS)


def test_its_store_of_a_bundled_grammar_borrows_the_companions(tmp_path):
    """The fixture's grammar is renamed, and so passes for `uk` as that release stored it."""
    store = shutil.copy(STORED / "store.db", tmp_path)
    with contextlib.closing(sqlite3.connect(store)) as db, db:
        db.execute("UPDATE sources SET path = replace(path, 'tiny/', 'uk/')")
        db.execute("UPDATE settings SET value = replace(value, 'tiny', 'uk')")
    for morphology in slovoform.load(store), open_bench(None, store).morphology:
        assert morphology.has_context
        assert morphology.decline_name("Тарас Зюзюк", "Case=Gen")[0].text == "Тараса Зюзюка"
        assert morphology.verbalize("5") == "п'ять"


def test_pickles_are_whole(monkeypatch):
    monkeypatch.chdir(STORED)
    kept = pickle.loads(Path("objects.pickle").read_bytes())
    morphology = kept["morphology"]
    check(morphology, ANSWERS)
    assert morphology.stress("донатами") == "дона́тами"
    assert kept["readings"] == morphology.analyze("школами")
    assert kept["spans"] == morphology.verbalize_spans("до 5 кг")
    assert kept["sentences"] == list(slovoform.annotate(morphology, "Брат має школу."))
    assert str(kept["error"]) == "a.tsv:2: wrong. Fix it."
    assert texts(slovoform.load(kept["grammar"]).generate("fix")) == texts(
        slovoform.load(STORED.parent / "2/grammar").generate("fix")
    )
