"""The files of a saved component: its archive, the tables of its lexicon, and its settings.

`to_disk` writes them into a folder, and `to_bytes` into a zip file.
"""

import io
import json
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from slovoform.compat import former_pipelines
from slovoform.errors import InputError
from slovoform.io import files

ARCHIVE_FILE = "grammar.far"
_SETTINGS_FILE = "cfg"


class SavedSettings(NamedTuple):
    """What the file of settings holds, under these names."""

    lexicon: list[str] | None
    """The paths that the component was configured with."""
    tables: int
    """The number of tables that were saved."""
    grammar: bool
    """Whether the archive was saved."""


def table_names(count: int) -> list[str]:
    """Name the files of so many saved tables."""
    return [f"lexicon-{number}.tsv" for number in range(count)]


def files_to_save(
    archive: bytes | None, tables: Sequence[bytes], lexicon: list[str] | None
) -> dict[str, bytes]:
    """Return the contents of each file by its name."""
    contents = dict(zip(table_names(len(tables)), tables, strict=True))
    if archive is not None:
        contents[ARCHIVE_FILE] = archive
    settings = SavedSettings(lexicon, tables=len(tables), grammar=archive is not None)
    contents[_SETTINGS_FILE] = json.dumps(settings._asdict()).encode()
    return contents


def write_file(data: bytes, path: Path) -> None:
    """Write a file atomically."""
    with files.replacing(path) as stream:
        stream.write(data)


def zip_files(contents: Mapping[str, bytes]) -> bytes:
    """Pack files into a zip file. They get no date, so equal files give equal bytes."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as bundle:
        for name, data in contents.items():
            bundle.writestr(zipfile.ZipInfo(name), data)
    return stream.getvalue()


def unzip_files(data: bytes) -> dict[str, bytes]:
    """Unpack a saved component. Only its own files are returned, so their names are safe to write.

    Raises:
        InputError: The data is not a saved component.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as bundle:
            contents = {name: bundle.read(name) for name in bundle.namelist()}
        table_count = json.loads(contents[_SETTINGS_FILE])["tables"]
        names = [_SETTINGS_FILE, *table_names(table_count)]
        if ARCHIVE_FILE in contents:
            names.append(ARCHIVE_FILE)
        return {name: contents[name] for name in names}
    except (ValueError, TypeError, KeyError, zipfile.BadZipFile):
        raise InputError("these bytes are not a saved slovoform component") from None


def read_settings(folder: Path, configured_lexicon: list[str] | None) -> SavedSettings:
    """Read the settings of the component that was saved in a folder.

    Raises:
        InputError: The file of settings is damaged.
    """
    path = folder / _SETTINGS_FILE
    if not path.exists():
        lexicon = former_pipelines.saved_lexicon(folder, otherwise=configured_lexicon)
        return SavedSettings(lexicon, tables=len(lexicon or []), grammar=True)
    try:
        fields = json.loads(files.read_bytes(path))
        return SavedSettings(fields["lexicon"], fields["tables"], fields["grammar"])
    except (ValueError, TypeError, KeyError):
        raise InputError(f"{path} is damaged. Save it again") from None
