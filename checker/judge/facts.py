"""Conditions on an event's own circumstances."""

from collections.abc import Callable
from functools import partial

import polars as pl

from ...kb import model
from ...kb.model import Calendar, Condition
from ..logs.log import RowDoubt
from ..reconstruct.series import Mask, Positions, filled, looked_up
from ..reconstruct.steps import Step, step_meant
from .context import RuleContext
from .reasons import Doubt, unrecorded_flag, unrecorded_signal
from .truth import Gaps, Truth


def settled(context: RuleContext, condition: Condition) -> bool | None:
    """The condition's value, if it is plainly the same at every event. Most rules end here, at no cost."""
    match condition:
        case model.UnitIs():
            return context.unit_types.settled(condition.scope)
        case model.MissionIs():
            return context.missions.settled(condition.scope)
        case model.Flagged() if condition.flag != "overlapping":
            decided = condition.seen_only or _absence_counts(context, condition.flag)
            return False if decided and _listed(context, condition.flag) is None else None
        case model.RadioIs():
            return None if len(context.timeline.radios) > 1 else condition.radio in context.timeline.radios
    return from_parts(condition, partial(settled, context))


def from_parts(condition: Condition, value_of: Callable[[Condition], bool | None]) -> bool | None:
    """Of a negation or a list of conditions, as far as its parts decide it. None for any other."""
    match condition:
        case model.Not():
            return None if (value := value_of(condition.part)) is None else not value
        case model.AtLeast():
            values = [value_of(part) for part in condition.parts]
            if values.count(True) >= condition.count:
                return True
            return False if len(values) - values.count(False) < condition.count else None
    return None


def radio_is(context: RuleContext, radio: str, at: Positions) -> Truth:
    codes, radios = context.timeline.coded("radio")
    return Truth.known(looked_up([name == radio for name in radios], codes[at]))


def flagged(context: RuleContext, flag: str, at: Positions) -> Truth:
    timeline = context.timeline
    if flag == "overlapping":
        return Truth.known(timeline.overlapping[at])
    listed = _listed(context, flag)
    truth = Truth.known(filled(False, len(at)) if listed is None else listed[at])
    return truth if _absence_counts(context, flag) else truth.maybe([unrecorded_flag(flag)])


def _listed(context: RuleContext, flag: str) -> Mask | None:
    return context.timeline.listed("doubt" if flag == RowDoubt.OUT_OF_ORDER else "flags", flag)


def _absence_counts(context: RuleContext, flag: str) -> bool:
    return flag in ("foreign", RowDoubt.OUT_OF_ORDER) or context.records("context")


def group_is(context: RuleContext, group: str, at: Positions) -> Truth:
    codes, names = context.timeline.coded("value")
    own = codes[at]
    present = set(own.unique())
    member = [
        code in present and group in context.vocabulary.group_classes(name or "")
        for code, name in enumerate(names)
    ]
    named = ~context.timeline.unnamed[at]
    return Truth.known(looked_up(member, own) & named).maybe([Doubt.GROUP], ~named)


def skipped_columns(context: RuleContext, first: Positions, second: Positions) -> Gaps:
    """The statuses that usually come between two events, and for which a wide table has no column."""
    if not context.recording.lacks:
        return ()

    def stage(meanings: frozenset[str]) -> int | None:
        step = step_meant(meanings)
        return int(step) if Step.ALARMED < step <= Step.HOME and step != Step.AT_WORK else None

    timeline = context.timeline
    stages = pl.Series([stage(kind.meanings) for kind in timeline.kinds], dtype=pl.Int8)
    after, before = stages[timeline.kind[first]], stages[timeline.kind[second]]
    return tuple(
        (lacking, ((after < hidden) & (before > hidden)).fill_null(False))
        for signal in context.vocabulary.signals
        if (lacking := unrecorded_signal(signal, context.recording))
        and (hidden := stage(signal.meanings)) is not None
    )


def on_calendar(context: RuleContext, calendar: Calendar, at: Positions) -> Truth:
    time, slack = context.timeline.time[at], context.timeline.slack
    if slack is None:
        return Truth.known(_fits(context, calendar, time))
    earliest, latest = (_fits(context, calendar, time + slack[at] * way) for way in (-1, 1))
    as_logged = _fits(context, calendar, time)
    return Truth.between(earliest & as_logged & latest, earliest | as_logged | latest, [Doubt.ROUNDING])


def _fits(context: RuleContext, calendar: Calendar, time: pl.Series) -> Mask:
    local = time.cast(pl.Datetime("ms", "UTC")).dt.convert_time_zone(context.timezone).dt
    second = local.time().cast(pl.Int64) // 10**9
    first, last = calendar.from_second or 0, 86_400 if calendar.to_second is None else calendar.to_second
    within = (second >= first) & (second <= last) if first <= last else (second >= first) | (second <= last)
    for allowed, actual in (
        (calendar.weekdays, local.weekday()),
        (calendar.weeks, (local.day() + 6) // 7),
        (calendar.months, local.month()),
    ):
        if allowed:
            within &= actual.cast(pl.Int64).is_in(allowed)
    return within
