"""Ties and thresholds are decided by stated rules, and never by rounding errors or hash seeds."""

import os
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import slovoform
from slovoform.formation import ranking
from support import table

SOURCE = """\
format 3
alphabet abcdefghijklmnopqrstuvwxyz
models from "models.tsv"
paradigms from "words.tsv"
ranking from "ranking.tsv"
"""
# By these, "gently" may come from "gent" or from "gentle".
MODELS = table("affixes  meaning", "ly<0 ly<le  manner")
BY_GENTLE = "model -ly < -le (manner)"
ON_A_STEM = "suffix on a stem"
ON_THE_WHOLE_BASE = "suffix on the whole base"

PRINT_RESULTS = """
import sys, slovoform
morphology = slovoform.load(sys.argv[1])
for word in sys.argv[2:]:
    bases = morphology.derive(word)
    print(bases, morphology.derivatives(bases[0].base))
"""


@pytest.fixture
def bases_of_gently(write_grammar):
    """A function that derives "gently" under a ranking with the given scores."""

    def bases(scores):
        rows = "".join(f"{feature}\t{score}\n" for feature, score in scores.items())
        folder = write_grammar(
            SOURCE, models=MODELS, words="gent\ngentle\n", ranking=f"clue\tscore\n{rows}"
        )
        return [result.base for result in slovoform.load(folder).derive("gently")]

    return bases


@given(st.lists(st.integers(-100_000, 100_000), max_size=80))
def test_a_sum_of_scores_is_the_same_as_on_paper(hundredths):
    terms = [number / 100 for number in hundredths]
    assert ranking.exact_sum(terms) == sum(hundredths) / 100


@pytest.mark.parametrize(("lead", "bases"), [(7, ["gentle", "gent"]), (7.01, ["gentle"])])
def test_a_base_on_the_edge_of_the_beam_is_given(bases_of_gently, lead, bases):
    # As floats, 7.4 - 7 is more than 0.1 + 0.3.
    scores = {"always": 0.1, ON_A_STEM: 0.3, ON_THE_WHOLE_BASE: 0.3, BY_GENTLE: lead}
    assert bases_of_gently(scores) == bases


@pytest.mark.parametrize(("always", "bases"), [(0.3, ["gentle"]), (0.29, [])])
def test_a_base_that_is_as_likely_as_none_is_given(bases_of_gently, always, bases):
    # As floats, 0.3 - 0.1 - 0.2 is less than 0.
    scores = {"always": always, ON_A_STEM: -0.1, BY_GENTLE: -0.2, ON_THE_WHOLE_BASE: -100}
    assert bases_of_gently(scores) == bases


def test_bases_of_equal_weight_are_sorted_by_their_spelling(bases_of_gently):
    scores = {ON_A_STEM: 0.1, BY_GENTLE: 0.2, ON_THE_WHOLE_BASE: 0.3}
    assert bases_of_gently(scores) == ["gent", "gentle"]


@pytest.mark.parametrize(
    ("language", "words"), [("uk", ["пружність", "завершувати"]), ("ru", ["значение"])]
)
def test_results_do_not_depend_on_the_hash_seed(request, language, words):
    """Each of these words has a base that scores exactly the beam's width below its best."""
    archive = request.getfixturevalue(language).archive.path
    command = [sys.executable, "-c", PRINT_RESULTS, archive, *words]
    outputs = set()
    for seed in range(4):
        environment = os.environ | {"PYTHONHASHSEED": str(seed), "PYTHONUTF8": "1"}
        outputs.add(subprocess.check_output(command, env=environment))
    assert len(outputs) == 1
