from pathlib import Path

import pytest

from funkaudit.checker.rulebook import list_rules
from funkaudit.kb import load
from funkaudit.kb.sparql import named_queries
from support.audits import TAKEOVER, run
from support.calls import APRIL, LATE, QUICK, decide, save, select, takeovers

KB = load()
UNTYPED = run("2025-04-02T10:00:00", "Wagen", "19", 95, unit_type="")
RUNNING = run("2025-04-03T10:00:00", "RTW 5", "20", 95)[:1]


@pytest.fixture(scope="module")
def audit(server):
    address = save(server.client, LATE, QUICK, APRIL, UNTYPED, RUNNING, until="2025-04-03T10:00:20")
    decide(server.client, address, takeovers(server.client, address, unit="RTW 3")[0])
    return address


@pytest.fixture
def ask(client, audit):
    def rows(name, *columns, lang="en"):
        (named,) = (q for q in client.get("/v1/queries", params={"lang": lang}).json() if q["name"] == name)
        found = select(client, named["query"])
        assert all(("audit" in row) == named["needs_audit"] for row in found)
        own = [row for row in found if "audit" not in row or audit.rpartition("/")[2] in row["audit"]]
        return [tuple(row.get(column) for column in columns) for row in own]

    return rows


@pytest.fixture
def standing(client, audit):
    filters = {"outcome": "violated", "severity": ["must", "should"], "decision": "undecided"}
    return client.get(f"{audit}/findings", params=filters).json()["findings"]


def test_each_query_has_a_test_of_its_name():
    assert len(named_queries()) >= 12
    tests = "".join(path.read_text(encoding="utf-8") for path in Path(__file__).parents[1].rglob("test_*.py"))
    assert [name for name in named_queries() if f"def test_{name.replace('-', '_')}(" not in tests] == []


def test_breaches(ask):
    rows = ask("breaches", "rule", "unit", "section", "responsible", "decision")
    assert [row[1:] for row in rows if row[0] == TAKEOVER] == [
        ("RTW 1", "II.4.2", "crew", None),
        ("RTW 3", "II.4.2", "crew", "dismissed"),
    ]


def test_breaches_by_unit(ask, standing):
    units = [finding["unit"] for finding in standing if finding["responsible"] == "crew"]
    assert dict(ask("breaches-by-unit", "unit", "breaches")) == {
        unit: str(units.count(unit)) for unit in units
    }


def test_breaches_by_month(ask, standing):
    keys = [(finding["time"][:7], finding["responsible"]) for finding in standing]
    assert set(ask("breaches-by-month", "month", "responsible", "breaches")) == {
        (*k, str(keys.count(k))) for k in keys
    }


def test_breaches_by_hour(ask, standing):
    hours = [str(int(finding["time"][11:13])) for finding in standing]
    assert dict(ask("breaches-by-hour", "hour", "breaches")) == {
        hour: str(hours.count(hour)) for hour in hours
    }


def test_compliance_by_rule(ask):
    assert (TAKEOVER, "1", "2", "33.3") in ask("compliance-by-rule", "rule", "met", "violated", "percent")


def test_not_checkable(ask, client, audit):
    expected = {
        rule["id"]: set(rule["missing"])
        for rule in client.get(audit).json()["rules"]
        if not rule["checkable"]
    }
    assert {
        rule: set(missing.split(", ")) for rule, missing in ask("not-checkable", "rule", "missing")
    } == expected


def test_missing_facts(ask):
    assert int(dict(ask("missing-facts", "missing", "findings"))["unit_type"]) >= 1


def test_open_duties(ask):
    assert ("2025-04-03T10:01:00+02:00", "RTW 5", TAKEOVER) in ask("open-duties", "due", "unit", "rule")


def test_review_decisions(ask):
    assert ask("review-decisions", "decision", "name", "reason", "unit") == [
        ("dismissed", "QM", "Funkloch", "RTW 3")
    ]


def test_slowest_turnouts(ask):
    assert ask("slowest-turnouts", "unit", "turnout")[:2] == [("RTW 3", "PT2M"), ("RTW 1", "PT1M35S")]


def test_key_meanings(ask):
    expected = {
        (signal.value, region.id, signal.radio, signal.label.de)
        for region in KB.regions.values()
        for signal in region.signals
        if signal.event == "status"
    }
    assert set(ask("key-meanings", "key", "region", "radio", "meaning", lang="de")) == expected


def test_rules_for_unit_type(ask):
    bound = [(rule.id,) for rule in list_rules(KB, unit_type="RTW") if rule.binds == "inside"]
    assert ask("rules-for-unit-type", "rule") == sorted(bound)


def test_deadlines(ask):
    rows = ask("deadlines", "rule", "seconds", "parameter")
    assert (TAKEOVER, "60", None) in rows
    assert all(
        KB.parameters[parameter].seconds == int(seconds) for _, seconds, parameter in rows if parameter
    )


def test_unobservable_duties(ask):
    expected = {
        (region.id, clause.section, duty.reason.en)
        for region in KB.regions.values()
        for clause in region.clauses
        for duty in clause.duties
        if duty.reason
    }
    assert set(ask("unobservable-duties", "region", "section", "reason")) == expected


def test_talkgroup_assignment(ask):
    expected = {
        (region.id, KB.labels[role].en)
        for region in KB.regions.values()
        for group in region.talkgroups
        for role in group.assigned_by
    }
    assert set(ask("talkgroup-assignment", "region", "role")) == expected
