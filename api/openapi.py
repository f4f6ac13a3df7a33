"""Lets routes describe their bodies with msgspec types, which FastAPI does not know."""

from functools import cache
from http import HTTPStatus
from typing import Any

import msgspec
from fastapi import FastAPI, Response

from .descriptions import describe
from .guards import PROTECTED
from .problems import PROBLEM_JSON, Problem

JSON = "application/json"
_REFERENCE = "#/components/schemas/{name}"
_types: list[object] = []


def schema_of(kind: object) -> dict[str, Any]:
    """A placeholder: only with all types at hand can msgspec give each a name of its own."""
    _types.append(kind)
    return {"x-type": len(_types) - 1}


def takes(content: dict[str, Any], **details: str) -> dict[str, Any]:
    return {"requestBody": {"required": True, **details, "content": content}}


def answers(kind: object, status: int = 200) -> dict[int | str, dict[str, Any]]:
    content = {JSON: {"schema": schema_of(kind)}}
    return {status: {"description": HTTPStatus(status).phrase, "content": content}}


def json_response(value: object, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    return Response(msgspec.json.encode(value), status, headers, JSON)


# With this range declared, FastAPI adds no 422 of its own form. descriptions.toml lists the statuses.
PROBLEMS: dict[int | str, dict[str, Any]] = {
    "4XX": {"content": {PROBLEM_JSON: {"schema": schema_of(Problem)}}}
}


def generated_description(app: FastAPI, needs_token: bool) -> dict[str, Any]:
    """What the routes and types say by themselves."""
    schemas, components = msgspec.json.schema_components(_types, ref_template=_REFERENCE)
    description: dict[str, Any] = _filled(FastAPI.openapi(app), schemas)
    shared = description.setdefault("components", {})
    shared["schemas"] = shared.get("schemas", {}) | components
    shared["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    for path, operations in description["paths"].items():
        for operation in operations.values() if needs_token and path.startswith(PROTECTED) else ():
            operation["security"] = [{"token": []}]
    return description


def complete_description(app: FastAPI, needs_token: bool) -> None:
    @cache
    def described() -> dict[str, Any]:
        describe(description := generated_description(app, needs_token))
        return description

    app.openapi = described  # type: ignore[method-assign]


def _filled(node: Any, schemas: tuple[dict[str, Any], ...]) -> Any:
    if isinstance(node, dict):
        kind = node.get("x-type")
        return {k: _filled(v, schemas) for k, v in node.items()} if kind is None else schemas[kind]
    return [_filled(item, schemas) for item in node] if isinstance(node, list) else node
