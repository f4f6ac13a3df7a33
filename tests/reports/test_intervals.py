from dataclasses import replace

import pytest

from funkaudit import kb
from funkaudit.api.store.upgrades import upgraded
from funkaudit.checker.say.groups import MISSIONS
from funkaudit.checker.say.interval_figures import Times
from funkaudit.checker.say.intervals import run_times
from funkaudit.checker.say.targets import Target, read_targets
from funkaudit.kb import InputError
from support.audits import audit_of, run, with_key


def without(rows, *keys):
    return [row for row in rows if row[3] not in keys]


@pytest.fixture(scope="module")
def audit():
    by_hand = run("2025-04-01 12:00", "RTW 1", "4", 50)
    by_hand[2] = (*by_hand[2][:2], "set_status", *by_hand[2][3:])
    return audit_of(
        run("2025-03-31 08:00", "RTW 1", "1", 30, drive=600),
        without(run("2025-03-31 08:02", "NEF 1", "1", 60, "NEF", drive=240), "7", "8"),
        without(run("2025-04-01 08:00", "RTW 1", "2", 90), "4", "7", "8"),
        run("2025-04-01 10:00", "RTW 2", "3", 10, text="Probealarm")[:1],
        by_hand,
    )


def rows(audit, by=None, targets=(), **only):
    return {(row.interval, row.group): row for row in Times(audit, **only).figures(by, read_targets(targets))}


def test_each_interval_accounts_for_every_case(audit):
    found = {name: (row.measured, row.median_seconds, row.excluded) for (name, _), row in rows(audit).items()}
    assert found == {
        "turnout": (4, 55, {"left_out": 1}),
        "travel": (2, 420, {"left_out": 1, "no_end": 1, "set_by_centre": 1}),
        "response": (1, 420, {"left_out": 1, "no_end": 1, "set_by_centre": 1}),
        "on_scene": (2, 1635, {"left_out": 1, "not_reached": 1, "set_by_centre": 1}),
        "transport": (2, 700, {"left_out": 1, "not_reached": 2}),
        "handover": (2, 500, {"left_out": 1, "not_reached": 2}),
    }
    assert (rows(audit)["turnout", None].p90_seconds, rows(audit)["turnout", None].p95_seconds) == (81, 85.5)


def test_a_response_belongs_to_the_first_to_arrive_unless_a_type_is_chosen(audit):
    assert rows(audit, "unit_type")["response", "NEF"].median_seconds == 420
    assert rows(audit, unit_type="RTW")["response", None].median_seconds == 630


@pytest.mark.parametrize(
    ("by", "measured"),
    [("quarter", {"2025-Q1": 2, "2025-Q2": 2}), ("hour", {8: 3, 10: 0, 12: 1}), ("station", {None: 4})],
)
def test_groups_go_by_the_local_time_of_the_alarm(audit, by, measured):
    assert {
        group: row.measured for (name, group), row in rows(audit, by).items() if name == "turnout"
    } == measured


def test_a_target_is_inclusive(audit):
    written = ["turnout:1min:75", "turnout:59:75%", "turnout:60s:75:fire"]
    shares = rows(audit, targets=written)["turnout", None].targets
    assert [(own.within, own.measured, own.reached) for own in shares] == [
        (3, 4, True),
        (2, 4, False),
        (0, 0, None),
    ]


def test_a_target_may_have_a_decimal_comma():
    assert read_targets(["response: 7,5 min : 99,5 %"]) == (Target("response", 450, 99.5),)


@pytest.mark.parametrize(
    "written",
    [
        "",
        "response",
        "reply:15min",
        "response:0",
        "response:25h",
        "response:15:0.95",
        "response:15:101",
        "response:nan",
        "response:15:95:noon",
        "response:1:2:fire:x",
    ],
)
def test_a_bad_target_is_refused(audit, written):
    with pytest.raises(InputError) as refusal:
        rows(audit, targets=[written])
    assert refusal.value.field == "target"


def test_a_corrected_key_counts_from_the_first_press_and_a_second_leg_has_no_handover():
    corrected = with_key(run("2025-03-03 08:00", "RTW 1", "1", 65), 60, "8")
    onward = with_key(with_key(run("2025-03-03 10:00", "RTW 1", "2", 30), 2300, "7"), 2600, "8")
    times = run_times(audit_of(corrected, onward).events)
    assert times.select("turnout_seconds", "handover_excluded").rows() == [(60, None), (30, "several_legs")]


def test_an_alarm_that_was_booked_ahead_is_not_measured():
    booked = run("2025-03-03 12:00", "RTW 1", "1", 30)
    booked[0] = (booked[0][0].replace(hour=8), *booked[0][1:])
    times = run_times(audit_of(booked, run("2025-03-03 09:00", "RTW 1", "2", 40)).events)
    assert times.select("turnout_excluded", "travel_seconds").rows() == [("doubtful_time", 400), (None, 400)]


def test_an_audit_of_an_earlier_release_has_its_intervals(audit):
    events = upgraded("events", audit.events.drop("station", "doubtful_time"))
    assert rows(replace(audit, events=events)) == rows(audit)


def test_every_mission_has_its_words():
    missions = {mission.notation: mission.label for mission in kb.load().missions}
    assert {name: MISSIONS[name] for name in missions} == missions
