import csv
import io

import pytest

from funkaudit.checker.reports import csv_report
from support.audits import TAKEOVER, audit_of, decided, report, run


def table(audit):
    content = report(audit, "csv")
    assert content.startswith(b"\xef\xbb\xbf")
    header, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=";")
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_there_is_one_row_for_each_finding_and_no_other():
    audit = audit_of(run("2025-03-03 08:00", 'RTW "Süd"; 1', "17", 90, drive=5), lang="de")
    rows = table(audit)
    assert len(rows) == len(audit.findings)
    late = next(row for row in rows if row["rule"] == TAKEOVER)
    assert (late["result"], late["unit"], late["rows"]) == ("Verstoß", 'RTW "Süd"; 1', "2, 3")
    assert (late["time"], late["due"]) == ("2025-03-03 08:00:00", "2025-03-03 08:01:00")
    assert {row["result"] for row in rows if (row["severity"], row["outcome"]) == ("hint", "violated")} == {
        "Hinweis"
    }
    assert table(audit_of(run("2025-03-03 08:00", "RTW 1", "17", 30)[-1:])) == []


@pytest.mark.parametrize(
    "unit", ["=1+1", "+49", "-2+3", "@A1", "0042", "71/1", "1-12-25", "12E3", "1234567890123456"]
)
def test_what_excel_would_run_or_alter_is_marked_as_text(unit):
    assert table(audit_of(run("2025-03-03 08:00", unit, "17", 90)))[0]["unit"] == f"'{unit}"


@pytest.mark.parametrize("unit", ["RTW 71/1", "4711", "2025-0017", "Florian 12-47-3"])
def test_other_text_is_left_as_it_is(unit):
    assert table(audit_of(run("2025-03-03 08:00", unit, "17", 90)))[0]["unit"] == unit


def test_a_decision_is_text_on_one_line_with_a_local_time():
    audit = decided(
        audit_of(run("2025-03-03 08:00", "RTW 1", "17", 90)), "17", "confirmed", "=A1", "\t=a\nb\x1b"
    )
    row = next(row for row in table(audit) if row["decision"])
    assert (row["decided_by"], row["decision_reason"]) == ("'=A1", "' =a b ")
    assert row["decided_at"] == "2025-06-01 12:00:00"


def test_a_table_written_in_parts_is_the_same(monkeypatch):
    audit = audit_of(*(run(f"2025-03-0{day} 08:00", "RTW 1", f"{day}", 90) for day in (1, 2, 3)))
    whole = report(audit, "csv")
    monkeypatch.setattr(csv_report, "_ROWS_AT_ONCE", 2)
    assert report(audit, "csv") == whole
