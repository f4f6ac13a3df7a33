"""Puts the application together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import FastAPI, Response
from fastapi_offline import FastAPIOffline
from msgspec import Struct

from .guards import Access, Bounds
from .openapi import PROBLEMS, answers, complete_description, json_response
from .problems import answer_with_problems
from .routes import audits, checks, decisions, findings, knowledge, ontology, reports, samples, series, sparql
from .services import IndexProgress, Services
from .settings import Settings
from .web import routes as page


class Health(Struct):
    status: str
    version: str
    ontology: str
    index: IndexProgress


def create_app(settings: Settings) -> FastAPI:
    services = Services(settings)
    release = version("funkaudit")

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        yield
        services.close()

    app: FastAPI = FastAPIOffline(
        lifespan=lifespan,
        title="funkaudit",
        summary="Checks fire and ambulance radio logs against the dispatch centre's regulation.",
        version=release,
        redoc_url=None,
        static_url="/docs/static",
        swagger_ui_parameters={"validatorUrl": None, "defaultModelsExpandDepth": 0},
        generate_unique_id_function=lambda route: route.name,
        telemetry={"tracing": False, "metrics": False, "logs": False, "auto_configure": False},
    )
    app.state.services = services

    @app.get("/healthz", responses=answers(Health), tags=["server"])
    def get_health() -> Response:
        """Answers once the knowledge base and the store are ready. The SPARQL index may still be behind."""
        return json_response(Health("ok", release, services.kb.version, services.index_progress()))

    for group in (checks, audits, findings, samples, decisions, series, knowledge, ontology, reports, sparql):
        app.include_router(group.router, responses=PROBLEMS)
    app.include_router(page.router)
    answer_with_problems(app)
    complete_description(app, needs_token=bool(settings.token))
    app.add_middleware(Bounds, settings=settings)
    app.add_middleware(Access, settings=settings)  # the last one added is the first to see a request
    return app
