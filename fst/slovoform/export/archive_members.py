"""Load the members of an archive as pynini transducers."""

from slovoform.archive.reader import Archive
from slovoform.compiler import automata, compiled
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.stages import Stage
from slovoform.errors import InputError, suggest


def member(archive: Archive, key: str) -> Fst:
    """Load the transducer that is stored under a key."""
    return automata.deserialised(archive.transducer(key))


def stages(archive: Archive) -> list[Stage]:
    """Load a rule grammar's constraints and rules, in the order in which they apply."""
    found = []
    for entry in archive.metadata["stages"]:
        fst = member(archive, compiled.STAGE + entry["name"])
        doubts = entry.get("doubts", False)
        found.append(Stage(entry["name"], entry["kind"], entry["text"], fst, doubts))
    return found


def stage(archive: Archive, name: str) -> Fst:
    """Load the transducer of one constraint or rule.

    Raises:
        InputError: The grammar has none of this name.
    """
    names = [entry["name"] for entry in archive.metadata["stages"]]
    if name not in names:
        raise InputError(f"no constraint or rule is called {name!r}. {suggest(name, names)}")
    return member(archive, compiled.STAGE + name)
