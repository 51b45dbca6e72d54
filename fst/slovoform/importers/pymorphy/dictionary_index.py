"""Look single words up in a pymorphy3 dictionary package, which takes seconds to read whole."""

import functools

import dawg

from slovoform.grammar import packages
from slovoform.importers.pymorphy.dictionary import (
    HEADWORD_CELL,
    RECORD,
    WORDS_FILE,
    SourceDictionary,
    SourceParadigms,
)


def entries(package: str, headword: str) -> SourceDictionary:
    """The part of the dictionary that has this headword."""
    index = _index_of(package)
    found = SourceDictionary(paradigms=[], stems=[])
    for number, cell in index.records(headword):
        if cell == HEADWORD_CELL:
            paradigm = index.paradigms.get(number)
            found.paradigms.append(paradigm)
            found.stems.append([paradigm[cell].stem_of(headword)])
    return found


def has_form(package: str, form: str, tags: frozenset[str]) -> bool:
    """Tell whether the dictionary has this form with all these tags."""
    index = _index_of(package)
    cells = (index.paradigms.get(number)[cell] for number, cell in index.records(form))
    return any(tags <= cell.tags for cell in cells)


class _PackageIndex:
    """The forms and the paradigms of one package."""

    def __init__(self, package: str) -> None:
        folder = packages.dictionary_folder(package)
        self.paradigms = SourceParadigms(folder)
        self._forms = dawg.BytesDAWG().load(str(folder / WORDS_FILE))

    def records(self, form: str) -> list[tuple[int, int]]:
        """The numbers of the paradigm and the cell, for each reading of a form."""
        return [RECORD.unpack(record) for record in self._forms.get(form) or ()]


@functools.cache
def _index_of(package: str) -> _PackageIndex:
    return _PackageIndex(package)
