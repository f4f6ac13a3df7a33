from dataclasses import replace
from typing import get_args

import msgspec
import polars as pl
import pytest

from funkaudit import kb
from funkaudit.checker.evaluation import audit_log
from funkaudit.checker.rulebook.example_checks import example_log
from funkaudit.checker.say.pseudonyms import pseudonymise
from funkaudit.checker.say.sentences import naming_of_other_unit
from funkaudit.checker.say.statistics import statistics
from funkaudit.kb.model import Exclusion, Language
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
def test_a_sentence_names_the_other_unit_by_its_pseudonym_even_if_it_looks_like_a_key(lang):
    audit = audit_of(run("2025-03-03 08:00", "3", "1", 90), lang=lang)
    before, after = naming_of_other_unit(lang)
    audit = replace(audit, findings=audit.findings.with_columns(message=pl.lit(f"3{before}3{after}3")))
    hidden = pseudonymise(audit)
    assert hidden.findings["message"][0] == f"3{before}{hidden.events['unit'][0]}{after}3"


@pytest.mark.parametrize("lang", get_args(Language))
def test_a_conflict_between_two_units_names_neither(lang):
    book = kb.load()
    rule = next(rule for rule in book.rules() if isinstance(rule.pattern, Exclusion))
    example = next(example for example in rule.examples if example.outcome == "violated")
    audit = audit_log(example_log(book, rule, example), book, lang=lang)
    names = {name: f"Florian {name[-1]}" for name in audit.events["unit"].unique()}
    named = pl.col("unit").cast(pl.String).replace(names)
    findings = audit.findings.with_columns(named, pl.col("message").str.replace_many(names))
    audit = replace(audit, findings=findings, events=audit.events.with_columns(named))
    assert "Florian" in audit.findings.filter(rule=rule.id, outcome="violated")["message"][0]
    assert "Florian" not in everything(pseudonymise(audit))


def test_a_log_without_findings_or_incident_numbers():
    hidden = pseudonymise(audit_of(run("2025-03-03 08:00", "RTW 1", "", 30)[:1], records=["alarm"]))
    assert hidden.findings.is_empty()
    assert hidden.events.select("unit", "incident").rows() == [("Unit 1", None)]
