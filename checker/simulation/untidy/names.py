"""Incident numbers, call signs and missions that cannot be taken at their word."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from ...reconstruct.steps import Step
from ..episode import Episode
from .day import Day

_RESPELLED = str.maketrans(
    {"/": "-", "-": "/", "ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue"}
)


def no_mission(day: Day) -> None:
    for episode in day.some(day.lawful):
        episode.runs = [run._replace(mission=None, keyword=None) for run in episode.runs]


def reused_numbers(day: Day) -> None:
    """A unit that was free again is sent back under the same number, as to a rekindled fire."""
    alone = [e for e in day.episodes if e not in day.rebooked and len(e.runs) == 1 and e.runs[0].sent]
    alone.sort(key=lambda episode: (episode.runs[0].unit.name, episode.runs[0].sent[0].time))
    for earlier, later in day.some(list(pairwise(alone))):
        [first], [second] = earlier.runs, later.runs
        again = first.unit is second.unit and day.steps(second)[0] == Step.ALARMED
        if again and first.incident and second.incident and day.steps(first)[-1] == Step.HOME:
            _renumber(later, {second.incident: first.incident})


def restarting_numbers(day: Day) -> None:
    numbers = dict.fromkeys(run.incident for run in day.runs if run.incident)
    anew: dict[str | None, str] = {number: str(count) for count, number in enumerate(numbers, 1)}
    for episode in day.episodes:
        _renumber(episode, anew)


def _renumber(episode: Episode, numbers: Mapping[str | None, str]) -> None:
    episode.runs = [run._replace(incident=numbers.get(run.incident, run.incident)) for run in episode.runs]
    episode.planted = [p._replace(incident=numbers.get(p.incident, p.incident)) for p in episode.planted]


def renumbered(day: Day) -> None:
    """From some moment on, the incident has another number. In a table, the run then has two rows."""
    for episode in day.some([episode for episode in day.episodes if episode not in day.rebooked]):
        times = [time for run in episode.runs if run.incident for time, _ in run.sent]
        moment = day.one_of(times) if times else 0
        for run in [run for run in episode.runs if run.incident and run.sent]:
            cut = sum(time <= moment for time, _ in run.sent)
            fills_a_row = any(Step.ALARMED <= step < Step.FREE for step in day.steps(run)[cut:])
            if fills_a_row or not day.setting.wide:
                episode.runs.append(run._replace(incident=f"{run.incident}-B", sent=run.sent[cut:]))
                del run.sent[cut:]


def spellings(day: Day) -> None:
    """The alarm rows, or whole rows of a table, come from a system that writes call signs its own way."""
    for episode in day.episodes:
        for run in list(episode.runs):
            name = run.unit.name.translate(_RESPELLED)
            if day.setting.wide:
                moved = len(run.sent) * len(day.some([run]))
            else:
                moved = int(day.steps(run)[:1] == [Step.ALARMED])
            place = episode.runs.index(run)
            episode.runs.insert(place, run._replace(unit=replace(run.unit, name=name), sent=run.sent[:moved]))
            del run.sent[:moved]
