"""Lets routes describe their bodies with msgspec types, which FastAPI does not know."""

from http import HTTPStatus
from typing import Any

import msgspec
from fastapi import FastAPI, Response

from .guards import PROTECTED
from .problems import PROBLEM_JSON, Problem

JSON = "application/json"
_types: list[object] = []


def schema_of(kind: object) -> dict[str, Any]:
    """A placeholder: only with all types at hand can msgspec give each a name of its own."""
    _types.append(kind)
    return {"x-type": len(_types) - 1}


def answers(kind: object, status: int = 200) -> dict[int | str, dict[str, Any]]:
    return {
        status: {"description": HTTPStatus(status).phrase, "content": {JSON: {"schema": schema_of(kind)}}}
    }


def json_response(value: object, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    return Response(msgspec.json.encode(value), status, headers, JSON)


PROBLEMS: dict[int | str, dict[str, Any]] = {
    "4XX": {
        "description": "The request cannot be answered as it is.",
        "content": {
            PROBLEM_JSON: {
                "schema": schema_of(Problem),
                "example": {
                    "type": "about:blank",
                    "title": "Unprocessable Entity",
                    "status": 422,
                    "detail": "There is no region 'atlantis'.",
                    "field": "region",
                },
            }
        },
    }
}


def complete_description(app: FastAPI, needs_token: bool) -> None:
    generated = app.openapi

    def described() -> dict[str, Any]:
        if app.openapi_schema and "securitySchemes" in app.openapi_schema.get("components", ()):
            return app.openapi_schema
        schemas, components = msgspec.json.schema_components(
            _types, ref_template="#/components/schemas/{name}"
        )
        description: dict[str, Any] = _filled(generated(), schemas)
        shared = description.setdefault("components", {})
        shared["schemas"] = shared.get("schemas", {}) | components
        shared["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        for path, operations in description["paths"].items():
            for operation in operations.values() if needs_token and path.startswith(PROTECTED) else ():
                operation["security"] = [{"token": []}]
        app.openapi_schema = description
        return description

    app.openapi = described  # type: ignore[method-assign]


def _filled(node: Any, schemas: tuple[dict[str, Any], ...]) -> Any:
    if isinstance(node, dict):
        return (
            schemas[node["x-type"]] if "x-type" in node else {k: _filled(v, schemas) for k, v in node.items()}
        )
    return [_filled(item, schemas) for item in node] if isinstance(node, list) else node
