"""The manual's tables of examples say what the checker does."""

import re
from datetime import timedelta

import pytest

from funkaudit.checker.rulebook.example_notation import ORDINARY_MORNING
from support.logs import read, story
from support.ontologies import ROOT
from support.timelines import audit_of, groups, outcomes


def table(page, header):
    """The cells of the table that begins with this header, without their backticks."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    rows = text[text.index(f"| {header} |") :].partition("\n\n")[0].splitlines()[2:]
    return [[cell.strip(" `") for cell in row.split("|")[1:-1]] for row in rows]


def wide_row(times):
    headers = ";".join(["Alarm", "S3", "S4", "S1"][: len(times)])
    return story(read(f"Funkrufname;Datum;{headers}\nA;13.03.2025;{';'.join(times)}\n"))


@pytest.mark.parametrize("row", table("log-times.md", "alarm | status 3 | status 4"), ids=str)
def test_midnight_is_a_time_or_empty(row):
    assert any("00:00:00" in event for event in wide_row(row[:4])) == (row[4] == "a time")


@pytest.mark.parametrize("row", table("log-times.md", "alarm on 13 March"), ids=str)
def test_a_time_of_day_finds_its_date(row):
    alarm, then, day, _ = row
    assert f"{day.split()[0]} {then}:00 A status 3" in wide_row([alarm, then])


@pytest.mark.parametrize("row", table("reconstruction.md", "timeline | runs"), ids=lambda row: row[0])
def test_rows_form_runs(row):
    steps = [re.fullmatch(r"(.*?)(?: #(\d))?", step).groups("1") for step in row[0].split(", ")]
    audit = audit_of(*(f"RTW emergency unit=A incident={number}: {step}" for step, number in steps))
    assert len(groups(audit)) == int(row[1])


@pytest.mark.parametrize("row", table("rule-language.md", "timeline | `--records`"), ids=lambda row: row[0])
def test_an_excuse_counts_if_the_log_shows_it(row):
    timeline, records, verdict, _ = row
    audit = audit_of(f"RTW emergency: {timeline}", records=records.split(","))
    assert (outcomes(audit) or ["none"]) == [verdict]


@pytest.mark.parametrize("row", table("correctness.md", "timeline | whole"), ids=lambda row: row[0])
def test_a_cut_hides_late_evidence(row):
    timeline = f"RTW emergency: {row[0]}"
    cut = ORDINARY_MORNING + timedelta(minutes=2)
    assert outcomes(audit_of(timeline)) + outcomes(audit_of(timeline, until=str(cut))) == row[1:3]
