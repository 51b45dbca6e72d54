"""Transducers over whole sentences, as kaldifst and sherpa-onnx run them. Other text passes."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.conventions import Conventions
from slovoform.export.orthography import Orthography
from slovoform.export.transducers import Exporter, without_brackets
from slovoform.features import TAG
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind

_WORD_WEIGHT, _UNKNOWN_WEIGHT = 50.0, 1000.0
"""The first makes one known word beat its parts."""
_CUT = FIRST_SYMBOL - 1
_LAST_IN_TWO_BYTES = 0x7FF
_PUNCTUATION = ',;:!?/()[]{}"'
"""An imported alphabet may have these, and they still end a word."""


def lemmatize(exporter: Exporter) -> Fst:
    words = exporter.analyzer(lambda _: "")
    if " " in exporter.conventions.alphabet:
        # The lemma of an entry of several words may be that of its first word alone.
        unspaced = automata.any_of(map(ord, exporter.orthography.characters - {" "}))
        words = automata.compose(unspaced, words)
    return _word_by_word(exporter, words)


def segment(exporter: Exporter) -> Fst:
    """Puts a hyphen between the morphemes of each word whose best reading has any."""
    cuts = exporter.labels.of_kind(Kind.MORPHEME)
    orthography = Orthography(exporter.conventions, [_CUT])

    def marked(pair: Pair) -> list[Pair]:
        return automata.kept([pair[0], *[_CUT] * (pair[1] in cuts)])

    words = automata.union(
        automata.compose(orthography.typed(casing), automata.rewritten(fst, marked))
        for casing, fst in exporter.parts
    ).project("input")
    letter = automata.one_of(map(ord, orthography.characters))
    dropped = automata.looping([(_CUT, EPSILON)])
    hyphen = automata.path([(_CUT, ord("-"))]) + dropped
    tidy = automata.minimal(dropped + letter + (hyphen.ques + letter).star + dropped)
    return _word_by_word(exporter, automata.relabelled(words @ tidy, {_CUT: EPSILON}, {}))


def inflect(exporter: Exporter) -> Fst:
    """Fills slots such as `{гривня:Case=Gen|Number=Plur}`, with any features in any order."""
    words = automata.union([exporter.printed(), exporter.printed(by_base=True)])
    asking = automata.any_of(map(ord, exporter.orthography.characters))
    done = asking.add_state()
    asking.set_final(0, automata.NEVER).set_final(done)
    for label, tag in exporter.tags.items():
        ready, named = asking.add_state(), asking.add_state()
        automata.add_arc(asking, 0, (label, ord(":")), ready)
        automata.add_arc(asking, named, (EPSILON, ord(";" if TAG in tag else "|")), ready)
        automata.add_arc(asking, named, (EPSILON, EPSILON), done)
        for item in _items(tag):
            state = ready
            for code in automata.codes(item[:-1]):
                automata.add_arc(asking, state, (EPSILON, code), state := asking.add_state())
            automata.add_arc(asking, state, (EPSILON, ord(item[-1])), named)
    texts = "".join(item for tag in exporter.tags.values() for item in _items(tag))
    filled = exporter.finished(automata.compose(words, asking).invert(), also=texts + ":;|")
    opening, closing = (automata.path(automata.deleted(brace)) for brace in (b"{", b"}"))
    other = automata.one_of(byte for byte in range(1, 256) if byte not in b"{")
    unfilled = automata.path(automata.kept(b"{"), _UNKNOWN_WEIGHT)
    return automata.union([other, unfilled, opening + filled + closing]).closure().arcsort("ilabel")


def _items(tag: Mapping[str, str]) -> list[str]:
    if TAG in tag:
        return tag[TAG].split(";")
    items = [f"{name}={value}" for name, value in tag.items()]
    return list(dict.fromkeys([*items, *map(without_brackets, items)]))


def _word_by_word(exporter: Exporter, known: Fst) -> Fst:
    return in_sentences(
        exporter.finished(known), exporter.conventions, exporter.orthography.characters
    )


def in_sentences(known: Fst, conventions: Conventions, own: set[str]) -> Fst:
    """Apply a transducer over bytes to each word that it knows. `own` are its words' characters.

    A word is a run of letters and digits, which an apostrophe inside it does not break.
    """
    breaking = {" ", conventions.joiner, *_PUNCTUATION}
    inner = {c for c in own if not c.isalpha() and conventions.folds.get(c, c) not in breaking}
    letters = {
        character
        for character in (*own, *map(chr, range(1, _LAST_IN_TWO_BYTES + 1)))
        if unicodedata.category(character)[0] in "LMN"
    }
    letter, apostrophe = _any_in(letters), _any_in(inner - letters)
    follower = automata.one_of(range(0x80, 0xC0))
    anything = automata.one_of(range(1, 0x80)) | automata.union(
        automata.one_of(range(first, last)) + follower**count
        for first, last, count in ((0xC0, 0xE0, 1), (0xE0, 0xF0, 2), (0xF0, 0x100, 3))
    )
    other = automata.minimal(automata.difference(anything, letter))
    unknown = automata.minimal(letter.plus + (apostrophe + letter.plus).star)
    gap = automata.minimal(automata.difference(other.plus, apostrophe))
    word = automata.union([known, unknown + automata.path(weight=_UNKNOWN_WEIGHT)])
    word += automata.path(weight=_WORD_WEIGHT)
    return _separated(other.star, word, gap).arcsort("ilabel")


def _separated(edge: Fst, word: Fst, gap: Fst) -> Fst:
    """`edge (word (gap word)* edge)?`, with only one copy of the large `word`."""
    again, done = FIRST_SYMBOL, FIRST_SYMBOL + 1
    step = word + (gap + automata.one_of([again]) | edge + automata.one_of([done]))
    order = automata.any_of([*range(1, 256), again]) + automata.one_of([done])
    marks = dict.fromkeys([again, done], EPSILON)
    return edge + automata.relabelled(automata.compose(step.plus, order), marks, marks).ques


def _any_in(characters: Iterable[str]) -> Fst:
    paths = ((automata.kept(character.encode()), 0.0) for character in sorted(characters))
    return automata.minimal(automata.trie(paths))


RULES: dict[str, Callable[[Exporter], Fst]] = {
    "lemmatize": lemmatize,
    "segment": segment,
    "inflect": inflect,
}
