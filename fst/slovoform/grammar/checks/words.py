"""Check a grammar's word formulas, its classes of morphemes and its irregular forms."""

from collections.abc import Collection, Iterator, Sequence

from slovoform.compat import former_notation
from slovoform.errors import Mistake
from slovoform.features import POS
from slovoform.grammar import formulas
from slovoform.grammar.checks.checker import GrammarChecker
from slovoform.grammar.formulas import Group, Item, Slot, WordFormula
from slovoform.grammar.model import Grammar


def check(checker: GrammarChecker) -> None:
    """Add the mistakes in the grammar's words and morphemes to the checker."""
    grammar = checker.grammar
    _check_source_of_words(checker)
    _check_formulas(checker)
    _check_classes(checker)
    for irregular in grammar.irregulars:
        checker.check_letters(irregular.form + irregular.lemma, irregular.place)
        checker.check_public(irregular.features, irregular.place)
    if attestation := grammar.attestation:
        checker.check_class(attestation.first, attestation.place)
        checker.check_class(attestation.last, attestation.place)


def _check_source_of_words(checker: GrammarChecker) -> None:
    """Check that the words are either imported, or come from formulas and paradigms."""
    grammar = checker.grammar
    if grammar.imported:
        if grammar.words or grammar.classes or grammar.rules or grammar.paradigms:
            hint = "Remove its classes, rules and paradigms."
            checker.report(grammar.imported.place, "imported words stand alone", hint)
    elif not grammar.words and (grammar.classes or not grammar.paradigms):
        checker.report(grammar.place, "the grammar has no word formula", "Add: word = stem ending")


def _check_formulas(checker: GrammarChecker) -> None:
    """Check the classes that the formulas name, and then how each formula is built."""
    grammar = checker.grammar
    for formula in grammar.words:
        for name in formulas.kinds(formula.slots):
            checker.check_class(name, formula.place)
    for name, place in grammar.lemma_classes.items():
        checker.check_class(name, place)
    # If `lemma from` has a misspelt class, every word would seem to lack its stem.
    if grammar.lemma_classes.keys() <= checker.classes.keys():
        stems = grammar.stem_classes()
        for formula in grammar.words:
            for mistake in _mistakes_in_formula(grammar, formula, stems):
                checker.found.append(mistake.at(formula.place))


def _check_classes(checker: GrammarChecker) -> None:
    """Check that each class is used, and check its features and morphemes."""
    grammar = checker.grammar
    used = {name for formula in grammar.words for name in formulas.kinds(formula.slots)}
    # If a formula has a misspelt class, the class that was meant would seem unused.
    is_use_known = bool(grammar.words) and used <= checker.classes.keys()
    for kind in grammar.classes:
        if is_use_known and kind.name not in used:
            checker.report(kind.place, f"class {kind.name} is in no word", "Add it to: word = …")
        for name in kind.features:
            checker.check_feature(name, kind.place)
        for morpheme in kind.morphemes:
            checker.check_morpheme(kind.name, morpheme)


def _mistakes_in_formula(
    grammar: Grammar, formula: WordFormula, stems: Collection[str]
) -> Iterator[Mistake]:
    """Yield what is wrong with one formula. `stems` are the grammar's stem classes."""
    if not formula.stem_class:
        yield Mistake("every class is optional", "Take the ? off the stem.")
    elif unclear := _unclear_stem(grammar, formula):
        yield unclear
    elif not formulas.always_has(formula.slots, stems):
        hint = "Name an obligatory class of it in: lemma from …"
        yield Mistake("this word may have no stem", hint)
    yield from _mistakes_in_series(formula.slots, stems, outer_role="")
    if (grammar.paradigms or grammar.attestation) and not grammar.has_plain_words():
        message = "paradigms and attest need words that are plain lists of classes"
        yield Mistake(message, "Move the other words to a grammar of their own.")


def _unclear_stem(grammar: Grammar, formula: WordFormula) -> Mistake | None:
    """Describe the mistake if several classes of a word could hold its lemma."""
    if grammar.lemma_classes:
        return None
    stem_like = grammar.stem_like(formula)
    names = stem_like or list(formulas.obligatory(formula.slots))
    candidates = [kind for kind in grammar.classes if kind.name in names]
    if len(candidates) <= 1:
        return None
    first = formula.stem_class
    with_pos = [kind.name for kind in candidates if POS in kind.features]
    if not stem_like and with_pos == [first]:
        return None
    if former_notation.takes_first_class_for_stem(grammar.format):
        if formula.is_plain and first in names:
            return None
    likeliest = max(candidates, key=lambda kind: (kind.name in with_pos, len(kind.morphemes)))
    hint = f"Name one or more of {', '.join(names)}, as in: lemma from {likeliest.name}"
    return Mistake("it is unclear which class holds the lemma", hint)


def _mistakes_in_series(
    items: Sequence[Item], stems: Collection[str], outer_role: str
) -> Iterator[Mistake]:
    """Yield what is wrong with the brackets in a series, which stands in a group of that role."""
    yield from _mistakes_in_copies(items, stems)
    for item in items:
        if not isinstance(item, Group):
            continue
        if outer_role and item.role and item.role != formulas.DERIVE:
            message = f"{item.role}(…) cannot stand inside {outer_role}(…)"
            yield Mistake(message, "Put them side by side.")
        for series in item.choices:
            yield from _mistakes_in_series(series, stems, item.role or outer_role)


def _mistakes_in_copies(items: Sequence[Item], stems: Collection[str]) -> Iterator[Mistake]:
    """Yield what is wrong with each `copy(…)` and `rest(…)` that stands directly in a series."""
    copies = [item for item in items if isinstance(item, Slot) and item.echo]
    if len(copies) > 1:
        yield Mistake("a series has one copy(…) or rest(…) at most", "Write a word for each.")
    for copy in copies:
        if copy.optional or copy.repeated or items.count(Slot(copy.kind)) != 1:
            message = f"{copy.echo}({copy.kind}) needs one {copy.kind} in the same brackets"
            hint = "Put no ? or * on either; write a second word for a form without it."
            yield Mistake(message, hint)
        elif copy.kind not in stems:
            hint = "Copy the letters of an affix by a rule."
            yield Mistake(f"{copy.kind} is not a stem class", hint)
