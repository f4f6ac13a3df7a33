"""The event streams of alerting and radio systems, recognised from their content."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

import polars as pl

from ..containers.records import NOT_A_RECORD, flattened
from ..containers.table import HEAD_ROWS, Table
from ..log import Source
from ..sheet import Reason, Sheet
from .stream import NO_STATUS, Entry, Record, Stream
from .systems import STREAMS

FIELDS = ("time", "date", "unit", "event", "value", "incident", "keyword", "radio")
WRAPPERS = ("data", "items")


def recognise_stream(table: Table) -> Stream | None:
    if table.records:
        shapes = [
            set(inner) for _, record in islice(table.records(), HEAD_ROWS) for inner in _unwrapped(record)
        ]
    else:
        shapes = [set(_plain(dict.fromkeys(table.headers)))]
    return next((s for s in STREAMS if any(keys <= shape for keys in s.signatures for shape in shapes)), None)


def read_stream(name: str, sha256: str, table: Table, stream: Stream) -> Sheet:
    rows, entries = [], []
    for row, record in _records(table, stream):
        if isinstance(record, Reason):
            found = [Entry(reason=record)]
        else:
            found = [entry for inner in _unwrapped(record) for entry in stream.read(inner)] or [
                Entry(reason=NO_STATUS)
            ]
        rows += [row] * len(found)
        entries += found
    entries = stream.review(entries)
    cells = {
        field: pl.Series([getattr(entry, field) for entry in entries], dtype=pl.String) for field in FIELDS
    }
    used = [header for header in table.headers if _key(header) in stream.keys]
    columns = {
        field: next((h for h in used if _key(h) in keys), keys[0]) for field, keys in stream.fields.items()
    }
    ignored = tuple(header for header in table.headers if header not in used and _key(header) not in WRAPPERS)
    sheet = Sheet(
        Source(name, sha256, stream.layout, columns, ignored, 0, 0, 0, 0, table.format, table.details),
        pl.Series(rows, dtype=pl.UInt32),
        cells,
        can_hold=stream.can_hold,
        doubt=stream.doubt,
        names={entry.unit: entry.name for entry in reversed(entries) if entry.unit and entry.name},
    )
    sheet.reject(enumerate(entry.reason for entry in entries))
    return sheet


def _records(table: Table, stream: Stream) -> Iterator[tuple[int, object]]:
    if table.records:
        yield from (
            (row, r if isinstance(r, Mapping) else Reason(NOT_A_RECORD)) for row, r in table.records()
        )
        return
    positions = [p for p, header in enumerate(table.headers) if _key(header) in stream.keys]
    body = table.load(positions, ())
    headers = [table.headers[position] for position in positions]
    for index, (row, *cells) in enumerate(zip(body.rows, *body.columns, strict=True)):
        yield (
            row,
            Reason(body.broken[index]) if index in body.broken else dict(zip(headers, cells, strict=True)),
        )


def _unwrapped(record: object) -> list[Record]:
    """One answer of a system may hold a list of records."""
    plain = _plain(flattened(record))
    inner: Any = next((plain[key] for key in WRAPPERS if isinstance(plain.get(key), list | dict)), None)
    if inner is None:
        return [plain]
    return [_plain(flattened(item)) for item in (inner.values() if isinstance(inner, dict) else inner)]


def _plain(record: Mapping[str, object]) -> Record:
    """Keys in lower case, and those under `data` beside the others."""
    return Record({_key(key): record[key] for key in sorted(record, key=lambda key: "." in str(key))})


def _key(header: str) -> str:
    return str(header).lower().removeprefix("data.")
