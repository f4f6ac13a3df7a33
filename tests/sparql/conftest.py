import pytest

from support.calls import APRIL, LATE, QUICK, save
from support.server import Server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("data")) as running:
        yield running
        assert "Traceback" not in running.output()


@pytest.fixture
def client(server):
    return server.client


@pytest.fixture(scope="session")
def graph(server):
    """The named graph of a saved audit with two late acceptances."""
    return "urn:funkaudit:audit:" + save(server.client, LATE, QUICK, APRIL).rpartition("/")[2]
