"""The front door: the object that users hold. Its methods are in `calls`, by subject."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from slovoform.archive.open_archive import open_archive
from slovoform.archive.reader import Archive
from slovoform.calls.base import batch
from slovoform.calls.formation import FormationCalls
from slovoform.calls.verbalizing import VerbalizingCalls
from slovoform.errors import ArchiveError
from slovoform.features import FeatureSpec

if TYPE_CHECKING:
    from slovoform.grammar.paradigms import Entry


class Morphology(VerbalizingCalls, FormationCalls):
    """Analyses and generates the words of one grammar. `slovoform.load` makes one.

    Threads may share it. It pickles as a reference to its archive, with the user's own words.

    Most methods take these hints:
        features: Keep the results that have these, as "Case=Gen|Number=Plur" or a mapping.
        pos: Keep the results with this part of speech.
        guess: True guesses at an unknown word, False never does, and "always" guesses at a
            known one too.

    They raise FeatureError for a feature or value that the grammar lacks, InputError for an
    argument of the wrong kind, and LimitError for a word past a limit. No result is an empty list.

    Attributes:
        name: The grammar's name.
        engine: The walker that is in use, "C" or "Python".
        archive: The compiled grammar, with its `path` and `metadata`.
    """

    def __init__(
        self, archive: Archive, entries: "Sequence[Entry]" = (), context: bytes = b""
    ) -> None:
        super().__init__(archive, entries)
        self._context = context

    def __repr__(self) -> str:
        return f"<Morphology {self.name}>"

    def __reduce__(self) -> tuple[Callable[..., "Morphology"], tuple[Any, ...]]:
        return _reopen, (self.archive.path, self.archive.checksum, self._entries, self._context)

    def fst(
        self,
        direction: Literal["analyze", "generate"] = "analyze",
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        lemmas: Iterable[str] | None = None,
        guess: bool = False,
        token_type: Literal["byte", "utf8"] = "byte",
        stage: str | None = None,
    ) -> Any:
        """Build a `pynini.Fst` between words and texts such as `кіт+NOUN+Case=Gen+…`.

        Args:
            direction: "analyze" has the word as its input, and "generate" the lemma and tags.
            lemmas: Keep these words only. `features` and `pos` narrow them further.
            guess: Add derived and guessed words, as heavier paths.
            token_type: Whether labels are bytes or code points.
            stage: Give this constraint or rule instead, in the labels of its symbol table.

        Raises:
            MissingDependencyError: pynini is not installed.
            InputError: No word is left, or there is no such stage.

        Example:
            >>> paper = slovoform.load("uk-participles-paper")
            >>> ("несено" @ paper.fst()).string().split("+")[:2]
            ['нести', 'VERB']
        """
        from slovoform.export import transducers

        if stage is not None:
            return transducers.labelled_stage(self.archive, stage)
        chosen = None if lemmas is None else batch(lemmas)
        exporter = transducers.Exporter(self, features, pos, guess, chosen)
        return exporter.member(direction, token_type)

    @property
    def stages(self) -> list[str]:
        """The names of the constraints and rules, in the order in which they apply."""
        return [stage["name"] for stage in self.archive.metadata["stages"]]


def _reopen(
    path: Path, checksum: str, entries: "Sequence[Entry]", context: bytes = b""
) -> Morphology:
    archive = open_archive(path)
    if archive.checksum != checksum:
        raise ArchiveError(f"{path} has changed since this Morphology was pickled; load it anew")
    return Morphology(archive, entries, context)
