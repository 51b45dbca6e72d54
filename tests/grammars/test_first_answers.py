"""Calls as a new user makes them, each of a kind that once went wrong. Model-labelled."""

import pytest

from support import cases, texts


def answers(morphology, call, word, argument):
    if call == "lemmatize":
        return [morphology.lemmatize(word)]
    if call == "base":
        return [reading.base for reading in morphology.analyze(word) if reading.base]
    if call == "derive":
        return [item.base for item in morphology.derive(word)]
    if call == "female":
        return [item.word for item in morphology.derivatives(word, "female person")]
    if call == "agree":
        return texts(morphology.agree(word, *argument.split()))
    return texts(getattr(morphology, call)(word, argument))


@pytest.mark.parametrize(
    "row", cases("words.tsv") + cases("phrases.tsv"), ids=lambda row: f"{row['kind']}-{row['word']}"
)
def test_the_first_answer(request, row):
    morphology = request.getfixturevalue(row["grammar"])
    found = answers(morphology, row["call"], row["word"], row["argument"])
    assert [*found, "_"][0] in row["expected"].split("/")
