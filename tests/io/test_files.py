"""Files as people save them give the same result as a clean one."""

import unicodedata

import pytest

import slovoform
from slovoform.grammar.paradigms import read_tables
from slovoform.io import files

WORDS = "несений\nйого\nрозфарбованої\n"
TABLE = "lemma\tlike\tweight\nзюзька\tдонька\t2.5\nйойкер\tактор\t\n"
SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "windows-1251": lambda text: text.encode("cp1251"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "empty lines": lambda text: ("\n" + text.replace("\n", "\n\n").rstrip()).encode(),
}
TABLES = {
    "commas": TABLE.replace("\t", ","),
    "semicolons": TABLE.replace("\t", ";").replace(".", ","),
    "quoted": '"lemma","like","weight"\n"зюзька","донька","2,5"\n"йойкер","актор",""\n',
    "padded": TABLE.replace("\t", " \t "),
    "header": "Weight\tLIKE\tLemma\n2.5\tдонька\tзюзька\n\tактор\tйойкер\n",
    "title": "My words\t\t\n\t\t\n" + TABLE + "\t\t\n",
}


def entries(path):
    return [(entry.lemma, entry.like, entry.weight) for entry in read_tables([path])]


@pytest.mark.parametrize(
    "data",
    [*(save(TABLE) for save in SAVED.values()), *map(str.encode, TABLES.values())],
    ids=[*SAVED, *TABLES],
)
def test_a_table(data, tmp_path):
    (tmp_path / "own.csv").write_bytes(data)
    assert entries(tmp_path / "own.csv") == [("зюзька", "донька", 2.5), ("йойкер", "актор", None)]


@pytest.mark.parametrize("way", SAVED)
def test_a_word_list_a_text_and_conllu(way, cli, paper):
    def lemmas(command, text):
        result = cli(command, "-g", paper.name, stdin=SAVED[way](text)).stdout
        return [row[2] for line in result.splitlines() if (row := line.split("\t"))[1:]]

    conllu = "".join(f"1\t{word}" + "\t_" * 8 + "\n\n" for word in WORDS.split())
    for found in lemmas("analyze", WORDS), lemmas("annotate", WORDS), lemmas("annotate", conllu):
        assert (found[0], found[-1]) == ("нести", "розфарбувати")


@pytest.mark.parametrize("way", SAVED)
def test_a_grammar(way, tmp_path):
    source = "alphabet агжйїко\nword = stem\nclass stem\n    їжак\n    йог\n"
    (tmp_path / "G.SLOVO").write_bytes(SAVED[way](source))
    assert slovoform.load(tmp_path / "G.SLOVO").analyze("йог")[0].lemma == "йог"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (WORDS, "koi8-u"),
        (WORDS.upper(), "cp1251"),
        ("коты и собаки играют\n", "cp866"),
        ("déjà été élève à côté très âgé où\n", "cp1252"),
        ("кіт\n", "cp1251"),
    ],
)
def test_a_doubtful_encoding_is_never_guessed(text, encoding, tmp_path):
    (tmp_path / "in.txt").write_bytes(b"ok\n" + text.encode(encoding))
    with pytest.raises(slovoform.InputError, match=r"in\.txt:2: .*--encoding"):
        files.read_lines(tmp_path / "in.txt")
    assert files.read_lines(tmp_path / "in.txt", encoding)[1:] == text.splitlines()


def test_the_encoding_serves_for_tables_too(cli, uk, tmp_path):
    (tmp_path / "own.tsv").write_bytes(TABLE.encode("koi8-u"))
    arguments = "analyze", "--lexicon", tmp_path / "own.tsv", "зюзьці"
    assert "\tlexicon" in cli(*arguments, "--encoding", "koi8-u").stdout
    assert "--encoding" in cli(*arguments).stderr
    assert "unknown encoding" in cli(*arguments, "--encoding", "hex").stderr


def test_a_further_column_is_named_and_a_misspelt_one_refused(tmp_path):
    (tmp_path / "own.tsv").write_text(TABLE.replace("weight", "author"), encoding="utf-8")
    with pytest.warns(UserWarning, match="'author' is passed over"):
        assert len(entries(tmp_path / "own.tsv")) == 2
    (tmp_path / "own.tsv").write_text(TABLE.replace("weight", "wieght"), encoding="utf-8")
    with pytest.raises(slovoform.GrammarError, match="Did you mean weight"):
        entries(tmp_path / "own.tsv")
