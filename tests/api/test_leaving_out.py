"""The options that leave something out, in each kind of body."""

import json

import pytest

from support.audits import LEAVING_OUT, UNTIDY, audit_of, log_of, report, run
from support.calls import events_of, problem, save, takeovers, upload

LOG = log_of(*UNTIDY)
BODIES = {
    "json": {"json": {"region": "harburg", "events": events_of(*UNTIDY), **LEAVING_OUT}},
    "form": {"files": {"file": ("log.csv", LOG)}, "data": {"region": "harburg", **LEAVING_OUT}},
    "query": {
        "content": LOG,
        "headers": {"Content-Type": "text/csv"},
        "params": {"region": "harburg", **LEAVING_OUT},
    },
}


@pytest.mark.parametrize("body", BODIES)
def test_periods_and_missions_are_left_out_as_on_the_command_line(client, body):
    answer = client.post("/v1/check", **BODIES[body]).raise_for_status().json()
    expected = json.loads(report(audit_of(*UNTIDY, **LEAVING_OUT), "json"))
    assert answer["input"]["left_out"] == {"test_alarm": 1, "ignored": 1, "excluded": 2}
    assert (answer["result"], answer["rules"]) == ("breaches", expected["rules"])


def test_a_file_has_its_own_zone_and_a_column_stays_unread(client):
    log = log_of(run("2025-03-03T08:00", "Wagen", "1", 95))
    options = {"file_timezones": '{"log.csv": "UTC"}', "ignore_columns": ["unit_type"]}
    answer = upload(client, "/v1/check", log, **options).raise_for_status().json()
    assert answer["input"]["first"] == "2025-03-03T09:00:00+01:00"
    assert {finding["unit_type"] for finding in answer["findings"]} == {None}


@pytest.mark.parametrize(
    ("field", "value"), [("exclude", "noon"), ("file_timezones", '{"other.csv": "UTC"}')]
)
def test_a_bad_option_is_named(client, field, value):
    assert problem(upload(client, "/v1/check", LOG, **{field: value}), 422)["field"] == field


def test_a_saved_finding_has_the_events_of_its_own_incident_with_the_withdrawn_key(client):
    audit = save(client, *UNTIDY, include_met="true", **LEAVING_OUT)
    assert client.get(audit).json()["options"].items() >= LEAVING_OUT.items()
    events = client.get(f"{audit}/findings/{takeovers(client, audit)[0]['id']}").json()["events"]
    assert len(events) == len(UNTIDY[0])
    assert [(e["value"], e["withdrawn"], e["corrects"]) for e in events[1:3]] == [
        ("8", True, None),
        ("3", False, 1),
    ]
