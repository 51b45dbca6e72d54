"""Doubts, genders, posts and totals in lists. The examples are model-labelled."""

import json

import openpyxl
import pytest

from slovoform.compat import former_facts
from slovoform.io import workbooks
from slovoform.io.tables import Columns


@pytest.fixture
def run(cli, tmp_path):
    """Run a command on a list. Give the new cells of each row below the header, and the report."""

    def run(lines, *arguments):
        (tmp_path / "in.csv").write_text("\n".join(lines), encoding="utf-8")
        result = cli(*arguments, tmp_path / "in.csv")
        assert result.exit_code == 0, result.output
        width = lines[0].count("\t") + 1
        rows = [line.split("\t")[width:] for line in result.stdout.splitlines()[1:]]
        return rows, result.stderr

    return run


def numbered(*cells):
    return ["№\tПІБ", *[f"{number}\t{cell}" for number, cell in enumerate(cells, 1)]]


@pytest.mark.parametrize("command", ["name", "inflect"])
def test_doubts_follow_the_forms_and_are_counted(run, command):
    rows, report = run(numbered("Коваль О. П.", "Франко Іван", "Разом", "—"), command, "Gen")
    assert rows == [
        ["Коваля О. П.", "the gender is open: it may be Коваль О. П."],
        ["Франка Івана", ""],
        ["Разом", "it is no name"],
        ["", "it is no name"],
    ]
    assert "row 4: 'Разом'" in report
    assert report.endswith("Rows inflected: 2. Left empty: 0. Left alone: 2. In doubt: 1.\n")


def test_the_column_can_be_asked_for_or_refused(run):
    assert run(numbered("Франко Іван"), "name", "Gen", "--doubt-column")[0] == [
        ["Франка Івана", ""]
    ]
    rows, report = run(numbered("Бойко О. В."), "name", "Gen", "--no-doubt-column")
    assert rows == [["Бойка О. В."]] and "row 2: 'Бойко О. В.': the gender is open" in report


@pytest.mark.parametrize("command", ["name", "inflect"])
@pytest.mark.parametrize(
    "cell",
    [
        "ВСЬОГО:",
        "Разом по цеху",
        "вакансія",
        "Відділ кадрів",
        "ВІДДІЛ ЗБУТУ",
        "Бухгалтерія",
        "водій",
    ],
)
def test_a_cell_that_is_no_name_is_left_alone(run, command, cell):
    rows, _ = run(numbered("Франко Іван", "Мороз Надія", cell), command, "Dat")
    assert rows[1:] == [["Мороз Надії", ""], [cell, "it is no name"]]


def test_inflect_takes_people_among_firms(run):
    rows, _ = run(numbered("Франко Іван", "міська рада"), "inflect", "Gen")
    assert rows == [["Франка Івана"], ["міської ради"]]


def test_a_cell_past_the_limit_does_not_stop_the_list(run):
    rows, _ = run(numbered("Франко Іван", "Мороз Надія", "а" * 2000, "Іван Мазепа"), "name", "Gen")
    assert rows[-1][0] == "Івана Мазепи"


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_the_words_for_genders(run, language):
    men = ["ч", "Ч", "м", "M", "чол.", "Чоловіча", "МУЖСКОЙ", "male", "Masc"]
    women = ["ж", "Ж", "f", "жін.", "Жінка", "женский", "Female"]
    lines = ["ПІБ\tСтать", *[f"Ткач О. П.\t{word}" for word in men + women]]
    rows, _ = run(lines, "name", "Dat", "-g", language, "--gender-column", "стать")
    assert rows == [["Ткачу О. П."]] * len(men) + [["Ткач О. П."]] * len(women)


def test_older_archives_get_the_words_for_genders():
    rows = former_facts.rows("name-words", Columns(["role", "words"], optional=["gender"]))
    genders = {
        row.cells["gender"]: row.words("words") for row in rows if row.cells["role"] == "gender"
    }
    assert {"ч", "м", "m"} <= set(genders["Masc"]) and {"ж", "f"} <= set(genders["Fem"])


@pytest.mark.parametrize("command", ["name", "inflect"])
def test_genders_that_are_missing_unreadable_or_unlikely(run, command):
    lines = ["ПІБ\tСтать", "Ткач О. П.\t", "Франко Іван\tх", "Франко Тарас\tж"]
    rows, report = run(lines, command, "Gen", "--gender-column", 2)
    assert "gender is open" in rows[0][1]
    assert rows[1] == ["Франка Івана", "the gender 'х' cannot be read"]
    assert "other gender" in rows[2][1]
    assert "row 3: 'Франко Іван': the gender 'х' cannot be read" in report


@pytest.mark.parametrize(
    ("column", "message"), [("Стат", "стать"), (3, "no column 3"), (1, "the one to inflect")]
)
def test_a_wrong_gender_column(cli, column, message):
    result = cli("name", "Gen", "-c", 1, "--gender-column", column, stdin="ПІБ;Стать\nТкач;ж\n")
    assert result.exit_code == 1 and message in result.stderr


@pytest.mark.parametrize("command", ["name", "inflect"])
def test_posts_beside_names(run, command):
    lines = [
        "Посада\tПрізвище\tІм'я\tСтать",
        "начальник відділу кадрів\tКоваль\tОлена\tж",
        "Кухар\tЗаєць\tІван\tч",
    ]
    rows, _ = run(lines, command, "Gen", "-c", "Посада")
    assert rows == [["начальника відділу кадрів"], ["Кухаря"]]
    rows, _ = run(lines, command, "Gen", "-c", 1, "-c", 2, "-c", 3, "--gender-column", 4)
    assert rows == [["начальника відділу кадрів Коваль Олени"], ["Кухаря Зайця Івана"]]
    rows, _ = run(lines, command, "Gen", "-c", 2, "-c", 3, "-c", 1)
    assert rows[0] == ["Коваль Олени начальника відділу кадрів"]


def test_a_post_and_a_name_in_one_cell(cli, run):
    cell = "начальник відділу кадрів Коваль Олена"
    expected = "начальника відділу кадрів Коваль Олени"
    assert run(numbered(cell), "name", "Gen")[0] == [[expected]]
    assert cli("name", "Gen", cell).stdout.split("\t")[1] == expected


def test_a_total_among_words(cli, run):
    rows, _ = run(numbered("вакансія", "Разом"), "inflect", "Dat", "-c", 2)
    assert [row[0] for row in rows] == ["вакансії", "Разом"]
    assert "Skipped 'Всього'" in cli("inflect", "Dat", stdin="книга\nВсього\n").stderr
    assert cli("inflect", "Dat", "Всього").stderr.count("Skipped") == 0


def test_a_workbook_gets_both_columns_after_merged_cells(cli, tmp_path):
    book = openpyxl.Workbook()
    for row in ["Список"], ["№", "ПІБ"], [1, "Бойко О. В."], [2, "Франко Іван"]:
        book.active.append(row)
    book.active.merge_cells("A1:C1")
    book.save(tmp_path / "in.xlsx")
    result = cli("name", "Gen", tmp_path / "in.xlsx", "-c", "ПІБ", "-o", tmp_path / "out.xlsx")
    assert "In doubt: 1." in result.stderr
    assert [row[3:] for row in workbooks.read_rows(tmp_path / "out.xlsx")[1:]] == [
        ["ПІБ (Gen)", "ПІБ (Gen): doubt"],
        ["Бойка О. В.", "the gender is open: it may be Бойко О. В."],
        ["Франка Івана"],
    ]


def test_a_plain_list_keeps_its_columns(cli):
    lines = "Бойко О. В.\nФранко Іван\nРазом\nБухгалтерія\n"
    result = cli("name", "Gen", "-n", 1, stdin=lines)
    rows = [line.split("\t") for line in result.stdout.splitlines()]
    assert [row[1] for row in rows[:3]] == ["Бойка О. В.", "Франка Івана", "_"]
    assert {len(row) for row in rows} == {9}
    assert "Check 'Бойко О. В.': the gender is open" in result.stderr
    assert "Check 'Бухгалтерія': it is a common word" in result.stderr
    assert result.stderr.endswith("Items inflected: 3. Skipped: 1. In doubt: 2.\n")


def test_a_plain_list_with_the_column(cli):
    arguments = ["name", "Gen", "-n", 1, "--doubt-column", "Бойко О. В.", "Франко Іван"]
    cells = [line.split("\t")[9] for line in cli(*arguments).stdout.splitlines()]
    assert cells == ["the gender is open: it may be Бойко О. В.", "_"]
    lines = cli(*arguments, "--format", "json").stdout.splitlines()
    assert [json.loads(line)["doubt"] for line in lines] == [cells[0], None]


def test_a_name_in_another_language_points_to_the_grammar(run):
    _, report = run(numbered("Франко Іван", "Мороз Надія", "Рыбак Анна"), "name", "Gen")
    assert "uk has no letter ы. Is --grammar the right one?" in report
