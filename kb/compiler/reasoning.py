"""Asks the reasoner what lies under what."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rdflib import OWL, RDF, RDFS, BNode, Graph, URIRef
from rdflib.collection import Collection
from rdflib.term import Node

from ..errors import OntologyError
from ..model import tr
from .graph import FA, Ontology
from .reasoner_process import PROBE, Parents, run_hermit

# The properties that name a scope, by the class that the scope divides.
SCOPE_PROPERTIES = {
    FA.Unit: (FA.unitScope, FA.unitIs, FA.usedBy),
    FA.Mission: (FA.missionScope, FA.missionIs),
}
_WORDS = (RDFS.label, RDFS.comment)
_CLASSIFIED = (FA.Unit, FA.Mission, FA.Message, FA.Talkgroup)


class Entailments:
    def __init__(self, parents: Parents) -> None:
        self._parents = parents
        self._above: dict[str, frozenset[str]] = {}

    def above(self, term: Node) -> frozenset[str]:
        """The term itself and every named class that it is entailed to lie under."""
        if str(term) not in self._above:
            found, frontier = {str(term)}, [str(term)]
            while frontier:
                new = set(self._parents.get(frontier.pop(), ())) - found
                found |= new
                frontier += new
            self._above[str(term)] = frozenset(found)
        return self._above[str(term)]

    def classes_of(self, term: Node) -> frozenset[str]:
        """As `above`, without the reasoner's own helpers."""
        return frozenset(iri for iri in self.above(term) if not iri.startswith((PROBE, str(OWL))))

    def is_under(self, term: Node, other: Node) -> bool:
        return str(other) in self.above(term)

    def is_outside(self, term: Node, scope: Node) -> bool:
        return self.is_under(term, _complement(scope))

    def under(self, top: Node) -> list[URIRef]:
        terms = (URIRef(iri) for iri in sorted(self._parents) if not iri.startswith((PROBE, str(OWL))))
        return [term for term in terms if self.is_under(term, top)]


def scopes_of(ontology: Ontology, top: URIRef) -> list[Node]:
    scopes = {scope for p in SCOPE_PROPERTIES[top] for scope in ontology.graph.objects(None, p)}
    return sorted((scope for scope in scopes if isinstance(scope, URIRef)), key=str)


@contextmanager
def start_reasoner(ontology: Ontology) -> Iterator[Callable[[], Entailments]]:
    """Starts the reasoner, and gives a function that waits for its answer."""
    axioms = _axioms(ontology)

    def entailments() -> Entailments:
        parents = answer()
        if parents is None:
            raise _contradiction(ontology, _inconsistent_terms(ontology, axioms))
        result = Entailments(parents)
        if empty := result.under(OWL.Nothing):
            raise _contradiction(ontology, list(empty))
        return result

    with run_hermit(axioms) as answer:
        yield entailments


def _complement(scope: Node) -> URIRef:
    return URIRef(f"{PROBE}not-{str(scope).encode().hex()}")


def _axioms(ontology: Ontology) -> Graph:
    """The logical part of the graph. Labels and the bookkeeping of rules would only slow the reasoner."""
    graph, axioms = ontology.graph, Graph()
    own_properties = {
        p
        for kind in (OWL.ObjectProperty, OWL.DatatypeProperty)
        for p in graph.subjects(RDF.type, kind)
        if p in ontology.origins
    }
    classified = {c for top in _CLASSIFIED for c in graph.transitive_subjects(RDFS.subClassOf, top)}
    for subject, predicate, value in graph:
        if predicate == RDF.type:
            logical = str(value).startswith(str(OWL)) and value not in (OWL.Ontology, OWL.AnnotationProperty)
            keep = logical or value in classified or value in ontology.origins
        else:
            logical = str(predicate).startswith((str(OWL), str(RDF), str(RDFS)))
            # The reasoner sees no statement with a property of ours, so their domains could tell it nothing.
            idle = predicate in (RDFS.domain, RDFS.range) and subject not in own_properties
            keep = (logical and not idle and predicate not in _WORDS) or predicate in own_properties
        if keep:
            axioms.add((subject, predicate, value))
    for top in SCOPE_PROPERTIES:
        for scope in scopes_of(ontology, top):
            # "Unit and not Scope" classifies some fifty times faster than the bare complement.
            outside, negation, both = _complement(scope), BNode(), BNode()
            for defined in (outside, negation, both):
                axioms.add((defined, RDF.type, OWL.Class))
            axioms.add((negation, OWL.complementOf, scope))
            axioms.add((both, OWL.intersectionOf, Collection(axioms, BNode(), [top, negation]).uri))
            axioms.add((outside, OWL.equivalentClass, both))
    return axioms


def _inconsistent_terms(ontology: Ontology, axioms: Graph) -> list[Node]:
    """HermiT names no culprit. With each individual turned into a class, it names the empty ones."""
    classes = set(axioms.subjects(RDF.type, OWL.Class))
    for individual, kind in list(axioms.subject_objects(RDF.type)):
        if kind in classes:
            axioms.remove((individual, RDF.type, kind))
            axioms.remove((individual, RDF.type, OWL.NamedIndividual))
            axioms.add((individual, RDF.type, OWL.Class))
            axioms.add((individual, RDFS.subClassOf, kind))
    with run_hermit(axioms) as answer:
        empty: list[Node] = list(Entailments(answer() or {}).under(OWL.Nothing))
    return empty or [term for term in ontology.origins if isinstance(term, URIRef)]


def _contradiction(ontology: Ontology, terms: list[Node]) -> OntologyError:
    culprits = [term for term in terms if term in ontology.origins] or terms
    names = ", ".join(sorted(map(ontology.name, culprits))[:12])
    return OntologyError(
        tr("The ontology contradicts itself: nothing can be {names}.", names=names),
        tr("Look for a term that is placed under two classes that exclude each other."),
        file=ontology.origins.get(culprits[0]) if culprits else None,
    )
