"""What goes wrong between the crew and the log."""

from ....kb.model import CORE
from ...reconstruct.away import is_abroad
from ...reconstruct.steps import Step
from ..episode import Sent
from .day import Day

_TALK = frozenset(CORE + name for name in ("CallRequest", "Instruction", "Report", "CentreCall"))
_RELEASE_SECONDS = 900  # a unit that is alarmed this soon after becoming free may not have said so yet
_OUTAGE_SECONDS, _OUTAGE_UNITS = 5400, 3
_LEAST_SILENCE = 1200


def late_releases(day: Day) -> None:
    """The last job's "available" comes just after the next alarm, and under its number."""
    for earlier, later in day.successive():
        steps, alarmed = day.steps(earlier), later.sent[0].time
        if day.setting.wide or steps[-2:] != [Step.FREE, Step.HOME] or len(later.sent) < 2:
            continue
        freed, release = earlier.sent[-2]
        if alarmed - freed <= _RELEASE_SECONDS and later.sent[1].time > alarmed + 5:
            del earlier.sent[-2:]
            later.sent.insert(1, Sent(alarmed + 5, release))
            day.rebook(earlier, later)


def other_centre(day: Day) -> None:
    """What a unit says on a neighbour's talkgroup is not in its own centre's log."""
    for run in (run for episode in day.lawful for run in episode.runs):
        abroad, heard = False, []
        for time, send in run.sent:
            if send.event == "talkgroup":
                abroad = bool(is_abroad(day.setting.vocabulary, send.value or ""))
            if not (abroad and day.setting.kind(run, send).meanings & _TALK):
                heard.append(Sent(time, send))
        run.sent[:] = heard


def outage(day: Day) -> None:
    """For a while in which several units are alarmed, the log gets nothing but alarms."""
    alarms = sorted((t, run.unit.name) for run in day.runs for t, send in run.sent if send.event == "alarm")
    rebooked = [time for episode in day.rebooked for run in episode.runs for time, _ in run.sent]
    for start, _ in alarms if day.some([day]) else ():
        end = start + _OUTAGE_SECONDS
        silent = {unit for time, unit in alarms if start <= time <= end - _LEAST_SILENCE}
        clear = day.start <= start and end <= day.end and not any(start <= time <= end for time in rebooked)
        if len(silent) >= _OUTAGE_UNITS and clear:
            _silence(day, start, end)
            return


def _silence(day: Day, start: int, end: int) -> None:
    for episode in day.episodes:
        times = [time for run in episode.runs for time, _ in run.sent]
        if times and min(times) <= end and max(times) >= start:
            episode.planted = []  # the log can no longer prove them
        for run in episode.runs:
            run.sent[:] = [s for s in run.sent if s.send.event == "alarm" or not start <= s.time <= end]
