"""Put a noun phrase into another case or number, or after a number, and rank the results."""

import functools
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from slovoform import phrase_patterns as notation
from slovoform.conventions import Conventions
from slovoform.features import NO_POS, Features, agrees
from slovoform.lookup.inflection import tag_of
from slovoform.lookup.ranking import WEIGHT_DIGITS
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import (
    ANIMACY,
    CASE,
    GENDER,
    NOMINATIVE,
    NUMBER,
    in_concord,
    is_compatible,
    selected,
)
from slovoform.phrases.names.roles import NAME_TYPE
from slovoform.phrases.noun_phrases import penalties
from slovoform.phrases.noun_phrases.matches import Kind, Match
from slovoform.phrases.noun_phrases.parser import PhraseParser
from slovoform.phrases.noun_phrases.rewriting import (
    PhraseRewriter,
    in_order_of_preference,
    is_preferred,
)
from slovoform.phrases.noun_phrases.shapes import Shapes
from slovoform.phrases.noun_phrases.typed_phrase import Changes, TypedPhrase
from slovoform.phrases.noun_phrases.word_finder import WordFinder
from slovoform.phrases.places.declension import Places
from slovoform.phrases.places.features import PLACE
from slovoform.phrases.specialists import Specialists
from slovoform.phrases.word_forms import WordForms
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.text.tagger.tagging import Tagger

_MOST_UNITS = 40
"""A longer text is taken for no phrase. The time to parse one grows with the cube of its length."""
_MOST_PARSES = 6
"""No more parses give results."""
_CACHED_PHRASES = 256
"""A document asks for the same post in several cases, and a list has it in many rows."""

_PHRASE_WEIGHT = 30.0
"""The weight of a result, to which the cost of its parse and the penalties below are added. It
changes no order, and is about what a sentence of three common words weighs."""
_OTHER_NUMBER_PENALTY = 8.0
"""For a change of number that was not asked for. It exceeds the beam, so such a form comes after
those of every parse that keep the number."""
_MARKED_PENALTY = 16.0
"""For a form of the head that is marked in a way that the typed one is not. It comes even after a
standard one in the other number."""
_RANK_PENALTY = 0.01
"""For each form of the head that comes before this one. It keeps their order, and does no more."""
_NOMINATIVE_REWARD = 1.0
"""Taken off a parse in the nominative when a phrase is put after a number. That settles a doubt
between two forms of one word, but is too little to choose another word."""


class _PreparedPhrase(NamedTuple):
    """A text with its parser, which remembers what it has matched."""

    typed: TypedPhrase
    parser: PhraseParser
    rewriter: PhraseRewriter


class NounPhrases:
    """Inflects the noun phrases of one grammar."""

    def __init__(
        self,
        lookup: WordLookup,
        tagger: "Tagger",
        word_forms: WordForms,
        places: Places,
        specialists: Specialists,
    ) -> None:
        self._lookup = lookup
        self._tagger = tagger
        self._word_forms = word_forms
        self._places = places
        self._specialists = specialists
        self._conventions = lookup.archive.conventions
        self._shapes = Shapes(self._conventions, specialists.phrase_facts)
        self._prepared = functools.lru_cache(_CACHED_PHRASES)(self._prepare)

    def forms(self, text: str, wanted: Features, case: str | None, guesses: bool) -> list[Reading]:
        """List the forms of a phrase that have the wanted features, best first.

        Args:
            case: The case that the text is in, or None for any.
            guesses: Whether a result may be a guess.
        """
        phrase = self._prepared(text)
        if phrase is None:
            return []
        name = notation.PLACE_NAME if wanted.get(NAME_TYPE) == PLACE else notation.WHOLE
        parses = _likeliest(phrase.parser.parses(name), case, guesses)
        # A lemma in small letters stands for its whole paradigm. A name or a form keeps its number.
        is_common_lemma = case is not None and text.islower()
        keeps_number = bool(wanted) and NUMBER not in wanted and not is_common_lemma

        found: list[Reading] = []
        for parse in parses:
            if case is None and CASE in wanted and parse.features.get(CASE) == wanted[CASE]:
                parse = parse._replace(cost=parse.cost + penalties.ALREADY_IN_THAT_CASE)
            found += self._forms_of_parse(phrase, parse, wanted, keeps_number)
        return _best_of_each_form(found)

    def _forms_of_parse(
        self, phrase: _PreparedPhrase, parse: Match, wanted: Features, keeps_number: bool
    ) -> Iterator[Reading]:
        given = parse.known_head.reading
        if parse.known_head.kind in (Kind.NUMBER_WITH_NOUN, Kind.FIXED):
            # Such a head has one form in each case, whatever number is asked for.
            wanted = Features({name: value for name, value in wanted.items() if name != NUMBER})
            keeps_number = False
        heads = in_order_of_preference(phrase.rewriter.forms_of(parse.known_head), parse)
        heads = [head for head in heads if _may_become(parse, head, wanted, keeps_number)]

        lemma = self._in_nominative(phrase, parse) if heads else ""
        own_marks = _marks(given, self._conventions)
        for rank, head in enumerate(heads):
            changes = phrase.rewriter.changes(parse, head)
            if changes is None:
                continue
            cost = parse.cost + rank * _RANK_PENALTY
            is_renumbered = parse.known_head.kind is Kind.PLAIN and not in_concord(
                head, given, [NUMBER]
            )
            if is_renumbered and NUMBER not in wanted:
                cost += _OTHER_NUMBER_PENALTY
            if _marks(head, self._conventions) - own_marks and not is_preferred(head, parse):
                cost += _MARKED_PENALTY
            yield _result(phrase, parse, head, changes, lemma, cost)

    def after_number(
        self, text: str, digits: str, wanted: Features, guesses: bool
    ) -> list[Reading]:
        """List the forms that a phrase has after a number, best first. It may come in any form."""
        phrase = self._prepared(text)
        if phrase is None:
            return []
        has_own_patterns = notation.COUNTABLE in self._shapes.phrases
        name = notation.COUNTABLE if has_own_patterns else notation.WHOLE
        parses = phrase.parser.parses(name)
        # A phrase that is far likelier to be of another shape, such as a list, cannot be counted.
        others = phrase.parser.parses(notation.WHOLE)
        if not parses or (others and others[0].cost + penalties.BEAM < parses[0].cost):
            return []
        # The wanted animacy chooses between homonyms: метр is "metre" and also "maestro".
        animacy = selected(wanted, ANIMACY)
        fitting = [parse for parse in parses if is_compatible(parse.features, animacy)]
        parses = _likeliest(fitting or parses, None, guesses)
        if not parses:
            return []
        parse = min(parses, key=_cost_favouring_nominative)

        lemma = self._in_nominative(phrase, parse)
        found = []
        for rank, (head, changes) in enumerate(phrase.rewriter.after_number(parse, digits, wanted)):
            if in_concord(head, parse.known_head.reading, list(parse.kept)):
                found.append(_result(phrase, parse, head, changes, lemma, rank * _RANK_PENALTY))
        return _best_of_each_form(found)

    def _prepare(self, text: str) -> _PreparedPhrase | None:
        """Read a text's words, ready to be matched. Give None if it is empty or too long."""
        typed = TypedPhrase(text, self._conventions.joiner)
        if not 0 < len(typed.units) <= _MOST_UNITS or len(typed.pieces) > 2 * _MOST_UNITS:
            return None
        specialists = self._specialists
        words = WordFinder(typed, self._tagger, specialists, self._places, self._conventions)
        rewriter = PhraseRewriter(typed, self._shapes, self._lookup, self._word_forms, specialists)
        parser = PhraseParser(self._shapes, words, rewriter.counted, len(typed.pieces))
        return _PreparedPhrase(typed, parser, rewriter)

    def _in_nominative(self, phrase: _PreparedPhrase, parse: Match) -> str:
        """Write the phrase in the nominative, or as it was typed if it has no such form."""
        if _is_in_case(parse, NOMINATIVE):
            return phrase.typed.text
        forms = phrase.rewriter.forms_of(parse.known_head)
        wanted = {CASE: NOMINATIVE}
        if parse.known_head.kind is Kind.PLAIN:
            wanted = parse.features | wanted
        head = self._word_forms.agreeing(forms, wanted)
        changes = phrase.rewriter.changes(parse, head) if head else None
        return _text_with(phrase, changes or {})


def _likeliest(parses: list[Match], case: str | None, guesses: bool) -> list[Match]:
    """Keep the parses in a case that are nearly as good as the best. They come best first."""
    parses = [parse for parse in parses if _is_in_case(parse, case)]
    parses = [parse for parse in parses if parse.cost <= parses[0].cost + penalties.BEAM]
    return [parse for parse in parses if guesses or not _has_guess(parse)][:_MOST_PARSES]


def _is_in_case(parse: Match, case: str | None) -> bool:
    """Tell whether a parse may be in a case. One whose words all show none may be in any."""
    return case is None or parse.features.get(CASE, case) == case


def _cost_favouring_nominative(parse: Match) -> float:
    return parse.cost - _NOMINATIVE_REWARD if _is_in_case(parse, NOMINATIVE) else parse.cost


def _may_become(parse: Match, form: Reading, wanted: Features, keeps_number: bool) -> bool:
    """Tell whether a form of the head is wanted, and changes nothing that must stay."""
    if not agrees(wanted, tag_of(form)):
        return False
    if parse.known_head.kind is Kind.NUMBER_WITH_NOUN:
        return True
    kept = set(parse.kept)
    if keeps_number:
        kept.add(NUMBER)
    if GENDER not in wanted:
        kept.add(GENDER)  # An adjective that serves as a noun keeps its gender.
    return in_concord(form, parse.known_head.reading, list(kept))


def _marks(form: Reading, conventions: Conventions) -> set[tuple[str, str]]:
    """Find the features that mark a form as not the standard one."""
    return {item for item in form.features.items() if conventions.is_marked(dict([item]))}


def _has_guess(parse: Match) -> bool:
    """Tell whether the grammar doubts a parse, or the dictionary lacks a word that changes.

    It is not expected to have a person's name, whose source is never a guess.
    """
    if parse.is_doubted:
        return True
    return any(
        word.kind is not Kind.FIXED and word.reading.source == "guess" for word in parse.words()
    )


def _result(
    phrase: _PreparedPhrase, parse: Match, head: Reading, changes: Changes, lemma: str, cost: float
) -> Reading:
    """Make a result. It has the features of its head, and the head's lemma as its base."""
    return Reading(
        text=_text_with(phrase, changes),
        lemma=lemma,
        pos="NOUN" if head.pos == NO_POS else head.pos,
        features=head.features,
        base=head.lemma,
        weight=round(_PHRASE_WEIGHT + cost, WEIGHT_DIGITS),
        source="guess" if _has_guess(parse) else "derived",
        cuts=(),
    )


def _text_with(phrase: _PreparedPhrase, changes: Changes) -> str:
    return phrase.typed.changed(range(len(phrase.typed.pieces)), changes)


def _best_of_each_form(found: list[Reading]) -> list[Reading]:
    """Sort results by weight, and keep the best for each text, case and number."""
    best: dict[tuple[str, str | None, str | None], Reading] = {}
    for reading in sorted(found, key=lambda reading: reading.weight):
        features = reading.features
        best.setdefault((reading.text, features.get(CASE), features.get(NUMBER)), reading)
    return list(best.values())
