from datetime import datetime, timedelta

from playwright.sync_api import expect

from support.audits import log_of, run
from support.page import download

FLEET = b"unit,station\nRTW 0,<b id=made>Nord</b>\nRTW 1,West\nRTW 2,Ost\n"


def test_from_a_marked_station_over_a_target_to_its_form(page, server):
    start = datetime(2025, 4, 1)
    log = log_of(
        *(
            run(f"{start + timedelta(hours=5 * n)}", f"RTW {n % 3}", f"{n}", 30 if n % 3 else 90)
            for n in range(60)
        )
    )
    files = {"file": ("log.csv", log), "fleet": ("fleet.csv", FLEET)}
    saved = server.client.post("/v1/audits", data={"region": "harburg"}, files=files).json()
    page.goto(f"{server.url}/#/audits/{saved['id']}")
    expect(page.locator(".key-findings")).to_contain_text("Verstöße: 20 in 60 bewerteten Fällen")
    expect(page.get_by_text("RTW 0")).to_be_hidden()

    page.locator(".key-findings").get_by_role("link", name="Wo und wann").click()
    worst = page.locator(".shares tbody tr").first
    expect(worst).to_contain_text("<b id=made>Nord</b> ▲ auffällig20 / 20")
    page.get_by_text("Einzelne Besatzungen").click()
    page.get_by_role("link", name="RTW 0").click()
    expect(page.locator(".pager")).to_contain_text("von 20")

    page.get_by_role("link", name="Zeiten", exact=True).click()
    page.get_by_label("Ziel für").select_option("turnout")
    page.get_by_label("Minuten").fill("1")
    page.get_by_role("button", name="Ziel setzen").click()
    expect(page.locator("tbody tr").first).to_contain_text("verfehlt66,6 %")

    page.get_by_role("link", name="Bericht").click()
    page.get_by_label("Für", exact=True).select_option("West")
    page.get_by_label("Ihre Schlussfolgerung").fill("Weiter so")
    form = download(page, "HTML").decode()
    assert all(words in form for words in ("Weiter so", "Stellungnahme der Wache", "60 s in 95"))
    assert "Nord" not in form
    expect(page.locator("#made")).to_have_count(0)
