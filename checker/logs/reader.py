"""The way from files to a log, step by step."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime, timedelta

import polars as pl

from ...kb.errors import InputError
from ...kb.knowledge import KnowledgeBase
from ...kb.model import tr
from .coded import Coded
from .containers.records import table_of_records
from .joining.account import IN_MEMORY, account, refuse_if_unreadable, refuse_without_statuses
from .joining.alarms import alarms_as_instructions
from .joining.doubts import doubt_lost_rows, doubt_mixed_precision, doubt_shared_names, doubt_silent_units
from .joining.fill_in import fill_in
from .joining.merge import merge
from .joining.recordings import combine, coverages, doubt_uncovered, explain
from .joining.stations import name_by_station, shared_names, station_cells, with_stations
from .layouts.column_errors import CHECK_PERIOD, NO_EVENTS
from .layouts.columns import WIDE_TABLE
from .layouts.event_log import read_event_log
from .layouts.facts import reject_repeated_headers
from .layouts.wide_table import read_wide_table
from .log import Log
from .notes import Note, note
from .opening import Opened, open_files, read_sheets
from .options import LogFile, ReadKeywords
from .part import Inferred, Part
from .preview import Preview
from .settings.setup import Setup
from .sheet import Sheet
from .times.date_order import DateOrder
from .words.regions import RowRegion, read_regions

COLUMNS = (
    *("time", "slack", "unit", "event", "value", "incident", "unit_type", "mission", "region", "radio"),
    *("flags", "text", "source", "row", "inferred", "doubt", "run_key", "station"),
)


def read_logs(
    files: Sequence[LogFile],
    kb: KnowledgeBase,
    options: ReadKeywords | None = None,
    preview: Preview | None = None,
) -> Log:
    """Read files of any supported kind as one log."""
    setup = Setup(kb, options or {}, preview)
    return _read(open_files(files, setup), setup)


def read_events(
    rows: Sequence[Mapping[str, object]], kb: KnowledgeBase, options: ReadKeywords | None = None
) -> Log:
    """Read events that are already in memory. Rows are numbered from 1."""
    setup = Setup(kb, options or {})
    table = table_of_records("events", IN_MEMORY, lambda: enumerate(rows, start=1))
    return _read([("events", "", table)], setup)


def _read(tables: Iterable[Opened], setup: Setup) -> Log:
    sheets = read_sheets(tables, setup)
    setup.check_file_zones([sheet.source.name for sheet in sheets])
    for sheet in sheets:
        reject_repeated_headers(sheet)
        if "station" in sheet.cells:
            name_by_station(sheet)
        setup.call_signs.update(sheet.names)
    setup.learn_units(pair for s in sheets for pair in s.words("unit").zip(s.words("unit_type")).values)
    shared = shared_names(sheets, setup)
    stations = [station_cells(sheet) for sheet in sheets]
    names_missions = any("mission" in sheet.cells for sheet in sheets)
    read = [_read_sheet(*pair, setup) for pair in zip(sheets, read_regions(sheets, setup), strict=True)]
    parts = [part for part, _ in read]
    refuse_without_statuses(parts)
    if not any(part.events.height for part in parts):
        raise InputError(
            NO_EVENTS, CHECK_PERIOD, file=", ".join(sheet.source.name for sheet in sheets) or None
        )

    by_region = coverages(parts, setup)
    events = doubt_mixed_precision(doubt_lost_rows(merge(parts), parts))
    recordings = {region: combine(files, setup) for region, files in by_region.items()}
    for region, files in by_region.items():
        events = doubt_uncovered(events, files, recordings[region])
    events = doubt_shared_names(doubt_silent_units(events, parts), parts, shared)
    accounts = [
        account(source, part.sheet, events["row"].filter(events["source"] == source), details)
        for source, (part, details) in enumerate(read)
    ]
    events, notes = fill_in(events, setup)
    events = with_stations(events, stations, setup)
    notes += alarms_as_instructions(events, setup)

    zone = setup.zone(next(iter(recordings)))
    until = setup.until(zone, events["time"][-1])
    late = 0 if until is None else int((events["time"] > until).sum())
    if late:
        events = _before_until(events, late, notes)
        recordings = {region: recordings[region] for region in sorted(events["region"].unique())}
    return Log(
        events=_finished(events),
        recordings=recordings,
        sources=tuple(source for source, _ in accounts),
        timezones={region: setup.zone(region) for region in recordings},
        until=None if until is None else _instant(until),
        names_missions=names_missions,
        set_aside=tuple(row for _, rows in accounts for row in rows),
        warnings=(
            *(said for sheet in sheets for said in sheet.notes),
            *notes,
            *explain(by_region, recordings, setup),
            *setup.notes,
        ),
        after_until=late,
        excluded=tuple((_instant(start), _instant(end)) for start, end in setup.excluded(zone)),
    )


def _instant(milliseconds: int) -> datetime:
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(milliseconds=milliseconds)


def _read_sheet(sheet: Sheet, regions: Coded[RowRegion], setup: Setup) -> tuple[Part, dict[str, str]]:
    order = DateOrder(sheet.source.name, sheet.time_cells(), setup.date_order)
    read = read_wide_table if sheet.source.layout == WIDE_TABLE else read_event_log
    part = read(sheet, regions, order, setup)
    refuse_if_unreadable(part)
    sheet.release()
    return part, {"date_order": order.order} if order.order else {}


def _before_until(events: pl.DataFrame, late: int, notes: list[Note]) -> pl.DataFrame:
    if late == events.height:
        cause = tr("All events are later than --until.")
        raise InputError(cause, tr("Choose a later time."), field="until")
    said = tr("Events after --until, left out: {late}.", late=late)
    notes.append(note("after_until", said))
    return events.head(events.height - late)


def _finished(events: pl.DataFrame) -> pl.DataFrame:
    columns = {name: events[name] for name in COLUMNS}
    columns["time"] = columns["time"].cast(pl.Datetime("ms", "UTC"))
    marks: Coded[int] = Coded.of(columns["inferred"])
    columns["inferred"] = marks.map(
        lambda mark: " ".join(str(flag.name).lower() for flag in Inferred(mark))
    ).enum()
    return pl.DataFrame(columns)
