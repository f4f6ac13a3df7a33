"""The report to sign, and a station's form."""

import io
import json
import zipfile
from dataclasses import replace
from datetime import date
from html import unescape

import polars as pl
import pytest
from msgspec import structs

from funkaudit.checker import Upload
from funkaudit.checker.audit import InputNote
from funkaudit.checker.reports import ReportOptions, write_report
from funkaudit.checker.reports.drawing.axis import Axis
from funkaudit.checker.reports.lead import lead_to_sign
from funkaudit.kb import InputError
from support.audits import audit_of, decided, only_takeover, run

FLEET = Upload("fleet.csv", "unit,station\nAdler 1,Nordstadt\nKauz 2,Südhafen\n".encode())
SIGNED = {
    "auditor": "QM <i>Nord</i>",
    "date": date(2025, 4, 2),
    "conclusion": "=1+1 <b>bleibt</b>\nZweiter Absatz",
}
FOR_PEOPLE = ("text", "html", "xlsx", "csv", "json")


@pytest.fixture(scope="module")
def audit():
    runs = [
        ("Adler 1", "77001", 90),
        ("Kauz 2", "77001", 95),
        ("Adler 1", "77002", 30),
        ("Kauz 2", "88003", 99),
    ]
    audit = audit_of(*(run(f"2025-03-0{own[1][-1]} 08:00", *own) for own in runs), fleet=FLEET)
    audit = decided(only_takeover(audit), "88003", "dismissed")
    statement = pl.when(pl.col("decision").is_not_null()).then(pl.lit("Akku leer"))
    return replace(audit, findings=audit.findings.with_columns(decision_statement=statement))


def written(audit, report_format, **options):
    out = io.BytesIO()
    write_report(audit, report_format, out, ReportOptions(**options))
    if report_format != "xlsx":
        return out.getvalue().decode()
    with zipfile.ZipFile(out) as book:
        return "".join(book.read(name).decode() for name in book.namelist())


def test_the_first_page_has_what_is_signed_and_rules_without_a_breach_come_last(audit):
    first, _, rest = written(audit, "html", **SIGNED).partition('<div class="parts">')
    for words in (
        "2025-04-02",
        "rules could be checked",
        "33.3\u00a0% (25.0\u00a0% before dismissals)",
        "<p>Zweiter Absatz",
    ):
        assert words in first
    assert "Adler 1" not in first
    whole = written(audit_of(run("2025-03-03 08:00", "RTW 1", "1", 90)), "html")
    assert whole.index("transport-status") > whole.index('<div class="appendix">')
    assert "<details>" in rest


@pytest.mark.parametrize("report_format", FOR_PEOPLE)
def test_the_auditors_words_stay_text_and_go_when_pseudonymised(audit, report_format):
    text = written(audit, report_format, **SIGNED)
    if report_format in ("html", "xlsx"):
        assert not any(markup in text for markup in ("<b>bleibt", "<i>Nord", "<f>"))
    assert all(words in unescape(text) for words in ("=1+1 <b>bleibt</b>", "QM <i>Nord</i>"))
    assert "Akku leer" in text
    hidden = written(audit, report_format, **SIGNED, figures=True, pseudonymise=True)
    assert [s for s in ("bleibt", "QM", "Akku", "Nordstadt", "Südhafen", "Adler") if s in hidden] == []


@pytest.mark.parametrize("report_format", [*FOR_PEOPLE, "ttl"])
def test_a_station_gets_nothing_of_another(audit, report_format):
    text = written(audit, report_format, station="Nordstadt", figures=True)
    assert "Adler 1" in text
    assert [s for s in ("Kauz", "Südhafen", "88003", "Akku") if s in text] == []


def test_a_stations_report_counts_its_own_and_keeps_the_pseudonyms_of_the_whole(audit):
    whole, own = (
        json.loads(written(audit, "json", pseudonymise=True, station=s)) for s in (None, "Südhafen")
    )
    assert (own["breaches"], own["input"]["runs"], own["input"]["units"]) == (2, 2, 1)
    assert [f["unit"] for f in own["findings"]] == [f["unit"] for f in whole["findings"][1:]]
    assert "Response time" not in written(audit, "text", station="Südhafen")
    assert "The station's statement on this rule" in unescape(written(audit, "html", station="Südhafen"))


def test_json_has_figures_only_on_request(audit):
    assert "figures" not in json.loads(written(audit, "json"))
    stations = json.loads(written(audit, "json", figures=True))["figures"]["statistics"]["stations"]
    rates = [
        (s["station"], s["tally"]["judged"], s["tally"]["compliance_before_dismissals"]) for s in stations
    ]
    assert rates == [("Nordstadt", 2, 0.5), ("Südhafen", 1, 0)]


def test_bad_options_are_refused(audit):
    with pytest.raises(InputError, match="Nordstadt, Südhafen"):
        written(audit, "html", station="West")
    with pytest.raises(InputError, match="at most 4000"):
        ReportOptions(conclusion="x" * 4001)


@pytest.mark.parametrize(
    ("low", "high", "ends"),
    [(0.982, 0.996, (980, 1000)), (1, 1, (999, 1000)), (0, 0, (0, 1)), (0, 1, (0, 1000))],
)
def test_a_scale_spans_just_its_values(low, high, ends):
    ticks = Axis.around(low, high, top=0, bottom=1).ticks
    assert (ticks[0], ticks[-1]) == ends


def test_text_says_that_a_finding_was_dismissed(audit):
    assert written(audit, "text").count("    Dismissed: ") == 1


@pytest.mark.parametrize(
    ("note", "printed"),
    [
        (
            "Silence in 2025-03-04T07:00:00..2025-03-04T12:30:05. It convicts nobody. --exclude leaves it out.",
            "Silence in 2025-03-04 07:00 – 2025-03-04 12:30:05. It convicts nobody.",
        ),
        ("Types are unknown. A fleet list (--fleet) helps.", "Types are unknown. A fleet list helps."),
        ("'A. --b c.' was read. Choose with --column unit=HEADER.", "'A. --b c.' was read."),
        ("--records names too much.", "--records names too much."),
    ],
)
def test_the_first_page_is_not_written_for_the_command_line(audit, note, printed):
    given = audit.overview.input.with_notes([InputNote("outage", note, partial=True)])
    assert lead_to_sign(structs.replace(audit.overview, input=given))[1] == [printed]
