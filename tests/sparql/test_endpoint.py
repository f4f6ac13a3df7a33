"""The index, on graphs of one statement each."""

import json
import shutil
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest

from funkaudit.kb import OutputError, Statements, load
from funkaudit.kb.model import Text
from funkaudit.kb.sparql import Endpoint, Query, builder, index
from funkaudit.kb.sparql.graphs import UnreadableGraph, Vocabulary
from funkaudit.kb.sparql.messages import IndexBehind

ONTOLOGY = Statements('<urn:rule> <urn:says> "so" .\n', "")
SUBJECTS = Query("SELECT ?s { ?s <urn:is> ?o } ORDER BY ?s")


class Graphs:
    def __init__(self):
        self.present, self.written, self.turtle = {"urn:g:a": 0, "urn:g:b": 0}, [], {}
        self.writing, self.may_write = threading.Event(), threading.Event()
        self.may_write.set()

    def revisions(self):
        return dict(self.present)

    def write(self, graph, out):
        self.writing.set()
        self.may_write.wait(60)
        self.written.append(graph)
        turtle = self.turtle.get(graph, f'<{graph}> <urn:is> "secret of {graph}" .')
        if isinstance(turtle, Exception):
            raise turtle
        out.write(turtle.encode())

    def write_changes(self, graph, out):
        out.write(f"<{graph}> <urn:is> {self.present[graph]} .".encode())


@pytest.fixture
def graphs():
    return Graphs()


@pytest.fixture
def start(graphs, tmp_path):
    def started(ontology=ONTOLOGY, edition="1", **options):
        options |= {"seconds": 60, "memory_bytes": 2**30, "edition": edition}
        endpoint = Endpoint(load(), ontology, graphs, tmp_path / "index", **options)
        return stack.enter_context(closing(endpoint))

    with ExitStack() as stack:
        yield started


def values(answer):
    rows = json.loads(answer.content)["results"]["bindings"]
    return [term["value"].removeprefix("urn:g:") for row in rows for term in row.values()]


def subjects(endpoint):
    return values(endpoint.ask(SUBJECTS))


def until(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_it_is_built_unasked_and_outlasts_a_restart_unless_it_is_outdated(start, graphs, tmp_path):
    first = start()
    until(lambda: first.index.progress().state == "ready")
    first.close()
    graphs.written.clear()
    with closing(start()) as again:
        assert values(again.ask_now(SUBJECTS)) == ["a", "b"] and not graphs.written
    for change in ({"edition": "2"}, {"edition": "2", "ontology": Statements("", "")}, {"edition": None}):
        graphs.written.clear()
        with closing(start(**change)) as other:
            assert subjects(other) == ["a", "b"] and len(graphs.written) == 2
    assert not list(tmp_path.iterdir())


def test_only_a_query_about_the_graphs_waits_and_it_outlives_a_deletion(start, graphs):
    graphs.may_write.clear()
    endpoint = start(vocabulary=Vocabulary("urn:g:", frozenset({"urn:is"})))
    with ThreadPoolExecutor() as pool:
        graphs.writing.wait(60)
        with pytest.raises(IndexBehind):
            endpoint.ask_now(SUBJECTS)
        waiting = [pool.submit(endpoint.ask_when_indexed, SUBJECTS) for _ in range(3)]
        assert values(endpoint.ask(Query("SELECT ?o { ?s <urn:says> ?o }"))) == ["so"]
        assert endpoint.index.progress() == index.Progress("indexing", 0, 2, 0)
        del graphs.present["urn:g:a"]
        discarding = pool.submit(endpoint.discard)
        graphs.may_write.set()
        discarding.result()
        assert [values(each.result()) for each in waiting] == [["b"]] * 3


@pytest.fixture
def delete(graphs, tmp_path):
    """Deletes the graph, which has to leave no trace, and gives those that were indexed anew."""

    def traces(graph):
        return [
            path for path in tmp_path.rglob("*") if path.is_file() and graph.encode() in path.read_bytes()
        ]

    def deleted(endpoint, graph):
        assert traces(graph)
        graphs.written.clear()
        with endpoint.index.without(graph):
            del graphs.present[graph]
        assert not traces(graph)
        assert [f"urn:g:{name}" for name in subjects(endpoint)] == sorted(graphs.present)
        return graphs.written

    return deleted


def test_deleting_a_later_graph_builds_nothing_anew(start, graphs, delete):
    endpoint = start()
    subjects(endpoint)
    graphs.present["urn:g:c"] = 0
    assert subjects(endpoint) == ["a", "b", "c"]
    assert delete(endpoint, "urn:g:c") == []


@pytest.mark.parametrize("indexed_before", [False, True])
def test_deleting_a_small_graph_spares_a_large_one(start, graphs, delete, monkeypatch, indexed_before):
    monkeypatch.setattr(builder, "LARGE_BYTES", 1000)
    monkeypatch.setattr(builder, "BATCH_BYTES", 100)  # so that it is compacted
    graphs.turtle["urn:g:large"] = "<urn:g:large> <urn:is> 1 ." + " " * 1000
    if indexed_before:
        with closing(start()) as earlier:
            subjects(earlier)
    graphs.present |= {"urn:g:large": 0, "urn:g:c": 0}
    endpoint = start()
    assert subjects(endpoint) == ["a", "b", "c", "large"]
    assert delete(endpoint, "urn:g:a") == ["urn:g:b", "urn:g:c"]


def test_it_follows_changes_and_a_restored_backup(start, graphs):
    endpoint, said = start(), Query("SELECT ?o { <urn:g:a> <urn:is> ?o }")
    for revision, expected in ((0, "secret of urn:g:a"), (1, "1"), (2, "2"), (0, "secret of urn:g:a")):
        graphs.present["urn:g:a"] = revision
        assert values(endpoint.ask(said)) == [expected]
    assert len(graphs.written) == 2


def test_it_is_compacted_at_once_after_a_large_load_and_in_time_after_small_ones(
    start, graphs, delete, monkeypatch
):
    def scatter():
        return endpoint.index._snapshots.newest.scatter

    monkeypatch.setattr(index, "MOST_SCATTER", 0.5)
    endpoint = start()
    endpoint.index.catch_up()
    assert scatter() == 0
    graphs.present["urn:g:c"] = 0
    assert subjects(endpoint) == ["a", "b", "c"] and scatter() > 0
    graphs.present["urn:g:d"] = 0
    subjects(endpoint)
    until(lambda: scatter() == 0)
    assert subjects(endpoint) == ["a", "b", "c", "d"]
    assert delete(endpoint, "urn:g:d") == ["urn:g:c"]


@pytest.mark.parametrize("damage", ["removed", "truncated", "overwritten"])
def test_a_damaged_index_is_built_again(start, tmp_path, damage):
    endpoint = start()
    assert subjects(endpoint) == ["a", "b"]
    for table in tmp_path.rglob("*.sst"):
        content = table.read_bytes()
        table.write_bytes(b"" if damage == "truncated" else bytes(20) + content[20:])
    if damage == "removed":
        shutil.rmtree(tmp_path / "index")
    assert subjects(endpoint) == ["a", "b"]


@pytest.mark.parametrize("damage", [UnreadableGraph(Text.plain("torn")), "<urn:g:a> <urn:is> 1 . no Turtle"])
def test_a_damaged_graph_is_named_once_and_skipped(start, graphs, damage):
    graphs.turtle["urn:g:a"], warnings = damage, []
    endpoint = start(warn=warnings.append)
    assert subjects(endpoint) == subjects(endpoint) == ["b"]
    assert (endpoint.index.skipped, endpoint.index.progress().state) == (("urn:g:a",), "ready")
    assert ["urn:g:a" in str(warning) for warning in warnings] == [True]


def test_on_a_full_disk_it_says_so_leaves_nothing_and_recovers(start, tmp_path, monkeypatch):
    usage = shutil.disk_usage(tmp_path)
    with monkeypatch.context() as patched:
        patched.setattr(shutil, "disk_usage", lambda _: usage._replace(free=0))
        endpoint = start()
        with pytest.raises(OutputError, match="No space"):
            subjects(endpoint)
        assert endpoint.index.progress().state == "failed" and not list(tmp_path.iterdir())
    assert subjects(endpoint) == ["a", "b"]
