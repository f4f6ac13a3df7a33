"""What runs in the processes that answer queries."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

from pyoxigraph import NamedNode, QueryResultsFormat, QueryTriples, RdfFormat, Store

from ..model import tr
from .graphs import Vocabulary
from .messages import Answer, FormatError, IndexDamaged, Query, QueryError, QueryLimitError
from .screening import screen

RESULT_BYTES = 256 << 20
_ONTOLOGY = Store()  # in memory, so that it needs neither the index nor space on disk


def prepare(ontology: str | None) -> None:
    """Loads the N-Quads, if they are needed and this process lacks them."""
    if ontology and not _ONTOLOGY.query("ASK { GRAPH ?g { ?s ?p ?o } }"):
        _ONTOLOGY.bulk_load(ontology, RdfFormat.N_QUADS, lenient=True)


def opened(store: Path) -> Store:
    try:
        return Store.read_only(str(store))
    except (OSError, RuntimeError) as error:
        raise _unreadable(error) from None


@contextmanager
def noticing_damage() -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError) as error:
        if re.match("Corruption|IO error|Not able to find the string", str(error)):
            raise _unreadable(error) from None
        raise


def _unreadable(error: Exception) -> IndexDamaged:
    return IndexDamaged(tr("The index is unreadable ({error}).", error=error))


def stays(query: Query, prefixes: Mapping[str, str], others: Vocabulary) -> bool:
    """Whether the ontology alone gives the whole answer. A query that is refused need not wait either."""
    screen(query.text, prefixes, query.base)
    from .reach import stays_in_ontology  # rdflib takes long to import

    def ask(question: str) -> bool:
        screen(question, {})
        return bool(_ONTOLOGY.query(question, use_default_graph_as_union=True))

    return stays_in_ontology(query, prefixes, others, ask)


def answer(store: Path | None, query: Query, prefixes: Mapping[str, str]) -> Answer:
    """From the ontology if there is no store. A store is open only meanwhile, so that it can be removed."""
    try:
        dataset = _dataset(query, screen(query.text, prefixes, query.base))
        with noticing_damage():
            source = opened(store) if store else _ONTOLOGY
            result = source.query(query.text, base_iri=query.base, prefixes=dict(prefixes), **dataset)
            return _serialized(result, query)
    except (SyntaxError, RuntimeError, ValueError, OSError) as error:
        cause = tr("The query cannot be evaluated ({error}).", error=error)
        raise QueryError(cause, field="query") from None


def _serialized(result: Any, query: Query) -> Answer:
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
            size = f"{RESULT_BYTES >> 20} MiB"
            cause = tr("The result is larger than {size}.", size=size)
            raise QueryLimitError(cause, tr("Page it with LIMIT and OFFSET."))
        return super().write(content)
