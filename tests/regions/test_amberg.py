"""Invented timelines against Amberg's whole rule book."""

from datetime import timedelta

import pytest

from support.regions import ALL, KEYS, STATUSES, RuleBook

BOOK = RuleBook("amberg", log_length=timedelta(days=2))

TURNOUT = "0:00 alarm, 0:45 3, 0:55 5, 1:00 J, 1:10 report=address_check"
TO_HOSPITAL = "9:00 4, 27:00 7, 44:00 8"
HOME = "58:00 1, 58:10 5, 58:20 H, 72:00 2"
EMERGENCY = f"RTW emergency: {TURNOUT}"
DELIVERED = f"KTW patient_transport: 0:00 alarm, 2:30 3, {TO_HOSPITAL}"
DOCTOR = f"NEF emergency: {TURNOUT}"
LEAVING = "30:00 5, 30:05 J, 30:15 report=talkgroup_change, 30:30 talkgroup=Neighbour, 31:00 area=out"
ABROAD = f"{EMERGENCY}, 9:00 4, 27:00 7, {LEAVING}"
STANDBY = "RTW standby: 0:00 1, 0:10 5, 0:15 J, 0:25 report=other, 0:40 call=prompt, 0:50 3"
STANDBY_OVER = "300:00 5, 300:05 J, 300:15 report=final, 300:30 H, 301:00 1, 320:00 2"
BREAK = "RTW break: 0:00 5, 0:05 J, 0:15 report=other, 0:30 P, 1:00 3"
INCUBATOR = "RTW incubator flags=team_pickup: 0:00 alarm, 1:00 3"
VISITOR = "KTW patient_transport flags=foreign: 0:00 7, 20:00 area=in"
SIGNED_ON = "20:10 talkgroup=ILS_AM_AG, 20:30 5, 20:35 J, 20:45 report=sign_on"
SIGNED_OFF = "80:00 5, 80:05 J, 80:15 report=sign_off, 80:30 talkgroup=Home, 81:00 area=out"

LAWFUL = {
    "an emergency": f"{EMERGENCY}, {TO_HOSPITAL}, {HOME}",
    "a patient transport": f"{DELIVERED}, {HOME}",
    "a slow acceptance": "KTW patient_transport: 0:00 alarm, 25:00 3, 40:00 4, 50:00 1, 60:00 2",
    "cancelled before leaving": "RTW emergency: 0:00 alarm, 0:30 E, 0:50 2",
    "cancelled on the way": "RTW emergency: 0:00 alarm, 0:45 3, 0:50 call=abort, 1:00 1, 5:00 2",
    "cancelled in the yard": "RTW emergency: 0:00 alarm, 0:45 3, 1:00 2",
    "no transport": f"{EMERGENCY}, 9:00 4, 30:00 1, 42:00 2",
    "help is requested": f"{EMERGENCY}, 9:00 4, 11:00 0, 11:03 J, 11:10 report=reinforcement, 12:00 A, "
    f"27:00 7, 44:00 8, {HOME}",
    "a key pressed twice": f"{EMERGENCY}, 9:00 4, 9:02 4, 27:00 7, 27:01 7, 44:00 8, 44:03 8, {HOME}",
    "a status set by the centre": f"{EMERGENCY}, 9:00 set_status=4, 27:00 7, 44:00 8, {HOME}",
    "no telegram": "RTW emergency flags=no_telegram: 0:00 alarm, 0:40 0, 0:45 J, 0:55 report=address_check, "
    f"{TO_HOSPITAL}, {HOME}",
    "a data check at the hospital": f"{DELIVERED}, 55:00 5, 55:05 J, 55:15 report=other, 56:00 1, 70:00 2",
    "section 7 to the letter": f"{DELIVERED}, 55:00 1, 55:05 5, 55:10 J, 55:40 1, 70:00 2",
    "home out of service": f"{DELIVERED}, 50:00 5, 50:05 J, 50:15 report=reason, 51:00 6, 140:00 2",
    "partly ready": f"{DELIVERED}, 50:00 5, 50:05 J, 50:15 report=reason, 51:00 1, 70:00 2",
    "a follow-up alarm at the hospital": [
        DELIVERED.replace(":", " unit=A:", 1),
        "KTW patient_transport unit=A incident=2: 50:00 alarm, 51:00 3, 60:00 4, 70:00 1, 80:00 2",
    ],
    "a return trip": f"{DELIVERED}, 60:00 5, 60:05 J, 60:15 report=other, 61:00 C, 61:10 7, 80:00 8, "
    "90:00 1, 90:05 5, 90:10 H, 99:00 2",
    "two patients": f"KTW multi_transport: {TURNOUT}, 9:00 4, 15:00 7, 21:00 4, 27:00 7, 36:00 8, 42:00 7, "
    f"50:00 8, {HOME}",
    "an incubator": f"{INCUBATOR}, 10:00 5, 10:05 J, 10:15 report=arrival, 18:00 3, 18:05 5, 18:10 J, "
    f"18:20 report=other, 30:00 4, 40:00 7, 50:00 8, {HOME}",
    "the Vilseck camp": f"RTW emergency flags=vilseck: {TURNOUT}, 9:00 4, 9:30 5, 9:35 J, 16:00 4, 27:00 7, "
    f"44:00 8, {HOME}",
    "out of the area and back": f"{ABROAD}, 50:00 8, 65:00 1, 90:00 area=in, 90:20 5, 90:25 J, "
    "90:35 report=sign_on, 90:50 H, 110:00 2",
    "away, shown by the group alone": f"{EMERGENCY}, 9:00 4, 27:00 7, 30:00 5, 30:05 J, "
    "30:15 report=talkgroup_change, 30:30 talkgroup=ILS_R_AG, 50:00 8, 65:00 1, 65:05 5",
    "area cover": "RTW area_cover: 0:00 5, 0:05 J, 0:20 call=order, 0:40 3, 0:43 1, 150:00 2",
    "a standby on call": f"{STANDBY}, 0:55 1, {STANDBY_OVER}",
    "a standby tied up": f"{STANDBY}, 15:00 4, {STANDBY_OVER}",
    "a break": f"{BREAK}, 7:00 4, 7:05 6, 37:00 1, 37:05 5, 37:10 H, 45:00 2",
    "a whole shift": "KTW -: 0:00 shift=start, 1:00 1, 1:05 5, 1:10 J, 1:20 report=sign_on, 2:00 2, "
    "478:00 5, 478:05 J, 478:15 report=sign_off, 479:00 2, 479:05 6, 480:00 shift=end",
    "to the waiting point": "KTW -: 0:00 shift=start, 1:00 1, 1:05 5, 1:10 J, 1:20 report=sign_on, 2:00 3, 2:03 1",
    "around the clock": "RTW - flags=round_the_clock: 0:00 2, 60:00 shift=end, 60:00 shift=start",
    "the doctor boards": f"{DOCTOR}, 4:00 3, 9:00 4, 30:00 1",
    "the doctor escorts and is free": f"{DOCTOR}, 9:00 4, 27:00 7, 27:05 1",
    "the doctor escorts": f"{DOCTOR}, {TO_HOSPITAL}, 55:00 1, 55:05 5, 55:10 J",
    "a replacement doctor's car": f"NEF emergency flags=replacement: {TURNOUT}, 9:00 4, 30:00 1, 45:00 2",
    "an officer uses the doctor's list": f"OrgL emergency: {TURNOUT}, 9:00 4, 27:00 7, 27:05 1, 50:00 2",
    "a visitor": f"{VISITOR}, {SIGNED_ON}, 40:00 8, 60:00 1, {SIGNED_OFF}",
    "the centre opens an order for the return trip": [
        f"{DELIVERED.replace(':', ' unit=A:', 1)}, 60:00 5, 60:05 J, 60:15 report=other",
        "KTW patient_transport unit=A incident=2: 61:00 alarm, 61:10 C, 62:00 7, 80:00 8",
    ],
    "the centre calls before the crew can": f"RTW emergency: 0:00 alarm, 0:45 3, 0:48 J, {TO_HOSPITAL}, {HOME}",
    "alarmed after signing off": "KTW -: 0:00 5, 0:05 J, 0:15 report=sign_off, 1:00 2, 1:05 6, 40:00 alarm",
    "the next doctor signs on": f"{DOCTOR}, {TO_HOSPITAL}, 55:00 1, 55:05 5, 55:10 J, 80:00 shift=start, "
    "81:00 1, 81:05 5, 81:10 J, 81:20 report=sign_on",
    "section 14 to the letter": f"KTW multi_transport: {TURNOUT}, {TO_HOSPITAL}, 58:00 1, 72:00 2",
    "the log does not follow the group": ABROAD.replace(" 30:30 talkgroup=Neighbour,", ""),
    "the log stops before the replacement is home": f"NEF emergency flags=replacement: {TURNOUT}, 9:00 4, 30:00 1",
    "the log stops on the way to a standby": STANDBY,
    "the data are checked by telephone": "RTW emergency: 0:00 alarm, 0:45 3, 0:55 5, 1:00 F, 9:00 4, 30:00 1",
    "a long wait for the word": f"{EMERGENCY}, 9:00 4, 10:00 5, 23:00 J, 30:00 1",
    "pressing again on analogue radio": f"RTW emergency radio=analog: {TURNOUT}, 1:30 3, 9:00 4, 30:00 1",
    "free again after a cancelled alarm": "KTW patient_transport: 0:00 1, 0:05 5, 0:10 J, 9:00 alarm, 9:30 E, 10:00 1",
    "a fire engine": "HLF fire: 0:00 alarm, 3:00 3, 9:00 4, 12:00 5, 12:30 4, 60:00 6",
    "the log starts in mid-run": f"RTW emergency: 27:00 7, 44:00 8, {HOME}",
}

# The rule that each slip breaks, and the least that the log has to record.
SLIPS = [
    ("no-repeat-after-call-request", KEYS, f"{EMERGENCY}, 1:30 3, {TO_HOSPITAL}, {HOME}"),
    ("no-repeat-after-call-request", KEYS, f"{DELIVERED}, 50:00 5, 50:05 J, 50:30 8, {HOME}"),
    (
        "no-repeat-after-call-request",
        f"{KEYS},context",
        f"{EMERGENCY}, 9:00 4, 27:00 7, 28:00 5, 28:05 J, 28:30 7, 44:00 8, {HOME}",
    ),
    ("status-once-across-centres", f"{KEYS},context", f"{ABROAD}, 50:00 8, 50:20 8"),
    ("no-status-2-in-mid-run", STATUSES, f"{EMERGENCY}, 9:00 4, 15:00 2, 27:00 7, 44:00 8, {HOME}"),
    ("no-inactive-key", KEYS, f"{DELIVERED}, 45:00 9, {HOME}"),
    ("accept-with-status-3", f"{KEYS},context", f"RTW emergency: 0:00 alarm, {TO_HOSPITAL}, {HOME}"),
    (
        "no-acceptance-without-data",
        f"{KEYS},context",
        f"KTW patient_transport flags=no_telegram: 0:00 alarm, 1:00 3, {TO_HOSPITAL}, {HOME}",
    ),
    ("emergency-data-check", KEYS, f"RTW emergency: 0:00 alarm, 0:45 3, {TO_HOSPITAL}, {HOME}"),
    ("answer-call-request", KEYS, f"{EMERGENCY}, 9:00 4, 11:00 0, 27:00 7, 44:00 8, {HOME}"),
    ("answer-call-request", KEYS, f"RTW emergency: 0:00 alarm, 0:45 3, 0:55 5, {TO_HOSPITAL}, {HOME}"),
    ("call-request-before-report", ALL, f"{EMERGENCY}, 9:00 4, 12:00 report=situation, 30:00 1"),
    ("arrival-before-transport", STATUSES, f"{EMERGENCY}, 27:00 7, 44:00 8, {HOME}"),
    ("patient-aboard-before-destination", STATUSES, f"{EMERGENCY}, 9:00 4, 44:00 8, {HOME}"),
    ("report-destination-reached", STATUSES, f"{EMERGENCY}, 9:00 4, 27:00 7, {HOME}"),
    ("available-before-station", STATUSES, f"{DELIVERED}, 72:00 2"),
    ("call-in-when-available", KEYS, f"{DELIVERED}, 58:00 1, 72:00 2"),
    ("call-in-when-available", KEYS, f"{DOCTOR}, {TO_HOSPITAL}, 58:00 1"),
    ("call-in-before-out-of-service", KEYS, f"{DELIVERED}, 51:00 6, 140:00 2"),
    ("reason-for-out-of-service", ALL, f"{DELIVERED}, 50:00 5, 50:05 J, 51:00 6, 140:00 2"),
    ("announce-onward-transport", KEYS, f"{DELIVERED}, 46:00 7, 54:00 8, {HOME}"),
    ("call-in-when-leaving", f"{KEYS},context", f"{EMERGENCY}, 9:00 4, 27:00 7, 31:00 area=out, 50:00 8"),
    (
        "call-in-when-returning",
        f"{KEYS},context",
        f"{ABROAD}, 50:00 8, 65:00 1, 65:05 5, 65:10 J, 90:00 area=in, 110:00 2",
    ),
    (
        "status-7-on-return-only-on-request",
        ALL,
        f"{ABROAD}, 60:00 area=in, 60:10 5, 60:15 J, 60:25 report=sign_on, 60:40 7",
    ),
    ("multi-transport-data-check", KEYS, f"KTW multi_transport: 0:00 alarm, 1:00 3, {TO_HOSPITAL}, {HOME}"),
    ("multi-transport-accepted-once", STATUSES, f"KTW multi_transport: {TURNOUT}, 9:00 4, 15:00 7, 16:00 3"),
    ("report-team-aboard", KEYS, f"{INCUBATOR}, 10:00 5, 10:05 J, 18:00 3, 30:00 4"),
    (
        "call-in-at-team-clinic",
        KEYS,
        f"{INCUBATOR.replace(' flags=team_pickup', '')}, 10:00 4, 18:00 3, 18:05 5, 18:10 J, "
        "18:20 report=other, 30:00 4",
    ),
    ("accepted-before-standby", STATUSES, f"RTW standby: 0:00 1, 0:10 5, 0:15 J, 15:00 4, {STANDBY_OVER}"),
    ("available-during-cover", STATUSES, "RTW area_cover: 0:00 5, 0:05 J, 0:40 3, 12:00 4, 90:00 1, 99:00 2"),
    ("no-arrival-status-during-cover", STATUSES, "RTW area_cover: 0:00 5, 0:05 J, 0:40 3, 0:45 1, 12:00 4"),
    ("report-end-of-standby", KEYS, f"{STANDBY}, 15:00 4, 301:00 1, 320:00 2"),
    ("arrival-before-break", STATUSES, f"{BREAK}, 7:05 6, 37:00 1, 37:05 5, 37:10 H"),
    ("out-of-service-during-break", STATUSES, f"{BREAK}, 7:00 4, 37:00 1, 37:05 5, 37:10 H"),
    ("call-in-when-back-in-service", KEYS, f"{BREAK}, 7:00 4, 7:05 6, 37:00 1, 45:00 2"),
    ("sign-on-at-shift-start", f"{KEYS},context", "KTW -: 0:00 shift=start, 1:00 1, 2:00 2"),
    ("out-of-service-at-shift-end", f"{KEYS},context", "KTW -: 0:00 2, 90:00 shift=end"),
    ("announce-status-6", KEYS, "KTW -: 0:00 1, 90:00 shift=end, 91:00 2, 91:05 6"),
    ("visitor-calls-in", f"{KEYS},context", f"{VISITOR}, 40:00 8, 60:00 1, {SIGNED_OFF}"),
    ("visitor-uses-calling-group", ALL, f"{VISITOR}, {SIGNED_ON.replace('ILS_AM_AG', 'Other')}"),
    ("visitor-calls-in-when-leaving", f"{KEYS},context", f"{VISITOR}, {SIGNED_ON}, 31:00 area=out"),
    ("doctor-stays-available-at-hospital", STATUSES, f"{DOCTOR}, 9:00 4, 27:00 7, 27:05 1, 44:00 8"),
    ("doctor-stays-in-status-1", f"{KEYS},context", f"{DOCTOR}, 9:00 4, 30:00 1, 45:00 2"),
]


@pytest.mark.parametrize("records", [ALL, KEYS, STATUSES])
@pytest.mark.parametrize("name", LAWFUL)
def test_lawful_behaviour_is_not_accused(name, records):
    assert BOOK.verdicts(LAWFUL[name], records) == []


@pytest.mark.parametrize(("rule", "least", "timeline"), SLIPS, ids=[slip[0] for slip in SLIPS])
def test_one_slip_gives_one_finding(rule, least, timeline):
    assert BOOK.verdicts(timeline, least) == [rule]
    assert BOOK.verdicts(timeline, ALL) == [rule]


@pytest.mark.parametrize("records", [ALL, KEYS, STATUSES])
@pytest.mark.parametrize("outcome", ["unknown", "pending"])
def test_an_ordinary_run_leaves_nothing_open(records, outcome):
    assert BOOK.verdicts(LAWFUL["an emergency"], records, outcome) == []


def test_a_second_arrival_is_unknown_unless_the_log_can_rule_out_the_camp():
    timeline = f"{EMERGENCY}, 9:00 4, 9:30 5, 9:35 J, 16:00 4, 30:00 1"
    assert BOOK.verdicts(timeline, KEYS, "unknown") == ["no-repeat-after-call-request"]
    assert BOOK.verdicts(timeline, f"{KEYS},context") == ["no-repeat-after-call-request"]


def test_the_data_check_is_pending_on_the_way():
    timeline = "RTW emergency: 0:00 alarm, 0:45 3"
    assert BOOK.verdicts(timeline, KEYS, "pending", until="2025-03-04T10:02:00") == ["emergency-data-check"]


@pytest.mark.parametrize("records", [KEYS, STATUSES])
def test_an_alarmed_run_without_a_mission_is_not_suspected_of_being_a_cover_or_break(records):
    timeline = f"RTW - incident=1: {TURNOUT}, 9:00 4, 30:00 1"
    assert BOOK.verdicts(timeline, records, "unknown") == BOOK.verdicts(timeline, records, "pending") == []


def test_an_ordinary_transport_counts_as_meeting_each_step():
    met = BOOK.verdicts(LAWFUL["a patient transport"], STATUSES, "met")
    assert {"arrival-before-transport", "patient-aboard-before-destination"} <= set(met)


@pytest.mark.parametrize("outcome", ["met", "unknown"])
def test_a_log_without_missions_is_not_checked_for_special_ones(outcome):
    timeline = "RTW - incident=1: 0:00 2, 10:00 3, 11:30 3, 18:00 4, 30:00 1, 40:00 2"
    assert BOOK.verdicts(timeline, STATUSES, outcome) == []


def test_pressing_again_cites_the_call_request():
    findings = BOOK.audit("KTW patient_transport: 0:00 8, 5:00 5, 5:05 J, 5:30 8").findings
    [repeat] = [row for row in findings.iter_rows(named=True) if row["outcome"] == "violated"]
    assert repeat["rows"] == [1, 2, 4]
