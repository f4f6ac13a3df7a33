"""What goes to a query worker, and what comes back."""

from dataclasses import dataclass

from ..errors import InputError, LimitError, OutputError

BASE = "urn:funkaudit:query/"


@dataclass(frozen=True)
class Query:
    """Only parsing shows which of the two media types is needed. None: the client accepts none."""

    text: str
    table_type: str | None = "application/sparql-results+json"  # for SELECT and ASK
    graph_type: str | None = "text/turtle"  # for CONSTRUCT and DESCRIBE
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()
    base: str = BASE  # of relative IRIs, unless the query has its own


@dataclass(frozen=True)
class Answer:
    media_type: str
    content: bytes


class QueryError(InputError):
    """A query that is malformed, or asks for what we never do."""


class FormatError(QueryError):
    """The result does not come in the format that was asked for."""


class QueryLimitError(LimitError):
    """A query that was stopped for its time, memory or size."""


class IndexBehind(Exception):
    """The index lacks something that the query may need."""


class IndexDamaged(OutputError):
    """The index has to be built anew."""
