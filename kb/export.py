"""The ontology as one OWL 2 DL document that imports nothing."""

from collections.abc import Sequence
from typing import Literal

from . import cache
from .knowledge import KnowledgeBase
from .loading import Statements, compiler_hash, load, statements
from .model import CORE
from .prefixes import prefixes_of
from .sources import OntologyPath

ExportFormat = Literal["ttl", "rdfxml", "jsonld"]


def export(export_format: ExportFormat = "ttl", ontology: Sequence[OntologyPath] = ()) -> bytes:
    """The asserted statements, with what duties take from their rules. A reasoner finds the rest."""
    return serialised(load(ontology), statements(ontology), export_format)


def serialised(kb: KnowledgeBase, stated: Statements, export_format: ExportFormat) -> bytes:
    """Writing takes seconds, so the result is cached like the knowledge base."""
    name = f"{kb.version}-{compiler_hash()[:16]}-{export_format}"
    if (content := cache.read(name)) is None:
        cache.write(name, content := _written(kb, stated, export_format))
    return content


def _written(kb: KnowledgeBase, stated: Statements, export_format: ExportFormat) -> bytes:
    import rdflib
    from rdflib import OWL, RDF, RDFS

    graph = rdflib.Graph(bind_namespaces="none").parse(data=stated.asserted, format="nt")
    prefixes = prefixes_of(kb)
    for prefix, namespace in prefixes.items():
        graph.bind(prefix, namespace)
    header = rdflib.URIRef(CORE.removesuffix("#"))
    for added in set(graph.subjects(RDF.type, OWL.Ontology)) - {header}:  # a document has one header
        graph.remove((added, None, None))
    # OWL 2 DL wants every property declared, and a user's Turtle may borrow some without.
    for predicate in set(graph.predicates()):
        built_in = str(predicate).startswith((str(RDF), str(RDFS), str(OWL)))
        if not built_in and (predicate, RDF.type, None) not in graph:
            graph.add((predicate, RDF.type, OWL.AnnotationProperty))
    if export_format == "jsonld":
        return graph.serialize(format="json-ld", encoding="utf-8", context=prefixes) + b"\n"
    return graph.serialize(format="turtle" if export_format == "ttl" else "xml", encoding="utf-8")
