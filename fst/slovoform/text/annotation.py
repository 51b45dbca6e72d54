"""Give the tokens of running text, or of CoNLL-U, their lemmas and tags."""

import functools
import json
from collections.abc import Iterator, Mapping, Sequence

from slovoform import features as feature_sets
from slovoform.features import TAG, Features
from slovoform.io.treebanks import Sentence, Token
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.text import tokenising
from slovoform.text.tokenising import Piece, Span

_OTHER_POS, _OTHER_VALUE = 12.0, 5.0
_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n"}
_REMEMBERED_WORDS = 1 << 16


def best_reading(
    readings: Sequence[Reading], pos: str | None, features: Mapping[str, str]
) -> Reading | None:
    """A tagger's part of speech and features count against the readings that contradict them."""

    def cost(reading: Reading) -> float:
        own = reading.features
        clashes = sum(
            name in own and own[name] not in values.split(",") for name, values in features.items()
        )
        return (
            reading.weight + _OTHER_POS * (pos not in (None, reading.pos)) + _OTHER_VALUE * clashes
        )

    return min(readings, key=cost, default=None)


class Annotator:
    def __init__(self, morphology: Lookup, overwrite: bool = False) -> None:
        self._morphology, self._overwrite = morphology, overwrite
        self._readings = functools.lru_cache(_REMEMBERED_WORDS)(
            lambda word: morphology.analyze_many([word])[0]
        )

    def __reduce__(self) -> tuple[type["Annotator"], tuple[Lookup, bool]]:
        return Annotator, (self._morphology, self._overwrite)

    def of_text(self, piece: Piece) -> Iterator[Sentence]:
        for index, spans in enumerate(tokenising.sentences(piece, self._is_abbreviation)):
            before = "" if index else piece.text[: spans[0].start - piece.start]
            text = "".join(span.text + " " * bool(span.after) for span in spans).rstrip(" ")
            tokens = [
                Token(str(number), span.text, misc=_misc(span, "" if number > 1 else before))
                for number, span in enumerate(spans, 1)
            ]
            yield self.filled(Sentence([f"# text = {text}"], tokens))

    def filled(self, sentence: Sentence) -> Sentence:
        tokens = [self._filled(token) if token.is_word else token for token in sentence.tokens]
        return Sentence(sentence.comments, tokens)

    def _filled(self, token: Token) -> Token:
        given = {} if token.feats == "_" else token.features
        pos = None if token.upos == "_" else token.upos
        best = best_reading(self._readings(token.form), pos, given)
        features = best.features if best else Features()
        ours = {
            "lemma": best.lemma if best else token.form,
            "upos": best.pos if best else "X",
            "xpos" if TAG in features else "feats": feature_sets.spell(features) or "_",
        }
        if best and pos not in (None, best.pos):
            ours = {"lemma": best.lemma}
        empty = {name: text for name, text in ours.items() if getattr(token, name) == "_"}
        return token._replace(**empty | ({"lemma": ours["lemma"]} if self._overwrite else {}))

    def _is_abbreviation(self, word: str) -> bool:
        best = next(iter(self._readings(word)), None)
        is_initial = len(word) == 1 and word.isupper()
        return is_initial or (word.islower() and best is not None and "Abbr" in best.features)


def _misc(span: Span, before: str) -> str:
    items = {
        "SpaceAfter": "No" * (not span.after),
        "SpacesAfter": _escaped(span.after) * (span.after != " "),
        "SpacesBefore": _escaped(before),
        "TokenRange": f"{span.start}:{span.start + len(span.text)}",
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
