"""Read-only SPARQL over the ontology and any further graphs."""

from .endpoint import Endpoint
from .graphs import Graphs
from .messages import Answer, FormatError, Query, QueryError, QueryLimitError
from .named import NamedQuery, named_queries

__all__ = [
    "Answer",
    "Endpoint",
    "FormatError",
    "Graphs",
    "NamedQuery",
    "Query",
    "QueryError",
    "QueryLimitError",
    "named_queries",
]
