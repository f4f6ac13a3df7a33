"""Reads the time columns of a wide table, and finds the date for those that hold only a time of day."""

from collections.abc import Mapping

import polars as pl

from ....kb.model import tr
from ..cells import listed
from ..sheet import Sheet
from ..times.column import Stamps, read_stamps
from ..times.date_order import DateOrder
from ..times.spelling import DAY, HOUR, MINUTE, Form
from .days import LONGEST_PAUSE, NEXT_DAY, row_dates
from .fillers import without_fillers
from .further_units import fill_further_units
from .lanes import Lane
from .step_columns import ALARM

# From one step to the next. Anything longer is more likely a step back, which has to stay visible.
LONGEST_ACROSS_MIDNIGHT = 12 * HOUR
LONGEST_WITHIN_A_DAY = 18 * HOUR
LONGEST_FIRST_DURATION, LONGEST_DURATION = 15 * MINUTE, 4 * HOUR
MAY_BE_DURATIONS = tr(
    "All times in {headers} lie just after midnight. They were read as times of day, but may be durations, and "
    "then the verdicts are wrong. Export each time with its date, or a longer period."
)


def read_run_times(sheet: Sheet, lanes: Mapping[str, Lane], order: DateOrder) -> dict[str, Stamps]:
    columns = {name: read_stamps(lane.cells, order) for name, lane in lanes.items()}
    columns = without_fillers(sheet, columns, {name: lane.header for name, lane in lanes.items()})
    for name, lane in lanes.items():
        if lane.dates is not None:
            columns[name] = columns[name].on(read_stamps(lane.dates, order))
    first = next(iter(lanes))
    has_alarms = ALARM in lanes[first].steps

    def has_statuses() -> pl.Series:
        filled = [~column.are(Form.MISSING) for column in list(columns.values())[has_alarms:]]
        return pl.select(pl.any_horizontal(False, *filled)).to_series()

    own = columns[first] if has_alarms else None
    alarms = fill_further_units(sheet, lambda: _starts(columns), has_statuses, own)
    if alarms is not None:
        columns[first] = alarms
    if any(column.are(Form.CLOCK).any() for column in columns.values()):
        statuses = dict(list(columns.items())[has_alarms:])
        if statuses and _may_be_durations(statuses):
            headers = [lanes[name].header for name in statuses]
            said = MAY_BE_DURATIONS.format(headers=listed(headers))
            sheet.note("clocks_or_durations", said, partial=True, columns=headers)
        dates = row_dates(sheet, _starts(columns).clocks(), order) if "date" in sheet.cells else None
        _follow_the_clock(columns, dates)
    _cross_midnight(sheet, columns, [name for name, lane in lanes.items() if lane.ordered])
    return {name: column.below(lanes[name].header) for name, column in columns.items()}


def _may_be_durations(statuses: Mapping[str, Stamps]) -> bool:
    """If every run begins at about midnight, 00:00:33 fits its alarm either way."""
    firsts = _starts(statuses).ms.drop_nulls()
    short = ((column.ms < LONGEST_DURATION).all() for column in statuses.values())
    return bool(len(firsts)) and (firsts < LONGEST_FIRST_DURATION).all() and all(short)


def _cross_midnight(sheet: Sheet, columns: dict[str, Stamps], ordered: list[str]) -> None:
    """Some exports join each time of day to the date on which the run began."""
    previous, moved = None, []
    for name in ordered:
        column = columns[name]
        if previous is not None and (late := (previous - column.ms >= DAY - LONGEST_PAUSE)).any():
            late &= (previous - column.ms < DAY) & column.are(Form.LOCAL)
            late = (late & (column.ms // DAY == _starts(columns).ms // DAY)).fill_null(False)
            columns[name] = column = column.unless(late, Form.LOCAL, column.ms + DAY)
            moved += sheet.rows.filter(late).to_list()
        previous = column.ms if previous is None else column.ms.fill_null(previous)
    if moved:
        sheet.note("next_day", NEXT_DAY.format(n=len(set(moved))), rows=moved)


def _starts(columns: Mapping[str, Stamps]) -> Stamps:
    """The first time of each row."""
    starts, *others = columns.values()
    for column in others:
        found = starts.ms.is_not_null()
        form, ms = starts.form.zip_with(found, column.form), starts.ms.zip_with(found, column.ms)
        starts = Stamps(form, ms, starts.slack)
    return starts


def _follow_the_clock(columns: dict[str, Stamps], dates: Stamps | None) -> None:
    """Each time of day follows the step before it; the first one follows the row's date."""
    some = next(iter(columns.values())).ms
    previous = anchor = some.clear(len(some))
    if dates is not None:
        anchor = dates.ms.zip_with(dates.are(Form.DATE) | dates.are(Form.LOCAL), anchor)
    before = pl.coalesce("previous", "anchor")
    same_day = before // DAY * DAY + pl.col("clock")
    placed = (
        pl.when(same_day + DAY - before <= LONGEST_ACROSS_MIDNIGHT)
        .then(same_day + DAY)
        .when(same_day - pl.col("previous") > LONGEST_WITHIN_A_DAY)
        .then(same_day - DAY)
        .otherwise(same_day)
    )
    for field, column in columns.items():
        rows = pl.DataFrame({"previous": previous, "anchor": anchor, "clock": column.ms})
        ms = rows.select(placed).to_series()
        columns[field] = column = column.unless(column.are(Form.CLOCK) & ms.is_not_null(), Form.LOCAL, ms)
        previous = column.ms.zip_with(column.are(Form.LOCAL), previous)
