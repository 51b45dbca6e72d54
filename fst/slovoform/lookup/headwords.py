"""Keep in generation what the headword has, where the caller did not ask to change it.

The genitive of кіт (cat) is кота before it is the plural котів. A caller may also give another
nominative for the lemma, and the genitive of діти (children) is then дітей and not дитини.
"""

import math
from collections.abc import Callable, Sequence

from slovoform.conventions import Conventions
from slovoform.features import POS, Features, agrees
from slovoform.lookup.inflection import WordKey, tag_of, word_of
from slovoform.lookup.ranking import by_weight, cell_of, with_cost, without_duplicates
from slovoform.lookup.requests import KeptFeatures, Request
from slovoform.lookup.tokens.reader import TokenReader
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import EVERY_TIER, FIRST_TIER
from slovoform.readings import MARKED_COST, Reading
from slovoform.strings import shared_length

CHANGE_COST = 8.0
"""For each feature that changes unasked. It is more than most cells of one word differ by."""
_LEAD = 1.0
"""How far a form is put behind a plainer one that its own weight would let it pass."""

# These three are counted in changes, and so are shares of CHANGE_COST.
_LESS_USUAL_OF_PAIR = 1.0
"""A woman's surname that is spelt like a man's counts as a change of gender."""
_NAMESAKE_OF_PAIR = 0.25
"""Any other name that is spelt like such a surname loses only a near tie to it."""
_OTHER_STEM = 0.5
"""A form on another stem than the given one comes second in its cell, but before other cells."""

_KNOWN_SOURCES = ("lexicon", "rule")
_CountedWord = tuple[str, str, str] | None
"""The lemma, part of speech and unusual constant features, by which changes are counted."""
_FORMED_WORDS = None
"""The one key under which all the words that are formed from the lemma are counted."""


class Headwords:
    """Ranks generated forms by what they keep of the word that was given for their lemma."""

    def __init__(self, walker: Walker, tokens: TokenReader, conventions: Conventions) -> None:
        self._walker = walker
        self._tokens = tokens
        self._spelling = tokens.spelling
        self._conventions = conventions

    def nearest_first(self, typed: str, forms: list[Reading], kept: KeptFeatures) -> list[Reading]:
        """Add a cost for each of the kept features that a form changes, and sort the forms.

        Changes are counted from the fewest that any form of the same word has. So a word with no
        singular pays nothing for its plural.

        Args:
            typed: What the caller gave for a lemma.
        """
        inflecting = self._conventions.inflecting
        change_counts: list[float] = []
        words: list[_CountedWord] = []
        fewest_changes: dict[_CountedWord, float] = {}
        # Most calls of `generate` run this loop, so it calls no helper for an ordinary form.
        for form in forms:
            text, lemma, pos, features, base, _, _, _ = form
            # A word that is formed from the lemma differs from it even in what it cannot change.
            is_formed = base is not None and base != lemma and self._is_formed(form, typed)
            changes = 0.0
            unusual_constants = ""  # Such as a noun's gender. They tell words with one lemma apart.
            for name, usual in kept:
                value = features.get(name)
                if value is None or value in usual:
                    continue
                if is_formed or name in inflecting.get(pos, features):
                    changes += 1
                else:
                    unusual_constants += f"|{value}"
            word = _FORMED_WORDS if is_formed else (lemma, pos, unusual_constants)
            if word not in fewest_changes or changes < fewest_changes[word]:
                fewest_changes[word] = changes
            if unusual_constants and text.istitle() and text.lower() == lemma.lower():
                changes += self._changes_beside_counterpart(form, forms, kept)
            change_counts.append(changes)
            words.append(word)
        if not any(change_counts):
            return forms
        if not any(fewest_changes.values()):  # As usual, each word has a form that changes nothing.
            return _weighed_by_changes(forms, change_counts)
        # Formed words compete with the lemma's own forms, and not only with each other.
        fewest_changes[_FORMED_WORDS] = min(fewest_changes.values())
        extra_changes = [
            changes - fewest_changes[word]
            for changes, word in zip(change_counts, words, strict=True)
        ]
        return _weighed_by_changes(forms, extra_changes)

    def additions_last(self, typed: str, forms: list[Reading], request: Request) -> list[Reading]:
        """Put the formed words that add an unasked feature behind all the other forms.

        No fixed cost would do: небачений (unseen) is commoner than бачений (seen), and the plain
        word may be a marked one. Where only such words have the named features, they are no answer.
        """
        is_whole_paradigm = not request.wanted.keys() - {POS}
        for name in request.unasked:
            plain = []
            added = []
            for form in forms:
                if name in form.features and self._is_formed(form, typed):
                    added.append(form)
                else:
                    plain.append(form)
            if not added:
                continue
            if not is_whole_paradigm:
                forms = plain + _behind(plain, added) if plain else []
                continue
            # A whole paradigm keeps its marked forms last.
            standard, marked = _split_at_marked(plain)
            if standard:
                added_standard, added = _split_at_marked(added)
                standard += _behind(standard, added_standard)
            forms = by_weight(standard + marked + _behind(plain, added))
        return forms

    def _is_formed(self, form: Reading, typed: str) -> bool:
        """Tell whether a form is of a word that is formed from the typed one, and not its own."""
        if form.base is None or form.lemma == typed:
            return False
        if form.base == typed:
            return True
        return form.lemma.lower() != self._spelling.fold(typed)

    def _changes_beside_counterpart(
        self, name: Reading, forms: Sequence[Reading], kept: KeptFeatures
    ) -> float:
        """Count what an unchanging name pays if the usual one of a pair is spelt like it.

        The genitive of the surname Мельник is a man's Мельника before it is a woman's Мельник.
        """
        for paired in self._conventions.counterparts:
            for other in forms:
                is_counterpart = other.lemma == name.text and agrees(paired, tag_of(other))
                if is_counterpart and not _count_changes(other, kept):
                    is_of_pair = agrees(paired, tag_of(name))
                    return _LESS_USUAL_OF_PAIR if is_of_pair else _NAMESAKE_OF_PAIR
        return 0.0

    def with_other_lemmas(
        self,
        typed: str,
        request: Request,
        found: list[Reading],
        forms_of: Callable[[str, Request], list[Reading]],
    ) -> list[Reading]:
        """Add the forms of each known word whose plural or feminine was given for a lemma.

        Args:
            typed: What the caller gave for a lemma.
            found: The forms that it has as a lemma. Its guesses yield to a known word's forms.
            forms_of: Gives the forms of a lemma for a request.
        """
        if not self._conventions.headword:
            return found
        if found and self._is_own_form(found[0], typed):
            return found
        word = self._spelling.cleaned(typed)
        forms = []
        for headword in self._headword_readings(word, request):
            lemma = self._spelling.in_case_of(headword.lemma, word)
            forms += self._weighed_from(headword, request.wanted, forms_of(lemma, request))
        if not forms:
            return found
        if request.flags & EVERY_TIER:
            forms += found
        else:
            forms += [form for form in found if form.source in _KNOWN_SOURCES]
        return without_duplicates(by_weight(forms))

    def _is_own_form(self, form: Reading, typed: str) -> bool:
        """Tell whether a form shows that the typed word is a known lemma itself."""
        if form.source == "lexicon" and form.lemma.lower() == typed.lower():
            # A word in lower case is seldom meant for a name that is spelt like it.
            if form.lemma.islower() or not typed.islower():
                return True
        # An adverb has its own comparative, though an adjective's form is spelt like the adverb.
        return form.base == typed and self._is_lemma(typed, form.pos)

    def _is_lemma(self, word: str, pos: str) -> bool:
        """Tell whether the lexicon has this lemma with this part of speech."""
        readings = self._walker.analyze(word, None, FIRST_TIER)
        return any(reading.lemma == word and reading.pos == pos for reading in readings)

    def _headword_readings(self, word: str, request: Request) -> list[Reading]:
        """Find the readings in which a word may stand for another lemma, the best of each word.

        A reading is left out if a word of its part of speech has this very lemma.
        """
        best_of_word: dict[WordKey, Reading] = {}
        for reading in self._tokens.listed_or_acronym(word, request):
            is_lemma = reading.text.lower() == reading.lemma.lower()
            if not is_lemma and agrees(self._conventions.headword, tag_of(reading)):
                best_of_word.setdefault(word_of(reading, self._conventions), reading)
        readings = list(best_of_word.values())
        if not readings or readings[0].source == "guess":
            return readings
        own_forms = self._walker.generate(word, None, FIRST_TIER)
        own_pos = {form.pos for form in own_forms if form.lemma.lower() == word.lower()}
        return [reading for reading in readings if reading.pos not in own_pos]

    def _weighed_from(
        self, headword: Reading, wanted: Features, forms: list[Reading]
    ) -> list[Reading]:
        """Keep the forms of the headword's word, each with the cost of what it changes in it."""
        inflecting = self._conventions.inflecting.get(headword.pos, ())
        features = self._conventions.headword_defaults | headword.features
        kept = [
            (name, values.split("|"))
            for name, values in features.items()
            if name not in wanted and name in inflecting
        ]
        forms = self._of_same_word(headword, forms)
        on_other_stems = self._on_other_stems(headword, forms)
        weighed = []
        for form in forms:
            changes: float = _count_changes(form, kept)
            if form in on_other_stems:
                changes += _OTHER_STEM
            weighed.append(with_cost(form, CHANGE_COST * changes) if changes else form)
        return weighed

    def _of_same_word(self, headword: Reading, forms: list[Reading]) -> list[Reading]:
        """Keep the forms of the headword's own word, or else of the words formed from it.

        Such a word may alone have what is wanted, as a comparative has its degree.
        """
        word = word_of(headword, self._conventions)
        own = [form for form in forms if word_of(form, self._conventions) == word]
        if own:
            return own
        lemma = headword.lemma
        return [form for form in forms if form.base == lemma and form.lemma != lemma]

    def _on_other_stems(self, headword: Reading, forms: list[Reading]) -> list[Reading]:
        """Find the forms whose cell has another form that is spelt more like the headword."""
        paradigm = self._walker.generate(headword.lemma, None, FIRST_TIER)
        cell = cell_of(headword)
        spellings = {form.text for form in paradigm if cell_of(form) == cell}
        has_two_stems = len(spellings) > 1
        given = headword.text.lower()
        distances = [_stem_distance(form.text.lower(), given, has_two_stems) for form in forms]
        least: dict[Features, tuple[int, ...]] = {}
        for form, distance in zip(forms, distances, strict=True):
            least[form.features] = min(distance, least.get(form.features, distance))
        return [
            form
            for form, distance in zip(forms, distances, strict=True)
            if distance > least[form.features]
        ]


def _count_changes(form: Reading, kept: KeptFeatures) -> int:
    """Count the kept features for which a form has another value. One that it lacks is none."""
    features = form.features
    return len([name for name, usual in kept if name in features and features[name] not in usual])


def _weighed_by_changes(forms: Sequence[Reading], change_counts: Sequence[float]) -> list[Reading]:
    """Add the cost of each form's changes, and sort the forms. They come best first."""
    is_cost_enough = forms[-1].weight - forms[0].weight < CHANGE_COST
    surcharges = None if is_cost_enough else _surcharges(forms, change_counts)
    weighed = []
    for form, changes in zip(forms, change_counts, strict=True):
        cost = CHANGE_COST * changes
        if surcharges:
            cost += surcharges[int(changes)]
        weighed.append(with_cost(form, cost) if cost else form)
    return by_weight(weighed)


def _surcharges(forms: Sequence[Reading], change_counts: Sequence[float]) -> dict[int, float]:
    """Find what all the forms with each number of changes must pay, beyond CHANGE_COST.

    It is as much as makes the best of them follow the best form with fewer changes.
    """
    best_weights: dict[int, float] = {}
    for form, changes in zip(forms, change_counts, strict=True):
        best_weights.setdefault(int(changes), form.weight)

    surcharges = {}
    weight_to_follow = -math.inf
    for count, best_weight in sorted(best_weights.items()):
        weight = best_weight + CHANGE_COST * count
        surcharges[count] = 0.0 if weight > weight_to_follow else weight_to_follow + _LEAD - weight
        weight_to_follow = weight + surcharges[count]
    return surcharges


def _behind(leaders: Sequence[Reading], forms: Sequence[Reading]) -> list[Reading]:
    """Raise the weights of the forms that would not follow the last of the leaders."""
    least = leaders[-1].weight + _LEAD if leaders else -math.inf
    return [with_cost(form, least - form.weight) if form.weight < least else form for form in forms]


def _split_at_marked(forms: Sequence[Reading]) -> tuple[list[Reading], list[Reading]]:
    """Split the forms of a paradigm into the standard ones and the marked ones, by their cost."""
    standard = [form for form in forms if form.weight < MARKED_COST]
    return standard, list(forms[len(standard) :])


def _stem_distance(form: str, headword: str, compares_length: bool) -> tuple[int, ...]:
    """Make a sort key that is lowest for the form whose stem is most like the headword's.

    The headword's last letter is taken for its ending. Two stems that begin alike differ in length,
    so with `compares_length` a tie goes to the form that is as long as the headword, or just over.
    """
    shared = shared_length(form, headword[:-1])
    if not compares_length:
        return (-shared,)
    is_shorter = len(form) < len(headword)
    return -shared, is_shorter, abs(len(form) - len(headword))
