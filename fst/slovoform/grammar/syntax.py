"""Parse single lines of the notation into values, with no knowledge of the rest of the file.

The syntax itself is in the `.lark` files of the folder notation/.
"""

import dataclasses
import functools
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple

import lark

from slovoform.errors import Mistake, suggest
from slovoform.grammar import formulas, patterns
from slovoform.grammar.model import Bundle, Morpheme
from slovoform.grammar.patterns import ANYWHERE, FeatureTest, Mark, Pattern, Selector
from slovoform.io.tables import read_weight

NOTHING = "0"
"""How the notation writes the empty string."""
MAX_NESTING = 50
"""Brackets and includes are handled by recursion, which must stay within Python's stack."""
_PHRASES = ("statement", "rewrite", "condition", "shape_tests", "orders")
"""The start symbols, beside those of indented lines. Builders and tables parse the last four."""
_INDENTED_LINE_SYMBOL = re.compile(r"^\?(\w+_line):", re.MULTILINE)
_END_OF_LINE = "$END"
_TOKEN_NAMES = {
    "WORD": "a word",
    "NAME": "Feature=Value",
    "STRING": "text in double quotes",
    "ROLE": "modifier(, derive(, clitic(, copy(, rest(",
    _END_OF_LINE: "the end of the line",
}
"""How a message names the tokens that are not one fixed string."""


class Line(NamedTuple):
    """A parsed line or phrase that has no class of its own."""

    kind: str
    """The name that its rule in notation/ gives it."""
    parts: list[Any]
    """Its parts in order, without the keywords. An absent part in square brackets is None."""


def parse(text: str, start: str) -> Any:
    """Parse a text as the symbol `start`. A whole line gives a `Line`.

    Raises:
        Mistake: The text does not have that syntax.
    """
    _check_nesting(text)
    try:
        return _parser().parse(text, start=start)
    except lark.UnexpectedToken as error:
        found = "" if error.token.type == _END_OF_LINE else str(error.token)
        raise _unexpected(found, error.accepts or error.expected) from None
    except lark.UnexpectedCharacters as error:
        raise _unexpected(error.char, error.allowed) from None


def _check_nesting(text: str) -> None:
    """Raise a Mistake if brackets nest deeper than MAX_NESTING."""
    depth = 0
    for character in text:
        if character == "(":
            depth += 1
        elif character == ")":
            depth -= 1
        if depth > MAX_NESTING:
            message = f"brackets nest deeper than the limit of {MAX_NESTING}"
            raise Mistake(message, "Flatten the pattern.")


def _unexpected(found: str, expected: Collection[str]) -> Mistake:
    """Describe a syntax error: suggest a keyword like the one found, or list what may come.

    Args:
        found: The text that cannot stand there, or "" at the end of the line.
        expected: The names of the tokens that can.
    """
    spellings = {terminal.name: terminal.pattern.value for terminal in _parser().terminals}
    choices = sorted(_TOKEN_NAMES.get(name) or f"'{spellings[name]}'" for name in expected)
    listing = f"Expected {', '.join(choices)}."
    if not found:
        return Mistake("the line ends too early", listing)
    keywords = sorted(spellings[name] for name in expected if spellings.get(name, "").isalpha())
    return Mistake(f"unexpected {found!r}", suggest(found, keywords, listing))


@functools.cache
def _parser() -> lark.Lark:
    """Build the parser. core.lark comes first, because the other files extend its rules."""
    folder = Path(__file__).with_name("notation")
    core = folder / "core.lark"
    extensions = sorted(path for path in folder.glob("*.lark") if path != core)
    notation = "\n".join(path.read_text(encoding="utf-8") for path in [core, *extensions])
    start = [*_PHRASES, *_INDENTED_LINE_SYMBOL.findall(notation)]
    return lark.Lark(notation, parser="lalr", start=start, transformer=_PhraseBuilder())


def _plain(part: Any) -> Any:
    """Turn a token into a string without quotes. A value that is built already stays as it is."""
    if not isinstance(part, lark.Token):
        return part
    if part.type == "STRING":
        return str(part)[1:-1]
    return str(part)


class _PhraseBuilder(lark.Transformer[lark.Token, Any]):
    """Builds the value of each phrase as the parser finishes it.

    Lark calls the method that is named after the phrase's rule, with the values of its parts.
    """

    def __default__(self, data: str, children: list[Any], meta: Any) -> Any:
        """Make a `Line` of a phrase that has no method here."""
        if data.startswith("_"):
            # Lark makes such rules for `*` and `+`, and splices their trees into the parent.
            return lark.Tree(data, children)
        return Line(str(data), [_plain(child) for child in children])

    def _as_tuple(self, children: list[Any]) -> tuple[Any, ...]:
        """Make a tuple of a phrase that only lists its parts."""
        return tuple(_plain(child) for child in children)

    chain = _as_tuple
    change = _as_tuple
    changes = _as_tuple
    condition = _as_tuple
    ending = _as_tuple
    endings = _as_tuple
    exceptions = _as_tuple
    names = _as_tuple
    verdict_conditions = _as_tuple
    order = _as_tuple
    rule_options = _as_tuple
    selectors = _as_tuple
    shape_tests = _as_tuple
    spellings = _as_tuple
    tests = _as_tuple
    values = _as_tuple

    # Letters, weights and features

    def text(self, children: list[lark.Token]) -> str:
        """Read letters, which may be in quotes. A bare `0` is the empty string."""
        [token] = children
        return "" if token == NOTHING else str(_plain(token))

    def weight(self, children: list[lark.Token]) -> float:
        """Read `weight 2`."""
        [number] = children
        return read_weight(str(number))

    def assignment(self, children: list[Any]) -> tuple[str, str]:
        """Read `Case=Nom|Acc` or `Case=*` into the name and the text after it."""
        name, values = children
        return str(name), "|".join(values)

    def assignments(self, children: list[tuple[str, str]]) -> Bundle:
        """Read `Case=Nom Number=Sing`."""
        names = [name for name, _ in children]
        for name in names:
            if names.count(name) > 1:
                raise Mistake(f"{name} is given twice", f"For several values write {name}=A|B.")
        return dict(children)

    def bundle(self, children: list[Bundle]) -> Bundle:
        """Read `[Case=Nom Number=Sing]`."""
        [assignments] = children
        return assignments

    # Word formulas

    def orders(self, children: list[tuple[formulas.Item, ...]]) -> formulas.Group:
        """Read `stem case | pronoun`."""
        return formulas.Group(tuple(children))

    def group(self, children: list[Any]) -> formulas.Item:
        """Read `(a | b)`, or brackets with a role such as `clitic(a)` or `copy(a)`."""
        *opening, inside = children
        # A role and its bracket are one token. Lark leaves a plain bracket out.
        role = "".join(opening).removesuffix("(")
        if role not in (formulas.COPY, formulas.REST):
            return formulas.Group(inside.choices, role=role)
        match inside.choices:
            case [[formulas.Slot(kind, optional=False, repeated=False, echo="")]]:
                return formulas.Slot(kind, echo=role)
        raise Mistake(f"{role}(…) takes one class", f"Write, say, {role}(stem).")

    def slot(self, children: list[Any]) -> formulas.Item:
        """Read the name of a class or a group, with any `?`, `*` or `+` after it."""
        written, quantifier = children
        item: formulas.Item = formulas.Slot(str(written)) if isinstance(written, str) else written
        return dataclasses.replace(
            item, optional=quantifier in ("?", "*"), repeated=quantifier in ("*", "+")
        )

    # Rules and their examples

    def output(self, children: list[Any]) -> str | tuple[str, ...]:
        """Read a replacement: one string, or several pieces as in `C a + s`."""
        pieces = tuple(str(child) for child in children)
        return pieces[0] if len(pieces) == 1 else pieces

    def link(self, children: list[Any]) -> Morpheme:
        """Read one morpheme of an example's chain: `fox[count=yes]`."""
        form, features = children
        return Morpheme(form, features or {})

    def spelling(self, children: list[str]) -> str:
        """Read a result of an example: `fox+es`."""
        return "+".join(children)

    # Conditions

    def equal(self, children: list[Any]) -> FeatureTest:
        """Read the test `Case=Nom|Acc`."""
        name, values = children
        return FeatureTest(str(name), values)

    def unequal(self, children: list[Any]) -> FeatureTest:
        """Read the test `Case!=Nom|Acc`."""
        name, values = children
        return FeatureTest(str(name), values, negated=True)

    def forms(self, children: list[tuple[str, ...]]) -> tuple[str, ...]:
        """Read the spellings in `ending[s|es|0]`."""
        [values] = children
        return tuple("" if form == NOTHING else form for form in values)

    def selector(self, children: list[Any]) -> Selector:
        """Read the name of a class, with any tests and spellings in square brackets."""
        kind, bracketed = children
        tests = []
        forms: list[str] = []
        for item in bracketed or ():
            if isinstance(item, FeatureTest):
                tests.append(item)
            else:
                forms += item
        return Selector(str(kind), tuple(tests), tuple(forms))

    def presence(self, children: list[Any]) -> patterns.Presence:
        """Read one part of a condition: `no suffix after case`."""
        negation, selectors, side, neighbours = children
        neighbour = None
        if side:
            neighbour = patterns.Neighbour(neighbours, after=side == "after")
        return patterns.Presence(selectors, negated=negation is not None, neighbour=neighbour)

    # Patterns

    def pattern(self, children: list[Pattern]) -> Pattern:
        """Read `a | b`."""
        return patterns.Choice(tuple(children))

    def series(self, children: list[Pattern]) -> Pattern:
        """Read `a b`."""
        return patterns.Series(tuple(children))

    def maybe(self, children: list[Pattern]) -> Pattern:
        """Read `a?`."""
        [item] = children
        return patterns.Repeat(item, many=False)

    def many(self, children: list[Pattern]) -> Pattern:
        """Read `a*`."""
        [item] = children
        return patterns.Repeat(item, many=True)

    def bare_word(self, children: list[lark.Token]) -> Pattern:
        """Read letters or the name of a class. `0` is the empty pattern."""
        [token] = children
        return ANYWHERE if token == NOTHING else patterns.Word(str(token))

    def literal(self, children: list[lark.Token]) -> Pattern:
        """Read letters in double quotes."""
        [token] = children
        return patterns.Literal(_plain(token))

    def boundary(self, _: list[Any]) -> Pattern:
        """Read `+`."""
        return Mark.BOUNDARY

    def start(self, _: list[Any]) -> Pattern:
        """Read `^`."""
        return Mark.START

    def end(self, _: list[Any]) -> Pattern:
        """Read `$`."""
        return Mark.END
