import contextlib
import shutil
import sqlite3
import subprocess
import sys

import pytest

import slovoform
from slovoform.store import words
from slovoform.store.database import Store
from support import table, texts


def column(result, number=1):
    assert result.exit_code == 0, result.stderr
    return [line.split("\t")[number] for line in result.stdout.splitlines()[1:]]


def sql(path, query):
    with contextlib.closing(sqlite3.connect(path)) as db, db:
        return db.execute(query).fetchall()


def class_of(store, lemma):
    return sql(store, f"SELECT class_id FROM words WHERE lemma = '{lemma}'")[0][0]


def test_a_store_compiles_alone_to_the_same_archive(nouns, store, cli, tmp_path):
    slovoform.compile(nouns, tmp_path / "a.far")
    shutil.rmtree(nouns)
    assert cli("lexicon", "compile", store, "-o", tmp_path / "b.far").exit_code == 0
    assert (tmp_path / "a.far").read_bytes() == (tmp_path / "b.far").read_bytes()


def test_plain_sql_reads_and_writes(store, cli):
    assert sql(store, "SELECT lemma, pos, features FROM forms WHERE form = 'mudu'") == [
        ("mud", "NOUN", "Case=Gen|Number=Sing")
    ]
    assert sql(store, "SELECT lemma, stress FROM words WHERE stress != ''") == [("cat", "a")]
    with_scheme = {number for (number,) in sql(store, "SELECT class_id FROM class_schemes")}
    assert with_scheme == {class_of(store, "cat"), class_of(store, "pat")}
    sql(store, f"INSERT INTO words (lemma, class_id) VALUES ('cat', {class_of(store, 'mud')})")
    sql(store, "UPDATE words SET lemma = 'bud' WHERE lemma = 'mud'")
    assert column(cli("lexicon", "words", store, "-n", 1)) == ["bud"]
    assert column(cli("lexicon", "words", store, "--homonyms")) == ["cat", "cat", "dot", "dot"]
    with pytest.raises(sqlite3.IntegrityError, match="in use"):
        sql(store, "DELETE FROM paradigm_classes")


@pytest.mark.parametrize(
    ("arguments", "lemmas"),
    [
        ([], "cat çot dot dot mud Pat"),
        (["--reverse"], "mud cat Pat çot dot dot"),
        (["ot", "--reverse", "--pos", "NOUN"], "çot dot"),
        (["C"], "cat"),
        (["--proper"], "Pat"),
        (["zzz"], ""),
    ],
)
def test_the_register(store, cli, arguments, lemmas):
    assert column(cli("lexicon", "words", store, *arguments)) == lemmas.split()


def test_words_are_added_edited_and_deleted(store, cli):
    assert column(cli("lexicon", "suggest", store, "rat"))[0] == "cat"
    assert column(cli("lexicon", "add", store, "rat", "bat", "--like", "cat")) == ["rat", "bat"]
    cli("lexicon", "edit", store, "bat", "--lemma", "bud", "--like", "mud", "--weight", "2,5")
    cli("lexicon", "delete", store, "cat")
    edited = slovoform.load(store)
    assert edited.lemmatize_many(["rats", "budu", "cats"], guess=False) == ["rat", "bud", "cats"]
    assert edited.analyze("bud")[0].weight == 2.5


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["add", "rat", "cat", "--like", "cat"], "already"),
        (["add", "rat", "--class", 99], "no class 99"),
        (["add", "rat", "--class", 10**30], "that large"),
        (["add", "r\tat", "--like", "cat"], "control character"),
        (["add", "rat", "--like", "cat", "--weight", "nan"], "not a weight"),
        (["delete", "cat", "dot"], "several words"),
        (["delete-class", 1], "in use by 3 words"),
        (["edit-class", 1, "--lemma", "*at"], "does not fit"),
        (["edit-class", 1, "--features", "Cas=Nom"], "Did you mean Case"),
    ],
)
def test_a_refused_edit_changes_nothing(store, cli, arguments, message):
    before = store.read_bytes()
    result = cli("lexicon", arguments[0], store, *arguments[1:])
    assert (result.exit_code, message in result.stderr) == (1, True), result.stderr
    assert store.read_bytes() == before


def test_classes_are_added_edited_and_deleted(store, cli, tmp_path):
    forms = tmp_path / "forms.tsv"
    forms.write_text(table("features  form", "Number=Sing  *a", "Number=Plur  ge*ae"))
    arguments = "--pos", "NOUN", "--lemma", "*a", "--forms", forms
    number = cli("lexicon", "add-class", store, *arguments).stdout.strip()
    assert cli("lexicon", "add-class", store, *arguments).stdout.strip() == number
    cli("lexicon", "add", store, "rosa", "--class", number)
    forms.write_text(cli("lexicon", "show-class", store, number).stdout.replace("*ae", "*as"))
    cli("lexicon", "edit-class", store, number, "--forms", forms)
    assert texts(slovoform.load(store).paradigm("rosa")) == ["rosa", "gerosas"]
    cli("lexicon", "delete", store, "rosa")
    assert cli("lexicon", "delete-class", store, number).exit_code == 0
    assert cli("lexicon", "show-class", store, number).exit_code == 1


def test_tables_lose_nothing_and_hold_no_formulas(store, cli, tmp_path):
    odd = ["=1+1", "'); drop table words; --", '"q', "#x", "'=x", "a b"]
    cli("lexicon", "add", store, "--like", "cat", "--base", "@y", "--weight", "0.1", "--", *odd)
    cli("lexicon", "export", store, "-o", tmp_path / "tables")
    assert cli("lexicon", "import", tmp_path / "tables", "-o", tmp_path / "new.db").exit_code == 0
    names = [name for (name,) in sql(store, "SELECT name FROM sqlite_schema WHERE type = 'table'")]
    for name in names:
        assert sql(tmp_path / "new.db", f"SELECT * FROM {name}") == sql(
            store, f"SELECT * FROM {name}"
        )
    written = (tmp_path / "tables" / "words.tsv").read_text() + cli(
        "lexicon", "stems", store
    ).stdout
    assert "'=1+1" in written
    assert not [
        cell for cell in written.replace("\n", "\t").split("\t") if cell.startswith(("=", "@"))
    ]


def test_mistakes_in_tables_are_all_named(store, cli, tmp_path):
    cli("lexicon", "export", store, "-o", tmp_path / "tables")
    with (tmp_path / "tables" / "words.tsv").open("a") as stream:
        stream.write("rat\t99\nbat\tone\nhat\t1\n")
    result = cli("lexicon", "import", tmp_path / "tables", "-o", tmp_path / "new.db")
    assert all(text in result.stderr for text in ("words.tsv:8", "words.tsv:9", "2 mistakes"))
    assert not list(tmp_path.glob("*new.db*"))


def test_measures(store, cli):
    def rows(name):
        return cli("lexicon", "measures", store, name, "--pos", "NOUN").stdout.splitlines()[1:]

    assert rows("parts") == ["NOUN\t4\t4\t2\t1\t1"]
    assert rows("defects") == ["NOUN\td1\t3–4\t1\t1\tmud"]
    assert rows("variants") == ["NOUN\tv1\td1\t<2,2>\t3\t1\t1\tmud"]
    assert rows("cells")[1] == "NOUN\t2\tCase=Gen|Number=Sing"


def test_other_files_are_refused_and_kept(store, cli, nouns, tmp_path):
    sql(tmp_path / "other.db", "CREATE TABLE words (x)")
    assert "not a slovoform store" in cli("lexicon", "words", tmp_path / "other.db").stderr
    assert "not a database" in cli("lexicon", "words", nouns / "words.tsv").stderr
    assert "exists already" in cli("lexicon", "create", nouns, "-o", store).stderr
    assert "is the input" in cli("compile", store, "-o", store).stderr
    sql(store, "UPDATE sources SET path = '../out.tsv' WHERE path LIKE '%.tsv'")
    assert "damaged" in cli("compile", store, "-o", tmp_path / "x.far").stderr
    sql(store, "PRAGMA user_version = 3")
    assert "format 3" in cli("lexicon", "words", store).stderr


EDITOR = """
import itertools, sys
from slovoform.store import words
from slovoform.store.database import Store
for number in itertools.count():
    with Store(sys.argv[1]) as store, store.transaction():
        for half in "ab":
            words.add(store, {"lemma": f"{sys.argv[2]}{number}{half}", "class_id": 1})
    print(f"{sys.argv[2]}{number}", flush=True)
"""


def test_two_editors_and_a_kill_lose_nothing_acknowledged(store):
    acknowledged = []
    for names in ("wx", "yz"):
        commands = ([sys.executable, "-c", EDITOR, store, name] for name in names)
        editors = [subprocess.Popen(c, stdout=subprocess.PIPE, text=True) for c in commands]
        for editor in editors:
            acknowledged += [editor.stdout.readline().strip() for _ in range(15)]
            editor.kill()
            acknowledged += editor.communicate()[0].split()
    with Store(store) as opened:
        assert opened.value("PRAGMA integrity_check") == "ok"
        assert opened.value("SELECT count(*) FROM words") % 2 == 0
        assert all(words.named(opened, f"{name}b") for name in acknowledged)
