"""Finds the alarms whose time is that of an entry in the system, not that of calling the unit out."""

from .series import Positions, distinct
from .steps import Step
from .timeline import Timeline
from .windows import MINUTE, Windows

_TYPING = 2 * MINUTE  # what a dispatcher may need to open an incident for a unit that is already there


def booked_ahead(timeline: Timeline) -> Positions:
    """The alarms after which the unit did a whole other run before it began this one."""
    table = timeline.runs.table
    if not table["interrupted"].any():
        return timeline.positions.clear()
    early = timeline.runs.of_rows("interrupted") & (timeline.positions < timeline.runs.of_rows("work"))
    return timeline.positions.filter(early & timeline.alarms)


def booked_at_arrival(timeline: Timeline, windows: Windows) -> tuple[Positions, Positions]:
    """The alarm and the arrival of each run in which they coincide, and nothing was accepted before."""
    alarm, work = timeline.runs.table["alarm"], timeline.runs.table["work"]
    sudden = (alarm > 0) & (timeline.step[work] == int(Step.ON_SCENE))
    alarm, work = alarm.filter(sudden), work.filter(sudden)
    apart = timeline.distance(alarm, work, lenient=True)
    by_hand = (work < alarm) | timeline.set_by_centre[work]
    together = (apart <= windows.arrival) | (by_hand & (apart <= _TYPING))
    return distinct(alarm.filter(together)), distinct(work.filter(together))
