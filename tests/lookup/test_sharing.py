"""One Morphology in many threads and processes, and with no pynini."""

import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import slovoform
from support import TOY, python, sampled_lemmas, table


def test_threads_get_what_one_thread_gets(uk):
    words = sampled_lemmas("uk") * 3
    expected = uk.analyze_many(words)
    fresh = slovoform.load("uk")

    def work(number):
        return fresh.analyze_many(words) if number % 2 else [fresh.analyze(w) for w in words]

    with ThreadPoolExecutor(8) as pool:
        assert all(result == expected for result in pool.map(work, range(32)))


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_other_processes_get_it_by_reference(uk, tmp_path, method):
    (tmp_path / "own.tsv").write_text(table("lemma  like", "зюзюк  гриб"), encoding="utf-8")
    own = slovoform.load("uk", lexicon=tmp_path / "own.tsv")
    (tmp_path / "own.tsv").unlink()
    assert len(pickle.dumps(own)) < 2000
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        words = ["котами", "зюзюками"]
        assert list(pool.map(own.analyze, words)) == own.analyze_many(words)


def test_a_pickle_notices_that_its_archive_changed(toy_far, write_grammar):
    morphology = slovoform.load(toy_far)
    pickled = pickle.dumps(morphology)
    slovoform.compile(write_grammar(TOY + "rule x: a -> b"), toy_far)
    assert morphology.lemmatize("cats") == "cat"
    with pytest.raises(slovoform.ArchiveError, match="has changed"):
        pickle.loads(pickled)


def test_lookup_needs_no_pynini_and_compiling_says_where_to_get_it(uk, tmp_path):
    (tmp_path / "own.tsv").write_text(table("lemma  like", "зюзюк  гриб"), encoding="utf-8")
    code = """
import sys
sys.modules.update(dict.fromkeys(["pynini", "pywrapfst", "numpy", "lark"]))
import slovoform
uk = slovoform.load(sys.argv[1], lexicon=sys.argv[2])
print(uk.lemmatize("зюзюками"), uk.inflect("котами", "Case=Dat")[0].text, end=" ")
print(uk.agree("кіт", 5)[0].text)
del sys.modules["lark"]
try:
    slovoform.compile("uk-participles-paper", "x.far")
except slovoform.MissingDependencyError as error:
    print(error)
"""
    printed = python(code, uk.archive.path, tmp_path / "own.tsv", cwd=tmp_path)
    assert printed.startswith("зюзюк котам котів")
    assert "conda-forge" in printed


def test_plain_words_load_no_code_for_other_kinds(uk):
    code = "import slovoform, sys; slovoform.load('uk').analyze('котами'); print(*sys.modules)"
    loaded = {name.rpartition(".")[-1] for name in python(code).split() if "slovoform" in name}
    assert loaded.isdisjoint({"acronyms", "compounds", "reinflection", "user_transducer"})


def test_info_says_which_walker_runs(cli, monkeypatch):
    monkeypatch.setenv("SLOVOFORM_PURE_PYTHON", "1")
    assert "walker\tPython" in cli("info", "uk-participles-paper").stdout
