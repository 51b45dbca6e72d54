"""Paradigm classes as people write them, and their rows in a store."""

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
    return f"{prefix}{STEM}{ending}"


def parsed(store: Store, fields: Mapping[str, Any]) -> ParadigmClass:
    """From what `described` gives. The lemma and each form are patterns such as `*ий`."""
    shared, inventory = feature_sets.parse(fields.get("features")), store.settings["features"]
    pos, inflections = fields.get("pos"), []
    for own, pattern in ((form["features"], form["form"]) for form in fields.get("forms", ())):
        tag = ({POS: pos} if pos else {}) | shared | feature_sets.parse(own)
        feature_sets.check(tag, inventory)
        inflections.append(Inflection(feature_sets.spell(tag), *_around(store, pattern)))
    if not inflections:
        raise InputError("a class needs at least one form")
    return ParadigmClass(
        *_around(store, fields.get("lemma", STEM)), tuple(dict.fromkeys(inflections))
    )


def _around(store: Store, pattern: str) -> tuple[str, str]:
    prefix, stem, ending = texts.folded(store, pattern).partition(STEM)
    if not stem:
        raise InputError(f"{pattern!r} has no {STEM} for the stem. Write an ending as {STEM}ами")
    return prefix, ending


def described(store: Store, number: int) -> dict[str, Any]:
    paradigm, db = store.paradigm(number), store.db
    head = db.execute(
        """SELECT c.id, revision, name AS type, pos, features FROM paradigm_classes c
        JOIN grammatical_classes g ON g.id = grammatical_class_id
        LEFT JOIN paradigm_types t ON t.id = type_id WHERE c.id = ?""",
        [number],
    ).fetchone()
    forms = db.execute(
        "SELECT features, prefix, ending FROM inflections WHERE class_id = ? ORDER BY position",
        [number],
    )
    schemes = db.execute(
        "SELECT name FROM class_schemes JOIN schemes ON id = scheme_id WHERE class_id = ?", [number]
    )
    return dict(head) | {
        "lemma": written(*paradigm[:2]),
        "forms": [{"features": row[0], "form": written(*row[1:])} for row in forms],
        "schemes": [name for (name,) in schemes],
        "words": store.value("SELECT count(*) FROM words WHERE class_id = ?", number),
    }


def add(store: Store, paradigm: ParadigmClass) -> int:
    """Returns the number of the class, which may be there already."""
    with store.transaction():
        rivals = store.db.execute(
            """SELECT id FROM paradigm_classes
            WHERE grammatical_class_id = ? AND lemma_prefix = ? AND lemma_ending = ?""",
            [_grammatical_class(store, _shared(store, paradigm)), *paradigm[:2]],
        )
        for (number,) in rivals.fetchall():
            if set(store.paradigm(number).inflections) == set(paradigm.inflections):
                return int(number)
        return write(store, paradigm)


def edit(store: Store, number: int, paradigm: ParadigmClass, revision: int | None = None) -> None:
    """Its words keep their lemmas, and so must all fit its new pattern."""
    with store.transaction():
        _check_revision(store, number, revision)
        for (lemma,) in store.db.execute("SELECT lemma FROM words WHERE class_id = ?", [number]):
            texts.stem_in(paradigm, lemma, number)
        write(store, paradigm, number)


def delete(store: Store, number: int, revision: int | None = None) -> None:
    with store.transaction():
        _check_revision(store, number, revision)
        if count := store.value("SELECT count(*) FROM words WHERE class_id = ?", number):
            raise ConflictError(
                f"class {number} is in use by {count:,} word{'s' * (count > 1)}. "
                "Move or delete them first"
            )
        store.db.execute("DELETE FROM paradigm_classes WHERE id = ?", [number])


def _check_revision(store: Store, number: int, revision: int | None) -> None:
    store.paradigm(number)
    current = store.value("SELECT revision FROM paradigm_classes WHERE id = ?", number)
    texts.check_revision(f"class {number}", current, revision)


def write(store: Store, paradigm: ParadigmClass, number: int | None = None) -> int:
    db, shared = store.db, _shared(store, paradigm)
    number = store.value(
        """INSERT INTO paradigm_classes (id, grammatical_class_id, lemma_prefix, lemma_ending)
        VALUES (?1, ?2, ?3, ?4) ON CONFLICT (id) DO UPDATE SET revision = revision + 1,
        grammatical_class_id = ?2, lemma_prefix = ?3, lemma_ending = ?4 RETURNING id""",
        number,
        _grammatical_class(store, shared),
        *paradigm[:2],
    )
    db.execute("DELETE FROM inflections WHERE class_id = ?", [number])
    db.executemany(
        "INSERT INTO inflections VALUES (?, ?, ?, ?, ?)",
        (
            (number, position, _less(tag, shared), prefix, ending)
            for position, (tag, prefix, ending) in enumerate(paradigm.inflections, 1)
        ),
    )
    db.execute("DELETE FROM class_schemes WHERE class_id = ?", [number])
    tags = [of_tag(item.tag) for item in paradigm.inflections]
    for scheme, declared in enumerate(store.conventions.schemes, 1):
        mains = [test for line in declared["lines"] for lemma, test in line["words"] if not lemma]
        if _any_fits(mains, tags):
            db.execute("INSERT INTO class_schemes VALUES (?, ?)", [number, scheme])
    return int(number or 0)


def _any_fits(tests: Sequence[Mapping[str, str]], tags: Sequence[Features]) -> bool:
    return any(agrees(test, tag) for test in set(map(Features, tests)) for tag in tags)


def _shared(store: Store, paradigm: ParadigmClass) -> Features:
    """The first form's part of speech, and what all forms have and do not inflect for."""
    first, *others = (of_tag(item.tag) for item in paradigm.inflections)
    inflecting = store.conventions.inflecting.get(first.get(POS, ""), first.keys() - {POS})
    common = set(first.items()).intersection(*(tag.items() for tag in others))
    kept = {name: value for name, value in common if name not in inflecting}
    return Features(kept | ({POS: first[POS]} if POS in first else {}))


@functools.lru_cache(1 << 16)
def _less(tag: str, shared: Features) -> str:
    return feature_sets.spell({n: v for n, v in of_tag(tag).items() if shared.get(n) != v})


def _grammatical_class(store: Store, shared: Features) -> int:
    pos = shared.get(POS, "")
    features = _less(str(shared), Features({POS: pos}))
    kind = next((name for name, parts, _ in store.settings["types"] if pos in parts), None)
    is_proper = store.conventions.casing(shared) in ("title", "upper")
    store.db.execute(
        """INSERT OR IGNORE INTO grammatical_classes (type_id, pos, features, proper)
        VALUES ((SELECT id FROM paradigm_types WHERE name = ?), ?, ?, ?)""",
        [kind, pos, features, is_proper],
    )
    query = "SELECT id FROM grammatical_classes WHERE pos = ? AND features = ?"
    return int(store.value(query, pos, features))
