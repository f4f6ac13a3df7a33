"""JSON Lines through Polars, as far as the lines have the shape of a sample. Python reads the others."""

import json
import re
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from .records import NESTING, flattened, is_numbered, sample_rows, table_of_records
from .table import Body, Records, Table

Shape = dict[str, Any]  # for each key a Shape again, or one of the patterns below

SAMPLE_LINES = 400  # from the beginning, and as many spread over the file
MOST_KEYS = 200
PLAIN_KEY = re.compile(r"[\w @/()-]+")
# Narrower than JSON: without half characters and long numbers, which the two readers would spell differently.
TEXT = r'"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u(?:[0-9a-cefA-CEF][[:xdigit:]]|[dD][0-7])[[:xdigit:]]{2})*"'
VALUE = rf"(?:{TEXT}|-?(?:0|[1-9][0-9]{{0,17}})(?:\.[0-9]+)?|true|false|null)"
VALUES = rf"(?:null|\[ *(?:{VALUE} *,? *)*\])"
OBJECTS = rf"(?:null|\[ *(?:\{{ *(?:{TEXT} *: *(?:{VALUE}|{VALUES}) *,? *)*\}} *,? *)*\])"


def regular_table(
    name: str, data: bytes, records: Records, decode: Callable[[bytes], object]
) -> Table | None:
    """None unless most lines have one simple shape. The pattern proves that no key or nesting is overlooked."""
    lines = pl.scan_lines(data, name="line").collect().to_series()
    some = pl.concat([lines.head(SAMPLE_LINES), lines.gather_every(len(lines) // SAMPLE_LINES + 1)])
    sample = [record for line in some if isinstance(record := decode(line.encode()), dict)]
    shape = _shape(sample, NESTING)
    cells = dict(_cells(shape))
    if not 0 < len(cells) <= MOST_KEYS:
        return None
    try:
        regular = lines.str.contains(rf"^ *{_pattern(shape)}\s*$")
    except pl.exceptions.ComputeError:  # the pattern is too large
        return None
    if 2 * regular.sum() < len(lines):
        return None
    rows = pl.int_range(1, len(lines) + 1, dtype=pl.UInt32, eager=True)
    rest = zip(rows.filter(~regular), lines.filter(~regular), strict=True)
    odd = [(row, decode(line.encode())) for row, line in rest if line.strip()]
    if not regular.all():
        data = lines.filter(regular).str.join("\n").cast(pl.Binary).item()
    # Row 0 has each key of the sample, so that both readers have the same columns.
    blank = dict.fromkeys(key for record in sample for key in flattened(record))
    others = table_of_records(name, "jsonl", lambda: [(0, blank), *odd])

    def load(positions: Sequence[int], repetitive: Container[int]) -> Body:
        headers = [others.headers[position] for position in positions]
        query = pl.scan_ndjson(data, schema=_schema(shape)).with_row_index("*index")
        wanted = {str(n): cells.get(header, pl.lit(None, pl.String)) for n, header in enumerate(headers)}
        try:
            frame = query.select(pl.first(), **wanted).collect(engine="streaming")
        except pl.exceptions.PolarsError:  # the pattern does not check the commas
            slow = table_of_records(name, "jsonl", records, others.headers)
            return slow.load(positions, repetitive)
        body = Body(rows.filter(regular), frame.get_columns()[1:])
        return _joined(body, others.load(positions, ())) if odd else body

    return replace(others, sample=sample_rows(records, others.headers), load=load, records=records)


def _shape(objects: Sequence[Mapping[str, object]], depth: int) -> Shape:
    """A key that is left out makes its lines irregular."""
    shape: Shape = {}
    for key in filter(PLAIN_KEY.fullmatch, dict.fromkeys(key for item in objects for key in item)):
        values = [item.get(key) for item in objects]
        if inner := [value for value in values if isinstance(value, dict) and not is_numbered(value)]:
            if depth and (nested := _shape(inner, depth - 1)):
                shape[key] = nested
        elif lists := [value for value in values if isinstance(value, list)]:
            shape[key] = OBJECTS if any(dict in map(type, value) for value in lists) else VALUES
        else:
            shape[key] = VALUE
        if len(shape) > MOST_KEYS:
            break
    return shape


def _pattern(shape: Shape) -> str:
    keys: dict[str, set[str]] = {}
    for key, inner in shape.items():
        value = f"(?:null|{_pattern(inner)})" if isinstance(inner, dict) else inner
        keys.setdefault(value, set()).update(pl.escape_regex(k) for k in (f'"{key}"', json.dumps(key)))
    members = "|".join(f"(?:{'|'.join(sorted(names))}) *: *{value}" for value, names in keys.items())
    return rf"\{{ *(?:(?:{members}) *,? *)*\}}"


def _schema(shape: Shape) -> dict[str, pl.DataType]:
    def dtype(inner: Shape | str) -> pl.DataType:
        if isinstance(inner, dict):
            return pl.Struct(_schema(inner))
        return pl.List(pl.String) if inner == VALUES else pl.String()

    return {key: dtype(inner) for key, inner in shape.items()}


def _cells(shape: Shape, outer: pl.Expr | None = None, prefix: str = "") -> Iterator[tuple[str, pl.Expr]]:
    """Each header, and its cells as `as_text` spells them."""
    for key, inner in shape.items():
        cell = pl.col(key) if outer is None else outer.struct.field(key)
        if isinstance(inner, dict):
            yield from _cells(inner, cell, f"{prefix}{key}.")
        elif inner == OBJECTS:
            yield prefix + key, cell.replace("[]", "")
        else:
            yield prefix + key, cell.list.join(" ") if inner == VALUES else cell


def _joined(regular: Body, odd: Body) -> Body:
    rows = pl.concat([regular.rows.alias(""), odd.rows.alias("")])
    order = rows.arg_sort().slice(1)  # without row 0
    rows = rows[order]
    pairs = zip(regular.columns, odd.columns, strict=True)
    columns = [pl.concat([first.alias(""), second.alias("")])[order] for first, second in pairs]
    places = rows.search_sorted(odd.rows.gather(list(odd.broken)))
    return Body(rows, columns, dict(zip(places, odd.broken.values(), strict=True)))
