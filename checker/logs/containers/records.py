"""Records of JSON or the API, seen as a table. Nested objects give columns like `data.status`."""

import json
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from datetime import date, time
from itertools import islice
from typing import Any

import polars as pl

from ....kb.model import Text, tr
from .. import limits
from .table import HEAD_ROWS, Body, Records, Row, Table

NOT_A_RECORD = tr("it is not a valid JSON object")
BATCH = 50_000
NESTING = 3


def table_of_records(name: str, kind: str, records: Records, first: Iterable[str] = ()) -> Table:
    headers: dict[str, object] = dict.fromkeys(first)
    for _, record in records():
        headers.update(flattened(record))
        limits.check_size(name, columns=len(headers))
    keys = list(headers)

    def load(positions: Sequence[int], _repetitive: Container[int]) -> Body:
        rows, columns = pl.Series(dtype=pl.UInt32), [pl.Series(dtype=pl.String) for _ in positions]
        broken: dict[int, Text] = {}
        stream = iter(records())
        while batch := list(islice(stream, BATCH)):
            odd = (n for n, (_, record) in enumerate(batch, len(rows)) if not isinstance(record, Mapping))
            broken |= dict.fromkeys(odd, NOT_A_RECORD)
            rows.append(pl.Series([row for row, _ in batch], dtype=pl.UInt32))
            flat = [flattened(record) for _, record in batch]
            for column, key in zip(columns, (keys[position] for position in positions), strict=True):
                column.append(pl.Series([as_text(record.get(key)) for record in flat], dtype=pl.String))
        return Body(rows.rechunk(), [column.rechunk() for column in columns], broken)

    names = [as_text(key) or "" for key in keys]
    return Table(kind, names, sample_rows(records, keys), load, records=records)


def sample_rows(records: Records, keys: Sequence[str]) -> list[Row]:
    head = [flattened(record) for _, record in islice(records(), HEAD_ROWS)]
    return [[as_text(record.get(key)) for key in keys] for record in head]


def as_text(value: object) -> str | None:
    if isinstance(value, str):
        return value if value.isascii() else value.encode("utf-8", "replace").decode()  # lone surrogates
    if value is None or isinstance(value, Mapping):
        return None
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, list) and not {dict, list}.isdisjoint(map(type, value)):
        return json.dumps(value, default=str)
    if isinstance(value, list | tuple | set | frozenset):
        return " ".join(as_text(item) or "" for item in value if isinstance(item, str | int | float))
    return str(value)


def flattened(record: object) -> Mapping[str, Any]:
    if not isinstance(record, dict | Mapping):
        return {}
    return dict(_leaves(record, "", NESTING)) if dict in map(type, record.values()) else record


def _leaves(record: Mapping[str, object], prefix: str, depth: int) -> Iterator[tuple[str, object]]:
    for key, value in record.items():
        if isinstance(value, dict) and depth and not is_numbered(value):
            yield from _leaves(value, f"{prefix}{key}.", depth - 1)
        else:
            yield f"{prefix}{key}", value


def is_numbered(value: Mapping[str, object]) -> bool:
    """Whether an object is really a list, with ids as its keys, unlike `{"3": time, "4": time}`."""
    is_status = (len(str(key)) == 1 and not isinstance(item, dict | list) for key, item in value.items())
    return not (value and all(is_status)) and all(str(key).isdigit() for key in value)
