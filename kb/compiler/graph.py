"""Typed access to the parsed graph, with errors that name the term at fault."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from rdflib import RDF, RDFS, SKOS, BNode, Graph, Literal, Namespace, URIRef
from rdflib.term import Node

from ..errors import OntologyError
from ..model import CORE, Term, Text, tr

FA = Namespace(CORE)
T = TypeVar("T")


def local_name(term: Node) -> str:
    return str(term).replace("/", "#").rpartition("#")[2].rpartition(":")[2]


class Ontology:
    def __init__(self, graph: Graph, origins: dict[Node, str]) -> None:
        self.graph = graph
        self.origins = origins  # the subjects of the user's files, with the file

    def values(self, node: Node, predicate: Node) -> list[Node]:
        return list(self.graph.objects(node, predicate))

    def one(self, node: Node, predicate: Node) -> Node | None:
        values = self.values(node, predicate)
        if len(values) > 1:
            raise self.fault(node, tr("{term} has more than one {property}."), property=predicate)
        return values[0] if values else None

    def literal(self, node: Node, predicate: Node, kind: type[T]) -> T | None:
        value = self.one(node, predicate)
        if value is None:
            return None
        python = value.toPython() if isinstance(value, Literal) else value
        if kind is float and type(python) in (int, Decimal):
            python = float(python)  # type: ignore[arg-type]
        elif kind is str and isinstance(value, Literal):
            python = str(value)
        if type(python) is not kind or getattr(python, "tzinfo", None):
            kind_name = "local xsd:dateTime" if kind is datetime else kind.__name__
            sentence = tr("{term} has a {property} that is no {kind}.")
            raise self.fault(node, sentence, property=predicate, kind=kind_name)
        return python

    def string(self, node: Node, predicate: Node) -> str | None:
        return self.literal(node, predicate, str)

    def strings(self, node: Node, predicate: Node) -> tuple[str, ...]:
        return tuple(map(str, self.values(node, predicate)))

    def text(self, node: Node, predicate: Node) -> Text | None:
        """English, or else any language, stands in for one that is missing."""
        by_language = {getattr(value, "language", None): str(value) for value in self.values(node, predicate)}
        if not by_language:
            return None
        fallback = by_language.get("en") or next(iter(by_language.values()))
        return Text.each(lambda lang: by_language.get(lang, fallback))

    def label(self, node: Node) -> Text:
        name = self.string(node, FA.section) or local_name(node)
        return self.text(node, SKOS.prefLabel) or self.text(node, RDFS.label) or Text.plain(name)

    def term(self, node: Node) -> Term:
        return Term(str(node), self.label(node))

    def terms(self, node: Node, predicate: Node, kind: Node) -> tuple[Term, ...]:
        return tuple(map(self.term, self.all_checked(node, predicate, kind)))

    def valid_until(self, node: Node) -> datetime | None:
        start, end = (self.literal(node, bound, datetime) for bound in (FA.validFrom, FA.validUntil))
        if start and end and end <= start:
            raise self.fault(node, tr("{term} ends before it begins."))
        return end

    def successors(self, node: Node, kind: Node) -> list[Node]:
        successors = self.all_checked(node, FA.succeededBy, kind)
        if any(node in self.graph.transitive_objects(other, FA.succeededBy) for other in successors):
            raise self.fault(node, tr("{term} is its own successor in the end."))
        return successors

    def notation(self, node: Node, predicate: Node, kind: Node) -> str | None:
        """The skos:notation of the one value of a property, which must be of the given class."""
        value = self.one(node, predicate)
        return None if value is None else self.string(self.checked(node, value, kind), SKOS.notation)

    def checked(self, node: Node, value: Node, kind: Node) -> Node:
        if not self.is_a(value, kind):
            raise self.fault(node, tr("{term} names {value}, which is no {kind}."), value=value, kind=kind)
        return value

    def all_checked(self, node: Node, predicate: Node, kind: Node) -> list[Node]:
        return [self.checked(node, value, kind) for value in self.values(node, predicate)]

    def is_a(self, node: Node, kind: Node) -> bool:
        types = self.graph.objects(node, RDF.type)
        return any(kind in self.graph.transitive_objects(t, RDFS.subClassOf) for t in types)

    def instances(self, kind: Node) -> list[Node]:
        classes = self.graph.transitive_subjects(RDFS.subClassOf, kind)
        return sorted({node for c in classes for node in self.graph.subjects(RDF.type, c)}, key=str)

    def sections(self, node: Node) -> tuple[str, ...]:
        return tuple(self.string(c, FA.section) or "" for c in self.all_checked(node, FA.clause, FA.Clause))

    def steps(self, node: Node) -> list[Node]:
        """In the order of their positions."""
        steps = {self.literal(step, FA.position, int) or 0: step for step in self.values(node, FA.step)}
        if len(steps) < len(self.values(node, FA.step)):
            raise self.fault(node, tr("{term} has two steps with one {property}."), property=FA.position)
        return [steps[position] for position in sorted(steps)]

    def region_of(self, node: Node) -> str | None:
        """Stated by fa:region; else the region whose namespace the term is in; else that of its clause."""
        if stated := self.notation(node, FA.region, FA.Region):
            return stated
        if isinstance(node, URIRef) and (by_name := self._namespaces.get(_namespace(node))):
            return by_name
        clauses = [] if self.is_a(node, FA.Clause) else self.values(node, FA.clause)
        return self.region_of(self.checked(node, clauses[0], FA.Clause)) if clauses else None

    def in_region(self, nodes: Iterable[Node], region: str | None) -> list[Node]:
        return [node for node in nodes if self.region_of(node) == region]

    def id_of(self, node: Node) -> str:
        return f"{self.region_of(node) or 'core'}/{local_name(node)}"

    @cached_property
    def _namespaces(self) -> dict[str, str | None]:
        regions: dict[str, str | None] = {}
        for region in self.instances(FA.Region):
            shared = _namespace(region) in regions or _namespace(region) == CORE
            regions[_namespace(region)] = None if shared else self.string(region, SKOS.notation)
        return regions

    def only(self, node: Node, allowed: Iterable[Node]) -> None:
        """Refuse a property that would be ignored here, so that no rule says more than is checked."""
        for predicate in set(self.graph.predicates(node)) - set(allowed):
            if str(predicate).startswith(CORE):
                raise self.fault(node, tr("{term} cannot have {property} here."), property=predicate)

    def owner(self, node: Node) -> Node:
        """The named term that a blank node is part of."""
        seen = set()
        while isinstance(node, BNode) and node not in seen:
            seen.add(node)
            node = next(self.graph.subjects(None, node), node)
        return node

    def name(self, term: Node | str) -> str:
        if isinstance(term, BNode):
            return "[...]"
        return term.n3(self.graph.namespace_manager) if isinstance(term, Node) else term

    def fault(self, node: Node, sentence: Text, **others: Node | str) -> OntologyError:
        """The sentence's {term} is the named term that `node` belongs to."""
        owner, names = self.owner(node), {field: self.name(other) for field, other in others.items()}
        said = sentence.format(term=self.name(owner), **names)
        return OntologyError(said, SEE_THE_MANUAL, file=self.origins.get(owner))


SEE_THE_MANUAL = tr("Correct it as docs/rule-language.md describes.")


def _namespace(term: Node) -> str:
    return str(term).removesuffix(local_name(term))
