"""Which queries are answered from the ontology alone. Taking one for such wrongly would hide audits."""

import pytest
from pyoxigraph import NamedNode, QuerySolutions, RdfFormat, Store, parse

from funkaudit.api.store.graphs import vocabulary
from funkaudit.checker.reports import ttl_report
from funkaudit.kb import load, statements
from funkaudit.kb.prefixes import STANDARD, prefixes_of
from funkaudit.kb.sparql import Query, named_queries
from funkaudit.kb.sparql.endpoint import ASSERTED, _in_graph
from funkaudit.kb.sparql.reach import stays_in_ontology
from support.audits import LEAVING_OUT, UNTIDY, audit_of, decided, report

PREFIXES, VOCABULARY = prefixes_of(load()), vocabulary()
TURTLE = report(decided(audit_of(*UNTIDY, **LEAVING_OUT), "1", "dismissed"), "ttl")
AUDIT = str(next(parse(TURTLE, RdfFormat.TURTLE)).subject)
GRAPH = AUDIT.replace("#audit", "")
STAYS = [
    "",
    "?r a fa:Rule",
    "?r fa:severity ?s ; fa:id ?id",
    "?r fa:id ?id OPTIONAL { ?r fa:severity/skos:notation ?s }",
    "{ ?r fa:severity ?s } { ?r fa:binds fa:Centre }",
    "?r fa:id ?id FILTER NOT EXISTS { ?r fa:severity fa:Must } MINUS { ?r fa:severity fa:Hint }",
    "fa:Crew ?p ?o . ?o ?q ?v",
    "VALUES ?r { fa:Crew fa:Centre } ?r ?p ?o",
    "BIND(fa:Crew AS ?r) ?r a ?class",
    "?type rdfs:subClassOf* fa:Unit",
    "?r a/rdfs:subClassOf* fa:Rule",
    "?r a ?class . ?class rdfs:subClassOf fa:Rule",
    "{ SELECT ?r (COUNT(*) AS ?n) { ?r fa:clause ?c } GROUP BY ?r } ?r fa:severity ?s",
    "{ ?r fa:binds fa:Centre } UNION { ?r fa:binds fa:Commander } ?r fa:severity ?s",
    "GRAPH ?g { ?r fa:binds fa:Centre }",
    f"GRAPH <{ASSERTED}> {{ ?r fa:severity ?s }}",
    "?c ^fa:clause [ fa:severity fa:Hint ]",
]
REACHES = [
    "?f a fa:Finding",
    "?f fa:severity fa:Must",
    "?a fa:timezone ?zone",
    "?f ?p fa:Violated",
    f"{AUDIT} ?p ?o",
    f"VALUES ?a {{ fa:Crew {AUDIT} }} ?a ?p ?o",
    "VALUES ?r { UNDEF } ?r fa:severity ?s",
    f"BIND(IRI('{AUDIT[1:-1]}') AS ?a) ?a ?p ?o",
    "?r fa:id ?id OPTIONAL { ?f fa:rule ?r }",
    "?r fa:id ?id MINUS { ?r ^fa:rule ?f }",
    "?r fa:id ?id FILTER(?id != '' && EXISTS { ?f fa:rule ?r })",
    "?r fa:id ?id BIND(EXISTS { ?f fa:rule ?r } AS ?used)",
    "{ SELECT (EXISTS { ?f a fa:Run } AS ?any) {} }",
    "{ SELECT (SUM(IF(EXISTS { ?f fa:rule ?r }, 1, 0)) AS ?n) { ?r a fa:Rule } }",
    "fa:Crew a ?c OPTIONAL { ?r fa:binds fa:Nobody } ?r fa:severity ?s",
    "{ ?r fa:binds fa:Centre } UNION { fa:Crew a ?c } ?r fa:severity ?s",
    "?r fa:id ?id { SELECT (COUNT(*) AS ?n) { ?r fa:severity ?s } }",
    "{ SELECT ?id { ?r fa:id ?id } LIMIT 1 } ?r fa:seconds ?s",
    "{ SELECT (SAMPLE(?x) AS ?r) { ?x fa:binds fa:Nobody } } ?r fa:seconds ?s",
    "?x a ?class . ?class skos:prefLabel 'finding'@en",
    "?x a/skos:broadMatch earl:Assertion",
    "?x fa:rule|fa:clause ?y",
    "?x fa:rule?/fa:id 'harburg/takeover-within-60s'",
    "?x !fa:id fa:Violated",
    "{ SELECT (COUNT(*) AS ?n) { ?x fa:actsAs* ?y } }",
    "GRAPH ?g {}",
    "GRAPH ?g { OPTIONAL { fa:Crew a ?c } }",
    f"GRAPH {GRAPH} {{ ?s a ?o }}",
    f"GRAPH <{ASSERTED}> {{ GRAPH ?g {{ ?r a fa:Run }} }}",
    "?r fa:id ?id LATERAL { ?f fa:rule ?r }",
]


@pytest.fixture(scope="module")
def stores():
    """The ontology alone, and with an audit."""
    ontology, both = Store(), Store()
    for store in (ontology, both):
        store.bulk_load(_in_graph(statements().asserted + statements().inferred, ASSERTED), RdfFormat.N_QUADS)
    both.load(TURTLE, RdfFormat.TURTLE, to_graph=NamedNode(GRAPH[1:-1]))
    return ontology, both


@pytest.fixture
def stays(stores):
    def ask(question):
        return bool(stores[0].query(question, use_default_graph_as_union=True))

    return lambda text, **dataset: stays_in_ontology(Query(text, **dataset), PREFIXES, VOCABULARY, ask)


def rows(store, query):
    found = store.query(query, prefixes=PREFIXES, use_default_graph_as_union=True)
    assert isinstance(found, QuerySolutions)
    return sorted(["_" if str(term)[0] == "_" else str(term) for term in row] for row in found)


@pytest.mark.parametrize("pattern", STAYS + REACHES)
def test_a_query_stays_in_the_ontology_just_if_an_audit_changes_nothing(stores, stays, pattern):
    query = f"SELECT * {{ {pattern} }}"
    alone, together = (rows(store, query) for store in stores)
    assert stays(query) == (alone == together) == (pattern in STAYS)


def test_the_dataset_and_the_form_count(stays):
    assert stays(f"ASK FROM <{ASSERTED}> {{ ?s ?p ?o }}")
    assert stays("ASK { ?s ?p ?o }", default_graphs=(ASSERTED,))
    assert not stays(f"ASK FROM <{ASSERTED}> {{ ?s ?p ?o }}", default_graphs=(GRAPH[1:-1],))
    assert not stays(f"ASK FROM <{ASSERTED}> FROM NAMED {GRAPH} {{ GRAPH ?g {{ ?s ?p ?o }} }}")
    assert stays("DESCRIBE fa:Crew") and stays("DESCRIBE ?r { ?r a fa:Role }")
    assert not stays(f"DESCRIBE {AUDIT}") and not stays(f"DESCRIBE ?a {{ VALUES ?a {{ {AUDIT} }} }}")
    assert stays("CONSTRUCT WHERE { ?r a fa:Role }") and not stays("CONSTRUCT WHERE { ?r a fa:Run }")


@pytest.mark.parametrize("named", named_queries().values(), ids=lambda named: named.name)
def test_a_named_query_waits_just_if_it_needs_an_audit(stays, named):
    assert stays(named.query) != named.needs_audit


def test_the_vocabulary_covers_an_audits_graph():
    triples = list(parse(TURTLE, RdfFormat.TURTLE))
    used = {
        (t.object if t.predicate.value == f"{STANDARD['rdf']}type" else t.predicate).value for t in triples
    }
    assert used | VOCABULARY.mutable <= VOCABULARY.terms
    assert all(triple.subject.value.startswith(ttl_report.AUDITS) for triple in triples)
