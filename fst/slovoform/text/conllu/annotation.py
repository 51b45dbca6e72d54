"""Give the tokens of running text, or of CoNLL-U, their lemmas and tags."""

import functools
import json
from collections.abc import Iterator

from slovoform import features as feature_sets
from slovoform.features import POS, TAG
from slovoform.io.treebanks import Sentence, Token
from slovoform.lookup.walker.tables import MAX_WORD
from slovoform.readings import Reading
from slovoform.text.conllu import features_table as conllu_table
from slovoform.text.conllu import relations
from slovoform.text.conllu.features_table import Word
from slovoform.text.tagger import choosing
from slovoform.text.tagger.choosing import Tagging, best_reading
from slovoform.text.tagger.tagging import LEMMA, Known
from slovoform.text.tokenizer.sentence_ends import Splitter
from slovoform.text.tokenizer.tokens import Piece, Span
from slovoform.text.tokenizer.wrapping import Unwrapper

__all__ = ["Annotator", "as_json", "best_reading"]

_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n"}
_AKIN = ({"NOUN", "PROPN"}, {"VERB", "AUX"}, {"PRON", "DET", "ADJ", "NUM", "NOUN"})
"""Parts of speech that inflect alike, and between which treebanks draw the line differently."""


class Annotator:
    def __init__(
        self,
        morphology: Tagging,
        overwrite: bool = False,
        context: bool = True,
        flat_tree: bool = False,
        wrapped: bool | None = None,
    ) -> None:
        self._morphology, self._overwrite = morphology, overwrite
        self._context, self._flat_tree = context, flat_tree
        self._splitter = Splitter(morphology)
        self._wrapped = wrapped
        readings = functools.lru_cache(1 << 12)(lambda word: morphology.analyze_many([word])[0])
        self._unwrapper = Unwrapper(readings, wrapped)
        self._table = conllu_table.of_archive(morphology.archive)

    def __reduce__(self) -> tuple[type["Annotator"], tuple[object, ...]]:
        options = self._overwrite, self._context, self._flat_tree, self._wrapped
        return Annotator, (self._morphology, *options)

    def of_text(self, piece: Piece) -> Iterator[Sentence]:
        lines = self._unwrapper.lines(piece)
        for index, spans in enumerate(own for line in lines for own in self._splitter.split(line)):
            before = "" if index else piece.text[: spans[0].start - piece.start]
            text = "".join(span.text + " " * bool(span.after) for span in spans).rstrip(" ")
            forms = [span.text for span in spans]
            chosen = choosing.choose(self._morphology, forms, [{}] * len(forms), self._context)
            words = list(map(_word, forms, chosen))
            tokens = []
            for at, (span, word) in enumerate(zip(spans, words, strict=True)):
                features, dropped = self._table.written(words, at)
                misc = _misc(span, piece, "" if at else before) + f"|{dropped}" * bool(dropped)
                xpos, feats = _columns(features)
                tokens.append(
                    Token(str(at + 1), span.text, word.lemma, word.pos, xpos, feats, misc=misc)
                )
            yield self._finished([f"# text = {text}"], tokens)

    def filled(self, sentence: Sentence) -> Sentence:
        tokens = list(sentence.tokens)
        parts = relations.parts_of_words(tokens)
        forms = ["".join(tokens[at].form for at in places) for places in parts]
        known = [self._known(tokens[places[0]]) for places in parts]
        chosen = choosing.choose(self._morphology, forms, known, self._context)
        words = list(map(self._fitted, map(_word, forms, chosen), known))
        external = relations.external_pos(tokens)
        for index, (first, *later) in enumerate(parts):
            features, _ = self._table.written(words, index)
            acts_as = external.get(tokens[first].id)
            if acts_as and self._table.keeps(words[index].pos, "ExtPos", acts_as):
                features = {**features, "ExtPos": acts_as}
            if later and TAG not in features:
                features = {**features, "Typo": "Yes"}
            tokens[first] = self._filled(tokens[first], words[index], features)
            for at in later:
                if tokens[at].upos == "_":
                    tokens[at] = tokens[at]._replace(upos="X")
        return self._finished(sentence.comments, tokens)

    def _known(self, token: Token) -> Known:
        known = dict(token.features)
        if pos := (token.upos if token.upos != "_" else self._pos_by_relation(token)):
            known[POS] = pos
        if token.lemma != "_" and not self._overwrite and len(token.lemma) <= MAX_WORD:
            known[LEMMA] = token.lemma
        return known

    def _pos_by_relation(self, token: Token) -> str:
        """Only a grammar with a table is known to use the tags of Universal Dependencies."""
        return relations.allowed_pos(token) if self._table else ""

    def _fitted(self, word: Word, known: Known) -> Word:
        """A reading of another part of speech than the file's lends features only to its kin."""
        allowed = known.get(POS, word.pos).split(",")
        lemma = known.get(LEMMA, word.lemma)
        if word.pos in allowed:
            return word._replace(lemma=lemma)
        kin = [pos for pos in allowed if any({pos, word.pos} <= group for group in _AKIN)]
        features = word.features if kin and self._table else feature_sets.Features()
        return Word(lemma, (kin or allowed)[0], features)

    def _filled(self, token: Token, word: Word, features: Known) -> Token:
        xpos, feats = _columns(features)
        ours = {"lemma": word.lemma, "upos": word.pos, "xpos": xpos, "feats": feats}
        empty = {name: text for name, text in ours.items() if getattr(token, name) == "_"}
        return token._replace(**empty | ({"lemma": word.lemma} if self._overwrite else {}))

    def _finished(self, comments: list[str], tokens: list[Token]) -> Sentence:
        return Sentence(comments, relations.flat_tree(tokens) if self._flat_tree else tokens)


def _word(form: str, reading: Reading | None) -> Word:
    if reading is None:
        return Word(form, "X", feature_sets.Features())
    return Word(reading.lemma, reading.pos, reading.features)


def _columns(features: Known) -> tuple[str, str]:
    """XPOS and FEATS. An imported grammar's whole tag is no list of features."""
    is_spelt = isinstance(features, feature_sets.Features)
    text = (str(features) if is_spelt else feature_sets.spell(features)) or "_"
    return (text, "_") if TAG in features else ("_", text)


def _misc(span: Span, piece: Piece, before: str) -> str:
    start, end = piece.range_of(span)
    items = {
        "SpaceAfter": "No" * (not span.after),
        "SpacesAfter": _escaped(span.after) * (span.after != " "),
        "SpacesBefore": _escaped(before),
        "TokenRange": f"{start}:{end}",
        "Written": span.written
        and "".join(_escaped(c) if c.isspace() else c for c in span.written),
    }
    return "|".join([f"{name}={value}" for name, value in items.items() if value])


def _escaped(spaces: str) -> str:
    return "".join([_ESCAPES.get(space) or f"\\u{ord(space):04X}" for space in spaces])


def as_json(sentence: Sentence) -> str:
    """One line, with the comments, and each token's filled columns and offsets."""
    notes = (line.lstrip("# ").partition(" = ") for line in sentence.comments)
    tokens = []
    for token in sentence.tokens:
        fields: dict[str, object] = {
            name: text for name, text in token._asdict().items() if text != "_" or name == "form"
        }
        fields["feats"], misc = token.features, token.notes
        start, _, end = misc.get("TokenRange", "").partition(":")
        if start.isdecimal() and end.isdecimal():
            fields |= {"start": int(start), "end": int(end)}
        tokens.append(fields | {"misc": misc})
    record = {name: value for name, _, value in notes} | {"tokens": tokens}
    return json.dumps(record, ensure_ascii=False) + "\n"
