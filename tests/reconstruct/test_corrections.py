"""Which keys count as not pressed."""

import pytest
from msgspec.structs import replace

from funkaudit.checker import check
from funkaudit.checker.logs import Upload
from funkaudit.kb import load
from support.timelines import TAKEOVER, audit_of, breaches, doubts, groups, notes, outcomes

HINT = "core/wrong-key-corrected"


def withdrawn(steps, kind="RTW emergency", **options):
    return audit_of(f"{kind}: {steps}", **options).events.filter("withdrawn")["value"].to_list()


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("0:00 alarm, 0:30 4, 0:33 3", ["4"]),
        ("0:00 alarm, 0:30 3, 8:00 7, 8:15 4", ["7"]),
        ("0:00 alarm, 0:30 3, 8:00 7, 8:16 4", []),
        ("0:00 alarm, 0:30 3, 8:00 2, 8:03 4", ["2"]),
        ("0:00 alarm, 0:30 3, 8:00 8, 8:02 7, 8:05 4", ["8", "7"]),
        ("0:00 alarm, 0:30 3, 8:00 7, 8:02 4, 8:05 7", ["7"]),
        ("0:00 alarm, 0:30 3, 8:00 4, 12:00 8, 12:03 4", ["8"]),
        ("0:00 alarm, 0:30 3, 8:00 7, 8:10 set_status=4", ["7"]),
        ("0:00 alarm, 0:30 3, 8:00 4, 9:00 0, 9:03 5", ["0"]),
        ("0:00 alarm, 0:30 3, 8:00 4, 9:00 0, 9:03 J, 9:10 5", []),
        ("0:00 alarm, 0:30 3, 4:00 8, 4:02 5, 8:00 4", ["8"]),
        ("0:00 alarm, 0:30 3, 8:00 4, 20:00 7, 20:03 5, 40:00 1", []),
        ("0:00 alarm, 20:00 3, 20:02 4, 20:04 7", []),
        ("0:00 alarm, 20:00 4, 20:02 7, 20:04 8", []),
        ("0:00 alarm, 0:30 3, 0:35 3", []),
    ],
)
def test_a_key_is_withdrawn_if_the_run_is_more_usual_without_it(steps, expected):
    assert withdrawn(steps) == expected


def test_the_centre_s_request_allows_more_time():
    run = "0:00 alarm, 0:50 3, 8:00 4, 25:00 8, {}27:00 7"
    assert withdrawn(run.format("26:00 c, "), "KTW patient_transport", region="amberg") == ["8"]
    assert withdrawn(run.format(""), "KTW patient_transport", region="amberg") == []


def test_a_request_for_a_forgotten_status_withdraws_nothing():
    assert withdrawn("0:00 alarm, 0:50 3, 8:00 c, 8:20 4", region="amberg") == []


def test_the_window_is_a_parameter():
    assert withdrawn("0:00 alarm, 0:30 4, 0:55 3", parameters={"core/correction-window": 30}) == ["4"]


def test_a_withdrawn_key_gives_one_hint_and_no_breach():
    audit = audit_of("RTW emergency: 0:00 alarm, 0:30 3, 8:00 7, 8:03 4, 25:00 7, 40:00 8, 55:00 1, 65:00 2")
    assert audit.findings.select("rule", "rows").rows() == [(HINT, [3])]
    assert [note.rows for note in notes(audit, "keys_withdrawn")] == [(3,)]
    assert audit.events["meaning"][2] == "Status"


def test_a_withdrawn_key_satisfies_no_duty():
    audit = audit_of("RTW emergency: 0:00 alarm, 0:30 3, 8:00 8, 8:03 4, 25:00 7, 55:00 1, 65:00 2")
    assert breaches(audit) == breaches(
        audit_of("RTW emergency: 0:00 alarm, 0:30 3, 8:03 4, 25:00 7, 55:00 1")
    )
    assert breaches(audit)


def test_the_right_key_counts_from_the_first_press():
    audit = audit_of("RTW emergency: 0:00 alarm, 0:58 4, 1:04 3", include_met=True)
    (finding,) = audit.findings.filter(rule=TAKEOVER).to_dicts()
    assert (finding["outcome"], finding["rows"]) == ("met", [1, 2, 3])
    assert "58 s" in finding["message"]
    assert outcomes(audit_of("RTW emergency: 0:00 alarm, 1:01 4, 1:04 3")) == ["violated"]


def test_a_call_key_that_a_status_replaced_obliges_nobody():
    options = {"region": "amberg", "records": ["all"]}
    rule = "amberg/answer-call-request"
    assert doubts(audit_of("RTW emergency: 0:00 3, 8:00 5, 8:03 4", **options), rule) == [["unclear_key"]]
    assert outcomes(audit_of("RTW emergency: 0:00 3, 7:00 5, 8:03 4", **options), rule) == ["violated"]


def test_whole_minutes_cannot_show_a_correction_but_may_hide_one():
    lines = ["00,alarm,", "01,status,3", "09,status,7", "09,status,4", "20,status,7", "30,status,8"]
    log = "time,event,value,unit,unit_type\n" + "".join(f"2025-03-04 10:{line},A,RTW\n" for line in lines)
    audit = check(Upload("log.csv", log.encode()), region="harburg")
    assert not audit.events["withdrawn"].any()
    assert breaches(audit) == []


def test_a_region_without_sequences_goes_by_the_core_s():
    kb = load()
    plain = replace(kb, regions={"harburg": replace(kb.region("harburg"), sequences=())})
    assert withdrawn("0:00 alarm, 0:30 3, 8:00 7, 8:03 4", ontology=plain) == ["7"]


@pytest.mark.parametrize(
    "steps",
    [
        "0:00 alarm, 0:30 3, 8:00 7, 8:40 4, 25:00 7, 40:00 8, 55:00 1",
        "0:00 alarm, 0:30 3, 8:00 4, 25:00 7, 40:00 8, 55:00 2, 55:25 1, 65:00 2",
        "0:00 alarm, 0:55 2, 1:04 3, 8:00 4, 25:00 7, 40:00 8, 55:00 1",
    ],
)
def test_a_key_that_may_be_a_slip_stays_and_convicts_nobody(steps):
    assert withdrawn(steps) == []
    assert breaches(audit_of(f"RTW emergency: {steps}")) == []


def test_a_step_back_after_more_than_a_minute_is_no_correction():
    assert breaches(audit_of("RTW emergency: 0:00 alarm, 0:30 3, 8:00 7, 9:01 4, 25:00 7, 40:00 8, 55:00 1"))


def test_a_breach_stands_whichever_of_two_keys_was_meant():
    audit = audit_of("RTW emergency: 0:00 alarm, 0:30 3, 8:00 4, 25:00 7, 55:00 2, 55:04 1, 65:00 2")
    assert "harburg/destination-status" in breaches(audit)


def test_a_wrong_key_between_a_status_and_its_call_request_leaves_the_status():
    run = "0:00 alarm, 0:30 3, 8:00 4, 20:00 7, 30:00 8, 40:00 1, 40:06 7, 40:08 5, 40:20 H, 55:00 2"
    audit = audit_of(f"KTW patient_transport: {run}", region="amberg", records=["all"])
    assert "1" not in audit.events.filter("withdrawn")["value"]
    assert breaches(audit) == []


def test_a_table_shows_a_corrected_key_too():
    log = "Einsatznummer;Funkrufname;Typ;Alarm;Status 3;Status 4;Status 7;Status 8;Status 1\n1;A;RTW;"
    log += "04.03.2025 10:00:00;10:00:30;10:08:00;10:30:00;;10:30:03\n"
    audit = check(Upload("log.csv", log.encode()), region="harburg", until="2025-06-01")
    assert audit.events.filter("withdrawn")["value"].to_list() == ["7"]
    assert breaches(audit) == []


def test_a_key_that_was_taken_back_before_a_call_request_convicts_nobody():
    steps = "0:00 2, 10:00 6, 10:03 2, 10:10 5, 10:15 J, 10:20 report=other"
    assert breaches(audit_of(f"RTW -: {steps}", region="untermain", records=["all"])) == []


def test_a_correction_under_a_new_number_stays_in_its_run():
    timelines = (
        "HLF fire unit=a: 0:00 alarm, 6:35 2",
        "HLF fire unit=a incident=b: 6:38 4, 27:00 1, 38:00 2",
    )
    assert "alarm 4 1 2" in groups(audit_of(*timelines, region="cgdis"))


def test_no_key_corrects_one_from_before_the_alarm():
    timelines = (
        "RTW emergency unit=a: 0:00 alarm, 0:30 3, 8:00 4, 20:00 1",
        "RTW emergency unit=a incident=b: 20:01 alarm, 20:01 3, 20:08 1",
    )
    assert outcomes(audit_of(*timelines)) == ["met", "met"]


@pytest.mark.parametrize(
    ("region", "timeline"),
    [
        ("nordoberpfalz", "LF fire: 0:00 alarm, 1:14 8, 1:17 5, 1:29 J, 1:32 call=order, 2:24 3"),
        ("amberg", "RTW incubator flags=team_pickup: 0:00 alarm, 1:00 3, 18:00 6, 18:06 3, 40:00 4"),
    ],
)
def test_a_key_next_to_a_wrong_one_may_be_the_one_that_was_due(region, timeline):
    found = audit_of(
        timeline, region=region, records=["alarm", "status", "call_request"], until="2025-03-04 10:41"
    )
    assert not {"nordoberpfalz/contact-after-alarm", "amberg/second-3-for-team"} & {*breaches(found)}


@pytest.mark.parametrize(("after", "accused"), [("51:00 1, 70:00 2", False), ("110:00 2", True)])
def test_out_of_service_just_before_a_call_request_is_unclear_if_the_unit_carries_on(after, accused):
    run = f"KTW patient_transport: 0:00 alarm, 2:00 3, 15:00 4, 25:00 7, 40:00 8, 50:00 6, 50:03 5, 50:10 J, {after}"
    found = breaches(audit_of(run, region="amberg", records=["alarm", "status", "call_request"]))
    assert ("amberg/call-in-before-out-of-service" in found) == accused


def test_a_key_that_the_centre_objects_to_is_no_part_of_a_batch():
    assert withdrawn("1:00 3, 1:04 4, 1:30 c, 1:40 1", "RTW area_cover", region="amberg") == ["4"]


def test_a_radio_that_keeps_sending_is_read_to_the_end():
    steps = ", ".join(f"9:{second:02} {'78'[second % 2]}" for second in range(40))
    assert len(audit_of(f"RTW emergency: 0:00 alarm, 0:30 3, 8:00 4, {steps}").events) == 43


@pytest.mark.parametrize(("arrival", "outcome"), [("7:40", "unknown"), ("20:00", "violated")])
def test_an_unclear_key_that_ends_a_run_does_not_leave_its_rest_without_a_beginning(arrival, outcome):
    audit = audit_of(f"LF fire incident=: 0:00 alarm, 3:00 3, 7:00 2, {arrival} 4, 40:00 1, 50:00 2")
    assert outcomes(audit, "harburg/fire-accept-before-arrival") == [outcome]
