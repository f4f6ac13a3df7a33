import json
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from funkaudit.kb import Statements, load
from funkaudit.kb.sparql import Endpoint, Query


class Graphs:
    def __init__(self):
        self.present, self.writing, self.may_write = (
            {"urn:a": 0, "urn:b": 0},
            threading.Event(),
            threading.Event(),
        )

    def revisions(self):
        return self.present

    def write(self, graph, out):
        self.writing.set()
        self.may_write.wait(60)
        out.write(f"<{graph}> <urn:is> <urn:here> .".encode())


@pytest.fixture
def graphs():
    return Graphs()


@pytest.fixture
def endpoint(graphs, tmp_path):
    limits = {"seconds": 60, "memory_bytes": 2**30}
    with closing(Endpoint(load(), Statements("", ""), graphs, tmp_path / "index", **limits)) as opened:
        yield opened


def subjects(endpoint):
    answer = json.loads(endpoint.ask(Query("SELECT ?s { ?s ?p ?o } ORDER BY ?s")).content)
    return [row["s"]["value"] for row in answer["results"]["bindings"]]


def test_a_query_outlives_a_deletion_while_the_index_is_built(endpoint, graphs):
    with ThreadPoolExecutor() as pool:
        asking = pool.submit(subjects, endpoint)
        graphs.writing.wait(60)
        graphs.present = {"urn:b": 0}
        discarding = pool.submit(endpoint.discard)
        assert not graphs.may_write.wait(0.2)
        graphs.may_write.set()
        discarding.result()
        assert asking.result() == ["urn:b"]


def test_an_index_that_was_removed_by_hand_is_built_again(endpoint, graphs, tmp_path):
    graphs.may_write.set()
    assert subjects(endpoint) == ["urn:a", "urn:b"]
    shutil.rmtree(tmp_path / "index")
    assert subjects(endpoint) == ["urn:a", "urn:b"]
