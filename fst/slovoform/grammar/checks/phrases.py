"""Check the patterns of noun phrases: their names, their heads, and that matching them ends."""

from collections.abc import Iterator, Mapping, Sequence

from slovoform.compat.former_facts import FIRST_FORMAT_WITHOUT
from slovoform.grammar.checks.checker import GrammarChecker
from slovoform.grammar.model import PhraseLine
from slovoform.phrase_patterns import (
    BUILT_IN_ROLES,
    BUILT_IN_WORDS,
    COUNT,
    COUNTABLE,
    COUNTING,
    HEAD,
    PLACE_NAME,
    WHOLE,
    PhraseItem,
    PhrasePattern,
)

_Phrases = Mapping[str, Sequence[PhrasePattern]]
"""The patterns of each phrase, by its name."""


def check(checker: GrammarChecker) -> None:
    """Add the mistakes in the grammar's `phrase` and `concord` lines to the checker."""
    grammar = checker.grammar
    for name, place in grammar.phrase_features:
        checker.check_feature(name, place)
    for line in grammar.phrase_lines:
        _check_line(checker, line)
    _check_start(checker)


def _check_start(checker: GrammarChecker) -> None:
    """Check that the statement `phrases` and the pattern of a whole phrase come together."""
    grammar = checker.grammar
    conventions = grammar.conventions
    if grammar.phrase_lines and not conventions.phrase_heads:
        hint = "Add, say: phrases [pos=NOUN] with [pos=ADJ]"
        checker.report(grammar.phrase_lines[0].place, "nothing says which words are nouns", hint)
    if grammar.phrase_lines and "Case" not in checker.features:
        hint = "Declare it. A language with no cases may have just: feature Case = Nom"
        checker.report(grammar.phrase_lines[0].place, "phrases need the feature Case", hint)
    # An older grammar that has no patterns is given some on loading.
    needs_patterns = grammar.phrase_lines or not grammar.is_older_than(FIRST_FORMAT_WITHOUT)
    has_whole = WHOLE in conventions.phrase_patterns or WHOLE in checker.unreadable
    if conventions.phrase_heads and needs_patterns and not has_whole:
        hint = f"Add, say: concord a = Case, and then: phrase {WHOLE} = a(modifier)* head(noun)"
        checker.report(grammar.place, f"no phrase is called {WHOLE}", hint)


def _check_line(checker: GrammarChecker, line: PhraseLine) -> None:
    conventions = checker.grammar.conventions
    phrases = conventions.phrase_patterns
    for item in _all_items(line.patterns):
        if "name" in item:
            checker.check_name("phrase", item["name"], [*BUILT_IN_WORDS, *phrases], line.place)
        if "role" in item:
            roles = [*BUILT_IN_ROLES, *conventions.concords]
            checker.check_name("role", item["role"], roles, line.place)

    for message, hint in _faults(line, phrases):
        checker.report(line.place, message, hint)


def _faults(line: PhraseLine, phrases: _Phrases) -> Iterator[tuple[str, str]]:
    """Go through what is wrong with the shape of a line, each with a hint."""
    if line.name in _first_names(line.patterns, phrases):
        yield f"{line.name} can start with itself", "Repeat the rest with * instead."

    own_phrases = list(line.patterns)
    for item in _all_items(line.patterns):
        if "role" in item:
            own_phrases += item.get("choices", ())
    for pattern in own_phrases:
        yield from _faults_of_roles(pattern)

    hint = "Mark the head of each of its patterns: head(…)."
    # An item that is a whole pattern only passes its head on, if it has one.
    passing_on = [pattern["items"][0] for pattern in own_phrases if len(pattern["items"]) == 1]
    for item in _all_items(line.patterns):
        has_role = "role" in item and not any(item is other for other in passing_on)
        is_tested = "tests" in item or "lemmas" in item
        if (has_role or is_tested) and not _have_heads(_patterns_of(item, phrases), phrases):
            yield f"{item.get('name', 'what stands in brackets')} may have no head", hint
    if line.name in (WHOLE, COUNTABLE, PLACE_NAME) and not _have_heads(line.patterns, phrases):
        yield f"{line.name} may have no head", hint


def _faults_of_roles(pattern: PhrasePattern) -> Iterator[tuple[str, str]]:
    """Go through the faults in how the roles of one pattern stand to its head."""
    with_roles = list(_items_with_roles([pattern]))
    heads = [item for item in with_roles if item["role"] == HEAD]
    if with_roles and (len(heads) != 1 or _head_of(pattern) is None):
        hint = "Write head(…) once, outside other brackets, and with no ?, * or +."
        yield "a pattern with roles needs exactly one head", hint
        return
    for position, item in enumerate(with_roles):
        if item["role"] == COUNTING:
            is_before_head = position == 0 and with_roles[1]["role"] == HEAD
            if not is_before_head or item.get("name") != COUNT:
                hint = f"Write: {COUNTING}({COUNT}) head(…)"
                yield f"{COUNTING}(…) takes a {COUNT}, as the only role before the head", hint


def _head_of(pattern: PhrasePattern) -> PhraseItem | None:
    """Find the item that is the head in each match of a pattern."""
    for item in pattern["items"]:
        if item.get("role") == HEAD and not item.keys() & {"optional", "repeated"}:
            return item
    return None


def _have_heads(patterns: Sequence[PhrasePattern], phrases: _Phrases) -> bool:
    """Tell whether the heads of these patterns always lead down to a word."""
    seen = set()
    waiting = list(patterns)
    while waiting:
        head = _head_of(waiting.pop())
        if head is None:
            return False
        if id(head) not in seen:
            seen.add(id(head))
            waiting += _patterns_of(head, phrases)
    return True


def _patterns_of(item: PhraseItem, phrases: _Phrases) -> Sequence[PhrasePattern]:
    """Find what an item's brackets hold or its name stands for. A single word has no patterns."""
    return item.get("choices") or phrases.get(item.get("name", ""), ())


def _all_items(patterns: Sequence[PhrasePattern]) -> Iterator[PhraseItem]:
    """Go through the items of patterns, and those in their brackets."""
    for pattern in patterns:
        for item in pattern["items"]:
            yield item
            yield from _all_items(item.get("choices", ()))


def _items_with_roles(patterns: Sequence[PhrasePattern]) -> Iterator[PhraseItem]:
    """Go through the items that have a role towards the patterns' own head."""
    for pattern in patterns:
        for item in pattern["items"]:
            if "role" in item:
                yield item
            else:
                yield from _items_with_roles(item.get("choices", ()))


def _first_names(patterns: Sequence[PhrasePattern], phrases: _Phrases) -> set[str]:
    """Find every phrase that may be tried at the first word of these patterns."""
    found: set[str] = set()
    waiting = list(patterns)
    while waiting:
        for item in waiting.pop()["items"]:
            if item.get("name") not in found:
                waiting += _patterns_of(item, phrases)
            if "name" in item:
                found.add(item["name"])
            if not _may_be_empty(item):
                break
    return found


def _may_be_empty(item: PhraseItem) -> bool:
    """Tell whether an item may match no word. A phrase never does."""
    if item.get("optional"):
        return True
    if "role" in item:
        return False
    return any(all(map(_may_be_empty, choice["items"])) for choice in item.get("choices", ()))
