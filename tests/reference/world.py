"""A log as a plain list of rows: what each row means, and what the log can show."""

import re
from collections import defaultdict
from dataclasses import dataclass
from zoneinfo import ZoneInfo

from funkaudit.checker.evaluation import evaluate_region, parameter_values
from funkaudit.kb.model import CORE
from reference.truth import NO, UNKNOWN, YES

_STAGES = "AssignmentAccepted OnScene PatientAboard AtDestination AvailableByRadio AvailableAtStation"
STAGES = [CORE + name for name in _STAGES.split()]


@dataclass(eq=False)
class Row:
    at: int  # place in the log
    time: int  # milliseconds
    slack: int
    unit: str
    event: str
    value: str
    number: str | None
    unit_type: str | None
    mission: str | None
    radio: str
    flags: str
    doubt: str | None
    run_key: int | None
    meanings: frozenset = frozenset()
    might_mean: frozenset = frozenset()
    run: int | None = None
    incident: int | None = None
    aside: bool = False  # its run takes the unit away from nothing
    first_press: "Row | None" = None  # the wrong key that it corrects
    doubted: bool = False
    unheralded: bool = False

    def means(self, *names):
        return any(CORE + name in self.meanings for name in names)


def stage(row):
    return next((number for number, meaning in enumerate(STAGES) if meaning in row.meanings), None)


def within(first, second, limit):
    apart, rounding = abs(first.time - second.time), max(first.slack, second.slack)
    return YES if limit is None or apart + rounding <= limit else UNKNOWN if apart - rounding <= limit else NO


def tied(first, second):
    """Whether rounding leaves the order of two rows open."""
    return second is not None and within(first, second, 0) == UNKNOWN


class World:
    def __init__(self, kb, log):
        ((region, self.recording),) = log.recordings.items()
        self.kb, self.region, self.zone = kb, kb.region(region), ZoneInfo(log.timezones[region])
        self.names_missions = log.names_missions
        self.signals = (*kb.signals, *self.region.signals)
        self.rows = [self._row(at, cells) for at, cells in enumerate(log.events.to_dicts())]
        self.start = self.rows[0].time
        self.end = round(log.until.timestamp() * 1000) if log.until else self.rows[-1].time
        self._take_as_reconstructed(evaluate_region(kb, log, region, [], parameter_values(kb, {})).context)
        self._groups = defaultdict(list)
        for row in self.rows:
            for group in {_group(row, span) for span in ("run", "unit", "incident", "region")}:
                self._groups[group].append(row)
        self.radios = {None, *(row.radio for row in self.rows)}
        self.remembered = {}
        self.reached = set()  # each kind of condition or pattern, with what it came to

    def _take_as_reconstructed(self, context):
        """What happened is the checker's word, tested by itself. Only the judging is done again here."""
        found, timeline = context.reconstruction, context.timeline
        aside, first_press = timeline.runs.of_rows("aside"), found.corrections.first_press
        for at, row in enumerate(self.rows, start=1):
            row.run, row.aside = timeline.run[at] - 1, aside[at]
            row.incident = timeline.incident[at] - 1 if timeline.numbered[at] else None
            row.doubted = any(events[at] for events in found.doubted.values())
            row.unheralded = found.unheralded[at]
            if at in timeline.runs.mislabelled:
                row.mission, row.flags = None, ""
            if timeline.kind[at] != found.logged.codes[at]:
                row.meanings = timeline.kinds[timeline.kind[at]].meanings
            if first_press is not None and first_press[at] != at:
                row.first_press = self.rows[first_press[at] - 1]

    def _row(self, at, cells):
        same = (
            "slack",
            "unit",
            "event",
            "value",
            "unit_type",
            "mission",
            "radio",
            "flags",
            "doubt",
            "run_key",
        )
        time = round(cells["time"].timestamp() * 1000)
        row = Row(at=at, time=time, number=cells["incident"], **{name: cells[name] for name in same})
        for signal in self.signals:
            if _fits(signal, row):
                row.meanings |= signal.meanings
                row.might_mean |= signal.might_mean
        return row

    def around(self, row, span):
        """The rows that a search from this row may look at, itself included."""
        if span == "others":
            return [other for other in self.around(row, "incident") if other.run != row.run]
        return self._groups[_group(row, span)]

    def before(self, row, span):
        return [other for other in reversed(self.around(row, span)) if other.at < row.at]

    def after(self, row, span):
        return [other for other in self.around(row, span) if other.at > row.at]

    def _given(self, row, span, fact):
        """The row's own fact, or else that of the nearest earlier row, or else of the nearest later one."""
        return next(filter(None, map(fact, [row, *self.before(row, span), *self.after(row, span)])), None)

    def unit_type(self, row):
        return self._given(row, "unit", lambda other: self._given(other, "run", lambda o: o.unit_type))

    def mission(self, row):
        idle = row.incident is None and not any(o.means("Alarm", "Engaged") for o in self.around(row, "run"))
        return self._given(row, "run", lambda o: o.mission) or (
            "none" if idle and self.names_missions else None
        )

    def next_run(self, row):
        return next(
            (other for other in self.after(row, "unit") if other.run == other.at and not other.aside), None
        )

    def superseded(self, row):
        return any(other.run > row.run and not other.aside for other in self.before(row, "unit"))

    def history_known(self, row):
        return row.means("Alarm") or any(
            o.means("Alarm", "AssignmentEnded") for o in self.before(row, "unit")
        )

    def is_over(self, row, span):
        if span in ("incident", "others"):
            return all(self.is_over(other, "run") for other in self.around(row, "incident"))
        moves = ("Alarm", "Engaged", "AvailableAtStation")
        states = [other for other in self.around(row, "run") if other.means(*moves)]
        home = any(last.means("AvailableAtStation") for last in states[-1:])
        return span == "run" and (
            home or any(other.run > row.run and not other.aside for other in self.around(row, "unit"))
        )

    def blind_across(self, row, span):
        lost = any(other.doubt in ("row_set_aside", "other_file") for other in self.around(row, "incident"))
        return span in ("incident", "others") and (row.incident is None or lost)

    def in_force(self, row, *dates):
        return all(row.time >= date.replace(tzinfo=self.zone).timestamp() * 1000 for date in dates if date)

    def limit(self, limit):
        if limit is None:
            return None
        return 1000 * (limit.seconds + sum(self.kb.parameters[name].seconds for name in limit.parameters))

    def has(self, need):
        if need == "missions":
            return any(row.mission for row in self.rows)
        return self.recording.repeats if need == "repeats" else need in self.recording.channels

    def records(self, signal):
        return self.has(signal.channel) and (signal.event, signal.value) not in self.recording.lacks

    def _shown(self, events):
        """For each signal that could be one of the events, whether the log records it."""
        return [
            self.records(signal) and all(map(self.has, moment.needs))
            for moment in events
            for signal in self.signals
            if signal.meanings & moment.meanings and signal.radio in self.radios
        ]

    def channels_of(self, events):
        return {s.channel for s in self.signals for moment in events if s.meanings & moment.meanings}

    def shows_all(self, events):
        return all(self._shown(events))

    def shows_any(self, events):
        return any(self._shown(events)) or self.shows_all(events)

    def has_no_column(self, moment):
        """Its channel is recorded, yet a wide table has no place for any of its keys."""
        recorded = all(map(self.has, (*self.channels_of((moment,)), *moment.needs)))
        return recorded and not self.shows_any((moment,))

    def group_classes(self, name):
        def plain(text):
            return "".join(letter for letter in text.casefold() if letter not in " _-")

        groups = self.region.talkgroups
        named = [group for group in groups if plain(name) in map(plain, group.names)]
        fitting = [group for group in groups if group.pattern and re.fullmatch(group.pattern, name, re.I)]
        classes = {kind for group in named or fitting for kind in group.classes}
        return classes or {CORE + "Talkgroup", CORE + "UnlistedGroup"}


def _group(row, span):
    """A run without a number is an incident of its own."""
    span = "run" if span == "incident" and row.incident is None else span
    return span, {"run": row.run, "unit": row.unit, "incident": row.incident, "region": None}[span]


def _fits(signal, row):
    if signal.event != row.event and (signal.event, row.event) != ("status", "set_status"):
        return False
    if signal.radio not in (None, row.radio):
        return False
    if (signal.at_least, signal.above, signal.at_most, signal.below) == (None,) * 4:
        return signal.value in (None, row.value)
    name, _, amount = row.value.partition("=")
    return name == signal.value and (
        (signal.at_least is None or float(amount) >= signal.at_least)
        and (signal.above is None or float(amount) > signal.above)
        and (signal.at_most is None or float(amount) <= signal.at_most)
        and (signal.below is None or float(amount) < signal.below)
    )
