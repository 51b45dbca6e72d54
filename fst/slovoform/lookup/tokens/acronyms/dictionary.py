"""Find what the lexicon and the grammar's list say of an acronym."""

from collections.abc import Sequence

from slovoform.conventions import Conventions
from slovoform.features import POS, Features, agrees
from slovoform.lookup.inflection import word_of
from slovoform.lookup.ranking import by_weight, cell_of, with_cost
from slovoform.lookup.tokens.spelling import TypedSpelling
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import FIRST_TIER
from slovoform.readings import MARKED_COST, Reading

_BARE_FORM_GAP = 1.0
"""How far a bare acronym is kept behind a form with an ending in its cell. Any gap would do."""


class AcronymDictionary:
    """Looks acronyms up. A `stem` is the acronym itself, with no ending: the КАБ of КАБами.

    Attributes:
        features: What tells an abbreviation from other words, such as `Abbr=Yes`.
        parts_of_speech: Those that an acronym may have.
    """

    def __init__(self, walker: Walker, conventions: Conventions, spelling: TypedSpelling) -> None:
        self._walker = walker
        self._conventions = conventions
        self._folding = spelling.folding
        self._capitals = spelling.capitals
        self._listed = {word.translate(self._folding) for word in conventions.listed_acronyms}
        self.features = {name: value for name, value in conventions.acronym.items() if name != POS}
        self.parts_of_speech = conventions.acronym.get(POS, "").split("|")

    def readings(self, word: str) -> list[Reading]:
        """Find all the lexicon's readings of a word, as if it were typed in capitals."""
        return self._walker.analyze(word.translate(self._capitals), None, FIRST_TIER)

    def paradigm(self, lemma: str) -> list[Reading]:
        """Find all the lexicon's forms of a lemma."""
        return self._walker.generate(lemma, None, FIRST_TIER)

    def is_listed(self, stem: str) -> bool:
        """Tell whether an `acronyms include` statement names it."""
        return stem.translate(self._folding) in self._listed

    def is_abbreviation(self, reading: Reading) -> bool:
        """Tell whether a reading has the features of an abbreviation."""
        return agrees(self.features, reading.features)

    def starts_with(self, text: str, stem: str) -> bool:
        """Tell whether a text starts with a stem, in any letter case."""
        return text.translate(self._folding).startswith(stem.translate(self._folding))

    def source_of(self, stem: str) -> str:
        """Find the `source` for the forms of an acronym that are not the lexicon's own."""
        if self.is_listed(stem):
            return "rule"
        return "derived" if any(map(self.is_abbreviation, self.readings(stem))) else "guess"

    def generate(self, stem: str) -> list[Reading]:
        """Find the lexicon's forms of an acronym, best first."""
        paradigm = self.paradigm(stem.translate(self._capitals))
        forms = self.as_acronym(stem, "", [self._as_standard(form) for form in paradigm])
        return _with_endings_first(forms)

    def as_acronym(self, stem: str, link: str, readings: Sequence[Reading]) -> list[Reading]:
        """Pick the lexicon's readings that are forms of an acronym, and spell them as one.

        Args:
            link: What was typed between the acronym and its ending, such as a hyphen, or "".
        """
        folded = stem.translate(self._folding)
        candidates = [
            reading
            for reading in readings
            if reading.pos in self.parts_of_speech
            and reading.lemma.translate(self._folding) == folded
            and self.starts_with(reading.text, stem)
        ]
        return [
            form._replace(
                text=stem + link + form.text[len(stem) :].translate(self._folding),
                lemma=stem,
                features=Features(form.features | self.features),
            )
            for form in self._acronym_forms(stem, candidates)
        ]

    def _acronym_forms(self, stem: str, forms: list[Reading]) -> list[Reading]:
        """Choose among the forms of all the words that are spelt like an acronym.

        If the lexicon has no bare form as an abbreviation, it may have the acronym as a common
        word, whose forms then serve too. Those of a name never do.
        """
        abbreviations = list(filter(self.is_abbreviation, forms))
        if not any(len(form.text) == len(stem) for form in abbreviations):
            return [form for form in forms if self.is_abbreviation(form) or form.lemma.islower()]
        if len(abbreviations) < len(forms):
            abbreviations += self._missing_headwords(forms, abbreviations)
        return by_weight(abbreviations)

    def _missing_headwords(
        self, forms: list[Reading], abbreviations: list[Reading]
    ) -> list[Reading]:
        """Find the headwords that the lexicon does not call abbreviations, unlike their forms."""
        conventions = self._conventions
        words = {word_of(form, conventions).features for form in abbreviations}
        filled_cells = set(map(cell_of, abbreviations))
        headwords = []
        for form in filter(self._is_ordinary_headword, forms):
            features = Features(form.features | self.features)
            for pos in self.parts_of_speech:
                headword = form._replace(pos=pos, features=features)
                is_missing = cell_of(headword) not in filled_cells
                if is_missing and word_of(headword, conventions).features in words:
                    headwords.append(headword)
        return headwords

    def _is_ordinary_headword(self, form: Reading) -> bool:
        """Tell whether a form is a headword with no ending, and no abbreviation."""
        return (
            len(form.text) == len(form.lemma)
            and not self.is_abbreviation(form)
            and agrees(self._conventions.headword, form.features)
        )

    def _as_standard(self, form: Reading) -> Reading:
        """Take back the cost of a form that is marked only for being an abbreviation.

        A grammar may put abbreviations behind full words, but here one was asked for.
        """
        rest = {name: value for name, value in form.features.items() if name not in self.features}
        if self._conventions.is_marked(form.features) and not self._conventions.is_marked(rest):
            return with_cost(form, -MARKED_COST)
        return form


def _with_endings_first(forms: list[Reading]) -> list[Reading]:
    """Sort forms, and put the bare acronym behind the best form with an ending in its cell."""
    forms = by_weight(forms)
    weights_with_ending = {
        form.features: form.weight for form in reversed(forms) if form.text != form.lemma
    }
    weighed = []
    for form in forms:
        if form.text == form.lemma and form.features in weights_with_ending:
            lowest_allowed = weights_with_ending[form.features] + _BARE_FORM_GAP
            form = with_cost(form, max(0.0, lowest_allowed - form.weight))
        weighed.append(form)
    return by_weight(weighed)
