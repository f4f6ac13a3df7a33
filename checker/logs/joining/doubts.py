"""Marks the events that a row set aside may concern, so that its absence accuses nobody."""

from collections.abc import Sequence

import polars as pl

from ..coded import repeated
from ..layouts.columns import WIDE_TABLE
from ..part import Part, with_doubt
from ..times.spelling import HOUR

NEAR = HOUR  # a row of which only the time is known may belong to any unit that was active this close to it


def doubt_lost_rows(events: pl.DataFrame, parts: Sequence[Part]) -> pl.DataFrame:
    if all(part.lost is None or part.lost.is_empty() for part in parts):
        return events
    known = events.select(
        "source", "row", "time", "incident", pl.col("unit").cast(pl.String)
    ).with_row_index()
    found = [
        indices
        for source, part in enumerate(parts)
        if part.lost is not None
        for indices in _concerned(known, part.lost, source, part.sheet.source.layout == WIDE_TABLE)
    ]
    mask = repeated(False, events.height, pl.Boolean).scatter(pl.concat(found).drop_nulls().unique(), True)
    return events.with_columns(doubt=with_doubt(events["doubt"], mask, "row_set_aside"))


def _concerned(events: pl.DataFrame, lost: pl.DataFrame, source: int, wide: bool) -> list[pl.Series]:
    unit, time = pl.col("unit").is_not_null(), pl.col("time").is_not_null()
    found = [
        events.join(lost, on=["unit", "incident"], how="semi")["index"],
        events.join(lost.filter(~unit), on="incident", how="semi")["index"],
    ]
    own = events.filter(pl.col("source") == source)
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
    near = events.join_asof(
        nameless.select("time", lost=True).sort("time"), on="time", strategy="nearest", tolerance=NEAR
    )
    return [*found, near.filter(pl.col("lost"))["index"]]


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
