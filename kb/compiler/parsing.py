"""Turtle files into one graph. Nothing is fetched."""

import logging
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from rdflib import OWL, RDF, RDFS, Graph, Literal, URIRef
from rdflib.term import Node

from ..errors import OntologyError
from ..model import tr
from ..sources import Turtle
from .graph import FA, Ontology

# rdflib logs a traceback for an ill-typed literal; we report those ourselves.
logging.getLogger("rdflib.term").setLevel(logging.CRITICAL)


def parse(sources: Sequence[Turtle]) -> Ontology:
    graph = Graph(bind_namespaces="core")
    origins: dict[Node, str] = {}
    for source in sources:
        if source.built_in:
            _parse_into(graph, source)
            continue
        addition = _parse_into(Graph(bind_namespaces="none"), source)
        origins |= dict.fromkeys(addition.subjects(), source.name)
        for prefix, namespace in addition.namespaces():
            graph.bind(prefix, namespace, override=False)
        for subject in sorted(addition.subjects(unique=True), key=str):
            for predicate, value in addition.predicate_objects(subject):  # this keeps the file's order
                graph.add((subject, predicate, value))
    graph.remove((None, OWL.imports, None))
    _declare_classes(graph)
    _turn_days_into_times(graph)
    return Ontology(graph, origins)


def _parse_into(graph: Graph, source: Turtle) -> Graph:
    try:
        text = source.content.decode("utf-8-sig")
        return graph.parse(data=text, format="turtle", publicID="http://funkaudit.invalid/")
    except Exception as error:  # the parser signals bad syntax with several unrelated types
        why = getattr(error, "_why", None) or str(error).partition("\n")[0]
        # The parser's own line count runs ahead whenever it backtracks.
        offset = getattr(error, "_i", -1)
        raise OntologyError(
            tr("This is not valid Turtle ({why}).", why=why),
            tr("Correct it and save it as UTF-8."),
            file=source.name,
            row=text.count("\n", 0, offset) + 1 if offset >= 0 else None,
        ) from None


def _declare_classes(graph: Graph) -> None:
    """OWL tools skip a class without a declaration, which people readily leave out."""
    classes = [*graph.subjects(RDFS.subClassOf), *graph.subjects(OWL.equivalentClass)]
    declared: list[Node] = [c for c in classes if isinstance(c, URIRef)]
    for operator in (OWL.unionOf, OWL.intersectionOf, OWL.complementOf):
        declared += graph.subjects(operator)
    for node in declared:
        graph.add((node, RDF.type, OWL.Class))


def _turn_days_into_times(graph: Graph) -> None:
    """OWL 2 has no xsd:date. A day that ends something is still part of it."""
    for predicate, days in ((FA.validFrom, 0), (FA.startsOn, 0), (FA.validUntil, 1)):
        for subject, value in list(graph.subject_objects(predicate)):
            if isinstance(value, Literal) and type(day := value.toPython()) is date:
                midnight = datetime.combine(min(day, date.max - timedelta(days)) + timedelta(days), time())
                graph.remove((subject, predicate, value))
                graph.add((subject, predicate, Literal(midnight)))
