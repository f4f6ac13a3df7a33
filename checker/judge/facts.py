"""Conditions on an event's own circumstances."""

import polars as pl

from ...kb import model
from ...kb.model import CORE, Calendar, Condition
from ..reconstruct.series import Mask, Positions, filled, looked_up
from ..reconstruct.vocabulary import unrecorded
from .scene import Scene
from .truth import Gaps, Truth

_STAGES_OF_A_RUN = (
    *("AssignmentAccepted", "OnScene", "PatientAboard", "AtDestination"),
    *("AvailableByRadio", "AvailableAtStation"),
)


def settled(scene: Scene, condition: Condition) -> bool | None:
    """The condition's value, if it is plainly the same at every event. Most rules end here, at no cost."""
    match condition:
        case model.UnitIs():
            return scene.unit_types.settled(condition.scope)
        case model.MissionIs():
            return scene.missions.settled(condition.scope)
        case model.Flagged() if condition.flag != "overlapping":
            decided = condition.seen_only or _absence_counts(scene, condition.flag)
            return False if decided and _listed(scene, condition.flag) is None else None
        case model.RadioIs():
            return None if len(scene.timeline.radios) > 1 else condition.radio in scene.timeline.radios
        case model.Not():
            return None if (value := settled(scene, condition.part)) is None else not value
        case model.AtLeast():
            values = [settled(scene, part) for part in condition.parts]
            if values.count(True) >= condition.count:
                return True
            return False if len(values) - values.count(False) < condition.count else None
    return None


def radio_is(scene: Scene, radio: str, at: Positions) -> Truth:
    codes, radios = scene.timeline.coded("radio")
    return Truth.known(looked_up([name == radio for name in radios], codes[at]))


def flagged(scene: Scene, flag: str, at: Positions) -> Truth:
    timeline = scene.timeline
    if flag == "overlapping":
        return Truth.known(timeline.overlapping[at])
    listed = _listed(scene, flag)
    truth = Truth.known(filled(False, len(at)) if listed is None else listed[at])
    return truth if _absence_counts(scene, flag) else truth.maybe([f"flag={flag}"])


def _listed(scene: Scene, flag: str) -> Mask | None:
    return scene.timeline.listed("doubt" if flag == "out_of_order" else "flags", flag)


def _absence_counts(scene: Scene, flag: str) -> bool:
    return flag in ("foreign", "out_of_order") or scene.records("context")


def group_is(scene: Scene, group: str, at: Positions) -> Truth:
    codes, names = scene.timeline.coded("value")
    own = codes[at]
    present = set(own.unique())
    member = [
        code in present and group in scene.vocabulary.group_classes(name or "")
        for code, name in enumerate(names)
    ]
    named = ~scene.timeline.unnamed[at]
    return Truth.known(looked_up(member, own) & named).maybe(["group"], ~named)


def skipped_columns(scene: Scene, first: Positions, second: Positions) -> Gaps:
    """The statuses that usually come between two events, and for which a wide table has no column."""
    if not scene.recording.lacks:
        return ()

    def stage(meanings: frozenset[str]) -> int | None:
        return next((n for n, name in enumerate(_STAGES_OF_A_RUN) if CORE + name in meanings), None)

    timeline = scene.timeline
    stages = pl.Series([stage(word.meanings) for word in timeline.words], dtype=pl.Int8)
    after, before = stages[timeline.word[first]], stages[timeline.word[second]]
    return tuple(
        (lacking, ((after < hidden) & (before > hidden)).fill_null(False))
        for signal in scene.vocabulary.signals
        if (lacking := unrecorded(signal, scene.recording)) and (hidden := stage(signal.meanings)) is not None
    )


def on_calendar(scene: Scene, calendar: Calendar, at: Positions) -> Truth:
    time, slack = scene.timeline.time[at], scene.timeline.slack
    if slack is None:
        return Truth.known(_fits(scene, calendar, time))
    earliest, latest = (_fits(scene, calendar, time + slack[at] * way) for way in (-1, 1))
    as_logged = _fits(scene, calendar, time)
    return Truth.between(earliest & as_logged & latest, earliest | as_logged | latest, ["rounding"])


def _fits(scene: Scene, calendar: Calendar, time: pl.Series) -> Mask:
    local = time.cast(pl.Datetime("ms", "UTC")).dt.convert_time_zone(scene.timezone).dt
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
