"""The manual's examples run, and print what the manual shows."""

import doctest
import importlib
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import slovoform
from support import ROOT

BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [*sorted(ROOT.glob("README*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def runnable(page):
    blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
    return [block for block in blocks if block[1] or block[0] in ("console", "pycon")]


def run_shell(session):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.MULTILINE):
        printed = subprocess.check_output(
            ["bash", "-c", command], text=True, env=os.environ | {"PATH": path, "COLUMNS": "100"}
        )
        assert printed.split() == shown.split(), command


@pytest.mark.parametrize("page", list(filter(runnable, PAGES)), ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, file, text in runnable(page):
        if file:
            Path(file).parent.mkdir(exist_ok=True)
            with Path(file).open("a", encoding="utf-8") as stream:
                stream.write(text)
        elif language == "console":
            run_shell(text)
        else:
            test = doctest.DocTestParser().get_doctest(text, names, page.name, None, None)
            runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
            assert not runner.run(test, clear_globs=False).failed
            names = test.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("name", ["morphology", "loading"])
def test_the_examples_in_docstrings(name, uk, tmp_path, monkeypatch):
    module = importlib.import_module(f"slovoform.{name}")
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testmod(module, extraglobs={"slovoform": slovoform, "uk": uk})
    assert (failed, tried > 0) == (0, True)


def test_the_api_reference_is_made_from_todays_docstrings():
    page = runpy.run_path(str(ROOT / "build/api_reference.py"))["page"]()
    assert "### `Morphology.analyze(word" in page
    assert (ROOT / "docs/api.md").read_text(encoding="utf-8") == page, "run build/api_reference.py"
