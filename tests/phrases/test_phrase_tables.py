"""A grammar states the facts of its phrases in tables, and an older one is given them."""

import pytest

import slovoform
from support import NOUN_ROWS, NOUNS, table, texts

PHRASES = """\
alphabet abcdefghijklmnopqrstuvwxyz
feature pos = NOUN | ADJ
feature Case = Nom | Gen | Voc
type nominal = NOUN ADJ by Case
paradigms from "words.tsv"
phrases [pos=NOUN Case=Nom] with [pos=ADJ Case=Nom]
"""
SHAPES = "concord agreeing = Case\nphrase whole = agreeing(modifier)* head(noun)\n"
WORDS = table(
    "lemma  form  features",
    "cat  cat  pos=NOUN Case=Nom",
    "cat  catu  pos=NOUN Case=Voc",
    "big  big  pos=ADJ Case=Nom",
    "big  bigo  pos=ADJ Case=Gen",
)
FACTS = "role  lemmas  numbers  if  gives"
RULES = "rule  if  letters"


@pytest.mark.parametrize(
    ("rows", "forms"),
    [
        ([], []),
        (["case  .  .  Case=Voc  Case=Nom"], ["big catu"]),
        (["case  .  .  Case=Voc  Case=Gen"], ["bigo catu"]),
    ],
)
def test_the_table_says_which_case_stands_in(write_grammar, rows, forms):
    text = f'format 3\n{PHRASES}{SHAPES}companion phrases from "facts.tsv"\n'
    folder = write_grammar(text, words=WORDS, facts=table(FACTS, *rows))
    assert texts(slovoform.load(folder).generate("big cat", "Case=Voc")) == forms


def test_an_older_grammar_is_given_the_former_facts(write_grammar):
    folder = write_grammar(f"format 2\n{PHRASES}", words=WORDS)
    assert texts(slovoform.load(folder).generate("big cat", "Case=Voc")) == ["big catu"]


def test_an_older_table_lists_the_words_of_its_shapes(write_grammar):
    words = WORDS + "ur\tur\tpos=NOUN Case=Nom\nur\turu\tpos=NOUN Case=Voc\n"
    folder = write_grammar(f"format 2\n{PHRASES}", words=words)
    assert texts(slovoform.load(folder).generate("cat Ur", "Case=Voc"))[0] == "catu Ur"
    (folder / "companions").mkdir()
    (folder / "companions" / "phrases.tsv").write_text("role\tlemmas\nplace\tcat\n")
    assert texts(slovoform.load(folder).generate("cat Ur", "Case=Voc"))[0] == "catu Uru"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("sence  town", "unknown role 'sence'. Did you mean sense"),
        ("case  .  .  Case=Voc  Case=Nom", "the features cannot be used"),
        ("case  .  .  Number=Sing  Case=Nom", "the role 'case' needs Case under 'if'"),
        ("case  .  .  Case=Gen  Case=Nom|Gen", "is more than one case"),
        ("quantifier  .  few", "needs whole numbers"),
    ],
)
def test_a_mistake_in_the_facts_has_its_line(write_grammar, row, message):
    text = f'format 3\n{NOUNS}companion phrases from "facts.tsv"\n'
    folder = write_grammar(text, words=table(*NOUN_ROWS), facts=table(FACTS, row))
    with pytest.raises(slovoform.GrammarError, match=f"facts.tsv:2: .*{message}"):
        slovoform.load(folder)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("endng", "rules.tsv:2: unknown rule 'endng'"),
        ("ending  .  two", "rules.tsv:2: 'two' is not a whole number"),
        ("ending  .  0", "rules.tsv:2: an ending has no letters"),
        ("case  Case=Voc", "rules.tsv:2: the features cannot be used"),
        ("ending  .  2", "the rule 'default' is missing"),
    ],
)
def test_a_mistake_in_the_rules_for_numerals(write_grammar, row, message):
    lines = 'companion numerals from "numbers.tsv"\ncompanion numeral-rules from "rules.tsv"\n'
    folder = write_grammar(
        f"format 3\n{NOUNS}{lines}",
        words=table(*NOUN_ROWS),
        numbers=table("value  cardinal"),
        rules=table(RULES, row),
    )
    with pytest.raises(slovoform.GrammarError, match=message):
        slovoform.load(folder)
