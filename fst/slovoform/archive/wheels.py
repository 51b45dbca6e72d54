"""Data wheels: a compiled grammar as a package that pip installs and `load` finds."""

import base64
import hashlib
import importlib.util
import re
from pathlib import Path

from slovoform.archive import stress_file
from slovoform.archive.reader import Archive
from slovoform.io import files

_PREFIX, _ARCHIVE = "slovoform_data_", "grammar.far"
_LICENCE = """\
This archive was compiled by slovoform, whose code and grammars are under Apache-2.0.
It is made of other people's data, and falls under their terms:

"""


def _package(grammar: str) -> str:
    return _PREFIX + re.sub(r"[^a-z0-9]+", "_", grammar.lower()).strip("_")


def installed(grammar: str) -> Path | None:
    """The archive of that grammar's data wheel. Nothing of the package is run."""
    is_name = re.fullmatch(r"[a-z0-9-]+", grammar)
    spec = importlib.util.find_spec(_package(grammar)) if is_name else None
    folders = spec.submodule_search_locations if spec else None
    paths = (Path(folder) / _ARCHIVE for folder in folders or ())
    return next(filter(Path.is_file, paths), None)


def holds(path: Path) -> bool:
    """Whether the file is the archive of an installed data wheel."""
    return path.name == _ARCHIVE and path.parent.name.startswith(_PREFIX)


def write(archive: Archive, version: str, folder: files.StrPath) -> Path:
    import zipfile  # These would slow down every `load`.

    from slovoform.archive.writer import lean_copy

    archive = stress_file.carried_by(archive)
    package, sources = _package(archive.metadata["name"]), archive.metadata["sources"]
    about, target = (
        f"{package}-{version}.dist-info",
        Path(folder) / f"{package}-{version}-py3-none-any.whl",
    )
    headers = {
        "Metadata-Version": "2.4",
        "Name": package.replace("_", "-"),
        "Version": version,
        "Summary": f"A compiled grammar for slovoform: {archive.metadata['about']}",
        "License-File": "LICENSE",
    }
    terms = "".join(f"- {source['name']}: {source['licence']}\n" for source in sources)
    contents = {
        f"{package}/{_ARCHIVE}": lean_copy(archive),
        f"{about}/METADATA": "".join(
            f"{name}: {text}\n" for name, text in headers.items()
        ).encode(),
        f"{about}/WHEEL": b"Wheel-Version: 1.0\nGenerator: slovoform\n"
        b"Root-Is-Purelib: true\nTag: py3-none-any\n",
        f"{about}/licenses/LICENSE": (
            _LICENCE + (terms or "- Its grammar names no sources.\n")
        ).encode(),
    }
    record = [f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in contents.items()]
    contents[f"{about}/RECORD"] = "".join([*record, f"{about}/RECORD,,\n"]).encode()
    with files.replacing(target) as stream, zipfile.ZipFile(stream, "w") as wheel:
        for name, data in contents.items():
            wheel.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return target


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
