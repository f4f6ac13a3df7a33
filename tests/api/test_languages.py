"""A saved audit in another language than that of its check."""

import gzip
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from support.calls import LATE, QUICK, save, takeovers
from support.server import Server

PAGE = {"Funkaudit-Wording": "page"}


def answers(client, audit, **request):
    finding = takeovers(client, audit)[0]["id"]
    parts = [("/findings", {}), (f"/findings/{finding}", {}), ("/statistics", {})]
    parts += [
        ("/report", {"format": f, "pseudonymise": p}) for f in ("text", "json", "csv", "html") for p in (0, 1)
    ]
    params = request.pop("params", {})
    return [
        client.get(audit + part, params=own | params, **request).raise_for_status().text
        for part, own in parts
    ]


def test_it_reads_as_if_it_had_been_checked_in_that_language(client):
    english, german = save(client, LATE, QUICK, lang="en"), save(client, LATE, QUICK, lang="de")
    assert answers(client, english, params={"lang": "de"}) == answers(client, german)
    assert (
        answers(client, german, params={"lang": "en"}) == answers(client, english) != answers(client, german)
    )
    shown, checked = client.get(english, params={"lang": "de"}).json(), client.get(german).json()
    assert {name for name in shown if shown[name] != checked[name]} <= {"id", "created", "options"}


@pytest.mark.parametrize(
    ("options", "headers", "lang"),
    [
        ({"lang": "de"}, {}, "de"),
        ({"lang": "de"}, {"Accept-Language": "en-US"}, "de"),
        ({"lang": "de"}, {"Accept-Language": "en", **PAGE}, "en"),
        ({}, {"Accept-Language": "de-DE"}, "de"),
        ({}, {"Accept-Language": "fr"}, "en"),
    ],
)
def test_a_preference_counts_unless_the_check_named_its_language(client, options, headers, lang):
    audit = save(client, LATE, **options)
    assert client.get(audit, headers=headers).json()["lang"] == lang
    assert client.get("/v1/audits", headers=headers).json()["audits"][0]["lang"] == lang
    message = client.get(f"{audit}/findings", headers=headers).json()["findings"][0]["message"]
    assert ("Abschnitt" in message) == (lang == "de")


def test_a_search_looks_in_the_language_that_is_shown(client):
    audit = save(client, LATE)
    assert takeovers(client, audit, text="Besatzung", lang="de")
    assert not takeovers(client, audit, text="Besatzung")
    assert not takeovers(client, audit, text="nirgends", lang="de")


def test_a_store_of_version_1_is_migrated_and_its_audits_keep_their_language(tmp_path):
    """It holds a German and an English audit of an invented log, in which two units switch on one gateway."""
    store = tmp_path / "audits.sqlite"
    store.write_bytes(
        gzip.decompress((Path(__file__).with_name("stores") / "version-1-gateways.sqlite.gz").read_bytes())
    )
    with Server(tmp_path) as server:
        client = server.client
        entries = client.get("/v1/audits", params={"lang": "en"}).json()["audits"]
        assert [entry["lang"] for entry in entries] == ["en", "de"]
        for entry, wording in zip(
            entries, ("while {} had not ended this", "während bei {} noch galt"), strict=True
        ):
            audit = f"/v1/audits/{entry['id']}"
            assert answers(client, audit, params={"lang": "de"}) == answers(
                client, audit, params={"lang": "en"}
            )
            assert wording.format("Florian Nord") in client.get(f"{audit}/report").text
            hidden = client.get(f"{audit}/report", params={"pseudonymise": True}).json()["findings"]
            (late,) = (finding for finding in hidden if finding["rule"] == "harburg/takeover-within-60s")
            assert late["message"] == takeovers(client, audit)[0]["message"]
            assert wording.format(late["unit"]) in str(hidden)
            assert "Florian" not in str(hidden)
        assert "Abschnitt" in takeovers(client, save(client, LATE), lang="de")[0]["message"]
    with closing(sqlite3.connect(store)) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (3,)
