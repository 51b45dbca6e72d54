"""The extensions touch no memory but their own, leak none, and do nothing undefined."""

import re
import shutil

import pytest

import slovoform
from lookup import fuzz
from native import builds, sanitisers
from support import SHEEP, table

pytestmark = [
    pytest.mark.skipif(not builds.CAN_BUILD, reason="needs gcc on Linux"),
    # In one worker, the libraries are built only once.
    pytest.mark.xdist_group("sanitisers"),
]

# The first state has an arc for each of these, which is more than the 64 that one scan takes.
LETTERS = "abcdefghijklmnopqrstuvwxyzéабвгдежзийклмнопрстуфхцчшщыэюяαβγδεζηθικλμνξπρστυφχψω"
NAMES = f"""
    format 3
    alphabet {LETTERS} -
    feature pos = NOUN | PROPN
    feature Number = Sing | Plur
    feature Abbr = Yes
    type nominal = NOUN PROPN by Number
    paradigms from "words.tsv"
    models from "models.tsv"
    analogy for NOUN PROPN
    joiner -
    loose e for é
    capitals upper [Abbr=Yes]
    capitals title [pos=PROPN]
"""
NAME_WORDS = table(
    "lemma  form  like  features",
    "café  café  .  pos=NOUN Number=Sing",
    "café  cafés  .  pos=NOUN Number=Plur",
    "stoke-on-trent  stoke-on-trent  .  pos=PROPN Number=Sing",
    "port-of-  port-of-  .  pos=PROPN Number=Sing",
    "nato  nato  .  pos=PROPN Abbr=Yes",
    "bank  .  café  .",
    *(f"{letter}ox  .  café  ." for letter in LETTERS),
    # One stem in many classes makes a state with a row of lookahead for its epsilon arcs.
    *(f"zz{letter}  zz{letter}  .  pos=NOUN Number=Sing" for letter in LETTERS),
    *(f"zz{letter}  zz  .  pos=NOUN Number=Plur" for letter in LETTERS),
)
NAME_MODELS = table("affixes  word  base  like  meaning", "er<0  pos=NOUN  pos=NOUN  café  person")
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


@pytest.fixture(scope="module")
def portable_libraries(libraries, tmp_path_factory):
    """The same libraries, but with a walker that has only the portable scans."""
    folder = tmp_path_factory.mktemp("sanitised-portable")
    shutil.copytree(libraries, folder, dirs_exist_ok=True)
    builds.build(builds.WALKER, folder, [*sanitisers.FLAGS, "-DSLOVOFORM_NO_AVX2"])
    return folder


@pytest.fixture
def names_archive(write_grammar, tmp_path):
    """An archive with a joiner, alternates, names, a name cost and a state of many arcs."""
    folder = write_grammar(NAMES, words=NAME_WORDS, models=NAME_MODELS)
    slovoform.compile(folder, tmp_path / "names.far")
    return tmp_path / "names.far"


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


def test_the_walker_on_names_and_loose_spellings(libraries, names_archive):
    run_cleanly(libraries, "native.workloads:look_names_up", names_archive)


def test_the_portable_scans(portable_libraries, names_archive):
    run_cleanly(portable_libraries, "native.workloads:look_names_up_portably", names_archive)


def test_the_portable_scans_on_damaged_archives(portable_libraries, tmp_path):
    fuzz.write_archives(tmp_path, seed=0)
    run_cleanly(portable_libraries, "lookup.fuzz:fuzz", tmp_path, 100, 0)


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
    slovoform.compile(write_grammar(SHEEP), archive)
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
