"""What several test modules share."""

import csv
import functools
import importlib.util
import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest

import slovoform
from oracles import dictionary_forms

ROOT = Path(__file__).parents[1]

TOY = """\
alphabet abcdefghijklmnopqrstuvwxyz
letters Sibilant = s x z ch sh
feature pos = NOUN
feature Number = Sing | Plur
trait count = yes | no
word = stem ending
class stem has pos count
    cat [pos=NOUN count=yes]
    fox [pos=NOUN count=yes]
    mud [pos=NOUN count=no]
class ending has Number
    0 [Number=Sing]
    s [Number=Plur]
forbid mass  stem[count=no] with ending[s]
rule epenthesis:  0 -> e / Sibilant + _ s
"""
SHEEP = """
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


def consumer(name):
    """A module, or the path of a program, that only CI is bound to have."""
    found = importlib.import_module(name) if importlib.util.find_spec(name) else shutil.which(name)
    if not found:
        (pytest.fail if os.environ.get("SLOVOFORM_TEST_ALL") else pytest.skip)(f"needs {name}")
    return found


NOUNS = """\
alphabet abcçdefghijklmnopqrstuvwxyz -
feature pos = NOUN | PROPN | ADV
feature Number = Sing | Plur
feature Case = Nom | Gen
feature Style = Arch
type nominal = NOUN PROPN by Number Case
    cells "Declension" [Number=Sing|Plur Case=Nom|Gen]
capitals title [pos=PROPN]
marked [Style=Arch]
paradigms from "words.tsv"
analogy for NOUN
analytic many gives [Number=Plur]
    many + [Number=Plur Case=Nom]
"""
NOUN_ROWS = [
    "lemma  form  like  features  stress",
    "cat  cat  .  pos=NOUN Number=Sing Case=Nom  a",
    "cat  catz  .  pos=NOUN Number=Sing Case=Gen",
    "cat  cats  .  pos=NOUN Number=Plur Case=Nom|Gen",
    "cat  caten  .  pos=NOUN Number=Plur Case=Nom Style=Arch",
    "dot  .  cat",
    "çot  .  cat",
    "Pat  .  cat",
    "mud  mud  .  pos=NOUN Number=Sing Case=Nom",
    "mud  mudz  .  pos=NOUN Number=Sing Case=Gen",
    "mud  mudu  .  pos=NOUN Number=Sing Case=Gen",
    "dot  dot  .  pos=ADV",
]


def cases(name):
    """The rows of a model-labelled table in tests/cases."""
    with (ROOT / "tests" / "cases" / name).open(encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


def texts(readings):
    return [reading.text for reading in readings]


def python(code, *arguments, **options):
    """Run code in another process, and return what it prints."""
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


def python_fallback_of(morphology):
    """The same archive, with the walker in Python."""
    with mock.patch.dict(os.environ, SLOVOFORM_PURE_PYTHON="1"):
        return slovoform.load(morphology.archive.path)


def table(*rows):
    """TSV from rows whose cells are separated by two spaces or more. A dot is an empty cell."""
    cells = (re.split(r"  +", row) for row in rows)
    return "".join("\t".join(cell * (cell != ".") for cell in row) + "\n" for row in cells)


@functools.cache
def sampled_lemmas(language, count=300):
    entries = dictionary_forms.entries(language)
    return [cells[0].spell(stem) for stem, cells in random.Random(0).sample(entries, count)]
