"""The recipes of docs/exports.md run as they are printed, on a small grammar with phrases.

test_exports.py runs its sentence rules.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT, consumer, table

PAGE = (ROOT / "docs/exports.md").read_text(encoding="utf-8")
SCRIPTS = re.findall(r"^```sh\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)
GRAMMAR = """\
alphabet "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя "
feature pos = NOUN
feature Case = Nom | Ins
paradigms from "words.tsv"
"""
WORDS = table(
    "lemma  form  features",
    "кіт  котами  pos=NOUN Case=Ins",
    "кіт у чоботях  котами у чоботях  pos=NOUN Case=Ins",
)


@pytest.fixture
def shell(write_grammar, tmp_path):
    folder = write_grammar(GRAMMAR, words=WORDS)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def run(script, stdin=""):
        command = ["bash", "-eo", "pipefail", "-c", script.replace("export uk", f"export {folder}")]
        environment = os.environ | {"PATH": path}
        return subprocess.check_output(
            command, cwd=tmp_path, env=environment, input=stdin, text=True
        )

    return run


def script_with(tool):
    consumer(tool)
    (script,) = (script for script in SCRIPTS if tool in script)
    return script


def test_no_script_is_left_out():
    tools = ["flookup", "hfst-lookup", "farextract"]
    assert [[tool for tool in tools if tool in script] for script in SCRIPTS] == [
        [tool] for tool in ("farextract", "flookup", "hfst-lookup")
    ]


@pytest.mark.parametrize("tool", ["flookup", "hfst-lookup"])
def test_att_text_with_spaces(tool, shell):
    printed = shell(script_with(tool).replace("echo котами", "cat"), "котами\nкотами у чоботях\n")
    assert [line.split("\t")[1] for line in printed.splitlines() if "\t" in line] == [
        "кіт+NOUN+Case=Ins",
        "кіт у чоботях+NOUN+Case=Ins",
    ]


def test_farextract(shell):
    assert re.search(r"arc type +standard", shell(script_with("farextract")))


def test_the_commands_of_the_first_table(shell, tmp_path):
    kaldifst = consumer("kaldifst")
    for command in re.findall(r"^\| `(export .*?)` \|", PAGE, re.MULTILINE):
        shell(f"slovoform {command}")
        assert (tmp_path / command.split()[-1]).stat().st_size
    assert kaldifst.TextNormalizer(str(tmp_path / "rule.fst"))("з котами!") == "з кіт!"
