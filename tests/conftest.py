import os
import textwrap

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import slovoform
from slovoform.cli import commands
from slovoform.store import transfer
from support import NOUN_ROWS, NOUNS, TOY, table

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _own_cache(pytestconfig):
    """Bundled grammars compile once, and again only when their content changes."""
    os.environ.setdefault("SLOVOFORM_CACHE", str(pytestconfig.cache.mkdir("slovoform")))


@pytest.fixture(scope="session")
def participles():
    return slovoform.load("uk-participles")


@pytest.fixture(scope="session")
def uk():
    return slovoform.load("uk")


@pytest.fixture(scope="session")
def ru():
    return slovoform.load("ru")


@pytest.fixture(scope="session")
def paper():
    return slovoform.load("uk-participles-paper")


@pytest.fixture
def write_grammar(tmp_path):
    def write(text, **tables):
        folder = tmp_path / "toy"
        folder.mkdir(exist_ok=True)
        (folder / "grammar.slovo").write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        for name, rows in tables.items():
            (folder / f"{name}.tsv").write_text(rows, encoding="utf-8")
        return folder

    return write


@pytest.fixture
def toy_far(write_grammar, tmp_path):
    slovoform.compile(write_grammar(TOY), tmp_path / "toy.far")
    return tmp_path / "toy.far"


@pytest.fixture
def nouns(write_grammar):
    return write_grammar(NOUNS, words=table(*NOUN_ROWS))


@pytest.fixture
def store(nouns, tmp_path):
    transfer.create(nouns, tmp_path / "nouns.db")
    return tmp_path / "nouns.db"


@pytest.fixture
def cli():
    def run(*arguments, stdin=None):
        return CliRunner().invoke(
            commands, list(map(str, arguments)), stdin, catch_exceptions=False
        )

    return run
