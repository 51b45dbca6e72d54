"""A grammar as plain data. The notation is read into this model, and Python can build it too."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from slovoform.conventions import Conventions
from slovoform.errors import NOWHERE, Place
from slovoform.grammar.evidence import Evidence
from slovoform.grammar.formation import Formation
from slovoform.grammar.imported import Imported
from slovoform.grammar.paradigms import Paradigms
from slovoform.grammar.patterns import ANYWHERE, Condition, Pattern, Selector, leaves, selectors_of

NOTATION_FORMAT = 1
ANY_LETTER = "Letter"

Bundle = Mapping[str, str]
"""Features of a morpheme. A value `A|B` stands for one morpheme with A and another with B."""


@dataclass(frozen=True)
class Feature:
    """A feature that is not public is a trait: it steers the rules, and no result shows it."""

    name: str
    values: Sequence[str]
    public: bool = True
    place: Place = NOWHERE


@dataclass(frozen=True)
class LetterClass:
    name: str
    members: Sequence[str]
    place: Place = NOWHERE


@dataclass(frozen=True)
class Morpheme:
    """`lemma` matters in a stem class only, and defaults to the form."""

    form: str
    features: Bundle = field(default_factory=dict)
    weight: float = 0.0
    lemma: str | None = None
    place: Place = NOWHERE


@dataclass
class MorphemeClass:
    name: str
    features: Sequence[str] = ()
    morphemes: list[Morpheme] = field(default_factory=list)
    place: Place = NOWHERE


@dataclass(frozen=True)
class Slot:
    kind: str
    optional: bool = False


@dataclass(frozen=True)
class WordFormula:
    """The order of morpheme classes. The first obligatory one is the stem class."""

    slots: Sequence[Slot]
    place: Place = NOWHERE

    @property
    def stem_class(self) -> str:
        return next((slot.kind for slot in self.slots if not slot.optional), "")


@dataclass(frozen=True)
class WordExample:
    """What the whole grammar must, or must never, generate for a lemma."""

    lemma: str
    features: Bundle
    claim: Literal["gives", "only", "never"]
    forms: Sequence[str]
    place: Place = NOWHERE


@dataclass(frozen=True)
class RuleExample:
    """What one rule alone makes of a chain of morphemes."""

    chain: Sequence[Morpheme]
    results: Sequence[str]
    place: Place = NOWHERE


@dataclass(frozen=True)
class Constraint:
    """Bars the words that meet `when` and none of `unless`; with a weight, only burdens them."""

    name: str
    when: Condition
    unless: Sequence[Condition] = ()
    weight: float | None = None
    text: str = ""
    place: Place = NOWHERE
    doubts: bool = False
    """Whether the words that it bars are still read, as guesses."""


@dataclass(frozen=True)
class Rule:
    """Rewrites letters from left to right, wherever the contexts match."""

    name: str
    changes: Sequence[tuple[Pattern, str]]
    left: Pattern = ANYWHERE
    right: Pattern = ANYWHERE
    inside: Sequence[Selector] = ()
    when: Condition = ()
    unless: Sequence[Condition] = ()
    optional: bool = False
    weight: float = 0.0
    examples: list[RuleExample] = field(default_factory=list)
    text: str = ""
    place: Place = NOWHERE

    def selectors(self) -> list[Selector]:
        """Those in its patterns and conditions. A class's bare name is a `Word`, and not here."""
        parts = [self.left, self.right, *(target for target, _ in self.changes)]
        return [
            *(leaf for part in parts for leaf in leaves(part) if isinstance(leaf, Selector)),
            *self.inside,
            *selectors_of([self.when, *self.unless]),
        ]


@dataclass(frozen=True)
class FstStage:
    """A `pynini.Fst` of the user's own, run at its place among the rules."""

    name: str
    fst: Any
    token_type: Literal["byte", "utf8"] | None = None
    text: str = "a transducer given from Python"
    place: Place = NOWHERE


@dataclass(frozen=True)
class Shape:
    """Turns a lemma that ends in `ending` into stems. An outcome's form replaces the ending."""

    ending: str
    outcomes: list[Morpheme]
    left: Pattern = ANYWHERE
    facts: Bundle = field(default_factory=dict)
    twin: Bundle = field(default_factory=dict)
    form_endings: Sequence[tuple[str, Pattern]] = ()
    listed_root: bool = False
    place: Place = NOWHERE


@dataclass(frozen=True)
class Guess:
    """Unknown lemmas that match `pattern` are assumed to have these facts."""

    pattern: Pattern
    facts: Bundle
    weight: float
    place: Place = NOWHERE


@dataclass
class Dictionary:
    """Which entries of a dictionary package are lemmas of a stem class, and what they tell."""

    package: str
    tags: frozenset[str]
    facts: list[tuple[frozenset[str], Bundle]] = field(default_factory=list)
    forms: dict[str, list[frozenset[str]]] = field(default_factory=dict)
    place: Place = NOWHERE


@dataclass
class Inference:
    """How the stems of one class follow from lemmas. The first shape that fits decides."""

    shapes: list[Shape] = field(default_factory=list)
    postfixes: list[Morpheme] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)
    dictionaries: list[Dictionary] = field(default_factory=list)
    lemmas: list[Morpheme] = field(default_factory=list)
    place: Place = NOWHERE
    evidence: Evidence = field(default_factory=Evidence)


@dataclass
class Attestation:
    """Adds `weight` to a word unless a dictionary has its part from class `first` to `last`."""

    package: str
    first: str
    last: str
    weight: float
    forms: list[tuple[frozenset[str], str]] = field(default_factory=list)
    place: Place = NOWHERE


@dataclass(frozen=True)
class Citation:
    """Rule-built words with these features are cited by one ending, and their lemma is the base.

    A trace names dictionary words, and the readings by the rules that may explain them.
    """

    features: Bundle
    kind: str
    ending: str
    weight: float
    traces: list[tuple[Bundle, Bundle]] = field(default_factory=list)
    place: Place = NOWHERE


@dataclass(frozen=True)
class Source:
    name: str
    licence: str


@dataclass
class Grammar:
    name: str
    alphabet: str = ""
    symbols: str = ""
    features: list[Feature] = field(default_factory=list)
    letters: list[LetterClass] = field(default_factory=list)
    classes: list[MorphemeClass] = field(default_factory=list)
    words: list[WordFormula] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    rules: list[Rule | FstStage] = field(default_factory=list)
    examples: list[WordExample] = field(default_factory=list)
    inference: dict[str, Inference] = field(default_factory=dict)
    attestation: Attestation | None = None
    paradigms: Paradigms = field(default_factory=Paradigms)
    formation: Formation = field(default_factory=Formation)
    citation: Citation | None = None
    conventions: Conventions = field(default_factory=Conventions)
    lemma_is_base: bool = False
    about: str = ""
    sources: list[Source] = field(default_factory=list)
    place: Place = NOWHERE
    excerpt: frozenset[str] | None = None
    """If given, the rules are compiled for these lemmas alone, listed or guessed."""
    imported: Imported | None = None

    def letter_classes(self) -> dict[str, tuple[str, ...]]:
        """The members of each letter class, with earlier classes named in it spelt out."""
        spelt = {ANY_LETTER: tuple(self.alphabet + self.symbols)}
        for letters in self.letters:
            members = (member for name in letters.members for member in spelt.get(name, (name,)))
            spelt[letters.name] = tuple(dict.fromkeys(members))
        return spelt

    def stem_classes(self) -> set[str]:
        return {formula.stem_class for formula in self.words}

    def inventory(self) -> dict[str, list[str]]:
        """The public features with their values, in the order of declaration."""
        return {feature.name: list(feature.values) for feature in self.features if feature.public}
