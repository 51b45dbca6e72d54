"""Compile the extensions apart from the install, with flags that a test chooses."""

import importlib.util
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

PACKAGE = Path(__file__).parents[2] / "fst" / "slovoform"

WALKER = "slovoform.lookup.walker._native"
PACKER = "slovoform.archive._packer"
TRIE_BUILDER = "slovoform.network._states"
DECODER = "slovoform.text.tagger._decoder"
EXTENSIONS = (WALKER, PACKER, TRIE_BUILDER, DECODER)

CAN_BUILD = sys.platform == "linux" and shutil.which("gcc") is not None


def source_folder(extension):
    """The folder `native` of the extension's package."""
    _, *packages, _ = extension.split(".")
    return PACKAGE.joinpath(*packages, "native")


def library_in(folder, extension):
    """The file to which `build` writes the extension."""
    return Path(folder, f"{extension}.so")


def build(extension, folder, flags):
    """Compile an extension into the folder, and return its file."""
    sources = sorted(source_folder(extension).glob("*.c"))
    library = library_in(folder, extension)
    headers = sysconfig.get_paths()["include"]
    command = ["gcc", "-shared", "-fPIC", f"-I{headers}", *flags, *sources, "-o", library]
    subprocess.run(command, check=True)
    return library


def load(name, library):
    """Import a library as the module `name`, whose last part must be the extension's own."""
    spec = importlib.util.spec_from_file_location(name, library)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
