"""Map a machine's tags to UD features: read a grammar's table, or propose the rows of a new one."""

import functools
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from slovoform import features
from slovoform.errors import FeatureError, GrammarError, Mistake, Problem
from slovoform.features import CLEARED, POS, TAG
from slovoform.importers.att.text import FLAG
from slovoform.io import tables
from slovoform.io.tables import Columns, Row

COLUMNS = ("tag", "features")
"""The columns of a grammar's table of tags."""

_COMMON_TAGS = "common_tags.tsv"
_EXACT_TAGS = "exact_tags.tsv"
_BUNDLED_COLUMNS = Columns(["tags", "features"])

_TAG_SPELLING = re.compile(r"<[^<>]+>|\[[^\[\]]+\]|\+.+|[^+]+\+|@.+@")
_BRACKETS = ("<>", "[]", "@@")
_EXPORTED_FEATURE = re.compile(r"(?P<name>\w+)(?:\.(?P<layer>\w+))?=(?P<value>[^|=\s]+)")
"""A tag that spells a feature, as our own exports do: `Case=Gen` or `Person.psor=1`."""
_UD_PARTS_OF_SPEECH = frozenset(
    {
        *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM"),
        *("PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X"),
    }
)
_VOIKKO_MARK = "[Xp]"


class TagMeaning(NamedTuple):
    """A row of a table of tags, such as `<pl>` and `Number=Plur`."""

    tag: str
    features: str


def is_tag(symbol: str) -> bool:
    """Tell whether a symbol is a tag, such as `<n>`, `+N`, `Neg+` or `[Ln]`."""
    if FLAG.fullmatch(symbol) or symbol.startswith("@_"):
        return False
    return bool(_TAG_SPELLING.fullmatch(symbol))


def proposed_rows(tags: Collection[str]) -> Iterator[TagMeaning]:
    """Propose a row for each tag. A tag whose meaning is not known gets no features.

    A tag that means something else after another, as `<loc>` after `<np>`, gets a row for that.
    """
    exact = _bundled_meanings(_EXACT_TAGS)
    # Voikko's short names, such as [Nm], do not mean what they do in any other grammar.
    common = {} if _VOIKKO_MARK in tags else _bundled_meanings(_COMMON_TAGS)
    for tag in sorted(tags):
        yield TagMeaning(tag, exact.get(tag) or _meaning_by_name(_bare_name(tag), common))
        for following in tags:
            if tag + following in exact:
                yield TagMeaning(tag + following, exact[tag + following])


def in_usual_order(name: str, values: Collection[str]) -> list[str]:
    """Sort a feature's values as a grammar book does: the singular first, the nominative first."""
    usual = []
    for meaning in _bundled_meanings(_COMMON_TAGS).values():
        for item in meaning.split("|"):
            feature, _, value = item.partition("=")
            if feature == name and value in values:
                usual.append(value)
    return list(dict.fromkeys(usual + sorted(values)))


def unmapped_feature(tag: str) -> str:
    """The feature that stands for a tag which the table does not map: `<sint>` gives `sint=Yes`."""
    name = re.sub(r"[|=\s]", "_", _bare_name(tag)) or "Tag"
    if name in (POS, TAG):  # These two names are reserved.
        name = name.capitalize()
    return f"{name}=Yes"


def read_table(path: Path) -> dict[str, str]:
    """Read the features of each tag that has any. A tag to be dropped has the empty string.

    Raises:
        GrammarError: A tag is listed twice, or its features cannot be read.
    """
    meanings = {}
    seen = set()
    problems = []
    for row in tables.read_table(path, Columns(COLUMNS)):
        tag = row.cells["tag"]
        if tag in seen:
            problems.append(Problem(row.place, f"{tag} is listed twice", "Remove one of its rows."))
        seen.add(tag)
        try:
            if row.words("features"):
                meanings[tag] = _features_in(row)
        except Mistake as mistake:
            problems.append(mistake.at(row.place))
    if problems:
        raise GrammarError(problems)
    return meanings


def _features_in(row: Row) -> str:
    """Read a row's features, and spell them in the standard order."""
    hint = "Write them as pos=NOUN|Number=Plur, or _ to drop the tag."
    spelt = "|".join(row.words("features"))
    for item in spelt.split("|"):
        if "=" not in item and item not in ("", CLEARED):
            raise Mistake(f"cannot read the features {spelt!r}", hint)
    try:
        return features.spell(features.parse(spelt))
    except FeatureError as error:
        raise Mistake(str(error), hint) from None


@functools.cache
def _bundled_meanings(file_name: str) -> dict[str, str]:
    """Read the features of each tag in one of the tables beside this module."""
    meanings = {}
    for row in tables.read_table(Path(__file__).with_name(file_name), _BUNDLED_COLUMNS):
        for tag in row.words("tags"):
            meanings[tag] = "|".join(row.words("features"))
    return meanings


def _bare_name(tag: str) -> str:
    """The name of a tag, without its brackets or plus sign."""
    if tag[0] + tag[-1] in _BRACKETS:
        return tag[1:-1].strip()
    return tag.strip("+").strip()


def _meaning_by_name(name: str, common: dict[str, str]) -> str:
    """The features that a tag's name suggests, or the empty string."""
    if name in _UD_PARTS_OF_SPEECH:
        return f"{POS}={name}"
    match = _EXPORTED_FEATURE.fullmatch(name)
    if not match:
        return common.get(name.lower(), "")
    feature = match["name"]
    if feature.lower() in (POS, "upos"):
        feature = POS
    if match["layer"]:
        feature += f"[{match['layer']}]"
    return f"{feature}={match['value']}"
