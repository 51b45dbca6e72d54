"""Find what parses, but what a writer who knows other notations seldom means.

In other notations `#` is the edge of a word and `C+` is one or more C. Here the first starts a
comment and the second ends in a boundary. And where the alphabet is Latin, a misspelt keyword or
class is a valid run of letters.
"""

import difflib
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from slovoform.compat import former_notation
from slovoform.errors import Mistake, Problem
from slovoform.features import POS
from slovoform.grammar import formulas
from slovoform.grammar.lines import SourceLine
from slovoform.grammar.model import NOTATION_FORMAT, Grammar, Rule
from slovoform.grammar.patterns import Mark, bare_words

_KEYWORDS = ("optional", "unless", "weight", "leftward")
"""The keywords that may follow a pattern, and so join it if they are misspelt."""
_SHORTEST_SUSPECT = 4
"""A shorter run of letters resembles some keyword or class by chance."""
_LEAST_SIMILARITY = 0.8
"""By difflib's ratio. It allows about one wrong letter in five."""

_QUOTED = re.compile(r'"[^"]*"')
_KEYWORD_AFTER_CONTEXT = re.compile(r"\s(in|if|unless|optional|weight|leftward)\b")
_PLUS_WITH_NO_SPACE = re.compile(r"(\w+|\))\+(?=[\s)]|$)")
_COMMENT_LIKE_A_RULE = re.compile(
    r"""
    \#\.?\s*                                    # the edge of a word: # or the end of foma's .#.
    (?: $ | [\#)|]                              # then nothing, a real comment or more pattern,
      | optional$ | leftward$ | weight\ [\d.]+$ # or the last part of a rule,
      | (?:in|if|unless)\ (?P<kind>\w+)         # or a condition, if that word is a class
    )
    """,
    re.VERBOSE,
)


class Pitfall(NamedTuple):
    """Something that is probably not meant."""

    problem: Problem
    is_error: bool
    """Whether it stops the compile. If not, it is a warning."""


def check_comment(line: SourceLine, classes: Collection[str]) -> None:
    """Raise a Mistake if a rule's comment starts at a `#` that is meant as the edge of the word.

    Args:
        classes: The classes of morphemes that are declared so far.
    """
    if not line.comment or not line.text.startswith("rule"):
        return
    _, slash, context = _QUOTED.sub("", line.text).partition("/")
    if not slash or _KEYWORD_AFTER_CONTEXT.search(context):
        return
    is_unfinished = "_" not in context or context.count("(") > context.count(")")
    if is_unfinished or _reads_as_rest_of_rule(line.comment, classes):
        hint = "Write ^ for the start of the word and $ for its end."
        raise Mistake("# starts a comment, and is not the edge of a word", hint)


def _reads_as_rest_of_rule(comment: str, classes: Collection[str]) -> bool:
    """Tell whether a comment looks like the end of a rule, and not like prose."""
    match = _COMMENT_LIKE_A_RULE.match(comment)
    if match is None:
        return False
    return match["kind"] is None or match["kind"] in classes


def in_grammar(grammar: Grammar) -> Iterator[Pitfall]:
    """Yield the pitfalls in a grammar's rules and word formulas."""
    letter_classes = grammar.letter_classes()
    names = [*letter_classes, *(kind.name for kind in grammar.classes)]
    for rule in grammar.rules:
        if isinstance(rule, Rule):
            yield from _plus_as_repetition(rule, letter_classes)
            yield from _boundary_in_undeclared_format(rule, grammar)
            yield from _misspelt_names(rule, grammar, names)
    yield from _stems_in_undeclared_format(grammar)


def _plus_as_repetition(rule: Rule, letter_classes: Collection[str]) -> Iterator[Pitfall]:
    """Find each `+` that follows a letter class or a bracket with no space between."""
    is_error = not former_notation.only_warns_of_pitfalls(rule.format)
    for before in _PLUS_WITH_NO_SPACE.findall(_QUOTED.sub("", rule.text)):
        if before == ")":
            shown = "(…)"
        elif before in letter_classes:
            shown = before
        else:
            continue
        message = f"the + in {shown}+ is a morpheme boundary, and not a repetition"
        hint = f"For one or more write {shown} {shown}*, and for a boundary {shown} +."
        yield Pitfall(Problem(rule.place, message, hint), is_error)


def _misspelt_names(rule: Rule, grammar: Grammar, names: Collection[str]) -> Iterator[Pitfall]:
    """Find runs of letters that resemble a keyword or one of `names`, and are in no morpheme."""
    alphabet = set(grammar.alphabet)
    for word in _words_of(rule):
        if len(word) < _SHORTEST_SUSPECT or word in names or not alphabet.issuperset(word):
            continue
        close = difflib.get_close_matches(word, [*_KEYWORDS, *names], 1, _LEAST_SIMILARITY)
        if not close or _is_in_some_morpheme(word, grammar):
            continue
        [meant] = close
        hint = f"Did you mean {meant}? If these are letters, put them in double quotes."
        # Letters that resemble so long a keyword are a mistake in every format.
        is_error = meant == "optional" or not former_notation.only_warns_of_pitfalls(rule.format)
        yield Pitfall(Problem(rule.place, f"{word!r} is read as letters", hint), is_error)


def _words_of(rule: Rule) -> list[str]:
    """List the words of a rule that could be misspelt names.

    The first piece of a replacement is left out, since no keyword can stand there.
    """
    words = bare_words(*rule.patterns())
    for _, replacement in rule.changes:
        if not isinstance(replacement, str):
            words += replacement[1:]
    return words


def _is_in_some_morpheme(letters: str, grammar: Grammar) -> bool:
    return any(letters in morpheme.form for kind in grammar.classes for morpheme in kind.morphemes)


def _boundary_in_undeclared_format(rule: Rule, grammar: Grammar) -> Iterator[Pitfall]:
    """Find the context `_ +` in a grammar that has not chosen between its two meanings."""
    if grammar.format is None and rule.right is Mark.BOUNDARY:
        if former_notation.boundary_matches_at_word_end(rule.format):
            warning = former_notation.boundary_warning(rule.place, NOTATION_FORMAT)
            yield Pitfall(warning, is_error=False)


def _stems_in_undeclared_format(grammar: Grammar) -> Iterator[Pitfall]:
    """Find the words whose first class is taken for the stem, though only another has `pos`."""
    if grammar.format is not None or grammar.lemma_classes:
        return
    with_pos = {kind.name for kind in grammar.classes if POS in kind.features}
    for formula in grammar.words:
        taken = formula.stem_class
        likelier = [name for name in formulas.obligatory(formula.slots) if name in with_pos]
        if likelier and taken not in with_pos and not grammar.stem_like(formula):
            warning = former_notation.stem_warning(formula.place, taken, likelier[0])
            yield Pitfall(warning, is_error=False)
