"""Every way in which a lexicon reads each word of a list, as arrays to estimate weights from."""

from array import array
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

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
    loosely = str.maketrans({meant: typed for typed, meant in alternates.items()})
    stems = defaultdict(list)
    for index, word in enumerate(lexicon.words):
        stems[word.stem.translate(loosely)].append((index, word.number, word.stem))
    # By prefix, ending and class: the cells, with the true spelling of their endings.
    affixes: dict[str, dict[str, dict[int, list[tuple[int, str]]]]] = defaultdict(dict)
    for number, first in enumerate(first_cells(lexicon)[:-1].tolist()):
        for cell, (_, prefix, ending) in enumerate(lexicon.classes[number].inflections, first):
            classes = affixes[prefix].setdefault(ending.translate(loosely), {})
            classes.setdefault(number, []).append((cell, ending))

    found, likelihoods = array("q"), array("d")
    for prefix, endings in affixes.items():
        tails = {ending[at:] for ending in endings for at in range(len(ending))}
        for position, text in enumerate(texts):
            if not text.startswith(prefix):
                continue
            typed = text[len(prefix) :]
            loose = typed.translate(loosely) if loosely else typed
            first = len(loose)
            while first and loose[first - 1 :] in tails:
                first -= 1
            for cut in range(first, len(loose) + 1):
                if not (by_class := endings.get(loose[cut:])):
                    continue
                for index, number, stem in stems.get(loose[:cut], ()):
                    for cell, ending in by_class.get(number, ()):
                        form = stem + ending
                        if typed in (form, loose):
                            found.extend((position, index, cell))
                            share = 1 - _TYPED_LOOSELY if typed == form else _TYPED_LOOSELY
                            likelihoods.append(1.0 if form == loose else share)
    columns = np.array(found, np.intp).reshape(-1, 3)
    order = np.argsort(columns[:, 0], kind="stable")
    return Readings(*(columns[order, n] for n in range(3)), np.array(likelihoods)[order])  # type: ignore[call-arg]
