from typing import get_args

import msgspec
import pytest

from funkaudit.checker import check_events
from funkaudit.checker.say.pseudonyms import pseudonymise
from funkaudit.checker.say.statistics import statistics
from funkaudit.kb.model import Language
from support.audits import TAKEOVER, audit_of, decided, run

SECRETS = ("Nordwache", "Südwache", "77001", "77002", "Meier", "geheim", "Prüfer", "Funkloch", "pulse=173")


def everything(audit):
    tables = (table.write_json() for table in (audit.findings, audit.events, audit.verdicts))
    return "".join((msgspec.json.encode(audit.overview).decode(), *tables, str(audit.events.schema)))


def telling(lang="en"):
    first = run("2025-03-03 08:00", "Nordwache RTW 1", "77001", 90, unit_type="", text="Frau Meier")
    second = run("2025-03-03 09:00", "Südwache RTW 2", "77002", 80)
    extra = [
        (first[2][0], first[2][1], "vital", "pulse=173", *first[2][4:]),
        (first[2][0], first[2][1], "talkgroup", "Südwache RTW 2", *first[2][4:]),
        (first[2][0], first[2][1], "Meier's", "", *first[2][4:]),
    ]
    return decided(audit_of(first, second, extra, name="geheim.csv", lang=lang), "77002", "dismissed")


@pytest.mark.parametrize("lang", get_args(Language))
def test_nothing_that_tells_is_left(lang):
    audit = telling(lang)
    assert all(secret in everything(audit) for secret in SECRETS)
    assert [secret for secret in SECRETS if secret in everything(pseudonymise(audit))] == []


def test_findings_and_events_agree_and_figures_stay():
    audit = telling()
    hidden = pseudonymise(audit)
    triggers = hidden.events[hidden.findings["event"]]
    assert triggers.select("unit", "incident").equals(hidden.findings.select("unit", "incident"))
    assert set(hidden.events["unit"]) == {"Unit 1", "Unit 2"}
    assert statistics(hidden).rules == statistics(audit).rules
    assert hidden.findings["message"].equals(audit.findings["message"])
    assert everything(pseudonymise(hidden)) == everything(hidden) == everything(pseudonymise(telling()))


def test_pseudonyms_follow_neither_the_names_nor_the_order_nor_another_log():
    def names(day):
        audit = audit_of(*(run(f"2025-03-{day} 08:{n}", f"RTW {n}", f"{n}", 90) for n in range(10, 30)))
        return pseudonymise(audit).findings.filter(rule=TAKEOVER)["unit"].to_list()

    assert sorted(names("03")) != names("03") != names("04")


@pytest.mark.parametrize("lang", get_args(Language))
@pytest.mark.parametrize("holder", ["Florian Nord", "1"])
def test_a_conflict_names_the_other_unit_by_its_pseudonym_even_if_it_looks_like_a_number(lang, holder):
    events = [
        {"time": f"2025-03-03T08:0{minute}:00", "unit": unit, "event": "gateway", "value": "F_WL_1"}
        for minute, unit in enumerate([holder, "Florian Süd"])
    ]
    audit = check_events(events, region="harburg", records=["all"], lang=lang)
    hidden = pseudonymise(audit)
    (before,), (after,) = (
        a.findings.filter(rule="harburg/one-gateway-per-group")["message"] for a in (audit, hidden)
    )
    assert f" {holder} " in before
    assert after == before.replace(f" {holder} ", f" {hidden.events['unit'][0]} ")
    assert "Florian" not in everything(hidden)
    assert not hidden.translations
    assert hidden.log is None


def test_a_log_without_findings_or_incident_numbers():
    hidden = pseudonymise(audit_of(run("2025-03-03 08:00", "RTW 1", "", 30)[:1], records=["alarm"]))
    assert hidden.findings.is_empty()
    assert hidden.events.select("unit", "incident").rows() == [("Unit 1", None)]
