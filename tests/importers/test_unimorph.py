import itertools

import pytest

import slovoform
from slovoform.importers.unimorph import read_rows
from support import table, texts

ROWS = [
    "Haus  Hauses  N;GEN;SG",
    "Haus  Häuser  N;NOM;PL",
    "Zeitung  Zeitungen  N;NOM;PL",
    "Wohnung  Wohnungen  N;NOM;PL",
    "Wohnung  Wohnung  N;GEN;SG",
    *(f"{stem}en  ge{stem}t  V.PTCP;PST" for stem in ("mach", "lach", "sag", "frag", "kauf")),
    *(f"ver{stem}en  ver{stem}t  V.PTCP;PST" for stem in ("lern", "such", "dien")),
    *(f"auf{stem}en  {stem}t auf  V;PRS;3;SG" for stem in ("mach", "hör", "räum")),
    *(f"{stem}en  {stem}t  V;PRS;3;SG" for stem in ("mach", "lach", "sag", "frag")),
    "sagen  sagte  V;PST",
    "sagen  sagtest  V;PST;2/FAM",
]


@pytest.fixture
def imported(cli, tmp_path):
    def run(rows):
        (tmp_path / "rows.tsv").write_text(table(*rows), encoding="utf-8")
        return cli("import", "unimorph", tmp_path / "rows.tsv", "-o", tmp_path / "new")

    return run


@pytest.fixture
def german(imported, tmp_path):
    assert imported(ROWS).exit_code == 0
    return slovoform.load(tmp_path / "new")


def test_every_row_in_both_directions(german):
    for lemma, form, tag in (row.split("  ") for row in ROWS):
        assert [(f.text, f.source) for f in german.generate(lemma, tag)] == [(form, "lexicon")]
        assert (lemma, tag) in [(r.lemma, str(r.features)) for r in german.analyze(form)]


@pytest.mark.parametrize(
    ("lemma", "tag", "form"),
    [
        ("Zeitung", "N;GEN;SG", "Zeitung"),
        ("Übung", "N;NOM;PL", "Übungen"),
        ("wachen", "V.PTCP;PST", "gewacht"),
        ("versagen", "V.PTCP;PST", "versagt"),
        ("aufwachen", "V;PRS;3;SG", "wacht auf"),
    ],
)
def test_missing_cells_and_words_are_guessed(german, lemma, tag, form):
    first = german.generate(lemma, tag)[0]
    assert (first.text, first.source) == (form, "guess")
    assert german.generate(lemma, tag, guess=False) == []


def test_a_guess_in_analysis(german):
    assert german.analyze("Leitungen")[0][1:4] == ("Leitung", "N", {"tag": "N;NOM;PL"})


def test_tags_in_part_or_in_another_order(german, cli, tmp_path):
    assert texts(german.generate("Haus", "SG;GEN;N")) == ["Hauses"]
    assert texts(german.generate("Haus", "N")) == ["Hauses", "Häuser"]
    assert german.generate("Haus", "N;PST") == []
    with pytest.raises(slovoform.FeatureError, match="Did you mean GEN"):
        german.generate("Haus", "N;GENN")
    row = cli("generate", "-g", tmp_path / "new", "Haus", "N;GEN;SG").stdout.split("\t")
    assert row[1:5] == ["Hauses", "Haus", "N", "N;GEN;SG"]


def test_a_words_own_forms_outvote_its_ending(imported, tmp_path):
    regular = [f"{s}ot  {s}ot{e}  N;{e.upper()}" for s in "bcdf" for e in "au"]
    fleeting = [f"{s}ot  {s}t{e}  N;{e.upper()}" for s in "gh" for e in "au"]
    imported([*regular, *fleeting, "kot  kta  N;A"])
    made = slovoform.load(tmp_path / "new")
    assert [made.generate(lemma, "N;U")[0].text for lemma in ("kot", "tot")] == ["ktu", "totu"]


def test_commas_and_a_header_in_another_order(tmp_path):
    (tmp_path / "rows.csv").write_text("Tags,Form,Lemma\nN;GEN;SG,Hauses,Haus\n")
    assert read_rows(tmp_path / "rows.csv") == [("Haus", "Hauses", "N;GEN;SG")]


def test_bad_rows_are_named_and_nothing_is_overwritten(imported, tmp_path):
    result = imported([ROWS[0], "Haus  Häuser"])
    assert (result.exit_code, "rows.tsv:2" in result.stderr) == (1, True)
    assert not (tmp_path / "new").exists()
    assert imported(ROWS).exit_code == 0
    assert "exists already" in imported(ROWS).stderr


@pytest.mark.parametrize("order", list(itertools.permutations(range(3)))[1:])
def test_columns_in_any_order_are_found_and_reported(order, tmp_path):
    rows = [("Haus", "Hauses", "N;GEN;SG"), ("Haus", "Häuser", "N;NOM;PL")]
    rows += [("Wohnung", "Wohnung", "N;GEN;SG"), ("Wohnung", "Wohnungen", "N;NOM;PL")]
    (tmp_path / "rows").write_text(
        "".join("\t".join(row[n] for n in order) + "\n" for row in rows), encoding="utf-8"
    )
    with pytest.warns(UserWarning, match=f"lemmas in column {order.index(0) + 1}"):
        assert read_rows(tmp_path / "rows") == rows


def test_an_order_that_cannot_be_told_or_that_changes_is_refused(tmp_path):
    (tmp_path / "rows").write_text("V;PST\tsang\tsing\n")
    with pytest.raises(slovoform.InputError, match="cannot tell the lemmas"):
        read_rows(tmp_path / "rows")
    (tmp_path / "rows").write_text("Tor\tTore\tN;PL\nTor\tTor\tN;SG\nN;GEN;SG\tHauses\tHaus\n")
    with pytest.raises(slovoform.GrammarError, match="rows:3"):
        read_rows(tmp_path / "rows")
