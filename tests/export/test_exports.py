"""Exports, as pynini, foma, HFST and kaldifst read them."""

import random
import re
import subprocess

import pynini
import pytest

import slovoform
from slovoform.export import sentence_rules
from slovoform.export.transducers import tag_text
from support import ROOT, TOY, consumer, sampled_lemmas, table

pytestmark = pytest.mark.xdist_group("exports")


def spelt(reading):
    return reading.lemma + tag_text({"pos": reading.pos, **reading.features})


def outputs(fst, text, token_type="byte"):
    lattice = pynini.accep(pynini.escape(text), token_type=token_type) @ fst
    return (
        set(lattice.paths(output_token_type=token_type).ostrings())
        if lattice.num_states()
        else set()
    )


def known(morphology, word):
    return {spelt(r) for r in morphology.analyze(word) if r.source in ("lexicon", "rule")}


@pytest.fixture(scope="module")
def sample(uk):
    rng = random.Random(0)
    lemmas = [*sampled_lemmas("uk"), "ростов-на-дону", "сша", "розфарбувати"]
    forms = (uk.generate(lemma, guess=False) for lemma in lemmas)
    simple = ([form for form in own if " " not in form.text] for own in forms)
    return [rng.choice(own) for own in simple if own]


def test_the_far_is_plain(portable_far):
    far = pynini.Far(str(portable_far))
    assert [key for key, _ in far] == ["analyze", "generate"]
    for _, fst in far:
        assert (fst.arc_type(), fst.input_symbols(), fst.output_symbols()) == (
            "standard",
            None,
            None,
        )
        assert fst.properties(pynini.I_LABEL_SORTED, True) == pynini.I_LABEL_SORTED
        labels = {arc.olabel for state in range(0, fst.num_states(), 7) for arc in fst.arcs(state)}
        assert max(labels) < 256 and not labels & set(b"[]")


def test_the_far_gives_the_readings_of_lookup(portable_far, uk, sample):
    far = pynini.Far(str(portable_far))
    analyze, generate = far["analyze"], far["generate"]
    for form in sample:
        assert form.text in outputs(generate, spelt(form))
        if not form.text.isupper() and form.text[1:].islower():
            assert outputs(analyze, form.text) == known(uk, form.text)
        assert spelt(form) in outputs(analyze, form.text)
    for word in ("Віра", "віра", "мати", "здоров’ям", "Києві"):
        assert pynini.shortestpath(word @ analyze).string() == spelt(uk.analyze(word)[0])


@pytest.mark.parametrize("tool", ["foma", "hfst-txt2fst"])
def test_att_text(tool, cli, uk, sample, tmp_path):
    consumer(tool)
    assert cli("export", "uk", "--pos", "VERB", "-o", tmp_path / "uk.att").exit_code == 0
    words = {form.text for form in sample if form.pos == "VERB"}
    command = {
        "foma": "foma -q -e 'read att uk.att' -e 'save stack uk.bin' -s >&2 && flookup uk.bin",
        "hfst-txt2fst": "hfst-txt2fst uk.att | hfst-invert | hfst-fst2fst -w > uk.bin"
        " && hfst-lookup -q uk.bin",
    }[tool]
    printed = subprocess.check_output(
        command, shell=True, cwd=tmp_path, input="\n".join(words), text=True
    )
    found = {tuple(line.split("\t")[:2]) for line in printed.splitlines() if line}
    assert len(words) >= 10
    assert found == {(w, text) for w in words for text in known(uk, w) if "+VERB+" in text}


def test_fst_whole_or_restricted(uk, paper):
    genitives = uk.fst("analyze", "Case=Gen", pos="NOUN", lemmas=["кіт"], token_type="utf8")
    assert {text.split("+")[0] for text in outputs(genitives, "котів", "utf8")} == {"кіт"}
    assert outputs(genitives, "котами", "utf8") == outputs(genitives, "столів", "utf8") == set()
    assert outputs(paper.fst(), "несеного") == known(paper, "несеного") != set()
    with pytest.raises(slovoform.InputError, match="no such words"):
        paper.fst(features="Case=Gen|Person=0")


def test_own_words_guesses_and_layered_features_are_exported(tmp_path):
    (tmp_path / "own.tsv").write_text(table("lemma  like", "зюзька  донька"), encoding="utf-8")
    own = slovoform.load("uk", lexicon=tmp_path / "own.tsv")
    assert (
        outputs(own.fst(lemmas=["зюзька"], pos="NOUN"), "зюзьці") == known(own, "зюзьці") != set()
    )
    turkish = slovoform.load("tr-nouns").fst("generate", guess=True, lemmas=["ev"])
    assert outputs(turkish, "ev+NOUN+Case=Nom+Number=Sing+Number.psor=Sing+Person.psor=1") == {
        "evim"
    }


def test_a_stage_by_name(write_grammar):
    toy = slovoform.load(write_grammar(TOY))
    assert toy.stages == ["mass", "epenthesis"]
    stage = toy.fst(stage="epenthesis")
    heads = "<head:stem::count=yes|pos=NOUN>", "<head:ending:s:Number=Plur>"
    chain = pynini.accep("f o x {} s {}".format(*heads), token_type=stage.input_symbols())
    assert (chain @ stage).string(stage.output_symbols()) == "f o x {} e s {}".format(*heads)


def test_export_never_replaces_its_own_archive(cli, toy_far):
    assert "is the input" in cli("export", toy_far, "-o", toy_far).stderr


def normalizer(fst, folder):
    fst.write(str(folder / "rule.fst"))
    return consumer("kaldifst").TextNormalizer(str(folder / "rule.fst"))


def check_the_manual(name, rule):
    page = (ROOT / "docs/exports.md").read_text(encoding="utf-8")
    given, shown = re.search(rf"^\| `{name}` \| (.*) \| (.*) \|$", page, re.MULTILINE).groups()
    assert rule(given.replace("`", "").replace("\\|", "|")) == shown


UNTOUCHED = ["", " ", "[1] a\\b {x} 3,14 😀", "зюзь'ями котамиы котами5", "  \t'«—»' "]


def test_lemmatize_rule(exporter, tmp_path):
    consumer("kaldifst")
    rule = normalizer(sentence_rules.lemmatize(exporter), tmp_path)
    check_the_manual("lemmatize", rule)
    assert rule("Котами, 'м’ясом' і будь-якого: у Києві!") == "кіт, 'м'ясо' і будь-який: у Київ!"
    assert list(map(rule, UNTOUCHED)) == UNTOUCHED


def test_inflect_rule(exporter, tmp_path):
    consumer("kaldifst")
    rule = normalizer(sentence_rules.inflect(exporter), tmp_path)
    assert (
        rule("5 {гривня:Case=Gen|Number=Plur} у {Київ:Number=Sing|Case=Loc}") == "5 гривень у Києві"
    )
    assert rule("{розфарбувати:Voice=Pass|Gender=Fem|Case=Gen}") == "розфарбованої"
    check_the_manual("inflect", rule)
    untouched = [*UNTOUCHED, "{кіт:Case=Xyz} {"]
    assert list(map(rule, untouched)) == untouched


def test_segment_rule(cli, tmp_path):
    kaldifst = consumer("kaldifst")
    cli("export", "uk", "--pos", "ADJ", "--rule", "segment", "-o", tmp_path / "rule.fst")
    rule = kaldifst.TextNormalizer(str(tmp_path / "rule.fst"))
    check_the_manual("segment", rule)
    assert rule("Розфарбованої, гарної писанки") == "Розфарб-ова-н-ої, гарної писанки"
    assert list(map(rule, UNTOUCHED)) == UNTOUCHED
