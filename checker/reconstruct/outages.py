"""Finds the stretches in which several alarmed units, and all others, sent nothing."""

from typing import NamedTuple

import polars as pl

from ...kb.model import CORE
from .series import Mask, Positions, padded, places_in
from .stretches import Stretch
from .timeline import Timeline
from .windows import HOUR, Windows

_FROM_UNITS = (f"{CORE}Status", f"{CORE}WithdrawnKey", f"{CORE}Report", f"{CORE}EmergencyButton")
_SAME_OUTAGE = 3 * HOUR  # silent alarms further apart say nothing about one another


class Outage(NamedTuple):
    stretch: Stretch
    alarms: Positions


def find_outages(timeline: Timeline, judged: Mask, end_ms: int, windows: Windows) -> list[Outage]:
    """`judged` are the runs of the table whose silence needs an explanation."""
    table = timeline.runs.table
    alarms = table["alarm"].filter(judged & (table["alarm"] > 0)).sort(multithreaded=False)
    sent = timeline.positions.filter(timeline.meaning(_FROM_UNITS) & ~timeline.set_by_centre)
    if len(alarms) < 2 or sent.is_empty():
        return []
    times = padded(timeline.time[sent], timeline.time[1] - 1, end_ms + 1)
    gap = places_in(sent, alarms)
    silent = times[gap + 1] - timeline.time[alarms] >= windows.outage
    if silent.sum() < 2:
        return []
    alarms, gap = alarms.filter(silent), gap.filter(silent)
    time, incidents, units = pl.col("time"), pl.col("incident").n_unique(), pl.col("unit").n_unique()
    found = (
        pl.DataFrame(
            {
                "alarm": alarms,
                "time": timeline.time[alarms],
                "unit": timeline.unit[alarms],
                "incident": timeline.incident[alarms],
                "since": times[gap] + 1,
                "until": times[gap + 1] - 1,
            }
        )
        .group_by("since", (time.diff() > _SAME_OUTAGE).fill_null(False).cum_sum(), maintain_order=True)
        .agg(
            "alarm",
            start=pl.max_horizontal(pl.first("since"), time.min() - _SAME_OUTAGE),
            end=pl.min_horizontal(pl.first("until"), time.max() + _SAME_OUTAGE),
            # Two units of one incident may both have missed the same alarm.
            several=(units > 2) | ((units > 1) & (incidents > 1)),
        )
        .filter("several")
    )
    return [
        Outage(Stretch(start, end), alarms)
        for start, end, alarms in zip(found["start"], found["end"], found["alarm"], strict=True)
    ]
