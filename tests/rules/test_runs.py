"""Which events form a run."""

import pytest

from funkaudit.checker import check_events
from funkaudit.checker.notation import timeline_events


def events_of(*timelines):
    return check_events(timeline_events(timelines), region="harburg").events


def runs(*timelines):
    grouped = events_of(*timelines).group_by("run", maintain_order=True)
    return [" ".join(value or "alarm" for value in run["value"]) for _, run in grouped]


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("0:00 alarm, 1:00 3, 9:00 1, 20:00 2, 30:00 6", ["alarm 3 1 2", "6"]),
        ("0:00 2, 5:00 5, 9:00 alarm, 9:30 3", ["2", "5", "alarm 3"]),
        ("0:00 alarm, 2:00 alarm, 2:30 3", ["alarm alarm 3"]),
        ("0:00 alarm, 30:01 alarm, 30:30 3", ["alarm", "alarm 3"]),
        ("0:00 alarm, 1:00 3, 9:00 1, 10:00 alarm, 10:30 3", ["alarm 3 1", "alarm 3"]),
        ("0:00 alarm, 1:00 3, 5:00 4, 9:00 7, 15:00 8, 16:00 alarm", ["alarm 3 4 7 8", "alarm"]),
        ("0:00 alarm, 0:10 2, 0:40 3, 5:00 4", ["alarm 2 3 4"]),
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
