"""The speech example, built by its own command and run by kaldifst."""

import random
import re
import subprocess
import sys

import pynini
import pytest

from support import ROOT, consumer

pytestmark = pytest.mark.xdist_group("exports")
WORDS = ["розфарбований", "писанка", "рік", "кіт", "вікно"]


@pytest.fixture(scope="module")
def rules(request, tmp_path_factory):
    kaldifst, folder = consumer("kaldifst"), tmp_path_factory.mktemp("numbers")
    paths = [str(folder / name) for name in ("say.fst", "write.fst")]
    script, far = ROOT / "examples" / "spoken_numbers.py", request.getfixturevalue("portable_far")
    subprocess.run([sys.executable, script, far, paths[0], *WORDS], check=True)
    pynini.Fst.read(paths[0]).invert().arcsort().write(paths[1])
    return list(map(kaldifst.TextNormalizer, paths))


SPOKEN = {
    "21 розфарбований писанка:Nom": "двадцять одна розфарбована писанка",
    "5 розфарбований писанка:Ins": "п'ятьма розфарбованими писанками",
    "2 розфарбований писанка:Nom": "дві розфарбовані писанки",
    "11 вікно:Nom": "одинадцять вікон",
    "1 вікно:Nom": "одне вікно",
    "0 кіт:Dat": "нулю котів",
    "2 кіт:Acc": "двох котів",
    "21 кіт:Acc": "двадцять одного кота",
    "22 кіт:Acc": "двадцять два коти",
    "40 писанка:Acc": "сорок писанок",
    "21000 писанка:Acc": "двадцять одну тисячу писанок",
    "2000000 писанка:Ins": "двома мільйонами писанок",
    "1001001 писанка:Nom": "один мільйон одна тисяча одна писанка",
    "999999999 писанка:Nom": "дев'ятсот дев'яносто дев'ять мільйонів дев'ятсот дев'яносто дев'ять "
    "тисяч дев'ятсот дев'яносто дев'ять писанок",
    "1923-й рік:Gen": "тисяча дев'ятсот двадцять третього року",
    "2000-й рік:Gen": "двохтисячного року",
    "21000-й писанка:Nom": "двадцятиоднотисячна писанка",
    "1000000-й кіт:Acc": "мільйонного кота",
    "140-й розфарбований вікно:Ins": "сто сороковим розфарбованим вікном",
}


@pytest.mark.parametrize(("slot", "words"), SPOKEN.items())
def test_a_slot_is_spoken_and_written_again(rules, slot, words):
    say, write = rules
    assert say(f"Ось {{{slot}}}.") == f"Ось {words}."
    assert write(f"Ось {words}.").split(":")[0] == "Ось {" + slot.split(":")[0]


def test_any_number_comes_back(rules):
    (say, write), rng = rules, random.Random(0)
    for _ in range(300):
        digits = "".join(rng.choice("000123456789") for _ in range(rng.randint(1, 9)))
        number = f"{int(digits)}{rng.choice(['', '-й'])}"
        spoken = say(
            f"{{{number} писанка:{rng.choice(['Nom', 'Gen', 'Dat', 'Acc', 'Ins', 'Loc'])}}}"
        )
        assert not re.search(r"[\d{]", spoken)
        assert write(spoken).startswith(f"{{{number} писанка:"), spoken


def test_other_text_passes(rules):
    texts = ["{1000000000 писанка:Nom}", "{5 зюзька:Nom}", "водна писанка [1]", ""]
    assert [list(map(rule, texts)) for rule in rules] == [texts, texts]


def test_the_manual_shows_what_is_run_here():
    page = (ROOT / "docs/exports.md").read_text(encoding="utf-8")
    shown = dict(re.findall(r"^\| `\{(.*)\}` \| (.*) \|$", page, re.MULTILINE))
    assert shown and shown.items() <= SPOKEN.items()
    assert set(re.search(r"spoken_numbers.py uk.far numbers.fst (.*)", page)[1].split()) <= set(
        WORDS
    )
