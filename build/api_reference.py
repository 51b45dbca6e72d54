"""Write docs/api.md from the docstrings: python build/api_reference.py"""

import ast
import inspect
import itertools
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

import slovoform
from slovoform.io import files

PAGE = Path(__file__).parents[1] / "docs" / "api.md"
OPENING = """\
# API reference

This page is made from the docstrings by `build/api_reference.py`. Its examples start from this:

```python
import slovoform

uk = slovoform.load("uk")
```
"""
FUNCTIONS = ("load", "compile", "annotate", "explain", "doubt")
RESULTS = ("Reading", "Segment", "Features", "Derivative")
SECTION_TITLE = re.compile(
    r"^(Args|Returns|Raises|Example|Attributes|Most methods take these hints):\n", re.M
)
PAGE_TITLES = {"Args": "Arguments", "Raises": "Errors"}
"""The sections that the page titles differently from the docstrings."""
UNINDENTED_PARAGRAPH = re.compile(r"\n\n(?=\S)")
UNINDENTED_LINE = re.compile(r"\n(?=\S)")


def on_one_line(text: str) -> str:
    """Join the lines of a text, with single spaces between its words."""
    return " ".join(text.split())


def signature(function: object) -> str:
    """Write a function's parameters, without the types, which its docstring puts into words."""
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    ]
    return str(inspect.Signature(parameters))


def section_markdown(title: str, body: str) -> str:
    """Write a section of a docstring as code, as a sentence, or as a list of `name: meaning`."""
    if title == "Example":
        return f"```python\n{body}\n```"
    if title == "Returns":
        return f"**Result.** {on_one_line(body)}"
    lines = [f"**{PAGE_TITLES.get(title, title)}**", ""]
    for entry in UNINDENTED_LINE.split(body):
        name, _, meaning = on_one_line(entry).partition(": ")
        lines.append(f"- `{name}`: {meaning}")
    return "\n".join(lines)


def docstring_paragraphs(documented: object) -> Iterator[str]:
    """Turn the docstring of a function, property or class into paragraphs of Markdown."""
    summary, *titles_and_texts = SECTION_TITLE.split(inspect.getdoc(documented) or "")
    yield summary.strip()
    titles = titles_and_texts[::2]
    texts = titles_and_texts[1::2]
    for title, text in zip(titles, texts, strict=True):
        # A section ends where the indentation does. Plain prose may follow it.
        indented, *prose = UNINDENTED_PARAGRAPH.split(text, maxsplit=1)
        yield section_markdown(title, textwrap.dedent(indented).strip())
        for paragraph in prose:
            yield paragraph.strip()


def field_list(public_class: type) -> str:
    """List a class's public fields, each with the string that follows it in the source."""
    (definition,) = ast.parse(inspect.getsource(public_class)).body
    lines = []
    for statement, following in itertools.pairwise([*definition.body, None]):
        if not isinstance(statement, ast.AnnAssign):
            continue
        declaration = ast.unparse(statement)
        if declaration.startswith("_"):
            continue
        note = following.value.value if isinstance(following, ast.Expr) else ""
        lines.append(f"- `{declaration}` {note}".rstrip())
    return "\n".join(lines)


def public_members(public_class: type) -> Iterator[str]:
    """Name a class's public attributes in the order of their definition, its bases' first."""
    names = []
    for base in reversed(public_class.__mro__):
        names += [name for name in vars(base) if not name.startswith("_")]
    yield from dict.fromkeys(names)


def member_paragraphs(public_class: type) -> Iterator[str]:
    """Describe each public method and property of a class that has a docstring."""
    for name in public_members(public_class):
        member = inspect.getattr_static(public_class, name)
        is_method = inspect.isfunction(member)
        is_property = isinstance(member, property)
        if (is_method or is_property) and inspect.getdoc(member):
            parameters = signature(member) if is_method else ""
            yield f"### `{public_class.__name__}.{name}{parameters}`"
            yield from docstring_paragraphs(member)


def error_list() -> str:
    """List the public errors, each with its docstring."""
    lines = []
    for name in slovoform.__all__:
        if name.endswith("Error"):
            error = getattr(slovoform, name)
            lines.append(f"- `{error.__name__}`: {on_one_line(inspect.getdoc(error))}")
    return "\n".join(lines)


def paragraphs() -> Iterator[str]:
    """Yield the page's paragraphs and headings in order. Some may be empty."""
    yield OPENING.strip()
    yield "## Functions"
    for name in FUNCTIONS:
        function = getattr(slovoform, name)
        yield f"### `{name}{signature(function)}`"
        yield from docstring_paragraphs(function)
    for name in ("Morphology", *RESULTS):
        public_class = getattr(slovoform, name)
        yield f"## `{name}`"
        yield from docstring_paragraphs(public_class)
        yield field_list(public_class)
        yield from member_paragraphs(public_class)
    yield "## Errors"
    yield error_list()


def page() -> str:
    """Return the whole text of docs/api.md."""
    return "\n\n".join(filter(None, paragraphs())) + "\n"


if __name__ == "__main__":
    files.write_text(PAGE, page())
