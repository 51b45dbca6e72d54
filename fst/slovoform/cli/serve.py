"""The command that serves the workbench."""

import importlib.util
import logging
import socket
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

import slovoform
from slovoform.archive import cache
from slovoform.cli import output
from slovoform.grammar import locate
from slovoform.io import progress
from slovoform.loading import DEFAULT_GRAMMAR

if TYPE_CHECKING:
    from slovoform.workbench.server_state import Bench

_LARGEST_UPLOAD = 10_000_000
"""The server takes in no more bytes than this. It is above the workbench's own limit on a request,
so that the workbench can explain most refusals itself."""


@click.command()
@click.option(
    "-g", "--grammar", metavar="NAME|PATH", help="By default the store's own, or else uk."
)
@click.option("--store", metavar="FILE", help="Show this store, and let the page edit it.")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), default=8765, show_default=True)
@click.option("--allow-host", multiple=True, metavar="NAME", help="Answer to this name too.")
@click.option("-o", "--output", "target", metavar="FILE", help="Write the address to this file.")
def serve(
    grammar: str | None,
    store: str | None,
    host: str,
    port: int,
    allow_host: Sequence[str],
    target: str | None,
) -> None:
    """Serve a web page on which to look words up, and to study and fix a lexicon."""
    if not all(map(importlib.util.find_spec, ("flask", "waitress"))):
        raise slovoform.MissingDependencyError(
            "this needs the extra 'serve': pip install flask waitress"
        )
    import waitress

    from slovoform.workbench.app import LOOPBACK, create_app

    listener = _listen(host, port)  # A port that is taken fails before a long compile.
    app = create_app(open_bench(grammar, store), [host, *allow_host])
    if host not in LOOPBACK:
        click.echo("There is no login: all who reach this address can use the page.", err=True)
    address = _address_of(listener, host)
    if target or output.shared_layout():
        output.print_table(["address"], [[address]], None, target)
        sys.stdout.flush()
    click.echo(f"Serving {address}", err=True)
    # waitress would warn whenever a request has to wait for a thread.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    waitress.serve(app, sockets=[listener], max_request_body_size=_LARGEST_UPLOAD, _quiet=True)


def _listen(host: str, port: int) -> socket.socket:
    """Open the server's socket, or raise an Error that says why it cannot be opened."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:  # A name that cannot be encoded gives a TypeError.
        cause = getattr(error, "strerror", error)
        raise slovoform.Error(f"cannot listen on {host}:{port}: {cause}") from None


def _address_of(listener: socket.socket, host: str) -> str:
    """Return the page's URL, with the port that the system chose if port 0 was asked for."""
    _, port, *_ = listener.getsockname()
    if listener.family == socket.AF_INET6:
        host = f"[{host}]"
    return f"http://{host}:{port}/"


def open_bench(grammar: str | None, store: str | None) -> "Bench":
    """Load what the workbench shows: a grammar and, if it has a paradigm lexicon, a store of it.

    Args:
        grammar: Any grammar. A store that is given here is shown, and cannot be edited.
        store: A store that the page may edit.
    """
    from slovoform.store import transfer
    from slovoform.workbench.server_state import Bench

    if store:
        with transfer.original_grammar(store) as main_file:
            return Bench(slovoform.load(grammar or main_file), Path(store).absolute(), True)
    grammar = grammar or DEFAULT_GRAMMAR
    source = locate.find(grammar)
    if locate.is_store(source):
        with transfer.original_grammar(source) as main_file:
            return Bench(slovoform.load(main_file), source.absolute())
    morphology = slovoform.load(grammar)
    has_paradigm_lexicon = "classes" in morphology.archive.metadata
    if not locate.is_source(source) or not has_paradigm_lexicon:
        return Bench(morphology)
    # Its words are shown from a store in the cache, which the page may not edit.
    cached_store = cache.path_for(source).with_suffix(".db")
    if not cached_store.exists():
        with progress.shown(f"Storing {morphology.name}") as report:
            transfer.create(source, cached_store, report)
    return Bench(morphology, cached_store)


COMMANDS = (serve,)
