import pytest

from support.calls import APRIL, LATE, QUICK, save
from support.server import client, server

__all__ = ["client", "graph", "server"]


@pytest.fixture(scope="session")
def graph(server):
    """The named graph of a saved audit with two late acceptances."""
    return "urn:funkaudit:audit:" + save(server.client, LATE, QUICK, APRIL).rpartition("/")[2]
