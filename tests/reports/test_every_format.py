"""What all reports for people promise."""

import io
import time
import zipfile

import pytest

from funkaudit import kb
from funkaudit.checker.reports import words
from funkaudit.checker.say.pseudonyms import pseudonymise
from support.audits import audit_of, decided, report, run

pytestmark = pytest.mark.parametrize("report_format", ["csv", "xlsx", "html"])


def text_of(audit, report_format):
    content = report(audit, report_format)
    if report_format != "xlsx":
        return content.decode()
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        return "".join(book.read(name).decode() for name in book.namelist())


def late(**options):
    return audit_of(run("2025-03-03 08:00", "Nordwache 1", "77001", 90, text="Frau Meier"), **options)


@pytest.mark.parametrize("with_findings", [True, False])
def test_it_states_its_method(report_format, with_findings):
    rows = run("2025-03-03 08:00", "RTW 1", "1", 90)
    audit = audit_of(rows if with_findings else rows[-1:], parameters={"core/shortest-drive": 17})
    text = text_of(audit, report_format)
    assert audit.findings.is_empty() != with_findings
    for fact in (audit.overview.input.files[0].sha256, audit.overview.ontology, "core/shortest-drive"):
        assert fact in text
    assert "Assumed to be recorded completely" in text


def test_it_says_that_nothing_was_judged_and_why(report_format):
    text = text_of(audit_of(run("2005-03-03 08:00", "RTW 1", "1", 90), lang="de"), report_format)
    assert text.index("Es wurde nichts bewertet") < text.index("vor dem Inkrafttreten")


def test_it_includes_the_review(report_format):
    text = text_of(decided(late(lang="de"), "77001", "dismissed"), report_format)
    assert "A. Prüfer" in text
    assert "Funkloch" in text


def test_pseudonymised_it_names_nobody(report_format):
    text = text_of(pseudonymise(decided(late(name="geheim.csv"), "77001", "dismissed")), report_format)
    assert [s for s in ("Nordwache", "77001", "Meier", "geheim", "Prüfer", "Funkloch") if s in text] == []
    assert "Unit 1" in text
    assert "Pseudonymised" in text


def test_it_has_the_same_bytes_at_another_time(report_format, monkeypatch):
    first = report(late(), report_format)
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now + 10**6)
    assert report(late(), report_format) == first
    assert time.strftime("%Y-%m-%d", time.gmtime(now)) not in text_of(late(), report_format)


def test_it_names_every_channel_in_words(report_format):
    assert set(words.CHANNELS) == {channel.id for channel in kb.load().channels}
    assert "Sprechfunk" in text_of(late(lang="de", records=["all"]), report_format)
