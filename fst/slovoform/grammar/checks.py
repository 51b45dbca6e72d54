"""Find the mistakes that only show once a whole grammar is known."""

import dataclasses
import itertools
import unicodedata
from collections.abc import Collection, Iterable, Sequence

from slovoform.errors import Mistake, Place, Problem, suggest
from slovoform.features import CLEARED, MAX_CHOICES, choices
from slovoform.grammar import evidence, formulas, model, slips, word_checks
from slovoform.grammar.model import Bundle, Grammar, Morpheme
from slovoform.grammar.patterns import (
    Condition,
    Literal,
    Mark,
    Pattern,
    Selector,
    Word,
    leaves,
    selectors_of,
)
from slovoform.grammar.variables import Variables


def problems(grammar: Grammar, unreadable: Collection[str] = ()) -> list[Problem]:
    """All that is wrong with `grammar`. Names in `unreadable` count as declared."""
    checker = _Checker(grammar, unreadable)
    checker.check_declarations()
    checker.check_morphotactics()
    checker.check_cascade()
    checker.check_paradigms()
    for kind, inference in grammar.inference.items():
        checker.check_inference(kind, inference)
    return checker.found + [slip for slip, is_error in slips.in_grammar(grammar) if is_error]


class _Checker:
    def __init__(self, grammar: Grammar, unreadable: Collection[str]) -> None:
        self.grammar, self.unreadable = grammar, unreadable
        self.found: list[Problem] = []
        self.features = {feature.name: feature.values for feature in grammar.features}
        self.public = grammar.inventory()
        self.classes = {kind.name: kind for kind in grammar.classes}
        for name in grammar.roles() & {formulas.COPY, formulas.REST}:
            self.classes.setdefault(name, model.MorphemeClass(name))
        self.split = {
            item.kind
            for item in grammar.items()
            if isinstance(item, formulas.Slot) and item.echo == formulas.REST
        }
        self.variables = Variables(grammar)
        self.letter_classes = grammar.letter_classes()
        self.alphabet = set(grammar.alphabet + grammar.symbols)

    def report(self, place: Place, message: str, suggestion: str) -> None:
        self.found.append(Problem(place, message, suggestion))

    def knows(self, what: str, name: str, known: Collection[str], place: Place) -> bool:
        if name not in known and name not in self.unreadable:
            self.report(place, f"unknown {what} {name!r}", suggest(name, known))
        return name in known

    def check_declarations(self) -> None:
        grammar = self.grammar
        if not grammar.alphabet and not grammar.imported:
            self.report(grammar.place, "the grammar has no alphabet", "Add: alphabet a b c")
        if "\0" in self.alphabet or "+" in self.alphabet:
            self.report(grammar.place, "+ and NUL cannot be letters", "Take them out.")
        for group in (
            [(item.name, item.place) for item in grammar.features],
            [(item.name, item.place) for item in grammar.letters]
            + [(item.name, item.place) for item in grammar.classes],
            [(item.name, item.place) for item in grammar.constraints]
            + [(item.name, item.place) for item in grammar.rules],
        ):
            first: dict[str, Place] = {}
            for name, place in group:
                if name in first:
                    hint = f"Rename it, or remove the one at {first[name]}."
                    self.report(place, f"{name} is declared twice", hint)
                first.setdefault(name, place)
        for letters in grammar.letters:
            for member in self.letter_classes[letters.name]:
                self.check_letters(member, letters.place)

    def check_morphotactics(self) -> None:
        grammar = self.grammar
        if grammar.imported:
            if grammar.words or grammar.classes or grammar.rules or grammar.paradigms:
                hint = "Remove its classes, rules and paradigms."
                self.report(grammar.imported.place, "imported words stand alone", hint)
        elif not grammar.words and (grammar.classes or not grammar.paradigms):
            self.report(grammar.place, "the grammar has no word formula", "Add: word = stem ending")
        for formula in grammar.words:
            for name in formulas.kinds(formula.slots):
                self.knows("class", name, self.classes, formula.place)
        named = [
            self.knows("class", n, self.classes, at) for n, at in grammar.lemma_classes.items()
        ]
        if all(named):
            self.found += word_checks.problems(grammar)
        for item in grammar.irregulars:
            self.check_letters(item.form + item.lemma, item.place)
            self.check_public(item.features, item.place)
        used = {name for formula in grammar.words for name in formulas.kinds(formula.slots)}
        for kind in grammar.classes:
            if grammar.words and kind.name not in used and used <= self.classes.keys():
                self.report(kind.place, f"class {kind.name} is in no word", "Add it to: word = …")
            for name in kind.features:
                self.knows("feature", name, self.features, kind.place)
            for morpheme in kind.morphemes:
                self.check_morpheme(kind.name, morpheme)
        if attestation := grammar.attestation:
            self.knows("class", attestation.first, self.classes, attestation.place)
            self.knows("class", attestation.last, self.classes, attestation.place)

    def check_cascade(self) -> None:
        for constraint in self.grammar.constraints:
            self.check_conditions([constraint.when, *constraint.unless], constraint.place)
            self.check_weight(constraint.weight or 0.0, constraint.place)
        for rule in self.grammar.rules:
            if isinstance(rule, model.Rule):
                self.check_rule(rule)
        typed = dataclasses.replace(self.grammar.conventions, alphabet=self.grammar.alphabet)
        folding, has_clitics = typed.folding(), formulas.CLITIC in self.grammar.roles()
        for example in self.grammar.examples:
            if "+" in example.lemma and not has_clitics:
                hint = "For a rule's own example write: A+B => C+B."
                self.report(example.place, "a lemma has no + in it", hint)
            for text in [example.lemma.replace("+", ""), *example.forms]:
                self.check_letters(text.translate(folding), example.place)
            self.check_public(example.features, example.place)

    def check_paradigms(self) -> None:
        grammar, paradigms = self.grammar, self.grammar.paradigms
        for bundle, place in dict.fromkeys(paradigms.bundles()):
            self.check_public(bundle, place)
        for kind in paradigms.types:
            for name in kind.inflecting:
                self.knows("feature", name, self.features, kind.place)
        for each in grammar.formation.models:
            self.check_letters(each.prefix + each.strip + each.add, each.place)
            if each.prefix and each.like:
                self.knows("shift", each.like, grammar.formation.shifts, each.place)
            if not paradigms:
                self.report(each.place, "models need a paradigm lexicon", "Add: paradigms from …")
        if citation := grammar.citation:
            self.knows("class", citation.kind, self.classes, citation.place)
            self.check_letters(citation.ending, citation.place)
            for named in [citation.features, *itertools.chain(*citation.traces)]:
                self.check_public(named, citation.place)

    def check_public(self, bundle: Bundle, place: Place) -> None:
        for name, values in bundle.items():
            if self.knows("feature", name, self.public, place):
                for value in set(values.split("|")) - {CLEARED}:
                    self.knows(f"value of {name}", value, self.public[name], place)

    def check_rule(self, rule: model.Rule) -> None:
        for target, replacement in rule.changes:
            for leaf in leaves(target):
                if leaf is not Mark.BOUNDARY:
                    self.check_pattern(leaf, rule.place, marks=(), in_rule=True)
            for piece in [replacement] if isinstance(replacement, str) else replacement:
                if piece != "+" and piece not in self.unreadable:
                    if not self.variables.class_of(piece):
                        self.check_letters(piece, rule.place, self.letter_classes)
        try:
            self.variables.cases(rule)
        except Mistake as mistake:
            self.found.append(mistake.at(rule.place))
        self.check_pattern(rule.left, rule.place, marks=(Mark.BOUNDARY, Mark.START), in_rule=True)
        self.check_pattern(rule.right, rule.place, marks=(Mark.BOUNDARY, Mark.END), in_rule=True)
        for selector in rule.inside:
            self.check_selector(selector, rule.place)
        self.check_conditions([rule.when, *rule.unless], rule.place)
        self.check_weight(rule.weight, rule.place)
        for example in rule.examples:
            for link in example.chain:
                self.check_letters(link.form, example.place)
                self.check_bundle(None, link.features, example.place)

    def check_inference(self, kind: str, inference: model.Inference) -> None:
        if not self.knows("class", kind, self.classes, inference.place):
            return
        if kind not in self.grammar.stem_classes():
            hint = f"To give its morphemes lemmas, add: lemma from {kind}"
            self.report(inference.place, f"{kind} is not a stem class", hint)
        if not inference.shapes:
            for place in [lemma.place for lemma in inference.lemmas] or [inference.place]:
                hint = f"Give the form of each stem, or add: shapes {kind}"
                self.report(place, "no shapes say how a lemma becomes a stem", hint)
        for morpheme in [*inference.lemmas, *inference.postfixes]:
            self.check_morpheme(kind, morpheme)
        forms = {name for dictionary in inference.dictionaries for name in dictionary.forms}
        for dictionary in inference.dictionaries:
            for _, facts in dictionary.facts:
                self.check_bundle(kind, facts, dictionary.place)
        for guess in inference.guesses:
            self.check_pattern(guess.pattern, guess.place, marks=())
            self.check_bundle(kind, guess.facts, guess.place)
        for shape in inference.shapes:
            self.check_letters(shape.ending, shape.place)
            self.check_pattern(shape.left, shape.place, marks=(Mark.START,))
            self.check_bundle(kind, {**shape.twin, **shape.facts}, shape.place)
            for name, pattern in shape.form_endings:
                self.knows("dictionary form", name, forms, shape.place)
                self.check_pattern(pattern, shape.place, marks=(Mark.START,))
            for outcome in shape.outcomes:
                self.check_morpheme(kind, outcome)
        self.check_evidence(kind, inference.evidence, forms)

    def check_evidence(self, kind: str, rules: evidence.Evidence, forms: set[str]) -> None:
        for relation in itertools.chain(*rules.relations.values()):
            self.check_letters("".join(itertools.chain(*relation.endings)), relation.place)
            if relation.prefix is not None:
                self.check_pattern(relation.prefix, relation.place, marks=())
        for _, clues, gives, place in rules.verdicts:
            self.check_bundle(kind, gives, place)
            for clue in (c.clue if isinstance(c, evidence.Not) else c for c in clues):
                if isinstance(clue, evidence.Facts | evidence.Related):
                    self.check_bundle(kind, clue.features, place)
                if isinstance(clue, evidence.Related):
                    self.knows("form or relation", clue.name, {*forms, *rules.relations}, place)
                elif isinstance(clue, evidence.Spelt):
                    self.check_pattern(clue.pattern, place, marks=())

    def check_morpheme(self, kind: str, morpheme: Morpheme) -> None:
        form = morpheme.form.replace(formulas.GAP, "", kind in self.split)
        self.check_letters(form + (morpheme.lemma or ""), morpheme.place)
        self.check_bundle(kind, morpheme.features, morpheme.place)
        self.check_weight(morpheme.weight, morpheme.place)
        if choices(morpheme.features) > MAX_CHOICES:
            message = f"the values combine in more than the limit of {MAX_CHOICES:,} ways"
            self.report(morpheme.place, message, "Give some of them to other morphemes.")

    def check_weight(self, weight: float, place: Place) -> None:
        if not 0 <= weight < float("inf"):
            self.report(place, f"{weight} is not a weight", "Use a number from 0 up.")

    def check_letters(self, text: str, place: Place, names: Iterable[str] = ()) -> None:
        stray = next((letter for letter in text if letter not in self.alphabet), None)
        if stray is not None and self.alphabet:
            described = f"{stray!r} ({unicodedata.name(stray, 'unnamed').lower()})"
            hint = suggest(text, names, "Mend the spelling, or add the letter to the alphabet.")
            if stray.lower() in self.alphabet and hint.startswith("Mend"):
                hint = "Write it in lower case. For capitals add, say: capitals title [pos=PROPN]"
            elif stray == formulas.GAP:
                hint = "A stem in two pieces needs rest(…) in the word."
            self.report(place, f"{described} in {text!r} is not in the alphabet", hint)

    def check_bundle(self, kind: str | None, bundle: Bundle, place: Place) -> None:
        for name, value in bundle.items():
            values = [item for item in value.split("|") if item != CLEARED]
            self.check_values(kind, name, values, place)

    def check_values(
        self, kind: str | None, name: str, values: Sequence[str], place: Place
    ) -> None:
        if not self.knows("feature", name, self.features, place):
            return
        if kind is not None and name not in self.classes[kind].features:
            owners = [other.name for other in self.grammar.classes if name in other.features]
            hint = f"Did you mean {owners[0]}? " if owners else ""
            hint += f"To give it to {kind}, add it to: class {kind} has …"
            self.report(place, f"class {kind} has no feature {name}", hint)
        for value in values:
            self.knows(f"value of {name}", value, self.features[name], place)

    def check_conditions(self, conditions: Iterable[Condition], place: Place) -> None:
        for selector in selectors_of(list(conditions)):
            self.check_selector(selector, place)

    def check_selector(self, selector: Selector, place: Place) -> None:
        if not self.knows("class", selector.kind, self.classes, place):
            return
        for test in selector.tests:
            self.check_values(selector.kind, test.name, test.values, place)
        if selector.forms and selector.kind in self.grammar.stem_classes():
            hint = "Give those stems a trait, and test that."
            self.report(place, "stems cannot be picked by their spelling", hint)
            return
        forms = dict.fromkeys(item.form for item in self.classes[selector.kind].morphemes)
        for form in selector.forms:
            self.knows(selector.kind, form, forms, place)

    def check_pattern(
        self, pattern: Pattern, place: Place, marks: Collection[Mark], in_rule: bool = False
    ) -> None:
        """Morphemes may stand wherever a boundary may."""
        for leaf in leaves(pattern):
            if isinstance(leaf, Word) and leaf.text in self.classes:
                leaf = Selector(leaf.text)
            if isinstance(leaf, Selector) and Mark.BOUNDARY in marks:
                self.check_selector(leaf, place)
            elif isinstance(leaf, Selector):
                hint = "Use letters only." + " To repeat a stem, put copy(…) in the word." * in_rule
                self.report(place, f"class {leaf.kind} cannot stand here", hint)
            elif isinstance(leaf, Mark):
                if leaf not in marks:
                    hint = "In a rule's context, ^ opens the left side and $ closes the right."
                    self.report(place, f"{leaf.value} cannot stand here", hint)
            elif isinstance(leaf, Literal):
                self.check_letters(leaf.text, place)
            elif in_rule and self.variables.class_of(leaf.text):
                continue
            elif leaf.text not in self.letter_classes and leaf.text not in self.unreadable:
                self.check_word(leaf.text, place)

    def check_word(self, text: str, place: Place) -> None:
        names = [*self.letter_classes, *self.classes]
        if len(text) > 2 and not set(text) & self.alphabet:
            self.knows("class", text, names, place)
        else:
            self.check_letters(text, place, names)
