"""The ways of calling the tokeniser and the splitter agree with each other."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slovoform.text.tokenizer import stops
from slovoform.text.tokenizer.pieces import Piece, pieces
from slovoform.text.tokenizer.tokens import Tokenizer, is_word, lines, tokens_of

PARTS = [
    *"аЯz_3٣²  \n\r\t\x1c\x85.,:/!…-‑'’ʼ«»()+@\u0301\xad\u200d\ufe0f😀🏽字",
    *["www.", "https://", "3,14", "a@b.ua"],
]
TEXTS = st.lists(st.sampled_from(PARTS), max_size=20).map("".join) | st.text(max_size=20)
TOKENIZER = Tokenizer()


@given(TEXTS)
def test_strings_and_spans_are_the_same_tokens(text):
    tokenized = TOKENIZER.tokenize(text)
    spans = tokens_of(text)
    assert tokenized.tokens == [span.text for span in spans]
    assert tokenized.gaps == [span.after for span in spans]
    assert tokenized.with_tokens(tokenized.tokens) == text


@given(TEXTS)
def test_pieces_give_the_lines_of_the_whole_text(text):
    blocks = io.StringIO(text, newline="")
    in_pieces = [line for piece in pieces(blocks) for line in lines(piece)]
    assert in_pieces == list(lines(Piece(text, 0)))


@pytest.mark.parametrize(
    ("tokenizer", "text", "tokens"),
    [
        (Tokenizer(), "м'ясо, будь-який 3,14 a@b.ua...", "м'ясо , будь-який 3,14 a@b.ua ..."),
        (Tokenizer(fine=True), "3,14 a@b.ua www.a.ua", "3 , 14 a @ b . ua www.a.ua"),
        (Tokenizer(mark=r"\+(?=[^\W\d])"), "рук+а +око 2+2", "рук+а +око 2 + 2"),
    ],
)
def test_tokens(tokenizer, text, tokens):
    assert tokenizer.tokenize(text).tokens == tokens.split()


def test_a_word_has_a_letter_or_a_digit():
    assert list(filter(is_word, ["кіт", "5", "+око", "+", "...", "😀"])) == ["кіт", "5", "+око"]


@pytest.mark.parametrize(
    ("is_end", "first_tokens"),
    [
        (stops.at_any_stop, "Прийшов Франко Києва Так Ні"),
        (stops.unless_after_initial, "Прийшов Києва Так Ні"),
        (stops.only_if_plain, "Прийшов Так Ні"),
    ],
)
def test_sentences_with_no_grammar(is_end, first_tokens):
    text = TOKENIZER.tokenize("Прийшов І. Франко з м. Києва. Так, т. зв. гість\nНі.")
    *starts, end = stops.boundaries(text.tokens, text.gaps, is_end)
    assert [text.tokens[start] for start in starts] == first_tokens.split()
    assert end == len(text.tokens)


@pytest.mark.parametrize(
    ("rest", "is_last"), [(".", True), (".»)\nДалі", True), (". Далі", False), ("...", False)]
)
def test_a_dot_that_ends_its_line(rest, is_last):
    text = TOKENIZER.tokenize(rest)
    assert stops.ends_its_line(text.tokens, text.gaps) == is_last
