"""The settings that a series hands from one export to the next."""

import sqlite3
from collections.abc import Collection, Mapping
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from ...checker.logs.options import OPTIONS, Upload
from ...kb import InputError
from ...kb.model import tr

_OF_ONE_EXPORT = ("until", "exclude", "file_timezones")
REMEMBERED = (*(name for name in OPTIONS if name not in _OF_ONE_EXPORT), "parameters")


class Remembered(Struct, frozen=True):
    options: dict[str, Any] = {}
    shown: frozenset[str] = frozenset()  # the channels that have had rows since `records` was stated
    files: dict[str, Upload] = {}  # by option

    def without(self, names: Collection[str]) -> "Remembered":
        if unknown := [name for name in names if name not in (*REMEMBERED, "all")]:
            cause = tr("A series remembers no setting {name!r}.", name=unknown[0])
            remedy = tr("Use all, or some of: {known}.", known=", ".join(REMEMBERED))
            raise InputError(cause, remedy, field="forget")

        def kept(settings: Mapping[str, Any]) -> dict[str, Any]:
            return {name: value for name, value in settings.items() if not {name, "all"} & set(names)}

        return replace(self, options=kept(self.options), files=kept(self.files))


NOTHING = Remembered()


def encoded(remembered: Remembered) -> str:
    return msgspec.json.encode(replace(remembered, files={}), order="sorted").decode()


def last_remembered(db: sqlite3.Connection, series: str) -> Remembered:
    """Those of the export that was saved last, so deleting a faulty one also takes back its settings."""
    query = "SELECT audit, settings FROM exports WHERE series = ? ORDER BY number DESC"
    for audit_id, settings in db.execute(query, (series,)).fetchall():
        try:
            remembered = msgspec.json.decode(settings, type=Remembered)
        except msgspec.MsgspecError:
            continue
        files = db.execute("SELECT option, name, content FROM settings_files WHERE audit = ?", (audit_id,))
        return replace(remembered, files={option: Upload(name, content) for option, name, content in files})
    return NOTHING
