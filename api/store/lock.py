"""Keeps a second server out of a data folder: its index would hold on to what the first one deletes."""

import sqlite3
from pathlib import Path

from ...kb import OutputError
from ...kb.model import tr

FILE_NAME = "server.lock"
WAIT_SECONDS = 2  # for a server that is just stopping


def lock_folder(data: Path) -> sqlite3.Connection:
    """Until it is closed or the process ends. SQLite locks on every system, and the file stays empty."""
    try:
        lock = sqlite3.connect(data / FILE_NAME, WAIT_SECONDS, isolation_level=None, check_same_thread=False)
        lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        cause = (
            tr("Another server is using this folder.")
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY
            else tr("The folder cannot be locked ({why}).", why=error)
        )
        remedy = tr("Stop any other server on it, or choose another folder with --data.")
        raise OutputError(cause, remedy, file=str(data)) from None
    return lock
