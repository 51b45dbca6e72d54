"""Check the page's source files, with no browser."""

import re
from pathlib import Path

import pytest

from slovoform import workbench

STATIC = Path(workbench.__file__).with_name("static")
SCRIPTS = sorted(path.name for path in STATIC.glob("*.js"))
LONGEST_LINE = 100

STRING_JOINT = re.compile(r'"\s*\+\s*"')
TRANSLATION_CALL = re.compile(r'\bt\(\s*"([^"]+)"')
TRANSLATED_KEY = re.compile(r'"([^"\n]+)"\]?:')
"""A key of the table TEXTS. One that is joined from two strings stands in square brackets."""
FEATURE_ENTRY = re.compile(r'([\w\[\]]+)"?: \{([^}]*)\}')
"""A feature with the names of its values, as in `Number: { Sing: "singular" }`."""


def source_of(script):
    """Read a script, and join the strings that are written as "a" + "b" to fit the line."""
    return STRING_JOINT.sub("", (STATIC / script).read_text("utf-8"))


def test_every_text_is_translated():
    used = set()
    for script in SCRIPTS:
        used.update(TRANSLATION_CALL.findall(source_of(script)))
    translated = set(TRANSLATED_KEY.findall(source_of("ukrainian.js")))
    assert len(used) > 100
    assert used - translated == set()


@pytest.mark.parametrize("grammar", ["uk", "ru"])
@pytest.mark.parametrize("script", ["english.js", "ukrainian.js"])
def test_every_feature_has_a_name(request, grammar, script):
    entries = dict(FEATURE_ENTRY.findall(source_of(script)))
    inventory = request.getfixturevalue(grammar).archive.metadata["features"]
    unnamed = []
    for feature, values in inventory.items():
        entry = entries.get(feature, "")
        unnamed += [f"{feature}={value}" for value in values if f" {value}: " not in entry]
    assert unnamed == []


@pytest.mark.parametrize("script", SCRIPTS)
def test_lines_are_no_longer_than_in_python(script):
    lines = (STATIC / script).read_text("utf-8").splitlines()
    assert [line for line in lines if len(line) > LONGEST_LINE] == []
