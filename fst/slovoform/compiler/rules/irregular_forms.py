"""Put irregular forms in the place of regular ones, in the transducer from lemmas to chains.

The upper side stays as it is. On the lower side the irregular form replaces all letters of the
word, and the heads of the regular chain follow it:

    regular     mouse<stem>s<ending Number=Plur>
    irregular   mice<irregular stem><irregular ending Number=Plur>

So the form has that word's features, obeys its constraints, and enters compounds and takes clitics.
No rule changes its letters. For the cells that it replaces this is a priority union.
"""

from collections import defaultdict
from collections.abc import Iterable

from slovoform import features as feature_sets
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.chain_alphabet import Alphabet, Joint
from slovoform.compiler.rules.word_orders import LEMMA_JOINER
from slovoform.errors import GrammarError, Problem
from slovoform.grammar.model import Bundle, Grammar, Irregular
from slovoform.labels import EPSILON


class IrregularForms:
    """Compiles a grammar's irregular forms. It adds an irregular copy of each head to the alphabet.

    A form replaces only the core of a chain. That is what lies after any modifiers and proclitics,
    and before any derivations and enclitics.
    """

    def __init__(self, grammar: Grammar, alphabet: Alphabet) -> None:
        self._grammar = grammar
        self._alphabet = alphabet
        self._heads = {label: head for label, head in alphabet.heads.items() if not head.is_joint}
        self._irregular_heads = {
            label: alphabet.add(head.as_irregular()) for label, head in self._heads.items()
        }
        opening = alphabet.joints(Joint.MEMBER_END, Joint.PROCLITIC_END)
        closing = alphabet.joints(Joint.DERIVATION, Joint.ENCLITIC)
        unclosed = automata.any_of(alphabet.labels_except(closing))
        self._before_core = (unclosed + automata.one_of(opening)).ques
        self._core = automata.any_of([*alphabet.letters, *self._heads])
        self._after_core = (automata.one_of(closing) + automata.any_of(alphabet.labels)).ques

    def applied(self, chains: Fst) -> Fst:
        """Return the transducer from lemmas to chains, with the irregular forms put in.

        Raises:
            GrammarError: An irregular form has no regular one to replace.
        """
        by_lemma: dict[str, list[Irregular]] = defaultdict(list)
        for irregular in self._grammar.irregulars:
            by_lemma[irregular.lemma].append(irregular)
        chains = automata.minimal(chains).arcsort("ilabel")
        lemma_letters = [*self._alphabet.letters, ord(LEMMA_JOINER)]
        other_lemmas = automata.complement(self._with_clitics(by_lemma), lemma_letters)

        parts = [other_lemmas @ chains]
        problems: list[Problem] = []
        for lemma, irregulars in by_lemma.items():
            of_lemma = self._with_clitics([lemma]) @ chains
            parts += self._forms_of_lemma(of_lemma, irregulars, problems)
        if problems:
            raise GrammarError(problems)
        return automata.minimal(automata.union(parts))

    def with_any_irregular(self, chains: Fst) -> Fst:
        """Add to an acceptor of chains all that any irregular form could make of them."""
        any_form = automata.looping(automata.inserted(self._alphabet.letters))
        replaced = automata.compose(chains, self._replacing(self._core, any_form))
        return automata.minimal(chains | replaced.project("output"))

    def _forms_of_lemma(
        self, chains: Fst, irregulars: Iterable[Irregular], problems: list[Problem]
    ) -> list[Fst]:
        """Return a transducer for each irregular form of a lemma, and one for its other forms.

        Args:
            chains: Maps this lemma to its regular chains.
            problems: Gains one for each irregular form that replaces nothing.
        """
        parts = []
        regular = chains
        for irregular in irregulars:
            cell = self._cell(irregular.features)
            letters = automata.inserted(automata.codes(irregular.form))
            form = automata.path(letters, irregular.weight)
            replaced = automata.compose(chains, self._replacing(cell, form))
            if automata.is_empty(replaced):
                problems.append(_replaces_nothing(irregular, chains))
            parts.append(replaced)
            if not irregular.keeps_regular:
                blocked = self._before_core + cell + self._after_core
                other_cells = automata.complement(blocked, self._alphabet.labels)
                regular = automata.compose(regular, other_cells)
        return [*parts, regular]

    def _with_clitics(self, lemmas: Iterable[str]) -> Fst:
        """Build an acceptor of these lemmas, alone or joined to those of clitics, as `fox+be`."""
        joiner = automata.one_of([ord(LEMMA_JOINER)])
        clitic = automata.any_of(self._alphabet.letters)
        proclitics = (clitic + joiner).star
        enclitics = (joiner + clitic).star
        return automata.minimal(proclitics + automata.strings(lemmas) + enclitics)

    def _cell(self, features: Bundle) -> Fst:
        """Build an acceptor of the cores that have all these features."""
        cell = self._core
        for name, value in features.items():
            cell = automata.minimal(automata.compose(cell, self._having(name, value)))
        return cell

    def _having(self, name: str, value: str) -> Fst:
        """Build an acceptor of the cores whose last morpheme with this feature has this value."""
        with_value = []
        without_feature = []
        for label, head in self._heads.items():
            if name not in head.features:
                without_feature.append(label)
            elif head.features[name] == value:
                with_value.append(label)
        up_to_last = self._core + automata.one_of(with_value)
        # A feature is also clear if no morpheme names it.
        if value == feature_sets.CLEARED:
            up_to_last = up_to_last.ques
        return up_to_last + automata.any_of([*self._alphabet.letters, *without_feature])

    def _replacing(self, cell: Fst, form: Fst) -> Fst:
        """Build a transducer over chains that writes `form` for the letters of a core in `cell`."""
        whole_core = automata.compose(cell, self._core + automata.one_of(self._heads))
        replacements = dict.fromkeys(self._alphabet.letters, EPSILON) | self._irregular_heads
        heads_alone = automata.relabelled(whole_core, upper={}, lower=replacements)
        return self._before_core + form + heads_alone + self._after_core


def _replaces_nothing(irregular: Irregular, chains_of_lemma: Fst) -> Problem:
    """Say why an irregular form has no regular one to replace."""
    if automata.is_empty(chains_of_lemma):
        message = f"no stem has the lemma {irregular.lemma!r}"
        return Problem(irregular.place, message, "Add it to its class.")
    message = f"no regular form of {irregular.lemma} has {feature_sets.spell(irregular.features)}"
    return Problem(irregular.place, message, "Name only features that its morphemes give it.")
