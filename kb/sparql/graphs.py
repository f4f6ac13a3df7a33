"""What the endpoint needs to know of the graphs beside the ontology's."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import BinaryIO, Protocol

from ..errors import FunkauditError


class Graphs(Protocol):
    """Named graphs, written as Turtle. Writing one may raise `UnreadableGraph`."""

    def revisions(self) -> Mapping[str, int]:
        """By the graph's IRI, oldest first, a number that grows when the graph changes."""

    def write(self, graph: str, out: BinaryIO) -> None: ...

    def write_changes(self, graph: str, out: BinaryIO) -> None:
        """All that has ever changed. The statements replace those with the same subject and predicate, and
        all with a `mutable` predicate."""


@dataclass(frozen=True)
class Vocabulary:
    namespace: str  # of their names, and of all their subjects
    terms: frozenset[str]  # all their classes, and all their properties but rdf:type
    mutable: frozenset[str] = frozenset()  # the properties whose statements may also go away


class UnreadableGraph(FunkauditError):
    """One graph is damaged. The others are served without it."""
