"""What the page's files must hold, checked with no browser."""

import re
from pathlib import Path

import pytest

from slovoform import workbench

STATIC = Path(workbench.__file__).with_name("static")
UKRAINIAN = (STATIC / "ukrainian.js").read_text("utf-8")


def test_every_text_is_translated():
    code = "".join(path.read_text("utf-8") for path in STATIC.glob("*.js"))
    used = set(re.findall(r'\bt\("([^"]+)"', code))
    assert len(used) > 100
    assert used - set(re.findall(r'"([^"\n]+)":', UKRAINIAN)) == set()


@pytest.mark.parametrize("grammar", ["uk", "ru"])
@pytest.mark.parametrize("file", ["english.js", "ukrainian.js"])
def test_every_feature_has_a_name(request, grammar, file):
    named = dict(re.findall(r'([\w\[\]]+)"?: \{([^}]*)\}', (STATIC / file).read_text("utf-8")))
    inventory = request.getfixturevalue(grammar).archive.metadata["features"]
    pairs = [(name, value) for name, values in inventory.items() for value in values]
    assert [pair for pair in pairs if f" {pair[1]}: " not in named.get(pair[0], "")] == []
