"""Finds the alarms whose time is that of an entry in the system, not that of calling the unit out."""

import polars as pl

from .series import Positions, distinct
from .steps import Step
from .timeline import Timeline
from .windows import MINUTE, Windows

_SHORTEST_RUN = 10 * MINUTE
_TYPING = 2 * MINUTE  # what a dispatcher may need to open an incident for a unit that is already there


def booked_ahead(timeline: Timeline) -> Positions:
    """The alarms after which the unit did a whole other run before it began this one."""
    if not timeline.runs.table["resumed"].max():
        return timeline.positions.slice(0, 0)
    alarms = timeline.positions.filter(timeline.alarms)
    resumed = timeline.runs.of_rows("resumed")[alarms]
    return alarms.filter(timeline.time[resumed] - timeline.time[alarms] > _SHORTEST_RUN)


def booked_at_arrival(timeline: Timeline, windows: Windows) -> tuple[Positions, Positions]:
    """Of each run whose alarm and arrival coincide: the alarm with any acceptance, and the arrival."""
    alarm, work = timeline.runs.table["alarm"], timeline.runs.table["work"]
    alarm, work = (column.filter(alarm > 0) for column in (alarm, work))
    delay = timeline.distance(alarm, work, lenient=True)
    soon = (delay <= windows.arrival) | ((delay <= _TYPING) & ((work < alarm) | timeline.set_by_centre[work]))
    alarm, work = alarm.filter(soon), work.filter(soon)
    if alarm.is_empty():
        return alarm, alarm
    accepted = timeline.step[work] == int(Step.ACCEPTED)
    arrival = timeline.changes.following(work).zip_with(accepted, work)
    apart = timeline.distance(alarm, arrival, lenient=True)
    by_hand = (arrival < alarm) | (timeline.set_by_centre[work] & timeline.set_by_centre[arrival])
    together = (apart <= windows.arrival) | (by_hand & (apart <= _TYPING))
    together &= timeline.step[arrival] == int(Step.ON_SCENE)
    entered = pl.concat([alarm.filter(together), work.filter(together & accepted)])
    return distinct(entered), distinct(arrival.filter(together))
