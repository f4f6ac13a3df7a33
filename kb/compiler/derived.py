"""What reasoning and compiling found out, as statements for SPARQL."""

from rdflib import OWL, RDF, RDFS, SKOS, Graph, Literal, URIRef

from ..knowledge import KnowledgeBase
from .graph import FA, Ontology
from .reasoning import Entailments


def inferred_graph(ontology: Ontology, entailments: Entailments, knowledge: KnowledgeBase) -> Graph:
    asserted, inferred = ontology.graph, Graph()
    for term in asserted.subjects(RDF.type, unique=True):
        if (term, RDF.type, OWL.Class) in asserted:
            for parent in entailments.classes_of(term) - {str(term)}:
                inferred.add((term, RDFS.subClassOf, URIRef(parent)))
        else:
            for kind in (term, *asserted.objects(term, RDF.type)):
                for parent in entailments.classes_of(kind) - {str(term)}:
                    inferred.add((term, RDF.type, URIRef(parent)))
        if isinstance(term, URIRef) and (region := ontology.region_of(term)):
            inferred.add((term, FA.region, URIRef(knowledge.regions[region].iri)))
    for rule in knowledge.rules():
        inferred.add((URIRef(rule.iri), FA.id, Literal(rule.id)))
        for unit_type in knowledge.unit_types:
            membership = knowledge.membership(rule.unit_scope, unit_type.notation)
            if membership != "unknown":
                relation = FA.bindsType if membership == "inside" else FA.sparesType
                inferred.add((URIRef(rule.iri), relation, URIRef(unit_type.iri)))
    for parameter in knowledge.parameters.values():
        inferred.add((URIRef(parameter.iri), FA.id, Literal(parameter.id)))
    channels = {ontology.string(node, SKOS.notation): node for node in ontology.instances(FA.Channel)}
    for signal in (*knowledge.signals, *(s for region in knowledge.regions.values() for s in region.signals)):
        inferred.add((URIRef(signal.iri), FA.channel, channels[signal.channel]))
    inferred -= asserted
    return inferred
