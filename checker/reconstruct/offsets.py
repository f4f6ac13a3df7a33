"""Finds a file whose clock is whole hours ahead of the statuses in the others, or behind them."""

from typing import NamedTuple

import polars as pl

from ...kb.model import CORE
from .rows import Rows
from .series import padded
from .windows import HOUR, MINUTE

_STATUS = f"{CORE}Status"
_HOURS = sorted(range(-14, 15), key=abs)
_NEAR = 5 * MINUTE  # an alarm or a report has a status of its unit this close to it
_SAMPLE = 500
# Less than half, since summer time splits a year's rows between two offsets.
_CONVINCING_SHARE = 0.4


class Offset(NamedTuple):
    source: int
    hours: int  # ahead
    others: list[int]  # the sources with statuses


def find_offsets(rows: Rows) -> list[Offset]:
    sources = rows.events["source"]
    if sources.min() == sources.max():
        return []
    events = pl.DataFrame(
        {
            "source": padded(sources, 0, 0),
            "unit": rows.unit,
            "time": rows.time,
            "alarm": rows.alarms,
        }
    )
    statuses = events.filter(rows.meaning([_STATUS]))
    others = statuses["source"].unique().sort().to_list()
    without = events.slice(1, len(sources)).filter(
        ~pl.col("source").is_in(others), pl.col("unit").is_in(statuses["unit"].unique().implode())
    )
    found = (
        Offset(own["source"][0], _hours_ahead(own, statuses), others)
        for own in without.partition_by("source", maintain_order=True)
    )
    return [offset for offset in found if offset.hours]


def _hours_ahead(own: pl.DataFrame, statuses: pl.DataFrame) -> int:
    own = own.filter("alarm") if own["alarm"].any() else own
    own = own.gather_every(len(own) // _SAMPLE + 1)
    shifted = own.join(pl.DataFrame({"hours": _HOURS}), how="cross")
    near = (
        shifted.with_columns(pl.col("time") - pl.col("hours") * HOUR)
        .sort("time")
        .join_asof(
            statuses, on="time", by="unit", strategy="nearest", tolerance=_NEAR, check_sortedness=False
        )
    )
    fits = dict(near.group_by("hours").agg(pl.col("source_right").count()).iter_rows())
    best = max(_HOURS, key=fits.__getitem__)
    return best if fits[best] >= max(2, _CONVINCING_SHARE * len(own), 2 * fits[0] + 1) else 0
