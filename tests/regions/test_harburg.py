"""Whole runs against Harburg's whole rule book. The timelines are invented and model-labelled."""

import pytest

from funkaudit.checker import check, check_events
from funkaudit.checker.rulebook.example_notation import timeline_events
from support.regions import ALL, KEYS, STATUSES, RuleBook, say

BOOK = RuleBook("harburg")

OUT = "0:00 alarm, 0:40 3, 8:00 4"
CARRY = "25:00 7, 40:00 8"
HOME = "55:00 1, 65:00 2"
RUN = f"{OUT}, {CARRY}, {HOME}"
FIRE_OUT = "0:00 alarm, 4:00 3, 9:00 4"
FIRE = f"{FIRE_OUT}, {say(12, 'situation')}, {say(34, 'final')}, 35:00 1, 45:00 2"
HELPER = "0:00 alarm, 5:00 3, 11:00 4, 30:00 1, 40:00 2"
WAIT = f"{OUT}, {CARRY}, 46:00 set_status=4"
NEXT_DOOR = "0:00 alarm, 4:00 3, 5:00 talkgroup=STD_Anruf, 12:00 area=out"

LAWFUL = {
    "an emergency": [f"RTW emergency: {RUN}"],
    "no mission and no number": [f"KTW -: {RUN}"],
    "keys pressed twice": [f"RTW emergency: {OUT}, 8:10 4, 9:00 3, {CARRY}, 40:10 8, {HOME}, 65:10 2"],
    "called off before accepting": ["RTW emergency: 0:00 alarm, 0:30 call=abort, 3:00 2"],
    "called off on the way": ["RTW emergency: 0:00 alarm, 0:40 3, 2:00 call=abort, 4:00 2"],
    "no transport": [f"RTW emergency: {OUT}, 20:00 1, {say(21, 'reason')}, 30:00 2"],
    "a doctor rides along": [f"RTW emergency: {RUN}", f"NEF emergency: {OUT}, 25:00 7, 50:00 1"],
    "a doctor is free at the scene": [f"NEF emergency: {OUT}, 20:00 1"],
    "cleaning after the hospital": [f"RTW emergency: {OUT}, {CARRY}, {say(50, 'reason')}, 51:00 6, 120:00 2"],
    "a follow-up alarm at the hospital": [
        f"RTW emergency unit=A: {OUT}, {CARRY}",
        "RTW emergency unit=A incident=2: 45:00 alarm, 45:30 3, 52:00 4, 70:00 7, 80:00 8, 95:00 1, 99:00 2",
    ],
    "a wait at the destination": [
        f"KTW patient_transport unit=A: {OUT}, {CARRY}, {say(42, 'other')}",
        "KTW patient_transport unit=A incident=2: 43:00 set_status=4, 70:00 7, 85:00 8, 95:00 1, 99:00 2",
    ],
    "a return trip that the centre opens": [
        f"KTW patient_transport unit=A: {OUT}, {CARRY}, {say(42, 'other')}",
        "KTW patient_transport unit=A incident=2: 43:00 alarm, 46:00 set_status=4, 70:00 7, 85:00 8, 95:00 1",
    ],
    "an agreed return from afar": [
        f"KTW patient_transport: {OUT}, 25:00 7, 30:00 area=out, 140:00 8, {say(150, 'other')}, "
        "260:00 area=in, 261:00 1"
    ],
    "off duty in a log without shifts": [f"KTW patient_transport: {RUN}, 70:00 6"],
    "an ambulance ends its standby": ["RTW standby: 0:00 alarm, 0:40 3, 12:00 4, 240:00 2"],
    "a visitor calls and joins": [
        "LF fire flags=foreign: 0:00 alarm, 4:00 talkgroup=WL_Anruf, 9:00 talkgroup=F_WL_1"
    ],
    "an exercise without an alarm": ["LF exercise: 0:00 1, 10:00 4, 100:00 2"],
    "a storm job without statuses": ["LF storm flags=statuses_waived: 0:00 alarm, 9:00 4, 70:00 2"],
    "a commander is stood down": [
        f"ELW fire: 0:00 alarm, 3:00 3, 5:00 call=abort, {say(6, 'final')}, 7:00 1"
    ],
    "a gateway ends when its vehicle leaves": [
        "ELW -: 0:00 approve=gateway, 1:00 gateway=F_WL_1, 30:00 1",
        "LF -: 90:00 approve=gateway, 91:00 gateway=F_WL_1",
    ],
    "two patients": [f"KTW multi_transport: {OUT}, 12:00 7, 20:00 4, {CARRY}, 45:00 7, 50:00 8, {HOME}"],
    "an incubator": [f"RTW incubator: {OUT}, 10:00 7, 15:00 8, 20:00 4, {CARRY}, {HOME}"],
    "a hospital next door": [
        f"RTW emergency: {OUT}, 25:00 7, 30:00 area=out, 40:00 8, 55:00 1, {say(56, 'other')}, 65:00 area=in"
    ],
    "a doctor is asked for": [f"RTW emergency: {OUT}, {say(10, 'reinforcement', 0)}, {CARRY}, {HOME}"],
    "a shift": ["KTW -: 0:00 shift=start, 1:00 1, 15:00 2, 480:00 shift=end, 481:00 6"],
    "a break": [f"RTW break: 0:00 2, {say(10, 'reason')}, 11:00 6, 41:00 2"],
    "area cover": ["RTW area_cover: 0:00 alarm, 0:40 3, 15:00 4, 90:00 1, 105:00 2"],
    "a log that starts in mid-run": [f"RTW emergency: {CARRY}, {HOME}"],
    "a visitor": ["RTW emergency flags=foreign: 0:00 alarm, 3:00 3, 5:00 talkgroup=WL_Anruf, 25:00 7"],
    "an emergency call": [
        f"RTW emergency: {OUT}, 10:00 emergency=on, 10:05 emergency=ack, 14:00 emergency=off, {CARRY}, {HOME}"
    ],
    "a fire": [f"HLF fire: {FIRE}", f"DLK fire: {HELPER}", "RTW fire: 0:00 alarm, 0:40 3, 7:00 4, 30:00 1"],
    "the command vehicle reports": [
        f"LF technical: {FIRE_OUT}, 20:00 1, 30:00 2",
        f"ELW technical: 0:00 alarm, 5:00 3, 10:00 4, {say(13, 'situation')}, {say(45, 'situation')}, "
        f"70:00 1, {say(71, 'final')}, 80:00 2",
    ],
    "a false alarm": [f"HLF fire: {FIRE_OUT}, {say(14, 'final')}, 15:00 1, 25:00 2"],
    "a search that finds nothing": [f"HLF fire: {FIRE_OUT}, {say(23, 'final')}, 25:00 1, 35:00 2"],
    "nobody is hurt in a road accident": [
        f"RTW emergency flags=traffic_accident: {OUT}, {say(11, 'final')}, 13:00 1"
    ],
    "cleaning is announced at the hospital": [
        f"RTW emergency: {OUT}, {CARRY}, {say(45, 'reason')}, {HOME}, 70:00 6, 120:00 2"
    ],
    "an engine stays at home": [f"HLF fire: {FIRE}", "MTF fire: 0:00 alarm"],
    "an engine returns out of service": [f"HLF fire: {FIRE}", f"TLF fire: {FIRE_OUT}, 30:00 6, 90:00 2"],
    "an engine is committed": [f"HLF fire: {FIRE}", f"TLF fire: {FIRE_OUT}, 15:00 7, 25:00 8, 30:00 1"],
    "a small job": [f"LF minor: {FIRE_OUT}, {say(70, 'final')}, 71:00 1, 80:00 2"],
    "a storm job": [f"LF storm: {FIRE_OUT}, 70:00 1, 80:00 2"],
    "an exercise": [f"LF exercise: {FIRE_OUT}, 120:00 1, 130:00 2"],
    "a standby": ["SEG standby: 0:00 2, 5:00 3, 20:00 4, 240:00 1, 255:00 2"],
    "a drive out of the area": [
        "LF movement: 0:00 1, 9:00 area=out, 9:30 6, 90:00 area=in, 91:00 1, 99:00 2"
    ],
    "a workshop visit": [f"LF -: 0:00 2, {say(10, 'reason')}, 11:00 6, 300:00 2"],
    "help next door": [
        "LF fire flags=mutual_aid: 0:00 alarm, 4:00 3, 5:00 talkgroup=STD_Anruf, 5:10 report=sign_on, "
        "9:00 area=out, 9:10 talkgroup=F_STD_1, 15:00 4, 18:00 report=situation, 40:00 report=final, "
        "41:00 1, 50:00 area=in, 50:10 talkgroup=F_WL_1, 60:00 2"
    ],
    "help next door, unheard at home": [
        f"LF fire flags=mutual_aid: {NEXT_DOOR}, 12:10 talkgroup=F_STD_1, 18:00 4, 20:00 5, 90:00 1"
    ],
    "an ambulance comes upon an accident": [
        f"RTW emergency: 0:00 1, {say(5, 'situation')}, 5:40 alarm, 5:50 4, {CARRY}, {HOME}"
    ],
    "an engine comes upon an oil spill": [
        f"LF minor: 0:00 1, 5:00 4, 6:00 alarm, {say(20, 'final')}, 21:00 1"
    ],
    "diverted on the way": [
        "RTW emergency unit=A: 0:00 alarm, 0:30 3",
        f"RTW emergency unit=A incident=2: 3:00 alarm, 9:00 4, {CARRY}, {HOME}",
    ],
    "an ambulance works for the neighbour": [
        "RTW emergency flags=mutual_aid: 0:00 alarm, 0:30 3, 5:00 area=out, 5:10 talkgroup=R_STD_1, "
        f"9:00 4, {CARRY}, 50:00 6, 75:00 1"
    ],
    "a trip within the district": ["LF -: 0:00 2, 20:00 1, 35:00 6, 180:00 1, 195:00 2"],
    "another service's direct-mode group": [f"HLF fire: {FIRE}, 10:00 talkgroup=603_R"],
    "sent on to another hospital": [f"RTW emergency: {OUT}, {CARRY}, 50:00 7, 65:00 8, 80:00 1"],
    "the doctor says why nobody is carried": [
        f"RTW emergency: {OUT}, 31:00 1",
        f"NEF emergency: {OUT}, {say(28, 'reason')}, 30:00 1",
    ],
    "a transport is taken back": [f"RTW emergency: {OUT}, 20:00 7, 22:00 4, {say(45, 'reason')}, {HOME}"],
    "a direct-mode group spelt otherwise": [f"HLF fire: {FIRE}, 10:00 talkgroup=DMO_313"],
    "a call answered with another letter": [f"HLF fire: {FIRE}, 20:00 5, 20:10 L"],
    "an alarm for a vehicle out of service": ["RTW emergency: 0:00 6, 30:00 alarm"],
    "a final report under the next job's number": [
        f"HLF minor unit=A: {FIRE_OUT}",
        f"HLF minor unit=A incident=2: 19:50 alarm, {say(20, 'final')}, 20:40 1, 21:00 3, 26:00 4, "
        f"{say(44, 'final')}, 45:00 1",
    ],
    "a late reason for cleaning": [f"RTW emergency: {OUT}, {CARRY}, 50:00 6, {say(70, 'reason')}, 90:00 1"],
    "an assigned group and an approved gateway": [
        f"HLF fire: {FIRE}, 13:00 assign_talkgroup=F_WL_2, 14:00 approve=gateway, 15:00 gateway=F_WL_2",
        f"DLK fire: {HELPER}, 14:00 talkgroup=F_WL_2, 31:00 talkgroup=F_WL_1",
    ],
}

SLIPS = [
    ("takeover-within-60s", STATUSES, [f"RTW -: 0:00 alarm, 1:01 3, 8:00 4, {CARRY}, {HOME}"]),
    ("takeover-within-60s", ALL, [f"RTW emergency: 0:00 alarm, 2:00 3, 8:00 4, {CARRY}, {HOME}"]),
    ("takeover-within-60s", ALL, ["RTW emergency: 0:00 alarm, 1:10 call=prompt, 2:00 alarm, 6:00 3"]),
    ("ems-arrival-status", ALL, [f"RTW emergency: 0:00 alarm, 0:40 3, {CARRY}, {HOME}"]),
    ("transport-status", ALL, [f"RTW emergency: {OUT}, 40:00 8, {HOME}"]),
    ("destination-status", ALL, [f"RTW emergency: {OUT}, 25:00 7, {HOME}"]),
    (
        "destination-before-next-job",
        STATUSES,
        [
            f"RTW emergency unit=A: {OUT}, 25:00 7",
            "RTW emergency unit=A incident=2: 62:00 alarm, 62:30 3, 70:00 4, 85:00 7, 99:00 8, 110:00 1",
        ],
    ),
    ("ems-free-status", STATUSES, [f"RTW emergency: {OUT}, {CARRY}, 65:00 2"]),
    ("explain-no-transport", ALL, [f"RTW emergency: {OUT}, {HOME}"]),
    ("call-in-when-out-of-service-at-destination", KEYS, [f"RTW emergency: {OUT}, {CARRY}, 50:00 6"]),
    ("call-in-when-out-of-service-at-destination", ALL, [f"RTW emergency: {OUT}, {CARRY}, 50:00 6"]),
    ("call-in-when-free-outside", ALL, [f"RTW emergency: {RUN}, 30:00 area=out, 60:00 area=in"]),
    ("waiting-needs-the-centre", ALL, [f"KTW patient_transport: {RUN}, 42:00 4, 45:00 7, 50:00 8"]),
    ("ems-priority-call-for-reinforcements", ALL, [f"RTW emergency: {RUN}, {say(20, 'patient', 0)}"]),
    ("ems-first-report", ALL, [f"RTW emergency flags=traffic_accident: {RUN}"]),
    ("answer-call-request", KEYS, [f"RTW emergency: {RUN}, 10:00 5, 11:00 5"]),
    ("close-emergency-call", ALL, [f"RTW emergency: {RUN}, 10:00 emergency=on, 10:05 emergency=ack"]),
    ("sign-on-at-shift-start", ALL, ["KTW -: 0:00 shift=start, 480:00 shift=end, 481:00 6"]),
    ("sign-off-at-shift-end", ALL, ["KTW -: 0:00 shift=start, 1:00 2, 480:00 shift=end"]),
    ("explain-out-of-service", ALL, ["KTW -: 0:00 shift=start, 1:00 2, 100:00 6, 160:00 2"]),
    ("fire-accept-before-arrival", ALL, [f"HLF fire: {FIRE}", "DLK fire: 0:00 alarm, 11:00 4, 30:00 1"]),
    ("fire-arrival-status", ALL, [f"HLF fire: {FIRE.replace('9:00 4, ', '')}"]),
    ("fire-leave-scene-status", ALL, [f"HLF fire: {FIRE.replace('35:00 1, ', '')}"]),
    ("first-report", ALL, [f"HLF fire: {FIRE_OUT}, {say(70, 'final')}, 71:00 1", f"DLK fire: {HELPER}"]),
    (
        "final-report",
        ALL,
        [f"HLF fire: {FIRE_OUT}, {say(12, 'situation')}, 35:00 1", f"DLK fire: {HELPER}"],
    ),
    ("report-every-30min", ALL, [f"HLF fire: {FIRE_OUT}, {say(12, 'situation')}, {say(120, 'final')}"]),
    ("report-every-30min", ALL, [f"HLF fire: {FIRE_OUT}, {say(60, 'situation')}, {say(70, 'final')}"]),
    (
        "report-differing-scene",
        ALL,
        [f"HLF fire flags=situation_differs: {FIRE_OUT}, {say(30, 'situation')}, {say(50, 'final')}"],
    ),
    (
        "report-differing-scene",
        ALL,
        [f"HLF fire flags=situation_differs: {FIRE_OUT}, {say(50, 'final')}, 51:00 1"],
    ),
    ("agree-return-in-destination-status", ALL, [f"RTW emergency: {RUN}, 30:00 area=out, 54:00 area=in"]),
    (
        "no-district-group-outside",
        ALL,
        [f"HLF fire: {FIRE}, 6:00 area=out, 7:00 talkgroup=F_WL_1, 40:00 area=in"],
    ),
    ("call-request-before-report", ALL, [f"LF minor: {FIRE_OUT}, 30:00 report=final, 31:00 1"]),
    ("fire-priority-call-for-reinforcements", ALL, [f"HLF fire: {FIRE}, {say(20, 'situation', 0)}"]),
    ("out-of-service-outside-area", ALL, ["LF movement: 0:00 1, 9:00 area=out, 90:00 area=in, 99:00 2"]),
    ("announce-out-of-service", ALL, [f"LF none: 0:00 2, 11:00 6, {say(15, 'reason')}, 300:00 2"]),
    ("destination-status", STATUSES, [f"KTW patient_transport: {WAIT}, 70:00 7, 100:00 1"]),
    ("transport-status", STATUSES, [f"KTW patient_transport: {WAIT}, 90:00 8, 100:00 1"]),
    ("waiting-needs-the-centre", ALL, [f"KTW patient_transport: {OUT}, {CARRY}, 100:00 7, 115:00 8"]),
    ("sign-off-at-shift-end", ALL, [f"KTW patient_transport: {RUN}, 20:00 shift=end"]),
    ("change-group-at-border", ALL, [f"LF fire flags=mutual_aid: {NEXT_DOOR}, 28:00 4, 90:00 1"]),
    (
        "no-district-group-kept-outside",
        ALL,
        [f"LF movement: 0:00 talkgroup=F_WL_1, 1:00 6, 9:00 area=out, {say(70, 'other')}, 150:00 area=in"],
    ),
    ("standby-arrival-status", STATUSES, ["LF standby: 0:00 alarm, 5:00 3, 240:00 1, 255:00 2"]),
    ("tmo-group-needs-assignment", ALL, [f"HLF fire: {FIRE}, 10:00 talkgroup=F_WL_2"]),
    ("gateway-needs-approval", ALL, [f"HLF fire: {FIRE}, 10:00 gateway=F_WL_1"]),
    ("change-group-at-border", ALL, [f"HLF fire: {FIRE}, 6:00 area=out, 40:00 area=in"]),
    ("no-outside-group-in-district", ALL, [f"HLF fire: {FIRE}, 10:00 talkgroup=F_STD_1"]),
]


@pytest.mark.parametrize("records", [ALL, KEYS, STATUSES])
@pytest.mark.parametrize("name", LAWFUL)
def test_a_lawful_run_is_not_accused(name, records):
    assert BOOK.verdicts(LAWFUL[name], records) == []


@pytest.mark.parametrize(("rule", "records", "timelines"), SLIPS, ids=[slip[0] for slip in SLIPS])
def test_a_slip_gives_one_finding(rule, records, timelines):
    assert BOOK.verdicts(timelines, records) == [rule]


@pytest.mark.parametrize("records", [ALL, KEYS])
def test_an_announced_delay_is_not_a_late_takeover(records):
    timeline = "RTW emergency: 0:00 alarm, 0:20 5, 0:25 J, 0:30 report=delay, 4:00 3, 12:00 4"
    assert BOOK.verdicts([timeline], records) == []


def test_a_silent_crew_and_a_silent_centre_each_get_one_finding():
    assert sorted(BOOK.verdicts(["RTW emergency: 0:00 alarm"], ALL)) == [
        "prompt-silent-unit",
        "takeover-within-60s",
    ]


@pytest.mark.parametrize("name", ["a fire", "the command vehicle reports", "help next door", "no transport"])
def test_a_lawful_run_is_not_accused_while_it_is_still_going(name):
    events = timeline_events(LAWFUL[name])
    for length in range(1, len(events)):
        audit = check_events(events[:length], region="harburg", records=[ALL])
        assert BOOK.rules_in(audit) == []


@pytest.mark.parametrize(
    ("columns", "cells", "outcome"), [("", "", "unknown"), (",status6", ",", "violated")]
)
def test_a_table_convicts_of_a_missing_destination_only_if_it_could_show_a_breakdown(
    tmp_path, columns, cells, outcome
):
    times = ",".join(f"2025-03-03 08:{minute}:00" for minute in ("00", "01", "08", "25"))
    table = tmp_path / "runs.csv"
    table.write_text(
        f"unit,unit_type,alarm,status3,status4,status7,status8,status1{columns}\n"
        f"A,RTW,{times},,2025-03-03 08:55:00{cells}\n"
        f"B,RTW,{times},2025-03-03 08:40:00,2025-03-03 09:25:00{cells and ',2025-03-03 09:30:00'}\n"
    )
    findings = check(table, region="harburg").findings.filter(rule="harburg/destination-status")
    assert findings.filter(unit="A")["outcome"].to_list() == [outcome]


def test_a_log_without_missions_is_not_searched_for_standbys():
    events = timeline_events(["KTW -: 0:00 alarm, 0:40 3, 90:00 1"])
    findings = check_events(events, region="harburg", records=["alarm", "status"]).findings
    assert [rule for rule in findings["rule"] if "standby" in rule] == []
