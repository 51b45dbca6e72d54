"""The routes that read and edit a store. docs/workbench.md lists their parameters."""

from collections.abc import Iterable
from http import HTTPStatus
from types import NoneType
from typing import Any

import flask

from slovoform.io.tables import table_lines
from slovoform.lexicon.measures import TABLES
from slovoform.lexicon.paradigms import ParadigmClass
from slovoform.store import classes, register, word_lists, words
from slovoform.store.database import Store
from slovoform.workbench import requests
from slovoform.workbench.requests import FieldTypes
from slovoform.workbench.server_state import bench

routes = flask.Blueprint("store", __name__, url_prefix="/api")

Json = dict[str, Any]

_USUAL_PAGE_SIZE = 50
_FORMS_IN_A_PREVIEW = 8
_WORD_FIELDS: FieldTypes = {
    "lemma": (str,),
    "class_id": (int,),
    "base": (str, NoneType),
    "weight": (float, int, NoneType),
    "stress": (str,),
    "revision": (int,),
}
_REQUIRED_IN_A_NEW_WORD = ("lemma", "class_id")
_CLASS_FIELDS: FieldTypes = {
    "pos": (str,),
    "features": (str,),
    "lemma": (str,),
    "forms": (list,),
    "revision": (int,),
}
_FORM_FIELDS: FieldTypes = {"features": (str,), "form": (str,)}
_OTHER_HEADINGS = {
    "word": "lemma",
    "слово": "lemma",
    "слова": "lemma",
    "лема": "lemma",
    "клас": "class",
    "зразок": "like",
    "вага": "weight",
    "наголос": "stress",
}
"""An imported table may be headed in either language of the page, whatever its words are in."""


def _query() -> register.Query:
    """Read the filters of the register from the request's parameters."""
    return register.Query(
        text=requests.text("q", required=False),
        reverse=bool(requests.flag("reverse")),
        pos=requests.text("pos", required=False),
        class_id=requests.number("class"),
        homonyms=requests.flag("homonyms"),
        proper=requests.flag("proper"),
    )


@routes.get("/words")
def list_words() -> Json:
    """Give a page of the register, and the count of all the words that fit the filters."""
    query = _query()
    offset = requests.number("offset") or 0
    limit = requests.number("limit", requests.MAX_PAGE)
    if limit is None:
        limit = _USUAL_PAGE_SIZE
    with bench().store() as store, store.snapshot():
        total, page = register.page(store, query, offset, limit)
        return {"total": total, "words": [word._asdict() for word in page]}


@routes.get("/words/<int:number>")
def get_word(number: int) -> Json:
    """Give one word."""
    with bench().store() as store:
        return words.get(store, number)._asdict()


@routes.post("/words")
def add_word() -> tuple[Json, int]:
    """Add a word, and give it back with its number."""
    fields = requests.body(_WORD_FIELDS, _REQUIRED_IN_A_NEW_WORD)
    with bench().store() as store:
        return words.add(store, fields)._asdict(), HTTPStatus.CREATED


@routes.patch("/words/<int:number>")
def edit_word(number: int) -> Json:
    """Change the fields of a word that the body names."""
    fields = requests.body(_WORD_FIELDS)
    with bench().store() as store:
        return words.edit(store, number, fields, fields.get("revision"))._asdict()


@routes.delete("/words/<int:number>")
def delete_word(number: int) -> Json:
    """Delete a word."""
    with bench().store() as store:
        words.delete(store, number, requests.number("revision"))
    return {}


@routes.get("/export")
def export_words() -> flask.Response:
    """Give a TSV file of the words that fit the filters, or of those that were changed."""
    query = _query()
    # This may compile the grammar, so it comes before the store is locked for reading.
    original_count = bench().original_count() if requests.flag("changed") else None
    with bench().store() as store, store.snapshot():
        listed: Iterable[words.StoredWord]
        if original_count is None:
            _, listed = register.page(store, query)
        else:
            listed = word_lists.changed(store, original_count)
        text = "".join(table_lines(word_lists.table(store, listed)))
    return flask.Response(
        # Without the byte-order mark, Excel does not take the file for UTF-8.
        text.encode("utf-8-sig"),
        mimetype="text/tab-separated-values",
        headers={"Content-Disposition": "attachment; filename=words.tsv"},
    )


@routes.post("/import/preview")
def preview_import() -> Json:
    """Say what importing the uploaded file would do with each row. Nothing is stored."""
    rows = word_lists.read(flask.request.get_data(), _OTHER_HEADINGS)
    with bench().store() as store, store.snapshot():
        proposals = word_lists.proposals(store, rows)
    return {"rows": [_proposal_as_json(proposal) for proposal in proposals]}


def _proposal_as_json(proposal: word_lists.Proposal) -> Json:
    choices = [
        {
            "class_id": choice.class_id,
            "like": choice.like._asdict() if choice.like else None,
            "forms": choice.forms[:_FORMS_IN_A_PREVIEW],
        }
        for choice in proposal.choices
    ]
    return proposal._asdict() | {"choices": choices}


@routes.post("/import")
def import_words() -> Json:
    """Store the words that were accepted from a preview, in one transaction."""
    listed = requests.body({"words": (list,)}, required=("words",))["words"]
    for word in listed:
        requests.fields(word, _WORD_FIELDS, _REQUIRED_IN_A_NEW_WORD)
    with bench().store() as store:
        return word_lists.put(store, listed)


@routes.get("/suggestions")
def suggestions() -> Json:
    """Suggest classes for a new word, with the forms that it would have in each."""
    lemma = requests.text("lemma")
    pos = requests.text("pos", required=False)
    with bench().store() as store, store.snapshot():
        found = register.suggestions(store, lemma, pos)
        return {"suggestions": [_suggestion_as_json(store, suggestion) for suggestion in found]}


def _suggestion_as_json(store: Store, suggestion: register.Suggestion) -> Json:
    return suggestion._asdict() | {
        "like": suggestion.like._asdict(),
        "forms": word_lists.spellings(store, suggestion.forms),
    }


@routes.get("/classes/<int:number>")
def get_class(number: int) -> Json:
    """Give one class with its forms."""
    with bench().store() as store, store.snapshot():
        return classes.described(store, number)


def _paradigm_in(store: Store, fields: Json) -> ParadigmClass:
    """Build a class from the fields of a request, once its forms are checked too."""
    for form in fields["forms"]:
        requests.fields(form, _FORM_FIELDS, required=tuple(_FORM_FIELDS))
    return classes.parsed(store, fields)


@routes.post("/classes")
def add_class() -> tuple[Json, int]:
    """Add a class unless the store has an equal one, and give it back."""
    fields = requests.body(_CLASS_FIELDS, required=("forms",))
    with bench().store() as store, store.transaction():
        number = classes.add(store, _paradigm_in(store, fields))
        return classes.described(store, number), HTTPStatus.CREATED


@routes.patch("/classes/<int:number>")
def edit_class(number: int) -> Json:
    """Change the fields of a class that the body names, and so all its words."""
    changes = requests.body(_CLASS_FIELDS)
    with bench().store() as store, store.transaction():
        paradigm = _paradigm_in(store, classes.described(store, number) | changes)
        classes.edit(store, number, paradigm, changes.get("revision"))
        return classes.described(store, number)


@routes.delete("/classes/<int:number>")
def delete_class(number: int) -> Json:
    """Delete a class that has no words."""
    with bench().store() as store:
        classes.delete(store, number, requests.number("revision"))
    return {}


@routes.get("/measures")
def measures() -> Json:
    """Give every table of `lexicon measures`, with each row as an object."""
    pos = requests.text("pos", required=False) or None
    with bench().store() as store:
        register.check_pos(store, pos)
        measured = register.measures(store)
    reply = {}
    for name, make_table in TABLES.items():
        columns, rows = make_table(measured, pos)
        reply[name] = [dict(zip(columns, row, strict=True)) for row in rows]
    return reply
