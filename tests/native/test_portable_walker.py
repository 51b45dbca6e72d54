"""The walker without AVX2, which is the one that ARM runs, gives the same results."""

import importlib
import random
import subprocess
from pathlib import Path
from unittest import mock

import pytest

import slovoform
from lookup import transducers
from native import builds
from support import python_fallback_of, sampled_lemmas

pytestmark = [
    pytest.mark.skipif(not builds.CAN_BUILD, reason="needs gcc on Linux"),
    # In one worker, the library is built only once.
    pytest.mark.xdist_group("portable-walker"),
]

# On ARM Linux a plain `char` is unsigned, too.
FLAGS = ["-O2", "-DSLOVOFORM_NO_AVX2", "-funsigned-char"]


@pytest.fixture(scope="module")
def portable(tmp_path_factory):
    """The walker's module, built without AVX2 and loaded beside the installed one."""
    library = builds.build(builds.WALKER, tmp_path_factory.mktemp("portable"), FLAGS)
    return builds.load("portable._native", library)


def load_with(module, archive):
    """Open an archive with the walker of this module."""
    walker_class = mock.Mock(wraps=module.NativeWalker)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(f"{builds.WALKER}.NativeWalker", walker_class)
        morphology = slovoform.load(archive)
    walker_class.assert_called()
    return morphology


def has_avx_instructions(module):
    """Tell whether the module's machine code names one of the 256-bit registers."""
    code = subprocess.check_output(["objdump", "--disassemble", module.__file__], text=True)
    return "%ymm" in code


def test_the_portable_build_has_no_avx2(portable):
    assert not portable.uses_avx2()
    assert not has_avx_instructions(portable)


def test_the_installed_build_uses_avx2_where_the_processor_has_it():
    if not {"avx2", "bmi2"} <= set(Path("/proc/cpuinfo").read_text().split()):
        pytest.skip("needs a processor with AVX2")
    installed = importlib.import_module(builds.WALKER)
    assert installed.uses_avx2()
    assert has_avx_instructions(installed)


@pytest.mark.parametrize("seed", range(10))
def test_random_transducers_give_what_python_gives(portable, seed, tmp_path):
    archive = transducers.random_archive(random.Random(seed), tmp_path / "random.far")
    morphology = load_with(portable, archive)
    words = transducers.SHORT_WORDS
    expected = transducers.answers(python_fallback_of(morphology), words, transducers.HINTS)
    assert transducers.answers(morphology, words, transducers.HINTS) == expected


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_real_words_give_what_the_installed_walker_gives(portable, language, request):
    """Only a real lexicon has states with rows of lookahead, and more arcs than one scan takes."""
    installed = request.getfixturevalue(language)
    lemmas = sampled_lemmas(language)
    forms = [form.text for lemma in lemmas[:40] for form in installed.generate(lemma)]
    unknown = [f"Бз{lemma[2:]}" for lemma in lemmas[:100]]
    words = [*lemmas, *forms, *unknown]
    morphology = load_with(portable, installed.archive.path)
    assert morphology.analyze_many(words) == installed.analyze_many(words)
    hints = [{}, {"guess": "always"}]
    expected = transducers.answers(installed, words[::10], hints)
    assert transducers.answers(morphology, words[::10], hints) == expected
