"""The index beside a server's store."""

import sqlite3
import time
from contextlib import closing

import pytest
from fastapi.testclient import TestClient

from funkaudit.api.app import create_app
from funkaudit.api.settings import Settings
from funkaudit.api.store import AuditStore, draft_of, lock
from funkaudit.kb import OutputError
from support.audits import audit_of, run
from support.calls import APRIL, LATE, decide, problem, save, select, takeovers
from support.server import Server

UNITS = "SELECT ?unit { ?run a fa:Run ; fa:callSign ?unit } ORDER BY ?unit"


@pytest.fixture
def own(tmp_path):
    with TestClient(create_app(Settings(data=tmp_path)), base_url="http://127.0.0.1") as client:
        yield client


def units(client):
    return [row["unit"] for row in select(client, UNITS)]


def test_the_index_outlasts_a_kill_and_a_deleted_audit_leaves_no_trace(tmp_path):
    def traces():
        return {path for path in tmp_path.rglob("*") if path.is_file() and b"Geheim" in path.read_bytes()}

    with Server(tmp_path) as server:
        audit = save(server.client, run("2025-03-03T08:00:00", "Geheim 1", "17", 95), name="Geheim.csv")
        decide(server.client, audit, takeovers(server.client, audit)[0], reason="Geheimer Grund")
        other = save(server.client, APRIL)
        assert units(server.client) == ["Geheim 1", "RTW 3"]
        before = traces()
        server.kill()
        server.restart()
        assert units(server.client) == ["Geheim 1", "RTW 3"]
        assert len(before) > 1 and traces() == before
        (earlier := tmp_path / "sparql-index-1-1").mkdir()  # of an earlier release's server
        (earlier / "copy").write_text("Geheim 1")
        server.client.delete(audit).raise_for_status()
        assert units(server.client) == ["RTW 3"]
        assert traces() == set()
        server.client.delete(other).raise_for_status()
        assert sorted(path.name for path in tmp_path.iterdir()) == ["audits.sqlite", "server.lock"]


def test_a_second_server_is_refused(own, tmp_path, monkeypatch):
    monkeypatch.setattr(lock, "WAIT_SECONDS", 0)
    with pytest.raises(OutputError, match="Another server"):
        create_app(Settings(data=tmp_path))
    assert own.get("/v1/audits").status_code == 200


def test_what_another_process_saves_is_indexed_unasked(own, tmp_path):
    AuditStore(tmp_path).save(draft_of(audit_of(LATE), {}, {}))
    deadline = time.monotonic() + 60
    while (progress := own.get("/healthz").json()["index"])["state"] != "ready":
        assert (progress["state"], progress["total"]) == ("indexing", 1) and time.monotonic() < deadline
        time.sleep(0.05)
    assert (progress["done"], progress["percent"], units(own)) == (1, 100, ["RTW 1"])


@pytest.mark.parametrize("damage", ["UPDATE tables SET parquet = x'00'", "UPDATE audits SET overview = '{'"])
def test_a_damaged_audit_is_named_and_skipped_and_can_be_deleted(tmp_path, capsys, damage):
    damaged = AuditStore(tmp_path).save(draft_of(audit_of(LATE), {}, {}))
    with closing(sqlite3.connect(tmp_path / "audits.sqlite", isolation_level=None)) as db:
        db.execute(damage)
    with TestClient(create_app(Settings(data=tmp_path)), base_url="http://127.0.0.1") as client:
        save(client, APRIL)
        assert units(client) == ["RTW 3"]
        assert client.get("/sparql", params={"query": UNITS}).headers["Funkaudit-Skipped-Audits"] == damaged
        assert client.get("/healthz").json()["index"]["skipped"] == [damaged]
        assert damaged in capsys.readouterr().err
        assert client.delete(f"/v1/audits/{damaged}").status_code == 204
        assert "Funkaudit-Skipped-Audits" not in client.get("/sparql", params={"query": UNITS}).headers


def test_on_a_full_disk_the_index_makes_way_or_the_answer_says_what_to_do(own, tmp_path, monkeypatch):
    store = own.app.state.services.store
    delete, index_is_enough = store.delete, False

    def on_a_full_disk(audit_id):
        if index_is_enough and not any(tmp_path.glob("sparql-index-*")):
            return delete(audit_id)
        with closing(sqlite3.connect(":memory:")) as db, pytest.raises(sqlite3.Error) as full:
            db.executescript("PRAGMA max_page_count = 1; CREATE TABLE t (c)")
        raise OutputError(None) from full.value

    monkeypatch.setattr(store, "delete", on_a_full_disk)
    save(own, LATE)
    units(own)
    audit = save(own, APRIL)
    index_is_enough = True
    assert own.delete(audit).status_code == 204
    audit, index_is_enough = save(own, APRIL), False
    assert "Free up to 1 MiB" in problem(own.delete(audit), 507)["detail"]
    assert own.get(audit).status_code == 200
