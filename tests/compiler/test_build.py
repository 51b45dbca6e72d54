"""A grammar with both rules and a paradigm lexicon compiles into one transducer."""

import os
import threading

import pytest

import slovoform
from support import NOUN_ROWS, TOY, table

BOTH = (
    TOY
    + """\
feature Case = Nom | Gen
feature Style = Arch
paradigms from "words.tsv"
analogy for NOUN
"""
)
ROWS = [*NOUN_ROWS[:6], "fog  .  cat"]


@pytest.fixture
def both(write_grammar):
    return write_grammar(BOTH, words=table(*ROWS))


def test_rules_and_paradigms_are_read_from_one_start(both):
    morphology = slovoform.load(both)
    for word, lemma, source in [("foxes", "fox", "rule"), ("fogz", "fog", "lexicon")]:
        assert [(r.lemma, r.source) for r in morphology.analyze(word)] == [(lemma, source)]
    assert [step.name for step in slovoform.explain(morphology, "foxes")[0].steps] == ["epenthesis"]


def test_the_archive_is_the_same_on_one_core_and_on_two(both, tmp_path, monkeypatch):
    monkeypatch.setattr(threading, "enumerate", lambda: [threading.current_thread()])
    for name, cores in [("one.far", {0}), ("two.far", {0, 1})]:
        monkeypatch.setattr(os, "sched_getaffinity", lambda _, cores=cores: cores)
        slovoform.compile(both, tmp_path / name)
    assert (tmp_path / "one.far").read_bytes() == (tmp_path / "two.far").read_bytes()
