"""Logs on which it is easy to accuse wrongly. The checker and the reference evaluator both have to get them right."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from funkaudit.checker import Upload, check, check_events
from funkaudit.checker.rulebook.example_notation import timeline_events
from funkaudit.kb import model
from funkaudit.kb.model import CORE, Limit, Moment, Not, Occurs, Precedence, Prohibition, Response, Step
from reference.evaluator import evaluate
from reference.generated import NAME, REGION, START
from reference.world import World
from support.scenarios import KB, Scenario, checked

MINUTE = Limit(60)
ALL_MINUTES = ("alarm", "status", "instruction", "report")


def of(*names, when=None):
    return tuple(Moment(f"{name} {when}", NAME, frozenset([CORE + name]), when) for name in names)


ALARM, ACCEPTED, ON_SCENE, FREE = map(of, ("Alarm", "AssignmentAccepted", "OnScene", "Available"))
REPORT, REQUEST, SPEAK = map(of, ("Report", "CallRequest", "SpeakNow"))


def outcomes(pattern, *timelines, ends_after=86_400, **recording):
    rows = [row | {"time": datetime.fromisoformat(row["time"])} for row in timeline_events(timelines, START)]
    log = replace(Scenario(REGION, rows, until=START + timedelta(seconds=ends_after)), **recording).log()
    rule = model.Rule(
        id="r",
        iri="r",
        region=REGION,
        label=NAME,
        sections=(),
        severity="must",
        responsible="crew",
        pattern=pattern,
    )
    verdicts = checked(log, [rule])
    assert verdicts == evaluate(World(KB, log), [rule])
    return [outcome for _, outcome in sorted(verdicts["r"].items())]


def test_what_is_due_may_be_booked_on_a_run_that_had_already_begun():
    rule = Response(of("AtDestination"), FREE, MINUTE)
    first = "RTW emergency unit=A incident=1: 0:00 alarm, 1:00 3, 30:00 8"
    assert outcomes(rule, first) == ["violated"]
    assert outcomes(rule, first, "RTW emergency unit=A incident=2: 29:00 alarm, 30:30 1") == ["unknown"]


def test_a_follow_up_alarm_may_have_come_in_time_if_times_are_rounded():
    runs = "RTW fire unit=A incident=1: 0:00 alarm", "RTW fire unit=A incident=2: 2:00 alarm, 2:00 3"
    assert outcomes(Response(ALARM, ACCEPTED, Limit(90)), *runs, in_minutes=ALL_MINUTES)[0] == "unknown"


def test_a_unit_that_turns_round_at_its_station_has_not_finished_its_run():
    rule = Prohibition(ACCEPTED, Not(Occurs("later", ON_SCENE)))
    assert outcomes(rule, "RTW fire: 0:00 alarm, 0:10 2, 0:40 3") == ["pending"]
    assert outcomes(rule, "RTW fire: 0:00 alarm, 0:40 3, 5:00 2, 9:00 6") == ["violated"]


def test_an_alarm_without_a_mission_stays_with_its_statuses():
    runs = "RTW fire unit=A incident=: 0:00 alarm, 1:00 3, 9:00 2", "RTW - unit=A: 60:00 alarm"
    accepted = "RTW emergency unit=A incident=: 60:30 3"
    assert outcomes(Precedence(ACCEPTED, ALARM), *runs, accepted) == ["met", "met"]


def test_a_late_report_on_the_last_run_does_not_draw_the_next_run_s_statuses_to_it():
    last = "HLF fire unit=A incident=1: 0:00 3, 30:20 report=final"
    following = "HLF minor unit=A incident=2: 30:00 alarm", "- - unit=A: 30:40 3"
    assert outcomes(Response(ALARM, ACCEPTED, MINUTE), last, *following) == ["met"]


@pytest.mark.parametrize(
    ("pattern", "steps"),
    [
        (Response(REQUEST, SPEAK, MINUTE), "5:00 J, 5:00 5"),
        (model.Procedure(ALARM, (Step(REQUEST), Step(SPEAK)), Limit(600)), "5:00 J, 5:00 5"),
        (Precedence(ON_SCENE, REQUEST, since=ACCEPTED), "5:00 5, 5:00 3, 9:00 4"),
    ],
)
def test_the_order_within_one_minute_convicts_nobody(pattern, steps):
    assert outcomes(pattern, f"RTW fire: 0:00 alarm, {steps}") == ["violated"]
    assert outcomes(pattern, f"RTW fire: 0:00 alarm, {steps}", in_minutes=ALL_MINUTES) == ["unknown"]


def test_a_tie_with_the_closing_event_does_not_excuse_what_is_late_anyway():
    rule = Response(ALARM, ACCEPTED, MINUTE, before=ON_SCENE)
    assert outcomes(rule, "RTW fire: 0:00 alarm, 9:00 4, 9:00 3", in_minutes=ALL_MINUTES) == ["violated"]


def test_the_rounding_of_the_event_that_is_looked_for_counts_too():
    rule = Precedence(ACCEPTED, ALARM, within=MINUTE)
    assert outcomes(rule, "RTW fire: 0:00 2, 9:50 alarm, 10:30 3", in_minutes=("alarm",)) == ["unknown"]


def test_a_rounded_time_on_the_edge_of_a_period_is_neither_in_nor_out():
    rule = Prohibition(ALARM, model.Calendar(to_second=10 * 3600 + 60))
    found = outcomes(rule, "RTW fire: 0:10 alarm, 1:30 alarm, 2:00 alarm", in_minutes=ALL_MINUTES)
    assert found == ["violated", "unknown", "met"]


def test_a_group_that_is_not_named_may_be_the_right_one():
    rule = Response(of("GroupAssigned"), of("GroupSwitched"), MINUTE, same_value=True)
    assert outcomes(rule, "HLF fire: 0:00 assign_talkgroup=307_F, 0:30 talkgroup=308_F") == ["violated"]
    assert outcomes(rule, "HLF fire: 0:00 assign_talkgroup=307_F, 0:30 talkgroup") == ["unknown"]


def test_a_status_without_a_column_may_have_come_between():
    rule = Prohibition(of("AtDestination"), model.InStatus(ON_SCENE))
    run, columns = "RTW emergency: 0:00 alarm, 0:30 3, 8:00 4, 40:10 8", ("alarm", "status4", "status8")
    assert outcomes(rule, run, wide=(*columns, "status7")) == ["violated"]
    assert outcomes(rule, run, wide=columns) == ["unknown"]


def test_another_unit_s_unreadable_row_may_be_the_awaited_report():
    rule, own = Response(ON_SCENE, REPORT, MINUTE, span="incident"), "HLF fire: 0:00 alarm, 5:00 4"
    assert outcomes(rule, own, "ELW fire: 0:00 alarm") == ["violated"]
    assert outcomes(rule, own, "ELW fire: 0:00 alarm, 5:30 raport") == ["unknown"]


def test_one_unit_s_open_run_does_not_make_another_s_doubt_pending():
    unreported = Not(model.AtLeast(1, (Occurs("later", REPORT), model.UnitIs(CORE + "EmsUnit"))))
    rule = Prohibition(of("OnScene", when=unreported))
    assert outcomes(rule, "- fire: 0:00 4, 9:00 2", "HLF fire: 1:00 4") == ["unknown", "pending"]


def test_a_note_does_not_hide_that_another_unit_surely_is_between():
    rule = Prohibition(ALARM, model.OthersBetween(REPORT, ON_SCENE))
    assert outcomes(rule, "HLF fire: 0:00 note, 1:00 4, 2:00 report=other", "RTW fire: 3:00 alarm") == [
        "violated"
    ]


def test_a_time_window_has_to_pass_even_if_only_what_is_seen_counts():
    rule = Prohibition(ALARM, Not(Occurs("later", REQUEST, within=MINUTE, seen_only=True)))
    assert outcomes(rule, "RTW fire: 0:00 alarm", ends_after=60) == ["pending"]
    assert outcomes(rule, "RTW fire: 0:00 alarm", ends_after=61) == ["violated"]


def test_nothing_rests_on_a_missing_alarm_where_alarms_are_not_recorded():
    rule = Prohibition(ACCEPTED, Not(Occurs("earlier", ALARM, seen_only=True)))
    assert outcomes(rule, "RTW fire: 0:00 3") == ["violated"]
    assert outcomes(rule, "RTW fire: 0:00 3", records=("status",)) == ["unknown"]


def takeovers(audit):
    return audit.findings.filter(rule="harburg/takeover-within-60s")


def test_another_centre_s_longer_file_does_not_extend_this_one_s():
    header = "time,unit,event,value,unit_type,region\n"
    short = Upload("a.csv", f"{header}2025-03-04 10:00:10,A,alarm,,RTW,harburg\n".encode())
    long = Upload("b.csv", f"{header}2025-03-09 10:00:10,B,alarm,,RTW,amberg\n".encode())
    assert takeovers(check([short, long], records=["all"]))["outcome"].to_list() == ["pending"]


def test_a_finding_names_the_excuses_that_the_log_could_not_show():
    events = timeline_events(["RTW emergency: 0:00 alarm, 1:30 3"])
    (blind,) = takeovers(check_events(events, region="harburg", records=["alarm", "status"]))["message"]
    (seeing,) = takeovers(check_events(events, region="harburg", records=["all"]))["message"]
    assert blind.startswith(seeing)
    assert "also records call requests" in blind.removeprefix(seeing)
