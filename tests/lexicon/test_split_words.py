"""The frequencies of words that a list counts in pieces."""

import pytest

from slovoform.lexicon.paradigms import Form, Lexicon
from slovoform.lexicon.split_words import rejoined

LISTED = {"to": 1e-2, "day": 1e-3, "morrow": 1e-6, "etc": 1e-4}


def frequencies(counted):
    """Rejoin the listed frequencies for a small lexicon, given those of a corpus."""
    lexicon = Lexicon()
    for word in ("to", "day", "to-day", "to-morrow", "to-night", "etc."):
        lexicon.add(word, [Form(word, "")])
    return rejoined(LISTED, counted, lexicon, {})


def test_a_split_word_goes_by_its_rarest_piece():
    found = frequencies({})
    assert 0 < found["to-morrow"] < found["to-day"] < LISTED["day"]
    assert found["etc."] > 0
    assert "to-night" not in found


def test_pieces_lose_what_the_whole_words_have_but_not_everything():
    found = frequencies({"to-day": 5e-4, "to-morrow": 1e-4})
    assert found["day"] == pytest.approx(5e-4 - found["to-day"])
    assert found["morrow"] == pytest.approx(1e-7)


@pytest.mark.parametrize(
    ("language", "common", "rare"),
    [("uk", "будь-який", "темно-бузковий"), ("ru", "что-то", "плащ-палатка")],
)
def test_common_hyphenated_words_have_low_weights(request, language, common, rare):
    analyze = request.getfixturevalue(language).analyze
    assert analyze(common)[0].weight < 12
    assert analyze(rare)[0].weight > 15
