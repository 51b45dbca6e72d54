"""Parse single lines of the notation into values, with no knowledge of the rest of the file."""

import dataclasses
import functools
import re
from pathlib import Path
from typing import Any, NamedTuple

import lark

from slovoform.errors import Mistake, suggest
from slovoform.grammar import formulas, patterns
from slovoform.grammar.model import Bundle, Morpheme
from slovoform.grammar.patterns import ANYWHERE, FeatureTest, Mark, Pattern, Selector
from slovoform.io.tables import read_weight

NOTHING = "0"
MAX_NESTING = 50
_PHRASES = ("statement", "rewrite", "condition", "evidence", "orders")
_TOKEN_NAMES = {
    "WORD": "a word",
    "NAME": "Feature=Value",
    "STRING": "text in double quotes",
    "ROLE": "modifier(, derive(, clitic(, copy(, rest(",
    "$END": "the end of the line",
}


class Line(NamedTuple):
    """A parsed line: which kind it is, and its parts in order. An absent part is None."""

    kind: str
    parts: list[Any]


def parse(text: str, start: str) -> Any:
    depth = 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if depth > MAX_NESTING:
            raise Mistake(
                f"brackets nest deeper than the limit of {MAX_NESTING}", "Flatten the pattern."
            )
    try:
        return _parser().parse(text, start=start)
    except lark.UnexpectedToken as error:
        found = "" if error.token.type == "$END" else str(error.token)
        raise _unexpected(found, error.accepts or error.expected) from None
    except lark.UnexpectedCharacters as error:
        raise _unexpected(error.char, error.allowed) from None


def _unexpected(found: str, expected: set[str]) -> Mistake:
    written = {terminal.name: terminal.pattern.value for terminal in _parser().terminals}
    choices = sorted(_TOKEN_NAMES.get(name) or f"'{written[name]}'" for name in expected)
    keywords = [written[name] for name in expected if written.get(name, "").isalpha()]
    listing = f"Expected {', '.join(choices)}."
    if not found:
        return Mistake("the line ends too early", listing)
    return Mistake(f"unexpected {found!r}", suggest(found, sorted(keywords), listing))


@functools.cache
def _parser() -> lark.Lark:
    paths = Path(__file__).with_name("notation").glob("*.lark")
    core_first = sorted(paths, key=lambda path: (path.stem != "core", path))
    notation = "\n".join(path.read_text(encoding="utf-8") for path in core_first)
    indented = re.findall(r"^\?(\w+_line):", notation, re.MULTILINE)
    return lark.Lark(notation, parser="lalr", start=[*_PHRASES, *indented], transformer=_Values())


def _plain(part: Any) -> Any:
    if isinstance(part, lark.Token):
        return str(part)[1:-1] if part.type == "STRING" else str(part)
    return part


class _Values(lark.Transformer[lark.Token, Any]):
    """Builds the value of each phrase as the parser finishes it."""

    def __default__(self, data: str, children: list[Any], meta: Any) -> Any:
        if data.startswith("_"):
            return lark.Tree(data, children)
        return Line(str(data), [_plain(child) for child in children])

    def _items(self, children: list[Any]) -> tuple[Any, ...]:
        return tuple(_plain(child) for child in children)

    values = names = changes = change = chain = spellings = evidence = _items
    condition = exceptions = selectors = tests = endings = ending = _items
    manners = order = _items

    def output(self, children: list[Any]) -> str | tuple[str, ...]:
        return str(children[0]) if len(children) == 1 else tuple(map(str, children))

    def orders(self, children: list[tuple[formulas.Item, ...]]) -> formulas.Group:
        return formulas.Group(tuple(children))

    def group(self, children: list[Any]) -> formulas.Item:
        role = str(children[0])[:-1] if len(children) > 1 else ""
        if role not in (formulas.COPY, formulas.REST):
            return formulas.Group(children[-1].choices, role=role)
        match children[-1].choices:
            case [[formulas.Slot(kind, False, False, "")]]:
                return formulas.Slot(kind, echo=role)
        raise Mistake(f"{role}(…) takes one class", f"Write, say, {role}(stem).")

    def slot(self, children: list[Any]) -> formulas.Item:
        item, sign = children
        slot: formulas.Item = formulas.Slot(str(item)) if isinstance(item, str) else item
        return dataclasses.replace(slot, optional=sign in ("?", "*"), repeated=sign in ("*", "+"))

    def text(self, children: list[lark.Token]) -> str:
        return "" if children[0] == NOTHING else str(_plain(children[0]))

    def weight(self, children: list[lark.Token]) -> float:
        return read_weight(str(children[0]))

    def spelling(self, children: list[str]) -> str:
        return "+".join(children)

    def assignment(self, children: list[Any]) -> tuple[str, str]:
        return str(children[0]), "|".join(children[1])

    def assignments(self, children: list[tuple[str, str]]) -> Bundle:
        names = [name for name, _ in children]
        for name in names:
            if names.count(name) > 1:
                raise Mistake(f"{name} is given twice", f"For several values write {name}=A|B.")
        return dict(children)

    def bundle(self, children: list[Bundle]) -> Bundle:
        return children[0]

    def link(self, children: list[Any]) -> Morpheme:
        return Morpheme(children[0], children[1] or {})

    def equal(self, children: list[Any]) -> FeatureTest:
        return FeatureTest(str(children[0]), children[1])

    def unequal(self, children: list[Any]) -> FeatureTest:
        return FeatureTest(str(children[0]), children[1], negated=True)

    def forms(self, children: list[tuple[str, ...]]) -> tuple[str, ...]:
        return tuple("" if form == NOTHING else form for form in children[0])

    def selector(self, children: list[Any]) -> Selector:
        items = children[1] or ()
        tests = tuple(item for item in items if isinstance(item, FeatureTest))
        forms = tuple(form for item in items if isinstance(item, tuple) for form in item)
        return Selector(str(children[0]), tests, forms)

    def presence(self, children: list[Any]) -> patterns.Presence:
        no, selectors, side, others = children
        neighbour = patterns.Neighbour(others, side == "after") if side else None
        return patterns.Presence(selectors, no is not None, neighbour)

    def pattern(self, children: list[Pattern]) -> Pattern:
        return patterns.Choice(tuple(children))

    def series(self, children: list[Pattern]) -> Pattern:
        return patterns.Series(tuple(children))

    def maybe(self, children: list[Pattern]) -> Pattern:
        return patterns.Repeat(children[0], many=False)

    def many(self, children: list[Pattern]) -> Pattern:
        return patterns.Repeat(children[0], many=True)

    def bare_word(self, children: list[lark.Token]) -> Pattern:
        return ANYWHERE if children[0] == NOTHING else patterns.Word(str(children[0]))

    def literal(self, children: list[lark.Token]) -> Pattern:
        return patterns.Literal(_plain(children[0]))

    def boundary(self, _: list[Any]) -> Pattern:
        return Mark.BOUNDARY

    def start(self, _: list[Any]) -> Pattern:
        return Mark.START

    def end(self, _: list[Any]) -> Pattern:
        return Mark.END
