"""Stores that earlier releases wrote, and audits that are damaged."""

import gzip
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from funkaudit.api.app import create_app
from funkaudit.api.settings import Settings
from funkaudit.api.store import AuditStore, Series, draft_of
from funkaudit.api.store.database import FORMAT_VERSION
from funkaudit.checker.series.period import Period
from support.audits import TAKEOVER, audit_of
from support.calls import APRIL, LATE, QUICK, problem, save, takeovers
from support.cases import FINAL
from support.series import WHO

STORES = Path(__file__).with_name("stores")
RELEASED = ["version-1.sqlite", "version-2.sqlite.gz"]  # each has LATE and QUICK, with two decisions
# Opens a copy of the store for each statement of the migration, in a child that dies just before it.
DYING_MIGRATIONS = """
import itertools, os, pathlib, shutil, sqlite3, sys
from funkaudit.api.store.database import Database

folder, connect = pathlib.Path(sys.argv[1]), sqlite3.connect
for step in itertools.count():
    copy, statements = shutil.copytree(folder / "store", folder / str(step)), itertools.count()
    if child := os.fork():
        if not (status := os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])):
            break
        print(status)
        continue

    def doomed(*arguments, **options):
        db = connect(*arguments, **options)
        db.execute("PRAGMA cache_size = 1")  # so that unfinished pages reach the file
        db.set_trace_callback(lambda _: next(statements) == step and os.kill(os.getpid(), 9))
        return db

    sqlite3.connect = doomed
    Database(copy)
    os._exit(0)
"""


def unpacked(name, folder):
    content = (STORES / name).read_bytes()
    folder.mkdir(exist_ok=True)
    (folder / "audits.sqlite").write_bytes(gzip.decompress(content) if name.endswith(".gz") else content)
    return folder


def sql(folder, statement, *values):
    with closing(sqlite3.connect(folder / "audits.sqlite", isolation_level=None)) as db:
        return db.execute(statement, values).fetchall()


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_store_migrates_and_hands_its_decisions_to_a_series(tmp_path, name):
    store = AuditStore(unpacked(name, tmp_path))
    assert sql(tmp_path, "PRAGMA user_version") == [(FORMAT_VERSION,)]
    (old,) = store.revisions()
    store.save(replace(draft_of(audit_of(LATE, QUICK), {}, {}), series="Nord"))
    for findings in (store.findings(old), Series(store, "Nord").audit(Period(), "de").findings):
        assert findings.filter(rule=TAKEOVER).select("decision", "decision_cause").rows() == [
            ("dismissed", None)
        ]


def test_a_store_of_version_3_keeps_its_series_dismissals_and_spot_checks(tmp_path):
    app = create_app(Settings(data=unpacked("version-3.sqlite.gz", tmp_path)))
    with TestClient(app, base_url="http://127.0.0.1") as client:
        found = takeovers(client, "/v1/series/Nord")
        assert [(one["unit"], one["decision"], one["decision_cause"]) for one in found] == [
            ("RTW 1", "confirmed", None),
            ("RTW 3", "dismissed", "radio_fault"),
        ]
        (alone,) = (entry for entry in client.get("/v1/audits").json()["audits"] if not entry["series"])
        (sample,) = client.get(f"/v1/audits/{alone['id']}/samples").json()["samples"]
        rules = client.get(f"/v1/audits/{alone['id']}/samples/{sample['id']}").json()["rules"]
        assert [(rule["met"], rule["judged"]) for rule in rules if rule["rule"] == FINAL] == [(0, 1)]


def test_a_kill_at_any_step_of_the_migration_loses_nothing(tmp_path):
    before = (unpacked(RELEASED[0], tmp_path / "store") / "audits.sqlite").read_bytes()
    done = subprocess.run(
        [sys.executable, "-P", "-c", DYING_MIGRATIONS, tmp_path], capture_output=True, check=True
    )
    deaths = [*map(int, done.stdout.split())]
    assert len(deaths) > 20 and set(deaths) == {-signal.SIGKILL}
    for folder in (tmp_path / str(step) for step in range(len(deaths))):
        assert sql(folder, "PRAGMA integrity_check") == [("ok",)]
        assert (folder / "audits.sqlite").read_bytes() == before
        assert list(AuditStore(folder).revisions().values()) == [2]


@pytest.mark.parametrize("table", ["dismissals", "endings"])
def test_the_database_itself_keeps_standing_dismissals_append_only(server, client, name, series, table):
    save(client, APRIL, series=name)
    made = client.post(f"{series}/dismissals", json={"rule": TAKEOVER, "since": "2030-01-01", **WHO})
    client.post(f"{series}/dismissals/{made.json()['id']}/end", json=WHO).raise_for_status()
    for change in (f"UPDATE {table} SET rowid = rowid", f"DELETE FROM {table}"):
        with pytest.raises(sqlite3.IntegrityError, match="append-only"):
            sql(server.data, change)


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE audits SET overview = '{' WHERE id = ?",
        "UPDATE audits SET options = '7' WHERE id = ?",
        "UPDATE tables SET parquet = substr(parquet, 100) WHERE audit = ? AND name = 'events'",
        "DELETE FROM tables WHERE audit = ? AND name = 'verdicts'",
    ],
)
def test_a_damaged_audit_is_named_and_skipped_and_can_be_deleted(server, client, name, series, damage):
    save(client, APRIL, series=name)
    audit_id = (audit := save(client, LATE, series=name)).rpartition("/")[2]
    sql(server.data, damage, audit_id)
    listed = client.get("/v1/audits", params={"series": name}).json()
    assert ([entry["id"] for entry in listed["damaged"]], len(listed["audits"])) == ([audit_id], 1)
    reading = audit if "options" in damage else f"{audit}/statistics"
    assert audit_id in problem(client.get(reading), 500)["detail"]
    save(client, QUICK, series=name)
    note = client.get(series).json()["input"]["notes"][0]
    assert (note["code"], note["partial"], audit_id in note["message"]) == ("series_damaged", True, True)
    assert [finding["unit"] for finding in takeovers(client, series)] == ["RTW 3"]
    assert client.delete(audit).status_code == 204
