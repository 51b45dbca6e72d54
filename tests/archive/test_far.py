"""An archive is a FAR that other tools open, and a damaged or foreign one is refused."""

import json
import os
import shutil
import subprocess

import pynini
import pytest
import pywrapfst

import slovoform
from slovoform.archive import reader
from slovoform.archive.reader import Archive
from slovoform.archive.writer import lean_copy
from support import ROOT, TOY, consumer, python


def test_the_same_input_gives_the_same_bytes(tmp_path):
    code = "import slovoform, sys; slovoform.compile('uk-participles-paper', sys.argv[1])"
    for seed in "12":
        python(code, tmp_path / seed, env=os.environ | {"PYTHONHASHSEED": seed})
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()


def test_another_process_reads_the_archive(participles):
    code = "import slovoform, sys; print(slovoform.load(sys.argv[1]).analyze('розфарбованої'))"
    assert python(code, participles.archive.path) == f"{participles.analyze('розфарбованої')}\n"


def test_pynini_analyses_with_the_archive_alone(tmp_path):
    slovoform.compile("uk-participles-paper", tmp_path / "paper.far")
    far = pynini.Far(str(tmp_path / "paper.far"))
    lattice = pynini.accep("розфарбованої", token_type="utf8") @ far["analyze"]
    names = lattice.string(far["labels"].input_symbols()).split()
    assert "".join(name for name in names if len(name) == 1) == "розфарбувати"
    assert any("Case=Gen|Gender=Fem" in name for name in names)
    assert pynini.isomorphic(pynini.invert(far["generate"]), far["analyze"])


def test_metadata_names_format_sources_and_licences(participles):
    metadata = json.loads(pynini.Far(str(participles.archive.path))["metadata"].string())
    assert metadata["format"] == 3
    assert any("CC BY-NC-SA 4.0" in source["licence"] for source in metadata["sources"])


@pytest.mark.skipif(not shutil.which("farinfo"), reason="needs Debian's libfst-tools")
def test_openfst_tools_open_it(toy_far, tmp_path):
    info = subprocess.check_output(["farinfo", toy_far], text=True).split()
    assert {"sttable", "standard", "const"} <= set(info)
    subprocess.run(["farextract", "--keys=analyze", toy_far], cwd=tmp_path, check=True)
    assert subprocess.check_output(["fstprint", tmp_path / "analyze"]).count(b"\n") > 10


def test_every_changed_or_missing_byte_is_refused(toy_far, tmp_path):
    seal = len(slovoform.load(toy_far).archive.members["verify"])
    whole = toy_far.read_bytes()
    broken = tmp_path / "broken.far"
    for at in [*range(0, len(whole), 211), *range(len(whole) - 400, len(whole), 4)]:
        for content in (whole[:at], whole[:at] + bytes([whole[at] ^ 0x41]) + whole[at + 1 :]):
            broken.write_bytes(content)
            try:
                morphology = slovoform.load(broken)
            except slovoform.ArchiveError:
                continue
            # Only the seal's own arcs lie outside the checksum.
            assert at > len(whole) - seal - 100
            assert morphology.analyze("foxes")[0].lemma == "fox"


def test_a_foreign_archive_is_named(tmp_path):
    writer = pywrapfst.FarWriter.create(str(tmp_path / "other.far"))
    writer["rule"] = pynini.accep("a")
    del writer
    with pytest.raises(slovoform.ArchiveError, match="not one that slovoform compile wrote"):
        slovoform.load(tmp_path / "other.far")


def test_a_newer_format_asks_for_an_upgrade(write_grammar, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(reader, "FORMAT", 99)
        slovoform.compile(write_grammar(TOY), tmp_path / "new.far")
    with pytest.raises(slovoform.ArchiveError, match=r"format 99.*Upgrade"):
        slovoform.load(tmp_path / "new.far")


def test_a_failed_write_keeps_the_old_archive(toy_far, write_grammar, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    before = toy_far.read_bytes()
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(slovoform.Error, match="No space left"):
        slovoform.compile(write_grammar(TOY + "rule x: a -> b"), toy_far)
    assert toy_far.read_bytes() == before
    assert not list(toy_far.parent.glob("*.part"))


@pytest.mark.parametrize("lean", [False, True])
def test_farextract_unpacks_every_member(lean, toy_far, write_grammar, tmp_path):
    archive = slovoform.load(write_grammar(TOY)).archive if lean else Archive(toy_far)
    folder = tmp_path / "members"
    folder.mkdir()
    subprocess.run([consumer("farextract"), archive.path], cwd=folder, check=True)
    assert {path.name for path in folder.iterdir()} == set(archive.members)
    assert any(key.endswith("stage.epenthesis") for key in archive.members)


@pytest.mark.parametrize("name", ["1/archive.far", "2/archive.far", "2/lean.far"])
def test_keys_with_slashes_are_still_found(name):
    old = Archive(ROOT / "tests/formats" / name)
    new = Archive(old.path, data=memoryview(lean_copy(old)))
    keys = [key.removeprefix("compressed/") for key in old.members if "stage/" in key]
    assert keys and all(old.transducer(key) == new.transducer(key) for key in keys)
