"""Find the data of installed packages without importing them."""

import importlib.util
import re
from pathlib import Path

from slovoform.errors import InputError, MissingDependencyError

# A grammar is data, so it may name dictionaries only, never an arbitrary package.
DICTIONARY_NAME = re.compile(r"pymorphy3-dicts-[a-z]+")


def data_folder(package: str) -> Path:
    spec = importlib.util.find_spec(package.replace("-", "_"))
    if spec is None or spec.origin is None:
        raise MissingDependencyError(f"this grammar is built from {package}: pip install {package}")
    return Path(spec.origin).parent / "data"


def dictionary_folder(package: str) -> Path:
    if not DICTIONARY_NAME.fullmatch(package):
        raise InputError(f"{package!r} is not a dictionary package such as pymorphy3-dicts-uk")
    return data_folder(package)
