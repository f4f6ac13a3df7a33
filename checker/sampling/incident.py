"""One incident of a saved audit, and the stretch of the recordings that belongs to it."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from zoneinfo import ZoneInfo

import polars as pl

from ...kb import KnowledgeBase
from ...kb.model import Events, Region, Signal
from ..judge.reasons import unrecorded_signal
from ..judge.sought import meanings_of
from ..logs.log import Recording
from ..logs.times.spelling import MINUTE, milliseconds
from ..reconstruct.stretches import Stretch
from ..reconstruct.vocabulary import EFFECTIVE_STATUS, ENDED, Vocabulary
from .saved_log import SavedLog

BEFORE, AFTER = 15 * MINUTE, 30 * MINUTE  # so much of the recording around an incident is part of it
BEFORE_WITHOUT_ALARM, AFTER_AN_OPEN_RUN = 60 * MINUTE, 120 * MINUTE  # the log shows no beginning, or no end
# What the engine gets besides: all units for a while, to see an outage, and more of the incident's own.
_ALL_UNITS_FOR, _OWN_EVENTS = 360 * MINUTE, 200
_OUTSIDE = 360 * MINUTE  # how far away a fact may lie that is marked as outside the incident
CIRCUMSTANCES = "context"  # the channel with the flags
MS = pl.col("time").dt.epoch("ms")


@dataclass(frozen=True)
class Unit:
    name: str
    unit_type: str | None
    mission: str | None
    radio: str
    flags: frozenset[str]
    stretch: Stretch  # the incident's, less the unit's other assignments
    end: int | None  # when its run was over, if the log shows that
    all_flags: bool  # a flag that is not among `flags` does not apply


class Incident:
    """Also a run without a number. `key` is the `incident_id` of its events."""

    def __init__(self, kb: KnowledgeBase, saved: SavedLog, key: int) -> None:
        self.kb, self.saved = kb, saved
        self.events = saved.events.filter(incident_id=key)
        self.number: str | None = self.events["incident"][0]
        self.region: Region = kb.region(self.events["region"][0])
        self.recording: Recording = saved.reading.recordings[self.region.id]
        self.zone = ZoneInfo(saved.overview.input.timezone)
        self.vocabulary = Vocabulary(kb, self.region, self.events["unit_type"].unique().to_list())
        times = self.events.select(MS).to_series()
        self._first, self._last = times[0], times[-1]
        self.surroundings = self._surroundings()
        self.units = {name: self._unit(name) for name in self.events["unit"].unique(maintain_order=True)}

    @cached_property
    def stretch(self) -> Stretch:
        starts, ends = zip(*(unit.stretch for unit in self.units.values()), strict=True)
        return Stretch(min(starts), max(ends))

    @property
    def wider_stretch(self) -> Stretch:
        return Stretch(self._first - _OUTSIDE, self._last + _OUTSIDE)

    @cached_property
    def findings(self) -> pl.DataFrame:
        """The audit's, on the log alone."""
        return self.saved.findings.filter(pl.col("event").is_in(self.events["id"].implode()))

    @cached_property
    def radios(self) -> set[str]:
        return {unit.radio for unit in self.units.values()}

    def moment(self, at: int) -> datetime:
        return datetime.fromtimestamp(at / 1000, self.zone)

    def unlogged(self, events: Events) -> list[Signal]:
        """The signals of these events that the log does not record."""
        meanings = sorted(meanings_of(events))
        signals = self.vocabulary.signals_of(meanings, self.radios)
        return [signal for signal in signals if unrecorded_signal(signal, self.recording)]

    def meanings(self, event: str, value: str, unit: str) -> frozenset[str]:
        own = self.units[unit]
        return self.vocabulary.kind_of(event, value, own.radio, own.unit_type).meanings

    def _surroundings(self) -> pl.DataFrame:
        events, ids = self.saved.events, self.events["id"]
        own = events.filter(events["unit"].is_in(self.events["unit"].unique().implode()))
        place = pl.col("id")
        before = (place < ids[0]).cum_sum(reverse=True).over("unit")
        after = (place > ids[-1]).cum_sum().over("unit")
        own = own.filter(before <= _OWN_EVENTS, after <= _OWN_EVENTS)
        near = events.filter(MS.is_between(self._first - _ALL_UNITS_FOR, self._last + _ALL_UNITS_FOR))
        return pl.concat([own, near]).filter(region=self.region.id).unique("id").sort("id")

    def _unit(self, name: str) -> Unit:
        own = self.events.filter(unit=name)
        first = own.row(0, named=True)
        assigned = pl.col("incident").is_not_null() | (pl.col("event") == "alarm").any().over("run")
        others = self.surroundings.filter(unit=name).filter(
            assigned, ~pl.col("id").is_in(own["id"].implode())
        )
        previous, following = others.select(
            before=MS.filter(pl.col("id") < own["id"][0]).max(),
            after=MS.filter(pl.col("id") > own["id"][-1]).min(),
        ).row(0)
        logged = own.select("event", "value", "radio", "unit_type").rows()
        meanings = [self.vocabulary.kind_of(*signal).meanings for signal in logged]
        states = [meant for meant in meanings if EFFECTIVE_STATUS in meant]
        ended = bool(states) and ENDED in states[-1]
        start = self._first - (BEFORE if "alarm" in self.events["event"].to_list() else BEFORE_WITHOUT_ALARM)
        end = self._last + (AFTER if ended else AFTER_AN_OPEN_RUN)
        stretch = Stretch(max(start, previous or start), min(end, following or end))
        flags = frozenset(flag for cell in own["flags"].unique() for flag in cell.split())
        over = milliseconds(own["time"][-1]) if ended else stretch.end if stretch.end < end else None
        complete = CIRCUMSTANCES in self.recording.channels
        return Unit(
            name, first["unit_type"], first["mission"], first["radio"], flags, stretch, over, complete
        )
