"""Read an unknown word that has the grammar's joiner in it, by its parts.

The last part may be a particle (говори-но, "do speak"), the ending of an ordinal (5-го, "of the
5th"), or a word. Then the first part either agrees with it (котами-програмістами, "by programmer
cats") or stays as it is (смарт-колонками, "by smart speakers").
"""

import functools
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.lookup.ranking import WEIGHT_DIGITS, by_weight, from_fields
from slovoform.lookup.requests import Request, without_hints
from slovoform.lookup.tokens.acronyms.reader import AcronymReader
from slovoform.lookup.tokens.digits import NUMBER
from slovoform.lookup.tokens.preferred_names import PreferredNames
from slovoform.lookup.tokens.spelling import TypedSpelling, has_capitals
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import EVERY_TIER, FIRST_TIER, WHOLE_WORD
from slovoform.readings import Reading

_COMPOUND_COST = 10.0
"""Added to the last part's weight, whatever the first part is. The value is chosen, not fitted. It
must be above zero, so that a compound is less likely than its last part alone."""

# These only settle the order among the readings, or the forms, of one compound.
_FIRST_CHOICE = 0.0
_SECOND_CHOICE = 1.0
_THIRD_CHOICE = 2.0


class _CompoundParts(NamedTuple):
    """A word that is split at its last joiner."""

    first: str
    last: str


class Compounds:
    """Analyses and generates such words. They come cleaned, and the caller filters the results."""

    def __init__(
        self,
        walker: Walker,
        conventions: Conventions,
        spelling: TypedSpelling,
        acronyms: AcronymReader,
        preferred_names: PreferredNames,
    ) -> None:
        self._walker = walker
        self._conventions = conventions
        self._joiner = conventions.joiner
        self._folding = spelling.folding
        self._acronyms = acronyms
        self._preferred_names = preferred_names
        self._agreement_keys: dict[tuple[str, str], str | None] = {}

    def analyze(self, word: str, request: Request) -> list[Reading]:
        """Find the readings of a word by its parts. One that is no compound has none."""
        parts = self._split(word)
        if not parts:
            return []
        folded_last = parts.last.translate(self._folding)
        if folded_last in self._conventions.particles:
            readings = self._analyze_part(parts.first, word, request, request.flags | WHOLE_WORD)
            particle = self._joiner + folded_last
            return [reading._replace(text=reading.text + particle) for reading in readings]
        if self._is_ordinal(parts):
            return self._analyze_ordinal(parts.first, folded_last)
        readings = self._analyze_part(parts.last, word, request, request.flags & ~EVERY_TIER)
        able_to_agree = list(filter(self._agreement_key, readings))
        return by_weight(self._compound_readings(parts.first, able_to_agree or readings))

    def generate(self, lemma: str, request: Request) -> list[Reading]:
        """Find the forms of a lemma by its parts. An ordinal in digits has none."""
        parts = self._split(lemma)
        if not parts or self._is_ordinal(parts):
            return []
        forms = self._walker.generate(parts.last, request.allowed, request.flags & ~EVERY_TIER)
        if has_capitals(parts.last) and not lemma.isupper():
            forms = self._acronyms.with_forms(parts.last, request, forms)
        return by_weight(self._compound_forms(parts.first, forms))

    def _split(self, word: str) -> _CompoundParts | None:
        """Split a word at its last joiner. Give None for a phrase, or if a part would be empty."""
        first, _, last = word.rpartition(self._joiner)
        if not first or not last:
            return None
        is_one_word = len(word.split()) == 1 or NUMBER.fullmatch(first)  # 10 000-й is one.
        return _CompoundParts(first, last) if is_one_word else None

    def _analyze_part(self, part: str, word: str, request: Request, flags: int) -> list[Reading]:
        """Find all the readings of one part of a word."""
        found = self._walker.analyze(part, None, flags)
        if self._preferred_names.may_apply_to(part):
            found = self._preferred_names.put_first(part, without_hints(request, flags), found)
        # Capitals tell an acronym only in a word that is not all in capitals.
        if not has_capitals(part) or word.isupper():
            return found
        return self._acronyms.with_readings(part, without_hints(request, flags), found)

    # Ordinals

    def _is_ordinal(self, parts: _CompoundParts) -> bool:
        """Tell whether the parts are digits, and letters so few that they must be an ending."""
        is_short = len(parts.last) <= self._conventions.longest_ordinal_ending
        return is_short and parts.first[-1].isdigit()

    def _analyze_ordinal(self, digits: str, ending: str) -> list[Reading]:
        """Read 5-го as a model word's forms in го. Its lemma has the model's last letter: 5-й."""
        start = digits + self._joiner
        return [
            form._replace(text=start + ending, lemma=start + form.lemma[-1], source="rule", cuts=())
            for form in self._ordinal_forms.get(ending, ())
        ]

    @functools.cached_property
    def _ordinal_forms(self) -> dict[str, list[Reading]]:
        """For each ending, the forms that have it, of the first model word that has any."""
        found: dict[str, list[Reading]] = {}
        for model in self._conventions.ordinal_models:
            found = self._forms_by_ending(model) | found
        return found

    def _forms_by_ending(self, model: str) -> dict[str, list[Reading]]:
        """File each standard form of a model word under its last letter, its last two and so on."""
        found = defaultdict(list)
        for form in self._walker.generate(model, None, FIRST_TIER):
            if form.lemma == model and not self._conventions.is_marked(form.features):
                for length in range(1, self._conventions.longest_ordinal_ending + 1):
                    found[form.text[-length:]].append(form)
        return dict(found)

    # Compounds of two words

    def _compound_readings(self, first: str, last_readings: list[Reading]) -> Iterator[Reading]:
        """Join the first part to each reading of the last. It agrees if it can, or is unchanged."""
        first_readings = self._by_agreement_key(self._walker.analyze(first, None, FIRST_TIER))
        for last in last_readings:
            agreeing = first_readings.get(self._agreement_key(last))
            if not agreeing:
                unchanged = self._spelt_before(first, last)
                yield self._joined(unchanged, unchanged, last, _THIRD_CHOICE)
                continue
            yield self._joined(agreeing.text, agreeing.lemma, last, _FIRST_CHOICE)
            if agreeing.features != last.features and agreeing.text != agreeing.lemma:
                # A first part that inflects may be the head: школи-інтернату is feminine, as школа.
                headed = last._replace(features=agreeing.features)
                yield self._joined(agreeing.text, agreeing.lemma, headed, _SECOND_CHOICE)

    def _compound_forms(self, first: str, last_forms: list[Reading]) -> Iterator[Reading]:
        """Join the first part to each form of the last, both in agreement and unchanged."""
        first_forms = self._by_agreement_key(self._walker.generate(first, None, FIRST_TIER))
        for last in last_forms:
            agreeing = first_forms.get(self._agreement_key(last))
            lemma = self._spelt_before(first, last)
            if not agreeing:
                yield self._joined(first, lemma, last, _FIRST_CHOICE)
                continue
            # Like words stand in apposition. An unlike one, as in інтернет-магазин, is a modifier.
            is_apposition = agreeing.features == last.features
            agreeing_cost = _FIRST_CHOICE if is_apposition else _SECOND_CHOICE
            unchanged_cost = _SECOND_CHOICE if is_apposition else _FIRST_CHOICE
            yield self._joined(agreeing.text, lemma, last, agreeing_cost)
            if agreeing.text != first:
                yield self._joined(first, lemma, last, unchanged_cost)

    def _by_agreement_key(self, readings: list[Reading]) -> dict[str | None, Reading]:
        """Find the best of the readings for each key. Those that cannot agree are left out."""
        best = {self._agreement_key(reading): reading for reading in reversed(readings)}
        best.pop(None, None)
        return best

    def _agreement_key(self, reading: Reading) -> str | None:
        """Make a key that is equal for parts that agree, and None for one that agrees with none.

        Parts agree if they have one part of speech, and the same values of all that it inflects
        for. A marked form, and a word that does not inflect, agree with nothing.
        """
        tag = reading.pos, str(reading.features)
        if tag not in self._agreement_keys:
            inflecting = self._conventions.inflecting.get(reading.pos, ())
            if inflecting and not self._conventions.is_marked(reading.features):
                values = map(reading.features.get, inflecting)
                self._agreement_keys[tag] = str([reading.pos, *values])
            else:
                self._agreement_keys[tag] = None
        return self._agreement_keys[tag]

    def _spelt_before(self, first: str, last: Reading) -> str:
        """Spell an unchanged first part. Only an abbreviation or a name keeps its capitals."""
        is_abbreviation = len(first) > 1 and first.isupper()
        is_name = last.lemma[:1].isupper()
        return first if is_abbreviation or is_name else first.translate(self._folding)

    def _joined(self, first_text: str, first_lemma: str, last: Reading, cost: float) -> Reading:
        """Make the reading of a whole compound. It has the last part's features, and its base."""
        text = first_text + self._joiner + last.text
        lemma = first_lemma + self._joiner + last.lemma
        base = last.base or last.lemma
        weight = round(last.weight + _COMPOUND_COST + cost, WEIGHT_DIGITS)
        source = "guess" if last.source == "guess" else "derived"
        fields = text, lemma, last.pos, last.features, base, weight, source, ()
        return from_fields(Reading, fields)
