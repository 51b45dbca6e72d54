import subprocess
import sys

import pytest

import slovoform
from support import TOY, texts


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
