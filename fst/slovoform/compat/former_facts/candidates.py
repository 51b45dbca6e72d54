"""The conditions under which the engine applied the former facts of `candidates.tsv`."""

from collections.abc import Collection, Mapping

from slovoform.conventions import Conventions


def applies(token_kind: str, conventions: Conventions) -> bool:
    """Tell whether an older grammar has the line that turned the rows for such a token on."""
    if token_kind == "initial":
        return bool(conventions.acronym)
    if token_kind in ("unknown", "unknown-vowel-final"):
        return bool(conventions.vowels)
    return True


def is_offered(features: Mapping[str, str], genders: Collection[str]) -> bool:
    """Tell whether a row gave these features in a grammar whose grids have these genders."""
    return features["Gender"] in genders
