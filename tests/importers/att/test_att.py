"""Other toolkits' transducers, as grammars."""

import gzip
import itertools
import random
import subprocess
from pathlib import Path

import pynini
import pytest
from click.testing import CliRunner

import slovoform
from slovoform.cli import importing
from slovoform.cli.serve import open_bench
from slovoform.errors import GrammarError, InputError, LimitError
from slovoform.importers.att.grammar_folder import import_machine
from slovoform.workbench.app import create_app
from support import consumer, python_fallback_of, texts

LEXC = """\
Multichar_Symbols +N +V +Sg +Pl +Odd +Cmp ch @U.Num.Pl@ @U.Num.Sg@
LEXICON Root
Stems ;
@U.Num.Sg@0:@U.Num.Sg@mono Stems ;
LEXICON Stems
cat Noun ; chip Noun ; Bill Noun ; bill Noun ; ice% cream Noun ;
run+V+Odd:ran # ;
LEXICON Noun
+N+Sg:0 # ;
@U.Num.Pl@+N+Pl:@U.Num.Pl@s # ;
"""


def att_of(*entries):
    """Each entry is a path: its analysis and its word, as symbols separated by spaces."""
    lines = []
    states = itertools.count(1)
    for sides in entries:
        source = 0
        for pair in itertools.zip_longest(*map(str.split, sides), fillvalue="@0@"):
            target = next(states)
            lines.append("\t".join([str(source), str(target), *pair]))
            source = target
        lines.append(str(source))
    return "\n".join(lines) + "\n"


CATS = att_of(("c a t +N +Sg", "c a t"), ("c a t +N +Pl", "c a t s"), ("c a t +V +Odd", "c a t"))


@pytest.fixture
def imported(tmp_path):
    def load(data, **options):
        source, folder = tmp_path / "x.att", tmp_path / f"g{len(list(tmp_path.iterdir()))}"
        source.write_bytes(data if isinstance(data, bytes) else data.encode())
        import_machine(source, folder, **options)
        source.unlink()
        load.folder = folder
        return slovoform.load(folder)

    return load


def edited(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")
    return slovoform.load(path.parent)


def read(morphology, word):
    found = morphology.analyze(word)
    assert found == python_fallback_of(morphology).analyze(word)
    return sorted(f"{item.lemma} {item.pos} {item.features}".strip() for item in found)


def lemmas(morphology, word):
    return {reading.split()[0] for reading in read(morphology, word)}


def run(*command, text=""):
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


def swapped(text):
    rows = [line.split("\t") for line in text.splitlines()]
    return "".join("\t".join([*row[:2], *row[:1:-1]]) + "\n" for row in rows)


@pytest.mark.parametrize(
    "data",
    [
        CATS,
        swapped(CATS),
        *(CATS.replace("@0@", name) for name in ("@_EPSILON_SYMBOL_@", "<eps>", "ε")),
        CATS.replace("\t", "  "),
        "\ufeff" + CATS.replace("\n", "\r\n"),
        CATS.encode("utf-16"),
        gzip.compress(CATS.encode()),
        CATS.replace("+N", "<n>").replace("+Sg", "<sg>").replace("+Pl", "<pl>"),
    ],
    ids=range(10),
)
def test_each_way_to_write_a_machine(imported, data):
    m = imported(data)
    assert read(m, "cat") == ["cat NOUN Number=Sing", "cat VERB Odd=Yes"]
    assert texts(m.generate("cat", "Number=Plur")) == ["cats"]
    assert texts(m.in_cell_order(m.paradigm("cat", pos="NOUN"))) == ["cat", "cats"]


@pytest.mark.parametrize("tool", ["foma", "hfst-lexc"])
def test_what_foma_and_hfst_print(imported, tool, tmp_path):
    (source := tmp_path / "x.lexc").write_text(LEXC)
    out = tmp_path / "out"
    if consumer(tool) and tool == "foma":
        run(tool, "-e", f"read lexc {source}", "-e", f"write att {out}", "-s")
    else:
        run(tool, source, "-o", out)
    m = imported(out.read_text() if tool == "foma" else run("hfst-fst2txt", out))
    assert read(m, "ice creams") == ["ice cream NOUN Number=Plur"]
    assert read(m, "monochip") == ["chip NOUN Number=Sing"]
    assert read(m, "monochips") == []
    assert texts(m.generate("chip", "Number=Plur")) == ["chips"]
    assert [lemmas(m, word) for word in ("Bill", "CATS", "ran")] == [{"Bill"}, {"cat"}, {"run"}]


@pytest.mark.parametrize("seed", range(8))
def test_random_flags_agree_with_foma(imported, seed, tmp_path):
    rng = random.Random(seed)
    flags = [f"@{op}.F.{value}@" for op in "PNRDU" for value in "xy"] + ["@C.F@", "@R.F@", "@D.F@"]
    lines = []
    for n, (side, letter) in itertools.product(range(4), enumerate("abc")):
        flag, middle = rng.choice(flags), 10 + 3 * n + side
        lines += [f"{n}\t{middle}\t{flag}\t{flag}", f"{middle}\t{n + 1}\t{letter}\t{letter}"]
    text = "\n".join([*lines, "4\t5\t+N\t@0@", "5\n"])
    (source := tmp_path / "own.att").write_text(text)
    run(consumer("foma"), "-e", f"read att {source}", "-e", f"save stack {tmp_path}/f", "-s")
    words = list(map("".join, itertools.product("abc", repeat=4)))
    printed = run("flookup", tmp_path / "f", text="\n".join(words) + "\n")
    known = {line.split()[0] for line in printed.splitlines() if line.endswith("+N")}
    m = imported(text)
    assert {word for word in words if m.analyze(word)} == known
    assert {word for word in words if m.generate(word)} == known
    if known:
        assert set(m.fst().paths().istrings()) & set(words) == known


def test_weights_may_be_negative_and_machines_several(imported):
    first = "0\t1\ta\ta\t1\n1\t2\t+N\t@0@\t9\n1\t2\t+A\t@0@\t0.5\n2\t3\t+Sg\t@0@\t-2\n3\t-1\n"
    m = imported(first + "--\n0\t1\tb\ta\t5\n1\t2\t+V\t@0@\t-20\n2\n")
    for word in "aA":
        weighed = [(item.pos, item.weight) for item in m.analyze(word)]
        assert weighed == [("VERB", -15), ("ADJ", -1.5), ("NOUN", 7)]
        assert m.lemmatize_many([word]) == ["b"]


def test_the_start_is_the_first_state_for_openfst(imported):
    assert read(imported("7\t0\ta\tb\n0\t1\t+N\t<eps>\n1\n"), "b") == ["a NOUN"]


def test_the_written_side_can_be_given(imported):
    assert lemmas(imported("0\t1\ta\tb\n1\n"), "b") == {"a"}
    assert lemmas(imported("0\t1\ta\tb\n1\n", written="input"), "a") == {"b"}


def test_epsilon_stays_a_letter_in_greek(imported):
    assert lemmas(imported(att_of(("ε ν α +N", "ε ν α"))), "ενα") == {"ενα"}


def test_capitals(imported):
    m = imported(att_of(("B o +Prop", "B o"), ("b o +N", "b o"), ("u p +Adv", "u p")))
    words = ["Bo", "bo", "Up"]
    assert [lemmas(m, word) for word in words] == [{"Bo"}, {"bo"}, {"up"}]
    assert pynini.shortestpath("Bo" @ m.fst()).string() == "Bo+PROPN"
    m = edited(imported.folder / "grammar.slovo", "fallback", "loose")
    assert [lemmas(m, word) for word in words] == [{"Bo", "bo"}, {"bo"}, {"up"}]
    m = edited(imported.folder / "grammar.slovo", "loose", "exact")
    assert [lemmas(m, word) for word in words] == [{"Bo"}, {"bo"}, set()]


def test_text_after_a_tag_and_tags_before_the_lemma(imported):
    m = imported(
        att_of(
            ("d o <vbdo> <pres> + n o t <adv>", "d o n t"),
            ("d o <vbdo> <pres> # @_SPACE_@ u p", "d o @_SPACE_@ u p"),
            ("d o <vbdo> <pres>", "d o"),
            ("<neg> d o <vblex>", "u n d o"),
            ("U r <np> <loc>", "U r"),
        )
    )
    assert read(m, "dont") == ["do AUX Lemma[2]=not|pos[2]=ADV|Tense=Pres"]
    assert read(m, "do up") == ["do AUX Rest=up|Tense=Pres"]
    assert read(m, "undo") == ["do VERB Polarity=Neg"]
    assert read(m, "Ur") == ["Ur PROPN NameType=Geo"]
    assert texts(m.generate("do", "Tense=Pres")) == ["do", "do up", "dont"]
    assert texts(m.generate("do", "pos[2]=ADV")) == ["dont"]
    assert ("dont" @ m.fst()).string() == "do+AUX+Lemma.2=not+pos.2=ADV+Tense=Pres"


def test_free_compounds(imported):
    m = imported("0\t1\ta\ta\n0\t1\tb\tb\n1\t1\tc\tc\n1\t1\td\td\n1\t2\t+N\t@0@\n2\t0\t#\t@0@\n2\n")
    assert read(m, "acbd") == ["ac NOUN pos[2]=NOUN"]
    assert m.paradigm("ac")[0].text == "ac"
    with pytest.raises(LimitError, match="Narrow it"):
        m.fst()
    assert lemmas(edited(imported.folder / "grammar.slovo", "first", "whole"), "acbd") == {"ac#bd"}


def test_wildcards(imported):
    any_, other = "@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"
    m = imported(f"0\t0\t{any_}\t{any_}\n0\t1\t+N\ts\n0\t1\t+V\t{other}\n1\n")
    assert [read(m, word) for word in ("жés", "xy", "sx")] == [["жé NOUN"], ["x VERB"], []]


@pytest.mark.parametrize("token_type", ["byte", "utf8"])
@pytest.mark.parametrize("layout", ["vector", "const", "text", "sttable", "stlist"])
def test_openfst_files(imported, token_type, layout, tmp_path):
    pairs = [("коти", "кіт+NOUN+Number=Plur"), ("кота", "кіт+N+Gen")]
    fst = pynini.string_map(pairs, input_token_type=token_type, output_token_type=token_type)
    data, options = fst.write_to_string(), {}
    if layout == "const":
        data = consumer("pywrapfst").convert(fst, layout).write_to_string()
    elif layout == "text":
        data = fst.print()
    elif layout != "vector":
        with pynini.Far(str(tmp_path / "x.far"), "w", far_type=layout) as archive:
            archive["A"], archive["B"] = pynini.accep("x"), fst
        data, options = (tmp_path / "x.far").read_bytes(), {"member": "B"}
        with pytest.raises(InputError, match="--member one of: A, B"):
            imported(data)
    m = imported(data, **options)
    assert read(m, "коти") + read(m, "кота") == ["кіт NOUN Number=Plur", "кіт NOUN Case=Gen"]


def test_a_symbol_table_and_a_file_cut_short(imported):
    names = pynini.SymbolTable()
    for name in ("<eps>", "ж", "<n>"):
        names.add_symbol(name)
    fst = pynini.cross(*(pynini.accep(side, token_type=names) for side in ("ж", "ж <n>")))
    data = fst.set_input_symbols(names).set_output_symbols(names).write_to_string()
    assert read(imported(data), "ж") == ["ж NOUN"]
    for end in range(4, len(data), 7):
        with pytest.raises(InputError, match="as an OpenFst file"):
            imported(data[:end])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("0\t1\ta\ta\nx\t2\ta\ta\n", "x.att:2: 'x' is not the number of a state"),
        ("0\t1\ta\ta\theavy\n", "x.att:1: 'heavy' is not a weight"),
        ("0\t1\ta\ta\n1\tnan\n", "x.att:2: 'nan' is not a weight"),
        ("0\t1\ta\ta\t1\t2\n", "x.att:1: the line has 6 columns"),
        ("0\t1\ta\ta\n1\t2\ta\n2\n", "x.att:2: the arc has one symbol"),
        ("0\t1\t\ta\n", "x.att:1: a symbol is empty"),
        ("0\t1\t@X.F.v@\ta\n", "x.att:1: cannot read the flag diacritic"),
        ("0\t1\ta\ta\n", "has no words"),
        ("", "has no words"),
        ("0\t0\ta\ta\t-1\n0\n", "a cycle has a negative weight"),
        (b"HFST\0\1", "print it with hfst-fst2txt"),
    ],
)
def test_a_malformed_file(imported, data, cause, tmp_path):
    with pytest.raises(slovoform.Error, match=cause):
        imported(data)
    assert [path.name for path in tmp_path.iterdir()] == ["x.att"]


def test_the_table_can_be_edited(imported):
    imported(CATS)
    table = imported.folder / "tags.tsv"
    assert "cat VERB Style=Rare" in read(edited(table, "+Odd\t", "+Odd\tStyle=Rare"), "cat")
    assert "cat VERB" in read(edited(table, "Style=Rare", "_"), "cat")
    with pytest.raises(GrammarError, match=r"tags.tsv:\d: cannot read the features"):
        edited(table, "Number=Plur", "Plur")


@pytest.mark.parametrize(
    ("old", "new", "hint"),
    [("written", "writen", "written"), ("first", "frist", "first"), ("tags f", "tag f", "tags")],
)
def test_a_misspelt_setting(imported, old, new, hint):
    imported(CATS)
    with pytest.raises(GrammarError, match=f"Did you mean {hint}"):
        edited(imported.folder / "grammar.slovo", old, new)


def test_the_command_keeps_what_is_there(tmp_path):
    (source := tmp_path / "x.att").write_text(CATS)
    arguments = ["att", str(source), "-o", str(tmp_path / "g")]
    assert "+Odd" in CliRunner().invoke(importing.import_, arguments).output
    assert "exists already" in str(CliRunner().invoke(importing.import_, arguments).exception)


def test_the_page(imported):
    imported(CATS)
    client = create_app(open_bench(str(imported.folder), None), []).test_client()
    assert client.get("/api/info").json["features"]["Number"] == ["Sing", "Plur"]
    assert client.get("/api/analyze?text=Cats").json["tokens"][0]["readings"][0]["lemma"] == "cat"
    assert [w["pos"] for w in client.get("/api/paradigm?lemma=cats").json["words"]] == [
        "NOUN",
        "VERB",
    ]


def test_sentence_rules(imported):
    from slovoform.export import sentence_rules, transducers

    m = imported(CATS + "--\n" + att_of((", +Punct", ",")))
    for rule, text, result in [
        ("lemmatize", "Cats,cats or dogs", "cat,cat or dogs"),
        ("inflect", "2 {cat:Number=Plur}", "2 cats"),
        ("segment", "2 cats", "2 cats"),
    ]:
        fst = sentence_rules.RULES[rule](transducers.Exporter(m, shows_tags=rule == "inflect"))
        assert pynini.shortestpath(text @ fst).string() == result


def test_voikko_base_forms(imported):
    part = "[Ln] [Xp] k ä s i [X] k ä d"
    m = imported(
        att_of(
            (f"{part} [Sg] e n", "k ä d e n"),
            (f"{part} [Sg] e n [Bh] [Bc] [Ll] [Xp] i s o [X] i s o [Nm] t", "k ä d e n i s o t"),
            ("[Lu] 1", "1"),
        )
    )
    assert read(m, "käden") + read(m, "1") == ["käsi NOUN Case=Gen", "1 NUM"]
    assert read(m, "kädenisot") == ["kädeniso ADJ Number=Plur"]
    assert texts(m.generate("käsi")) == ["käden"]


def test_an_apertium_analyser(imported):
    binary = Path("/usr/share/apertium/apertium-eng-spa/eng-spa.automorf.bin")
    consumer("lt-print")
    if not binary.exists():
        consumer("apertium-eng-spa")
    m = imported(run("lt-print", binary))
    for word in ("Houses", "PARIS", "Bill", "don't", "mice", "in front of", "1984", "left"):
        analyses = run("lt-proc", "-w", binary, text=f"{word}\n").strip("^$\n").split("/")[1:]
        assert {item.lemma for item in m.analyze(word)} == {a.split("<")[0] for a in analyses}


def test_an_export_that_is_too_large_leaves_out_phrases(imported, monkeypatch):
    phrases = [(f"g o <vblex> # @_SPACE_@ {c}", f"g o @_SPACE_@ {c}") for c in "abcdefghij"]
    m = imported(att_of(("g o <vblex>", "g o"), *phrases))
    assert len(set(m.fst("generate").paths().ostrings())) == 11
    monkeypatch.setattr("slovoform.export.whole_tags._MAX_COMBINATIONS", 5)
    with pytest.warns(UserWarning, match="left out"):
        assert set(m.fst("generate").paths().ostrings()) == {"go"}
