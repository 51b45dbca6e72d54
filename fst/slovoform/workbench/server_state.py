"""The grammar and the store that the routes of one server work on."""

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
from slovoform.workbench.live_lookup import LiveLookup

if TYPE_CHECKING:
    from slovoform.explain.derivations import Explainer

EXTENSION_NAME = "slovoform"
"""The key under which a Flask application keeps its Bench."""


@dataclass
class Bench:
    """The state of one workbench, which all its threads share."""

    morphology: Morphology
    store_path: Path | None = None
    """The store that the register shows. A grammar of rules alone has none."""
    editable: bool = False

    @functools.cached_property
    def explainer(self) -> "Explainer":
        """Traces words through the rules. It needs pynini, so it is made on first use."""
        from slovoform.explain.derivations import Explainer

        return Explainer(self.morphology)

    @functools.cached_property
    def can_speak(self) -> bool:
        """Whether the grammar has rules for reading aloud."""
        try:
            self.morphology.verbalizer()
        except InputError:
            return False
        return True

    @functools.cached_property
    def can_stress(self) -> bool:
        """Whether stress is imported, or the grammar's own stress classes mark some vowel."""
        try:
            self.morphology.stress("")
        except InputError:
            return False
        except ArchiveError:
            # The stress is damaged. Let the page ask for it, and so show the error.
            return True
        return True

    def original_count(self) -> int:
        """Count the words that the store had when it was made."""
        with transfer.original_grammar(self.store().path) as main_file:
            return int(load(main_file).archive.metadata["lemmas"])

    def store(self) -> Store:
        """Make a connection to the store for one request, which opens it in a `with` block."""
        if not self.store_path:
            raise NotFoundError(f"{self.morphology.name} has no register of paradigms")
        return Store(self.store_path)

    @contextlib.contextmanager
    def live_lookup(self) -> Iterator[LiveLookup]:
        """Look words up, for the length of a block, with the store as it is now."""
        if not self.store_path:
            yield LiveLookup(self.morphology, None)
            return
        with self.store() as store, store.snapshot():
            yield LiveLookup(self.morphology, store)


def bench() -> Bench:
    """The state of the server that is answering the current request."""
    state: Bench = flask.current_app.extensions[EXTENSION_NAME]
    return state
