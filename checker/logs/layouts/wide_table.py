"""Reads a table with one row for each run and a column for each status."""

from collections import defaultdict

import polars as pl

from ....kb.errors import InputError
from ....kb.model import tr
from ..cells import fold, quoted
from ..coded import Coded, place_in_grid, repeated
from ..log import RowDoubt
from ..part import DOUBT, Part, with_doubt
from ..settings.setup import Setup
from ..sheet import Reason, Sheet, Weight
from ..times.clock_change import settle_run
from ..times.date_order import DateOrder
from ..times.precision import slacks
from ..times.spelling import Form
from ..times.twelve_hours import TWELVE_HOURS, lacks_afternoons
from ..times.zones import Unclear, to_utc
from ..words.regions import RowRegion
from .facts import read_facts
from .faults import NO_UNIT, NOT_DATA, lost_rows, reject_times
from .headers import hint_of_header, recognise
from .lanes import Lane, find_lanes
from .row_keys import keys_of_rows
from .run_times import read_run_times
from .step_columns import ALARM

NOTHING_HAPPENED = Reason(tr("it has neither a unit nor a time"), Weight.EXPECTED)
NO_TIMES = Reason(tr("it has no alarm or status time"), Weight.EXPECTED)
MOVED = tr("The header comes again with other columns: {found} stands below {expected}.")
SPLIT_IT = tr("Save each part as a file of its own.")
DISORDER = tr("Rows with times out of order, which convict nobody: {count} ({shown}).")


def read_wide_table(sheet: Sheet, regions: Coded[RowRegion], order: DateOrder, setup: Setup) -> Part:
    lanes, plans = find_lanes(sheet, keys_of_rows(sheet, regions, setup), order, setup)
    stamps = read_run_times(sheet, lanes, order)
    if lacks_afternoons(next(iter(stamps.values()))):
        sheet.note("twelve_hours", TWELVE_HOURS, partial=True)
    timed = {field: s.are_whole() for field, s in stamps.items()}
    filled = {field: ~s.are(Form.MISSING) for field, s in stamps.items()}
    named, any_timed, any_filled = sheet.words("unit").where(bool), _any(timed), _any(filled)
    sheet.reject_where(~named & ~any_filled, NOTHING_HAPPENED)
    sheet.reject_where(~named & ~any_timed, NOT_DATA)
    sheet.reject_where(~any_filled, NO_TIMES)
    for field, column in stamps.items():
        _refuse_other_headers(sheet, lanes[field], filled[field] & ~timed[field])
        reject_times(sheet, lanes[field].header, lanes[field].cells, column, filled[field] & ~timed[field])
    sheet.reject_where(~named, NO_UNIT)
    facts = read_facts(sheet, regions, setup)

    zones = regions.map(lambda region: setup.zone(region.id, sheet.source.name))
    times: dict[str, pl.Series] = {}
    unclear: dict[int, dict[str, Unclear]] = defaultdict(dict)
    for field, column in stamps.items():
        times[field], unclear_cells = to_utc(column, zones)
        for index, readings in unclear_cells.items():
            unclear[index][field] = readings
    unsettled = _settle(times, unclear)
    cells = [lane.cells for lane in lanes.values()]
    slack = dict(zip(stamps, slacks(list(stamps.values()), cells, setup.precision), strict=True))
    disorder = _out_of_order(times, slack, [name for name, lane in lanes.items() if lane.ordered])
    rows = facts.with_columns(doubt=pl.lit(None, DOUBT))
    rows = with_doubt(with_doubt(rows, disorder, RowDoubt.OUT_OF_ORDER), unsettled, RowDoubt.CLOCK_CHANGE)
    if sheet.unsure_midnights is not None:
        rows = with_doubt(rows, sheet.unsure_midnights, RowDoubt.MIDNIGHT)

    start = pl.DataFrame(times).min_horizontal()
    slack = {f"{field}_slack": column for field, column in slack.items()}
    runs = rows.with_columns(**times, **slack, start=start, plan=plans).filter(sheet.kept())
    runs = _keyed(runs.unique(pl.exclude("row"), keep="first", maintain_order=True), lanes)
    _note_disorder(sheet, runs)
    events = _unpivot(runs.sort("start", maintain_order=True), [*facts.columns, "doubt", "run_key"], lanes)
    return Part(sheet, events, lost_rows(sheet, facts, start))


def _refuse_other_headers(sheet: Sheet, lane: Lane, unreadable: pl.Series) -> None:
    """Below a header with the columns in another order, every time would be taken for the wrong step."""
    if not unreadable.any():
        return
    units = sheet.words("unit")
    headers = unreadable & units.where(lambda cell: cell and (cell in sheet.headers or recognise(cell)))
    others = [
        cell
        for cell in lane.cells.filter(headers).unique()
        if fold(cell) not in fold(lane.header)
        and (cell in sheet.headers or hint_of_header(cell, frozenset()).step)
    ]
    moved = headers & lane.cells.is_in(others)
    if moved.any():
        index = moved.arg_true()[0]
        cause = MOVED.format(found=quoted(lane.cells[index]), expected=quoted(lane.header))
        raise InputError(cause, SPLIT_IT, file=sheet.source.name, row=sheet.rows[index])


def _any(masks: dict[str, pl.Series]) -> pl.Series:
    return pl.DataFrame(masks).select(pl.any_horizontal(pl.all())).to_series()


def _settle(times: dict[str, pl.Series], unclear: dict[int, dict[str, Unclear]]) -> pl.Series:
    """Puts the best reading into `times`, and tells the rows for which there is another."""
    unsettled = repeated(False, len(next(iter(times.values()))), pl.Boolean)
    changes: dict[str, dict[int, int]] = defaultdict(dict)
    for index, cells in sorted(unclear.items()):
        run = {field: cells.get(field, time) for field in times if (time := times[field][index]) is not None}
        settled, certain = settle_run(list(run.values()))
        unsettled[index] = not certain
        for field, time in zip(run, settled, strict=True):
            changes[field][index] = time
    for field, changed in changes.items():
        times[field].scatter(list(changed), list(changed.values()))
    return unsettled


def _out_of_order(times: dict[str, pl.Series], slack: dict[str, pl.Series], ordered: list[str]) -> pl.Series:
    """Also moves a time in whole minutes up to the exact time before it, if that lies in the same minute."""
    some = next(iter(times.values()))
    latest, disorder = some.clear(len(some)), repeated(False, len(some), pl.Boolean)
    for field in ordered:
        behind = (latest - times[field]).fill_null(0)
        disorder |= behind > slack[field]
        times[field] = latest.zip_with((behind > 0) & (behind <= slack[field]), times[field])
        latest = times[field].zip_with(times[field].is_not_null(), latest)
    return disorder


def _keyed(runs: pl.DataFrame, lanes: dict[str, Lane]) -> pl.DataFrame:
    """A list of alarms alone holds no runs: the statuses of another file have to join it."""
    apart = pl.col("incident").is_null() | (pl.len().over("unit", "incident") > 1)
    has_statuses = any(step != ALARM for lane in lanes.values() for step in lane.steps)
    return runs.with_columns(run_key=pl.when(apart & has_statuses).then("row"))


def _note_disorder(sheet: Sheet, runs: pl.DataFrame) -> None:
    if rows := runs.filter(pl.col("doubt") == "out_of_order")["row"].to_list():
        shown = ", ".join(map(str, rows[:10])) + (", …" if len(rows) > 10 else "")
        said = DISORDER.format(count=len(rows), shown=shown)
        sheet.note("out_of_order", said, partial=2 * len(rows) > runs.height, rows=rows)


def _unpivot(runs: pl.DataFrame, shared: list[str], lanes: dict[str, Lane]) -> pl.DataFrame:
    """Run by run, so that among equal times one run ends before the next begins."""
    fields = list(lanes)
    cells = pl.int_range(runs.height * len(fields), dtype=pl.UInt32, eager=True)
    run, step = cells // len(fields), cells % len(fields)
    places = place_in_grid(step, run, runs.height)
    times = pl.concat([runs[field].alias("") for field in fields], rechunk=True)[places]
    filled = times.is_not_null()
    run, step, places = run.filter(filled), step.filter(filled), places.filter(filled)
    keys = [key for plan in zip(*(lane.steps for lane in lanes.values()), strict=True) for key in plan]
    steps = Coded(keys, place_in_grid(runs["plan"][run], step, len(fields)))
    return runs.select(shared)[run].with_columns(
        time=times.filter(filled),
        slack=pl.concat([runs[f"{field}_slack"].alias("") for field in fields], rechunk=True)[places],
        event=steps.map(lambda key: "alarm" if key == ALARM else "status").enum(),
        value=steps.enum(),
        text=pl.lit(None, pl.String),
    )
