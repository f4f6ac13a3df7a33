"""What a finding says, and what the overview counts."""

from datetime import datetime

import pytest

from funkaudit.checker import InputError, Upload, check, check_events
from funkaudit.checker.rulebook.example_notation import timeline_events
from funkaudit.kb import load
from support.ontologies import SEESTADT

RULE = "seestadt/accept-within-90s"


@pytest.fixture(scope="module")
def kb():
    return load([SEESTADT])


@pytest.fixture
def audit(kb):
    def checked(*timelines, start=datetime(2025, 3, 4, 10), **options):
        options = {"records": ["alarm", "status"], **options}
        return check_events(timeline_events(timelines, start), ontology=kb, region="seestadt", **options)

    return checked


def only(audit):
    return audit.findings.filter(rule=RULE).row(named=True)


def test_a_violation_says_what_was_due_from_whom_and_what_happened(audit):
    finding = only(audit("RTW emergency: 0:00 alarm, 2:10 4"))
    assert finding["message"] == (
        "After the alarm at 10:00:00, status 4 (under way) did not come until 2 min 10 s later. "
        "Section 2 requires of the crew: Accept an alarm within 90 seconds. "
        "The regulation allows 90 s; funkaudit adds a tolerance of 5 s."
    )
    assert (finding["rows"], finding["due"].isoformat()) == ([1, 2], "2025-03-04T10:01:35+01:00")


def test_it_says_so_in_german(audit):
    assert only(audit("RTW emergency: 0:00 alarm, 1:40 4", lang="de"))["message"] == (
        "Erst 100 s nach dem Alarm um 10:00:00 kam Status 4 (under way). "
        "Abschnitt 2 verlangt von der Besatzung: Alarm binnen 90 Sekunden übernehmen. "
        "Die Vorschrift nennt 90 s; funkaudit lässt 5 s Toleranz."
    )


def test_an_unknown_finding_names_all_that_is_missing(audit):
    finding = only(audit("- - incident=1: 0:00 alarm, 2:10 4"))
    assert (finding["outcome"], finding["missing"]) == ("unknown", ["mission", "unit_type"])
    assert finding["message"].endswith(
        "What kind of mission was it exactly? What type of unit is it exactly?"
    )


@pytest.mark.parametrize(("until", "outcome"), [("10:01:35", "pending"), ("10:01:36", "violated")])
def test_a_duty_is_pending_up_to_its_last_second(audit, until, outcome):
    assert only(audit("RTW emergency: 0:00 alarm", until=f"2025-03-04T{until}"))["outcome"] == outcome


def test_a_due_time_on_another_day_carries_its_date(audit):
    finding = only(audit("RTW emergency: 0:00 alarm", start=datetime(2025, 3, 4, 23, 59, 30)))
    assert "still to come, by 00:01:05 (2025-03-05)" in finding["message"]


def test_a_status_that_the_centre_sets_late_does_not_convict(audit):
    assert only(audit("RTW emergency: 0:00 alarm, 5:00 set_status=4"))["missing"] == ["set_by_centre"]


def test_met_findings_are_counted_always_and_listed_on_request(audit):
    timeline = "RTW emergency: 0:00 alarm, 0:30 4"
    assert (len(audit(timeline).findings), audit(timeline).overview.summary.met) == (0, 1)
    assert only(audit(timeline, include_met=True))["outcome"] == "met"


def test_a_hint_is_no_breach(audit):
    overview = audit("RTW emergency: 0:00 alarm, 0:30 4, 0:33 3").overview
    assert (overview.breaches, overview.hints) == (0, 1)


def test_a_rule_without_its_channel_is_not_checkable_and_the_channel_is_named(audit):
    result = audit("RTW emergency: 0:00 alarm, 5:00 4", records=["status"])
    rule = next(rule for rule in result.overview.rules if rule.id == RULE)
    assert (rule.checkable, rule.missing, len(result.findings)) == (False, ("alarm",), 0)
    assert [(unlock.record, unlock.rules) for unlock in result.overview.unlocks] == [("alarm", 1)]


def test_a_parameter_can_be_overridden_and_the_report_lists_it(audit):
    result = audit("RTW emergency: 0:00 alarm, 2:10 4", parameters={"seestadt/pager-delay": 40})
    setting = next(p for p in result.overview.parameters if p.id == "seestadt/pager-delay")
    assert (result.overview.breaches, setting.seconds, setting.default) == (0, 40, 5)


@pytest.mark.parametrize("parameters", [{"seestadt/none": 1}, {"seestadt/pager-delay": -1}])
def test_a_bad_parameter_is_refused(audit, parameters):
    with pytest.raises(InputError, match="seestadt/"):
        audit("RTW emergency: 0:00 alarm", parameters=parameters)


def test_events_from_before_the_regulation_are_not_judged_and_the_report_says_so(audit):
    result = audit("RTW emergency: 0:00 alarm, 5:00 4", start=datetime(2024, 5, 31, 23, 58))
    assert result.findings.is_empty()
    assert any(
        "older than the regulation of Seestadt (2024-06-01)" in w for w in result.overview.input.warnings
    )


def test_rows_from_several_files_name_their_file(kb):
    header = "time,unit,event,value,incident,unit_type,mission\n"
    alarms = Upload("alarms.csv", f"{header}2025-03-04 10:00:01,A,alarm,,1,RTW,fire\n".encode())
    statuses = Upload("statuses.csv", f"{header}2025-03-04 10:05:02,A,status,4,1,RTW,fire\n".encode())
    finding = only(check([alarms, statuses], ontology=kb, region="seestadt"))
    assert (finding["files"], finding["rows"]) == (["alarms.csv", "statuses.csv"], [2, 2])


def test_a_table_that_cannot_show_a_cancellation_convicts_only_of_a_late_status():
    rows = [("13", ""), ("14", "14.03.2025 08:02:11"), ("15", "15.03.2025 08:00:11")]
    table = "Funkrufname;Typ;Alarm;S3\n" + "".join(
        f"U{day};RTW;{day}.03.2025 08:00:01;{s3}\n" for day, s3 in rows
    )
    findings = check(Upload("table.csv", table.encode()), region="harburg").findings.filter(severity="must")
    assert findings.select("unit", "outcome").rows() == [("U13", "unknown"), ("U14", "violated")]
    assert "status 7 and spoken messages might show an excuse." in findings["message"][1]


def test_an_overlap_is_put_in_words_and_cites_the_other_run():
    timelines = [
        "RTW fire unit=A: 0:00 alarm, 0:30 3, 8:00 4, 25:00 7",
        "RTW fire unit=A incident=2: 9:00 alarm, 9:30 3",
    ]
    hint = check_events(timeline_events(timelines), region="harburg").findings.filter(
        rule="core/overlapping-runs"
    )
    assert hint["rows"].to_list() == [[3, 5]]
    assert "still has it at work in an earlier one" in hint["message"][0]
