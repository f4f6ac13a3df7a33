"""The prefixes of an export, which a query need not declare either."""

import re

from .knowledge import KnowledgeBase
from .model import CORE

STANDARD = {
    "fa": CORE,
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "dcterms": "http://purl.org/dc/terms/",
    "earl": "http://www.w3.org/ns/earl#",
    "prov": "http://www.w3.org/ns/prov#",
}


def prefixes_of(kb: KnowledgeBase) -> dict[str, str]:
    """Each region's id stands for its namespace."""
    namespaces = {region.id: re.match(r"[\w:/.~-]+[#/]", region.iri) for region in kb.regions.values()}
    usable = (name for name in namespaces if re.fullmatch(r"[a-z][\w-]*", name))
    return {name: found[0] for name in usable if (found := namespaces[name])} | STANDARD
