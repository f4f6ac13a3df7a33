"""JSON, JSON Lines, and JSON documents written one after the other."""

import io
import json
import re
from collections.abc import Iterator
from itertools import islice

import msgspec

from ....kb.errors import InputError
from ....kb.model import Text
from .. import limits
from ..files import EXPORT_AGAIN
from .records import table_of_records
from .table import Records, Table

LIST_KEYS = ("events", "data", "items", "rows", "records", "results", "value")
NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
LOOKS_LIKE_JSON = re.compile(rb'\s*(?:\{\s*["}]|\[\s*(?:[{\[\]"\d]|$))')
FAULTS = (ValueError, RecursionError, msgspec.DecodeError)


def open_json(name: str, data: bytes) -> Table:
    first_lines = [line for line in islice(io.BytesIO(data), 20) if line.strip()]
    whole = [line for line in first_lines if line.startswith(b"{") and isinstance(_line(name, line), dict)]
    if (
        len(first_lines) > 1
        and whole
        and not first_lines[0].lstrip().startswith(b"[")
        and 2 * len(whole) >= len(first_lines)
    ):
        return table_of_records(name, "jsonl", lambda: _lines(name, data))
    _check_depth(name, data)
    return table_of_records(name, "json", _document(name, data))


def _lines(name: str, data: bytes) -> Iterator[tuple[int, object]]:
    for row, line in enumerate(io.BytesIO(data), start=1):
        if not line.isspace():
            yield row, _line(name, line)


def _line(name: str, line: bytes) -> object:
    if line.count(b"[") + line.count(b"{") > limits.JSON_DEPTH:
        _check_depth(name, line)
    return _decoded(line)


def _decoded(text: bytes | msgspec.Raw) -> object:
    """None if it is not JSON. The standard library is slower, but takes NaN and half characters."""
    try:
        return msgspec.json.decode(text)
    except FAULTS:
        try:
            return json.loads(bytes(text))
        except FAULTS:
            return None


def _document(name: str, data: bytes) -> Records:
    try:  # a long list is decoded one record at a time
        raw = msgspec.json.decode(data, type=list[msgspec.Raw])
        return lambda: enumerate(map(_decoded, raw), start=1)
    except FAULTS:
        documents = list(_documents(name, data.decode()))
    if len(documents) == 1:
        records = _records_in(documents[0])
    else:
        records = [
            r for document in documents for r in (document if isinstance(document, list) else [document])
        ]
    return lambda: enumerate(records, start=1)


def _documents(name: str, text: str) -> Iterator[object]:
    decoder, content, at = json.JSONDecoder(), re.compile(r"[^\s,]"), 0
    while start := content.search(text, at):
        try:
            document, at = decoder.raw_decode(text, start.start())
        except ValueError as error:
            cause = Text(
                "The JSON is malformed or incomplete.", "Das JSON ist fehlerhaft oder unvollständig."
            )
            raise InputError(cause, EXPORT_AGAIN, file=name, row=getattr(error, "lineno", None)) from None
        yield document


def _records_in(document: object) -> list[object]:
    if isinstance(document, list):
        return document
    if not isinstance(document, dict):
        return [document]
    lists = {
        k: v for k, v in document.items() if isinstance(v, list) and all(isinstance(r, dict) for r in v[:1])
    }
    named = [lists[key] for key in LIST_KEYS if key in lists and (lists[key] or len(lists) == 1)]
    return (named or (list(lists.values()) if len(lists) == 1 else [[document]]))[0]


def _check_depth(name: str, data: bytes) -> None:
    """Before parsing, since parsers recurse."""
    structure = (
        data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, NOT_STRUCTURE).replace(b'""', b"")
    )
    brackets = re.sub(rb'"[^"]*"?', b"", structure).translate(bytes.maketrans(b"{}", b"[]"))
    for _ in range(limits.JSON_DEPTH):
        brackets = brackets.replace(b"[]", b"")  # the innermost level
    if b"[]" in brackets or b"[" * (limits.JSON_DEPTH + 1) in brackets:
        raise limits.too_many(name, limits.JSON_DEPTH, Text("levels of nesting", "Ebenen der Schachtelung"))
