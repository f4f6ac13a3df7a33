"""Completes the generated OpenAPI document from descriptions.toml and the recorded answers."""

import json
import re
import tomllib
from collections.abc import Iterator
from copy import deepcopy
from pathlib import Path
from typing import Any

from .problems import PROBLEM_JSON

Node = dict[str, Any]
DESCRIPTIONS = Path(__file__).with_name("descriptions.toml")
ANSWERS = Path(__file__).with_name("answers.json")  # written by scripts/record_answers.py
_NULL = {"type": "null"}


def describe(document: Node) -> list[str]:
    """Gives the entries that fit nothing. They fail a test, but must not take /docs down."""
    texts = tomllib.loads(DESCRIPTIONS.read_text(encoding="utf-8"))
    answers = json.loads(ANSWERS.read_text(encoding="utf-8"))
    document["info"]["description"] = texts["introduction"]
    document["tags"] = [{"name": name, "description": text} for name, text in texts["tags"].items()]
    return [
        *_describe_schemas(document["components"]["schemas"], texts),
        *_describe_operations(document, texts),
        *_add_problems(document, texts["problems"], answers.pop("problems")),
        *_add_answers(document, answers),
    ]


def operations_of(document: Node) -> dict[str, Node]:
    """By "METHOD path"."""
    paths = document["paths"].items()
    return {f"{method.upper()} {path}": each for path, methods in paths for method, each in methods.items()}


def _describe_schemas(schemas: Node, texts: Node) -> Iterator[str]:
    fields = {
        f"{name}.{field}": value
        for name, schema in schemas.items()
        for field, value in schema.get("properties", {}).items()
    }
    entries = [(name, {"description": text}) for name, text in texts["schemas"].items()]
    entries += [(field, {"format": form}) for form, names in texts["formats"].items() for field in names]
    entries += [
        (f"{name}.{field}", {"description": entry} if isinstance(entry, str) else entry)
        for names, table in texts["fields"].items()
        for name in names.split()
        for field, entry in table.items()
    ]
    targets = schemas | fields
    for key, entry in entries:
        if key in targets:
            targets[key].update(entry)
        else:
            yield key
    for key in texts["always_sent"]:
        name, _, field = key.partition(".")
        if key not in targets:
            yield key
            continue
        for sent in [field] if field else schemas[name]["properties"]:
            if sent not in schemas[name]["required"]:
                schemas[name]["required"].append(sent)
            fields[f"{name}.{sent}"].pop("default", None)
    for value in fields.values():
        for part in (value, value.get("items", {}), *value.get("anyOf", ())):
            if "enum" in part and all(isinstance(choice, str) for choice in part["enum"]):
                part["type"] = "string"  # generators of clients need it


def _describe_operations(document: Node, texts: Node) -> Iterator[str]:
    by_id = {operation["operationId"]: operation for operation in operations_of(document).values()}
    for names, entry in texts["operations"].items():
        for name in names.split():
            if name in by_id:
                _merge(by_id[name], entry)
            else:
                yield name
    unused = set(texts["parameters"])
    for operation in by_id.values():
        if form := operation.get("requestBody", {}).get("content", {}).get("multipart/form-data"):
            options = document["components"]["schemas"][form["schema"]["$ref"].rpartition("/")[2]]
            options["properties"] = {name: _as_text(field) for name, field in options["properties"].items()}
            operation["parameters"] += _as_query(options["properties"])
        for parameter in operation.get("parameters", ()):
            parameter["schema"] = _without_null(parameter["schema"])
            if "description" not in parameter and (name := parameter["name"]) in texts["parameters"]:
                parameter["description"] = texts["parameters"][name]
                unused.discard(name)
    yield from unused


def _as_text(field: Node) -> Node:
    """A form has no null, which /docs would send as a word: an empty field counts as absent."""
    if "anyOf" not in field:
        return field
    plain: Node = {"description": field["description"], **field["anyOf"][0]}
    plain |= {"enum": ["", *plain["enum"]]} if "enum" in plain else {}
    return plain | {"default": [] if plain["type"] == "array" else ""}


def _as_query(form: Node) -> Iterator[Node]:
    """A raw upload has a form's options in its query, but for those that are files."""
    for name, field in form.items():
        schema = {key: value for key, value in field.items() if key not in ("description", "default")}
        schema |= {"enum": list(filter(None, schema["enum"]))} if "enum" in schema else {}
        if schema.get("items", schema).get("format") == "binary":
            continue
        if schema["type"] == "object":
            schema = {"type": "string", "contentMediaType": "application/json", "contentSchema": schema}
        yield {"name": name, "in": "query", "description": field["description"], "schema": schema}


def _without_null(schema: Node) -> Node:
    """A URL has no null: the parameter is left out."""
    others = [part for part in schema.get("anyOf", ()) if part != _NULL]
    rest = {key: value for key, value in schema.items() if key not in ("anyOf", "description")}
    return rest | (others[0] if len(others) == 1 else {"anyOf": others} if others else {})


def _add_problems(document: Node, problems: Node, examples: Node) -> Iterator[str]:
    shared = document["components"].setdefault("responses", {})
    for status, response in problems.items():
        at = re.compile(response.pop("at"))
        content: Node = {"schema": {"$ref": "#/components/schemas/Problem"}}
        content |= {"example": examples[status]} if status in examples else {}
        shared[f"Problem{status}"] = response | {"content": {PROBLEM_JSON: content}}
        if not (found := [each for key, each in operations_of(document).items() if at.search(key)]):
            yield status
        for operation in found if status != "401" else (each for each in found if "security" in each):
            reference = {status: {"$ref": f"#/components/responses/Problem{status}"}}
            operation["responses"] = dict(sorted((operation["responses"] | reference).items()))


def _add_answers(document: Node, answers: Node) -> Iterator[str]:
    """Each is under "operation status media-type name"."""
    by_id = {operation["operationId"]: operation for operation in operations_of(document).values()}
    for key, answer in answers.items():
        operation, status, media_type, name = key.split()
        try:
            content = by_id[operation]["responses"][status]["content"][media_type]
        except KeyError:
            yield key
        else:
            content.setdefault("examples", {})[name] = {"value": answer}


def _merge(node: Node, addition: Node) -> None:
    for key, value in addition.items():
        if isinstance(value, dict):
            _merge(node.setdefault(key, {}), value)
        else:
            node[key] = deepcopy(value)
