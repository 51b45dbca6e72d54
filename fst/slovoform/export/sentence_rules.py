"""Transducers over whole sentences, as kaldifst and sherpa-onnx run them.

Their labels are the bytes of UTF-8. Text that a rule has nothing to say about passes unchanged.
"""

import unicodedata
from collections.abc import Callable, Iterable, Mapping

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.conventions import Conventions
from slovoform.export.orthography import Orthography
from slovoform.export.transducers import Exporter, without_brackets
from slovoform.features import TAG
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind

_WORD_WEIGHT = 50.0
"""For each word, so that one known word beats its known parts."""
_UNKNOWN_WEIGHT = 1000.0
"""For a word or a slot that is left as it is. Any reading has a lower weight."""

_MORPHEME_BOUNDARY = FIRST_SYMBOL - 1
"""A label that is neither a letter nor a symbol of the archive."""
_PUNCTUATION = ',;:!?/()[]{}"'
"""An imported alphabet may have these, and they still end a word."""
_WORD_CATEGORIES = ("L", "M", "N")
"""Unicode's letters, marks and numbers."""
_ALPHABETIC_SCRIPTS = range(1, 0x800)
"""The code points of one or two bytes, which include Latin, Greek, Cyrillic, Hebrew and Arabic."""

_ALL_BYTES = range(1, 0x100)
_ASCII_BYTES = range(1, 0x80)
_CONTINUATION_BYTES = range(0x80, 0xC0)
_LEADING_BYTES = {1: range(0xC0, 0xE0), 2: range(0xE0, 0xF0), 3: range(0xF0, 0x100)}
"""The first bytes of UTF-8 characters, by the number of bytes that follow them."""


def lemmatize(exporter: Exporter) -> Fst:
    """Build the rule that replaces each known word by its lemma."""
    words = exporter.analyzer(spell_tag=lambda _: "")
    if " " in exporter.conventions.alphabet:
        # The lemma of an entry of several words may be that of its first word alone.
        single_word = automata.any_of(map(ord, exporter.orthography.characters - {" "}))
        words = automata.compose(single_word, words)
    return _word_by_word(exporter, words)


def segment(exporter: Exporter) -> Fst:
    """Build the rule that puts a hyphen between the morphemes of each word's best reading."""
    morphemes = exporter.labels.of_kind(Kind.MORPHEME)
    orthography = Orthography(exporter.conventions, [_MORPHEME_BOUNDARY])

    def with_boundary(pair: Pair) -> list[Pair]:
        """Keep an arc's written letter, and mark the place if the arc names a morpheme."""
        written, symbol = pair
        if symbol in morphemes:
            return automata.kept([written, _MORPHEME_BOUNDARY])
        return automata.kept([written])

    marked_words = automata.union(
        automata.compose(orthography.typed(casing), automata.rewritten(fst, with_boundary))
        for casing, fst in exporter.parts
    ).project("input")
    hyphenated = marked_words @ _boundaries_to_hyphens(orthography.characters)
    words = automata.relabelled(hyphenated, {_MORPHEME_BOUNDARY: EPSILON}, {})
    return _word_by_word(exporter, words)


def _boundaries_to_hyphens(characters: set[str]) -> Fst:
    """Write one hyphen for each run of boundaries between letters, and drop those at the edges."""
    letter = automata.one_of(map(ord, characters))
    dropped = automata.looping([(_MORPHEME_BOUNDARY, EPSILON)])
    hyphen = automata.path([(_MORPHEME_BOUNDARY, ord("-"))]) + dropped
    return automata.minimal(dropped + letter + (hyphen.ques + letter).star + dropped)


def inflect(exporter: Exporter) -> Fst:
    """Build the rule that fills slots such as `{cat:Number=Plur}`, which gives `cats`.

    A slot may name any of the form's features, in any order.
    """
    words = automata.union([exporter.printed(), exporter.printed(by_base=True)])
    slot_to_word = automata.compose(words, _tags_to_requests(exporter)).invert()
    item_characters = "".join(item for tag in exporter.tags.values() for item in _items(tag))
    filled = exporter.finished(slot_to_word, also=item_characters + ":;|")
    slot = automata.path(automata.deleted(b"{")) + filled + automata.path(automata.deleted(b"}"))
    other_byte = automata.one_of(byte for byte in _ALL_BYTES if byte != ord("{"))
    unfilled = automata.path(automata.kept(b"{"), _UNKNOWN_WEIGHT)
    return automata.union([other_byte, unfilled, slot]).closure().arcsort("ilabel")


def _tags_to_requests(exporter: Exporter) -> Fst:
    """Map a lemma and a tag's label to every content of a slot that asks for that form."""
    fst = automata.any_of(map(ord, exporter.orthography.characters))
    in_lemma = fst.start()
    done = fst.add_state()
    fst.set_final(in_lemma, automata.NEVER)
    fst.set_final(done)
    for label, tag in exporter.tags.items():
        before_item = fst.add_state()
        after_item = fst.add_state()
        separator = ";" if TAG in tag else "|"
        automata.add_arc(fst, in_lemma, (label, ord(":")), before_item)
        automata.add_arc(fst, after_item, (EPSILON, ord(separator)), before_item)
        automata.add_arc(fst, after_item, (EPSILON, EPSILON), done)
        for item in _items(tag):
            _add_output(fst, before_item, item, after_item)
    return fst


def _add_output(fst: Fst, source: int, text: str, target: int) -> None:
    """Join two states by a chain of arcs that writes a text and reads nothing."""
    for code in automata.codes(text[:-1]):
        state = fst.add_state()
        automata.add_arc(fst, source, (EPSILON, code), state)
        source = state
    automata.add_arc(fst, source, (EPSILON, ord(text[-1])), target)


def _items(tag: Mapping[str, str]) -> list[str]:
    """The items by which a slot may ask for a tag: `Case=Gen`, or UniMorph's `GEN`."""
    if TAG in tag:
        return tag[TAG].split(";")
    items = [f"{name}={value}" for name, value in tag.items()]
    return list(dict.fromkeys([*items, *map(without_brackets, items)]))


def _word_by_word(exporter: Exporter, words: Fst) -> Fst:
    """Make a sentence rule of a transducer over the code points of one word."""
    known = exporter.finished(words)
    return in_sentences(known, exporter.conventions, exporter.orthography.characters)


def in_sentences(known: Fst, conventions: Conventions, own: set[str]) -> Fst:
    """Apply a transducer to each word of a text that it knows, and copy the rest.

    A word is a run of letters and digits. A connector, which is any other character of the
    grammar's alphabet such as an apostrophe, does not break it.

    Args:
        known: A transducer over the bytes of one word.
        own: The characters that the grammar's words may be typed with.
    """
    letters = _word_characters(own)
    letter = _one_character_of(letters)
    connector = _one_character_of(_connectors(own, conventions) - letters)
    other = automata.minimal(automata.difference(_any_character(), letter))
    any_word = automata.minimal(letter.plus + (connector + letter.plus).star)
    gap = automata.minimal(automata.difference(other.plus, connector))
    word = automata.union([known, any_word + automata.path(weight=_UNKNOWN_WEIGHT)])
    word += automata.path(weight=_WORD_WEIGHT)
    return _separated(other.star, word, gap).arcsort("ilabel")


def _word_characters(own: set[str]) -> set[str]:
    """The letters, marks and digits of the grammar and of the common scripts."""
    candidates = own.union(map(chr, _ALPHABETIC_SCRIPTS))
    return {
        character
        for character in candidates
        if unicodedata.category(character).startswith(_WORD_CATEGORIES)
    }


def _connectors(own: set[str], conventions: Conventions) -> set[str]:
    """The grammar's characters that are not letters, and do not end a word either."""
    word_breaks = {" ", conventions.joiner, *_PUNCTUATION}
    connectors = set()
    for character in own:
        meant = conventions.folds.get(character, character)
        if not character.isalpha() and meant not in word_breaks:
            connectors.add(character)
    return connectors


def _any_character() -> Fst:
    """Accept the bytes of any one character."""
    continuation = automata.one_of(_CONTINUATION_BYTES)
    longer = automata.union(
        automata.one_of(leading) + continuation**count for count, leading in _LEADING_BYTES.items()
    )
    return automata.one_of(_ASCII_BYTES) | longer


def _one_character_of(characters: Iterable[str]) -> Fst:
    """Accept the bytes of any one of these characters."""
    paths = ((automata.kept(character.encode()), 0.0) for character in sorted(characters))
    return automata.minimal(automata.trie(paths))


def _separated(edge: Fst, word: Fst, gap: Fst) -> Fst:
    """Build `edge (word (gap word)* edge)?` with only one copy of the large `word`.

    Each word is followed by a gap or by the edge, and a temporary mark says which. A filter then
    lets the edge come only last.
    """
    after_gap = FIRST_SYMBOL
    after_edge = FIRST_SYMBOL + 1
    marked_gap = gap + automata.one_of([after_gap])
    marked_edge = edge + automata.one_of([after_edge])
    words = (word + (marked_gap | marked_edge)).plus
    edge_last = automata.any_of([*_ALL_BYTES, after_gap]) + automata.one_of([after_edge])
    no_marks = {after_gap: EPSILON, after_edge: EPSILON}
    return edge + automata.relabelled(automata.compose(words, edge_last), no_marks, no_marks).ques


RULES: dict[str, Callable[[Exporter], Fst]] = {
    "lemmatize": lemmatize,
    "segment": segment,
    "inflect": inflect,
}
