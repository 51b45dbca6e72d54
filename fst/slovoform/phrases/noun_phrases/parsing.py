"""Find the head of a noun phrase, and the words that change with it.

Agreement proposes the parses, and the context model settles what agreement leaves open.
"""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from slovoform.features import agrees
from slovoform.lookup.inflection import tag_of
from slovoform.readings import Reading

CASE, NUMBER, GENDER, ANIMACY = AGREEING = "Case", "Number", "Gender", "Animacy"
NOMINATIVE, ANIMATE = "Nom", "Anim"

_TOKEN = re.compile(
    r"""(?P<quoted> «[^«»]*(?:«[^«»]*»)?[^«»]*»? | „[^“”]*[“”] | “[^”]*” | "[^"]*" | \([^()]*\) )
    | [^\W\d_]\. | \d+(?:[.,:/]\d+)+ | \w[\w\u0301]*(?:['’ʼ`‐‑-]\w[\w\u0301]*)* | \S""",
    re.VERBOSE,
)
_INVARIABLE = ("ADV", "PART", "CCONJ", "PUNCT", "SYM", "X")
_MOST_PARSES, _BEAM = 4, 2.5
# What a parse costs: for a word that the model reads as another, or in another form; for a word
# that stands between a modifier and the head; and for each unit of a reading's weight.
_OTHER_WORD, _OTHER_FORM, _BETWEEN, _RARITY = 2.0, 0.7, 3.0, 0.4
_MODIFIER_GAIN = 2.5

Lattice = list[list[Reading]]
Choose = Callable[[Sequence[str], Lattice], list[Reading]]


class Token(NamedTuple):
    text: str
    start: int
    is_quoted: bool


def tokens_of(text: str) -> list[Token]:
    """What stands in quotes or brackets is one token."""
    return [
        Token(found[0], found.start(), bool(found["quoted"])) for found in _TOKEN.finditer(text)
    ]


class Facts(NamedTuple):
    """What a grammar says of its phrases."""

    heads: Sequence[Mapping[str, str]]
    modifiers: Sequence[Mapping[str, str]]
    place_words: Collection[str]
    """Nouns after which a place's name is declined too, as after "city"."""
    titles: Collection[str]
    """Nouns after which another word for a person is declined too, as after "Mr"."""
    relatives: Collection[str]
    """The lemmas that open a relative clause."""


@dataclass
class Group:
    """A head, and the words that change with it, by their places."""

    place: int
    head: Reading
    modifiers: dict[int, Reading] = field(default_factory=dict)
    appositions: dict[int, Reading] = field(default_factory=dict)
    names: list[range] = field(default_factory=list)


@dataclass
class Parse:
    groups: list[Group]
    """More than one if nouns are coordinated."""
    cost: float
    has_clause: bool = False
    """A relative clause agrees in number with the head, which must then keep its own."""


def in_concord(modifier: Reading, head: Reading, names: Sequence[str] = AGREEING) -> bool:
    own, heads = modifier.features, head.features
    return all(own[name] == heads[name] for name in names if name in own and name in heads)


def is_animate(reading: Reading) -> bool:
    return reading.features.get(ANIMACY) == ANIMATE


class Parser:
    def __init__(
        self, tokens: Sequence[Token], lattice: Lattice, choose: Choose, facts: Facts
    ) -> None:
        self._tokens, self._lattice, self._facts = tokens, lattice, facts
        self._words = [token.text for token in tokens]
        self._choose = choose
        self._chosen = choose(self._words, lattice)

    def parses(self, case: str | None, is_counted: bool = False) -> list[Parse]:
        """The likeliest, best first. After a number, modifiers need not be in the head's form."""
        if self._chosen[0].pos == self._lattice[0][0].pos == "ADP":
            return []
        found = [
            (cost, group)
            for cost, group in self._groups(0, is_counted)
            if case in (None, group.head.features[CASE])
        ]
        found.sort(key=lambda pair: pair[0])
        near = [pair for pair in found[:_MOST_PARSES] if pair[0] <= found[0][0] + _BEAM]
        parses = [parse for cost, group in near if (parse := self._completed(Parse([group], cost)))]
        # A name that one parse declines is no mere label in another.
        has_name = bool(parses and parses[0].groups[0].names)
        return [parse for parse in parses if parse.groups[0].names or not has_name]

    def _groups(self, start: int, is_counted: bool = False) -> Iterator[tuple[float, Group]]:
        """Each word that may be the head of what starts here, with the modifiers before it."""
        for place in range(start, len(self._tokens)):
            for reading in self._readings(place):
                is_head = self._is_head(reading)
                if is_head or self._may_stand_alone(reading, start, place):
                    group = Group(place, reading)
                    cost = self._cost(place, reading) + self._oddity(reading, is_head)
                    if (more := self._add_modifiers(group, start, is_counted)) is not None:
                        yield cost + more, group

    def _oddity(self, head: Reading, is_noun: bool) -> float:
        """Few phrases have an adjective or a pronoun as their head, or the plural of a name."""
        is_plural_name = head.pos == "PROPN" and head.features.get(NUMBER) == "Plur"
        return _BETWEEN * (3 * (not is_noun) + 2 * (head.pos == "PRON") + is_plural_name)

    def _may_stand_alone(self, reading: Reading, start: int, place: int) -> bool:
        """An adjective may serve as a noun, if no noun follows for it to modify."""
        if not self._is_modifier(reading) or not self._is_modifier(self._chosen[place]):
            return False
        return self._modified_noun(place, self._chosen) is None and (
            place == start or self._modified_noun(start, self._chosen) is None
        )

    def _add_modifiers(self, group: Group, start: int, is_counted: bool) -> float | None:
        """Their cost, or None if some word before the head cannot belong to it."""
        head, cost, is_between = group.head, 0.0, False
        is_list = any(self._is_link(place) for place in range(start, group.place))
        # Singular adjectives in a list may share a plural noun.
        loosely: Sequence[str] = (CASE,) if is_list else AGREEING
        is_counted &= (head.features[CASE], head.features.get(NUMBER)) == ("Gen", "Sing")
        for place in range(start, group.place):
            modifiers, chosen = (
                filter(self._is_modifier, self._readings(place)),
                self._chosen[place],
            )
            fitting = [
                item
                for item in modifiers
                if in_concord(item, head, loosely) or (is_counted and _may_follow_a_few(item))
            ]
            fitting.sort(key=lambda item: not in_concord(item, head))
            noun = self._modified_noun(place, self._chosen)
            if place > start and self._is_link(place):
                pass
            elif self._counts(place, head):
                return None
            elif fitting and not (is_between and noun is not None and noun < group.place):
                group.modifiers[place] = fitting[0]
                cost += self._cost(place, fitting[0]) - _MODIFIER_GAIN
                cost += _OTHER_FORM * (not in_concord(fitting[0], head))
            elif self._is_invariable(place):
                cost += 2 * _BETWEEN * (CASE in chosen.features and not self._is_fixed(place))
            elif group.modifiers and chosen.features.get(CASE) != NOMINATIVE:
                is_between, cost = True, cost + _BETWEEN + _MODIFIER_GAIN
            else:
                return None
        return cost

    def _completed(self, parse: Parse) -> Parse | None:
        """Go through the words after the head. None if they do not make a noun phrase with it."""
        group = parse.groups[0]
        fixed = {**group.modifiers, group.place: group.head}
        lattice = [[fixed[at]] if at in fixed else own for at, own in enumerate(self._lattice)]
        chosen, place = self._choose(self._words, lattice), group.place + 1
        rivals: list[Reading] = []  # The governed nouns since the last head.
        while place < len(chosen):
            reading = chosen[place]
            if self._opens_clause(place, chosen) or (
                self._words[place] == "," and self._opens_clause(place + 1, chosen)
            ):
                parse.has_clause = True
                break
            if self._is_fixed(place):
                pass
            elif reading.features.get("VerbForm") == "Fin":
                return None
            elif self._is_link(place) and (other := self._conjunct(group, place, chosen, rivals)):
                parse.groups.append(group := other)
                place, rivals = other.place, []
            elif name := self._name_at(place, group, chosen):
                group.names.append(name)
                place = name[-1]
            elif modifier := self._later_modifier(place, group, chosen, rivals):
                group.modifiers[place] = modifier
            elif apposition := self._apposition(place, group, chosen):
                group.appositions[place] = apposition
            elif self._is_stray(place) and chosen[place - 1].pos != "ADP":
                return None
            elif self._is_head(reading):
                rivals.append(reading)
            place += 1
        return parse

    def _opens_clause(self, place: int, chosen: Sequence[Reading]) -> bool:
        return any(
            r.lemma in self._facts.relatives or r.pos == "SCONJ" for r in chosen[place : place + 1]
        )

    def _conjunct(
        self, first: Group, link: int, chosen: Sequence[Reading], rivals: Sequence[Reading]
    ) -> Group | None:
        """A further head in the same case, unless a nearer noun is in that case too."""
        case = first.head.features[CASE]
        if any(rival.features.get(CASE) == case for rival in rivals):
            return None
        for after in chosen[link + 1 : link + 2] if self._words[link] == "," else ():
            if after.features.get("VerbForm") == "Part" and in_concord(after, first.head):
                return None
        found = [
            (cost + _OTHER_WORD * (not in_concord(group.head, first.head, (NUMBER,))), group)
            for cost, group in self._groups(link + 1)
            if group.head.features[CASE] == case and self._is_head(group.head)
            if all(
                at in group.modifiers or self._is_invariable(at)
                for at in range(link + 1, group.place)
            )
            if chosen[group.place].features.get(CASE) == case
            or (not rivals and self._is_head(chosen[group.place]))
        ]
        return min(found, key=lambda pair: pair[0])[1] if found else None

    def _later_modifier(
        self, place: int, group: Group, chosen: Sequence[Reading], rivals: Sequence[Reading]
    ) -> Reading | None:
        """It follows the head or a comma, and has no noun of its own."""
        if not self._is_modifier(chosen[place]):
            return None
        noun = self._modified_noun(place, chosen)
        has_object = self._words[place - 1] == "," and "VerbForm" in chosen[place].features
        if noun is not None and in_concord(chosen[place], chosen[noun]) and not has_object:
            return None
        before = next(at for at in reversed(range(place)) if chosen[at].pos not in ("ADV", "PART"))
        if rivals and (
            not self._is_link(before) or any(in_concord(chosen[place], r) for r in rivals)
        ):
            return None
        fitting = (item for item in self._readings(place) if self._is_modifier(item))
        return next((item for item in fitting if in_concord(item, group.head)), None)

    def _apposition(self, place: int, group: Group, chosen: Sequence[Reading]) -> Reading | None:
        head = group.head
        if place - 1 not in (group.place, *group.appositions):
            return None
        is_place = head.lemma.lower() in self._facts.place_words and self._words[place][0].isupper()
        is_sure = head.lemma.lower() in self._facts.titles or head.features[CASE] == NOMINATIVE
        for reading in filter(self._is_head, self._readings(place)):
            if in_concord(reading, head, (CASE,)) and is_place and not is_animate(reading):
                return reading
            if (
                in_concord(reading, head, (CASE, NUMBER))
                and is_animate(head)
                and is_animate(reading)
            ):
                if is_sure and (
                    reading == chosen[place] or head.lemma.lower() in self._facts.titles
                ):
                    return reading
        return None

    def _name_at(self, place: int, group: Group, chosen: Sequence[Reading]) -> range | None:
        """A person's name in the head's case, after a word for a person."""
        if not is_animate(group.head) or chosen[place - 1].pos == "ADP":
            return None
        end = place
        while end < len(chosen) and self._may_be_in_name(end, group.head):
            end += 1
        words = [at for at in range(place, end) if not self._words[at].endswith(".")]
        is_person = any(is_animate(chosen[at]) and chosen[at].pos == "PROPN" for at in words[:1])
        is_in_case = any(in_concord(chosen[at], group.head, (CASE,)) for at in words)
        return range(place, end) if is_person and (is_in_case or len(words) > 1) else None

    def _may_be_in_name(self, place: int, head: Reading) -> bool:
        word = self._words[place]
        if word.endswith(".") or not word[0].isupper():
            return word[0].isupper()
        return any(
            reading.source == "guess"
            or (in_concord(reading, head, (CASE,)) and CASE in reading.features)
            for reading in self._readings(place)
        )

    def _counts(self, place: int, head: Reading) -> bool:
        """Whether a number governs the head. Digits before a singular may be its label."""
        word, chosen = self._words[place], self._chosen[place]
        if any(r.features.get("NumType") == "Card" for r in self._lattice[place] if word.isalpha()):
            return not (self._is_modifier(chosen) and in_concord(chosen, head))
        is_year = len(word.partition("-")[0]) == 4
        return word[-1].isdigit() and head.features.get(NUMBER) == "Plur" and not is_year

    def _is_stray(self, place: int) -> bool:
        """A common word that can only be in the nominative, and that nothing accounts for."""
        cases = {reading.features.get(CASE) for reading in self._readings(place)}
        is_label = not self._words[place].islower() or not self._words[place - 1][-1].isalpha()
        return NOMINATIVE in cases and cases <= {NOMINATIVE, "Voc"} and not is_label

    def _modified_noun(self, place: int, chosen: Sequence[Reading]) -> int | None:
        """The noun that ends the run of modifiers that starts here."""
        for at in range(place + 1, len(chosen)):
            if self._is_head(chosen[at]) and not self._is_fixed(at):
                return at if in_concord(chosen[place], chosen[at], (CASE,)) else None
            if not (self._is_modifier(chosen[at]) or self._is_invariable(at)):
                break
        return None

    def _cost(self, place: int, reading: Reading) -> float:
        chosen, lag = self._chosen[place], reading.weight - self._lattice[place][0].weight
        is_same_word = (chosen.pos, chosen.lemma) == (reading.pos, reading.lemma)
        return _RARITY * lag + (_OTHER_FORM * (chosen != reading) if is_same_word else _OTHER_WORD)

    def _readings(self, place: int) -> list[Reading]:
        return [] if self._is_fixed(place) else self._lattice[place]

    def _is_fixed(self, place: int) -> bool:
        token = self._tokens[place]
        return token.is_quoted or token.text[-1].isdigit()

    def _is_invariable(self, place: int) -> bool:
        readings = self._readings(place)
        return not readings or any(
            item.pos in _INVARIABLE or (item.pos in ("DET", "ADJ") and CASE not in item.features)
            for item in readings
        )

    def _is_link(self, place: int) -> bool:
        may_join = any(reading.pos == "CCONJ" for reading in self._lattice[place])
        return self._words[place] == "," or (may_join and CASE not in self._chosen[place].features)

    def _is_head(self, reading: Reading) -> bool:
        return _is_one_of(reading, self._facts.heads) or (
            reading.pos == "PRON" and CASE in reading.features
        )

    def _is_modifier(self, reading: Reading) -> bool:
        return _is_one_of(reading, self._facts.modifiers)


def _may_follow_a_few(modifier: Reading) -> bool:
    """After two, three or four, a noun in the genitive singular has plural modifiers."""
    return agrees({NUMBER: "Plur", CASE: "Nom|Gen"}, modifier.features)


def _is_one_of(reading: Reading, kinds: Sequence[Mapping[str, str]]) -> bool:
    """A grammar describes the words of a phrase in the nominative, and here any case will do."""
    tag = tag_of(reading) | {CASE: NOMINATIVE}
    return CASE in reading.features and any(agrees(kind, tag) for kind in kinds)
