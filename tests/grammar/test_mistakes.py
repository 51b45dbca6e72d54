"""A mistake in a grammar is reported with its file, its line and a suggestion."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import slovoform
from slovoform.grammar import read
from support import TOY

END = TOY.count("\n") + 1
"""The number of a line that is added to the toy grammar."""


def problems(folder):
    with pytest.raises(slovoform.GrammarError) as caught:
        read(folder)
    return caught.value.problems


@pytest.mark.parametrize(
    ("line", "message", "suggestion"),
    [
        ("forbd x stem", "unexpected 'forbd'", "Did you mean forbid?"),
        ("forbid x stme", "unknown class 'stme'", "Did you mean stem?"),
        ("forbid x stem[cuont=no]", "unknown feature 'cuont'", "Did you mean count?"),
        ("forbid x ending[Number=Plural]", "unknown value of Number", "Did you mean Plur?"),
        ("forbid x stem[Number=Plur]", "class stem has no feature Number", "Did you mean ending?"),
        ("forbid x ending[es]", "unknown ending 'es'", "Did you mean s?"),
        ("forbid x stem[cat]", "picked by their spelling", "trait"),
        ("forbid mass stem", "mass is declared twice", "Rename"),
        ("rule x: a -> b / Sibilent _", "not in the alphabet", "Did you mean Sibilant?"),
        ("rule x: a -> я", "cyrillic small letter ya", "alphabet"),
        ("rule x: a + -> b", "+ cannot stand here", "context"),
        ("rule x: a -> b / c", "the line ends too early", "'_'"),
        ("rule x: a -> b weight -1", "not a weight", "from 0 up"),
        ("rule x: a -> b / " + "(" * 60 + "a" + ")" * 60 + " _", "nest deeper", "Flatten"),
        ("class unused", "class unused is in no word", "word ="),
        ('lexicon stem from "absent.tsv"', "cannot read", "Check the file"),
        ('include "uk-participle"', "cannot include", "Did you mean uk-participles?"),
        ('include "grammar.slovo"', "included twice", "Remove"),
        ("format 4", "format 4", "upgrade"),
        ("rule x: a -> b / _ #", "# starts a comment", "$ for its end"),
        ("rule x: a -> b / # _", "# starts a comment", "^ for the start"),
        ("rule x: a -> b / _ # in stem", "# starts a comment", "$"),
        ("rule x: a -> b / _ (c|#)", "# starts a comment", "$"),
        ("rule x: a -> b / _ c optinal", "read as letters", "Did you mean optional?"),
        ("rule x: a -> b optinal", "read as letters", "Did you mean optional?"),
        ("rule x: a -> Sibilant", "nothing says which Sibilant", "context"),
        ("rule x: a -> Sibilant / Sibilant _ Sibilant", "unclear which", "Sibilant1"),
        ("require x stem", "nothing is required", "A has B"),
        ("word = stem? copy(stem) stem stem", "needs one stem", "second word"),
        ("word = stem copy(stem ending)", "takes one class", "copy(stem)"),
        ("word = stem clitic(modifier(ending))", "cannot stand inside", "side by side"),
        ("lemma from stme", "unknown class", "Did you mean stem?"),
    ],
)
def test_a_mistake_has_its_line_and_a_suggestion(write_grammar, line, message, suggestion):
    (problem,) = problems(write_grammar(TOY + line))
    assert problem.place.file.endswith("grammar.slovo")
    assert problem.place.line == END
    assert message in problem.message
    assert suggestion in problem.suggestion


def test_all_mistakes_come_in_one_run(write_grammar):
    folder = write_grammar(
        TOY + 'rule a b c\nforbid x stme\nlexicon stem from "more.tsv"\n',
        more="form\tfeatures\tweight\ndog\tcount=maybe\ncow\t\theavy\nhen\tcount\n",
    )
    places = [(Path(problem.place.file).name, problem.place.line) for problem in problems(folder)]
    assert places == [
        ("grammar.slovo", END),
        ("grammar.slovo", END + 1),
        ("more.tsv", 2),
        ("more.tsv", 3),
        ("more.tsv", 4),
    ]


def test_a_broken_declaration_is_one_mistake(write_grammar):
    (problem,) = problems(write_grammar(TOY.replace("Sing | Plur", "Sing Plur")))
    assert problem.place.line == 4


def test_a_grammar_cannot_name_a_module_to_import(write_grammar):
    folder = write_grammar(
        TOY + 'dictionary stem from "antigravity" tagged "N"\nshapes stem\n    0 -> 0 gives []\n'
    )
    with pytest.raises(slovoform.GrammarError, match="not a dictionary package"):
        slovoform.load(folder)


PIECES = [
    *sorted(set(TOY.split())),
    "\n",
    "\n    ",
    *'()[]|?*^$,"\\0',
    "=>",
    "gives",
    "shapes",
    "or",
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=12), st.integers(0, 200))
def test_any_text_gives_a_grammar_or_a_located_error(tmp_path_factory, pieces, at):
    words = TOY.split(" ")
    path = tmp_path_factory.getbasetemp() / "fuzz.slovo"
    path.write_text(" ".join(words[:at] + pieces + words[at:]), encoding="utf-8")
    try:
        assert read(path).classes
    except slovoform.GrammarError as error:
        assert all(problem.place.file and problem.suggestion for problem in error.problems)
