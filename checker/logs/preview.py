"""The first rows of each table, with what its columns were read as. For the eyes of the auditor only.

Unlike a `Log`, it holds the values of unused columns, which may name patients. Nothing may store it.
"""

from collections.abc import Collection, Mapping
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from .cells import fold
from .containers.table import Table
from .layouts.headers import recognise
from .log import Source
from .sheet import Sheet

ROWS = 6
MOST_TABLES = 12
MOST_COLUMNS = 300
LONGEST_CELL = 60

# `read` without a field: a vendor's stream needs it. `open`: the reading stopped before this was decided.
Use = Literal["read", "unused", "unwanted", "open"]


class ShownColumn(Struct, frozen=True):
    header: str
    use: Use
    fields: tuple[str, ...]  # while it is `open`: those that it was given, or that its header suggests
    values: tuple[str, ...]


class ShownTable(Struct, frozen=True):
    files: list[str]  # those with these headers, read in this way; the values are the first one's
    layout: str | None
    columns: tuple[ShownColumn, ...]


class Preview:
    """The reader fills it in as it goes, so it has something to show when the reading stops."""

    def __init__(self) -> None:
        self._opened: dict[str, tuple[ShownColumn, ...]] = {}
        self._sheets: dict[str, Sheet] = {}

    def opened(self, name: str, table: Table, chosen: Mapping[str, str], unwanted: Collection[str]) -> None:
        rows = [row for row in table.sample if any(row)][:ROWS]
        declined = set(map(fold, unwanted))

        def column(position: int, header: str) -> ShownColumn:
            values = tuple(_short(row[position] if position < len(row) else None) for row in rows)
            fields = tuple(field for field, given in chosen.items() if fold(given) == fold(header))
            if not fields and fold(header) in declined:
                return ShownColumn(header, "unwanted", (), values)
            if not fields and (match := recognise(header)) and match.field not in chosen:
                fields = (match.field,)
            return ShownColumn(header, "open", fields, values)

        self._opened[name] = tuple(column(*pair) for pair in enumerate(table.headers[:MOST_COLUMNS]))

    def assigned(self, sheet: Sheet) -> None:
        self._sheets[sheet.source.name] = sheet

    def tables(self, *, finished: bool) -> list[ShownTable]:
        """One at which the reading stopped comes first."""
        alike: dict[object, ShownTable] = {}
        for name in sorted(self._opened, key=lambda name: name in self._sheets):
            columns, layout = self._opened[name], None
            if name in self._sheets:
                source = self._sheets[name].source
                layout = source.layout
                columns = tuple(_as_read(column, source, finished) for column in columns)
            shape = tuple((column.header, column.use, column.fields) for column in columns)
            alike.setdefault(shape, ShownTable([], layout, columns)).files.append(name)
        return list(alike.values())[:MOST_TABLES]


def _as_read(column: ShownColumn, source: Source, finished: bool) -> ShownColumn:
    fields = tuple(field for field, header in source.columns.items() if header == column.header)
    if fields or column.header not in source.ignored_columns:
        return replace(column, use="read", fields=fields)
    if column.use == "unwanted":
        return column
    return replace(column, use="unused" if finished else "open", fields=())


def _short(cell: str | None) -> str:
    cell = (cell or "").strip()
    return cell if len(cell) <= LONGEST_CELL else cell[: LONGEST_CELL - 1] + "…"
