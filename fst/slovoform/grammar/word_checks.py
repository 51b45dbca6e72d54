"""Mistakes in word formulas."""

from collections.abc import Iterator, Sequence

from slovoform.errors import Problem
from slovoform.features import POS
from slovoform.grammar import formulas
from slovoform.grammar.formulas import Group, Item, Slot, WordFormula
from slovoform.grammar.model import Grammar


def problems(grammar: Grammar) -> Iterator[Problem]:
    stems = grammar.stem_classes()
    for formula in grammar.words:
        found = [*_of_stem(grammar, formula, stems), *_of_series(formula.slots, stems)]
        if not grammar.has_plain_words() and (grammar.paradigms or grammar.attestation):
            message = "paradigms and attest need words that are plain lists of classes"
            found.append((message, "Move the other words to a grammar of their own."))
        yield from (Problem(formula.place, *item) for item in found)


def _of_stem(grammar: Grammar, formula: WordFormula, stems: set[str]) -> Iterator[tuple[str, str]]:
    needed, likely = list(formulas.obligatory(formula.slots)), grammar.stem_like(formula)
    if not needed:
        yield "every class is optional", "Take the ? off the stem."
        return
    if not grammar.lemma_classes:
        choices = likely or needed
        is_settled = (grammar.format or 1) == 1 and formula.is_plain and needed[0] in choices
        classes = [kind for kind in grammar.classes if kind.name in choices]
        with_pos = [kind.name for kind in classes if POS in kind.features]
        if len(classes) > 1 and not is_settled and (likely or with_pos != needed[:1]):
            best = max(classes, key=lambda kind: (kind.name in with_pos, len(kind.morphemes)))
            hint = f"Name one or more of {', '.join(choices)}, as in: lemma from {best.name}"
            yield "it is unclear which class holds the lemma", hint
            return
    if not formulas.always_has(formula.slots, stems):
        yield "this word may have no stem", "Name an obligatory class of it in: lemma from …"


def _of_series(items: Sequence[Item], stems: set[str], role: str = "") -> Iterator[tuple[str, str]]:
    echoes = [item for item in items if isinstance(item, Slot) and item.echo]
    if len(echoes) > 1:
        yield "a series has one copy(…) or rest(…) at most", "Write a word for each."
    for echo in echoes:
        if echo.optional or echo.repeated or items.count(Slot(echo.kind)) != 1:
            message = f"{echo.echo}({echo.kind}) needs one {echo.kind} in the same brackets"
            yield message, "Put no ? or * on either; write a second word for a form without it."
        elif echo.kind not in stems:
            yield f"{echo.kind} is not a stem class", "Copy the letters of an affix by a rule."
    for item in items:
        if isinstance(item, Group):
            if item.role and role and item.role != formulas.DERIVE:
                yield f"{item.role}(…) cannot stand inside {role}(…)", "Put them side by side."
            for series in item.choices:
                yield from _of_series(series, stems, item.role or role)
