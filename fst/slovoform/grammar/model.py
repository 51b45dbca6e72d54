"""A grammar as plain data. The notation is read into this model, and Python can build it too.

Most records have a `place`: the file and line that declared them, for error messages.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from slovoform.compat import former_notation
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
from slovoform.phrase_patterns import PhrasePattern

NOTATION_FORMAT = 3
"""The current version of the notation, which a grammar declares with `format 3`."""
ANY_LETTER = "Letter"
"""The predefined letter class that holds the whole alphabet."""
_USUAL_STEM_NAMES = ("stem", "root")
"""A class with one of these names is taken to hold the lemma, unless `lemma from` names others."""
_FIRST_CLITIC_NUMBER = 2
"""The host is word 1, so the features of its first clitic are `pos[2]` and so on."""

Bundle = Mapping[str, str]
"""Features of a morpheme. A value `A|B` stands for one morpheme with A and another with B."""


@dataclass(frozen=True)
class Feature:
    """A feature and the values that it may take: `feature Case = Nom | Gen`."""

    name: str
    values: Sequence[str]
    public: bool = True
    """Whether results show it. One that they do not is a trait, which only the grammar sees."""
    place: Place = NOWHERE


@dataclass(frozen=True)
class LetterClass:
    """A named list of letters, longer strings and earlier classes: `letters Vowel = a e i`."""

    name: str
    members: Sequence[str]
    place: Place = NOWHERE


@dataclass(frozen=True)
class Morpheme:
    """A stem or an affix, with the features and the weight that it adds to a word."""

    form: str
    features: Bundle = field(default_factory=dict)
    weight: float = 0.0
    lemma: str | None = None
    """The dictionary form, which only a stem class uses. None stands for the form itself."""
    place: Place = NOWHERE


@dataclass
class MorphemeClass:
    """The morphemes that can fill one slot of a word, and the features that they may carry."""

    name: str
    features: Sequence[str] = ()
    morphemes: list[Morpheme] = field(default_factory=list)
    place: Place = NOWHERE


@dataclass(frozen=True)
class Irregular:
    """A whole form that replaces the regular forms of a lemma that have these features."""

    form: str
    lemma: str
    features: Bundle
    keeps_regular: bool = False
    """Whether the regular forms stay beside it, as `also` asks."""
    weight: float = 0.0
    place: Place = NOWHERE


@dataclass(frozen=True)
class WordExample:
    """A test of what the whole grammar generates for a lemma: `fox [Number=Plur] gives foxes`."""

    lemma: str
    features: Bundle
    claim: Literal["gives", "only", "first", "never"]
    """Whether the forms must be among the results, be all or the first of them, or be absent."""
    forms: Sequence[str]
    place: Place = NOWHERE


@dataclass(frozen=True)
class PhraseLine:
    """The patterns that one `phrase` line adds to the conventions, kept with its place."""

    name: str
    patterns: Sequence[PhrasePattern]
    place: Place = NOWHERE


@dataclass(frozen=True)
class RuleExample:
    """A test of what one rule alone makes of a chain of morphemes: `fox+s => fox+es`."""

    chain: Sequence[Morpheme]
    results: Sequence[str]
    place: Place = NOWHERE


@dataclass(frozen=True)
class Constraint:
    """Forbids the words that meet `when` and none of `unless`."""

    name: str
    when: Condition
    unless: Sequence[Condition] = ()
    weight: float | None = None
    """If given, those words are allowed, and this is added to their weight."""
    text: str = ""
    """The statement as it was written, which `explain` quotes."""
    place: Place = NOWHERE
    doubts: bool = False
    """Whether the words that it forbids are still analysed, as guesses."""


@dataclass(frozen=True)
class Rule:
    """Rewrites letters wherever the contexts match: `0 -> e / x + _ s`."""

    name: str
    changes: Sequence[tuple[Pattern, str | tuple[str, ...]]]
    """Pairs of a target and its replacement. A replacement is one string or several pieces."""
    left: Pattern = ANYWHERE
    right: Pattern = ANYWHERE
    inside: Sequence[Selector] = ()
    """If any is given, the change must lie in a morpheme that one of these picks."""
    when: Condition = ()
    unless: Sequence[Condition] = ()
    optional: bool = False
    """Whether the unchanged form is kept beside the changed one."""
    weight: float = 0.0
    examples: list[RuleExample] = field(default_factory=list)
    text: str = ""
    """The statement as it was written, which `explain` quotes."""
    place: Place = NOWHERE
    leftward: bool = False
    format: int = former_notation.UNDECLARED_FORMAT
    """The format of its file. From 2 on, a + that ends a context needs a letter beyond it."""

    def patterns(self) -> list[Pattern]:
        """Its two contexts, and the target of each change."""
        targets = [target for target, _ in self.changes]
        return [self.left, self.right, *targets]

    def selectors(self) -> list[Selector]:
        """The selectors in its patterns and conditions. A class's bare name is not among them."""
        found: list[Selector] = []
        for pattern in self.patterns():
            found += [leaf for leaf in leaves(pattern) if isinstance(leaf, Selector)]
        found += self.inside
        found += selectors_of([self.when, *self.unless])
        return found


@dataclass(frozen=True)
class FstStage:
    """A `pynini.Fst` of the user's own, run at its place among the rules."""

    name: str
    fst: Any
    token_type: Literal["byte", "utf8"] | None = None
    """What its labels stand for. With None, the compiler tells by their size."""
    text: str = "a transducer given from Python"
    place: Place = NOWHERE


@dataclass(frozen=True)
class Shape:
    """Turns a lemma that ends in `ending` into stems, if the lemma passes all its tests."""

    ending: str
    outcomes: list[Morpheme]
    """One for each stem. Its form replaces the ending."""
    left: Pattern = ANYWHERE
    """What must stand before the ending."""
    facts: Bundle = field(default_factory=dict)
    """Features that the lemma must have."""
    twin: Bundle = field(default_factory=dict)
    """The condition that `also` states: some dictionary entry with the same lemma, which may be a
    homonym, must have these features."""
    form_endings: Sequence[tuple[str, Pattern]] = ()
    """Pairs of the name of a dictionary form and the pattern in which that form must end."""
    listed_root: bool = False
    """Whether it is a row of a `roots` table. Such a shape also fits if a named form is absent."""
    place: Place = NOWHERE


@dataclass(frozen=True)
class Guess:
    """Assumes that an unknown lemma that matches `pattern` has the features in `facts`."""

    pattern: Pattern
    facts: Bundle
    weight: float
    place: Place = NOWHERE
    exception: Pattern | None = None
    """The guess is not made for a lemma that matches this too."""
    is_for_analysis: bool = False
    """Whether its words are only analysed, and never generated."""


@dataclass
class Dictionary:
    """Takes the entries of a dictionary package that have `tags` as lemmas of a stem class."""

    package: str
    tags: frozenset[str]
    facts: list[tuple[frozenset[str], Bundle]] = field(default_factory=list)
    """Pairs of tags and the features that an entry with those tags gets."""
    forms: dict[str, list[frozenset[str]]] = field(default_factory=dict)
    """For each named form, the alternative sets of tags by which it is found in an entry."""
    place: Place = NOWHERE


@dataclass
class Inference:
    """Says how the stems of one class follow from lemmas. The first shape that fits decides."""

    shapes: list[Shape] = field(default_factory=list)
    postfixes: list[Morpheme] = field(default_factory=list)
    """What comes off the end of a lemma before the shapes are tried, such as a reflexive."""
    guesses: list[Guess] = field(default_factory=list)
    dictionaries: list[Dictionary] = field(default_factory=list)
    lemmas: list[Morpheme] = field(default_factory=list)
    """The rows of the class's tables that give a lemma and no form."""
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
    """Pairs of the tags of the dictionary forms that count, and the ending to take off them."""
    place: Place = NOWHERE


@dataclass(frozen=True)
class Citation:
    """Gives the rule-built words with these features a lemma of their own.

    That lemma is the form that has `ending` from the class `kind`. The stem's lemma is then the
    word's base, as a verb is the base of its participle.
    """

    features: Bundle
    kind: str
    ending: str
    weight: float
    traces: list[tuple[Bundle, Bundle]] = field(default_factory=list)
    """Pairs of the features of dictionary words, and of rule readings that may explain them."""
    place: Place = NOWHERE


@dataclass(frozen=True)
class Source:
    """Credit for data that the grammar uses. It goes into the archive."""

    name: str
    licence: str


@dataclass
class Grammar:
    """A whole grammar. docs/notation.md describes the statements that fill its fields."""

    name: str
    alphabet: str = ""
    symbols: str = ""
    """Abstract letters, which the rules must remove."""
    features: list[Feature] = field(default_factory=list)
    letters: list[LetterClass] = field(default_factory=list)
    classes: list[MorphemeClass] = field(default_factory=list)
    words: list[WordFormula] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    rules: list[Rule | FstStage] = field(default_factory=list)
    examples: list[WordExample] = field(default_factory=list)
    inference: dict[str, Inference] = field(default_factory=dict)
    """How stems follow from lemmas, by the name of the stem class."""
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
    """The format that the main file declares. With none it is read as format 1."""
    digraphs: list[str] = field(default_factory=list)
    """Letters of several characters."""
    lemma_classes: dict[str, Place] = field(default_factory=dict)
    """The classes whose morphemes make up the lemma, if `lemma from` names them."""
    irregulars: list[Irregular] = field(default_factory=list)
    companions: tuple[Companion, ...] = ()
    phrase_lines: Sequence[PhraseLine] = ()
    phrase_features: Sequence[tuple[str, Place]] = ()
    """The features that `phrase` and `concord` lines name with no value, and where."""

    def __post_init__(self) -> None:
        self.alphabet = with_composed(self.alphabet)

    def is_older_than(self, format: int) -> bool:
        """Tell whether its main file is in an earlier format of the notation than this one."""
        return (self.format or former_notation.UNDECLARED_FORMAT) < format

    def letter_classes(self) -> dict[str, tuple[str, ...]]:
        """The members of each letter class, with the earlier classes that it names expanded."""
        expanded = {ANY_LETTER: (*self.alphabet, *self.symbols, *self.digraphs)}
        for letter_class in self.letters:
            members: list[str] = []
            for member in letter_class.members:
                members += expanded.get(member, [member])
            expanded[letter_class.name] = tuple(dict.fromkeys(members))
        return expanded

    def stem_classes(self) -> set[str]:
        """The names of the classes that hold lemmas."""
        if self.lemma_classes:
            return set(self.lemma_classes)
        return {self.stem_of(formula) for formula in self.words}

    def stem_of(self, formula: WordFormula) -> str:
        """The class that holds this word's lemma, or the last of several that do."""
        declared = [
            name for name in formulas.obligatory(formula.slots) if name in self.lemma_classes
        ]
        if declared:
            return declared[-1]
        if likely := self.stem_like(formula):
            return likely[0]
        return formula.stem_class

    def stem_like(self, formula: WordFormula) -> list[str]:
        """The obligatory classes of a word that have lemmas, or are called `stem` or `root`."""
        likely = set(_USUAL_STEM_NAMES)
        for kind in self.classes:
            if kind.name in self.inference or any(morpheme.lemma for morpheme in kind.morphemes):
                likely.add(kind.name)
        obligatory = dict.fromkeys(formulas.obligatory(formula.slots))
        return [name for name in obligatory if name in likely]

    def items(self) -> list[formulas.Item]:
        """All the slots and groups of the word formulas."""
        return [item for formula in self.words for item in formulas.walk(formula.slots)]

    def roles(self) -> set[str]:
        """Those of `modifier`, `derive`, `clitic`, `copy` and `rest` that the formulas use."""
        used = {item.echo if isinstance(item, Slot) else item.role for item in self.items()}
        used.discard("")
        return used

    def has_plain_words(self) -> bool:
        """Tell whether each word is one stem with a fixed list of affix slots."""
        if self.irregulars:
            return False
        for formula in self.words:
            stems = self.lemma_classes.keys() & formulas.kinds(formula.slots)
            if len(stems) > 1 or not formula.is_plain:
                return False
        return True

    def inventory(self) -> dict[str, list[str]]:
        """The public features with their values, in the order of declaration.

        Those of a word's clitics follow, as `pos[2]` and so on.
        """
        own = {feature.name: list(feature.values) for feature in self.features if feature.public}
        clitics = max((formulas.most_clitics(formula.slots) for formula in self.words), default=0)
        inventory = dict(own)
        for number in range(_FIRST_CLITIC_NUMBER, _FIRST_CLITIC_NUMBER + clitics):
            for name, values in own.items():
                inventory[f"{name}[{number}]"] = values
        return inventory
