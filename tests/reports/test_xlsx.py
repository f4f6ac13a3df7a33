import io
import zipfile
from datetime import datetime

import fastexcel

from funkaudit.checker.reports import xlsx_report
from support.audits import TAKEOVER, audit_of, only_takeover, report, run


def late_runs(count, unit="RTW 1", **options):
    runs = (run(f"2025-03-03 {8 + 2 * n:02}:00", unit, f"00{n}", 90) for n in range(count))
    return only_takeover(audit_of(*runs, **options))


def sheet(content, name):
    return fastexcel.read_excel(content).load_sheet(name).to_polars()


def part(content, name):
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        return book.read(name).decode()


def test_the_sheets_have_real_dates_filters_and_frozen_headers():
    audit = late_runs(2, lang="de")
    content = report(audit, "xlsx")
    names = ["Übersicht", "Feststellungen", "Einheiten", "Nicht prüfbar", "Methode"]
    names += ["Wo sich Verstöße häufen", "Verlauf", "Fristen", "Zeiten"]
    assert fastexcel.read_excel(content).sheet_names == names
    first = sheet(content, "Feststellungen").row(0, named=True)
    assert (first["Ergebnis"], first["Einsatz"], first["Regel-ID"]) == ("Verstoß", "000", TAKEOVER)
    assert (first["Zeit"], first["Frist"]) == (datetime(2025, 3, 3, 8), datetime(2025, 3, 3, 8, 1))
    assert sheet(content, "Einheiten").select("Einheit", "Quote", "Bewertet").rows() == [("RTW 1", 0, 2)]
    assert len(sheet(content, "Nicht prüfbar")) == sum(not rule.checkable for rule in audit.overview.rules)
    for number in (2, 3, 4):
        xml = part(content, f"xl/worksheets/sheet{number}.xml")
        assert "<autoFilter" in xml
        assert 'state="frozen"' in xml


def test_text_stays_text():
    for unit in ("=1+1", "{=A1}", "https://example.org/", "<r><t>x</t></r>"):
        content = report(late_runs(1, unit), "xlsx")
        assert sheet(content, "Findings")["Unit"].to_list() == [unit]
        xml = part(content, "xl/worksheets/sheet2.xml")
        assert "<f" not in xml.replace("<fit", "")
        assert "hyperlink" not in xml


def test_findings_beyond_the_row_limit_continue_on_further_sheets(monkeypatch):
    monkeypatch.setattr(xlsx_report, "ROWS_PER_SHEET", 2)
    content = report(late_runs(5), "xlsx")
    parts = [sheet(content, name)["Incident"].to_list() for name in ("Findings", "Findings 2", "Findings 3")]
    assert parts == [["000", "001"], ["002", "003"], ["004"]]
    assert "fill 3 sheets" in part(content, "xl/worksheets/sheet1.xml")
