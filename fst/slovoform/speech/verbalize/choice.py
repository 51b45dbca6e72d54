"""Choose a number's case and gender, and whether it is a cardinal or an ordinal.

Agreement with its noun proposes the cells, the word before narrows them, and the context model
chooses among those that are left.
"""

import functools
from typing import NamedTuple

from slovoform.features import Features
from slovoform.phrases.numerals.words import CARDINAL, GROUP, ORDINAL, addends
from slovoform.readings import Reading
from slovoform.speech.verbalize.agreement import NumeralCell
from slovoform.speech.verbalize.context import Context, Governor, Neighbours, Options, in_cases
from slovoform.speech.verbalize.tables import SpokenTables
from slovoform.speech.verbalize.wording import REMEMBERED, Quantity, Wording

_GENDERS = ("Masc", "Fem", "Neut")
_TYPICAL = "5"
"""Stands in the lattice for a number whose last word is no numeral, as in a thousand."""
_MOST_ORDINAL_DIGITS = 4
_LATER_CASE_PENALTY = 2.0
"""What each later position in the table of government adds to a case's weight."""


class Site(NamedTuple):
    """A number in its sentence."""

    quantity: Quantity
    role: str
    context: Context
    governor: Governor
    is_listed: bool = False
    """Whether it shares its noun with other numbers, which may put the noun in the plural."""
    case: str = ""
    """That of an amount just before, which this one goes on from."""


class NumberProposal(NamedTuple):
    options: Options
    head: int | str | None = None
    """The index of the noun among the words that follow, or the noun if the token holds it."""
    is_bare: bool = False
    """Whether no word around it shows it to be a number."""


class Chooser:
    def __init__(self, wording: Wording, neighbours: Neighbours, tables: SpokenTables) -> None:
        self._wording, self._neighbours, self._tables = wording, neighbours, tables
        self._reading = functools.lru_cache(REMEMBERED)(self._spelt_reading)
        self._ending_in = functools.lru_cache(REMEMBERED)(self._cells_ending_in)

    def propose(self, site: Site) -> NumberProposal:
        quantity = site.quantity
        if quantity.noun:
            return self._before_abbreviation(site, quantity.noun.spoken)
        if quantity.counted:
            return self._amount(site)
        if site.role == "roman" and (options := self._after_name(site)):
            return NumberProposal(options)
        return self._before_noun(site) or NumberProposal(self._alone(site), is_bare=True)

    def choose(self, site: Site, proposal: NumberProposal) -> NumeralCell:
        options, head, _ = proposal
        if len(options) == 1 or self._are_alike(site, proposal):
            return next(iter(options))
        last = _last_word(site.quantity.last)
        if not last.isdecimal() or not 0 < int(last) < GROUP:
            last = _TYPICAL
        order, own = list(dict.fromkeys(cell.case for cell in options)), {}
        for cell in options:
            reading = self._reading(last, cell)
            penalty = _LATER_CASE_PENALTY * order.index(cell.case)
            own[cell] = reading._replace(weight=reading.weight + penalty)
        return self._neighbours.choose(site.context, last, own, options, head)

    def _are_alike(self, site: Site, proposal: NumberProposal) -> bool:
        """Whether all options sound the same, and no number that follows will take their case."""
        holds_noun = isinstance(proposal.head, str)
        spellings = {
            (self._wording.number(site.quantity.last, cell), holds_noun and nouns[0].text)
            for cell, nouns in proposal.options.items()
        }
        return len(spellings) == 1 and not any(w[0].isdigit() for w in site.context.after[:3])

    def _spelt_reading(self, digits: str, cell: NumeralCell) -> Reading:
        """The transducer's own reading of a numeral, which is what the model was fitted on."""
        spelt = self._wording.numerals.spell(digits, cell.features)[0]
        wanted = cell.features | spelt.features
        for reading in self._neighbours.readings(spelt.text):
            if reading.pos == spelt.pos and "Case" in reading.features:
                if all(
                    wanted.get(name, value) == value for name, value in reading.features.items()
                ):
                    return reading
        return spelt._replace(weight=self._neighbours.readings(spelt.text)[0].weight)

    def _amount(self, site: Site) -> NumberProposal:
        quantity, options = site.quantity, {}
        cases, after = site.governor.cases, site.context.after
        is_distance = after and self._neighbours.has_role("distance", after[0])
        column = (
            cases["cases"][:1] if is_distance and site.governor.pos == "ADP" else cases["amount"]
        )
        for case in [site.case] if site.case else column:
            noun = self._wording.counted(quantity.counted, quantity.last, case)
            options[NumeralCell(CARDINAL, case, noun.features.get("Gender", ""))] = [noun]
        return NumberProposal(options, noun.text.split()[0])

    def _before_abbreviation(self, site: Site, noun: str) -> NumberProposal:
        governor, options = site.governor, Options()
        cases = governor.cases["year"] if governor.pos == "ADP" or governor.is_listed else []
        if site.role != "year" and governor.pos == "ADP":
            cases = self._neighbours.place_cases(site.context, governor)[:2]
        if not cases:
            is_free = site.role != "year" and governor.pos not in ("NOUN", "PROPN")
            cases = [site.case] if site.case else governor.cases["cases" if is_free else "date"][:3]
        for among in (cases, self._tables.cases):
            for case in among:
                form = self._wording.inflected(noun, case)
                for number in ("Sing", "Plur") if site.quantity.ending else ("Sing",):
                    cell = self._wording.ordinal(form.features, case, number)
                    if self._has_ending(site, cell):
                        options[cell] = [form]
            if options:
                return NumberProposal(options, form.text.split()[-1])
        return NumberProposal({self._wording.ordinal(form.features, cases[0]): []})

    def _after_name(self, site: Site) -> Options:
        """A ruler's number agrees with the name, and that of a part with its label."""
        word = site.context.before[-1] if site.context.before else "."
        readings = self._neighbours.readings(word)
        if word.istitle() and any(r.features.get("NameType") == "Giv" for r in readings[:6]):
            kinds: tuple[str, ...] = ("PROPN",)
        elif self._neighbours.has_role("label", word) and not self._counts_parts(site):
            kinds = ("NOUN",)
        else:
            return {}
        name = self._neighbours.tagged_before(site.context, kinds)
        case = name.features.get("Case", "")
        case = case if case in self._tables.cases else self._wording.plain.case
        return {self._wording.ordinal(name.features, case): []}

    def _counts_parts(self, site: Site) -> bool:
        after = site.context.after
        return bool(after) and self._neighbours.has_role("ordinal", after[0])

    def _before_noun(self, site: Site) -> NumberProposal | None:
        governor, context = site.governor, site.context
        for index, readings in self._neighbours.heads(context):
            word = context.after[index]
            role = "year" if site.role == "year" else "ordinal"
            is_ranked = self._neighbours.has_role(role, word)
            options = self._agreeing(site, readings, is_ranked)
            if index:
                options = self._with_modifier(options, context.after[0])
            if self._is_label(site, word, options):
                return None
            # After a thousand or a fraction, the noun is the same in every case.
            is_mute = {c.case for c in options if c.kind == CARDINAL} == {*self._tables.cases}
            is_mute &= len(set(map(tuple, options.values()))) == 1
            governed = in_cases(options, governor.cases["amount" if is_mute else "cases"])
            if site.case and index == 0:
                governed = in_cases(options, [site.case]) or governed
            # A preposition that allows none of them shows that the noun is not the number's.
            is_foreign = governor.pos == "ADP" and site.role == "year"
            if options := governed or ({} if is_foreign else options):
                return NumberProposal(self._of_likelier_kind(site, options, is_ranked), index)
        return None

    def _agreeing(self, site: Site, readings: list[Reading], is_ranked: bool) -> Options:
        quantity, options = site.quantity, Options()
        is_several = site.is_listed or bool(quantity.upto)
        may_rank = "." not in quantity.last and (
            is_ranked
            or bool(quantity.ending)
            or (site.role != "year" and len(quantity.last) < _MOST_ORDINAL_DIGITS)
        )
        for noun in readings:
            case, number = noun.features["Case"], noun.features.get("Number", "Sing")
            if case not in self._tables.cases:
                continue
            cells = []
            is_dated = site.role == "year" and (is_ranked or site.governor.pos == "ADP")
            if site.role != "roman" and (not is_dated or number == "Plur"):
                cells += self._wording.agreement.cardinals(quantity.last, noun)
            if may_rank and (number == "Sing" or quantity.ending):
                cells.append(self._wording.ordinal(noun.features, case, number))
            if may_rank and number == "Plur" and is_several and (is_ranked or site.role == "roman"):
                cells.append(self._wording.ordinal(noun.features, case))
            for cell in cells:
                if self._has_ending(site, cell):
                    options.setdefault(cell, []).append(noun)
        return options

    def _with_modifier(self, options: Options, word: str) -> Options:
        """An ordinal agrees with the adjective after it too."""
        cells = {
            (r.features["Case"], r.features.get("Number")) for r in self._neighbours.nominal(word)
        }
        return {
            cell: nouns
            for cell, nouns in options.items()
            if cell.kind == CARDINAL
            or any((cell.case, noun.features.get("Number")) in cells for noun in nouns)
        }

    def _has_ending(self, site: Site, cell: NumeralCell) -> bool:
        ending = site.quantity.ending
        return not ending or any(
            form.endswith(ending)
            for form in self._wording.forms(_last_word(site.quantity.last), cell)
        )

    def _is_label(self, site: Site, noun: str, options: Options) -> bool:
        """In "article 5 of the law", the number belongs to the word before it."""
        before, has_role = site.context.before, self._neighbours.has_role
        if site.quantity.ending or site.role == "roman" or not before:
            return False
        counts = any(cell.kind == CARDINAL for cell in options) and noun.islower()
        return has_role("label", before[-1]) and (has_role("label", noun) or not counts)

    def _of_likelier_kind(self, site: Site, options: Options, is_ranked: bool) -> Options:
        cardinals = {cell: nouns for cell, nouns in options.items() if cell.kind == CARDINAL}
        ordinals = {cell: nouns for cell, nouns in options.items() if cell.kind == ORDINAL}
        if not cardinals or not ordinals:
            return options
        if site.quantity.ending:
            # 20-х is a decade, and 3-х is three.
            is_plural = all(cell.number == "Plur" for cell in ordinals)
            is_count = is_plural and site.quantity.last[-1] not in "01"
            return cardinals if is_count else ordinals
        if not is_ranked:
            return cardinals
        ranked = {noun for nouns in ordinals.values() for noun in nouns}
        return {c: nouns for c, nouns in cardinals.items() if ranked.isdisjoint(nouns)} | ordinals

    def _alone(self, site: Site) -> Options:
        quantity, governor, after = site.quantity, site.governor, site.context.after
        cases = governor.cases
        if quantity.ending and (
            options := self._ending_in(_last_word(quantity.last), quantity.ending)
        ):
            if any(self._is_month(word) for word in after[:1]):
                neuter: Options = {cell: [] for cell in options if cell.gender == "Neut"}
                options = neuter or options
            return in_cases(options, cases["cases"]) or options
        if site.role == "roman":
            is_ordinal = cases["year"] and (governor.is_listed or governor.pos == "NOUN")
            return {
                NumeralCell(ORDINAL, cases["year"][0]) if is_ordinal else self._wording.plain: []
            }
        if site.role == "year" and cases["year"]:
            is_date = governor.is_listed or not quantity.upto
            return {
                NumeralCell(ORDINAL, cases["year"][0] if is_date else self._wording.plain.case): []
            }
        if quantity.last == "1" and after and self._neighbours.has_role("partitive", after[0]):
            nouns = (r for word in after[1:6] for r in self._neighbours.nominal(word)[:1])
            noun = next((r.features for r in nouns if r.pos == "NOUN"), Features())
            gender, animacy = noun.get("Gender", ""), noun.get("Animacy", "")
            allowed = cases["cases"] if governor.is_listed else self._cases_of_one(site)
            return {NumeralCell(CARDINAL, case, gender, "", animacy): [] for case in allowed}
        if site.case or governor.is_listed:
            return {NumeralCell(CARDINAL, site.case or cases["amount"][0]): []}
        return {self._wording.plain: []}

    def _cases_of_one(self, site: Site) -> list[str]:
        """In "one of the best", it may be what a linking verb calls the subject."""
        context, words = site.context, self._tables.words
        near = context.before[-1:] if site.governor.pos in ("VERB", "AUX") else context.after
        if site.governor.pos != "NOUN" and any(
            self._neighbours.readings(word)[0].lemma in words["copula"] for word in near
        ):
            return words["copula-case"]
        return site.governor.cases["cases" if site.governor.pos == "NOUN" else "amount"]

    def _is_month(self, word: str) -> bool:
        return self._neighbours.has_role("month", word)

    def _cells_ending_in(self, digits: str, ending: str) -> Options:
        for kind in (ORDINAL, CARDINAL):
            shapes = [*((gender, "Sing") for gender in _GENDERS), ("", "Plur")]
            options: Options = {
                cell: []
                for case in self._tables.cases
                for shape in (shapes if kind == ORDINAL else [("", "")])
                for cell in [NumeralCell(kind, case, *shape)]
                if any(form.endswith(ending) for form in self._wording.forms(digits, cell)[:1])
            }
            if options:
                return options
        return {}


def _last_word(number: str) -> str:
    """The number that the last word names, unless that is a scale or a denominator."""
    count = 0 if "." in number else int(number[-3:])
    return str(addends(count)[-1]) if count else number
