"""Every table that a grammar names reports a mistake with its file, its line and its cause."""

import pytest

import slovoform
from slovoform.grammar import read
from support import TOY, table

PACKAGE = 'paradigms from "pymorphy3-dicts-uk"\n    '
COUNTED = 'evidence stem\n    "why" if counted in "own.tsv" over 0.5 of 1 gives [count=yes]'
LINK_HEADER = "word  spelt  host  host spelt  becomes"

# The statement, the header of its table, a wrong row, and a part of the message.
VARIANTS = 'variants of [Number=Plur] counted in "own.tsv"'
WRONG_ROWS = [
    ('lexicon stem from "own.tsv"', "form  weight", "dog  heavy", "not a weight"),
    ('lexicon stem from "own.tsv"', "lemma  weight", ".  1", "nameless"),
    ('irregular from "own.tsv"', "lemma  form  features  also", "cat  x  _  ja", "read 'ja'"),
    ('shapes stem\n    roots "own.tsv" after 0', "lemma  form  features  if", "a  a  _  [", "ends"),
    ('paradigms from "own.tsv"', "lemma  form  like", "dog  dogs  cat", "both 'form' and 'like'"),
    ('counts from "own.tsv"', "form  lemma  features  count", "a  a  _  few", "not a whole number"),
    (VARIANTS, "form  lemma  features  count", "a  a  _  few", "not a whole number"),
    ('models from "own.tsv"', "affixes  meaning", "ness  quality", "cannot read 'ness'"),
    ('ranking from "own.tsv"', "clue  score", "always  nan", "not a score"),
    ('agreement from "own.tsv"', "numbers  gives", "1  Number", "cannot read 'Number'"),
    (PACKAGE + 'tags from "own.tsv"', "tags  features", "NOUN  pos", "cannot read 'pos'"),
    (PACKAGE + 'links from "own.tsv"', LINK_HEADER, "_  *s  _  a  form", "do not pair"),
    (PACKAGE + 'links from "own.tsv"', LINK_HEADER, "_  *s  _  *  twin", "cannot become"),
    (COUNTED, "lemma  uses  count", "cat  0  0", "no uses"),
]
STATEMENTS = list(dict.fromkeys(statement for statement, *_ in WRONG_ROWS))


def problems(folder):
    with pytest.raises(slovoform.GrammarError) as caught:
        read(folder)
    return caught.value.problems


@pytest.mark.parametrize(("statement", "header", "row", "message"), WRONG_ROWS)
def test_each_wrong_row_is_reported(write_grammar, statement, header, row, message):
    folder = write_grammar(TOY + statement, own=table(header, row, row))
    in_table = [problem for problem in problems(folder) if problem.place.file.endswith("own.tsv")]
    assert [problem.place.line for problem in in_table] == [2, 3]
    assert all(message in problem.message for problem in in_table)


@pytest.mark.parametrize("statement", STATEMENTS)
def test_a_missing_table_is_reported_at_the_line_that_names_it(write_grammar, statement):
    text = TOY + statement
    (problem,) = [each for each in problems(write_grammar(text)) if "own.tsv" in each.message]
    assert problem.place.file.endswith("grammar.slovo")
    assert problem.place.line == len(text.splitlines())
