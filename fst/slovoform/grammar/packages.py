"""Find the data of installed packages without importing them."""

import importlib.util
from pathlib import Path

from slovoform.errors import InputError, MissingDependencyError
from slovoform.grammar.locate import DICTIONARY_NAME


def data_folder(package: str) -> Path:
    """Find the folder `data` of a package, which is named as pip knows it.

    Raises:
        MissingDependencyError: The package is not installed.
    """
    spec = importlib.util.find_spec(package.replace("-", "_"))
    if spec is None or spec.origin is None:
        raise MissingDependencyError(f"this grammar is built from {package}: pip install {package}")
    return Path(spec.origin).parent / "data"


def dictionary_folder(package: str) -> Path:
    """Find the data of a package that a grammar names, which must be a dictionary.

    Raises:
        InputError: The name is not that of a dictionary package.
        MissingDependencyError: The package is not installed.
    """
    if not DICTIONARY_NAME.fullmatch(package):
        raise InputError(f"{package!r} is not a dictionary package such as pymorphy3-dicts-uk")
    return data_folder(package)
