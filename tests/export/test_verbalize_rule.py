"""The transducer that reads numbers aloud, written by the command and run by kaldifst."""

import random
import re

import pytest
from click.testing import CliRunner

from oracles.spoken import is_right, read_sentences
from slovoform.cli import commands
from support import ROOT, consumer

pytestmark = pytest.mark.xdist_group("verbalize_rule")


@pytest.fixture(scope="module")
def speak(uk, tmp_path_factory):
    kaldifst, folder = consumer("kaldifst"), tmp_path_factory.mktemp("verbalize")
    (folder / "mine.tsv").write_text("written\tspoken\nбр\tбарель\n")
    arguments = ["export", "uk", "--rule", "verbalize", "-o", f"{folder}/rule.fst"]
    result = CliRunner().invoke(commands, [*arguments, "--abbreviations", f"{folder}/mine.tsv"])
    assert result.exit_code == 0, result.output
    return kaldifst.TextNormalizer(f"{folder}/rule.fst")


@pytest.mark.parametrize(
    "text",
    [
        "Посилка важить до 5 кг.",
        "Ми живемо на 5 поверсі.",
        "Крамниця працює з 9:00 до 18:30.",
        "Наказ від 24.08.1991 діє.",
        "Це сталося у XIX ст.",
        "Ціна зросла до $21 млн.",
        "Уночі до -3 °C.",
        "Дзвоніть: +380 44 123 45 67",
        "Це музика 90-х років.",
        "Без чисел — «так», 🙂\tі все.\n",
    ],
)
def test_it_says_what_verbalize_does(speak, uk, text):
    assert speak(text) == uk.verbalize(text)


def test_numbers_of_any_size_agree(speak, uk):
    generator = random.Random(0)
    for _ in range(100):
        number = generator.randrange(10 ** generator.randint(1, 12))
        text = f"{generator.choice(['до', 'завдяки', 'між', 'при', 'через'])} {number} грн"
        assert speak(text) == uk.verbalize(text)


def test_it_gets_most_sentences_right(speak):
    cases = read_sentences(ROOT / "tests" / "cases" / "spoken.tsv")
    assert sum(is_right(item, speak(item["text"])) for item in cases) >= 23


def test_it_has_the_users_units(speak):
    assert speak("до 2 бр") == "до двох барелів"


@pytest.mark.parametrize("text", ["A4b55", "1" * 30, "0,12345", "9:99:1", "x 007 y"])
def test_no_digit_is_left(speak, text):
    assert speak(text)
    assert not re.search(r"\d", speak(text))
