import msgspec
import pytest

from funkaudit.checker.say.statistics import statistics
from support.audits import TAKEOVER, audit_of, decided, only_takeover, run


@pytest.fixture(scope="module")
def audit():
    return only_takeover(
        audit_of(
            run("2025-03-03 08:00", "RTW 1", "1", 30),
            run("2025-03-03 10:00", "RTW 1", "2", 90),
            run("2025-03-31 23:00", "RTW 2", "3", 50, drive=5),
            run("2025-04-01 00:30", "RTW 2", "4", 60),
            run("2025-04-02 08:00", "Unbekannt", "5", 200, unit_type=""),
        )
    )


def takeover(figures):
    return next(rule.tally for rule in figures.rules if rule.rule == TAKEOVER)


def test_compliance_counts_only_what_was_judged(audit):
    tally = takeover(statistics(audit))
    assert (tally.met, tally.violated, tally.unknown, tally.judged, tally.compliance) == (3, 1, 1, 4, 0.75)


def test_a_hint_is_no_breach(audit):
    unit = next(unit for unit in statistics(audit).units if unit.unit == "RTW 2")
    assert (unit.alarms, unit.tally.hints, unit.tally.violated, unit.tally.compliance) == (2, 1, 0, 1.0)


def test_a_unit_that_was_never_judged_has_no_compliance(audit):
    unit = next(unit for unit in statistics(audit).units if unit.unit == "Unbekannt")
    assert (unit.unit_types, unit.tally.unknown, unit.tally.compliance) == ((), 1, None)


def test_months_are_local(audit):
    months = [(m.month, m.tally.judged) for m in statistics(audit).months if m.responsible == "crew"]
    assert months == [("2025-03", 3), ("2025-04", 1)]


def test_a_dismissed_breach_leaves_the_denominator(audit):
    tally = takeover(statistics(decided(audit, "2", "dismissed")))
    assert (tally.violated, tally.dismissed, tally.breaches, tally.judged, tally.compliance) == (
        1,
        1,
        0,
        3,
        1.0,
    )


def test_confirming_an_unknown_finding_makes_no_breach(audit):
    assert statistics(decided(audit, "5", "confirmed")) == statistics(audit)


def test_turnout_is_interpolated_as_excel_does(audit):
    rtw = statistics(audit).turnout[0]
    assert msgspec.structs.astuple(rtw) == ("RTW", 4, 4, 55.0, 81.0)


def test_turnout_leaves_out_what_the_centre_set():
    rows = run("2025-03-03 08:00", "RTW 1", "1", 300)
    rows[1] = (*rows[1][:2], "set_status", *rows[1][3:])
    (turnout,) = statistics(audit_of(rows)).turnout
    assert (turnout.alarms, turnout.measured, turnout.median_seconds) == (1, 0, None)


def test_a_duty_of_the_centre_is_not_counted_against_a_unit(audit):
    rules = [
        msgspec.structs.replace(rule, responsible="centre") if rule.id == TAKEOVER else rule
        for rule in audit.overview.rules
    ]
    overview = msgspec.structs.replace(audit.overview, rules=rules)
    figures = statistics(type(audit)(overview, audit.findings, audit.events, audit.verdicts))
    assert {party.responsible: party.tally.violated for party in figures.parties} == {"crew": 0, "centre": 1}
    assert not any(unit.tally.judged for unit in figures.units)
