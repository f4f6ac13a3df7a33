"""The saved audits as named graphs, and the place of their index."""

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

import psutil

from ...checker.reports import ttl_report
from ...checker.reports.ttl_report import AUDITS
from ...kb.sparql.folder import remove_index
from ..problems import Refusal
from .audits import AuditStore


class AuditGraphs:
    """An audit that is deleted meanwhile gives an empty graph."""

    def __init__(self, store: AuditStore) -> None:
        self._store = store

    def revisions(self) -> dict[str, int]:
        return {f"{AUDITS}{audit_id}": revision for audit_id, revision in self._store.revisions().items()}

    def write(self, graph: str, out: BinaryIO) -> None:
        audit_id = graph.removeprefix(AUDITS)
        with suppress(Refusal):
            ttl_report.write(self._store.audit(audit_id), out, audit_id)

    def write_changes(self, graph: str, out: BinaryIO) -> None:
        audit_id = graph.removeprefix(AUDITS)
        with suppress(Refusal):
            ttl_report.write_review(self._store.findings(audit_id), out, audit_id)


def index_folder(data: Path) -> Path:
    """Each server has its own."""
    return data / str(_name_for(os.getpid()))


def remove_stale_indexes(data: Path) -> None:
    """Those that killed servers left behind."""
    for folder in data.iterdir():
        owner = re.fullmatch(r"sparql-index-([0-9]{1,9})-[0-9]+", folder.name)
        if owner and folder.name != _name_for(int(owner[1])):
            remove_index(folder)


def _name_for(pid: int) -> str | None:
    """With the time of its start, since a later process may get the same pid."""
    try:
        return f"sparql-index-{pid}-{psutil.Process(pid).create_time():.0f}"
    except psutil.Error:
        return None
