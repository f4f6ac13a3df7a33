"""Reads the time columns of a wide table, and finds the date for those that hold only a time of day."""

import polars as pl

from ....kb.model import Text
from ..cells import quoted
from ..sheet import Sheet
from ..times.column import Stamps, read_stamps
from ..times.date_order import DateOrder
from ..times.spelling import DAY, HOUR, Form
from .headers import TIME_FIELDS

# From one step to the next. Anything longer is more likely a step back, which has to stay visible.
LONGEST_ACROSS_MIDNIGHT = 12 * HOUR
LONGEST_WITHIN_A_DAY = 18 * HOUR


def read_run_times(sheet: Sheet, order: DateOrder) -> dict[str, Stamps]:
    columns = {}
    for field in (field for field in TIME_FIELDS if field in sheet.cells):
        columns[field] = _without_zero_fill(sheet, field, read_stamps(sheet.cells[field], order))
        if f"{field}_date" in sheet.cells:
            columns[field] = columns[field].on(read_stamps(sheet.cells[f"{field}_date"], order))
    if any(column.are(Form.CLOCK).any() for column in columns.values()):
        dates = sheet.cells.get("date", sheet.cells.get("alarm_date"))
        _follow_the_clock(columns, None if dates is None else read_stamps(dates, order))
    return columns


def _without_zero_fill(sheet: Sheet, field: str, stamps: Stamps) -> Stamps:
    """Some exports write 00:00:00 for a status that was never sent."""
    zero = (stamps.are(Form.CLOCK) & (stamps.ms == 0)).fill_null(False)
    if zero.sum() < max(2, len(zero) / 100):
        return stamps
    column = quoted(sheet.source.columns[field])
    sheet.note(
        Text(
            f"00:00 is so frequent in {column} that it was read as an empty cell.",
            f"00:00 ist in {column} so häufig, dass es als leere Zelle gelesen wurde.",
        )
    )
    return stamps.unless(zero, Form.MISSING)


def _follow_the_clock(columns: dict[str, Stamps], dates: Stamps | None) -> None:
    """Each time of day follows the step before it; the first one follows the row's date."""
    some = next(iter(columns.values())).ms
    previous = nothing = some.clear(len(some))
    anchor = (
        nothing if dates is None else dates.ms.zip_with(dates.are(Form.DATE) | dates.are(Form.LOCAL), nothing)
    )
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
        ms = (
            pl.DataFrame({"previous": previous, "anchor": anchor, "clock": column.ms})
            .select(placed)
            .to_series()
        )
        columns[field] = column = column.unless(column.are(Form.CLOCK) & ms.is_not_null(), Form.LOCAL, ms)
        previous = column.ms.zip_with(column.are(Form.LOCAL), previous)
