"""The walker in C, its Python fallback and pynini give the same results."""

import itertools
import random
import shutil

import pytest

import slovoform
from lookup.transducers import HINTS, SHORT_WORDS, Oracle, answers, as_oracle, random_archive
from slovoform.readings import MARKED_COST
from support import python_fallback_of, sampled_lemmas


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_install_built_the_walker_in_c(paper):
    assert (paper.engine, python_fallback_of(paper).engine) == ("C", "Python")


@pytest.mark.parametrize("seed", range(40))
def test_random_transducers_against_pynini(seed, tmp_path):
    morphology = slovoform.load(random_archive(random.Random(seed), tmp_path / "x.far"))
    oracle = Oracle(morphology)
    for walker, word in itertools.product(
        [morphology, python_fallback_of(morphology)], SHORT_WORDS
    ):
        assert as_oracle(walker.analyze(word, guess=False)) == oracle.analyze([word])
        forms = [form for form in walker.generate(word, guess=False) if form.lemma == word]
        assert as_oracle(forms) == oracle.generate(word)


@pytest.mark.parametrize("seed", range(60))
def test_c_and_python_agree_with_every_convention(seed, tmp_path):
    conventions = {
        "alternates": {"a": "b"},
        "joiner": "c",
        "capitals": [("title", {"pos": "N", "Case": "x"}), ("typed", {"pos": "N"})],
        "marked": [{"Case": "y"}],
        "beams": {"guess": (1.0, 0.5), "guess/rules": (0.5, 1.0)},
    }
    rng = random.Random(seed)
    native = slovoform.load(random_archive(rng, tmp_path / "x.far", conventions=conventions))
    words = [rng.choice([str.lower, str.title, str.upper])(word) for word in SHORT_WORDS]
    assert answers(native, words, HINTS) == answers(python_fallback_of(native), words, HINTS)


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_real_transducers_against_pynini(language, request):
    morphology = request.getfixturevalue(language)
    rng = random.Random(0)
    oracle = Oracle(morphology)
    in_python = python_fallback_of(morphology)
    conventions = morphology.archive.conventions
    costs = {None: 0, "title": 6, "upper": 6, "typed": 2}

    def bare(readings, marked_cost):
        """Take off the weights that the walker adds for letter case and style."""
        return as_oracle(
            r._replace(
                weight=r.weight
                - costs[conventions.casing({"pos": r.pos, **r.features})]
                - marked_cost * conventions.is_marked(r.features)
            )
            for r in readings
        )

    for lemma in filter(str.isalpha, sampled_lemmas(language)[:60]):
        forms = morphology.generate(lemma, guess=False)
        assert forms == in_python.generate(lemma, guess=False)
        forms = [form for form in forms if "Analyt" not in form.features]
        own = [form for form in forms if form.lemma.lower() == lemma]
        assert bare(own, MARKED_COST) == pytest.approx(oracle.generate(lemma), abs=1e-3)
        for word in [form.text.lower() for form in rng.sample(forms, min(3, len(forms)))]:
            choices = [{letter, conventions.alternates.get(letter, letter)} for letter in word]
            expected = oracle.analyze(map("".join, itertools.product(*choices)))
            assert bare(morphology.analyze(word), 0) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_c_and_python_agree_on_real_and_unknown_words(language, request):
    native = request.getfixturevalue(language)
    lemmas = sampled_lemmas(language)[:80]
    words = [*lemmas, *(f"Бз{lemma[2:]}" for lemma in lemmas[:40]), "зафоловлений", "2,5", "x"]
    assert answers(native, words, [{}]) == answers(python_fallback_of(native), words, [{}])
