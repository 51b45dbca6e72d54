"""Check names, letters, features and patterns against what a grammar declares."""

import math
import unicodedata
from collections.abc import Collection, Iterable, Sequence

from slovoform.errors import Place, Problem, suggest
from slovoform.features import CLEARED, MAX_CHOICES, choices
from slovoform.grammar import formulas
from slovoform.grammar.model import Bundle, Grammar, Morpheme, MorphemeClass
from slovoform.grammar.patterns import Literal, Mark, Pattern, Selector, Word, leaves
from slovoform.grammar.variables import Variables

_SHORTEST_LIKELY_NAME = 3
"""A bare word this long with no letter of the alphabet is taken for a misspelt class."""


class GrammarChecker:
    """Knows what a grammar declares. Each `check_…` method adds the mistakes it sees to `found`."""

    def __init__(self, grammar: Grammar, unreadable: Collection[str]) -> None:
        self.grammar = grammar
        self.unreadable = unreadable
        self.found: list[Problem] = []
        self.features = {feature.name: feature.values for feature in grammar.features}
        self.classes = _classes_by_name(grammar)
        self.letter_classes = grammar.letter_classes()
        self.alphabet = set(grammar.alphabet + grammar.symbols)
        self.variables = Variables(grammar)
        self._public_features = grammar.inventory()
        self._classes_with_gaps = {
            item.kind
            for item in grammar.items()
            if isinstance(item, formulas.Slot) and item.echo == formulas.REST
        }

    def report(self, place: Place, message: str, suggestion: str) -> None:
        """Note a mistake."""
        self.found.append(Problem(place, message, suggestion))

    # Names

    def check_name(self, what: str, name: str, known: Collection[str], place: Place) -> bool:
        """Check that a name is among the known ones, and tell whether it is.

        Args:
            what: What the message calls it, such as "feature".
        """
        if name in known:
            return True
        if name not in self.unreadable:
            self.report(place, f"unknown {what} {name!r}", suggest(name, known))
        return False

    def check_class(self, name: str, place: Place) -> bool:
        """Check that a class of morphemes is declared, and tell whether it is."""
        return self.check_name("class", name, self.classes, place)

    def check_feature(self, name: str, place: Place) -> bool:
        """Check that a feature or trait is declared, and tell whether it is."""
        return self.check_name("feature", name, self.features, place)

    # Letters and morphemes

    def check_letters(self, text: str, place: Place, names: Iterable[str] = ()) -> None:
        """Report the first character of a text that is not in the alphabet.

        Args:
            names: Names of which the text may be a misspelling.
        """
        if not self.alphabet or self.alphabet.issuperset(text):
            return
        stray = next(letter for letter in text if letter not in self.alphabet)
        description = unicodedata.name(stray, "unnamed").lower()
        message = f"{stray!r} ({description}) in {text!r} is not in the alphabet"
        self.report(place, message, self._hint_for_stray(stray, text, names))

    def _hint_for_stray(self, stray: str, text: str, names: Iterable[str]) -> str:
        """Guess why a text has a character that is no letter, and say what to do."""
        if stray == formulas.GAP:
            return "A stem in two pieces needs rest(…) in the word."
        if stray.lower() in self.alphabet:
            hint = "Write it in lower case. For capitals add, say: capitals title [pos=PROPN]"
        else:
            hint = "Fix the spelling, or add the letter to the alphabet."
        return suggest(text, names, otherwise=hint)

    def check_morpheme(self, kind: str, morpheme: Morpheme) -> None:
        """Check the letters, features and weight of a morpheme of the class `kind`."""
        form = morpheme.form
        if kind in self._classes_with_gaps:
            form = form.replace(formulas.GAP, "", 1)
        self.check_letters(form + (morpheme.lemma or ""), morpheme.place)
        self.check_bundle(kind, morpheme.features, morpheme.place)
        self.check_weight(morpheme.weight, morpheme.place)
        if choices(morpheme.features) > MAX_CHOICES:
            message = f"the values combine in more than the limit of {MAX_CHOICES:,} ways"
            self.report(morpheme.place, message, "Give some of them to other morphemes.")

    def check_weight(self, weight: float, place: Place) -> None:
        """Check a weight. The reader has checked those in files, but not those from Python."""
        if not 0 <= weight < math.inf:
            self.report(place, f"{weight} is not a weight", "Use a number from 0 up.")

    # Features

    def check_public(self, bundle: Bundle, place: Place) -> None:
        """Check features that describe a result, and so cannot be traits."""
        for name, written in bundle.items():
            if self.check_name("feature", name, self._public_features, place):
                for value in _values_in(written):
                    self.check_name(f"value of {name}", value, self._public_features[name], place)

    def check_bundle(self, kind: str | None, bundle: Bundle, place: Place) -> None:
        """Check the features and traits of a morpheme of the class `kind`, or of any class."""
        for name, written in bundle.items():
            self._check_values(kind, name, _values_in(written), place)

    def _check_values(
        self, kind: str | None, name: str, values: Sequence[str], place: Place
    ) -> None:
        """Check that a feature has these values, and that the class `kind` may carry it."""
        if not self.check_feature(name, place):
            return
        if kind is not None and name not in self.classes[kind].features:
            hint = f"To give it to {kind}, add it to: class {kind} has …"
            if owners := [other.name for other in self.grammar.classes if name in other.features]:
                hint = f"Did you mean {owners[0]}? {hint}"
            self.report(place, f"class {kind} has no feature {name}", hint)
        for value in values:
            self.check_name(f"value of {name}", value, self.features[name], place)

    # Patterns

    def check_selector(self, selector: Selector, place: Place) -> None:
        """Check the class, the tests and the spellings of a selector."""
        if not self.check_class(selector.kind, place):
            return
        for test in selector.tests:
            self._check_values(selector.kind, test.name, test.values, place)
        if not selector.forms:
            return
        if selector.kind in self.grammar.stem_classes():
            hint = "Give those stems a trait, and test that."
            self.report(place, "stems cannot be picked by their spelling", hint)
            return
        forms = dict.fromkeys(morpheme.form for morpheme in self.classes[selector.kind].morphemes)
        for form in selector.forms:
            self.check_name(selector.kind, form, forms, place)

    def check_pattern(
        self, pattern: Pattern, place: Place, marks: Collection[Mark] = (), in_rule: bool = False
    ) -> None:
        """Check each part of a pattern.

        Args:
            marks: The marks that may stand in it. Morphemes may stand wherever a boundary may.
            in_rule: Whether it is part of a rule, where variables such as `Vowel2` may stand.
        """
        for leaf in leaves(pattern):
            if isinstance(leaf, Word) and leaf.text in self.classes:
                leaf = Selector(leaf.text)
            match leaf:
                case Selector() if Mark.BOUNDARY in marks:
                    self.check_selector(leaf, place)
                case Selector(kind):
                    hint = "Use letters only."
                    if in_rule:
                        hint += " To repeat a stem, put copy(…) in the word."
                    self.report(place, f"class {kind} cannot stand here", hint)
                case Mark() if leaf not in marks:
                    hint = "In a rule's context, ^ opens the left side and $ closes the right."
                    self.report(place, f"{leaf.value} cannot stand here", hint)
                case Literal(text):
                    self.check_letters(text, place)
                case Word(text):
                    self._check_bare_word(text, place, in_rule)

    def _check_bare_word(self, text: str, place: Place, in_rule: bool) -> None:
        """Check that a word of a pattern is a letter class, a variable or a run of letters."""
        if text in self.letter_classes or text in self.unreadable:
            return
        if in_rule and self.variables.class_of(text):
            return
        names = [*self.letter_classes, *self.classes]
        if len(text) >= _SHORTEST_LIKELY_NAME and self.alphabet.isdisjoint(text):
            self.check_name("class", text, names, place)
        else:
            self.check_letters(text, place, names)


def _classes_by_name(grammar: Grammar) -> dict[str, MorphemeClass]:
    """Index the declared classes, with `copy` and `rest` if a word formula uses them."""
    classes = {kind.name: kind for kind in grammar.classes}
    roles = grammar.roles()
    for name in (formulas.COPY, formulas.REST):
        if name in roles:
            classes.setdefault(name, MorphemeClass(name))
    return classes


def _values_in(written: str) -> list[str]:
    """Split `A|B` into its values. `_`, which clears a feature, needs no declaration."""
    return [value for value in written.split("|") if value != CLEARED]
