import json
import subprocess
import sys

import pytest

from slovoform.grammar import reader
from support import TOY

PAPER = ("-g", "uk-participles-paper")


def test_a_pipe_gets_tsv(cli):
    lines = cli("analyze", *PAPER, stdin="несеної\r\nxyz\n").stdout.splitlines()
    assert [line.split("\t") for line in lines] == [
        [
            *("несеної", "несеної", "нести", "ADJ"),
            "Aspect=Imp|Case=Gen|Gender=Fem|Number=Sing|VerbForm=Part|Voice=Pass",
            *("нес-ен-ої", "нести", "0.00", "rule"),
        ],
        ["xyz", *"_______", "none"],
    ]


def test_json_has_one_object_a_word(cli):
    (line,) = cli("generate", *PAPER, "нести", "Person=0", "--format", "json").stdout.splitlines()
    (result,) = json.loads(line)["results"]
    assert (result["text"], result["features"]["Person"]) == ("несено", "0")
    assert result["morphemes"][1] == {"text": "ен", "kind": "participle_suffix"}


def test_lines_of_a_file_carry_their_own_features(cli, tmp_path):
    (tmp_path / "in").write_text("нести\tPerson=0\nвести Case=Gen|Gender=Fem\n", encoding="utf-16")
    lines = cli("generate", *PAPER, "-n", 1, "-i", tmp_path / "in").stdout.splitlines()
    assert [line.split("\t")[1] for line in lines] == ["несено", "веденої"]


def test_a_paradigm_is_a_table_in_cell_order(cli):
    table = cli("paradigm", *PAPER, "нести", "--format", "table").stdout
    assert table.index("несений") < table.index("несеного") < table.index("несена")


def test_explain_names_the_constraint(cli):
    assert "blocked by II.4" in cli("explain", *PAPER, "поділити", "Tense=Pres").stdout


def test_compile_then_info(cli, write_grammar, tmp_path):
    assert cli("compile", write_grammar(TOY), "-o", tmp_path / "x.far").exit_code == 0
    info = json.loads(cli("info", tmp_path / "x.far", "--format", "json").stdout)
    assert (info["name"], info["lemmas"], info["format"]) == ("toy", 3, 3)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["generate", *PAPER, "нести", "Case=Gne"], 1, "Did you mean Gen?"),
        (["analyze", *PAPER, "-i", "absent.txt"], 1, "cannot read absent.txt"),
        (["analyze", "-g", __file__, "слово"], 1, "not a FAR archive"),
        (["info", "uk-participles-paper", "--rule", "IV.77"], 1, "Did you mean IV.7?"),
        (["explain", *PAPER, "стіл"], 1, "no morphemes and rules make"),
        (["analyze", "--format", "xml"], 2, "xml"),
    ],
)
def test_errors_go_to_standard_error(cli, arguments, status, message):
    result = cli(*arguments)
    assert (result.exit_code, result.stdout) == (status, "")
    assert message in result.stderr


def test_a_closed_pipe_ends_quietly(paper, tmp_path):
    (tmp_path / "in").write_text("несений\n" * 50_000, encoding="utf-8")
    command = [sys.executable, "-m", "slovoform", "analyze", *PAPER, "-i", tmp_path / "in"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_table_of_stems_with_no_part_of_speech(cli, write_grammar):
    folder = write_grammar(TOY + 'lexicon stem from "stems.tsv"\n', stems="lemma\tform\nox\tox\n")
    with pytest.warns(UserWarning, match="stems.tsv:2: .* no part of speech"):
        reader.read(folder)
    lines = cli("paradigm", "-g", folder, "ox").stdout.splitlines()
    assert [line.split("\t")[1:4] for line in lines] == [["ox", "ox", "X"], ["oxes", "ox", "X"]]
