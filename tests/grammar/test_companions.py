"""The line `companion`, which names a file for what lies beyond single words."""

import pytest

import slovoform
from slovoform.errors import GrammarWarning
from slovoform.store import transfer
from support import NOUN_ROWS, NOUNS, table

NAMED = f'format 3\n{NOUNS}companion sentence-ends from "ends.tsv"\n'
ENDS = table("role  words", "leads  mud")
TEXT = "Cats mud. Cats dot."


def sentence_count(grammar):
    return len(list(slovoform.annotate(slovoform.load(grammar), TEXT)))


@pytest.fixture
def folder(write_grammar):
    return write_grammar(NAMED, words=table(*NOUN_ROWS), ends=ENDS)


def test_the_named_file_is_used_and_an_edit_of_it_is_noticed(folder):
    assert sentence_count(folder) == 1
    (folder / "ends.tsv").write_text(ENDS.replace("mud", "pat"))
    assert sentence_count(folder) == 2


def test_a_store_keeps_it(folder, tmp_path):
    transfer.create(folder, tmp_path / "toy.db")
    (folder / "ends.tsv").unlink()
    assert sentence_count(tmp_path / "toy.db") == 1


@pytest.mark.parametrize(("version", "count"), [(3, 1), (2, 2)])
def test_an_include_brings_it_from_format_3_on(folder, tmp_path, version, count):
    (tmp_path / "other").mkdir()
    (tmp_path / "other/grammar.slovo").write_text(f'format {version}\ninclude "../toy"\n')
    assert sentence_count(tmp_path / "other") == count


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('companion sentence-end from "ends.tsv"', "Did you mean sentence-ends"),
        ('companion stress from "absent.tsv"', "there is no file 'absent.tsv'"),
        ('companion names from "ends.tsv"', "is a grammar"),
        ('companion names from "grammar.slovo"', "its own companion"),
    ],
)
def test_a_wrong_line_is_a_mistake(folder, line, message):
    (folder / "grammar.slovo").write_text(f"format 3\n{line}\n{NOUNS}")
    with pytest.raises(slovoform.GrammarError, match=f"grammar.slovo:2: .*{message}"):
        slovoform.load(folder)


def test_mistakes_in_its_table_stop_the_compile_and_replace_no_archive(folder, tmp_path):
    (folder / "ends.tsv").write_text(ENDS + table("lead  dot", "close  cat"))
    (archive := tmp_path / "toy.far").write_text("the earlier one")
    with pytest.raises(slovoform.GrammarError) as raised:
        slovoform.compile(folder, archive)
    assert [str(problem) for problem in raised.value.problems] == [
        f"{folder}/ends.tsv:3: unknown role 'lead'. Did you mean leads?",
        f"{folder}/ends.tsv:4: unknown role 'close'. Did you mean closes?",
    ]
    assert archive.read_text() == "the earlier one"


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("role  word", "ends.tsv:1: unknown column 'word'. Did you mean words?"),
        ("role  note", "ends.tsv:1: the header lacks the column 'words'"),
        ("closes  cat", "ends.tsv:1: the table has no header"),
    ],
)
def test_a_faulty_header_is_told_from_a_missing_one(folder, header, message):
    (folder / "ends.tsv").write_text(table(header, "leads  mud"))
    with pytest.raises(slovoform.GrammarError) as raised:
        slovoform.load(folder)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("role", "needed"), [("numerals", "numeral-rules"), ("name-orders", "names")]
)
def test_one_that_needs_another_says_which(folder, role, needed):
    (folder / "grammar.slovo").write_text(NAMED.replace("sentence-ends", role))
    with pytest.raises(slovoform.GrammarError, match=f"Add the line: companion {needed} from"):
        slovoform.load(folder)


def test_a_feature_that_the_grammar_lacks_is_a_mistake_in_a_stress_table(folder):
    (folder / "grammar.slovo").write_text(NAMED.replace("sentence-ends", "stress"))
    (folder / "ends.tsv").write_text(table("forms  features", "a  Case=Gn"))
    with pytest.raises(slovoform.GrammarError, match=r"ends.tsv:2: Case has no value 'Gn'.*Gen"):
        slovoform.load(folder)


def test_a_stress_table_says_so_if_the_vowels_are_not_named(folder):
    (folder / "grammar.slovo").write_text(NAMED.replace("sentence-ends", "stress"))
    (folder / "ends.tsv").write_text(table("forms", "ру\u0301ки"))
    with pytest.raises(slovoform.GrammarError, match=r"ends.tsv:2: .* add it to a `vowels` row"):
        slovoform.load(folder).stress("cats")


def test_a_file_that_only_older_formats_find_gets_a_warning(write_grammar, tmp_path):
    folder = write_grammar(f"format 3\n{NOUNS}", words=table(*NOUN_ROWS), **{"sentence-ends": ENDS})
    with pytest.warns(GrammarWarning, match='companion sentence-ends from "sentence-ends.tsv"'):
        slovoform.compile(folder, tmp_path / "toy.far")
    assert sentence_count(tmp_path / "toy.far") == 2


def test_train_names_its_model_once_and_a_store_keeps_that_too(folder, tmp_path, cli):
    treebank = tmp_path / "cats.conllu"
    treebank.write_text("1\tcats\tcat\tNOUN\t_\tCase=Gen\t_\t_\t_\t_\n\n" * 5)
    for _ in range(2):
        assert cli("train", "-g", folder, treebank).exit_code == 0
    assert (folder / "grammar.slovo").read_text().count("companion context") == 1
    assert slovoform.load(folder).has_context
    transfer.create(folder, tmp_path / "toy.db")
    assert slovoform.load(tmp_path / "toy.db").tag(["cats"])[0].lemma == "cat"
    assert slovoform.load(tmp_path / "toy.db").has_context
