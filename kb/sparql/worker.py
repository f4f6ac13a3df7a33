"""What runs in the worker processes: writing the index, and answering queries from it."""

from collections.abc import Mapping
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any

from pyoxigraph import NamedNode, Quad, QueryResultsFormat, QueryTriples, RdfFormat, Store, parse

from ..errors import OutputError
from ..model import tr
from .messages import Answer, FormatError, Query, QueryError, QueryLimitError
from .screening import screen

RESULT_BYTES = 256 << 20


def add_quads(folder: Path, nquads: str) -> None:
    Store(folder).bulk_load(nquads, RdfFormat.N_QUADS, lenient=True)


def add_graph(folder: Path, graph: str, turtle: Path) -> None:
    Store(folder).bulk_load(path=turtle, format=RdfFormat.TURTLE, to_graph=NamedNode(graph), lenient=True)


def amend_graph(folder: Path, graph: str, turtle: Path) -> None:
    """Each statement takes the place of those with the same subject and predicate."""
    store, name = Store(folder), NamedNode(graph)
    for given in parse(path=turtle, format=RdfFormat.TURTLE):
        new = Quad(given.subject, given.predicate, given.object, name)
        if new not in store:
            for old in list(store.quads_for_pattern(new.subject, new.predicate, None, name)):
                store.remove(old)
            store.add(new)
    store.flush()


@cache
def _index(folder: Path) -> Store:
    try:
        return Store.read_only(str(folder))
    except (OSError, RuntimeError) as error:
        raise OutputError(tr("The index is unreadable ({error}).", error=error)) from None


def open_index(folder: Path) -> None:
    _index(folder)


def answer(folder: Path, query: Query, prefixes: Mapping[str, str]) -> Answer:
    try:
        names_dataset = screen(query.text, prefixes)
        result = _index(folder).query(query.text, prefixes=dict(prefixes), **_dataset(query, names_dataset))
        out = _Bounded()
        if isinstance(result, QueryTriples):
            graph_format = RdfFormat.from_media_type(query.graph_type) if query.graph_type else None
            if not (query.graph_type and graph_format):
                raise _no_format("CONSTRUCT, DESCRIBE", "Turtle, N-Triples, RDF/XML, JSON-LD")
            result.serialize(out, graph_format)
            return Answer(query.graph_type, out.getvalue())
        table_format = QueryResultsFormat.from_media_type(query.table_type) if query.table_type else None
        if not (query.table_type and table_format):
            raise _no_format("SELECT, ASK", "JSON, XML, CSV, TSV")
        result.serialize(out, table_format)
        return Answer(query.table_type, out.getvalue())
    except (SyntaxError, RuntimeError, ValueError, OSError) as error:
        cause = tr("The query cannot be evaluated ({error}).", error=error)
        raise QueryError(cause, field="query") from None


def _dataset(query: Query, names_dataset: bool) -> dict[str, Any]:
    """The request's dataset wins over the query's; with neither, a query sees all graphs as one."""
    if not (query.default_graphs or query.named_graphs):
        return {"use_default_graph_as_union": not names_dataset}
    return {
        "default_graph": _graphs(query.default_graphs, "default-graph-uri"),
        "named_graphs": _graphs(query.named_graphs, "named-graph-uri"),
    }


def _graphs(iris: tuple[str, ...], field: str) -> list[NamedNode]:
    try:
        return [NamedNode(iri) for iri in dict.fromkeys(iris)]
    except ValueError as error:
        raise QueryError(tr("This is no IRI ({error}).", error=error), field=field) from None


def _no_format(forms: str, formats: str) -> FormatError:
    return FormatError(tr("{forms}: results come as {formats}.", forms=forms, formats=formats))


class _Bounded(BytesIO):
    def write(self, content: Any, /) -> int:
        if self.tell() > RESULT_BYTES:
            cause = tr("The result is larger than {size}.", size=f"{RESULT_BYTES >> 20} MiB")
            raise QueryLimitError(cause, tr("Page it with LIMIT and OFFSET."))
        return super().write(content)
