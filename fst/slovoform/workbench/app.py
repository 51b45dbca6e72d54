"""The Flask application: its page, the guards in front of its routes, and its error replies."""

from collections.abc import Collection
from pathlib import PurePath
from urllib.parse import urlsplit

import flask
from flask import request
from flask.json.provider import DefaultJSONProvider
from werkzeug.exceptions import BadRequest, Forbidden, HTTPException, RequestEntityTooLarge

from slovoform import errors
from slovoform.workbench import lookup_routes, requests, store_routes
from slovoform.workbench.server_state import EXTENSION_NAME, Bench

LOOPBACK = ("localhost", "127.0.0.1", "::1")

_READING_METHODS = ("GET", "HEAD", "OPTIONS")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}
_MEDIA_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".html": "text/html",
    ".svg": "image/svg+xml",
}
"""Windows takes types from its registry, where `.js` may be text/plain, which no browser runs."""
_STATUSES: dict[type[errors.Error], int] = {
    errors.NotFoundError: 404,
    errors.ConflictError: 409,
    errors.StoreError: 503,
    errors.MissingDependencyError: 501,
}
"""Any other of our errors is bad input."""
_BAD_INPUT = 400


class _UnsortedJson(DefaultJSONProvider):
    """Keeps keys in the order given, since that is the order of cases and columns on the page."""

    sort_keys = False


def create_app(bench: Bench, hosts: Collection[str] = ()) -> flask.Flask:
    """Build the application that serves a workbench.

    Args:
        hosts: The names, besides those of loopback, under which the page may be reached.
    """
    app = flask.Flask(__name__, static_folder=None)
    app.extensions[EXTENSION_NAME] = bench
    app.json = _UnsortedJson(app)
    app.config["MAX_CONTENT_LENGTH"] = requests.MAX_BODY

    app.register_blueprint(lookup_routes.routes)
    app.register_blueprint(store_routes.routes)
    app.add_url_rule("/", "page", lambda: _static_file("index.html"))
    app.add_url_rule("/static/<path:filename>", "static", _static_file)

    served_names = {*LOOPBACK, *map(str.lower, hosts)}
    app.before_request(lambda: _guard(served_names, bench.editable))
    app.after_request(_add_headers)
    app.register_error_handler(errors.Error, _reply_to_our_error)
    app.register_error_handler(HTTPException, _reply_to_http_error)
    return app


def _static_file(filename: str) -> flask.Response:
    media_type = _MEDIA_TYPES.get(PurePath(filename).suffix)
    return flask.send_from_directory("static", filename, mimetype=media_type)


def _guard(served_names: Collection[str], is_editable: bool) -> None:
    """Refuse a request for a foreign host name, and a write that the page did not make."""
    # By DNS rebinding, a foreign page could reach us under its own name, and pass as our origin.
    if _host_name() not in served_names:
        raise Forbidden("this host name is not served. Add it with --allow-host")
    if request.method in _READING_METHODS:
        return
    if _is_from_another_origin():
        raise Forbidden("a page from another origin may not write here")
    if not is_editable:
        raise Forbidden("nothing can be edited here. Start the server with --store FILE")


def _host_name() -> str | None:
    """The name in the request's Host header, without the port."""
    try:
        return urlsplit(f"//{request.headers.get('Host', '')}").hostname
    except ValueError:
        return None


def _is_from_another_origin() -> bool:
    """Tell by the headers that browsers add. A program such as curl sends neither of them."""
    if request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin"):
        return True
    if request.origin is None:
        return False
    _, _, origin_host = request.origin.partition("://")
    return origin_host != request.headers.get("Host")


def _add_headers(response: flask.Response) -> flask.Response:
    response.headers.update(_HEADERS)
    return response


def _reply_to_our_error(error: errors.Error) -> tuple[dict[str, str], int]:
    """Give the error's message as JSON, with the status of its kind."""
    reply = {"error": str(error)}
    for kind, status in _STATUSES.items():
        if isinstance(error, kind):
            return reply, status
    return reply, _BAD_INPUT


def _reply_to_http_error(error: HTTPException) -> tuple[dict[str, str | None], int]:
    """Give Flask's own refusals as JSON too, and name their cause."""
    message = error.description
    if isinstance(error, RequestEntityTooLarge):
        message = f"the request is past the limit of {requests.MAX_BODY:,} bytes"
    elif isinstance(error, BadRequest):
        message = "the request is not sound JSON"
    return {"error": message}, error.code or 500
