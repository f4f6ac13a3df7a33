"""What the routes of one server share."""

from typing import Annotated

from fastapi import Depends, Request

from ..kb import load, statements
from ..kb.sparql import Endpoint
from ..kb.sparql.endpoint import WORKERS
from .progress import ProgressBoard
from .settings import Settings
from .store import AuditStore
from .store.graphs import AuditGraphs, index_folder
from .work import Lane, Work


class Services:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = AuditStore(settings.data)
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

    def close(self) -> None:
        self.work.close()
        self.endpoint.close()


async def _services(request: Request) -> Services:
    services: Services = request.app.state.services
    return services


Server = Annotated[Services, Depends(_services)]
