"""Everything that a region's rules are evaluated against: its timeline, and what the log can show."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

import polars as pl

from ...kb import KnowledgeBase
from ...kb.model import Events, Limit, Moment, Region
from ..logs.coded import Coded
from ..logs.log import Log, Recording
from ..logs.times.spelling import milliseconds
from ..reconstruct.rows import Column
from ..reconstruct.series import Mask, Positions, scalar, scalar_ms
from ..reconstruct.stage import reconstruct
from ..reconstruct.timeline import Timeline
from ..reconstruct.vocabulary import Vocabulary
from ..reconstruct.windows import Windows
from .horizon import Horizon
from .reasons import MISSIONS, REPEATS, Doubt, Unrecorded, unrecorded_signal
from .scopes import Scopes
from .selection import Selection

MOST_INDEXED = 100_000_000  # numbers; beyond this, building an index again is better than keeping it


class _Coverage(NamedTuple):
    missing: tuple[Unrecorded, ...]
    shown: bool


class RuleContext:
    def __init__(
        self, kb: KnowledgeBase, region: Region, log: Log, events: pl.DataFrame, seconds: Mapping[str, int]
    ) -> None:
        self.kb, self.region, self._seconds = kb, region, seconds
        self.recording: Recording = log.recordings[region.id]
        self.timezone, self.ruled_out = log.timezones[region.id], log.ruled_out
        self._shows: dict[str, bool] = {
            REPEATS: self.recording.repeats,
            MISSIONS: events["mission"].null_count() < len(events),
        }
        times = log.events["time"].cast(pl.Int64)
        if len(log.recordings) > 1:  # another centre's file says nothing about how far this one's reaches
            times = times.filter(log.events["source"].is_in(events["source"].unique().to_list()))
        self.start_ms: int = times[0]
        self.end_ms: int = milliseconds(log.until) if log.until else times[-1]
        self.vocabulary = Vocabulary(kb, region, Coded.of(events["unit_type"]).values)
        self.reconstruction = reconstruct(kb, self.vocabulary, log, events, self.end_ms, Windows.of(seconds))
        self.timeline = self.reconstruction.timeline
        self._meanings = {m for kind in self.timeline.kinds for m in kind.meanings | kind.might_mean}
        self.horizon = Horizon(self.timeline)
        self.unit_types = Scopes(kb, Doubt.UNIT_TYPE, self.timeline.coded("unit_type"))
        self.missions = Scopes(kb, Doubt.MISSION, _missions(self.timeline, log.names_missions))
        self.selections: dict[tuple[str, ...], Selection] = {}
        self.by_kinds: dict[tuple[tuple[bool, ...], tuple[bool, ...]], Selection] = {}
        self._coverage: dict[tuple[frozenset[str], tuple[str, ...]], _Coverage] = {}

    def forget_searches(self) -> None:
        """Frees the memory of all selections and their indexes."""
        self.selections, self.by_kinds, self.timeline.indexes = {}, {}, []

    def keep_within_memory(self) -> None:
        if sum(index.size for index in self.timeline.indexes) > MOST_INDEXED:
            self.forget_searches()

    def seconds(self, limit: Limit) -> int:
        return limit.seconds + sum(self._seconds[parameter] for parameter in limit.parameters)

    def milliseconds_at(self, local: datetime) -> int:
        return milliseconds(local.replace(tzinfo=ZoneInfo(self.timezone)))

    def counted(self, at: Positions, answer: Positions) -> Positions:
        """A corrected key counts from the first press, if that came after the event that it answers."""
        if (first_press := self.reconstruction.corrections.first_press) is None:
            return answer
        return first_press[answer].zip_with(first_press[answer] > at, answer)

    def spans(self, at: Positions, length_ms: int, *, earlier: bool = False) -> Mask:
        """Whether the log goes on for more than so long after each event, or reaches so far back before it."""
        time, slack = self.timeline.time[at], self.timeline.slack
        if earlier:
            return (time if slack is None else time - slack[at]) >= scalar_ms(self.start_ms + length_ms)
        return (time if slack is None else time + slack[at]) < scalar_ms(self.end_ms - length_ms)

    def records(self, need: str) -> bool:
        return self._shows.get(need, need in self.recording.channels)

    def unrecorded(self, events: Events) -> tuple[Unrecorded, ...]:
        """What else the log would have to record before the absence of these events proves anything."""
        return tuple(sorted({need for moment in events for need in self._covered(moment).missing}))

    def lacks(self, events: Events) -> bool:
        """Whether no row of the log could be one of the events."""
        return all(self._meanings.isdisjoint(moment.meanings) for moment in events)

    def could_show(self, events: Events) -> bool:
        """Whether the log records at least one of the events."""
        return any(self._covered(moment).shown for moment in events) or not self.unrecorded(events)

    def _covered(self, moment: Moment) -> _Coverage:
        key = moment.meanings, moment.needs
        if key not in self._coverage:
            signals = self.vocabulary.signals_of(moment.meanings, self.timeline.radios)
            lacking = {unrecorded_signal(signal, self.recording) for signal in signals}
            unmet = [Unrecorded(need) for need in moment.needs if not self.records(need)]
            self._coverage[key] = _Coverage((*filter(None, lacking), *unmet), None in lacking and not unmet)
        return self._coverage[key]


def _missions(timeline: Timeline, named: bool) -> Column:
    """In a log that names missions, an event outside every run has none, rather than an unknown one."""
    codes, missions = timeline.coded("mission")
    if named and not timeline.numbered.slice(1, timeline.never - 1).all():
        codes = codes.zip_with((codes > 0) | ~timeline.outside_runs, scalar(len(missions)))
    return Column(codes, [*missions, "none"])
