"""Bad archives and bad words end in a clear error, and never in a crash or a hang."""

import pytest

import slovoform
from slovoform.archive.writer import write_archive
from slovoform.compiler import automata
from slovoform.compiler.compiled import CompiledGrammar
from slovoform.labels import Kind, LabelTable
from support import python_fallback_of

A, B = map(ord, "ab")


@pytest.mark.parametrize("in_python", [False, True])
@pytest.mark.parametrize(
    "loops", [[(0, 0), (A, A)], [(B, 0), (0, B), (A, A)], [(A, A), (B, A), (A, B)]], ids=str
)
def test_cycles_and_ambiguity_are_bounded(loops, in_python, toy_far):
    metadata = slovoform.load(toy_far).archive.metadata
    table = LabelTable()
    tag = automata.path([(table.label(Kind.TAG, "pos=NOUN"), 0)])
    write_archive(
        toy_far,
        CompiledGrammar(automata.as_const(automata.looping(loops) + tag), table, metadata, {}),
    )
    morphology = slovoform.load(toy_far)
    if in_python:
        morphology = python_fallback_of(morphology)
    for call in (morphology.analyze, morphology.generate):
        with pytest.raises(slovoform.LimitError, match="limit"):
            call("a" * 40)
    assert morphology.analyze_many(["a" * 40]) == [[]]


def test_an_overlong_word_is_refused_but_ends_no_batch(uk, cli):
    with pytest.raises(slovoform.LimitError, match="limit of 1,000"):
        uk.analyze("а" * 1001)
    assert uk.lemmatize_many(["котами", "а" * 1001, "книгами"])[::2] == ["кіт", "книга"]
    result = cli("analyze", "-n", 1, stdin=f"{'а' * 1001} котами")
    assert "Skipped" in result.stderr
    assert "\tкіт\t" in result.stdout


@pytest.mark.parametrize("word", ["а" * 1000, "е" * 1000, "кіт-" * 250, "не" * 497 + "ований"])
def test_the_longest_words_are_answered(uk, ru, word):
    assert uk.analyze(word)
    assert ru.analyze(word)


@pytest.mark.parametrize(
    ("call", "arguments"),
    [
        ("analyze", [None]),
        ("generate", [b"cat"]),
        ("lemmatize", [5]),
        ("analyze_many", ["котами"]),
        ("lemmatize_many", [["кіт", None]]),
        ("lemmatize_many", [7]),
        ("agree", ["кіт", "п'ять"]),
        ("agree", ["кіт", float("nan")]),
    ],
)
def test_arguments_of_the_wrong_kind_are_named(uk, call, arguments):
    with pytest.raises(slovoform.InputError):
        getattr(uk, call)(*arguments)
