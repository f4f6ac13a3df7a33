"""What the routes of one server share."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from fastapi import Depends, Request

from ..kb import OutputError, load, statements
from ..kb.sparql import Endpoint
from ..kb.sparql.endpoint import WORKERS
from .progress import ProgressBoard
from .settings import Settings
from .store import AuditStore
from .store.graphs import AuditGraphs, index_folder, remove_stale_indexes
from .work import Lane, Work


class Services:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = AuditStore(settings.data)
        with _as_warning():
            remove_stale_indexes(settings.data)
        self.kb = load(settings.ontology)
        self.work = Work()
        self.progress = ProgressBoard()
        self.queries = Lane(running=WORKERS, waiting=16)
        self.endpoint = Endpoint(
            self.kb,
            statements(settings.ontology),
            AuditGraphs(self.store),
            index_folder(settings.data),
            seconds=settings.query_seconds,
            memory_bytes=settings.query_memory_bytes,
        )

    def delete_audit(self, audit_id: str) -> None:
        """The indexes go first, so that an audit stays listed as long as a copy of it does."""
        self.store.saved(audit_id)
        remove_stale_indexes(self.settings.data)
        self.endpoint.discard()
        self.store.delete(audit_id)
        self.endpoint.discard()  # a query may have built it again meanwhile

    def close(self) -> None:
        self.work.close()
        with _as_warning():
            self.endpoint.close()


@contextmanager
def _as_warning() -> Iterator[None]:
    try:
        yield
    except OutputError as error:
        print(f"funkaudit: {error}", file=sys.stderr)


async def _services(request: Request) -> Services:
    services: Services = request.app.state.services
    return services


Server = Annotated[Services, Depends(_services)]
