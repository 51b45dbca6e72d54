"""Read the statements about the shapes of noun phrases, into the grammar's `Conventions`.

notation/phrases.lark has their syntax, and docs/phrases.md their meaning.
"""

from collections.abc import Sequence

from slovoform.errors import Mistake, suggest
from slovoform.features import CLEARED
from slovoform.grammar import model
from slovoform.grammar.patterns import FeatureTest, Selector
from slovoform.grammar.statements.base import Body, Statements
from slovoform.grammar.syntax import Line
from slovoform.phrase_patterns import (
    AGREEING,
    BUILT_IN_FEATURES,
    BUILT_IN_ROLES,
    BUILT_IN_WORDS,
    HEAD,
    PhraseItem,
    PhrasePattern,
    PhraseTest,
)


class PhraseStatements(Statements):
    """Reads `concord` and `phrase`."""

    def on_concord(self, name: str, features: Sequence[str]) -> None:
        """Read `concord agreeing = Case Number Gender`."""
        concords = self.grammar.conventions.concords
        if name in BUILT_IN_ROLES or name in concords:
            raise Mistake(f"there is a role {name} already", "Choose another name.")
        for feature in features:
            if feature not in AGREEING:
                hint = suggest(feature, AGREEING, f"Choose among {', '.join(AGREEING)}.")
                raise Mistake(f"words cannot agree in {feature}", hint)
        concords[name] = list(features)
        self._name_features(features)

    def on_phrase(self, name: str, choices: Line) -> Body:
        """Read `phrase group = head(noun) | …`, which adds to any earlier line of that name."""
        if name in BUILT_IN_WORDS:
            raise Mistake(f"{name} is a built-in kind of word", "Choose another name.")
        patterns = [_with_head(pattern) for pattern in self._patterns(choices)]
        self.grammar.conventions.phrase_patterns.setdefault(name, []).extend(patterns)
        line = model.PhraseLine(name, patterns, self._place)
        self.grammar.phrase_lines = (*self.grammar.phrase_lines, line)
        return Body("phrase_line", self._add_phrase_example)

    def _add_phrase_example(self, line: Line) -> None:
        """Read `"porta magna" [Case=Acc] => "portam magnam"`."""
        text, features, result = line.parts
        if self._is_in_own_folder():
            example = model.WordExample(text, features, "first", [result], self._place)
            self.grammar.examples.append(example)

    def _name_features(self, names: Sequence[str]) -> None:
        """Keep the names of features, to be checked once all the features are declared."""
        placed = [(name, self._place) for name in names]
        self.grammar.phrase_features = (*self.grammar.phrase_features, *placed)

    def _patterns(self, choices: Line) -> list[PhrasePattern]:
        return [self._pattern(series) for series in choices.parts]

    def _pattern(self, series: Line) -> PhrasePattern:
        """Read the items of one choice, and the options after them."""
        *items, kept, preferred, doubted, weight = series.parts
        pattern = PhrasePattern(items=[self._item(item) for item in items])
        if kept:
            pattern["keeps"] = kept.parts
            self._name_features(kept.parts)
        if preferred:
            pattern["prefers"] = self._named(preferred)
        if doubted:
            pattern["doubted"] = True
        if weight:
            pattern["weight"] = weight
        return pattern

    def _item(self, line: Line) -> PhraseItem:
        """Read a name, a text or brackets, with any `?`, `*` or `+` after it."""
        atom, quantifier = line.parts
        if isinstance(atom, Selector):
            item = self._named_item(atom)
        elif atom.kind == "typed_text":
            item = _text_item(*atom.parts)
        else:
            item = self._bracketed_item(*atom.parts)
        if quantifier in ("?", "*"):
            item["optional"] = True
        if quantifier in ("*", "+"):
            item["repeated"] = True
        return item

    def _named_item(self, selector: Selector) -> PhraseItem:
        """Read `noun`, `noun[Case=Gen]` or `noun[town|village]`."""
        item = PhraseItem(name=selector.kind)
        if selector.tests:
            item["tests"] = [self._test(test) for test in selector.tests]
        if selector.forms:
            item["lemmas"] = [lemma.lower() for lemma in selector.forms]
        return item

    def _test(self, test: FeatureTest) -> PhraseTest:
        """Check a test of a built-in feature now, and keep any other to be checked at the end."""
        for value in test.values:
            if test.name in BUILT_IN_FEATURES:
                known = BUILT_IN_FEATURES[test.name]
                if value not in known:
                    raise Mistake(f"{test.name} has no value {value!r}", suggest(value, known))
            elif value == CLEARED:
                self._name_features([test.name])
            else:
                self._named({test.name: value})
        return PhraseTest(name=test.name, values=list(test.values), negated=test.negated)

    def _bracketed_item(self, role: str | None, choices: Line) -> PhraseItem:
        """Read `(a b | c)`, or the same after a role. With a role it is a phrase of its own."""
        patterns = self._patterns(choices)
        if role is None:
            return PhraseItem(choices=patterns)
        first, *others = patterns
        if not others and first.keys() == {"items"} and _is_one_plain_item(first):
            return first["items"][0] | {"role": role}
        return PhraseItem(role=role, choices=[_with_head(pattern) for pattern in patterns])


def _text_item(text: str) -> PhraseItem:
    if len(text.split()) != 1 or text != text.strip():
        hint = 'Put each word or mark in quotes of its own: "a." "m."'
        raise Mistake(f"{text!r} is not one token", hint)
    return PhraseItem(text=text)


def _with_head(pattern: PhrasePattern) -> PhrasePattern:
    """Make the only item of a pattern its head, so that `phrase a = b | c` needs no `head(…)`."""
    if not _is_one_plain_item(pattern):
        return pattern
    return pattern | {"items": [pattern["items"][0] | {"role": HEAD}]}


def _is_one_plain_item(pattern: PhrasePattern) -> bool:
    """Tell whether a pattern is just one name or text, with no role, `?`, `*` or `+`."""
    first, *others = pattern["items"]
    return not others and first.keys() <= {"name", "text", "tests", "lemmas"}
