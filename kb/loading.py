"""From Turtle to a knowledge base, through the cache."""

from collections.abc import Sequence
from functools import cache as remembered
from functools import lru_cache
from pathlib import Path

import msgspec

from . import cache
from .knowledge import KnowledgeBase
from .model import LANGUAGES
from .sources import SHAPES, OntologyPath, Turtle, content_hash, read_sources


class Statements(msgspec.Struct, frozen=True):
    """The ontology as N-Triples."""

    asserted: str
    inferred: str


def load(ontology: Sequence[OntologyPath] = ()) -> KnowledgeBase:
    """The built-in regulations plus the given Turtle files or folders. Reasons once per content."""
    return _knowledge(tuple(read_sources(ontology)))


def statements(ontology: Sequence[OntologyPath] = ()) -> Statements:
    return msgspec.json.decode(_compiled(read_sources(ontology), "statements"), type=Statements)


@lru_cache(maxsize=8)
def _knowledge(sources: tuple[Turtle, ...]) -> KnowledgeBase:
    return msgspec.json.decode(_compiled(sources, "knowledge"), type=KnowledgeBase)


def _compiled(sources: Sequence[Turtle], part: str) -> bytes:
    version = content_hash(source.content for source in sources)
    # A language without labels reads the English ones, so a new catalogue alone needs no reasoning.
    labelled = (lang for lang in LANGUAGES if any(f"@{lang}".encode() in s.content for s in sources))
    key = "-".join((version[:32], compiler_hash()[:16], *labelled))
    if content := cache.read(f"{key}-{part}"):
        return content
    from .compiler import compile_ontology  # rdflib and pySHACL take long to import

    knowledge, asserted, inferred = compile_ontology(sources, version[:16])
    parts = {
        "knowledge": msgspec.json.encode(knowledge),
        "statements": msgspec.json.encode(Statements(asserted, inferred)),
    }
    for name, content in parts.items():
        cache.write(f"{key}-{name}", content)
    return parts[part]


@remembered
def compiler_hash() -> str:
    """A change to this package or to the shapes outdates the cache too."""
    package = Path(__file__).parent
    code = (path for path in package.rglob("*.py") if path.parent != package / "sparql")  # compiles nothing
    files = [*code, *SHAPES.glob("*.ttl")]
    return content_hash(path.read_bytes() for path in files)
