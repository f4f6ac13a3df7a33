"""The endpoint changes nothing, fetches nothing, and survives any query. Every URL here is a loopback mock's."""

import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from http.server import BaseHTTPRequestHandler, HTTPServer

import psutil
import pyoxigraph
import pytest

from support.calls import problem, select
from support.server import Server

ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"
HUNGRY = "SELECT * { ?a ?b ?c . ?d ?e ?f } ORDER BY ?c ?f"
ONE = "SELECT ?n { BIND(1 AS ?n) }"
CALLS_OUT = [
    "SELECT * { SERVICE <URL> { ?s ?p ?o } }",
    "SELECT * { sErViCe SILENT <URL> { ?s ?p ?o } }",
    "SELECT*{SERVICE<URL>{?s?p?o}}",
    "SELECT*{SERVICESILENT<URL>{?s?p?o}}",
    "SELECT * { SERVICE # a comment\n <URL> { ?s ?p ?o } }",
    "SELECT * { # a comment\rSERVICE <URL> { ?s ?p ?o } }",
    "PREFIX : <URL> SELECT * { SERVICE:x { ?s ?p ?o } }",
    "PREFIX m: <URL> SELECT * { SERVICEm:x { ?s ?p ?o } }",
    "PREFIX : <URL> PREFIX SERZICE: <urn:x> SELECT * { SERVICE:x { ?s ?p ?o } }",
    "BASE <URL> SELECT * { SERVICE <> { ?s ?p ?o } }",
    "PREFIX : <URL> SELECT * { FILTER(1<2)SERVICE:x#>\n{ ?s ?p ?o } }",
    "SELECT * { BIND('#' AS ?a) SERVICE <URL> { ?s ?p ?o } }",
    'SELECT * { BIND("""a"b""" AS ?a) SERVICE <URL> { ?s ?p ?o } }',
    "SELECT * { VALUES ?at { <URL> } LATERAL { SERVICE ?at { ?s ?p ?o } } }",
    "ASK { FILTER EXISTS { { SELECT * { SERVICE <URL> { ?s ?p ?o } } } } }",
    "CONSTRUCT { ?s ?p ?o } { OPTIONAL { SERVICE <URL> { ?s ?p ?o } } }",
    r"SELECT * { \u0053ERVICE <URL> { ?s ?p ?o } }",
    r"SELECT * { SER\U00000056ICE <URL> { ?s ?p ?o } }",
]
LOADS = [
    "SELECT * FROM <URL> { ?s ?p ?o }",
    "SELECT*from named<URL>{ GRAPH ?g { ?s ?p ?o } }",
    "PREFIX m: <URL> SELECT * FROM m: { ?s ?p ?o }",
    "BASE <URL> SELECT * FROM <> { ?s ?p ?o }",
    "LOAD <URL>",
    "load silent <URL> INTO GRAPH <urn:x>",
]


@pytest.fixture(scope="module")
def mock():
    class Handler(BaseHTTPRequestHandler):
        def answer(self):
            listener.calls.append(self.path)
            self.send_error(404)

        do_GET = do_POST = answer

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as listener:
        listener.calls, listener.url = [], f"http://127.0.0.1:{listener.server_port}/"
        threading.Thread(target=listener.serve_forever, args=(0.02,), daemon=True).start()
        yield listener
        listener.shutdown()


def test_the_bare_engine_would_call_the_mock(mock):
    with pytest.raises((OSError, RuntimeError)):
        list(pyoxigraph.Store().query(CALLS_OUT[0].replace("URL", mock.url)))
    assert mock.calls.pop()


@pytest.mark.parametrize("query", CALLS_OUT + LOADS)
def test_no_address_is_called(client, mock, query):
    problem(client.post("/sparql", data={"query": query.replace("URL", mock.url)}), 400)
    assert mock.calls == []


def test_no_file_is_read_and_a_dataset_parameter_is_only_a_name(client, mock, tmp_path):
    own = tmp_path / "own.ttl"
    own.write_text("<urn:a> <urn:b> <urn:c> .")
    for query in LOADS:
        problem(client.post("/sparql", data={"query": query.replace("URL", own.as_uri())}), 400)
    assert select(client, "SELECT * { ?s ?p ?o }", default=[own.as_uri(), mock.url], named=mock.url) == []
    assert mock.calls == []


@pytest.mark.parametrize(
    "query",
    [
        "SELECT ?service { BIND('service' AS ?service) }",
        "SELECT ?service { BIND('service' AS $service) BIND(1 AS ?serzice) BIND(2 AS ?SERVICE) }",
        "# SERVICE <urn:x> {}\nSELECT ?service { BIND(LCASE('SERVICE') AS ?service) }",
        "PREFIX service: <urn:> SELECT ?service { BIND(SUBSTR(STR(service:service), 5) AS ?service) }",
        "SELECT ?service { BIND(SUBSTR(STR(<urn:service>), 5) AS ?service) }",
        "SELECT ?service { BIND('service'@en-service AS ?service) }",
    ],
)
def test_the_word_service_is_innocent(client, query):
    assert select(client, query) == [{"service": "service"}]


@pytest.mark.parametrize("update", ["INSERT DATA { <urn:a> <urn:b> <urn:c> }", "DROP ALL"])
def test_nothing_can_be_changed(client, update):
    count = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"
    before = select(client, count)
    problem(client.post("/sparql", data={"update": update}), 400)
    assert "changes nothing" in problem(client.post("/sparql", data={"query": update}), 400)["detail"]
    problem(
        client.post("/sparql", content=update, headers={"content-type": "application/sparql-update"}), 400
    )
    assert select(client, count) == before


def test_a_query_that_brings_down_its_worker_spares_the_next(client):
    problem(client.post("/sparql", data={"query": "ASK " + "{" * 100_000 + "}" * 100_000}), 400)
    assert select(client, ONE) == [{"n": "1"}]


def test_the_time_limit(tmp_path):
    with Server(tmp_path, "--query-seconds", 1) as server:
        stopped = problem(server.client.post("/sparql", data={"query": ENDLESS}), 503)
        assert "time limit of 1 s" in stopped["detail"]
        assert select(server.client, ONE) == [{"n": "1"}]


def test_a_full_queue_refuses_and_a_killed_server_leaves_no_worker(tmp_path):
    with ThreadPoolExecutor(20) as pool, Server(tmp_path, "--query-seconds", 100) as server:
        select(server.client, ONE)
        asked = [pool.submit(server.client.post, "/sparql", data={"query": ENDLESS}) for _ in range(20)]
        refused = next(as_completed(asked)).result()
        assert problem(refused, 429) and refused.headers["retry-after"]
        assert server.client.get("/v1/regions").status_code == 200
        workers = psutil.Process(server.process.pid).children()
        server.kill()
    running = psutil.wait_procs(workers, timeout=5)[1]
    assert workers and all(worker.status() == psutil.STATUS_ZOMBIE for worker in running)


def test_the_memory_limit(tmp_path):
    with Server(tmp_path, "--query-memory", 150, "--query-seconds", 100) as server:
        assert "memory limit" in problem(server.client.post("/sparql", data={"query": HUNGRY}), 503)["detail"]
        assert select(server.client, ONE) == [{"n": "1"}]
