import json
import zipfile

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Font

from slovoform.io import workbooks


def forms(result):
    assert result.exit_code == 0, result.output
    return [line.split("\t")[1] for line in result.stdout.splitlines()]


@pytest.mark.parametrize(
    ("arguments", "stdin", "expected"),
    [
        (["number", 21, "Ins", "Fem"], None, ["двадцятьма однією"]),
        (["number", "-2.5", "-g", "ru"], None, ["минус две целых пять десятых"]),
        (["number", "Ord|Case=Loc"], "3\n1 000 Gender=Fem\n", ["третьому", "тисячній"]),
        (["number", 4, "-f", "sets"], None, ["четверо"]),
        (["number"], "x\n2\n", ["_", "два"]),
        (["inflect", "котами", "Dat"], None, ["котам"]),
        (["inflect", "Gen,Plur"], "кіт\nкнига\n", ["котів", "книг"]),
        (["agree", "кіт", 1, 2, -5], None, ["кіт", "коти", "котів"]),
        (["agree", "Ins"], "5 кіт\nкнига\t21\n1 000 книга\n", ["котами", "книгою", "книг"]),
        (["agree", 5], "кіт\n", ["котів"]),
    ],
)
def test_items(cli, arguments, stdin, expected):
    assert forms(cli(*arguments, "-n", 1, stdin=stdin)) == expected


def test_phrases(cli):
    assert forms(cli("inflect", "атомної бомби", "Dat"))[0] == "атомній бомбі"
    assert forms(cli("agree", 5, "робочий день"))[0] == "робочих днів"


def test_names(cli):
    assert forms(cli("name", "Шевченко Тарас", "Gen"))[0] == "Шевченка Тараса"


@pytest.mark.parametrize(
    ("text", "arguments", "expected"),
    [
        (
            "Посада,ПІБ\nводій,Франко Іван\n",
            [],
            "Посада,ПІБ,ПІБ (Gen)\nводій,Франко Іван,Франка Івана\n",
        ),
        ("Франко Іван\n", [], "Франко Іван,Франка Івана\n"),
        ("А,Б\nІван,Франко\n", ["-c", "Б", "-c", "А"], "А,Б,Б А (Gen)\nІван,Франко,Франка Івана\n"),
    ],
)
def test_a_list_of_names(cli, tmp_path, text, arguments, expected):
    (tmp_path / "in.csv").write_text(text, encoding="utf-8")
    assert cli("name", "Gen", tmp_path / "in.csv", *arguments).stdout == expected


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["inflect", "кіт"], 2, "name the form"),
        (["inflect", "кіт", "Imp"], 1, "Mood=Imp or Aspect=Imp"),
        (["inflect", "кіт", "Case=Gne"], 1, "Gen"),
        (["inflect", "Gen", "absent.csv"], 1, "cannot read"),
        (["number", "п'ять"], 1, "not a number"),
        (["number", 5, "--ordinal"], 2, "--ordinal"),
        (["agree", "кіт"], 1, "give a number"),
    ],
)
def test_mistakes(cli, arguments, status, message):
    result = cli(*arguments)
    assert result.exit_code == status and message in result.stderr


def test_output_to_a_file(cli, tmp_path):
    assert cli("number", 7, "--format", "json", "-o", tmp_path / "out").stdout == ""
    assert json.loads((tmp_path / "out").read_bytes())["results"][0]["text"] == "сім"


@pytest.mark.parametrize("name", ["in.csv", "in.txt"])
def test_the_input_is_not_overwritten(cli, tmp_path, name):
    (source := tmp_path / name).write_bytes(data := "слово\nкіт\n".encode())
    (link := tmp_path / "link").symlink_to(source)
    for target in source, link:
        assert "input itself" in cli("inflect", "Gen", "-i", source, "-o", target).stderr
    assert source.read_bytes() == data


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1251", "utf-16", "utf-16-be"])
@pytest.mark.parametrize(("delimiter", "end"), [(";", "\r\n"), (",", "\n"), ("\t", "\r")])
def test_a_csv_file_keeps_its_bytes(cli, tmp_path, encoding, delimiter, end):
    rows = [
        ("Список", ""),
        ("№|Посада|Примітка", "|Посада (Dat)"),
        ('007|"лікарка"|"два\nрядки, ""так"""', '|"лікарці"'),
        ("", ""),
        ("2|=1+1|=A1", "|"),
        ("3| школа ", "||школі"),
    ]

    def saved(lines):
        return end.join(lines).replace("|", delimiter).encode(encoding)

    (source := tmp_path / "in.csv").write_bytes(saved(row for row, _ in rows))
    result = cli("inflect", "Dat", source, "-c", "посада", "-o", tmp_path / "out.csv")
    assert result.exit_code == 0 and "row 5: '=1+1'" in result.stderr
    assert (tmp_path / "out.csv").read_bytes() == saved(row + new for row, new in rows)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("слово\nкнига\n1, 2\n", "слово;слово (Gen)\nкнига;книги\n1, 2;\n"),
        ("слово,,\nкнига,1,2\n", "слово,,,слово (Gen)\nкнига,1,2,книги\n"),
        ("Список\n№;слово\n1;книга", "Список\n№;слово;слово (Gen)\n1;книга;книги"),
    ],
)
def test_the_header_and_the_column_are_found(cli, tmp_path, text, expected):
    (tmp_path / "in.csv").write_text(text, encoding="utf-8")
    assert cli("inflect", "Gen", tmp_path / "in.csv").stdout == expected


def test_a_piped_list_and_a_title_like_a_formula(cli):
    result = cli("inflect", "Gen", "-c", 2, "--title", "=x", stdin="a;b\n1;книга\n")
    assert result.stdout == "a;b;'=x\n1;книга;книги\n"


@pytest.mark.parametrize(
    ("name", "text", "arguments", "message"),
    [
        ("in.csv", "а,б\nкіт,пес\n", [], "1 (а), 2 (б)"),
        ("in.csv", "а,б\nкіт,пес\n", ["-c", 3], "no column 3"),
        ("in.csv", "слово\nкіт\n", ["-c", "слова"], "слово"),
        ("in.csv", 'а\n"кіт\nпес\n', [], ":2: a quotation mark"),
        ("in.csv", "", [], "is empty"),
        ("in.ods", "кіт", [], "Save it as .xlsx"),
        ("in.xlsx", "кіт", [], "not a sound xlsx"),
    ],
)
def test_lists_that_cannot_be_used(cli, tmp_path, name, text, arguments, message):
    (tmp_path / name).write_text(text, encoding="utf-8")
    result = cli("inflect", "Gen", tmp_path / name, *arguments)
    assert result.exit_code == 1 and message in result.stderr


def test_a_workbook_keeps_all_else(cli, tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Штат")
    for row in ["Посада", "Сума"], ["лікарка", 2.0], [], ["=текст", "=B2*2"], ["школа"]:
        sheet.append(row)
    sheet["A4"].data_type = "s"
    sheet["A2"].font = sheet["C2"].font = sheet["F2"].font = Font(bold=True)
    (chart := BarChart()).add_data(Reference(sheet, 2, 2, 2, 4))
    sheet.add_chart(chart, "H1")
    book.save(source := tmp_path / "in.xlsx")
    target = tmp_path / "out.xlsx"
    result = cli(
        "inflect", "Dat", source, "--sheet", "Штат", "-c", 1, "--title", "=Кому", "-o", target
    )
    assert result.exit_code == 0 and "row 4" in result.stderr
    assert workbooks.read_rows(target, "Штат") == [
        ["Посада", "Сума", "=Кому"],
        ["лікарка", "2", "лікарці"],
        [],
        ["=текст", "=B2*2"],
        ["школа", "", "школі"],
    ]
    written = openpyxl.load_workbook(target)["Штат"]
    assert [written[cell].data_type for cell in ("C1", "A4", "B4")] == ["s", "s", "f"]
    assert written["C2"].font.bold and written["F2"].font.bold
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target) as new:
        changed = [part for part in old.namelist() if old.read(part) != new.read(part)]
    assert changed == ["xl/worksheets/sheet2.xml"]
    assert "Штат" in cli("inflect", "Dat", source, "--sheet", "Штаб", "-o", target).stderr
    assert cli("inflect", "Dat", source).exit_code == 2
