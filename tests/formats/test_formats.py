"""What was stored in any released format still opens whole. Add a folder; never edit one."""

import importlib
import pickle
import shutil
from pathlib import Path

import pytest

import slovoform
from slovoform.archive import reader
from slovoform.compat.former_names import moved_modules
from slovoform.grammar.model import NOTATION_FORMAT
from slovoform.store import database

HERE = Path(__file__).parent


@pytest.fixture(params=[path.parent.name for path in HERE.glob("[0-9]/store.db")])
def kept(request, tmp_path):
    return shutil.copytree(HERE / request.param, tmp_path / "kept")


def check(morphology):
    words = ["rats", "fixes", "catlets", "bats", "soon fixes"]
    assert [(found[0].lemma, found[0].source) for found in morphology.analyze_many(words)] == [
        ("rat", "lexicon"),
        ("fix", "rule"),
        ("catlet", "derived"),
        ("bat", "guess"),
        ("fix", "rule"),
    ]
    assert morphology.generate("cat", "Number=Plur")[0].text == "cats"
    assert morphology.derive("ratlet")[0].meaning == "diminutive"
    assert slovoform.explain(morphology, "fixes")[0].steps[0].name == "epenthesis"


def test_each_current_format_has_a_fixture():
    assert (HERE / f"{NOTATION_FORMAT}/grammar").is_dir()
    assert (HERE / f"{reader.FORMAT}/archive.far").is_file()
    assert (HERE / f"{database.FORMAT}/store.db").is_file()


@pytest.mark.parametrize("folder", sorted(HERE.glob("*/grammar")), ids=lambda p: p.parent.name)
def test_a_grammar_opens(folder):
    check(slovoform.load(folder))


def test_a_store_opens(kept):
    check(slovoform.load(kept / "store.db"))


@pytest.mark.parametrize("pure", ["", "1"])
@pytest.mark.parametrize(
    "path", sorted(HERE.glob("[0-9]/*.far")), ids=lambda p: f"{p.parent.name}/{p.name}"
)
def test_an_archive_opens(path, pure, monkeypatch):
    monkeypatch.setenv("SLOVOFORM_PURE_PYTHON", pure)
    check(slovoform.load(path))


def test_exported_tables_can_be_imported_and_edited(kept, cli):
    assert cli("lexicon", "import", kept / "tables", "-o", kept / "new.db").exit_code == 0
    for store in (kept / "new.db", kept / "store.db"):
        assert cli("lexicon", "add", store, "dog", "--like", "cat").exit_code == 0
        check(edited := slovoform.load(store))
        assert edited.analyze("dogs")[0].source == "lexicon"


def test_load_finds_a_data_wheel(kept, cli, tmp_path, monkeypatch):
    wheel = cli("wheel", kept / "archive.far", "-o", tmp_path).stdout.strip()
    shutil.unpack_archive(wheel, tmp_path / "site", "zip")
    assert "Apache-2.0" in next(tmp_path.glob("site/*.dist-info/licenses/LICENSE")).read_text()
    monkeypatch.syspath_prepend(tmp_path / "site")
    check(slovoform.load("grammar"))


def test_what_the_first_release_pickled_is_whole(monkeypatch):
    monkeypatch.chdir(HERE / "1")
    kept = pickle.loads(Path("objects.pickle").read_bytes())
    check(morphology := kept.pop("morphology"))
    assert morphology.analyze("dogs")[0].source == "lexicon"
    assert kept == {
        "readings": morphology.analyze("fixes"),
        "morphemes": morphology.analyze("fixes")[0].morphemes,
        "derivatives": morphology.derive("ratlet"),
        "derivations": slovoform.explain(morphology, "fixes"),
        "sentences": list(slovoform.annotate(morphology, "cats fixes")),
    }


@pytest.mark.parametrize("former", moved_modules())
def test_a_module_is_found_by_its_former_name(former):
    assert (
        importlib.import_module(f"slovoform.{former}").__name__
        == f"slovoform.{moved_modules()[former]}"
    )
    assert callable(slovoform.explain)
