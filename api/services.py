"""What the routes of one server share."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import ceil
from typing import Annotated, Literal

from fastapi import Depends, Request
from msgspec import Meta, Struct

from ..checker.reports.ttl_report import AUDITS
from ..kb import FunkauditError, OutputError, load, statements
from ..kb.model import tr
from ..kb.sparql import Endpoint
from ..kb.sparql.endpoint import WORKERS
from .progress import ProgressBoard
from .settings import MIB, Settings
from .store import AuditStore, Series, database, graphs
from .store.lock import lock_folder
from .work import Lane, Work


class IndexProgress(Struct):
    """How far the SPARQL index has caught up with the saved audits."""

    state: Annotated[
        Literal["ready", "indexing", "failed"],
        Meta(description="Unless it is `ready`, a query about audits waits, or says why indexing failed."),
    ]
    done: Annotated[int, Meta(description="The audits that are indexed.")]
    total: Annotated[int, Meta(description="The saved audits, without those that are skipped.")]
    percent: Annotated[int, Meta(description="An estimate that also moves within one audit.", ge=0, le=100)]
    skipped: Annotated[list[str], Meta(description="The ids of damaged audits, which queries do not see.")]


class Services:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = AuditStore(settings.data)
        self._lock = lock_folder(settings.data)
        with _as_warning():
            graphs.remove_stale_indexes(settings.data)
        self.kb = load(settings.ontology)
        self.statements = statements(settings.ontology)
        Series.prepare_latest(self.store)
        self.work = Work()
        self.progress = ProgressBoard()
        self.queries = Lane(running=WORKERS, waiting=16)
        self.awaiting_index = Lane(running=16, waiting=0)  # apart, so that they hold up no other query
        self.endpoint = Endpoint(
            self.kb,
            self.statements,
            graphs.AuditGraphs(self.store),
            graphs.index_folder(settings.data),
            seconds=settings.query_seconds,
            memory_bytes=settings.query_memory_bytes,
            edition=graphs.edition(),
            vocabulary=graphs.vocabulary(),
            warn=_warn,
        )

    def index_progress(self) -> IndexProgress:
        try:
            now = self.endpoint.index.progress()
        except OutputError:
            return IndexProgress("failed", 0, 0, 0, [])
        return IndexProgress(now.state, now.done, now.total, now.percent, self.skipped_audits())

    def skipped_audits(self) -> list[str]:
        return [graph.removeprefix(AUDITS) for graph in self.endpoint.index.skipped]

    def delete_audit(self, audit_id: str) -> None:
        """The index goes first, so that an audit stays listed as long as a copy of it does."""
        self.store.revision(audit_id)  # refuses an unknown id
        graphs.remove_stale_indexes(self.settings.data)
        # SQLite needs space to delete. If it lacks some, the rest of the index makes way.
        for doomed in (f"{AUDITS}{audit_id}", None):
            with self.endpoint.index.without(doomed):
                try:
                    return self.store.delete(audit_id)
                except OutputError as error:
                    if graphs.sqlite_code(error) not in graphs.NO_SPACE:
                        raise
        journal = (
            1.1 * (self.settings.data / database.FILE_NAME).stat().st_size
        )  # at most, a copy of each page
        size = f"{ceil(journal / MIB)} MiB"
        raise OutputError(
            tr(
                "The audit is still there: deleting it safely needs space, and the disk is full or unwritable."
            ),
            tr("Free up to {size} on that disk, or move the folder to a larger one.", size=size),
            file=str(self.settings.data),
        )

    def close(self) -> None:
        self.work.close()
        with _as_warning():
            self.endpoint.close()
        with _as_warning():
            graphs.remove_stale_indexes(self.settings.data)
        self._lock.close()


def _warn(error: FunkauditError) -> None:
    with suppress(OSError):  # the output may go to the disk that is full
        print(f"funkaudit: {error}", file=sys.stderr)


@contextmanager
def _as_warning() -> Iterator[None]:
    try:
        yield
    except OutputError as error:
        _warn(error)


async def _services(request: Request) -> Services:
    services: Services = request.app.state.services
    return services


Server = Annotated[Services, Depends(_services)]
