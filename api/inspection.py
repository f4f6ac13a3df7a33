"""The answer of /v1/inspect, described for OpenAPI."""

from dataclasses import dataclass
from datetime import datetime
from typing import Annotated

from msgspec import Meta, Struct

from ..checker.logs.log import RowDoubt, Source
from ..checker.logs.notes import InputNote

_Events = Annotated[int, Meta(description="How many events have it.")]


class RowsSetAside(Struct):
    """Rows that gave no event, for one reason."""

    reason: Annotated[str, Meta(description="In words. Its wording may change.")]
    rows: Annotated[list[int], Meta(description="As a spreadsheet numbers them.")]


@dataclass(frozen=True, kw_only=True)
class InspectedFile(Source):
    """How one file was read. Each of its rows is used, a duplicate or set aside."""

    set_aside_rows: list[RowsSetAside]


class InspectedPeriod(Struct):
    """The time that a log covers."""

    start: Annotated[datetime, Meta(description="The time of the earliest event.")]
    end: Annotated[datetime, Meta(description="The time of the latest event that is not after `until`.")]
    until: Annotated[datetime | None, Meta(description="The end that the request gave, with `now` resolved.")]


class InspectedRegion(Struct):
    """What a log records of one region, and thus which rules can be checked."""

    region: Annotated[str, Meta(description="Its `id` in /v1/regions.")]
    timezone: Annotated[str, Meta(description="The IANA zone of its times without an offset.")]
    records: Annotated[list[str], Meta(description="The channels that count as complete.")]
    assumed: Annotated[bool, Meta(description="`records` was inferred from the log, and not stated.")]
    lacks: Annotated[
        list[str], Meta(description="The events of these channels that the log cannot show, as `status=6`.")
    ]
    repeats: Annotated[
        bool, Meta(description="A second event of one kind in a run would show. In a wide table it cannot.")
    ]


class InspectedSignal(Struct):
    """A kind of event in the log."""

    event: Annotated[str, Meta(description="In funkaudit's words, whatever the file calls it.")]
    value: Annotated[str, Meta(description="Empty if there is none. Of a measurement, only its name.")]
    events: _Events


class InspectedUnit(Struct):
    """A unit with one of its types."""

    unit: Annotated[str, Meta(description="The one spelling under which all of its rows were read.")]
    unit_type: Annotated[
        str | None, Meta(description="One of /v1/vocabulary, the log's word for an unknown type, or null.")
    ]
    inferred: Annotated[bool, Meta(description="The type was not in the log, but told from the call sign.")]
    events: _Events


class InspectedMission(Struct):
    """A kind of mission in the log."""

    mission: Annotated[str | None, Meta(description="One of /v1/vocabulary. Null: the rows give none.")]
    events: _Events


class InspectedDoubt(Struct):
    """Why some events convict nobody."""

    doubt: Annotated[RowDoubt, Meta(description="What a finding that it makes `unknown` has in `missing`.")]
    reason: Annotated[str, Meta(description="The same in words.")]
    events: _Events


class Inspection(Struct):
    """How a log is read, before any verdict."""

    files: Annotated[list[InspectedFile], Meta(description="JSON events count as one file named `events`.")]
    events: Annotated[int, Meta(description="How many were read, without those after `until`.")]
    after_until: Annotated[int, Meta(description="How many events were left out for being later.")]
    period: Annotated[InspectedPeriod, Meta(description="In the zone of the log's first region.")]
    rounded_times: Annotated[int, Meta(description="How many events have a time in whole minutes.")]
    regions: Annotated[list[InspectedRegion], Meta(description="One for each region that has events.")]
    signals: Annotated[list[InspectedSignal], Meta(description="Sorted by event and value.")]
    units: Annotated[list[InspectedUnit], Meta(description="A unit with two types appears twice.")]
    missions: Annotated[list[InspectedMission], Meta(description="Counted by row, and not by run.")]
    inferred: Annotated[
        dict[str, int],
        Meta(description="For a field such as `unit_type`: in how many events it was inferred."),
    ]
    doubts: Annotated[list[InspectedDoubt], Meta(description="Those that arise from reading alone.")]
    warnings: Annotated[list[str], Meta(description="The messages of `notes`, in the same order.")]
    notes: Annotated[list[InputNote], Meta(description="Those that arise while reading. A check adds more.")]
