"""Decline a person's whole name: find its parts and gender, and put each word into the case."""

import functools
import itertools
import math
from collections.abc import Sequence

from slovoform.archive import companions
from slovoform.errors import GrammarError, InputError, LimitError, Problem, suggest
from slovoform.features import POS, Features, agrees
from slovoform.io.tables import Columns
from slovoform.lookup.walker.tables import MAX_WORD
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.names.evidence import is_sure
from slovoform.phrases.names.layout import ADDRESS, Layout, Layouts, Parse, Word, listed_words
from slovoform.phrases.names.words import (
    GENDERS,
    GIVEN,
    KINDS,
    NOMINATIVE,
    PLACE_OF,
    REMEMBERED,
    ROLES,
    SURNAME,
    Costs,
    NameWords,
)
from slovoform.readings import MARKED_COST, Reading

_OPEN = 1.75
"""A gender or a case that costs less than this over the best one stays open."""
_AGAINST_TITLE = 8.0
_TITLE_FOR_SURNAME = 1.5
_VARIANT = 0.1
_MOST_VARIANTS = 27
_new, _repeat = tuple.__new__, itertools.repeat  # Calling Reading takes thrice as long.
_INITIAL: Costs = tuple(3.0 * (kind == SURNAME) for kind, _ in ROLES)


class Names:
    """The names of one grammar, which must have the companion `names`."""

    def __init__(self, main: WordLookup) -> None:
        self._main = main
        archive = main.archive
        rules = WordLookup(companions.grammar(archive, "names"))
        self._cases = list(rules.archive.metadata["features"]["Case"])
        listed = listed_words(archive)
        self._words = NameWords(main, rules, listed["given name"])
        self._layouts = Layouts(listed, main, self._words)
        self._orders: dict[int, list[tuple[tuple[str, ...], float]]] = {}
        for row in companions.rows(archive, "name-orders", Columns(["order", "cost"])):
            kinds, cost = tuple(row.cells["order"].split()), row.cells["cost"]
            for kind in set(kinds) - set(KINDS):
                raise GrammarError([Problem(row.place, f"no part {kind!r}", suggest(kind, KINDS))])
            if not cost.replace(".", "", 1).isdecimal():
                raise GrammarError([Problem(row.place, f"{cost!r} is no cost", "Give a number.")])
            self._orders.setdefault(len(kinds), []).append((kinds, float(cost)))
        self._best_orders = functools.lru_cache(REMEMBERED)(self._find_orders)
        self._plain_costs = functools.lru_cache(REMEMBERED)(self._costs_if_plain)
        self._plain_forms = functools.lru_cache(REMEMBERED)(self._forms_as_typed)
        self._title_forms = functools.lru_cache(REMEMBERED)(self._decline_title)
        self._features = functools.lru_cache(REMEMBERED)(_features)

    def decline(self, text: str, wanted: Features, case: str | None = NOMINATIVE) -> list[Reading]:
        """The forms of a name that is in `case`, or with None in any, best first."""
        if case == NOMINATIVE and (quick := self._decline_plain(text, wanted)) is not None:
            return quick
        parses = self._parses(text, case, wanted.get("Gender"), wanted.get("NameType"))
        cases = [wanted["Case"]] if "Case" in wanted else self._cases
        found: list[Reading] = []
        for parse in parses:
            only_kind = wanted.get("NameType") or (parse.kinds[0] * (len(parse.kinds) == 1))
            lemma = text.strip()
            if parse.case != NOMINATIVE:
                lemma = next(iter(self._texts(parse, NOMINATIVE)), lemma)
            for target in cases:
                features = self._features(wanted, target, parse.gender, only_kind)
                if features is None or target not in self._cases:
                    continue
                for rank, form in enumerate(self._texts(parse, target)):
                    weight = parse.cost + rank * _VARIANT
                    found.append(Reading(form, lemma, "PROPN", features, None, weight, "rule", ()))
        if len(parses) > 1 or len(cases) > 1:
            found.sort(key=lambda form: form.weight)
            firsts = {(form.text, form.features): form for form in reversed(found)}
            found = [form for form in found if firsts[form.text, form.features] is form]
        return found

    def _decline_plain(self, text: str, wanted: Features) -> list[Reading] | None:
        """A short cut for most names: plain words that show their gender, in one case."""
        target = wanted.get("Case")
        if target not in self._cases or type(text) is not str or len(text) > MAX_WORD:
            return None
        words = text.split(" ")
        costs = tuple(map(self._plain_costs, words))
        if len(words) < 2 or not all(costs) or "NameType" in wanted:
            return None
        orders = self._best_orders(costs, None)
        if "Gender" in wanted:
            orders = [order for order in orders if order[1] == wanted["Gender"]]
        if not orders or (len(orders) > 1 and orders[1][0] < orders[0][0] + _OPEN):
            return None
        weight, gender, kinds = orders[0]
        if (features := self._features(wanted, target, gender, "")) is None:
            return []
        choices = map(self._plain_forms, words, kinds, _repeat(gender), _repeat(target))
        texts = itertools.islice(itertools.product(*choices), _MOST_VARIANTS)
        return [
            _new(
                Reading,
                (" ".join(form), text, "PROPN", features, None, weight + n * _VARIANT, "rule", ()),
            )
            for n, form in enumerate(texts)
        ]

    def _costs_if_plain(self, typed: str) -> Costs:
        word = self._layouts.plain(typed)
        return self._words.costs(word) if word else ()

    def _forms_as_typed(self, typed: str, kind: str, gender: str, case: str) -> tuple[str, ...]:
        word, respelt = typed.lower(), self._layouts.respelt
        return tuple(
            [respelt(typed, word, f) for f in self._words.forms_afresh(word, (kind, gender), case)]
        )

    def is_name(self, text: str, case: str | None = NOMINATIVE) -> bool:
        """Whether several words are surely a person's name, and not a phrase."""
        if len(text.replace(".", " ").split()) < 2:
            return False
        parses = self._parses(text, case, None, None)
        return any(is_sure(parse, self._words, self._layouts) for parse in parses)

    def _parses(
        self, text: str, case: str | None, gender: str | None, kind: str | None
    ) -> list[Parse]:
        """The best parse in each gender and case that stays open."""
        if not isinstance(text, str):
            raise InputError(f"a name must be a string, not {type(text).__name__}")
        if len(text) > MAX_WORD:
            raise LimitError(f"a name of {len(text):,} characters is past the limit of {MAX_WORD}")
        layout = self._layouts.read(text.strip())
        if layout is None or (case is not None and case not in self._cases):
            return []
        found: list[Parse] = []
        for source in [case] if case else self._cases:
            # Many forms also look like some rare nominative, but most names come in that case.
            toll = 0.0 if case or source == NOMINATIVE else 0.25
            best: dict[str, Parse] = {}
            for each, extra in self._with_title_as_surname(layout):
                costs = tuple([self._costs(part, source) for part in each.parts])
                for cost, its_gender, kinds in self._best_orders(costs, kind):
                    if its_gender == (gender or each.gender or its_gender):
                        cost += toll + extra
                        if each.titles:
                            cost += self._cost_of_titles(each, source, its_gender)
                        if cost < (best[its_gender].cost if its_gender in best else math.inf):
                            best[its_gender] = Parse(cost, its_gender, kinds, source, each)
            found += best.values()
        if len(found) < 2:
            return found
        found.sort(key=lambda parse: parse.cost)
        return [parse for parse in found if parse.cost < found[0].cost + _OPEN]

    def _with_title_as_surname(self, layout: Layout) -> list[tuple[Layout, float]]:
        """A last title with a capital may be the surname, as a major may be called Major."""
        if layout.titles and layout.tokens[(title := layout.titles[-1]).at][0].isupper():
            if title.folded not in self._layouts.listed[ADDRESS] and "-" not in title.folded:
                parts = [[title._replace(kind=SURNAME)], *layout.parts]
                other = layout._replace(titles=layout.titles[:-1], parts=parts)
                return [(layout, _TITLE_FOR_SURNAME), (other, 0.0)]
        return [(layout, 0.0)]

    def _costs(self, part: list[Word], case: str) -> Costs:
        if not part:
            return _INITIAL
        if len(part) == 1 and not part[0].kind:
            return self._words.sources(part[0].folded, case)[0]
        each = [
            self._words.sources(word.folded, NOMINATIVE if word.is_fixed else case)[0]
            for word in part
            if not (word.is_fixed and word.kind)
        ]
        return tuple(
            sum(costs[place] for costs in each) / (len(each) or 1)
            if part[0].kind in (None, kind)
            else math.inf
            for place, (kind, _) in enumerate(ROLES)
        )

    def _find_orders(
        self, costs: tuple[Costs, ...], kind: str | None
    ) -> list[tuple[float, str, tuple[str, ...]]]:
        """The cheapest order of parts for each gender, the cheaper first."""
        orders = self._orders.get(len(costs), [])
        if kind:
            orders = [((kind,) * len(costs), 0.0)] if kind in KINDS else []
        found = []
        for gender in GENDERS:
            least, best = math.inf, None
            for kinds, cost in orders:
                for part, its_kind in zip(costs, kinds, strict=True):
                    cost += part[PLACE_OF[its_kind, gender]]
                if cost < least:
                    least, best = cost, kinds
            if best:
                found.append((least, gender, best))
        return sorted(found, key=lambda order: order[0])

    def _cost_of_titles(self, layout: Layout, case: str, gender: str) -> float:
        if not self._titles(layout, case, case, gender):
            return math.inf
        for title in layout.titles:
            shown = self._layouts.titles.get(title.folded)
            if shown is None:
                # A word for a man may be said of a woman, but not the other way round.
                readings = self._words.readings(title.folded, case)
                genders = {r.features.get("Gender") for r in readings if r.pos == "NOUN"}
                shown = "Fem" if genders == {"Fem"} else ""
            if shown:
                return _AGAINST_TITLE * (shown != gender)
        return 0.0

    def _titles(self, layout: Layout, case: str, target: str, gender: str) -> list[Sequence[str]]:
        """The forms of each title, or none if one has no form."""
        found: list[Sequence[str]] = []
        follows_hers = False
        for title in layout.titles:
            forms = self._title_forms(title.folded, case, target, gender)
            # After a woman's form of address, a masculine title does not change.
            if follows_hers and any(
                reading.features.get("Gender") == "Masc"
                for reading in self._words.nominatives(title.folded)
            ):
                forms = [title.folded]
            follows_hers |= self._layouts.titles.get(title.folded) == "Fem"
            found.append(forms)
        return found if all(found) else []

    def _decline_title(self, word: str, case: str, target: str, gender: str) -> list[str]:
        request = self._main.requests.get({"Case": case, "Number": "Sing"}, None, True)
        readings = [r for r in self._main.read(word, request) if r.pos in ("NOUN", "ADJ")]
        readings = [r for r in readings if r.features.get("Gender") in GENDERS] or readings
        readings.sort(
            key=lambda r: (r.features.get("Animacy") == "Inan", r.features.get("Gender") != gender)
        )
        if not readings or case == target:
            return [word] if readings else []
        reading = readings[0]
        kept = {n: v for n, v in reading.features.items() if n in ("Gender", "Degree", "Number")}
        forms = self._main.generate(reading.lemma, kept | {"Case": target}, pos=reading.pos)
        usual = [
            form.text
            for form in forms
            if form.weight < MARKED_COST and form.features.get("Animacy") != "Inan"
        ]
        if not usual and target == "Voc":
            return self._decline_title(word, case, NOMINATIVE, gender)
        usual = usual or [form.text for form in forms]
        # The rules for names know which of the dictionary's endings suits a person.
        own_gender = kept["Gender"] if kept.get("Gender") in GENDERS else gender
        ruled = self._words.forms(reading.lemma, (GIVEN, own_gender), target)
        return list(dict.fromkeys([*(form for form in ruled if form in usual), *usual]))

    def _texts(self, parse: Parse, target: str) -> list[str]:
        layout, words, gender = parse.layout, self._words, parse.gender
        changing: list[tuple[Word, Sequence[str]]] = []
        if layout.titles:
            if not (titles := self._titles(layout, parse.case, target, gender)):
                return []
            changing += zip(layout.titles, titles, strict=True)
        for part, kind in zip(layout.parts, parse.kinds, strict=True):
            for word in part:
                if not word.is_fixed:
                    role, nominative = (kind, gender), word.folded
                    if parse.case != NOMINATIVE:
                        nominative = words.sources(nominative, parse.case)[1][PLACE_OF[role]]
                    changing.append((word, words.forms(nominative, role, target)))
        respelt, tokens = self._layouts.respelt, layout.tokens
        choices: list[Sequence[str]] = list(zip(tokens))
        for (at, folded, _, _), forms in changing:
            choices[at] = [respelt(tokens[at], folded, form) for form in forms]
        return list(map("".join, itertools.islice(itertools.product(*choices), _MOST_VARIANTS)))


def _features(wanted: Features, case: str, gender: str, kind: str) -> Features | None:
    """Those of a form, or None if they are not the wanted ones."""
    features = {"Animacy": "Anim", "Case": case, "Gender": gender, "Number": "Sing"}
    features |= {"NameType": kind} if kind else {}
    return Features(features) if agrees(wanted, features | {POS: "PROPN"}) else None
