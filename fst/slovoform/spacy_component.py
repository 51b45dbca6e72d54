"""The spaCy component `slovoform`. An entry point registers it, so it needs no import."""

import functools
import io
import json
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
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
from slovoform.errors import InputError
from slovoform.features import POS
from slovoform.io import files
from slovoform.loading import load
from slovoform.morphology import Morphology
from slovoform.readings import Reading
from slovoform.text.tagger import choosing
from slovoform.text.tagger.tagging import LEMMA
from slovoform.text.tokenizer.sentence_ends import Splitter
from slovoform.text.tokenizer.tokens import Span

Scoring = Callable[..., dict[str, Any]]
_ARCHIVE, _SETTINGS = "grammar.far", "cfg"
_HYPHENS = ("-", "‐", "‑")
_INFLECTION = ("Case", "Number", "Gender", "Person", "Tense", "Mood", "VerbForm")
"""A reading that lacks one of these, when a tagger gave it, is another form than the tagger saw."""


def score(examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
    """`lemma_acc`, `pos_acc` and `morph_acc`, as spaCy's own components report them."""

    def morph(token: Token, _: str) -> str | int:
        return str(token.morph) or ("_" if token.has_morph() else 0)  # 0 is a missing value.

    examples = list(examples)
    return {
        **Scorer.score_token_attr(examples, "lemma", **settings),
        **Scorer.score_token_attr(examples, "pos", **settings),
        **Scorer.score_token_attr(examples, "morph", getter=morph, **settings),
    }


util.registry.scorers.register("slovoform.scorer.v1", func=lambda: score)


class Component(Pipe):
    """Sets lemmas, and the parts of speech and features that no earlier component has set."""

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
        self.name, self.scorer = name, scorer
        self._grammar, self._lexicon = grammar, lexicon
        self._overwrite, self._context = overwrite, context
        self._tables: list[bytes] = []
        """The lexicon's files as they were loaded, for saving."""

    @functools.cached_property
    def morphology(self) -> Morphology:
        """Loaded late, so that a saved pipeline opens its own archive and compiles nothing."""
        return self._opened(self._grammar, self._lexicon or [])

    def _opened(self, grammar: files.StrPath, lexicon: Sequence[files.StrPath]) -> Morphology:
        morphology = load(grammar, lexicon=lexicon)
        self._tables = list(map(files.read_bytes, lexicon))
        return morphology

    def __call__(self, doc: Doc) -> Doc:
        for token in doc:
            if token.is_space:
                self._set(token, token.text, "SPACE", {})
        for words in self._sentences(doc):
            texts = ["".join(token.text for token in word) for word in words]
            known = list(map(self._known, words))
            chosen = choosing.choose(self.morphology, texts, known, self._context)
            for word, reading in zip(words, chosen, strict=True):
                if len(word) == 1:
                    self._set_reading(word[0], reading)
                else:
                    self._set_parts(word, reading)
        return doc

    def _sentences(self, doc: Doc) -> Iterator[list[list[Token]]]:
        """The words of each sentence. With no parser or sentencizer before us, we find them."""
        if doc.has_annotation("SENT_START"):
            yield from filter(None, map(_words, doc.sents))
            return
        words = _words(doc)
        spans = [
            Span("".join(token.text for token in word), at, _space_after(word[-1]))
            for at, word in enumerate(words)
        ]
        for sentence in Splitter(self.morphology).split(spans):
            yield [words[span.start] for span in sentence]

    def _known(self, word: list[Token]) -> dict[str, str]:
        last = word[-1]
        known: dict[str, str] = last.morph.to_dict()
        if last.pos:
            known[POS] = last.pos_
        if last.lemma and not self._overwrite and len(word) == 1:
            known[LEMMA] = last.lemma_
        return known

    def _set_reading(self, token: Token, reading: Reading | None) -> None:
        if reading:
            self._set(token, reading.lemma, reading.pos, reading.features)
        else:
            self._set(token, token.text, "", {})

    def _set_parts(self, word: list[Token], reading: Reading | None) -> None:
        """Each part gets its part of the lemma. The features go to the parts that inflect."""
        parts = word[::2]
        for hyphen in word[1::2]:
            self._set(hyphen, hyphen.text, "PUNCT", {})
        lemmas = reading.lemma.split("-") if reading else []
        if not reading or len(lemmas) != len(parts):
            texts, known = [part.text for part in parts], [self._known([part]) for part in parts]
            apart = choosing.choose(self.morphology, texts, known, self._context)
            for part, own in zip(parts, apart, strict=True):
                self._set_reading(part, own)
            return
        inflects = [part.lower_ != lemma.lower() for part, lemma in zip(parts, lemmas, strict=True)]
        inflects[-1] |= not any(inflects)
        for part, lemma, has_features in zip(parts, lemmas, inflects, strict=True):
            self._set(part, lemma, reading.pos, reading.features if has_features else {})

    def _set(self, token: Token, lemma: str, pos: str, features: Mapping[str, str]) -> None:
        if self._overwrite or not token.lemma:
            token.lemma_ = lemma
        if pos and token.pos_ in ("", pos):
            token.pos_ = pos if pos in IDS else "X"
            if _agrees(features, given := token.morph.to_dict()):
                token.set_morph({**features, **given})  # type: ignore[attr-defined]

    def to_disk(self, path: files.StrPath, *, exclude: Iterable[str] = ()) -> None:
        """The archive goes with the pipeline, which then loads where there is no pynini."""
        for name, data in self._saved(exclude).items():
            _write(data, Path(path) / name)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as bundle:
            for name, data in self._saved(exclude).items():
                bundle.writestr(zipfile.ZipInfo(name), data)  # With no date, so bytes repeat.
        return stream.getvalue()

    def _saved(self, exclude: Iterable[str]) -> dict[str, bytes]:
        """The files of a saved component. `exclude` may name `grammar` and `lexicon`."""
        archive, left_out = self.morphology.archive, set(exclude)
        tables = [] if "lexicon" in left_out else self._tables
        saved = {_table_name(number): table for number, table in enumerate(tables)}
        if "grammar" not in left_out:
            saved[_ARCHIVE] = lean_copy(archive)
        settings = {"lexicon": self._lexicon, "tables": len(tables), "grammar": _ARCHIVE in saved}
        return saved | {_SETTINGS: json.dumps(settings).encode()}

    def from_disk(self, path: files.StrPath, *, exclude: Iterable[str] = ()) -> Self:
        folder = Path(path).absolute()
        return self._restored(folder, folder / _ARCHIVE, set(exclude))

    def from_bytes(self, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        try:
            with zipfile.ZipFile(io.BytesIO(bytes_data)) as bundle:
                saved = {name: bundle.read(name) for name in bundle.namelist()}
            count = json.loads(saved[_SETTINGS])["tables"]
            small = {name: saved[name] for name in [_SETTINGS, *map(_table_name, range(count))]}
        except (ValueError, TypeError, KeyError, zipfile.BadZipFile):
            raise InputError("these bytes are not a saved slovoform component") from None
        left_out = set(exclude)
        archive: files.StrPath = self._grammar
        if _ARCHIVE in saved and "grammar" not in left_out:
            # Other processes open an archive by its path, so it needs a lasting file.
            archive = cache.adopt(functools.partial(_write, saved[_ARCHIVE])).path
        with tempfile.TemporaryDirectory() as folder:
            for name, data in small.items():
                (Path(folder) / name).write_bytes(data)
            return self._restored(Path(folder), archive, left_out)

    def _restored(self, folder: Path, archive: files.StrPath, exclude: set[str]) -> Self:
        """A `lexicon` other than the one that was saved takes the place of the saved tables."""
        settings = self._settings_in(folder)
        lexicon: Sequence[files.StrPath] = self._lexicon or []
        if self._lexicon in (None, settings["lexicon"]) and "lexicon" not in exclude:
            lexicon = [folder / _table_name(number) for number in range(settings["tables"])]
        has_archive = settings["grammar"] and "grammar" not in exclude
        self.morphology = self._opened(archive if has_archive else self._grammar, lexicon)
        return self

    def _settings_in(self, folder: Path) -> dict[str, Any]:
        if (folder / _SETTINGS).exists():
            try:
                settings = json.loads(files.read_bytes(folder / _SETTINGS))
                return {name: settings[name] for name in ("lexicon", "tables", "grammar")}
            except (ValueError, TypeError, KeyError):
                raise InputError(f"{folder / _SETTINGS} is damaged. Save it again") from None
        # An older pipeline names its lexicon only in its own config.
        lexicon, config = self._lexicon, folder.with_name("config.cfg")
        if config.exists():
            components = util.load_config(config, interpolate=True).get("components", {})
            lexicon = components.get(folder.name, {}).get("lexicon", lexicon)
        return {"lexicon": lexicon, "tables": len(lexicon or []), "grammar": True}


def _write(data: bytes, path: Path) -> None:
    with files.replacing(path) as stream:
        stream.write(data)


def _table_name(number: int) -> str:
    return f"lexicon-{number}.tsv"


def _words(tokens: Iterable[Token]) -> list[list[Token]]:
    """Tokens by word: spaCy cuts будь-коли in three. White space is no word."""
    words: list[list[Token]] = []
    for token in tokens:
        if token.is_space:
            continue
        words.append([token])
        if len(words) > 2 and words[-2][0].text in _HYPHENS:
            head, hyphen = words[-3][-1], words[-2][0]
            is_tight = head.i + 2 == token.i and not (head.whitespace_ or hyphen.whitespace_)
            if is_tight and head.text[0].isalpha() and token.text[0].isalpha():
                words[-3:] = [[*words[-3], hyphen, token]]
    return words


def _space_after(token: Token) -> str:
    is_before_space = token.i + 1 < len(token.doc) and token.nbor().is_space
    return " " if is_before_space else token.whitespace_


def _agrees(ours: Mapping[str, str], given: Mapping[str, str]) -> bool:
    return all(
        ours[name] in values.split(",") if name in ours else name not in _INFLECTION
        for name, values in given.items()
    )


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
    grammar = grammar or str(nlp.lang)
    return Component(grammar, lexicon, overwrite, name=name, context=context, scorer=scorer)
