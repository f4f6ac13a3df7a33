"""Where the data is suspected before the crew."""

import pytest

from funkaudit.checker import check
from funkaudit.checker.logs import Upload
from funkaudit.kb import InputError
from support.timelines import audit_of, breaches, doubts, notes, outcomes

BEFORE = "RTW emergency incident=a: 0:00 alarm, 2:00 3, 9:00 4, 20:00 7, 30:00 8, 40:00 1, 50:00 2"
AFTER = "RTW emergency incident=z: 300:00 alarm, 300:30 3"
SILENT = ("RTW emergency incident=b: 100:00 alarm", "RTW emergency incident=c: 130:00 alarm")


def test_silence_of_all_units_after_several_alarms_is_an_outage():
    audit = audit_of(BEFORE, *SILENT, AFTER)
    assert outcomes(audit) == ["violated", "unknown", "unknown", "met"]
    assert doubts(audit) == [["outage"]] * 2
    (note,) = notes(audit, "outage")
    assert note.rows == (8, 9)
    assert "2025-03-04T10:50:00..2025-03-04T15:00:29" in note.message


@pytest.mark.parametrize(
    "others",
    [
        (),
        ("RTW emergency incident=c: 130:00 alarm, 136:00 3",),
        ("RTW emergency incident=b: 100:00 alarm",),
        (SILENT[1], "KTW -: 110:00 6, 140:00 2"),
    ],
    ids=["alone", "the next unit answers", "one incident", "another unit is heard"],
)
def test_a_silent_crew_on_a_working_network_is_a_breach(others):
    audit = audit_of(BEFORE, SILENT[0], *others, AFTER)
    assert outcomes(audit)[1] == "violated"
    assert not notes(audit, "outage")


def test_a_status_lost_in_an_outage_accuses_nobody():
    caught = "RTW emergency incident=d: 80:00 alarm, 80:30 3, 290:00 7, 295:00 8, 299:00 1"
    assert breaches(audit_of(caught, *SILENT, AFTER)) == []
    assert breaches(audit_of(caught, AFTER))


def test_an_alarm_booked_before_another_whole_run_convicts_nobody():
    planned = "KTW patient_transport unit=A: 0:00 alarm, 900:00 3, 910:00 4"
    between = "KTW patient_transport unit=A incident=2: 60:00 alarm, 62:00 3, 70:00 1"
    assert outcomes(audit := audit_of(planned, between)) == ["unknown", "violated"]
    assert [note.rows for note in notes(audit, "booked_ahead")] == [(1,)]
    assert outcomes(audit_of(planned)) == ["violated"]


@pytest.mark.parametrize(
    ("arrival", "booked"),
    [
        ("0:00 4", True),
        ("0:05 3, 0:20 4", True),
        ("1:30 set_status=4", True),
        ("0:21 4", False),
        ("1:30 4", False),
    ],
)
def test_an_alarm_booked_on_arrival_convicts_nobody(arrival, booked):
    audit = audit_of(f"HLF fire: 0:00 alarm, {arrival}, 40:00 1")
    assert len(notes(audit, "booked_at_arrival")) == booked
    assert not (booked and breaches(audit))


def test_what_follows_such_an_arrival_is_still_owed():
    audit = audit_of("RTW emergency: 0:00 alarm, 0:00 4, 20:00 7, 40:00 1")
    assert breaches(audit) == breaches(
        audit_of("RTW emergency: 0:00 alarm, 0:30 3, 5:00 4, 20:00 7, 40:00 1")
    )
    assert breaches(audit)


def two_files(hours_behind):
    starts = ((6, 5), (9, 40), (13, 15), (17, 50))
    alarms = "".join(f"A,RTW,2025-07-01 {hour:02}:{minute:02}:03\n" for hour, minute in starts)
    statuses = "".join(f"2025-07-01 {hour - hours_behind:02}:{minute:02}:41,A,3\n" for hour, minute in starts)
    return [
        Upload("alarms.csv", f"unit,unit_type,alarm\n{alarms}".encode()),
        Upload("statuses.csv", f"time,unit,status\n{statuses}".encode()),
    ]


def test_files_that_are_whole_hours_apart_convict_nobody():
    audit = check(two_files(2), region="harburg")
    assert breaches(audit) == []
    (note,) = notes(audit, "clock_offset")
    assert (note.file, note.partial, "-2 h" in note.message) == ("alarms.csv", True, True)
    assert not notes(check(two_files(0), region="harburg"), "clock_offset")


def test_an_option_or_a_mapping_gives_one_file_its_own_zone():
    mapping = Upload("m.toml", b'[options]\nfile_timezones = { "stat*" = "UTC", "other.csv" = "UTC" }')
    for options in ({"file_timezones": {"statuses.csv": "UTC"}}, {"mapping": mapping}):
        assert outcomes(check(two_files(2), region="harburg", **options)) == ["met"] * 4
    with pytest.raises(InputError, match=r"No log is called 'other\.csv'"):
        check(two_files(2), region="harburg", file_timezones={"other.csv": "UTC"})


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("5:00 area=out, 9:00 5", "unknown"),
        ("5:00 talkgroup=ILS_R_AG, 9:00 5", "unknown"),
        ("5:00 area=out, 8:00 area=in, 9:00 5", "violated"),
        ("5:00 talkgroup=ILS_R_AG, 8:00 talkgroup=ILS_AM_AG, 9:00 5", "violated"),
        ("5:00 area=out, 8:00 2, 9:00 5", "violated"),
        ("9:00 5, 90:00 area=out", "violated"),
    ],
)
def test_a_call_request_in_another_area_is_not_the_home_centre_s_to_answer(steps, expected):
    audit = audit_of(f"RTW emergency: 0:00 alarm, 0:30 3, {steps}", region="amberg", records=["all"])
    assert outcomes(audit, "amberg/answer-call-request") == [expected]


def test_statuses_are_owed_in_another_area_too():
    audit = audit_of("RTW emergency: 0:00 alarm, 0:30 3, 5:00 area=out, 20:00 7", records=["all"])
    assert "harburg/ems-arrival-status" in breaches(audit)


def test_a_unit_of_unknown_type_meets_no_rule_for_certain_types():
    assert outcomes(audit_of("- emergency: 0:00 alarm, 0:30 3")) == []
    assert doubts(audit_of("- emergency: 0:00 alarm, 2:30 3")) == [["unit_type"]]


def test_an_alarm_booked_ahead_convicts_nobody_if_its_run_is_called_off():
    audit = audit_of(
        "RTW emergency unit=a: 0:00 alarm, 70:00 set_status=1",
        "RTW emergency unit=a incident=b: 10:00 alarm, 10:30 3, 18:00 4, 40:00 1, 50:00 2",
    )
    assert (breaches(audit), len(notes(audit, "booked_ahead"))) == ([], 1)


def test_a_midnight_that_fits_its_run_convicts_nobody_where_it_is_also_the_export_s_filler():
    rows = ("1;A;RTW;04.03.2025;23:59;00:00;00:07;00:30", "2;B;RTW;05.03.2025;14:00;00:00;14:08;14:30")
    log = "\n".join(["Einsatznummer;Funkrufname;Typ;Datum;Alarm;S3;S4;S1", *rows])
    audit = check(Upload("log.csv", log.encode()), region="harburg")
    assert (outcomes(audit), doubts(audit)) == (["unknown", "violated"], [["midnight"]])


def test_a_status_that_an_outage_may_have_swallowed_is_not_missed_afterwards():
    silent = [f"RTW emergency unit=s{n} incident=s{n}: {30 + n}:00 alarm" for n in range(3)]
    jobs = (
        "RTW emergency unit=a incident=a: 0:00 alarm, 0:30 3, 8:00 4, 25:00 7",
        "RTW emergency unit=a incident=b: 90:00 alarm, 90:30 3, 98:00 4, 120:00 7, 130:00 8, 140:00 1",
    )
    assert breaches(audit_of(*jobs)) == ["harburg/destination-before-next-job"]
    assert breaches(audit_of(*jobs, *silent)) == []


KEYS = ["alarm", "status", "call_request", "instruction"]


@pytest.mark.parametrize(("letter", "outcome"), [("E", "unknown"), ("J", "violated")])
def test_a_letter_that_the_region_does_not_define_may_stand_a_unit_down(letter, outcome):
    assert outcomes(audit_of(f"RTW emergency: 0:00 alarm, 0:30 {letter}", records=KEYS)) == [outcome]


@pytest.mark.parametrize(("keys", "withdrawn"), [("7, 9:00 c, 9:30 4", 1), ("4, 9:00 c, 9:30 7", 0)])
def test_such_a_letter_asks_for_a_correction_if_the_crew_then_goes_back(keys, withdrawn):
    audit = audit_of(f"RTW emergency: 0:00 alarm, 0:30 3, 8:00 {keys}", records=KEYS)
    assert (audit.overview.input.withdrawn, breaches(audit)) == (withdrawn, [])


@pytest.mark.parametrize(("closing", "found"), [("1", ["harburg/destination-status"]), ("set_status=1", [])])
def test_a_status_that_the_centre_set_leaves_the_later_ones_owed(closing, found):
    run = f"RTW emergency: 0:00 alarm, 0:30 3, 8:00 4, 22:00 set_status=7, 60:00 {closing}"
    assert breaches(audit_of(run)) == found


@pytest.mark.parametrize(("mission", "outcome"), [("minor", "unknown"), ("fire", "violated")])
def test_a_mission_that_is_raised_in_mid_run_does_not_bind_what_came_before(mission, outcome):
    begun = f"LF {mission} unit=a incident=1: 0:00 alarm, 3:00 5, 3:07 J, 5:00 3, 5:25 5, 5:31 J"
    raised = "LF fire unit=a incident=1: 7:00 alarm, 12:00 4, 50:00 1, 60:00 2"
    audit = audit_of(begun, raised, region="nordoberpfalz", records=KEYS)
    assert outcomes(audit, "nordoberpfalz/urgent-request-when-time-critical") == [outcome]
