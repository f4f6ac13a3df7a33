import json
from hashlib import sha256

import pytest

from support.audits import TAKEOVER, log_of, run
from support.calls import APRIL, LATE, QUICK, decide, events_of, problem, save, takeovers, upload


@pytest.fixture
def audit(client):
    address = save(client, LATE, QUICK, APRIL)
    yield address
    client.delete(address)


def test_a_saved_audit_says_what_the_check_said(client, audit):
    log = log_of(LATE, QUICK, APRIL)
    checked, saved = upload(client, "/v1/check", log).json(), client.get(audit).json()
    findings = client.get(f"{audit}/findings", params={"limit": 1000}).json()["findings"]
    for said, kept in zip(checked.pop("findings"), findings, strict=True):
        assert said.items() <= kept.items()
    assert checked.items() <= saved.items()
    assert (saved["input_hash"], saved["options"]) == (sha256(log).hexdigest(), {"region": "harburg"})
    assert saved["ontology"] == client.get("/healthz").json()["ontology"]
    assert client.get("/v1/audits").json()["audits"][0]["id"] == saved["id"]


@pytest.mark.parametrize(
    ("filters", "units"),
    [
        ({}, ["RTW 1", "RTW 3"]),
        ({"unit": "RTW 3"}, ["RTW 3"]),
        ({"unit": ["RTW 1", "RTW 3"], "incident": "17"}, ["RTW 1"]),
        ({"outcome": "violated", "severity": "must", "responsible": "crew"}, ["RTW 1", "RTW 3"]),
        ({"responsible": "centre"}, []),
        ({"month": "2025-04"}, ["RTW 3"]),  # still March in UTC
        ({"since": "2025-04-01"}, ["RTW 3"]),
        ({"since": "2025-03-03T08:00:00", "before": "2025-04-01T00:30:00"}, ["RTW 1"]),
        ({"before": "2025-03-31T22:30:01Z"}, ["RTW 1", "RTW 3"]),
        ({"since": "0001-01-01T00:00:00+14:00", "before": "9999-12-31"}, ["RTW 1", "RTW 3"]),
        ({"text": "TAKEOVER 18"}, ["RTW 3"]),
        ({"text": ".*("}, []),
        ({"offset": 1, "limit": 1}, ["RTW 3"]),
        ({"offset": 9}, []),
    ],
)
def test_findings_are_filtered_and_paged(client, audit, filters, units):
    assert [finding["unit"] for finding in takeovers(client, audit, **filters)] == units


@pytest.mark.parametrize(
    "filters", [{"month": "March"}, {"limit": 5000}, {"since": "soon"}, {"unti": "RTW 1"}]
)
def test_a_bad_filter_is_named(client, audit, filters):
    assert problem(client.get(f"{audit}/findings", params=filters), 422)["field"] in filters


def test_a_finding_comes_with_its_incident_and_its_rule(client, audit):
    finding = takeovers(client, audit)[0]
    detail = client.get(f"{audit}/findings/{finding['id']}").json()
    assert (detail["finding"], detail["explanation"]["rule"]["id"]) == (finding, TAKEOVER)
    # Reading the examples for their wrong keys would take most of the time of saving.
    assert {len(example["withdrawn"]) for example in detail["explanation"]["examples"]} == {0}
    assert {event["unit"] for event in detail["events"]} == {"RTW 1", "RTW 2"}
    assert detail["events_total"] == len(detail["events"]) == len(LATE + QUICK)
    assert [event["row"] for event in detail["events"] if event["id"] in finding["evidence"]] == finding[
        "rows"
    ]
    problem(client.get(f"{audit}/findings/none"), 404)


@pytest.mark.parametrize("incident", ["", "17"], ids=["no number", "a number used again"])
def test_another_incident_stays_out_of_the_timeline(client, incident):
    runs = [run(f"2025-05-{day}T08:00:00", f"RTW {day}", incident, 95) for day in (10, 20)]
    audit = save(client, *runs)
    detail = client.get(f"{audit}/findings/{takeovers(client, audit)[0]['id']}").json()
    assert [event["unit"] for event in detail["events"]] == ["RTW 10"] * len(runs[0])


def test_a_huge_incident_is_cut_but_keeps_the_findings_run(client):
    audit = save(client, LATE, *(run("2025-03-03T08:00:05", f"KTW {n}", "17", 20, "KTW") for n in range(300)))
    detail = client.get(f"{audit}/findings/{takeovers(client, audit, unit='RTW 1')[0]['id']}").json()
    assert (len(detail["events"]), detail["events_total"]) == (2000, 301 * len(LATE))
    assert sum(event["unit"] == "RTW 1" for event in detail["events"]) == len(LATE)


def test_the_latest_decision_counts_and_the_history_stays(client, audit):
    finding, other = takeovers(client, audit)
    assert decide(client, audit, finding, "confirmed", reason="eindeutig").status_code == 201
    decide(client, audit, finding, name="Leitung")
    history = client.get(f"{audit}/findings/{finding['id']}").json()["decisions"]
    assert [(d["decision"], d["name"]) for d in history] == [("confirmed", "QM"), ("dismissed", "Leitung")]
    (dismissed,) = takeovers(client, audit, decision="dismissed")
    assert (dismissed["id"], dismissed["decided_by"]) == (finding["id"], "Leitung")
    assert takeovers(client, audit, decision="undecided") == [other]
    review = client.get(audit).json()["review"]
    assert (review["confirmed"], review["dismissed"]) == (0, 1)


@pytest.mark.parametrize(
    "change", [{"decision": "maybe"}, {"name": " "}, {"reason": ""}, {"name": "x" * 201}]
)
def test_a_decision_needs_a_name_and_a_reason(client, audit, change):
    assert problem(decide(client, audit, takeovers(client, audit)[0], **change), 422)["field"] in change


def test_decisions_carry_over_to_the_same_log_once(client, audit):
    finding = takeovers(client, audit)[0]
    decide(client, audit, finding)
    again = [
        save(client, LATE, QUICK, APRIL, name="copy.csv", lang="de", include_met="true") for _ in range(2)
    ]
    client.delete(audit)
    for address in again:
        assert len(client.get(f"{address}/findings/{finding['id']}").json()["decisions"]) == 1
        client.delete(address)
    assert takeovers(client, save(client, LATE, QUICK))[0]["decision"] is None


def test_a_decision_does_not_carry_over_to_another_outcome(client):
    untyped = run("2025-06-02T08:00:00", "Wagen", "30", 95, unit_type="")
    first = save(client, untyped)
    (unknown,) = takeovers(client, first, outcome="unknown")
    decide(client, first, unknown)
    (violated,) = takeovers(client, save(client, untyped, unit_type="RTW"), outcome="violated")
    assert violated["decision"] is None


def test_the_same_events_are_the_same_log_however_they_are_spelled(client):
    def saved(events, **layout):
        body = json.dumps({"region": "harburg", "events": events}, **layout)
        return client.post("/v1/audits", content=body, headers={"content-type": "application/json"}).json()

    first, again = saved(events_of(APRIL)), saved(events_of(APRIL), indent=2, sort_keys=True)
    assert first["input_hash"] == again["input_hash"] != saved(events_of(QUICK))["input_hash"]


def test_statistics_and_reports_include_the_review(client, audit):
    decide(client, audit, takeovers(client, audit)[0])
    rules = client.get(f"{audit}/statistics").json()["rules"]
    (tally,) = (figures["tally"] for figures in rules if figures["rule"] == TAKEOVER)
    assert (tally["met"], tally["violated"], tally["dismissed"]) == (1, 2, 1)
    assert "Funkloch" in client.get(f"{audit}/report").text
    hidden = client.get(f"{audit}/report", params={"pseudonymise": True}).text
    assert "RTW 1" not in hidden and "Funkloch" not in hidden


def test_every_format_can_be_downloaded(client, audit):
    operation = client.get("/openapi.json").json()["paths"]["/v1/audits/{audit_id}/report"]["get"]
    (formats,) = (p["schema"]["enum"] for p in operation["parameters"] if p["name"] == "format")
    for report_format in formats:
        answer = client.get(f"{audit}/report", params={"format": report_format}).raise_for_status()
        assert answer.content and answer.headers["content-disposition"].startswith("attachment")


def test_a_deleted_audit_is_gone(client, audit):
    finding = takeovers(client, audit)[0]
    assert client.delete(audit).status_code == 204
    for part in ("", "/findings", f"/findings/{finding['id']}", "/statistics", "/report"):
        problem(client.get(audit + part), 404)
    problem(decide(client, audit, finding), 404)
    problem(client.delete(audit), 404)
