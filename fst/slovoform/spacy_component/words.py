"""Group spaCy's tokens into the words and sentences that the tagger reads."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from spacy.tokens import Doc, Token

from slovoform.morphology import Morphology
from slovoform.text.tokenizer.sentence_ends import Splitter
from slovoform.text.tokenizer.tokens import Span

_HYPHENS = ("-", "\N{HYPHEN}", "\N{NON-BREAKING HYPHEN}")


class SpacyWord(NamedTuple):
    """The tokens of one word. spaCy cuts a word at its hyphens, so "mother-in-law" has five."""

    tokens: list[Token]

    @property
    def text(self) -> str:
        """The word as it is written."""
        return "".join(token.text for token in self.tokens)

    @property
    def parts(self) -> list[Token]:
        """The tokens between the hyphens."""
        return self.tokens[::2]

    @property
    def hyphens(self) -> list[Token]:
        """The tokens between the parts."""
        return self.tokens[1::2]

    @property
    def is_hyphenated(self) -> bool:
        return len(self.tokens) > 1


def sentences_of(doc: Doc, morphology: Morphology) -> Iterator[list[SpacyWord]]:
    """Yield the words of each sentence. If no earlier component has marked sentences, find them."""
    if doc.has_annotation("SENT_START"):
        for sentence in doc.sents:
            if words := _words_of(sentence):
                yield words
        return
    words = _words_of(doc)
    # A span's start is the index of its word here, which leads from the span back to the word.
    spans = [
        Span(word.text, index, _space_after(word.tokens[-1])) for index, word in enumerate(words)
    ]
    for sentence_spans in Splitter(morphology).split(spans):
        yield [words[span.start] for span in sentence_spans]


def _words_of(tokens: Iterable[Token]) -> list[SpacyWord]:
    """Group tokens by word, and leave out those of white space."""
    words: list[SpacyWord] = []
    for token in tokens:
        if token.is_space:
            continue
        if _continues_after_hyphen(words, token):
            hyphen = words.pop()
            words[-1].tokens.extend([*hyphen.tokens, token])
        else:
            words.append(SpacyWord([token]))
    return words


def _continues_after_hyphen(words: list[SpacyWord], token: Token) -> bool:
    """Tell whether the last of the words is a hyphen that joins a token to the word before it."""
    if len(words) < 2:
        return False
    hyphen = words[-1].tokens[0]
    if hyphen.text not in _HYPHENS:
        return False
    head = words[-2].tokens[-1]
    are_adjacent = head.i + 2 == token.i
    if not are_adjacent or head.whitespace_ or hyphen.whitespace_:
        return False
    return head.text[0].isalpha() and token.text[0].isalpha()


def _space_after(token: Token) -> str:
    """Return a space if any white space follows a token. spaCy may keep that as a token."""
    is_last = token.i + 1 == len(token.doc)
    if not is_last and token.nbor().is_space:
        return " "
    return token.whitespace_
