"""Write docs/api.md from the docstrings: python build/api_reference.py"""

import ast
import inspect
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
FUNCTIONS = ("load", "compile", "annotate", "explain")
RESULTS = ("Reading", "Segment", "Features", "Derivative")
SECTION = re.compile(
    r"^(Args|Returns|Raises|Example|Attributes|Most methods take these hints):\n", re.M
)
TITLES = {"Args": "Arguments", "Raises": "Errors"}


def signature(function: object) -> str:
    """Without the annotations, which the arguments' own lines put into words."""
    own = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in own if p.name != "self"]
    return str(inspect.Signature(bare))


def described(item: object) -> Iterator[str]:
    summary, *sections = SECTION.split(inspect.getdoc(item) or "")
    yield summary.strip()
    for title, text in zip(sections[::2], sections[1::2], strict=True):
        indented, *after = re.split(r"\n\n(?=\S)", text, maxsplit=1)
        body = textwrap.dedent(indented).strip()
        if title == "Example":
            yield f"```python\n{body}\n```"
        elif title == "Returns":
            yield f"**Result.** {' '.join(body.split())}"
        else:
            entries = (
                " ".join(entry.split()).partition(": ") for entry in re.split(r"\n(?=\S)", body)
            )
            listed = "\n".join(f"- `{name}`: {meaning}" for name, _, meaning in entries)
            yield f"**{TITLES.get(title, title)}**\n\n{listed}"
        yield from (paragraph.strip() for paragraph in after)


def fields(kind: type) -> str:
    """A named tuple's fields, each with the string that follows it in the source."""
    (source,) = ast.parse(inspect.getsource(kind)).body
    lines = []
    for node, after in zip(source.body, [*source.body[1:], None], strict=True):
        if isinstance(node, ast.AnnAssign) and not ast.unparse(node).startswith("_"):
            note = after.value.value if isinstance(after, ast.Expr) else ""
            lines.append(f"- `{ast.unparse(node)}` {note}".rstrip())
    return "\n".join(lines)


def members(kind: type) -> Iterator[str]:
    """In the order of their definition, from the first base down."""
    names = dict.fromkeys(name for base in reversed(kind.__mro__) for name in vars(base))
    for name in names:
        member = inspect.getattr_static(kind, name)
        is_ours = inspect.isfunction(member) or isinstance(member, property)
        if is_ours and not name.startswith("_") and inspect.getdoc(member):
            yield f"### `{kind.__name__}.{name}{signature(member) if callable(member) else ''}`"
            yield from described(member)


def paragraphs() -> Iterator[str]:
    yield from (OPENING.strip(), "## Functions")
    for name in FUNCTIONS:
        yield f"### `{name}{signature(getattr(slovoform, name))}`"
        yield from described(getattr(slovoform, name))
    for name in ("Morphology", *RESULTS):
        kind = getattr(slovoform, name)
        yield from (f"## `{name}`", *described(kind), fields(kind), *members(kind))
    errors = (getattr(slovoform, name) for name in slovoform.__all__ if name.endswith("Error"))
    yield "## Errors"
    yield "\n".join(f"- `{e.__name__}`: {' '.join(inspect.getdoc(e).split())}" for e in errors)


def page() -> str:
    return "\n\n".join(filter(None, paragraphs())) + "\n"


if __name__ == "__main__":
    files.write_text(PAGE, page())
