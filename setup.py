"""List the packages and the extensions in C. All else is in pyproject.toml."""

from pathlib import Path

from setuptools import Extension, find_packages, setup

PACKAGE = Path("fst/slovoform")
EXTENSIONS = {
    "archive": "_packer",
    "network": "_states",
    "lookup.walker": "_native",
    "text.tagger": "_decoder",
}
"""For each package that has a folder `native`, the module that is built from its C files."""


def files_in(folder: Path, pattern: str) -> list[str]:
    """List the matching files in a fixed order, spelt as setuptools wants them."""
    return sorted(path.as_posix() for path in folder.glob(pattern))


setup(
    packages=[*find_packages("fst"), "slovoform.grammars"],
    ext_modules=[
        Extension(
            f"slovoform.{part}.{name}",
            sources=files_in(PACKAGE.joinpath(*part.split(".")), "native/*.c"),
            depends=files_in(PACKAGE, "**/native/*.h"),
            # With no compiler the install goes on, and the Python fallback takes over.
            optional=True,
        )
        for part, name in EXTENSIONS.items()
    ],
)
