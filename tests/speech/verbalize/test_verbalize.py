"""Numbers, dates and abbreviations read aloud, by the bundled Ukrainian."""

import json
import os
import re
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import slovoform
from oracles.spoken import read_sentences, sentence_pattern
from slovoform.io.tables import Columns, read_table
from support import ROOT

SENTENCES = [
    (item["text"], item["spoken"])
    for name in ("spoken.tsv", "spoken-more.tsv")
    for item in read_sentences(ROOT / "tests" / "cases" / name)
]
RULES = read_table(
    ROOT / "grammars" / "uk" / "speech" / "spoken-tokens.tsv",
    Columns(["kind", "written"], ["as", "spoken", "weight", "example", "said"]),
)
PIECES = [
    *"0123456789  .,-–/:%$+№()\n\u00a0²½①٣IXVІ",
    *["р.", "ст.", "млн", "грн", "кг", "м.", "до ", "у ", " року", "-го", "-х", "-річний"],
    *[" січня", "вул.", "Київ", " і ", "2024", " котів", "000", "тисяч"],
]


@pytest.mark.parametrize(("text", "spoken"), SENTENCES)
def test_sentences(uk, text, spoken):
    assert re.fullmatch(sentence_pattern(spoken), uk.verbalize(text))


@pytest.mark.parametrize(
    "rule", [row.cells for row in RULES if row.cells["kind"][0] != "<"], ids=lambda r: r["example"]
)
def test_each_rule_has_an_example_that_holds(uk, rule):
    assert rule["example"]
    assert uk.verbalize(rule["example"]) == rule["said"]


@settings(deadline=None, max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join) | st.text(max_size=20))
def test_no_digit_is_left_and_the_rest_is_kept(uk, text):
    spoken, rebuilt, done = uk.verbalize(text), "", 0
    for span in uk.verbalize_spans(text):
        assert done <= span.start < span.end
        assert span.written == text[span.start : span.end]
        assert span.spoken.strip()
        rebuilt, done = rebuilt + text[done : span.start] + span.spoken, span.end
    assert spoken == rebuilt + text[done:]
    assert not any(map(str.isdigit, spoken))


@pytest.mark.parametrize(
    "text",
    ["", "Тарас і Т. Г. Шевченко\r\n\tбули  там.", "Вітамін C, CD і промені X.", "І я, і він."],
)
def test_plain_text_has_no_spans(uk, text):
    assert uk.verbalize_spans(text) == []


def test_spans_have_kinds(uk):
    spans = uk.verbalize_spans("З 2 друзями на 5 поверсі о 9:30 за 3 грн у м. Києві в XX ст.")
    kinds = ["cardinal", "ordinal", "time", "amount", "abbreviation", "roman"]
    assert [span.kind for span in spans] == kinds


def test_a_number_too_long_to_name_is_read_by_digits(uk):
    assert uk.verbalize("12" * 5000).split() == ["один", "два"] * 5000
    assert uk.verbalize("1" + "0" * 15) == "один квадрильйон"


def test_own_abbreviations_are_read_again_when_they_change(uk, tmp_path):
    table = tmp_path / "mine.tsv"
    table.write_text("written\tspoken\tuse\nмор. м.\tморська миля\nузв.\tузвіз\tname\n")
    assert uk.verbalize("до 21 мор. м. та узв. Крутий", abbreviations=table).startswith(
        "до двадцяти однієї морської милі та узв"
    )
    assert uk.verbalize("на узв. Боричів", abbreviations=table) == "на узвозі Боричів"
    table.write_text("written\tspoken\nм\tмиля\n")
    os.utime(table, (1, 1))
    assert uk.verbalize("до 2 м", abbreviations=table) == "до двох миль"
    assert uk.verbalize("до 2 м") == "до двох метрів"


@pytest.mark.parametrize(
    ("row", "message"),
    [("м\tмиля\tunits", "unknown use"), ("м\t\tunit", "empty"), ("м\t2 милі\tunit", "digit")],
)
def test_a_mistake_in_the_table_is_named(uk, tmp_path, row, message):
    (table := tmp_path / "mine.tsv").write_text(f"written\tspoken\tuse\n{row}\n")
    with pytest.raises(slovoform.GrammarError, match=message):
        uk.verbalize("5 м", abbreviations=table)


def test_bad_input(uk, paper, tmp_path):
    with pytest.raises(slovoform.InputError, match="string"):
        uk.verbalize(5)
    with pytest.raises(slovoform.InputError, match="absent"):
        uk.verbalize("5", abbreviations=tmp_path / "absent.tsv")
    with pytest.raises(slovoform.InputError, match="no tables"):
        paper.verbalize("5")


def test_the_command_keeps_lines(uk, cli, tmp_path):
    text = "до 5 кг\r\n\n  без чисел\nо 9:30"
    assert cli("verbalize", stdin=text).stdout_bytes.decode() == uk.verbalize(text)
    (source := tmp_path / "in.txt").write_bytes(text.encode())
    cli("verbalize", "-i", source, "-o", tmp_path / "out.json", "--format", "json")
    spans = map(json.loads, (tmp_path / "out.json").read_text().splitlines())
    assert [text[span["start"] : span["end"]] for span in spans] == ["5 кг", "9:30"]


def test_the_command_and_the_example_give_stressed_words(uk, tmp_path):
    def run(*arguments):
        environment = os.environ | {"SLOVOFORM_CACHE": str(tmp_path / "data")}
        command = [sys.executable, *map(str, arguments)]
        return subprocess.run(
            command, input="до 5 кг\n", capture_output=True, text=True, env=environment, check=False
        )

    example = ROOT / "examples" / "text_to_voice.py"
    assert "import stress" in run(example).stderr
    (table := tmp_path / "stress.tsv").write_text("form\nп'яти\u0301\nкілогра\u0301мів\n")
    assert run("-m", "slovoform", "import", "stress", table).returncode == 0
    stressed = "до п'яти\u0301 кілогра\u0301мів\n"
    assert run(example).stdout == run("-m", "slovoform", "verbalize", "--stress").stdout == stressed
