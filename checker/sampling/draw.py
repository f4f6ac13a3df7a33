"""Draws incidents at random, and always the same ones for the same seed."""

from hashlib import sha256

import polars as pl

from ...kb import InputError
from ...kb.model import tr
from .results import Draw, SampleCase

_MOST_NAMED = 30


def draw(events: pl.DataFrame, size: int, seed: int, mission: str | None, station: str | None) -> Draw:
    """From an audit's events. A larger size draws the same incidents first, and then more."""
    judged = events.filter(pl.col("left_out").is_null())
    # Without a number, a run counts as an incident if it has an alarm.
    judged = _having(judged, pl.col("incident").is_not_null() | (pl.col("event").cast(pl.String) == "alarm"))
    if judged.is_empty():
        raise InputError(tr("The audit has no incident that was judged, so there is nothing to draw from."))
    for column, wanted in (("mission", mission), ("station", station)):
        if wanted is not None:
            judged = _within(judged, column, wanted)
    incidents = judged.group_by("incident_id", maintain_order=True).agg(
        pl.col("incident", "region", "time").first(), units=pl.col("unit").unique(maintain_order=True)
    )
    # A hash, since no library promises that its generator will shuffle alike in its next version.
    names = incidents.select(
        "region", "incident", pl.col("time").dt.epoch("ms"), pl.col("units").list.first()
    )
    lots = [sha256("\x1f".join(map(str, (seed, *name))).encode()).digest() for name in names.iter_rows()]
    drawn = incidents[sorted(range(len(lots)), key=lots.__getitem__)[:size]]
    cases = [SampleCase(id=str(place), **row) for place, row in enumerate(drawn.iter_rows(named=True), 1)]
    return Draw(size=size, seed=seed, mission=mission, station=station, population=len(lots), cases=cases)


def _having(events: pl.DataFrame, condition: pl.Expr) -> pl.DataFrame:
    return events.filter(condition.any().over("incident_id"))


def _within(events: pl.DataFrame, column: str, wanted: str) -> pl.DataFrame:
    present = values_of(events, column)
    if wanted not in present:
        cause = tr("None of these incidents has {wanted!r}.", wanted=wanted)
        known = tr("Use one of: {known}.", known=", ".join(present[:_MOST_NAMED]))
        raise InputError(cause, known if present else tr("The log names none."), field=column)
    return _having(events, pl.col(column).cast(pl.String) == wanted)


def values_of(events: pl.DataFrame, column: str) -> list[str]:
    return sorted(events[column].drop_nulls().unique())
