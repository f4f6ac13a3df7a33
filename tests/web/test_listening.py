from playwright.sync_api import expect

from support.audits import TAKEOVER, log_of
from support.cases import EXPORT, FINAL, ambulance
from support.page import download, open_takeovers


def keys(page, *entries):
    """Types each entry. A ↵ at its end stands for the Enter key."""
    for entry in entries:
        page.keyboard.type(entry.replace("↵", "\n"))


def test_a_case_is_done_by_keyboard_and_is_in_the_report_after_a_restart(page, server):
    audit = open_takeovers(page, server, EXPORT)
    page.get_by_role("link", name="Stichproben").click()
    page.get_by_label("Einsatzart").select_option("fire")
    page.get_by_label("Startwert").fill("4711")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Fall 1 abhören").click()
    asked = page.locator(".asked")
    expect(asked.first.get_by_label("Zeit")).to_be_focused()
    expect(asked.first).to_contain_text("Lagemeldung")

    keys(page, "131620↵")
    expect(asked.first.get_by_role("alert")).to_contain_text("außerhalb")
    keys(page, "101620↵", "40+5", "15+j", "↵", "n", "↵", "↵", "n", "?", "n", "A. Hörer↵")
    expect(page.locator(".lanes .heard")).to_have_count(3)
    expect(page.locator(".verdicts > li").first).to_contain_text("Verstoß")
    expect(page.get_by_role("link", name="Fall 2 abhören")).to_be_focused()

    server.restart()
    page.reload()
    expect(asked.nth(5)).to_have_attribute("data-answer", "unclear")
    expect(asked.nth(2).locator(".said")).to_contain_text("10:15:40")
    [sample] = server.client.get(f"/v1/audits/{audit}/samples").json()["samples"]
    assert [finding["rule"] for finding in sample["cases"][0]["breaches"]] == [FINAL]
    page.get_by_role("link", name="Zu den Ergebnissen").click()
    page.get_by_role("link", name="Bögen zum Ausdrucken").click()
    expect(page.locator(".sheet")).to_have_count(1)
    page.get_by_role("link", name="Bericht", exact=True).click()
    section = download(page, "HTML").decode().partition('id="samples"')[2].partition("</section>")[0]
    assert all(words in section for words in ("Startwert 4711", "A. Hörer", "0 / 1", "Abschlussmeldung"))


def test_an_excuse_is_supplied_from_its_finding(page, server):
    audit = open_takeovers(page, server, EXPORT)
    page.get_by_role("link", name="Tatsachen aus den Aufzeichnungen").click()
    spoken = page.get_by_role("group", name="etwas gesagt")
    spoken.get_by_label("Zeit").fill("08:00:40")
    spoken.get_by_label("Was?").select_option(label="Meldung einer Verzögerung")
    page.get_by_label("Ihr Name").fill("A. Hörer")
    page.get_by_role("button", name="Speichern und bewerten").click()
    expect(page.get_by_role("alert")).to_contain_text("erst halb")
    spoken.get_by_role("button", name="Gehört").click()
    page.get_by_role("button", name="Speichern und bewerten").click()
    expect(page.get_by_text("keine Feststellung")).to_be_visible()
    expect(page.get_by_text("keine Entwarnung")).to_be_visible()
    [picked] = server.client.get(f"/v1/audits/{audit}/samples").json()["picked"]
    assert (picked["rule"], picked["after"]) == (TAKEOVER, None)
    [entry] = server.client.get(f"/v1/audits/{audit}/findings/{picked['finding']}/case").json()["entries"]
    assert entry["records"] == []


def test_an_outage_is_ruled_out_from_its_finding(page, server):
    silent = (ambulance(f"RTW {n}", str(n), f"11:0{n}:03 alarm, 11:3{n}:30 7, 12:00:00 1") for n in (1, 2))
    open_takeovers(page, server, log_of(*silent))
    page.get_by_role("link", name="Fehlende Tatsache").click()
    expect(page.locator(".asked").first.get_by_role("button", name="Nein")).to_be_focused()
    keys(page, "n")
    page.get_by_label("Ihr Name").fill("A. Hörer")
    keys(page, "↵")
    expect(page.locator(".verdicts > li").first).to_contain_text("Verstoß")
