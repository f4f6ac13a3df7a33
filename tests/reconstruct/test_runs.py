"""Which events form a run."""

import pytest

from funkaudit.checker import check
from funkaudit.checker.logs import Upload
from support.timelines import audit_of, breaches, groups, outcomes


def events_of(*timelines):
    return audit_of(*timelines).events


def runs(*timelines):
    return groups(audit_of(*timelines))


def rows(*lines):
    """A wide table of one unit, with times in minutes after ten."""
    header = "unit,unit_type,incident,alarm,status3,status4,status7,status8,status1"

    def cell(minutes):
        return "" if minutes == "-" else f"2025-03-04 {10 + int(minutes) // 60}:{int(minutes) % 60:02}:07"

    body = [",".join(["A", "RTW", number, *map(cell, times)]) for number, *times in map(str.split, lines)]
    return groups(check(Upload("log.csv", "\n".join([header, *body]).encode()), region="harburg"))


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("0:00 alarm, 1:00 3, 9:00 1, 20:00 2, 30:00 6", ["alarm 3 1 2", "6"]),
        ("0:00 2, 5:00 5, 9:00 alarm, 9:30 3", ["2", "5", "alarm 3"]),
        ("0:00 alarm, 2:00 alarm, 2:30 3", ["alarm alarm 3"]),
        ("0:00 alarm, 30:01 alarm, 30:30 3", ["alarm", "alarm 3"]),
        ("0:00 alarm, 1:00 3, 9:00 1, 10:00 alarm, 10:30 3", ["alarm 3 1", "alarm 3"]),
        ("0:00 alarm, 1:00 3, 5:00 4, 9:00 7, 15:00 8, 16:00 alarm", ["alarm 3 4 7 8", "alarm"]),
        ("0:00 alarm, 0:10 2, 0:40 3, 5:00 4", ["alarm 3 4", "2"]),
    ],
)
def test_without_numbers_an_alarm_opens_a_run_and_coming_home_closes_it(steps, expected):
    assert runs(f"RTW -: {steps}") == expected


def test_an_event_without_a_number_joins_the_open_run_and_takes_on_its_facts():
    events = events_of("RTW emergency unit=A incident=007: 0:00 alarm", "- - unit=A: 1:00 3, 9:00 2, 20:00 6")
    assert events["incident"].to_list() == ["007", "007", "007", None]
    assert events["mission"].to_list() == ["emergency", "emergency", "emergency", None]
    assert events["unit_type"].to_list() == ["RTW"] * 4


def test_an_alarm_without_a_number_belongs_to_the_numbered_statuses_after_it():
    assert runs("RTW - unit=A: 0:00 alarm", "RTW - unit=A incident=7: 0:30 3, 5:00 4") == ["alarm 3 4"]


def test_units_of_one_incident_have_runs_of_their_own():
    assert runs("RTW fire: 0:00 alarm, 1:00 3", "HLF fire: 0:10 alarm, 2:00 4") == ["alarm 3", "alarm 4"]


def test_a_number_that_returns_next_month_is_another_incident():
    assert runs("RTW fire: 0:00 alarm, 1:00 3, 9:00 2, 43200:00 alarm, 43201:00 3") == [
        "alarm 3 2",
        "alarm 3",
    ]


def test_two_centres_may_use_the_same_call_sign_and_number():
    timelines = ("RTW fire unit=A: 0:00 alarm, 1:00 3", "RTW fire unit=A region=amberg: 0:30 alarm, 2:00 4")
    assert runs(*timelines) == ["alarm 3", "alarm 4"]


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("0:00 alarm, 0:30 3, 9:00 1, 12:00 alarm, 12:30 3", ["alarm 3 1", "alarm 3"]),
        ("0:00 alarm, 0:30 1, 12:00 alarm, 12:30 3", ["alarm 1", "alarm 3"]),
        ("0:00 alarm, 0:30 3, 9:00 4, 12:00 alarm, 20:00 7", ["alarm 3 4 alarm 7"]),
        ("0:00 alarm, 0:30 3, 9:00 4, 15:00 7, 30:00 8, 35:00 alarm, 35:30 3", ["alarm 3 4 7 8", "alarm 3"]),
        ("0:00 alarm, 0:30 3, 9:00 4, 1440:00 alarm, 1441:00 3", ["alarm 3 4", "alarm 3"]),
        ("0:00 1, 5:00 5, 5:40 alarm, 5:50 3", ["1 5 alarm 3"]),
        ("0:00 alarm, 0:30 3, 9:00 2, 1440:00 5, 1441:00 alarm", ["alarm 3 2", "5 alarm"]),
        ("0:00 alarm, 0:30 3, 9:00 4, 900:00 1, 910:00 2", ["alarm 3 4 1 2"]),
    ],
)
def test_under_one_number_the_state_of_the_unit_decides(steps, expected):
    assert runs(f"RTW emergency: {steps}") == expected


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("0:00 alarm", "0:30 3, 8:00 4", ["alarm 3 4"]),
        ("0:00 alarm, 0:30 3, 8:00 4", "20:00 7, 30:00 8", ["alarm 3 4 7 8"]),
        ("0:00 alarm, 0:30 3, 8:00 4, 40:00 1", "20:00 7, 30:00 8", ["alarm 3 4 7 8 1"]),
        ("0:00 alarm, 0:30 3, 8:00 4", "10:00 alarm, 20:00 7", ["alarm 3 4 alarm 7"]),
        ("0:00 alarm, 0:30 3, 8:00 4", "60:00 3, 70:00 4", ["alarm 3 4", "3 4"]),
        ("0:00 alarm, 0:30 3, 8:00 1", "20:00 4", ["alarm 3 1", "4"]),
        ("0:00 alarm", "90:00 3", ["alarm", "3"]),
        ("0:00 alarm, 0:30 3, 8:00 4", "15:00 5, 16:00 alarm, 16:30 3", ["alarm 3 4", "5 alarm 3"]),
    ],
)
def test_another_number_begins_a_run_only_if_the_unit_does(first, second, expected):
    assert runs(f"RTW emergency unit=A: {first}", f"RTW emergency unit=A incident=2: {second}") == expected


@pytest.mark.parametrize("number", ["incident=1", "incident=2", "incident="])
def test_the_last_job_keeps_its_1_after_the_next_alarm(number):
    audit = audit_of(
        "RTW emergency unit=A: 0:00 alarm, 0:30 3, 8:00 4, 20:00 7, 30:00 8",
        f"RTW emergency unit=A {number}: 35:10 1",
        "RTW emergency unit=A incident=2: 35:00 alarm, 38:00 3",
    )
    assert groups(audit) == ["alarm 3 4 7 8 1", "alarm 3"]
    assert outcomes(audit) == ["met", "violated"]


def test_a_late_report_takes_the_unit_back_to_no_earlier_run():
    assert runs(
        "HLF fire unit=A: 0:00 alarm, 1:00 3, 9:00 1, 12:00 report=final",
        "HLF fire unit=A incident=2: 10:00 alarm, 11:00 3",
        "HLF - unit=A: 15:00 4",
    ) == ["alarm 3 1 final", "alarm 3 4"]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (("1 0 1 8 20 30 40", "1 2 - - - - -"), ["alarm 3 alarm 4 7 8 1"]),
        (("1 0 - - - - -", "1 0 1 8 20 30 40"), ["alarm alarm 3 4 7 8 1"]),
        (("1 0 1 8 - - -", "2 - - - 20 30 40"), ["alarm 3 4 7 8 1"]),
        (("1 0 1 8 20 30 -", "2 - - 50 60 70 80"), ["alarm 3 4 7 8", "4 7 8 1"]),
        (("1 0 1 8 - - 40", "1 120 - - - - -"), ["alarm 3 4 1", "alarm"]),
        (("1 0 1 8 - - 40", "1 2 3 9 - - 41"), ["alarm 3 4 1", "alarm 3 4 1"]),
        (("1 5 6 8 - - 2",), ["1 alarm 3 4"]),
    ],
)
def test_rows_of_a_wide_table_join_but_are_never_torn_apart(lines, expected):
    assert rows(*lines) == expected


def test_numbers_that_restart_each_day_lose_no_breach():
    audit = audit_of(*(f"RTW emergency unit=A: {d}:00 alarm, {d + 2}:00 3, {d + 9}:00 2" for d in (0, 1440)))
    assert breaches(audit).count("harburg/takeover-within-60s") == 2


def test_an_incident_lasts_while_one_of_its_runs_does():
    audit = audit_of(
        "HLF fire: 0:00 alarm, 1:00 3, 2000:00 2",
        "HLF fire: 1500:00 alarm, 1501:00 4, 1600:00 1",
        "HLF fire: 2900:00 alarm, 2901:00 6",
    )
    assert groups(audit, "incident_id") == ["alarm 3 alarm 4 1 2", "alarm 6"]


def test_a_renumbered_run_ties_both_numbers_into_one_incident():
    audit = audit_of(
        "HLF fire unit=A: 0:00 alarm, 1:00 3",
        "HLF fire unit=A incident=2: 9:00 4",
        "HLF fire unit=B incident=2: 20:00 alarm",
        "HLF fire unit=C incident=3: 21:00 alarm, 22:00 3",
    )
    assert groups(audit, "incident_id") == ["alarm 3 4 alarm", "alarm 3"]


def test_the_last_job_s_release_does_not_bring_it_the_next_job_s_flags():
    audit = audit_of(
        "RTW emergency incident=a unit=a: 0:00 alarm, 0:30 3, 8:00 4, 20:00 7, 30:00 8",
        "RTW emergency incident=b unit=a flags=prenotification_due: 40:00 alarm, 40:10 1, 40:20 3",
        records=["all"],
    )
    assert groups(audit) == ["alarm 3 4 7 8 1", "alarm 3"]
    assert breaches(audit) == []


def test_an_alarm_long_after_a_drive_with_the_same_number_begins_a_run():
    assert runs("HLF movement unit=A: 0:00 1, 20:00 2", "HLF - unit=A incident=1: 90:00 alarm, 93:00 3") == [
        "1 2",
        "alarm 3",
    ]


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("0:30 3", "emergency: 9:00 alarm, 40:00 4", ["alarm 3 alarm 4"]),
        ("0:30 3, 8:00 4", "emergency: 12:00 alarm, 25:00 1", ["alarm 3 4 alarm 1"]),
        ("0:30 3, 8:00 4", "emergency: 12:00 alarm, 25:00 4", ["alarm 3 4", "alarm 4"]),
        ("0:30 3, 8:00 4", "emergency: 12:00 alarm", ["alarm 3 4", "alarm"]),
        ("0:30 3, 8:00 4", "emergency: 12:00 alarm, 12:30 1, 13:00 3", ["alarm 3 4 1", "alarm 3"]),
        ("0:30 3", "patient_transport: 9:00 alarm, 20:00 4", ["alarm 3", "alarm 4"]),
    ],
)
def test_an_alarm_under_a_new_number_is_the_same_run_if_the_unit_only_carries_on(before, after, expected):
    first = f"RTW emergency unit=A incident=1: 0:00 alarm, {before}"
    assert runs(first, "RTW " + after.replace(": ", " unit=A incident=2: ", 1)) == expected


def test_a_region_may_have_fewer_rows_than_the_log_has_units():
    busy = ["RTW emergency region=amberg: 0:00 alarm"] * 8
    events = events_of(*busy, "RTW - unit=Y region=cgdis: 1:00 2", "- - unit=Z region=cgdis: 2:00 2")
    assert events.filter(region="cgdis")["unit_type"].to_list() == ["RTW", None]


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        ("0:20 alarm", ["alarm alarm 3 4 1"]),
        ("3:00 alarm", ["alarm 3 4 1", "alarm"]),
        ("0:20 alarm, 40:00 3", ["alarm 3 4 1", "alarm 3"]),
    ],
)
def test_a_second_number_before_setting_out_is_no_job_unless_the_unit_takes_it(second, expected):
    first = "RTW emergency unit=A: 0:00 alarm, 0:50 3, 8:00 4, 30:00 1"
    assert runs(first, f"RTW emergency unit=A incident=2: {second}") == expected
