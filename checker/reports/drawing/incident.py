"""Picks what the timeline of one finding shows: its lanes, its deadline and its slip."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, NamedTuple

import polars as pl

from ....kb.model import Language, tr
from ..words import result_of

MOST_LANES = 8
MOST_EVENTS = 80  # in a lane
REACH = timedelta(hours=12)  # an incident may go on for days, and a run may never be closed
LATEST_ANSWER = timedelta(hours=1)
WITHDRAWN = tr("withdrawn")


class Event(NamedTuple):
    id: int
    time: datetime
    unit: str
    event: str
    value: str
    meaning: str
    label: str
    withdrawn: bool

    @property
    def at(self) -> float:
        """Seconds on a clock that does not change in spring and autumn."""
        return self.time.timestamp()


@dataclass(frozen=True)
class Incident:
    unit: str
    numbered: bool
    result: str  # a key of words.RESULT
    lanes: dict[str, list[Event]]  # the finding's own unit first, then those that it cites
    hidden_lanes: int
    cited: list[Event]
    due: datetime | None
    slip: float | None  # when it went wrong, or may have
    overdue: float | None  # seconds from the deadline to the slip


def incident_of(
    events: pl.DataFrame | pl.LazyFrame, finding: Mapping[str, Any], lang: Language = "en"
) -> Incident:
    """`finding` is a row of the audit's findings."""
    cited_ids = {finding["event"], *finding["evidence"]}
    together = pl.col("incident_id") == pl.col("incident_id").filter(id=finding["event"]).first()
    moment = finding["time"].timestamp()
    seconds = pl.col("time").dt.epoch("ms") / 1000
    near = (seconds - moment).abs() <= REACH.total_seconds()
    is_cited = pl.col("id").is_in(sorted(cited_ids))
    if finding["due"]:  # an answer in another incident, hours too late, would squeeze this one into a corner
        is_cited &= together | (seconds <= finding["due"].timestamp() + LATEST_ANSWER.total_seconds())
    label = pl.when("withdrawn").then(pl.col("label") + f", {WITHDRAWN[lang]}").otherwise("label")
    chosen = events.lazy().filter(is_cited | (together & near)).with_columns(label=label)
    shown = [Event(*row) for row in chosen.select(Event._fields).collect(engine="in-memory").iter_rows()]
    cited = [event for event in shown if event.id in cited_ids]
    by_unit = defaultdict(list)
    for event in shown:
        by_unit[event.unit].append(event)
    units = list(dict.fromkeys([finding["unit"], *(event.unit for event in cited), *by_unit]))

    def nearest(own: list[Event]) -> list[Event]:
        return sorted(sorted(own, key=lambda e: (e.id not in cited_ids, abs(e.at - moment)))[:MOST_EVENTS])

    result = result_of(finding["outcome"], finding["severity"])
    slip = None if result in ("met", "pending") else _slip(finding, cited)
    late = slip - finding["due"].timestamp() if slip is not None and finding["due"] else 0
    return Incident(
        unit=finding["unit"],
        numbered=finding["incident"] is not None,
        result=result,
        lanes={unit: nearest(by_unit[unit]) for unit in units[:MOST_LANES]},
        hidden_lanes=max(0, len(units) - MOST_LANES),
        cited=cited,
        due=finding["due"],
        slip=slip,
        overdue=late if late > 0 else None,
    )


def _slip(finding: Mapping[str, Any], cited: list[Event]) -> float:
    """The event that came too late or out of turn; else the deadline that passed; else the trigger itself."""
    due: datetime | None = finding["due"]
    later = [event for event in cited if event.id > finding["event"]]
    if due and (late := [event for event in later if event.at > due.timestamp()]):
        return late[0].at
    # Only an event that the sentence is about came out of turn. The others are steps that were duly taken.
    if finding["other_time"] and "{other_time}" in finding["sentence"]["en"]:
        second = int(finding["other_time"].timestamp())
        if named := [event for event in later if int(event.at) == second]:
            return named[-1].at
    moment: datetime = due or finding["time"]
    return moment.timestamp()
