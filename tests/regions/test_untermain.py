"""Whole invented runs against all of Untermain's rules."""

import pytest

from funkaudit.checker import check_events
from funkaudit.checker.rulebook.example_notation import ORDINARY_MORNING, timeline_events
from support.regions import ALL, KB, KEYS, STATUSES, RuleBook, say

BOOK = RuleBook("untermain")

CHECKED = f"0:00 alarm, 0:50 3, {say(1, 'address_check', 0)}"
CARRIED = "12:00 4, 25:00 7, 40:00 8, 55:00 1, 65:00 2"
LEFT = f"0:00 alarm, 3:00 3, {say(4, 'crew_strength')}"
ARRIVED = f"{LEFT}, 9:00 4, {say(11, 'situation')}"
DONE = f"{say(48, 'final')}, 50:00 1, 60:00 2"
TOLD = f"{say(16, 'situation')}, {DONE}"
NEXT_DOOR = "5:00 area=out, 5:10 talkgroup=MKK_BG_RD"
COVER = "RTW area_cover: 0:00 alarm, 0:20 5, 0:25 J"

LAWFUL = {
    "emergency": [f"RTW emergency: {CHECKED}, {CARRIED}"],
    "analogue emergency": [
        f"RTW emergency radio=analog: 0:00 alarm, 0:50 3, {say(1, 'address_check', 9)}, {CARRIED}"
    ],
    "transport": [f"KTW patient_transport: 0:00 alarm, 4:00 3, {say(5, 'address_check')}, {CARRIED}"],
    "incubator": [f"RTW incubator: {CHECKED}, {CARRIED}"],
    "two patients": [
        f"KTW multi_transport: 0:00 alarm, 1:00 3, {say(2, 'address_check')}, 6:00 4, 9:00 7, {CARRIED}"
    ],
    "repeat alarm": [
        f"RTW emergency: 0:00 alarm, 2:10 alarm, 5:00 3, {say(6, 'address_check', 0)}, {CARRIED}"
    ],
    "cancelled before leaving": ["RTW emergency: 0:00 alarm, 0:30 E, 0:50 2"],
    "cancelled on the way": ["RTW emergency: 0:00 alarm, 0:50 3, 1:00 call=abort, 1:10 1, 5:00 2"],
    "home without leaving the yard": ["LF fire: 0:00 alarm, 3:00 3, 3:30 2"],
    "no transport": [f"RTW emergency: {CHECKED}, 8:00 4, 25:00 1, 35:00 2"],
    "doctor stays in 1": [f"NEF emergency: {CHECKED}, 8:00 4, 25:00 7, 45:00 1"],
    "keys pressed twice": [f"RTW emergency: {CHECKED}, 2:00 3, 11:00 4, {CARRIED}"],
    "set by the centre": [f"RTW emergency: {CHECKED}, 9:00 set_status=4, 25:00 7, 40:00 8, 55:00 1"],
    "follow-up from the hospital": [
        f"RTW emergency unit=A: {CHECKED}, 8:00 4, 25:00 7, 40:00 8",
        f"RTW emergency unit=A incident=2: 45:00 alarm, 45:30 3, {say(46, 'address_check', 0)}, 52:00 4, 70:00 1",
    ],
    "log starts in mid-run": ["RTW emergency: 0:00 7, 15:00 8, 30:00 1, 40:00 2"],
    "fire": [f"HLF fire: {ARRIVED}, {DONE}"],
    "long fire": [f"HLF fire: {ARRIVED}, {say(71, 'situation')}, {say(120, 'final')}, 125:00 1, 135:00 2"],
    "small job": [f"LF minor: {LEFT}, 9:00 4, {DONE}"],
    "final report on the way home": [f"HLF technical: {ARRIVED}, 40:00 1, {say(41, 'final')}, 50:00 2"],
    "three units, one reports": [
        f"HLF fire: {LEFT}, 8:00 4, 30:00 1, 40:00 2",
        f"ELW fire: {ARRIVED}, {DONE}",
        f"RTW fire: {CHECKED}, 7:00 4, 130:00 1, 140:00 2",
    ],
    "a vehicle joins": [
        f"HLF fire: {ARRIVED}, {DONE}",
        f"TLF fire: 0:00 2, 6:00 3, {say(7, 'crew_strength')}, 12:00 4, 40:00 1, 50:00 2",
    ],
    "prompted brigade": [
        f"LF fire: 0:00 alarm, 5:10 call=prompt, 6:30 3, {say(7, 'crew_strength')}, 12:00 4, {TOLD}"
    ],
    "city brigade": [f"HLF fire flags=aschaffenburg_city: 0:00 alarm, 1:00 3, 6:00 4, {TOLD}"],
    "false alarm, one report": [f"HLF fire: {LEFT}, 9:00 4, {say(15, 'final')}, 16:00 1, 25:00 2"],
    "THW confirms before it leaves": [
        f"GKW technical: 0:00 alarm, {say(3, 'other')}, 9:00 3, {say(10, 'crew_strength')}, 14:00 4, {TOLD}"
    ],
    "a long restocking": [f"HLF fire: {ARRIVED}, {DONE}, 60:10 6, 330:00 2"],
    "unnamed exercise called off": ["LF -: 0:00 2, 20:00 alarm, 22:00 E"],
    "unnamed exercise alarm": ["RTW -: 0:00 2, 20:00 alarm, 22:00 6, 90:00 2"],
    "unnamed storm job": ["LF - incident=1: 0:00 2, 20:00 alarm"],
    "unnamed storm job, reported to the district": ["LF - incident=1: 0:00 alarm, 60:00 report=other"],
    "ordered break": ["RTW - radio=analog: 0:00 2, 20:00 P, 21:00 6, 50:00 2"],
    "real emergency call": [
        f"HLF fire flags=danger_to_life: {ARRIVED}, 20:00 emergency=on, 22:00 emergency=off, {DONE}"
    ],
    "local responder by day": [f"HvO emergency: 0:00 alarm, 8:00 3, {say(9, 'sign_on')}, 12:00 4, 30:00 1"],
    "restocking": [f"HLF fire: {ARRIVED}, {say(48, 'final')}, 50:00 6, 60:00 2, 60:10 6, 120:00 2"],
    "long outage": [
        f"DLK fire: {ARRIVED}, {say(48, 'final')}, 50:00 6, 60:00 2, 60:10 6, {say(61, 'reason')}"
    ],
    "short absence": [f"RTW -: 0:00 2, {say(20, 'reason')}, 21:00 6, 80:00 2"],
    "drive without a mission": ["HLF -: 0:00 2, 20:00 6, 80:00 2"],
    "area cover": [f"{COVER}, 0:30 call=order, 0:40 report=order_readback, 0:50 3, 0:55 4, 1:00 1, 90:00 2"],
    "storm": ["LF storm: 0:00 alarm"],
    "storm in Miltenberg": [f"LF storm flags=miltenberg: {ARRIVED}, {DONE}"],
    "exercise": ["LF exercise: 0:00 alarm, 4:00 6, 90:00 2"],
    "workshop": ["LF movement: 0:00 2, 5:00 6, 15:00 area=out, 100:00 area=in, 120:00 2"],
    "standby": ["RTW standby: 0:00 alarm, 10:00 3, 20:00 4, 240:00 2"],
    "break": ["RTW break: 0:00 1, 1:00 P, 30:00 2"],
    "contingent": [f"LF technical flags=contingent: {LEFT}, 30:00 4, 2880:00 2"],
    "visitor": ["RTW emergency flags=foreign: 0:00 report=sign_on, 10:00 7, 20:00 2"],
    "next door": [
        f"RTW emergency: {CHECKED}, 5:00 area=out, 5:10 talkgroup=ILS_WÜ_AG, 5:20 report=sign_on, {CARRIED}"
    ],
    "only the neighbour hears the sign-on": [f"RTW emergency: {CHECKED}, {NEXT_DOOR}, {CARRIED}"],
    "key 9 beside a sign-on that only the neighbour hears": [
        f"RTW emergency: {CHECKED}, {NEXT_DOOR}, 5:20 9, {CARRIED}"
    ],
    "the address check goes unheard": [f"RTW emergency: 0:00 alarm, 0:50 3, 1:00 0, {CARRIED}"],
    "the final report goes unheard": [f"HLF fire: {ARRIVED}, 48:00 5, 50:00 1, 60:00 2"],
    "small fire, one report": [f"HLF fire: {LEFT}, 9:00 4, {say(30, 'final')}, 31:00 1, 40:00 2"],
    "area cover keyed at the standby point": [f"{COVER}, 0:50 3, 35:00 4, 35:10 1, 90:00 2"],
    "area cover with a slow centre": [
        "RTW area_cover: 0:00 alarm, 0:40 5, 12:30 J, 13:10 3, 13:15 4, 13:20 1"
    ],
    "the hourly report is kept waiting": [
        f"HLF fire: {ARRIVED}, 69:00 5, 74:00 J, 74:05 report=situation, {say(100, 'final')}, 102:00 1"
    ],
    "absence announced early": [f"RTW -: 0:00 2, {say(20, 'reason')}, 50:00 6, 110:00 2"],
    "Freudenberg": [f"RTW emergency flags=freudenberg: {CHECKED}, 5:00 area=out, {CARRIED}"],
    "end of the shift": [f"RTW emergency: {CHECKED}, {CARRIED}, 68:00 shift=end, 68:10 6, 900:00 2"],
    "the neighbour leads": [
        f"HLF fire: {LEFT}, 9:00 area=out, 9:10 talkgroup=MKK_BG_FW, 9:30 report=sign_on, 20:00 4, 150:00 1"
    ],
    "a hospital next door": [
        f"RTW emergency: {CHECKED}, 8:00 4, 25:00 7, 30:00 area=out, 30:10 talkgroup=ILS_AG_WÜ, 50:00 8, 65:00 1"
    ],
    "the crew comes upon an accident": [
        f"RTW emergency: 0:00 1, {say(5, 'situation', 0)}, 5:40 alarm, 5:50 3, 6:30 4, 25:00 7, 40:00 8, 55:00 1"
    ],
    "a patient at the same hospital": [
        f"KTW patient_transport: 0:00 alarm, 0:30 3, 0:55 4, {say(1, 'address_check')}, 25:00 7, 40:00 8, 55:00 1"
    ],
    "a brigade reports its own job": [
        f"LF minor: 0:00 2, {say(1, 'other')}, 2:00 alarm, 12:00 3, {say(13, 'crew_strength')}, 18:00 4, {DONE}"
    ],
    "called away from the scene": [
        f"LF minor unit=A: {ARRIVED}",
        f"LF fire unit=A incident=2: 20:00 alarm, 20:30 3, {say(21, 'crew_strength')}, 28:00 4, "
        f"{say(30, 'situation')}, {DONE}",
    ],
    "gateway": [f"ELW fire: {ARRIVED}, 15:00 gateway=FW_AB#, {say(16, 'other')}, {DONE}"],
}

# The rule that is broken, the fewest channels that show it, and the timelines.
SLIPS = [
    ("repeat-emergency-alarm", STATUSES, f"RTW emergency: 0:00 alarm, 6:00 3, {say(7, 'address_check', 0)}"),
    ("repeat-transport-alarm", ALL, f"KTW patient_transport: 0:00 alarm, 8:00 3, {say(9, 'address_check')}"),
    ("prompt-silent-brigade", ALL, f"LF fire: 0:00 alarm, 8:00 3, {say(9, 'crew_strength')}, 14:00 4, {TOLD}"),
    ("alarm-next-brigade", ALL, "LF fire: 0:00 alarm, 5:10 call=prompt, 25:00 2"),
    ("repeat-non-urgent-fire-alarm", KEYS, "LF minor: 0:00 alarm, 15:00 2"),
    ("repeat-thw-alarm", KEYS, "GKW technical: 0:00 alarm, 15:00 2"),
    ("accept-before-arrival", STATUSES, f"RTW emergency: 0:00 alarm, 1:30 4, {CARRIED}"),
    ("crew-strength-on-leaving", ALL, f"LF minor: 0:00 alarm, 3:00 3, 9:00 4, 10:00 call=prompt, "
        f"10:10 report=crew_strength, {DONE}"),
    ("alarm-before-accepting", STATUSES, f"LF minor: 0:00 2, 3:00 3, {say(4, 'crew_strength')}, 9:00 4, {DONE}"),
    ("wait-for-the-alarm", STATUSES, f"LF minor: 0:00 3, 1:00 alarm, {say(4, 'crew_strength')}, 9:00 4, {DONE}"),
    ("area-cover-call-request", KEYS, "RTW area_cover: 0:00 alarm, 0:50 3, 0:55 4, 1:00 1, 90:00 2"),
    ("area-cover-keys", STATUSES, f"{COVER}, 0:50 3, 0:55 4, 90:00 2"),
    ("report-arrival", STATUSES, f"RTW emergency: {CHECKED}, 25:00 7, 40:00 8, 55:00 1, 65:00 2"),
    ("area-cover-acceptance", STATUSES, f"{COVER}, 1:55 4, 2:00 1, 90:00 2"),
    ("report-arrival", STATUSES, f"RTW emergency: {CHECKED}, 5:00 4, 9:00 7, 15:00 8, 20:00 3, 45:00 7, 60:00 8"),
    ("urgent-call-on-sight", ALL, f"HLF fire: {LEFT}, 8:50 4, {say(9, 'reinforcement')}, {DONE}"),
    ("report-arrival", ALL, f"HLF fire: {LEFT}, {say(11, 'situation')}, {DONE}"),
    ("first-situation-report", ALL, f"HLF fire: {LEFT}, 9:00 4, {say(90, 'final')}, 92:00 1, 99:00 2"),
    ("first-situation-report", ALL, f"HLF fire: {LEFT}, 9:00 4, {DONE}"),
    ("hourly-situation-report", ALL, f"HLF fire: {ARRIVED}, {say(90, 'final')}, 92:00 1, 99:00 2"),
    ("final-report", ALL, f"HLF fire: {ARRIVED}, 50:00 1, 60:00 2"),
    ("call-before-reinforcement", ALL, f"HLF fire: {ARRIVED}, 20:00 report=reinforcement, {DONE}"),
    ("call-before-speaking", ALL, f"HLF fire: {ARRIVED}, 20:00 report=situation, {DONE}"),
    ("free-a-unit-that-stays", KEYS, "LF fire: 0:00 alarm, 2:00 E"),
    ("report-return", STATUSES, f"HLF fire: {ARRIVED}, {say(48, 'final')}, 60:00 2"),
    ("switch-to-neighbour", ALL, f"RTW emergency: {CHECKED}, 5:00 area=out, {CARRIED}"),
    ("sign-on-with-neighbour", ALL, f"RTW emergency: {CHECKED}, {NEXT_DOOR}, 5:20 9, 12:00 4, 13:00 report=sign_on"),
    ("special-group-only-if-assigned", ALL, f"ELW fire: {ARRIVED}, 15:00 talkgroup=SoGr_3, {DONE}"),
    ("no-status-on-storm-jobs", "alarm,status,context", f"LF storm: {ARRIVED}, {DONE}"),
    ("no-status-after-exercise-alarm", STATUSES, f"LF exercise: {ARRIVED}, {DONE}"),
    ("call-after-accepting", KEYS, f"RTW emergency: 0:00 alarm, 0:50 3, 1:00 9, {CARRIED}"),
    ("urgent-call-for-emergency", KEYS, f"RTW emergency: 0:00 alarm, 0:50 3, {say(1, 'address_check')}, {CARRIED}"),
    ("normal-call-for-transport", KEYS, f"KTW patient_transport: {CHECKED}, {CARRIED}"),
    ("check-address-by-voice", ALL, f"RTW emergency: 0:00 alarm, 0:50 3, 1:00 0, 1:05 J, {CARRIED}"),
    ("call-before-short-absence", KEYS, "RTW -: 0:00 2, 5:00 6, 80:00 2"),
    ("reason-before-short-absence", ALL, "RTW -: 0:00 2, 20:00 5, 20:05 J, 21:00 6, 80:00 2"),
    ("notify-gateway", ALL, f"ELW fire: {ARRIVED}, 15:00 gateway=FW_AB#, {DONE}"),
    ("test-miltenberg-pager", ALL, "- -: 0:00 test_alarm=miltenberg_pager"),
]  # fmt: skip


@pytest.mark.parametrize("name", LAWFUL)
def test_a_lawful_run_is_not_accused(name):
    assert {records: BOOK.verdicts(LAWFUL[name], records) for records in (ALL, KEYS, STATUSES)} == {
        ALL: [],
        KEYS: [],
        STATUSES: [],
    }


@pytest.mark.parametrize(("rule", "records", "timeline"), SLIPS, ids=[slip[0] for slip in SLIPS])
def test_one_slip_gives_one_finding(rule, records, timeline):
    for channels in {records, ALL}:
        assert BOOK.verdicts([timeline], channels) == [rule], channels


def test_statuses_alone_cannot_show_that_a_brigade_never_confirmed():
    late = ["LF fire: 0:00 alarm, 8:00 3, 14:00 4, 50:00 1, 60:00 2"]
    assert BOOK.verdicts(late, STATUSES) == []
    assert BOOK.verdicts(late, STATUSES, "unknown") == ["prompt-silent-brigade"]


def test_an_ordinary_run_without_a_mission_leaves_nothing_open():
    assert BOOK.verdicts([f"RTW - incident=1: 0:00 alarm, 0:50 3, {CARRIED}"], STATUSES, "unknown") == []


@pytest.mark.parametrize("call", ["RTW -: 0:00 alarm, 0:50 3, 1:00 0", "KTW -: 0:00 alarm, 0:50 3, 1:00 5"])
def test_the_usual_call_request_leaves_nothing_open_without_a_mission(call):
    assert BOOK.verdicts([f"{call}, 1:05 J, {CARRIED}"], KEYS, "unknown") == []


def test_a_crew_that_informed_the_centre_does_not_answer_for_the_missing_booking():
    run = f"LF minor: 0:00 2, {say(1, 'other')}, 3:00 3, {say(4, 'crew_strength')}, 9:00 4, {DONE}"
    assert BOOK.verdicts([run], ALL) == BOOK.verdicts([run], KEYS) == []


def test_an_absence_may_be_an_exercise_in_a_log_without_missions():
    events = timeline_events(["RTW -: 0:00 2, 5:00 6, 80:00 2"], ORDINARY_MORNING)
    unnamed = [{name: value for name, value in event.items() if name != "mission"} for event in events]
    audit = check_events(unnamed, ontology=KB, region="untermain", records=KEYS.split(","))
    assert BOOK.rules_in(audit) == []
    assert BOOK.rules_in(audit, "unknown") == ["call-before-short-absence"]
