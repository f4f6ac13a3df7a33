"""How much of a run, a unit's past or an incident lies within the log's sight."""

from functools import cached_property

import polars as pl

from ...kb.model import Span
from ..logs.log import RowDoubt
from ..reconstruct.index import Index
from ..reconstruct.series import Mask, Positions, filled, first_of_each, marked
from ..reconstruct.timeline import Timeline
from ..reconstruct.vocabulary import ALARM, AT_STATION, ENDED, ENGAGED
from .reasons import Doubt
from .truth import Gap, Gaps


class Horizon:
    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline

    def history_known(self, at: Positions) -> Mask:
        """Whether the log has seen the unit alarmed or at rest, so that it did not begin in mid-run."""
        return (self._first_fresh_starts[self._timeline.unit[at]] < at) | self._timeline.alarms[at]

    def superseded(self, at: Positions) -> Mask:
        """Whether the unit has by now begun a later run than that of the event."""
        return self._next_runs[self._timeline.runs.place[at]] < at

    def over(self, span: Span, at: Positions) -> Mask:
        """Whether the run, or each run of the incident, has ended: the unit is home, or has begun another."""
        timeline = self._timeline
        if span == "run":
            return self._came_home[at] | (self._next_runs[timeline.runs.place[at]] < timeline.never)
        if span not in ("incident", "others"):
            return filled(False, len(at))
        runs = timeline.runs.table["first"].slice(1)
        open_incidents = timeline.incident[runs.filter(~self.over("run", runs))]
        return ~marked(open_incidents, timeline.never + 1)[timeline.incident[at]]

    def blind_across(self, span: Span, at: Positions) -> Gaps:
        """Why a search across the incident may miss an event of another unit."""
        if span not in ("incident", "others"):
            return ()
        timeline, incident = self._timeline, self._timeline.incident
        gaps: list[Gap] = [(Doubt.INCIDENT, ~timeline.numbered[at])]
        for doubt in (RowDoubt.ROW_SET_ASIDE, RowDoubt.OTHER_FILE):
            if (runs := timeline.listed("doubt", doubt)) is not None:
                gaps.append((doubt, incident[at].is_in(incident.filter(runs).unique().implode())))
        return tuple(gaps)

    @cached_property
    def _came_home(self) -> Mask:
        """A unit that reaches its station and then sets out has not come home."""
        timeline, home = self._timeline, self._timeline.where(AT_STATION)
        busy = Index(self._timeline.where(ALARM, ENGAGED), timeline.groups("run"))
        return timeline.whole_runs(home.filter(busy.following(home) == timeline.never))

    @cached_property
    def _next_runs(self) -> Positions:
        """For each run: where its unit begins the next."""
        return self._timeline.run_starts.following(self._timeline.runs.table["first"])

    @cached_property
    def _first_fresh_starts(self) -> Positions:
        """By the code of a unit."""
        timeline, fresh = self._timeline, self._timeline.where(ALARM, ENDED)
        firsts = fresh.filter(first_of_each(timeline.unit[fresh]))
        never = filled(timeline.never, len(timeline.coded("unit").values), pl.UInt32)
        return never.scatter(timeline.unit[firsts], firsts) if len(firsts) else never
