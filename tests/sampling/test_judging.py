import msgspec
import pytest

from funkaudit.checker import Upload, check
from funkaudit.checker.sampling.draw import draw
from funkaudit.checker.sampling.facts import Fact, checked_facts
from funkaudit.checker.sampling.incident import Incident
from funkaudit.checker.sampling.judging import judge
from funkaudit.checker.sampling.saved_log import saved_log
from funkaudit.kb import InputError
from support.audits import TAKEOVER, log_of
from support.cases import (
    EXPORT,
    FINAL,
    FIRST,
    LATE_RUN,
    PUMP,
    ambulance,
    as_saved,
    exchange,
    fire,
    heard,
    incident_of,
)
from support.simulation import knowledge, simulated

SPEECH = ("voice", "call_request", "instruction")


def audit_of(log=EXPORT, **options):
    return check(Upload("log.csv", log), ontology=knowledge(), region="harburg", **options)


@pytest.fixture(scope="module")
def export():
    return audit_of()


def judged(audit, number, facts=(), records=(), ruled_out=()):
    incident = incident_of(audit, number)
    checked = checked_facts(incident, msgspec.convert(list(facts), list[Fact]))
    return {finding.rule: finding for finding in judge(incident, checked, records, ruled_out)["en"]}


def test_what_is_not_on_a_complete_recording_is_a_breach_and_what_was_heard_is_cited_apart(export):
    found = judged(export, "17", exchange("10:16", "situation"), SPEECH)
    assert (found[FINAL].outcome, found[FINAL].rows, found[FINAL].facts) == ("violated", [4, 5], [])
    assert (found[FIRST].outcome, found[FIRST].rows, found[FIRST].facts) == ("met", [4], [3])
    assert {finding.incident for finding in found.values()} == {"17"}
    assert [finding.rule for finding in found.values() if finding.is_breach] == [FINAL]


def test_what_was_not_listened_to_stays_unknown(export):
    found = judged(export, "17", [heard("10:16:20", "report", "situation")])
    assert (found[FINAL].outcome, found[FINAL].missing) == ("unknown", ["voice"])
    assert (found[FIRST].outcome, found[FIRST].checkable) == ("met", False)
    assert not any(finding.is_breach for finding in found.values())


def test_what_may_have_been_said_before_the_incident_stays_unknown(export):
    rule, switch = "harburg/tmo-group-needs-assignment", heard("10:20:00", "talkgroup", "F_WL_3")
    found = judged(export, "17", [switch], ["talkgroup"])[rule]
    assert (found.outcome, found.missing) == ("unknown", ["outside_incident"])
    assigned = heard("10:19:00", "assign_talkgroup", "f wl 3")
    assert judged(export, "17", [switch, assigned], ["talkgroup"])[rule].outcome == "met"
    earlier = assigned | {"time": "08:30:00", "outside": True}
    assert judged(export, "17", [switch, earlier], ["talkgroup"])[rule].outcome == "met"
    assert judged(export, "17", [switch], ["talkgroup"], ["outside_incident"])[rule].is_breach


def test_a_final_report_may_come_after_the_alarm_for_the_next_job():
    times = ("10:41:00", "10:42:00", "10:50:00", "11:10:00", "11:20:00")
    following = [(f"2025-03-03T{at}", *row[1:]) for at, row in zip(times, fire("03", "18"), strict=True)]
    audit, situation = audit_of(log_of(fire("03", "17")[:-1], following)), exchange("10:16", "situation")
    assert judged(audit, "17", situation, SPEECH)[FINAL].missing == ["outside_incident"]
    late = heard("10:41:20", "report", "final") | {"outside": True}
    found = judged(audit, "17", [*situation, late], [*SPEECH, "context"])
    assert found[FINAL].outcome == "met" and not any(finding.is_breach for finding in found.values())


def test_within_one_second_the_call_request_comes_first(export):
    facts = [fact | {"time": "10:16:20"} for fact in reversed(exchange("10:16", "situation"))]
    found = judged(export, "17", facts, [*SPEECH, "context"])
    assert [finding.rule for finding in found.values() if finding.is_breach] == [FINAL]


def test_without_seconds_a_call_request_may_be_a_slip_that_a_logged_status_corrected():
    audit = audit_of(log_of([(row[0][:16], *row[1:]) for row in fire("03", "17")]))
    found = judged(audit, "17", [heard("10:14", "status", "5")], [*SPEECH, "context"])
    assert "mixed_precision" in found["harburg/answer-call-request"].missing


def test_an_unclear_key_is_settled_either_way():
    steps = "08:00:03 alarm, 08:00:30 3, 08:08:00 7, 08:08:40 4, 08:45:00 8, 09:00:00 1"
    audit, rule = audit_of(log_of(ambulance("RTW 1", "1", steps))), "harburg/ems-arrival-status"
    assert judged(audit, "1")[rule].missing == ["unclear_key"]
    assert judged(audit, "1", ruled_out=["unclear_key"])[rule].is_breach
    settled = judged(audit, "1", [{"corrects": 2}])[rule]
    assert (settled.outcome, settled.facts) == ("met", [1])


def test_the_real_time_settles_an_alarm_that_was_booked_ahead():
    booked = ambulance("RTW 1", "1", "16:00:03 alarm, 17:00:00 3, 17:10:13 4, 17:40:00 1")
    between = ambulance("RTW 1", "2", "16:10:03 alarm, 16:10:30 3, 16:18:00 4, 16:40:00 1")
    audit = audit_of(log_of(booked[:1], between, booked[1:]))
    assert judged(audit, "1")[TAKEOVER].missing == ["booked_ahead"]
    for time, outcome in (("16:59:30", "met"), ("16:58:00", "violated")):
        assert judged(audit, "1", [{"corrects": 0, "time": time}])[TAKEOVER].outcome == outcome


def test_an_exception_that_the_flags_rule_out_does_not_reach_outside():
    log = log_of(LATE_RUN)
    audit = check(Upload("log.csv", log), ontology=knowledge(), region="cgdis")
    pressed = [heard("08:15:00", "emergency", "on", "RTW 1")]
    rule, records = "cgdis/take-emergency-call", ["voice", "context"]
    assert judged(audit, "19", pressed, records)[rule].is_breach
    assert judged(audit, "19", [*pressed, {"flags": "emergency_test"}], records)[rule].missing == [
        "outside_incident"
    ]


def test_a_wide_table_does_not_show_that_no_status_came_before_the_run():
    table = b"""Einsatznummer;Funkrufname;Typ;Einsatzart;Datum;Alarm;Status 3;Status 4;Status 1;Status 2
1;RTW 1;RTW;emergency;05.03.2025;08:00:07;08:00:40;08:08:10;08:40:20;08:50:30
2;RTW 1;RTW;standby;05.03.2025;;14:00:40;14:20:10;16:40:20;16:50:30
"""
    audit = check(Upload("table.csv", table), ontology=knowledge(), region="amberg")
    found = judged(audit, "2", exchange("14:00", "other", "RTW 1"), SPEECH)
    assert found["amberg/available-before-standby"].missing == ["repeats"]


def test_a_gateway_is_not_called_the_only_one_while_other_incidents_were_not_listened_to(export):
    found = judged(export, "17", [heard("10:20:00", "gateway", "F_WL_2")], ["talkgroup"])
    assert found["harburg/gateway-needs-approval"].is_breach
    assert "harburg/one-gateway-per-group" not in found


def test_a_time_without_seconds_accuses_nobody_where_the_order_is_open(export):
    found = judged(export, "17", [heard("10:14", "report", "situation")], ["voice"])
    assert found[FINAL].missing == ["mixed_precision"] and not any(f.is_breach for f in found.values())


def test_an_excuse_that_the_log_could_not_show_lifts_the_breach(export):
    assert judged(export, "19")[TAKEOVER].is_breach
    assert TAKEOVER not in judged(export, "19", exchange("08:00", "delay", "RTW 1"))


def test_the_type_that_an_unknown_names_settles_it():
    audit = audit_of(log_of([(row[0], "Adler", *row[2:5], "", *row[6:]) for row in LATE_RUN]))
    assert judged(audit, "19")[TAKEOVER].missing == ["unit_type"]
    settled = judged(audit, "19", [{"unit": "Adler", "unit_type": "rtw"}])[TAKEOVER]
    assert (settled.outcome, settled.facts) == ("violated", [1])


def test_exact_times_settle_a_rounded_log_without_doubling_its_rows():
    times = ("08:00", "08:01", "08:09", "08:25", "08:37", "08:45", "08:55")
    audit = audit_of(
        log_of([(f"2025-03-05T{at}", *row[1:]) for at, row in zip(times, LATE_RUN, strict=True)])
    )
    assert judged(audit, "19")[TAKEOVER].missing == ["rounding"]
    exact = [heard("08:00:05", "alarm", unit="RTW 1"), heard("08:01:40", "status", "3", "RTW 1")]
    found = judged(audit, "19", exact)[TAKEOVER]
    assert (found.outcome, found.rows, found.facts) == ("violated", [2, 3], [1, 2])


def test_a_voice_during_an_outage_does_not_turn_the_lost_statuses_into_a_breach():
    silent = [LATE_RUN[0], *LATE_RUN[3:]]
    other = [(row[0], "RTW 2", *row[2:4], "20", *row[5:]) for row in silent]
    audit = audit_of(log_of(silent, other))
    found = judged(audit, "19", [heard("08:05:00", "report", "other", "RTW 1")], ["voice"])
    assert found[TAKEOVER].missing == ["outage"]
    assert not any(finding.is_breach for finding in found.values())
    assert judged(audit, "19", ruled_out=["outage"])[TAKEOVER].is_breach


@pytest.mark.parametrize(
    ("fact", "says"),
    [
        (heard("12:00:00", "report", "final"), "outside"),
        (heard("2025-03-04T10:16:00", "report", "final"), "outside"),
        (heard("9999-12-31T23:59:59-23:00", "report", "final"), "outside"),
        (heard("25:61:00", "report", "final"), "is no time"),
        (heard(None, "report", "final"), "is no time"),
        (heard("10:16:00", "report", "final", "Florian 2"), "no unit 'Florian 2'"),
        (heard("10:16:00", "report", "finale"), "no value 'finale'"),
        (heard("10:16:00", "instruction", "ß"), "no value 'ß'"),
        (heard("10:16:00", "shout"), "no event 'shout'"),
        (heard("10:16:00", "report", "final") | {"incident": 18}, "not about this incident"),
        ({"unit": PUMP, "flags": "haunted"}, "'haunted' is not known"),
        ({"unit": PUMP}, "neither"),
        (heard("20:00:00", "report", "final") | {"outside": True}, "outside"),
        ({"corrects": 7}, "no event 7"),
        ({"corrects": 0}, "is no time"),
        (heard("10:01:00", "status", "3") | {"corrects": 0}, "does not fit"),
    ],
)
def test_a_fact_that_does_not_fit_is_refused_with_its_row(export, fact, says):
    facts = msgspec.convert([heard("10:16:00", "report", "situation"), fact], list[Fact])
    with pytest.raises(InputError, match=f"row 2: .*{says}"):
        checked_facts(incident_of(export, "17"), facts)


def test_a_units_next_assignment_lies_outside_the_incident():
    following = [(row[0].replace("T10", "T11"), *row[1:]) for row in fire("03", "18")]
    incident = incident_of(audit_of(log_of(fire("03", "17"), following)), "17")
    assert checked_facts(incident, [Fact(**heard("10:59:00", "report", "final"))])
    with pytest.raises(InputError, match="11:00:05"):
        checked_facts(incident, [Fact(**heard("11:02:00", "report", "final"))])


def test_a_time_of_day_finds_its_date_and_asks_where_the_clocks_go_back():
    times = (
        "10-25T23:50:05+02",
        "10-25T23:53:10+02",
        "10-26T00:04:20+02",
        "10-26T02:40:30+01",
        "10-26T02:50:40+01",
    )
    rows = [(f"2025-{at}:00", *row[1:]) for at, row in zip(times, fire("03", "17"), strict=True)]
    incident = incident_of(audit_of(log_of(rows)), "17")
    [fact] = checked_facts(incident, [Fact(**heard("00:10:00", "report", "final"))])
    assert fact.time == "2025-10-26T00:10:00+02:00"
    with pytest.raises(InputError, match=r"more than once.*02:30:00\+01:00"):
        checked_facts(incident, [Fact(**heard("02:30:00", "report", "final"))])


@pytest.mark.parametrize("layout", ["events", "wide"])
def test_without_facts_an_incident_keeps_its_verdicts_also_if_an_earlier_release_saved_it(layout):
    records = ["alarm", "status"] if layout == "events" else None
    audit = audit_of(simulated("harburg", days=2, slips=6, untidy=True, layout=layout, records=records).log)
    earlier = saved_log(knowledge(), audit.overview, audit.events, audit.findings, None)
    noted = audit.findings.with_columns(key=audit.events["incident_id"][audit.findings["event"]])
    keys = [case.incident_id for case in draw(audit.events, 99, 1, None, None).cases]
    keys = [key for key in keys if key in noted["key"]][:1]
    assert keys
    for key in keys:
        for saved in (as_saved(audit), earlier):
            found = judge(Incident(knowledge(), saved, key), (), ())["en"]
            verdicts = {(f.rule, f.event, f.outcome) for f in found if f.checkable and f.outcome != "met"}
            assert verdicts == set(noted.filter(key=key)["rule", "event", "outcome"].rows())


def test_an_earlier_audit_whose_doubts_are_lost_is_refused():
    audit = audit_of(EXPORT + b"yesterday,Florian 1,status,4,17,HLF,fire,\r\n")
    with pytest.raises(InputError, match=r"earlier release.*Check the log again"):
        saved_log(knowledge(), audit.overview, audit.events, audit.findings, None)
    assert judged(audit, "17", records=["voice"])[FINAL].missing == ["row_set_aside"]
    assert judged(audit, "17", records=["alarm", "status", "voice"])[FINAL].is_breach
