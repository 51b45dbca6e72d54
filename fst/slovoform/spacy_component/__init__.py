"""The spaCy component `slovoform`. An entry point registers it, so it needs no import."""

import functools
import tempfile
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

from spacy import util
from spacy.language import Language
from spacy.parts_of_speech import IDS
from spacy.pipeline import Pipe
from spacy.scorer import Scorer
from spacy.tokens import Doc, Token
from spacy.training import Example

from slovoform.archive import cache
from slovoform.archive.writer import lean_copy
from slovoform.features import POS
from slovoform.io import files
from slovoform.loading import load
from slovoform.morphology import Morphology
from slovoform.readings import Reading
from slovoform.spacy_component import saving
from slovoform.spacy_component.words import SpacyWord, sentences_of
from slovoform.text.tagger import choosing
from slovoform.text.tagger.tagging import LEMMA, Known

Scoring = Callable[..., dict[str, Any]]

_INFLECTIONAL_FEATURES = ("Case", "Number", "Gender", "Person", "Tense", "Mood", "VerbForm")
"""A reading that lacks one of these, when a tagger gave it, is another form than the tagger saw."""
_MISSING_VALUE = 0
"""spaCy's scorer skips a token whose gold value is this."""


def score(examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
    """Compute `lemma_acc`, `pos_acc` and `morph_acc`, as spaCy's own components report them."""
    examples = list(examples)
    return {
        **Scorer.score_token_attr(examples, "lemma", **settings),
        **Scorer.score_token_attr(examples, "pos", **settings),
        **Scorer.score_token_attr(examples, "morph", getter=_morph_to_score, **settings),
    }


def _morph_to_score(token: Token, _attribute: str) -> str | int:
    """Spell a token's features, and tell one that has none from one that is not annotated."""
    if text := str(token.morph):
        return text
    return "_" if token.has_morph() else _MISSING_VALUE


util.registry.scorers.register("slovoform.scorer.v1", func=lambda: score)


class Component(Pipe):
    """Sets lemmas, and the parts of speech and features that no earlier component has set.

    Pickled pipelines hold the names of this class and of its attributes, so they must not change.
    """

    def __init__(
        self,
        grammar: str,
        lexicon: list[str] | None,
        overwrite: bool,
        *,
        name: str = "slovoform",
        context: bool = True,
        scorer: Scoring | None = score,
    ) -> None:
        """Keep the settings, which docs/text.md lists. Nothing is loaded yet."""
        self.name = name
        self.scorer = scorer
        self._grammar = grammar
        self._lexicon = lexicon
        self._overwrite = overwrite
        self._context = context
        self._tables: list[bytes] = []
        """The lexicon's files as they were loaded, for saving."""

    @functools.cached_property
    def morphology(self) -> Morphology:
        """The grammar. It is loaded late, so that a saved pipeline opens only its own archive."""
        return self._load(self._grammar, self._lexicon or [])

    def __call__(self, doc: Doc) -> Doc:
        """Annotate a document in place, and return it."""
        for token in doc:
            if token.is_space:
                self._set(token, token.text, "SPACE", {})
        for words in sentences_of(doc, self.morphology):
            self._annotate(words)
        return doc

    def to_disk(self, path: files.StrPath, *, exclude: Iterable[str] = ()) -> None:
        """Save the component with its archive, so that it loads where there is no pynini.

        `exclude` may name `grammar` and `lexicon`, here and in the three methods below.
        """
        for name, data in self._files_to_save(set(exclude)).items():
            saving.write_file(data, Path(path) / name)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        """Return all that `to_disk` would write."""
        return saving.zip_files(self._files_to_save(set(exclude)))

    def from_disk(self, path: files.StrPath, *, exclude: Iterable[str] = ()) -> Self:
        """Load what `to_disk` wrote."""
        folder = Path(path).absolute()
        self._restore(folder, folder / saving.ARCHIVE_FILE, set(exclude))
        return self

    def from_bytes(self, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        """Load what `to_bytes` returned. Raises InputError if it is anything else."""
        excluded = set(exclude)
        contents = saving.unzip_files(bytes_data)
        archive_data = contents.pop(saving.ARCHIVE_FILE, None)
        archive: files.StrPath = self._grammar
        if archive_data is not None and "grammar" not in excluded:
            # Other processes open an archive by its path, so it needs a lasting file.
            archive = cache.adopt(functools.partial(saving.write_file, archive_data)).path
        with tempfile.TemporaryDirectory() as folder:
            for name, data in contents.items():
                (Path(folder) / name).write_bytes(data)
            self._restore(Path(folder), archive, excluded)
        return self

    def _annotate(self, words: Sequence[SpacyWord]) -> None:
        """Choose a reading for each of these words, and set it on the word's tokens."""
        texts = [word.text for word in words]
        known = [self._known_of(word) for word in words]
        chosen = choosing.choose(self.morphology, texts, known, self._context)
        for word, reading in zip(words, chosen, strict=True):
            if word.is_hyphenated:
                self._set_hyphenated(word, reading)
            elif reading is None:
                self._set(word.tokens[0], word.text, "", {})
            else:
                self._set(word.tokens[0], reading.lemma, reading.pos, reading.features)

    def _known_of(self, word: SpacyWord) -> Known:
        """Gather what earlier components have said of a word. Its last part stands for it."""
        last = word.tokens[-1]
        known: dict[str, str] = last.morph.to_dict()
        if last.pos:
            known[POS] = last.pos_
        if last.lemma and not self._overwrite and not word.is_hyphenated:
            known[LEMMA] = last.lemma_
        return known

    def _set_hyphenated(self, word: SpacyWord, reading: Reading | None) -> None:
        """Give each part its share of the lemma, and the features to the parts that inflect."""
        for hyphen in word.hyphens:
            self._set(hyphen, hyphen.text, "PUNCT", {})
        parts = word.parts
        lemmas = reading.lemma.split("-") if reading else []
        if reading is None or len(lemmas) != len(parts):
            # No lemma can be shared out, so each part is read as a word of its own.
            self._annotate([SpacyWord([part]) for part in parts])
            return
        inflects = [part.lower_ != lemma.lower() for part, lemma in zip(parts, lemmas, strict=True)]
        if not any(inflects):
            inflects[-1] = True
        for part, lemma, has_features in zip(parts, lemmas, inflects, strict=True):
            self._set(part, lemma, reading.pos, reading.features if has_features else {})

    def _set(self, token: Token, lemma: str, pos: str, features: Mapping[str, str]) -> None:
        """Set a token's lemma, and its tags unless they contradict those that it has."""
        if self._overwrite or not token.lemma:
            token.lemma_ = lemma
        if not pos or token.pos_ not in ("", pos):
            return
        token.pos_ = pos if pos in IDS else "X"  # spaCy takes only the universal parts of speech.
        given = token.morph.to_dict()
        if _is_compatible(features, given):
            token.set_morph({**features, **given})  # type: ignore[attr-defined]

    def _load(self, grammar: files.StrPath, lexicon: Sequence[files.StrPath]) -> Morphology:
        """Load a grammar, and remember the lexicon's files, which may be gone when it is saved."""
        morphology = load(grammar, lexicon=lexicon)
        self._tables = [files.read_bytes(path) for path in lexicon]
        return morphology

    def _files_to_save(self, excluded: Collection[str]) -> dict[str, bytes]:
        """Return the contents of each file of the saved component by its name."""
        archive = self.morphology.archive  # This comes first, since loading reads the tables.
        archive_data = None if "grammar" in excluded else lean_copy(archive)
        tables = [] if "lexicon" in excluded else self._tables
        return saving.files_to_save(archive_data, tables, self._lexicon)

    def _restore(self, folder: Path, archive: files.StrPath, excluded: Collection[str]) -> None:
        """Load a saved component. Any other `lexicon` than the saved one replaces its tables."""
        settings = saving.read_settings(folder, self._lexicon)
        lexicon: Sequence[files.StrPath] = self._lexicon or []
        if self._lexicon in (None, settings.lexicon) and "lexicon" not in excluded:
            lexicon = [folder / name for name in saving.table_names(settings.tables)]
        grammar: files.StrPath = self._grammar
        if settings.grammar and "grammar" not in excluded:
            grammar = archive
        self.morphology = self._load(grammar, lexicon)


def _is_compatible(features: Mapping[str, str], given: Mapping[str, str]) -> bool:
    """Tell whether a reading's features describe the same form as those that a tagger gave."""
    for name, values in given.items():
        if name in features:
            if features[name] not in values.split(","):
                return False
        elif name in _INFLECTIONAL_FEATURES:
            return False
    return True


@Language.factory(
    "slovoform",
    assigns=["token.lemma", "token.pos", "token.morph"],
    default_config={
        "grammar": None,
        "lexicon": None,
        "overwrite": True,
        "context": True,
        "scorer": {"@scorers": "slovoform.scorer.v1"},
    },
    default_score_weights={"lemma_acc": 1.0, "pos_acc": None, "morph_acc": None},
)
def make(
    nlp: Language,
    name: str,
    grammar: str | None,
    lexicon: list[str] | None,
    overwrite: bool,
    context: bool = True,
    scorer: Scoring | None = score,
) -> Component:
    """Make the component for `nlp.add_pipe`. With no grammar, the pipeline's language names it."""
    grammar = grammar or str(nlp.lang)
    return Component(grammar, lexicon, overwrite, name=name, context=context, scorer=scorer)
