import random
import re

import pytest

import slovoform
from slovoform.compiler import examples
from slovoform.grammar import read
from slovoform.importers.pymorphy import dictionary as pymorphy
from support import ROOT, cases, texts

KINDS = {
    "passive": "Voice=Pass|Case=Nom|Gender=Masc",
    "active": "Voice=Act|Case=Nom|Gender=Masc",
    "impersonal": "Person=0",
    "any": "",
}
PAGE = (ROOT / "docs" / "uk-participles.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("row", cases("participles.tsv"), ids=lambda row: row["form"])
def test_labelled_cases_in_both_directions(participles, row):
    features, right = KINDS[row["kind"]], row["generated"] == "yes"
    readings = participles.analyze(row["form"], features, guess="always")
    assert (row["form"] in texts(participles.generate(row["verb"], features))) == right
    assert (row["verb"] in [reading.lemma for reading in readings]) == right


def test_the_main_job(participles):
    reading = participles.analyze("розфарбованої")[0]
    assert (reading.lemma, reading.pos, reading.source) == ("розфарбувати", "ADJ", "rule")
    assert str(reading.features) == (
        "Aspect=Perf|Case=Gen|Gender=Fem|Number=Sing|VerbForm=Part|Voice=Pass"
    )
    assert "-".join(map(str, reading.morphemes)) == "розфарб-ова-н-ої"
    assert participles.generate(reading.lemma, reading.features)[0] == reading


@pytest.mark.parametrize("name", ["uk-participles", "uk-participles-paper"])
def test_the_grammars_own_examples(cli, name):
    result = cli("test", name)
    assert result.exit_code == 0, result.stdout


def test_every_stage_is_needed_or_the_docs_say_why():
    unneeded = set(examples.unneeded_stages(read("uk-participles")))
    unneeded &= set(examples.unneeded_stages(read("uk-participles-paper")))
    section = PAGE.partition("## Redundant")[2].partition("\n## ")[0]
    assert unneeded == set(re.findall(r"^\| `(.+?)`", section, re.MULTILINE))


def test_the_docs_map_every_numbered_rule():
    counts = {"I": 3, "II": 15, "III": 6, "IV": 18, "V": 2}
    numbers = {f"{group}.{n}" for group, count in counts.items() for n in range(1, count + 1)}
    assert numbers == set(re.findall(r"^\| ([IV]+\.\d+) ", PAGE, re.MULTILINE))


def test_the_present_active_is_marked_and_ranked_last(participles):
    forms = participles.generate("читати", "Case=Nom|Gender=Masc")
    assert texts(forms)[0] == "читаний"
    assert {form.text for form in forms if form.features.get("Style")} == {"читаючий", "нечитаючий"}


def test_a_sample_of_the_lexicon_analyses_back(participles):
    groups = pymorphy.read("pymorphy3-dicts-uk").groups(frozenset({"VERB"}))
    verbs = sorted(cells[0].spell(stem) for cells, stems in groups for stem in stems)
    forms = [
        form for verb in random.Random(1).sample(verbs, 400) for form in participles.paradigm(verb)
    ]
    assert len(forms) > 10_000
    assert [form for form in forms if form not in participles.analyze(form.text)] == []


@pytest.mark.parametrize(
    ("verb", "form"),
    [
        ("зафоловити", "зафоловлений"),
        ("відрепостити", "відрепощений"),
        ("зазумувати", "зазумований"),
        ("переспамати", "переспаманий"),
        ("недопереклясти", "недопереклятий"),
        ("перевзяти", "перевзятий"),
    ],
)
def test_an_unknown_verb_is_guessed_by_its_shape(participles, verb, form):
    generated = participles.generate(verb, "Voice=Pass")[0]
    assert (generated.text, generated.source) == (form, "guess")
    assert generated.weight > participles.generate("зробити", "Voice=Pass")[0].weight
    assert participles.analyze(form)[0].lemma == verb
    assert participles.analyze(form, guess=False) == participles.generate(verb, guess=False) == []


def test_a_known_verb_gets_no_guesses(participles):
    assert {form.source for form in participles.paradigm("загуглити", guess="always")} == {"rule"}
    assert participles.generate("зробити", "Tense=Pres", guess="always") == []


def test_attestation_ranks_forms_and_adds_none(participles):
    assert texts(participles.generate("вибороти", "Person=0")) == ["виборено", "виборото"]


def test_users_add_stems(tmp_path):
    grammar = tmp_path / "grammar.slovo"
    verbs = (ROOT / "grammars/uk-participles/verbs.slovo").read_text(encoding="utf-8")
    # Without the dictionary and the guesser, which this test does not need, it compiles quickly.
    verbs = re.sub(r"^(guess|attest).*\n(    .*\n)*", "", verbs, flags=re.MULTILINE)
    verbs = verbs.replace('"VERB"', '"none"').replace('"roots', '"uk-participles/roots')
    grammar.write_text('include "uk-participles/participles.slovo"\n' + verbs, encoding="utf-8")
    table = tmp_path / "mine.tsv"
    table.write_text(
        "lemma\tform\tfeatures\nзафоловити\t\tAspect=Perf\n"
        "хайпувати\tхайп\tAspect=Imp conjugation=I theme=none suffix=uva stress=root\n",
        encoding="utf-8",
    )
    mine = slovoform.load(tmp_path, stems=table)
    assert [(r.lemma, r.source) for r in mine.analyze("зафоловлено")] == [("зафоловити", "rule")]
    assert texts(mine.generate("хайпувати", "Person=0")) == ["хайпувано"]
