"""An excerpt of a grammar answers for its lemmas as the whole does."""

import dataclasses
import random

import pytest

import slovoform
from slovoform import loading
from slovoform.compiler import excerpts
from slovoform.explain.derivations import Explainer
from slovoform.explain.from_source import explainer_for
from slovoform.grammar import read
from slovoform.grammar.model import WordExample
from support import TOY, texts


def asking_for(grammar, lemmas):
    examples = [WordExample(lemma, {}, "gives", []) for lemma in lemmas]
    return dataclasses.replace(grammar, examples=examples)


def test_forms_and_weights_are_those_of_the_whole(participles):
    rng, evidence = random.Random(0), participles.archive.evidence
    lemmas = [
        lemma
        for reasons in evidence.values()
        for own in reasons.values()
        for lemma in rng.sample(sorted(own), min(len(own), 3))
    ]
    lemmas += ["зафоловити", "бзікувати", "перебзнести", "фоловитися", "стіл"]
    excerpt = loading.load_for_examples(asking_for(read("uk-participles"), lemmas))
    assert 100 < excerpt.archive.metadata["lemmas"] < len(lemmas)
    for lemma in lemmas:
        assert excerpt.generate(lemma) == participles.generate(lemma)


@pytest.mark.parametrize(
    "words",
    [
        ["Лю\u0301блений"],
        ["існований", "зроблячий", "нечитаючими", "зафоловлена", "ішовший", "нести", "q"],
    ],
)
def test_derivations_are_those_of_the_whole(participles, words):
    quick, whole = explainer_for(read("uk-participles"), words), Explainer(participles)
    assert whole.explain(words[0])
    for word in words:
        assert quick.explain(word) == whole.explain(word)


def test_other_stems_are_left_out(write_grammar):
    grammar = read(write_grammar(TOY))
    excerpt = loading.load_for_examples(asking_for(grammar, ["fox"]))
    assert (texts(excerpt.paradigm("fox")), excerpt.paradigm("cat")) == (["fox", "foxes"], [])
    assert excerpts.for_words(grammar, ["foxes"]).excerpt == {"fox", "foxes"}


def test_a_paradigm_lexicon_needs_the_whole(nouns):
    assert excerpts.for_examples(read(nouns)) is None


def test_the_commands_leave_nothing_in_the_cache(write_grammar, cli, tmp_path, monkeypatch):
    monkeypatch.setenv("SLOVOFORM_CACHE", str(tmp_path / "cache"))
    folder = write_grammar(TOY + "examples\n    fox gives foxes\n    cat gives cates\n")
    result = cli("test", folder)
    assert result.exit_code == 1
    assert "cat should give cates, but gives cat, cats" in result.stdout
    assert "fox+s" in cli("explain", "-g", folder, "foxes").stdout
    assert not (tmp_path / "cache").exists()
    slovoform.load(folder)
    assert cli("test", folder).stdout == result.stdout


def test_examples_whose_lemmas_have_no_words(write_grammar, cli):
    assert cli("test", write_grammar(TOY + "examples\n    tac gives nothing\n")).exit_code == 0


@pytest.mark.parametrize("name", ["ru-adjectives", "tr-nouns", "uk-participles-paper"])
def test_the_small_bundled_grammars(name):
    grammar = read(name)
    excerpt, whole = loading.load_for_examples(grammar), slovoform.load(name)
    for lemma in {example.lemma for example in grammar.examples}:
        assert excerpt.generate(lemma) == whole.generate(lemma)
