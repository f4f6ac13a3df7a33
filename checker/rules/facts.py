"""Conditions on an event's own circumstances."""

import polars as pl

from ...kb.model import CORE, Calendar, Membership
from .scene import Scene
from .series import Mask, Positions, filled, looked_up, scalar
from .truth import Gaps, Truth
from .vocabulary import unrecorded

_STAGES_OF_A_RUN = (
    *("AssignmentAccepted", "OnScene", "PatientAboard", "AtDestination"),
    *("AvailableByRadio", "AvailableAtStation"),
)


def unit_is(scene: Scene, scope: str, at: Positions) -> Truth:
    codes, unit_types = scene.timeline.coded("unit_type")
    return _member(
        [scene.kb.membership(scope, unit_type) for unit_type in unit_types], codes[at], "unit_type"
    )


def mission_is(scene: Scene, scope: str, at: Positions) -> Truth:
    codes, missions = scene.timeline.coded("mission")
    own = codes[at]
    if scene.names_missions and (own == 0).any():
        idle = (own == 0) & scene.timeline.outside_runs[at]
        own = own.zip_with(~idle, scalar(len(missions)))
    return _member([scene.kb.membership(scope, mission) for mission in (*missions, "none")], own, "mission")


def _member(memberships: list[Membership], codes: pl.Series, reason: str) -> Truth:
    inside = looked_up([membership == "inside" for membership in memberships], codes)
    return Truth.between(inside, looked_up([m != "outside" for m in memberships], codes), [reason])


def radio_is(scene: Scene, radio: str, at: Positions) -> Truth:
    codes, radios = scene.timeline.coded("radio")
    return Truth.known(looked_up([name == radio for name in radios], codes[at]))


def flagged(scene: Scene, flag: str, at: Positions) -> Truth:
    timeline = scene.timeline
    if flag == "overlapping":
        return Truth.known(timeline.overlapping[at])
    listed = timeline.listed("doubt" if flag == "out_of_order" else "flags", flag)
    truth = Truth.known(filled(False, len(at)) if listed is None else listed[at])
    always_known = flag in ("foreign", "out_of_order")
    return truth if always_known or scene.records("context") else truth.maybe([f"flag={flag}"])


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
