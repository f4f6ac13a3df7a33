"""JSON, JSON Lines, and JSON documents written one after the other."""

import io
import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

import msgspec

from ....kb.errors import InputError
from ....kb.model import tr
from .. import limits
from ..files import EXPORT_AGAIN
from .json_levels import is_keyed, with_ids
from .json_lines import regular_table
from .json_nesting import nested_tables
from .records import as_text, table_of_records
from .sheets import Grid, frame_of, tables_of
from .table import HEAD_ROWS, HeaderScore, Records, Row, Table

LIST_KEYS = ("events", "data", "items", "rows", "records", "results", "value", "values")
HEADER_KEYS = ("columns", "header", "headers", "fields")
SHORT = 1 << 18  # bytes; up to here, Python is the quicker reader
NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
LOOKS_LIKE_JSON = re.compile(rb'\s*(?:\{\s*["}]|\[\s*(?:[{\[\]"\d]|$))')
FAULTS = (ValueError, RecursionError, msgspec.DecodeError)


def is_json(data: bytes) -> bool:
    return bool(LOOKS_LIKE_JSON.match(data)) or _is_json_lines(data)


def open_json(
    name: str, data: bytes, score: HeaderScore, sheet: str | None, is_stream: Callable[[Table], bool]
) -> list[Table]:
    kind, documents = "jsonl", []
    records: Records | None = partial(_lines, name, data)
    if not _is_json_lines(data):
        _check_depth(name, data)
        kind, records = "json", _long_list(data)
    if records is None:
        documents = list(_documents(name, data.decode()))
        records = partial(enumerate, _records(documents), 1)
    whole = documents[0] if len(documents) == 1 and isinstance(documents[0], dict) else None
    if grid := _grid(whole or {}, records):
        return tables_of(name, kind, [Grid("", frame_of(name, grid))], score, None)

    def flat(records: Records) -> Table:
        decode = partial(_line, name)
        quick = regular_table(name, data, records, decode) if kind == "jsonl" and len(data) > SHORT else None
        return quick or table_of_records(name, kind, records)

    head = list(islice(records(), HEAD_ROWS))
    if not head or is_stream(table_of_records(name, kind, lambda: head)):
        return [flat(records)]
    if whole is not None and not (_columns(whole) or is_keyed(whole)):
        records = partial(enumerate, documents, 1)  # its fields hold for its lists
    return nested_tables(name, kind, records, partial(flat, records), score, sheet)


def _is_json_lines(data: bytes) -> bool:
    """Also if it begins in the middle of a line, as a rotated log does."""
    lines = [line for line in islice(io.BytesIO(data), 20) if line.strip()]
    if len(lines) < 2 or re.match(rb"\s*\[\s*(?:\{|$)|\s*\{.*\[\s*$", lines[0]):
        return False
    return 2 * sum(line.startswith(b"{") and isinstance(_decoded(line), dict) for line in lines) >= len(lines)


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


def _long_list(data: bytes) -> Records | None:
    """It is decoded one record at a time."""
    try:
        raw = msgspec.json.decode(data, type=list[msgspec.Raw])
    except FAULTS:
        return None
    return lambda: enumerate(map(_decoded, raw), start=1)


def _records(documents: list[object]) -> list[object]:
    if len(documents) == 1:
        return _records_in(documents[0])
    return [r for document in documents for r in (document if isinstance(document, list) else [document])]


def _grid(whole: dict[str, object], records: Records) -> list[Row]:
    """A list of lists is a table. Its header is among them, or in a list beside them."""
    first = next(iter(records()), (0, None))[1]
    rows: list[object] = []
    if isinstance(first, list) and dict not in map(type, first):
        rows = [record for _, record in records()]
    elif bodies := [body for key in LIST_KEYS if isinstance(body := whole.get(key), list) and body]:
        header = [whole[key] for key in HEADER_KEYS if key in whole][:1]
        rows = [*header, *bodies[0]] if isinstance(bodies[0][0], list) else []
    return [[as_text(cell) for cell in (row if isinstance(row, list) else [row])] for row in rows]


def _columns(document: dict[str, object]) -> list[object]:
    """The records of an object that holds a list for each column, as pandas and R write it."""
    columns = [list(v.values()) if isinstance(v, dict) and "0" in v else v for v in document.values()]
    lists = [column for column in columns if isinstance(column, list) and dict not in map(type, column)]
    if len(lists) < max(len(columns), 2) or len(set(map(len, lists))) > 1:
        return []
    return [dict(zip(document, cells, strict=True)) for cells in zip(*lists, strict=True)]


def _documents(name: str, text: str) -> Iterator[object]:
    decoder, content, at = json.JSONDecoder(), re.compile(r"[^\s,]"), 0
    while start := content.search(text, at):
        try:
            document, at = decoder.raw_decode(text, start.start())
        except ValueError as error:
            cause = tr("The JSON is malformed or incomplete.")
            raise InputError(cause, EXPORT_AGAIN, file=name, row=getattr(error, "lineno", None)) from None
        yield document


def _records_in(document: object) -> list[object]:
    if isinstance(document, list):
        return document
    if not isinstance(document, dict):
        return [document]
    if records := _columns(document):
        return records
    if document and is_keyed(document):
        return with_ids(document)
    lists = {k: v for k, v in document.items() if isinstance(v, list) and (not v or isinstance(v[0], dict))}
    named = [lists[key] for key in LIST_KEYS if key in lists and (lists[key] or len(lists) == 1)]
    return (named or (list(lists.values()) if len(lists) == 1 else [[document]]))[0]


def _check_depth(name: str, data: bytes) -> None:
    """Before parsing, since parsers recurse."""
    unescaped = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    structure = unescaped.translate(None, NOT_STRUCTURE).replace(b'""', b"")
    brackets = re.sub(rb'"[^"]*"?', b"", structure).translate(bytes.maketrans(b"{}", b"[]"))
    for _ in range(limits.JSON_DEPTH):
        brackets = brackets.replace(b"[]", b"")  # the innermost level
    if b"[]" in brackets or b"[" * (limits.JSON_DEPTH + 1) in brackets:
        raise limits.too_many(name, limits.JSON_DEPTH, tr("levels of nesting"))
