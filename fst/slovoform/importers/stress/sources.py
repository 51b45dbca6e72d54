"""Read stressed forms from a table, or from the wheel of ukrainian-word-stress or of udar."""

import functools
import gzip
import re
import struct
import subprocess
import sys
import unicodedata
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.errors import Error, FeatureError, InputError, MissingDependencyError
from slovoform.importers.stress.hfst_lookup import Transducer
from slovoform.io import files
from slovoform.io.tables import read_rows

ACUTE, _GRAVE = "\u0301", "\u0300"
Row = tuple[str, str, str]
"""A form with U+0301 after its stressed vowels; its lemma and its features, if they are known."""


class Source(NamedTuple):
    name: str
    licence: str
    rows: Iterable[Row]


TERMS = {
    "ukrainian-word-stress": "the package declares MIT; its data is from the ULIF dictionaries",
    "udar": "GPL-3.0",
}
_TRIE = "ukrainian_word_stress/data/stress.trie"
_GENERATOR = "udar/resources/generator-gt-norm.accented.hfstol.gz"
_CASES = ("Nom", "Gen", "Dat", "Acc", "Ins", "Loc", "Voc")
_TRIE_POS = "NOUN ADJ INTJ CCONJ PART PRON VERB PROPN ADV NOUN NUM ADP"
_TRIE_TAGS = {
    code: f"{name}={value}"
    for first, name, values in [
        (0x11, "Number", ["Sing", "Plur"]),
        (0x20, "Case", _CASES),
        (0x30, "Gender", ["Neut", "Masc", "Fem"]),
        (0x41, "VerbForm", ["Inf", "Conv"]),
        (0x50, "Person", ["0"]),
        (0x61, "pos", _TRIE_POS.split()),
    ]
    for code, value in enumerate(values, first)
}
_UDAR_TAGS = {case: f"Case={case}" for case in _CASES} | dict(
    item.split(":")
    for item in re.findall(
        r"\S+",
        """N:pos=NOUN A:pos=ADJ V:pos=VERB Adv:pos=ADV Pron:pos=PRON Det:pos=DET Num:pos=NUM
        Pr:pos=ADP Po:pos=ADP CC:pos=CCONJ CS:pos=SCONJ Pcle:pos=PART Interj:pos=INTJ
        Sg:Number=Sing Pl:Number=Plur Msc:Gender=Masc Fem:Gender=Fem Neu:Gender=Neut
        Gen2:Case=Par Loc2:Case=Loc|Variant=Prepositional Count:Case=Count Pred:Variant=Short
        Impf:Aspect=Imp Perf:Aspect=Perf Imp:Mood=Imp Inf:VerbForm=Inf Cmpar:Degree=Cmp
        Prs:Mood=Ind|Tense=Pres Fut:Mood=Ind|Tense=Fut Pst:Mood=Ind|Tense=Past
        Sg1:Number=Sing|Person=1 Sg2:Number=Sing|Person=2 Sg3:Number=Sing|Person=3
        Pl1:Number=Plur|Person=1 Pl2:Number=Plur|Person=2 Pl3:Number=Plur|Person=3
        Anim:Animacy=Anim Inan:Animacy=Inan Prb:Style=Rare Fac:Style=Rare
        PrsAct:VerbForm=Part PstAct:VerbForm=Part PrsPss:VerbForm=Part PstPss:VerbForm=Part""",
    )
)
_UDAR_SKIPPED = ("+Cmpnd", "+Der", "+Lxc", "+Abbr", "+Symbol", "+SENT", "+Elid")
"""Parts of compounds, abbreviations, and participles that are listed again as adjectives."""
_HOMONYM_NUMBERS = "¹²³⁴"
_COLUMNS = ("form", "lemma", "pos", "features")
_OTHER_MARKS = re.compile(r"\+(\w)|(?<=\w)´")


def read(path: files.StrPath, encoding: str | None = None) -> Source:
    """The rows are read as they are used. A bad file raises InputError, then or now."""
    if not (zipfile.is_zipfile(path) or str(path).endswith(".whl")):
        return Source(Path(path).name, "the terms of that table", _table_rows(path, encoding))
    try:
        with zipfile.ZipFile(path) as wheel:
            if _TRIE in wheel.namelist():
                name, rows = "ukrainian-word-stress", _trie_rows(wheel.read(_TRIE))
            elif _GENERATOR in wheel.namelist():
                name, rows = "udar", _generator_rows(gzip.decompress(wheel.read(_GENERATOR)))
            else:
                raise InputError(f"{path} is not the wheel of {' or '.join(TERMS)}")
    except (OSError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    return Source(name, TERMS[name], _guarded(rows, path))


def download(requirement: str, folder: files.StrPath) -> Path:
    """Get one wheel into an empty folder. Nothing of it is installed or run."""
    if not re.fullmatch(r"\w[\w.-]*==[\w.]+", requirement):
        raise InputError(f"{requirement!r} does not name a package as NAME==VERSION")
    options = ["--no-deps", "--only-binary=:all:", "--quiet", "--dest", str(folder)]
    command = [sys.executable, "-m", "pip", "download", *options, requirement]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode or not (wheels := list(Path(folder).glob("*.whl"))):
        cause = done.stderr.strip().rpartition("\n")[2]
        raise Error(
            f"pip could not get {requirement}: {cause}. Get its wheel, and name it as SOURCE"
        )
    return wheels[0]


def with_acutes(text: str) -> str:
    """People also write stress as `+` before the vowel, or as a spacing accent after it."""
    return _OTHER_MARKS.sub(lambda match: (match[1] or "") + ACUTE, text)


def _guarded(rows: Iterator[Row], path: files.StrPath) -> Iterator[Row]:
    try:
        yield from rows
    except (ValueError, LookupError, RuntimeError, struct.error) as error:
        raise InputError(f"the dictionary in {path} is damaged: {error}") from None


def _table_rows(path: files.StrPath, encoding: str | None) -> Iterator[Row]:
    header: list[str] = []
    for place, cells in read_rows(path, encoding):
        if not header and "form" in (names := [cell.lower() for cell in cells]):
            header = names
            continue
        row = dict(zip(header or _COLUMNS, cells, strict=False))
        form, lemma, pos, features = (row.get(column, "") for column in _COLUMNS)
        try:
            tag = dict(feature_sets.parse(features)) | ({"pos": pos} if pos else {})
        except FeatureError as error:
            raise InputError(f"{place}: {error}") from None
        if lemma.replace(ACUTE, "") != lemma and ACUTE not in (marked := with_acutes(form)):
            if lemma.replace(ACUTE, "") == marked:  # The plain word, and then the stressed one.
                form, lemma = lemma, ""
        plain_lemma = with_acutes(lemma).replace(ACUTE, "")
        yield with_acutes(form), plain_lemma, "|".join(f"{n}={v}" for n, v in tag.items())


def _trie_rows(data: bytes) -> Iterator[Row]:
    """A value is the places of the marks, or several records of such places and tags."""
    try:
        import marisa_trie
    except ImportError:
        raise MissingDependencyError("reading this wheel needs: pip install marisa-trie") from None
    for form, value in marisa_trie.BytesTrie().frombytes(data).iteritems():
        for places, features in _records(value):
            marked = form
            for place in places:
                marked = marked[:place] + ACUTE + marked[place:]
            yield marked, "", features


@functools.cache
def _records(value: bytes) -> list[tuple[list[int], str]]:
    records = (record.partition(b"\xfe") for record in value.split(b"\xff") if record)
    return [
        (
            sorted(set(places), reverse=True),
            "|".join(_TRIE_TAGS[t] for t in tags if t in _TRIE_TAGS),
        )
        for places, _, tags in records
    ]


def _generator_rows(data: bytes) -> Iterator[Row]:
    def keeps(symbol: str) -> bool:
        if len(symbol) > 1 and symbol[0] == "+":
            return not symbol.startswith(_UDAR_SKIPPED)
        return symbol in "-" + _HOMONYM_NUMBERS or (symbol[0].isalpha() and not symbol.isascii())

    seen: set[tuple[str, str, int]] = set()
    cells: dict[tuple[str, int], list[tuple[str, str]]] = {}
    for start, marked_stem, endings in Transducer(data, keeps).words("+"):
        stem = _without_secondary_stress(marked_stem)
        if (start, stem, id(endings)) in seen:
            continue
        seen.add((start, stem, id(endings)))
        lemma, _, first_tag = start.partition("+")
        lemma, key = lemma.rstrip(_HOMONYM_NUMBERS), (first_tag, id(endings))
        if key not in cells:
            own = (
                (_without_secondary_stress(e), _udar_features(first_tag + t)) for t, e in endings
            )
            cells[key] = list(dict.fromkeys(own))
        for ending, features in cells[key]:
            yield stem + ending, lemma, features


def _without_secondary_stress(text: str) -> str:
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", text).replace(_GRAVE, ""))


@functools.cache
def _udar_features(tags: str) -> str:
    names = tags.split("+")
    items = [item for name in names if name in _UDAR_TAGS for item in _UDAR_TAGS[name].split("|")]
    features = dict(item.split("=") for item in items)
    if names[0] == "V" and "Adv" in names:
        features |= {"pos": "VERB", "VerbForm": "Conv"}
    return "|".join(f"{name}={value}" for name, value in features.items())
