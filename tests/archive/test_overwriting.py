"""A process survives whatever is done to the file of an archive that it has open."""

import os

import pytest

from support import python

SCRIPT = """
import pathlib, shutil, sys, slovoform
morphology = slovoform.load(sys.argv[1])
morphology.analyze("несене")
path = morphology.archive.path
path.write_bytes(pathlib.Path(sys.argv[2]).read_bytes() if sys.argv[2:] else b"")
for call in (
    lambda: morphology.lemmatize("люблена"),
    lambda: morphology.lemmatize_many(["люблена"])[0],
    lambda: slovoform.explain(morphology, "люблена")[0].lemma,
):
    try:
        print(call())
    except slovoform.ArchiveError as error:
        print("overwritten" in str(error))
"""


@pytest.fixture
def own_cache(tmp_path):
    return os.environ | {"SLOVOFORM_CACHE": str(tmp_path / "cache")}


@pytest.mark.parametrize("emptied", [False, True])
@pytest.mark.parametrize("grammar", ["paper", "uk"])
def test_a_users_file_keeps_working(grammar, emptied, request, toy_far, tmp_path, own_cache):
    path = tmp_path / "mine.far"
    path.write_bytes(request.getfixturevalue(grammar).archive.path.read_bytes())
    replacement = [] if emptied else [toy_far]
    printed = python(SCRIPT, path, *replacement, env=own_cache).split()
    assert [word[:3] for word in printed] == ["люб"] * 3


def test_a_large_file_is_read_where_the_cache_cannot_be_written(uk, tmp_path, own_cache):
    (tmp_path / "cache").touch()
    (tmp_path / "mine.far").write_bytes(uk.archive.path.read_bytes())
    assert python(SCRIPT, tmp_path / "mine.far", env=own_cache).startswith("люблений")


def test_an_overwritten_file_of_the_cache_is_an_error(toy_far, own_cache):
    assert python(SCRIPT, "uk-participles-paper", toy_far, env=own_cache).split() == ["True"] * 3
