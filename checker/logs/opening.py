"""Opens files as sheets: the container, the layout, and only those columns that we use."""

from collections.abc import Iterable, Iterator

import polars as pl

from ...kb.errors import InputError
from ...kb.model import tr
from .cells import quoted
from .containers import open_tables
from .containers.table import Table
from .files import read_file
from .joining.stations import STATION_FIELDS, station_columns
from .layouts.bare_clocks import with_whole_clocks
from .layouts.blocks import with_headings
from .layouts.column_errors import CHECK_PERIOD, NO_EVENTS, ColumnError, absent_header
from .layouts.columns import WIDE_TABLE, assign_columns, find_chosen, header_score
from .layouts.dittos import without_dittos
from .layouts.field_labels import named
from .layouts.late_nesting import late_columns, reject_nested
from .layouts.misshapen import misshapen
from .layouts.one_column import with_columns_split
from .layouts.split_dates import with_whole_dates
from .layouts.two_rows import with_whole_header
from .log import Source
from .options import LogFile
from .settings.setup import Setup
from .sheet import Reason, Sheet, TimeColumn
from .streams import as_assignments, is_stream, read_stream, recognise_stream, unwrapped

REPETITIVE = ("unit", "event", "value", "unit_type", "mission", "keyword", "region", "radio", "flags")
CUT_SHORT = Reason(tr("the file ends in the middle of it"))
MEND_ROW = tr("Mend the row, or export the file again.")
NOT_IN_FILE = tr("The mapping's column {header} for {field} is not in the file.")

Opened = tuple[str, str, Table]  # name, SHA-256, table


def open_files(files: Iterable[LogFile], setup: Setup) -> Iterator[Opened]:
    score = header_score(setup.columns, setup.signals.keys)
    sheet, encoding = setup.options.get("sheet"), setup.options.get("encoding")

    def is_keyword(word: str) -> bool:
        known = setup.kinds.keyword(word, setup.region or "")
        return bool(known.mission or known.flags or setup.kinds.mission(word) or setup.mapping.keyword(word))

    for file in files:
        content = read_file(file)
        for table in open_tables(content, score, sheet, encoding, is_stream):
            name = f"{content.name} [{table.part}]" if table.part else content.name
            if table.records is None:
                table = with_whole_header(with_columns_split(name, table, score), score)
                table = with_whole_dates(with_headings(table, is_keyword))
                table = with_whole_clocks(table, setup.signals.keys)
            yield name, content.sha256, table


def read_sheets(tables: Iterable[Opened], setup: Setup) -> list[Sheet]:
    """A chosen column has to be in one of the files, not in each."""
    sheets, given = [], setup.columns
    absent: dict[str, ColumnError] = {}
    present: set[str] = set()
    for name, sha256, opened in tables:
        table = unwrapped(name, opened)
        if setup.preview:
            setup.preview.opened(name, table, given, setup.unwanted_columns)
        chosen = {f: p for f, header in given.items() if (p := find_chosen(table, header)) is not None}
        missed = {f: absent_header(name, table.headers, f, given[f]) for f in given if f not in chosen}
        present |= set(chosen)
        absent = missed | absent
        try:
            sheets.append(_sheet(name, sha256, table, chosen, setup))
        except ColumnError as error:
            raise next((e for field, e in missed.items() if field not in present), error) from None
        if setup.preview:
            setup.preview.assigned(sheets[-1])
    for field in (field for field in absent if field not in present):
        if field in (setup.options.get("columns") or {}):
            raise absent[field]
        said = NOT_IN_FILE.format(header=quoted(given[field]), field=named(field))
        sheets[0].note("mapped_column_absent", said, columns=[given[field]])
    return sheets


def _sheet(name: str, sha256: str, table: Table, chosen: dict[str, int], setup: Setup) -> Sheet:
    if not table.headers:
        raise InputError(NO_EVENTS, CHECK_PERIOD, file=name)
    if stream := recognise_stream(table, chosen):
        return read_stream(name, sha256, table, stream, chosen, setup)
    table, known = as_assignments(table)
    chosen = known | chosen
    unwanted = {p for header in setup.unwanted_columns if (p := find_chosen(table, header)) is not None}
    keys, is_type = setup.signals.keys, setup.kinds.unit_type
    try:
        layout, positions, timed, notes = assign_columns(name, table, chosen, unwanted, keys, is_type)
    except ColumnError as error:
        raise misshapen(name, table, keys, is_type) or error from None
    assigned = set(positions.values())
    read = assigned | {position for position, _ in timed}
    stations = [] if positions.keys() & STATION_FIELDS else station_columns(table, assigned | unwanted)
    late = late_columns(table, assigned | unwanted)
    wanted = sorted({*read, *stations, *late})
    body = table.load(wanted, {*stations, *(p for field, p in positions.items() if field in REPETITIVE)})
    if table.records is None:  # a date's marks are read with its blanks
        body, dittos = without_dittos(table, body, wanted, read - {positions.get("date")})
        notes += dittos
    cells = dict(zip(wanted, body.columns, strict=True))
    columns = {field: table.headers[position] for field, position in positions.items()}
    ignored = tuple(header for position, header in enumerate(table.headers) if position not in assigned)
    sheet = Sheet(
        Source(name, sha256, layout, columns, ignored, 0, 0, 0, 0, table.format, table.details),
        body.rows,
        {field: cells[position] for field, position in positions.items()},
        setup.mapping.translations,
        notes=[note.in_file(name) for note in (*table.notes, *notes)],
        timed=[TimeColumn(table.headers[p], hint, cells[p].cast(pl.String)) for p, hint in timed],
        headers=tuple(table.headers),
        stations={table.headers[p]: cells[p] for p in stations},
    )
    sheet.reject((index, Reason(text, remedy=MEND_ROW)) for index, text in body.broken.items())
    reject_nested(sheet, {table.headers[p]: cells[p].cast(pl.String) for p in late})
    if layout == WIDE_TABLE and body.cut_short:
        sheet.reject([(len(sheet) - 1, CUT_SHORT)])
    return sheet
