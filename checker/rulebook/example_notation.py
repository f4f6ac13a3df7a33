"""Reads the short notation for timelines in which the examples beside the rules are written."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from ...kb import OntologyError
from ...kb.model import tr

ORDINARY_MORNING = datetime(2025, 3, 4, 10)
_HOW_TO_WRITE = tr('Write it like "RTW fire: 0:00 alarm, 0:40 3".')


class Step(NamedTuple):
    timeline: int  # its place among them
    written: str
    row: dict[str, str]


def timeline_events(timelines: Sequence[str], start: datetime = ORDINARY_MORNING) -> list[dict[str, str]]:
    """Rows of an event log for timelines like "RTW emergency: 0:00 alarm, 0:40 3, 1:00 report=situation"."""
    return [step.row for step in timeline_steps(timelines, start)]


def timeline_steps(timelines: Sequence[str], start: datetime = ORDINARY_MORNING) -> list[Step]:
    """In order of time."""
    found = []
    for number, timeline in enumerate(timelines, 1):
        try:
            head, steps = timeline.split(": ", 1)
            run = _run(head, f"Unit {number}")
            found += [Step(number - 1, step.strip(), run | _event(step, start)) for step in steps.split(",")]
        except ValueError:
            cause = tr("Cannot read the timeline {timeline!r}.", timeline=timeline)
            raise OntologyError(cause, _HOW_TO_WRITE) from None
    return sorted(found, key=lambda step: step.row["time"])


def _run(head: str, unit: str) -> dict[str, str]:
    unit_type, mission, *columns = head.split()
    unit_type, mission = unit_type.removeprefix("-"), mission.removeprefix("-")
    run = {"unit": unit, "incident": "1" if mission else "", "unit_type": unit_type, "mission": mission}
    given = (column.split("=", 1) for column in columns)
    return run | {name: value.replace("+", " ") for name, value in given}


def _event(step: str, start: datetime) -> dict[str, str]:
    clock, word = step.split(maxsplit=1)
    minutes, seconds = map(int, clock.split(":"))
    event, _, value = word.strip().partition("=")
    if len(event) == 1:
        event, value = "status" if event.isdigit() else "instruction", event
    time = start + timedelta(minutes=minutes, seconds=seconds)
    return {"time": time.isoformat(), "event": event, "value": value}
