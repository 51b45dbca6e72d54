"""Read the statements that describe a grammar, and declare its letters, features and classes."""

import dataclasses
import functools
from collections.abc import Sequence

from slovoform.compat import former_notation
from slovoform.grammar import letters, model
from slovoform.grammar.model import Bundle
from slovoform.grammar.statements.base import Body, Statements
from slovoform.grammar.syntax import Line

_EVERY_VALUE = "*"
"""`Case=*` stands for one morpheme with each value that the feature has so far."""


class DeclarationStatements(Statements):
    """Reads `about`, `source`, `alphabet`, `symbols`, `letters`, `feature`, `trait` and `class`."""

    def on_about(self, text: str) -> None:
        """Read `about "…"`. The first such line counts."""
        if not self.grammar.about:
            self.grammar.about = text

    def on_source(self, name: str, licence: str) -> None:
        """Read `source "…" licence "…"`."""
        self.grammar.sources.append(model.Source(name, licence))

    def on_alphabet(self, *groups: str) -> None:
        """Read `alphabet a b c cs d`."""
        grammar = self.grammar
        digraphs = letters.digraphs_among(groups, grammar.alphabet)
        if former_notation.reads_digraphs_as_separate_letters(self._format):
            added = "".join(groups)
            if digraphs and grammar.format is None:
                self.warnings.append(
                    former_notation.digraph_warning(self._place, digraphs[0], model.NOTATION_FORMAT)
                )
        else:
            added = letters.new_characters(groups, digraphs, grammar.alphabet)
            grammar.digraphs += digraphs
        grammar.alphabet = letters.with_composed(grammar.alphabet + added)

    def on_symbols(self, *groups: str) -> None:
        """Read `symbols j`."""
        self.grammar.symbols += "".join(groups)

    def on_letters(self, name: str, *members: str) -> None:
        """Read `letters Vowel = a e i`."""
        self.grammar.letters.append(model.LetterClass(name, members, self._place))

    def on_feature(self, name: str, values: Sequence[str]) -> None:
        """Read `feature Case = Nom | Gen`. If another file declared it, add the values to it."""
        features = self.grammar.features
        for index, earlier in enumerate(features):
            if earlier.name == name and earlier.public and earlier.place.file != self._place.file:
                merged = list(dict.fromkeys([*earlier.values, *values]))
                features[index] = dataclasses.replace(earlier, values=merged)
                return
        features.append(model.Feature(name, values, public=True, place=self._place))

    def on_trait(self, name: str, values: Sequence[str]) -> None:
        """Read `trait theme = a | none`."""
        self.grammar.features.append(model.Feature(name, values, public=False, place=self._place))

    def on_morpheme_class(self, name: str, features: Sequence[str] | None) -> Body:
        """Read `class ending has Number`, and then its morphemes."""
        kind = model.MorphemeClass(name, features or (), place=self._place)
        self.grammar.classes.append(kind)
        return Body("class_line", functools.partial(self._add_morpheme, kind))

    def _add_morpheme(self, kind: model.MorphemeClass, line: Line) -> None:
        """Read `mice for mouse [Number=Plur] weight 1`, where all but the form is optional."""
        form, lemma, bundle, weight = line.parts
        features = self._with_stars_expanded(bundle or {})
        kind.morphemes.append(model.Morpheme(form, features, weight or 0.0, lemma, self._place))

    def _with_stars_expanded(self, bundle: Bundle) -> Bundle:
        """Replace each `*` by the feature's values. The checks report one that is not declared."""
        expanded = dict(bundle)
        for feature in self.grammar.features:
            if bundle.get(feature.name) == _EVERY_VALUE:
                expanded[feature.name] = "|".join(feature.values)
        return expanded
