"""Saves, reads and deletes audits, and keeps the decisions on their findings."""

import secrets
import sqlite3
import threading
from collections import Counter
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import msgspec
import polars as pl

from ...checker import Audit
from ...checker.audit import Overview
from ...checker.say.messages import with_labels, with_messages
from ...kb.model import Language, tr
from ..problems import Refusal
from .database import Database
from .drafts import OVERVIEW, Draft
from .overviews import read_overview
from .records import AuditEntry, Decision, Review, Ruling, SavedAudit, Wish, entry_of
from .upgrades import upgraded

CACHE_BYTES = 256 << 20
_DECISION_COLUMNS = ("id", "decision", "decided_by", "decision_reason", "decided_at")
# With max(), SQLite takes the other columns from the row that has the maximum.
_LATEST = "SELECT finding, decision, name, reason, time, max(number) FROM decisions WHERE audit = ? GROUP BY finding"
_ADD_DECISION = "INSERT INTO decisions VALUES (?, ?, ?, ?, ?, ?, ?)"


class AuditStore:
    """A `lang` is one that `translation` gave. None stands for the language of the check."""

    def __init__(self, folder: Path) -> None:
        self._database = Database(folder)
        self._tables: dict[tuple[str, str], pl.DataFrame] = {}
        self._tables_lock = threading.Lock()

    def save(self, draft: Draft) -> str:
        audit_id = secrets.token_hex(8)
        with self._database.transaction(write=True) as db:
            carried = _earlier_decisions(db, draft)
            row = (audit_id, _now(), draft.input_hash, len(draft.finding_ids), draft.options, draft.overview)
            db.execute("INSERT INTO audits VALUES (?, ?, ?, ?, ?, ?)", row)
            for table, parts in (("tables", draft.tables), ("explanations", draft.explanations)):
                rows = ((audit_id, *part) for part in parts.items())
                db.executemany(f"INSERT INTO {table} VALUES (?, ?, ?)", rows)
            translations = ((audit_id, *translation) for translation in draft.translations)
            db.executemany("INSERT INTO translations VALUES (?, ?, ?, ?)", translations)
            db.executemany(_ADD_DECISION, ((audit_id, *decision) for decision in carried))
        return audit_id

    def delete(self, audit_id: str) -> None:
        with self._database.transaction(write=True) as db:
            _row(db, audit_id, "id")
            db.execute("DELETE FROM audits WHERE id = ?", (audit_id,))
        with self._tables_lock:
            self._tables.clear()

    def entries(self, offset: int, limit: int, wish: Wish | None = None) -> tuple[int, list[AuditEntry]]:
        """How many there are, and some of them, the newest first."""
        with self._database.transaction() as db:
            ids = [audit_id for (audit_id,) in db.execute("SELECT id FROM audits ORDER BY rowid DESC")]
            shown = ((audit_id, _translation(db, audit_id, wish)) for audit_id in ids[offset:][:limit])
            return len(ids), [entry_of(_saved(db, audit_id, lang)) for audit_id, lang in shown]

    def translation(self, audit_id: str, wish: Wish | None) -> Language | None:
        with self._database.transaction() as db:
            return _translation(db, audit_id, wish)

    def revisions(self) -> dict[str, int]:
        """For each audit, a number that grows with every decision."""
        query = "SELECT id, (SELECT count(*) FROM decisions WHERE audit = id) FROM audits"
        with self._database.transaction() as db:
            return dict(db.execute(query))

    def saved(self, audit_id: str, lang: Language | None = None) -> SavedAudit:
        with self._database.transaction() as db:
            return _saved(db, audit_id, lang)

    def audit(self, audit_id: str, lang: Language | None = None) -> Audit:
        with self._database.transaction() as db:
            overview = _overview(db, audit_id, lang)
        findings, events = self.findings(audit_id), self.table(audit_id, "events")
        if lang:
            findings, events = with_messages(findings, lang), with_labels(events, lang)
        return Audit(overview, findings, events, self.table(audit_id, "verdicts"))

    def findings(self, audit_id: str) -> pl.DataFrame:
        """With `id` and the latest decision."""
        findings = self.table(audit_id, "findings")
        with self._database.transaction() as db:
            rows = [row[:-1] for row in db.execute(_LATEST, (audit_id,))]
        decided = pl.DataFrame(rows, dict.fromkeys(_DECISION_COLUMNS, pl.String), orient="row").with_columns(
            pl.col("decided_at").str.to_datetime("%+", time_unit="ms").cast(findings["time"].dtype)
        )
        return findings.join(decided, on="id", how="left", maintain_order="left")

    def table(self, audit_id: str, name: str) -> pl.DataFrame:
        with self._tables_lock:
            table = self._tables.pop((audit_id, name), None)
        with self._database.transaction() as db:
            _row(db, audit_id, "id")
            query = "SELECT parquet FROM tables WHERE audit = ? AND name = ?"
            parquet = db.execute(query, (audit_id, name)).fetchone()[0] if table is None else b""
        table = upgraded(name, pl.read_parquet(parquet)).rechunk() if table is None else table
        with self._tables_lock:
            self._tables[audit_id, name] = table
            # An auditor moves between one audit's findings and its events, so two always stay.
            tables = self._tables.values()
            while len(tables) > 2 and sum(t.estimated_size() for t in tables) > CACHE_BYTES:
                del self._tables[next(iter(self._tables))]
        return table

    def explanation(self, audit_id: str, rule: str, lang: Language | None = None) -> str:
        """As JSON, as it was when the audit was saved."""
        with self._database.transaction() as db:
            _row(db, audit_id, "id")
            if lang:
                return _translated(db, audit_id, lang, rule)
            query = "SELECT explanation FROM explanations WHERE audit = ? AND rule = ?"
            return str(db.execute(query, (audit_id, rule)).fetchone()[0])

    def decisions(self, audit_id: str, finding_id: str) -> list[Decision]:
        query = "SELECT decision, name, reason, time FROM decisions WHERE audit = ? AND finding = ? ORDER BY number"
        with self._database.transaction() as db:
            rows = db.execute(query, (audit_id, finding_id)).fetchall()
        return [Decision(ruling, name, why, datetime.fromisoformat(at)) for ruling, name, why, at in rows]

    def decide(self, audit_id: str, finding_id: str, ruling: Ruling, name: str, reason: str) -> Decision:
        one_finding(self.table(audit_id, "findings"), finding_id)
        with self._database.transaction(write=True) as db:
            _row(db, audit_id, "id")
            (number,) = db.execute("SELECT coalesce(max(number), 0) + 1 FROM decisions").fetchone()
            now = _now()
            db.execute(_ADD_DECISION, (audit_id, finding_id, number, ruling, name, reason, now))
        return Decision(ruling, name, reason, datetime.fromisoformat(now))


def one_finding(findings: pl.DataFrame, finding_id: str) -> pl.DataFrame:
    if (found := findings.filter(id=finding_id)).is_empty():
        raise Refusal(404, tr("The audit has no such finding."), field="finding_id")
    return found


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def _row(db: sqlite3.Connection, audit_id: str, columns: str) -> tuple[Any, ...]:
    if row := db.execute(f"SELECT {columns} FROM audits WHERE id = ?", (audit_id,)).fetchone():
        return tuple(row)
    raise Refusal(404, tr("There is no such audit."), field="audit_id")


def _translation(db: sqlite3.Connection, audit_id: str, wish: Wish | None) -> Language | None:
    """A mere preference does not undo a `lang` that the check was asked for."""
    if not wish or (not wish.firm and "lang" in msgspec.json.decode(_row(db, audit_id, "options")[0])):
        return None
    query = "SELECT 1 FROM translations WHERE audit = ? AND lang = ?"
    return wish.lang if db.execute(query, (audit_id, wish.lang)).fetchone() else None


def _translated(db: sqlite3.Connection, audit_id: str, lang: Language, part: str) -> str:
    query = "SELECT json FROM translations WHERE audit = ? AND lang = ? AND part = ?"
    return str(db.execute(query, (audit_id, lang, part)).fetchone()[0])


def _overview(db: sqlite3.Connection, audit_id: str, lang: Language | None) -> Overview:
    (own,) = _row(db, audit_id, "overview")
    return read_overview(_translated(db, audit_id, lang, OVERVIEW) if lang else own)


def _saved(db: sqlite3.Connection, audit_id: str, lang: Language | None) -> SavedAudit:
    created, input_hash, findings, options = _row(db, audit_id, "created, input_hash, findings, options")
    rulings = Counter(row[1] for row in db.execute(_LATEST, (audit_id,)))
    return SavedAudit(
        **msgspec.structs.asdict(_overview(db, audit_id, lang)),
        id=audit_id,
        created=datetime.fromisoformat(created),
        input_hash=input_hash,
        options=msgspec.json.decode(options),
        review=Review(rulings["confirmed"], rulings["dismissed"], findings - rulings.total()),
    )


def _earlier_decisions(db: sqlite3.Connection, draft: Draft) -> list[tuple[Any, ...]]:
    """A copy keeps its number, so a decision that several audits share comes over once."""
    rows = db.execute(
        """SELECT DISTINCT finding, number, decision, name, reason, time FROM decisions
        WHERE audit IN (SELECT id FROM audits WHERE input_hash = ?)""",
        (draft.input_hash,),
    ).fetchall()
    still_found = set(draft.finding_ids) if rows else set()
    return [row for row in rows if row[0] in still_found]
