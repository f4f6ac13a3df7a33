"""The answer of /v1/inspect, described for OpenAPI."""

from dataclasses import dataclass
from datetime import datetime

from msgspec import Struct

from ..checker.logs.log import Source
from ..checker.logs.notes import InputNote


class RowsSetAside(Struct):
    reason: str
    rows: list[int]


@dataclass(frozen=True, kw_only=True)
class InspectedFile(Source):
    """Every row is used, a duplicate or set aside. `columns` maps fields to headers."""

    set_aside_rows: list[RowsSetAside]


class InspectedPeriod(Struct):
    start: datetime
    end: datetime
    until: datetime | None


class InspectedRegion(Struct):
    """`records` are the channels that count as complete, and `lacks` the events that have no column."""

    region: str
    timezone: str
    records: list[str]
    assumed: bool
    lacks: list[str]
    repeats: bool


class InspectedSignal(Struct):
    event: str
    value: str
    events: int


class InspectedUnit(Struct):
    """`inferred` says that the type was not in the log."""

    unit: str
    unit_type: str | None
    inferred: bool
    events: int


class InspectedMission(Struct):
    mission: str | None
    events: int


class InspectedDoubt(Struct):
    """Why some events convict nobody."""

    doubt: str
    reason: str
    events: int


class Inspection(Struct):
    """`inferred` counts, for each field, the events in which it was inferred."""

    files: list[InspectedFile]
    events: int
    after_until: int
    period: InspectedPeriod
    rounded_times: int
    regions: list[InspectedRegion]
    signals: list[InspectedSignal]
    units: list[InspectedUnit]
    missions: list[InspectedMission]
    inferred: dict[str, int]
    doubts: list[InspectedDoubt]
    warnings: list[str]
    notes: list[InputNote]
