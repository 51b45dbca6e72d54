"""What the routes of one server work on."""

import contextlib
import functools
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import flask

from slovoform.errors import ArchiveError, InputError, NotFoundError
from slovoform.loading import load
from slovoform.morphology import Morphology
from slovoform.store import transfer
from slovoform.store.database import Store
from slovoform.workbench.live_lookup import Current

if TYPE_CHECKING:
    from slovoform.explain.derivations import Explainer


@dataclass
class Bench:
    morphology: Morphology
    store_path: Path | None = None
    editable: bool = False

    @functools.cached_property
    def explainer(self) -> "Explainer":
        from slovoform.explain.derivations import Explainer

        return Explainer(self.morphology)

    @functools.cached_property
    def can_speak(self) -> bool:
        try:
            self.morphology.verbalizer()
        except InputError:  # The grammar has no rules for reading aloud.
            return False
        return True

    @functools.cached_property
    def can_stress(self) -> bool:
        try:
            self.morphology.stress("")
        except InputError:  # None is imported, and the grammar's own stress classes mark no vowel.
            return False
        except ArchiveError:  # It is damaged, and the page will say so.
            return True
        return True

    def original_count(self) -> int:
        """How many words the store had when it was made."""
        with transfer.original_grammar(self.store().path) as main_file:
            return int(load(main_file).archive.metadata["lemmas"])

    def store(self) -> Store:
        if not self.store_path:
            raise NotFoundError(f"{self.morphology.name} has no register of paradigms")
        return Store(self.store_path)

    @contextlib.contextmanager
    def current(self) -> Iterator[Current]:
        if not self.store_path:
            yield Current(self.morphology, None)
            return
        with self.store() as store, store.snapshot():
            yield Current(self.morphology, store)


def bench() -> Bench:
    found: Bench = flask.current_app.extensions["slovoform"]
    return found
