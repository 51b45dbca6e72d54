"""Prepare a grammar's patterns of noun phrases for the parser.

An archive keeps them as plain data. Here items that are alike become one object, so that the parser
matches them once, and a list of texts becomes one regular expression.
"""

import fnmatch
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.features import Features
from slovoform.grammar.patterns import FeatureTest
from slovoform.phrase_patterns import HEAD, PhraseItem, PhrasePattern
from slovoform.phrases.facts import PhraseFacts


@dataclass(eq=False, slots=True)
class Target:
    """What an item matches, whatever its role. It has a `name`, `texts` or `choices`."""

    name: str
    texts: re.Pattern[str] | None
    choices: Sequence["Pattern"]
    tests: Sequence[FeatureTest]
    lemmas: frozenset[str]


@dataclass(eq=False, slots=True)
class Item:
    """One place in a pattern."""

    target: Target
    role: str
    optional: bool
    repeated: bool
    stays: bool
    """Whether neither it nor anything in its brackets has a role."""


class Pattern(NamedTuple):
    """A series of items, with the options that follow them."""

    items: tuple[Item, ...]
    weight: float
    kept: frozenset[str]
    preferred: Features
    is_doubted: bool


class Shapes:
    """The patterns of one grammar.

    Attributes:
        phrases: The patterns of each phrase, by its name.
        recursive_names: The phrases that may hold themselves.
        concords: For a role, the features that its words share with their head.
    """

    def __init__(self, conventions: Conventions, facts: PhraseFacts) -> None:
        stated: Mapping[str, Sequence[PhrasePattern]] = conventions.phrase_patterns
        if not stated:
            from slovoform.compat.former_facts import phrase_patterns as former
            from slovoform.grammar.reader import read_conventions

            conventions = read_conventions(former.SHAPES)
            stated = former.with_listed_words(conventions.phrase_patterns, facts.former_word_lists)

        self._targets: dict[str, Target] = {}
        self._items: dict[tuple[Target, str, bool, bool], Item] = {}
        self.phrases = {name: self._patterns(patterns) for name, patterns in stated.items()}
        self.concords = {role: tuple(names) for role, names in conventions.concords.items()}
        self.recursive_names = [name for name in self.phrases if name in self._names_in(name)]

    def _names_in(self, name: str) -> set[str]:
        """Find the phrases that one may hold, at any depth."""
        found: set[str] = set()
        waiting = list(self.phrases[name])
        while waiting:
            for item in waiting.pop().items:
                waiting += item.target.choices
                if item.target.name not in found:
                    found.add(item.target.name)
                    waiting += self.phrases.get(item.target.name, ())
        return found

    def _patterns(self, stated: Sequence[PhrasePattern]) -> list[Pattern]:
        """Prepare the choices of a phrase. Those that are just a text become one."""
        globs = [pattern["items"][0]["text"] for pattern in stated if _is_one_text(pattern)]
        others = [pattern for pattern in stated if not _is_one_text(pattern)]
        patterns = list(map(self._pattern, others))
        if globs:
            target = Target("", _regex_for(globs), (), (), frozenset())
            head = Item(target, HEAD, optional=False, repeated=False, stays=False)
            patterns.append(Pattern((head,), 0.0, frozenset(), Features(), is_doubted=False))
        return patterns

    def _pattern(self, stated: PhrasePattern) -> Pattern:
        return Pattern(
            items=tuple(map(self._item, stated["items"])),
            weight=stated.get("weight", 0.0),
            kept=frozenset(stated.get("keeps", ())),
            preferred=Features(stated.get("prefers", {})),
            is_doubted="doubted" in stated,
        )

    def _item(self, stated: PhraseItem) -> Item:
        target = self._target(stated)
        role = stated.get("role", "")
        key = target, role, "optional" in stated, "repeated" in stated
        if key not in self._items:
            inner_items = [item for choice in target.choices for item in choice.items]
            stays = not role and all(item.stays for item in inner_items)
            self._items[key] = Item(*key, stays)
        return self._items[key]

    def _target(self, stated: PhraseItem) -> Target:
        key = repr([stated.get(part) for part in ("name", "text", "choices", "tests", "lemmas")])
        if key not in self._targets:
            tests = stated.get("tests", ())
            self._targets[key] = Target(
                name=stated.get("name", ""),
                texts=_regex_for([stated["text"]]) if "text" in stated else None,
                choices=self._patterns(stated.get("choices", ())),
                tests=[FeatureTest(t["name"], tuple(t["values"]), t["negated"]) for t in tests],
                lemmas=frozenset(stated.get("lemmas", ())),
            )
        return self._targets[key]


def _is_one_text(pattern: PhrasePattern) -> bool:
    """Tell whether a pattern is a text as its own head, and has no options."""
    first, *others = pattern["items"]
    is_text = first.keys() == {"text", "role"} and first["role"] == HEAD
    return is_text and not others and pattern.keys() == {"items"}


def _regex_for(globs: Sequence[str]) -> re.Pattern[str]:
    return re.compile("|".join(map(fnmatch.translate, globs)))
