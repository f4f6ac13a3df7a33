from xml.etree import ElementTree

import polars as pl
import pytest

from funkaudit.api.store.upgrades import upgraded
from funkaudit.checker.reports.drawing.incident import MOST_LANES, incident_of
from funkaudit.checker.reports.drawing.timeline import timeline
from funkaudit.checker.say.messages import FACTS, with_messages
from support.audits import TAKEOVER, audit_of, run

SVG = "{http://www.w3.org/2000/svg}"


def first_finding(*runs):
    audit = audit_of(*runs)
    return audit.events, audit.findings.filter(rule=TAKEOVER).row(0, named=True)


def words(*runs):
    return [
        node.text for node in ElementTree.fromstring(timeline(*first_finding(*runs), "en")).iter(f"{SVG}text")
    ]


def test_the_slip_is_marked_where_the_late_status_begins():
    picture = ElementTree.fromstring(
        timeline(*first_finding(run("2025-03-03 08:00", "RTW 1", "1", 95)), "en")
    )
    band = next(g for g in picture.iter(f"{SVG}g") if g[0].text.startswith("08:01:35")).find(f"{SVG}rect")
    assert picture.find(f"{SVG}circle").get("cx") == band.get("x")
    assert {"Due 08:01:00", "Breach: 35 s past the limit", "Close-up"} <= {n.text for n in picture.iter()}


def test_silence_is_marked_at_the_deadline():
    alarm = run("2025-03-03 08:00", "RTW 1", "1", 0)[:1]
    incident = incident_of(*first_finding(alarm, run("2025-03-03 07:59", "RTW 2", "2", 30)))
    assert (incident.slip, incident.overdue) == (incident.due.timestamp(), None)


def test_an_answer_in_a_much_later_incident_does_not_stretch_the_picture():
    alarm = run("2025-03-03 08:00", "RTW 1", "1", 0)[:1]
    events, finding = first_finding(alarm, run("2025-03-03 19:00", "RTW 1", "2", 30))
    incident = incident_of(events, finding | {"evidence": [0, 2]})
    assert [event.id for event in incident.lanes["RTW 1"]] == [0]
    assert incident.slip == incident.due.timestamp()


def emergency_call(*steps):
    """The centre has to acknowledge the call, and then end it."""
    rows = [(f"2025-03-03T{clock}", "RTW 1", "emergency", value, "", "RTW") for clock, value in steps]
    audit = audit_of([(*row, "", "") for row in rows], records=["all"], until="2025-03-04T00:00")
    return audit.events, audit.findings.filter(rule="harburg/close-emergency-call").row(0, named=True)


def test_a_step_duly_taken_in_the_second_of_the_trigger_is_not_the_slip():
    incident = incident_of(*emergency_call(("08:00:00", "on"), ("08:00:00", "ack")))
    assert incident.slip == incident.due.timestamp()


@pytest.mark.parametrize(
    "message",
    [
        "Emergency at 08:00:00; then status 4 at 08:00:40, without status 3 before it.",
        "Notruf um 08:00:00, gefolgt von Status 4 um 08:00:40.",
    ],
)
def test_an_audit_of_version_1_still_marks_the_event_that_came_out_of_turn(message):
    audit = audit_of(run("2025-03-03 08:00", "RTW 1", "1", 40))
    found = audit_of(run("2025-03-03 08:00", "RTW 1", "1", 95)).findings.filter(rule=TAKEOVER)
    saved = upgraded("findings", found.drop(*FACTS).with_columns(message=pl.lit(message)))
    assert with_messages(saved, "en")["message"].item() == message
    assert incident_of(audit.events, saved.row(0, named=True)).slip == audit.events["time"][1].timestamp()


def test_an_unknown_verdict_accuses_nobody():
    shown = words(run("2025-03-03 08:00", "Unbekannt", "1", 95, unit_type=""))
    assert "Unknown" in shown
    assert not any("past the limit" in (text or "") for text in shown)


def test_each_unit_of_the_incident_has_a_lane_and_the_rest_is_counted():
    others = [run("2025-03-03 07:59", f"RTW {n}", "1", 30) for n in range(MOST_LANES + 1)]
    elsewhere = run("2025-03-03 07:59", "RTW 99", "2", 30)
    runs = (run("2025-03-03 08:00", "Late", "1", 95), elsewhere, *others)
    assert list(incident_of(*first_finding(*runs)).lanes) == [
        "Late",
        *(f"RTW {n}" for n in range(MOST_LANES - 1)),
    ]
    assert "Further units, not drawn: 2" in words(*runs)


def test_the_clock_change_does_not_stretch_a_slip():
    rows = run("2025-03-30 01:58", "RTW 1", "1", 3600 + 130)[:2]
    assert incident_of(*first_finding(rows)).overdue == 70


@pytest.mark.parametrize("unit", ["<b>&\"'", "a\x01\uffffb", "x" * 150])
def test_any_call_sign_gives_well_formed_xml(unit):
    assert "Whole incident" in words(run("2025-03-03 08:00", unit, "1", 95))
