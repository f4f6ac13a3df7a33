"""The one event table that every kind of file is read into, and the account of how it was read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum, auto

import polars as pl

from ...kb.model import Text, tr
from .notes import Note


class RowDoubt(StrEnum):
    """Why a row cannot be trusted. A would-be violation in its run becomes `unknown` and names the reason."""

    OUT_OF_ORDER = auto()
    ROW_SET_ASIDE = auto()
    CLOCK_CHANGE = auto()
    SNAPSHOTS = auto()
    MIXED_PRECISION = auto()
    SILENT_UNIT = auto()
    OTHER_FILE = auto()
    MIDNIGHT = auto()
    SHARED_NAME = auto()


DOUBTS: dict[str, Text] = {
    RowDoubt.OUT_OF_ORDER: tr("the run's times are out of order"),
    RowDoubt.ROW_SET_ASIDE: tr("a row of this unit is unreadable"),
    RowDoubt.CLOCK_CHANGE: tr("the clock change makes a time ambiguous"),
    RowDoubt.SNAPSHOTS: tr("the log holds snapshots only"),
    RowDoubt.MIXED_PRECISION: tr("a time in whole minutes leaves the order of events open"),
    RowDoubt.SILENT_UNIT: tr("the stream holds no status at all of this address, which may be a pager"),
    RowDoubt.SHARED_NAME: tr("units of several stations may share this name"),
    RowDoubt.OTHER_FILE: tr(
        "the file with the alarms and the file with the statuses do not both cover this run"
    ),
    RowDoubt.MIDNIGHT: tr("a 00:00 may be a time or an empty cell"),
}


@dataclass(frozen=True)
class Recording:
    """What a log records completely, so that a missing event means that it did not happen."""

    channels: frozenset[str]
    lacks: frozenset[tuple[str, str]] = frozenset()  # (event, value) that the layout has no place for
    repeats: bool = True  # whether a second event of one kind in a run would show
    assumed: bool = False  # inferred from the file, not stated by the user


@dataclass(frozen=True)
class Source:
    """One input file. Every row of it is used, a duplicate or set aside."""

    name: str
    sha256: str
    layout: str
    columns: Mapping[str, str]  # field -> header
    ignored_columns: tuple[str, ...]
    rows: int
    used: int
    duplicates: int
    set_aside: int
    format: str = ""  # csv, xlsx, json, ...
    details: Mapping[str, str] = field(default_factory=dict)  # encoding, separator, sheet, date_order


@dataclass(frozen=True)
class SetAside:
    source: int
    row: int
    reason: Text


@dataclass(frozen=True)
class Log:
    """Events in order of time; equal times keep the file's order.

    | column | type | content |
    |---|---|---|
    | time | Datetime("ms", "UTC") | never null |
    | slack | UInt32 | milliseconds by which rounding may have moved the time: 59,000 for whole minutes |
    | unit | Enum | never null |
    | event | Enum | an event that some channel carries; never null |
    | value | Enum | as the ontology spells it; "" if there is none |
    | incident | String | null if none is given |
    | unit_type | Enum | a notation, or the log's own word if the ontology lacks it; null if not given |
    | mission | Enum | a notation; null if not known |
    | station | Enum | the unit's, from a column or the fleet list; null if not known |
    | region | Enum | a region's id; never null |
    | radio | Enum | digital or analog; never null |
    | flags | Enum | notations, space-separated; "" if there are none |
    | text | String | null if there is none |
    | source | UInt16 | index into `sources` |
    | row | UInt32 | the row number that the user sees |
    | inferred | Enum | the columns above that were inferred, space-separated; "" if none were |
    | doubt | Enum | a RowDoubt, or null |
    | run_key | UInt32 | keeps apart rows of wide tables that unit and incident do not; else null |

    Each Enum has its own categories, in no particular order.
    """

    events: pl.DataFrame
    recordings: Mapping[str, Recording]  # for each region that has events
    sources: tuple[Source, ...]
    timezones: Mapping[str, str]  # for each region: the zone of its local times
    until: datetime | None = None  # aware; later events are not in the table
    names_missions: bool = False  # there is a mission column, so an empty cell outside a run means "none"
    set_aside: tuple[SetAside, ...] = ()
    warnings: tuple[Note, ...] = field(default=())  # what was assumed, inferred or left out
    after_until: int = 0  # events that were read, but left out for being later than `until`
    excluded: tuple[tuple[datetime, datetime], ...] = ()  # periods that are not to be judged; ends included
    ruled_out: frozenset[str] = frozenset()  # doubts about the data that an auditor has looked into
