import io

import openpyxl
import pytest

from slovoform.errors import InputError, LimitError
from slovoform.io.tables import table_lines
from slovoform.store import transfer, word_lists, words
from slovoform.store.database import Store


def proposed(path, data):
    with Store(path) as store:
        return word_lists.proposals(store, word_lists.read(data, {"слово": "lemma"}))


def states(path, text):
    return [(row.word["lemma"], row.state) for row in proposed(path, text.encode())]


@pytest.mark.parametrize(
    "text",
    [
        "rat\r\nbud\r\n",
        '"rat", "bud",',
        "1. rat\n2) bud\nrat",
        "rat\t12\nbud\t3",
        "Слово\nrat\nbud",
    ],
)
def test_lists_as_people_keep_them(store, text):
    assert states(store, text) == [("rat", "guessed"), ("bud", "guessed")]


def test_a_workbook(store):
    book = openpyxl.Workbook()
    for row in (["My words"], ["Lemma", "Class", "Like"], ["fog", 1], ["bog", None, "mud"]):
        book.active.append(row)
    book.save(data := io.BytesIO())
    found = [(row.line, row.choices[0].forms[-1]) for row in proposed(store, data.getvalue())]
    assert found == [(3, "fogen"), (4, "bogu")]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("rat;dot;;;", "in the classes"),
        ("rat;nope;;;", "no word 'nope'"),
        ("rat;;99;;", "no class 99"),
        ("rat;;one;;", "not the number"),
        ("rat;;1;ADV;", "class 1 is NOUN"),
        ("rat;cat;;;heavy", "heavy"),
        ("qqq;;;;", "no word ends like it"),
        (";cat;;;", "no lemma"),
    ],
)
def test_a_bad_row_is_named_and_spoils_no_other(store, row, message):
    bad, good = proposed(store, f"lemma;like;class;pos;weight\n{row}\nhat;cat;;;".encode())
    assert (bad.line, good.state) == (2, "new")
    assert message in bad.problem


@pytest.mark.parametrize("data", [b"", b"lemma\n", b"\0\1\2\xff\0\0\7", b"PK\3\4 cut short"])
def test_a_bad_file_is_refused_without_a_path(data):
    with pytest.raises(InputError, match=r"^the file"):
        word_lists.read(data, {})


def test_a_long_file_is_refused():
    with pytest.raises(LimitError):
        word_lists.read(b"rat\n" * (word_lists.MAX_ROWS + 1), {})


def test_changes_move_to_another_store(store, nouns, tmp_path):
    with Store(store) as first:
        words.add(first, {"lemma": "=rat", "class_id": 1, "weight": 2.5})
        words.edit(first, words.only(first, "mud").id, {"stress": "b"})
        changed = word_lists.changed(first, 6)
        text = "".join(table_lines(word_lists.table(first, changed)))
    assert sorted(states(store, text)) == [("=rat", "present"), ("mud", "present")]
    transfer.create(nouns, other := tmp_path / "other.db")
    rows = proposed(other, text.encode())
    with Store(other) as second:
        listed = [row.word | {"class_id": row.choices[0].class_id} for row in rows]
        assert word_lists.put(second, listed) == {"added": 1, "changed": 1}
        assert word_lists.changed(second, 6) == changed


def test_all_words_are_stored_or_none(store):
    with Store(store) as own:
        with pytest.raises(InputError):
            word_lists.put(own, [{"lemma": "rat", "class_id": 1}, {"lemma": "x", "class_id": 99}])
        assert words.named(own, "rat") == []
