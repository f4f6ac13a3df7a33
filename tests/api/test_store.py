import gzip
import pickle
import signal
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from funkaudit.api.store import AuditStore, Draft, draft_of
from funkaudit.checker.identity import finding_ids
from funkaudit.checker.say.pseudonyms import pseudonymise
from funkaudit.checker.say.statistics import statistics
from funkaudit.kb import OutputError
from support.audits import TAKEOVER, audit_of, log_of, report
from support.calls import APRIL, LATE, QUICK, decide, save, select, takeovers, upload
from support.server import Server

VERSION_1 = Path(__file__).with_name("stores") / "version-1.sqlite"
# Saves a draft, and dies when a statement with the given beginning is about to run.
DYING_SAVE = """
import os, pathlib, pickle, sqlite3, sys
from funkaudit.api.store import AuditStore

store, connect = AuditStore(pathlib.Path(sys.argv[1])), sqlite3.connect

def doomed(*arguments, **options):
    db = connect(*arguments, **options)
    db.execute("PRAGMA cache_size = 1")  # so that unfinished pages reach the file
    db.set_trace_callback(lambda statement: statement.startswith(sys.argv[2]) and os.kill(os.getpid(), 9))
    return db

sqlite3.connect = doomed
store.save(pickle.load(sys.stdin.buffer))
"""
LOCAL_RULE = """
@prefix fa: <urn:funkaudit:core#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix harburg: <urn:funkaudit:harburg#> .
<http://example.org/rules/quick> a fa:ResponseRule ;
    skos:prefLabel "Within ten seconds"@en , "Binnen zehn Sekunden"@de ;
    fa:clause harburg:sII.4.2 ; fa:severity fa:Should ; fa:binds fa:Crew ;
    fa:after fa:FirstAlarm ; fa:expect fa:AssignmentAccepted ; fa:withinSeconds 10 .
"""


def database(folder):
    return closing(sqlite3.connect(folder / "audits.sqlite", isolation_level=None))


@pytest.fixture(scope="module")
def draft():
    return draft_of(audit_of(LATE, QUICK), {}, {TAKEOVER: {"said": "once"}})


def test_explanations_that_are_given_in_one_language_serve_in_all(tmp_path, draft):
    store = AuditStore(tmp_path)
    audit = store.save(draft)
    assert [store.explanation(audit, TAKEOVER, lang) for lang in (None, "de")] == ['{"said":"once"}'] * 2


def test_a_draft_takes_its_released_fields_by_position(tmp_path, draft):
    released = ("input_hash", "overview", "options", "explanations", "tables", "finding_ids")
    store = AuditStore(tmp_path)
    audit = store.save(Draft(*(getattr(draft, name) for name in released)))
    assert store.findings(audit)["id"].to_list() == draft.finding_ids.to_list()


def test_a_server_killed_during_a_save_has_the_audit_whole_or_absent(tmp_path):
    with ThreadPoolExecutor() as pool, Server(tmp_path) as server:
        earlier = save(server.client, LATE)
        decide(server.client, earlier, takeovers(server.client, earlier)[0])
        with database(tmp_path) as reader:
            reader.executescript("BEGIN; SELECT * FROM audits")  # the save has to wait before it commits
            saving = pool.submit(upload, server.client, "/v1/audits", log_of(APRIL))
            while not (tmp_path / "audits.sqlite-journal").exists():
                assert not saving.done()
                time.sleep(0.005)
            server.kill()
        server.restart()
        assert server.client.get("/v1/audits").json()["total"] == 1
        assert takeovers(server.client, earlier)[0]["decision"] == "dismissed"
        answered = save(server.client, APRIL)
        server.kill()
        server.restart()
        assert [finding["unit"] for finding in takeovers(server.client, answered)] == ["RTW 3"]


@pytest.mark.parametrize(
    "statement", ["INSERT INTO tables", "INSERT INTO explanations", "INSERT INTO translations", "COMMIT"]
)
def test_a_kill_at_any_step_of_a_save_leaves_the_store_as_it_was(tmp_path, draft, statement):
    kept = AuditStore(tmp_path).save(draft)
    before = (tmp_path / "audits.sqlite").read_bytes()
    died = subprocess.run(
        [sys.executable, "-P", "-c", DYING_SAVE, tmp_path, statement], input=pickle.dumps(draft)
    )
    assert died.returncode == -signal.SIGKILL
    assert list(AuditStore(tmp_path).revisions()) == [kept]
    assert (tmp_path / "audits.sqlite").read_bytes() == before


def test_an_audit_reads_the_same_after_the_rules_change(tmp_path):
    (tmp_path / "local.ttl").write_text(LOCAL_RULE)
    with Server(tmp_path / "data", "--ontology", tmp_path / "local.ttl") as server:
        audit = save(server.client, QUICK)
        (finding,) = takeovers(server.client, audit, rule="harburg/quick")
        assert select(server.client, "SELECT * { ?finding a fa:Finding ; fa:rule/fa:withinSeconds 10 }")
        parts = ("", "/findings", f"/findings/{finding['id']}", "/statistics", "/report?format=text")
        before = [server.client.get(audit + part).raise_for_status().content for part in parts]
        server.options = []
        server.restart()
        assert server.client.get("/v1/regions/harburg/rules/quick").status_code == 404
        assert [server.client.get(audit + part).content for part in parts] == before


@pytest.mark.parametrize("change", ["UPDATE decisions SET name = 'x'", "DELETE FROM decisions"])
def test_the_database_itself_keeps_decisions_append_only(tmp_path, draft, change):
    store = AuditStore(tmp_path)
    store.decide(store.save(draft), draft.finding_ids[0], "confirmed", "QM", "eindeutig")
    with database(tmp_path) as db, pytest.raises(sqlite3.IntegrityError, match="append-only"):
        db.execute(change)


@pytest.mark.parametrize(
    ("pragma", "message"),
    [("user_version = 4", "format version 4"), ("application_id = 7", "another program")],
)
def test_a_newer_or_foreign_store_is_refused_and_left_alone(tmp_path, pragma, message):
    AuditStore(tmp_path)
    with database(tmp_path) as db:
        db.execute(f"PRAGMA {pragma}")
    before = (tmp_path / "audits.sqlite").read_bytes()
    with pytest.raises(OutputError, match=message):
        AuditStore(tmp_path)
    assert (tmp_path / "audits.sqlite").read_bytes() == before


def test_a_damaged_store_or_a_file_for_a_folder_is_explained(tmp_path):
    (tmp_path / "audits.sqlite").write_bytes(b"not a database" * 100)
    for folder in (tmp_path, tmp_path / "audits.sqlite"):
        with pytest.raises(OutputError, match="--data"):
            AuditStore(folder)


def test_each_finding_has_an_id_of_its_own():
    audit = audit_of(LATE, QUICK, include_met=True)
    audit.findings.extend(audit.findings.clone())
    assert finding_ids(audit).is_unique().all()


def test_a_store_of_version_1_stays_readable_and_its_decisions_carry_over(tmp_path):
    """It holds one audit of the invented runs LATE and QUICK."""
    (tmp_path / "audits.sqlite").write_bytes(VERSION_1.read_bytes())
    with Server(tmp_path) as server:
        client = server.client
        (entry,) = client.get("/v1/audits").json()["audits"]
        audit = f"/v1/audits/{entry['id']}"
        (finding,) = takeovers(client, audit)
        assert (finding["unit"], finding["rows"], finding["decision"]) == ("RTW 1", [2, 5], "dismissed")
        detail = client.get(f"{audit}/findings/{finding['id']}").json()
        assert (len(detail["decisions"]), detail["events_total"]) == (2, len(LATE + QUICK))
        assert client.get(f"{audit}/statistics").json()["total"]["dismissed"] == 1
        for report_format in ("text", "json", "csv", "html", "xlsx", "ttl"):
            client.get(f"{audit}/report", params={"format": report_format}).raise_for_status()
        assert select(client, "SELECT ?why { ?finding fa:decisionReason ?why }") == [{"why": "Funkloch"}]
        assert takeovers(client, save(client, LATE, QUICK))[0]["decision"] == "dismissed"


@pytest.fixture(scope="module")
def before_results(tmp_path_factory):
    """Audits of invented logs, saved before there were results, notes and incident ids. By file name."""
    folder = tmp_path_factory.mktemp("store")
    packed = VERSION_1.with_name("version-1-without-results.sqlite.gz").read_bytes()
    (folder / "audits.sqlite").write_bytes(gzip.decompress(packed))
    store = AuditStore(folder)
    return {entry.files[0]: (entry, store.audit(entry.id)) for entry in store.entries(0, 10)[1]}


@pytest.mark.parametrize(
    ("name", "result", "reasons"),
    [
        ("clean.csv", "no_breaches", []),
        ("reused.csv", "breaches", []),
        ("old.csv", "nothing_judged", ["before_regulation"]),
        ("unread.csv", "nothing_judged", ["no_statuses"]),
        ("aside.csv", "no_breaches", ["rows_set_aside"]),
    ],
)
def test_an_earlier_audit_opens_whole_and_gets_its_result(before_results, name, result, reasons):
    entry, audit = before_results[name]
    assert (
        (entry.result, entry.partial)
        == (audit.overview.result, audit.overview.partial)
        == (result, bool(reasons))
    )
    assert [note.code for note in audit.overview.input.notes if note.partial] == reasons
    assert sorted(audit.events.columns) == sorted(audit_of(LATE).events.columns)
    assert sum(row.alarms for row in statistics(audit).turnout) == len(audit.events.filter(event="alarm"))
    for report_format in ("text", "json", "csv", "html", "xlsx", "ttl"):
        assert report(audit, report_format) != report(pseudonymise(audit), report_format)


def test_in_an_earlier_audit_a_number_is_used_anew_after_a_silent_day(before_results):
    events = before_results["reused.csv"][1].events
    assert events.select("incident", "incident_id").unique(maintain_order=True).rows() == [("1", 0), ("1", 7)]
