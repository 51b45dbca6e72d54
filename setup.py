"""Declares the C walker. All else about the package is in pyproject.toml."""

from pathlib import Path

from setuptools import Extension, setup

NATIVE = Path("fst/slovoform/lookup/native")

setup(
    ext_modules=[
        Extension(
            "slovoform.lookup._native",
            sources=sorted(path.as_posix() for path in NATIVE.glob("*.c")),
            depends=sorted(path.as_posix() for path in NATIVE.glob("*.h")),
            # With no compiler the install goes on, and the walker in Python takes over.
            optional=True,
        )
    ]
)
