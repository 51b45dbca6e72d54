"""What an arc of an imported machine does, once lemmas are told from features."""

from typing import NamedTuple

from slovoform.importers.att import tags
from slovoform.importers.att.text import FLAG, Pair

REST = "Rest"
"""The feature for the text that follows the last tag."""


class AnalysisStep(NamedTuple):
    """What an arc reads and adds. Its features come before its letters of the lemma."""

    written: str = ""
    lemma: str = ""
    features: tuple[str, ...] = ()
    """Feature bundles, each spelt as `Case=Nom|Number=Sing`."""
    flags: tuple[str, ...] = ()
    """Flag diacritics, without their @ signs."""

    def feature_items(self) -> list[str]:
        """The single items of all its bundles, such as `Case=Nom`."""
        return [item for bundle in self.features for item in bundle.split("|")]


def split_pair(pair: Pair) -> tuple[str, AnalysisStep]:
    """Split a pair into the symbol of the analysis, and a step with the letters and the flags."""
    flags = {}
    for side in pair:
        if match := FLAG.fullmatch(side):
            flags[side] = match.group(1)
    symbol, written = ("" if side in flags else side for side in pair)
    return symbol, AnalysisStep(written, flags=tuple(flags.values()))


def features_of_tag(tag: str, meaning: str | None) -> tuple[str, ...]:
    """The bundles that a tag adds.

    Args:
        meaning: What the table gives the tag. None keeps the tag as a feature of its own name,
            and the empty string drops it.
    """
    if meaning is None:
        return (tags.unmapped_feature(tag),)
    return (meaning,) if meaning else ()
