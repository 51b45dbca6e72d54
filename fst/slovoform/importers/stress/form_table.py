"""Read a user's table of stressed forms."""

from collections.abc import Iterator, Mapping

from slovoform import features as feature_sets
from slovoform.errors import FeatureError, InputError
from slovoform.importers.stress.rows import ACUTE, StressRow, features_text, with_acutes
from slovoform.io.files import StrPath
from slovoform.io.tables import read_rows

_COLUMNS = ("form", "lemma", "pos", "features")
"""A table with no header has these, in this order."""


def rows(path: StrPath, encoding: str | None) -> Iterator[StressRow]:
    """Read the rows one by one. Raises InputError, with the line, at features it cannot read."""
    header: list[str] = []
    for place, cells in read_rows(path, encoding):
        if not header:
            names = [cell.lower() for cell in cells]
            if "form" in names:
                header = names
                continue
        try:
            yield _row(dict(zip(header or _COLUMNS, cells, strict=False)))
        except FeatureError as error:
            raise InputError(f"{place}: {error}") from None


def _row(cells: Mapping[str, str]) -> StressRow:
    """Make a row of one line's cells, which are keyed by their columns."""
    features = feature_sets.parse(cells.get("features", ""))
    if pos := cells.get("pos"):
        features[feature_sets.POS] = pos
    form = with_acutes(cells.get("form", ""))
    lemma = cells.get("lemma", "")
    if ACUTE in lemma and lemma.replace(ACUTE, "") == form:
        # Many lists give the plain word first, and the stressed one where a lemma would stand.
        return with_acutes(lemma), "", features_text(features)
    return form, with_acutes(lemma).replace(ACUTE, ""), features_text(features)
