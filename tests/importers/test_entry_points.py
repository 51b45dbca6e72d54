"""The importers that were once single modules still have their public names, as packages."""

import importlib
import pickle
import subprocess
import sys

import pytest

from slovoform.importers.pymorphy.dictionary import SourceCell

FORMER_NAMES = {
    "att": "CAPITALS SIDES Summary analysis_first import_machine read usual_lemma written_side",
    "hunspell": "import_dictionary",
    "pymorphy": "Cell Paradigms SourceDictionary read split_tags tag_probabilities",
}


@pytest.mark.parametrize("importer", FORMER_NAMES)
def test_former_names_are_found_and_others_are_not(importer):
    package = importlib.import_module(f"slovoform.importers.{importer}")
    for name in FORMER_NAMES[importer].split():
        assert getattr(package, name)
    with pytest.raises(AttributeError, match="no attribute 'missing'"):
        _ = package.missing


@pytest.mark.parametrize("importer", FORMER_NAMES)
def test_a_package_imports_nothing_until_a_name_is_used(importer):
    package = f"slovoform.importers.{importer}"
    program = (
        "import sys, slovoform.importers\n"
        "before = set(sys.modules)\n"
        f"import {package}\n"
        f"assert not hasattr({package}, 'missing')\n"
        "print(*set(sys.modules) - before)"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.split() == [package]


def test_a_machine_is_read_and_imported_by_the_former_names(tmp_path):
    from slovoform.importers.att import Summary, import_machine, read, written_side

    source = tmp_path / "x.att"
    source.write_text("0\t1\ta\ta\n1\t2\t+N\t@0@\n2\n")
    machine, is_lttoolbox = read(source)
    assert written_side(machine) == "output"
    assert not is_lttoolbox
    assert import_machine(source, tmp_path / "grammar") == Summary(2, "output", [], [])


def test_a_dictionary_is_imported_by_the_former_name(tmp_path):
    from slovoform.importers.hunspell import import_dictionary

    (tmp_path / "x.aff").write_text("SFX S Y 1\nSFX S 0 s .\n")
    (tmp_path / "x.dic").write_text("1\ncat/S\n")
    assert import_dictionary(tmp_path / "x.aff", tmp_path / "x.dic", tmp_path / "grammar") == 1


def test_a_pickle_may_name_a_class_by_its_former_name():
    assert pickle.loads(b"cslovoform.importers.pymorphy\nCell\n.") is SourceCell
