"""Sees from a query's form that only the ontology can match it. In doubt, the other graphs are needed.

The other graphs have subjects of their own, and the ontology does not name these. So a pattern is safe if it
has a term that those graphs lack, or if its subject is *anchored*: a variable that a safe pattern has bound.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import pairwise
from typing import Any

from rdflib import RDF, BNode, URIRef, Variable
from rdflib.paths import AlternativePath, InvPath, MulPath, NegatedPath, SequencePath
from rdflib.plugins.sparql.algebra import translateQuery
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue

from .graphs import Vocabulary
from .messages import Query

Anchored = frozenset[Any]
Triple = tuple[Any, Any, Any]
NONE: Anchored = frozenset()


class _Reaches(Exception):
    """The pattern may match in another graph."""


def stays_in_ontology(
    query: Query, prefixes: Mapping[str, str], others: Vocabulary, ask: Callable[[str], bool]
) -> bool:
    """`ask` puts an ASK query to the ontology. rdflib only parses here, which fetches nothing."""
    try:
        root = translateQuery(parseQuery(query.text), query.base, prefixes).algebra
        dataset = [*query.default_graphs, *query.named_graphs]
        dataset = dataset or [str(clause.default or clause.named) for clause in root.datasetClause or ()]
        if dataset and not any(graph.startswith(others.namespace) for graph in dataset):
            return True
        walk = _Walk(others, ask)
        anchored = walk.pattern(root.p, NONE) if root.p else NONE
        return root.name != "DescribeQuery" or all(walk.is_anchored(term, anchored) for term in root.PV)
    except Exception:  # `_Reaches`, or a form that only the engine knows
        return False


class _Walk:
    def __init__(self, others: Vocabulary, ask: Callable[[str], bool], *, confined: bool = False) -> None:
        """Confined: within a GRAPH that names one of the ontology's."""
        self._others, self._ask, self._confined = others, ask, confined

    def is_anchored(self, term: object, anchored: Anchored) -> bool:
        if isinstance(term, URIRef):
            return not str(term).startswith(self._others.namespace)
        return isinstance(term, Variable | BNode) and term in anchored

    def pattern(self, node: Any, given: Anchored) -> Anchored:
        """The variables that it anchors, once it is joined with what anchors those that are given."""
        match node.name:
            case "BGP":
                return self._triples([step for triple in node.triples for step in _steps(*triple)], given)
            case "Join":
                return self._joined(list(_parts(node)), given)
            case "Union":
                return self.pattern(node.p1, given) & self.pattern(node.p2, given)
            case "LeftJoin" | "Minus":
                left = self.pattern(node.p1, given)
                self._expression(node.expr, left | self.pattern(node.p2, left))
                return left
            case "Graph":
                confined = self.is_anchored(node.term, NONE)
                if not (confined or _needs_a_triple(node.p)):
                    raise _Reaches  # it would list the graphs
                return _Walk(self._others, self._ask, confined=confined).pattern(node.p, given)
            case "values":
                return frozenset(
                    v for v in node.res[0] if all(self.is_anchored(r[v], NONE) for r in node.res)
                )
            case "Project":
                return self.pattern(node.p, NONE) & frozenset(node.PV)
            case "AggregateJoin":
                inner = self.pattern(node.p, given)
                self._expression(node.A, inner)
                keys = inner & frozenset(key for key in node.p.expr or () if isinstance(key, Variable))
                samples = (each for each in node.A if each.name == "Aggregate_Sample")
                return keys | {sample.res for sample in samples if self.is_anchored(sample.vars, keys)}
            case "Extend" | "Filter" | "OrderBy" | "Group" | "ToMultiSet" | "Distinct" | "Reduced" | "Slice":
                inner = self.pattern(node.p, given)
                self._expression(node.expr, inner)
                return inner | {node.var} if node.var and self.is_anchored(node.expr, inner) else inner
        raise _Reaches

    def _expression(self, expression: Any, anchored: Anchored) -> None:
        if isinstance(expression, CompValue) and expression.name in ("Builtin_EXISTS", "Builtin_NOTEXISTS"):
            self.pattern(expression.graph, anchored)
        elif isinstance(expression, CompValue | list):
            for part in expression.values() if isinstance(expression, CompValue) else expression:
                self._expression(part, anchored)

    def _joined(self, parts: list[Any], given: Anchored) -> Anchored:
        anchored = NONE
        while parts:
            for place, part in enumerate(parts):
                with suppress(_Reaches):
                    anchored |= self.pattern(part, given | anchored)
                    del parts[place]
                    break
            else:
                raise _Reaches
        return anchored

    def _triples(self, triples: list[Triple], given: Anchored) -> Anchored:
        anchored, safe = NONE, list[Triple]()
        while triples:
            found = [triple for triple in triples if self._is_safe(triple, given | anchored)]
            if not (found := found or [triple for triple in triples if self._has_other_type(triple, safe)]):
                raise _Reaches
            safe += found
            triples = [triple for triple in triples if triple not in found]
            anchored |= {term for triple in found for term in triple if isinstance(term, Variable | BNode)}
        return anchored

    def _is_safe(self, triple: Triple, anchored: Anchored) -> bool:
        subject, path, value = triple
        return (
            self._confined
            or (path == RDF.type and self._is_foreign(value))
            or self._stays(path, self.is_anchored(subject, anchored), forward=True)
            or self._stays(path, self.is_anchored(value, anchored), forward=False)
        )

    def _has_other_type(self, triple: Triple, safe: list[Triple]) -> bool:
        """Whether the safe patterns rule out that the class in `?x a ?class` is one of the other graphs'."""
        _, path, kind = triple
        if path != RDF.type or not isinstance(kind, Variable):
            return False
        about = " . ".join(" ".join(term.n3() for term in other) for other in safe if kind in other)
        terms = " ".join(f"<{term}>" for term in self._others.terms)
        return not self._ask(f"ASK {{ VALUES {kind.n3()} {{ {terms} }} {about} }}")

    def _stays(self, path: Any, anchored: bool, *, forward: bool) -> bool:
        """Whether a walk along the path stays in the ontology; `anchored` says that it starts there."""
        if isinstance(path, InvPath):
            return self._stays(path.arg, anchored, forward=not forward)
        if isinstance(path, AlternativePath):
            return all(self._stays(each, anchored, forward=forward) for each in path.args)
        if isinstance(path, SequencePath):
            steps = enumerate(path.args if forward else reversed(path.args))
            return all(self._stays(each, anchored or place > 0, forward=forward) for place, each in steps)
        if isinstance(path, MulPath):  # with no step at all, every node matches
            return (anchored or not path.zero) and self._stays(path.path, anchored, forward=forward)
        if isinstance(path, NegatedPath) and not all(isinstance(each, URIRef) for each in path.args):
            return False
        return (anchored and forward) or (path != RDF.type and self._is_foreign(path))

    def _is_foreign(self, term: object) -> bool:
        return isinstance(term, URIRef) and str(term) not in self._others.terms


def _steps(subject: Any, path: Any, value: Any) -> Iterator[Triple]:
    steps = path.args if isinstance(path, SequencePath) else [path]
    nodes = [subject, *(Variable(BNode()) for _ in steps[1:]), value]
    for step, (start, end) in zip(steps, pairwise(nodes), strict=True):
        yield start, step, end


def _parts(node: Any) -> Iterator[Any]:
    if node.name == "Join":
        yield from (*_parts(node.p1), *_parts(node.p2))
    else:
        yield node


def _needs_a_triple(node: Any) -> bool:
    if node.name == "BGP":
        return any(isinstance(path, URIRef | Variable) for _, path, _ in node.triples)
    return node.name in ("Filter", "Extend", "Join", "LeftJoin", "Minus") and _needs_a_triple(
        node.p or node.p1
    )
