"""A grammar as plain data. The notation is read into this model, and Python can build it too."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from slovoform.conventions import Conventions
from slovoform.errors import NOWHERE, Place
from slovoform.grammar import formulas
from slovoform.grammar.companions import Companion
from slovoform.grammar.evidence import Evidence
from slovoform.grammar.formation import Formation
from slovoform.grammar.formulas import Slot as Slot
from slovoform.grammar.formulas import WordFormula as WordFormula
from slovoform.grammar.imported import Imported
from slovoform.grammar.letters import with_composed
from slovoform.grammar.paradigms import Paradigms
from slovoform.grammar.patterns import ANYWHERE, Condition, Pattern, Selector, leaves, selectors_of

NOTATION_FORMAT = 3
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
class Irregular:
    """A whole form that takes the place of a lemma's regular forms with these features."""

    form: str
    lemma: str
    features: Bundle
    keeps_regular: bool = False
    weight: float = 0.0
    place: Place = NOWHERE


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
    """Rewrites letters wherever the contexts match. A replacement may have several pieces."""

    name: str
    changes: Sequence[tuple[Pattern, str | tuple[str, ...]]]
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
    leftward: bool = False
    format: int = 1
    """From format 2 on, a + at the outer end of a context needs a letter beyond it."""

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
    format: int | None = None
    """As the main file declares it. With none it is read as format 1."""
    digraphs: list[str] = field(default_factory=list)
    """Letters of several characters."""
    lemma_classes: dict[str, Place] = field(default_factory=dict)
    """The classes whose morphemes make up the lemma, if the grammar names them."""
    irregulars: list[Irregular] = field(default_factory=list)
    companions: tuple[Companion, ...] = ()

    def __post_init__(self) -> None:
        self.alphabet = with_composed(self.alphabet)

    def is_older_than(self, format: int) -> bool:
        """Whether its main file is in an earlier format of the notation than this one."""
        return (self.format or 1) < format

    def letter_classes(self) -> dict[str, tuple[str, ...]]:
        """The members of each letter class, with earlier classes named in it spelt out."""
        spelt = {ANY_LETTER: (*self.alphabet, *self.symbols, *self.digraphs)}
        for letters in self.letters:
            members = (member for name in letters.members for member in spelt.get(name, (name,)))
            spelt[letters.name] = tuple(dict.fromkeys(members))
        return spelt

    def stem_classes(self) -> set[str]:
        return set(self.lemma_classes or map(self.stem_of, self.words))

    def stem_of(self, formula: WordFormula) -> str:
        """The class that holds this word's lemma, or the last of several."""
        named = [k for k in formulas.obligatory(formula.slots) if k in self.lemma_classes]
        return [*reversed(named), *self.stem_like(formula), formula.stem_class][0]

    def stem_like(self, formula: WordFormula) -> list[str]:
        """The obligatory classes that have lemmas, or are named as stems."""
        needed = list(dict.fromkeys(formulas.obligatory(formula.slots)))
        with_lemmas = {
            kind.name
            for kind in self.classes
            if kind.name in self.inference or any(item.lemma for item in kind.morphemes)
        }
        named = [kind for kind in needed if kind in ("stem", "root")]
        return [kind for kind in needed if kind in with_lemmas or kind in named]

    def items(self) -> list[formulas.Item]:
        """All the slots and groups of the word formulas."""
        return [item for formula in self.words for item in formulas.walk(formula.slots)]

    def roles(self) -> set[str]:
        """Which of `modifier`, `derive`, `clitic`, `copy` and `rest` the formulas use."""
        return {item.echo if isinstance(item, Slot) else item.role for item in self.items()} - {""}

    def has_plain_words(self) -> bool:
        """Whether each word is one stem with a fixed list of affix slots."""
        named = self.lemma_classes.keys()
        return not self.irregulars and all(
            formula.is_plain and len(named & formulas.kinds(formula.slots)) <= 1
            for formula in self.words
        )

    def inventory(self) -> dict[str, list[str]]:
        """The public features with their values, in the order of declaration.

        Those of a word's clitics follow, as `pos[2]` and so on.
        """
        own = {feature.name: list(feature.values) for feature in self.features if feature.public}
        clitics = max((formulas.most_clitics(formula.slots) for formula in self.words), default=0)
        return own | {f"{name}[{n + 2}]": own[name] for n in range(clitics) for name in own}
