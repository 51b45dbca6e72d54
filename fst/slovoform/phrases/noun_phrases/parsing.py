"""Find the head of a noun phrase, and the words that change with it.

Agreement proposes the parses, and the context model settles what agreement leaves open. `heads`
ranks the possible heads by `penalties`. For the best few, this module reads the words that follow.
"""

from dataclasses import dataclass

from slovoform.phrases.concord import CASE, NOMINATIVE, NUMBER, in_concord, is_animate
from slovoform.phrases.noun_phrases import penalties
from slovoform.phrases.noun_phrases.heads import NounGroup, candidate_groups
from slovoform.phrases.noun_phrases.tagged_phrase import TaggedPhrase
from slovoform.readings import Reading

_MOST_PARSES = 4
"""Each parse has the context model read the phrase again, so only this many are completed."""


@dataclass
class PhraseParse:
    """One way to read a noun phrase. The words that no group names stay as they are."""

    groups: list[NounGroup]
    """The head's group, and then one for each noun that is coordinated with it."""
    has_clause: bool = False
    """A relative clause agrees in number with the head, which must then keep its own."""

    @property
    def main(self) -> NounGroup:
        return self.groups[0]

    @property
    def cost(self) -> float:
        return self.main.cost


def parses_of(phrase: TaggedPhrase, case: str | None, is_counted: bool) -> list[PhraseParse]:
    """Find the likeliest parses, best first, or none if the words are no noun phrase.

    Args:
        case: The case that the head must be in, or None for any.
        is_counted: The phrase may be in the form that it has after a number.
    """
    if _starts_with_preposition(phrase):
        return []
    groups = list(candidate_groups(phrase, 0, is_counted))
    if case is not None:
        groups = [group for group in groups if group.head.features[CASE] == case]
    groups.sort(key=lambda group: group.cost)

    parses = []
    for group in groups[:_MOST_PARSES]:
        if group.cost > groups[0].cost + penalties.BEAM:
            break
        if parse := _TailParser(phrase, group).parse():
            parses.append(parse)

    # A name that the best parse declines is no mere label in another.
    if parses and parses[0].main.names:
        return [parse for parse in parses if parse.main.names]
    return parses


def _starts_with_preposition(phrase: TaggedPhrase) -> bool:
    """Tell whether the first word is a preposition, both by itself and in its context."""
    likeliest = phrase.lattice[0][0]
    return likeliest.pos == "ADP" and phrase.chosen[0].pos == "ADP"


class _TailParser:
    """Goes through the words after one proposed head, from left to right."""

    def __init__(self, phrase: TaggedPhrase, group: NounGroup) -> None:
        self._phrase = phrase
        self._words = phrase.words
        self._facts = phrase.facts
        self._chosen = phrase.chosen_around({**group.modifiers, group.index: group.head})
        self._group = group
        """The group of the last head so far."""
        self._governed: list[Reading] = []
        """The nouns since that head. A later word may belong to one of them instead."""

    def parse(self) -> PhraseParse | None:
        """Complete the parse. Give None if the words do not make a noun phrase with the head."""
        parse = PhraseParse([self._group])
        index = self._group.index + 1
        while index < len(self._words):
            if self._starts_clause(index):
                parse.has_clause = True
                break
            reading = self._chosen[index]
            if self._phrase.is_fixed(index):
                pass
            elif reading.features.get("VerbForm") == "Fin":
                return None
            elif conjunct := self._conjunct_after(index):
                parse.groups.append(conjunct)
                self._group = conjunct
                self._governed = []
                index = conjunct.index
            elif name := self._name_at(index):
                self._group.names.append(name)
                index = name[-1]
            elif modifier := self._modifier_at(index):
                self._group.modifiers[index] = modifier
            elif apposition := self._apposition_at(index):
                self._group.appositions[index] = apposition
            elif self._is_stray_nominative(index):
                return None
            elif self._phrase.is_head(reading):
                self._governed.append(reading)
            index += 1
        return parse

    def _starts_clause(self, index: int) -> bool:
        """Tell whether a subordinate clause starts here, with or without a comma."""
        if self._opens_clause(index):
            return True
        return self._words[index] == "," and self._opens_clause(index + 1)

    def _opens_clause(self, index: int) -> bool:
        if index >= len(self._words):
            return False
        reading = self._chosen[index]
        return reading.lemma in self._facts.relatives or reading.pos == "SCONJ"

    def _conjunct_after(self, link: int) -> NounGroup | None:
        """Find a further head in the same case after a comma or conjunction.

        An example is права і свободи, "rights and freedoms".
        """
        if not self._phrase.is_link(link) or self._starts_participial_phrase(link):
            return None
        head = self._group.head
        # If a nearer noun is in that case too, the link is taken to be that noun's.
        if any(noun.features.get(CASE) == head.features[CASE] for noun in self._governed):
            return None

        def cost_of(group: NounGroup) -> float:
            cost = group.cost
            if not in_concord(group.head, head, (NUMBER,)):
                cost += penalties.CONJUNCT_IN_OTHER_NUMBER
            return cost

        groups = candidate_groups(self._phrase, link + 1)
        conjuncts = [group for group in groups if self._may_be_conjunct(group, link)]
        return min(conjuncts, key=cost_of, default=None)

    def _starts_participial_phrase(self, index: int) -> bool:
        """Tell whether this is a comma before a participle that agrees with the head."""
        if self._words[index] != "," or index + 1 == len(self._words):
            return False
        following = self._chosen[index + 1]
        is_participle = following.features.get("VerbForm") == "Part"
        return is_participle and in_concord(following, self._group.head)

    def _may_be_conjunct(self, group: NounGroup, link: int) -> bool:
        """Tell whether a group is a noun in the head's case, with only its modifiers before it."""
        phrase = self._phrase
        case = self._group.head.features[CASE]
        if group.head.features[CASE] != case or not phrase.is_head(group.head):
            return False
        for index in range(link + 1, group.index):
            if index not in group.modifiers and not phrase.is_invariable(index):
                return False
        chosen = self._chosen[group.index]
        if chosen.features.get(CASE) == case:
            return True
        # The context model's case is overruled only if no other noun could have the conjunct.
        return not self._governed and phrase.is_head(chosen)

    def _name_at(self, index: int) -> range | None:
        """Find a person's name in the head's case, after a word for a person.

        An example is голова Іван Сірко, "chairman Ivan Sirko".
        """
        head = self._group.head
        if not is_animate(head) or self._follows_preposition(index):
            return None
        end = index
        while end < len(self._words) and self._may_be_in_name(end):
            end += 1
        indexes = range(index, end)

        full_words = [self._chosen[at] for at in indexes if not self._words[at].endswith(".")]
        if not full_words:
            return None
        first = full_words[0]
        if first.pos != "PROPN" or not is_animate(first):
            return None
        # One word alone may as well be governed, so the context model must give it the case.
        if len(full_words) == 1 and not in_concord(first, head, (CASE,)):
            return None
        return indexes

    def _may_be_in_name(self, index: int) -> bool:
        """Tell whether a word has a capital, and is an initial, unknown, or in the head's case."""
        word = self._words[index]
        if not word[0].isupper():
            return False
        if word.endswith("."):
            return True
        case = self._group.head.features[CASE]
        readings = self._phrase.readings(index)
        return any(item.source == "guess" or item.features.get(CASE) == case for item in readings)

    def _modifier_at(self, index: int) -> Reading | None:
        """Find a reading by which this word modifies the head before it.

        In Russian закон, принятый думой, "a law passed by the Duma", the participle does.
        """
        phrase = self._phrase
        chosen = self._chosen[index]
        if not phrase.is_modifier(chosen) or self._has_own_noun(index):
            return None
        if self._governed:
            # To reach back over other nouns, it must follow a link and agree with none of them.
            if not self._follows_link(index):
                return None
            if any(in_concord(chosen, noun) for noun in self._governed):
                return None
        for reading in phrase.readings(index):
            if phrase.is_modifier(reading) and in_concord(reading, self._group.head):
                return reading
        return None

    def _has_own_noun(self, index: int) -> bool:
        """Tell whether a modifier belongs to a noun after it."""
        modifier = self._chosen[index]
        if self._words[index - 1] == "," and "VerbForm" in modifier.features:
            return False  # The noun after such a participle is its object.
        noun = self._phrase.modified_noun(index, self._chosen)
        return noun is not None and in_concord(modifier, self._chosen[noun])

    def _follows_link(self, index: int) -> bool:
        """Tell whether a link comes before this word, with only adverbs and particles between."""
        for before in reversed(range(index)):
            if self._chosen[before].pos not in ("ADV", "PART"):
                return self._phrase.is_link(before)
        return False

    def _follows_preposition(self, index: int) -> bool:
        return self._chosen[index - 1].pos == "ADP"

    def _apposition_at(self, index: int) -> Reading | None:
        """Find a reading by which a noun right after the head is declined with it."""
        group = self._group
        if index - 1 != group.index and index - 1 not in group.appositions:
            return None
        for reading in filter(self._phrase.is_head, self._phrase.readings(index)):
            if self._is_declined_toponym(index, reading) or self._names_the_person(index, reading):
                return reading
        return None

    def _is_declined_toponym(self, index: int, reading: Reading) -> bool:
        """Tell whether this is a toponym after a noun that has it declined.

        In міста Києва, "of the city of Kyiv", both words are in the genitive.
        """
        head = self._group.head
        if head.lemma.lower() not in self._facts.toponym_nouns:
            return False
        has_capital = self._words[index][0].isupper()
        return has_capital and not is_animate(reading) and in_concord(reading, head, (CASE,))

    def _names_the_person(self, index: int, reading: Reading) -> bool:
        """Tell whether this is a second word for the same person.

        An example is пане міністре, "Mr Minister", with both words in the vocative.
        """
        head = self._group.head
        if not is_animate(head) or not is_animate(reading):
            return False
        if not in_concord(reading, head, (CASE, NUMBER)):
            return False
        if head.lemma.lower() in self._facts.titles:
            return True
        # In any other case than the nominative, the word may as well be governed.
        return head.features[CASE] == NOMINATIVE and reading == self._chosen[index]

    def _is_stray_nominative(self, index: int) -> bool:
        """Tell whether this is a common word that can only be a nominative, which nothing governs.

        A word with a capital, or one after a mark or digits, may be a label and is let pass.
        """
        previous = self._words[index - 1]
        is_label = not self._words[index].islower() or not previous[-1].isalpha()
        if is_label or self._follows_preposition(index):
            return False
        cases = {reading.features.get(CASE, "") for reading in self._phrase.readings(index)}
        if NOMINATIVE not in cases:
            return False
        # A case for which the nominative stands in, such as the vocative, is not governed either.
        stand_ins = self._facts.stand_in_cases
        return all(stand_ins.get(case) == NOMINATIVE for case in cases - {NOMINATIVE})
