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
    """Serve a web page on which to look words up, and to study and mend a lexicon."""
    if not all(map(importlib.util.find_spec, ("flask", "waitress"))):
        raise slovoform.MissingDependencyError(
            "this needs the extra 'serve': pip install flask waitress"
        )
    import waitress

    from slovoform.workbench.app import LOOPBACK, create_app

    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        cause = getattr(error, "strerror", error)
        raise slovoform.Error(f"cannot listen on {host}:{port}: {cause}") from None
    app = create_app(open_bench(grammar, store), [host, *allow_host])
    if host not in LOOPBACK:
        click.echo("There is no login: all who reach this address can use the page.", err=True)
    address = f"[{host}]" if ":" in host else host
    address = f"http://{address}:{listener.getsockname()[1]}/"
    if target or output.asked():
        output.print_table(["address"], [[address]], None, target)
        sys.stdout.flush()
    click.echo(f"Serving {address}", err=True)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    waitress.serve(app, sockets=[listener], max_request_body_size=_LARGEST_UPLOAD, _quiet=True)


def open_bench(grammar: str | None, store: str | None) -> "Bench":
    from slovoform.store import transfer
    from slovoform.workbench.server_state import Bench

    if store:
        with transfer.original_grammar(store) as main_file:
            return Bench(slovoform.load(grammar or main_file), Path(store).absolute(), True)
    source = locate.find(grammar or DEFAULT_GRAMMAR)
    if locate.is_store(source):
        with transfer.original_grammar(source) as main_file:
            return Bench(slovoform.load(main_file), source.absolute())
    morphology = slovoform.load(grammar or DEFAULT_GRAMMAR)
    if not locate.is_source(source) or "classes" not in morphology.archive.metadata:
        return Bench(morphology)
    # The register is shown from a store in the cache, which the page may not edit.
    register = cache.path_for(source).with_suffix(".db")
    if not register.exists():
        with progress.shown(f"Storing {morphology.name}") as report:
            transfer.create(source, register, report)
    return Bench(morphology, register)


COMMANDS = (serve,)
