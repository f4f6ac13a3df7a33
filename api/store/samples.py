"""Keeps an audit's samples, and the facts that auditors enter for their cases and for single findings."""

import secrets
import sqlite3
from dataclasses import dataclass, replace
from datetime import datetime

import msgspec
import polars as pl

from ...checker.audit import Audit
from ...checker.sampling.entries import Entry, Judged, picked_case, sample_of
from ...checker.sampling.estimates import reach
from ...checker.sampling.results import CaseFinding, Draw, Sample, SampleCase, SpotChecks
from ...checker.sampling.saved_log import READING, SavedLog, saved_log
from ...kb import KnowledgeBase
from ...kb.model import Language, tr
from ..problems import Refusal
from .audits import AuditStore
from .drafts import as_json
from .parts import overview_of, row_of, unless_damaged
from .records import Wish, now

# With max(), SQLite takes the other columns from the row that has the maximum.
_LATEST = """SELECT subject, entry, findings, max(number) FROM facts
    WHERE audit = ? AND sample IS ? GROUP BY subject"""


@dataclass(frozen=True)
class Samples:
    """Of one audit. A `sample` of None stands for the hand-picked cases, whose `subject` is a finding's id."""

    store: AuditStore
    audit_id: str
    lang: Language | None = None  # as for AuditStore

    def log(self, kb: KnowledgeBase) -> SavedLog:
        query = "SELECT parquet FROM tables WHERE audit = ? AND name = ?"
        with self.store.database.transaction() as db:
            overview = overview_of(db, self.audit_id, self.lang)
            events, findings = (self.store.tables.get(db, self.audit_id, n) for n in ("events", "findings"))
            (reading,) = db.execute(query, (self.audit_id, READING)).fetchone() or (None,)
        with unless_damaged(self.audit_id):
            return saved_log(kb, overview, events, findings, reading)

    def add(self, drawn: Draw) -> str:
        sample_id = secrets.token_hex(8)
        with self.store.database.transaction(write=True) as db:
            row_of(db, self.audit_id, "id")
            row = (sample_id, self.audit_id, now().isoformat(), as_json(drawn))
            db.execute("INSERT INTO samples VALUES (?, ?, ?, ?)", row)
        return sample_id

    def sample(self, sample_id: str) -> Sample:
        dismissed = _dismissed(self.store.findings(self.audit_id))
        with self.store.database.transaction() as db:
            overview, drawn = overview_of(db, self.audit_id, self.lang), self._draw(db, sample_id)
            return sample_of(overview, sample_id, *drawn, self._latest(db, sample_id), dismissed)

    def case(self, sample_id: str, case_id: str) -> SampleCase:
        with self.store.database.transaction() as db:
            _, drawn = self._draw(db, sample_id)
        if case := next((case for case in drawn.cases if case.id == case_id), None):
            return case
        raise Refusal(404, tr("The sample has no such case."), field="case_id")

    def spot_checks(self) -> SpotChecks:
        query = "SELECT id FROM samples WHERE audit = ? ORDER BY rowid"
        with self.store.database.transaction() as db:
            overview, picked = overview_of(db, self.audit_id, self.lang), self._latest(db, None)
            draws = {name: self._draw(db, name) for (name,) in db.execute(query, (self.audit_id,)).fetchall()}
            latest = {name: self._latest(db, name) for name in draws}
        if not (draws or picked):
            return SpotChecks(reach(overview, (), ()), [], [])
        findings = self.store.findings(self.audit_id)
        dismissed = _dismissed(findings)
        samples = [sample_of(overview, name, *draws[name], latest[name], dismissed) for name in draws]
        listened = {name for own in latest.values() for case in own.values() for name in case.entry.records}
        reached = reach(overview, (rule for sample in samples for rule in sample.rules), listened)
        chosen = findings.filter(pl.col("id").is_in(list(picked))).iter_rows(named=True)
        return SpotChecks(reached, samples, [picked_case(overview, f, picked[f["id"]]) for f in chosen])

    def history(self, sample_id: str | None, subject: str) -> list[Judged]:
        """The oldest first."""
        query = "SELECT entry, findings FROM facts WHERE audit = ? AND sample IS ? AND subject = ? ORDER BY number"
        with self.store.database.transaction() as db:
            return [self._judged(*row) for row in db.execute(query, (self.audit_id, sample_id, subject))]

    def append(self, sample_id: str | None, subject: str, judged: Judged) -> None:
        with self.store.database.transaction(write=True) as db:
            row_of(db, self.audit_id, "id")
            row = (self.audit_id, sample_id, subject, as_json(judged.entry), as_json(judged.findings))
            db.execute("INSERT INTO facts VALUES (NULL, ?, ?, ?, ?, ?)", row)

    def _draw(self, db: sqlite3.Connection, sample_id: str) -> tuple[datetime, Draw]:
        row_of(db, self.audit_id, "id")
        query = "SELECT created, draw FROM samples WHERE audit = ? AND id = ?"
        if not (row := db.execute(query, (self.audit_id, sample_id)).fetchone()):
            raise Refusal(404, tr("The audit has no such sample."), field="sample_id")
        with unless_damaged(self.audit_id):
            return datetime.fromisoformat(row[0]), msgspec.json.decode(row[1], type=Draw)

    def _latest(self, db: sqlite3.Connection, sample_id: str | None) -> dict[str, Judged]:
        rows = db.execute(_LATEST, (self.audit_id, sample_id))
        return {subject: self._judged(entry, findings) for subject, entry, findings, _ in rows}

    def _judged(self, entry: str, findings: str) -> Judged:
        with unless_damaged(self.audit_id):
            return Judged(
                msgspec.json.decode(entry, type=Entry),
                msgspec.json.decode(findings, type=dict[str, list[CaseFinding]]),
            )


def with_samples(audit: Audit, store: AuditStore, audit_id: str | None) -> Audit:
    """For a report. A period of a series has no `audit_id`, and no spot checks of its own."""
    if audit_id is None:
        return audit
    lang = store.translation(audit_id, Wish(audit.overview.lang, firm=True))
    checks = Samples(store, audit_id, lang).spot_checks()
    return replace(audit, samples=checks) if checks.samples or checks.picked else audit


def _dismissed(findings: pl.DataFrame) -> set[tuple[str, int]]:
    return set(findings.filter(decision="dismissed", outcome="violated").select("rule", "event").rows())
