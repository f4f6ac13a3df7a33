import gzip
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from funkaudit.api.store import AuditStore
from funkaudit.api.store.samples import Samples
from funkaudit.checker.sampling.draw import draw
from funkaudit.checker.sampling.incident import Incident
from funkaudit.checker.sampling.judging import judge
from funkaudit.checker.sampling.prompts import prompts_for
from support.audits import TAKEOVER
from support.calls import decide
from support.cases import EXPORT, FINAL, FIRST, PUMP, exchange, heard
from support.simulation import knowledge

SPEECH = ["voice", "call_request", "instruction"]
REMARK = "Frau Geheim ruft an"


@pytest.fixture
def audit(client):
    saved = client.post("/v1/audits", data={"region": "harburg"}, files={"file": ("log.csv", EXPORT)})
    yield saved.raise_for_status().headers["Location"]
    client.delete(saved.headers["Location"])


def sampled(client, audit, **request):
    """The sample's address, and that of each incident's case."""
    answer = client.post(f"{audit}/samples", json={"size": 10, "seed": 1} | request)
    assert answer.status_code == 201, answer.text
    sample = answer.headers["Location"]
    return sample, {case["incident"]: f"{sample}/cases/{case['id']}" for case in answer.json()["cases"]}


def enter(client, case, events=(), records=SPEECH, **more):
    facts = {"name": "A. Hörer", "events": list(events), "records": records}
    return client.post(f"{case}/facts", json=facts | more)


def outcomes(answer):
    return {finding["rule"]: finding["outcome"] for finding in answer.raise_for_status().json()["findings"]}


def test_a_later_entry_corrects_an_earlier_one_and_the_audit_stays_as_it_was(client, audit):
    before = [client.get(f"{audit}{part}").json() for part in ("", "/findings", "/statistics")]
    sample, cases = sampled(client, audit)
    situation = exchange("10:16", "situation")
    assert outcomes(enter(client, cases["17"], situation))[FINAL] == "violated"
    corrected = enter(client, cases["17"], situation + exchange("10:39", "final"), name="B. Zweite")
    assert outcomes(corrected)[FINAL] == "met"
    case = client.get(cases["17"]).json()
    assert [(entry["name"], len(entry["events"])) for entry in case["entries"]] == [
        ("A. Hörer", 3),
        ("B. Zweite", 6),
    ]
    assert case["findings"] == corrected.json()["findings"]
    assert [event["row"] for event in case["timeline"]] == [2, 3, 4, 5, 6] and 0 < len(case["prompts"]) <= 8

    enter(client, cases["18"], situation)
    results = client.get(sample).json()
    final = next(rule for rule in results["rules"] if rule["rule"] == FINAL)
    assert (final["met"], final["judged"], final["added"]) == (1, 2, True)
    assert final["low"] < 0.5 < final["high"]
    assert results["open"] == [cases["19"].rpartition("/")[2]] and results["population"] == 3
    reach = client.get(f"{audit}/samples").json()["reach"]
    duties = [rule for rule in before[0]["rules"] if rule["severity"] != "hint"]
    assert reach["log"] == sum(rule["checkable"] for rule in duties) and reach["added"] >= 2
    assert reach["log"] + reach["added"] + len(reach["remaining"]) == len(duties)
    assert [client.get(f"{audit}{part}").json() for part in ("", "/findings", "/statistics")] == before


def test_an_entry_adds_to_the_earlier_ones_unless_it_replaces_them(client, audit):
    sample, cases = sampled(client, audit)
    enter(client, cases["17"], exchange("10:16", "situation"))
    added = outcomes(enter(client, cases["17"], exchange("10:39", "final"), name="B. Zweite"))
    assert added[FIRST] == added[FINAL] == "met"
    assert client.get(sample).json()["auditors"] == ["A. Hörer", "B. Zweite"]
    assert outcomes(enter(client, cases["17"], exchange("10:39", "final")))[FIRST] == "violated"  # sent again
    unsure = enter(client, cases["17"], records=[], cannot_tell=["report=situation"])
    assert outcomes(unsure)[FIRST] == "unknown" and len(unsure.json()["entries"][-1]["events"]) == 3
    assert outcomes(enter(client, cases["17"], replaces=True))[FINAL] == "violated"
    many = [{"unit": PUMP, "flags": "hazard", "text": str(number)} for number in range(501)]
    assert [enter(client, cases["17"], part).status_code for part in (many[1:], many[:1])] == [201, 422]


def test_an_unknown_raises_its_question_or_says_that_no_fact_answers_it(client, audit):
    _, cases = sampled(client, audit)
    switch = heard("10:20:00", "talkgroup", "F_WL_3")
    [asked] = enter(client, cases["17"], [switch], ["talkgroup"]).json()["follow_ups"]
    assert any(choice["event"] == "assign_talkgroup" and choice["outside"] for choice in asked["choices"])
    denied = enter(client, cases["17"], records=[], ruled_out=[asked["rules_out"]])
    assert outcomes(denied)[asked["rules"][0]] == "violated" and denied.json()["follow_ups"] == [asked]

    table = "Einsatz;Funkrufname;Typ;Datum;Alarm;Status 3;Status 4\n1;RTW 1;RTW;05.03.2025;08:00:07;08:09:40;08:08:10"
    saved = client.post("/v1/audits", data={"region": "harburg"}, files={"file": ("table.csv", table)})
    findings = saved.headers["Location"] + "/findings"
    finding = client.get(findings, params={"outcome": "unknown"}).json()["findings"][0]
    assert "contradict" in client.get(f"{findings}/{finding['id']}/case").json()["beyond_facts"][0]
    client.delete(saved.headers["Location"])


def test_a_hand_picked_case_gets_its_new_verdict_and_counts_in_no_sample(client, audit):
    sample, _ = sampled(client, audit)
    [finding] = client.get(f"{audit}/findings", params={"rule": TAKEOVER}).json()["findings"]
    picked = f"{audit}/findings/{finding['id']}"
    assert enter(client, picked).json()["finding"]["outcome"] == "violated"
    assert enter(client, picked, exchange("08:00", "delay", "RTW 1"), []).json()["finding"] is None
    assert len(client.get(f"{picked}/case").json()["entries"]) == 2
    checks = client.get(f"{audit}/samples").json()
    assert [(case["before"], case["after"]) for case in checks["picked"]] == [("violated", None)]
    assert checks["reach"]["added"] == 0 and client.get(sample).json()["rules"] == []


def test_bad_input_gets_a_clear_error_and_stores_nothing(client, audit):
    sample, cases = sampled(client, audit)
    good = heard("10:16:20", "report", "situation")
    for field, more in (
        ("events", {"events": [good, heard("13:00:00", "report", "final")]}),
        ("events", {"events": [good] * 501}),
        ("events", {"events": [good | {"text": "x" * 1001}]}),
        ("records", {"records": ["smoke"]}),
        ("records", {"cannot_tell": ["report=final"]}),
        ("cannot_tell", {"cannot_tell": ["weather"]}),
        ("ruled_out", {"ruled_out": ["booked_ahead"]}),
        ("name", {"name": " "}),
    ):
        answer = enter(client, cases["17"], **more)
        assert (answer.status_code, answer.json()["field"]) == (422, field), answer.text
    for request in ({"size": 0}, {"size": 1, "seed": -1}, {"size": 1, "station": "Nord"}):
        assert client.post(f"{audit}/samples", json=request).status_code == 422
    for address in (f"{sample}/cases/4", f"{audit}/samples/none/cases/1", f"{audit}/findings/none"):
        assert enter(client, address).status_code == 404
    [only] = client.get(f"{audit}/samples").json()["samples"]
    assert len(only["open"]) == 3


def test_facts_cannot_be_changed_and_go_with_their_audit(client, server, audit):
    sample, cases = sampled(client, audit)
    enter(
        client, cases["17"], [heard("10:16:20", "report", "situation") | {"text": REMARK}]
    ).raise_for_status()
    path = server.data / "audits.sqlite"
    with closing(sqlite3.connect(path)) as db:
        for statement in ("UPDATE facts SET entry = ''", "DELETE FROM facts"):
            with pytest.raises(sqlite3.IntegrityError, match="append-only"):
                db.execute(statement)
    client.delete(audit).raise_for_status()
    assert client.get(sample).status_code == 404 and REMARK.encode() not in path.read_bytes()


def test_reports_have_a_section_for_the_sample_and_pseudonymised_ones_no_names(client, audit):
    def report(kind, **params):
        return client.get(f"{audit}/report", params={"format": kind, **params}).raise_for_status()

    assert "Spot checks" not in report("html").text
    _, cases = sampled(client, audit, seed=4711)
    enter(client, cases["17"], [row | {"text": REMARK} for row in exchange("10:16", "situation")])
    for kind in ("html", "text"):
        said = " ".join(report(kind).text.split())
        assert "seed 4711" in said and "Still open: 2" in said and "A. Hörer" in said and "0 / 1" in said
    sampled(client, audit, mission="fire")
    assert "Einsatzart „Brandeinsatz“" in report("html", lang="de").text
    assert {FINAL, FIRST} <= {
        rule["rule"] for rule in report("json").json()["samples"]["samples"][0]["rules"]
    }
    for kind in ("html", "text", "json"):
        hidden = report(kind, pseudonymise=True).text
        assert "4711" in hidden and not any(word in hidden for word in ("Hörer", PUMP, REMARK, "log.csv"))


@pytest.mark.parametrize("saved", sorted(Path(__file__).with_name("stores").iterdir()), ids=lambda p: p.name)
def test_an_audit_of_an_earlier_release_can_be_sampled(tmp_path, saved):
    content = saved.read_bytes()
    (tmp_path / "audits.sqlite").write_bytes(gzip.decompress(content) if saved.suffix == ".gz" else content)
    store = AuditStore(tmp_path)
    log = Samples(store, store.entries(0, 99)[1][-1].id).log(knowledge())
    [case] = draw(log.events, 1, 1, None, None).cases
    incident = Incident(knowledge(), log, case.incident_id)
    asked = {channel for prompt in prompts_for(incident, "en") for channel in prompt.channels}
    assert "voice" in asked.union(log.overview.input.records) and judge(incident, (), ["voice"])["en"]


def test_a_breach_that_the_review_dismissed_is_none_in_the_sample(client, audit):
    sample, cases = sampled(client, audit)
    enter(client, cases["19"]).raise_for_status()

    def breached():
        return {
            finding["rule"] for case in client.get(sample).json()["cases"] for finding in case["breaches"]
        }

    assert TAKEOVER in breached()
    [finding] = client.get(f"{audit}/findings", params={"rule": TAKEOVER}).json()["findings"]
    decide(client, audit, finding, "dismissed")
    assert TAKEOVER not in breached()
