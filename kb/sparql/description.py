"""The SPARQL 1.1 Service Description."""

from collections.abc import Sequence

from pyoxigraph import RdfFormat, parse, serialize

from .endpoint import ASSERTED, INFERRED

_FORMATS = (
    *(f"SPARQL_Results_{name}" for name in ("JSON", "XML", "CSV", "TSV")),
    *("Turtle", "N-Triples", "RDF_XML", "JSON-LD"),
)
_PREFIXES = {
    "sd": "http://www.w3.org/ns/sparql-service-description#",
    "formats": "http://www.w3.org/ns/formats/",
}


def describe(address: str, graphs: Sequence[str], media_type: str) -> bytes:
    declared = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in _PREFIXES.items())
    named = " , ".join(f"[ a sd:NamedGraph ; sd:name <{graph}> ]" for graph in (ASSERTED, INFERRED, *graphs))
    turtle = f"""{declared}
        [] a sd:Service ; sd:endpoint <> ;
            sd:supportedLanguage sd:SPARQL11Query ; sd:feature sd:UnionDefaultGraph ;
            sd:resultFormat {" , ".join(f"formats:{name}" for name in _FORMATS)} ;
            sd:defaultDataset [ a sd:Dataset ; sd:defaultGraph [ a sd:Graph ] ; sd:namedGraph {named} ] ."""
    triples = parse(turtle, RdfFormat.TURTLE, base_iri=address, lenient=True)
    return serialize(triples, format=RdfFormat.from_media_type(media_type), prefixes=_PREFIXES) or b""
