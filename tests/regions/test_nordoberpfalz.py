"""Invented, model-labelled timelines against the whole Nordoberpfalz rule book."""

from datetime import datetime, timedelta

import pytest

from support.regions import ALL, KEYS, STATUSES, RuleBook

BOOK = RuleBook("nordoberpfalz")

CALLED = "0:00 alarm, 1:40 0, 1:45 J, 1:50 call=order, 2:00 report=order_readback"
STRENGTH = "3:30 5, 3:35 J, 3:40 report=crew_strength"
OUT = f"{CALLED}, 3:10 3, {STRENGTH}"
THERE = f"{OUT}, 8:00 4"
HOME = "70:00 1, 82:00 2"
SMALL = f"0:00 alarm, 1:40 5, 1:45 J, 1:50 call=order, 3:10 3, {STRENGTH}"
POST = "18:00 5, 18:05 J, 18:10 report=arrival"
DRIVE = "0:00 2, 30:00 5, 30:05 J, 30:10 report=reason, 30:20 report=crew_strength, 31:00 3"
LEAVING = "9:00 5, 9:05 J, 9:10 report=talkgroup_change"
SIGN_ON = "10:00 5, 10:05 J, 10:10 report=sign_on"
ABROAD = f"{OUT}, {LEAVING}, 9:20 9, 9:30 talkgroup=FW_X, {SIGN_ON}, 11:00 area=out, 19:00 4, 60:00 1"
SIGN_OFF = "70:00 5, 70:05 J, 70:10 report=sign_off"
BACK = "71:00 5, 71:05 J, 71:10 report=other"
RETURN = f"69:00 area=in, {SIGN_OFF}, 70:30 talkgroup=FW_Y, {BACK}, 85:00 2"
COLLECTIVE = f"0:00 alarm, 1:40 0, 2:00 call=collective_order, 3:10 3, {STRENGTH}, 8:00 4, {HOME}"

LAWFUL = {
    "a fire": f"HLF fire: {THERE}, 11:00 5, 11:05 J, 11:10 report=situation, {HOME}",
    "THW asks for more": f"GKW technical: {THERE}, 15:00 0, 15:05 J, 15:10 report=reinforcement, {HOME}",
    "first response": f"LF emergency: {THERE}, {HOME}",
    "a wasps' nest": f"LF minor: {SMALL}, 12:00 4, {HOME}",
    "a fire watch": f"LF standby: {SMALL}, 12:00 4, 300:00 1, 310:00 2",
    "help with carrying": f"LF patient_transport: {SMALL}, 12:00 4, {HOME}",
    "the centre only speaks": "HLF fire: 0:00 alarm, 1:40 0, 1:50 call=order, 2:00 report=order_readback, "
    f"3:10 3, 3:30 5, 3:35 call=prompt, 3:40 report=crew_strength, 8:00 4, {HOME}",
    "a collective order": [f"HLF fire: {COLLECTIVE}", f"DLK fire: {COLLECTIVE}"],
    "the station calls": [f"FRT fire: {CALLED}", f"HLF fire: 0:00 alarm, 3:10 3, {STRENGTH}, 8:00 4, {HOME}"],
    "cancelled in the station": "LF fire: 0:00 alarm, 0:40 E, 1:00 2",
    "aborted on the way": f"LF fire: {OUT}, 5:00 E, 5:05 call=abort, 5:20 1, 11:00 2",
    "aborted by voice before the strength": f"LF fire: {CALLED}, 3:10 3, 3:15 call=abort, 3:25 1, 6:00 2",
    "turning back": f"LF fire: {CALLED}, 3:10 3, 4:00 2",
    "unable to turn out": "LF fire: 0:00 alarm, 4:00 5, 4:05 J, 4:10 report=reason, 4:30 6, 200:00 2",
    "restocking": f"HLF fire: {THERE}, 60:00 5, 60:05 J, 60:10 report=reason, 60:30 6, 140:00 2",
    "the workshop": "DLK -: 0:00 2, 60:00 5, 60:05 J, 60:10 report=reason, 60:30 6, 90:00 6, 400:00 2",
    "keys pressed twice": f"HLF fire: {OUT}, 4:00 3, 8:00 4, 8:20 4, 69:00 1, {HOME}",
    "statuses set by the centre": f"HLF fire: {CALLED}, 3:10 set_status=3, 8:00 4, 60:00 set_status=6, 99:00 2",
    "a follow-up alarm": [
        f"HLF fire unit=A incident=1: {THERE}, 40:00 1",
        "HLF technical unit=A incident=2: "
        f"44:00 alarm, 44:10 0, 44:15 J, 44:20 call=order, 44:30 report=order_readback, 44:40 3, 50:00 4, {HOME}",
    ],
    "the log starts on scene": f"HLF fire: 0:00 4, {HOME}",
    "asked for the situation": f"ELW fire: {THERE}, 20:00 L, 20:30 report=situation, 70:00 1",
    "a request becomes urgent": f"HLF fire: {THERE}, 9:00 5, 9:30 0, 9:35 J, 9:40 report=reinforcement, {HOME}",
    "area cover": f"LF area_cover: {SMALL}, 3:50 1, {POST}, 200:00 2",
    "area cover called off": f"LF area_cover: {SMALL}, 3:50 1, 7:00 E, 7:05 call=abort, 12:00 2",
    "a drive at home": f"LF movement: {DRIVE}, 31:10 call=acceptance, 31:20 1, 80:00 2",
    "a drive far away": f"LF movement flags=beyond_own_area: {DRIVE}, 31:20 6, 180:00 2",
    "an exercise": f"GKW exercise: {DRIVE}, 31:20 1, 150:00 2",
    "an alarm exercise": f"HLF exercise: {THERE}, {HOME}",
    "a storm job by voice": "LF storm: 0:00 alarm, 4:00 report=other, 12:00 report=arrival, "
    "20:00 report=reinforcement, 50:00 report=final, 70:00 2",
    "danger on a storm job": "LF storm flags=people_in_danger: 0:00 alarm, 20:00 0, 20:05 J, "
    "20:10 report=reinforcement, 70:00 2",
    "a break": "LF break: 0:00 1, 1:00 P, 40:00 2",
    "helping a neighbour": f"DLK fire: {ABROAD}, {RETURN}",
    "changing back ahead of the border": f"DLK fire: {ABROAD}, {SIGN_OFF}, 70:30 talkgroup=FW_Y, {BACK}, "
    "73:00 area=in, 85:00 2",
    "no borders in the log": f"DLK fire: {OUT}, {LEAVING}, 9:20 9, 9:30 talkgroup=FW_X, {SIGN_ON}, 19:00 4, "
    f"60:00 1, {SIGN_OFF}, 70:30 talkgroup=FW_Y, {BACK}, 85:00 2",
    "other groups on scene": f"HLF fire: {THERE}, 9:00 talkgroup=307_F, 20:00 talkgroup=SoG_1, {HOME}",
    "a visitor": "DLK fire flags=foreign: 0:00 area=in, 0:10 talkgroup=FW_Y, 0:30 5, 0:35 J, "
    "0:40 report=sign_on, 9:00 4, 60:00 1, 70:00 area=out",
    "an ambulance": "RTW emergency: 0:00 alarm, 0:50 3, 8:00 4, 25:00 7, 40:00 8, 55:00 6, 90:00 2",
    "the call is taken only on scene": f"HLF fire: {CALLED}, 3:10 3, 3:30 5, 5:00 4, 5:20 J, "
    f"5:25 report=crew_strength, {HOME}",
    "one vehicle calls for its station": [
        f"HLF fire: {THERE}, {HOME}",
        f"DLK fire flags=station_alarm: 0:00 alarm, 3:10 3, {STRENGTH}, 8:00 4, {HOME}",
    ],
    "the log stops on the way home": f"HLF fire: {THERE}, 70:00 1",
    "a cry for help": f"HLF fire: {THERE}, 20:00 emergency=on, 20:03 report=reinforcement, "
    f"20:10 emergency=ack, {HOME}",
    "in touch before the alarm is booked": "HLF technical: 0:00 1, 5:00 0, 5:05 J, 5:10 call=order, "
    f"5:20 report=order_readback, 6:00 alarm, 6:10 3, 12:00 4, {HOME}",
    "coming upon an accident": [
        f"LF movement unit=A incident=1: {DRIVE}, 31:20 1",
        "LF technical unit=A incident=2: 40:00 5, 40:05 J, 40:10 report=situation, 41:00 alarm, "
        f"41:30 4, {HOME}",
    ],
    "a storm job led by the centre": f"LF storm: {SMALL}, 9:00 4, 20:00 5, 20:05 J, "
    f"20:10 report=reinforcement, {HOME}",
    "a KEZ takes over on the way": f"LF storm: {SMALL}, 12:00 report=arrival, 90:00 report=final, 99:00 2",
    "a small job for a KEZ": "LF minor flags=kez: 0:00 alarm, 12:00 report=arrival, 90:00 report=final, 99:00 2",
    "a request pressed twice": f"HLF fire: {THERE}, 9:00 5, 9:20 5, 9:30 J, 9:35 report=situation, {HOME}",
    "a letter without a meaning": f"HLF fire: {THERE}, 9:00 U, {HOME}",
    "a busy centre": f"HLF fire: {THERE}, 9:00 5, 23:00 J, 23:05 report=situation, {HOME}",
    "the neighbour's traffic is not in the log": f"DLK fire: {OUT}, {LEAVING}, 9:20 9, 9:30 talkgroup=FW_X, "
    f"11:00 area=out, 19:00 4, 60:00 1, 69:00 area=in, 70:30 talkgroup=FW_Y, {BACK}, 85:00 2",
    "the neighbour gets the statuses too": f"DLK fire: {OUT}, {LEAVING}, 9:20 9, 9:30 talkgroup=FW_X, "
    f"11:00 area=out, 69:00 area=in, 70:30 talkgroup=FW_Y, {BACK}, 85:00 2",
    "diverted on the way": [
        f"HLF minor unit=A incident=1: {SMALL}",
        "HLF fire unit=A incident=2: "
        f"6:00 alarm, 6:10 0, 6:15 J, 6:20 call=order, 6:30 report=order_readback, 13:00 4, {HOME}",
    ],
    "renumbered on the way": [
        f"HLF fire unit=A incident=1: {CALLED}, 3:10 3",
        f"HLF fire unit=A incident=2: 3:20 alarm, {STRENGTH}, 8:00 4, {HOME}",
    ],
    "cover from another fire station": f"LF area_cover: {SMALL}, 3:50 1, 45:00 2, 45:20 5, 45:25 J, "
    "45:30 report=arrival",
    "the centre calls unasked": f"HLF fire: {CALLED}, 3:10 3, 3:20 J, 3:25 report=crew_strength, 8:00 4, "
    "60:00 J, 60:05 report=reason, 60:30 6, 140:00 2",
    "analogue radio": "LF fire radio=analog: 0:00 alarm, 1:40 tone_call, 1:50 call=order, "
    "2:00 report=order_readback, 3:10 3, 3:30 tone_call, 3:40 report=crew_strength, 8:00 4, "
    "60:00 tone_call, 60:10 report=reason, 60:30 6, 140:00 2",
    "a KEZ job turns urgent": f"LF storm flags=kez+people_in_danger: {THERE}, {HOME}",
    "an emergency call": f"HLF fire: {THERE}, 20:00 emergency=on, 20:05 emergency=ack, 22:00 emergency=off, {HOME}",
}


def without(timeline, steps):
    assert f"{steps}, " in timeline
    return timeline.replace(f"{steps}, ", "")


# The rule that is broken, the fewest channels that show it, and the timeline.
SLIPS = [
    ("contact-after-alarm", KEYS, f"HLF fire: 0:00 alarm, 3:10 3, {STRENGTH}, 8:00 4, {HOME}"),
    ("urgent-request-when-time-critical", KEYS, LAWFUL["a fire"].replace("1:40 0", "1:40 5")),
    ("normal-request-when-not-urgent", KEYS, f"LF minor: {THERE}, {HOME}"),
    ("read-back-time-critical-order", ALL, without(LAWFUL["a fire"], "2:00 report=order_readback")),
    (
        "give-time-critical-order",
        ALL,
        without(LAWFUL["a fire"], "1:50 call=order, 2:00 report=order_readback"),
    ),
    ("no-read-back-of-collective-order", ALL, LAWFUL["a fire"].replace("=order,", "=collective_order,")),
    ("status-on-leaving", STATUSES, f"HLF fire: {CALLED}, 8:00 4, {HOME}"),
    ("crew-strength-after-leaving", KEYS, without(LAWFUL["a fire"], STRENGTH)),
    ("crew-strength-after-leaving", ALL, without(LAWFUL["a fire"], "3:30 5, 3:35 J")),
    ("status-on-arrival", ALL, without(LAWFUL["a fire"], "8:00 4")),
    ("call-request-before-speaking", ALL, without(LAWFUL["a fire"], "11:00 5, 11:05 J")),
    ("call-request-before-reinforcement", ALL, without(LAWFUL["THW asks for more"], "15:00 0, 15:05 J")),
    ("answer-call-request", ALL, f"HLF fire: {THERE}, 11:00 5, {HOME}"),
    ("answer-call-request", ALL, f"HLF fire: {THERE}, 20:00 L, 20:20 5, {HOME}"),
    ("answer-call-request", ALL, f"HLF fire: {CALLED}, 3:10 3, 3:30 5, 8:00 4, {HOME}"),
    ("answer-call-request", ALL, f"LF area_cover: {SMALL}, 3:50 1, 18:00 5, 200:00 2"),
    ("answer-call-request", ALL, without(LAWFUL["helping a neighbour"], "71:05 J, 71:10 report=other")),
    ("accept-area-cover", STATUSES, without(LAWFUL["area cover"], "3:10 3")),
    (
        "status-on-leaving-for-drive",
        KEYS,
        ["RTW -: 0:00 2", "LF movement: 2000:00 5, 2000:05 J, 2001:00 1, 2060:00 2"],
    ),
    ("situation-report-when-asked", ALL, f"HLF fire: {THERE}, 20:00 L, {HOME}"),
    ("transport-keys-for-ems-only", STATUSES, f"HLF fire: {THERE}, 20:00 7, 40:00 8, {HOME}"),
    ("no-keys-under-kez", STATUSES, "LF storm flags=kez: 0:00 alarm, 3:00 3, 9:00 4, 40:00 2"),
    ("free-before-home", STATUSES, f"LF storm: {SMALL}, 9:00 4, 40:00 2"),
    ("free-before-home", STATUSES, f"HLF fire: {OUT}, 82:00 2"),
    ("contact-after-alarm", KEYS, f"HLF fire: 0:00 alarm, 1:30 2, 3:10 3, {STRENGTH}, 8:00 4, {HOME}"),
    ("contact-after-alarm", KEYS, f"HLF - incident=7: 0:00 alarm, 3:10 3, {STRENGTH}, 8:00 4, {HOME}"),
    ("crew-strength-after-leaving", KEYS, f"HLF - incident=7: {CALLED}, 3:10 3, 8:00 4, {HOME}"),
    ("status-on-leaving", STATUSES, f"HLF fire: {THERE}, {HOME}, 200:00 4, 230:00 1, 240:00 2"),
    ("report-at-cover-post", KEYS, f"LF area_cover: {SMALL}, 3:50 1, 180:00 H, 200:00 2"),
    ("free-before-home", STATUSES, without(LAWFUL["a fire"], "70:00 1")),
    ("call-request-before-out-of-service", KEYS, f"HLF fire: {THERE}, 60:30 6, 140:00 2"),
    ("reason-before-out-of-service", ALL, without(LAWFUL["restocking"], "60:10 report=reason")),
    ("acknowledge-abort", KEYS, without(LAWFUL["aborted on the way"], "5:20 1")),
    ("acknowledge-abort", KEYS, f"LF fire: {THERE}, 9:00 E, 9:05 call=abort, 20:00 2"),
    ("speak-the-abort", ALL, without(LAWFUL["aborted on the way"], "5:05 call=abort")),
    ("contact-for-area-cover", KEYS, LAWFUL["area cover"].replace("1:40 5", "1:40 0")),
    ("crew-strength-for-area-cover", KEYS, without(LAWFUL["area cover"], STRENGTH)),
    ("free-for-area-cover", STATUSES, f"LF area_cover: {SMALL}, 18:00 4, 200:00 2"),
    ("report-at-cover-post", KEYS, without(LAWFUL["area cover"], POST)),
    ("call-request-before-drive", KEYS, "LF movement: 0:00 2, 31:00 3, 31:20 1, 80:00 2"),
    ("crew-strength-before-drive", ALL, without(LAWFUL["an exercise"], "30:20 report=crew_strength")),
    ("status-on-leaving-for-drive", STATUSES, without(LAWFUL["an exercise"], "31:00 3")),
    ("availability-on-drive", STATUSES, without(LAWFUL["an exercise"], "31:20 1")),
    ("out-of-service-beyond-own-area", STATUSES, LAWFUL["a drive far away"].replace("31:20 6", "31:20 1")),
    ("acknowledge-change-of-centre", ALL, without(LAWFUL["helping a neighbour"], "9:20 9")),
    (
        "announce-change-of-centre",
        ALL,
        without(LAWFUL["helping a neighbour"], "9:10 report=talkgroup_change"),
    ),
    ("sign-on-with-neighbour", ALL, without(LAWFUL["helping a neighbour"], SIGN_ON)),
    (
        "call-request-before-changing-centre",
        ALL,
        f"DLK fire: {THERE}, 40:00 area=out, 41:00 talkgroup=FW_X, {HOME}",
    ),
    (
        "acknowledge-change-of-centre",
        ALL,
        without(LAWFUL["helping a neighbour"], f"{LEAVING}, 9:20 9").replace(f"{SIGN_ON}, ", ""),
    ),
    ("call-request-before-returning", ALL, without(LAWFUL["helping a neighbour"], SIGN_OFF)),
    ("report-status-on-return", ALL, without(LAWFUL["helping a neighbour"], BACK)),
    ("report-status-on-return", ALL, without(LAWFUL["no borders in the log"], BACK)),
    ("call-request-before-returning", ALL, without(LAWFUL["no borders in the log"], SIGN_OFF)),
    ("change-back-to-home-group", ALL, f"DLK fire: {ABROAD}, 69:00 area=in, 85:00 2"),
]


@pytest.mark.parametrize("name", LAWFUL)
def test_a_lawful_run_is_not_accused_whatever_is_recorded(name):
    assert [BOOK.verdicts(LAWFUL[name], records) for records in (ALL, KEYS, STATUSES)] == [[], [], []]


@pytest.mark.parametrize(("rule", "records", "timeline"), SLIPS, ids=[slip[0] for slip in SLIPS])
def test_one_slip_gives_one_finding(rule, records, timeline):
    for channels in {records, ALL}:
        assert BOOK.verdicts(timeline, channels) == [rule]


@pytest.mark.parametrize(
    ("timeline", "day", "before", "after"),
    [
        ("LF movement: 0:00 2, 31:00 3, 31:20 1, 80:00 2", "2016-07-25", [], ["call-request-before-drive"]),
        (LAWFUL["statuses set by the centre"], "2017-04-20", [], []),
        (f"HLF fire: {COLLECTIVE}", "2017-10-30", ["read-back-time-critical-order"], []),
        (
            f"HLF fire: {THERE}, 15:10 report=reinforcement, {HOME}",
            "2017-10-30",
            ["call-request-before-speaking"],
            ["call-request-before-reinforcement"],
        ),
    ],
)
def test_an_amendment_judges_from_its_day_on(timeline, day, before, after):
    start = datetime.fromisoformat(f"{day}T10:00")
    assert BOOK.verdicts(timeline, start=start - timedelta(days=1)) == before
    assert BOOK.verdicts(timeline, start=start) == after


def test_the_guideline_starts_at_one_in_the_afternoon():
    timeline = "HLF fire: 0:00 7"
    assert BOOK.verdicts(timeline, start=datetime(2016, 7, 1, 12, 59, 59)) == []
    assert BOOK.verdicts(timeline, start=datetime(2016, 7, 1, 13)) == ["transport-keys-for-ems-only"]


def test_a_missing_letter_proves_nothing_without_voice():
    timeline = f"HLF fire: {CALLED}, 3:10 3, 3:30 5, 3:35 J, 8:00 4, 11:00 5, {HOME}"
    assert BOOK.verdicts(timeline, KEYS) == []
    assert BOOK.verdicts(timeline, KEYS, outcome="unknown") == ["answer-call-request"]


def test_an_export_without_missions_leaves_no_doubt_and_still_shows_slips():
    timeline = "HLF - incident=7: 0:00 alarm, 3:00 3, 9:00 4, 60:00 2"
    assert BOOK.verdicts(timeline, STATUSES) == ["free-before-home"]
    assert BOOK.verdicts(timeline, STATUSES, outcome="unknown") == []
    assert BOOK.verdicts(timeline, STATUSES, outcome="met") == ["status-on-leaving"]
