import shutil
import warnings

import pytest
from click.testing import CliRunner

import slovoform
from slovoform.cli.hunspell import hunspell
from slovoform.importers.hunspell.grammar_folder import import_dictionary

ENGLISH = """\
SET UTF-8
PFX U Y 1
PFX U 0 un .
PFX R N 1
PFX R 0 re [^r]
SFX S Y 3
SFX S y ies [^aeiou]y
SFX S 0 s [aeiou]y
SFX S 0 s [^y]
SFX A Y 1
SFX A 0 able/SU .
"""


@pytest.fixture
def write(tmp_path):
    def written(aff, words, encoding="utf-8"):
        dic = words if isinstance(words, str) else "\n".join([str(len(words)), *words])
        (tmp_path / "x.aff").write_bytes(aff.encode(encoding, "surrogateescape"))
        (tmp_path / "x.dic").write_bytes(dic.encode(encoding, "surrogateescape"))
        return tmp_path / "x.aff", tmp_path / "x.dic", tmp_path / "grammar"

    return written


@pytest.fixture
def load(write):
    def loaded(*given):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            import_dictionary(*(paths := write(*given)))
        return slovoform.load(paths[2])

    return loaded


def lemmas(morphology, words):
    return [
        ",".join(sorted({item.lemma for item in morphology.analyze(word)})) or "-"
        for word in words.split()
    ]


def forms(morphology, lemma, features=None):
    return {form.text for form in morphology.generate(lemma, features)}


def test_affixes_cross_and_continue_only_where_allowed(load):
    english = load(ENGLISH, ["try/SUR", "play/S", "drink/A", "rest/R"])
    assert forms(english, "try") == {"try", "tries", "untry", "untries", "retry"}
    assert forms(english, "drink") == {
        *("drink", "drinkable", "drinkables", "undrinkable", "undrinkables")
    }
    assert forms(english, "try", "Prefix=U|Suffix=S") == {"untries"}
    assert lemmas(english, "untries plays undrinkables") == ["try", "play", "drink"]
    assert set(lemmas(english, "retries trys plaies undrink drinks rerest")) == {"-"}
    assert {form.text for form in english.paradigm("play")} == {"play", "plays"}


@pytest.mark.parametrize(
    ("head", "one", "other", "both"),
    [
        ("", "\udcff", "b", "\udcffb"),
        ("FLAG long", "aa", "ab", "aaab"),
        ("FLAG num", "1", "65000", "01,65000"),
        ("FLAG UTF-8", "ж", "з", "жз"),
        ("FLAG long\nAF 2\nAF aa\nAF aaab # 2", "aa", "ab", "2"),
        ("", "|", "=", "|="),
    ],
)
def test_flag_types(load, head, one, other, both):
    aff = f"SET UTF-8\n{head}\nSFX {one} Y 1\nSFX {one} 0 s\nPFX {other} Y 1\nPFX {other} 0 un ."
    assert forms(load(aff, [f"do/{both}"]), "do") == {"do", "dos", "undo", "undos"}


@pytest.mark.parametrize(
    ("name", "codec"),
    [("KOI8-R", "koi8-r"), ("microsoft-cp1251", "cp1251"), ("UTF-8", "utf-8-sig")],
)
def test_encodings_and_windows_line_ends(load, name, codec):
    aff = f"SET {name}\r\nSFX A Y 1\r\nSFX A а у [^ь]а\r\n"
    assert lemmas(load(aff, "1\r\nвода/A\r\n", codec), "воду") == ["вода"]


def test_a_given_encoding_overrides_set(write):
    paths = write("SET UTF-8", ["вода"], "cp1251")
    import_dictionary(*paths, encoding="cp1251")
    assert lemmas(slovoform.load(paths[2]), "вода") == ["вода"]


def test_fields_give_lemmas_and_features(load):
    aff = "AM 3\nAM is:plur\nAM po:noun\nAM st:mouse po:noun is:plur\nSFX S Y 1\nSFX S 0 s . 1"
    english = load(aff, ["cat/S\t2", "mouse\t2", "mice\t3", "a\\/b po:abbr", "ad hoc po:adv"])
    (reading,) = english.analyze("cats")
    assert (reading.lemma, reading.pos, reading.features) == ("cat", "noun", {"is": "plur"})
    assert forms(english, "mouse", "is=plur") == {"mice"}
    assert [english.analyze(word)[0].pos for word in ("a/b", "ad hoc")] == ["abbr", "adv"]


def test_needaffix_and_words_for_compounds_alone(load):
    aff = ENGLISH + "NEEDAFFIX X\nONLYINCOMPOUND O\nSFX B Y 1\nSFX B 0 er/XS ."
    found = lemmas(load(aff, ["pant/XS", "go/B", "fug/OS"]), "pant pants goer goers fug fugs")
    assert found == ["-", "pant", "-", "go", "-", "-"]


def test_a_forbidden_word_is_no_form_of_another(load):
    english = load(ENGLISH + "FORBIDDENWORD !", ["man/SU", "mans/!", "bad/!S"])
    assert forms(english, "man") == {"man", "unman", "unmans"}
    assert lemmas(english, "mans bad bads") == ["-"] * 3


def test_a_circumfix_comes_whole(load):
    aff = "CIRCUMFIX X\nPFX A Y 1\nPFX A 0 leg/X .\nSFX C Y 2\nSFX C 0 obb .\nSFX C 0 ibb/AX ."
    assert forms(load(aff, ["nagy/C"]), "nagy") == {"nagy", "nagyobb", "legnagyibb"}


@pytest.mark.parametrize(
    ("head", "expected"), [("FULLSTRIP", {"aller", "ira", "n'ira", "n'aller"}), ("", None)]
)
def test_fullstrip_and_a_prefix_that_looks_at_the_suffix(load, head, expected):
    aff = f"{head}\nPFX N Y 1\nPFX N 0 n' [ai]\nSFX V Y 1\nSFX V aller ira aller"
    assert forms(load(aff, ["aller/VN"]), "aller") == (expected or {"aller", "n'aller"})


def test_iconv_and_ignore(load):
    aff = ENGLISH + "IGNORE \u0301\nICONV 2\nICONV ’ '\nICONV ij ĳ"
    found = lemmas(load(aff, ["o'clock", "ĳs", "ж\u0301ук/S"]), "o’clock ijs жу\u0301кs")
    assert found == ["o'clock", "ijs", "жук"]


def test_capitals(load):
    english = load(ENGLISH, ["bill/S", "Bill", "Paris", "McCoy/S"])
    found = lemmas(english, "Bills BILLS PARIS paris MCCOYS")
    assert found == ["bill", "bill", "Paris", "-", "McCoy"]
    assert [english.lemmatize(word) for word in ("Bill", "bill")] == ["Bill", "bill"]


def test_turkish_capitals(load):
    turkish = load("SET UTF-8\nLANG tr_TR", ["ılık", "ilik"])
    assert lemmas(turkish, "ILIK İLİK") == ["ılık", "ilik"]


def test_the_command_writes_a_folder_that_stands_alone(write, tmp_path):
    aff, dic, folder = write(ENGLISH + "TRY abc\nCOMPLEXPREFIXES", ["cat/S"])
    with pytest.warns(UserWarning, match="x.aff") as caught:
        result = CliRunner().invoke(hunspell, [str(aff), str(dic), "-o", str(folder)])
    assert result.exit_code == 0
    assert "not supported: COMPLEXPREFIXES (line 13)" in str(caught[0].message)
    assert "TRY" in str(caught[1].message)
    with pytest.raises(slovoform.Error, match="exists already"):
        import_dictionary(aff, dic, folder)
    aff.unlink()
    dic.unlink()
    assert slovoform.load(shutil.move(folder, tmp_path / "moved")).lemmatize("cats") == "cat"


@pytest.mark.parametrize(
    ("aff", "dic", "message"),
    [
        ("SET Klingon", "1\na", "x.aff:1: .*Klingon"),
        ("FLAG lng", "1\na", "x.aff:1: .*Did you mean long"),
        ("\nSFX A Y many", "1\na", "x.aff:2: .*header"),
        ("SFX A Y 2\nSFX A 0 s .", "1\na", "x.aff:1: .*announces 2 lines and has 1"),
        ("SFX A Y 1\nSFX B 0 s .", "1\na", "x.aff:2: a rule for 'B'"),
        ("SFX A Y 1\nSFX A 0", "1\na", "x.aff:2: .*incomplete"),
        ("SFX A Y 1\nSFX A 0 s [ab", "1\na", "x.aff:2: .*unclosed"),
        ("NEEDAFFIX", "1\na", "x.aff:1: NEEDAFFIX has no value"),
        ("", "cat\ndog", "x.dic:1: the count"),
        ("", "0\n", "x.dic:1: .*no words"),
        ("", "1\nc\0a\0t", "x.dic:2: .*NUL"),
        ("SET UTF-8", "2\na\nb\udcff", "x.dic:3: .*not in utf-8"),
        ("FLAG num", "1\na/B", "x.dic:2: .*not numbers"),
        ("FLAG long", "1\na/B", "x.dic:2: .*odd length"),
        ("AF 1\nAF A", "1\na/2", "x.dic:2: .*AF line"),
    ],
)
def test_a_malformed_file_gets_its_line_and_cause(write, aff, dic, message):
    paths = write(aff, dic)
    with pytest.raises(slovoform.Error, match=message):
        import_dictionary(*paths)
    assert not paths[2].exists()


def test_a_rare_malformed_entry_is_a_warning(write):
    with pytest.warns(UserWarning, match="x.dic:2: .*left out"):
        assert import_dictionary(*write("FLAG long", ["a/B", *["b"] * 200])) == 200


@pytest.mark.parametrize(
    ("line", "message"),
    [('afixes from "affixes.aff"', "Did you mean affixes"), ("colour red", "unknown key 'colour'")],
)
def test_unknown_keys(write, line, message):
    import_dictionary(*(paths := write("", ["a"])))
    with (paths[2] / "grammar.slovo").open("a") as stream:
        stream.write(f"    {line}\n")
    with pytest.raises(slovoform.Error, match=message):
        slovoform.load(paths[2])


def test_a_derivational_suffix_makes_a_lemma(load):
    aff = ENGLISH + "SFX D Y 1\nSFX D e ery/SI e ds:ery\nSFX I Y 1\nSFX I y ist y ds:ist"
    english = load(aff, ["bake/DSU"])
    found = lemmas(english, "bakes bakery unbakeries bakerist")
    assert found == ["bake", "bakery", "bakery", "bakerist"]
    assert forms(english, "bakery") == {"bakery", "bakeries", "unbakery", "unbakeries"}
