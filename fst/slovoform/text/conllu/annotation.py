"""Give the tokens of running text, or of CoNLL-U, their lemmas and tags."""

import functools
import json
from collections.abc import Iterator, Mapping, Sequence

from slovoform.features import POS, TAG, Features
from slovoform.io.treebanks import Sentence, Token
from slovoform.lookup.walker.tables import MAX_WORD
from slovoform.readings import Reading
from slovoform.text.conllu import relations
from slovoform.text.conllu.features_table import TaggedWord, table_of
from slovoform.text.conllu.misc_column import misc_of
from slovoform.text.tagger import choosing
from slovoform.text.tagger.choosing import Tagging
from slovoform.text.tagger.tagging import LEMMA, Known
from slovoform.text.tokenizer.pieces import Piece
from slovoform.text.tokenizer.sentence_ends import Splitter
from slovoform.text.tokenizer.tokens import Span
from slovoform.text.tokenizer.wrapping import Unwrapper

_EMPTY = "_"
"""What CoNLL-U has in a column that says nothing."""
_RELATED_POS = ({"NOUN", "PROPN"}, {"VERB", "AUX"}, {"PRON", "DET", "ADJ", "NUM", "NOUN"})
"""Parts of speech that inflect alike, and between which treebanks draw the line differently."""
_CACHED_WORDS = 1 << 12
"""Joining wrapped lines asks about the same few words at the ends of lines again and again."""


class Annotator:
    """Turns plain text into annotated sentences, and fills in sentences that come as CoNLL-U."""

    def __init__(
        self,
        morphology: Tagging,
        overwrite: bool = False,
        context: bool = True,
        flat_tree: bool = False,
        wrapped: bool | None = None,
    ) -> None:
        """Set the annotator up.

        Args:
            overwrite: Whether to replace the lemmas that CoNLL-U has already.
            context: Whether to choose readings by their neighbours.
            flat_tree: Whether to give a placeholder tree to a sentence that has none.
            wrapped: Whether the lines of plain text end at a margin. None is to detect that.
        """
        self._morphology = morphology
        self._overwrite = overwrite
        self._context = context
        self._flat_tree = flat_tree
        self._wrapped = wrapped

        @functools.lru_cache(_CACHED_WORDS)
        def readings_of(word: str) -> list[Reading]:
            return morphology.analyze_many([word])[0]

        self._splitter = Splitter(morphology)
        self._unwrapper = Unwrapper(readings_of, wrapped)
        self._table = table_of(morphology.archive)

    def __reduce__(self) -> tuple[type["Annotator"], tuple[object, ...]]:
        """Pickle only the arguments, since a worker process builds its own caches."""
        options = (self._overwrite, self._context, self._flat_tree, self._wrapped)
        return Annotator, (self._morphology, *options)

    def of_text(self, piece: Piece) -> Iterator[Sentence]:
        """Split a piece of plain text into sentences, and annotate each."""
        is_first = True
        for line in self._unwrapper.lines(piece):
            for spans in self._splitter.split(line):
                # Any other white space is recorded with the token before it.
                spaces_before = piece.text[: spans[0].start - piece.start] if is_first else ""
                is_first = False
                tokens = self._tokens_of(spans, piece, spaces_before)
                yield self._sentence([f"# text = {_text_of(spans)}"], tokens)

    def filled(self, sentence: Sentence) -> Sentence:
        """Fill in the empty lemmas and tags of a sentence, in keeping with those that it has."""
        tokens = list(sentence.tokens)
        parts = relations.parts_of_words(tokens)
        forms = ["".join(tokens[index].form for index in indexes) for indexes in parts]
        known = [self._known_of(tokens[indexes[0]]) for indexes in parts]
        words = list(map(self._reconcile, self._choose(forms, known), known))
        external_pos = relations.external_pos(tokens)
        for number, (first, *later) in enumerate(parts):
            word = words[number]
            features = self._table.mapped(words, number).kept
            acts_as = external_pos.get(tokens[first].id)
            if acts_as and self._table.keeps(word.pos, "ExtPos", acts_as):
                features = Features(features, ExtPos=acts_as)
            # A word with a stray space is marked on its first part, and the others get only X.
            if later and TAG not in features:
                features = Features(features, Typo="Yes")
            tokens[first] = self._fill_token(tokens[first], word, features)
            for index in later:
                if tokens[index].upos == _EMPTY:
                    tokens[index] = tokens[index]._replace(upos="X")
        return self._sentence(sentence.comments, tokens)

    def _choose(self, forms: Sequence[str], known: Sequence[Known]) -> list[TaggedWord]:
        """Choose a lemma and tags for each word of a sentence."""
        chosen = choosing.choose(self._morphology, forms, known, self._context)
        return list(map(_tagged_word, forms, chosen))

    def _tokens_of(self, spans: Sequence[Span], piece: Piece, spaces_before: str) -> list[Token]:
        """Annotate the tokens of one sentence of plain text."""
        forms = [span.text for span in spans]
        words = self._choose(forms, known=[{}] * len(forms))
        tokens = []
        for index, (span, word) in enumerate(zip(spans, words, strict=True)):
            kept, dropped = self._table.mapped(words, index)
            xpos, feats = _xpos_and_feats(kept)
            misc = misc_of(span, piece, spaces_before if index == 0 else "", dropped)
            token = Token(str(index + 1), span.text, word.lemma, word.pos, xpos, feats, misc=misc)
            tokens.append(token)
        return tokens

    def _known_of(self, token: Token) -> Known:
        """Gather what a token's columns say about its reading."""
        known = dict(token.features)
        if pos := self._allowed_pos(token):
            known[POS] = pos
        if token.lemma != _EMPTY and not self._overwrite and len(token.lemma) <= MAX_WORD:
            known[LEMMA] = token.lemma
        return known

    def _allowed_pos(self, token: Token) -> str:
        """List the parts of speech that a token's columns allow. Empty means any."""
        if token.upos != _EMPTY:
            return token.upos
        # Only a grammar with a table is known to use the tags of Universal Dependencies.
        return relations.allowed_pos(token) if self._table else ""

    def _reconcile(self, word: TaggedWord, known: Known) -> TaggedWord:
        """Give a word the lemma and part of speech that the file demands.

        If that changes its part of speech, it keeps its features only under a related one.
        """
        allowed = known.get(POS, word.pos).split(",")
        lemma = known.get(LEMMA, word.lemma)
        if word.pos in allowed:
            return word._replace(lemma=lemma)
        related = [pos for pos in allowed if _are_related(pos, word.pos)]
        if not related:
            return TaggedWord(lemma, allowed[0], Features())
        # With no table, nothing would drop the features that the new part of speech may not show.
        features = word.features if self._table else Features()
        return TaggedWord(lemma, related[0], features)

    def _fill_token(self, token: Token, word: TaggedWord, features: Features) -> Token:
        """Write a word's lemma and tags into those of a token's columns that are empty."""
        xpos, feats = _xpos_and_feats(features)
        return token._replace(
            lemma=word.lemma if self._overwrite else _given_or(token.lemma, word.lemma),
            upos=_given_or(token.upos, word.pos),
            xpos=_given_or(token.xpos, xpos),
            feats=_given_or(token.feats, feats),
        )

    def _sentence(self, comments: list[str], tokens: list[Token]) -> Sentence:
        """Make a sentence, with a flat tree if that was asked for."""
        if self._flat_tree:
            tokens = relations.flat_tree(tokens)
        return Sentence(comments, tokens)


def as_json(sentence: Sentence) -> str:
    """Write a sentence as a line of JSON: its comments, and each token's columns and offsets."""
    record: dict[str, object] = {}
    for comment in sentence.comments:
        name, _, value = comment.lstrip("# ").partition(" = ")
        record[name] = value
    record["tokens"] = [_token_as_json(token) for token in sentence.tokens]
    return json.dumps(record, ensure_ascii=False) + "\n"


def _token_as_json(token: Token) -> Mapping[str, object]:
    """Return a token's filled columns, with FEATS and MISC as mappings."""
    # A form may really be an underscore.
    fields: dict[str, object] = {
        name: text for name, text in token._asdict().items() if text != _EMPTY or name == "form"
    }
    fields["feats"] = token.features
    misc = token.notes
    start, _, end = misc.get("TokenRange", "").partition(":")
    if start.isdecimal() and end.isdecimal():
        fields["start"] = int(start)
        fields["end"] = int(end)
    fields["misc"] = misc
    return fields


def _tagged_word(form: str, reading: Reading | None) -> TaggedWord:
    """Take a word's lemma and tags from its reading. One with none is its own lemma, and X."""
    if reading is None:
        return TaggedWord(form, "X", Features())
    return TaggedWord(reading.lemma, reading.pos, reading.features)


def _text_of(spans: Sequence[Span]) -> str:
    """Spell a sentence on one line, with a single space wherever it has white space."""
    pieces = [f"{span.text} " if span.after else span.text for span in spans]
    return "".join(pieces).rstrip(" ")


def _xpos_and_feats(features: Features) -> tuple[str, str]:
    """Spell features as XPOS and FEATS. An imported grammar's whole tag goes to XPOS."""
    text = str(features) or _EMPTY
    if TAG in features:
        return text, _EMPTY
    return _EMPTY, text


def _are_related(pos: str, other_pos: str) -> bool:
    return any(pos in group and other_pos in group for group in _RELATED_POS)


def _given_or(given: str, found: str) -> str:
    """Return a column as the file gives it, unless it is empty."""
    return found if given == _EMPTY else given
