"""The knowledge base: the ontology, validated and reasoned over, as typed values."""

from .errors import FunkauditError, InputError, LimitError, OntologyError, OutputError
from .knowledge import KnowledgeBase
from .loading import Statements, load, statements

__all__ = [
    "FunkauditError",
    "InputError",
    "KnowledgeBase",
    "LimitError",
    "OntologyError",
    "OutputError",
    "Statements",
    "load",
    "statements",
]
