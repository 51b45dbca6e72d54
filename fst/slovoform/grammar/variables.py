"""Expand a rule that copies letters, or pairs two classes, into cases with fixed replacements.

A transducer cannot remember a letter. So a letter class in a replacement is a variable, and the
rule gets one case for each of its values: with `letters C = p t`, the change `C -> C C` does what
`p -> pp, t -> tt` does. A digit tells two variables of one class apart, as in `C1 C2 -> C2 C1`.
"""

import itertools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.errors import Mistake
from slovoform.grammar.model import Grammar, Rule
from slovoform.grammar.patterns import (
    Choice,
    Literal,
    Mark,
    Pattern,
    Repeat,
    Series,
    Word,
    bare_words,
    leaves,
)

MAX_CASES = 5_000
"""Each case is a path of the rule's transducer, so their number bounds its size."""
MAX_CONTEXTS = 500
"""The limit is lower for variables in a context, since each context is compiled by itself."""
_BOUNDARY = Mark.BOUNDARY.value


class CasePiece(NamedTuple):
    """A stretch of a target, and the letters that replace it. With None it stays as it is."""

    target: Pattern
    replacement: str | None


class RuleCase(NamedTuple):
    """One change of a rule, with a value put in for each variable."""

    pieces: tuple[CasePiece, ...]
    left: Pattern
    right: Pattern


class _OpenPiece(NamedTuple):
    """A `CasePiece` whose target and replacement may still hold variables."""

    target: Pattern
    replacement: Sequence[str] | None


class _Alignment(NamedTuple):
    """A change that is cut into pieces."""

    pieces: list[_OpenPiece]
    kept: set[str]
    """The variables that stay where they are, and so need no case for each value."""


class Variables:
    """Knows a grammar's letter classes, and expands the rules that use them as variables."""

    def __init__(self, grammar: Grammar) -> None:
        self._classes = grammar.letter_classes()
        self._as_declared = {item.name: item.members for item in grammar.letters}
        self._letters = set(grammar.alphabet + grammar.symbols)

    def class_of(self, name: str) -> str | None:
        """Find the letter class that `Vowel` or `Vowel2` names, unless the name spells letters."""
        if self._letters.issuperset(name):
            return None
        if name in self._classes:
            return name
        if name[-1].isdigit() and name[:-1] in self._classes:
            return name[:-1]
        return None

    def cases(self, rule: Rule) -> list[RuleCase]:
        """Expand all the changes of a rule.

        Raises:
            Mistake: It is unclear what a class in a replacement stands for, or the cases are too
                many.
        """
        found: list[RuleCase] = []
        for target, replacement in rule.changes:
            output = [replacement] if isinstance(replacement, str) else list(replacement)
            if pairs := self._paired_members(target, output):
                for old, new in pairs:
                    found += self._cases_of_change(rule, Literal(old), [new])
            else:
                found += self._cases_of_change(rule, target, output)
        return found

    def _paired_members(self, target: Pattern, output: Sequence[str]) -> list[tuple[str, str]]:
        """Pair the members of the classes in `Voiced -> Voiceless`. Other changes give none."""
        if not isinstance(target, Word) or len(output) != 1:
            return []
        old_class = target.text
        [new_class] = output
        are_classes = old_class in self._as_declared and self.class_of(new_class) == new_class
        if old_class == new_class or not are_classes:
            return []
        old = self._members_with_repeats(old_class)
        new = self._members_with_repeats(new_class)
        if len(old) != len(new):
            raise Mistake(
                f"{old_class} has {len(old)} members and {new_class} has {len(new)}",
                f"Pair them one to one, or write {new_class}1 here and in the context to copy it.",
            )
        return list(zip(old, new, strict=True))

    def _members_with_repeats(self, name: str) -> list[str]:
        """List a class as it was declared: one letter may be paired with several others."""
        members: list[str] = []
        for item in self._as_declared.get(name, [name]):
            members += self._classes.get(item, [item])
        return members

    def _cases_of_change(
        self, rule: Rule, target: Pattern, output: list[str]
    ) -> Iterator[RuleCase]:
        """Yield a case for each choice of values for the variables that must be remembered."""
        patterns = (target, rule.left, rule.right)
        matched = bare_words(*patterns)
        copied = [name for name in output if self.class_of(name)]
        for name in copied:
            self._check_source(name, patterns)
        copied_once = [name for name in copied if matched.count(name) == copied.count(name) == 1]
        alignment = _aligned(target, output, copied_once)

        numbered = self._numbered_among(matched)
        repeated = [name for name in numbered if matched.count(name) > 1]
        remembered = sorted({*copied, *repeated} - alignment.kept)
        values = {name: self._values_of(name) for name in remembered}
        _check_limits(values, rule)

        for choice in itertools.product(*values.values()):
            letters = dict(zip(values, choice, strict=True))
            # A numbered variable that is not remembered matches any member of its class.
            meanings = numbered | {name: Literal(text) for name, text in letters.items()}
            pieces = tuple(_filled_in(piece, meanings, letters) for piece in alignment.pieces)
            left = _substituted(rule.left, meanings)
            right = _substituted(rule.right, meanings)
            yield RuleCase(pieces, left, right)

    def _check_source(self, name: str, patterns: Sequence[Pattern]) -> None:
        """Raise a Mistake unless every match gives a copied variable one clear value."""
        if not any(name in _always_matched(pattern) for pattern in patterns):
            hint = f"Name {name} in the target or a context too, with no ?, * or | on it."
            raise Mistake(f"nothing says which {name} to write", hint)
        if name in self._classes and bare_words(*patterns).count(name) > 1:
            hint = f"Number the one to copy, here and in the pattern: {name}1."
            raise Mistake(f"it is unclear which {name} to write", hint)

    def _numbered_among(self, names: Sequence[str]) -> dict[str, Pattern]:
        """Map each name such as `Vowel2` to the pattern of its class."""
        numbered: dict[str, Pattern] = {}
        for name in names:
            letter_class = self.class_of(name)
            if letter_class is not None and letter_class != name:
                numbered[name] = Word(letter_class)
        return numbered

    def _values_of(self, variable: str) -> Sequence[str]:
        """The members of a variable's class."""
        letter_class = self.class_of(variable)
        assert letter_class is not None
        return self._classes[letter_class]


def _check_limits(values: Mapping[str, Sequence[str]], rule: Rule) -> None:
    """Raise a Mistake if the values of the remembered variables combine in too many ways."""
    in_contexts = bare_words(rule.left, rule.right)
    cases = math.prod(len(members) for members in values.values())
    contexts = math.prod(len(members) for name, members in values.items() if name in in_contexts)
    if cases > MAX_CASES:
        raise _too_many(MAX_CASES, "Copy fewer at once, or use copy(…) in the word.")
    if contexts > MAX_CONTEXTS:
        raise _too_many(MAX_CONTEXTS, "Move them from the context to the target: C V -> C V C V.")


def _too_many(limit: int, hint: str) -> Mistake:
    return Mistake(f"the copied letters combine in more than the limit of {limit:,} ways", hint)


def _aligned(target: Pattern, output: Sequence[str], copied_once: Collection[str]) -> _Alignment:
    """Cut a change at its boundaries, and at the variables that it keeps in their order.

    `C a + s -> C o + z` keeps `C` and `+`, and replaces `a` by `o` and `s` by `z`.
    """
    items = target.items if isinstance(target, Series) else (target,)
    _check_boundaries(items, output)
    pieces = []
    kept = set()
    replaced: list[Pattern] = []
    for item in items:
        anchor = _anchor_name(item, copied_once)
        if anchor is None or anchor not in _through_first_boundary(output):
            replaced.append(item)
            continue
        position = output.index(anchor)
        pieces.append(_OpenPiece(Series(tuple(replaced)), output[:position]))
        pieces.append(_OpenPiece(item, None))
        kept.add(anchor)
        replaced = []
        output = output[position + 1 :]
    pieces.append(_OpenPiece(Series(tuple(replaced)), output))
    return _Alignment(pieces, kept)


def _check_boundaries(items: Sequence[Pattern], output: Sequence[str]) -> None:
    """Raise a Mistake if a change adds or removes a boundary, or has one inside brackets."""
    others = Series(tuple(item for item in items if item is not Mark.BOUNDARY))
    if items.count(Mark.BOUNDARY) != output.count(_BOUNDARY) or Mark.BOUNDARY in leaves(others):
        hint = "Put it in the context, or keep it on both sides: t + s -> s + t."
        raise Mistake("+ cannot stand here", hint)


def _anchor_name(item: Pattern, copied_once: Collection[str]) -> str | None:
    """Name an item of a target as the replacement writes it, if the item may stay in place."""
    if item is Mark.BOUNDARY:
        return _BOUNDARY
    if isinstance(item, Word) and item.text in copied_once:
        return item.text
    return None


def _through_first_boundary(output: Sequence[str]) -> Sequence[str]:
    """Cut a replacement after its first `+`. A letter that lies beyond it has moved."""
    if _BOUNDARY in output:
        return output[: output.index(_BOUNDARY) + 1]
    return output


def _always_matched(pattern: Pattern) -> set[str]:
    """The bare words that take part in every match of a pattern."""
    match pattern:
        case Word(text):
            return {text}
        case Series(items):
            return {name for item in items for name in _always_matched(item)}
        case Choice(items):
            return set.intersection(*map(_always_matched, items))
        case _:
            return set()


def _filled_in(
    piece: _OpenPiece, meanings: Mapping[str, Pattern], letters: Mapping[str, str]
) -> CasePiece:
    """Put `meanings` in for the variables of the target, and `letters` for the replacement's."""
    target = _substituted(piece.target, meanings)
    if piece.replacement is None:
        return CasePiece(target, None)
    return CasePiece(target, "".join(letters.get(text, text) for text in piece.replacement))


def _substituted(pattern: Pattern, meanings: Mapping[str, Pattern]) -> Pattern:
    """Copy a pattern, and replace each bare word that has a meaning by that meaning."""
    match pattern:
        case Word(text):
            return meanings.get(text, pattern)
        case Series(items):
            return Series(tuple(_substituted(item, meanings) for item in items))
        case Choice(items):
            return Choice(tuple(_substituted(item, meanings) for item in items))
        case Repeat(item, many):
            return Repeat(_substituted(item, meanings), many)
        case _:
            return pattern
