"""Declares the extensions in C. All else about the package is in pyproject.toml."""

from pathlib import Path

from setuptools import Extension, setup

PACKAGE = Path("fst/slovoform")
EXTENSIONS = {"archive": "_packer", "compiler": "_states", "lookup": "_native", "text": "_decoder"}

setup(
    ext_modules=[
        Extension(
            f"slovoform.{part}.{name}",
            sources=sorted(path.as_posix() for path in PACKAGE.glob(f"{part}/native/*.c")),
            depends=sorted(path.as_posix() for path in PACKAGE.glob("*/native/*.h")),
            # With no compiler the install goes on, and code in Python takes over.
            optional=True,
        )
        for part, name in EXTENSIONS.items()
    ]
)
