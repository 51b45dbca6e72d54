"""The statements about words as people type them."""

import re

from slovoform.conventions import CASINGS, PLAIN_KINDS, AgreementRow
from slovoform.errors import Mistake, suggest
from slovoform.features import CLEARED, POS
from slovoform.grammar.model import Bundle
from slovoform.grammar.statements.base import Statements
from slovoform.io.tables import Columns, Row, parse_rows


class ConventionStatements(Statements):
    def on_fold(self, *texts: str) -> None:
        *typed, meant = texts
        characters = [_character(text) for text in typed]
        self.grammar.conventions.folds |= dict.fromkeys(characters, meant and _character(meant))

    def on_loose(self, typed: str, meant: str) -> None:
        self.grammar.conventions.alternates[_character(typed)] = _character(meant)

    def on_lookalikes(self, typed: str, meant: str) -> None:
        if len(typed) != len(meant):
            raise Mistake("the two rows of letters differ in length", "Pair them one to one.")
        self.grammar.conventions.lookalikes |= zip(typed, meant, strict=True)

    def on_sample(self, text: str) -> None:
        self.grammar.conventions.samples.append(text)

    def on_joiner(self, joiner: str) -> None:
        self.grammar.conventions.joiner = _character(joiner)

    def on_particles(self, *particles: str) -> None:
        self.grammar.conventions.particles += particles

    def on_capitals(self, casing: str, bundle: Bundle) -> None:
        if casing not in CASINGS:
            raise Mistake(f"unknown use of capitals {casing!r}", suggest(casing, CASINGS))
        self.grammar.conventions.capitals.append((casing, self._named(bundle)))

    def on_marked(self, bundle: Bundle) -> None:
        self.grammar.conventions.marked.append(self._named(bundle))

    def on_plain(self, kind: str, bundle: Bundle) -> None:
        if kind not in PLAIN_KINDS:
            raise Mistake(f"unknown kind of token {kind!r}", suggest(kind, PLAIN_KINDS))
        self.grammar.conventions.plain[kind] = self._named(bundle)

    def on_ordinals(self, *models: str) -> None:
        self.grammar.conventions.ordinal_models += models

    def on_phrases(self, head: Bundle, *modifiers: Bundle) -> None:
        self.grammar.conventions.phrase_heads.append(self._named(head))
        self.grammar.conventions.phrase_modifiers += map(self._named, modifiers)

    def on_headword(self, needed: Bundle, usual: Bundle | None = None) -> None:
        self._named({name: value for name, value in (usual or {}).items() if value != CLEARED})
        self.grammar.conventions.headword = self._named(needed)
        self.grammar.conventions.headword_defaults = dict(usual or {})

    def on_counterparts(self, bundle: Bundle) -> None:
        self.grammar.conventions.counterparts.append(self._named(bundle))

    def on_acronyms(self, bundle: Bundle, vowels: str) -> None:
        if POS not in bundle or len(bundle) < 2:
            raise Mistake(
                "acronyms need a part of speech and a feature that tells them from other words",
                "Write, say, [pos=NOUN Abbr=Yes].",
            )
        self.grammar.conventions.acronym = self._named(bundle)
        self.grammar.conventions.vowels = vowels

    def on_acronym_model(self, model: str, letters: str | None = None) -> None:
        self.grammar.conventions.acronym_models |= dict.fromkeys(letters or [""], model)

    def on_listed_acronyms(self, *acronyms: str) -> None:
        self.grammar.conventions.listed_acronyms += acronyms

    def on_agreement(self, name: str, defaults: Bundle | None) -> None:
        def agreement(row: Row) -> AgreementRow:
            return AgreementRow(
                numbers=row.words("numbers"),
                lemmas=row.words("lemmas"),
                when=self._named(row.features("if"), row.place),
                gives=self._named(row.features("gives"), row.place),
                forms=row.words("forms"),
            )

        table = self._rows(name, Columns(["numbers", "gives"], ["if", "lemmas", "forms"]))
        conventions = self.grammar.conventions
        conventions.agreement += parse_rows(table, agreement, self.problems)
        conventions.agreement_defaults |= self._named(defaults or {})


def _character(text: str) -> str:
    """One character, written as itself or as U+0301."""
    if re.fullmatch(r"U\+(0?[0-9A-Fa-f]{4,5}|10[0-9A-Fa-f]{4})", text):
        return chr(int(text[2:], 16))
    if len(text) != 1:
        raise Mistake(f"{text!r} is not one character", 'Write the character, or "U+0301".')
    return text
