"""Reads the parts of a saved audit, within the caller's transaction."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import msgspec
import polars as pl

from ...checker.audit import Overview
from ...kb.model import Language, tr
from ..problems import Refusal
from .drafts import OVERVIEW
from .overviews import read_overview
from .records import Wish
from .upgrades import upgraded

CACHE_BYTES = 256 << 20
_PARQUET = b"PAR1"  # begins and ends such a file
_FAULTS = (
    msgspec.MsgspecError,
    pl.exceptions.PolarsError,
    pl.exceptions.PanicException,
    OSError,
    TypeError,
    ValueError,
)


class Damaged(Refusal):
    pass


@contextmanager
def unless_damaged(audit_id: str) -> Iterator[None]:
    try:
        yield
    except _FAULTS as error:
        cause = tr("The saved audit {id} is damaged.", id=audit_id)
        raise Damaged(500, cause, tr("Delete it, or restore a backup.")) from error


class Tables:
    """An audit's tables never change, so they are kept once read."""

    def __init__(self) -> None:
        self._tables: dict[tuple[str, str], pl.DataFrame] = {}
        self._lock = threading.Lock()

    def get(self, db: sqlite3.Connection, audit_id: str, name: str) -> pl.DataFrame:
        row_of(db, audit_id, "id")
        with self._lock:
            table = self._tables.pop((audit_id, name), None)
        table = read_table(db, audit_id, name).rechunk() if table is None else table
        with self._lock:
            self._tables[audit_id, name] = table
            # An auditor moves between one audit's findings and its events, so two always stay.
            tables = self._tables.values()
            while len(tables) > 2 and sum(t.estimated_size() for t in tables) > CACHE_BYTES:
                del self._tables[next(iter(self._tables))]
        return table

    def clear(self) -> None:
        with self._lock:
            self._tables.clear()


def read_table(db: sqlite3.Connection, audit_id: str, name: str) -> pl.DataFrame:
    with unless_damaged(audit_id):
        query = "SELECT parquet FROM tables WHERE audit = ? AND name = ?"
        return upgraded(name, pl.read_parquet(db.execute(query, (audit_id, name)).fetchone()[0]))


def require_tables(db: sqlite3.Connection, audit_id: str) -> None:
    """Looks only at both ends of each, so that a list stays quick."""
    query = "SELECT rowid FROM tables WHERE audit = ? AND name = ?"
    with unless_damaged(audit_id):
        for name in ("findings", "events", "verdicts"):
            (row,) = db.execute(query, (audit_id, name)).fetchone()
            with db.blobopen("tables", "parquet", row, readonly=True) as blob:
                start = blob.read(len(_PARQUET))
                blob.seek(-len(_PARQUET), os.SEEK_END)
                if not start == blob.read() == _PARQUET:
                    raise ValueError(name)


def row_of(db: sqlite3.Connection, audit_id: str, columns: str) -> tuple[Any, ...]:
    if row := db.execute(f"SELECT {columns} FROM audits WHERE id = ?", (audit_id,)).fetchone():
        return tuple(row)
    raise Refusal(404, tr("There is no such audit."), field="audit_id")


def options_of(db: sqlite3.Connection, audit_id: str) -> dict[str, Any]:
    with unless_damaged(audit_id):
        return msgspec.json.decode(row_of(db, audit_id, "options")[0], type=dict[str, Any])


def overview_of(db: sqlite3.Connection, audit_id: str, lang: Language | None = None) -> Overview:
    (own,) = row_of(db, audit_id, "overview")
    with unless_damaged(audit_id):
        return read_overview(translated(db, audit_id, lang, OVERVIEW) if lang else own)


def translation_of(db: sqlite3.Connection, audit_id: str, wish: Wish | None) -> Language | None:
    """A mere preference does not undo a `lang` that the check was asked for."""
    if not wish or (not wish.firm and "lang" in options_of(db, audit_id)):
        return None
    query = "SELECT 1 FROM translations WHERE audit = ? AND lang = ?"
    return wish.lang if db.execute(query, (audit_id, wish.lang)).fetchone() else None


def translated(db: sqlite3.Connection, audit_id: str, lang: Language, part: str) -> str:
    query = "SELECT json FROM translations WHERE audit = ? AND lang = ? AND part = ?"
    return str(db.execute(query, (audit_id, lang, part)).fetchone()[0])
