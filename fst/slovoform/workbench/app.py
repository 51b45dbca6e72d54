"""The Flask application, and the guards in front of its routes."""

from collections.abc import Collection
from pathlib import PurePath
from urllib.parse import urlsplit

import flask
from flask import request
from flask.json.provider import DefaultJSONProvider
from werkzeug.exceptions import BadRequest, Forbidden, HTTPException, RequestEntityTooLarge

from slovoform import errors
from slovoform.workbench import lookup_routes, requests, store_routes
from slovoform.workbench.server_state import Bench

LOOPBACK = ("localhost", "127.0.0.1", "::1")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}
# Windows takes types from its registry, where `.js` may be text/plain, which browsers do not run.
_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".html": "text/html",
    ".svg": "image/svg+xml",
}
_STATUSES: list[tuple[type[errors.Error], int]] = [
    (errors.NotFoundError, 404),
    (errors.ConflictError, 409),
    (errors.StoreError, 503),
    (errors.MissingDependencyError, 501),
]


class _Json(DefaultJSONProvider):
    sort_keys = False


def create_app(bench: Bench, hosts: Collection[str] = ()) -> flask.Flask:
    """`hosts` are further names under which the page may be reached."""
    app, names = flask.Flask(__name__, static_folder=None), {*LOOPBACK, *map(str.lower, hosts)}
    app.extensions["slovoform"], app.json = bench, _Json(app)
    app.config["MAX_CONTENT_LENGTH"] = requests.MAX_BODY
    app.register_blueprint(lookup_routes.routes)
    app.register_blueprint(store_routes.routes)
    app.add_url_rule("/", "page", lambda: _static("index.html"))
    app.add_url_rule("/static/<path:filename>", "static", _static)

    @app.before_request
    def guard() -> None:
        # Another name that leads here is how a foreign page would get round the origin check.
        if _host_name() not in names:
            raise Forbidden("this host name is not served. Add it with --allow-host")
        if request.method in ("GET", "HEAD", "OPTIONS"):
            return
        origin, site = request.origin, request.headers.get("Sec-Fetch-Site", "none")
        is_own = origin is None or origin.partition("://")[2] == request.headers.get("Host")
        if not is_own or site not in ("none", "same-origin"):
            raise Forbidden("a page from another origin may not write here")
        if not bench.editable:
            raise Forbidden("nothing can be edited here. Start the server with --store FILE")

    @app.after_request
    def add_headers(response: flask.Response) -> flask.Response:
        response.headers.update(_HEADERS)
        return response

    @app.errorhandler(errors.Error)
    def refuse(error: errors.Error) -> tuple[dict[str, str], int]:
        status = next((status for kind, status in _STATUSES if isinstance(error, kind)), 400)
        return {"error": str(error)}, status

    @app.errorhandler(HTTPException)
    def refuse_http(error: HTTPException) -> tuple[dict[str, str | None], int]:
        if isinstance(error, RequestEntityTooLarge):
            error.description = f"the request is past the limit of {requests.MAX_BODY:,} bytes"
        elif isinstance(error, BadRequest):
            error.description = "the request is not sound JSON"
        return {"error": error.description}, error.code or 500

    return app


def _static(filename: str) -> flask.Response:
    kind = _TYPES.get(PurePath(filename).suffix)
    return flask.send_from_directory("static", filename, mimetype=kind)


def _host_name() -> str | None:
    try:
        return urlsplit(f"//{request.headers.get('Host', '')}").hostname
    except ValueError:
        return None
