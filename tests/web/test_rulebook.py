from playwright.sync_api import expect

from support.server import Server


def test_sequences_are_drawn_and_talkgroups_and_roles_listed(page, server):
    page.goto(f"{server.url}/#/rulebook/statuses?region=untermain")
    cover = page.locator(".sequence").filter(has=page.get_by_role("heading", name="Gebietsabsicherung"))
    expect(cover.locator(".status b")).to_have_text(["3", "4", "1"])
    expect(cover.locator(".arrow")).to_have_text(["sofort", "sofort"])
    page.get_by_role("link", name="Rollen").click()
    expect(page.get_by_role("row", name="Einsatzleiter Zählt")).to_contain_text("ein Gateway freigeben")
    page.get_by_role("link", name="Rufgruppen").click()
    expect(page.get_by_role("rowheader", name="RD_MIL")).to_be_visible()
    page.get_by_label("Nutzbar für den Typ").select_option("HLF")
    expect(page.get_by_role("rowheader", name="RD_MIL")).to_have_count(0)
    expect(page.get_by_role("rowheader", name="FW_AB#")).to_be_visible()
    page.get_by_role("link", name="Abschnitte").click()
    page.get_by_label("Zuständig").select_option("centre")
    expect(page.locator(".ledger")).not_to_contain_text("Wer: Besatzung ·")
    expect(page.locator(".ledger")).to_contain_text("Frist: binnen 2 min")


def test_behind_a_token_the_reference_comes_as_a_file(page, tmp_path):
    token = "a-token-for-this-test-only"
    with Server(tmp_path, token=token) as guarded:
        assert page.request.get(f"{guarded.url}/ontology").status == 401
        page.goto(f"{guarded.url}/#/rulebook/roles")
        page.get_by_label("Token", exact=True).fill(token)
        page.keyboard.press("Enter")
        with page.expect_download() as download:
            page.get_by_role("link", name="Alle Begriffe der Ontologie").click()
        assert 'id="hasPower"' in download.value.path().read_text(encoding="utf-8")
