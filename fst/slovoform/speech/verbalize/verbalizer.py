"""Read a text aloud: find its tokens, and say each in the form that its sentence needs."""

from typing import NamedTuple

import regex

from slovoform.phrases.numerals.spelling import Numerals
from slovoform.phrases.numerals.words import ORDINAL
from slovoform.speech.verbalize.agreement import NumeralCell
from slovoform.speech.verbalize.choice import Chooser, NumberProposal, Site
from slovoform.speech.verbalize.context import (
    REACH,
    TOKENIZER,
    Context,
    Neighbours,
    Options,
    in_cases,
)
from slovoform.speech.verbalize.tables import Abbreviation, SpokenTables
from slovoform.speech.verbalize.tokens import Scanner, SpokenToken
from slovoform.speech.verbalize.wording import Language, Wording
from slovoform.text.tokenizer import stops
from slovoform.text.tokenizer.characters import STOPS

_NUMBERS = ("number", "year", "roman")
_WHOLE_SENTENCE = regex.compile(rf"\p{{Zs}}\p{{Ll}}[^\r\n{STOPS}]{{0,400}}+[{STOPS}]")
_CENTURY = regex.compile(r"\p{Lu}{2,5} \p{Ll}{2,3} \.|[IVX]+\b")
"""Tokens, separated by spaces, whose capital is a Roman digit's and opens no sentence: XX ст."""
_INITIAL = regex.compile(r"\.\p{Zs}?\p{Lu}")
_LONGEST_LINK, _LONGEST_LIST = 6, 8


class SpokenSpan(NamedTuple):
    """A stretch of a text, and the words that take its place."""

    start: int
    end: int
    kind: str
    written: str
    spoken: str


class _Said(NamedTuple):
    text: str
    kind: str
    case: str = ""


class Verbalizer:
    def __init__(self, language: Language, numerals: Numerals, tables: SpokenTables) -> None:
        self.tables, self.wording = tables, Wording(language, numerals, tables)
        self.neighbours = Neighbours(language, tables)
        self.scanner = Scanner(tables)
        self._chooser = Chooser(self.wording, self.neighbours, tables)

    def spoken(self, text: str) -> str:
        """The text, with the words of each span in its place."""
        parts: list[str] = []
        done = 0
        for span in self.spans(text):
            parts += text[done : span.start], span.spoken
            done = span.end
        return "".join([*parts, text[done:]])

    def spans(self, text: str) -> list[SpokenSpan]:
        tokens = list(self.scanner.tokens(text))
        spans: list[SpokenSpan] = []
        before, done, case = "", 0, ""
        said: _Said | None
        for at, token in enumerate(tokens):
            gap = text[max(done, token.start - REACH) : token.start]
            before = (before + gap)[-REACH:]
            context = Context(before, text[token.end : token.end + REACH])
            written, done = text[token.start : token.end], token.end
            if token.abbreviation:
                is_part = at > 0 and gap == " " and self._is_bare(tokens[at - 1])
                said = self._abbreviation(token.abbreviation, written, context, is_part)
            elif token.role in _NUMBERS:
                said = self._number(text, tokens, at, context, case, gap.strip())
            else:
                said = self._by_template(token, context, case if self._is_link(gap) else "")
            if said is None:
                before, case = before + written, ""
                continue
            spoken = self._fitted(said.text, text, token, context, before)
            spans.append(SpokenSpan(token.start, token.end, said.kind, written, spoken))
            before, case = before + spoken, said.case
        return spans

    def _is_link(self, gap: str) -> bool:
        return gap.strip() in self.tables.words["link"] or gap.strip() in ("-", "–", "—")

    def _by_template(self, token: SpokenToken, context: Context, case: str) -> _Said:
        if token.role and not case:
            case = self.neighbours.governor(context).cases[token.role][0]
        text = self.wording.filled(token.template, token.parts, case or self.wording.plain.case)
        return _Said(text, token.kind, case if token.role else "")

    def _number(
        self, text: str, tokens: list[SpokenToken], at: int, context: Context, case: str, gap: str
    ) -> _Said | None:
        """`case` is that of the token before, and `gap` the text since it."""
        token, words = tokens[at], self.tables.words
        quantity, governor = self.wording.quantity(token), self.neighbours.governor(context)
        follows = at > 0 and (self._is_link(gap) or gap in words["span"])
        goes_on = at > 0 and (
            (follows and gap not in [*words["span"], ","])
            or (not gap and "unit" in tokens[at - 1].parts)
            or (gap == "," and self._is_bare(tokens[at - 1]))
        )
        is_listed = follows and self._is_bare(tokens[at - 1])
        site = Site(quantity, token.role, context, governor, is_listed, case if goes_on else "")
        proposal = None
        if last := self._end_of_list(text, tokens, at):
            if last.role not in _NUMBERS:
                case = site.case or governor.cases[last.role][0]
                cell = NumeralCell(ORDINAL, case, "Neut" if last.role == "date" else "Fem")
                return _Said(self.wording.number(quantity.number, cell), last.kind, case)
            proposal = self._shared(site, last, text, text[token.end : tokens[at + 1].start])
        proposal = proposal or self._chooser.propose(site)
        if self._is_word(text, token, context, proposal):
            return None
        cell = self._chooser.choose(site, proposal)
        spoken = self.wording.of_quantity(token, quantity, cell, proposal.head is not None)
        if quantity.ending and not any(
            form.endswith(quantity.ending) for form in self.wording.forms(quantity.last, cell)
        ):
            # It was no ending, but a letter such as that of a house.
            spoken += f"-{quantity.ending}"
        kind = token.kind
        if kind == "number":
            kind = "ordinal" if cell.kind == ORDINAL else "cardinal"
            kind = "range" if quantity.upto else "decimal" if "." in quantity.number else kind
        return _Said(spoken, kind, cell.case)

    def _is_word(
        self, text: str, token: SpokenToken, context: Context, proposal: NumberProposal
    ) -> bool:
        """A lone letter is a Roman numeral only after a name, or before what is often numbered."""
        if token.role != "roman" or token.end - token.start > 1:
            return False
        letter, after = text[token.start], context.after
        is_common = self.neighbours.readings(letter)[0].pos == "CCONJ"
        if isinstance(proposal.head, int) and is_common:
            # Inside a sentence the conjunction has no capital.
            is_numbered = self.neighbours.has_role("ordinal", after[proposal.head])
            return not (context.before and (is_numbered or context.before[-1].isalpha()))
        is_initial = not letter.isascii() and _INITIAL.match(text, token.end)
        return proposal.is_bare or bool(is_initial)

    def _is_bare(self, token: SpokenToken) -> bool:
        return token.role in _NUMBERS and token.parts.keys() <= {"number", "sign"}

    def _end_of_list(self, text: str, tokens: list[SpokenToken], at: int) -> SpokenToken | None:
        """In "from 5 to 7 May", the token that says what the first number is."""
        first = last = tokens[at]
        for token in tokens[at + 1 : at + _LONGEST_LIST]:
            if not self._is_bare(last) or token.start - last.end > _LONGEST_LINK:
                break
            gap = text[last.end : token.start].strip()
            if not token.role or not (self._is_link(gap) or gap in self.tables.words["span"]):
                break
            if token.role in _NUMBERS:
                if token.role != first.role and "number" not in (first.role, token.role):
                    break
                if token.role != first.role and gap not in self.tables.words["span"]:
                    break
            elif not first.parts["number"].isdecimal() or len(first.parts["number"]) > 2:
                break
            last = token
        return None if last is first else last

    def _shared(self, site: Site, last: SpokenToken, text: str, link: str) -> NumberProposal | None:
        """The cells of a number whose noun stands after a later one."""
        quantity, cases = self.wording.quantity(last), site.governor.cases
        context = Context("", text[last.end : last.end + REACH])
        is_span = link.strip() in self.tables.words["span"]
        governor = self.neighbours.governor(Context(link, "")) if is_span else site.governor
        other = Site(quantity, last.role, context, governor, True, "" if is_span else site.case)
        context.before = site.context.before + ([link.strip()] if is_span else [])
        proposal = self._chooser.propose(other)
        if proposal.head is None or (site.role == "year") > (last.role == "year"):
            return None
        cell = self._chooser.choose(other, proposal)
        if cell.kind == ORDINAL and "." in site.quantity.number:
            return None
        if is_span:
            column = cases["year" if cell.kind == ORDINAL else "amount"]
            cell = cell._replace(case=(column or cases["amount"])[0])
        return NumberProposal({cell: []})

    def _abbreviation(
        self, item: Abbreviation, written: str, context: Context, follows_number: bool
    ) -> _Said:
        if item.use == "fixed":
            spoken = item.spoken
        elif item.use == "label" and follows_number and written[0].isalpha():
            # In "part 2 art. 15", the article is what the part belongs to.
            spoken = self.wording.inflected(item.spoken, self.tables.words["owner-case"][0]).text
        else:
            spoken = self._declined(self._for_name(item, context), written, context)
        if written[0].isupper() and not item.written[0].isupper():
            spoken = spoken[0].upper() + spoken[1:]
        return _Said(spoken, "abbreviation")

    def _for_name(self, item: Abbreviation, context: Context) -> Abbreviation:
        """Of the words that a slash parts, the one with the gender of the name that follows."""
        words = item.spoken.split("/")
        if len(words) > 1 and context.after:
            gender = self.neighbours.readings(context.after[0])[0].features.get("Gender")
            nouns = (self.wording.inflected(word, self.wording.plain.case) for word in words)
            words = [noun.text for noun in nouns if noun.features.get("Gender") == gender] or words
        return item._replace(spoken=words[0])

    def _declined(self, item: Abbreviation, written: str, context: Context) -> str:
        governor, plain = self.neighbours.governor(context), self.wording.plain.case
        cases, head = self.neighbours.place_cases(context, governor), None
        options: Options = {NumeralCell("", case): [] for case in self.tables.cases}
        if item.use == "title" and context.after:
            name = self.neighbours.readings(context.after[0])
            own = {
                cell: [r for r in name if r.features.get("Case") == cell.case] for cell in options
            }
            own = {cell: readings for cell, readings in own.items() if readings}
            if own and NumeralCell("", plain) not in own and (own := in_cases(own, cases)):
                options, head = own, 0
        previous = context.before[-1] if context.before else "."
        if item.use == "noun" and governor.pos == "ADJ":
            gender = self.wording.inflected(item.spoken, plain).features.get("Gender")
            readings = self.neighbours.nominal(previous)
            cases = [r.features["Case"] for r in readings if r.features.get("Gender") == gender]
        elif head is None and not governor.is_listed:
            is_bound = previous[0].isalnum() and not (written in "№§" and governor.pos != "VERB")
            cases = cases if is_bound else [plain]
        elif head is None and written in "№§" and governor.pos != "ADP":
            cases = [plain]
        options = in_cases(options, cases) or options
        forms = {cell: self.wording.inflected(item.spoken, cell.case) for cell in options}
        if len({form.text for form in forms.values()}) == 1:
            return next(iter(forms.values())).text
        return forms[self.neighbours.choose(context, written, forms, options, head)].text

    def _fitted(
        self, spoken: str, text: str, token: SpokenToken, context: Context, before: str
    ) -> str:
        """Keep the words apart from their neighbours, and keep a sentence's capital and stop."""
        if not context.before and _WHOLE_SENTENCE.match(text, token.end):
            spoken = spoken[0].upper() + spoken[1:]
        if text[token.end - 1] == "." and self._ends_sentence(text, token, context):
            spoken += "."
        elif text[token.end : token.end + 1].isalnum():
            spoken += " "
        return " " + spoken if before[-1:].isalnum() else spoken

    def _ends_sentence(self, text: str, token: SpokenToken, context: Context) -> bool:
        if token.abbreviation and token.abbreviation.use in ("title", "name", "label"):
            return False
        rest = TOKENIZER.tokenize(text[token.end - 1 : token.end + REACH])
        if stops.ends_its_line(rest.tokens, rest.gaps):
            return True
        if not any(stops.sentence_starts(rest.tokens, rest.gaps, _is_own_dot_before_a_capital)):
            return False
        if token.abbreviation and token.abbreviation.spoken in self.tables.words["leading"]:
            return False
        # A name may follow within the sentence, which is likely if it has had no verb yet.
        following = next((word for word in context.after if word[0].isalpha()), ".")
        if self.neighbours.readings(following)[0].pos not in ("PROPN", "ADJ", "NOUN", "X"):
            return True
        return any(self.neighbours.readings(word)[0].pos == "VERB" for word in context.before)


def _is_own_dot_before_a_capital(stop: stops.Stop) -> bool:
    """Test a stop in the text that starts with an abbreviation's dot. Only that dot may pass."""
    if stop.mark > 0 or not stop.is_dot or stop.is_enclosed or stop.opener == "(":
        return False
    following = " ".join([stop.next_word, stop.beyond(1), stop.beyond(2)])
    return following[0].isupper() and not _CENTURY.match(following)
