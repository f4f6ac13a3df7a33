"""What is counted but not judged."""

import pytest

from funkaudit.checker import check_events
from funkaudit.checker.logs import Upload
from funkaudit.checker.rulebook.example_notation import timeline_events
from funkaudit.kb import InputError
from support.timelines import audit_of, breaches, doubts, groups, notes, outcomes

LATE = "RTW emergency unit=A incident={0}: {0}:00 alarm, {0}:90 3, {0}:900 2"


@pytest.mark.parametrize(
    "marked", ["Probealarm", "- keyword=Sirenenprobe", "- flags=test_alarm", "emergency text=Probealarm"]
)
def test_a_test_alarm_is_counted_and_not_judged(marked):
    audit = audit_of(f"RTW {marked} incident=t: 0:00 alarm", LATE.format(60))
    assert outcomes(audit) == ["violated"]
    assert audit.events["left_out"].to_list() == ["test_alarm", None, None, None]
    assert [note.rows for note in notes(audit, "left_out_test_alarm")] == [(1,)]


@pytest.mark.parametrize("keyword", ["Brand+kein+Probealarm", "Probenahme+Gefahrgut", "Protest"])
def test_other_keywords_are_no_test(keyword):
    assert outcomes(audit_of(f"RTW emergency keyword={keyword}: 0:00 alarm, 5:00 3")) == ["violated"]


def test_a_test_alarm_takes_no_unit_away_from_its_job():
    audit = audit_of(
        "RTW emergency unit=A: 0:00 alarm",
        "RTW Probealarm unit=A incident=t: 0:20 alarm",
        "RTW - unit=A: 3:00 3",
    )
    assert groups(audit) == ["alarm 3", "alarm"]
    assert outcomes(audit) == ["violated"]


def test_rules_on_test_alarms_still_apply():
    audit = audit_of("HLF Probealarm: 0:00 test_alarm=city_pager", region="untermain", records=["all"])
    assert breaches(audit) == ["untermain/test-city-pager"]


@pytest.mark.parametrize(
    ("entry", "kind"),
    [
        ('[keywords]\n"Dienst*" = "ignore"', "emergency keyword=Dienstfahrt"),
        ('[keywords]\npatient_transport = "ignore"', "patient_transport"),
        ('[keywords]\npatient_transport = "ignore"', "- keyword=KTP"),
        ('[values.mission]\nWerkstatt = "ignore"', "Werkstatt"),
    ],
)
def test_a_mapping_may_ignore_a_keyword_or_a_mission(entry, kind):
    audit = audit_of(
        f"RTW {kind}: 0:00 alarm, 5:00 3", LATE.format(60), mapping=Upload("m.toml", entry.encode())
    )
    assert outcomes(audit) == ["violated"]
    assert [note.rows for note in notes(audit, "left_out_ignored")] == [(1,)]
    assert not notes(audit, "unknown_missions")


def test_a_period_takes_out_the_whole_runs_that_reach_into_it():
    audit = audit_of(*map(LATE.format, (0, 55, 200)), exclude=["2025-03-04T11:00..2025-03-04T12:00"])
    assert outcomes(audit) == ["violated"] * 2
    assert audit.events.filter(left_out="excluded")["incident"].to_list() == ["55"] * 3
    assert notes(audit, "left_out_excluded")[0].message.endswith(": 1.")


def test_what_falls_due_in_an_excluded_period_is_unknown():
    audit = audit_of("RTW emergency: 59:30 alarm", exclude=["2025-03-04T11:00..2025-03-04T12:00"])
    assert doubts(audit) == [["excluded"]]


def test_a_date_excludes_its_whole_day():
    audit = audit_of(LATE.format(0), exclude=["04.03.2025"])
    assert (breaches(audit), audit.overview.result) == ([], "nothing_judged")


@pytest.mark.parametrize("period", ["noon", "2025-03-04..", "2025-03-05..2025-03-04", "10:00..11:00"])
def test_a_bad_period_is_refused(period):
    with pytest.raises(InputError, match="is no period"):
        check_events(timeline_events([LATE.format(0)]), region="harburg", exclude=[period])
