import pytest

import slovoform
from slovoform.export.transducers import Exporter, write_far


@pytest.fixture(scope="session")
def exporter():
    return Exporter(slovoform.load("uk"))


@pytest.fixture(scope="session")
def portable_far(exporter, tmp_path_factory):
    write_far(exporter, path := tmp_path_factory.mktemp("export") / "uk.far")
    return path
