"""What a caller hands in: files, and the choices that a file leaves open."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import TypeAlias


@dataclass(frozen=True)
class Upload:
    """A file held in memory. Its name is only a label, and is never opened."""

    name: str
    content: bytes = field(repr=False)


LogFile: TypeAlias = str | os.PathLike[str] | Upload  # "-" is standard input


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    region: str | None = None
    records: Sequence[str] | None = None  # channel ids, or ["all"]
    until: str | datetime | None = None
    timezone: str | None = None
    columns: Mapping[str, str] | None = None  # field -> header
    unit_type: str | None = None
    mission: str | None = None
    fleet: LogFile | None = None
    mapping: LogFile | None = None
    phrases: LogFile | None = None
    sheet: str | None = None
    encoding: str | None = None
    date_order: str | None = None  # dmy or mdy, for dates like 03/04/2025
    precision: str | None = None  # seconds or minutes, for times that end in :00
    exclude: Sequence[str] | None = None  # periods, each FROM..TO
    ignore: Sequence[str] | None = None  # keywords, patterns of them, or missions: their runs are left out
    file_timezones: Mapping[str, str] | None = None  # file name or pattern -> zone
    ignore_columns: Sequence[str] | None = None  # headers that are not to be read
