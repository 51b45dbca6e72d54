"""Hold the importer to Hunspell itself."""

import itertools
import random

import pytest

import slovoform
from oracles import hunspell_tool
from slovoform.importers.hunspell.grammar_folder import import_dictionary
from support import consumer

pytestmark = pytest.mark.filterwarnings("ignore:.*aff. (passed over|not supported)")


def imported(base, folder):
    import_dictionary(base.with_suffix(".aff"), base.with_suffix(".dic"), folder)
    return slovoform.load(folder)


def random_dictionary(chance):
    """Few letters and short words, so that strips and conditions overlap in every way."""

    def text(*lengths):
        return "".join(chance.choices("abc", k=chance.choice(lengths)))

    def flags(pool, share):
        return "".join(flag for flag in pool if chance.random() < share)

    lines = [chance.choice(["FULLSTRIP", ""]), "NEEDAFFIX X"]
    classes = [("PFX", "P", "ST"), ("PFX", "Q", ""), ("SFX", "S", "UVPQ"), ("SFX", "T", "UP")]
    for kind, flag, onward in [*classes, ("SFX", "U", ""), ("SFX", "V", "Q")]:
        lines.append(f"{kind} {flag} {chance.choice('YYYN')} 3")
        for _ in range(3):
            condition = "".join(chance.choices([".", "a", "[ab]", "[^a]"], k=chance.choice([1, 2])))
            added = f"{text(1, 1, 2)}/{flags(onward, 0.3)}".rstrip("/")
            lines.append(f"{kind} {flag} {text(0, 0, 1, 2) or 0} {added} {condition}")
    words = {text(2, 3, 4): flags("PQSTU", 0.5) + flags("X", 0.2) for _ in range(12)}
    entries = [f"{word}/{own}".rstrip("/") for word, own in words.items()]
    return "\n".join(lines) + "\n", "\n".join([str(len(entries)), *entries]) + "\n"


@pytest.mark.parametrize("seed", [*range(10), 22, 27, 54, 74])
def test_every_string_of_a_random_dictionary(tmp_path, seed):
    consumer("hunspell")
    base = tmp_path / "random"
    for suffix, text in zip((".aff", ".dic"), random_dictionary(random.Random(seed)), strict=True):
        base.with_suffix(suffix).write_text(text)
    words = ["".join(word) for n in range(1, 9) for word in itertools.product("abc", repeat=n)]
    expected = hunspell_tool.stems_by_hunspell(base, words)
    known, differing, accepted = hunspell_tool.compare(
        imported(base, tmp_path / "grammar"), expected
    )
    assert known
    assert (differing, accepted) == ([], [])


@pytest.mark.parametrize("name", ["en_US", "pl_PL", "uk_UA"])
def test_debian_dictionaries(tmp_path, name):
    consumer("hunspell")
    base = hunspell_tool.INSTALLED / name
    if not base.with_suffix(".dic").exists():
        consumer(f"hunspell-{name}")  # No program has this name, so it skips, or fails in CI.
    expected = hunspell_tool.stems_by_hunspell(base, hunspell_tool.samples(base, 3000)["forms"])
    known, differing, accepted = hunspell_tool.compare(
        imported(base, tmp_path / "grammar"), expected
    )
    assert len(differing) < 0.01 * len(known)
    assert len(accepted) < 0.005 * (len(expected) - len(known))
