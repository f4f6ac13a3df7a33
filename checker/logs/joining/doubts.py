"""Marks the events that a lost row or an unclear order may concern, so that they accuse nobody."""

from bisect import bisect_left
from collections.abc import Sequence

import polars as pl

from ..coded import repeated
from ..layouts.columns import WIDE_TABLE
from ..log import RowDoubt
from ..part import Part, with_doubt
from ..streams.recognition import STREAMS
from ..times.spelling import HOUR, MINUTE

NEAR = HOUR  # a row of which only the time is known may belong to any unit that was active this close to it


def doubt_lost_rows(events: pl.DataFrame, parts: Sequence[Part]) -> pl.DataFrame:
    if all(part.lost is None or part.lost.is_empty() for part in parts):
        return events
    unit = pl.col("unit").cast(pl.String)
    known = events.select("source", "row", "time", "incident", unit).with_row_index()
    found = [
        indices
        for source, part in enumerate(parts)
        if part.lost is not None
        for indices in _concerned(known, part.lost, source, part.sheet.source.layout == WIDE_TABLE)
    ]
    mask = repeated(False, events.height, pl.Boolean).scatter(pl.concat(found).drop_nulls().unique(), True)
    return with_doubt(events, mask, RowDoubt.ROW_SET_ASIDE)


def _concerned(events: pl.DataFrame, lost: pl.DataFrame, source: int, wide: bool) -> list[pl.Series]:
    unit, time = pl.col("unit").is_not_null(), pl.col("time").is_not_null()
    own = events.filter(pl.col("source") == source)
    lost = lost if wide else _located(_without_stumps(lost, events), own)
    found = [
        events.join(lost, on=["unit", "incident"], how="semi")["index"],
        events.join(lost.filter(~unit), on="incident", how="semi")["index"],
    ]
    if wide:  # the other rows are complete runs, but events of other files may belong to the lost one
        events = events.filter(pl.col("source") != source)
        own = own.clear()
    unplaced = lost.filter(unit).join(events, on=["unit", "incident"], how="anti")
    found += _neighbours(events, unplaced.filter(time), "time")
    # Without a time, the row's place in the file tells, as long as the unit's rows are in order of time.
    timeless = unplaced.filter(~time)
    own = own.join(timeless, on="unit", how="semi").sort("row")
    step = pl.col("time").diff()
    own = own.with_columns(ordered=((step >= 0).all() | (step <= 0).all()).over("unit"))
    found += [*_neighbours(own.filter("ordered"), timeless, "row"), own.filter(~pl.col("ordered"))["index"]]
    found.append(events.filter(pl.col("source") != source).join(timeless, on="unit", how="semi")["index"])
    nameless = lost.filter(~unit & time).join(events, on="incident", how="anti") if not wide else lost.clear()
    moments = nameless.select("time", lost=True).sort("time")
    near = events.join_asof(moments, on="time", strategy="nearest", tolerance=NEAR)
    return [*found, near.filter(pl.col("lost"))["index"]]


def _without_stumps(lost: pl.DataFrame, events: pl.DataFrame) -> pl.DataFrame:
    """A unit that is only the beginning of another's name was probably cut off, and so is not known."""
    units = sorted(events["unit"].unique())
    names = lost["unit"].drop_nulls().unique()
    following = ((name, units[bisect_left(units, name) % len(units)]) for name in names)
    stumps = [name for name, unit in following if unit != name and unit.startswith(name)]
    return lost.with_columns(unit=pl.when(~pl.col("unit").is_in(stumps)).then("unit"))


def _located(lost: pl.DataFrame, own: pl.DataFrame) -> pl.DataFrame:
    """A row of which nothing is known takes the times of the rows above and below it."""
    blank = lost.filter(pl.all_horizontal(pl.col("unit", "incident", "time").is_null())).drop("time")
    times = own.select("row", "time").sort("row")
    located = (blank.join_asof(times, on="row", strategy=way) for way in ("backward", "forward"))
    return pl.concat([lost, *located])


def doubt_mixed_precision(events: pl.DataFrame) -> pl.DataFrame:
    """An event at 08:00 may have come before or after one at 08:00:40. A run's own row tells its order."""
    slack = events["slack"]
    if slack.min() == slack.max():
        return events
    rounded, exact = pl.col("slack") > 0, (pl.col("slack") == 0) & (pl.col("time") % MINUTE > 0)
    rows = pl.struct("source", "row").n_unique() > 1
    unclear = (rounded.any() & exact.any() & rows).over("unit", pl.col("time") // MINUTE)
    return with_doubt(events, unclear, RowDoubt.MIXED_PRECISION)


def doubt_silent_units(events: pl.DataFrame, parts: Sequence[Part]) -> pl.DataFrame:
    """Alerting systems also alarm pagers and groups, and may know a vehicle's radio by another id."""
    layouts = {stream.layout for stream in STREAMS}
    streams = [source for source, part in enumerate(parts) if part.sheet.source.layout in layouts]
    if not streams:
        return events
    is_status = pl.col("event").cast(pl.String) == "status"
    silent = pl.col("source").is_in(streams) & ~is_status.any().over("unit")
    return with_doubt(events, silent, RowDoubt.SILENT_UNIT)


def doubt_shared_names(events: pl.DataFrame, parts: Sequence[Part], units: Sequence[str]) -> pl.DataFrame:
    """A wide row is a whole run, but an event log mixes the statuses of two such units."""
    if not units:
        return events
    mixing = [source for source, part in enumerate(parts) if part.sheet.source.layout != WIDE_TABLE]
    mixed = events["source"].is_in(mixing) & events["unit"].cast(pl.String).is_in(units)
    return with_doubt(events, mixed, RowDoubt.SHARED_NAME)


def _neighbours(events: pl.DataFrame, lost: pl.DataFrame, key: str) -> list[pl.Series]:
    """The unit's events just before and just after each lost row."""
    left, right = lost.select("unit", key).sort(key), events.select("unit", key, "index")
    return [
        left.join_asof(
            right, on=key, by="unit", strategy=way, allow_exact_matches=exact, check_sortedness=False
        )["index"]
        for way in ("backward", "forward")
        for exact in (True, False)
    ]
