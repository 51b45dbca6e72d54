"""Every way in which a lexicon reads each word of a list, as arrays to estimate weights from."""

import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from slovoform.lexicon.paradigms import Lexicon

Indices = NDArray[np.intp]
Numbers = NDArray[np.float64]
_TYPED_LOOSELY = 0.7
"""How often a word with a letter such as ё is typed without it."""


class Readings(NamedTuple):
    """Parallel arrays, in the order of the list."""

    texts: Indices
    words: Indices
    cells: Indices
    """Inflections, numbered through all the classes in turn."""
    likelihoods: Numbers
    """Of the text, given that form."""


def first_cells(lexicon: Lexicon) -> Indices:
    return np.cumsum([0, *(len(paradigm.inflections) for paradigm in lexicon.classes)])


def readings_of(texts: Sequence[str], lexicon: Lexicon, alternates: Mapping[str, str]) -> Readings:
    """Cut each text in two, and join the stems and the endings so spelt by their classes."""
    loosely = str.maketrans({meant: typed for typed, meant in alternates.items()})
    stems = _Spellings([word.stem for word in lexicon.words], loosely)
    words_by_stem = _Index(stems.numbers)
    word_classes = np.array([word.number for word in lexicon.words], np.intp)
    inflections = [item for paradigm in lexicon.classes for item in paradigm.inflections]
    endings = _Spellings([item.ending for item in inflections], loosely)
    class_count = len(lexicon.classes)
    cell_classes = np.repeat(np.arange(class_count), np.diff(first_cells(lexicon)))
    prefixes = np.array([item.prefix for item in inflections])

    found: list[tuple[NDArray[Any], ...]] = [(np.zeros(0, np.intp),) * 3 + (np.zeros(0),)]
    for prefix in dict.fromkeys(prefixes.tolist()):
        own_cells = np.flatnonzero(prefixes == prefix)
        cells_by_key = _Index((endings.numbers * class_count + cell_classes)[own_cells])
        own_texts = np.flatnonzero([text.startswith(prefix) for text in texts])
        typed = [texts[place].removeprefix(prefix) for place in own_texts.tolist()]
        loose = _translated(typed, loosely)
        is_loose = np.array(list(map(str.__eq__, typed, loose)), bool)
        for places, stem_numbers, ending_numbers in reversed(list(_cuts(loose, stems, endings))):
            cuts, words = words_by_stem.matches(stem_numbers)
            keys = ending_numbers[cuts] * class_count + word_classes[words]
            rows, cells = cells_by_key.matches(keys)
            places, words, cells = places[cuts[rows]], words[rows], own_cells[cells]
            likelihoods = np.where(stems.changed[words] | endings.changed[cells], _TYPED_LOOSELY, 1)
            # A text with a letter such as ё must have it just where the form has.
            for row in np.flatnonzero(~is_loose[places]).tolist():
                form = lexicon.words[words[row]].stem + inflections[cells[row]].ending
                likelihoods[row] = 1 - _TYPED_LOOSELY if typed[places[row]] == form else 0
            columns = own_texts[places], words, cells, likelihoods
            found.append(tuple(column[likelihoods > 0] for column in columns))
    order = np.argsort(np.concatenate([columns[0] for columns in found]), kind="stable")
    return Readings(*(np.concatenate(column)[order] for column in zip(*found, strict=True)))


class _Spellings:
    """Stems or endings, numbered by how they are typed loosely."""

    def __init__(self, texts: Sequence[str], loosely: Mapping[int, str]) -> None:
        loose = _translated(texts, loosely)
        self.known = {text: number for number, text in enumerate(loose)}
        self.numbers = self.numbers_of(loose)
        self.changed = np.array(list(map(str.__ne__, texts, loose)), bool)

    def numbers_of(self, texts: Iterable[str]) -> Indices:
        """An unknown text gets -1."""
        return np.fromiter(map(self.known.get, texts, itertools.repeat(-1)), np.intp)


def _translated(texts: Sequence[str], table: Mapping[int, str]) -> Sequence[str]:
    """Few texts have any of the letters, and looking for those is much the quicker."""
    if not table:
        return texts
    has_any = re.compile("|".join(re.escape(chr(code)) for code in table)).search
    return [text.translate(table) if has_any(text) else text for text in texts]


def _cuts(
    texts: Sequence[str], stems: _Spellings, endings: _Spellings
) -> Iterator[tuple[Indices, Indices, Indices]]:
    """For each length of an ending from 0: the places of texts, their stems and their endings."""
    tails = {ending[at:] for ending in endings.known for at in range(len(ending) + 1)}
    places, ends, length = np.arange(len(texts)), [""] * len(texts), 0
    while texts:
        ending_numbers = endings.numbers_of(ends)
        ended = np.flatnonzero(ending_numbers >= 0)
        stem_numbers = stems.numbers_of([texts[at][: -length or None] for at in ended.tolist()])
        known = ended[stem_numbers >= 0]
        yield places[known], stem_numbers[stem_numbers >= 0], ending_numbers[known]
        length += 1
        ends = [text[-length:] for text in texts]
        goes_on = [end in tails and len(end) == length for end in ends]
        places = places[np.array(goes_on, bool)]
        texts, ends = (list(itertools.compress(each, goes_on)) for each in (texts, ends))


class _Index:
    """Finds many keys at once in an array of them."""

    def __init__(self, keys: Indices) -> None:
        self._order = np.argsort(keys, kind="stable")
        self._keys = keys[self._order]

    def matches(self, wanted: Indices) -> tuple[Indices, Indices]:
        """The places of all the equal pairs, in the order of `wanted` and then of the keys."""
        ends = np.searchsorted(self._keys, wanted, "right")
        counts = ends - np.searchsorted(self._keys, wanted)
        rows = np.repeat(np.arange(len(wanted)), counts)
        return rows, self._order[np.arange(len(rows)) + (ends - np.cumsum(counts))[rows]]
