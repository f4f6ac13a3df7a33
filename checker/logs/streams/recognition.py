"""Tells which system wrote a table, and takes its records out of the answers that wrap them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import islice

from ..containers.records import flattened, is_numbered, table_of_records
from ..containers.table import HEAD_ROWS, Table
from ..layouts.headers import hint_of_field
from .alamos import ALAMOS
from .boswatch import BOSWATCH
from .divera import DIVERA
from .feuersoftware import FEUERSOFTWARE
from .stream import Stream, plain_key
from .tetracontrol import TETRACONTROL

STREAMS = (DIVERA, ALAMOS, TETRACONTROL, FEUERSOFTWARE, BOSWATCH)
WRAPPERS = ("data", "items", "payload", "cluster", "vehicle", "alarm")


def recognise_stream(table: Table, chosen: Iterable[str] = ()) -> Stream | None:
    """Whoever names a step's column says that the table is wide, but that must not cost a direction."""
    wide = any(map(hint_of_field, chosen))
    places = {plain_key(header): position for position, header in enumerate(table.headers)}
    for stream in (s for s in STREAMS if s.fits(set(places)) and (s.is_two_way or not wide)):
        if not stream.kinds or stream.kinds & {kind.upper() for kind in table.sample_of(places["type"])}:
            return stream
    return None


def is_stream(table: Table) -> bool:
    return bool(recognise_stream(table) or _wrapped_stream(table))


def unwrapped(name: str, table: Table) -> Table:
    """With a row for each record that the answers hold. Those of one answer share its number."""
    answers, stream = table.records, _wrapped_stream(table)
    if not (answers and stream):
        return table

    def records() -> Iterator[tuple[int, object]]:
        for row, answer in answers():
            inner = list(_inner(answer, stream)) if isinstance(answer, Mapping) else [answer]
            yield from ((row, record) for record in inner or [{}])

    inner = table_of_records(name, table.format, records)
    return replace(table, headers=inner.headers, sample=inner.sample, load=inner.load, records=None)


def _wrapped_stream(table: Table) -> Stream | None:
    headers = [header.lower() for header in table.headers]
    if not table.records or not any(header.partition(".")[0] in WRAPPERS for header in headers):
        return None
    direct = recognise_stream(table)
    if direct and not any(plain_key(header).partition(".")[0] in WRAPPERS for header in headers):
        return None
    head = [answer for _, answer in islice(table.records(), HEAD_ROWS) if isinstance(answer, Mapping)]
    found = (s for s in STREAMS if any(s.fits(_keys(r)) for answer in head for r in _inner(answer, s)))
    return direct or next(found, None)


def _inner(record: Mapping[str, object], stream: Stream) -> Iterator[Mapping[str, object]]:
    """The record itself, unless it only wraps others."""
    keys = _keys(record)
    wrapped = [value for key, value in record.items() if str(key).lower() in WRAPPERS]
    children = [] if stream.fits(keys) else [child for value in wrapped for child in _objects(value)]
    for child in children:
        yield from _inner(child, stream)
    if not children and keys & stream.keys:
        yield record


def _objects(value: object) -> list[Mapping[str, object]]:
    if isinstance(value, dict) and is_numbered(value):
        return [{"id": key} | item for key, item in value.items() if isinstance(item, dict)]
    return [item for item in (value if isinstance(value, list) else [value]) if isinstance(item, dict)]


def _keys(record: Mapping[str, object]) -> set[str]:
    return set(map(plain_key, flattened(record)))
