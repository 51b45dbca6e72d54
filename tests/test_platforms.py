"""What other platforms need, as far as Linux can show it."""

import re
import sqlite3
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import PurePosixPath, PureWindowsPath

from slovoform.io import parallel
from slovoform.store.database import uri_of
from support import ROOT


def test_a_unc_path_gives_a_uri_with_no_host(tmp_path):
    assert uri_of(PureWindowsPath(r"\\server\share\a b.db")) == "file:////server/share/a%20b.db"
    assert uri_of(PureWindowsPath(r"C:\words#1.db")) == "file:///C:/words%231.db"
    # To Linux, a path with two slashes in front is a local one.
    sqlite3.connect(uri_of(PurePosixPath(f"/{tmp_path}/й?%.db")), uri=True).close()
    assert (tmp_path / "й?%.db").exists()


def test_windows_gets_no_more_processes_than_it_can_wait_for(monkeypatch):
    sizes = []

    def pool(size, context, initializer, initargs):
        sizes.append(size)
        return ThreadPoolExecutor(1)

    monkeypatch.setattr(parallel, "ProcessPoolExecutor", pool)
    monkeypatch.setattr(parallel, "_job", [abs])
    monkeypatch.setattr(sys, "platform", "win32")
    assert (list(parallel.mapped(abs, [-1, -2], 200)), sizes) == ([1, 2], [61])


def test_the_recipe_for_musl_names_all_that_lookup_needs():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needed = {re.match(r"[\w-]+", line)[0] for line in project["dependencies"]}
    for_compiling = {"pynini", "dawg2", "wordfreq", "pymorphy3-dicts-ru", "pymorphy3-dicts-uk"}
    page = (ROOT / "docs/install.md").read_text(encoding="utf-8")
    assert set(re.search(r"pip install (click .*)", page)[1].split()) == needed - for_compiling
