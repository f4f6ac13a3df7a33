"""Reads and appends decisions. In a series, each audit that has a finding gets its own copy of them."""

import sqlite3
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

import polars as pl
from msgspec.structs import astuple, replace

from ...checker.say.review import REVIEW_COLUMNS, UNDECIDED
from ...checker.series.stacking import first_spellings
from .parts import Damaged, Tables
from .records import Decision

_FIELDS = ", ".join(Decision.__struct_fields__)  # in the order of REVIEW_COLUMNS
# With max(), SQLite takes the other columns from the row that has the maximum.
LATEST = f"SELECT audit, finding, {_FIELDS}, max(number) FROM decisions WHERE audit = ? GROUP BY finding"
_INTO = f"INTO decisions (audit, finding, number, {_FIELDS})"
_COPY = (
    f"INSERT OR IGNORE {_INTO} SELECT ?, ?, number, {_FIELDS} FROM decisions WHERE audit = ? AND finding = ?"
)
_PLACE = ("audit", "id")
# A finding's id would not do: two exports may spell a call sign differently.
_ALIKE = ("rule", "outcome", "region", "unit", "incident", "time")


def latest(db: sqlite3.Connection, audit_ids: Sequence[str]) -> pl.DataFrame:
    """By `audit` and `id`, for each finding that was ever decided."""
    rows = [row[:-1] for audit_id in audit_ids for row in db.execute(LATEST, (audit_id,))]
    return pl.DataFrame(rows, dict.fromkeys((*_PLACE, *REVIEW_COLUMNS), pl.String), orient="row")


def reviewed(findings: pl.DataFrame, decisions: pl.DataFrame) -> pl.DataFrame:
    """With the `latest` decisions. Findings of several audits name theirs in `audit`."""
    decided_at = pl.col("decided_at").str.to_datetime("%+", time_unit="ms").cast(findings["time"].dtype)
    decisions = decisions.filter(pl.col("decision") != UNDECIDED).with_columns(decided_at)
    place = [name for name in _PLACE if name in findings]
    return findings.join(
        decisions.select(*place, *REVIEW_COLUMNS), on=place, how="left", maintain_order="left"
    )


def history(db: sqlite3.Connection, audit_id: str, finding_id: str) -> list[Decision]:
    query = f"SELECT {_FIELDS} FROM decisions WHERE audit = ? AND finding = ? ORDER BY number"
    rows = db.execute(query, (audit_id, finding_id))
    return [replace(Decision(*row), time=datetime.fromisoformat(row[3])) for row in rows]


def revision(db: sqlite3.Connection, audit_ids: Sequence[str]) -> int:
    """It grows with every decision."""
    query = "SELECT count(*) FROM decisions WHERE audit = ?"
    return sum(db.execute(query, (audit_id,)).fetchone()[0] for audit_id in audit_ids)


def append(db: sqlite3.Connection, findings: pl.DataFrame, decision: Decision) -> None:
    (number,) = db.execute("SELECT coalesce(max(number), 0) + 1 FROM decisions").fetchone()
    values = [value.isoformat() if isinstance(value, datetime) else value for value in astuple(decision)]
    query = f"INSERT {_INTO} VALUES (?, ?, ?{', ?' * len(values)})"
    places = findings.select(_PLACE).unique().sort(_PLACE).iter_rows()
    db.executemany(query, ((*place, number, *values) for place in places))


def findings_in(db: sqlite3.Connection, tables: Tables, audit_ids: Sequence[str]) -> pl.DataFrame:
    """Who, what and when of the findings of all these audits, leaving out a damaged one."""
    parts = []
    for audit_id in audit_ids:
        with suppress(Damaged):
            findings = tables.get(db, audit_id, "findings").select("id", "station", *_ALIKE)
            parts.append(
                findings.with_columns(pl.col("time").dt.convert_time_zone("UTC"), audit=pl.lit(audit_id))
            )
    spellings = first_spellings(part["unit"].unique() for part in parts)
    return pl.concat(parts).with_columns(pl.col("unit").replace(spellings))


def twins(findings: pl.DataFrame, chosen: pl.DataFrame) -> pl.DataFrame:
    """Pairs each chosen finding (`audit_right`, `id_right`) with itself and with the same one in other audits."""
    times = findings.join(chosen.select(_PLACE), on=_PLACE, how="semi")["time"]
    near = findings.filter(pl.col("time").is_in(times.implode()))
    near = near.with_columns(nth=pl.int_range(pl.len()).over("audit", *_ALIKE))
    own = near.join(chosen.select(_PLACE), on=_PLACE, how="semi")
    return near.join(own, on=(*_ALIKE, "nth"), nulls_equal=True).select(*_PLACE, "audit_right", "id_right")


def carry_from_the_same_log(
    db: sqlite3.Connection, audit_id: str, input_hash: str, findings: pl.Series
) -> None:
    """A copy keeps its number, so a decision that several audits share comes over once.

    What a standing dismissal decided stays in its series.
    """
    same_log = "standing IS NULL AND audit IN (SELECT id FROM audits WHERE input_hash = ? AND id != ?)"
    decided = db.execute(
        f"SELECT DISTINCT audit, finding FROM decisions WHERE {same_log}", (input_hash, audit_id)
    )
    found = set(findings)
    rows = [(audit_id, finding, source, finding) for source, finding in decided if finding in found]
    db.executemany(f"{_COPY} AND standing IS NULL", rows)


def share_with_new(db: sqlite3.Connection, findings: pl.DataFrame, audit_id: str) -> None:
    """Both ways, since the new audit may bring decisions from outside the series."""
    pairs = twins(findings, findings.filter(audit=audit_id)).filter(pl.col("audit") != audit_id)
    db.executemany(_COPY, pairs.select("audit_right", "id_right", *_PLACE).iter_rows())
    db.executemany(_COPY, pairs.iter_rows())
