"""The audit's tables of events and verdicts."""

from collections.abc import Sequence

import polars as pl

from ...kb.model import CORE, Language, Rule
from ..judge.context import RuleContext
from ..judge.judgement import Happened
from ..judge.outcomes import OUTCOMES
from ..judge.verdicts import Verdicts
from ..logs.coded import repeated
from ..logs.log import RowDoubt
from ..reconstruct.doubts import DataDoubt
from ..reconstruct.left_out import REASONS
from ..reconstruct.series import after_none, marked
from ..reconstruct.vocabulary import EventKind
from .messages import said_in, texts

# What an event is, whatever its key in the region: the first of these classes that it lies under.
MEANINGS = (
    *("Alarm", "AssignmentAccepted", "OnScene", "PatientAboard", "AtDestination", "AvailableByRadio"),
    *("AvailableAtStation", "OutOfService", "UrgentCallRequest", "CallRequest", "EmergencyCall", "Status"),
    *("Instruction", "Report", "CentreCall", "Message"),
)
_AS_LOGGED = ("unit", "event", "value", "region", "radio", "flags", "text", "source", "row", "inferred")
_OF_TIMES = [doubt.value for doubt in (RowDoubt.CLOCK_CHANGE, RowDoubt.MIDNIGHT, RowDoubt.SHARED_NAME)]


def event_table(context: RuleContext, events: pl.DataFrame, timezone: str, lang: Language) -> pl.DataFrame:
    """The region's events, with their run and with what the run's other rows say about them."""
    timeline, size = context.timeline, len(events)

    def of_position(column: pl.Series, positions: pl.Series) -> pl.Series:
        return after_none(column)[positions.slice(1, size)]

    def spread(name: str) -> pl.Series:
        codes, values = timeline.coded(name)
        return pl.Series(values, dtype=events[name].dtype)[codes.slice(1, size)]

    found = context.reconstruction
    # A withdrawn key keeps its words, but is no step of its run.
    kinds, logged = found.logged.codes.slice(1, size), found.logged.kinds
    withdrawn = marked(found.corrections.withdrawn, size + 2).slice(1, size)
    meanings = pl.Series([_meaning(kind) for kind in logged], dtype=pl.Enum(MEANINGS))[kinds]
    labels = texts([kind.label for kind in logged])[kinds]
    incident = events["incident"]
    if incident.has_nulls():
        incident = incident.fill_null(timeline.runs.of_rows("number").slice(1, size))
    return pl.DataFrame(
        {
            "id": events["id"],
            "time": events["time"].dt.convert_time_zone(timezone),
            "run": of_position(events["id"], timeline.run),
            "incident": incident,
            "unit_type": spread("unit_type"),
            "mission": spread("mission"),
            "meaning": repeated("Status", size, meanings.dtype).zip_with(withdrawn, meanings),
            "label": said_in(labels, lang),
            **{name: events[name] for name in _AS_LOGGED},
            "incident_id": of_position(events["id"], timeline.incident),
            "withdrawn": withdrawn,
            "corrects": repeated(None, size, events["id"].dtype)
            if (first := found.corrections.first_press) is None
            else of_position(events["id"], first.set(first == timeline.positions, 0)),
            "left_out": repeated(None, size, REASONS)
            if found.left_out is None
            else found.left_out.slice(1, size),
            "labels": labels,
            "station": events["station"],
            "doubtful_time": _doubtful_times(context, events),
        }
    )


def _doubtful_times(context: RuleContext, events: pl.DataFrame) -> pl.Series:
    """The events whose time may be off by an hour or more, or be another unit's."""
    doubtful = repeated(False, len(events), pl.Boolean)
    if events["doubt"].null_count() < len(events):
        doubtful = events["doubt"].is_in(_OF_TIMES).fill_null(False)
    for reason in (DataDoubt.BOOKED_AHEAD, DataDoubt.CLOCK_OFFSET):
        if reason in context.reconstruction.doubted:
            doubtful |= context.reconstruction.doubted[reason].slice(1, len(events))
    return doubtful


def _meaning(kind: EventKind) -> str:
    return next((meaning for meaning in MEANINGS if f"{CORE}{meaning}" in kind.meanings), MEANINGS[-1])


def verdict_table(
    context: RuleContext, verdicts: Verdicts, rules: Sequence[Rule], events: pl.DataFrame, ids: list[str]
) -> pl.DataFrame:
    frame, time = verdicts.frame, context.timeline.time
    elapsed = time[context.counted(frame["at"], frame["evidence"])] - time[frame["at"]]
    unanswered = (frame["happened"] > int(Happened.LATE)) | (elapsed < 0)
    return pl.DataFrame(
        {
            "rule": pl.Series([rule.id for rule in rules], dtype=pl.Enum(ids))[frame["rule"].cast(pl.UInt32)],
            "outcome": pl.Series(OUTCOMES, dtype=pl.Enum(OUTCOMES))[frame["outcome"].cast(pl.UInt32)],
            "event": events["id"][frame["at"] - 1],
            "elapsed": elapsed.set(unanswered, None).cast(pl.Duration("ms")),
        }
    )


def in_log_order(parts: list[pl.DataFrame], event_id: str) -> pl.DataFrame:
    return parts[0] if len(parts) == 1 else pl.concat(parts).sort(event_id, maintain_order=True)
