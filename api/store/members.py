"""Which audits belong to a series, and the pseudonyms that they share."""

import secrets
import sqlite3
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import datetime
from hashlib import blake2b

from ...kb import InputError
from ...kb.model import tr
from ..problems import Refusal
from .parts import Damaged, overview_of
from .records import SeriesEntry
from .remembered import Remembered, encoded

LONGEST_NAME = 100
Names = Mapping[str, Iterable[str]]  # by "unit" or "station"


def series_name(given: str) -> str:
    """It has to fit into one step of an address."""
    name = unicodedata.normalize("NFC", given).strip()
    if not name.strip(".") or len(name) > LONGEST_NAME or not name.isprintable() or {"/", "\\"} & set(name):
        remedy = tr("Use up to {count} characters, without slashes.", count=LONGEST_NAME)
        raise InputError(tr("A series cannot have this name."), remedy, field="series")
    return name


def members_of(db: sqlite3.Connection, series: str) -> tuple[str, ...]:
    """The oldest save first."""
    rows = db.execute("SELECT audit FROM exports WHERE series = ? ORDER BY number", (series,))
    return tuple(audit_id for (audit_id,) in rows)


def series_of(db: sqlite3.Connection, audit_id: str) -> str | None:
    row = db.execute("SELECT series FROM exports WHERE audit = ?", (audit_id,)).fetchone()
    return row[0] if row else None


def entry_of_series(db: sqlite3.Connection, series: str) -> SeriesEntry:
    members, overviews = members_of(db, series), []
    for audit_id in members:
        with suppress(Damaged):
            overviews.append(overview_of(db, audit_id))
    regions = sorted({regulation.region for overview in overviews for regulation in overview.regulations})
    ends = [end for overview in overviews for end in (overview.input.first, overview.input.last) if end]
    ends.sort(key=datetime.fromisoformat)
    return SeriesEntry(series, len(members), regions, ends[0] if ends else None, ends[-1] if ends else None)


def enrol(db: sqlite3.Connection, audit_id: str, series: str, remembered: Remembered, names: Names) -> None:
    _refuse_another_region(db, audit_id, series)
    db.execute("INSERT OR IGNORE INTO series VALUES (?, ?)", (series, secrets.token_bytes(32)))
    db.execute("INSERT INTO exports VALUES (NULL, ?, ?, ?)", (audit_id, series, encoded(remembered)))
    files = ((audit_id, option, file.name, file.content) for option, file in remembered.files.items())
    db.executemany("INSERT INTO settings_files VALUES (?, ?, ?, ?)", files)
    key = _key(db, series)
    for kind, named in names.items():
        known = _numbers(db, series, kind)
        new = sorted({_digest(name, key) for name in named} - known.keys())
        rows = ((series, kind, digest, number) for number, digest in enumerate(new, len(known) + 1))
        db.executemany("INSERT INTO pseudonyms VALUES (?, ?, ?, ?)", rows)


def pseudonyms_of(
    db: sqlite3.Connection, series: str, names: Names
) -> tuple[bytes, dict[str, dict[str, int]]]:
    """The key, and the number of each name."""
    key, numbers = _key(db, series), {kind: _numbers(db, series, kind) for kind in names}
    return key, {kind: {name: numbers[kind][_digest(name, key)] for name in names[kind]} for kind in names}


def _key(db: sqlite3.Connection, series: str) -> bytes:
    return bytes(db.execute("SELECT pseudonym_key FROM series WHERE name = ?", (series,)).fetchone()[0])


def _numbers(db: sqlite3.Connection, series: str, kind: str) -> dict[bytes, int]:
    return dict(
        db.execute("SELECT digest, number FROM pseudonyms WHERE series = ? AND kind = ?", (series, kind))
    )


def _digest(name: str, key: bytes) -> bytes:
    """A number outlives the audit that brought it, and the name must not."""
    return blake2b(name.encode(), key=key, digest_size=16).digest()


def _refuse_another_region(db: sqlite3.Connection, audit_id: str, series: str) -> None:
    def regions(member: str) -> set[str]:
        return {regulation.region for regulation in overview_of(db, member).regulations}

    for last in members_of(db, series)[-1:]:
        with suppress(Damaged):
            if (known := regions(last)).isdisjoint(regions(audit_id)):
                cause = tr("The series {name!r} is of another region: {regions}.")
                said = cause.format(name=series, regions=", ".join(sorted(known)))
                raise Refusal(409, said, tr("Save this log into another series."), field="series")
