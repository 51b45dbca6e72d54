"""Read the statement `evidence`, which settles the traits of a dictionary's words."""

import functools
from pathlib import Path

from slovoform.errors import Mistake
from slovoform.grammar import evidence, model
from slovoform.grammar.statements.base import Body, Statements, tag_set
from slovoform.grammar.syntax import Line
from slovoform.io.tables import parse_rows


class EvidenceStatements(Statements):
    """Reads `evidence`, with its relations and verdicts."""

    def __init__(self, grammar: model.Grammar) -> None:
        super().__init__(grammar)
        self._count_tables: dict[Path, list[evidence.LemmaCount]] = {}

    def on_evidence_for(self, kind: str) -> Body:
        """Read `evidence stem`, and then the lines under it."""
        own = self._inference(kind).evidence
        return Body("evidence_line", functools.partial(self._add_evidence_line, own))

    def _add_evidence_line(self, own: evidence.Evidence, line: Line) -> None:
        """Read a verdict, `"REASON" if … gives […]`, or a line that starts with `relate`."""
        if line.kind == "verdict":
            reason, written, gives = line.parts
            conditions = [self._condition(phrase) for phrase in written or ()]
            own.verdicts.append(evidence.Verdict(reason, conditions, gives, self._place))
        else:
            name, relation = self._relation(line)
            own.relations.setdefault(name, []).append(relation)

    def _relation(self, line: Line) -> tuple[str, evidence.Relation]:
        """Read the name and the relation in `relate NAME by y -> ied`, `less un` or `with un`."""
        if line.kind == "by_ending":
            name, written_tags, endings = line.parts
            tags = tag_set(written_tags) if written_tags else None
            return name, evidence.Relation(endings, tags=tags, place=self._place)
        name, prefix = line.parts
        adds = line.kind == "with_prefix"
        return name, evidence.Relation(prefix=prefix, adds=adds, place=self._place)

    def _condition(self, phrase: Line) -> evidence.Clue:
        """Read one of the phrases that `and` joins in a verdict."""
        match phrase.kind, phrase.parts:
            case "has_facts", [features]:
                return evidence.Facts(features)
            case "has_related", [name, features]:
                return evidence.Related(name, features or {})
            case "lacks_related", [name, features]:
                return evidence.Not(evidence.Related(name, features or {}))
            case "negated", [inner]:
                return _negated(self._condition(inner))
            case "is_spelt", [pattern]:
                return evidence.Spelt(pattern)
            case _:
                return self._counted(*phrase.parts)

    def _counted(self, name: str, side: str, share: str, uses: str) -> evidence.Among:
        """Pick the lemmas that meet `counted in "NAME" over SHARE of USES`, or `under` it."""
        threshold = _number(share)
        fewest_uses = _number(uses)
        counts = [count for count in self._count_table(name) if count.uses >= fewest_uses]
        if side == "over":
            lemmas = [count.lemma for count in counts if count.share > threshold]
        else:
            lemmas = [count.lemma for count in counts if count.share < threshold]
        return evidence.Among(frozenset(lemmas))

    def _count_table(self, name: str) -> list[evidence.LemmaCount]:
        """Read a table of counts once, however many verdicts name it."""
        path = self._path(name)
        if path not in self._count_tables:
            rows = self._rows(name, evidence.COUNT_COLUMNS)
            self._count_tables[path] = parse_rows(rows, evidence.count_in, self.problems)
        return self._count_tables[path]


def _negated(condition: evidence.Clue) -> evidence.Clue:
    """Negate a condition. Two negations cancel, so one `Not` never holds another."""
    if isinstance(condition, evidence.Not):
        return condition.clue
    return evidence.Not(condition)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise Mistake(f"{text!r} is not a number", "Write, say: over 0.2 of 5.") from None
