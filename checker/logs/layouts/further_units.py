"""Fills in an incident's cells where a wide table has them on the incident's first row only."""

from collections.abc import Callable

import polars as pl

from ....kb.model import tr
from ..cells import clean_all
from ..sheet import Reason, Sheet, Weight
from ..times.column import Stamps
from ..times.spelling import DAY, HOUR, MINUTE, Form

OF_THE_INCIDENT = ("incident", "mission", "keyword")
LATEST_JOINING = 3 * HOUR  # a unit that starts later is on a run of its own
LATEST_WITH_SAME_ALARM = 10 * MINUTE
FURTHER_UNITS = tr("Rows without an incident, read as further units of the incident above: {n}.")
HEADS_UNITS = Reason(tr("it heads the rows of its incident"), Weight.EXPECTED)
SAME_ALARM = tr(
    "Rows without an incident, read as further units of the incident above: {n}. Those that also take"
    " its alarm: {with_alarm}."
)


def fill_further_units(
    sheet: Sheet,
    first_times: Callable[[], Stamps],
    has_statuses: Callable[[], pl.Series],
    alarms: Stamps | None,
) -> Stamps | None:
    """Gives the alarms, filled in too if no further unit has its own."""
    if "incident" not in sheet.cells:
        return alarms
    incidents = sheet.incidents()
    # A table that repeats a number for its further units means nothing by a blank.
    if not incidents.has_nulls() or (incidents == incidents.shift()).any():
        return alarms
    cells = {name: sheet.cells[name].cast(pl.String) for name in OF_THE_INCIDENT if name in sheet.cells}
    places = pl.int_range(len(sheet), dtype=pl.UInt32, eager=True)
    blank = pl.select(pl.all_horizontal(clean_all(column).is_null() for column in cells.values())).to_series()
    first = places.set(blank, None).forward_fill().fill_null(places)
    units, starts = sheet.words("unit"), first_times()
    rows = pl.select(first=first, unit=units.codes, ms=starts.ms, clock=starts.are(Form.CLOCK))
    apart = pl.col("ms") - pl.col("ms").drop_nulls().first().over("first")
    shorter_way = (apart + DAY // 2) % DAY - DAY // 2
    apart = pl.when(pl.col("clock").any().over("first")).then(shorter_way).otherwise(apart)
    since = rows.select(pl.when(pl.struct("first", "unit").is_first_distinct()).then(apart.abs())).to_series()
    joins = (since <= LATEST_JOINING).fill_null(False)
    further = blank & incidents[first].is_not_null() & units.where(bool) & joins
    if not further.any():
        return alarms
    for name, column in cells.items():
        sheet.replace_cells(name, column[first.zip_with(further, places)])
    heads = places.is_in(first.filter(further).implode()) & ~units.where(bool)
    sheet.reject_where(heads & ~has_statuses(), HEADS_UNITS)
    said = FURTHER_UNITS.format(n=further.sum())
    if alarms is not None and not (further & ~alarms.are(Form.MISSING)).any():
        takes = further & (since <= LATEST_WITH_SAME_ALARM).fill_null(False) & alarms.ms[first].is_not_null()
        alarms = alarms.at(first.zip_with(takes, places))
        said = SAME_ALARM.format(n=further.sum(), with_alarm=takes.sum())
    sheet.note("further_units", said, rows=sheet.rows.filter(further))
    return alarms
