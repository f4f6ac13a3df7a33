"""The one SQLite file. The Parquet tables lie inside it, so that a save is a single transaction."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ...kb import OutputError
from ...kb.model import tr
from .schema import APPLICATION_ID, MIGRATIONS

FILE_NAME = "audits.sqlite"
WAIT_SECONDS = 60
FORMAT_VERSION = len(MIGRATIONS)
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
            for reached, statements in enumerate(MIGRATIONS[version:], version + 1):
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
