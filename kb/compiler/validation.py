"""Checks on the form of the ontology; the reasoner checks its logic."""

from pyshacl import validate
from rdflib import OWL, RDF, RDFS, SH, SKOS, Graph, URIRef
from rdflib.term import Node

from ..errors import OntologyError
from ..model import CORE, Text, tr
from ..sources import SHAPES
from .graph import SEE_THE_MANUAL, Ontology

MOST_FAULTS_SHOWN = 8


def check_declarations(ontology: Ontology) -> None:
    """A misspelt term would otherwise be a new term that nothing ever matches."""
    graph = ontology.graph
    declared = set(graph.subjects(RDF.type))
    faults = {
        (ontology.owner(subject), term)
        for subject, predicate, value in graph
        for term in (subject, predicate, value)
        if isinstance(term, URIRef) and term not in declared and _is_ours(term, predicate, value)
    }
    if faults:
        sentence = tr("{term} uses {other}, which is not defined.")
        name = ontology.name
        raise _refusal(ontology, [(n, sentence.format(term=name(n), other=name(term))) for n, term in faults])


def _is_ours(term: URIRef, predicate: Node, value: Node) -> bool:
    if term.startswith("urn:funkaudit:"):
        return True
    defines_meaning = predicate in (RDFS.subClassOf, OWL.equivalentClass) and not term.startswith(str(OWL))
    return term == value and (str(predicate).startswith(CORE) or (defines_meaning and term != SKOS.Concept))


def check_shapes(ontology: Ontology) -> None:
    shapes = Graph()
    for path in SHAPES.glob("*.ttl"):
        shapes.parse(data=path.read_bytes(), format="turtle")
    conforms, report, _ = validate(ontology.graph, shacl_graph=shapes, inplace=True)
    if conforms:
        return
    faults = []
    for result in report.subjects(RDF.type, SH.ValidationResult):
        path, message = report.value(result, SH.resultPath), report.value(result, SH.resultMessage)
        detail = f"{ontology.name(path)}: {message}" if isinstance(path, URIRef) else message
        node = ontology.owner(report.value(result, SH.focusNode))
        faults.append((node, tr("{term} is malformed ({detail}).", term=ontology.name(node), detail=detail)))
    raise _refusal(ontology, faults)


def _refusal(ontology: Ontology, faults: list[tuple[Node, Text]]) -> OntologyError:
    shown = sorted(faults, key=lambda fault: (str(fault[0]), fault[1].en))[:MOST_FAULTS_SHOWN]
    return OntologyError(
        Text.plain(" ").join(text for _, text in shown),
        SEE_THE_MANUAL,
        file=ontology.origins.get(shown[0][0]),
    )
