"""Finds the day of each row whose times are only times of day."""

import polars as pl

from ....kb.model import tr
from ..sheet import Sheet
from ..times.column import Stamps, read_stamps
from ..times.date_order import DateOrder
from ..times.spelling import DAY, HOUR, Form
from .dittos import DITTO

LONGEST_PAUSE = 4 * HOUR  # in an incident, across midnight
FROM_ABOVE = tr("Rows without a date, which take that of the row above: {n}.")
NEXT_DAY = tr(
    "Rows after midnight that bear the date on which their incident or list began, read as the next day: {n}."
)


def row_dates(sheet: Sheet, clocks: pl.Series, order: DateOrder) -> Stamps:
    """`clocks` has the first time of day of each row that needs a date."""
    dates = read_stamps(sheet.cells["date"], order)
    if not clocks.count():
        return dates
    incidents = sheet.incidents()
    dates = _from_above(sheet, dates, clocks.is_not_null(), incidents)
    rows = pl.DataFrame({"day": dates.ms, "clock": clocks, "incident": incidents}).with_row_index()
    rows = rows.filter(pl.col("day") % DAY == 0, pl.col("clock").is_not_null())
    late = _late_in_incident(rows)
    late = late if len(late) else _late_in_list(rows)
    if not len(late):
        return dates
    sheet.note("next_day", NEXT_DAY.format(n=len(late)), rows=sheet.rows[late])
    return Stamps(dates.form, dates.ms.clone().scatter(late, dates.ms[late] + DAY), dates.slack)


def _from_above(sheet: Sheet, dates: Stamps, wanting: pl.Series, incidents: pl.Series) -> Stamps:
    """In a table that writes a date again and again, a blank is a gap and no ditto."""
    if not (wanting & dates.ms.is_null()).any():
        return dates
    marked = sheet.cells["date"].cast(pl.String).str.contains(DITTO).fill_null(False)
    blank = dates.are(Form.MISSING)
    sparing = (blank & wanting).sum() > (dates.ms == dates.ms.shift()).sum()
    places = pl.int_range(len(sheet), dtype=pl.UInt32, eager=True)
    above = places.set(blank | marked, None).forward_fill().fill_null(places)
    takes = wanting & (marked | (blank & ((incidents == incidents[above]).fill_null(False) | sparing)))
    takes &= dates.ms[above].is_not_null()
    if takes.any():
        sheet.note("dates_from_above", FROM_ABOVE.format(n=takes.sum()), rows=sheet.rows.filter(takes))
    return dates.at(above.zip_with(takes, places))


def _late_in_incident(rows: pl.DataFrame) -> pl.Series:
    """An incident with times late at night and early in the morning, and none in between, crossed midnight."""
    incident, clock = ("incident", "day"), pl.col("clock")
    at_night = pl.col("incident").is_not_null() & (clock >= DAY - LONGEST_PAUSE)
    nights = rows.filter(at_night).select(incident).unique()
    # Numbers may start again each day, and then the early rows end yesterday's incident.
    nights = nights.join(nights.with_columns(pl.col("day") + DAY), on=incident, how="anti")
    rows = rows.join(nights, on=incident, how="semi").sort(*incident, "clock")
    pause = (clock.shift(-1) - clock).over(incident)
    morning_ends = pl.when(pause > DAY // 2).then(clock).max().over(incident)
    crosses = (clock.min() + DAY - clock.max()).over(incident) <= LONGEST_PAUSE
    return rows.filter(crosses & (clock <= morning_ends))["index"].sort()


def _late_in_list(rows: pl.DataFrame) -> pl.Series:
    """A shift's list runs past midnight under one date, if that reading puts the whole file in order."""
    day, clock = pl.col("day"), pl.col("clock")
    steps_back = ((day == day.shift()) & (clock.shift() - clock > DAY // 2)).fill_null(False)
    if not rows.select(steps_back.any()).item():
        return rows["index"].clear()
    rows = rows.with_columns(back=steps_back).with_columns(late=pl.col("back").cum_max().over("day"))
    in_order = ((day + clock + pl.col("late") * DAY).diff() >= 0).all()
    within_a_day = (~pl.col("late") | (clock < clock.first().over("day"))).all()
    return rows.filter(pl.col("late") & in_order & within_a_day)["index"]
