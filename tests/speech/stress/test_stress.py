"""Stress from a small table, for a small grammar that has the stress tables of `uk`."""

import gzip
import pickle
import shutil
import struct
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

import slovoform
from slovoform.archive import stress_file, wheels
from slovoform.importers.stress import sources
from slovoform.speech.stress.importing import import_stress
from support import ROOT, table, texts

GRAMMAR = """
alphabet абвгдеєжзиіїйклмнопрстуфхцчшщьюя ' -
fold "U+0301" -> 0
feature pos = NOUN | PROPN | VERB | PRON | ADP | NUM
feature Number = Sing | Plur
feature Case = Nom | Gen
type nominal = NOUN PROPN by Number Case
paradigms from "words.tsv"
"""
GRAMMAR_WITH_RULES = f'format 3\n{GRAMMAR}companion stress-rules from "rules.tsv"\n'
WORDS = """lemma\tform\tlike\tfeatures\tstress
рука\tрука\t\tpos=NOUN Number=Sing Case=Nom
рука\tруки\t\tpos=NOUN Number=Sing Case=Gen
рука\tруки\t\tpos=NOUN Number=Plur Case=Nom
рука\tрук\t\tpos=NOUN Number=Plur Case=Gen
нога\t\tрука
книга\t\tрука
кава\t\tрука\t\t1
замок\tзамок\t\tpos=NOUN Number=Sing Case=Nom
я\tмене\t\tpos=PRON Case=Gen
до\tдо\t\tpos=ADP
дві\tдві\t\tpos=NUM
"""
TABLE = """form\tlemma\tpos\tfeatures
рука́
руки́\t\tNOUN\tNumber=Sing|Case=Gen
ру́ки\t\tNOUN\tNumber=Plur|Case=Nom
нога́
ноги́\t\tNOUN\tNumber=Sing|Case=Gen
но́ги\t\tNOUN\tNumber=Plur|Case=Nom
кн+ига
за́мок
замо́к
ме́не
м'я́со
Ки́їв
робо́та
приро́да
"""


@pytest.fixture(autouse=True)
def _own_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SLOVOFORM_CACHE", str(tmp_path / "cache"))


@pytest.fixture
def folder(write_grammar):
    path = write_grammar(GRAMMAR, words=WORDS)
    (path / "companions").mkdir()
    for name in ("stress.tsv", "stress-rules.tsv"):
        shutil.copy(ROOT / "grammars" / "uk" / "speech" / name, path / "companions")
    return path


@pytest.fixture
def source(tmp_path):
    (path := tmp_path / "stress.tsv").write_text(TABLE, encoding="utf-8")
    return path


@pytest.fixture
def toy(folder, source):
    import_stress(slovoform.load(folder), sources.read(source))
    return slovoform.load(folder)


def test_only_marks_are_added(toy):
    text = "  Рука,\tКНИГА і м'ясо!\r\nКиїв-нога 5-ого hello www.a.ua/рука рук\n"
    assert toy.stress(text) == (
        "  Рука́,\tКНИ́ГА і м'я́со!\r\nКи́їв-нога́ 5-ого hello www.a.ua/рука рук\n"
    )


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("за́мок замок", {}, "за́мок замо́к"),
        ("р+ука нога 2+2", {"mark": "+"}, "р+ука ног+а 2+2"),
        ("ру´ка нога", {"mark": "´"}, "ру´ка нога´"),
        ("замок нога суперробота", {"doubtful": False}, "замок нога́ суперробота"),
        ("до рук", {"monosyllables": True}, "до́ ру́к"),
        ("мене, до мене", {}, "мене́, до ме́не"),
        ("до мене", {"context": False}, "до мене́"),
        ("дві ноги", {}, "дві ноги́"),
        ("до\0мене \ud800", {}, "до\0мене́ \ud800"),
        ("суперробота порода", {}, "суперробо́та поро́да"),
        ("книги кави", {}, "кни́ги ка́ви"),
        ("", {}, ""),
    ],
)
def test_text(toy, text, options, expected):
    assert toy.stress(text, **options) == expected


@given(st.text("рукаНОГдвіме \u0301\u0306-'’.\n2+ао\xad", max_size=40), st.booleans())
def test_any_text_keeps_its_characters(toy, text, monosyllables):
    marked = toy.stress(text, monosyllables=monosyllables)
    assert marked.replace("\u0301", "") == text.replace("\u0301", "")
    assert marked.count("\u0301") >= text.count("\u0301")


def test_words_share_a_class_and_forms_take_their_stress_from_it(toy):
    data = toy.word_stress.data
    assert data.class_of("рука", "NOUN") == data.class_of("нога", "NOUN")
    assert texts(toy.stressed(toy.generate("нога", "Number=Sing|Case=Gen"))) == ["ноги́"]
    assert texts(toy.stressed(toy.generate("нога", "Number=Plur|Case=Nom"))) == ["но́ги"]


def test_a_mark_narrows_the_readings(toy):
    assert len(toy.analyze("руки")) == 2
    for word, case in (("руки́", "Gen"), ("ру́ки", "Nom")):
        assert [reading.features["Case"] for reading in toy.analyze(word)] == [case]
        assert toy.tag([word])[0].features["Case"] == case
    assert toy.analyze("ру́ка") == toy.analyze("рука")


@pytest.mark.parametrize(
    ("cell", "expected"),
    [("вода́ во́ди", "во́ди"), ("2", "води́"), ("нога", "во́ди"), ("ending", "води́")],
)
def test_own_words(toy, folder, tmp_path, cell, expected):
    (own := tmp_path / "own.tsv").write_text(f"lemma\tlike\tstress\nвода\tрука\t{cell}\n", "utf-8")
    mine = slovoform.load(folder, lexicon=own)
    assert texts(mine.stressed(mine.generate("вода", "Number=Plur|Case=Nom"))) == [expected]
    assert mine.stress("вода") == "вода́"


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ([], "кава"),
        (["vowels  [аи]"], "ка́ва"),
        (["vowels  [аи]", "unmarked  ^кав"], "кава"),
    ],
)
def test_a_grammar_in_format_3_states_its_own_facts(write_grammar, rules, expected):
    folder = write_grammar(GRAMMAR_WITH_RULES, words=WORDS, rules=table("rule  pattern", *rules))
    assert slovoform.load(folder).stress("кава") == expected


def test_an_older_grammar_is_given_the_usual_vowels(write_grammar):
    assert slovoform.load(write_grammar(GRAMMAR, words=WORDS)).stress("кава") == "ка́ва"


def test_every_mistake_in_the_rules_gets_its_line(write_grammar):
    rules = table("rule  pattern  features", "lats  .", "at  ка", "last  .  Case")
    folder = write_grammar(GRAMMAR_WITH_RULES, words=WORDS, rules=rules)
    mistakes = r"(?s)tsv:2: unknown rule.*tsv:3: bad pattern.*tsv:4: cannot read 'Case'"
    with pytest.raises(slovoform.GrammarError, match=mistakes):
        slovoform.load(folder)


@pytest.mark.parametrize("kind", ["respell-stressed", "respell-unstressed", "unmarked", "vowels"])
def test_features_are_refused_where_a_rule_would_ignore_them(write_grammar, kind):
    rules = table("rule  pattern  features", f"{kind}  (а)  pos=NOUN")
    folder = write_grammar(GRAMMAR_WITH_RULES, words=WORDS, rules=rules)
    with pytest.raises(slovoform.GrammarError, match=f"tsv:2: the rule '{kind}' goes by spelling"):
        slovoform.load(folder)


def test_an_older_grammar_opens_with_such_features(write_grammar):
    folder = write_grammar(GRAMMAR, words=WORDS)
    (folder / "companions").mkdir(exist_ok=True)
    rules = table("rule  pattern  features", "unmarked  ^кав  pos=VERB")
    (folder / "companions" / "stress-rules.tsv").write_text(rules, encoding="utf-8")
    assert slovoform.load(folder).stress("кава") == "кава"


def test_a_store_keeps_its_column(toy, folder, tmp_path):
    from slovoform.store import transfer

    transfer.create(folder, tmp_path / "toy.db")
    assert slovoform.load(tmp_path / "toy.db").word_stress.own == {"кава": ["1"]}


def test_archives_wheels_and_pickles_carry_it(toy, folder, tmp_path):
    assert pickle.loads(pickle.dumps(toy)).stress("рука") == "рука́"
    slovoform.compile(folder, tmp_path / "toy.far")
    with zipfile.ZipFile(wheels.write(toy.archive, "1", tmp_path)) as wheel:
        packed = wheel.extract("slovoform_data_toy/grammar.far", tmp_path)
        assert b"stress.tsv" in wheel.read("slovoform_data_toy-1.dist-info/licenses/LICENSE")
    stress_file.path_for("toy").unlink()
    for path in (tmp_path / "toy.far", packed):
        carried = slovoform.load(path)
        assert carried.stress("рука") == "рука́"
        assert carried.archive.metadata["sources"][-1]["name"] == "Stress from stress.tsv"


def test_asking_before_importing_names_the_command(paper):
    with pytest.raises(slovoform.InputError, match="slovoform import stress -g uk-participles-p"):
        paper.stress("несено")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: data[:-9], "damaged"),
        (lambda data: b"", "damaged"),
        (lambda data: data.replace(b"stress 1", b"stress 2", 1), "format 2"),
    ],
)
def test_a_bad_file_is_reported(toy, change, message):
    path = stress_file.path_for("toy")
    path.write_bytes(change(path.read_bytes()))
    with pytest.raises(slovoform.ArchiveError, match=message):
        toy.stress("рука")


def test_commands(cli, folder, source, tmp_path):
    assert "give a SOURCE" in cli("import", "stress", "-g", folder).stderr
    assert "accentual classes" in cli("import", "stress", "-g", folder, source).stderr
    (empty := tmp_path / "plain.tsv").write_text("рука\n", "utf-8")
    (junk := tmp_path / "junk.whl").write_bytes(b"junk")
    for bad in (empty, junk, tmp_path / "absent.tsv"):
        assert cli("import", "stress", "-g", folder, bad).exit_code == 1
    assert cli("stress", "-g", folder, "--mark", "+", "рука", "нога").stdout == "рук+а ног+а\n"
    piped = cli("stress", "-g", folder, "-j", 2, stdin="рука\r\n\nнога".encode())
    assert piped.stdout_bytes.decode() == "рука́\r\n\nнога́"


def test_the_exported_rule(cli, toy, folder, tmp_path):
    kaldifst = pytest.importorskip("kaldifst")
    assert cli("export", folder, "--rule", "stress", "-o", tmp_path / "s.fst").exit_code == 0
    rule = kaldifst.TextNormalizer(str(tmp_path / "s.fst"))
    assert rule("Рука, КНИГА: м'ясо, Київ, кави, замок, за́мок, рукав 5") == (
        "Рука́, КНИ́ГА: м'я́со, Ки́їв, ка́ви, замо́к, за́мок, рукав 5"
    )


def test_the_wheel_of_ukrainian_word_stress(tmp_path):
    import marisa_trie

    trie = marisa_trie.BytesTrie([("рука", b"\4"), ("руки", b"\2\xfe\x12\xff\4\xfe\x11\x21\xff")])
    with zipfile.ZipFile(tmp_path / "a.whl", "w") as wheel:
        wheel.writestr("ukrainian_word_stress/data/stress.trie", trie.tobytes())
    assert set(sources.read(tmp_path / "a.whl").rows) == {
        ("рука́", "", ""),
        ("ру́ки", "", "Number=Plur"),
        ("руки́", "", "Number=Sing|Case=Gen"),
    }


def test_the_wheel_of_udar(tmp_path):
    """The generator has one path, from он+Pron+Fem to она́."""
    symbols = ["", "о", "н", "+Pron", "+Fem", "а́"]
    arc_table = 1 << 31
    none = 0xFFFF
    index = [(none, 0xFFFFFFFF), (none, 0xFFFFFFFF), (1, arc_table)]
    arcs = [(1, 1, arc_table + 1)]
    for pair in ((2, 2), (3, 0), (4, 5)):
        arcs += [(none, none, 0xFFFFFFFF), (*pair, arc_table + len(arcs) + 2)]
    arcs.append((none, none, 1))
    data = struct.pack("<HHIIII9I", 5, 6, len(index), len(arcs), *[0] * 11)
    data += "".join(f"{symbol}\0" for symbol in symbols).encode()
    data += b"".join(struct.pack("<HI", *row) for row in index)
    data += b"".join(struct.pack("<HHI", *row) for row in arcs)
    for name, content in (("whole.whl", data), ("cut.whl", data[:-8])):
        with zipfile.ZipFile(tmp_path / name, "w") as wheel:
            member = "udar/resources/generator-gt-norm.accented.hfstol.gz"
            wheel.writestr(member, gzip.compress(content))
    assert list(sources.read(tmp_path / "whole.whl").rows) == [("она́", "он", "pos=PRON|Gender=Fem")]
    with pytest.raises(slovoform.InputError, match="damaged"):
        list(sources.read(tmp_path / "cut.whl").rows)


@pytest.fixture
def bundled(tmp_path):
    """Stress for a bundled grammar, which is opened from the shared cache all the same."""

    def add(morphology, forms):
        (path := tmp_path / "forms.tsv").write_text("\n".join(forms.split()), "utf-8")
        import_stress(morphology, sources.read(path))
        return slovoform.Morphology(morphology.archive)

    return add


def test_ukrainian_participles_follow_their_verbs(uk, bundled):
    uk = bundled(uk, "прочита́ти змарні́ти ви́друкувати страхува́ти відчува́ти пари́рувати")
    assert uk.stress("прочитаними змарніла видрукуваний") == "прочи́таними змарні́ла ви́друкуваний"
    cell = "Voice=Pass|Case=Nom|Gender=Masc"
    assert uk.stressed(uk.generate("страхувати", cell))[0].text == "страхо́ваний"
    assert "парирований" not in texts(uk.generate("парирувати", cell))
    assert uk.generate("відчувати", cell)[0].text == "відчуваний"


def test_russian_yo(ru, bundled):
    ru = bundled(ru, "ещё идёт ёлка река́")
    assert ru.stress("Еще идет ёлка") == "Еще́ иде́т ёлка"
    assert ru.stress("Еще идет река", restore=True) == "Ещё идёт река́"
    assert ru.stress("ЕЛКА", restore=True, mark="+") == "+ЁЛКА"


@pytest.mark.parametrize(
    ("gives", "message"), [("", "gives nothing"), ("Case=Dat", "Dat"), ("Kase=Gen", "Kase")]
)
def test_a_governs_rule_gives_features_of_the_grammar(write_grammar, gives, message):
    rules = f"rule\tpattern\tgives\ngoverns\tдо\t{gives}\n"
    with pytest.raises(slovoform.GrammarError, match=message):
        slovoform.load(write_grammar(GRAMMAR_WITH_RULES, words=WORDS, rules=rules))


def test_a_row_of_lemmas_cannot_ask_for_words_near_it(write_grammar):
    grammar = f'format 3\n{GRAMMAR}companion stress from "marks.tsv"\n'
    marks = "forms\tlemmas\tnear\n\tза́мок\tкороль\n"
    with pytest.raises(slovoform.GrammarError, match="apply to forms"):
        slovoform.load(write_grammar(grammar, words=WORDS, marks=marks))
