"""The routes that read and edit a store."""

from typing import Any

import flask

from slovoform.features import of_tag
from slovoform.io.tables import table_lines
from slovoform.lexicon.measures import TABLES
from slovoform.lexicon.paradigms import ParadigmClass
from slovoform.store import classes, register, word_lists, words
from slovoform.store.database import Store
from slovoform.workbench import requests
from slovoform.workbench.server_state import bench

routes = flask.Blueprint("store", __name__, url_prefix="/api")
Json = dict[str, Any]
_NULL, _PAGE = type(None), 50
_WORD: dict[str, tuple[type, ...]] = {
    "lemma": (str,),
    "class_id": (int,),
    "base": (str, _NULL),
    "weight": (float, int, _NULL),
    "stress": (str,),
    "revision": (int,),
}
_CLASS = {"pos": (str,), "features": (str,), "lemma": (str,), "forms": (list,), "revision": (int,)}
_HEADINGS = {
    **dict.fromkeys(["word", "слово", "слова", "лема"], "lemma"),
    "клас": "class",
    "зразок": "like",
    "вага": "weight",
    "наголос": "stress",
}
_SHOWN_FORMS = 8
_FORM = {"features": (str,), "form": (str,)}


def _query() -> register.Query:
    return register.Query(
        requests.text("q", required=False),
        bool(requests.flag("reverse")),
        requests.text("pos", required=False),
        requests.number("class"),
        requests.flag("homonyms"),
        requests.flag("proper"),
    )


@routes.get("/words")
def list_words() -> Json:
    query = _query()
    offset, limit = requests.number("offset") or 0, requests.number("limit", requests.MAX_PAGE)
    with bench().store() as store, store.snapshot():
        total, found = register.page(store, query, offset, _PAGE if limit is None else limit)
        return {"total": total, "words": [word._asdict() for word in found]}


@routes.get("/words/<int:number>")
def get_word(number: int) -> Json:
    with bench().store() as store:
        return words.get(store, number)._asdict()


@routes.post("/words")
def add_word() -> tuple[Json, int]:
    fields = requests.body(_WORD, required=("lemma", "class_id"))
    with bench().store() as store:
        return words.add(store, fields)._asdict(), 201


@routes.patch("/words/<int:number>")
def edit_word(number: int) -> Json:
    fields = requests.body(_WORD)
    with bench().store() as store:
        return words.edit(store, number, fields, fields.get("revision"))._asdict()


@routes.delete("/words/<int:number>")
def delete_word(number: int) -> Json:
    with bench().store() as store:
        words.delete(store, number, requests.number("revision"))
    return {}


@routes.get("/export")
def export_words() -> flask.Response:
    query, count = _query(), bench().original_count() if requests.flag("changed") else None
    with bench().store() as store, store.snapshot():
        found = (
            register.page(store, query)[1] if count is None else word_lists.changed(store, count)
        )
        text = "".join(table_lines(word_lists.table(store, found)))
    # Without the byte-order mark, Excel does not take the file for UTF-8.
    return flask.Response(
        text.encode("utf-8-sig"),
        mimetype="text/tab-separated-values",
        headers={"Content-Disposition": "attachment; filename=words.tsv"},
    )


@routes.post("/import/preview")
def preview_import() -> Json:
    rows = word_lists.read(flask.request.get_data(), _HEADINGS)
    with bench().store() as store, store.snapshot():
        found = word_lists.proposals(store, rows)
    return {"rows": [row._asdict() | {"choices": list(map(_choice, row.choices))} for row in found]}


def _choice(choice: word_lists.Choice) -> Json:
    like = choice.like and choice.like._asdict()
    return {"class_id": choice.class_id, "like": like, "forms": choice.forms[:_SHOWN_FORMS]}


@routes.post("/import")
def import_words() -> Json:
    listed = requests.body({"words": (list,)}, required=("words",))["words"]
    for word in listed:
        requests.fields(word, _WORD, required=("lemma", "class_id"))
    with bench().store() as store:
        return word_lists.put(store, listed)


@routes.get("/suggestions")
def suggestions() -> Json:
    lemma, pos = requests.text("lemma"), requests.text("pos", required=False)
    with bench().store() as store, store.snapshot():
        found, printed = register.suggestions(store, lemma, pos), store.conventions.printed
    return {
        "suggestions": [
            item._asdict()
            | {
                "like": item.like._asdict(),
                "forms": list(
                    dict.fromkeys(printed(text, of_tag(tag)) for text, tag in item.forms)
                ),
            }
            for item in found
        ]
    }


@routes.get("/classes/<int:number>")
def get_class(number: int) -> Json:
    with bench().store() as store, store.snapshot():
        return classes.described(store, number)


def _paradigm(store: Store, fields: Json) -> ParadigmClass:
    for form in fields["forms"]:
        requests.fields(form, _FORM, required=tuple(_FORM))
    return classes.parsed(store, fields)


@routes.post("/classes")
def add_class() -> tuple[Json, int]:
    fields = requests.body(_CLASS, required=("forms",))
    with bench().store() as store, store.transaction():
        return classes.described(store, classes.add(store, _paradigm(store, fields))), 201


@routes.patch("/classes/<int:number>")
def edit_class(number: int) -> Json:
    fields = requests.body(_CLASS)
    with bench().store() as store, store.transaction():
        paradigm = _paradigm(store, classes.described(store, number) | fields)
        classes.edit(store, number, paradigm, fields.get("revision"))
        return classes.described(store, number)


@routes.delete("/classes/<int:number>")
def delete_class(number: int) -> Json:
    with bench().store() as store:
        classes.delete(store, number, requests.number("revision"))
    return {}


@routes.get("/measures")
def measures() -> Json:
    pos = requests.text("pos", required=False) or None
    with bench().store() as store:
        register.check_pos(store, pos)
        found = register.measures(store)
    tables = {name: table(found, pos) for name, table in TABLES.items()}
    return {
        name: [dict(zip(columns, row, strict=True)) for row in rows]
        for name, (columns, rows) in tables.items()
    }
