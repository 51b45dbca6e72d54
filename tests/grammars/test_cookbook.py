"""Each grammar of the cookbook passes its examples, and gives its phenomenon in both directions."""

import re

import pytest

import slovoform
from slovoform.features import parse
from support import ROOT, cases, python_fallback_of, texts

PAGE = (ROOT / "docs" / "cookbook.md").read_text(encoding="utf-8")
SOURCES = dict(re.findall(r"^```slovo file=(\w+)/\S+\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL))
ROWS = cases("phenomena.tsv")
GRAMMAR_OF = dict(zip(dict.fromkeys(row["phenomenon"] for row in ROWS), SOURCES, strict=True))
DERIVED = {
    "gözlükçülük": "pos=NOUN",
    "evsizlik": "pos=NOUN",
    "evdekilerde": "pos=NOUN|Number=Plur|Case=Loc",
    "evdekilerinki": "pos=ADJ",
}

pytestmark = pytest.mark.filterwarnings("error::slovoform.errors.GrammarWarning")


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    root = tmp_path_factory.mktemp("cookbook")
    for name, source in SOURCES.items():
        (root / name).mkdir()
        (root / name / "grammar.slovo").write_text(source, encoding="utf-8")
    return root


def features_of(row):
    words = re.findall(r"\w\[([A-Z]+)\b ?([^\]]*)\]", row["features"])
    features = {} if words else parse(DERIVED.get(row["form"], row["features"]))
    for number, (pos, others) in enumerate(words, 1):
        for name, value in parse("|".join([f"pos={pos}", *others.split()])).items():
            features[name if number == 1 else f"{name}[{number}]"] = value
    return features


@pytest.mark.parametrize("name", SOURCES)
def test_its_examples_pass(name, folders, cli):
    result = cli("test", folders / name)
    assert result.exit_code == 0, result.output


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["form"])
def test_a_phenomenon(row, folders):
    native = slovoform.load(folders / GRAMMAR_OF[row["phenomenon"]])
    lemma, form, features = row["lemma"], row["form"], features_of(row)
    for morphology in (native, python_fallback_of(native)):
        readings = [(r.lemma, {"pos": r.pos, **r.features}) for r in morphology.analyze(form)]
        assert any(own == lemma and features.items() <= tag.items() for own, tag in readings)
        assert {own for own, _ in readings} == {lemma}
        forms = texts(morphology.generate(lemma, features))
        assert form in forms if form in DERIVED or form == "tulisoma" else set(forms) == {form}
    for asked in ([form], [lemma, features]):
        derivations = slovoform.explain(native, *asked)
        found = {(item.lemma, item.word) for item in derivations if not item.blocked_by}
        assert (lemma.lower(), form.lower()) in found or (form in DERIVED and len(asked) > 1)


def test_an_endless_paradigm_is_bounded(folders):
    forms = texts(slovoform.load(folders / "derivation").paradigm("ev"))
    assert forms[0] == "ev"
    assert 500 < len(forms) < 10_000


def test_redundant_stages_are_found_in_compounds(folders, cli):
    printed = cli("test", folders / "compounds", "--redundant").stdout
    assert "needs genitive-e\n" in printed
    assert "needs umlaut" not in printed
