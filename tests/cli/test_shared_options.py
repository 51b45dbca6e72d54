"""All commands take -g, -o and --format, and files among their arguments."""

import json
import shutil

import click
import pytest

from slovoform.cli import commands, shared_options
from slovoform.cli.declarations import TextFilter
from support import TOY

PAPER = "uk-participles-paper"


def leaves(group, prefix=""):
    for name, command in group.commands.items():
        if isinstance(command, click.Group):
            yield from leaves(command, f"{name} ")
        else:
            yield pytest.param(command, id=prefix + name)


def cells(result, column):
    return [line.split("\t")[column] for line in result.stdout.splitlines()]


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("command", list(leaves(commands)))
def test_every_command_has_each_option_once(command):
    flags = [flag for param in command.params for flag in param.opts]
    assert [flags.count(f) for f in ("-g", "--grammar", "-o", "--output", "--format")] == [1] * 5
    assert "-i" not in flags or any(param.nargs == -1 for param in command.params)


@pytest.mark.parametrize(
    "line",
    [
        "analyze cats",
        "generate cat",
        "paradigm cat",
        "explain foxes",
        "info",
        "classes",
        "annotate cats",
    ],
)
def test_a_file_gets_what_would_be_printed(line, cli, write_grammar, tmp_path):
    arguments = *line.split(), "-g", write_grammar(TOY), "--format", "json"
    printed = cli(*arguments).stdout
    assert json.loads(printed.splitlines()[0])
    assert cli(*arguments, "-o", "out").stdout == ""
    assert (tmp_path / "out").read_text(encoding="utf-8") == printed


def test_the_grammar_is_an_argument_or_an_option(cli, store):
    assert cli("info", "-g", PAPER).stdout == cli("info", PAPER).stdout != ""
    assert cli("info", PAPER, "-g", "ru").exit_code == 2
    assert cells(cli("lexicon", "words", "mu", "-g", store), 1) == ["lemma", "mud"]
    added = cli("lexicon", "add", "-g", store, "rat", "--like", "cat", "--format", "json")
    assert json.loads(added.stdout)["lemma"] == "rat"
    assert (
        cli("lexicon", "delete", store, "rat", "--format", "json").stdout == '{"deleted": "rat"}\n'
    )


def test_commands_that_write_a_file_say_what_they_wrote(cli, write_grammar):
    folder = write_grammar(TOY)
    assert cli("compile", "-g", folder, "--format", "json").stdout == '{"written": "toy.far"}\n'
    assert (
        json.loads(cli("wheel", "-g", folder, "--format", "json").stdout)["written"][-4:] == ".whl"
    )
    assert cli("export", "-g", folder, "-o", "toy.att").exit_code == 0


def test_the_report_of_a_failed_test_is_written(cli, write_grammar, tmp_path):
    folder = write_grammar(TOY + "    fox [Number=Plur] gives foxs\n")
    assert cli("test", "-g", folder, "--format", "json", "-o", "report").exit_code == 1
    assert json.loads((tmp_path / "report").read_text())["outcome"] == "failed"


def test_running_text_as_json(capsys):
    command = shared_options.added_to(TextFilter("echo", callback=lambda: print("а\nб", end="")))
    command(["--format", "json"], standalone_mode=False)
    assert capsys.readouterr().out == '{"text": "а"}\n{"text": "б"}\n'


@pytest.mark.parametrize("command", ["analyze", "generate", "paradigm", "explain", "annotate"])
def test_a_file_is_an_argument_and_is_never_overwritten(command, cli, write_grammar, tmp_path):
    start = command, "-g", write_grammar(TOY)
    (tmp_path / "in.txt").write_text("fox\n")
    assert cli(*start, "in.txt").stdout == cli(*start, "-i", "in.txt").stdout != ""
    for source in (["in.txt"], ["-i", "in.txt"]):
        assert "is the input itself" in cli(*start, *source, "-o", tmp_path / "in.txt").stderr
    assert (tmp_path / "in.txt").read_text() == "fox\n"


def test_a_word_is_not_taken_for_a_file(cli, toy_far, tmp_path):
    (tmp_path / "cats").write_text("fox\n")
    result = cli("analyze", "-g", toy_far, "cats")
    assert (cells(result, 2), "./cats" in result.stderr) == (["cat"], True)
    assert "cannot read absent.txt" in cli("annotate", "-g", toy_far, "absent.txt").stderr
    assert "is the input" in cli("analyze", "-g", toy_far, "cats", "-o", toy_far).stderr


def test_bare_feature_values(cli, uk):
    assert cells(cli("generate", "-n", 1, "кіт", "Gen"), 1) == ["кота"]
    assert cells(cli("generate", "-n", 1, "кіт", "-f", "Gen Plur"), 1) == ["котів"]
    lines = "кіт\tDat Plur\nкіт,Ins\nкіт;Case=Gen\n"
    assert cells(cli("generate", "-n", 1, stdin=lines), 1) == ["котам", "котом", "кота"]
    assert set(cells(cli("analyze", "мати", "VERB"), 3)) == {"VERB"}
    assert "Mood=Imp or Aspect=Imp" in cli("generate", "писати", "Imp").stderr
    assert "use generate" in cli("paradigm", "кіт", "Gen").stderr


def test_a_value_that_is_a_word_stays_a_word(cli, write_grammar):
    folder = write_grammar(TOY.replace("mud ", "sing "))
    assert cells(cli("generate", "-g", folder, "cat", "Sing", "Plur"), 1) == ["cats", "_"]


def test_grammars_lists_bundled_imported_and_cached(cli, write_grammar, tmp_path, monkeypatch):
    def listed():
        rows = map(json.loads, cli("grammars", "--format", "json").stdout.splitlines())
        return {row["name"]: (row["kind"], row["state"]) for row in rows}

    monkeypatch.setenv("SLOVOFORM_CACHE", str(tmp_path / "cache"))
    (tmp_path / "rows.tsv").write_text("Haus\tHauses\tN;GEN;SG\nHaus\tHaus\tN;NOM;SG\n")
    cli("import", "unimorph", "rows.tsv", "-g", "german")
    assert listed()["german"] == ("imported", "not compiled")
    assert cells(cli("generate", "-g", "german", "Haus", "GEN", "SG"), 1) == ["Hauses"]
    cli("info", write_grammar(TOY))
    found = listed()
    assert (found["german"], found["toy"]) == (("imported", "cached"), ("cached", "cached"))
    assert found[PAPER] == ("bundled", "not compiled")
    shutil.rmtree("german")
    assert listed()["german"][0] == "cached"
