"""The statement `evidence`, which settles the traits of a dictionary's words."""

import functools
from pathlib import Path

from slovoform.errors import Mistake
from slovoform.grammar import evidence, model
from slovoform.grammar.statements.base import Body, Statements
from slovoform.grammar.syntax import Line


class EvidenceStatements(Statements):
    def on_evidence_for(self, kind: str) -> Body:
        inference = self.grammar.inference.setdefault(kind, model.Inference(place=self._place))
        relations, verdicts = inference.evidence.relations, inference.evidence.verdicts

        @functools.cache
        def shares(path: Path) -> list[tuple[str, int, float]]:
            return evidence.read_shares(path, self._place, self.problems)

        def clue(line: Line) -> evidence.Clue:
            match line.kind, line.parts:
                case "facts_sign", [features]:
                    return evidence.Facts(features)
                case "related_sign", [name, features]:
                    return evidence.Related(name, features or {})
                case "unrelated_sign", [name, features]:
                    return evidence.Not(evidence.Related(name, features or {}))
                case "negated_sign", [sign]:
                    inner = clue(sign)
                    return inner.clue if isinstance(inner, evidence.Not) else evidence.Not(inner)
                case "spelt_sign", [pattern]:
                    return evidence.Spelt(pattern)
            name, side, limit, fewest = line.parts
            bound, least = _number(limit), _number(fewest)
            rows = [row for row in shares(self._path(name)) if row[1] >= least]
            return evidence.Among(
                frozenset(
                    lemma
                    for lemma, _, share in rows
                    if (share > bound if side == "over" else share < bound)
                )
            )

        def add(line: Line) -> None:
            match line.kind, line.parts:
                case "verdict", [reason, *signs, gives]:
                    clues = [clue(sign) for sign in signs if sign]
                    verdicts.append(evidence.Verdict(reason, clues, gives, self._place))
                case "less_prefix" | "with_prefix", [name, prefix]:
                    adds = line.kind == "with_prefix"
                    relation = evidence.Relation(prefix=prefix, adds=adds, place=self._place)
                    relations.setdefault(name, []).append(relation)
                case _, [name, tags, endings]:
                    tags = frozenset(tags.split()) if tags else None
                    relation = evidence.Relation(endings, tags=tags, place=self._place)
                    relations.setdefault(name, []).append(relation)

        return Body("evidence_line", add)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise Mistake(f"{text!r} is not a number", "Write, say: over 0.2 of 5.") from None
