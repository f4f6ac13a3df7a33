"""Conditions on an event's own circumstances."""

import polars as pl

from ...kb.model import Calendar, Membership
from .scene import Scene
from .series import Positions, filled, looked_up
from .truth import Truth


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
        own = own.zip_with(~idle, pl.Series([len(missions)], dtype=pl.UInt32))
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
    named = looked_up([bool(name) for name in names], own)
    return Truth.known(looked_up(member, own) & named).maybe(["group"], ~named)


def on_calendar(scene: Scene, calendar: Calendar, at: Positions) -> Truth:
    local = scene.timeline.time[at].cast(pl.Datetime("ms", "UTC")).dt.convert_time_zone(scene.timezone).dt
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
    return Truth.known(within)
