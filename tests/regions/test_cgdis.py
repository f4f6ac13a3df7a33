"""Whole, invented timelines against the whole CGDIS rule book."""

import pytest

from support.regions import ALL, KEYS, STATUSES, RuleBook, on_duties

BOOK = RuleBook("cgdis")

ARRIVE = "0:00 alarm, 2:00 3, 9:00 4"
CARRY = "25:00 7, 40:00 8, 55:00 1, 65:00 2"
LEAVE = "50:00 1, 60:00 2"
REPORT = "10:00 5, 10:10 report=situation"
LADDER = "DLK fire: 0:00 alarm, 4:00 3, 19:00 4, 45:00 1, 58:00 2"
LATE_DOCTOR = "SAMU emergency: 12:00 alarm, 13:00 3, 20:00 4, 24:00 1, 45:00 2"
DMO = "0:00 alarm, 2:00 3, 3:00 5, 3:20 assign_talkgroup=DMO_NORD_1, 9:00 4, 11:00 talkgroup=DMO_NORD_1"
COMMAND = "0:00 alarm, 0:05 assign_talkgroup=CA1, 2:00 3"
OPEN_STATION = "FRT storm: 0:00 alarm, 8:00 talkgroup=LOKAL_4, 9:00 2"

LAWFUL = {
    "a transport": [f"RTW emergency: {ARRIVE}, {CARRY}"],
    "a slow turnout": [f"RTW patient_transport: 0:00 alarm, 14:00 3, 20:00 4, {CARRY}"],
    "keys pressed twice": [f"RTW emergency: {ARRIVE}, 9:05 4, 24:50 7, {CARRY}, 65:05 2"],
    "a call request pressed twice": [f"LF fire: {ARRIVE}, 9:40 5, {REPORT}, {LEAVE}"],
    "cancelled on the way": ["RTW emergency: 0:00 alarm, 2:00 3, 4:00 call=abort, 4:10 1, 9:00 2"],
    "cancelled at the gate": ["HLF fire: 0:00 alarm, 3:00 3, 3:30 2"],
    "cancelled before leaving": ["HLF fire: 0:00 alarm, 1:00 call=abort"],
    "no transport": [f"RTW emergency: {ARRIVE}, 45:00 report=patient, {LEAVE}"],
    "home out of service": [f"HLF fire: {ARRIVE}, 50:00 6, 140:00 2"],
    "home without status 1": [f"LF minor: {ARRIVE}, 50:00 2"],
    "the crew stays at the station": [f"RTW emergency: {ARRIVE}, {CARRY}, 65:10 1"],
    "the doctor is free at the scene": [
        f"RTW emergency: {ARRIVE}, {REPORT}, {CARRY}",
        "SAMU emergency: 0:00 alarm, 2:00 3, 15:00 4, 24:00 1, 45:00 2",
    ],
    "the doctor is free on the way": [f"SAMU emergency: {ARRIVE}, 25:00 7, 30:00 1, 45:00 2"],
    "a follow-up alarm at the hospital": [
        f"RTW emergency unit=A incident=1: {ARRIVE}, 25:00 7, 40:00 8",
        "RTW emergency unit=A incident=2: 45:00 alarm, 46:00 3, 52:00 4, 65:00 7, 80:00 8, 95:00 2",
    ],
    "two runs without numbers": [
        f"RTW -: {ARRIVE}, 25:00 7, 40:00 8, 55:00 1, 58:00 alarm, 59:00 3, 66:00 1"
    ],
    "the centre sets the arrival": [f"RTW emergency: 0:00 alarm, 2:00 3, 12:00 set_status=4, {CARRY}"],
    "a log that starts in mid-run": ["RTW emergency: 0:00 7, 15:00 8, 30:00 1, 40:00 2"],
    "two patients": [f"KTW multi_transport: {ARRIVE}, 15:00 7, 20:00 4, {CARRY}"],
    "a fire with two units": [f"HLF fire: {ARRIVE}, {REPORT}, {LEAVE}", LADDER],
    "the second unit is alarmed later": [
        f"HLF fire: {ARRIVE}, 12:00 5, 12:10 report=reinforcement, {LEAVE}",
        "DLK fire: 13:00 alarm, 16:00 3, 24:00 4, 45:00 1, 58:00 2",
    ],
    "a command group": [
        f"HLF fire: {COMMAND}, 2:20 talkgroup=CA1, 9:00 4, {REPORT}, {LEAVE}, 61:00 talkgroup=OPS"
    ],
    "reports to the CGO": [f"ELW fire: {ARRIVE}, 20:00 call=cgo_takeover, 40:00 report=situation, {LEAVE}"],
    "a repeater": [f"HLF fire: {DMO}, 12:00 repeater=DMO_NORD_1, 48:00 repeater_off=DMO_NORD_1, {LEAVE}"],
    "a child": [f"RTW emergency flags=child: {ARRIVE}, 22:00 report=patient, {CARRY}"],
    "two orange signs": [f"RTW emergency: {ARRIVE}, 12:00 vital=pulse=110, 12:30 vital=pain=4, {CARRY}"],
    "a confirmed hazard": [
        f"RTW emergency flags=hazard: 0:00 alarm, 2:00 3, 2:05 5, 2:15 report=hazard_ack, 9:00 4, {CARRY}"
    ],
    "a hazard confirmed after a reminder": [
        f"LF fire flags=hazard: 0:00 alarm, 2:00 3, 4:00 call=hazard, 4:10 report=hazard_ack, 9:00 4, {LEAVE}"
    ],
    "an emergency call": [
        f"RTW emergency: {ARRIVE}, 12:00 emergency=on, 13:30 emergency=ack, 20:00 emergency=off, {CARRY}"
    ],
    "a replacement": [
        f"RTW emergency flags=replacement: 0:00 alarm, 2:00 3, 2:10 5, 2:20 report=other, 9:00 4, {CARRY}"
    ],
    "a storm job": ["LF storm: 0:00 alarm, 8:00 1, 200:00 2"],
    "a storm job without an alarm": ["LF storm: 0:00 2, 8:00 1, 200:00 2"],
    "a fixed station": [f"{OPEN_STATION}, 170:00 5, 170:20 report=sign_off, 172:00 6"],
    "a standby": [f"RTW standby: {ARRIVE}, 240:00 2"],
    "a standby with a command post": ["RTW standby: 0:00 2, 5:00 1, 20:00 4, 300:00 1, 320:00 2"],
    "ladder training": ["DLK exercise: 0:00 2, 20:00 report=other, 20:30 4, 140:00 2"],
    "a course": ["LF exercise: 0:00 2, 5:00 6, 480:00 2"],
    "refuelling": ["HLF movement: 0:00 2, 5:00 1, 25:00 2"],
    "area cover": [f"RTW area_cover: {ARRIVE}, {LEAVE}"],
    "a break": ["RTW break: 0:00 1, 30:00 2"],
    "an incident met by chance": [
        f"RTW emergency: 0:00 1, 5:00 5, 5:10 report=other, 6:00 alarm, 6:10 3, 6:30 4, {CARRY}"
    ],
    "two vehicles arrive as a convoy": [
        f"HLF fire: {ARRIVE}, {LEAVE}",
        f"DLK fire: 0:00 alarm, 2:00 3, 9:10 4, {LEAVE}",
    ],
    "a work accident told when the centre asks": [
        f"RTW emergency flags=workplace: {ARRIVE}, 10:00 call=prompt, 10:10 report=situation, {CARRY}"
    ],
    "a new destination named in the patient report": [
        f"RTW emergency flags=new_destination: {ARRIVE}, 22:00 report=patient, {CARRY}"
    ],
    "reports by telephone while the network is down": [
        f"HLF fire flags=no_renita+replacement: {ARRIVE}, 10:00 report=situation, {LEAVE}",
        LADDER,
    ],
    "statuses by telephone while the network is down": [
        "RTW emergency flags=no_renita: 0:00 alarm, 2:00 report=other, 9:00 report=arrival, 40:00 8, 55:00 1"
    ],
    "wrong keys put right": [
        "RTW emergency: 0:00 alarm, 2:00 4, 2:04 3, 9:00 7, 9:03 4, 25:00 7, 40:00 1, 40:04 8, 55:00 1"
    ],
    "a wrong key in storm mode": ["LF storm: 0:00 alarm, 5:00 3, 5:04 1, 120:00 2"],
    "diverted on the way": [
        "RTW emergency unit=A incident=1: 0:00 alarm, 2:00 3",
        f"RTW emergency unit=A incident=2: 4:00 alarm, 11:00 4, {CARRY}",
    ],
    "a return trip": [f"KTW patient_transport: {ARRIVE}, 20:00 7, 40:00 8, 70:00 7, 90:00 8, 100:00 1"],
    "a spare engine under its own call sign": [
        "HLF fire: 0:00 2, 1:00 alarm",
        f"LF fire flags=replacement: 0:00 2, 3:00 3, 3:10 5, 3:20 report=other, 9:00 4, {LEAVE}",
    ],
    "the other unit is still at its station": [
        f"HLF fire: {ARRIVE}, {LEAVE}",
        f"DLK fire: 0:00 alarm, 12:00 3, 19:00 4, {LEAVE}",
    ],
    "a storm alarm without a job": ["LF storm: 0:00 alarm, 6:00 2"],
    "a wrong key for a call request in storm mode": [
        "LF storm: 0:00 alarm, 5:00 1, 25:00 4, 25:03 5, 25:20 report=reinforcement, 120:00 2"
    ],
    "an officer who rings once": [f"Officer fire: 0:00 alarm, 1:00 report=other, 2:00 3, 9:00 4, {LEAVE}"],
    "a patient at an event": [
        f"RTW standby unit=A incident=1: {ARRIVE}",
        f"RTW emergency unit=A incident=2: 20:00 alarm, {CARRY}",
    ],
    "free on scene and needed again": [f"HLF fire: {ARRIVE}, 20:00 1, 30:00 4, {LEAVE}"],
    "a standby whose log stops": [f"RTW standby: {ARRIVE}"],
    "a visitor with its own keys": [f"RTW emergency flags=foreign: 0:00 1, 2:00 3, 3:00 9, 9:00 4, {CARRY}"],
}

SLIPS = [
    ("answer-the-alarm", ALL, ["LF fire: 0:00 alarm"]),
    ("departure-before-arrival", STATUSES, [f"RTW emergency: 0:00 alarm, 9:00 4, {CARRY}"]),
    ("arrival-before-transport", STATUSES, [f"RTW emergency: 0:00 alarm, 2:00 3, {CARRY}"]),
    ("pickup-before-destination", ALL, [f"RTW emergency: {ARRIVE}, 40:00 8, {LEAVE}"]),
    ("destination-after-pickup", STATUSES, [f"RTW emergency: {ARRIVE}, 25:00 7, {LEAVE}"]),
    ("transport-keys-for-ems", STATUSES, [f"HLF fire: {ARRIVE}, {CARRY}"]),
    ("no-unused-keys", KEYS, [f"RTW emergency: {ARRIVE}, 10:00 9, {CARRY}"]),
    ("no-status-without-alarm", STATUSES, [f"RTW -: 0:00 1, 2:00 3, 9:00 4, {CARRY}"]),
    ("no-status-without-alarm", STATUSES, [f"RTW emergency: 0:00 1, 9:00 4, {CARRY}"]),
    ("call-request-before-speaking", ALL, [f"HLF fire: {ARRIVE}, 10:00 report=situation, {LEAVE}"]),
    ("call-request-before-speaking", ALL, [f"HLF fire: {ARRIVE}, 10:00 report=situation, {LEAVE}", LADDER]),
    ("answer-call-request", ALL, [f"HLF fire: {ARRIVE}, 10:00 5, {LEAVE}"]),
    ("call-request-on-changing-scene", KEYS, [f"LF fire: {ARRIVE}, 12:00 3, 18:00 4, {LEAVE}"]),
    ("call-request-for-first-report", KEYS, [f"HLF fire: {ARRIVE}, {LEAVE}", LADDER]),
    ("call-request-for-first-report", ALL, [f"HLF fire: {ARRIVE}, {LEAVE}", LADDER]),
    ("first-report", ALL, [f"HLF fire: {ARRIVE}, 10:00 5, 10:10 report=other, {LEAVE}", LADDER]),
    ("answer-call-request", ALL, [f"HLF fire: {ARRIVE}, 10:00 5, {LEAVE}", LADDER]),
    ("report-on-further-units", KEYS, [f"RTW emergency: {ARRIVE}, {CARRY}", LATE_DOCTOR]),
    ("report-on-further-units", ALL, [f"RTW emergency: {ARRIVE}, {CARRY}", LATE_DOCTOR]),
    (
        "departure-before-arrival",
        STATUSES,
        [f"HLF fire: {ARRIVE}, {LEAVE}, 200:00 alarm, 210:00 4, 240:00 2"],
    ),
    ("report-work-accident", ALL, [f"RTW emergency flags=workplace: {ARRIVE}, {CARRY}"]),
    ("patient-report-without-transport", ALL, [f"RTW emergency: {ARRIVE}, {LEAVE}"]),
    ("patient-report-without-transport", ALL, [f"RTW emergency flags=child: {ARRIVE}, {LEAVE}"]),
    (
        "patient-report-for-circumstances",
        ALL,
        [f"RTW emergency flags=stroke: {ARRIVE}, 12:00 vital=systolic=215, {CARRY}"],
    ),
    ("patient-report-for-vital-signs", ALL, [f"RTW emergency: {ARRIVE}, 12:00 vital=pulse=132, {CARRY}"]),
    ("switch-to-command-group", ALL, [f"HLF fire: {COMMAND}, 9:00 4, {REPORT}, {LEAVE}"]),
    ("command-group-needs-assignment", ALL, [f"HLF fire: {ARRIVE}, 10:00 talkgroup=TG-CA1, {LEAVE}"]),
    ("direct-group-needs-assignment", ALL, [f"HLF fire: {ARRIVE}, 10:00 talkgroup=DMO_NAT_1, {LEAVE}"]),
    ("switch-repeater-off", ALL, [f"HLF fire: {DMO}, 12:00 repeater=DMO_NORD_1, {LEAVE}"]),
    ("no-statuses-in-storm-mode", STATUSES, [f"LF storm: {ARRIVE}, 60:00 2"]),
    ("no-statuses-in-storm-mode", ALL, [f"LF storm: 0:00 2, 2:00 3, 9:00 4, {LEAVE}"]),
    ("available-by-radio-in-storm-mode", STATUSES, ["LF storm: 0:00 alarm, 200:00 2"]),
    ("fixed-station-announces-closing", KEYS, [f"{OPEN_STATION}, 172:00 6"]),
    ("fixed-station-signs-off", ALL, [f"{OPEN_STATION}, 170:00 5, 170:20 report=sign_off"]),
    ("announce-exercise", ALL, ["DLK exercise: 0:00 2, 20:30 4, 140:00 2"]),
    ("standby-needs-alarm", STATUSES, ["RTW standby: 0:00 2, 2:00 3, 9:00 4, 240:00 2"]),
    ("standby-reports-arrival", STATUSES, ["RTW standby: 0:00 alarm, 2:00 3, 240:00 2"]),
    ("no-statuses-under-command-post", STATUSES, [f"RTW standby: 0:00 1, 9:00 4, 15:00 3, 18:00 4, {CARRY}"]),
    ("no-assignment-statuses-on-drives", STATUSES, ["LF movement: 0:00 2, 5:00 3, 25:00 2"]),
    ("officer-calls-in", ALL, [f"Officer fire flags=reinforcement: {ARRIVE}, {LEAVE}"]),
    ("report-inability", ALL, ["LF fire: 0:00 alarm, 4:00 6, 200:00 2"]),
    ("announce-replacement", KEYS, [f"LF fire flags=replacement: {ARRIVE}, {LEAVE}"]),
    (
        "call-request-before-speaking",
        f"{KEYS},voice",
        [f"LF fire: {ARRIVE}, 10:00 report=situation, {LEAVE}"],
    ),
    (
        "confirm-hazard-warning",
        ALL,
        [f"LF fire flags=hazard: 0:00 alarm, 2:00 3, 4:00 call=hazard, 9:00 4, {LEAVE}"],
    ),
    ("take-emergency-call", ALL, [f"RTW emergency: {ARRIVE}, 12:00 emergency=on, {CARRY}"]),
]

# The last value of one band and the first of the next, from the table in 3.4.5.2.2.
BANDS = {
    "respiratory_rate": {"red": "10 25", "orange": "21 24", "normal": "11 20"},
    "spo2": {"red": "90", "orange": "91 93", "normal": "94 100"},
    "oxygen": {"red": "13", "orange": "4 12", "normal": "0 3"},
    "systolic": {"red": "90 210", "orange": "91 110 151 209", "normal": "111 150"},
    "pulse": {"red": "40 131", "orange": "41 50 101 130", "normal": "51 100"},
    "avpu": {"red": "P U", "orange": "V", "normal": "A"},
    "fast": {"orange": "positive", "normal": "negative"},
    "temperature": {"red": "35 39.5", "orange": "35.1 36 38.1 39.4", "normal": "36.1 38"},
    "glucose": {"red": "59 301", "orange": "60 79 121 300", "normal": "80 120"},
    "pain": {"red": "6", "orange": "1 5", "normal": "0"},
}


@pytest.mark.parametrize("records", [ALL, KEYS, STATUSES])
@pytest.mark.parametrize("name", LAWFUL)
def test_a_lawful_run_is_not_accused(name, records):
    assert BOOK.verdicts(LAWFUL[name], records) == []


@pytest.mark.parametrize(("rule", "records", "timelines"), SLIPS, ids=[slip[0] for slip in SLIPS])
def test_a_slip_gives_one_finding(rule, records, timelines):
    assert BOOK.verdicts(timelines, records) == [rule]


def test_an_unconfirmed_and_unrepeated_hazard_is_a_slip_of_both_sides():
    found = on_duties(BOOK.audit(f"RTW emergency flags=hazard: {ARRIVE}, {CARRY}"))
    assert sorted(breach["responsible"] for breach in found) == ["centre", "crew"]


def test_a_call_request_needs_no_letter():
    assert BOOK.verdicts([f"HLF fire: {ARRIVE}, 10:00 5, {LEAVE}"], KEYS) == []


def test_a_first_report_that_the_centre_invites_needs_no_call_request():
    assert BOOK.verdicts([f"HLF fire: {ARRIVE}, 10:00 J, {LEAVE}", LADDER], KEYS) == []


@pytest.mark.parametrize("records", [ALL, KEYS, STATUSES])
def test_an_export_without_missions_raises_no_doubt(records):
    findings = BOOK.audit(f"RTW - incident=1: {ARRIVE}, {CARRY}", records).findings
    assert set(findings["outcome"]) <= {"met"}


@pytest.mark.parametrize("name", BANDS)
def test_the_edges_of_the_vital_sign_bands(name):
    """Red is due alone, orange along with two other orange signs, and normal never."""
    others = [sign for sign in ("pain=3", "oxygen=6", "spo2=92") if not sign.startswith(name)][:2]
    companies = {"alone": "", "third": "".join(f"13:00 vital={sign}, " for sign in others)}
    due_in = {"red": ["alone", "third"], "orange": ["third"], "normal": []}
    values = [(band, value) for band, listed in BANDS[name].items() for value in listed.split()]
    timelines = [
        f"RTW emergency unit={value}/{company} incident={value}/{company}: "
        f"{ARRIVE}, 12:00 vital={name}={value}, {steps}{CARRY}"
        for _, value in values
        for company, steps in companies.items()
    ]
    expected = {f"{value}/{company}" for band, value in values for company in due_in[band]}
    assert {breach["unit"] for breach in on_duties(BOOK.audit(timelines))} == expected
