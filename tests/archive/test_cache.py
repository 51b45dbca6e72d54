"""When the cache compiles a grammar, and when it drops an archive."""

import gc
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import slovoform
from slovoform.archive.cache import _compiler_files
from support import ROOT, TOY, python, texts


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SLOVOFORM_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_a_grammar_compiles_once_until_a_file_of_it_changes(cache, write_grammar, capsys):
    text = TOY + 'lexicon stem from "more.tsv"'
    folder = write_grammar(text, more="form\ndog\n")
    assert slovoform.load(folder).archive.path == slovoform.load(folder).archive.path
    assert capsys.readouterr().err.count("Compiling") == 1
    assert texts(slovoform.load(write_grammar(text, more="form\nhen\n")).analyze("hens")) == [
        "hens"
    ]


def test_the_digest_covers_every_kind_of_file_that_the_compiler_has():
    covered = set(map(Path, _compiler_files()))
    package = Path(slovoform.__file__).resolve().parent
    for part in ("archive/native", "grammar", "importers", "network"):
        files = {path for path in (package / part).rglob("*") if path.is_file()}
        sources = {path for path in files if path.suffix not in (".pyc", ".so", ".pyd")}
        assert sources <= covered


def test_of_several_processes_only_one_compiles(cache):
    command = [sys.executable, "-m", "slovoform", "analyze", "-g", "uk-participles-paper", "несене"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    outputs = [run.communicate() for run in [subprocess.Popen(command, **pipes) for _ in range(4)]]
    assert all("нести" in out for out, _ in outputs)
    assert sum("Compiling" in err for _, err in outputs) == 1
    assert len(list(cache.glob("*.far"))) == 1


def test_a_damaged_cache_is_rebuilt_and_leftovers_go(cache, write_grammar):
    folder = write_grammar(TOY)
    path = slovoform.load(folder).archive.path
    path.write_bytes(path.read_bytes()[:-100])
    path.with_name(f".{path.name}.0.part").touch()
    assert slovoform.load(folder).analyze("cats")
    assert not list(cache.glob("*.part"))


def test_an_unwritable_cache_says_how_to_move_it(cache, write_grammar):
    cache.touch()
    with pytest.raises(slovoform.Error, match="SLOVOFORM_CACHE"):
        slovoform.load(write_grammar(TOY))


def compiled_elsewhere(folder):
    """Load a grammar in another process, which then ends and leaves its archive idle."""
    code = "import slovoform, sys; print(slovoform.load(sys.argv[1]).archive.path)"
    return Path(python(code, folder).strip())


def test_a_new_build_takes_the_place_of_the_old(cache, write_grammar):
    compiled_elsewhere(write_grammar(TOY))
    new = compiled_elsewhere(write_grammar(TOY.replace("cat", "dog")))
    assert list(cache.glob("*.far")) == [new]
    assert len(list(cache.iterdir())) == 3  # With its note and its lock.


def test_a_build_that_is_in_use_stays_until_it_is_not(cache, write_grammar):
    running = slovoform.load(write_grammar(TOY))
    old = running.archive.path
    compiled_elsewhere(write_grammar(TOY.replace("cat", "dog")))
    assert pickle.loads(pickle.dumps(running)).lemmatize("cats") == "cat"
    del running
    gc.collect()
    compiled_elsewhere(write_grammar(TOY.replace("cat", "hen")))
    assert not old.exists()


def test_the_least_recently_used_go_first(cache, tmp_path, monkeypatch):
    folders = [tmp_path / name for name in ("one", "two", "three")]
    for folder in folders:
        folder.mkdir()
        (folder / "grammar.slovo").write_text(TOY, encoding="utf-8")
    one, _ = map(compiled_elsewhere, folders[:2])
    monkeypatch.setenv("SLOVOFORM_CACHE_SIZE", str(2.5 * one.stat().st_size / 1e6))
    compiled_elsewhere(folders[0])
    assert {compiled_elsewhere(folders[2]), one} == set(cache.glob("*.far"))


def test_an_archive_in_format_1_is_left_for_the_pickles_that_name_it(cache, write_grammar):
    cache.mkdir()
    kept = shutil.copy(ROOT / "tests/formats/1/archive.far", cache / "old-0.far")
    compiled_elsewhere(write_grammar(TOY))
    assert slovoform.load(kept).lemmatize("rats") == "rat"
