"""The extensions touch no memory but their own, leak none, and do nothing undefined."""

import re

import pytest

import slovoform
from lookup import fuzz
from native import builds, sanitisers

pytestmark = [
    pytest.mark.skipif(not builds.CAN_BUILD, reason="needs gcc on Linux"),
    # In one worker, the libraries are built only once.
    pytest.mark.xdist_group("sanitisers"),
]

FISH = """
    alphabet abcdefghijklmnopqrstuvwxyz
    feature pos = NOUN | VERB | DET | PRON
    feature Number = Sing | Plur
    word = stem
    class stem has pos Number
        fish  [pos=NOUN Number=Sing|Plur]
        fish  [pos=VERB] weight 1
        sheep [pos=NOUN Number=Sing|Plur]
        this  [pos=DET Number=Sing]
        these [pos=DET Number=Plur]
        we    [pos=PRON]
"""
FISH_TREEBANK = """\
1 this this DET _ Number=Sing _ _ _ _
2 fish fish NOUN _ Number=Sing _ _ _ _

1 these these DET _ Number=Plur _ _ _ _
2 fish fish NOUN _ Number=Plur _ _ _ _

1 we we PRON _ _ _ _ _ _
2 fish fish VERB _ _ _ _ _ _

""".replace(" ", "\t")


@pytest.fixture(scope="module")
def libraries(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sanitised")
    sanitisers.build_all(folder)
    return folder


def run_cleanly(libraries, workload, *arguments):
    """Run a workload in which the sanitisers must find nothing, and return what it prints."""
    process = sanitisers.run(libraries, workload, *arguments)
    assert process.returncode == 0, process.stderr
    return process.stdout


def test_no_extension_is_left_out():
    folders = {source.parent for source in builds.PACKAGE.rglob("*.c")}
    assert folders == set(map(builds.source_folder, builds.EXTENSIONS))


def test_the_walker_on_sound_archives(libraries, tmp_path):
    fuzz.write_archives(tmp_path, seed=0)
    run_cleanly(libraries, "native.workloads:look_words_up", tmp_path)


def test_the_walker_and_the_packer_on_damaged_archives(libraries, tmp_path):
    fuzz.write_archives(tmp_path, seed=0)
    printed = run_cleanly(libraries, "lookup.fuzz:fuzz", tmp_path, 400, 0)
    counts = re.search(r"(?P<opened>\d+) opened, (?P<answers>\d+) answers", printed)
    assert int(counts["opened"]) > 100
    assert int(counts["answers"]) > 100


def test_the_trie_builder_and_the_packer(libraries):
    run_cleanly(libraries, "native.workloads:build_tries")


def test_the_decoder(libraries, write_grammar, tmp_path):
    archive = tmp_path / "fish.far"
    slovoform.compile(write_grammar(FISH), archive)
    treebank = tmp_path / "fish.conllu"
    treebank.write_text(FISH_TREEBANK * 20)
    model = tmp_path / "fish.model"
    run_cleanly(libraries, "native.workloads:train_and_tag", archive, treebank, model)


@pytest.mark.parametrize(
    ("workload", "message"),
    [("leak_memory", sanitisers.LEAKED_MEMORY), ("leak_lists", sanitisers.LEAKED_OBJECTS)],
)
def test_a_leak_fails_the_run(libraries, workload, message):
    process = sanitisers.run(libraries, f"native.workloads:{workload}")
    assert process.returncode != 0
    assert message in process.stderr
