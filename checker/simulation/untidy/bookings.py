"""Alarms as dispatchers enter them."""

from ...reconstruct.steps import Step
from ..episode import Run, Sent
from ..script import Send
from .day import Day

_AHEAD_SECONDS = 600
_TEST_KEYWORD = "Probealarm"


def booked_ahead(day: Day) -> None:
    """An alarm is entered before another whole run of its unit, as for a planned transport."""
    alone = {id(episode.runs[0]) for episode in day.episodes if len(episode.runs) == 1}
    moved: set[int] = set()
    for earlier, later in day.some(list(day.successive())):
        booked, steps = earlier.sent[0].time - _AHEAD_SECONDS, day.steps(earlier)
        whole = steps[0] == Step.ALARMED and Step.ON_SCENE in steps and steps[-1] == Step.HOME
        if whole and id(later) in alone and id(earlier) not in moved and _idle(day, later, booked):
            later.sent[0] = Sent(booked, later.sent[0].send)
            moved.add(id(later))
            day.rebook(earlier, later)


def _idle(day: Day, run: Run, time: int) -> bool:
    own = (other.sent for other in day.runs if other.unit is run.unit)
    return time >= day.start and not any(sent[0].time <= time <= sent[-1].time for sent in own)


def booked_at_arrival(day: Day) -> None:
    """The crew comes upon the incident, which is opened when it is already there."""
    for run, *others in (episode.runs for episode in day.some(day.lawful)):
        steps = day.steps(run)
        if not others and steps[:1] == [Step.ALARMED] and Step.ON_SCENE in steps:
            arrival = steps.index(Step.ON_SCENE)
            if all(send.event in ("status", "instruction", "report") for _, send in run.sent[1:arrival]):
                run.sent[:arrival] = [Sent(run.sent[arrival].time, run.sent[0].send)]
                day.rebook(run)


def repeated_alarms(day: Day) -> None:
    """A second row for the same alarm, as from another pager."""
    for episode in day.some(day.lawful):
        for run in list(episode.runs):
            if len(run.sent) > 1 and day.steps(run)[0] == Step.ALARMED:
                (time, alarm), (answered, _) = run.sent[:2]
                episode.runs.append(run._replace(sent=[Sent(min(time + 5, answered), alarm)]))
                day.rebook(run)


def test_alarms(day: Day) -> None:
    """Every unit of the day is paged, busy or not, and none answers."""
    for _ in day.some([day]):
        time = (day.start + day.end) // 2
        test = (f"P{time}", _TEST_KEYWORD, None, _TEST_KEYWORD)
        units = dict.fromkeys(run.unit for run in day.runs if run.incident)
        day.episodes[-1].runs += [Run(unit, *test, [Sent(time, Send("alarm", None, None))]) for unit in units]
