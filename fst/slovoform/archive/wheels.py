"""Data wheels: a compiled grammar as a package that pip installs and `load` finds."""

import base64
import hashlib
import importlib.util
import re
from pathlib import Path

from slovoform.archive import stress_file
from slovoform.archive.reader import Archive
from slovoform.io import files

_PACKAGE_PREFIX = "slovoform_data_"
_ARCHIVE_FILE = "grammar.far"
_TAG = "py3-none-any"
"""The wheel suits any Python 3 on any platform."""
_LICENCE = """\
This archive was compiled by slovoform, whose code and grammars are under Apache-2.0.
It is made of other people's data, and falls under their terms:

"""


def installed(grammar: str) -> Path | None:
    """Find the archive of a grammar's data wheel, if it is installed. None of its code is run."""
    if not re.fullmatch(r"[a-z0-9-]+", grammar):  # It is a path, and no name.
        return None
    spec = importlib.util.find_spec(_package_name(grammar))
    if spec is None:
        return None
    for folder in spec.submodule_search_locations or ():
        path = Path(folder) / _ARCHIVE_FILE
        if path.is_file():
            return path
    return None


def holds(path: Path) -> bool:
    """Tell whether a file is the archive of an installed data wheel."""
    return path.name == _ARCHIVE_FILE and path.parent.name.startswith(_PACKAGE_PREFIX)


def write(archive: Archive, version: str, folder: files.StrPath) -> Path:
    """Write the data wheel of an archive, with any imported stress, and return its path."""
    import zipfile  # It would slow down every `load`.

    archive = stress_file.carried_by(archive)
    package = _package_name(archive.metadata["name"])
    contents = _contents(archive, package, version)
    target = Path(folder) / f"{package}-{version}-{_TAG}.whl"
    with files.replacing(target) as stream, zipfile.ZipFile(stream, "w") as wheel:
        for name, data in contents.items():
            # A bare ZipInfo has a fixed date, so the same archive gives the same wheel.
            wheel.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return target


def _package_name(grammar: str) -> str:
    """Name a grammar's package: `slovoform_data_tr_nouns` for `tr-nouns`."""
    return _PACKAGE_PREFIX + re.sub(r"[^a-z0-9]+", "_", grammar.lower()).strip("_")


def _contents(archive: Archive, package: str, version: str) -> dict[str, bytes]:
    """Make each file of the wheel, by its path there."""
    from slovoform.archive.writer import lean_copy  # It would slow down every `load`.

    package_fields = {
        "Metadata-Version": "2.4",
        "Name": package.replace("_", "-"),
        "Version": version,
        "Summary": f"A compiled grammar for slovoform: {archive.metadata['about']}",
        "License-File": "LICENSE",
    }
    wheel_fields = {
        "Wheel-Version": "1.0",
        "Generator": "slovoform",
        "Root-Is-Purelib": "true",
        "Tag": _TAG,
    }
    dist_info = f"{package}-{version}.dist-info"
    contents = {
        f"{package}/{_ARCHIVE_FILE}": lean_copy(archive),
        f"{dist_info}/METADATA": _as_headers(package_fields),
        f"{dist_info}/WHEEL": _as_headers(wheel_fields),
        f"{dist_info}/licenses/LICENSE": _licence_of(archive),
    }
    record_path = f"{dist_info}/RECORD"
    contents[record_path] = _record_of(contents, record_path)
    return contents


def _as_headers(fields: dict[str, str]) -> bytes:
    return "".join(f"{name}: {text}\n" for name, text in fields.items()).encode()


def _licence_of(archive: Archive) -> bytes:
    """Write the licence file, which lists the terms of each source of the grammar."""
    sources = archive.metadata["sources"]
    terms = "".join(f"- {source['name']}: {source['licence']}\n" for source in sources)
    return (_LICENCE + (terms or "- Its grammar names no sources.\n")).encode()


def _record_of(contents: dict[str, bytes], record_path: str) -> bytes:
    """List every file with its digest and size, as pip wants. The list itself has neither."""
    lines = []
    for path, data in contents.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
        lines.append(f"{path},sha256={digest},{len(data)}\n")
    lines.append(f"{record_path},,\n")
    return "".join(lines).encode()
