"""The one SQLite file. The Parquet tables lie inside it, so that a save is a single transaction."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ...kb import OutputError
from ...kb.model import tr

FILE_NAME = "audits.sqlite"
APPLICATION_ID = int.from_bytes(b"funk")
WAIT_SECONDS = 60

_VERSION_1 = (
    """CREATE TABLE audits (
        id TEXT PRIMARY KEY, created TEXT NOT NULL, input_hash TEXT NOT NULL,
        findings INTEGER NOT NULL, options TEXT NOT NULL, overview TEXT NOT NULL)""",
    """CREATE TABLE tables (
        audit TEXT NOT NULL REFERENCES audits ON DELETE CASCADE, name TEXT NOT NULL, parquet BLOB NOT NULL,
        PRIMARY KEY (audit, name))""",
    """CREATE TABLE explanations (
        audit TEXT NOT NULL REFERENCES audits ON DELETE CASCADE, rule TEXT NOT NULL, explanation TEXT NOT NULL,
        PRIMARY KEY (audit, rule))""",
    """CREATE TABLE decisions (
        audit TEXT NOT NULL REFERENCES audits ON DELETE CASCADE, finding TEXT NOT NULL, number INTEGER NOT NULL,
        decision TEXT NOT NULL, name TEXT NOT NULL, reason TEXT NOT NULL, time TEXT NOT NULL,
        PRIMARY KEY (audit, finding, number))""",
    "CREATE INDEX decisions_by_number ON decisions (number)",
    """CREATE TRIGGER decisions_never_change BEFORE UPDATE ON decisions
        BEGIN SELECT RAISE(ABORT, 'decisions are append-only'); END""",
    """CREATE TRIGGER decisions_go_only_with_their_audit BEFORE DELETE ON decisions
        WHEN EXISTS (SELECT 1 FROM audits WHERE id = OLD.audit)
        BEGIN SELECT RAISE(ABORT, 'decisions are append-only'); END""",
    f"PRAGMA application_id = {APPLICATION_ID}",
)
_VERSION_2 = (
    """CREATE TABLE translations (
        audit TEXT NOT NULL REFERENCES audits ON DELETE CASCADE, lang TEXT NOT NULL, part TEXT NOT NULL,
        json TEXT NOT NULL, PRIMARY KEY (audit, lang, part))""",
)
_MIGRATIONS = (_VERSION_1, _VERSION_2)  # each from the version before
FORMAT_VERSION = len(_MIGRATIONS)
_CHECK_FOLDER = tr("Check the free space and the permissions, or choose another folder with --data.")


class Database:
    def __init__(self, folder: Path) -> None:
        self._path = folder / FILE_NAME
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not self._path.exists():
                self._path.touch(mode=0o600)
        except OSError as error:
            raise self._unusable(error.strerror) from None
        with self.transaction(write=True) as db:
            version = self._version(db) if db.execute("SELECT 1 FROM sqlite_master").fetchone() else 0
            for reached, statements in enumerate(_MIGRATIONS[version:], version + 1):
                for statement in (*statements, f"PRAGMA user_version = {reached}"):
                    db.execute(statement)

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[sqlite3.Connection]:
        try:
            with closing(sqlite3.connect(self._path, timeout=WAIT_SECONDS, isolation_level=None)) as db:
                if write:
                    db.execute("PRAGMA foreign_keys = ON")
                    db.execute("PRAGMA secure_delete = ON")
                    if not self._path.stat().st_size:
                        db.execute("PRAGMA auto_vacuum = FULL")
                db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                yield db
                db.execute("COMMIT")
        except sqlite3.Error as error:
            raise self._unusable(error) from error

    def _version(self, db: sqlite3.Connection) -> int:
        if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise self._unusable("another program's database")
        if (version := db.execute("PRAGMA user_version").fetchone()[0]) > FORMAT_VERSION:
            newer = tr("The store has format version {version}; this funkaudit reads up to {format_version}.")
            cause = newer.format(version=version, format_version=FORMAT_VERSION)
            raise OutputError(cause, tr("Update funkaudit."), file=str(self._path))
        return int(version)

    def _unusable(self, why: object) -> OutputError:
        cause = tr("The store cannot be used ({why}).", why=why)
        return OutputError(cause, _CHECK_FOLDER, file=str(self._path))
