"""Each row of docs/from-pymorphy3.md is run on both sides, and gives what the page says."""

import re

import pytest

from support import ROOT, consumer

PAGE = (ROOT / "docs/from-pymorphy3.md").read_text(encoding="utf-8")
WORDS = ["книгой", "стола", "Москве", "ежик", "прочитав", "людьми", "идёт", "хорош", "суперкот"]


def rows(heading):
    """The cells of a section's table. Code loses its backticks."""
    section = PAGE.split(f"## {heading}\n")[1].split("\n## ")[0]
    lines = [line for line in section.splitlines() if line.startswith("|")][2:]
    assert lines
    cells = (re.split(r"(?<!\\)\|", line)[1:-1] for line in lines)
    return [[cell.strip().strip("`").replace("\\|", "|") for cell in row] for row in cells]


@pytest.fixture(scope="module")
def morph():
    return consumer("pymorphy3").MorphAnalyzer()


def both(theirs, ours, word, morph, ru):
    names = {"word": word, "morph": morph, "ru": ru}
    names |= {"p": morph.parse(word)[0], "r": ru.analyze(word)[0]}
    return eval(theirs, names), eval(ours, names)


@pytest.mark.parametrize("row", rows("The same results"), ids=lambda row: row[0])
def test_the_same_results(row, morph, ru):
    for word in row[2].split(", ") if row[2] else WORDS:
        theirs, ours = both(*row[:2], word, morph, ru)
        assert theirs == ours, word


@pytest.mark.parametrize("row", rows("Different on purpose"), ids=lambda row: f"{row[1]} {row[0]}")
def test_differences(row, morph, ru):
    word, theirs, their_result, ours, our_result, _ = row
    assert their_result != our_result
    assert list(map(str, both(theirs, ours, word, morph, ru))) == [their_result, our_result]


@pytest.mark.parametrize("row", rows("Tags"), ids=lambda row: row[0])
def test_tags(row, morph, ru):
    grammemes, values, words = row[0].split(), row[1].split(), row[2].split(", ")
    for grammeme, value, word in zip(grammemes, values, words, strict=True):
        assert any(grammeme in parse.tag for parse in morph.parse(word)), word
        spelt = [{r.pos, *str(r.features).split("|")} for r in ru.analyze(word)]
        assert any(set(value.split("|")) <= own for own in spelt), word


def test_the_default_languages_differ(morph, uk):
    peer = consumer("pymorphy3").MorphAnalyzer(lang="uk")
    assert (morph.lang, uk.name) == ("ru", "uk")
    assert peer.parse("книгами")[0].normal_form == uk.lemmatize("книгами") == "книга"
