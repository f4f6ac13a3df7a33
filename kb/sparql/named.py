"""The queries that ship in queries/. Each file begins with its question."""

import re
from pathlib import Path

from msgspec import Struct

from ..model import Language, tr

QUERIES = Path(__file__).with_name("queries")


class NamedQuery(Struct, frozen=True):
    """One that does not need an audit asks only the ontology."""

    name: str
    title: str
    needs_audit: bool
    query: str


def named_queries(lang: Language = "en") -> dict[str, NamedQuery]:
    """Each asks for labels in the given language."""
    queries = {}
    for path in sorted(QUERIES.glob("*.rq")):
        question, query = path.read_text(encoding="utf-8").split("\n", 1)
        title = tr(question.removeprefix("# "))[lang]
        needs_audit = "fa:audit ?audit" in query
        query = re.sub(r'(LANG\(\?\w+\) = )"en"', rf'\1"{lang}"', query)
        queries[path.stem] = NamedQuery(path.stem, title, needs_audit, query)
    return queries
