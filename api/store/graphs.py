"""The saved audits as named graphs, and the place of their index."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import polars as pl
from pyoxigraph import NamedNode, parse

from ...checker.reports import ttl_report
from ...checker.reports.ttl_report import AUDITS
from ...kb import FunkauditError
from ...kb.model import CORE, Text
from ...kb.sources import ONTOLOGY, content_hash
from ...kb.sparql.folder import remove_index
from ...kb.sparql.graphs import UnreadableGraph, Vocabulary
from ..problems import Refusal
from .audits import AuditStore

_DECLARED_ELSEWHERE = ("severity", "outcome", "seconds", "timezone")
_MAKE_THE_GRAPHS = ("api/store", "checker/reports", "checker/say")
NO_SPACE = (
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_CANTOPEN,
)  # a quota gives the latter two
_PASSING = (*NO_SPACE, sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)


class AuditGraphs:
    """An audit that is deleted meanwhile gives an empty graph."""

    def __init__(self, store: AuditStore) -> None:
        self._store = store

    def revisions(self) -> dict[str, int]:
        return {f"{AUDITS}{audit_id}": revision for audit_id, revision in self._store.revisions().items()}

    def write(self, graph: str, out: BinaryIO) -> None:
        audit_id = graph.removeprefix(AUDITS)
        with _telling_damage():
            ttl_report.write(self._store.audit(audit_id), out, audit_id)

    def write_changes(self, graph: str, out: BinaryIO) -> None:
        audit_id = graph.removeprefix(AUDITS)
        with _telling_damage():
            ttl_report.write_review(self._store.findings(audit_id), out, audit_id)


@contextmanager
def _telling_damage() -> Iterator[None]:
    """Damage shows in many ways, so every error counts as such unless it is the machine's."""
    try:
        yield
    except (Exception, pl.exceptions.PanicException) as error:
        if isinstance(error, Refusal) and error.status == 404:
            return
        if isinstance(error, MemoryError) or getattr(error, "errno", None) or sqlite_code(error) in _PASSING:
            raise
        said = Text.plain(str(error).partition("\n")[0])
        raise UnreadableGraph(error.cause if isinstance(error, FunkauditError) else said) from error


def sqlite_code(error: BaseException) -> int:
    """The primary result code behind an error of the store, or 0."""
    return int(getattr(error.__cause__, "sqlite_errorcode", 0)) & 0xFF


def vocabulary() -> Vocabulary:
    subjects = (triple.subject for triple in parse(path=ONTOLOGY / "core" / "audits.ttl"))
    own = {term.value for term in subjects if isinstance(term, NamedNode) and term.value.startswith(CORE)}
    terms = frozenset(own | {CORE + name for name in _DECLARED_ELSEWHERE})
    return Vocabulary(AUDITS, terms, frozenset(CORE + name for name in ttl_report.REVIEW))


def edition() -> str:
    """Changes with the code that turns a saved audit into a graph."""
    files = (path for folder in _MAKE_THE_GRAPHS for path in (ONTOLOGY.parent / folder).glob("*.py"))
    return content_hash(path.read_bytes() for path in files)


def index_folder(data: Path) -> Path:
    return data / "sparql-index-2"


def remove_stale_indexes(data: Path) -> None:
    """Those of earlier releases, whose servers each build their own, and anew if it is gone."""
    for folder in data.iterdir():
        if re.fullmatch(r"sparql-index-[0-9]+-[0-9]+", folder.name):
            remove_index(folder)
