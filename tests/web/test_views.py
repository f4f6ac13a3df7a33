import re
from urllib.parse import unquote

from playwright.sync_api import expect

from funkaudit.api.web.routes import GUIDE
from support.audits import TAKEOVER, log_of, run
from support.page import open_takeovers
from support.server import Server


def test_an_example_is_checked_with_one_click_and_can_be_deleted(page, server):
    examples = server.client.get("/v1/page/examples").json()
    assert {example["region"] for example in examples} == {
        r["id"] for r in server.client.get("/v1/regions").json()
    }
    page.goto(server.url)
    page.locator(".examples button").first.click()
    expect(page.get_by_role("heading", name="Was dieses Protokoll nicht zeigen konnte")).to_be_visible()
    page.get_by_role("button", name="English").click()
    expect(page.get_by_role("heading", name="What this log could not show")).to_be_visible()
    page.get_by_role("link", name="Audits").click()
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("dialog").get_by_role("button", name="Delete").click()
    expect(page.get_by_text("None yet.")).to_be_visible()


def test_the_rule_book_explains_lists_compares_and_answers(page, server):
    page.goto(f"{server.url}/#/rulebook")
    page.get_by_label("Region", exact=True).select_option("harburg")
    page.locator("[id='rule-harburg/takeover-within-60s']").click()
    expect(page.locator(".panel")).to_contain_text("harburg/takeover-within-60s")
    expect(page.locator(".panel details[open] .fine li").first).to_be_visible()
    expect(page.locator(".example img").first).to_be_visible()
    expect(page.locator(".example .steps").first).to_contain_text("10:00:00 Alarm")
    page.get_by_role("link", name="Abschnitte").click()
    expect(page.locator(".ledger")).to_contain_text("II.4.2")
    page.get_by_role("link", name="Regionen im Vergleich").click()
    regions = server.client.get("/v1/regions?lang=de").json()
    expect(page.locator("thead").first.locator("th")).to_have_text(["Taste", *(r["label"] for r in regions)])
    page.get_by_role("link", name="SPARQL").click()
    page.get_by_label("Vorbereitete Fragen").select_option("deadlines")
    expect(page.locator("tbody")).to_contain_text("takeover-within-60s")
    page.get_by_label("Abfrage", exact=True).fill("SELECT nichts")
    page.keyboard.press("Control+Enter")
    expect(page.get_by_role("alert")).to_be_visible()


def test_the_switch_changes_the_language_of_a_saved_finding(page, server):
    audit = open_takeovers(page, server, log_of(run("2025-03-03 08:00", "RTW 1", "1", 95)))
    for lang, name, step in (("de", "Deutsch", "Einsatzort"), ("en", "English", "on scene")):
        (finding,) = server.client.get(f"/v1/audits/{audit}/findings?rule={TAKEOVER}&lang={lang}").json()[
            "findings"
        ]
        page.get_by_role("button", name=name).click()
        expect(page.locator(".sentence")).to_have_text(finding["message"])
        expect(page.locator(".detail table").first).to_contain_text(step)
        assert step in unquote(page.locator(".drawing").get_attribute("src"))


def test_the_guide_opens_beside_the_page(page, server):
    page.goto(server.url)
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Anleitung").click()
    headings = re.findall(r"(?m)^#+ (.*)", GUIDE.read_text(encoding="utf-8"))
    expect(opened.value.get_by_role("heading")).to_have_text(headings)
    expect(opened.value.get_by_role("table")).to_contain_text("Nicht prüfbar")
    assert (
        opened.value.locator("a:not([href^='#']), img").count() == 0
    )  # no other page of the manual is served


def test_the_page_asks_for_the_token_until_it_is_right(page, tmp_path):
    token = "a-token-for-this-test-only"
    with Server(tmp_path, token=token) as guarded:
        audit = open_takeovers(page, guarded, log_of(run("2025-03-03 08:00", "RTW 1", "1", 95)))
        page.get_by_label("Token", exact=True).fill("wrong")
        page.keyboard.press("Enter")
        expect(page.get_by_text("nicht angenommen")).to_be_visible()
        page.get_by_label("Token", exact=True).fill(token)
        page.keyboard.press("Enter")
        expect(page.locator(".sentence")).to_contain_text("95 s")
        assert page.request.get(f"{guarded.url}/v1/page/audits/{audit}/overview").status == 401


def test_the_page_shows_the_progress_of_the_index_until_it_is_ready(page, server):
    index = {"state": "indexing", "done": 1, "total": 3, "percent": 40, "skipped": ["0a1b"]}
    page.route("**/healthz", lambda route: route.fulfill(json={"index": index}))
    for view in ("/#/", "/#/rulebook/sparql"):
        page.goto(server.url + view)
        expect(page.locator("#indexing")).to_contain_text("1 von 3 fertig, 40 %")
        expect(page.locator("#indexing .problem")).to_contain_text("0a1b")
    index.update(state="ready", skipped=[])
    expect(page.locator("#indexing")).to_be_empty()
