"""Records of JSON or the API, seen as a table. Nested objects give columns like `data.status`."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, time

import polars as pl

from ....kb.model import Text
from .. import limits
from .table import HEAD_ROWS, Body, Table

NOT_A_RECORD = Text("it is not a JSON object", "sie ist kein JSON-Objekt")


def table_of_records(name: str, kind: str, records: Sequence[object], rows: Sequence[int]) -> Table:
    flat = [_flat(record) if isinstance(record, Mapping) else {} for record in records]
    headers = list(dict.fromkeys(key for record in flat for key in record))
    if len(headers) > limits.COLUMNS:
        raise limits.too_many(name, limits.COLUMNS, Text("columns", "Spalten"))
    broken = {index: NOT_A_RECORD for index, record in enumerate(records) if not isinstance(record, Mapping)}

    def load(positions: Sequence[int]) -> Body:
        columns = [pl.Series([as_text(r.get(headers[p])) for r in flat], dtype=pl.String) for p in positions]
        return Body(pl.Series(rows, dtype=pl.UInt32), columns, broken)

    sample = [[as_text(record.get(header)) for header in headers] for record in flat[:HEAD_ROWS]]
    return Table(kind, [as_text(header) or "" for header in headers], sample, load)


def as_text(value: object) -> str | None:
    if isinstance(value, str):
        return value if value.isascii() else value.encode("utf-8", "replace").decode()  # lone surrogates
    if value is None or isinstance(value, Mapping):
        return None
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, list | tuple | set | frozenset):
        return " ".join(as_text(item) or "" for item in value if isinstance(item, str | int))
    return str(value)


def _flat(record: Mapping[str, object]) -> Mapping[str, object]:
    return dict(_leaves(record, "", 3)) if any(isinstance(v, dict) for v in record.values()) else record


def _leaves(record: Mapping[str, object], prefix: str, depth: int) -> Iterator[tuple[str, object]]:
    for key, value in record.items():
        if isinstance(value, dict) and depth:
            yield from _leaves(value, f"{prefix}{key}.", depth - 1)
        else:
            yield f"{prefix}{key}", value
