"""Word lists, markup, workbooks and code pages are read for what they hold."""

import json

import openpyxl
import pytest

import slovoform
from slovoform.grammar.paradigms import read_tables
from slovoform.io import files, markup
from slovoform.io.word_lists import WordList
from slovoform.store import transfer
from support import NOUN_ROWS, NOUNS, table

LISTS = [
    "кіт, пес, м'ясо.",
    "кіт,пес;м'ясо",
    "кіт;5\nпес;12\nм'ясо;1",
    "кіт\t5\t0,25\nпес\t1\t2.5%\nм'ясо\t3\t1",
    '"кіт","5"\n"пес","12"\n"м\'ясо","1"',
    "   5 кіт\n  12 пес\n   1 м'ясо",
    "кіт 5\nпес (12)\nм'ясо — 1",
    "1. кіт\n2) пес\n3.м'ясо",
    "1,кіт,5\n2,пес,12\n3,м'ясо,1",
    "- кіт;\n* пес;\n• м'ясо.",
    "а) кіт,\nб) пес,\n1.2. м'ясо",
    "«кіт»\n'пес'\n“м'ясо”",
    "['кіт', 'пес', \"м'ясо\"]",
]


def first_column(result):
    return list(dict.fromkeys(line.split("\t")[0] for line in result.stdout.splitlines()))


@pytest.mark.parametrize("text", LISTS)
def test_a_list_gives_its_words(text):
    listed = WordList()
    assert listed.words(text + "\n") == listed.items(text + "\n") == ["кіт", "пес", "м'ясо"]


def test_tokens_phrases_and_words_with_their_own_signs_stay():
    listed = WordList({"etc.", "a,b"}.__contains__)
    tokens = "3,14 , 24.08.1991 1990-го ... Ту-154 т.д https://a.b/c,d dogs' etc. a,b 5 -ння"
    assert listed.words(tokens.replace(" ", "\n")) == tokens.split()
    assert listed.words("маю 5 котів , так\n") == ["маю", "5", "котів", ",", "так"]
    assert listed.items("1. робочий день;5\nфірма «Зоря»\n") == ["робочий день", "фірма «Зоря»"]


@pytest.mark.parametrize("hyphen", ["-", "\u2010", "\u2011", "¬"])
def test_any_hyphen_may_break_a_word(hyphen, cli, uk):
    assert first_column(cli("analyze", stdin=f"ми роз{hyphen}\nмовляли\n")) == ["ми", "розмовляли"]


@pytest.mark.parametrize("command", ["analyze", "generate", "paradigm", "derive", "inflect Gen"])
def test_commands_read_such_lists(command, cli, uk):
    result = cli(*command.split(), stdin="1. кіт,\nкнига;5\n")
    assert first_column(result) == ["кіт", "книга"]


def test_arguments_and_verbatim_lists_stay_as_typed(cli, uk):
    assert first_column(cli("analyze", "кіт,")) == ["кіт,"]
    assert first_column(cli("analyze", "--verbatim", stdin="1. кіт,\n")) == ["1.", "кіт,"]


def test_a_lexicon_may_be_a_list_with_counts(tmp_path):
    (tmp_path / "words.txt").write_text("1. кіт;5\n2. пес;12\n", encoding="utf-8")
    assert [entry.lemma for entry in read_tables([tmp_path / "words.txt"])] == ["кіт", "пес"]


MARKDOWN = """---
title: Сховане
---
# Коти

Це **жир**ний і _курсивний_ [кіт](https://example.org/a_(кіт) "кіт") кіт[^1],
~~пес~~ ![фото](a.png) `код` м&#39;ясо \\* <b>хліб</b>.

```
сховане
```

1. 1 рік
> - [x] день

| ніч | ніч |
| --- | --- |

<p>ранок</p>
"""
HTML = """<!DOCTYPE html><title>Коти</title><style>p {}</style><!-- сховане -->
<p class="a">Це <b>жир</b>ний і <i>курсивний</i> <a href="кіт">кіт</a>&nbsp;кіт,
пес <![if x]>код м&#39;ясо * хліб.<script>var сховане = "<p>";</script>
<ul><li>1 рік<li>день</ul><table><tr><td>ніч</td><td>ніч</table>ранок"""
SENTENCES = ["Коти", "Це жирний і курсивний кіт кіт, пес код м'ясо * хліб."]
SENTENCES += ["1 рік", "день", "ніч", "ніч", "ранок"]


@pytest.mark.parametrize("ends", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("name", "text"), [("a.md", MARKDOWN), ("a.txt", HTML)], ids=["md", "html"]
)
def test_markup_is_read_as_its_text_with_true_offsets(name, text, ends, cli, uk, tmp_path):
    text = text.replace("\n", ends)
    (tmp_path / name).write_bytes(text.encode())
    lines = cli("annotate", tmp_path / name, "--format", "json").stdout.splitlines()
    sentences = list(map(json.loads, lines))
    assert [sentence["text"] for sentence in sentences] == SENTENCES
    tokens = [token for sentence in sentences for token in sentence["tokens"]]
    spelt = {t["form"]: own for t in tokens if (own := text[t["start"] : t["end"]]) != t["form"]}
    assert spelt.keys() == {"жирний", "м'ясо"} | ({"*"} if name == "a.md" else set())
    assert spelt["м'ясо"] == "м&#39;ясо"
    assert text[tokens[6]["end"]] in "[,"  # The second кіт is not the one in the link.
    assert first_column(cli("analyze", tmp_path / name))[:4] == ["Коти", "Це", "жирний", "і"]


def test_an_option_names_the_markup(cli, uk):
    assert "# text = кіт\n" in cli("annotate", "--from", "markdown", stdin="_кіт_").stdout
    assert first_column(cli("analyze", "--from", "html", stdin="<b>кіт</b>")) == ["кіт"]
    assert markup.read("AT&T &laquo;a&raquo", "html").text.strip() == "AT&T «a»"


@pytest.mark.parametrize("encoding", ["mac-cyrillic", "cp1251"])
@pytest.mark.parametrize(
    "text",
    [
        "коти пили молоко у дворі",
        "моя земля дорогая",
        "вона читає книгу",
        "мої коти сплять",
        "Вона сказала: «Добрий день» — і пішла",
        "ґанок і ґрунт біля хати",
    ],
)
def test_mac_cyrillic_is_told_from_windows(text, encoding, tmp_path):
    (tmp_path / "in").write_bytes(text.encode(encoding))
    assert files.read_lines(tmp_path / "in") == [text]


def test_a_page_declares_its_encoding_and_a_doubtful_one_is_refused(tmp_path):
    (tmp_path / "in").write_bytes('<meta charset="KOI8-U">наш кіт'.encode("koi8-u"))
    assert files.read_lines(tmp_path / "in")[0].endswith("кіт")
    (tmp_path / "in").write_bytes(
        "синього неба ріг".encode("mac-cyrillic").replace(b"\xe3", b"\xe2")
    )
    with pytest.raises(slovoform.InputError, match="mac-cyrillic"):
        files.read_lines(tmp_path / "in")


def workbook(path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def test_a_workbook_is_a_table_or_a_word_list(cli, uk, tmp_path):
    rows = (
        ["Мої слова"],
        [],
        ["Lemma", "like", "weight", "note"],
        ["зюзька", "донька", 2.5, 'a\n"b"'],
    )
    own = workbook(tmp_path / "own.xlsx", *rows)
    assert [(e.lemma, e.like, e.weight) for e in read_tables([own])] == [("зюзька", "донька", 2.5)]
    words = workbook(tmp_path / "words.xlsx", ["зюзьці", 5], ["котами", 7])
    lines = cli("analyze", "-n", 1, "--lexicon", own, words).stdout.splitlines()
    assert [line.split("\t")[2] for line in lines] == ["зюзька", "кіт"]


def test_a_grammar_and_its_store_may_name_a_workbook(write_grammar, tmp_path):
    folder = write_grammar(NOUNS.replace("words.tsv", "words.xlsx"))
    workbook(folder / "words.xlsx", *(row.split("\t") for row in table(*NOUN_ROWS).splitlines()))
    transfer.create(folder, tmp_path / "nouns.db")
    assert slovoform.load(tmp_path / "nouns.db").analyze("dotz", guess=False)[0].lemma == "dot"


@pytest.mark.parametrize(
    ("start", "advice"),
    [(b"%PDF-1.7\n", "pdftotext"), (b"PK\3\4\0", ".docx"), (b"\xd0\xcf\x11\xe0\0", "as .xlsx")],
)
def test_other_documents_are_named(start, advice, tmp_path):
    (tmp_path / "in").write_bytes(start)
    with pytest.raises(slovoform.InputError, match=advice):
        files.read_lines(tmp_path / "in")
