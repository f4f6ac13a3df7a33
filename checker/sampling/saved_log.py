"""Gets back from a saved audit the log that it judged."""

from dataclasses import dataclass
from io import BytesIO

import msgspec
import polars as pl
from msgspec import Struct

from ...kb import InputError, KnowledgeBase
from ...kb.model import tr
from ..audit import Overview
from ..logs.layouts.columns import WIDE_TABLE
from ..logs.log import Log, Recording, RowDoubt
from ..logs.part import DOUBT
from ..logs.times.spelling import MINUTE_SLACK, milliseconds

READING = "reading"  # the saved table with what an audit's events do not say about the log
_COLUMNS = ("slack", "doubt", "run_key")
_LOST_WITHOUT_READING = ("rows_set_aside", "shared_names", "left_out_excluded")  # codes of notes


class Reading(Struct, frozen=True):
    """Saved as JSON: the fields of a Log by these names."""

    recordings: dict[str, Recording]
    timezones: dict[str, str]
    names_missions: bool
    excluded: tuple[tuple[int, int], ...] = ()  # milliseconds since 1970


@dataclass(frozen=True)
class SavedLog:
    overview: Overview
    events: pl.DataFrame  # the audit's, with the log's slack, doubt and run_key
    findings: pl.DataFrame
    reading: Reading


def reading_of(log: Log) -> bytes:
    """As Parquet."""
    excluded = tuple((milliseconds(start), milliseconds(end)) for start, end in log.excluded)
    reading = Reading(dict(log.recordings), dict(log.timezones), log.names_missions, excluded)
    out = BytesIO()
    metadata = {READING: msgspec.json.encode(reading, order="deterministic").decode()}
    log.events.select(_COLUMNS).write_parquet(out, metadata=metadata)
    return out.getvalue()


def saved_log(
    kb: KnowledgeBase, overview: Overview, events: pl.DataFrame, findings: pl.DataFrame, reading: bytes | None
) -> SavedLog:
    """`reading` is None for an audit of an earlier release. Refuses one on which no fact could be judged."""
    for regulation in overview.regulations:
        kb.region(regulation.region)
    if any(note.code == "clock_offset" for note in overview.input.notes):
        cause = tr(
            "The clocks of this audit's files differ by hours, so no recording can be matched with it."
        )
        raise InputError(cause, tr("Check the log again with --file-timezone."))
    if reading is None:
        return _guessed(kb, overview, events, findings)
    settings = msgspec.json.decode(pl.read_parquet_metadata(BytesIO(reading))[READING], type=Reading)
    columns = pl.read_parquet(reading).with_columns(pl.col("doubt").cast(pl.String).cast(DOUBT))
    return SavedLog(overview, events.with_columns(columns), findings, settings)


def _guessed(kb: KnowledgeBase, overview: Overview, events: pl.DataFrame, findings: pl.DataFrame) -> SavedLog:
    """Wherever the audit leaves a choice, this takes the one that accuses nobody."""
    given, (regulation, *others) = overview.input, overview.regulations
    lost = [n for n in given.notes if n.code in _LOST_WITHOUT_READING and (n.partial or "left_out" in n.code)]
    if others or lost:
        cause = tr(
            "This audit was saved by an earlier release, which did not keep which of its runs are in doubt "
            "or what each region's log records."
        )
        raise InputError(cause, tr("Check the log again, and use the new audit. Decisions carry over."))
    tables = [number for number, file in enumerate(given.files) if file.layout == WIDE_TABLE]
    disordered = [row for note in given.notes if note.code == RowDoubt.OUT_OF_ORDER for row in note.rows]
    doubts = findings.select("run", doubt="missing").explode("doubt", empty_as_null=True)
    doubts = doubts.filter(pl.col("doubt").is_in(list(map(str, RowDoubt)))).unique("run", keep="first")
    rounded = (pl.col("time").dt.epoch("ms") % 60_000 == 0).all().over("source", "event", "value")
    events = events.join(doubts, on="run", how="left", maintain_order="left").with_columns(
        slack=rounded.cast(pl.UInt32) * MINUTE_SLACK,
        doubt=pl.when(pl.col("row").is_in(disordered))
        .then(pl.lit(str(RowDoubt.OUT_OF_ORDER)))
        .otherwise("doubt")
        .cast(DOUBT),
        run_key=pl.when(pl.col("source").is_in(tables)).then("run"),
    )
    needed = {need for rule in overview.rules for need in rule.missing}
    needed.update(findings["missing"].explode(empty_as_null=False))
    lacks = {(event, value) for event, _, value in (need.partition("=") for need in needed) if value}
    if tables:
        keys = {(s.event, s.value) for s in kb.region(regulation.region).signals if s.event == "status"}
        shown = set(events.select("event", "value").unique().rows())
        lacks |= {(event, value) for event, value in keys - shown if value}
    recording = Recording(frozenset(given.records), frozenset(lacks), not tables and "repeats" not in needed)
    reading = Reading({regulation.region: recording}, {regulation.region: given.timezone}, False)
    return SavedLog(overview, events, findings, reading)
