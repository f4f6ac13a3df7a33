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
LONGEST_UNTIL_LAST_ZERO = 3 * HOUR


def read_run_times(sheet: Sheet, order: DateOrder) -> dict[str, Stamps]:
    columns = {
        field: _without_zero_fill(sheet, field, read_stamps(sheet.cells[field], order))
        for field in TIME_FIELDS
        if field in sheet.cells
    }
    _drop_stray_zeros(sheet, columns)
    for field in columns:
        if f"{field}_date" in sheet.cells:
            columns[field] = columns[field].on(read_stamps(sheet.cells[f"{field}_date"], order))
    if any(column.are(Form.CLOCK).any() for column in columns.values()):
        dates = sheet.cells.get("date", sheet.cells.get("alarm_date"))
        _follow_the_clock(columns, None if dates is None else read_stamps(dates, order))
    return columns


def _zeros(stamps: Stamps) -> pl.Series:
    return (stamps.are(Form.CLOCK) & (stamps.ms == 0)).fill_null(False)


def _without_zero_fill(sheet: Sheet, field: str, stamps: Stamps) -> Stamps:
    """Some exports write 00:00:00 for a status that was never sent."""
    zero = _zeros(stamps)
    if zero.sum() < max(2, len(zero) / 100):
        return stamps
    column = quoted(sheet.source.columns[field])
    sheet.note(
        "filler_times",
        Text(
            f"00:00 is so frequent in {column} that it was read as an empty cell.",
            f"00:00 ist in {column} so häufig, dass es als leere Zelle gelesen wurde.",
        ),
        columns=[sheet.source.columns[field]],
    )
    return stamps.unless(zero, Form.MISSING)


def _drop_stray_zeros(sheet: Sheet, columns: dict[str, Stamps]) -> None:
    """Even a rare 00:00 is no time if the rest of its run does not reach midnight there."""
    zeros = {field: _zeros(stamps) for field, stamps in columns.items()}
    if not any(zero.any() for zero in zeros.values()):
        return
    fields = list(columns)
    clocks = pl.DataFrame(
        {
            field: pl.select(
                pl.when(~zeros[field] & (s.are(Form.CLOCK) | s.are(Form.LOCAL))).then(s.ms % DAY)
            ).to_series()
            for field, s in columns.items()
        }
    )
    several = pl.DataFrame(zeros).sum_horizontal() > 2
    nothing, dropped = pl.lit(None, pl.Int64), 0
    for n, field in enumerate(fields[1:], start=1):
        before, after = pl.coalesce(fields[:n][::-1]), pl.coalesce(*fields[n + 1 :], nothing)
        ends_early = (DAY - before > LONGEST_UNTIL_LAST_ZERO) | (before.is_not_null() & several)
        stray = clocks.select(pl.coalesce(after >= before, ends_early, False)).to_series() & zeros[field]
        columns[field] = columns[field].unless(stray, Form.MISSING)
        dropped += int(stray.sum())
    if dropped:
        sheet.note(
            "filler_times",
            Text(
                f"Cells with 00:00 that do not fit their run, read as empty: {dropped}.",
                f"Zellen mit 00:00, die nicht zu ihrem Einsatz passen, als leer gelesen: {dropped}.",
            ),
        )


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
