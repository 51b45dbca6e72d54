"""Spell out a rule that copies letters, or pairs two classes, as plain cases."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.errors import Mistake
from slovoform.grammar.model import Grammar, Rule
from slovoform.grammar.patterns import Choice, Literal, Mark, Pattern, Repeat, Series, Word, leaves

MAX_CASES = 5_000
MAX_CONTEXTS = 500
_BOUNDARY = Mark.BOUNDARY.value


class Case(NamedTuple):
    """Each piece of the target is replaced by its text, or kept if that is None."""

    pieces: tuple[tuple[Pattern, str | None], ...]
    left: Pattern
    right: Pattern


class Variables:
    def __init__(self, grammar: Grammar) -> None:
        self._classes = grammar.letter_classes()
        self._listed = {item.name: item.members for item in grammar.letters}
        self._letters = set(grammar.alphabet + grammar.symbols)

    def class_of(self, name: str) -> str | None:
        """The letter class that `Vowel` or `Vowel2` names, unless the name spells letters."""
        if self._letters.issuperset(name):
            return None
        return next((n for n in (name, name[:-1] * name[-1].isdigit()) if n in self._classes), None)

    def cases(self, rule: Rule) -> list[Case]:
        """Raises `Mistake` if it is unclear what a class in a replacement stands for."""
        found: list[Case] = []
        for target, replacement in rule.changes:
            output = [replacement] if isinstance(replacement, str) else list(replacement)
            if pairs := self._paired(target, output):
                for old, new in pairs:
                    found += self._copying(rule, Literal(old), [new])
            else:
                found += self._copying(rule, target, output)
        return found

    def _paired(self, target: Pattern, output: Sequence[str]) -> list[tuple[str, str]]:
        """`Voiced -> Voiceless` turns each member into the one at the same place."""
        if not isinstance(target, Word) or len(output) != 1 or target.text == output[0]:
            return []
        if target.text not in self._listed or self.class_of(output[0]) != output[0]:
            return []
        old, new = self._members(target.text), self._members(output[0])
        if len(old) != len(new):
            raise Mistake(
                f"{target.text} has {len(old)} members and {output[0]} has {len(new)}",
                f"Pair them one to one, or write {output[0]}1 here and in the context to copy it.",
            )
        return list(zip(old, new, strict=True))

    def _members(self, name: str) -> list[str]:
        listed = self._listed.get(name, [name])
        return [member for item in listed for member in self._classes.get(item, [item])]

    def _copying(self, rule: Rule, target: Pattern, output: list[str]) -> Iterator[Case]:
        parts = target, rule.left, rule.right
        named = [leaf.text for part in parts for leaf in leaves(part) if isinstance(leaf, Word)]
        copied = [name for name in output if self.class_of(name)]
        for name in copied:
            if not any(name in _certain(part) for part in parts):
                hint = f"Name {name} in the target or a context too, with no ?, * or | on it."
                raise Mistake(f"nothing says which {name} to write", hint)
            if named.count(name) > 1 and name in self._classes:
                hint = f"Number the one to copy, here and in the pattern: {name}1."
                raise Mistake(f"it is unclear which {name} to write", hint)
        numbered = [name for name in named if self.class_of(name) not in (None, name)]
        items: list[Pattern] = list(target.items) if isinstance(target, Series) else [target]
        once = [n for n in copied if named.count(n) == 1 == copied.count(n) and Word(n) in items]
        pieces, kept = _aligned(items, output, once)
        bound = sorted({*copied, *(n for n in numbered if named.count(n) > 1)} - kept)
        members = [self._classes[self.class_of(name) or ""] for name in bound]
        in_context = [
            own
            for name, own in zip(bound, members, strict=True)
            if Word(name) in (*leaves(rule.left), *leaves(rule.right))
        ]
        for chosen, limit, hint in [
            (members, MAX_CASES, "Copy fewer at once, or use copy(…) in the word."),
            (in_context, MAX_CONTEXTS, "Move them from the context to the target: C V -> C V C V."),
        ]:
            if math.prod(map(len, chosen)) > limit:
                message = f"the copied letters combine in more than the limit of {limit:,} ways"
                raise Mistake(message, hint)
        free: dict[str, Pattern] = {name: Word(self.class_of(name) or "") for name in numbered}
        for choice in itertools.product(*members):
            texts = dict(zip(bound, choice, strict=True))
            values = free | {name: Literal(text) for name, text in texts.items()}
            yield Case(
                tuple(
                    (_with(old, values), new if new is None else "".join(map(texts.get, new, new)))
                    for old, new in pieces
                ),
                _with(rule.left, values),
                _with(rule.right, values),
            )


def _aligned(
    items: list[Pattern], output: list[str], once: Sequence[str]
) -> tuple[list[tuple[Pattern, list[str] | None]], set[str]]:
    """Cut a change at its boundaries, and at the letters that it keeps in their order."""
    inner = [leaf for item in items if item is not Mark.BOUNDARY for leaf in leaves(item)]
    if items.count(Mark.BOUNDARY) != output.count(_BOUNDARY) or Mark.BOUNDARY in inner:
        hint = "Put it in the context, or keep it on both sides: t + s -> s + t."
        raise Mistake("+ cannot stand here", hint)
    pieces: list[tuple[Pattern, list[str] | None]] = []
    kept, waiting = set[str](), list[Pattern]()
    for item in items:
        reach = output.index(_BOUNDARY) + 1 if _BOUNDARY in output else len(output)
        name = item.text if isinstance(item, Word) and item.text in once else None
        name = _BOUNDARY if item is Mark.BOUNDARY else name
        if name is None or name not in output[:reach]:
            waiting.append(item)
            continue
        at = output.index(name)
        pieces += [(Series(tuple(waiting)), output[:at]), (item, None)]
        kept.add(name)
        waiting, output = [], output[at + 1 :]
    return [*pieces, (Series(tuple(waiting)), output)], kept


def _certain(pattern: Pattern) -> set[str]:
    """The names that take part in every match."""
    if isinstance(pattern, Series):
        return {name for item in pattern.items for name in _certain(item)}
    if isinstance(pattern, Choice):
        return set.intersection(*map(_certain, pattern.items))
    return {pattern.text} if isinstance(pattern, Word) else set()


def _with(pattern: Pattern, values: Mapping[str, Pattern]) -> Pattern:
    if isinstance(pattern, Series | Choice):
        return type(pattern)(tuple(_with(item, values) for item in pattern.items))
    if isinstance(pattern, Repeat):
        return Repeat(_with(pattern.item, values), pattern.many)
    return values.get(pattern.text, pattern) if isinstance(pattern, Word) else pattern
