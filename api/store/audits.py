"""Saves, reads and deletes audits, and keeps the decisions on their findings."""

import secrets
import sqlite3
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

import msgspec
import polars as pl

from ...checker import Audit
from ...checker.say.messages import with_labels, with_messages
from ...checker.series.merged import names_in
from ...checker.series.period import KeyedAudit
from ...kb.model import Language, tr
from ..problems import Refusal
from . import decisions, standing
from .database import Database
from .drafts import Draft
from .members import enrol, members_of, pseudonyms_of, series_of
from .memo import Memo
from .parts import (
    Damaged,
    Tables,
    options_of,
    overview_of,
    require_tables,
    row_of,
    translated,
    translation_of,
    unless_damaged,
)
from .records import AuditEntry, DamagedAudit, Decision, Review, Ruling, SavedAudit, Wish, entry_of, now

Choice = Callable[[pl.DataFrame], pl.DataFrame]  # picks from findings, or raises


class AuditStore:
    """A `lang` is one that `translation` gave. None stands for the language of the check."""

    def __init__(self, folder: Path) -> None:
        self.database, self.tables = Database(folder), Tables()
        # Their keys name the audits and the revision, so another process may write meanwhile.
        self.merged, self.periods, self.reviews, self.figures = Memo(2), Memo(3), Memo(2), Memo(64)

    def save(self, draft: Draft) -> str:
        audit_id = secrets.token_hex(8)
        names = (
            names_in(pl.read_parquet(draft.tables["events"], columns=["unit", "station"]))
            if draft.series
            else {}
        )
        with self.database.transaction(write=True) as db:
            own = (draft.input_hash, len(draft.finding_ids), draft.options, draft.overview)
            db.execute("INSERT INTO audits VALUES (?, ?, ?, ?, ?, ?)", (audit_id, now().isoformat(), *own))
            for table, parts in (("tables", draft.tables), ("explanations", draft.explanations)):
                rows = ((audit_id, *part) for part in parts.items())
                db.executemany(f"INSERT INTO {table} VALUES (?, ?, ?)", rows)
            translations = ((audit_id, *translation) for translation in draft.translations)
            db.executemany("INSERT INTO translations VALUES (?, ?, ?, ?)", translations)
            decisions.carry_from_the_same_log(db, audit_id, draft.input_hash, draft.finding_ids)
            if draft.series:
                enrol(db, audit_id, draft.series, draft.remembered, names)
                findings = decisions.findings_in(db, self.tables, members_of(db, draft.series))
                decisions.share_with_new(db, findings, audit_id)
                standing.apply_to_new(db, draft.series, findings, audit_id)
        return audit_id

    def delete(self, audit_id: str) -> None:
        """A series goes with its last audit."""
        with self.database.transaction(write=True) as db:
            row_of(db, audit_id, "id")
            db.execute("DELETE FROM audits WHERE id = ?", (audit_id,))
            db.execute("DELETE FROM series WHERE name NOT IN (SELECT series FROM exports)")
        for kept in (self.tables, self.merged, self.periods, self.reviews, self.figures):
            kept.clear()

    def entries(self, offset: int, limit: int, wish: Wish | None = None) -> tuple[int, list[AuditEntry]]:
        total, entries, _ = self.listing(offset, limit, wish)
        return total, entries

    def listing(
        self, offset: int, limit: int, wish: Wish | None = None, series: str | None = None
    ) -> tuple[int, list[AuditEntry], list[DamagedAudit]]:
        """How many there are, and some of them, the newest first."""
        entries, damaged = [], []
        query = (
            "SELECT id, created FROM audits LEFT JOIN exports ON audit = id WHERE ?1 IS NULL OR series = ?1"
        )
        with self.database.transaction() as db:
            rows = db.execute(f"{query} ORDER BY audits.rowid DESC", (series,)).fetchall()
            for audit_id, created in rows[offset:][:limit]:
                try:
                    require_tables(db, audit_id)
                    entries.append(entry_of(_saved(db, audit_id, translation_of(db, audit_id, wish))))
                except Damaged:
                    damaged.append(DamagedAudit(audit_id, str(created)))
        return len(rows), entries, damaged

    def translation(self, audit_id: str, wish: Wish | None) -> Language | None:
        with self.database.transaction() as db:
            return translation_of(db, audit_id, wish)

    def revisions(self) -> dict[str, int]:
        """For each audit, the oldest first, a number that grows with every decision."""
        query = "SELECT id, (SELECT count(*) FROM decisions WHERE audit = id) FROM audits ORDER BY rowid"
        with self.database.transaction() as db:
            return dict(db.execute(query))

    def revision(self, audit_id: str) -> int:
        with self.database.transaction() as db:
            return decisions.revision(db, row_of(db, audit_id, "id"))

    def saved(self, audit_id: str, lang: Language | None = None) -> SavedAudit:
        with self.database.transaction() as db:
            return _saved(db, audit_id, lang)

    def audit(self, audit_id: str, lang: Language | None = None) -> Audit:
        with self.database.transaction() as db:
            overview, findings = overview_of(db, audit_id, lang), self._findings(db, audit_id)
            events, verdicts = (self.tables.get(db, audit_id, name) for name in ("events", "verdicts"))
            series = series_of(db, audit_id)
            pseudonyms = pseudonyms_of(db, series, names_in(events)) if series else None
        if lang:
            findings, events = with_messages(findings, lang), with_labels(events, lang)
        if not pseudonyms:
            return Audit(overview, findings, events, verdicts)
        key, numbers = pseudonyms
        return KeyedAudit(overview, findings, events, verdicts, pseudonym_key=key, pseudonym_numbers=numbers)

    def findings(self, audit_id: str) -> pl.DataFrame:
        """With `id` and the latest decision."""
        with self.database.transaction() as db:
            return self._findings(db, audit_id)

    def table(self, audit_id: str, name: str) -> pl.DataFrame:
        with self.database.transaction() as db:
            return self.tables.get(db, audit_id, name)

    def explanation(self, audit_id: str, rule: str, lang: Language | None = None) -> str:
        """As JSON, as it was when the audit was saved."""
        with self.database.transaction() as db, unless_damaged(audit_id):
            row_of(db, audit_id, "id")
            if lang:
                return translated(db, audit_id, lang, rule)
            query = "SELECT explanation FROM explanations WHERE audit = ? AND rule = ?"
            return str(db.execute(query, (audit_id, rule)).fetchone()[0])

    def decisions(self, audit_id: str, finding_id: str) -> list[Decision]:
        with self.database.transaction() as db:
            return decisions.history(db, audit_id, finding_id)

    def decide(self, audit_id: str, finding_id: str, ruling: Ruling, name: str, reason: str) -> Decision:
        decision = Decision(ruling, name, reason, now())
        self.decide_all(audit_id, lambda findings: one_finding(findings, finding_id), decision)
        return decision

    def decide_all(self, audit_id: str, choose: Choice, decision: Decision) -> int:
        """Chooses and decides in one transaction, and gives the number of findings."""
        with self.database.transaction(write=True) as db:
            targets = chosen = choose(self._findings(db, audit_id)).with_columns(audit=pl.lit(audit_id))
            if series := series_of(db, audit_id):
                targets = decisions.twins(
                    decisions.findings_in(db, self.tables, members_of(db, series)), chosen
                )
            decisions.append(db, targets, decision)
        return len(chosen)

    def _findings(self, db: sqlite3.Connection, audit_id: str) -> pl.DataFrame:
        return decisions.reviewed(self.tables.get(db, audit_id, "findings"), decisions.latest(db, [audit_id]))


def one_finding(findings: pl.DataFrame, finding_id: str) -> pl.DataFrame:
    if (found := findings.filter(id=finding_id)).is_empty():
        raise Refusal(404, tr("The audit has no such finding."), field="finding_id")
    return found


def _saved(db: sqlite3.Connection, audit_id: str, lang: Language | None) -> SavedAudit:
    created, input_hash, findings = row_of(db, audit_id, "created, input_hash, findings")
    rulings = dict(db.execute(f"SELECT decision, count(*) FROM ({decisions.LATEST}) GROUP BY 1", (audit_id,)))
    confirmed, dismissed = rulings.get("confirmed", 0), rulings.get("dismissed", 0)
    with unless_damaged(audit_id):
        return SavedAudit(
            **msgspec.structs.asdict(overview_of(db, audit_id, lang)),
            id=audit_id,
            created=datetime.fromisoformat(created),
            input_hash=input_hash,
            options=options_of(db, audit_id),
            review=Review(confirmed, dismissed, findings - confirmed - dismissed),
            series=series_of(db, audit_id),
        )
