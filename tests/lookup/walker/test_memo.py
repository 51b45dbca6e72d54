"""Remembered answers are those that a walk would give."""

import pytest

import slovoform
from support import sampled_lemmas


def test_repeated_words_get_the_same_answers(uk):
    words = [*sampled_lemmas("uk"), ",", "2,5", "ТЦК", "КОТАМИ", "смарт-колонками", "", "x" * 1001]
    fresh = slovoform.load("uk")
    readings, lemmas = fresh.analyze_many(words), fresh.lemmatize_many(words)
    for _ in range(3):
        assert fresh.analyze_many(words * 5) == readings * 5
        assert fresh.lemmatize_many(words * 5) == lemmas * 5
        assert [fresh.analyze(word) for word in words[:-1]] == readings[:-1]
    with pytest.raises(slovoform.LimitError):
        fresh.analyze(words[-1])


def test_changing_a_result_changes_no_later_one(uk):
    for _ in range(4):
        uk.analyze("мати").clear()
    assert len(uk.analyze("мати")) > 2


def test_hints_are_never_answered_from_memory(uk):
    for _ in range(4):
        uk.analyze_many(["мати", "зюзюрками"])
    assert {reading.pos for reading in uk.analyze_many(["мати"], pos="VERB")[0]} == {"VERB"}
    assert uk.analyze_many(["зюзюрками"], guess=False) == [[]]
