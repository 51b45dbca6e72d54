"""Read constraints, rewrite rules and the examples that test them."""

import dataclasses
import functools
from collections.abc import Sequence
from typing import Literal

from slovoform.errors import Mistake
from slovoform.grammar import builders, model
from slovoform.grammar.model import Morpheme
from slovoform.grammar.patterns import Condition
from slovoform.grammar.statements.base import Body, Statements
from slovoform.grammar.syntax import Line


class RuleStatements(Statements):
    """Reads `forbid`, `avoid`, `doubt`, `require`, `rule` and `examples`.

    Examples may stand under each of them.
    """

    def on_forbid(self, name: str, when: Condition, unless: Sequence[Condition]) -> Body:
        """Read `forbid NAME CONDITION unless CONDITION`."""
        return self._add_constraint(model.Constraint(name, when, unless))

    def on_avoid(
        self, name: str, when: Condition, unless: Sequence[Condition], weight: float
    ) -> Body:
        """Read `avoid NAME CONDITION weight 1`."""
        return self._add_constraint(model.Constraint(name, when, unless, weight))

    def on_doubt(self, name: str, when: Condition, unless: Sequence[Condition]) -> Body:
        """Read `doubt NAME CONDITION`."""
        return self._add_constraint(model.Constraint(name, when, unless, doubts=True))

    def on_require(
        self, name: str, when: Condition, needed: Condition | None, unless: Sequence[Condition]
    ) -> Body:
        """Read `require NAME A has B` or `require NAME A after B`, as the equivalent `forbid`."""
        if needed is None:
            return self.on_forbid(name, _out_of_place(when), unless)
        return self.on_forbid(name, when, (needed, *unless))

    def _add_constraint(self, constraint: model.Constraint) -> Body:
        """Add a constraint, with the text and place of this line."""
        placed = dataclasses.replace(constraint, text=self._text, place=self._place)
        self.grammar.constraints.append(placed)
        return self.on_examples()

    def on_rule(self, name: str, _title: str | None, rewrite: Line) -> Body:
        """Read `rule NAME TITLE: 0 -> e / x + _ s`. The title is kept only in the rule's text."""
        rule = builders.rule_from(name, rewrite, self._text, self._place, self._format)
        self.grammar.rules.append(rule)
        return Body("example_line", functools.partial(self._add_example, rule))

    def on_examples(self) -> Body:
        """Read `examples`, and then the examples under it, which belong to no rule."""
        return Body("example_line", functools.partial(self._add_example, None))

    def _add_example(self, rule: model.Rule | None, line: Line) -> None:
        """Read an example of any kind. `rule` is the one that it stands under, if any."""
        match line.kind, line.parts:
            case "rule_example", [chain, results]:
                self._add_rule_example(rule, chain, results)
            case "unchanged_example", [chain]:
                self._add_rule_example(rule, chain, [_joined(chain)])
            case "gives_example", [chain, forms]:
                self._add_word_example(chain, "gives", forms)
            case "only_example", [chain, forms]:
                self._add_word_example(chain, "only", forms)
            case "nothing_example", [chain]:
                self._add_word_example(chain, "only", ())
            case "never_example", [chain, forms]:
                self._add_word_example(chain, "never", forms)

    def _add_rule_example(
        self, rule: model.Rule | None, chain: Sequence[Morpheme], results: Sequence[str]
    ) -> None:
        """Add a test of what one rule alone makes of a chain."""
        if rule is None:
            raise Mistake("this example needs a rule", "Here write: LEMMA gives FORM.")
        placed = [dataclasses.replace(morpheme, place=self._place) for morpheme in chain]
        rule.examples.append(model.RuleExample(placed, results, self._place))

    def _add_word_example(
        self,
        chain: Sequence[Morpheme],
        claim: Literal["gives", "only", "never"],
        forms: Sequence[str],
    ) -> None:
        """Add a test of the whole grammar. The chain is a lemma, with those of any clitics."""
        # Another grammar's word examples speak of its lexicon, which this one may lack.
        if not self._is_in_own_folder():
            return
        *earlier, last = chain
        if any(morpheme.features for morpheme in earlier):
            raise Mistake("features follow the whole lemma", "Write: de+el [pos[2]=DET]")
        example = model.WordExample(_joined(chain), last.features, claim, forms, self._place)
        self.grammar.examples.append(example)


def _joined(chain: Sequence[Morpheme]) -> str:
    return "+".join(morpheme.form for morpheme in chain)


def _out_of_place(required: Condition) -> Condition:
    """Turn `A after B` into the condition that some A does not stand after a B."""
    presence, *others = required
    if others or presence.negated or not presence.neighbour:
        hint = "Write: require NAME A has B, or A after B, or A before B."
        raise Mistake("nothing is required", hint)
    elsewhere = dataclasses.replace(presence.neighbour, negated=True)
    return (dataclasses.replace(presence, neighbour=elsewhere),)
