"""Decline a person's whole name: find its parts and gender, and put each word into the case."""

import functools
import itertools
from collections.abc import Sequence
from typing import NamedTuple

from slovoform.archive import companions
from slovoform.errors import InputError, LimitError
from slovoform.features import POS, Features, agrees
from slovoform.lookup.walker.tables import MAX_WORD
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import ANIMACY, ANIMATE, CASE, GENDER, NOMINATIVE, NUMBER, SINGULAR
from slovoform.phrases.names import penalties, tables
from slovoform.phrases.names.evidence import NameEvidence
from slovoform.phrases.names.layout import NameLayouts, NamePiece
from slovoform.phrases.names.parsing import NameParse, NameParser, RoleAssignment
from slovoform.phrases.names.respelling import Respeller
from slovoform.phrases.names.roles import NAME_TYPE, ROLE_INDEX, NameRole, RoleCosts
from slovoform.phrases.names.titles import Titles
from slovoform.phrases.names.words import CACHE_SIZE, NameWords
from slovoform.readings import Reading

_VARIANT_PENALTY = 0.1
"""For each combination of endings that comes before this one. It keeps their order."""
_MOST_VARIANTS = 27
"""No more combinations are given. That is all those of three parts with three endings each."""


class NameCell(NamedTuple):
    """A case and a gender that a name may have, and how unusual the name is then."""

    case: str
    gender: str
    cost: float


class Names:
    """Declines the names of one grammar, which must have the companion `names`.

    Raises:
        GrammarError: One of the grammar's tables for names has mistakes.
    """

    def __init__(self, lookup: WordLookup) -> None:
        archive = lookup.archive
        rules = WordLookup(companions.grammar(archive, "names"))
        listed = tables.read_words(archive)
        orders = tables.read_orders(archive)

        self._cases: list[str] = list(rules.archive.metadata["features"][CASE])
        self._letters = lookup.spelling.letters
        self._respeller = Respeller(lookup)
        self._name_words = NameWords(lookup, rules, listed, self._respeller)
        self._titles = Titles(lookup, self._name_words, listed)
        self._layouts = NameLayouts(lookup, self._name_words, listed, self._titles)
        self._parser = NameParser(self._name_words, self._titles, listed, orders, self._cases)
        self._evidence = NameEvidence(lookup, self._name_words, self._titles, listed)

        self._plain_costs = functools.lru_cache(CACHE_SIZE)(self._find_plain_costs)
        self._plain_forms = functools.lru_cache(CACHE_SIZE)(self._find_plain_forms)

    def decline(self, text: str, wanted: Features, case: str | None = NOMINATIVE) -> list[Reading]:
        """List the wanted forms of a name, best first. It is in `case`, or with None in any.

        Raises:
            InputError: The name is no string.
            LimitError: It is too long.
        """
        if case == NOMINATIVE:
            plain_forms = self._decline_plain(text, wanted)
            if plain_forms is not None:
                return plain_forms

        parses = self._parses(text, case, wanted)
        targets = [wanted[CASE]] if CASE in wanted else self._cases
        found: list[Reading] = []
        for parse in parses:
            found += self._forms_of_parse(text.strip(), parse, targets, wanted)
        if len(parses) > 1 or len(targets) > 1:
            return _best_of_each_form(found)
        return found

    def is_name(self, text: str, case: str | None = NOMINATIVE) -> bool:
        """Tell whether several words are surely a person's name, and not a phrase."""
        if len(text.replace(".", " ").split()) < 2:
            return False
        return any(map(self._evidence.is_sure, self._parses(text, case, Features())))

    def foreign_letters(self, text: str) -> list[str]:
        """List the letters of a text that the grammar lacks, which keep it from declining."""
        return [letter for letter in text if letter.isalpha() and letter not in self._letters]

    def cells(self, text: str) -> list[NameCell]:
        """List each case and gender in which a part of a phrase may be a name.

        Several words must surely be one. Of a single word, the caller must judge that.
        """
        is_one_word = len(text.replace(".", " ").split()) == 1
        cells = []
        for case in self._cases:
            for parse in self._parses(text, case, Features()):
                if is_one_word or self._evidence.is_sure(parse):
                    cells.append(NameCell(case, parse.gender, parse.cost))
        return cells

    def _parses(self, text: str, case: str | None, wanted: Features) -> list[NameParse]:
        """Check a caller's text, and parse it as a name that can have the wanted features."""
        if not isinstance(text, str):
            raise InputError(f"a name must be a string, not {type(text).__name__}")
        if len(text) > MAX_WORD:
            raise LimitError(f"a name of {len(text):,} characters is past the limit of {MAX_WORD}")
        layout = self._layouts.read(text.strip())
        if layout is None:
            return []
        gender = wanted.get(GENDER)
        kind = wanted.get(NAME_TYPE)
        # Initials give no ground to take a woman's nominative for a man's genitive.
        has_initials = not all(layout.parts)
        seeks_nominative = wanted.get(CASE) == NOMINATIVE and not has_initials
        return self._parser.parses(layout, case, gender, kind, seeks_nominative)

    def _forms_of_parse(
        self, text: str, parse: NameParse, targets: Sequence[str], wanted: Features
    ) -> list[Reading]:
        """Put one parse of a text into each of the target cases."""
        # Only a name whose parts are all of one kind has the feature NameType.
        kind = wanted.get(NAME_TYPE, "")
        if not kind and len(parse.roles) == 1:
            kind = parse.roles[0].kind
        lemma = text
        if parse.case != NOMINATIVE:
            lemma = next(iter(self._texts(parse, NOMINATIVE)), text)

        found = []
        for target in targets:
            features = _features_if_wanted(wanted, target, parse.gender, kind)
            if features is None or target not in self._cases:
                continue
            for rank, form in enumerate(self._texts(parse, target)):
                weight = parse.cost + rank * _VARIANT_PENALTY
                found.append(Reading(form, lemma, "PROPN", features, None, weight, "rule", ()))
        return found

    def _texts(self, parse: NameParse, target: str) -> list[str]:
        """Write a name in one case, with each combination of its words' endings."""
        layout = parse.layout
        forms: dict[NamePiece, Sequence[str]] = {}
        if layout.titles:
            of_titles = self._titles.forms(layout.title_words, parse.case, target, parse.gender)
            if not of_titles:
                return []
            forms.update(zip(layout.titles, of_titles, strict=True))
        for part, role in zip(layout.parts, parse.roles, strict=True):
            for piece in part:
                if not piece.is_fixed:
                    nominative = self._nominative_of(piece.folded, role, parse.case)
                    forms[piece] = self._name_words.forms(nominative, role, target)

        choices = [[segment] for segment in layout.segments]
        respelt = self._respeller.respelt
        for piece, its_forms in forms.items():
            typed = layout.segments[piece.segment]
            choices[piece.segment] = [respelt(typed, piece.folded, form) for form in its_forms]
        combinations = itertools.islice(itertools.product(*choices), _MOST_VARIANTS)
        return list(map("".join, combinations))

    def _nominative_of(self, word: str, role: NameRole, case: str) -> str:
        if case == NOMINATIVE:
            return word
        return self._name_words.origins(word, case).nominatives[ROLE_INDEX[role]]

    def _decline_plain(self, text: str, wanted: Features) -> list[Reading] | None:
        """Take a short cut for most names: plain words that show their gender, wanted in one case.

        It gives what the long way would, from caches of typed words and with no layout. For any
        other name it gives None.
        """
        target = wanted.get(CASE)
        if target not in self._cases or NAME_TYPE in wanted:
            return None
        if type(text) is not str or len(text) > MAX_WORD:
            return None
        words = text.split(" ")
        assignment = self._sure_assignment(words, wanted.get(GENDER))
        if assignment is None:
            return None
        features = _features_if_wanted(wanted, target, assignment.gender, "")
        if features is None:
            return []

        # Lists of thousands of names spend their time here, so the loops over words are in C.
        cost, _, roles = assignment
        choices = map(self._plain_forms, words, roles, itertools.repeat(target))
        combinations = itertools.islice(itertools.product(*choices), _MOST_VARIANTS)
        found = []
        for rank, form in enumerate(map(" ".join, combinations)):
            weight = cost + rank * _VARIANT_PENALTY
            fields = (form, text, "PROPN", features, None, weight, "rule", ())
            found.append(tuple.__new__(Reading, fields))  # Calling Reading takes thrice as long.
        return found

    def _sure_assignment(self, words: list[str], gender: str | None) -> RoleAssignment | None:
        """Find the roles of two or more plain words, unless the other gender is in the beam too."""
        costs = tuple(map(self._plain_costs, words))
        if len(words) < 2 or not all(costs):
            return None
        assignments = self._parser.assignments(costs, None)
        if gender:
            assignments = [each for each in assignments if each.gender == gender]
        if not assignments:
            return None
        best = assignments[0]
        if len(assignments) > 1 and assignments[1].cost < best.cost + penalties.BEAM:
            return None
        return best

    def _find_plain_costs(self, typed: str) -> RoleCosts:
        """Weigh the roles of a typed word. One that is not plain has none."""
        word = self._layouts.plain_word(typed)
        return self._name_words.costs(word) if word else ()

    def _find_plain_forms(self, typed: str, role: NameRole, case: str) -> tuple[str, ...]:
        """Decline a plain word, spelt as it was typed."""
        word = typed.lower()
        # The result is cached under the typed word, so a second cache would only take time.
        forms = self._name_words.uncached_forms(word, role, case)
        return tuple([self._respeller.respelt(typed, word, form) for form in forms])


@functools.lru_cache(CACHE_SIZE)
def _features_if_wanted(wanted: Features, case: str, gender: str, kind: str) -> Features | None:
    """Make the features of a form, or give None if they are not the wanted ones."""
    features = {ANIMACY: ANIMATE, CASE: case, GENDER: gender, NUMBER: SINGULAR}
    if kind:
        features[NAME_TYPE] = kind
    if not agrees(wanted, features | {POS: "PROPN"}):
        return None
    return Features(features)


def _best_of_each_form(found: list[Reading]) -> list[Reading]:
    """Sort results by weight, and keep the best for each text and set of features."""
    best: dict[tuple[str, Features], Reading] = {}
    for form in sorted(found, key=lambda form: form.weight):
        best.setdefault((form.text, form.features), form)
    return list(best.values())
