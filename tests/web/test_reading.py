from playwright.sync_api import expect

from support.audits import TAKEOVER
from support.page import download, upload

EXPORT = b"""Wagen;Vorgang;Klasse;Gerufen;Los;Dort
Nord 1;1;Kiste;03.03.2025 08:00:07;03.03.2025 08:01:41;03.03.2025 08:09:03
Nord 2;2;Kiste;13.03.2025 09:00:11;13.03.2025 09:00:43;13.03.2025 09:08:19
"""
COLUMNS = {"unit": "Wagen", "incident": "Vorgang", "alarm": "Gerufen", "status3": "Los", "status4": "Dort"}


def describe_export(page, server, **more):
    upload(page, server, {"export.csv": EXPORT})
    expect(page.get_by_role("alert")).to_contain_text("Keine Spalte wurde")
    expect(page.get_by_role("alert")).not_to_contain_text("--")
    page.get_by_label("Region", exact=True).select_option("harburg")
    page.get_by_label("Zeitzone").select_option("America/Los_Angeles")
    for name, header in (COLUMNS | more).items():
        page.select_option(f"#column-{name}", header)


def checked(page, server):
    """The counts of the one-minute rule, and the audit."""
    page.get_by_role("button", name="Jetzt prüfen").click()
    page.wait_for_url("**/#/audits/*")
    audit = server.client.get(f"/v1/audits/{page.url.rpartition('/')[2]}").json()
    rule = next(rule for rule in audit["rules"] if rule["id"] == TAKEOVER)
    return (rule["met"], rule["violated"], rule["unknown"]), audit


def test_columns_and_type_words_are_corrected_and_saved_for_next_time(page, server):
    describe_export(page, server, unit_type="Klasse")
    page.get_by_label("Typ: Kiste").select_option("RTW")
    expect(page.get_by_text("Ohne bekannten Typ: 0 von 2")).to_be_visible()
    settings = download(page, "Einstellungen speichern")
    counts, audit = checked(page, server)
    assert (counts, audit["input"]["first"]) == ((1, 1, 0), "2025-03-03T08:00:07-08:00")

    upload(page, server, {"export.csv": EXPORT, "einstellungen.toml": settings})
    counts, again = checked(page, server)
    assert (counts, again["input"]["first"]) == ((1, 1, 0), audit["input"]["first"])


def test_a_single_unit_is_given_a_type(page, server):
    describe_export(page, server)
    page.get_by_label("Typ: Nord 1").select_option("RTW")
    expect(page.get_by_text("Ohne bekannten Typ: 1 von 2")).to_be_visible()
    assert checked(page, server)[0][1] == 1


def test_an_unusable_file_is_refused_in_words(page, server):
    upload(page, server, {"leer.csv": b"\n"})
    expect(page.get_by_role("alert")).to_contain_text("leer.csv")
    expect(page.get_by_role("button", name="Jetzt prüfen")).to_be_disabled()
