"""The notation of `phrase` lines, on a small language whose adjectives follow their nouns."""

import pytest

import slovoform
from support import texts

WORDS = """\
format 3
alphabet abcdefghijklmnopqrstuvwxyz
feature pos = NOUN | ADJ
feature Number = Sing | Plur
feature Case = Nom | Gen | Acc
feature Style = Arch
word = stem ending
class stem has pos
    port for porta [pos=NOUN]
    vill for villa [pos=NOUN]
    magn for magna [pos=ADJ]
class ending has Case Number
    a [Case=Nom Number=Sing]
    ae [Case=Gen Number=Sing]
    am [Case=Acc Number=Sing]
    as [Case=Acc Number=Plur]
phrases [pos=NOUN Case=Nom] with [pos=ADJ Case=Nom]
concord agreeing = Case Number
"""
FIRST_LINE = WORDS.count("\n") + 1
ACCUSATIVE = "Case=Acc|Number=Sing"


@pytest.fixture
def load(write_grammar):
    return lambda *lines: slovoform.load(write_grammar(WORDS + "\n".join(lines) + "\n"))


@pytest.mark.parametrize(
    ("pattern", "text", "forms"),
    [
        ("head(noun) agreeing(modifier)", "porta magna", ["portam magnam"]),
        ("head(noun) modifier", "porta magna", ["portam magna"]),
        ("head(noun) agreeing(modifier)", "porta magnae", []),
        ("agreeing(modifier) head(noun)", "porta magna", []),
        ("head(noun) agreeing(modifier)+", "porta magna magna", ["portam magnam magnam"]),
        ("head(noun) agreeing(modifier)?", "porta magna magna", []),
        ("head(noun) noun[Case=Gen]", "porta villae", ["portam villae"]),
        ("head(noun) noun[Case!=Gen]", "porta villae", []),
        ("head(noun) noun[Style=_]", "porta villae", ["portam villae"]),
        ("head(noun[villa]) noun", "porta villae", []),
        ("head(noun) word[typed=capital]", "porta Villa", ["portam Villa"]),
        ("head(noun) word[typed=capital]", "porta villa", []),
        ("head(noun) word[typed=small]", "PORTA VILLA", ["PORTAM VILLA"]),
        ('head(noun) "no." "[0-9]*"', "porta No. 12", ["portam No. 12"]),
        ('head(noun) "II"', "porta ii", []),
        ("head(noun) quotation", 'porta "villa magna"', ['portam "villa magna"']),
        ('head(noun) ("et" agreeing(noun))*', "porta et villa", ["portam et villam"]),
        ("head(noun) (modifier?)*", "porta magna", ["portam magna"]),
        (
            "head(noun) (agreeing(modifier) weight 1 | modifier)",
            "porta magna",
            ["portam magna", "portam magnam"],
        ),
        ("head(noun) (agreeing(modifier) weight 9 | modifier)", "porta magna", ["portam magna"]),
    ],
)
def test_what_a_pattern_matches(load, pattern, text, forms):
    assert texts(load(f"phrase whole = {pattern}").generate(text, ACCUSATIVE)) == forms


def test_a_kept_feature_does_not_change(load):
    plural = "Case=Acc|Number=Plur"
    line = "phrase whole = head(noun) agreeing(modifier)"
    assert texts(load(line).generate("porta magna", plural)) == ["portas magnas"]
    assert load(f"{line} keeps Number").generate("porta magna", plural) == []


def test_a_doubted_pattern_gives_guesses(load):
    latin = load("phrase whole = head(noun) rest", "phrase rest = noun | modifier doubted")
    assert latin.generate("porta villae", ACCUSATIVE)[0].source == "derived"
    assert latin.generate("porta magna", ACCUSATIVE)[0].source == "guess"
    assert latin.generate("porta magna", ACCUSATIVE, guess=False) == []


def test_an_example_claims_the_first_result(write_grammar, cli):
    line = "phrase whole = head(noun) (agreeing(modifier) weight 1 | modifier)\n"
    example = '    "porta magna" [Case=Acc Number=Sing] => "portam magnam"\n'
    result = cli("test", write_grammar(WORDS + line + example))
    assert result.exit_code == 1
    assert "should give portam magnam, but gives portam magna, portam magnam" in result.output


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("phrase a = head(nuon) modifier", "unknown phrase 'nuon'. Did you mean noun"),
        ("phrase a = head(noun) agreing(modifier)", "unknown role 'agreing'. Did you mean"),
        ("phrase a = noun[Case=Dat]", "Dat"),
        ("phrase a = noun[Cse=_]", "unknown feature 'Cse'"),
        ("phrase a = noun[typed=big]", "typed has no value 'big'"),
        ("phrase a = noun keeps Nmber", "unknown feature 'Nmber'"),
        ("phrase a = noun agreeing(modifier)", "needs exactly one head"),
        ("phrase a = head(noun) head(noun)", "needs exactly one head"),
        ("phrase a = head(noun)* modifier", "needs exactly one head"),
        ("phrase a = head(noun) agreeing(noun noun)", "may have no head"),
        ("phrase a = modifier? head(a) noun", "a can start with itself"),
        ("phrase a = head(noun) counting(count)", "as the only role before the head"),
        ('phrase a = "a b"', "is not one token"),
        ("phrase noun = modifier", "noun is a built-in kind of word"),
        ("phrase whole = noun noun", "whole may have no head"),
        ("concord head = Case", "there is a role head already"),
        ("concord alike = Gender", "unknown feature 'Gender'"),
        ("concord alike = Style", "words cannot agree in Style"),
    ],
)
def test_a_mistake_has_its_line(load, line, message):
    with pytest.raises(slovoform.GrammarError, match=f"slovo:{FIRST_LINE}: .*{message}"):
        load(line, "phrase whole = noun")


def test_a_grammar_with_phrases_needs_their_shapes(load):
    with pytest.raises(slovoform.GrammarError, match="no phrase is called whole"):
        load()
