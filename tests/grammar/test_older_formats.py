"""A grammar that declares no format is read as format 1, and is told of the current format."""

import pytest

from slovoform.errors import GrammarWarning
from slovoform.grammar import read
from slovoform.grammar.model import NOTATION_FORMAT
from support import TOY

WITH_DIGRAPH = TOY.replace("xyz", "xyz ch")
WITH_BOUNDARY = TOY + "rule voicing: t -> d / _ +\n"


@pytest.mark.parametrize("text", [WITH_DIGRAPH, WITH_BOUNDARY])
def test_a_warning_names_the_current_format(write_grammar, text):
    with pytest.warns(GrammarWarning, match=f"Start the file with.*format {NOTATION_FORMAT}"):
        read(write_grammar(text))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", [WITH_DIGRAPH, WITH_BOUNDARY])
@pytest.mark.parametrize("version", [1, NOTATION_FORMAT])
def test_declaring_a_format_ends_the_warning(write_grammar, text, version):
    assert read(write_grammar(f"format {version}\n{text}")).format == version


@pytest.mark.parametrize(("version", "digraphs"), [(1, []), (2, ["ch"]), (3, ["ch"])])
def test_digraphs_are_letters_from_format_2_on(write_grammar, version, digraphs):
    assert read(write_grammar(f"format {version}\n{WITH_DIGRAPH}")).digraphs == digraphs
