"""The members of an archive as pynini transducers."""

from slovoform.archive.reader import Archive
from slovoform.compiler import automata, compiled
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.stages import Stage
from slovoform.errors import InputError, suggest


def member(archive: Archive, key: str) -> Fst:
    return automata.deserialised(archive.transducer(key))


def stages(archive: Archive) -> list[Stage]:
    return [
        Stage(
            entry["name"],
            entry["kind"],
            entry["text"],
            member(archive, compiled.STAGE + entry["name"]),
            entry.get("doubts", False),
        )
        for entry in archive.metadata["stages"]
    ]


def stage(archive: Archive, name: str) -> Fst:
    names = [entry["name"] for entry in archive.metadata["stages"]]
    if name not in names:
        raise InputError(f"no constraint or rule is called {name!r}. {suggest(name, names)}")
    return member(archive, compiled.STAGE + name)
