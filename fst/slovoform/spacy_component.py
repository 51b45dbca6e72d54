"""The spaCy component `slovoform`. An entry point registers it, so it needs no import."""

import functools
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Self

from spacy.language import Language
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc

from slovoform.archive.writer import lean_copy
from slovoform.io import files
from slovoform.loading import load
from slovoform.morphology import Morphology
from slovoform.text.annotation import best_reading

_ARCHIVE = "grammar.far"


class Component:
    """Sets lemmas, and the parts of speech and features that no earlier component has set."""

    def __init__(self, grammar: str, lexicon: list[str], overwrite: bool) -> None:
        self._grammar, self._lexicon, self._overwrite = grammar, lexicon, overwrite

    @functools.cached_property
    def morphology(self) -> Morphology:
        """Loaded late, so that a saved pipeline opens its own archive and compiles nothing."""
        return load(self._grammar, lexicon=self._lexicon)

    def __call__(self, doc: Doc) -> Doc:
        analyses = self.morphology.analyze_many([token.text for token in doc])
        for token, readings in zip(doc, analyses, strict=True):
            given = token.morph.to_dict()
            best = best_reading(readings, token.pos_ or None, given)
            if self._overwrite or not token.lemma:
                token.lemma_ = best.lemma if best else token.text
            if best and token.pos_ in ("", best.pos):
                token.pos_ = best.pos if best.pos in IDS else "X"
                token.set_morph({**best.features, **given})  # type: ignore[attr-defined]
        return doc

    def to_disk(self, path: files.StrPath, *, exclude: Iterable[str] = ()) -> None:
        """The archive goes with the pipeline, which then loads where there is no pynini."""
        with files.replacing(Path(path) / _ARCHIVE) as copy:
            copy.write(lean_copy(self.morphology.archive))
        for number, table in enumerate(self._lexicon):
            target = Path(path) / f"lexicon-{number}.tsv"
            with Path(table).open("rb") as original, files.replacing(target) as copy:
                shutil.copyfileobj(original, copy)

    def from_disk(self, path: files.StrPath, *, exclude: Iterable[str] = ()) -> Self:
        folder = Path(path).absolute()
        self._grammar = str(folder / _ARCHIVE)
        self._lexicon = [str(folder / f"lexicon-{n}.tsv") for n in range(len(self._lexicon))]
        self.morphology = load(self._grammar, lexicon=self._lexicon)
        return self


@Language.factory(
    "slovoform",
    assigns=["token.lemma", "token.pos", "token.morph"],
    default_config={"grammar": None, "lexicon": [], "overwrite": True},
)
def make(
    nlp: Language, name: str, grammar: str | None, lexicon: list[str], overwrite: bool
) -> Component:
    return Component(grammar or str(nlp.lang), lexicon, overwrite)
