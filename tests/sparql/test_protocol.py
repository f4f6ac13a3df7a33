from io import BytesIO

import pytest
import rdflib
from rdflib.query import Result
from SPARQLWrapper import GET, JSON, POST, POSTDIRECTLY, URLENCODED, SPARQLWrapper

from support.audits import TAKEOVER, run
from support.calls import decide, problem, save, select, takeovers

SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")
ASSERTED, INFERRED = "urn:funkaudit:graph:asserted", "urn:funkaudit:graph:inferred"
LABEL = 'SELECT ?label { fa:Crew skos:prefLabel ?label FILTER(LANG(?label) = "de") }'
CREW = "CONSTRUCT WHERE { fa:Crew skos:notation ?notation }"
RUNS = "{ ?run a fa:Run }"


@pytest.mark.parametrize(("method", "form"), [(GET, URLENCODED), (POST, URLENCODED), (POST, POSTDIRECTLY)])
def test_a_stock_client_joins_a_finding_to_its_rule_clause_and_role(server, graph, method, form):
    stock = SPARQLWrapper(f"{server.url}/sparql", returnFormat=JSON)
    stock.setMethod(method)
    stock.setRequestMethod(form)
    stock.setQuery(f"""SELECT ?unit ?section ?role {{
        GRAPH <{graph}> {{ ?finding fa:rule ?rule ; fa:outcome fa:Violated ; fa:callSign ?unit }}
        ?rule fa:id "{TAKEOVER}" ; fa:clause/fa:section ?section ; fa:binds/skos:notation ?role }} ORDER BY ?unit""")
    rows = stock.queryAndConvert()["results"]["bindings"]
    found = [tuple(row[name]["value"] for name in ("unit", "section", "role")) for row in rows]
    assert found == [("RTW 1", "II.4.2", "crew"), ("RTW 3", "II.4.2", "crew")]


@pytest.mark.parametrize(
    ("accept", "given", "parser"),
    [
        ("*/*", "application/sparql-results+json", "json"),
        ("application/json", "application/sparql-results+json", "json"),
        ("text/csv;q=0.2, application/sparql-results+xml", "application/sparql-results+xml", "xml"),
        ("text/*", "text/csv", "csv"),
        ("text/csv;q=0, text/*;q=0.5", "text/tab-separated-values", "tsv"),
    ],
)
def test_tables_are_negotiated(client, accept, given, parser):
    answer = client.get("/sparql", params={"query": LABEL}, headers={"accept": accept})
    assert answer.headers["content-type"].startswith(given)
    assert [str(row[0]) for row in Result.parse(BytesIO(answer.content), format=parser)] == ["Besatzung"]


@pytest.mark.parametrize(
    "accept", ["text/turtle", "application/n-triples", "application/rdf+xml", "application/ld+json"]
)
def test_graphs_are_negotiated(client, accept):
    answer = client.get("/sparql", params={"query": CREW}, headers={"accept": accept})
    assert answer.headers["content-type"].startswith(accept)
    assert list(rdflib.Graph().parse(data=answer.content, format=accept).objects()) == [
        rdflib.Literal("crew")
    ]


def test_ask_and_describe_see_what_was_inferred(client):
    ask = "ASK { harburg:Key3 rdfs:subClassOf fa:Message }"
    assert client.get("/sparql", params={"query": ask}).json()["boolean"]
    assert not client.get("/sparql", params={"query": ask, "default-graph-uri": ASSERTED}).json()["boolean"]
    assert "Besatzung" in client.get("/sparql", params={"query": "DESCRIBE fa:Crew"}).text


def test_the_requests_dataset_wins_over_the_querys(client, graph):
    assert len(select(client, f"SELECT * FROM <{graph}> {RUNS}")) == 3
    assert select(client, f"SELECT * FROM <{ASSERTED}> {RUNS}") == []
    assert select(client, f"SELECT * FROM NAMED <{graph}> {RUNS}") == []
    assert len(select(client, f"SELECT * FROM <{ASSERTED}> {RUNS}", default=[graph, INFERRED])) == 3
    assert select(client, f"SELECT * {RUNS}", named=graph) == []
    assert select(client, "SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }", named=graph) == [{"g": graph}]
    assert select(client, "SELECT * { GRAPH ?g { ?s ?p ?o } }", default=graph) == []


def test_the_word_from_alone_names_no_dataset(client):
    assert select(client, "SELECT ?from { fa:Crew skos:notation ?from } # FROM <urn:x>") == [{"from": "crew"}]


def test_a_relative_iri_is_resolved_against_the_endpoint(server):
    query = {"query": "CONSTRUCT { <s> <p> 1 } WHERE {}"}
    answer = server.client.get("/sparql", params=query, headers={"accept": "application/n-triples"})
    assert answer.text.startswith(f"<{server.url}/s> <{server.url}/p> ")
    assert select(server.client, "BASE <http://example.org/> SELECT (<s> AS ?s) {}") == [
        {"s": "http://example.org/s"}
    ]
    problem(server.client.get("/sparql", params={"query": "ASK FROM <file.ttl> {}"}), 400)


def test_the_prescribed_errors(client):
    def post(content, content_type, **params):
        return client.post("/sparql", content=content, headers={"content-type": content_type}, params=params)

    assert "1:" in problem(client.get("/sparql", params={"query": "SELECT {"}), 400)["detail"]
    problem(client.get("/sparql", params={"query": ["ASK {}", "ASK {}"]}), 400)
    problem(client.get("/sparql", params={"default-graph-uri": ASSERTED}), 400)
    problem(client.get("/sparql", params={"query": "ASK {}", "named-graph-uri": "no iri"}), 400)
    problem(client.get("/sparql?query=%FF"), 400)
    problem(client.get("/sparql", params={"query": "ASK { FILTER(<urn:no-such-function>(1)) }"}), 400)
    problem(post("ASK {}", "application/sparql-query", query="ASK {}"), 400)
    problem(post(b"\xff", "application/sparql-query"), 400)
    problem(post("", "application/sparql-query"), 400)
    problem(post("ASK {}", "text/plain"), 415)
    problem(post("ASK {}".encode("utf-16"), "application/sparql-query; charset=UTF-16"), 415)
    problem(client.get("/sparql", params={"query": LABEL}, headers={"accept": "text/turtle"}), 406)
    problem(client.get("/sparql", params={"query": CREW}, headers={"accept": "text/csv"}), 406)
    assert problem(client.put("/sparql"), 405)


def test_the_service_describes_itself(server, graph):
    described = rdflib.Graph().parse(data=server.client.get("/sparql").text, format="turtle")
    assert list(described.objects(None, SD.endpoint)) == [rdflib.URIRef(f"{server.url}/sparql")]
    assert {ASSERTED, INFERRED, graph} <= set(map(str, described.objects(None, SD["name"])))


def test_the_index_follows_saves_decisions_and_deletions(client):
    mine = """SELECT ?decision { ?f fa:callSign "RTW 77" ; fa:rule harburg:takeover-within-60s
        OPTIONAL { ?f fa:decision ?decision } }"""
    assert select(client, mine) == []
    audit = save(client, run("2025-07-01T08:00:00", "RTW 77", "77", 95))
    assert select(client, mine) == [{}]
    for decision in ("dismissed", "confirmed"):
        decide(client, audit, takeovers(client, audit)[0], decision)
        assert select(client, mine) == [{"decision": decision}]
    decide(client, audit, takeovers(client, audit)[0], "undecided")
    assert select(client, mine) == [{}]
    client.delete(audit)
    assert select(client, mine) == []


def test_a_download_names_its_findings_as_the_index_does(client, graph):
    turtle = client.get(f"/v1/audits/{graph.rpartition(':')[2]}/report?format=ttl").text
    indexed = {row["s"] for row in select(client, "SELECT DISTINCT ?s { ?s ?p ?o }", default=graph)}
    assert set(map(str, rdflib.Graph().parse(data=turtle).subjects())) == indexed
