"""Serves one function for a saved audit and for a period of a series."""

import inspect
from collections.abc import Awaitable, Callable
from functools import wraps
from typing import Any

from fastapi import APIRouter, Response

from .subjects import AuditSubject, SeriesSubject

Endpoint = Callable[..., Awaitable[Response]]
_SUBJECTS = {"audits": ("{audit_id}", AuditSubject), "series": ("{name}", SeriesSubject)}


def get_for_both(router: APIRouter, path: str, **details: Any) -> Callable[[Endpoint], Endpoint]:
    """The function's first parameter is its `Subject`."""

    def register(endpoint: Endpoint) -> Endpoint:
        for kind, (key, subject) in _SUBJECTS.items():
            name = endpoint.__name__.replace("get_", "get_series_" if kind == "series" else "get_")
            route = _about(subject, endpoint)
            router.add_api_route(f"/{kind}/{key}{path}", route, name=name, tags=[kind], **details)
        return endpoint

    return register


def _about(subject: object, endpoint: Endpoint) -> Endpoint:
    @wraps(endpoint)
    async def route(**arguments: object) -> Response:
        return await endpoint(**arguments)

    first, *others = inspect.signature(endpoint).parameters.values()
    vars(route)["__signature__"] = inspect.Signature([first.replace(annotation=subject), *others])
    return route
