"""Things that parse, but that a writer who knows other notations seldom means."""

import difflib
import re
from collections.abc import Collection, Iterator

from slovoform.errors import Mistake, Problem
from slovoform.grammar import formulas
from slovoform.grammar.model import Grammar, Rule
from slovoform.grammar.patterns import Mark, Word, leaves

_KEYWORDS = ("optional", "unless", "weight", "leftward")
_QUOTED = re.compile(r'"[^"]*"')
_TAIL = re.compile(r"\s(in|if|unless|optional|weight|leftward)\b")
_EDGE = re.compile(r"#\.?\s*($|[#)|]|optional$|leftward$|weight [\d.]+$|(?:in|if|unless) (\w+))")
_GLUED_PLUS = re.compile(r"(\w+|\))\+(?=[\s)]|$)")


def check_comment(text: str, comment: str, classes: Collection[str]) -> None:
    """Refuse a `#` that stands in a rule's context as the edge of the word."""
    _, slash, context = _QUOTED.sub("", text).partition("/")
    if not text.startswith("rule") or not slash or not comment or _TAIL.search(context):
        return
    edge = _EDGE.match(comment)
    is_open = "_" not in context or context.count("(") > context.count(")")
    if is_open or (edge and (not edge[2] or edge[2] in classes)):
        hint = "Write ^ for the start of the word and $ for its end."
        raise Mistake("# starts a comment, and is not the edge of a word", hint)


def in_grammar(grammar: Grammar) -> Iterator[tuple[Problem, bool]]:
    """Each slip, and whether it is an error. Format 1 only warns where a grammar may be right."""
    for rule in grammar.rules:
        if isinstance(rule, Rule):
            yield from _in_rule(rule, grammar)
    if grammar.format is None and not grammar.lemma_classes:
        with_pos = {kind.name for kind in grammar.classes if "pos" in kind.features}
        for formula in grammar.words:
            stem = formula.stem_class
            others = [kind for kind in formulas.obligatory(formula.slots) if kind in with_pos]
            if others and stem not in with_pos and not grammar.stem_like(formula):
                message = f"{stem} is taken for the stem, as it is the first obligatory class"
                hint = f"Say which it is: lemma from {others[0]}"
                yield Problem(formula.place, message, hint), False


def _in_rule(rule: Rule, grammar: Grammar) -> Iterator[tuple[Problem, bool]]:
    letter_classes, is_strict = grammar.letter_classes(), rule.format > 1
    for name in _GLUED_PLUS.findall(_QUOTED.sub("", rule.text)):
        if name == ")" or name in letter_classes:
            shown = "(…)" if name == ")" else name
            message = f"the + in {shown}+ is a morpheme boundary, and not a repetition"
            hint = f"For one or more write {shown} {shown}*, and for a boundary {shown} +."
            yield Problem(rule.place, message, hint), is_strict
    if grammar.format is None and not is_strict and rule.right is Mark.BOUNDARY:
        message = "in format 1, _ + matches at the end of the word too"
        hint = "Start the file with 'format 2' to stop that, or with 'format 1' to keep it."
        yield Problem(rule.place, message, hint), False
    names = [*letter_classes, *(kind.name for kind in grammar.classes)]
    parts = [rule.left, rule.right, *(target for target, _ in rule.changes)]
    words = [leaf.text for part in parts for leaf in leaves(part) if isinstance(leaf, Word)]
    words += [word for _, new in rule.changes if not isinstance(new, str) for word in new[1:]]
    for word in words:
        if len(word) < 4 or word in names or not set(word) <= set(grammar.alphabet):
            continue
        close = difflib.get_close_matches(word, [*_KEYWORDS, *names], n=1, cutoff=0.8)
        if close and not any(word in m.form for kind in grammar.classes for m in kind.morphemes):
            hint = f"Did you mean {close[0]}? If these are letters, put them in double quotes."
            problem = Problem(rule.place, f"{word!r} is read as letters", hint)
            yield problem, is_strict or close[0] == "optional"
