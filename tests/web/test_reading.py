import re

from playwright.sync_api import expect

from support.audits import TAKEOVER, UNTIDY, log_of, run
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
    expect(page.get_by_text("Jede Einheit hat einen bekannten Typ.")).to_be_visible()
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


def test_a_column_is_corrected_in_the_preview_and_unused_values_are_not_kept(page, server):
    export = b"""Wer;Fahrzeugtyp;Einsatznummer;Alarm;Status 3;Wirklich;Status 4;Stichwort;Patient
Nord 1;RTW;1;13.03.2025 08:00:07;13.03.2025 08:00:09;13.03.2025 08:01:41;13.03.2025 08:09:03;Sturz;Frau Meier
"""
    upload(page, server, {"export.csv": export})
    expect(page.get_by_role("alert")).to_contain_text("Keine Spalte wurde")
    expect(page.get_by_role("cell", name="Frau Meier")).to_be_visible()
    page.get_by_label("Spalte Wer").select_option(label="Funkrufname")
    page.get_by_label("Region", exact=True).select_option("harburg")
    expect(page.get_by_label("Spalte Status 4").locator("option:checked")).to_contain_text("Status 4 – ")
    expect(page.get_by_label("Spalte Patient").locator("option:checked")).to_have_text("nicht genutzt")
    page.get_by_label("Spalte Wirklich").select_option("status3")
    page.get_by_label("Spalte Stichwort").select_option(label="Nicht lesen")
    expect(page.locator("#column-status3")).to_have_value("Wirklich")
    assert b'"ignore_columns" = ["Stichwort"]' in download(page, "Einstellungen speichern")
    counts, audit = checked(page, server)
    assert counts == (0, 1, 0)
    assert audit["options"]["ignore_columns"] == ["Stichwort"]
    kept = server.client.get(f"/v1/audits/{audit['id']}/report?format=ttl").text
    kept += (server.data / "audits.sqlite").read_bytes().decode("latin-1")
    assert "Meier" not in kept and "Sturz" not in kept


def test_the_page_says_first_that_nothing_was_judged(page, server):
    upload(page, server, {"alt.csv": log_of(run("2005-03-03 08:00", "RTW 1", "1", 90))})
    page.get_by_label("Region", exact=True).select_option("harburg")
    checked(page, server)
    expect(page.locator(".result")).to_contain_text(re.compile("nichts bewertet.*vor dem Inkrafttreten"))
    page.get_by_role("link", name="Prüfungen").click()
    expect(page.get_by_role("row", name="alt.csv")).to_contain_text(
        re.compile("Nichts bewertet.*Inkrafttreten")
    )


def test_a_period_is_left_out_and_a_file_gets_its_own_zone(page, server):
    logs = {f"{day}.csv": log_of(run(f"2025-03-{day} 08:00", "RTW 1", day, 90)) for day in ("03", "04")}
    upload(page, server, logs)
    page.get_by_label("Region", exact=True).select_option("harburg")
    page.get_by_text("Zone je Datei").click()
    page.get_by_label("03.csv").select_option("UTC")
    page.get_by_text("Auszulassende Zeiträume").click()
    page.get_by_role("button", name="Zeitraum hinzufügen").click()
    page.get_by_label("Von", exact=True).fill("2025-03-04T07:00")
    page.get_by_label("Bis", exact=True).fill("2025-03-04T12:00")
    counts, audit = checked(page, server)
    assert (counts, audit["input"]["left_out"]["excluded"]) == ((0, 1, 0), 1)
    expect(page.locator(".result")).to_contain_text("(04.03.2025 07:00 – 04.03.2025 12:00)")
    assert audit["input"]["first"] == "2025-03-03T09:00:00+01:00"
    assert audit["options"]["exclude"] == ["2025-03-04T07:00..2025-03-04T12:00"]


def test_missions_and_keywords_are_left_out_and_a_withdrawn_key_is_shown(page, server):
    workshop = run("2025-03-08T08:00", "Nord 71/2", "6", 200, text="Werkstattfahrt")
    upload(page, server, {"log.csv": log_of(*UNTIDY[:4], workshop).replace(b",text", b",keyword", 1)})
    page.get_by_label("Region", exact=True).select_option("harburg")
    page.get_by_text("Auszulassende Einsätze").click()
    page.locator("#ignore-patient_transport").check()
    page.get_by_label("Stichwörter").fill("Werkstatt*")
    assert b'[keywords]\n"patient_transport" = "ignore"\n"Werkstatt*"' in download(
        page, "Einstellungen speichern"
    )
    counts, audit = checked(page, server)
    assert (counts, audit["input"]["left_out"]) == ((1, 1, 0), {"test_alarm": 1, "ignored": 2, "excluded": 0})
    expect(page.locator(".result")).to_contain_text(re.compile("Probealarm.*: 1.*Stichworts.*: 2"))
    page.goto(f"{server.url}/#/audits/{audit['id']}/findings?result=hint&text=Taste")
    row = page.get_by_role("row", name="Falsche Taste, zurückgenommen")
    expect(row.locator("s")).to_contain_text("Status 8")


def test_an_unread_column_stands_out_until_it_is_named(page, server):
    export = b"""Fahrzeug;Fahrzeugtyp;Einsatznummer;Alarm;Status 3;Zeit A
Nord 1;RTW;1;13.03.2025 08:00:07;13.03.2025 08:00:39;13.03.2025 08:09:03
"""
    upload(page, server, {"export.csv": export})
    page.get_by_label("Region", exact=True).select_option("harburg")
    expect(page.locator(".result")).to_contain_text(re.compile("'Zeit A'.*über „Spalten“"))
    expect(page.locator(".preview col").last).to_have_class("questioned")
    page.get_by_label("Spalte Zeit A").select_option("status4")
    expect(page.locator(".preview col").last).to_have_class("read")
    expect(page.locator(".result")).to_have_count(0)
