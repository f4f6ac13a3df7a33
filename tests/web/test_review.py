from datetime import datetime, timedelta

import pytest
from playwright.sync_api import expect

from support.audits import TAKEOVER, log_of, run
from support.page import download, open_takeovers, upload


def late_runs(count, start):
    return log_of(
        *(run(f"{start + timedelta(hours=2 * n)}", f"RTW {n + 1}", f"{n}", 90) for n in range(count))
    )


def expect_open(page, unit):
    expect(page.locator(".detail:not([inert]) .note").first).to_contain_text(f"{unit} (RTW)")


def test_from_an_upload_to_a_report_with_a_decision_that_outlasts_the_server(page, server):
    log = log_of(run("2025-03-03 08:00", "RTW 1", "17", 95), run("2025-03-03 09:00", "RTW 2", "18", 30))
    upload(page, server, {"märz.csv": log})
    page.get_by_label("Region", exact=True).select_option("harburg")
    expect(page.get_by_text("14, davon 14 verwendet")).to_be_visible()
    page.get_by_role("button", name="Jetzt prüfen").click()
    rule = page.get_by_role("row").filter(has=page.locator("a[href*='takeover-within-60s']"))
    expect(rule).to_contain_text("50,0 %1 / 2")
    rule.get_by_role("link", name="1", exact=True).click()

    expect(page.locator(".sentence")).to_contain_text("Erst 95 s nach dem Alarm")
    expect(page.locator(".cited")).to_contain_text(["208:00:00", "308:01:35"])
    expect(page.get_by_text("„RTW“ gehört dazu")).to_be_visible()
    assert (
        page.locator(".drawing").evaluate("async (image) => (await image.decode(), image.naturalWidth)") > 0
    )
    page.get_by_label("Verwerfen").check()
    page.get_by_label("Ihr Name").fill("QM Nord")
    page.get_by_label("Begründung").fill("Funkloch in der Halle")
    page.get_by_role("button", name="Speichern und weiter").click()
    expect(page.locator(".history")).to_contain_text("Verworfen")

    server.restart()
    page.reload()
    expect(page.locator(".history")).to_contain_text("Funkloch in der Halle")
    page.get_by_role("link", name="Übersicht").click()
    expect(rule).to_contain_text("100,0 %1 / 1")
    page.get_by_role("link", name="Bericht").click()
    report = download(page, "HTML").decode()
    assert all(words in report for words in ("Verworfen", "QM Nord", "Funkloch in der Halle", "RTW 1"))
    page.get_by_label("Pseudonymisieren").check()
    hidden = download(page, "CSV").decode()
    assert "dismissed" in hidden
    assert not any(words in hidden for words in ("RTW 1", "QM Nord", "Funkloch", "märz"))
    assert download(page, "Excel").startswith(b"PK")


def test_the_keyboard_works_through_the_undecided(page, server):
    audit = open_takeovers(page, server, late_runs(3, datetime(2025, 4, 1)), "&decision=undecided")
    expect_open(page, "RTW 1")
    page.keyboard.press("j")
    expect_open(page, "RTW 2")
    page.keyboard.type("vQM")
    page.keyboard.press("Tab")
    page.keyboard.type("jede Taste bleibt Text\n")
    expect_open(page, "RTW 3")
    page.keyboard.type("bbesprochen\n")
    expect_open(page, "RTW 1")
    found = server.client.get(f"/v1/audits/{audit}/findings", params={"rule": TAKEOVER}).json()["findings"]
    assert [(f["decision"], f["decided_by"], f["decision_reason"]) for f in found] == [
        (None, None, None),
        ("dismissed", "QM", "jede Taste bleibt Text"),
        ("confirmed", "QM", "besprochen"),
    ]


@pytest.mark.parametrize("lang", ["de", "en"])
def test_the_keys_of_both_languages_work_in_either(page, server, lang):
    open_takeovers(page, server, late_runs(1, datetime(2025, 7, 1)))
    expect_open(page, "RTW 1")
    if lang != "de":  # choosing the present language would redraw the form under the keys
        page.locator(f"#lang-{lang}").click()
    expect(page.locator(".keys")).to_contain_text({"de": "Bbestätigen", "en": "Cconfirm"}[lang])
    expect(page.locator(".rulings")).to_contain_text({"de": "Verwerfen", "en": "Dismiss"}[lang])
    for key, ruling in zip("cdbv", ["confirmed", "dismissed"] * 2, strict=True):
        page.keyboard.press("Escape")
        page.keyboard.press(key)
        expect(page.locator(".rulings :checked")).to_have_value(ruling)


def test_the_list_pages_and_filters_and_its_address_restores_it(page, server):
    open_takeovers(page, server, late_runs(51, datetime(2025, 5, 1)))
    page.locator(".list li a").last.click()
    expect_open(page, "RTW 50")
    page.keyboard.press("ArrowDown")
    expect(page.locator(".pager")).to_contain_text("51–51 von 51")
    expect_open(page, "RTW 51")
    page.reload()
    expect_open(page, "RTW 51")
    page.get_by_label("Einheit", exact=True).select_option("RTW 7")
    expect(page.locator(".pager")).to_contain_text("1–1 von 1")
    page.get_by_label("Suche").fill("nirgends")
    expect(page.get_by_text("Keine Feststellung passt")).to_be_visible()


def test_text_from_a_log_stays_text(page, server):
    unit, text = "<img src=x id=made>", "<b id=made>fett</b>"
    open_takeovers(page, server, log_of(run("2025-06-03 08:00", unit, "1", 95, text=text)))
    expect_open(page, unit)
    expect(page.locator(".cited").first).to_contain_text(text)
    expect(page.locator("#made")).to_have_count(0)
