"""Read, add, edit and delete the paradigm classes of a store.

People write a class as patterns in which a star stands for the stem, such as `*es`. The store
keeps the features that all its forms share in one row, the grammatical class, and the rest in a
row for each form.
"""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

from slovoform import features as feature_sets
from slovoform.errors import ConflictError, InputError
from slovoform.features import POS, Features, agrees, of_tag
from slovoform.lexicon.paradigms import Inflection, ParadigmClass
from slovoform.store import texts
from slovoform.store.database import Store

STEM = "*"


def written(prefix: str, ending: str) -> str:
    """Write the letters around a stem as a pattern."""
    return f"{prefix}{STEM}{ending}"


def parsed(store: Store, fields: Mapping[str, Any]) -> ParadigmClass:
    """Build a class from the fields that `described` gives: pos, features, lemma and forms."""
    shared: dict[str, str] = {}
    if fields.get("pos"):
        shared[POS] = fields["pos"]
    shared |= feature_sets.parse(fields.get("features"))

    inflections = []
    for form in fields.get("forms", ()):
        tag = shared | feature_sets.parse(form["features"])
        feature_sets.check(tag, store.settings["features"])
        prefix, ending = _split_pattern(store, form["form"])
        inflections.append(Inflection(feature_sets.spell(tag), prefix, ending))
    if not inflections:
        raise InputError("a class needs at least one form")

    lemma_prefix, lemma_ending = _split_pattern(store, fields.get("lemma", STEM))
    distinct = tuple(dict.fromkeys(inflections))
    return ParadigmClass(lemma_prefix, lemma_ending, distinct)


def _split_pattern(store: Store, pattern: str) -> tuple[str, str]:
    """Split a pattern into the letters before the stem and those after it."""
    prefix, star, ending = texts.folded(store, pattern).partition(STEM)
    if not star:
        raise InputError(f"{pattern!r} has no {STEM} for the stem. Write an ending as {STEM}s")
    return prefix, ending


def described(store: Store, number: int) -> dict[str, Any]:
    """Describe a class for people, as the workbench and `lexicon show-class` give it."""
    paradigm = store.paradigm(number)
    heading = store.db.execute(
        """SELECT c.id, revision, name AS type, pos, features
        FROM paradigm_classes c
        JOIN grammatical_classes g ON g.id = grammatical_class_id
        LEFT JOIN paradigm_types t ON t.id = type_id
        WHERE c.id = ?""",
        [number],
    ).fetchone()
    inflections = store.db.execute(
        "SELECT features, prefix, ending FROM inflections WHERE class_id = ? ORDER BY position",
        [number],
    )
    forms = [
        {"features": features, "form": written(prefix, ending)}
        for features, prefix, ending in inflections
    ]
    schemes = store.db.execute(
        "SELECT name FROM class_schemes JOIN schemes ON id = scheme_id WHERE class_id = ?", [number]
    )
    return {
        **heading,
        "lemma": written(paradigm.lemma_prefix, paradigm.lemma_ending),
        "forms": forms,
        "schemes": [scheme["name"] for scheme in schemes],
        "words": _count_words(store, number),
    }


def add(store: Store, paradigm: ParadigmClass) -> int:
    """Add a class unless the store has an equal one, and return its number."""
    with store.transaction():
        grammatical_class = _grammatical_class(store, _shared_features(store, paradigm))
        similar = store.db.execute(
            """SELECT id FROM paradigm_classes
            WHERE grammatical_class_id = ? AND lemma_prefix = ? AND lemma_ending = ?""",
            [grammatical_class, paradigm.lemma_prefix, paradigm.lemma_ending],
        )
        for (number,) in similar.fetchall():
            if set(store.paradigm(number).inflections) == set(paradigm.inflections):
                return int(number)
        return write(store, paradigm)


def edit(store: Store, number: int, paradigm: ParadigmClass, revision: int | None = None) -> None:
    """Replace a class. Its words keep their lemmas, so they must all fit the new pattern."""
    with store.transaction():
        _check_revision(store, number, revision)
        for (lemma,) in store.db.execute("SELECT lemma FROM words WHERE class_id = ?", [number]):
            texts.stem_in(paradigm, lemma, number)
        write(store, paradigm, number)


def delete(store: Store, number: int, revision: int | None = None) -> None:
    """Delete a class that has no words."""
    with store.transaction():
        _check_revision(store, number, revision)
        count = _count_words(store, number)
        if count:
            words = "word" if count == 1 else "words"
            raise ConflictError(
                f"class {number} is in use by {count:,} {words}. Move or delete them first"
            )
        store.db.execute("DELETE FROM paradigm_classes WHERE id = ?", [number])


def _count_words(store: Store, number: int) -> int:
    return int(store.value("SELECT count(*) FROM words WHERE class_id = ?", number))


def _check_revision(store: Store, number: int, revision: int | None) -> None:
    """Refuse to change a class that does not exist, or that someone else has changed."""
    store.paradigm(number)
    current = store.value("SELECT revision FROM paradigm_classes WHERE id = ?", number)
    texts.check_revision(f"class {number}", current, revision)


def write(store: Store, paradigm: ParadigmClass, number: int | None = None) -> int:
    """Write the rows of a class, under this number or a new one, and return the number."""
    shared = _shared_features(store, paradigm)
    class_id: int = store.value(
        """INSERT INTO paradigm_classes (id, grammatical_class_id, lemma_prefix, lemma_ending)
        VALUES (?1, ?2, ?3, ?4)
        ON CONFLICT (id) DO UPDATE SET
            revision = revision + 1, grammatical_class_id = ?2, lemma_prefix = ?3, lemma_ending = ?4
        RETURNING id""",
        number,
        _grammatical_class(store, shared),
        paradigm.lemma_prefix,
        paradigm.lemma_ending,
    )
    _write_inflections(store, class_id, paradigm, shared)
    _write_schemes(store, class_id, paradigm)
    return class_id


def _write_inflections(
    store: Store, class_id: int, paradigm: ParadigmClass, shared: Features
) -> None:
    """Write a row for each form, with the features that are the form's own."""
    rows = [
        (class_id, position, _tag_without(tag, shared), prefix, ending)
        for position, (tag, prefix, ending) in enumerate(paradigm.inflections, 1)
    ]
    store.db.execute("DELETE FROM inflections WHERE class_id = ?", [class_id])
    store.db.executemany("INSERT INTO inflections VALUES (?, ?, ?, ?, ?)", rows)


def _write_schemes(store: Store, class_id: int, paradigm: ParadigmClass) -> None:
    """Record the analytic forms, such as a future with an auxiliary, that the class can take."""
    tags = [of_tag(inflection.tag) for inflection in paradigm.inflections]
    store.db.execute("DELETE FROM class_schemes WHERE class_id = ?", [class_id])
    for scheme_id, scheme in enumerate(store.conventions.schemes, 1):
        if _can_be_main_word(scheme, tags):
            store.db.execute("INSERT INTO class_schemes VALUES (?, ?)", [class_id, scheme_id])


def _can_be_main_word(scheme: Mapping[str, Any], tags: Sequence[Features]) -> bool:
    """Tell whether one of the tags fits a scheme's main word, which is the one with no lemma."""
    wanted = set()
    for line in scheme["lines"]:
        for lemma, features in line["words"]:
            if not lemma:
                wanted.add(Features(features))
    return any(agrees(features, tag) for features in wanted for tag in tags)


def _shared_features(store: Store, paradigm: ParadigmClass) -> Features:
    """The first form's part of speech, and the features that all forms have and none inflects."""
    first, *others = (of_tag(inflection.tag) for inflection in paradigm.inflections)
    # With no declared type, every feature is taken to inflect.
    inflecting = store.conventions.inflecting.get(first.get(POS, ""), first.keys() - {POS})
    common = set(first.items()).intersection(*(tag.items() for tag in others))
    shared = {name: value for name, value in common if name not in inflecting}
    if POS in first:
        shared[POS] = first[POS]
    return Features(shared)


@functools.lru_cache(1 << 16)
def _tag_without(tag: str, left_out: Features) -> str:
    """Spell a tag without some of its features."""
    kept = {name: value for name, value in of_tag(tag).items() if left_out.get(name) != value}
    return feature_sets.spell(kept)


def _grammatical_class(store: Store, shared: Features) -> int:
    """Find or add the grammatical class with these features, and return its number."""
    pos = shared.get(POS, "")
    features = _tag_without(str(shared), Features({POS: pos}))
    is_proper = store.conventions.casing(shared) in ("title", "upper")
    store.db.execute(
        """INSERT OR IGNORE INTO grammatical_classes (type_id, pos, features, proper)
        VALUES ((SELECT id FROM paradigm_types WHERE name = ?), ?, ?, ?)""",
        [_type_name(store, pos), pos, features, is_proper],
    )
    query = "SELECT id FROM grammatical_classes WHERE pos = ? AND features = ?"
    return int(store.value(query, pos, features))


def _type_name(store: Store, pos: str) -> str | None:
    """The name of the paradigm type that a part of speech is declared under, if any."""
    for name, parts_of_speech, _ in store.settings["types"]:
        if pos in parts_of_speech:
            return str(name)
    return None
