"""A word that is not inflected comes back exactly as it was typed."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from slovoform.strings import shared_length

CASES = st.sampled_from(["Gen", "Dat", "Ins", "Loc"])
SPACES = st.sampled_from([" ", "  ", "\u00a0", "\t"])
HEADS = {
    "інженер": {"Gen": "інженера", "Ins": "інженером"},
    "школа": {"Gen": "школи", "Ins": "школою"},
    "підприємство": {"Gen": "підприємства", "Ins": "підприємством"},
}
LATIN = st.text("ABCEHIKMOPTXDFGS", min_size=2, max_size=4)
"""Most of these look like Cyrillic letters."""
LEADERS = st.one_of(
    st.sampled_from(["", "ген. ", "Ст.", "пров.  ", "МОЛ. ", "бізнес-", "Інтернет-"]),
    LATIN.map(lambda letters: letters + "-"),
)
DEPENDENTS = st.one_of(
    LATIN,
    st.integers(1, 9999).map(lambda number: f"№ {number}"),
    st.text("абв ABC.,-'1", max_size=8).map(lambda inside: f"«{inside}»"),
    st.sampled_from(
        [
            "ві́дділу",
            "вiддiлу",  # With a Latin i.
            "ВІДДІЛУ",
            "зв’язку",
            "І категорії",
            "з  питань освіти",
            "на вул. Садовій",
            "у м.Києві",
            "від 01.02.2025 р.",
            "(за згодою)",
        ]
    ),
)


@settings(max_examples=300, deadline=None)
@given(
    LEADERS,
    st.sampled_from(list(HEADS)),
    st.lists(st.tuples(SPACES, DEPENDENTS), max_size=3),
    st.sampled_from(["Gen", "Ins"]),
)
def test_only_the_head_changes(uk, leader, head, dependents, case):
    tail = "".join(space + dependent for space, dependent in dependents)
    found = uk.generate(leader + head + tail, {"Case": case})
    assert found[0].text == leader + HEADS[head][case] + tail


WORD_LIST = """
    нова нові ген. вул. тис. р. директор школа Школи відділу і І , – 5 2024 п'ять гривень Іван
    Петренко О. Київ у з HP-принтер банк-емітент «Зоря» ( ) № грн коп. кВт-год який
"""
WORDS = st.sampled_from(WORD_LIST.split())


@settings(max_examples=300, deadline=None)
@given(st.lists(st.tuples(WORDS, SPACES), min_size=2, max_size=6), CASES)
def test_whatever_the_words_only_their_endings_change(uk, words, case):
    text = "".join(word + space for word, space in words).strip()
    for form in uk.inflect(text, {"Case": case}):
        # Cutting at runs of Cyrillic letters gives those at the odd places, and all else between.
        typed, written = (re.split("([А-яІіЇїЄє']+)", each) for each in (text, form.text))
        assert written[::2] == typed[::2]
        for old, new, after in zip(typed[1::2], written[1::2], typed[2::2], strict=True):
            assert shared_length(old, new) > 0
            # The stop at the very end may be a sentence's.
            if after.startswith(".") and after != ".":
                assert new == old
