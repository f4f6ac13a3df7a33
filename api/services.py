"""What the routes of one server share."""

from typing import Annotated

from fastapi import Depends, Request

from ..kb import load
from .progress import ProgressBoard
from .settings import Settings
from .store import AuditStore
from .work import Work


class Services:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = AuditStore(settings.data)
        self.kb = load(settings.ontology)
        self.work = Work()
        self.progress = ProgressBoard()


async def _services(request: Request) -> Services:
    services: Services = request.app.state.services
    return services


Server = Annotated[Services, Depends(_services)]
