import json

from playwright.sync_api import expect

from support.audits import TAKEOVER, log_of
from support.page import download, upload
from support.series import daily


def month(first, days):
    """RTW 1 is late on every fifth day of a month, and RTW 2 on the 2nd."""
    return log_of(*daily(first, days), *daily(first, days, "RTW 2", lambda day: day.day == 2, hour=12))


def add(page, name, log):
    page.get_by_label("Nächsten Export").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": log}
    )


def test_from_two_overlapping_months_to_the_report_on_the_quarter(page, server):
    upload(page, server, {"februar.csv": month("2025-02-01", 38)})  # to 10 March
    page.get_by_label("Region", exact=True).select_option("harburg")
    page.get_by_label("Speichern als").select_option(label="neue Reihe …")
    page.get_by_label("Name der Reihe").fill("Rettungsdienst Süd #1")
    page.get_by_role("button", name="Namen verwenden").click()
    expect(page.get_by_label("Speichern als")).to_have_value("Rettungsdienst Süd #1")
    page.get_by_role("button", name="Jetzt prüfen").click()
    expect(page.get_by_role("heading", name="Rettungsdienst Süd #1")).to_be_visible()
    add(page, "märz.csv", month("2025-03-01", 36))  # to 5 April
    expect(page.locator(".heading")).to_contain_text("01.02.2025 – 05.04.2025")

    page.get_by_label("Zeitraum", exact=True).select_option(label="1. Quartal 2025")
    page.get_by_role("link", name="Feststellungen", exact=True).and_(page.locator("[href*=since]")).click()
    page.get_by_label("Regel", exact=True).select_option(TAKEOVER)
    expect(page.locator(".pager")).to_contain_text("1–13 von 13")
    page.get_by_label("Einheit", exact=True).select_option("RTW 1")
    page.get_by_role("button", name="Alle 11 entscheiden").click()
    dialog = page.get_by_role("dialog", name="11 Feststellungen auf einmal")
    dialog.get_by_label("Verwerfen").check()
    dialog.get_by_label("Ihr Name").fill("QM Süd")
    dialog.get_by_label("Begründung").fill("Funkgerät <b>defekt</b>")
    dialog.get_by_label("Ursache").select_option("radio_fault")
    dialog.get_by_role("button", name="11 verwerfen").click()
    expect(page.locator(".list a.dismissed")).to_have_count(11)

    server.restart()
    page.reload()
    expect(page.locator(".history")).to_contain_text("Funkstörung oder Funkloch: Funkgerät <b>defekt</b>")
    page.get_by_role("link", name="Bericht", exact=True).click()
    report = json.loads(download(page, "JSON"))
    (rule,) = (rule for rule in report["rules"] if rule["id"] == TAKEOVER)
    assert (report["input"]["runs"], rule["met"], rule["violated"]) == (118, 105, 13)
    decisions = [finding["decision"] for finding in report["findings"] if finding["rule"] == TAKEOVER]
    assert (decisions.count("dismissed"), decisions.count(None)) == (11, 2)
    printed = download(page, "HTML").decode()
    assert all(words in printed for words in ("105 / 107", "Kein Export deckt 01.01.2025"))


def test_a_standing_dismissal_is_made_from_a_finding_and_ended(page, server):
    options = {"region": "harburg", "series": "Nord"}
    server.client.post("/v1/audits", data=options, files={"file": month("2025-06-01", 10)}).raise_for_status()
    page.goto(f"{server.url}/#/series/Nord/findings?rule={TAKEOVER}&unit=RTW+1")
    page.get_by_role("button", name="immer verwerfen").click()
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("jetzt verworfen werden: 2")
    dialog.get_by_label("Ihr Name").fill("QM")
    dialog.get_by_label("Begründung").fill("Halle ohne Empfang")
    dialog.get_by_role("button", name="Dauerhaft verwerfen").click()
    expect(page.locator(".history")).to_contain_text("Dauerverwerfung")
    add(page, "juni.csv", month("2025-06-09", 10))
    expect(page.locator(".heading")).to_contain_text("18.06.2025")

    page.get_by_role("link", name="Exporte").click()
    row = page.get_by_role("row").filter(has_text="Halle ohne Empfang")
    expect(row.get_by_role("link")).to_have_text("3")
    row.get_by_role("button", name="Beenden").click()
    dialog.get_by_label("Begründung").fill("Irrtum")
    dialog.get_by_label("Auch zurücknehmen").check()
    dialog.get_by_role("button", name="Beenden").click()
    expect(row).to_contain_text("–Beendet: Irrtum")
